"""Every weekly timetable of a tiny instance. It shares nothing with the product.

The instance is plain data, with each group, teacher and room as a mapping. Its calendar is one
period that begins on a Monday. Time is looked at minute by minute, as sets.
"""

from datetime import date
from itertools import combinations as pairs_of
from itertools import combinations_with_replacement, product
from math import prod
from typing import NamedTuple

WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")


class Meeting(NamedTuple):
    """As in a plan: `day` is 0 for Monday, and `start` is in minutes."""

    course: str
    number: int
    day: int
    start: int
    room: str | None
    weeks: tuple[int, ...]


def clock(minute):
    return f"{minute // 60:02}:{minute % 60:02}"


def plans(data):
    """Each timetable once, as a tuple of meetings."""
    term = Term(data)
    options = [term.ways_to_meet(key) for key in term.classes]

    def extend(placed, rest):
        if not rest:
            yield placed
            return
        for way in rest[0]:
            if term.allows(placed + way):
                yield from extend(placed + way, rest[1:])

    return extend((), sorted(options, key=len))


def has_plan(data):
    return next(plans(data), None) is not None


def combinations(data):
    """How many timetables there are to try, at most. A class without any way counts as one."""
    term = Term(data)
    return prod(max(1, len(term.ways_to_meet(key))) for key in term.classes)


def best(data, previous=()):
    """The fewest moves and then the best score, or None if there is no timetable."""
    term = Term(data)
    found = [(term.moves(previous, plan), -term.score(plan)) for plan in plans(data)]
    return (min(found)[0], -min(found)[1]) if found else None


def moves(data, previous, meetings):
    return Term(data).moves(previous, meetings)


def of_plan(plan):
    """The meetings of a `WeeklyPlan` or of a draft."""
    return tuple(map(of_meeting, plan.meetings))


def of_meeting(m):
    return Meeting(m.course, m.class_number, m.day, m.start, m.room, m.weeks)


def as_plan(data, meetings):
    """The data of a plan file."""
    minutes = {course["name"]: course["minutes"] for course in data["courses"]}
    listed = [
        {"course": m.course, "class": m.number, "day": WEEKDAYS[m.day], "start": clock(m.start)}
        | {"end": clock(m.start + minutes[m.course]), "room": m.room, "weeks": list(m.weeks)}
        for m in meetings
    ]
    return {"format": 1, "status": "solved", "meetings": listed}


def _minute(text):
    hours, minutes = text.split(":")
    return int(hours) * 60 + int(minutes)


def _window_minutes(windows, day):
    return [
        set(range(_minute(w.get("from", "00:00")), _minute(w.get("to", "24:00"))))
        for w in windows
        if WEEKDAYS[day] in w.get("days", WEEKDAYS)
    ]


class Term:
    def __init__(self, data):
        self.data = data
        (period,) = data["calendar"]["periods"]
        days = date.fromisoformat(period["to"]) - date.fromisoformat(period["from"])
        self.weeks = tuple(range(1, days.days // 7 + 2))
        self.step = data["hours"].get("step", 15)
        self.courses, self.rooms = (
            {entry["name"]: entry for entry in data.get(kind, ())} for kind in ("courses", "rooms")
        )
        self.people = {
            (kind, entry["name"]): entry
            for kind in ("groups", "teachers")
            for entry in data.get(kind, ())
        }
        self.classes = {}
        for name, course in self.courses.items():
            groups = course.get("groups", [group["name"] for group in data["groups"]])
            parts = [[g] for g in groups] if course.get("classes") == "each" else [groups]
            for number, part in enumerate(parts, 1):
                teachers = {("teachers", t) for t in course.get("teachers", ())}
                self.classes[name, number] = {("groups", g) for g in part} | teachers

    def length(self, m):
        return self.courses[m.course]["minutes"]

    def minutes(self, m):
        return set(range(m.start, m.start + self.length(m)))

    def touches(self, m, windows):
        return any(self.minutes(m) & window for window in _window_minutes(windows, m.day))

    def standing(self, m):
        size = sum(self.people[who].get("size", 1) for who in self.groups(m))
        return max(0, size - self.rooms.get(m.room, {}).get("seats", size))

    def groups(self, m):
        return {who for who in self.classes[m[:2]] if who[0] == "groups"}

    def week_sets(self, course):
        stated = course.get("weeks", self.weeks)
        named = {"odd": self.weeks[::2], "even": self.weeks[1::2]}
        listed = stated["one_of"] if isinstance(stated, dict) else [stated]
        return [named[weeks] if isinstance(weeks, str) else tuple(weeks) for weeks in listed]

    def places(self, key):
        """Each day, start and room, whatever the rules say."""
        course, hours = self.courses[key[0]], self.data["hours"]
        last = _minute(hours["to"]) - course["minutes"]
        days = self.data["calendar"].get("workdays", WEEKDAYS[:5])
        return list(
            product(
                map(WEEKDAYS.index, days),
                range(_minute(hours["from"]), last + 1, self.step),
                course.get("rooms", self.rooms) or [None],
            )
        )

    def ways_to_meet(self, key):
        """The tuples of meetings that a class may have, were it alone."""
        course, places, ways = self.courses[key[0]], self.places(key), []
        for weeks in self.week_sets(course):
            single = filter(self.is_open, (Meeting(*key, *place, weeks) for place in places))
            ways += combinations_with_replacement(single, course.get("meetings", 1))
        return [way for way in ways if self.suits_its_class(way)]

    def is_open(self, m):
        course = self.courses[m.course]
        owners = [course, self.rooms.get(m.room, {}), *map(self.people.get, self.classes[m[:2]])]
        times = _window_minutes(course.get("times", [{}]), m.day)
        return (
            any(self.minutes(m) <= window for window in times)
            and not any(self.touches(m, owner.get("closed", ())) for owner in owners)
            and ("overfull" in self.data.get("aims", ()) or not self.standing(m))
        )

    def suits_its_class(self, way):
        apart = self.courses[way[0].course].get("days_apart", 0)
        if any(abs(a.day - b.day) < apart or self.load([a, b]) > 1 for a, b in pairs_of(way, 2)):
            return False
        return not self.is_whole(way) or all(
            any(
                pin.get("day", WEEKDAYS[m.day]) == WEEKDAYS[m.day]
                and pin.get("start", clock(m.start)) == clock(m.start)
                and pin.get("room", m.room) == m.room
                for m in way
            )
            for pin in self.data.get("fixed", ())
            if (pin["course"], pin.get("class", 1)) == way[0][:2]
        )

    def is_whole(self, way):
        return len(way) == self.courses[way[0].course].get("meetings", 1)

    def can_add(self, others, new):
        """Whether an unfinished timetable that breaks no rule still breaks none with this too."""
        way = [new, *(m for m in others if m[:2] == new[:2])]
        return (
            all(m.weeks == new.weeks for m in way)
            and self.is_open(new)
            and self.suits_its_class(way)
            and self.allows((*others, new))
        )

    def load(self, meetings):
        """The most that are under way at once. A load peaks where some meeting starts."""
        return max(
            (
                sum(
                    n.day == m.day and week in n.weeks and 0 <= m.start - n.start < self.length(n)
                    for n in meetings
                )
                for m in meetings
                for week in m.weeks
            ),
            default=0,
        )

    def allows(self, placed):
        """Whether the class of the last meeting goes with the others."""
        new = placed[-1]
        course = self.courses[new.course]
        of_course = [m for m in placed if m.course == new.course]
        return (
            all(self.load([m for m in placed if m.room == room]) <= 1 for room in self.rooms)
            and self.load(of_course) <= course.get("parallel", len(placed))
            and all(self.suits_person(who, placed) for who in self.classes[new[:2]])
            and self.is_in_order(placed)
        )

    def is_in_order(self, placed):
        first = {m[:2]: m for m in sorted(placed, reverse=True)}.values()
        return all(
            (a.day, a.start + self.length(a)) <= (b.day, b.start)
            for a, b in product(first, first)
            if a.course in self.courses[b.course].get("after", ())
            and self.groups(a) & self.groups(b)
            and self.is_whole([m for m in placed if m[:2] == a[:2]])
        )

    def suits_person(self, who, placed):
        person, own = self.people[who], [m for m in placed if who in self.classes[m[:2]]]
        for week in self.weeks:
            days = [[m for m in own if m.day == day and week in m.weeks] for day in range(7)]
            days = [sorted(day, key=lambda m: m.start) for day in days if day]
            if len(days) > person.get("max_days", 7):
                return False
            if not all(self.is_bearable(day, person) for day in days):
                return False
        return True

    def is_bearable(self, day, person):
        if any(a.start + self.length(a) + self.way(a, b) > b.start for a, b in pairs_of(day, 2)):
            return False
        busy = set().union(*map(self.minutes, day))
        if len(busy) > person.get("max_minutes", len(busy)):
            return False
        if not (lunch := self.data.get("lunch")):
            return True
        starts = range(_minute(lunch["from"]), _minute(lunch["to"]) - lunch["minutes"] + 1)
        return any(busy.isdisjoint(range(s, s + lunch["minutes"])) for s in starts[:: self.step])

    def way(self, *meetings):
        sites = {(self.rooms.get(m.room) or self.courses[m.course]).get("site") for m in meetings}
        return sum(t["minutes"] for t in self.data.get("travel", ()) if set(t["between"]) == sites)

    def score(self, plan):
        counts = dict.fromkeys(("gaps", "isolated", "days", "spread", "room_changes"), 0)
        counts["overfull"] = sum(map(self.standing, plan))
        for who, day in product(self.people, range(7)):
            own = [m for m in plan if m.day == day and who in self.groups(m)]
            spans = [self.steps(m) for m in own]
            if busy := set().union(*spans):
                counts["days"] += 1
                counts["gaps"] += len(set(range(min(busy), max(busy))) - busy)
                counts["isolated"] += sum(not {min(s) - 1, max(s) + 1} & busy for s in spans)
        for key in self.classes:
            own = [m for m in plan if m[:2] == key]
            missing = self.courses[key[0]].get("spread", 0) - len({m.day for m in own})
            counts["spread"] += max(0, missing)
            counts["room_changes"] += len({m.room for m in own}) - 1
        points = sum(self.points(wish, m) for wish in self.data.get("wishes", ()) for m in plan)
        return points - sum(w * counts[aim] for aim, w in self.data.get("aims", {}).items())

    def steps(self, m):
        opens = _minute(self.data["hours"]["from"])
        return {(minute - opens) // self.step for minute in self.minutes(m)}

    def points(self, wish, m):
        wanted = {(kind + "s", wish[kind]) for kind in ("group", "teacher") if kind in wish}
        fits = (
            wanted <= self.classes[m[:2]]
            and (wish.get("course", m.course), wish.get("room", m.room)) == (m.course, m.room)
            and self.touches(m, wish.get("times", [{}]))
        )
        return wish.get("weight", 1) if fits else 0

    def moves(self, previous, plan):
        """The previous meetings are different, and their classes have the same week sets."""
        return len(set(previous) - set(plan))
