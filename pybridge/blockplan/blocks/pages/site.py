"""Fills the templates of html/blocks/pages/."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, partial
from typing import Any

from markupsafe import Markup

from blockplan import files
from blockplan.blocks import explain
from blockplan.blocks.instance import Instance
from blockplan.blocks.pages import agenda, scoring
from blockplan.blocks.pages.grid import Grid, Row
from blockplan.blocks.pages.links import Links
from blockplan.blocks.plan import Move, Plan
from blockplan.blocks.score import Score
from blockplan.publishing.names import natural_order
from blockplan.publishing.templates import environment, stylesheet
from blockplan.wording import Wording

# One overview holds up to ONE_PAGE groups; more are dealt onto pages of PER_PAGE.
ONE_PAGE, PER_PAGE = 240, 100
# Up to FEW groups are all in sight in the finder; more are folded into ranges.
FEW = 60


@dataclass(frozen=True)
class Part:
    """Some of the groups: a page of the overview, or a fold of the finder."""

    rows: Sequence[Row]
    address: str


class Pages:
    def __init__(self, instance: Instance, plan: Plan, score: Score | None, words: Wording) -> None:
        self.grid = Grid(instance, plan.units or plan.partial)
        self.links = Links(instance)
        self.title = instance.title or words.t("Practicals")
        self.plan, self.score, self.words = plan, score, words
        self._jinja = environment(words.language)
        self._why = explain.view(instance, plan, words.language)
        self._context: dict[str, Any] = {
            "instance": instance,
            "plan": plan,
            "score": score,
            "grid": self.grid,
            "links": self.links,
            "title": self.title,
            "why": self._why,
            "part_names": scoring.part_names(words),
            "wish_text": partial(scoring.wish_text, words),
        }
        # The same on every page, of which there may be thousands.
        time_off = self._page("time-off", entries=agenda.time_off(self.grid, words))
        self._context["time_off"] = Markup(time_off)

    def _page(self, template: str, **context: object) -> str:
        return self._jinja.get_template(f"blocks/pages/{template}.html").render(
            self._context, **context
        )

    def no_plan(self, beside_site: bool) -> str:
        return self._page("no-plan", standalone=True, beside_site=beside_site, most=ONE_PAGE)

    def files(self) -> Iterator[tuple[str, str]]:
        yield "site.css", stylesheet()
        yield _script("agenda.js")
        yield from self._groups()
        yield from self._practicals()
        if self.plan.moves is not None:
            yield "changes.html", self._page("changes", root="")
        if self.plan.score is not None:
            yield "score.html", self._page("score", root="")
        if self._why:
            yield "why.html", self._page("slack", root="")
        yield from self._overviews()

    def _overviews(self) -> Iterator[tuple[str, str]]:
        rows = self.grid.rows
        in_order = sorted(rows, key=lambda row: natural_order(row.group))
        parts = _parts(rows, ONE_PAGE) if len(rows) <= ONE_PAGE else _parts(in_order, PER_PAGE)
        folds = []
        if len(rows) > FEW:
            folds = _parts(in_order, 25 if len(rows) <= ONE_PAGE else PER_PAGE)
        has_members = any(group.members for group in self.grid.instance.groups)
        if folds or has_members:
            yield _script("find.js")
        for part in parts[1:]:
            yield part.address, self._page("overview-part", root="", parts=parts, part=part)
        index = self._page(
            "overview", root="", parts=parts, part=parts[0], folds=folds, has_members=has_members
        )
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


def _script(name: str) -> tuple[str, str]:
    return name, (files.data_dir("html") / "blocks" / "pages" / name).read_text(encoding="utf-8")


def _parts(rows: Sequence[Row], size: int) -> list[Part]:
    return [
        Part(rows[n : n + size], f"overview-{n // size + 1}.html" if n else "index.html")
        for n in range(0, max(1, len(rows)), size)
    ]
