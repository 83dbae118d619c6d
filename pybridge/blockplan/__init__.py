"""Timetables for block practicals and weekly courses. `__all__` is the public interface."""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.2.0"

if TYPE_CHECKING:
    from blockplan.api import check, load, load_plan, render, solve
    from blockplan.blocks.check import Violation
    from blockplan.blocks.instance import Instance
    from blockplan.blocks.plan import Plan, Unit
    from blockplan.blocks.study import Trial, compare
    from blockplan.draft import Draft, DraftError, WeeklyDraft
    from blockplan.errors import BlockplanError, EngineMissingError, InputError, InputWarning
    from blockplan.progress import Progress
    from blockplan.weekly.instance import WeeklyInstance
    from blockplan.weekly.plan import Meeting, WeeklyPlan

__all__ = [
    "BlockplanError",
    "Draft",
    "DraftError",
    "EngineMissingError",
    "InputError",
    "InputWarning",
    "Instance",
    "Meeting",
    "Plan",
    "Progress",
    "Trial",
    "Unit",
    "Violation",
    "WeeklyDraft",
    "WeeklyInstance",
    "WeeklyPlan",
    "check",
    "compare",
    "load",
    "load_plan",
    "render",
    "solve",
]

_HOMES = {
    "BlockplanError": "errors",
    "Draft": "draft",
    "DraftError": "draft",
    "EngineMissingError": "errors",
    "InputError": "errors",
    "InputWarning": "errors",
    "Instance": "blocks.instance",
    "Meeting": "weekly.plan",
    "Plan": "blocks.plan",
    "Progress": "progress",
    "Trial": "blocks.study",
    "Unit": "blocks.plan",
    "Violation": "blocks.check",
    "WeeklyDraft": "draft",
    "WeeklyInstance": "weekly.instance",
    "WeeklyPlan": "weekly.plan",
    "check": "api",
    "compare": "blocks.study",
    "load": "api",
    "load_plan": "api",
    "render": "api",
    "solve": "api",
}


def __getattr__(name: str) -> object:
    """Imports each public name on first use, so that a command pays only for what it needs."""
    if name == "draft":
        return import_module("blockplan.draft")
    if name not in _HOMES:
        raise AttributeError(f"module 'blockplan' has no attribute {name!r}")
    globals()[name] = getattr(import_module(f"blockplan.{_HOMES[name]}"), name)
    return globals()[name]


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
