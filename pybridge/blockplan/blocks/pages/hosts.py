"""Those who receive students: a practical, a ward or a whole site. Each has a page."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from blockplan.blocks.instance import Practical
from blockplan.blocks.pages.grid import Grid
from blockplan.blocks.pages.links import Links
from blockplan.blocks.plan import Move, Unit
from blockplan.calendar import DateRange
from blockplan.publishing.names import by_name, natural_order


@dataclass(frozen=True)
class Host:
    """A ward has both a `practical` and a `site`. Its `units` are in the order of the groups."""

    address: str
    practical: Practical | None
    site: str | None
    units: Sequence[Unit]

    @property
    def key(self) -> tuple[str | None, str | None]:
        return self.practical.name if self.practical else None, self.site

    @property
    def name(self) -> str:
        return ", ".join(filter(None, self.key))


@dataclass(frozen=True)
class HeadCount:
    """Who has a day in the week that `begins` then, and has these planning `days`."""

    begins: date
    days: DateRange
    groups: int
    students: int


def hosts(grid: Grid, links: Links) -> Iterator[Host]:
    """Each practical followed by its wards, and then the sites."""
    at: dict[tuple[str | None, str | None], list[Unit]] = defaultdict(list)
    for row in grid.rows:
        for unit in row.units:
            at[unit.practical, unit.site].append(unit)
            at[None, unit.site].append(unit)
    for practical in grid.instance.practicals:
        name = practical.name
        yield Host(links.practical[name], practical, None, grid.columns[name])
        for ward in by_name(practical.sites):
            yield Host(links.ward[name, ward.name], practical, ward.name, at[name, ward.name])
    for site in by_name(grid.instance.sites):
        yield Host(links.site[site.name], None, site.name, at[None, site.name])


def head_counts(grid: Grid, host: Host) -> Iterator[HeadCount]:
    """For each week in which anybody comes."""
    timeline = grid.axis.timeline
    week_of = [number for number, week in enumerate(timeline.weeks) for _ in week]
    present: dict[int, set[str]] = defaultdict(set)
    for unit in host.units:
        for day in timeline.within(DateRange(unit.start, unit.end)):
            if day not in grid.leave[unit.group]:
                present[week_of[day]].add(unit.group)
    for number, groups in sorted(present.items()):
        week = grid.axis.weeks[number]
        begins = grid.instance.calendar.week_of(week.first)
        students = sum(grid.groups[group].head_count for group in groups)
        days = DateRange(week.first, week.last)
        yield HeadCount(begins, days, len(groups), students)


def count_moves(moves: Iterable[Move]) -> Counter[tuple[str | None, str | None]]:
    """How many concern each host, by its key."""
    counts: Counter[tuple[str | None, str | None]] = Counter()
    for move in moves:
        ends = [unit for unit in (move.before, move.after) if unit]
        keys = {(unit.practical, site) for unit in ends for site in (unit.site, None)}
        counts.update({*keys, *((None, unit.site) for unit in ends)})
    return counts


def moves_by_ward(moves: Iterable[Move]) -> dict[tuple[str, str | None], list[Move]]:
    """By practical and site, each with the ends that lie there: a change of site is two moves."""
    own: dict[tuple[str, str | None], list[Move]] = defaultdict(list)
    for move in moves:
        before, after = move.before, move.after
        is_split = before and after and before.site != after.site
        for part in (Move(before, None), Move(None, after)) if is_split else (move,):
            if unit := part.after or part.before:
                own[unit.practical, unit.site].append(part)
    in_order = sorted(own, key=lambda key: (natural_order(key[0]), natural_order(key[1] or "")))
    return {key: own[key] for key in in_order}
