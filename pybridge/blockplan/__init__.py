"""Timetables for block practicals. The names in `__all__` are the public interface."""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.1.0"

if TYPE_CHECKING:
    from blockplan.blocks.check import Violation, check
    from blockplan.blocks.formats import load, load_plan
    from blockplan.blocks.instance import Instance
    from blockplan.blocks.plan import Plan, Unit
    from blockplan.blocks.rendering import render
    from blockplan.blocks.solving import solve
    from blockplan.blocks.study import Trial, compare
    from blockplan.draft import Draft, DraftError
    from blockplan.errors import BlockplanError, EngineMissingError, InputError, InputWarning
    from blockplan.progress import Progress

__all__ = [
    "BlockplanError",
    "Draft",
    "DraftError",
    "EngineMissingError",
    "InputError",
    "InputWarning",
    "Instance",
    "Plan",
    "Progress",
    "Trial",
    "Unit",
    "Violation",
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
    "Plan": "blocks.plan",
    "Progress": "progress",
    "Trial": "blocks.study",
    "Unit": "blocks.plan",
    "Violation": "blocks.check",
    "check": "blocks.check",
    "compare": "blocks.study",
    "load": "blocks.formats",
    "load_plan": "blocks.formats",
    "render": "blocks.rendering",
    "solve": "blocks.solving",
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
