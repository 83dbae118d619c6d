"""plan.csv and plan.xlsx. Both have a list of the meetings, which is read back as a plan."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from blockplan.calendar import WEEKDAYS
from blockplan.formats import lists
from blockplan.publishing import spreadsheets
from blockplan.publishing.spreadsheets import HEAD, Cell, Listing, column_width, write_text
from blockplan.weekly.pages.free_rooms import free_times
from blockplan.weekly.pages.schedule import Schedule
from blockplan.weekly.pages.week import by_day
from blockplan.weekly.phrases import Phrases
from blockplan.weekly.plan import Meeting, Move, WeeklyPlan
from blockplan.weekly.times import clock

_COLUMNS = ("course", "class", "day", "start", "end", "room", "weeks", "groups", "teachers", "site")
_NAMES = ("course", "room", "groups", "teachers", "site")
_GRID_TOP = 2
_DAY_WIDTH, _LINE_HEIGHT, _MOST_HEIGHT = 46, 13, 409


def plan_csv(schedule: Schedule, plan: WeeklyPlan) -> bytes:
    say = Phrases(schedule.instance)
    rows = (_row(say, meeting, WEEKDAYS[meeting.day]) for meeting in plan.meetings)
    return spreadsheets.to_csv(_COLUMNS, rows, _NAMES)


def plan_xlsx(
    schedule: Schedule, plan: WeeklyPlan, title: str, say: Phrases, published: str
) -> bytes:
    book = _Book(title, say, published)
    book.grid(schedule, say)
    return book.finished(_listings(schedule, plan, say))


class _Book(spreadsheets.PlanBook):
    def grid(self, schedule: Schedule, say: Phrases) -> None:
        """A row for each group and a column for each day, with two lines for each meeting."""
        sheet, days = self._grid_sheet(), schedule.instance.weekdays
        box = {"valign": "top", "border": 1, "border_color": "#dddcd6"}
        sheet.set_column(0, 0, column_width(schedule.of["group"]))
        sheet.set_column(1, len(days), _DAY_WIDTH)
        for column, head in enumerate([say.t("Group"), *map(say.day_name, days)]):
            write_text(sheet, _GRID_TOP, column, head, self._format(**HEAD))
        for row, (group, entries) in enumerate(schedule.of["group"].items(), _GRID_TOP + 1):
            write_text(sheet, row, 0, group, self._format(bold=True, **box))
            cells = [
                [line for one in placed for line in _lines(say, one.entry.meeting)]
                for placed in by_day(days, entries).values()
            ]
            style = self._format(font_size=10, text_wrap=True, **box)
            for column, lines in enumerate(cells, 1):
                write_text(sheet, row, column, "\n".join(lines), style)
            most = max(sum(len(line) // _DAY_WIDTH + 1 for line in lines) for lines in cells)
            sheet.set_row(row, min(_MOST_HEIGHT, _LINE_HEIGHT * (most + 1)))
        sheet.freeze_panes(_GRID_TOP + 1, 1)
        sheet.repeat_rows(_GRID_TOP)


def _lines(say: Phrases, meeting: Meeting) -> Iterator[str]:
    yield f"{say.times(meeting.start, meeting.end)}  {meeting.course}"
    if details := ", ".join(filter(None, [meeting.room, say.some_weeks(meeting.weeks)])):
        yield f"    {details}"


def _listings(schedule: Schedule, plan: WeeklyPlan, say: Phrases) -> Iterator[Listing]:
    t, instance = say.t, schedule.instance
    place = t("Day"), t("Start"), t("End"), t("Room"), t("Weeks")
    heads = t("Course"), t("Class"), *place, t("Groups"), t("Teachers"), t("Site")
    rows = [_row(say, meeting, say.short_day(meeting.day)) for meeting in plan.meetings]
    yield Listing(t("List"), heads, rows)
    if instance.rooms:
        yield _free_rooms(schedule, say)
    yield spreadsheets.days_off(instance, say)
    if any(group.members for group in instance.groups):
        yield spreadsheets.members(instance.groups, say)
    if plan.moves is not None:
        yield _moves(plan.moves, say)
    if plan.score is not None:
        yield spreadsheets.scores(plan, say.part_names(), say)


def _row(say: Phrases, meeting: Meeting, day: str) -> Sequence[Cell]:
    """The last three cells are for readers, and are not read back."""
    of = say.instance.classes[meeting.class_key]
    # The word before them keeps a spreadsheet from taking the weeks 1-7 for a date.
    weeks = say.numbered_weeks(meeting.weeks, "-") if meeting.weeks else lists.NONE
    place = day, clock(meeting.start), clock(meeting.end), meeting.room, weeks
    site = say.instance.site_of(of.course, meeting.room)
    return (*meeting.class_key, *place, say.groups(of.groups, 100), "; ".join(of.teachers), site)


def _free_rooms(schedule: Schedule, say: Phrases) -> Listing:
    t = say.t
    rows = [
        (
            *(room.name, room.seats, room.site, say.short_day(day)),
            *(clock(free.start), clock(free.end), say.numbered_weeks(free.weeks, "-")),
        )
        for room in schedule.instance.rooms
        for day in schedule.instance.weekdays
        for free in free_times(schedule, room, day)
    ]
    heads = t("Room"), t("Seats"), t("Site"), t("Day"), t("From"), t("To"), t("Weeks")
    return Listing(t("Free rooms"), heads, rows)


def _moves(moves: Sequence[Move], say: Phrases) -> Listing:
    t = say.t
    rows = [
        (
            *meeting.class_key,
            spreadsheets.change_name(move, say),
            *(say.place(one) if one else None for one in (move.before, move.after)),
        )
        for move in moves
        if (meeting := move.after or move.before)
    ]
    return Listing(t("Changes"), (t("Course"), t("Class"), t("Change"), t("Was"), t("Now")), rows)
