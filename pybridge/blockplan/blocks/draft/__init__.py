"""Planning step by step. docs/editor.md is the manual."""

from blockplan.blocks.draft.draft import Draft
from blockplan.blocks.draft.records import BrokenRule, Place, Remaining
from blockplan.drafting.outcome import Outcome
from blockplan.errors import DraftError

__all__ = ["BrokenRule", "Draft", "DraftError", "Outcome", "Place", "Remaining"]
