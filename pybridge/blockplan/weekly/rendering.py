"""`render` for a weekly timetable: the pages, the calendars and the spreadsheets."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import Any

from blockplan.files import StrPath
from blockplan.publishing.earlier import Comparison
from blockplan.publishing.rendering import Files, Publication, Target, publish, require_valid
from blockplan.weekly import formats
from blockplan.weekly.check import violations
from blockplan.weekly.instance import WeeklyInstance
from blockplan.weekly.pages.site import Pages
from blockplan.weekly.phrases import Phrases
from blockplan.weekly.plan import WeeklyPlan
from blockplan.weekly.replanning import is_same_term, moves
from blockplan.weekly.score import score


def comparison(instance: WeeklyInstance) -> Comparison:
    return Comparison(formats.load_plan, partial(is_same_term, instance), partial(moves, instance))


def render(
    instance: WeeklyInstance,
    plan: StrPath | Mapping[str, Any] | WeeklyPlan,
    out: StrPath,
    language: str = "en",
    spare: Path | None = None,
    public: bool = False,
) -> Publication:
    say, plan = Phrases(instance, language), formats.load_plan(plan, instance)
    require_valid(plan, violations(instance, plan.meetings or plan.partial))
    points = None
    if plan.status == "solved":
        points = score(instance, plan.meetings) if instance.is_scored else None
        plan = plan.scored(points)

    def site(instance: WeeklyInstance, plan: WeeklyPlan, published: datetime) -> _Site:
        return _Site(instance, plan, None if public else points, say, published)

    return publish(instance, plan, Target(Path(out), spare, public), site, comparison(instance))


class _Site(Pages):
    def spreadsheets(self) -> Files:
        from blockplan.weekly.exports import spreadsheets

        yield "plan.csv", spreadsheets.plan_csv(self.schedule, self.plan)
        yield (
            "plan.xlsx",
            spreadsheets.plan_xlsx(self.schedule, self.plan, self.title, self.say, self.published),
        )

    def calendars(self) -> Iterable[tuple[str, bytes]]:
        from blockplan.weekly.exports.calendars import Calendars

        return Calendars(self.schedule, self.say).files()
