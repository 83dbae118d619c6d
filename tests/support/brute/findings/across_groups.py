"""The findings about several groups, which must hold for one of the claim's views."""

from math import inf

from support.brute import across_groups as across
from support.brute import one_group as one
from support.brute.findings.one_group import named_sums, present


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
                claim, rows, lambda g, row, d=day: _share(claim, g) * present(draws, d)(g, row)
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
    return all(_needs_and_has(claim, rows, present(bool, day)) for day in claim.days)


def _pool_places(claim, rows):
    sums = {group: named_sums(claim, group) for group in rows}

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
            return claim.most_together(rows, present(draws, day))
        return _on_duty(claim, rows, draws, day)

    lows = zip(sorted(claim.days), claim.daily("min_load"), strict=True)
    return any(low >= claim.needs and can_be_there(day) <= claim.has for day, low in lows)


def _on_duty(claim, rows, draws, day):
    there = {g: own for g, own in rows.items() if day not in one.days_of_leave(claim.instance, g)}
    return _most(there, lambda group, row: min(1, present(draws, day)(group, row)))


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
