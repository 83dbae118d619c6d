"""The public names for planning step by step. docs/editor.md is the manual."""

from __future__ import annotations

from typing import Any

from blockplan.blocks import draft as blocks
from blockplan.blocks.draft import BrokenRule, DraftError, Outcome, Place, Remaining
from blockplan.formats.sources import Source
from blockplan.instances import CommonInstance
from blockplan.weekly.draft import WeeklyDraft

__all__ = ["BrokenRule", "Draft", "DraftError", "Outcome", "Place", "Remaining", "WeeklyDraft"]


class Draft(blocks.Draft):
    """A timetable of block practicals in the making. For a weekly instance, a `WeeklyDraft`."""

    def __new__(cls, *arguments: Any, **options: Any) -> Any:
        source = arguments[0] if arguments else options.get("source")
        if cls is Draft and source is not None and _is_weekly(source):
            return WeeklyDraft(*arguments, **options)
        return super().__new__(cls)


def _is_weekly(source: object) -> bool:
    if isinstance(source, CommonInstance):
        return source.kind == "weekly"
    return Source(source, "an Instance").instance_kind == "weekly"
