"""A year with wishes, in the shape of the larger Medical Student Scheduling instances."""

from collections import Counter

from bench.families.parts import NEW_YEAR, Weeks

PRACTICALS = [f"P{number}" for number in range(1, 25)]
POOLS = {"First": PRACTICALS[:12], "Second": PRACTICALS[12:]}


def cover(random, groups=None):
    """Long rows of electives, and wards that need someone in many weeks of a hidden plan."""
    length = random.choice([1, 2, 4])
    weeks = Weeks((NEW_YEAR, len(PRACTICALS) * length))
    sites = [f"H{number}" for number in range(1, random.randint(2, 4) + 1)]
    students = [_student(random, f"S{n}", weeks, length, sites) for n in range(groups or 40)]
    loads = Counter(cell for _, _, cells in students for cell in cells)

    def ward(practical, site):
        needed = [
            week
            for week in range(len(weeks))
            if loads[practical, site, week] and random.random() < 0.5
        ]
        changes = [weeks.dates(week) | {"min_load": 1} for week in needed]
        capacity = max(len(students) // 5, *loads.values())
        return {"name": site, "capacity": capacity, "changes": changes}

    return weeks.instance(
        [group for group, _, _ in students],
        [
            {"name": name, "weeks": length, "sites": [ward(name, site) for site in sites]}
            for name in PRACTICALS
        ],
        sites=sites,
        electives=[{"name": name, "practicals": pool} for name, pool in POOLS.items()],
        wishes=[wish for _, wishes, _ in students for wish in wishes],
        aims={"fairness": 1},
    )


def _student(random, name, weeks, length, sites):
    """The group, its wishes, and the (practical, site, week) that it has in the hidden plan."""
    take = {pool: random.randint(1, 12) for pool in POOLS}
    taken = [p for pool, count in take.items() for p in random.sample(POOLS[pool], count)]
    turns = random.sample(range(0, len(weeks), length), len(PRACTICALS))
    cells = [
        (practical, site, week)
        for practical, site, first in zip(taken, random.choices(sites, k=24), turns, strict=False)
        for week in range(first, first + length)
    ]
    group = {
        "name": name,
        "take": take,
        "away": [weeks.dates(first, length) for first in turns[len(taken) :: 2]],
        "idle_weeks": random.randint(1, 3),
        "site_changes": random.randint(1, 3),
    }
    wishes = [
        {"group": name, field: wished, "weight": zeal * random.randint(1, 5)}
        for field, names in (("practical", PRACTICALS), ("site", sites))
        for zeal in [random.randint(1, 3)]
        for wished in names
    ]
    return group, wishes, cells
