"""The import of Medical Student Scheduling instances, which come as MiniZinc data files.

Students become the groups S1.., disciplines the electives D1.., and hospitals the sites H1..
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from itertools import groupby
from math import prod
from typing import Any

from blockplan.formats import limits
from blockplan.formats.document import Document
from blockplan.formats.scalars import shown
from blockplan.formats.text import line_at

FIRST_MONDAY = date(2029, 1, 1)

_SIZES = {
    "Students": limits.GROUPS,
    "Disciplines": limits.PRACTICALS,
    "Hospitals": limits.SITES,
    "Groups": limits.PRACTICALS,
    "Horizon": limits.YEARS * 52,
    "Duration": limits.LENGTH,
}
_ANY, _COUNT, _TRUTH = (-limits.WEIGHT, limits.WEIGHT), (0, limits.NUMBER), (0, 1)
_ARRAYS: dict[str, tuple[tuple[str | int, ...], tuple[int, int]]] = {
    "MaxDiscPerHosp": ((), _COUNT),
    "DiscGroup": (("Disciplines",), (1, limits.PRACTICALS)),
    "StudDiscGroup": (("Students", "Groups"), (0, limits.PRACTICALS)),
    "AllowedDisc": (("Students", "Disciplines"), _TRUTH),
    "Precededby": (("Disciplines", "Disciplines"), _TRUTH),
    "Availability": (("Students", "Horizon"), _TRUTH),
    "Ability": (("Students", "Hospitals", "Disciplines"), _TRUTH),
    "MaxPosHosp": (("Hospitals", "Disciplines", "Horizon"), _COUNT),
    "MinPosHosp": (("Hospitals", "Disciplines", "Horizon"), _COUNT),
    "WeightPref": (("Students", 4), _ANY),
    "PrefStudDisc": (("Students", "Disciplines"), _ANY),
    "PrefStudHosp": (("Students", "Hospitals"), _ANY),
    "ManPref": (("Disciplines",), _ANY),
}


def read(text: str, file: str) -> Document:
    document = Document(None, file)
    document.data = _instance(_Data(text, document).checked())
    return document


class _Data:
    """The assignments of the file, checked against the sizes that it states."""

    def __init__(self, text: str, document: Document) -> None:
        self._document = document
        self._text = re.sub(
            r"(?s)%[^\n]*|/\*.*?(?:\*/|\Z)", lambda f: "\n" * f[0].count("\n"), text
        )
        self._bodies: dict[str, tuple[int, str]] = {}
        for statement in re.finditer(r"[^;\s][^;]*", self._text):
            name, _, body = statement[0].partition("=")
            if (name := name.strip()) in self._bodies:
                self._fault(name, f"{shown(name)} is given again below.", "Remove one.")
            self._bodies[name] = statement.start(), body

    def checked(self) -> dict[str, Any]:
        if not self._bodies.keys() & _SIZES:
            cure = "Of MiniZinc data files, only those can be imported."
            self._fault("", "This is not a Medical Student Scheduling instance.", cure)
            self._document.raise_faults()
        data = {name: self._array(name, [], 1, most) for name, most in _SIZES.items()}
        self._document.raise_faults()
        for name, (axes, bounds) in _ARRAYS.items():
            shape = [axis if isinstance(axis, int) else data[axis] for axis in axes]
            data[name] = self._array(name, shape, *bounds)
        if max(data["DiscGroup"] or [0]) > data["Groups"]:
            self._fault("DiscGroup", "DiscGroup names a pool beyond Groups.", "Raise Groups.")
        if any(max(weights[2:]) > 0 for weights in data["WeightPref"] or ()):
            message = "WeightPref rewards changes of site or waiting, which can only cost points."
            self._fault("WeightPref", message, "Make its last two columns 0 or less.")
        self._document.raise_faults()
        return data

    def _array(self, name: str, shape: list[int], least: int, most: int) -> Any:
        if name not in self._bodies:
            return self._fault(name, f"{name} is missing.", "Add it, and end each with `;`.")
        body = self._bodies[name][1].rpartition("[")[2].replace("true", "1").replace("false", "0")
        try:
            numbers: list[Any] = [int(word) for word in re.findall(r"[^\s,|\])]+", body)]
        except ValueError:
            cure = "Check its values, and the `;` at its end."
            return self._fault(name, f"{name} holds something other than whole numbers.", cure)
        if len(numbers) != prod(shape):
            cure = f"Give {' × '.join(map(str, shape)) or 'one'}."
            return self._fault(name, f"{name} has {len(numbers):,} values.", cure)
        if not least <= min(numbers) <= max(numbers) <= most:
            cure = f"Keep it from {least:,} to {most:,}."
            return self._fault(name, f"{name} has a value that is out of range.", cure)
        for size in reversed(shape):
            numbers = [numbers[n : n + size] for n in range(0, len(numbers), size)]
        return numbers[0]

    def _fault(self, name: str, message: str, cure: str) -> Any:
        place = line_at(self._text, self._bodies[name][0]) if name in self._bodies else ""
        self._document.add(place, message, cure)


def _instance(data: dict[str, Any]) -> dict[str, Any]:
    students, disciplines = range(data["Students"]), range(data["Disciplines"])
    pools = [
        {
            "name": f"Pool {pool + 1}",
            "practicals": [f"D{d + 1}" for d in disciplines if data["DiscGroup"][d] == pool + 1],
            "take": _usual([takes[pool] for takes in data["StudDiscGroup"]]),
        }
        for pool in range(data["Groups"])
    ]
    return {
        "title": "Medical Student Scheduling",
        "calendar": {"periods": [_weeks(0, data["Horizon"])]},
        "groups": [_student(data, student, pools) for student in students],
        "sites": [
            {"name": f"H{hospital + 1}", "max_per_group": data["MaxDiscPerHosp"]}
            for hospital in range(data["Hospitals"])
        ],
        "practicals": [_discipline(data, discipline) for discipline in disciplines],
        "electives": pools,
        "wishes": [wish for wish in _wishes(data) if wish["weight"]],
        "aims": {"fairness": 1},
    }


def _student(data: dict[str, Any], student: int, pools: list[dict[str, Any]]) -> dict[str, Any]:
    barred: list[Any] = []
    for h, able in enumerate(data["Ability"][student], 1):
        closed = [{"site": f"H{h}", "practical": f"D{d}"} for d, ok in enumerate(able, 1) if not ok]
        barred += closed if any(able) else [f"H{h}"]
    takes = zip(pools, data["StudDiscGroup"][student], strict=True)
    _, _, for_change, for_wait = data["WeightPref"][student]
    return {
        "name": f"S{student + 1}",
        "away": [weeks for there, weeks in _runs(data["Availability"][student]) if not there],
        "barred": barred,
        "take": {pool["name"]: take for pool, take in takes if take != pool["take"]},
        "idle_weeks": -for_wait or None,
        "site_changes": -for_change or None,
    }


def _discipline(data: dict[str, Any], d: int) -> dict[str, Any]:
    allowed = [f"S{s}" for s, may in enumerate(data["AllowedDisc"], 1) if may[d]]
    before = data["Precededby"][d]
    bounds = zip(data["MaxPosHosp"], data["MinPosHosp"], strict=True)
    return {
        "name": f"D{d + 1}",
        "weeks": data["Duration"],
        "groups": allowed if len(allowed) < data["Students"] else None,
        "requires": [f"D{e + 1}" for e, needed in enumerate(before) if needed and e != d],
        "sites": [_ward(f"H{h}", most[d], least[d]) for h, (most, least) in enumerate(bounds, 1)],
    }


def _ward(site: str, most: list[int], least: list[int]) -> dict[str, Any]:
    ward: dict[str, Any] = {"name": site, "changes": []}
    for key, weekly in ("capacity", most), ("min_load", least):
        ward[key] = _usual(weekly)
        ward["changes"] += [{**weeks, key: n} for n, weeks in _runs(weekly) if n != ward[key]]
    return ward


def _wishes(data: dict[str, Any]) -> Iterator[dict[str, Any]]:
    for d, liking in enumerate(data["ManPref"], 1):
        yield {"practical": f"D{d}", "weight": liking}
    for s, (for_discipline, for_site, _, _) in enumerate(data["WeightPref"]):
        for d, liking in enumerate(data["PrefStudDisc"][s], 1):
            yield {"group": f"S{s + 1}", "practical": f"D{d}", "weight": for_discipline * liking}
        for h, liking in enumerate(data["PrefStudHosp"][s], 1):
            yield {"group": f"S{s + 1}", "site": f"H{h}", "weight": for_site * liking}


def _usual(values: Sequence[int]) -> int:
    return Counter(values).most_common(1)[0][0]


def _runs(weekly: Sequence[int]) -> Iterator[tuple[int, dict[str, date]]]:
    first = 0
    for value, run in groupby(weekly):
        count = len(list(run))
        yield value, _weeks(first, count)
        first += count


def _weeks(first: int, count: int) -> dict[str, date]:
    monday = FIRST_MONDAY + timedelta(weeks=first)
    return {"from": monday, "to": monday + timedelta(weeks=count, days=-3)}
