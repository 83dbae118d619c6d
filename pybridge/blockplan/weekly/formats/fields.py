"""The weekly instance format as one table. Readers, writers, the schema and the workbook follow it.

A new rule is one attribute in instance.py and one `Field` of the same name here.
"""

from __future__ import annotations

from dataclasses import replace

from blockplan.formats import common_fields, limits
from blockplan.formats.common_fields import (
    GROUP,
    SITE,
    STUDENTS,
    TITLE,
    Groups,
    by_name,
    name_field,
)
from blockplan.formats.compound_kinds import Switches, Table
from blockplan.formats.date_kinds import Weekday, Weekdays
from blockplan.formats.kinds import ListOf, Number, Weight
from blockplan.formats.records import Entry, Field, Record
from blockplan.formats.sources import COURSES
from blockplan.weekly.formats.kinds import (
    COURSE,
    ROOM,
    TEACHER,
    Classes,
    ClassOfCourse,
    GroupNames,
    Names,
    Stretch,
    Time,
    Timezone,
    Weeks,
    WeekSet,
    Windows,
)
from blockplan.weekly.instance import (
    Aims,
    ClassEntry,
    Course,
    Group,
    Hours,
    Lunch,
    OneOf,
    Pin,
    Room,
    Site,
    Teacher,
    Travel,
    WeeklyCalendar,
    WeeklyInstance,
    Window,
    Wish,
)
from blockplan.weekly.times import MIDNIGHT, clock


def _ends(first: str, last: str, required: bool = True) -> tuple[Field, Field]:
    return (
        Field("from", Time(), first, "von|ab|start|beginn", required, "start"),
        Field("to", Time(), last, "bis|end|ende|until", required, "end"),
    )


def _in_order(entry: Entry) -> None:
    start, end = entry.get("from"), entry.get("to")
    if None not in (start, end) and end < start:
        message = f"The time from {clock(start)} to {clock(end)} ends before it begins."
        entry.refuse("to", message, "Swap the times, or use the 24-hour clock.")


def _two_sites(entry: Entry) -> None:
    if entry.is_sound and len(entry.get("between")) != 2:
        entry.refuse("between", "A way is between two sites.", "Name exactly two.")


_MINUTES, _DAYS, _HEADS = (Number(unit=unit) for unit in ("minutes", "days", "students"))

# fmt: off
CALENDAR = replace(common_fields.CALENDAR, build=WeeklyCalendar, fields=(
    *common_fields.CALENDAR.fields,
    Field("timezone", Timezone(),
          "Of the calendar files, such as Europe/Berlin. Default: the region's, or local time.",
          "zeitzone"),
))

HOURS = Stretch("the hours", Hours, (
    *_ends("The earliest start of a meeting, such as 08:00.", "The latest end of a meeting."),
    Field("step", Number(1, MIDNIGHT, "minutes"),
          "The minutes from one possible start to the next. Default: 15.", "schritt|raster|takt"),
), _in_order)

LUNCH = Record("the lunch break", Lunch, (
    *_ends("The earliest start of lunch.", "The latest end of lunch."),
    Field("minutes", _MINUTES, "The free minutes that every group and teacher has for lunch.",
          "minuten|dauer", required=True),
), _in_order)

WINDOW = Stretch("a window", Window, (
    Field("days", Weekdays(may_be_empty=True), "Its weekdays. Default: all.",
          "day|tage|tag|wochentage"),
    *_ends("When it begins. Default: 00:00.", "When it ends. Default: 24:00.", required=False),
), _in_order)
_WINDOWS = Windows(WINDOW, limits.WINDOWS)
_CLOSED = "geschlossen|gesperrt|sperrzeiten|unavailable"

SITE_ENTRY = Record("a site", Site, (
    name_field("The name of a campus.", "site|standort|campus"),
), short="name")

TRAVEL = Record("a way", Travel, (
    Field("between", ListOf(SITE), "The two sites (North; South).", "zwischen|sites|standorte",
          required=True),
    Field("minutes", _MINUTES, "The minutes that it takes, either way.", "minuten|dauer",
          required=True),
), _two_sites, located=True)

_PERSON = (
    Field("closed", _WINDOWS, "When there can be no meeting (wed; fri from 13:00).", _CLOSED),
    Field("max_days", _DAYS, "The most days with meetings in a week. Default: no bound.",
          "max tage"),
    Field("max_minutes", _MINUTES, "The most minutes of meetings on a day. Default: no bound.",
          "max minuten"),
)

GROUP_ENTRY = Record("a group", Group, (
    name_field("The name of a group of students who have the same timetable.", "group|gruppe"),
    *STUDENTS,
    *_PERSON,
), short="name")

TEACHER_ENTRY = Record("a teacher", Teacher, (
    name_field("The name of a teacher, or of a team that gives one meeting at a time.",
               "teacher|lehrperson|dozent|dozentin"),
    *_PERSON,
), short="name")

ROOM_ENTRY = Record("a room", Room, (
    name_field("The name of the room.", "room|raum"),
    Field("seats", _HEADS, "How many students it seats. Default: any number.",
          "plätze|sitzplätze"),
    Field("site", SITE, "The campus that it is on.", "standort|campus"),
    Field("closed", _WINDOWS, "When it can't be used (wed; fri from 13:00).", _CLOSED),
), short="name")

WEEKS = Weeks("a choice of weeks", OneOf, (
    Field("one_of", ListOf(WeekSet(), limits.WEEK_SETS),
          "Sets of weeks, of which the search picks one for each class.", required=True),
))
_GROUPS = GroupNames(GROUP, limits.GROUPS)
_TEACHERS = Names(TEACHER, limits.TEACHERS)
_TEACHER_WORDS = "lehrende|dozenten|dozierende|lehrpersonen"
_SIZE_WORDS = "größe|teilnehmerzahl"

CLASS = ClassOfCourse("a class", ClassEntry, (
    Field("groups", _GROUPS, "The groups that meet in this class.", "gruppen|group|gruppe"),
    Field("teachers", _TEACHERS, "Its teachers. Default: the course's.", _TEACHER_WORDS),
    Field("size", _HEADS, "Its students. Default: as the course says.", _SIZE_WORDS),
    Field("weeks", WEEKS, "Its weeks. Default: the course's.", "wochen"),
))

COURSE_ENTRY = Record("a course", Course, (
    name_field("The name of the course.", "course|kurs|veranstaltung|lehrveranstaltung"),
    Field("minutes", Number(1, MIDNIGHT, "minutes"), "The length of a meeting.",
          "minuten|dauer|length|duration", required=True),
    Field("meetings", Number(1, limits.MEETINGS_OF_A_CLASS),
          "How often each class meets in a week. Default: 1.", "termine|sitzungen"),
    Field("groups", _GROUPS, "The groups that take it; [] is nobody. Default: all.", "gruppen"),
    Field("classes", Classes({"together": "gemeinsam|zusammen", "each": "einzeln|je gruppe"},
                             ListOf(CLASS, limits.MEETINGS)),
          "Whether its groups meet together (the default), each alone, or as listed.", "klassen"),
    Field("teachers", _TEACHERS, "Who attends each meeting. Default: nobody.", _TEACHER_WORDS),
    Field("size", _HEADS, "The students of a class. Default: those of its groups.", _SIZE_WORDS),
    Field("weeks", WEEKS,
          "Its weeks: odd, even, 1-7, or a choice such as odd or even. Default: all.", "wochen"),
    Field("rooms", Names(ROOM, limits.ROOMS),
          "Where it may meet; [] if it needs no room. Default: in any.", "räume"),
    Field("site", SITE, "Where it is, if it needs no room.", "standort|campus"),
    Field("times", _WINDOWS,
          "A meeting lies wholly within one of these (mon-thu 08:00-13:00). Default: any time.",
          "zeiten|zeitfenster"),
    Field("closed", _WINDOWS, "When it can't meet (wed; fri from 13:00).", _CLOSED),
    Field("days_apart", _DAYS,
          "The weekdays of a class's meetings differ by at least so many. Default: 0.",
          "tage abstand|abstand"),
    Field("after", Names(COURSE, limits.COURSES),
          "In the week, a class first meets after its groups have had these courses.", "nach"),
    Field("parallel", Number(), "The most meetings of the course at once. Default: no bound.",
          "gleichzeitig"),
    Field("spread", _DAYS, "On how many days a class should meet, for the aim spread.",
          "verteilung"),
))

PIN = Record("a pin", Pin, (
    Field("course", COURSE, "The course of which a meeting is fixed.", "kurs|veranstaltung",
          required=True),
    Field("class", Number(1), "The number of its class. Default: 1.", "klasse",
          attribute="class_number"),
    Field("day", Weekday(), "The meeting's weekday.", "tag|wochentag"),
    Field("start", Time(), "The meeting's start.", "beginn|from|von"),
    Field("room", ROOM, "The meeting's room.", "raum"),
), located=True)

WISH = Record("a wish", Wish, (
    Field("course", COURSE, "The course that it is about. Default: any.", "kurs|veranstaltung"),
    Field("group", GROUP, "The group that it is about. Default: any.", "gruppe"),
    Field("teacher", TEACHER, "The teacher that it is about. Default: any.",
          "lehrperson|dozent|dozentin"),
    Field("room", ROOM, "The room that it is about. Default: any.", "raum"),
    Field("times", _WINDOWS, "A meeting fits if it touches one of these (fri from 13:00).",
          "zeiten|zeitfenster"),
    Field("weight", Number(-limits.WEIGHT, limits.WEIGHT),
          "The points for each meeting that fits; below 0 for a wish against. Default: 1.",
          "gewicht"),
), located=True)

AIMS = Switches("the aims", Aims, (
    Field("gaps", Weight(), "Points lost for each free step between a group's meetings of a day.",
          "lücken|freistunden"),
    Field("isolated", Weight(), "Points lost for each meeting of a group that adjoins no other.",
          "einzeltermine"),
    Field("days", Weight(), "Points lost for each day on which a group has a meeting.", "tage"),
    Field("spread", Weight(), "Points lost for each day by which a class misses its spread.",
          "verteilung"),
    Field("room_changes", Weight(), "Points lost for each room of a class beyond its first.",
          "raumwechsel"),
    Field("overfull", Weight(),
          "Points lost for each student with no seat. Stating it allows rooms that are too small.",
          "überbelegung"),
))

INSTANCE = Record("a weekly instance", WeeklyInstance, (
    TITLE,
    Field("calendar", CALENDAR, "The periods to plan, and their days off.", "kalender",
          required=True),
    Field("hours", HOURS, 'When meetings can be, as in {from: "08:00", to: "18:00"}.',
          "zeiten|unterrichtszeit", required=True),
    Field("lunch", LUNCH, "A break that every group and teacher has on each day.",
          "mittagspause|mittag"),
    Field("sites", Table(SITE_ENTRY, limits.SITES, True, by_name, SITE),
          "The campuses.", "standorte"),
    Field("travel", ListOf(TRAVEL, limits.WAYS),
          "The time that groups and teachers need between two sites.", "wege|wegezeiten"),
    Field("groups", Groups(GROUP_ENTRY, limits.GROUPS, True, by_name, GROUP),
          "Who is taught: a number of groups, or their names.", "gruppen", required=True),
    Field("teachers", Table(TEACHER_ENTRY, limits.TEACHERS, True, by_name, TEACHER),
          "Who teaches.", _TEACHER_WORDS),
    Field("rooms", Table(ROOM_ENTRY, limits.ROOMS, True, by_name, ROOM),
          "Where courses meet. With none, no course needs a room.", "räume"),
    Field("courses", Table(COURSE_ENTRY, limits.COURSES, False, by_name, COURSE),
          "What is taught each week, each with its name, length and rules.", COURSES,
          required=True),
    Field("fixed", ListOf(PIN, limits.MEETINGS),
          "Pins: meetings whose day, start or room is already decided.", "fest"),
    Field("wishes", ListOf(WISH, limits.WEEKLY_WISHES),
          "What would be liked or not liked. With any, plans get a score.", "wünsche"),
    Field("aims", AIMS, "What else makes a plan good. With any, plans get a score.", "ziele"),
))
# fmt: on
