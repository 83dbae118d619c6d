"""The lists of plan.xlsx: units, loads, days off and any leave, members, moves and scores."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from blockplan.blocks.pages import agenda, scoring
from blockplan.blocks.pages.grid import Grid
from blockplan.blocks.plan import Move, Plan, Unit
from blockplan.blocks.score import Score
from blockplan.wording import Wording

Cell = str | int | date | None


@dataclass(frozen=True)
class Listing:
    name: str
    heads: Sequence[str]
    rows: Sequence[Sequence[Cell]]


def listings(grid: Grid, words: Wording, score: Score | None, plan: Plan) -> Iterator[Listing]:
    yield _units(grid, words)
    yield _loads(grid, words)
    yield _days_off(grid, words)
    if any(grid.leave.values()):
        yield _leave(grid, words)
    if any(group.members for group in grid.instance.groups):
        yield _members(grid, words)
    if plan.moves is not None:
        yield _moves(plan.moves, words)
    if score:
        yield _scores(score, plan.optimal, words)
    if score and grid.instance.wishes:
        yield _wishes(score, words)


def _units(grid: Grid, words: Wording) -> Listing:
    t = words.t
    heads = t("Group"), t("Practical"), t("Start"), t("End"), t("Site")
    rows = [(unit.group, unit.practical, *_stay(unit)) for row in grid.rows for unit in row.units]
    return Listing(t("List"), heads, rows)


def _loads(grid: Grid, words: Wording) -> Listing:
    t, places = words.t, agenda.Agendas(grid).places
    names = t("Practical"), t("Site"), t("Resource"), t("From"), t("To")
    numbers = t("Taken"), t("Capacity"), t("Free"), t("Minimum")
    has_seats = any(load.in_students for load in grid.loads)
    rows = [
        (
            *(load.practical, load.site, load.resource, dates.first, dates.last),
            *(level.load, level.capacity, level.free, level.min_load or None),
            *[t("Students") if load.in_students else t("Groups")] * has_seats,
        )
        for load in grid.loads
        for dates, level in places(load)
    ]
    return Listing(t("Loads"), (*names, *numbers, *[t("Counted")] * has_seats), rows)


def _days_off(grid: Grid, words: Wording) -> Listing:
    t = words.t
    rows = [(off.dates.first, off.dates.last, off.name) for off in agenda.time_off(grid, words)]
    return Listing(t("Holidays and breaks"), (t("From"), t("To"), t("Holiday")), rows)


def _leave(grid: Grid, words: Wording) -> Listing:
    t = words.t
    rows = [(row.group, at.first, at.last) for row in grid.rows for at in row.leave]
    return Listing(t("Leave"), (t("Group"), t("From"), t("To")), rows)


def _members(grid: Grid, words: Wording) -> Listing:
    """By name alone: the workbook is published, and ids and addresses are not for everyone."""
    t = words.t
    rows = [(group.name, member.name) for group in grid.instance.groups for member in group.members]
    return Listing(t("Members"), (t("Group"), t("Name")), rows)


def _moves(moves: Sequence[Move], words: Wording) -> Listing:
    t = words.t
    before = t("Previous start"), t("Previous end"), t("Previous site")
    after = t("New start"), t("New end"), t("New site")
    rows = []
    for move in moves:
        if unit := move.after or move.before:
            kind = t("dropped") if not move.after else t("moved") if move.before else t("new")
            rows.append((unit.group, unit.practical, kind, *_stay(move.before), *_stay(move.after)))
    return Listing(t("Changes"), (t("Group"), t("Practical"), t("Change"), *before, *after), rows)


def _scores(score: Score, optimal: bool, words: Wording) -> Listing:
    """The whole plan, then each group, in the points that each part gives."""
    t, names = words.t, scoring.part_names(words)
    whole = f"{t('The whole plan')} ({t('optimal')})" if optimal else t("The whole plan")
    rows: list[Sequence[Cell]] = [(whole, score.total, *(score.parts[part] for part in names))]
    rows += [
        (name, own.total, *(own.parts.get(part) for part in names))
        for name, own in score.groups.items()
    ]
    return Listing(t("Score"), (t("Group"), t("Score"), *names.values()), rows)


def _wishes(score: Score, words: Wording) -> Listing:
    t = words.t
    rows = [
        (name, scoring.wish_text(words, wish), wish.rank, wish.weight, outcome)
        for name, own in score.groups.items()
        for outcome, wishes in ((t("Met"), own.met), (t("Not met"), own.unmet))
        for wish in wishes
    ]
    heads = t("Group"), t("Wish"), t("Choice"), t("Weight"), t("Outcome")
    return Listing(t("Wishes"), heads, rows)


def _stay(unit: Unit | None) -> tuple[Cell, Cell, Cell]:
    return (unit.start, unit.end, unit.site) if unit else (None, None, None)
