"""Everything for readers, of either kind of timetable, into one folder."""

from __future__ import annotations

import json
import logging
from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import datetime
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple, Protocol

from blockplan.errors import BlockplanError
from blockplan.instances import CommonInstance
from blockplan.plans import CommonPlan
from blockplan.publishing.clock import now
from blockplan.publishing.earlier import Comparison, EarlierPlans, to_json
from blockplan.publishing.folder import Edition, Folder
from blockplan.violations import CommonViolation

# Where a run without a plan goes if the folder holds a published one.
NO_PLAN = "no-plan/"

Files = Iterable[tuple[str, str | bytes]]

_log = logging.getLogger("blockplan")


class Target(NamedTuple):
    """`spare` is the instance's file, which no output may replace."""

    folder: Path
    spare: Path | None = None
    public: bool = False


class Publication(NamedTuple):
    """`page` is the one to open. `reshuffled` is the kept plan whose parts were moved unasked."""

    page: Path
    reshuffled: Path | None = None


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


# The site of an instance and a plan, as published at some time.
MakeSite = Callable[[Any, Any, datetime], Site]


def require_valid(plan: CommonPlan[Any], broken: Iterable[CommonViolation]) -> None:
    """A plan that is not solved may break any rule, but it must be about this instance."""
    if counting := [one for one in broken if plan.status == "solved" or one.rule == "unknown"]:
        raise InvalidPlanError(counting)


def publish(
    instance: CommonInstance,
    plan: CommonPlan[Any],
    target: Target,
    make_site: MakeSite,
    comparison: Comparison,
) -> Publication:
    """A public site is made of an instance and a plan from which all that is private is gone."""
    folder = Folder(target.folder, target.spare)
    with folder.writing():
        was_public = folder.edition is not None and folder.edition.public
        if plan.status != "solved":
            if target.public or was_public:
                instance, plan = instance.for_students(), plan.for_students()
            return _publish_no_plan(folder, plan, make_site(instance, plan, now()), target.public)

        earlier = EarlierPlans(folder, instance, comparison)
        moves, is_unasked = earlier.changes(plan)
        plan, kept = plan.changed(moves=moves), folder.path / earlier.new_name()
        shown = (
            (instance.for_students(), plan.for_students()) if target.public else (instance, plan)
        )
        time, site_files = _dated(folder, lambda time: make_site(*shown, time))
        # The replaced plan is kept first, so that not even a hard kill can lose it.
        plan_json = [("plan.json", _plan_json(folder, shown[1]))]
        contents = chain(earlier.files(plan, target.public), plan_json, site_files)
        folder.publish(
            contents, Edition(time, target.public, earlier.term), only_ours=target.public
        )

    if target.public:
        _warn_of_leaks(instance, target)
    elif was_public:
        _log.warning("%s was public, and now shows more than students may see.", target.folder)
    page, moved = target.folder / "index.html", [m for m in moves or () if m.before]
    if not (is_unasked and moved and earlier.published):
        return Publication(page)
    _log.warning(
        "Warning: %d of the %d %ss published in %s have %s. The replaced plan is kept as %s.",
        *(len(moved), len(earlier.published.parts), plan.part_noun, target.folder),
        *("moved" if all(move.after for move in moved) else "moved or gone", kept),
    )
    return Publication(page, kept)


def _publish_no_plan(
    folder: Folder, plan: CommonPlan[Any], site: Site, public: bool
) -> Publication:
    prefix = NO_PLAN if folder.has_written("site.css") else ""
    page = site.no_plan(beside_site=bool(prefix))
    contents: Files = [
        (f"{prefix}plan.json", to_json(plan.to_dict())),
        (f"{prefix}index.html", page),
    ]
    folder.publish(contents, folder.edition, within=prefix, only_ours=public and not prefix)
    return Publication(folder.path / prefix / "index.html")


def _dated(folder: Folder, site_at: Callable[[datetime], Site]) -> tuple[datetime, Files]:
    """The time of publication and the files. The time stays if no page or spreadsheet changes."""
    if folder.edition is not None:
        site, same = site_at(folder.edition.time), []
        for name, content in chain(site.spreadsheets(), site.files()):
            if not folder.has_written_this(name, content):
                break
            same.append((name, content))
        else:
            return folder.edition.time, chain(_calendars(folder, site), same)
    time = now()
    site = site_at(time)
    return time, chain(site.spreadsheets(), _calendars(folder, site), site.files())


def _calendars(folder: Folder, site: Site) -> Iterator[tuple[str, bytes]]:
    from blockplan.publishing.ical import unless_same

    for name, calendar in site.calendars():
        yield name, unless_same(calendar, folder.published(name))


def _plan_json(folder: Folder, plan: CommonPlan[Any]) -> bytes:
    """The old file, if the same strategy has found the same plan again in another time."""

    def untimed(data: bytes) -> object:
        fields = json.loads(data)
        return fields | {"stats": fields.get("stats", {}).get("strategy")}

    new, old = to_json(plan.to_dict()), folder.published("plan.json")
    return old if old and untimed(old) == untimed(new) else new


def _warn_of_leaks(instance: CommonInstance, target: Target) -> None:
    """What is private and can't be left out."""
    if named := [
        g.name for g in instance.groups if any(m.id and m.name == g.name for m in g.members)
    ]:
        _log.warning(
            "Warning: The names of groups are public, and %d are a student's, such as “%s”. "
            "Name these groups by their ids.",
            *(len(named), named[0]),
        )
    if target.spare and target.spare.resolve().is_relative_to(target.folder.resolve()):
        _log.warning("Warning: %s lies in the public folder. Move it elsewhere.", target.spare)
