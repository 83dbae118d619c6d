"""Instances beyond brute force that mix all rules, of which about half have a plan."""

from math import ceil

from bench.families import parts
from bench.families.parts import NEW_YEAR, SUMMER, Weeks

SITES = ("North", "South")


def small(random, groups):
    usual = random.randint(3, 8)
    return mixture(random, groups or usual, some_weeks(random, random.randint(4, 8)))


def medium(random, groups):
    usual = random.randint(8, 16)
    return mixture(random, groups or usual, some_weeks(random, random.randint(8, 14)))


def sites(random, groups):
    """As `small`, with two sites and a pool of electives."""
    data = small(random, groups)
    add_sites(random, data)
    return data


def add_sites(random, data):
    practicals = data["practicals"]
    data["sites"] = [{"name": name} for name in SITES]
    if random.random() < 0.5:
        data["sites"][0]["max_per_group"] = ceil(len(practicals) / 2)
    for practical in random.sample(practicals, ceil(len(practicals) / 2)):
        north = random.randint(1, practical["capacity"])
        shares = north, practical["capacity"] - north + random.randint(0, 1)
        practical["sites"] = [
            {"name": name, "capacity": n} for name, n in zip(SITES, shares, strict=True)
        ]
    for group in random.sample(data["groups"], random.randint(0, 2)):
        group["barred"] = [random.choice(SITES)]
    open_to_all = [practical for practical in practicals if "groups" not in practical]
    if len(pool := random.sample(open_to_all, min(3, len(open_to_all)))) >= 2:
        names = [practical["name"] for practical in pool]
        data["electives"] = [{"name": "Pool", "practicals": names, "take": len(pool) - 1}]
        if random.random() < 0.5:
            pool[0]["requires"] = [names[1]]


def some_weeks(random, length):
    half = length // 2
    return random.choice(
        [Weeks((SUMMER, length)), Weeks((NEW_YEAR, half), (SUMMER, length - half))]
    )


def mixture(random, count, weeks, rules=None):
    groups = [{"name": f"G{n + 1}"} for n in range(count)]
    practicals = _practicals(random, weeks)
    for practical in practicals:
        if random.random() < 0.15:
            takers = random.sample(groups, random.randint(2, count))
            practical["groups"] = sorted(group["name"] for group in takers)
        parts.give_capacity([practical], weeks, count, random.choice([1.1, 1.3, 1.5, 2]))
    data = weeks.instance(groups, practicals, resources=[], fixed=[])
    for _ in range(random.randint(2, 7) if rules is None else rules):
        _add_rule(random, weeks, data)
    return data


def _practicals(random, weeks):
    if random.random() < 0.6:
        total = max(3, len(weeks) - random.choice([0, 0, 1, 1, 2]))
        return parts.named(
            parts.lengths(random, total, [1, 1, 2, 2, 3] if total > 5 else [1, 1, 2])
        )
    total = int(len(weeks.days) * random.uniform(0.65, 0.95))
    practicals = parts.named(parts.lengths(random, total, [2, 3, 4, 5, 5, 7]), "days")
    for practical in practicals:
        if practical["days"] == 5:
            practical["weeks"] = practical.pop("days") // 5
        practical["spans_breaks"] = random.random() < 0.2
    return practicals


def _add_rule(random, weeks, data):
    practical, other = random.sample(data["practicals"], 2)
    group = random.choice(data["groups"])
    takers = practical.get("groups", [group["name"] for group in data["groups"]])
    kinds = ["aligned", "start_days", "change", "min_load", "after"] * 2
    match random.choice([*kinds, "followed_by", "starts", "no_start", "uses", "away", "fixed"]):
        case "aligned":
            practical["aligned"] = True
        case "start_days":
            least = ceil(len(takers) / practical["capacity"])
            n = random.randint(least, max(least, min(len(takers), len(weeks))))
            practical["start_days"] = random.choice([n, {"min": n}, {"max": n}])
        case "change":
            parts.lower_for_a_week(
                random, practical, weeks, random.randrange(practical["capacity"])
            )
        case "min_load":
            _add_min_load(random, weeks, practical, len(takers))
        case "after":
            practical["after"] = [other["name"]]
        case "followed_by":
            practical["followed_by"] = other["name"]
        case "starts":
            practical["starts"] = [
                "mon",
                *random.sample(["tue", "wed", "thu"], random.randint(0, 2)),
            ]
        case "no_start":
            practical["no_start"] = [weeks.some_dates(random), random.choice(["thu", "fri"])]
        case "uses":
            name = f"R{len(data['resources']) + 1}"
            capacity = max(1, practical["capacity"] + other["capacity"] - random.randint(1, 2))
            data["resources"].append({"name": name, "capacity": capacity})
            for user in practical, other:
                user.setdefault("uses", []).append(name)
        case "away":
            group["away"] = [random.choice(weeks.days)]
        case "fixed":
            start, taker = str(random.choice(weeks.mondays)), random.choice(takers)
            if all(pin["group"] != taker for pin in data["fixed"]):
                data["fixed"].append(
                    {"group": taker, "practical": practical["name"], "start": start}
                )


def _add_min_load(random, weeks, practical, takers):
    if (even := int(weeks.even_load(practical, takers))) and random.random() < 0.6:
        practical["min_load"] = random.randint(1, even)
    else:
        least = random.randint(1, practical["capacity"])
        practical["changes"] = [
            {**weeks.some_dates(random, random.randint(1, 2)), "min_load": least}
        ]
