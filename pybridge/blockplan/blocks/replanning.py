"""What an earlier plan means for a new one: what is still wanted, and what has moved."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from datetime import date

from blockplan.blocks.instance import Instance
from blockplan.blocks.plan import Move, Unit
from blockplan.plans import nearest_pairs


def still_wanted(instance: Instance, previous: Iterable[Unit]) -> list[Unit]:
    """The units that their groups may still take; of a doubled one, the first."""
    takers = {p.name: set(instance.takers(p)) for p in instance.practicals}
    repeated = {p.name for p in instance.practicals if p.times is not None}
    wanted: dict[tuple[str, str, date | None], Unit] = {}
    for unit in previous:
        if unit.group in takers.get(unit.practical, ()):
            start = unit.start if unit.practical in repeated else None
            wanted.setdefault((unit.group, unit.practical, start), unit)
    return list(wanted.values())


def moves(previous: Iterable[Unit], units: Iterable[Unit]) -> tuple[Move, ...]:
    """Each unit that is new or has another start or site, and then each that was dropped."""
    previous, units = list(dict.fromkeys(previous)), list(units)
    staying = set(map(_place, previous)) & set(map(_place, units))
    gone = [unit for unit in previous if _place(unit) not in staying]
    come = [unit for unit in units if _place(unit) not in staying]
    origin = _matched(gone, come)
    moved = set(origin.values())
    return (
        *(Move(origin.get(unit), unit) for unit in come),
        *(Move(unit, None) for unit in gone if unit not in moved),
    )


def _place(unit: Unit) -> tuple[str, str, date, str | None]:
    return unit.group, unit.practical, unit.start, unit.site


def _matched(gone: Iterable[Unit], come: Iterable[Unit]) -> dict[Unit, Unit]:
    """For a unit that has come, the nearest one of its group and practical that has gone."""
    left: dict[tuple[str, str], list[Unit]] = defaultdict(list)
    for unit in gone:
        left[unit.group, unit.practical].append(unit)
    pairs = [(new, old) for new in come for old in left[new.group, new.practical]]
    return nearest_pairs(pairs, lambda new, old: abs(new.start - old.start))


def is_same_term(instance: Instance, previous: Iterable[Unit]) -> bool:
    """Whether any of the units could still be part of a plan."""
    return any(unit.start in instance.timeline.number for unit in still_wanted(instance, previous))
