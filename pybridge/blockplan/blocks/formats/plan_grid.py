"""A plan as planners keep it: a row for each group and a column for each week, day or month.

It may also be turned, with the groups across the top. A cell names the practicals of its week.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date, timedelta
from itertools import pairwise, zip_longest
from typing import Any

from blockplan.blocks.formats.grid_units import Stay, units_of
from blockplan.blocks.instance import Instance
from blockplan.calendar import DateRange
from blockplan.formats import limits, lists
from blockplan.formats.csv_text import unguard
from blockplan.formats.date_context import DateContext
from blockplan.formats.dates import EPOCH, MonthCell, Written, weekdays_in
from blockplan.formats.document import Document
from blockplan.formats.plan_tables import Table, all_tables
from blockplan.formats.scalars import (
    BadValue,
    caseless,
    fold,
    is_blank,
    is_total,
    parse_name,
    shown,
    suggestion,
)
from blockplan.formats.sources import Source
from blockplan.formats.text import refusal

_HEADER_WITHIN, _MOST_COLUMNS = 30, 4_000
_GROUP = r"gro?up(pe)?|student"
_FREE = "|free|frei|off|holiday|holidays|break|ferien|feiertag|urlaub|leave|away|abwesend|pause"
_NEVER = DateRange(date.min, date.min)

Cell = tuple[object, int, int]
"""A value with its row number and its column."""
_NO_CELL: Cell = None, 0, 0


def read(source: Source, instance: Instance | None) -> Document | None:
    """The units as a list, or None if the file holds no grid."""
    epoch = source.book.epoch if source.is_workbook else EPOCH
    grids = []
    for table in all_tables(source):
        lines = _lines(table, source.file)
        turned = [list(line) for line in zip_longest(*lines[:_MOST_COLUMNS], fillvalue=_NO_CELL)]
        straight, other = (_Grid(table, way, epoch, instance) for way in (lines, turned))
        # Numbered groups and bare week numbers look alike.
        if instance and straight.size == other.size > 0 and not straight.is_labelled:
            message = "It is unclear whether the rows or the columns are the groups."
            raise refusal(source.file, message, "Head the weeks as in CW 15.")
        if straight.size or other.size:
            grids.append(other if other.size > straight.size else straight)
    if not grids:
        return None
    if instance is None:
        message = "There is no list of units here, and a grid can only be read with its instance."
        cure = "Call load_plan(file, instance), or list the units under the headers of plan.csv."
        raise refusal(source.file, message, cure)
    grids.sort(key=lambda grid: grid.size, reverse=True)
    document = Document([], source.file)
    for other in grids[1:] if source.is_workbook else ():
        message = "This grid is not read, as another sheet has one that is as large."
        cure = "Put the whole plan on one sheet, and remove the others."
        document.warn("unread sheet", other.place(other.head[min(other.heads)]), message, cure)
    document.data += units_of(instance, list(grids[0].stays(instance, document)), document)
    document.raise_faults()
    return document


def _lines(table: Table, file: str) -> list[list[Cell]]:
    """The rows, where a cell merged over several columns counts for each."""
    lines, count = [], 0
    for number, cells in table.rows:
        line = [(cell, number, n) for n, cell in enumerate(cells[: limits.GROUPS + 1])]
        for n in range(len(line)):
            if (width := table.widths.get((number, n), 1)) > 1:
                line[n : n + width] = [line[n]] * min(width, _MOST_COLUMNS)
        lines.append(line)
        if (count := count + len(line)) > limits.CELLS:
            message = f"The grid is over the limit of {limits.CELLS:,} cells."
            raise refusal(file, message, "Save the plan as a list of units.")
    return lines


class _Names:
    """The names of some entries, in any letter case."""

    def __init__(self, entries: Iterable[Any]) -> None:
        self.exact = {entry.name: None for entry in entries}
        self._caseless: dict[str, list[str]] = {}
        for name in self.exact:
            self._caseless.setdefault(caseless(name), []).append(name)

    def find(self, text: str) -> str | None:
        if text in self.exact:
            return text
        alike = self._caseless.get(caseless(text), [])
        return alike[0] if len(alike) == 1 else None


class _Grid:
    """`heads` has what stands above each column of time, and `size` counts the groups found."""

    def __init__(
        self, table: Table, lines: list[list[Cell]], epoch: date, instance: Instance | None
    ) -> None:
        self._table = table
        self._groups = _Names(instance.groups if instance else ())
        top = [line[:_MOST_COLUMNS] for line in lines[:_HEADER_WITHIN]]
        self._dates = DateContext([[cell[0] for cell in line] for line in top], epoch)
        heads = list(map(self._heads, top))
        at = max(range(len(top)), key=lambda n: _clarity(heads[n]), default=0)
        self.heads = heads[at] if top and len(heads[at]) > 1 else {}
        self.head, self._body = (top[at] if top else []), lines[at + 1 :]
        self.size = self._names_at = 0
        self.is_labelled = False
        others = [n for n in range(len(self.head)) if n not in self.heads][:_HEADER_WITHIN]
        if not self.heads or not others:
            return
        if instance is None:
            self.size = len(self._body)
            return
        labels = {n: _text(self.head[n][0]).lower() for n in others}
        self.size, self.is_labelled, self._names_at = max(
            (
                sum(self._group(line, n) is not None for line in self._body),
                bool(re.search(_GROUP, labels[n])),
                n,
            )
            for n in others
        )

    def place(self, cell: Cell) -> str:
        return self._table.place(cell[1], cell[2])

    def _heads(self, line: Sequence[Cell]) -> dict[int, tuple[Written, Written] | BadValue]:
        heads: dict[int, tuple[Written, Written] | BadValue] = {}
        for n, (value, _, _) in enumerate(line):
            if is_blank(value):
                continue
            if isinstance(value, MonthCell):
                value = f"{value:%Y-%m}"
            elif re.fullmatch(r"\d\d?(\.0)?", text := str(value).strip()):
                value = f"week {text.partition('.')[0]}"
            # Of "KW 15 (12.4.-16.4.)", either part will do.
            for part in (
                value,
                *(re.split(r"[(\n)]", value[:100]) if isinstance(value, str) else ()),
            ):
                try:
                    heads[n] = self._dates.ends(part)
                    break
                except BadValue as bad:
                    if "ambiguous" in bad.message:
                        heads[n] = bad
        return heads

    def _group(self, line: Sequence[Cell], column: int) -> str | None:
        name = _text(line[column][0]) if column < len(line) else ""
        return self._groups.find(name) or self._groups.find(re.sub(f"(?i)^({_GROUP}) ", "", name))

    def stays(self, instance: Instance, document: Document) -> Iterator[Stay]:
        self._dates.use(instance.calendar)
        columns = self._columns(instance, document)
        document.raise_faults()
        cells = _CellReader(instance, self._dates, document)
        for line in filter(None, self._body):
            filled = {
                n: line[n]
                for n in sorted(columns, key=columns.__getitem__)
                if n < len(line) and not is_blank(line[n][0])
            }
            if (group := self._group(line, self._names_at)) is None:
                named = line[self._names_at] if self._names_at < len(line) else line[0]
                name = _text(named[0]) if self._names_at < len(line) else ""
                if not is_total(name) and any(cells.names_one(one[0]) for one in filled.values()):
                    message = f"This row is not read, as there is no group {shown(name)}."
                    place = self.place(named)
                    document.warn("no group", place, message, suggestion(name, self._groups.exact))
                continue
            for n, cell in filled.items():
                yield from cells.stays(group, cell[0], columns[n], self.place(cell))
            for n, cell in enumerate(line):
                if n != self._names_at and n not in columns and cells.names_one(cell[0]):
                    message = "This cell is not read, as no week or date stands above it."
                    document.warn("no week", self.place(cell), message, "Head it as in CW 15.")

    def _columns(self, instance: Instance, document: Document) -> dict[int, DateRange]:
        """The days of each column. Years follow from the calendar and from the columns' order."""
        heads = {n: head for n, head in self.heads.items() if not isinstance(head, BadValue)}
        if len(heads) == len(self.heads) and (counted := _weeks_of_term(heads, instance)):
            return counted
        columns: dict[int, DateRange] = {}
        for n, head in self.heads.items():
            try:
                if isinstance(head, BadValue):
                    raise head
                if head[0].year or head[1].year:
                    columns[n] = self._dates.range(*head)
                    continue
                earlier = next(reversed(columns.values()), _NEVER)
                readings = self._dates.readings(*head)
                later = [dates for dates in readings if dates >= earlier]
                columns[n] = (later or readings or [_NEVER])[0]
            except BadValue as bad:
                document.add(self.place(self.head[n]), bad.message, bad.cure)
        # Single dates that are a week or more apart stand for their weeks.
        days = sorted({dates.first for dates in columns.values()})
        if all(later - day >= timedelta(5) for day, later in pairwise(days)):
            for n, dates in columns.items():
                if date.min < dates.first == dates.last < date(9999, 1, 1):
                    first = instance.calendar.week_of(dates.first)
                    columns[n] = DateRange(first, first + timedelta(6))
        return columns


def _clarity(heads: Mapping[int, tuple[Written, Written] | BadValue]) -> tuple[int, int]:
    """Of several rows of headers, the finest counts; and a date is clearer than a bare number."""
    clear = [head for head in heads.values() if isinstance(head, tuple) and not head[0].might_be]
    return len(set(heads.values())), len(clear)


def _weeks_of_term(
    heads: Mapping[int, tuple[Written, Written]], instance: Instance
) -> dict[int, DateRange]:
    """Bare numbers that count up from 1 are the weeks of the term, with or without its breaks."""
    numbers = [end.number for ends in heads.values() for end in ends]
    if not all(first.might_be == "week of term" for first, _ in heads.values()):
        return {}
    if numbers[0] != 1 or numbers != sorted(numbers):
        return {}
    days, calendar = instance.timeline.days, instance.calendar
    firsts = [calendar.week_of(days[week.start]) for week in instance.timeline.weeks]
    if numbers[-1] > len(firsts):
        firsts = [firsts[0] + timedelta(weeks=n) for n in range(numbers[-1])]
    return {
        n: DateRange(firsts[first.number - 1], firsts[last.number - 1] + timedelta(6))
        for n, (first, last) in heads.items()
    }


class _CellReader:
    """Reads cells such as `Surgery @ North` and `Ultrasound (Thu-Fri) / Emergency Medicine`."""

    def __init__(self, instance: Instance, dates: DateContext, document: Document) -> None:
        self._timeline, self._dates, self._document = instance.timeline, dates, document
        self._practicals, self._sites = _Names(instance.practicals), _Names(instance.sites)

    def names_one(self, value: object) -> bool:
        return any(practical for practical, _, _ in self._items(_text(value)))

    def stays(self, group: str, value: object, dates: DateRange, place: str) -> Iterator[Stay]:
        assert self._dates.span is not None
        for practical, remarks, text in self._items(_text(value)):
            if practical is None:
                if fold(text) not in _FREE.split("|"):
                    message = f"{shown(text)} is not read, as it is no practical."
                    cure = suggestion(text, self._practicals.exact)
                    self._document.warn("no practical", place, message, cure)
            elif days := self._timeline.within(dates):
                stay = Stay(group, practical, None, days, place)
                for remark in remarks:
                    stay = self._remarked(stay, remark)
                yield stay
            elif dates.first not in self._dates.span and dates.last not in self._dates.span:
                message = f"{shown(practical)} stands in a column outside the calendar."
                self._document.add(place, message, "Correct the column's header, or the periods.")

    def _items(self, text: str) -> Iterator[tuple[str | None, list[str], str]]:
        """Each practical with what follows it. A name stays whole though it holds a slash."""
        pieces = re.split(r"([/;,+&\n])(?![^(]*\))", text)
        while pieces:
            for count in range(min(len(pieces), 9), 0, -2):
                item = "".join(pieces[:count]).strip()
                if (found := self._practical_in(item))[0]:
                    break
            yield *found, item
            del pieces[: count + 1]

    def _practical_in(self, item: str) -> tuple[str | None, list[str]]:
        marks = [found.start() for found in re.finditer(r"[@(]| - |:", item)]
        for end in len(item), *reversed(marks):
            if practical := self._practicals.find(lists.unquoted(item[:end])):
                rest = item[end:].strip(" @:-")
                if not rest or self._sites.find(rest):
                    return practical, [rest] if rest else []
                if not re.search(r"[/;,+&\n]", re.sub(r"\(.*?\)", "", rest)):
                    return practical, list(filter(None, map(str.strip, re.split(r"[@()]", rest))))
        return None, []

    def _remarked(self, stay: Stay, remark: str) -> Stay:
        """With the site or the days that stand after the practical."""
        if site := self._sites.find(remark):
            return replace(stay, site=site)
        days = [
            n for n in stay.days if self._timeline.days[n].weekday() in (weekdays_in(remark) or ())
        ]
        with suppress(BadValue):
            dated = self._timeline.within(self._dates.range(*self._dates.ends(remark)))
            days = [n for n in stay.days if n in dated]
        if days:
            return replace(stay, days=range(days[0], days[-1] + 1))
        message = f"{shown(remark)} is not read, as it is neither a site nor days of this column."
        cure = "Write a site as in Surgery @ North, and days as in Surgery (Mon-Wed)."
        self._document.warn("remark", stay.place, message, cure)
        return stay


def _text(value: object) -> str:
    if is_blank(value):
        return ""
    try:
        return unguard(parse_name(value))
    except BadValue:
        return str(value)[:100]
