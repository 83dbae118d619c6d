"""Which rules a plan breaks. Plain Python that shares no logic with the model, on purpose."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import accumulate, groupby, pairwise
from operator import attrgetter, gt, lt
from os import PathLike
from typing import Any, NamedTuple

from blockplan.calendar import Timeline
from blockplan.instance import Bounded, Group, Instance, Practical
from blockplan.plan import Plan, Unit


@dataclass(frozen=True)
class Violation:
    """A broken rule, and whom it concerns.

    `rule` is the instance field that states it, or `missing`, `doubled`, `unknown`, `calendar`,
    `length` or `overlap`.
    """

    rule: str
    message: str
    group: str | None = None
    practical: str | None = None
    resource: str | None = None
    site: str | None = None

    def __str__(self) -> str:
        return self.message


def check(
    source: str | PathLike[str] | dict[str, Any] | Instance,
    plan: str | PathLike[str] | dict[str, Any] | Plan,
) -> list[Violation]:
    """Every rule of the instance that the plan breaks: none if it is valid."""
    if not (isinstance(source, Instance) and isinstance(plan, Plan)):
        from blockplan.formats import load, load_plan

        source, plan = load(source), load_plan(plan)
    if plan.status != "solved" and not plan.units:
        return [Violation("missing", f"The plan holds no timetable: it is {plan.status}.")]
    return violations(source, plan.units)


def violations(
    instance: Instance, units: Iterable[Unit], *, partial: bool = False
) -> list[Violation]:
    """The rules that the units break. If `partial`, what more units could mend is left out."""
    return list(_Checker(instance, partial).violations(units))


class _Stay(NamedTuple):
    """A unit with the numbers of its planning days; `stop` is the one after the last."""

    first: int
    stop: int
    unit: Unit


class _Checker:
    def __init__(self, instance: Instance, partial: bool) -> None:
        self.instance = instance
        self.timeline = instance.timeline
        self.complete = not partial
        self.practicals = {practical.name: practical for practical in instance.practicals}
        self.rows: dict[str, list[_Stay]] = {group.name: [] for group in instance.groups}
        self.columns: dict[str, list[_Stay]] = {name: [] for name in self.practicals}
        self.taken: dict[str, dict[str, _Stay]] = {name: {} for name in self.practicals}

    def violations(self, units: Iterable[Unit]) -> Iterator[Violation]:
        yield from self.enter(units)
        electives = {name for pool in self.instance.electives for name in pool.practicals}
        for practical in self.instance.practicals:
            yield from self.takers(practical, practical.name in electives)
            yield from self.dates(practical)
            yield from self.sites(practical)
            yield from self.order(practical)
            yield from self.start_dates(practical)
        for group in self.instance.groups:
            yield from self.row(group)
            if self.instance.sites:
                yield from self.visits(group)
        yield from self.electives()
        yield from self.pins()
        yield from self.loads()

    def enter(self, units: Iterable[Unit]) -> Iterator[Violation]:
        """File each unit under its group and its practical, as far as its names allow."""
        days = self.timeline.days
        for unit in units:
            if unit.group not in self.rows:
                yield _of(unit, "unknown", f"but the instance has no group {unit.group}")
            elif unit.practical not in self.practicals:
                yield _of(unit, "unknown", f"but the instance has no practical {unit.practical}")
            else:
                first = bisect_left(days, unit.start)
                stay = _Stay(first, max(first, bisect_right(days, unit.end)), unit)
                earlier = self.taken[unit.practical].setdefault(unit.group, stay)
                if earlier is not stay:
                    also = _when(earlier.unit.start, earlier.unit.end)
                    yield _of(unit, "doubled", f"but already has it {also}")
                if stay.stop > first and (earlier is stay or earlier != stay):
                    self.rows[unit.group].append(stay)
                    self.columns[unit.practical].append(stay)
                elif stay.stop == first:
                    backwards = unit.end < unit.start
                    why = "which ends before it starts" if backwards else "with no planning day"
                    yield _of(unit, "calendar", why)

    def takers(self, practical: Practical, elective: bool) -> Iterator[Violation]:
        taken, takers = self.taken[practical.name], self.instance.takers(practical)
        if self.complete and not elective:
            for group in takers:
                if group not in taken:
                    message = f"{practical.name} is missing for {_group(group)}."
                    yield Violation("missing", message, group, practical.name)
        if strangers := taken.keys() - takers:
            for group in sorted(strangers):
                yield _of(taken[group].unit, "groups", "but is not among its groups")

    def dates(self, practical: Practical) -> Iterator[Violation]:
        faults: dict[tuple[date, date], list[tuple[str, str]]] = {}
        for stay in self.columns[practical.name]:
            dates = stay.unit.start, stay.unit.end
            if dates not in faults:
                faults[dates] = list(_date_faults(self.timeline, practical, stay))
            for rule, why in faults[dates]:
                yield _of(stay.unit, rule, why)

    def sites(self, practical: Practical) -> Iterator[Violation]:
        names = [ward.name for ward in practical.sites]
        for _, _, unit in self.columns[practical.name]:
            if not names and unit.site is not None:
                yield _of(unit, "sites", f"but {practical.name} has no sites")
            elif names and unit.site not in names:
                yield _of(unit, "sites", f"but must take it at {_listed(names, 'or')}")

    def order(self, practical: Practical) -> Iterator[Violation]:
        stays = self.columns[practical.name]
        for rule, names in ("after", practical.after), ("requires", practical.requires):
            for name in names:
                for _, _, unit in stays:
                    if before := self.taken[name].get(unit.group):
                        if before.unit.end >= unit.start:
                            why = f"but it must come after {name}, which ends on {before.unit.end}"
                            yield _of(unit, rule, why)
                    elif rule == "requires" and self.complete:
                        yield _of(unit, rule, f"but does not take {name}, which it requires")
        if (name_next := practical.followed_by) is None:
            return
        for _, stop, unit in stays:
            if (successor := self.taken[name_next].get(unit.group)) is None:
                continue
            must = f"but {name_next} must follow on the next planning day"
            if successor.first != stop:
                yield _of(unit, "followed_by", f"{must} and starts on {successor.unit.start}")
            elif stop in self.timeline.breaks:
                yield _of(unit, "followed_by", f"{must} and a break lies between them")

    def start_dates(self, practical: Practical) -> Iterator[Violation]:
        if not (practical.aligned or practical.start_days):
            return
        name, days = practical.name, self.timeline.days
        starting = defaultdict(list)
        for stay in self.columns[name]:
            starting[stay.first].append(stay)
        firsts = sorted(starting)
        for first in firsts if practical.aligned else ():
            running = max(starting[first], key=attrgetter("stop"))
            for later in firsts[bisect_right(firsts, first) : bisect_left(firsts, running.stop)]:
                message = (
                    f"{name} is aligned, but {_group(starting[later][0].unit.group)} starts it on "
                    f"{days[later]}, while {_group(running.unit.group)} has it "
                    f"{_when(running.unit.start, running.unit.end)}."
                )
                yield Violation("aligned", message, practical=name)
        if wanted := practical.start_days:
            has = f"{name} starts on {_counted(len(firsts), 'day')}"
            if wanted.max is not None and len(firsts) > wanted.max:
                message = f"{has}, but may start on at most {wanted.max}."
                yield Violation("start_days", message, practical=name)
            if self.complete and len(firsts) < wanted.min:
                message = f"{has}, but must start on at least {wanted.min}."
                yield Violation("start_days", message, practical=name)

    def row(self, group: Group) -> Iterator[Violation]:
        days, row = self.timeline.days, sorted(self.rows[group.name], key=attrgetter("first"))
        if any(one.stop > other.first for one, other in pairwise(row)):
            for n, one in enumerate(row, 1):
                for other in row[n:]:
                    if other.first < one.stop:
                        both = _when(days[other.first], days[min(one.stop, other.stop) - 1])
                        why = f"but also has {one.unit.practical} {both}"
                        yield _of(other.unit, "overlap", why)
        for dates in group.away:
            away = self.timeline.within(dates)
            for first, stop, unit in row:
                if lost := range(max(first, away.start), min(stop, away.stop)):
                    yield _of(unit, "away", f"but is away {_when(days[lost[0]], days[lost[-1]])}")

    def visits(self, group: Group) -> Iterator[Violation]:
        units = [stay.unit for stay in self.rows[group.name]]
        bars = {(bar.site, bar.practical) for bar in group.barred}
        for unit in units if bars else ():
            if (unit.site, None) in bars or (unit.site, unit.practical) in bars:
                yield _of(unit, "barred", f"but is barred from {unit.site}")
        visits = Counter(unit.site for unit in units)
        for site in self.instance.sites:
            if site.max_per_group is not None and visits[site.name] > site.max_per_group:
                message = (
                    f"{_group(group.name, 'Group')} has {_counted(visits[site.name], 'practical')} "
                    f"at {site.name}, but may have at most {site.max_per_group} there."
                )
                yield Violation("max_per_group", message, group.name, site=site.name)

    def electives(self) -> Iterator[Violation]:
        for pool in self.instance.electives:
            for group in self.instance.groups:
                wanted = dict(group.take).get(pool.name, pool.take)
                chosen = [name for name in pool.practicals if group.name in self.taken[name]]
                if len(chosen) > wanted or (self.complete and len(chosen) < wanted):
                    which = f" ({_listed(chosen, 'and')})" if chosen else ""
                    message = (
                        f"{_group(group.name, 'Group')} has {_counted(len(chosen), 'elective')} "
                        f"from {pool.name}{which}, but must take {wanted}."
                    )
                    yield Violation("electives", message, group.name)

    def pins(self) -> Iterator[Violation]:
        for pin in self.instance.fixed:
            if stay := self.taken[pin.practical].get(pin.group):
                if pin.start not in (None, stay.unit.start):
                    yield _of(stay.unit, "fixed", f"but it is pinned to start on {pin.start}")
                if pin.site not in (None, stay.unit.site):
                    yield _of(stay.unit, "fixed", f"but it is pinned to {pin.site}")
            elif self.complete:
                message = f"{pin.practical} is pinned for {_group(pin.group)}, but is not planned."
                yield Violation("fixed", message, pin.group, pin.practical)

    def loads(self) -> Iterator[Violation]:
        for practical in self.instance.practicals:
            name, stays = practical.name, self.columns[practical.name]
            for rule, has in self.load(practical, stays):
                yield Violation(rule, f"{name} {has}.", practical=name)
            for ward in practical.sites:
                for rule, has in self.load(ward, [s for s in stays if s.unit.site == ward.name]):
                    message = f"{name} at {ward.name} {has}."
                    yield Violation(rule, message, practical=name, site=ward.name)
        for resource in self.instance.resources:
            users = [p.name for p in self.instance.practicals if resource.name in p.uses]
            for rule, has in self.load(resource, [s for name in users for s in self.columns[name]]):
                yield Violation(rule, f"{resource.name} {has}.", resource=resource.name)

    def load(self, owner: Bounded, stays: Sequence[_Stay]) -> Iterator[tuple[str, str]]:
        """Each run of days on which the load is out of bounds in the same way."""
        days = self.timeline.days
        steps = [0] * (len(days) + 1)
        for first, stop, _ in stays:
            steps[first] += 1
            steps[stop] -= 1
        load = list(accumulate(steps[:-1]))
        limits = [("capacity", len(stays), gt, "has room for")]
        if self.complete:
            limits.append(("min_load", 0, lt, "needs at least"))
        for rule, unbound, breaks, words in limits:
            usual = getattr(owner, rule)
            bounds = [unbound if usual is None else usual] * len(days)
            for change in owner.changes:
                if (changed := getattr(change, rule)) is not None:
                    within = self.timeline.within(change.dates)
                    bounds[within.start : within.stop] = [changed] * len(within)
            if not any(map(breaks, load, bounds)):
                continue
            for (count, bound), run in groupby(
                zip(load, bounds, days, strict=True), lambda day: day[:2]
            ):
                if breaks(count, bound):
                    dates = [day for _, _, day in run]
                    has = f"has {_counted(count, 'group')} {_when(dates[0], dates[-1])}"
                    yield rule, f"{has}, but {words} {bound}"


def _date_faults(
    timeline: Timeline, practical: Practical, stay: _Stay
) -> Iterator[tuple[str, str]]:
    """What is wrong with these dates for any group."""
    first, stop, unit = stay
    days = timeline.days
    for day in dict.fromkeys((unit.start, unit.end)):
        if day not in timeline.number:
            yield "calendar", f"but {day} is not a planning day"
    if practical.weeks:
        weeks = _weeks(timeline, first, stop)
        if len(weeks) != practical.weeks:
            lasts = _counted(practical.weeks, "week")
            yield "length", f"which is {_counted(len(weeks), 'week')}, but it lasts {lasts}"
        elif (weeks[0].start, weeks[-1].stop) != (first, stop):
            whole = _when(days[weeks[0][0]], days[weeks[-1][-1]])
            yield "length", f"but it takes whole weeks, here {whole}"
    elif stop - first != practical.days:
        has = _counted(stop - first, "planning day")
        yield "length", f"which is {has}, but it lasts {practical.days}"
    if not practical.spans_breaks:
        for resumed in timeline.breaks:
            if first < resumed < stop:
                between = f"between {days[resumed - 1]} and {days[resumed]}"
                yield "spans_breaks", f"but it may not span the break {between}"
    if practical.starts is not None and days[first] not in practical.starts:
        yield "starts", f"but {days[first]} is not among its start days"
    if days[first] in practical.no_start:
        yield "no_start", f"but it may not start on {days[first]}"


def _weeks(timeline: Timeline, first: int, stop: int) -> Sequence[range]:
    """The weeks in which these planning days lie."""
    weeks, start = timeline.weeks, attrgetter("start")
    return weeks[bisect_right(weeks, first, key=start) - 1 : bisect_left(weeks, stop, key=start)]


def _of(unit: Unit, rule: str, why: str) -> Violation:
    site = "" if unit.site is None else f" at {unit.site}"
    has = f"{_group(unit.group, 'Group')} has {unit.practical}{site} {_when(unit.start, unit.end)}"
    return Violation(rule, f"{has}, {why}.", unit.group, unit.practical, site=unit.site)


def _group(name: str, word: str = "group") -> str:
    return name if name.lower().startswith(("group", "gruppe")) else f"{word} {name}"


def _when(first: date, last: date) -> str:
    return f"on {first}" if first == last else f"from {first} to {last}"


def _counted(count: int, noun: str) -> str:
    return f"{count or 'no'} {noun}{'' if count == 1 else 's'}"


def _listed(names: Sequence[str], word: str) -> str:
    return f"{', '.join(names[:-1])} {word} {names[-1]}" if names[1:] else names[0]
