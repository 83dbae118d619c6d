"""`render` for block practicals: the pages, the calendars and the spreadsheets."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import Any

from blockplan.blocks import formats
from blockplan.blocks.check import violations
from blockplan.blocks.instance import Instance
from blockplan.blocks.pages.site import Pages
from blockplan.blocks.plan import Plan
from blockplan.blocks.replanning import is_same_term, moves
from blockplan.blocks.score import score
from blockplan.files import StrPath
from blockplan.publishing.earlier import Comparison
from blockplan.publishing.rendering import Files, Publication, Target, publish, require_valid
from blockplan.wording import Wording


def comparison(instance: Instance) -> Comparison:
    return Comparison(formats.load_plan, partial(is_same_term, instance), moves)


def render(
    instance: Instance,
    plan: StrPath | Mapping[str, Any] | Plan,
    out: StrPath,
    language: str = "en",
    spare: Path | None = None,
    public: bool = False,
) -> Publication:
    words, plan = Wording(language), formats.load_plan(plan, instance)
    require_valid(plan, violations(instance, plan.units or plan.partial))
    points = None
    if plan.status == "solved":
        points = score(instance, plan.units) if instance.is_scored else None
        plan = plan.scored(points)

    def site(instance: Instance, plan: Plan, published: datetime) -> _Site:
        return _Site(instance, plan, None if public else points, words, published)

    return publish(instance, plan, Target(Path(out), spare, public), site, comparison(instance))


class _Site(Pages):
    def spreadsheets(self) -> Files:
        from blockplan.blocks.exports import workbook
        from blockplan.publishing.spreadsheets import to_csv

        units = (unit for row in self.grid.rows for unit in row.units)
        rows = ((unit.group, unit.practical, unit.start, unit.end, unit.site) for unit in units)
        heads = "group", "practical", "start", "end", "site"
        yield "plan.csv", to_csv(heads, rows, names=("group", "practical", "site"))
        book = workbook.Workbook(self.title, self.grid, self.words, self.published)
        yield "plan.xlsx", book.of_plan(self.plan, self.score)

    def calendars(self) -> Iterable[tuple[str, bytes]]:
        from blockplan.blocks.exports.calendars import Calendars

        return Calendars(self.grid, self.words).files(self.links, self.hosts)
