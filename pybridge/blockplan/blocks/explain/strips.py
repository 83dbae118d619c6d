"""Rules and findings as marks on the calendar, for the chart of html/pages/why.html."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from blockplan.blocks.explain.lookup import date_ranges, named, owner_record
from blockplan.blocks.explain.phrases import Phrases
from blockplan.blocks.explain.rules import RULES
from blockplan.blocks.instance import Practical
from blockplan.blocks.plan import Finding, Rule
from blockplan.calendar import DateRange, Timeline
from blockplan.explain.report import Mark, Strip


def rule_strips(say: Phrases, rules: Iterable[Rule]) -> list[Strip]:
    """One for each rule that has dates."""
    return [strip for rule in rules for strip in _rule_strips(say, rule) if strip.marks]


def finding_strips(say: Phrases, findings: Iterable[Finding]) -> list[Strip]:
    labels = {
        **dict.fromkeys(("full", "seats_taken"), say.t("full")),
        **dict.fromkeys(("at_minimum", "just_running"), say.t("at minimum")),
        "contested": say.t("tight"),
    }
    return [
        Strip(
            f.resource or "".join(f.practicals) or f.site or "",
            f.site if f.site and f.practicals else "",
            [Mark(dates, "tight", labels[f.kind], "!") for dates in f.dates],
        )
        for f in findings
    ]


def _rule_strips(say: Phrases, rule: Rule) -> Iterator[Strip]:
    instance = say.instance
    owner = say.owner(rule.practical, rule.site, rule.resource)
    match rule.rule:
        case "capacity":
            yield Strip(owner, say.t("Capacity"), list(_bound_marks(say, rule)))
        case "seats":
            yield Strip(owner, say.t("Seats"), list(_bound_marks(say, rule)))
        case "min_load":
            yield Strip(owner, say.t("Minimum load"), list(_bound_marks(say, rule)))
        case "away":
            group = named(instance.groups, rule.group)
            marks = [Mark(dates, "shut", say.t("Away"), "×") for dates in group.away]
            yield Strip(say.group(group.name), "", marks)
        case "leave":
            group = named(instance.groups, rule.group)
            days = date_ranges(instance.timeline, instance.timeline.among(group.leave))
            marks = [Mark(dates, "shut", say.t("Leave"), "×") for dates in days]
            yield Strip(say.group(group.name), "", marks)
        case "quota":
            quota = named(instance.quotas, rule.quota)
            marks = [Mark(dates, "bound", quota.name, "·") for dates in quota.dates or ()]
            yield Strip(quota.name, say.t("Quota"), marks)
        case "starts" | "no_start":
            practical = named(instance.practicals, rule.practical)
            barred = _barred_starts(instance.timeline, practical, rule.rule)
            marks = [Mark(dates, "shut", say.t("no start"), "×") for dates in barred]
            yield Strip(owner, say.t("Barred starts"), marks)
        case "fixed":
            practical = named(instance.practicals, rule.practical)
            for pin in instance.fixed:
                first = instance.timeline.number.get(pin.start) if pin.start else None
                if (pin.group, pin.practical) == (rule.group, rule.practical) and first is not None:
                    mark = Mark(
                        _stay(instance.timeline, practical, first), "pinned", owner, owner[:2]
                    )
                    yield Strip(say.group(pin.group), say.t("Pinned turn"), [mark])


def _bound_marks(say: Phrases, rule: Rule) -> Iterator[Mark]:
    days = say.instance.timeline.days
    bounds = owner_record(say.instance, rule).daily(rule.rule, say.instance.timeline)
    for bound, run in groupby(zip(days, bounds, strict=True), lambda pair: pair[1]):
        own = [day for day, _ in run]
        dates = DateRange(own[0], own[-1])
        if bound:
            yield Mark(dates, "bound", say.amount(bound, RULES[rule.rule].counts), str(bound))
        elif bound == 0 and rule.rule != "min_load":
            yield Mark(dates, "shut", say.t("closed"), "×")


def _steps(timeline: Timeline, practical: Practical) -> Sequence[range]:
    """The weeks, months or days by which the practical goes."""
    measure, _ = practical.length
    days = [range(day, day + 1) for day in range(len(timeline.days))]
    return days if measure == "days" else getattr(timeline, measure)


def _barred_starts(timeline: Timeline, practical: Practical, field: str) -> tuple[DateRange, ...]:
    """A practical that goes by weeks or months loses a whole one with its first day."""
    listed, steps = getattr(practical, field) or (), _steps(timeline, practical)
    lost = [step for step in steps if (timeline.days[step[0]] in listed) == (field == "no_start")]
    return date_ranges(timeline, (day for step in lost for day in step))


def _stay(timeline: Timeline, practical: Practical, first: int) -> DateRange:
    """The dates of a unit that starts on this planning day, as far as the term goes."""
    _, length = practical.length
    ends = [step[-1] for step in _steps(timeline, practical) if step[-1] >= first]
    return DateRange(timeline.days[first], timeline.days[ends[:length][-1]])
