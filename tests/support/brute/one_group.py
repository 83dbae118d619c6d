"""The rules about one group. Its timetable is a row: a choice for each unit that it takes."""

from collections import namedtuple
from functools import cache, lru_cache
from itertools import product
from math import inf

from blockplan.calendar import Timeline

Choice = namedtuple("Choice", "practical site days")  # days: a range of planning day numbers
HalfOr = namedtuple("HalfOr", "days")  # a `max_leave` that was dropped: the more lenient counts


def rows(instance, group):
    """Every timetable of one group that is valid in itself."""
    found = [((), frozenset())]
    for practical in instance.practicals:
        least, most = times(instance, group, practical)
        options = own_choices(instance, group, practical, choices(instance, practical))
        found = [
            ((*row, *more), busy | days)
            for count, alike in enumerate(_disjoint_sets(options, most))
            if count >= least
            for row, busy in found
            for more, days in alike
            if busy.isdisjoint(days)
        ]
    return list(filter(_test_of_rows(instance, group), (row for row, _ in found)))


def _disjoint_sets(options, most):
    """The sets of no, one, two and up to `most` options that share no day, with their days."""
    sets, count = [((), frozenset())], 0
    while sets:
        yield sets
        if (count := count + 1) > most:
            return
        sets = [
            ((*earlier, choice), days.union(choice.days))
            for earlier, days in sets
            for choice in options
            if not earlier or earlier[-1].days.stop <= choice.days.start
        ]


def is_row(instance, group, row):
    """Whether these of the group's own choices are one of its rows."""
    for practical in instance.practicals:
        least, most = times(instance, group, practical)
        if not least <= sum(choice.practical == practical.name for choice in row) <= most:
            return False
    days = [day for choice in row for day in choice.days]
    return len(days) == len(set(days)) and _test_of_rows(instance, group)(row)


def _test_of_rows(instance, group):
    sums = [(cache(weight), *bounds) for weight, *bounds in bounded_sums(instance, group)]
    related = [
        p
        for p in instance.practicals
        if p.after or p.requires or p.followed_by or p.same_site or p.apart
    ]

    def holds(row):
        for weight, least, most in sums:
            if not least <= sum(map(weight, row)) <= most:
                return False
        return not related or all(_suits_the_others(instance, group, p, row) for p in related)

    return holds


def choices(instance, practical):
    """Where and when a unit of the practical can be, whoever takes it."""
    return _choices(instance.calendar, practical)


_timeline = lru_cache(Timeline.of)


@lru_cache
def _choices(calendar, practical):
    timeline = _timeline(calendar)
    numbers = range(len(timeline.days))
    if practical.weeks:
        firsts, length = [week.start for week in timeline.weeks], practical.weeks
    elif practical.months:
        months = [day.replace(day=1) for day in timeline.days]
        firsts, length = sorted(set(map(months.index, months))), practical.months
    else:
        firsts, length = numbers, practical.days
    edges = [*firsts, len(numbers)]
    return [
        Choice(practical.name, site, span)
        for span in map(range, edges, edges[length:])
        if practical.spans_breaks or not any(day in span[1:] for day in timeline.breaks)
        if practical.starts is None or timeline.days[span[0]] in practical.starts
        if timeline.days[span[0]] not in practical.no_start
        for site in [ward.name for ward in practical.sites] or [None]
    ]


def own_choices(instance, group, practical, offered):
    """Those of the practical's choices that the rules about a single unit leave to this group."""
    away, leave = set(instance.timeline.numbers(group.away)), days_of_leave(instance, group)
    barred = {bar.site for bar in group.barred if bar.practical in (None, practical.name)}
    tied = tied_by_site(instance, practical)
    earlier_sites = {past.site for past in group.done if past.practical in tied} - {None}

    def is_long_enough(days):
        if not (off := len(leave.intersection(days))):
            return len(days) >= practical.min_days
        tolerated = HalfOr(0) if practical.max_leave is None else practical.max_leave
        if isinstance(tolerated, HalfOr):
            tolerated = max(len(days) // 2, tolerated.days)
        return off <= tolerated and len(days) - off >= practical.min_days

    return [
        choice
        for choice in offered
        if away.isdisjoint(choice.days) and is_long_enough(choice.days)
        if choice.site is None or (choice.site not in barred and earlier_sites <= {choice.site})
    ]


def days_of_leave(instance, group):
    days = instance.timeline.days if group.leave.dates or group.leave.weekdays else ()
    return {number for number, day in enumerate(days) if day in group.leave}


def tied_by_site(instance, practical):
    """`same_site` binds both ways."""
    naming_it = {other.name for other in instance.practicals if practical.name in other.same_site}
    return naming_it.union(practical.same_site)


def times(instance, group, practical):
    """The least and the most units of the practical that the group has still to take."""
    if practical.groups is not None and group.name not in practical.groups:
        return 0, 0
    is_elective = any(practical.name in pool.practicals for pool in instance.electives)
    bounds = _bounds(practical.times) if practical.times else (0 if is_elective else 1, 1)
    return _less(bounds, sum(past.practical == practical.name for past in group.done))


def bounded_sums(instance, group):
    """Each rule that bounds a sum over the group's units: a unit's weight, the least, the most."""

    def counting(counts, *bounds):
        return counts, *_less(bounds, sum(map(counts, group.done)))

    for pool in instance.electives:
        take = dict(group.take).get(pool.name, pool.take)
        yield counting(lambda unit, pool=pool: unit.practical in pool.practicals, take, take)
    for site in instance.sites:
        if site.max_per_group is not None:
            yield counting(lambda unit, site=site: unit.site == site.name, 0, site.max_per_group)
    for pin in instance.fixed:
        if pin.group == group.name:
            yield (lambda choice, pin=pin: fits_pin(instance, pin, choice)), 1, inf
    for quota in instance.quotas:
        if quota.groups is None or group.name in quota.groups:
            yield from _quota_sums(instance, group, quota)


def fits_pin(instance, pin, choice):
    return (
        pin.practical == choice.practical
        and pin.site in (None, choice.site)
        and pin.start in (None, instance.timeline.days[choice.days[0]])
    )


def _quota_sums(instance, group, quota):
    timeline, bounds = instance.timeline, _bounds(quota)

    def concerns(unit):
        return (quota.practicals is None or unit.practical in quota.practicals) and (
            quota.sites is None or unit.site in quota.sites
        )

    def weight_in(weeks):
        def weight(choice):
            met = concerns(choice) and sum(not week.isdisjoint(choice.days) for week in weeks)
            return met if quota.count == "weeks" else met > 0

        return weight

    weeks = list(map(set, timeline.weeks))
    if quota.dates is not None:
        weeks = [week.intersection(timeline.numbers(quota.dates)) for week in weeks]
    elif quota.window is None:
        lengths = {p.name: p.weeks if quota.count == "weeks" else 1 for p in instance.practicals}
        bounds = _less(bounds, sum(lengths[u.practical] or 1 for u in group.done if concerns(u)))
    window = quota.window or len(weeks)
    for first in range(max(1, len(weeks) - window + 1)):
        yield weight_in(weeks[first : first + window]), *bounds


def _bounds(record):
    return record.min or 0, inf if record.max is None else record.max


def _less(bounds, done):
    return [max(0, bound - done) for bound in bounds]


def _suits_the_others(instance, group, practical, row):
    """Whether the rules that the practical states about other units hold."""

    def units_of(*names):
        return [choice for choice in row if choice.practical in names]

    if not (own := units_of(practical.name)):
        return True
    if not {unit.practical for unit in (*row, *group.done)}.issuperset(practical.requires):
        return False
    for unit, other in product(own, units_of(*practical.after, *practical.requires)):
        if other.days.stop > unit.days.start:
            return False
    for unit, other in product(own, units_of(*practical.same_site)):
        if len({unit.site, other.site} - {None}) > 1:
            return False
    for gap in practical.apart:
        for unit, other in product(own, units_of(gap.practical)):
            if unit != other and not is_apart(instance, gap, unit.days, other.days):
                return False
    successors = units_of(*practical.successors)
    return not successors or all(
        any(follows(instance, unit.days, other.days) for other in successors) for unit in own
    )


def is_apart(instance, gap, days, other_days):
    between = range(min(days.stop, other_days.stop), max(days.start, other_days.start))
    if gap.days is not None:
        return len(between) >= gap.days
    weeks = instance.timeline.weeks
    return sum(week[0] in between and week[-1] in between for week in weeks) >= gap.weeks


def follows(instance, days, next_days):
    return days.stop == next_days.start and days.stop not in instance.timeline.breaks
