"""Small instances, as data, for tests of what surrounds the search."""

from datetime import date, timedelta

MONDAY = date(2027, 1, 4)
# With these, the search on `crowded()` goes on until it is stopped.
ENDLESS = {"strategy": "S1", "variant": "g", "additions": [], "backtracks": 10**9}


def week(number):
    """The Monday of a week, counted from 0."""
    return MONDAY + timedelta(weeks=number)


def rotation(groups=3, weeks=4, names=("Surgery", "Medicine"), **more):
    """Each group takes each practical for a week, one group at a time."""
    last = week(weeks - 1) + timedelta(days=4)
    return {
        "calendar": {"periods": [{"from": str(MONDAY), "to": str(last)}]},
        "groups": groups,
        "practicals": [{"name": name, "weeks": 1, "capacity": 1} for name in names],
        **more,
    }


def crowded():
    """One group too many, which only counting shows."""
    return rotation(13, 7, practicals=[{"name": "Surgery", "weeks": 2, "capacity": 4}])


def weekly(**more):
    """A weekly timetable of one lecture."""
    return {
        "calendar": rotation()["calendar"],
        "hours": {"from": "08:00", "to": "12:00"},
        "groups": 1,
        "courses": [{"name": "Anatomy", "minutes": 60}],
        **more,
    }
