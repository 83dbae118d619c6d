"""What every format is first read into: plain data that can say where each value stands."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any

from blockplan.errors import Fault, InputError
from blockplan.formats import limits
from blockplan.formats.dates import EPOCH
from blockplan.formats.scalars import shown

Path = tuple[Any, ...]
"""The keys and list positions that lead to a value."""


class RepeatedKey(str):
    """A key's second use in one mapping. It equals only itself, so that both uses are seen."""

    __hash__ = object.__hash__

    def __eq__(self, other: object) -> bool:
        return self is other


def dotted(path: Path) -> str:
    """The place of a value in data that came from no file."""
    steps = (f"[{s}]" if isinstance(s, int) else f".{shown(s).strip('“”')}" for s in path)
    return "".join(steps).removeprefix(".")


@dataclass
class Document:
    """`in_cells` says that lists come as text. `faults` were found while reading the file.

    `sheets` has the places of a workbook's sheets, in their order.
    """

    data: Any
    file: str = ""
    locate: Callable[[Path], str] = dotted
    epoch: date = EPOCH
    in_cells: bool = False
    faults: list[Fault] = field(default_factory=list)
    sheets: Sequence[str] = ()
    _warnings: dict[str, list[Fault]] = field(default_factory=dict)

    def fault(self, path: Path, message: str, cure: str = "") -> None:
        self.add(self.locate(path), message, cure)

    def add(self, place: str, message: str, cure: str = "") -> None:
        if len(self.faults) >= limits.FAULTS:
            more = Fault(self.file, "", "There are more faults.", "Mend these first.")
            raise InputError([*self._in_order(), more])
        self.faults.append(Fault(self.file, place, message, cure))

    def warn(self, kind: str, place: str, message: str, cure: str) -> None:
        """Note what is legal but probably not meant. Many warnings of one `kind` are summed up."""
        self._warnings.setdefault(kind, []).append(Fault(self.file, place, message, cure))

    def warnings(self) -> tuple[Fault, ...]:
        kinds = (sorted(alike, key=self._position) for alike in self._warnings.values())
        return tuple(
            sorted((one for alike in kinds for one in _summed_up(alike)), key=self._position)
        )

    def raise_faults(self) -> None:
        if self.faults:
            raise InputError(self._in_order())

    def _in_order(self) -> list[Fault]:
        return sorted(dict.fromkeys(self.faults), key=self._position)

    def _position(self, fault: Fault) -> tuple[int, ...]:
        """By line or by sheet and row, and then by column."""
        if found := re.match(r"line (\d+)(?:, column (\d+))?", fault.place):
            return int(found[1]), int(found[2] or 0)
        found = re.fullmatch(r"(.*), (?:row |cell ([A-Z]+))(\d+)", fault.place)
        sheet, column, row = found.groups("") if found else (fault.place, "", 0)
        if sheet not in self.sheets:
            return ()
        return self.sheets.index(sheet), int(row), len(column), *map(ord, column)


def _summed_up(warnings: list[Fault]) -> list[Fault]:
    warnings = list(dict.fromkeys(warnings))
    if len(warnings) <= limits.WARNINGS_OF_A_KIND:
        return warnings
    first, *others = warnings
    known = list(dict.fromkeys(other.place for other in others))
    places = "; ".join(known[: limits.PLACES_NAMED])
    more = "; …" if len(known) > limits.PLACES_NAMED else ""
    like_it = f"There are {len(others):,} more like it ({places}{more})."
    return [replace(first, cure=f"{first.cure} {like_it}")]


class Places:
    """Where the items of lists and mappings stand. The key None is for the container itself."""

    def __init__(self) -> None:
        # Holding each container keeps its id from being used again.
        self._known: dict[int, tuple[object, dict[Any, Any]]] = {}

    def of(self, container: object) -> dict[Any, Any]:
        return self._known.setdefault(id(container), (container, {}))[1]

    def find(self, data: Any, path: Path) -> Any:
        """The place of the value, or else of the nearest thing that holds it."""
        place = self.of(data).get(None)
        for step in path:
            if not isinstance(data, dict | list):
                break
            place = self.of(data).get(step, place)
            try:
                data = data[step]
            except (LookupError, TypeError):
                break
            if isinstance(step, int) and isinstance(data, dict):
                place = self.of(data).get(None, place)
        return place
