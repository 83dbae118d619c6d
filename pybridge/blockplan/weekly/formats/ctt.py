"""The files of the International Timetabling Competition 2007, track 3: instances and solutions.

A curriculum becomes a group. A course has one class, and a period is an hour from 08:00 on.
The score is minus the competition's cost. Of an .ectt file, only what a .ctt file has is read.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import Any

from blockplan.calendar import WEEKDAYS
from blockplan.formats import limits
from blockplan.formats.document import Document, Places
from blockplan.formats.scalars import BadValue, parse_number, shown, suggestion
from blockplan.formats.text import refusal
from blockplan.weekly.plan import Meeting
from blockplan.weekly.times import MIDNIGHT, clock

_FIRST_HOUR, _PERIOD = 8 * 60, 60
_MOST_PERIODS = (MIDNIGHT - _FIRST_HOUR) // _PERIOD
_WEEK = {"from": "2029-01-01", "to": "2029-01-07"}
_AIMS = {"overfull": 1, "spread": 5, "isolated": 2, "room_changes": 1}
# For each section: the line of the head that counts its rows, and what a row begins with.
_SECTIONS = {
    "COURSES": ("Courses", "course teacher lectures min_days students"),
    "ROOMS": ("Rooms", "room seats"),
    "CURRICULA": ("Curricula", "curriculum number_of_courses"),
    "UNAVAILABILITY_CONSTRAINTS": ("Constraints", "course day period"),
}

Row = tuple[int, list[str]]
"""A line's number and its words."""


def read(text: str, file: str) -> Document:
    return _Import(text, file).document()


class _Import:
    def __init__(self, text: str, file: str) -> None:
        self._data: dict[str, Any] = {}
        self._places = Places()
        self._document = Document(self._data, file, self._locate)
        self._head: dict[str, Row] = {}
        self._rows: dict[str, list[Row]] = {}
        section = None
        for line, words in _lines(text):
            if len(words) == 1 and re.fullmatch(r"[A-Z_]+[:.]", words[0]):
                section = self._rows.setdefault(words[0][:-1], [])
            elif section is None:
                key, _, value = " ".join(words).partition(":")
                self._head[key.strip().removeprefix("Unavailability")] = line, [value.strip()]
            else:
                section.append((line, words))

    def document(self) -> Document:
        self._check_sections()
        days = self._size("Days", len(WEEKDAYS))
        periods = self._size("Periods_per_day", _MOST_PERIODS)
        self._document.raise_faults()
        courses = [self._course(*row) for row in self._rows["COURSES"]]
        teachers = {words[1]: line for line, words in self._rows["COURSES"]}
        by_name = {course["name"]: course for course in courses}
        groups = [self._curriculum(*row, by_name) for row in self._rows["CURRICULA"]]
        for line, (name, day, period, *_) in self._rows["UNAVAILABILITY_CONSTRAINTS"]:
            closed = self._named(line, name, by_name)["closed"]
            first = _start(self._number(line, period, 0, periods - 1))
            weekday = WEEKDAYS[self._number(line, day, 0, days - 1)]
            closed.append({"days": [weekday], "from": clock(first), "to": clock(first + _PERIOD)})
        self._document.raise_faults()
        self._data |= {
            "title": self._head.get("Name", (0, [""]))[1][0],
            "calendar": {"periods": [_WEEK], "workdays": WEEKDAYS[:days]},
            "hours": {"from": clock(_start(0)), "to": clock(_start(periods)), "step": _PERIOD},
            "groups": groups,
            "teachers": [self._at(line, name=name) for name, line in sorted(teachers.items())],
            "rooms": [self._at(n, name=row[0], seats=row[1]) for n, row in self._rows["ROOMS"]],
            "courses": courses,
            "aims": _AIMS,
        }
        return self._document

    def _check_sections(self) -> None:
        add = self._document.add
        for section, (counter, columns) in _SECTIONS.items():
            if (rows := self._rows.get(section)) is None:
                add("", f"The section {section} is missing.", "Check that the file is whole.")
                continue
            for line, words in rows:
                if len(words) < len(columns.split()):
                    add(f"line {line}", "This row is too short.", f"Write: {columns}.")
            line, (count,) = self._head.get(counter, (0, [str(len(rows))]))
            if count != str(len(rows)):
                message = f"{section} has {len(rows):,} rows, but this says {shown(count)}."
                add(f"line {line}", message, "Check that the file is whole, or correct the number.")

    def _size(self, key: str, most: int) -> int:
        if key not in self._head:
            self._document.add("", f"“{key}:” is missing from the head.", "Add it.")
            return 1
        line, (value,) = self._head[key]
        return self._number(line, value, 1, most)

    def _course(self, line: int, words: list[str]) -> dict[str, Any]:
        name, teacher, meetings, spread, size, *_ = words
        numbers = {"minutes": _PERIOD, "meetings": meetings, "spread": spread, "size": size}
        return self._at(line, name=name, teachers=[teacher], groups=[], closed=[], **numbers)

    def _curriculum(self, line: int, words: list[str], courses: dict[str, Any]) -> dict[str, Any]:
        name, count, *members = words
        if self._number(line, count, 0, limits.COURSES) != len(members):
            message = f"{shown(name)} lists {len(members)} courses, but says {shown(count)}."
            self._document.add(f"line {line}", message, "Correct one or the other.")
        for member in members:
            self._named(line, member, courses)["groups"].append(name)
        return self._at(line, name=name)

    def _named(self, line: int, name: str, courses: dict[str, Any]) -> Any:
        if name not in courses:
            message = f"There is no course {shown(name)}."
            self._document.add(f"line {line}", message, suggestion(name, courses))
        return courses.get(name) or {"groups": [], "closed": []}

    def _number(self, line: int, word: str, least: int, most: int) -> int:
        return _number(self._document, line, word, least, most)

    def _at(self, line: int, **fields: object) -> dict[str, Any]:
        self._places.of(fields)[None] = f"line {line}"
        return fields

    def _locate(self, path: tuple[Any, ...]) -> str:
        return self._places.find(self._data, path) or ""


def read_solution(text: str, file: str) -> Document:
    """A plan from lines of `course room day period`."""
    rows = list(_lines(text))
    meetings: list[dict[str, Any]] = []
    document = Document(meetings, file, lambda path: f"line {rows[path[0]][0]}" if path else "")
    for line, words in rows:
        if len(words) != 4:
            document.add(f"line {line}", "This is not a lecture.", "Write: course room day period.")
            continue
        course, room, day, period = words
        start = _start(_number(document, line, period, 0, _MOST_PERIODS - 1))
        weekday = WEEKDAYS[_number(document, line, day, 0, len(WEEKDAYS) - 1)]
        times = {"day": weekday, "start": clock(start), "end": clock(start + _PERIOD)}
        meetings.append({"course": course, "room": room, "weeks": [1], **times})
    document.raise_faults()
    return document


def write_solution(meetings: Iterable[Meeting], file: str) -> str:
    """`file` is where the plan came from, and is named if the format can't hold it."""
    lines = []
    for meeting in meetings:
        period, late = divmod(meeting.start - _FIRST_HOUR, _PERIOD)
        words = f"{meeting.course} {meeting.room or ''} {meeting.day} {period}".split()
        is_period = period >= 0 and not late and meeting.end - meeting.start == _PERIOD
        if not is_period or meeting.class_number != 1 or meeting.room is None or len(words) != 4:
            message = f"The competition's format can't hold a meeting of {shown(meeting.course)}."
            cure = (
                "It is for plans of .ctt files: one class for each course, meetings of a full hour "
                "from 08:00 on, each in a room, and names with no spaces."
            )
            raise refusal(file, message, cure)
        lines.append(" ".join(words) + "\n")
    return "".join(lines)


def _start(period: int) -> int:
    return _FIRST_HOUR + period * _PERIOD


def _lines(text: str) -> Iterator[Row]:
    for line, content in enumerate(text.split("\n"), 1):
        if words := content.split():
            yield line, words


def _number(document: Document, line: int, word: str, least: int, most: int) -> int:
    try:
        return parse_number(word, least, most)
    except BadValue as bad:
        document.add(f"line {line}", bad.message, bad.cure)
        return least
