"""Planning a weekly timetable step by step. docs/weekly-editor.md is the manual."""

from blockplan.weekly.draft.draft import WeeklyDraft
from blockplan.weekly.draft.records import BrokenRule, Place

__all__ = ["BrokenRule", "Place", "WeeklyDraft"]
