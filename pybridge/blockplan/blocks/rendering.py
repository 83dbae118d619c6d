"""Everything for readers: the pages, the calendars and the spreadsheets, in one folder."""

from __future__ import annotations

import json
from collections.abc import Iterator, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from blockplan.blocks.check import Violation, violations
from blockplan.blocks.instance import Instance
from blockplan.blocks.plan import Plan
from blockplan.blocks.score import Score, score
from blockplan.errors import BlockplanError
from blockplan.wording import Wording

# Where a run without a plan goes if the folder holds a published one.
NO_PLAN = "no-plan/"


class InvalidPlanError(BlockplanError, ValueError):
    """The plan breaks rules of the instance, and so was not published."""

    def __init__(self, broken: Sequence[Violation]) -> None:
        self.violations = tuple(broken)
        super().__init__(self.violations)

    def __str__(self) -> str:
        lines = [f"  {violation}" for violation in self.violations[:20]]
        if more := len(self.violations) - len(lines):
            lines.append(f"  ... and {more} more, which `blockplan check` lists.")
        return "\n".join(["Nothing was written, because the plan is not valid:", *lines])


def render(
    source: str | PathLike[str] | dict[str, Any] | Instance,
    plan: str | PathLike[str] | dict[str, Any] | Plan,
    out: str | PathLike[str],
    language: str = "en",
) -> Path:
    """Write the site, `plan.json`, `plan.csv`, `plan.xlsx` and the calendars into the folder `out`.

    Returns the page to open. A plan that is not `solved` gets one page that says why, and its
    `plan.json`; these go to `no-plan/` if the folder holds a published plan, which stays as it is.
    Raises `InvalidPlanError` for a solved plan that fails `check`.
    """
    from blockplan.blocks import formats
    from blockplan.blocks.pages.site import Pages
    from blockplan.publishing.folder import Folder

    words = Wording(language)
    instance, plan = formats.load(source), formats.load_plan(plan)
    solved = plan.status == "solved"
    broken = violations(instance, plan.units or plan.partial)
    # A draft may break any rule, but it must be about this instance.
    if broken := [violation for violation in broken if solved or violation.rule == "unknown"]:
        raise InvalidPlanError(broken)
    points = score(instance, plan.units) if solved and instance.is_scored else None
    plan = _with_score(plan, points) if solved else plan

    folder = Folder(Path(out), spare=Path(source) if isinstance(source, str | PathLike) else None)
    pages = Pages(instance, plan, points, words)
    prefix = NO_PLAN if not solved and folder.has_written("site.css") else ""

    def contents() -> Iterator[tuple[str, str | bytes]]:
        yield "plan.json", json.dumps(plan.to_dict(), indent=1, ensure_ascii=False) + "\n"
        if not solved:
            yield "index.html", pages.no_plan(beside_site=bool(prefix))
            return
        from blockplan.blocks.exports import calendars, table, workbook
        from blockplan.publishing.ical import unless_same

        yield "plan.csv", table.to_csv(pages.grid)
        yield "plan.xlsx", workbook.to_xlsx(pages.grid, pages.title, words, points, plan)
        for name, calendar in calendars.Calendars(pages.grid, words).files(pages.links):
            yield name, unless_same(calendar, folder.published(name))
        yield from pages.files()

    folder.publish(((prefix + name, content) for name, content in contents()), within=prefix)
    return Path(out, prefix, "index.html")


def _with_score(plan: Plan, points: Score | None) -> Plan:
    """The plan or the instance may have been edited since: a proof holds for its own score only."""
    if points is None:
        return replace(plan, score=None, optimal=False, score_parts={}, group_scores={})
    return replace(
        plan,
        score=points.total,
        optimal=plan.optimal and plan.score == points.total,
        score_parts=points.parts,
        group_scores={name: own.to_dict() for name, own in points.groups.items()},
    )
