"""A medical faculty's week: each semester has lectures, and classes for 20 groups around them."""

from blockplan.calendar import WEEKDAYS

GROUPS = 20
SITES = ("Centre", "North", "West")
HALVES = ([*range(1, 8)], [*range(8, 15)])
HALF_DAYS = [
    {"days": [day], **half} for day in WEEKDAYS[:5] for half in ({"to": "13:00"}, {"from": "13:00"})
]


def faculty(rng, semesters, title):
    """The first semesters are the same, however many follow."""
    data = {
        "title": title,
        "calendar": {"periods": [{"from": "2027-04-12", "to": "2027-07-16"}]},
        "hours": {"from": "08:00", "to": "18:30", "step": 15},
        "lunch": {"from": "11:30", "to": "14:30", "minutes": 45},
        "sites": list(SITES),
        "travel": [
            {"between": [SITES[a], SITES[b]], "minutes": minutes}
            for a, b, minutes in ((0, 1, 30), (0, 2, 45), (1, 2, 60))
        ],
        "groups": [],
        "teachers": [],
        "rooms": [],
        "courses": [],
    }
    for semester in range(1, semesters + 1):
        _add_semester(data, rng, semester)
    return data


def _add_semester(data, rng, semester):
    """Two semesters share a hall, and any may use any seminar room."""
    home = SITES[(semester - 1) // 2 % len(SITES)]
    groups = [f"S{semester}-{number:02}" for number in range(1, GROUPS + 1)]
    data["groups"] += [{"name": g, "size": rng.randint(16, 20), "max_minutes": 480} for g in groups]
    if semester % 2:
        data["rooms"].append({"name": f"Hall {semester}", "seats": 400, "site": home})
    data["rooms"] += [{"name": f"Room {semester}.{n}", "seats": 20, "site": home} for n in "123"]

    def add(kind, number, **fields):
        name = f"{kind} {semester}.{number}"
        data["courses"].append({"name": name, "groups": groups, **fields})
        return name

    lectures = []
    for number in range(1, 5):
        teacher = {"name": f"Lecturer {semester}.{number}", "closed": rng.sample(HALF_DAYS, 3)}
        data["teachers"].append(teacher)
        twice = {"meetings": 2, "days_apart": 1} if number == 1 else {}
        fields = {"teachers": [teacher["name"]], "times": [{"to": "13:00"}], **twice}
        lectures.append(add("Lecture", number, minutes=rng.choice((45, 90, 90)), **fields))

    alternating = [{"weeks": {"one_of": sets}} for sets in (["odd", "even"], list(HALVES))]
    wards = [
        {"parallel": 5, "meetings": 2, "days_apart": 2},
        {"parallel": 4, "after": [lectures[0]]},
        *({"parallel": rng.randint(1, 2), **weeks} for weeks in alternating),
        {"parallel": 2, "classes": [groups[n : n + 2] for n in range(0, GROUPS, 2)]},
    ]
    for number, fields in enumerate(wards, 1):
        ward = {"classes": "each", "rooms": [], "site": rng.choice((home, home, home, *SITES))}
        closed = rng.sample(HALF_DAYS, rng.randint(1, 2))
        add("Practical", number, minutes=rng.choice((135, 150)), closed=closed, **ward | fields)
    for number, fields in enumerate(({}, {}, rng.choice(alternating)), 1):
        add("Seminar", number, minutes=90, classes="each", parallel=1, **fields)
