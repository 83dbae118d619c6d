"""Timetables for block practicals. The names in `__all__` are the public interface."""

import sys
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING

__version__ = "0.1.0"

if TYPE_CHECKING:
    from blockplan.check import Violation, check
    from blockplan.draft import Draft, DraftError
    from blockplan.errors import BlockplanError, EngineMissingError, InputError
    from blockplan.formats import load, load_plan
    from blockplan.instance import Instance
    from blockplan.plan import Plan, Unit
    from blockplan.site import render
    from blockplan.solving import Progress, solve
    from blockplan.study import Trial, compare

__all__ = [
    "BlockplanError",
    "Draft",
    "DraftError",
    "EngineMissingError",
    "InputError",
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
    "Instance": "instance",
    "Plan": "plan",
    "Progress": "solving",
    "Trial": "study",
    "Unit": "plan",
    "Violation": "check",
    "check": "check",
    "compare": "study",
    "load": "formats",
    "load_plan": "formats",
    "render": "site",
    "solve": "solving",
}


class _LazyPackage(ModuleType):
    """Imports each public name on first use, so that a command pays only for what it needs."""

    def __getattr__(self, name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'blockplan' has no attribute {name!r}")
        value = getattr(import_module(f"blockplan.{_HOMES[name]}"), name)
        setattr(self, name, value)
        return value

    def __setattr__(self, name: str, value: object) -> None:
        # Importing the module `blockplan.check` must not hide the function `blockplan.check`.
        if not (name in _HOMES and isinstance(value, ModuleType)):
            super().__setattr__(name, value)

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *__all__})


sys.modules[__name__].__class__ = _LazyPackage
