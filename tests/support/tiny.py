"""Seeded tiny instances that mix all rules on ragged calendars.

Random rules are added one by one to a frame that has plans. An even seed skips each rule that
leaves no plan; an odd seed stops at one, so that its instance is only just infeasible.
"""

from dataclasses import replace
from datetime import date, timedelta
from functools import cache
from itertools import islice
from math import prod
from random import Random

from blockplan.blocks.instance import (
    Aims,
    Bar,
    Change,
    Group,
    Instance,
    MinMax,
    Pin,
    Pool,
    Practical,
    Resource,
    Site,
    Ward,
    Wish,
)
from blockplan.calendar import Calendar, DateRange, DaySet
from support import brute

MONDAY = date(2026, 12, 7)  # so that terms run over the year's end and its week 53
MOST_ROWS = 150
MOST_TABLES = 200_000
MOST_PLANS = 300


@cache
def instance(seed, *, sites=False, electives=False, scored=False):
    """For an even seed it has 1 to MOST_PLANS plans, and for an odd seed none."""
    random = Random(f"{seed} {sites} {electives} {scored}")
    found = None
    while found is None:
        frame = _frame(random, sites, electives)
        if seed % 50 == 49:
            found = None if brute.solvable(frame) else frame
        elif brute.solvable(frame):
            found = _tighten(random, frame, solvable=seed % 2 == 0)
    return _with_aims(random, found) if scored else found


def changed(original, seed):
    """The instance with one more rule that leaves it a plan, to be planned again."""
    random = Random(seed)
    while not brute.solvable(tighter := _with_rule(random, original)):
        pass
    return tighter


def _tighten(random, current, solvable):
    least = random.randint(2, 7)
    # Most infeasible ones are to fail between the groups, not within one group's own row.
    plainly = random.random() < 0.2
    for tried in range(1, 25):
        tighter = _with_rule(random, current)
        enough = tried >= least
        if brute.solvable(tighter):
            current = tighter
            if (
                solvable
                and enough
                and not list(islice(brute.tables(current), MOST_PLANS, MOST_PLANS + 1))
            ):
                return current
        elif not solvable and enough and (plainly or _is_subtle(tighter)):
            return tighter
    return None


def _is_subtle(infeasible):
    """Whether each group has a row, and no minimum falls on a day that nobody can serve."""
    if not all(brute.rows(infeasible, group) for group in infeasible.groups):
        return False
    return all(_can_meet_minimum(infeasible, p) for p in infeasible.practicals)


def _can_meet_minimum(infeasible, practical):
    served = {day for choice in brute.choices(infeasible, practical) for day in choice.days}
    return not practical.min_load or len(served) == len(infeasible.timeline.days)


def _frame(random, with_sites, with_electives):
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
    while True:
        practicals = tuple(_practical(random, name, groups, sites) for name in names)
        frame = Instance(_calendar(random), groups, practicals, sites=sites, electives=pools)
        size = prod(len(brute.choices(frame, p)) or 1 for p in practicals)
        if frame.timeline.days and size <= MOST_ROWS * len(names):
            counts = [len(brute.rows(frame, group)) for group in groups]
            if max(counts) <= MOST_ROWS and prod(counts) <= MOST_TABLES:
                return frame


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
    takers = _some(random, [group.name for group in groups]) if random.random() < 0.25 else None
    offered = (
        _some(random, [site.name for site in sites]) if sites and random.random() < 0.8 else ()
    )
    return Practical(
        name=name,
        groups=takers,
        spans_breaks=random.random() < 0.3,
        sites=tuple(Ward(name=site) for site in offered),
        priority=random.choice([None, None, 1, 2]),
        **dict([length]),
    )


def _with_rule(random, old):
    """The instance with one more random rule, or with a rule stated anew."""
    practical, group = random.choice(old.practicals), random.choice(old.groups)
    others = [p.name for p in old.practicals if p != practical] or [practical.name]
    kinds = ["capacity"] * 3 + ["resource", "aligned", "start_days"] * 2 + ["change", "min_load"]
    kinds += ["after", "followed_by", "starts", "no_start", "away", "fixed"]
    kinds += ["ward"] * 4 + ["barred", "barred", "max_per_group"] if practical.sites else []
    kinds += ["requires"] * 3 if old.electives else []

    def stating(**fields):
        return replace(old, practicals=_put(old.practicals, replace(practical, **fields)))

    match kind := random.choice(kinds):
        case "capacity" | "change" | "min_load":
            return stating(**_bound(random, old, practical, kind))
        case "resource":
            room = (
                old.resources[0]
                if old.resources
                else Resource(name="Lab", capacity=random.randint(1, 3))
            )
            room = replace(room, **_bound(random, old, room))
            users = {practical.name, random.choice(others)}
            practicals = [
                replace(p, uses=("Lab",)) if p.name in users else p for p in old.practicals
            ]
            return replace(old, resources=(room,), practicals=tuple(practicals))
        case "after" | "requires":
            return stating(**{kind: _some(random, others)[:2]})
        case "followed_by":
            return stating(followed_by=random.choice(others))
        case "starts" | "no_start":
            dates = tuple(_dates(random, old) for _ in range(random.randint(0, 3)))
            weekdays = (
                _some(random, old.calendar.workdays) if not dates or random.random() < 0.3 else ()
            )
            return stating(**{kind: DaySet(dates, weekdays)})
        case "aligned":
            return stating(aligned=True)
        case "start_days":
            n = random.randint(1, len(old.groups))
            forms = [MinMax(n, n), MinMax(n), MinMax(0, n), MinMax(n, n + 1)]
            return stating(start_days=random.choice(forms))
        case "away":
            away = (*group.away, _dates(random, old))
            return replace(old, groups=_put(old.groups, replace(group, away=away)))
        case "fixed":
            return _with_pin(random, old, practical)
        case "ward":
            ward = random.choice(practical.sites)
            return stating(sites=_put(practical.sites, replace(ward, **_bound(random, old, ward))))
        case "barred":
            bar = Bar(random.choice(practical.sites).name, random.choice([None, practical.name]))
            return replace(old, groups=_put(old.groups, replace(group, barred=(bar,))))
        case "max_per_group":
            site = Site(random.choice(old.sites).name, random.choice([0, 1, 1, 1, 2]))
            return replace(old, sites=_put(old.sites, site))


def _bound(random, old, owner, kind=None):
    kind = kind or random.choice(["capacity", "capacity", "change", "min_load"])
    if kind == "capacity":
        return {"capacity": random.choice([0, 1, 1, 1, 1, 2, 2, 3])}
    if kind == "min_load" and random.random() < 0.25:
        return {"min_load": 1}
    value = random.choice([0, 0, 1, 2] if kind == "change" else [0, 1, 1, 1, 2])
    change = Change(_dates(random, old), **{"capacity" if kind == "change" else kind: value})
    return {"changes": (*owner.changes, change)}


def _with_pin(random, old, practical):
    group = random.choice(old.takers(practical))
    start, site = _dates(random, old).first, None
    if (choices := brute.choices(old, practical)) and random.random() < 0.9:
        choice = random.choice(choices)
        start, site = old.timeline.days[choice.days[0]], random.choice([None, choice.site])
    if (site or old.electives) and random.random() < 0.4:
        start = None
    pins = [pin for pin in old.fixed if (pin.group, pin.practical) != (group, practical.name)]
    return replace(old, fixed=(*pins, Pin(group, practical.name, start, site)))


def _with_aims(random, old):
    def one_of(named):
        return random.choice(named).name if named and random.random() < 0.6 else None

    def wish():
        dates = (_dates(random, old),) if random.random() < 0.6 else None
        practical, site = one_of(old.practicals), one_of(old.sites)
        if not (dates or practical or site):
            dates = (_dates(random, old),)
        return Wish(one_of(old.groups), practical, site, dates, random.choice([-3, -1, 1, 2, 5]))

    def weight():
        return random.choice([None, None, None, None, 0, 3])

    return replace(
        old,
        wishes=tuple(wish() for _ in range(random.randint(1, 6))),
        aims=Aims(*(random.choice([0, 0, 1, 2]) for _ in range(4))),
        groups=tuple(replace(g, idle_weeks=weight(), site_changes=weight()) for g in old.groups),
    )


def _dates(random, old):
    """A short range, which now and then begins on a day off."""
    first = random.choice(old.timeline.days) - timedelta(random.random() < 0.15)
    return DateRange(first, first + timedelta(random.choice([0, 0, 1, 2, 4, 7])))


def _some(random, items):
    return tuple(sorted(random.sample(items, random.randint(1, len(items)))))


def _put(named, new):
    return tuple(new if old.name == new.name else old for old in named)
