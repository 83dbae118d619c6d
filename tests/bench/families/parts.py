"""What the families build their instances from."""

from datetime import date, timedelta
from math import ceil

NEW_YEAR = date(2027, 1, 4)
SUMMER = date(2027, 4, 12)
AUTUMN = date(2027, 7, 5)
HOLIDAYS = ("2027-03-26", "2027-03-29", "2027-05-06", "2027-05-17")


class Weeks:
    """A calendar of periods, each given by its first Monday and its number of weeks."""

    def __init__(self, *periods):
        self.periods = periods
        self.mondays = [
            first + timedelta(weeks=n) for first, count in periods for n in range(count)
        ]
        weekdays = [str(monday + timedelta(n)) for monday in self.mondays for n in range(5)]
        self.holidays = [day for day in weekdays if day in HOLIDAYS]
        self.days = [day for day in weekdays if day not in HOLIDAYS]

    def __len__(self):
        return len(self.mondays)

    def dates(self, week, count=1):
        last = self.mondays[week + count - 1] + timedelta(4)
        return {"from": str(self.mondays[week]), "to": str(last)}

    def some_dates(self, random, count=1):
        return self.dates(random.randrange(len(self) - count + 1), count)

    def turns(self, length):
        """How many units of so many weeks fit one after the other."""
        return sum(count // length for _, count in self.periods)

    def even_load(self, practical, groups):
        """The load of the practical if its units were spread evenly over the calendar."""
        if "weeks" in practical:
            return groups * practical["weeks"] / len(self)
        return groups * practical["days"] / len(self.days)

    def instance(self, groups, practicals, **more):
        periods = [
            {"from": str(first), "to": str(first + timedelta(7 * count - 3))}
            for first, count in self.periods
        ]
        calendar = {"periods": periods, "holidays": self.holidays}
        return {"calendar": calendar, "groups": groups, "practicals": practicals, **more}


def lengths(random, total, usual):
    """Lengths drawn from `usual`, longest first, that add up to `total` or as near as fits."""
    drawn = []
    while fitting := [length for length in usual if sum(drawn) + length <= total]:
        drawn.append(random.choice(fitting))
    return sorted(drawn, reverse=True)


def named(lengths, unit="weeks"):
    return [{"name": f"P{n:02}", unit: length} for n, length in enumerate(lengths, 1)]


def give_capacity(practicals, weeks, groups, slack):
    for practical in practicals:
        takers = len(practical["groups"]) if "groups" in practical else groups
        practical["capacity"] = ceil(weeks.even_load(practical, takers) * slack)


def lower_for_a_week(random, practical, weeks, capacity):
    practical["changes"] = [{**weeks.some_dates(random), "capacity": capacity}]
