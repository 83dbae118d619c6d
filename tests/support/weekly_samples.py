"""Weekly instances with plans made by hand, for the tests that need no search."""

from copy import deepcopy

from blockplan.weekly.times import clock

# Six weeks with a break after the third. Summer time ends within it, and 18 October is a holiday.
TERM = {
    "title": "Autumn",
    "calendar": {
        "periods": [
            {"from": "2027-10-04", "to": "2027-10-22"},
            {"from": "2027-11-08", "to": "2027-11-26"},
        ],
        "holidays": ["2027-10-18"],
        "region": "DE-BE",
    },
    "hours": {"from": "08:00", "to": "18:00"},
    "sites": ["North", "South"],
    "groups": [{"name": "A", "size": 18}, {"name": "B", "size": 20}],
    "teachers": ["Anatomy staff"],
    "rooms": [
        {"name": "Hall", "seats": 100, "site": "North"},
        {"name": "Room 1", "seats": 20, "site": "North"},
    ],
    "courses": [
        {"name": "Lecture", "minutes": 90, "meetings": 2, "teachers": ["Anatomy staff"]},
        {"name": "Lab", "minutes": 120, "classes": "each", "weeks": {"one_of": ["odd", "even"]}},
        {"name": "Ward", "minutes": 50, "groups": ["A"], "rooms": [], "site": "South"},
    ],
}
ALL, ODD, EVEN = [1, 2, 3, 4, 5, 6], [1, 3, 5], [2, 4, 6]


def meeting(course, day, start, minutes, room, weeks=ALL, number=1):
    end = clock(int(start[:2]) * 60 + int(start[3:]) + minutes)
    times = {"day": day, "start": start, "end": end}
    return {"course": course, "class": number, **times, "room": room, "weeks": weeks}


MEETINGS = {
    "first": meeting("Lecture", "mon", "08:00", 90, "Hall"),
    "second": meeting("Lecture", "wed", "10:00", 90, "Hall"),
    "lab_a": meeting("Lab", "mon", "12:00", 120, "Room 1", ODD),
    "lab_b": meeting("Lab", "mon", "12:00", 120, "Room 1", EVEN, number=2),
    "ward": meeting("Ward", "mon", "09:45", 50, None),
}


def term(**changes):
    """TERM with more fields: at its top, or in the entry whose name is the key in lower case."""
    data = deepcopy(TERM)
    data["teachers"] = [{"name": "Anatomy staff"}]
    entries = [one for key in ("groups", "teachers", "rooms", "courses") for one in data[key]]
    homes = {one["name"].lower().split()[0]: one for one in entries} | {"days": data["calendar"]}
    for key, value in changes.items():
        if key in homes:
            homes[key] |= value
        else:
            data[key] = value
    return data


def plan(**changes):
    """MEETINGS with other fields for some, less those that are None, and with any new ones."""
    edited = {key: new and MEETINGS.get(key, {}) | new for key, new in changes.items()}
    return {"meetings": [one for one in (MEETINGS | edited).values() if one]}


def faculty(semesters, groups):
    """A valid instance and plan: each semester has a lecture, and each group a seminar."""
    names = [[f"S{s}-{g:02}" for g in range(1, groups + 1)] for s in range(1, semesters + 1)]
    courses, meetings = [], []
    for s, own in enumerate(names, 1):
        courses.append({"name": f"Lecture {s}", "minutes": 90, "groups": own})
        courses.append({"name": f"Seminar {s}", "minutes": 45, "groups": own, "classes": "each"})
        meetings.append(meeting(f"Lecture {s}", "mon", "08:00", 90, None))
        for g in range(groups):
            start = f"{8 + g % 10:02}:00"
            meetings.append(meeting(f"Seminar {s}", "tue", start, 45, None, number=g + 1))
    everyone = [name for own in names for name in own]
    data = term(groups=everyone, courses=courses, rooms=[], teachers=[])
    return data, {"meetings": meetings}
