"""A finding together with what it is held against."""

from dataclasses import replace
from functools import cache
from itertools import combinations, product
from math import inf

from blockplan.blocks.instance import MinMax
from support.brute import across_groups as across
from support.brute import one_group as one
from support.brute.dropping import only, rules, without

SHARED = ("capacity", "seats", "min_load", "min_to_run", "aligned", "start_days")


class Claim:
    def __init__(self, instance, finding, past, whole):
        self.instance, self.finding, self.past, self.whole = instance, finding, past, whole
        self.needs, self.has, self.timeline = finding.needs, finding.has, instance.timeline
        self.by_name = {p.name: p for p in instance.practicals}
        self.practicals = [self.by_name[name] for name in finding.practicals]
        self.practical = next(iter(self.practicals), None)
        self.groups = [g for g in instance.groups if g.name in finding.groups]
        self.days = set(self.timeline.numbers(finding.dates))
        self.options, self.takings = cache(self.options), cache(self.takings)

    def options(self, group, practical):
        offered = one.choices(self.instance, practical)
        own = one.own_choices(self.instance, group, practical, offered)
        return [choice for choice in own if not self.past(group, choice)]

    def pins(self, group):
        unit = group.name, self.practical.name
        return [pin for pin in self.instance.fixed if (pin.group, pin.practical) == unit]

    def fitting(self, pin, choices):
        return [choice for choice in choices if one.fits_pin(self.instance, pin, choice)]

    def must_take(self, group, practical, seen=()):
        return (
            one.times(self.instance, group, practical)[0] > 0
            or any(
                (p.group, p.practical) == (group.name, practical.name) for p in self.instance.fixed
            )
            or any(
                practical.name in other.requires
                and all(past.practical != practical.name for past in group.done)
                and self.must_take(group, other, (*seen, other))
                for other in self.instance.practicals
                if other not in seen
            )
        )

    def is_open(self, group, practical, seen=()):
        """Whether the group can take the practical, and all that it requires and hasn't done."""
        required = set(practical.requires) - {past.practical for past in group.done}
        return (
            practical not in seen
            and practical.name not in practical.after
            and practical.successors != (practical.name,)
            and one.times(self.instance, group, practical)[1] > 0
            and bool(self.options(group, practical))
            and all(self.is_open(group, self.by_name[q], (*seen, practical)) for q in required)
        )

    def takings(self, group, practical, counted=True):
        """The sets of units of one practical that keep what concerns it alone."""
        least, most = one.times(self.instance, group, practical)
        options = self.options(group, practical) if self.is_open(group, practical) else []
        sums = list(one.bounded_sums(self.instance, group)) if counted else []
        others = [
            choice
            for other in self.instance.practicals
            if other != practical
            for choice in self.options(group, other)
            if one.times(self.instance, group, other)[1]
        ]
        sums = [(w, 0 if any(map(w, others)) else low, high) for w, low, high in sums]
        return [
            units
            for count in range(least, min(most, len(options)) + 1)
            for units in combinations(options, count)
            if all(a.days.stop <= b.days.start for a, b in combinations(units, 2))
            and all(low <= sum(map(weight, units)) <= high for weight, low, high in sums)
        ]

    def loose_rows(self, group, counted=True):
        """Each practical by itself, so that units may overlap; but every sum has its minimum."""
        each = [self.takings(group, p, counted) for p in self.instance.practicals]
        sums = list(one.bounded_sums(self.instance, group))
        rows = (sum(parts, ()) for parts in product(*each))
        musts = {p.name for p in self.instance.practicals if self.must_take(group, p)}
        rows = (row for row in rows if musts <= {choice.practical for choice in row})
        return [row for row in rows if all(sum(map(w, row)) >= low for w, low, _ in sums)]

    def rows(self, group):
        rows = one.rows(self.instance, group)
        return [row for row in rows if not any(self.past(group, choice) for choice in row)]

    def views(self):
        """Rows for each group: its own, or those in the plans without one rule."""
        groups = self.instance.groups
        yield {group: self.rows(group) or self.loose_rows(group) for group in groups}
        for rule in rules(self.instance):
            if rule.rule in SHARED and (tables := self.tables(without(self.instance, rule))):
                yield {group: {table[n] for table in tables} for n, group in enumerate(groups)}

    def tables(self, instance):
        return list(across.tables(instance, lambda g, row: not any(self.past(g, c) for c in row)))

    def extent(self, days):
        """In the finding's unit: the periods whose first day is among the days."""
        periods = {"weeks": self.timeline.weeks, "months": self.timeline.months}
        firsts = periods.get(self.finding.unit)
        return len(days) if firsts is None else sum(period.start in days for period in firsts)

    def load(self):
        """The owner of the bounds, and a test for the choices that draw on them."""
        finding = self.finding
        site = finding.site
        if finding.resource:
            (owner,) = (r for r in self.instance.resources if r.name == finding.resource)
            return owner, lambda choice: owner.name in self.by_name[choice.practical].uses
        if not self.practicals:
            (owner,) = (s for s in self.instance.sites if s.name == site)
            return owner, lambda choice: choice.site == site
        owner = next((ward for ward in self.practical.sites if ward.name == site), self.practical)
        return owner, lambda c: c.practical in finding.practicals and site in (None, c.site)

    def daily(self, field):
        values = across.daily(self.instance, self.load()[0], field)
        return [inf if values[day] is None else values[day] for day in sorted(self.days)]

    def most_together(self, rows, amount):
        return max(sum(map(amount, rows, table)) for table in self.parts_together(rows, amount))

    def parts_together(self, rows, amount):
        """The tables of parts of rows that amount to something, under the upper bounds alone."""
        upper = [r for r in rules(self.instance) if r.rule not in ("min_load", "min_to_run")]
        instance = only(self.instance, upper)
        practicals = [
            replace(p, start_days=p.start_days and MinMax(0, p.start_days.max))
            for p in instance.practicals
        ]
        instance = replace(instance, practicals=tuple(practicals))
        parts = [
            {part for row in own for part in subsets([c for c in row if amount(group, [c])])} | {()}
            for group, own in rows.items()
        ]
        return across.tables_of(instance, [list(filter(are_apart, own)) for own in parts])


def subsets(items):
    return (part for size in range(len(items) + 1) for part in combinations(items, size))


def are_apart(choices):
    return len(days_of(choices)) == sum(len(choice.days) for choice in choices)


def days_of(choices):
    return {day for choice in choices for day in choice.days}
