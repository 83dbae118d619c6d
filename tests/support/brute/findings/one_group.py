"""The findings that hold for each of their groups alone."""

from dataclasses import replace
from itertools import combinations, product
from math import inf

from blockplan.blocks.instance import MinMax
from support.brute import across_groups as across
from support.brute import one_group as one
from support.brute.findings.claim import are_apart, days_of, subsets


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
        return sum(claim.days <= days_of(claim.fitting(p, offered)) for p in starts.values()) >= 2
    return all(
        claim.days <= days_of(units) for p in claim.practicals for units in claim.takings(group, p)
    )


def _order(claim, group):
    later, earlier = claim.practicals
    return (
        (earlier.name in later.after + later.requires or later.name in earlier.successors)
        and all(
            units and min(days_of(units)) <= min(claim.days)
            for units in claim.takings(group, later)
        )
        and all(
            units and max(days_of(units)) >= max(claim.days)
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
        parts = {part for row in rows for part in subsets(list(filter(counts, row)))}
        has = max(map(work, filter(are_apart, parts)), default=0)
    else:
        has = claim.extent(days_of(filter(counts, sum(rows, ()))))
    return has <= claim.has and all(work(row) >= claim.needs for row in rows)


def named_sums(claim, group):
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
        for w, low, _ in named_sums(claim, group)
    )


def _too_much(claim, group):
    rows, sums = claim.loose_rows(group, counted=False), named_sums(claim, group)
    return any(
        sum(high for _, _, high in part) == claim.has
        and all(sum(w(c) for w, _, _ in part for c in row) >= claim.needs for row in rows)
        for part in (subsets(sums) if claim.finding.kind == "sites" else [[s] for s in sums])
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
        claim.most_together(rows, present(draws, day)) <= claim.has for day in claim.days
    )


def present(draws, day):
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
