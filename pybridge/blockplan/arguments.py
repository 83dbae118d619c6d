"""Checks the settings that callers pass, with the same words for Python and the command line."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from numbers import Integral, Real
from typing import NoReturn

from blockplan.errors import Fault, InputError

SINGLE_STRATEGIES = ("S1", "S2", "S3", "S4", "S5", "S6", "S7")
STRATEGIES = ("auto", "paper", *SINGLE_STRATEGIES)
VARIANTS = ("a", "b", "c", "d", "e", "f", "g")
ORDERS = ("practical", "group", "domain", "conflicts")
VALUES = ("smallest", "emptiest")
ADDITIONS = ("propagators", "counts", "rows", "symmetry", "chain_first")
MOST_WORKERS = 256


def refuse(name: str, value: object, wanted: str) -> NoReturn:
    raise InputError([Fault("", "", f"The {name} can't be {value!r}.", f"Give {wanted}.")])


def choice(name: str, value: object, choices: Sequence[str]) -> str:
    """The one of `choices` that is meant, whatever the letter case."""
    for known in choices:
        if isinstance(value, str) and value.strip().lower() == known.lower():
            return known
    refuse(name, value, f"one of {', '.join(choices)}")


def whole_number(
    name: str, value: object, least: int | None = None, most: int | None = None
) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral):
        refuse(name, value, "a whole number")
    number = int(value)
    if least is not None and number < least:
        refuse(name, value, f"{least} or more")
    if most is not None and number > most:
        refuse(name, value, f"{most} or less")
    return number


def seconds(value: object) -> float | None:
    """A time limit. None, and anything beyond a year, is no limit."""
    if value is None:
        return None
    if isinstance(value, bool) or not isinstance(value, Real) or value != value or value < 0:
        refuse("time limit", value, "a number of seconds, 0 or more")
    return float(value) if value < 365 * 24 * 3600 else None


def gap(value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or value < 0 or not value <= 100:
        refuse("gap", value, "a percentage from 0 to 100, such as 0.5")
    return float(value)


def seed(value: object) -> int:
    return whole_number("seed", value) % 2**63


def workers(value: object) -> int:
    return whole_number("number of workers", value, 1, MOST_WORKERS)


def several(name: str, values: object, choices: Sequence[str]) -> list[str]:
    """The choices that are meant, each once. Text is split at commas."""
    if isinstance(values, str):
        values = values.split(",")
    if not isinstance(values, Iterable):
        refuse(name, values, f"a list out of {', '.join(choices)}")
    return list(dict.fromkeys(choice(name, value, choices) for value in values))


def labelling(
    backtracks: object, order: object, values: object, additions: object
) -> dict[str, object]:
    """The run options of the paper's strategies. One that is None keeps its default in Prolog."""
    options: dict[str, object] = {}
    if backtracks is not None:
        options["backtracks"] = whole_number("backtrack limit", backtracks, 0)
    if order is not None:
        options["order"] = choice("order", order, ORDERS)
    if values is not None:
        options["values"] = choice("value order", values, VALUES)
    if additions is not None:
        chosen = several("addition", additions, (*ADDITIONS, "none"))
        options["additions"] = [addition for addition in chosen if addition != "none"]
    return options
