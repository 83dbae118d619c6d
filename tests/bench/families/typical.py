"""Three kinds of curriculum that faculties have. Some of each kind have no plan."""

from math import ceil
from random import Random

from bench.families import parts
from bench.families.parts import AUTUMN, NEW_YEAR, SUMMER, Weeks


def term(random, groups):
    """The paper's size: week practicals around a break, with at most one week free."""
    before_break, usual = random.choice([(6, 14), (6, 14), (6, 16), (8, 20), (8, 20), (8, 20)])
    groups = groups or usual
    weeks = Weeks((NEW_YEAR, before_break), (SUMMER, 8))
    lengths = parts.lengths(random, len(weeks) - random.randint(0, 1), [1, 1, 1, 2, 2, 3])
    practicals = parts.named(lengths)
    for practical in practicals:
        practical["capacity"] = ceil(groups / weeks.turns(practical["weeks"]))
        if practical["weeks"] > 1:
            practical["aligned"] = True
    longest = practicals[0]
    longest["capacity"] += longest["capacity"] * weeks.turns(longest["weeks"]) == groups

    short = [practical for practical in practicals if practical["weeks"] == 1]
    for practical in short:
        if random.random() < 0.35:
            practical["start_days"] = {"min": min(groups, len(weeks))}
    plain = [practical for practical in short if "start_days" not in practical]
    if len(plain) >= 2:
        plain[0] |= {"after": [longest["name"]], "capacity": plain[0]["capacity"] + 1}
        plain[1]["no_start"] = [weeks.days[0]]
    if len(plain) >= 4:
        plain[2]["followed_by"] = plain[3]["name"]
    for practical in practicals:
        spare = practical["capacity"] * weeks.turns(practical["weeks"]) - groups
        if spare >= 2 and "start_days" not in practical and random.random() < 0.55:
            parts.lower_for_a_week(random, practical, weeks, ceil(practical["capacity"] / 2))
    return weeks.instance(groups, practicals)


def days(random, groups):
    """Week and day practicals in twelve weeks with two holidays."""
    usual = random.choice([16, 16, 20, 24])
    groups = groups or usual
    weeks = Weeks((SUMMER, 12))
    lengths = parts.lengths(random, random.randint(47, 51), [2, 3, 3, 4, 5, 8, 10])
    practicals = parts.named(lengths, "days")
    for practical in practicals:
        if practical["days"] % 5 == 0:
            practical["weeks"] = practical.pop("days") // 5
        slack = 1.3 if "weeks" in practical else 1.15
        parts.give_capacity([practical], weeks, groups, slack)
        if practical["capacity"] > 1 and practical.get("days") != 3 and random.random() < 0.4:
            practical["aligned"] = True
        elif "weeks" in practical and random.random() < 0.5:
            parts.lower_for_a_week(random, practical, weeks, ceil(practical["capacity"] * 0.6))
        if "days" in practical and random.random() < 0.35:
            practical["no_start"] = ["fri"]
    practicals[-1]["after"] = [practicals[-4]["name"]]
    practicals[-2]["followed_by"] = practicals[-3]["name"]
    return weeks.instance(groups, practicals)


def year(random, groups):
    """Single students over 48 weeks, with absences, pins and a shared room."""
    groups = groups or 200
    weeks = Weeks((NEW_YEAR, 24), (AUTUMN, 24))
    lengths = [8, *parts.lengths(random, random.choice([28, 30]), [2, 3, 4, 4, 4, 6, 8]), 2, 2, 2]
    practicals = parts.named(lengths)
    parts.give_capacity(practicals, weeks, groups, 1.12)
    for practical in practicals:
        if practical["weeks"] >= 4 and random.random() < 0.35:
            practical["aligned"] = True
        if random.random() < 0.25:
            parts.lower_for_a_week(random, practical, weeks, int(practical["capacity"] * 0.7))
    practicals[-3]["uses"] = practicals[-2]["uses"] = ["Lab"]
    practicals[-1]["after"] = [practicals[2]["name"]]
    lab = {"name": "Lab", "capacity": ceil(groups * 4 / len(weeks) * 1.12)}

    students = [{"name": f"S{n + 1:04}"} for n in range(groups)]
    shuffled = Random(random.random()).sample(students, groups)
    for student in shuffled[: groups // 4]:
        student["away"] = [weeks.dates(2 * random.randrange(len(weeks) // 2), 2)]
    fixed = [
        {
            "group": student["name"],
            "practical": "P01",
            "start": str(random.choice([NEW_YEAR, AUTUMN])),
        }
        for student in shuffled[groups - groups // 25 :]
    ]
    return weeks.instance(students, practicals, resources=[lab], fixed=fixed)
