"""Families that each lean on one rule or one shape of instance."""

from collections import Counter
from math import ceil, floor

from bench.families import parts
from bench.families.parts import AUTUMN, NEW_YEAR, SUMMER, Weeks


def start_days(random, groups):
    """Every practical limits its start days: exactly, at most, at least, or to a range."""
    groups = groups or 24
    weeks = Weeks((NEW_YEAR, 8), (SUMMER, 10))
    practicals = parts.named(parts.lengths(random, random.randint(15, 17), [1, 1, 2, 2, 3]))
    for practical in practicals:
        turns = weeks.turns(practical["weeks"])
        few = random.randint(ceil(turns / 2), turns)
        many = min(groups, len(weeks) - 2 * (practical["weeks"] - 1) - random.randint(0, 2))
        wanted, turns = random.choice(
            [
                (few, few),
                ({"max": few}, few),
                ({"min": few - 1, "max": few}, few),
                ({"min": many}, turns),
            ]
        )
        practical |= {"start_days": wanted, "capacity": ceil(groups / turns) + random.randint(0, 1)}
    return weeks.instance(groups, practicals)


def min_load(random, groups):
    """Wards that count on their students: nearly the even load, in every week."""
    groups = groups or 48
    weeks = Weeks((NEW_YEAR, 12), (SUMMER, 12))
    practicals = parts.named(parts.lengths(random, random.randint(18, 23), [1, 2, 2, 3, 4]))
    parts.give_capacity(practicals, weeks, groups, random.choice([1.2, 2]))
    for practical in practicals:
        practical["min_load"] = floor(weeks.even_load(practical, groups) * random.uniform(0.7, 1))
        if random.random() < 0.3:
            peak = {**weeks.some_dates(random, 2), "min_load": practical["capacity"]}
            practical |= {"changes": [peak], "min_load": practical["min_load"] // 2}
    return weeks.instance(groups, practicals)


def resources(random, groups):
    """Roomy day practicals, held back by the four rooms that they share."""
    groups = groups or 30
    weeks = Weeks((SUMMER, 14))
    practicals = parts.named(parts.lengths(random, 58, [2, 3, 4, 5, 5, 8]), "days")
    parts.give_capacity(practicals, weeks, groups, 1.6)
    rooms = []
    for name in "Lab", "Theatre", "Tutors", "Ward":
        users = random.sample(practicals, random.randint(3, 4))
        for practical in users:
            practical.setdefault("uses", []).append(name)
        capacity = ceil(1.08 * sum(weeks.even_load(practical, groups) for practical in users))
        rooms.append({"name": name, "capacity": capacity})
    parts.lower_for_a_week(random, rooms[0], weeks, rooms[0]["capacity"] // 2)
    return weeks.instance(groups, practicals, resources=rooms)


def subsets(random, groups):
    """Each group takes its own selection of sixteen practicals, some of them in order."""
    groups = groups or 60
    weeks = Weeks((NEW_YEAR, 10), (SUMMER, 10))
    practicals = parts.named(sorted(random.choices([1, 1, 2, 2, 3, 4], k=16), reverse=True))
    for practical in practicals:
        practical["groups"] = []
        if practical["weeks"] == 2 and random.random() < 0.5:
            practical["aligned"] = True
    practicals[-1]["after"] = [practicals[3]["name"]]
    practicals[-2]["followed_by"] = practicals[-3]["name"]
    for group in range(1, groups + 1):
        left = len(weeks) - random.randint(0, 3)
        for practical in random.sample(practicals, len(practicals)):
            if practical["weeks"] <= left:
                left -= practical["weeks"]
                practical["groups"].append(str(group))
    parts.give_capacity(practicals, weeks, groups, 1.25)
    return weeks.instance(groups, practicals)


def no_slack(random, groups):
    """No week is free for any group, and no place in any practical."""
    weeks = Weeks((NEW_YEAR, 12), (SUMMER, 12))
    groups = groups or len(weeks) * random.choice([1, 2])
    practicals = parts.named(parts.lengths(random, len(weeks), [1, 2, 2, 3, 4, 4, 6]))
    parts.give_capacity(practicals, weeks, groups, 1)
    return weeks.instance(groups, practicals)


def no_free_day(random, groups):
    """Day practicals that fill every day. The capacities are those of a hidden rotation."""
    groups = groups or 24
    weeks = Weeks((SUMMER, 10))
    practicals = parts.named(
        parts.lengths(random, len(weeks.days), [1, 2, 3, 4, 4, 5, 6, 8]), "days"
    )
    cycle = [
        p["name"] for p in random.sample(practicals, len(practicals)) for _ in range(p["days"])
    ]
    entries = [day for day, name in enumerate(cycle) if day == 0 or name != cycle[day - 1]]
    shifts = [entries[group % len(entries)] for group in range(groups)]
    load = Counter(
        (name, (day - shift) % len(cycle)) for shift in shifts for day, name in enumerate(cycle)
    )
    for practical in practicals:
        practical["capacity"] = max(load[practical["name"], day] for day in range(len(cycle)))
    return weeks.instance(groups, practicals)


def half_free(random, groups):
    """Half the year is free, so that each group has very many timetables, but places are few."""
    groups = groups or 100
    weeks = Weeks((NEW_YEAR, 24), (AUTUMN, 24))
    practicals = parts.named(parts.lengths(random, 24, [1, 2, 2, 3, 4, 6]))
    parts.give_capacity(practicals, weeks, groups, 1.05)
    for practical in practicals[1:]:
        if practical["weeks"] > 1 and random.random() < 0.4:
            practical["aligned"] = True
    for earlier, later in (practicals[1], practicals[-1]), (practicals[2], practicals[-2]):
        later["after"] = [earlier["name"]]
        parts.give_capacity([earlier, later], weeks, groups, 1.3)
    return weeks.instance(groups, practicals)


def forty_practicals(random, groups):
    """Forty short practicals, in weeks over a year or in days over a long term."""
    groups = groups or 40
    if random.random() < 0.5:
        weeks = Weeks((NEW_YEAR, 24), (AUTUMN, 24))
        practicals = parts.named([2] * (double := random.randint(3, 7)) + [1] * (40 - double))
    else:
        weeks = Weeks((SUMMER, 24))
        practicals = parts.named(
            sorted(random.choices([1, 2, 2, 3, 5], k=40), reverse=True), "days"
        )
    parts.give_capacity(practicals, weeks, groups, 1.15)
    chosen = random.sample(practicals, 10)
    for earlier, later in zip(chosen[:3], chosen[3:6], strict=True):
        later["after"] = [earlier["name"]]
    for first, second in chosen[6:8], chosen[8:]:
        first["followed_by"] = second["name"]
    return weeks.instance(groups, practicals)
