"""The lists of plan.xlsx: units, loads, days off and any leave, members, moves and scores."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from blockplan.blocks.pages import agenda, scoring
from blockplan.blocks.pages.grid import Grid
from blockplan.blocks.plan import Move, Plan, Unit
from blockplan.blocks.score import Score
from blockplan.publishing.spreadsheets import Cell, Listing, change_name, days_off, members, scores
from blockplan.wording import Wording


def listings(grid: Grid, words: Wording, score: Score | None, plan: Plan) -> Iterator[Listing]:
    yield _units(grid, words)
    yield _loads(grid, words)
    yield days_off(grid.instance, words)
    if any(grid.leave.values()):
        yield _leave(grid, words)
    if any(group.members for group in grid.instance.groups):
        yield members(grid.instance.groups, words)
    if plan.moves is not None:
        yield _moves(plan.moves, words)
    if score:
        yield scores(plan, scoring.part_names(words), words)
    if score and grid.instance.wishes:
        yield _wishes(grid, score, words)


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


def _leave(grid: Grid, words: Wording) -> Listing:
    t = words.t
    rows = [(row.group, at.first, at.last) for row in grid.rows for at in row.leave]
    return Listing(t("Leave"), (t("Group"), t("From"), t("To")), rows)


def _moves(moves: Sequence[Move], words: Wording) -> Listing:
    t = words.t
    before = t("Previous start"), t("Previous end"), t("Previous site")
    after = t("New start"), t("New end"), t("New site")
    rows = []
    for move in moves:
        if unit := move.after or move.before:
            kind = change_name(move, words)
            rows.append((unit.group, unit.practical, kind, *_stay(move.before), *_stay(move.after)))
    return Listing(t("Changes"), (t("Group"), t("Practical"), t("Change"), *before, *after), rows)


def _wishes(grid: Grid, score: Score, words: Wording) -> Listing:
    t = words.t
    rows = [
        (name, scoring.wish_text(words, wish), wish.rank, wish.weight, outcome)
        for name, own in score.groups.items()
        for outcome, wishes in zip(
            (t("Met"), t("Not met")),
            scoring.outcomes(grid.instance, grid.groups[name], own),
            strict=True,
        )
        for wish in wishes
    ]
    heads = t("Group"), t("Wish"), t("Choice"), t("Weight"), t("Outcome")
    return Listing(t("Wishes"), heads, rows)


def _stay(unit: Unit | None) -> tuple[Cell, Cell, Cell]:
    return (unit.start, unit.end, unit.site) if unit else (None, None, None)
