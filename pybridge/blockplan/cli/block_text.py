"""The units of a block plan as text."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby

from blockplan.blocks.instance import Instance
from blockplan.blocks.plan import Unit
from blockplan.calendar import DateRange
from blockplan.wording import Wording

_LONGEST_LABEL = 14
_SHORTEST_LABEL = 3
_BARE_NAME = 4


def timetable(
    instance: Instance, units: Sequence[Unit], columns: int | None, words: Wording
) -> list[str]:
    """On a terminal of so many `columns` it is a grid, if one can show all of it."""
    grid = _grid(instance, units, columns, words) if units and columns else []
    return grid or list(_listing(instance, units, words))


def whose(unit: Unit, words: Wording) -> str:
    return f"{_group(unit.group, words)}, {unit.practical}"


def place(unit: Unit, words: Wording) -> str:
    return f"{unit.start}{_at(unit, words)}"


def score_parts(instance: Instance, words: Wording) -> dict[str, str]:
    from blockplan.blocks.pages.scoring import part_names

    return part_names(words)


def _group(name: str, words: Wording) -> str:
    """A longer name, such as "Gruppe 2" or a student's, says what it is."""
    return words.t("Group {name}", name=name) if len(name) <= _BARE_NAME else words.group(name)


def _at(unit: Unit, words: Wording) -> str:
    return "" if unit.site is None else f" {words.t('at {site}', site=unit.site)}"


def _listing(instance: Instance, units: Sequence[Unit], words: Wording) -> Iterator[str]:
    timeline, leave = instance.timeline, _leave(instance)
    for number, (group, row) in enumerate(groupby(units, lambda unit: unit.group)):
        if number:
            yield ""
        yield _group(group, words)
        for unit in row:
            first, last = (f"{words.weekday(day)} {day}" for day in (unit.start, unit.end))
            dates = words.t("{first} to {last}", first=first, last=last)
            days = timeline.within(DateRange(unit.start, unit.end))
            off = len(leave[group].intersection(days)) if group in leave else 0
            note = f" ({words.count(off, '{n} day of leave', '{n} days of leave')})" if off else ""
            yield f"  {dates}  {unit.practical}{_at(unit, words)}{note}"


def _leave(instance: Instance) -> dict[str, set[int]]:
    """The planning days of leave, for the groups that have any."""
    among = instance.timeline.among
    return {group.name: set(days) for group in instance.groups if (days := among(group.leave))}


def _grid(instance: Instance, units: Sequence[Unit], columns: int, words: Wording) -> list[str]:
    """Groups against weeks; nothing if that would hide days or sites, or be too wide."""
    timeline = instance.timeline
    margin = max(len(words.t("Month")), *(len(group.name) for group in instance.groups)) + 1
    cell_width = (columns - margin) // (len(timeline.weeks) + len(timeline.breaks)) - 1
    leave = _leave(instance)
    if cell_width < _SHORTEST_LABEL + bool(leave) or any(
        not p.weeks or p.sites for p in instance.practicals
    ):
        return []
    cell_width = min(cell_width, _LONGEST_LABEL)
    labels = _labels(
        [practical.name for practical in instance.practicals], cell_width - bool(leave)
    )
    firsts = [week.start for week in timeline.weeks]

    def line(head: str, cells: Sequence[str]) -> str:
        parts = (
            ("| " if first in timeline.breaks else "") + f"{cell:{cell_width}}"
            for first, cell in zip(firsts, cells, strict=True)
        )
        return f"{head:{margin}}{' '.join(parts)}".rstrip()

    taken = {
        (unit.group, day): labels[unit.practical]
        for unit in units
        for day in timeline.within(DateRange(unit.start, unit.end))
    }
    for group, off in leave.items():
        for week in timeline.weeks:
            if not off.isdisjoint(week):
                label = "" if off.issuperset(week) else taken.get((group, week.start), ".")
                taken[group, week.start] = f"{label}*"
    on_leave = words.t("Leave, for some or all of the week")
    days = [timeline.days[first] for first in firsts]
    return [
        line(words.t("Month"), [words.month(day)[:3] for day in days]),
        line(words.t("Day"), [str(day.day) for day in days]),
        *(line(g.name, [taken.get((g.name, day), ".") for day in firsts]) for g in instance.groups),
        "",
        words.t(
            "A column is a week, from {first} to {last}.", first=days[0], last=timeline.days[-1]
        ),
        *(f"{label:{cell_width}}  {name}" for name, label in labels.items() if label != name),
        *([f"{'*':{cell_width}}  {on_leave}"] if leave else []),
    ]


def _labels(names: Sequence[str], cell_width: int) -> dict[str, str]:
    """The beginning of each name, or its initials or a number where others begin alike."""
    labels: dict[str, str] = {}
    beginnings = Counter(name[:cell_width] for name in names)
    for name in sorted(names, key=lambda name: len(name) > cell_width):
        candidates = []
        if len(name) <= cell_width or beginnings[name[:cell_width]] == 1:
            candidates.append(name[:cell_width].rstrip())
        if " " in name:
            candidates.append("".join(word[0] for word in name.split())[:cell_width])
        candidates.append(name[: cell_width - 1] + name[-1])
        candidates += (name[: cell_width - len(str(n))] + str(n) for n in range(2, len(names) + 2))
        labels[name] = next(label for label in candidates if label not in labels.values())
    return {name: labels[name] for name in names}
