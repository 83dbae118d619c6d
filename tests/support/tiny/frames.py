"""Random frames: what holds whichever rules are dropped."""

from dataclasses import replace
from datetime import date, timedelta
from math import comb, prod

from blockplan.blocks.instance import (
    Group,
    Instance,
    MinMax,
    PastUnit,
    Pool,
    Practical,
    Site,
    Ward,
)
from blockplan.calendar import Calendar, DateRange
from blockplan.instances import Member
from support import brute
from support.tiny.draws import some

MONDAY = date(2026, 12, 7)  # so that terms run over the year's end and its week 53
MOST_ROWS = 150
MOST_TABLES = 200_000


def random_frame(random, with_sites, with_electives, curricula):
    """The calendar, the lengths and who takes what."""
    groups = tuple(Group(f"G{n + 1}") for n in range(random.choice([1, 2, 2, 3, 3, 3, 4, 4])))
    sites = (Site("North"), Site("South")) if with_sites else ()
    count = random.randint(2, 4) if with_electives else random.choice([1, 2, 2, 3, 3, 3, 4])
    names = "ABCD"[:count]
    pools = ()
    if with_electives:
        offered = random.sample(names, random.randint(2, len(names)))
        pools = (Pool("Pool", tuple(sorted(offered)), random.randint(1, len(offered) - 1)),)
        own = (("Pool", random.randint(0, len(offered))),)
        groups = tuple(replace(g, take=own) if random.random() < 0.2 else g for g in groups)
    # Drawn once, since a frame with repeats is far more often too large.
    repeats = curricula and random.random() < 0.6
    while True:
        practicals = tuple(_practical(random, name, groups, sites) for name in names)
        frame = Instance(_calendar(random), groups, practicals, sites=sites, electives=pools)
        if curricula:
            frame = _as_curriculum(random, frame, repeats)
        size = prod(_ways(frame, p) or 1 for p in frame.practicals)
        if frame.timeline.days and size <= MOST_ROWS * len(names) * (4 if curricula else 1):
            counts = [len(brute.rows(frame, group)) for group in frame.groups]
            if (
                (all(counts) or not repeats)
                and max(counts) <= MOST_ROWS
                and prod(counts) <= MOST_TABLES
            ):
                return frame


def _ways(frame, practical):
    """No fewer than the ways in which one group can take the practical."""
    most = (practical.times.max or len(frame.timeline.weeks)) if practical.times else 1
    options = len(brute.choices(frame, practical))
    return sum(comb(options, count) for count in range(1, most + 1))


def _calendar(random):
    first = MONDAY + timedelta(random.choice([0, 0, 1, 2, 3, 4]))
    last = MONDAY + timedelta(7 * random.randint(1, 5) + random.choice([0, 1, 2, 4, 4, 6]))
    periods = [DateRange(first, last)]
    if random.random() < 0.4:
        pause = first + timedelta(random.randint(0, (last - first).days))
        gap = timedelta(random.choice([3, 7, 12, 14]))
        periods = [DateRange(first, pause), DateRange(pause + gap, last + gap)]
    length = (periods[-1].last - first).days
    holidays = []
    for days in random.choices([1, 1, 1, 2, 8, 9], k=random.randint(0, 3)):
        start = first + timedelta(random.randint(0, length))
        holidays.append(DateRange(start, start + timedelta(days - 1)))
    workdays = random.choice(
        [(0, 1, 2, 3, 4)] * 3 + [(0, 2, 4), (1, 3), (0, 1, 2, 3, 4, 5), (0, 6)]
    )
    return Calendar(tuple(periods), workdays, holidays=tuple(holidays))


def _practical(random, name, groups, sites):
    length = random.choice(
        [("weeks", n) for n in (1, 1, 1, 2, 2, 3)] + [("days", n) for n in (1, 2, 2, 3, 4, 6)]
    )
    takers = some(random, [group.name for group in groups]) if random.random() < 0.25 else None
    offered = some(random, [site.name for site in sites]) if sites and random.random() < 0.8 else ()
    return Practical(
        name=name,
        groups=takers,
        spans_breaks=random.random() < 0.3,
        sites=tuple(Ward(name=site) for site in offered),
        priority=random.choice([None, None, 1, 2]),
        **dict([length]),
    )


def _as_curriculum(random, frame, repeats):
    calendar, practicals, groups = frame.calendar, frame.practicals, frame.groups
    if random.random() < 0.2:
        calendar = _some_months(random)
        practicals = [
            replace(p, weeks=None, days=None, months=random.choice([1, 1, 2]))
            if random.random() < 0.6
            else p
            for p in practicals
        ]
    elif random.random() < 0.3:
        workdays = random.choice([(0, 1, 2, 3, 6), (0, 5, 6), (0, 2, 6), calendar.workdays])
        first = random.choice([None, None, 0, 2, 5])
        calendar = replace(calendar, workdays=workdays, week_starts=first)
    if repeats:
        first, *others = practicals
        first = replace(first, times=random.choice([MinMax(2, 2), MinMax(1, 2), MinMax(2, 3)]))
        practicals = [
            first,
            *(_repeated(random, p) if random.random() < 0.5 else p for p in others),
        ]
    if random.random() < 0.5:
        groups = [_with_history(random, g, frame) if random.random() < 0.5 else g for g in groups]
    groups = [_with_size(random, group) for group in groups]
    return replace(frame, calendar=calendar, practicals=tuple(practicals), groups=tuple(groups))


def _some_months(random):
    """Few days a week in two to five months. January may have none."""
    first = MONDAY + timedelta(random.choice([0, 14, 21]))
    term = DateRange(first, first + timedelta(weeks=random.randint(6, 14)))
    january = (DateRange(date(2027, 1, 1), date(2027, 1, 31)),) if random.random() < 0.3 else ()
    return Calendar((term,), random.choice([(2,), (0,), (3, 4), (0, 6)]), holidays=january)


def _repeated(random, practical):
    bounds = [(2, 2), (2, 2), (1, 2), (1, 2), (0, 2), (0, 1), (1, 3), (2, 3), (1, 1), (0, 0)]
    if not practical.days:
        bounds += [(0, None), (1, None)]
    return replace(practical, times=MinMax(*random.choice(bounds)))


def _with_history(random, group, frame):
    """The past need not keep the rules: it may have any practical, at any site."""
    sites = [None, *(site.name for site in frame.sites)]
    taken = random.choices(frame.practicals, k=random.choice([1, 1, 2, 3]))
    return replace(group, done=tuple(PastUnit(p.name, random.choice(sites)) for p in taken))


def _with_size(random, group):
    count = random.choice([0, 0, 0, 2, 3])
    members = tuple(Member(f"Student {group.name}{letter}") for letter in "ABC"[:count])
    return replace(group, members=members, size=random.choice([None, None, 1, 2, 4]))
