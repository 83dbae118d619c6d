"""The everyday changes that any kind of instance can have: a holiday, and a student's group."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from datetime import date
from typing import Any, NamedTuple

from blockplan.calendar import DateRange
from blockplan.editor.fields import Fields
from blockplan.errors import DraftError
from blockplan.instances import Member
from blockplan.wording import Wording


class Changed(NamedTuple):
    """The instance after a change, and a sentence that says what the change is."""

    instance: Any
    sentence: str


class Everyday:
    """Reads the forms of html/editor/changes.html. The instance has `groups` of `Students`."""

    def __init__(self, instance: Any, words: Wording) -> None:
        self._instance = instance
        self._words = words
        students = ((member, group) for group in instance.groups for member in group.members)
        self._students = sorted(students, key=lambda student: student[0].name.casefold())

    def forms(self) -> dict[str, Callable[[Fields], Changed]]:
        return {"holiday": self._holiday, "student": self._student, "students": self._students_swap}

    def choices(self) -> dict[str, Any]:
        """What the forms offer. A tab answers with positions in these lists."""
        title, days = self._words.group, self._instance.timeline.days
        return {
            "groups": [title(group.name) for group in self._instance.groups],
            "students": [
                f"{member.name} ({', '.join(filter(None, [member.id, title(group.name)]))})"
                for member, group in self._students
            ],
            "term": DateRange(days[0], days[-1]),
        }

    def _group(self, fields: Fields) -> Any:
        return self._instance.groups[fields.number("group", self._instance.groups)]

    def _with_groups(self, *changed: Any) -> Any:
        by_name = {group.name: group for group in changed}
        groups = tuple(by_name.get(group.name, group) for group in self._instance.groups)
        return replace(self._instance, groups=groups)

    def _dates(self, fields: Fields) -> tuple[DateRange, str]:
        """With no last day, it is one day."""
        t, typed = self._words.t, fields.text("from")
        try:
            first, last = map(date.fromisoformat, (typed, fields.text_if_given("to") or typed))
        except ValueError:
            raise DraftError(t("Give the first day, and the last if there are several.")) from None
        if last < first:
            raise DraftError(t("The last day is before the first."))
        said = self._words.dates(first, last)
        if not self._instance.timeline.within(DateRange(first, last)):
            raise DraftError(t("There is no teaching on {dates}. Check the dates.", dates=said))
        return DateRange(first, last), said

    def _holiday(self, fields: Fields) -> Changed:
        (dates, said), calendar = self._dates(fields), self._instance.calendar
        calendar = replace(calendar, holidays=(*calendar.holidays, dates))
        changed = replace(self._instance, calendar=calendar)
        if not changed.timeline.days:
            raise DraftError(self._words.t("That would leave no day to plan."))
        return Changed(changed, self._words.t("No teaching on {dates}.", dates=said))

    def _student(self, fields: Fields) -> Changed:
        member, old = self._students[fields.number("student", self._students)]
        new = self._group(fields)
        names = {"student": member.name, "group": self._words.group(new.name)}
        if new is old:
            raise DraftError(self._words.t("{student} is in {group} already.", **names))
        changed = self._with_groups(_with(old, member, None), _with(new, None, member))
        return Changed(changed, self._words.t("{student} moves to {group}.", **names))

    def _students_swap(self, fields: Fields) -> Changed:
        (one, first), (other, second) = (
            self._students[fields.number(field, self._students)] for field in ("student", "other")
        )
        names = {"one": one.name, "other": other.name}
        if first is second:
            raise DraftError(self._words.t("{one} and {other} are in the same group.", **names))
        changed = self._with_groups(_with(first, one, other), _with(second, other, one))
        return Changed(changed, self._words.t("{one} and {other} swap groups.", **names))


def _with(group: Any, leaving: Member | None, joining: Member | None) -> Any:
    """A stated size follows the members."""
    members = [member for member in group.members if member is not leaving]
    members += filter(None, [joining])
    growth = len(members) - len(group.members)
    size = None if group.size is None else max(0, group.size + growth)
    return replace(group, members=tuple(members), size=size)
