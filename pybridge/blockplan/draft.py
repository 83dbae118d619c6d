"""The public names for planning step by step. docs/editor.md is the manual."""

from blockplan.blocks.draft import BrokenRule, Draft, DraftError, Outcome, Place, Remaining

__all__ = ["BrokenRule", "Draft", "DraftError", "Outcome", "Place", "Remaining"]
