"""Whether a reason is true of the very groups, dates and numbers that it quotes.

A conflict has no plan, so any claim about all its plans would be true. Each claim is held against
something looser that does exist: the ways to take each practical by itself, or a group's rows.
"""

from dataclasses import replace
from functools import cache
from itertools import combinations, product
from math import inf

from blockplan.blocks.instance import MinMax
from support.brute import across_groups as across
from support.brute import one_group as one
from support.brute.dropping import only, rules, without

SHARED = ("capacity", "seats", "min_load", "min_to_run", "aligned", "start_days")


def is_true(instance, finding, past, whole):
    """`instance` has just the conflict's rules of `whole`. `past` tests for late choices."""
    claim = Claim(instance, finding, past, whole)
    if finding.needs is not None and finding.needs <= finding.has:
        return False
    if check := ABOUT_EACH_GROUP.get(finding.kind):
        return bool(claim.groups) and all(check(claim, group) for group in claim.groups)
    return any(ACROSS_GROUPS[finding.kind](claim, rows) for rows in claim.views())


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
            {part for row in own for part in _subsets([c for c in row if amount(group, [c])])}
            | {()}
            for group, own in rows.items()
        ]
        apart = [[p for p in own if len(_days(p)) == sum(len(c.days) for c in p)] for own in parts]
        return across.tables_of(instance, apart)


def _subsets(items):
    return (part for size in range(len(items) + 1) for part in combinations(items, size))


def _days(choices):
    return {day for choice in choices for day in choice.days}


def _longest(claim, away):
    def fits(length):
        bare = replace(claim.practical, starts=None, **{claim.finding.unit: length})
        bare = replace(bare, no_start=type(bare.no_start)())
        return any(away.isdisjoint(c.days) for c in one.choices(claim.instance, bare))

    length = getattr(claim.practical, claim.finding.unit)
    return claim.needs == length and not fits(claim.has + 1) and (not claim.has or fits(claim.has))


def _too_long(claim, group):
    return claim.must_take(group, claim.practical) and _longest(claim, set())


def _no_option(claim, group):
    options = claim.options(group, claim.practical)
    stuck = not options or any(not claim.fitting(pin, options) for pin in claim.pins(group))
    return claim.must_take(group, claim.practical) and stuck


def _blamed(holds):
    """No option is left, and `holds` for each that the calendar offers, or each of one pin."""

    def check(claim, group):
        offered = one.choices(claim.instance, claim.practical)
        offered = [c for c in offered if len(c.days) >= claim.practical.min_days] or offered
        sets = [offered, *(claim.fitting(pin, offered) for pin in claim.pins(group))]
        return _no_option(claim, group) and any(
            all(holds(claim, group, choice) for choice in choices) for choices in sets
        )

    return check


def _is_away(claim, group, choice):
    away = set(claim.timeline.numbers(group.away))
    counted = claim.needs is None or _longest(claim, away)
    return counted and claim.days <= away and not claim.days.isdisjoint(choice.days)


def _is_barred(claim, group, choice):
    bars = {bar.site for bar in group.barred if bar.practical in (None, choice.practical)}
    return choice.site in bars and claim.finding.site in (None, choice.site)


def _has_too_much_leave(claim, group, choice):
    missed = len(one.days_of_leave(claim.instance, group).intersection(choice.days))
    (allowed,) = (p.max_leave for p in claim.whole.practicals if p.name == choice.practical)
    return missed >= claim.needs and claim.has >= (
        len(choice.days) // 2 if allowed is None else allowed
    )


def _has_too_few_days(claim, group, choice):
    off = (
        one.days_of_leave(claim.instance, group) if claim.finding.kind == "days_present" else set()
    )
    return claim.needs == claim.practical.min_days and len(set(choice.days) - off) <= claim.has


def _pinned_there(claim, group):
    offered = one.choices(claim.instance, claim.practical)
    starts = {claim.timeline.number.get(pin.start) for pin in claim.pins(group) if pin.start}
    start = min(claim.days, default=None)
    if claim.finding.kind in ("pin_start", "pin_calendar") and any(
        choice.days.start == start and len(choice.days) >= claim.practical.min_days
        for choice in offered
    ):
        return False
    return start in starts and _no_option(claim, group)


def _pins(claim, group):
    pins = claim.pins(group)
    places = list(product({pin.start for pin in pins}, {pin.site for pin in pins}))
    too_few = combinations(places, min(claim.needs - 1, len(places)))
    return claim.has == one.times(claim.instance, group, claim.practical)[1] and not any(
        all(
            any(p.start in (None, day) and p.site in (None, site) for day, site in units)
            for p in pins
        )
        for units in too_few
    )


def _prerequisite(claim, group):
    first, second = claim.practicals
    done = any(past.practical == second.name for past in group.done)
    takes = one.times(claim.instance, group, second)[1] > 0
    return claim.must_take(group, first) and second.name in first.requires and not (done or takes)


def _cycle(claim, group):
    steps = zip(claim.practicals, claim.practicals[1:] + claim.practicals[:1], strict=True)
    return all(
        claim.must_take(group, later)
        and (earlier.name in later.after + later.requires or earlier.successors == (later.name,))
        for later, earlier in steps
    )


def _overlap(claim, group):
    if len(set(claim.practicals)) == 1:
        starts = {pin.start: pin for pin in claim.pins(group) if pin.start}
        offered = one.choices(claim.instance, claim.practical)
        return sum(claim.days <= _days(claim.fitting(p, offered)) for p in starts.values()) >= 2
    return all(
        claim.days <= _days(units) for p in claim.practicals for units in claim.takings(group, p)
    )


def _order(claim, group):
    later, earlier = claim.practicals
    return (
        (earlier.name in later.after + later.requires or later.name in earlier.successors)
        and all(
            units and min(_days(units)) <= min(claim.days) for units in claim.takings(group, later)
        )
        and all(
            units and max(_days(units)) >= max(claim.days)
            for units in claim.takings(group, earlier)
        )
    )


def _repeats(claim, group):
    """With just this practical's own rules, `has` units fit at most, and it needs more."""
    any_number = replace(claim.practical, times=MinMax(0), requires=(), after=(), followed_by=None)
    alone = replace(claim.instance, practicals=(any_number,), electives=(), quotas=(), fixed=())
    sums = list(one.bounded_sums(claim.instance, group))
    most = max(
        len(row)
        for row in one.rows(alone, replace(group, done=()))
        if set(row) <= set(claim.options(group, claim.practical))
        and all(sum(map(weight, row)) == 0 for weight, _, high in sums if high == 0)
    )
    lows = [one.times(claim.instance, group, claim.practical)[0], len(claim.pins(group))]
    return most <= claim.has and claim.needs <= max(lows + [low for _, low, _ in sums])


def _has_no_row(claim, group):
    if claim.finding.kind != "no_timetable":
        return not claim.rows(group)
    rows = [claim.rows(group) if other == group else [()] for other in claim.instance.groups]
    return next(across.tables_of(claim.instance, rows), None) is None


def _time(claim, group):
    unit = claim.finding.unit

    def counts(choice):
        return unit == "days" or getattr(claim.by_name[choice.practical], unit)

    def work(row):
        return sum(claim.extent(set(choice.days)) for choice in filter(counts, row))

    rows = claim.loose_rows(group)
    if claim.finding.kind == "breaks":
        parts = {part for row in rows for part in _subsets(list(filter(counts, row)))}
        apart = (part for part in parts if len(_days(part)) == sum(len(c.days) for c in part))
        has = max(map(work, apart), default=0)
    else:
        has = claim.extent(_days(filter(counts, sum(rows, ()))))
    return has <= claim.has and all(work(row) >= claim.needs for row in rows)


def _sums(claim, group):
    """The sums of the pool, quota or sites that the finding names."""
    finding, instance = claim.finding, claim.instance
    named = replace(
        instance,
        fixed=(),
        electives=tuple(pool for pool in instance.electives if pool.name == finding.pool),
        quotas=tuple(quota for quota in instance.quotas if quota.name == finding.quota),
        sites=instance.sites if finding.kind == "sites" else (),
    )
    return list(one.bounded_sums(named, group))


def _too_little(claim, group):
    each = [claim.takings(group, p, counted=False) for p in claim.instance.practicals]
    return any(
        low == claim.needs
        and sum(max((sum(map(w, units)) for units in own), default=0) for own in each) <= claim.has
        for w, low, _ in _sums(claim, group)
    )


def _too_much(claim, group):
    rows, sums = claim.loose_rows(group, counted=False), _sums(claim, group)
    return any(
        sum(high for _, _, high in part) == claim.has
        and all(sum(w(c) for w, _, _ in part for c in row) >= claim.needs for row in rows)
        for part in (_subsets(sums) if claim.finding.kind == "sites" else [[s] for s in sums])
    )


def _seats(claim, group):
    def seats(choice, day):
        owners = [
            owner
            for owner, names, site in across.loads(claim.instance)
            if choice.practical in names and site in (None, choice.site)
        ]
        values = (across.daily(claim.instance, owner, "seats")[day] for owner in owners)
        return min((value for value in values if value is not None), default=inf)

    offered = one.choices(claim.instance, claim.practical)
    if claim.finding.kind == "seats" and any(
        seats(choice, day) > claim.has
        for choice in offered
        for day in choice.days
        if claim.finding.site in (None, choice.site)
    ):
        return False
    return claim.needs == across.size(group) and all(
        units and all(min(seats(c, day) for day in c.days) <= claim.has for c in units)
        for units in claim.takings(group, claim.practical)
    )


def _too_few_to_run(claim, _):
    owner, draws = claim.load()
    rows = {
        g: [units for p in claim.instance.practicals for units in claim.takings(g, p)]
        for g in claim.instance.groups
    }
    return claim.needs == owner.min_to_run and all(
        claim.most_together(rows, _present(draws, day)) <= claim.has for day in claim.days
    )


def _present(draws, day):
    return lambda _, row: sum(draws(choice) and day in choice.days for choice in row)


ABOUT_EACH_GROUP = {
    "too_long": _too_long,
    "no_start": _blamed(lambda claim, _, choice: len(choice.days) < claim.practical.min_days),
    "past": _blamed(lambda claim, group, choice: claim.past(group, choice)),
    **dict.fromkeys(["absence", "pin_away", "begun_away"], _blamed(_is_away)),
    "barred": _blamed(_is_barred),
    "leave": _blamed(_has_too_much_leave),
    **dict.fromkeys(["min_days", "days_present"], _blamed(_has_too_few_days)),
    **dict.fromkeys(["no_option", "earlier_site", "begun"], _no_option),
    **dict.fromkeys(["pin_day_off", "pin_calendar", "pin_start"], _pinned_there),
    **dict.fromkeys(["pin_past", "pin_blocked"], _pinned_there),
    **dict.fromkeys(["pins", "pin_begun", "begun_units"], _pins),
    "prerequisite": _prerequisite,
    "cycle": _cycle,
    "overlap": _overlap,
    "order": _order,
    **dict.fromkeys(["repeats", "gaps"], _repeats),
    **dict.fromkeys(["gap", "no_common_site", "follower", "no_fit", "no_timetable"], _has_no_row),
    **dict.fromkeys(["windows_min", "windows_max"], _has_no_row),
    **dict.fromkeys(["time", "breaks"], _time),
    **dict.fromkeys(["choice", "quota_min"], _too_little),
    **dict.fromkeys(["pinned_choice", "quota_max", "sites"], _too_much),
    **dict.fromkeys(["seats", "seats_throughout"], _seats),
    "too_few_to_run": _too_few_to_run,
}


def _least(rows, amount):
    return sum(min((amount(group, row) for row in own), default=inf) for group, own in rows.items())


def _most(rows, amount):
    return sum(max((amount(group, row) for row in own), default=0) for group, own in rows.items())


def _needs_and_has(claim, rows, amount):
    return _least(rows, amount) >= claim.needs and claim.most_together(rows, amount) <= claim.has


def _share(claim, group):
    in_seats = claim.finding.unit == "seats" or claim.finding.kind == "seat_usage"
    named = not claim.groups or group in claim.groups
    return named * (across.size(group) if in_seats else 1)


def _places(claim, rows):
    _, draws = claim.load()
    if len(claim.practicals) != 1:
        return all(
            _needs_and_has(
                claim, rows, lambda g, row, d=day: _share(claim, g) * _present(draws, d)(g, row)
            )
            for day in claim.days
        )

    def amount(group, row):
        must = all(any(map(draws, own)) for own in rows[group])
        return (
            must * _share(claim, group) * sum(draws(c) and set(c.days) <= claim.days for c in row)
        )

    return _needs_and_has(claim, rows, amount)


def _use(claim, draws, leave=False):
    def amount(group, row):
        days = claim.days - (one.days_of_leave(claim.instance, group) if leave else set())
        return _share(claim, group) * sum(claim.extent(days & set(c.days)) for c in row if draws(c))

    return amount


def _usage(claim, rows):
    _, draws = claim.load()
    unit = claim.finding.unit

    def counts(choice):
        return draws(choice) and (unit == "days" or getattr(claim.by_name[choice.practical], unit))

    return _needs_and_has(claim, rows, _use(claim, counts))


def _crowd(claim, rows):
    if claim.finding.kind == "crowd_usage":
        return _needs_and_has(claim, rows, _use(claim, bool))
    return all(_needs_and_has(claim, rows, _present(bool, day)) for day in claim.days)


def _pool_places(claim, rows):
    sums = {group: _sums(claim, group) for group in rows}

    def holds(n):
        def amount(group, row):
            return sum(sum(map(weight, row)) for weight, _, _ in sums[group][n : n + 1])

        needs = sum(low for own in sums.values() for _, low, _ in own[n : n + 1])
        return needs >= claim.needs and claim.most_together(rows, amount) <= claim.has

    return any(map(holds, range(max(map(len, sums.values())))))


def _minimum(claim, rows):
    """On one of the dates, so many are asked for, and so many can be there."""
    _, draws = claim.load()

    def can_be_there(day):
        if claim.finding.kind == "bounds":
            return claim.most_together(rows, _present(draws, day))
        return _on_duty(claim, rows, draws, day)

    lows = zip(sorted(claim.days), claim.daily("min_load"), strict=True)
    return any(low >= claim.needs and can_be_there(day) <= claim.has for day, low in lows)


def _on_duty(claim, rows, draws, day):
    there = {g: own for g, own in rows.items() if day not in one.days_of_leave(claim.instance, g)}
    return _most(there, lambda group, row: min(1, _present(draws, day)(group, row)))


def _min_loads(claim, rows):
    def asked(practical):
        own, *wards = (
            max(across.daily(claim.instance, owner, "min_load")[day] for day in claim.days)
            for owner in (practical, *practical.sites)
        )
        shared = [
            max(across.daily(claim.instance, owner, "min_load")[day] for day in claim.days)
            for owner, names, site in across.loads(claim.instance)
            if practical.name in names and owner not in (practical, *practical.sites)
        ]
        return max(own, sum(wards) + sum(shared))

    has = max(_on_duty(claim, rows, bool, day) for day in claim.days)
    return sum(map(asked, claim.practicals)) >= claim.needs and has <= claim.has


def _cover(claim, rows):
    """Fewer units than it needs leave some day short, and the groups have no more than it has."""
    _, draws = claim.load()
    spans = {c.days for own in rows.values() for row in own for c in row if draws(c)}
    lows = dict(zip(sorted(claim.days), claim.daily("min_load"), strict=True))
    enough = _can_cover(
        tuple(lows.get(day, 0) for day in range(max(lows) + 1)), spans, claim.needs - 1
    )
    return not enough and _most(rows, lambda _, row: sum(map(draws, row))) <= claim.has


def _can_cover(lows, spans, units):
    lacking = {lows}
    for _ in range(units):
        lacking = {
            tuple(max(0, low - (day in span)) for day, low in enumerate(left))
            for left in lacking
            for span in spans
            if not any(left) or next(day for day, low in enumerate(left) if low) in span
        }
    return any(not any(left) for left in lacking)


def _min_usage(claim, rows):
    """A unit stays for whole slots, so the strictest day of a week may speak for all its days."""
    _, draws = claim.load()
    lows = dict(zip(sorted(claim.days), claim.daily("min_load"), strict=True))
    weeks = [claim.days.intersection(week) for week in claim.timeline.weeks]
    asked = sum(claim.extent(days) * max(map(lows.get, days)) for days in weeks if days)
    return asked >= claim.needs and _most(rows, _use(claim, draws, leave=True)) <= claim.has


def _start_days(claim, rows):
    _, draws = claim.load()
    wanted = claim.practical.start_days
    if claim.finding.kind == "forced_starts":
        starts = [[{c.days.start for c in row if draws(c)} for row in own] for own in rows.values()]
        forced = set().union(*(set.intersection(*own) for own in starts if own))
        return claim.has == wanted.max and claim.days <= forced and len(claim.days) == claim.needs
    if claim.finding.kind == "starters":
        return (
            claim.needs == wanted.min and _most(rows, lambda _, r: sum(map(draws, r))) <= claim.has
        )
    tables = claim.parts_together(rows, lambda _, row: sum(map(draws, row)))
    most = max(len({choice.days for row in table for choice in row}) for table in tables)
    return claim.needs == wanted.min and most <= claim.has


def _groups_fit(claim, rows):
    def has_plan(count):
        fewer = [own if n < count else [()] for n, own in enumerate(map(claim.rows, rows))]
        return next(across.tables_of(claim.instance, fewer), None) is not None

    fit = claim.finding.kind == "groups_bound" or has_plan(claim.has)
    return claim.needs == len(rows) and fit and not has_plan(claim.has + 1)


ACROSS_GROUPS = {
    **dict.fromkeys(["places", "large_groups"], _places),
    **dict.fromkeys(["usage", "seat_usage"], _usage),
    **dict.fromkeys(["crowd", "crowd_usage"], _crowd),
    **dict.fromkeys(["pool_places", "quota_places"], _pool_places),
    **dict.fromkeys(["bounds", "attendance"], _minimum),
    "min_loads": _min_loads,
    "cover": _cover,
    "min_usage": _min_usage,
    **dict.fromkeys(["start_days", "starters", "forced_starts"], _start_days),
    **dict.fromkeys(["groups_fit", "groups_bound"], _groups_fit),
}
