"""Curricula whose rules are all drawn tight around a random plan, which the proofs must keep.

Every bound is met exactly, so a count that is one off, or forgets a repeat, loses the plan.
"""

from dataclasses import replace
from itertools import islice
from random import Random

import pytest

from blockplan.blocks.instance import Change, Gap, Group, MinMax, Pin, Pool, Quota, Site, Ward
from blockplan.blocks.terms import Terms
from blockplan.calendar import DateRange, DaySet
from support import brute
from support.brute.across_groups import size
from support.brute.one_group import bounded_sums, days_of_leave
from support.sketch import days, instance, practical, week

SITES = "North", "South"


def frame(random):
    weeks = random.randint(4, 9)

    def some_practical(name):
        length = random.choice([{"weeks": 1}, {"weeks": 1}, {"weeks": 2}, {"days": 2}, {"days": 6}])
        wards = tuple(Ward(name=site) for site in random.sample(SITES, random.randint(0, 2)))
        return practical(name, **length, sites=wards, times=MinMax(0), max_leave=99, min_days=0)

    def some_group(n):
        leave = DaySet((days(10 * random.randint(1, weeks) + random.randint(1, 5)),))
        return Group(f"G{n}", size=random.randint(1, 4), leave=random.choice([leave, DaySet()]))

    return instance(
        weeks,
        [some_group(n) for n in range(random.randint(1, 5))],
        *map(some_practical, "ABCD"[: random.randint(2, 4)]),
        off=random.sample([week(3), days(21)], random.randint(0, 2)),
        sites=tuple(map(Site, SITES)),
    )


def random_row(random, loose):
    choices = [choice for p in loose.practicals for choice in brute.choices(loose, p)]
    row, busy = [], set()
    for choice in islice(random.sample(choices, len(choices)), random.choice([4, 12, 99])):
        if busy.isdisjoint(choice.days):
            row.append(choice)
            busy.update(choice.days)
    return row


def exact_bounds(random, loose, table, owner, draws):
    """One of the owner's bounds as the plan has it, on every day."""
    field = random.choice(["capacity", "seats", "min_load", "min_to_run"])

    def load(day):
        there = [g for g, row in table.items() if any(draws(c) and day in c.days for c in row)]
        if field == "min_load":
            return sum(day not in days_of_leave(loose, group) for group in there)
        return sum(map(size, there)) if field == "seats" else len(there)

    loads = {date: load(day) for day, date in enumerate(loose.timeline.days)}
    if field == "min_to_run":
        return replace(owner, min_to_run=min(filter(None, loads.values()), default=2))
    changes = [Change(DateRange(date, date), **{field: n}) for date, n in loads.items()]
    return replace(owner, changes=(*owner.changes, *changes))


def exact_quota(random, loose, table):
    names = [p.name for p in loose.practicals]
    first, last = sorted(random.choices(loose.timeline.days, k=2))
    groups = random.choice([list(table), [random.choice(list(table))]])
    quota = Quota(
        name=f"Q{len(loose.quotas)}",
        groups=tuple(group.name for group in groups),
        practicals=tuple(random.sample(names, random.randint(1, len(names)))),
        sites=random.choice([None, None, (random.choice(SITES),)]),
        dates=random.choice([None, None, (DateRange(first, last),)]),
        count=random.choice(["units", "weeks"]),
        window=random.choice([None, None, 1, 2, 3]),
    )
    alone = replace(loose, quotas=(quota,), electives=(), fixed=(), sites=())
    sums = [sum(map(w, table[g])) for g in groups for w, _, _ in bounded_sums(alone, g)]
    return replace(quota, min=min(sums), max=random.choice([max(sums), max(sums), None]))


def with_rule(random, old, table):
    """One more rule, which the plan keeps with nothing to spare, or else may break."""
    one, other = random.choice(old.practicals), random.choice(old.practicals)
    group, site = random.choice(old.groups), random.choice(old.sites)
    units = [[c for c in row if c.practical == one.name] for row in table.values()]

    def stating(new=one, **fields):
        new = replace(new, **fields)
        return replace(old, practicals=tuple(new if p == one else p for p in old.practicals))

    def at_site(new):
        return replace(old, sites=tuple(new if s == site else s for s in old.sites))

    match random.randrange(12):
        case 0 | 1:
            return stating(times=MinMax(min(map(len, units)), max(1, *map(len, units))))
        case 2 | 3:
            return replace(old, quotas=(*old.quotas, exact_quota(random, old, table)))
        case 4 | 5:
            chosen = random.sample(table[group], min(2, len(table[group])))
            pins = [brute.unit(old, group.name, choice) for choice in chosen]
            pins = [Pin(u.group, u.practical, u.start, random.choice([u.site, None])) for u in pins]
            return replace(old, fixed=(*old.fixed, *pins))
        case 6:
            return stating(exact_bounds(random, old, table, one, lambda c: c.practical == one.name))
        case 7:
            most = max(sum(c.site == site.name for c in row) for row in table.values())
            bounded = exact_bounds(random, old, table, site, lambda c: c.site == site.name)
            return at_site(replace(bounded, max_per_group=random.choice([most, None])))
        case 8:
            starts = len({choice.days for own in units for choice in own})
            return stating(start_days=MinMax(starts, starts), aligned=random.random() < 0.5)
        case 9:
            gap = Gap(other.name, **{random.choice(["days", "weeks"]): random.randint(1, 2)})
            return stating(apart=(*one.apart, gap))
        case 10:
            takes = {sum(c.practical in "AB" for c in row) for row in table.values()}
            return replace(old, electives=(Pool("Pool", ("A", "B"), min(takes)),))
    field = random.choice(["after", "requires", "followed_by", "same_site"])
    return stating(**{field: tuple({other.name, random.choice([other.name, "A"])})})


def planted(seed):
    random = Random(seed)
    tight = frame(random)
    shared = random_row(random, tight)
    table = {g: random.choice([shared, random_row(random, tight)]) for g in tight.groups}
    plan = [brute.unit(tight, group.name, choice) for group, row in table.items() for choice in row]
    for _ in range(random.randint(3, 20)):
        if brute.is_plan(tighter := with_rule(random, tight, table), plan):
            tight = tighter
    return tight, plan


@pytest.mark.parametrize("seeds", [range(n, n + 50) for n in range(0, 100, 50)], ids=str)
def test_the_plan_survives_presolve_and_the_counts_model(probe, seeds):
    for seed in seeds:
        tight, plan = planted(seed)
        units = list(map(Terms(tight).unit_term, plan))
        left = probe("options_left", tight)
        assert left != "infeasible", seed
        _, _, after, enrolments = left
        assert set(units) <= set(after), seed
        for _, g, p, low, high in enrolments:
            assert low <= sum(unit[1:3] == (g, p) for unit in units) <= high, seed
        assert probe("counts_admitted", tight, [units]) == 1, seed
        assert probe("counts_outcome", tight, "true", [("nodes", 0)]) != "infeasible", seed
