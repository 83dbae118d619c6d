"""Fills the templates of html/blocks/pages/."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cache, partial

from markupsafe import Markup

from blockplan.blocks import explain
from blockplan.blocks.instance import Instance
from blockplan.blocks.pages import agenda, scoring
from blockplan.blocks.pages.grid import Grid, Row
from blockplan.blocks.pages.links import Links
from blockplan.blocks.plan import Move, Plan
from blockplan.blocks.score import Score
from blockplan.publishing.names import natural_order
from blockplan.publishing.pages import MANY, CommonPages, Directory, Link
from blockplan.wording import Wording

# One overview holds up to ONE_PAGE groups; more are dealt onto pages of PER_PAGE.
ONE_PAGE, PER_PAGE = MANY, 100


@dataclass(frozen=True)
class Part:
    """The groups of one page of the overview."""

    rows: Sequence[Row]
    address: str


class Pages(CommonPages):
    def __init__(
        self,
        instance: Instance,
        plan: Plan,
        score: Score | None,
        words: Wording,
        published: datetime,
    ) -> None:
        self.grid = Grid(instance, plan.units or plan.partial)
        self.links = Links(instance)
        self.title = instance.title or words.t("Practicals")
        self.plan, self.score, self.words = plan, score, words
        super().__init__(
            instance,
            plan,
            words,
            published,
            explain.view(instance, plan, words.language),
            score=score,
            grid=self.grid,
            links=self.links,
            title=self.title,
            part_names=scoring.part_names(words),
            wish_text=partial(scoring.wish_text, words),
        )

    def files(self) -> Iterator[tuple[str, str]]:
        groups = Directory(
            Link(group.name, self.links.group[group.name], group.members)
            for group in self.grid.instance.groups
        )
        yield from self._common_files(self.plan, groups)
        yield from self._groups()
        yield from self._practicals()
        yield from self._overviews(groups)

    def _overviews(self, groups: Directory) -> Iterator[tuple[str, str]]:
        rows = self.grid.rows
        in_order = sorted(rows, key=lambda row: natural_order(row.group))
        parts = _parts(rows, ONE_PAGE) if len(rows) <= ONE_PAGE else _parts(in_order, PER_PAGE)
        for part in parts[1:]:
            yield part.address, self._page("overview-part", root="", parts=parts, part=part)
        index = self._page("overview", root="", parts=parts, part=parts[0], groups=groups)
        yield "index.html", index

    def _groups(self) -> Iterator[tuple[str, str]]:
        agendas = agenda.Agendas(self.grid)
        moves: dict[str, list[Move]] = defaultdict(list)
        for move in self.plan.moves or ():
            if unit := move.after or move.before:
                moves[unit.group].append(move)

        # Many groups have the same entry, which is filled in only once.
        @cache
        def item(entry: agenda.Entry, changed: bool) -> Markup:
            return Markup(self._page("entry", root="../", entry=entry, changed=changed))

        for row in self.grid.rows:
            moved = {(m.after.practical, m.after.start) for m in moves[row.group] if m.after}
            entries = [item(e, (e.practical, e.first) in moved) for e in agendas.of_group(row)]
            page = self._page("group", root="../", row=row, entries=entries, moves=moves[row.group])
            yield f"{self.links.group[row.group]}.html", page

    def _practicals(self) -> Iterator[tuple[str, str]]:
        agendas = agenda.Agendas(self.grid)
        for practical in self.grid.instance.practicals:
            name = practical.name
            page = self._page(
                "practical",
                root="../",
                practical=practical,
                cohorts=agenda.cohorts(self.grid.columns[name]),
                loads=self.grid.loads_of(practical),
                places=agendas.places,
                leave=agendas.leave,
            )
            yield f"{self.links.practical[name]}.html", page


def _parts(rows: Sequence[Row], size: int) -> list[Part]:
    return [
        Part(rows[n : n + size], f"overview-{n // size + 1}.html" if n else "index.html")
        for n in range(0, max(1, len(rows)), size)
    ]
