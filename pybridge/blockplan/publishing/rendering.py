"""Everything for readers, of either kind of timetable, into one folder."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, Protocol

from blockplan.errors import BlockplanError
from blockplan.files import StrPath
from blockplan.plans import CommonPlan
from blockplan.publishing.folder import Folder
from blockplan.violations import CommonViolation

# Where a run without a plan goes if the folder holds a published one.
NO_PLAN = "no-plan/"

Files = Iterable[tuple[str, str | bytes]]


class InvalidPlanError(BlockplanError, ValueError):
    """The plan breaks rules of the instance, and so was not published."""

    def __init__(self, broken: Sequence[CommonViolation]) -> None:
        self.violations = tuple(broken)
        super().__init__(self.violations)

    def __str__(self) -> str:
        lines = [f"  {violation}" for violation in self.violations[:20]]
        if more := len(self.violations) - len(lines):
            lines.append(f"  ... and {more} more, which `blockplan check` lists.")
        return "\n".join(["Nothing was written, because the plan is not valid:", *lines])


class Site(Protocol):
    def no_plan(self, beside_site: bool) -> str:
        """One page that stands alone, so that it can be sent to whoever can help."""

    def spreadsheets(self) -> Files: ...

    def calendars(self) -> Iterable[tuple[str, bytes]]: ...

    def files(self) -> Files:
        """The overview comes last, so that it never links to a page that is not there yet."""


def require_valid(plan: CommonPlan[Any], broken: Iterable[CommonViolation]) -> None:
    """A plan that is not solved may break any rule, but it must be about this instance."""
    if counting := [one for one in broken if plan.status == "solved" or one.rule == "unknown"]:
        raise InvalidPlanError(counting)


def publish(site: Site, plan: CommonPlan[Any], out: StrPath, spare: Path | None) -> Path:
    """Returns the page to open. `spare` is the instance's file, which no output may replace."""
    folder, solved = Folder(Path(out), spare), plan.status == "solved"

    def contents() -> Iterator[tuple[str, str | bytes]]:
        yield "plan.json", json.dumps(plan.to_dict(), indent=1, ensure_ascii=False) + "\n"
        if not solved:
            yield "index.html", site.no_plan(beside_site=bool(prefix))
            return
        from blockplan.publishing.ical import unless_same

        yield from site.spreadsheets()
        for name, calendar in site.calendars():
            yield name, unless_same(calendar, folder.published(name))
        yield from site.files()

    with folder.writing():
        prefix = NO_PLAN if not solved and folder.has_written("site.css") else ""
        folder.publish(((prefix + name, content) for name, content in contents()), within=prefix)
    return Path(out, prefix, "index.html")
