"""The fields that both kinds of instance have: the title, the calendar, groups and members."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from blockplan.calendar import Calendar
from blockplan.formats import limits
from blockplan.formats.compound_kinds import Members, Table, is_number
from blockplan.formats.date_kinds import CalendarRecord, Dates, Periods, Weekday, Weekdays
from blockplan.formats.document import Path
from blockplan.formats.kinds import ListOf, Number, Reader, Reference, Schema, Text
from blockplan.formats.records import Field, Inline, Record
from blockplan.formats.region_kind import Region
from blockplan.formats.scalars import parse_number, shown
from blockplan.instances import Member

GROUP = Reference("group", "groups")
SITE = Reference("site", "sites")
_DATES = ListOf(Dates(), limits.DATES)


def name_field(help: str, aliases: str) -> Field:
    return Field("name", Text(), help, f"bezeichnung|{aliases}", required=True)


def by_name(item: Any) -> tuple[str]:
    return (item if isinstance(item, str) else item.name,)


# fmt: off
TITLE = Field("title", Text(), "The heading of the timetable.", "titel")

CALENDAR = CalendarRecord("the calendar", Calendar, (
    Field("periods", Periods(Dates(), limits.PERIODS, may_be_empty=False),
          "The stretches of time to plan, each from its first day to its last.",
          "zeiträume", required=True),
    Field("workdays", Weekdays(),
          "The weekdays on which there is teaching. Default: Monday to Friday.",
          "arbeitstage|werktage"),
    Field("week_starts", Weekday(),
          "The weekday on which a week begins. Default: Monday, or Sunday for Sunday to Thursday.",
          "wochenbeginn|wochenanfang"),
    Field("region", Region(),
          "Whose public holidays are days off, such as DE-BE or Berlin. Default: none.",
          "bundesland|kanton"),
    Field("holidays", _DATES, "Further days off.", "feiertage|freie tage"),
    Field("not_holidays", _DATES,
          "Public holidays of the region that are planning days all the same.", "keine feiertage"),
))

MEMBER = Inline("a member", Member, (
    name_field("The student's name.", "student"),
    Field("id", Text(), "The student's number.", "matrikelnummer|nummer"),
    Field("email", Text(), "The student's e-mail address.", "mail"),
), short="name")

STUDENTS = (
    Field("members", Members(MEMBER, limits.STUDENTS),
          "Its students (Student A: id 17; Student B). "
          "Or add a sheet Students with the columns name, id, email and group.",
          "mitglieder|teilnehmende"),
    Field("size", Number(0, limits.STUDENTS, "students"),
          "The seats that it takes. Default: the number of members, or 1.", "größe|gruppengröße"),
)
# fmt: on


class Groups(Table):
    """A list, or a number for the groups "1" and up."""

    def entries(self, value: object, at: Path, reader: Reader) -> list[tuple[Path, object]]:
        if is_number(value):
            return [(at, str(n + 1)) for n in range(parse_number(value, 1, self.most))]
        return super().entries(value, at, reader)

    def _how_to_list(self) -> str:
        return "Write the number of groups in digits, or their names as in [A, B, C]."

    def write(self, value: Any) -> Any:
        assert isinstance(self.item, Record)
        numbered = all(group == self.item.build(str(n)) for n, group in enumerate(value, 1))
        return len(value) if value and numbered else super().write(value)

    def schema(self) -> Schema:
        return {"anyOf": [Number(1, self.most).schema(), super().schema()]}


def warn_about_members(groups: Iterable[Any], reader: Reader) -> None:
    group_of: dict[tuple[str, str | None], Any] = {}
    for group in groups:
        if group.head_count < len(group.members):
            message = (
                f"{shown(group.name)} has {len(group.members)} members, "
                f"but its size is {group.head_count}."
            )
            cure = "Raise its “size”, or leave it out to count the members."
            reader.warn("size", group, "size", message, cure)
        listed = set()
        for member in group.members:
            key = member.name, member.id
            first = group_of.setdefault(key, group)
            if first is not group or key in listed:
                message = f"{shown(member.name)} is already a member of {shown(first.name)}."
                cure = "Remove one or, if they are two students, give each an “id”."
                reader.warn("member twice", group, "members", message, cure)
            listed.add(key)
