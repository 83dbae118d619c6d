"""Valid plans made without the engine, and ways to read what `render` writes."""

import zipfile
from dataclasses import replace
from datetime import date, timedelta
from html.parser import HTMLParser

from icalendar import Calendar as CalendarFile

from blockplan.blocks.instance import (
    Aims,
    Change,
    Group,
    Instance,
    MinMax,
    PastUnit,
    Practical,
    Resource,
    Site,
    Ward,
    Wish,
)
from blockplan.blocks.plan import Move, Plan, Unit
from blockplan.calendar import Calendar, DateRange, DaySet
from blockplan.instances import Member

day = date.fromisoformat


def dates(first, last=None):
    return DateRange(day(first), day(last or first))


def unit(group, practical, start, end, site=None):
    return Unit(group, practical, day(start), day(end), site)


def solved(*units):
    return Plan("solved", units)


# Two weeks, the break over New Year, and three more weeks with Epiphany in the first.
WINTER = Instance(
    title="Winter term",
    calendar=Calendar(
        (dates("2026-12-07", "2026-12-18"), dates("2027-01-04", "2027-01-22")), region="DE-BY"
    ),
    groups=(Group("A"), Group("B", away=(dates("2027-01-20", "2027-01-22"),))),
    resources=(Resource(name="Skills Lab", capacity=2),),
    sites=(Site("North"), Site("South")),
    practicals=(
        Practical(
            name="Surgery",
            weeks=2,
            spans_breaks=True,
            sites=(Ward(name="North", capacity=1), Ward(name="South", capacity=2)),
        ),
        Practical(
            name="Gynäkologie",
            days=2,
            capacity=1,
            changes=(Change(dates("2026-12-07", "2026-12-11"), capacity=0),),
            uses=("Skills Lab",),
        ),
    ),
    wishes=(
        Wish("A", "Surgery", "North", weight=5, rank=1),
        Wish("B", "Surgery", "North", weight=5, rank=1),
        Wish("B", dates=(dates("2027-01-18"),), weight=-2),
    ),
    aims=Aims(idle_weeks=1),
)
WINTER_PLAN = solved(
    unit("A", "Surgery", "2026-12-14", "2027-01-08", "North"),
    unit("A", "Gynäkologie", "2027-01-15", "2027-01-18"),
    unit("B", "Surgery", "2026-12-07", "2026-12-18", "South"),
    unit("B", "Gynäkologie", "2027-01-05", "2027-01-07"),
)
REPLANNED = replace(
    WINTER_PLAN,
    moves=(
        Move(unit("A", "Gynäkologie", "2026-12-07", "2026-12-08"), WINTER_PLAN.units[1]),
        Move(None, WINTER_PLAN.units[2]),
        Move(unit("Left", "Surgery", "2026-12-07", "2026-12-18", "South"), None),
    ),
)

# Four weeks from Sunday to Thursday, with a repeat, leave, members and seats.
SUNDAYS = Instance(
    calendar=Calendar((dates("2027-07-04", "2027-07-29"),), workdays=(0, 1, 2, 3, 6)),
    groups=(
        Group(
            "A",
            members=(Member("Student A", "4711", "a@example.org"), Member("Student <B>")),
            leave=DaySet((dates("2027-07-07"), dates("2027-07-25", "2027-07-26")), weekdays=(1,)),
        ),
        Group("B", size=3, done=(PastUnit("Wards", "North"),)),
    ),
    sites=(Site("North", capacity=2),),
    practicals=(
        Practical(name="Wards", weeks=1, times=MinMax(1, 2), sites=(Ward(name="North", seats=5),)),
    ),
)
SUNDAYS_PLAN = solved(
    unit("A", "Wards", "2027-07-04", "2027-07-08", "North"),
    unit("A", "Wards", "2027-07-18", "2027-07-22", "North"),
    unit("B", "Wards", "2027-07-04", "2027-07-08", "North"),
)

HOSTILE_NAMES = (
    "<script>alert(1)</script>",
    '"><img src=x onerror=alert(1)>',
    "{{ 7 * 7 }} {name} %s",
    "=1+1",
    "+1",
    "-1",
    "@SUM(A1)",
    "a;=1+1",
    "'=1+1",
    "01",
    "1.10",
    "1/2",
    "1e3",
    "TRUE",
    "Mar 1",
    "../../up",
    "CON",
    "index",
    "a b",
    "a-b",
    "A B",
    "a, b; c\\d",
    "C:\\New",
    "_x0041_",
    "<r>&</r>",
    "http://example.org",
    "外科",
    "内科",
    "long " * 59 + "name",
)


def rotation(groups, practicals, title="Rotation"):
    """An instance of one-week practicals, and a plan in which each group starts at the next one."""
    monday, size = day("2027-01-04"), len(practicals)
    instance = Instance(
        Calendar((DateRange(monday, monday + timedelta(7 * size - 3)),)),
        tuple(map(Group, groups)),
        tuple(Practical(name=name, weeks=1, capacity=len(groups)) for name in practicals),
        title,
    )
    starts = [monday + timedelta(weeks=week) for week in range(size)]
    units = (
        Unit(group, practicals[(row + week) % size], start, start + timedelta(4))
        for row, group in enumerate(groups)
        for week, start in enumerate(starts)
    )
    return instance, solved(*units)


def students(count):
    return rotation([f"Student {n}" for n in range(1, count + 1)], ["Surgery", "Medicine"])


class Page(HTMLParser):
    """A page's `text` with its white space folded, its `tags`, `ids` and `addresses`."""

    def __init__(self, path):
        super().__init__()
        self.tags, self.ids, self.addresses, self._parts = set(), set(), set(), []
        self.feed(path.read_text(encoding="utf-8"))
        self.text = " ".join(" ".join(self._parts).split())

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        self.ids.update(value for name, value in attrs if name == "id")
        self.addresses.update(value for name, value in attrs if name in ("href", "src"))

    def handle_data(self, data):
        self._parts.append(data)


def events(path):
    return CalendarFile.from_ical(path.read_bytes()).walk("VEVENT")


def event_days(path):
    """Each day that an event of the calendar file covers, in order."""
    return sorted(
        event.start + timedelta(n)
        for event in events(path)
        for n in range((event.end - event.start).days)
    )


def contents(folder):
    return {
        path.relative_to(folder).as_posix(): path.read_bytes()
        for path in folder.rglob("*")
        if path.is_file()
    }


def all_text(folder):
    """Of every file in the folder, with workbooks unpacked and calendars' lines unfolded."""
    texts = []
    for name, data in contents(folder).items():
        if name.endswith(".xlsx") and zipfile.is_zipfile(folder / name):
            with zipfile.ZipFile(folder / name) as book:
                data = b"".join(map(book.read, book.namelist()))
        texts += [name, data.decode().replace("\r\n ", "")]
    return "\n".join(texts)
