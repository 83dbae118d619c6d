"""How good a plan is, worked out apart from the search. `Aims` and `Wish` define the score."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import comb
from typing import Any

from blockplan.blocks.instance import Group, Instance, Wish
from blockplan.blocks.plan import Unit
from blockplan.calendar import DateRange, Timeline

GROUP_PARTS = ("wishes", "idle_weeks", "site_changes")


@dataclass(frozen=True)
class GroupScore:
    """One group's share. `idle_weeks` and `site_changes` are counts, `parts` are points.

    A wish for something is met if a unit fits it, and a wish against something if none does.
    """

    total: int
    parts: Mapping[str, int]
    idle_weeks: int
    site_changes: int
    met: tuple[Wish, ...]
    unmet: tuple[Wish, ...]

    def to_dict(self) -> dict[str, Any]:
        return {
            "score": self.total,
            "parts": dict(self.parts),
            "met": [_wish_dict(wish) for wish in self.met],
            "unmet": [_wish_dict(wish) for wish in self.unmet],
        }


@dataclass(frozen=True)
class Score:
    """Higher is better. `parts` add up to `total`: `wishes`, and one for each field of `Aims`."""

    total: int
    parts: Mapping[str, int]
    groups: Mapping[str, GroupScore]

    def to_dict(self) -> dict[str, Any]:
        groups = {name: group.to_dict() for name, group in self.groups.items()}
        return {"score": self.total, "parts": dict(self.parts), "groups": groups}


def score(instance: Instance, units: Iterable[Unit]) -> Score:
    """The score of these units, which need not be a complete or a valid plan."""
    timeline = instance.timeline
    week_of = [number for number, week in enumerate(timeline.weeks) for _ in week]
    rows: dict[str, list[Unit]] = defaultdict(list)
    busy_weeks: dict[str, set[int]] = defaultdict(set)
    weekly_load: Counter[tuple[str, str | None, int]] = Counter()
    for unit in sorted(units, key=lambda unit: unit.start):
        if days := timeline.within(DateRange(unit.start, unit.end)):
            weeks = range(week_of[days[0]], week_of[days[-1]] + 1)
            rows[unit.group].append(unit)
            busy_weeks[unit.group].update(weeks)
            if instance.aims.even_load:
                weekly_load.update((unit.practical, unit.site, week) for week in weeks)
    wishes: dict[str | None, list[Wish]] = defaultdict(list)
    for wish in instance.wishes:
        wishes[wish.group].append(wish)

    groups = {}
    for group in instance.groups:
        name = group.name
        own = wishes[name] + wishes[None]
        groups[name] = _group_score(instance, group, own, rows[name], busy_weeks[name])
    parts = {part: sum(group.parts[part] for group in groups.values()) for part in GROUP_PARTS}
    pairs = sum(comb(load, 2) for load in weekly_load.values())
    lowest = min((group.total for group in groups.values()), default=0)
    parts["even_load"] = -instance.aims.even_load * pairs
    parts["fairness"] = instance.aims.fairness * lowest
    return Score(sum(parts.values()), parts, groups)


def _group_score(
    instance: Instance, group: Group, wishes: Sequence[Wish], row: Sequence[Unit], busy: set[int]
) -> GroupScore:
    earned = 0
    met: list[Wish] = []
    unmet: list[Wish] = []
    for wish in wishes:
        fitting = sum(_fits(instance.timeline, unit, wish) for unit in row)
        earned += wish.weight * fitting
        (met if (fitting > 0) == (wish.weight >= 0) else unmet).append(wish)
    idle_weeks = max(busy, default=-1) + 1 - len(busy)
    sites = [unit.site for unit in row if unit.site is not None]
    site_changes = sum(one != other for one, other in pairwise(sites))

    parts = {"wishes": earned}
    for aim, count in ("idle_weeks", idle_weeks), ("site_changes", site_changes):
        own_weight = getattr(group, aim)
        parts[aim] = -count * (getattr(instance.aims, aim) if own_weight is None else own_weight)
    total = sum(parts.values())
    return GroupScore(total, parts, idle_weeks, site_changes, tuple(met), tuple(unmet))


def _fits(timeline: Timeline, unit: Unit, wish: Wish) -> bool:
    if wish.practical not in (None, unit.practical) or wish.site not in (None, unit.site):
        return False
    return wish.dates is None or any(
        timeline.within(DateRange(max(unit.start, dates.first), min(unit.end, dates.last)))
        for dates in wish.dates
    )


def _wish_dict(wish: Wish) -> dict[str, Any]:
    dates = wish.dates and [
        {"from": dates.first.isoformat(), "to": dates.last.isoformat()} for dates in wish.dates
    ]
    fields = {"practical": wish.practical, "site": wish.site, "dates": dates, "rank": wish.rank}
    stated = {key: value for key, value in fields.items() if value is not None}
    return {**stated, "weight": wish.weight}
