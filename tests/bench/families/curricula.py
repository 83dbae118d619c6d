"""Families with repeats, quotas, leave, history and head counts."""

from datetime import date, timedelta
from math import ceil, floor

from bench.families.parts import SUMMER, Weeks

FIRST_SUNDAY = date(2027, 7, 4)
BLOCKS = 13
HOSPITALS = ("North", "South", "West")
USUAL_SIZE = 6


def residency(random, groups):
    """Single residents fill thirteen blocks of four weeks, and the services need cover in each."""
    groups = groups or 60
    specialties = [f"Specialty {n}" for n in range(1, random.randint(3, 5) + 1)]
    # The least and the most blocks of one resident, and the mean that the places are made for.
    wards, critical = random.uniform(3.6, 4.2), random.uniform(1.4, 1.7)
    services = {"Wards": (3, 5, wards), "Critical Care": (1, 2, critical), "Nights": (1, 2, 1.2)}
    others = {"Emergency": (1, 1, 1.1), "Cardiology": (1, 1, 1), "Research": (0, 1, 0.6)}
    others |= {name: (0, 1, 1.8 / len(specialties)) for name in specialties}
    others["Clinic"] = 1, 4, BLOCKS - sum(mean for *_, mean in (services | others).values())

    starts = [_weeks(4 * block, 4)["from"] for block in range(BLOCKS)]
    rotations = {}
    for name, (least, most, mean) in (services | others).items():
        load = groups * mean / BLOCKS
        rotations[name] = {
            "name": name,
            "weeks": 4,
            "starts": starts,
            "times": {"min": least, "max": most},
            "capacity": ceil(load * random.uniform(1.05, 1.2)),
        }
        if name in services:
            rotations[name]["min_load"] = floor(load * (0.75 if name == "Wards" else 0.9))
    for name in "Critical Care", "Nights", "Emergency":
        rotations[name]["max_leave"] = 0
    rotations["Nights"]["apart"] = [
        {"practical": "Nights", "weeks": random.choice([8, 12, 16])},
        {"practical": "Critical Care", "weeks": 4},
    ]
    rotations["Emergency"]["followed_by"] = ["Clinic", "Wards"]
    early = _weeks(0, 4 * random.randint(4, 6))
    quotas = [
        {"name": "Every block", "min": BLOCKS},
        {"name": "Specialties", "practicals": specialties, "min": 1, "max": 2},
        {"name": "Early wards", "practicals": ["Wards"], "dates": [early], "min": 1},
        {"name": "Rest", "practicals": [*services], "count": "weeks", "window": 16, "max": 12},
    ]
    residents = [
        {"name": f"R{n + 1:04}", "leave": [_weeks(2 * f, 2) for f in _two_fortnights(random)]}
        for n in range(groups)
    ]
    calendar = {"periods": [_weeks(0, 4 * BLOCKS)], "workdays": ["sun", "mon", "tue", "wed", "thu"]}
    return {
        "calendar": calendar,
        "groups": residents,
        "practicals": list(rotations.values()),
        "quotas": quotas,
    }


def _weeks(first, count):
    sunday = FIRST_SUNDAY + timedelta(weeks=first)
    return {"from": str(sunday), "to": str(sunday + timedelta(7 * count - 3))}


def _two_fortnights(random):
    """They lie in different blocks."""
    return [2 * block + random.randrange(2) for block in sorted(random.sample(range(BLOCKS), 2))]


def heads(random, groups):
    """Groups of four to eight students, on wards that count seats, in three hospitals."""
    groups = groups or 30
    weeks = Weeks((SUMMER, 16))
    lengths = [3, random.choice([2, 3]), 2, 2, *random.choice([[2, 1, 1], [1, 1, 1], [1] * 4])]
    practicals = [{"name": f"P{n:02}", "weeks": length} for n, length in enumerate(lengths, 1)]
    for number, practical in enumerate(practicals):
        offered = HOSPITALS if number < 2 else random.sample(HOSPITALS, random.randint(1, 3))
        students = USUAL_SIZE * groups / weeks.turns(practical["weeks"]) / len(offered)
        practical["sites"] = [
            {"name": name, "seats": max(8, ceil(students * random.uniform(1.2, 1.45)))}
            for name in offered
        ]
    first, second, third, fourth, *_, last_but_one, last = practicals
    second["same_site"] = [first["name"]]
    last_but_one["apart"] = [{"practical": first["name"], "weeks": 1}]
    last |= {"min_days": 4, "requires": [third["name"]]}
    for ward in last["sites"]:
        ward["seats"] *= 2
    if random.random() < 0.5:
        fourth["min_to_run"] = 2
    sites = [
        {"name": name, "capacity": ceil(1.25 * _share(name, practicals, weeks, groups))}
        for name in HOSPITALS
    ]
    entries = [{"name": f"G{n + 1:03}", "size": random.randint(4, 8)} for n in range(groups)]
    for group in random.sample(entries, groups // 6):
        group["leave"] = [random.choice(weeks.days)]
    for group in random.sample(entries, groups // 8):
        group["done"] = [third["name"]]
    return weeks.instance(entries, practicals, sites=sites)


def _share(site, practicals, weeks, groups):
    """The groups at a hospital, if each practical were spread evenly over its wards."""
    return sum(
        weeks.even_load(practical, groups) / len(practical["sites"])
        for practical in practicals
        if any(ward["name"] == site for ward in practical["sites"])
    )
