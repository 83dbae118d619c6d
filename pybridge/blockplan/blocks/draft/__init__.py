"""Planning step by step. docs/editor.md is the manual."""

from blockplan.blocks.draft.draft import Draft
from blockplan.blocks.draft.records import BrokenRule, DraftError, Outcome, Place

__all__ = ["BrokenRule", "Draft", "DraftError", "Outcome", "Place"]
