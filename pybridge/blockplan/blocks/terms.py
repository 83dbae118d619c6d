"""An instance as the facts of prolog/blocks/problem.pl and lower.pl, and units to and from them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import Any

from blockplan.blocks.instance import Bounded, Instance, Pin, Practical, Quota
from blockplan.blocks.past import Past
from blockplan.blocks.plan import Unit
from blockplan.calendar import DateRange
from blockplan.engine.terms import Term
from blockplan.instances import numbered

NO_SITE = 0
ANY = "any"


class Terms:
    """Numbers an instance's names from 1, in file order."""

    def __init__(self, instance: Instance, past: Past | None = None) -> None:
        self.instance = instance
        self.past = past
        self.timeline = instance.timeline
        self.group = numbered(group.name for group in instance.groups)
        self.practical = numbered(practical.name for practical in instance.practicals)
        self.resource = numbered(resource.name for resource in instance.resources)
        self.site = numbered(site.name for site in instance.sites)

    def facts(self) -> list[Term]:
        return [*self._frame(), *self._rules(), *self._aims()]

    def unit(self, term: Sequence[Any]) -> Unit:
        """The unit that a `unit/5` term stands for."""
        _, group, practical, site, start, end = term
        return Unit(
            self.instance.groups[group - 1].name,
            self.instance.practicals[practical - 1].name,
            self.timeline.days[start],
            self.timeline.days[end - 1],
            None if site == NO_SITE else self.instance.sites[site - 1].name,
        )

    def unit_term(self, unit: Unit) -> Term | None:
        """The `unit/5` term, or None if the instance lacks one of its names or all of its days."""
        days = self.timeline.within(DateRange(unit.start, unit.end))
        site = NO_SITE if unit.site is None else self.site.get(unit.site)
        group, practical = self.group.get(unit.group), self.practical.get(unit.practical)
        if None in (group, practical, site) or not days:
            return None
        return ("unit", group, practical, site, days.start, days.stop)

    def _frame(self) -> Iterator[Term]:
        instance, timeline = self.instance, self.timeline
        yield ("title", instance.title)
        yield ("days", [day.isoformat() for day in timeline.days])
        yield ("weeks", [week.start for week in timeline.weeks])
        if any(practical.months for practical in instance.practicals):
            yield ("months", [month.start for month in timeline.months])
        yield ("breaks", list(timeline.breaks))
        for kind, numbers in (
            ("group", self.group),
            ("site", self.site),
            ("resource", self.resource),
        ):
            yield from ((kind, number, name) for name, number in numbers.items())
        for number, group in enumerate(instance.groups, 1):
            if group.head_count != 1:
                yield ("size", number, group.head_count)
            for past in group.done:
                site = NO_SITE if past.site is None else self.site[past.site]
                yield ("done", number, self.practical[past.practical], site)
        for number, practical in enumerate(instance.practicals, 1):
            properties = list(self._properties(practical))
            yield ("practical", number, practical.name, practical.length, properties)
        for number, pool in enumerate(instance.electives, 1):
            takes = [dict(group.take).get(pool.name, pool.take) for group in instance.groups]
            yield ("pool", number, pool.name, self._practicals(pool.practicals), takes)

    def _properties(self, practical: Practical) -> Iterator[Term]:
        if practical.groups is not None:
            yield ("groups", sorted(self.group[name] for name in practical.groups))
        if times := practical.times:
            yield ("times", ("-", times.min, "inf" if times.max is None else times.max))
        if practical.sites:
            yield ("sites", [self.site[ward.name] for ward in practical.sites])
        if practical.uses:
            yield ("uses", [self.resource[name] for name in practical.uses])
        if practical.spans_breaks:
            yield ("spans_breaks", "true")
        if practical.priority is not None:
            yield ("priority", practical.priority)

    def _rules(self) -> Iterator[Term]:
        instance = self.instance
        for number, practical in enumerate(instance.practicals, 1):
            yield from self._bounds(("practical", number), practical)
            for ward in practical.sites:
                yield from self._bounds(("ward", number, self.site[ward.name]), ward)
            yield from self._practical_rules(number, practical)
        for number, resource in enumerate(instance.resources, 1):
            yield from self._bounds(("resource", number), resource)
        for number, site in enumerate(instance.sites, 1):
            yield from self._bounds(("site", number), site)
            if site.max_per_group is not None:
                yield ("max_per_group", number, site.max_per_group)
        for number, group in enumerate(instance.groups, 1):
            if group.away and (days := self.timeline.numbers(group.away)):
                yield ("away", number, days)
            if days := self.timeline.among(group.leave):
                yield ("leave", number, days)
            if group.barred:
                wards = [
                    ("ward", _or_any(self.practical, bar.practical), self.site[bar.site])
                    for bar in group.barred
                ]
                yield ("barred", number, wards)
        for number, quota in enumerate(instance.quotas, 1):
            yield ("quota", number, quota.name, list(self._quota_properties(quota)))
        yield from (self._pin("fixed", pin) for pin in instance.fixed)
        if self.past is not None:
            yield from self._kept(self.past)

    def _pin(self, rule: str, pin: Pin) -> Term:
        start = ANY if pin.start is None else self.timeline.number.get(pin.start, "none")
        unit = self.group[pin.group], self.practical[pin.practical]
        return (rule, *unit, start, _or_any(self.site, pin.site))

    def _kept(self, past: Past) -> Iterator[Term]:
        yield from (self._pin("keep_before", pin) for pin in past.begun)
        begun = {(pin.group, pin.start) for pin in past.begun}
        days = [(n, day) for n, day in enumerate(self.timeline.days) if day < past.day]
        for name, number in self.group.items():
            if others := [n for n, day in days if (name, day) not in begun]:
                yield ("keep_before", number, others)

    def _practical_rules(self, number: int, practical: Practical) -> Iterator[Term]:
        for rule in "after", "requires", "same_site":
            if names := getattr(practical, rule):
                yield (rule, number, self._practicals(names))
        if successors := self._practicals(practical.successors):
            yield ("followed_by", number, successors if successors[1:] else successors[0])
        if gaps := [("gap", self.practical[gap.practical], gap.length) for gap in practical.apart]:
            yield ("apart", number, gaps)
        if practical.starts is not None:
            yield ("starts", number, self.timeline.among(practical.starts))
        if barred_days := self.timeline.among(practical.no_start):
            yield ("no_start", number, barred_days)
        if practical.max_leave is not None:
            yield ("max_leave", number, practical.max_leave)
        if practical.min_days != 1:
            yield ("min_days", number, practical.min_days)
        if practical.aligned:
            yield ("aligned", number)
        if wanted := practical.start_days:
            most = len(self.timeline.days) if wanted.max is None else wanted.max
            yield ("start_days", number, wanted.min, most)

    def _quota_properties(self, quota: Quota) -> Iterator[Term]:
        tables = {"groups": self.group, "practicals": self.practical, "sites": self.site}
        for key, numbers in tables.items():
            if (names := getattr(quota, key)) is not None:
                yield (key, sorted({numbers[name] for name in names}))
        if quota.dates is not None:
            yield ("dates", self.timeline.numbers(quota.dates))
        for key in "count", "window", "min", "max":
            if (value := getattr(quota, key)) is not None:
                yield (key, value)

    def _bounds(self, owner: Term, bounded: Bounded) -> Iterator[Term]:
        for rule, unbound in ("capacity", None), ("min_load", 0), ("seats", None):
            if bounded.changes or getattr(bounded, rule) != unbound:
                daily = bounded.daily(rule, self.timeline)
                if runs := [run for run in _runs(daily) if run[-1] != unbound]:
                    yield (rule, owner, runs)
        if bounded.min_to_run > 1:
            yield ("min_to_run", owner, bounded.min_to_run)

    def _aims(self) -> Iterator[Term]:
        instance, aims = self.instance, self.instance.aims
        for wish in instance.wishes:
            yield (
                "wish",
                _or_any(self.group, wish.group),
                _or_any(self.practical, wish.practical),
                _or_any(self.site, wish.site),
                ANY if wish.dates is None else self.timeline.numbers(wish.dates),
                wish.weight,
            )
        for aim in "idle_weeks", "site_changes":
            for number, group in enumerate(instance.groups, 1):
                own = getattr(group, aim)
                if weight := getattr(aims, aim) if own is None else own:
                    yield (aim, number, weight)
        for aim in "even_load", "fairness":
            if weight := getattr(aims, aim):
                yield (aim, weight)

    def _practicals(self, names: Iterable[str]) -> list[int]:
        return sorted({self.practical[name] for name in names})


def _or_any(numbers: dict[str, int], name: str | None) -> int | str:
    return ANY if name is None else numbers[name]


def _runs(daily: list[int | None]) -> Iterator[Term]:
    start = 0
    for value, days in groupby(daily):
        end = start + len(list(days))
        yield ("run", start, end, value)
        start = end
