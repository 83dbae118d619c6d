"""Fills the templates of html/blocks/pages/."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cache, cached_property, partial

from markupsafe import Markup

from blockplan import files
from blockplan.blocks import explain
from blockplan.blocks.instance import Instance
from blockplan.blocks.pages import agenda, scoring
from blockplan.blocks.pages.attendance import attendance
from blockplan.blocks.pages.grid import Grid, Row
from blockplan.blocks.pages.hosts import Host, count_moves, head_counts, hosts, moves_by_ward
from blockplan.blocks.pages.links import Links
from blockplan.blocks.pages.loads import Load
from blockplan.blocks.plan import Move, Plan, Unit
from blockplan.blocks.score import Score
from blockplan.publishing.names import by_name, natural_order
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
        self.hosts = list(hosts(self.grid, self.links))
        self._ward_moves = moves_by_ward(plan.moves or ())
        self._group_moves: dict[str, list[Move]] = {group.name: [] for group in instance.groups}
        for move in plan.moves or ():
            if unit := move.after or move.before:
                self._group_moves.setdefault(unit.group, []).append(move)
        super().__init__(
            instance,
            plan,
            words,
            published,
            explain.view(instance, plan, words.language),
            score=score,
            moves_by_group=self._group_moves,
            moves_by_ward=self._ward_moves,
            outcomes=partial(scoring.outcomes, instance),
            practicals={practical.name: practical for practical in instance.practicals},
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
        yield from self._hosts()
        yield from self._overviews(groups)

    def _overviews(self, groups: Directory) -> Iterator[tuple[str, str]]:
        rows = self.grid.rows
        in_order = sorted(rows, key=lambda row: natural_order(row.group))
        parts = _parts(rows, ONE_PAGE) if len(rows) <= ONE_PAGE else _parts(in_order, PER_PAGE)
        for part in parts[1:]:
            yield part.address, self._page("overview-part", root="", parts=parts, part=part)
        sites = Directory(
            Link(host.name, host.address) for host in self.hosts if not host.practical
        )
        index = self._page(
            "overview", root="", parts=parts, part=parts[0], groups=groups, sites=sites
        )
        yield "index.html", index

    def _groups(self) -> Iterator[tuple[str, str]]:
        agendas = agenda.Agendas(self.grid)
        moves = self._group_moves

        # Many groups have the same entry, which is filled in only once.
        @cache
        def item(entry: agenda.Entry, changed: bool) -> Markup:
            return Markup(self._page("entry", root="../", entry=entry, changed=changed))

        for row in self.grid.rows:
            moved = {(m.after.practical, m.after.start) for m in moves[row.group] if m.after}
            entries = [item(e, (e.practical, e.first) in moved) for e in agendas.of_group(row)]
            page = self._page("group", root="../", row=row, entries=entries, moves=moves[row.group])
            yield f"{self.links.group[row.group]}.html", page

    def _hosts(self) -> Iterator[tuple[str, str]]:
        yield "host.js", (files.data_dir("html") / "blocks/pages/host.js").read_text("utf-8")
        agendas = agenda.Agendas(self.grid)
        changed = {self.links.host(*ward) for ward in self._ward_moves}
        changes = count_moves(self.plan.moves or ())
        for host in self.hosts:
            cohorts = agenda.cohorts(host.units)
            page = self._page(
                "host" if host.site else "practical",
                root="../",
                host=host,
                cohorts=cohorts,
                head_counts=list(head_counts(self.grid, host)),
                related=Directory(self._related(host)),
                moves=changes[host.key],
                changed_wards=changed,
                loads=self._loads(host),
                places=agendas.places,
                leave=agendas.leave,
            )
            yield f"{host.address}.html", page
            if host.practical and (host.site or not host.practical.sites):
                for cohort in cohorts:
                    yield self._attendance(host, cohort)

    def _attendance(self, host: Host, cohort: Sequence[Unit]) -> tuple[str, str]:
        sheets = attendance(self.grid, cohort)
        page = self._page("attendance", root="../", host=host, cohort=cohort, attendance=sheets)
        return f"{self.links.attendance(cohort[0])}.html", page

    def _related(self, host: Host) -> Iterator[Link]:
        """A ward's practical and site, or the wards of a practical or a site."""
        if host.practical and host.site:
            yield Link(host.practical.name, f"../{self.links.practical[host.practical.name]}")
            yield Link(host.site, f"../{self.links.site[host.site]}")
        elif host.practical:
            for ward in by_name(host.practical.sites):
                yield Link(ward.name, f"../{self.links.ward[host.practical.name, ward.name]}")
        else:
            for practical in self.grid.instance.practicals:
                if address := self.links.host(practical.name, host.site):
                    yield Link(practical.name, f"../{address}")

    def _loads(self, host: Host) -> list[Load]:
        if host.practical and not host.site:
            return self.grid.loads_of(host.practical)
        return self._site_loads[host.key]

    @cached_property
    def _site_loads(self) -> dict[tuple[str | None, str | None], list[Load]]:
        loads = defaultdict(list)
        for load in self.grid.loads:
            loads[load.practical, load.site].append(load)
        return loads


def _parts(rows: Sequence[Row], size: int) -> list[Part]:
    return [
        Part(rows[n : n + size], f"overview-{n // size + 1}.html" if n else "index.html")
        for n in range(0, max(1, len(rows)), size)
    ]
