"""The weeks that a tab can show: of a semester, a group, a teacher, a room or a course.

A tab names one as in "room/3", by its noun and its position among those.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import partial
from typing import Any, NamedTuple

from blockplan.colours import colour_classes
from blockplan.publishing.templates import environment
from blockplan.weekly.draft.records import Meetings
from blockplan.weekly.editor.view import View
from blockplan.weekly.instance import Class, ClassKey
from blockplan.weekly.pages.group_sets import GroupSet, group_sets
from blockplan.weekly.pages.schedule import Entry, Noun, Schedule
from blockplan.weekly.pages.week import Axis, by_day

_MOST_GROUPS_LINKED = 3


class Sheet(NamedTuple):
    """A semester, whose noun is `set`, has several `names`."""

    id: str
    noun: str
    title: str
    names: tuple[str, ...]

    def has(self, of: Class) -> bool:
        """Whether the class is on it or, for a room, may be."""
        if self.noun == "room":
            return of.course.rooms is None or self.names[0] in of.course.rooms
        own = {"teacher": of.teachers, "course": (of.course.name,)}.get(self.noun, of.groups)
        return not set(own).isdisjoint(self.names)


class Sheets:
    def __init__(self, view: View) -> None:
        self._view, self._draft, self._instance = view, view.draft, view.draft.instance
        self._shown: Meetings = ()
        self._schedule = Schedule(self._instance, ())
        self.by_id = {sheet.id: sheet for sheet in self._all()}
        self._of_name = {(s.noun, name): s for s in self.by_id.values() for name in s.names}
        self._colours = colour_classes(self._schedule.of["course"])

    def _all(self) -> Iterator[Sheet]:
        say = self._view.say.phrases
        for n, groups in enumerate(group_sets(self._instance)):
            yield Sheet(f"set/{n}", "set", GroupSet(self._schedule, groups, say).title, (*groups,))
        for noun, names in self._schedule.of.items():
            for n, name in enumerate(names):
                yield Sheet(
                    f"{noun}/{n}", noun, say.group(name) if noun == "group" else name, (name,)
                )

    def choose(self, wanted: str | None, key: ClassKey | None, room: str | None) -> Sheet:
        """The one that is wanted, unless it lacks the class that is to be seen, in this room."""
        sheet = self.by_id.get(wanted or "") or next(iter(self.by_id.values()))
        if (of := self._instance.classes.get(key or ("", 0))) is None:
            return sheet
        if sheet.has(of) and (sheet.noun != "room" or room in (None, *sheet.names)):
            return sheet
        own = self._of_class(of, room)
        return next((one for one in own if one.noun == sheet.noun), own[0])

    def _of_class(self, of: Class, room: str | None) -> list[Sheet]:
        groups = of.groups if len(of.groups) <= _MOST_GROUPS_LINKED else ()
        names = [
            *(("set", name) for name in of.groups),
            *(("group", name) for name in groups),
            *(("teacher", name) for name in of.teachers),
            ("room", room or ""),
            ("course", of.course.name),
        ]
        return list(dict.fromkeys(filter(None, map(self._of_name.get, names))))

    def render(self, sheet: Sheet) -> str:
        draft, instance, say = self._draft, self._instance, self._view.say
        if self._shown is not (meetings := draft.meetings):
            self._shown, self._schedule = meetings, Schedule(instance, meetings)
        chart, entries = None, []
        if sheet.noun == "set":
            chart = GroupSet(self._schedule, sheet.names, say.phrases)
        else:
            noun: Noun = sheet.noun  # type: ignore[assignment]
            entries = self._schedule.of[noun][sheet.names[0]]
        holds = dict.fromkeys(draft.decided, "placed") | dict.fromkeys(draft.fixed, "fixed")
        template = environment(say.words.language).get_template("weekly/editor/sheet.html")
        return template.render(
            instance=instance,
            say=say.phrases,
            sheet=sheet,
            chart=chart,
            entries=entries,
            axis=Axis.around([(instance.hours.start, instance.hours.end)]),
            by_day=partial(by_day, instance.weekdays),
            colours=self._colours,
            holds=holds | dict.fromkeys(draft.pinned, "pinned"),
            faulty={meeting for rule in draft.broken for meeting in rule.meetings},
            about=self._about,
            tray=self._tray(sheet),
            closed=self._closed(sheet),
        )

    def _closed(self, sheet: Sheet) -> list[tuple[int, int, int]]:
        """The position of the day, the start and the minutes of each time that its owner bars."""
        instance, hours = self._instance, self._instance.hours
        owners = () if sheet.noun == "set" else getattr(instance, f"{sheet.noun}s")
        windows = (one for owner in owners if owner.name in sheet.names for one in owner.closed)
        return [
            (n, start, end - start)
            for window in windows
            if (start := max(window.start, hours.start)) < (end := min(window.end, hours.end))
            for n, day in enumerate(instance.weekdays)
            if day in window.days
        ]

    def _about(self, entry: Entry) -> dict[str, Any]:
        """What the panel says of a meeting."""
        meeting, say = entry.meeting, self._view.say
        return {
            "key": self._view.key(meeting),
            "title": say.title(meeting),
            "where": say.where(meeting),
            "sheets": [one.id for one in self._of_class(entry.of, meeting.room)],
        }

    def _tray(self, sheet: Sheet) -> dict[str, list[dict[str, Any]]]:
        """For each course, its classes that lack a meeting, with their rows in a semester."""
        tray = defaultdict(list)
        for key, missing in Counter(self._draft.unplaced).items():
            if sheet.has(of := self._instance.classes[key]):
                about = {"key": self._view.class_key(key), "title": self._view.say.name(key)}
                rows = [n for n, name in enumerate(sheet.names) if name in of.groups]
                sheets = [one.id for one in self._of_class(of, None)]
                tray[key[0]].append(about | {"missing": missing, "rows": rows, "sheets": sheets})
        return tray
