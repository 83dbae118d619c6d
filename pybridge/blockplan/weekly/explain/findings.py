"""Reasons and bottlenecks as sentences."""

from __future__ import annotations

from blockplan.weekly.explain.phrases import Phrases
from blockplan.weekly.phrases import DASH
from blockplan.weekly.plan import Finding

_MOST_CLASSES = 4


def sentences(say: Phrases, finding: Finding) -> list[str]:
    """What was found, and then how it was counted."""
    needs, has = (say.amount(n or 0, finding.unit) for n in (finding.needs, finding.has))
    who = say.listed(finding.courses)
    if 0 < len(finding.classes) <= _MOST_CLASSES:
        who = say.classes(who, finding.classes)
    match finding.kind:
        case "time":
            return [_shortage(say, finding, who, needs, has), *_counted(say, finding)]
        case "no_place":
            text = say.t("No time and place is left for {who}.", who=who)
        case "seats":
            text = say.t(
                "{who} needs {needs}, and the largest room that it may use has {has}.",
                who=who,
                needs=needs,
                has=has,
            )
        case "days":
            text = say.t(
                "{who} needs {needs} far enough apart, and has only {has}.",
                who=who,
                needs=needs,
                has=has,
            )
        case "unplaced":
            lacking = say.amount((finding.needs or 0) - (finding.has or 0), "meetings")
            text = say.t("{who}: {lacking} could not be placed.", who=who, lacking=lacking)
        case "contested":
            text = say.t("The search kept having to move meetings of {who}.", who=who)
        case _:
            text = finding.message
    return [text]


def _shortage(say: Phrases, finding: Finding, who: str, needs: str, has: str) -> str:
    figures = {"needs": needs, "has": has}
    if finding.rooms:
        return say.count(
            len(finding.rooms),
            "{who} is needed for {needs} and open for {has}.",
            "{who} are needed for {needs} and open for {has}.",
            who=say.listed(finding.rooms),
            **figures,
        )
    who = finding.teacher or (say.group(finding.group) if finding.group else who)
    return say.t("{who} needs time for {needs} and has time for {has}.", who=who, **figures)


def _counted(say: Phrases, finding: Finding) -> list[str]:
    instance = say.instance
    alike = all(one.week_sets == (instance.weeks,) for one in instance.classes.values())
    scope = say.t(
        "This counts meetings of {courses} ({weeks}), and only the times that they can use.",
        courses=say.listed(finding.courses),
        weeks=say.t("one week") if alike else say.weekly.numbered_weeks(finding.weeks, DASH),
    )
    if finding.unit != "steps":
        return [scope]
    return [scope, say.t("Each is rounded up to steps of {n} minutes.", n=instance.hours.step)]
