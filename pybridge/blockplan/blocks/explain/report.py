"""All that there is to say about a plan, in one language, for the terminal and for a page."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from blockplan.blocks.explain.changes import edit_sentences
from blockplan.blocks.explain.findings import REMARKS, amount, finding_sentence, finding_sentences
from blockplan.blocks.explain.phrases import Phrases
from blockplan.blocks.explain.rules import statements
from blockplan.blocks.explain.strips import Strip, finding_strips, rule_strips
from blockplan.blocks.instance import Instance
from blockplan.blocks.plan import Conflict, Finding, Plan

_MOST_RULES, _MOST_FINDINGS = 24, 6
# How many rules the sentence of a reason states by itself.
_RULES_NAMED = {
    "cycle": _MOST_RULES,
    "absence": 1,
    "pin_day_off": 1,
    "pin_calendar": 1,
    "pin_away": 2,
}


class Line(NamedTuple):
    """A sentence, and the field of the instance file that it is about."""

    sentence: str
    field: str


class Figure(NamedTuple):
    """One side of a shortage. `share` is of the larger side, in per cent."""

    label: str
    amount: str
    share: int


class Case(NamedTuple):
    """A conflict in words. `remarks` are further reasons, and `rest` tells of rules not shown."""

    headline: str
    figures: list[Figure]
    remarks: list[str]
    lead: str
    rules: list[Line]
    rest: str
    strips: list[Strip]


class Section(NamedTuple):
    heading: str
    sentences: list[str]


class Report(NamedTuple):
    """`cases` and `cures` are for an infeasible plan, `sections` and `strips` for the others."""

    title: str
    lead: str
    cases: list[Case]
    cures_lead: str
    cures: list[list[Line]]
    sections: list[Section]
    strips: list[Strip]


def view(instance: Instance, plan: Plan, language: str = "en") -> Report | None:
    """What html/explain/why.html shows, or None if there is nothing to say."""
    say = Phrases(instance, language)
    if plan.conflict is not None:
        return _why_not(say, plan.conflict, "stopped" in plan.stats)
    if plan.status == "unknown":
        return _bottlenecks(say, plan)
    return _slack(say, plan.no_slack) if plan.no_slack else None


def text(instance: Instance, plan: Plan, language: str = "en", width: int = 88) -> str:
    """The same for a terminal; "" if there is nothing to say."""
    say = Phrases(instance, language)
    report = view(instance, plan, language)
    if report is None:
        return say.t("There is no plan.") if plan.status == "infeasible" else ""

    def wrapped(sentence: str, mark: str = "") -> str:
        return textwrap.fill(
            sentence,
            max(width, 40),
            initial_indent=mark,
            subsequent_indent=" " * len(mark),
            break_long_words=False,
            break_on_hyphens=False,
        )

    blocks = _blocks(say, report, brief=plan.status == "solved")
    return "\n\n".join("\n".join(wrapped(*line) for line in block) for block in blocks)


def conflict_message(say: Phrases, conflict: Conflict) -> str:
    """Stands alone: the reason, and the rules unless it has named them."""
    headline, _ = _reasons(say, conflict)
    reason = _decisive(conflict)
    if reason and _RULES_NAMED.get(reason.kind, 0) >= len(conflict.rules):
        return headline
    rules, rest = _rules(say, conflict)
    return " ".join(filter(None, [headline, *(rule.sentence for rule in rules), rest]))


def _blocks(say: Phrases, report: Report, brief: bool) -> Iterator[list[tuple[str, str]]]:
    """Paragraphs, as sentences with the marks before them."""

    def case_blocks(case: Case, opening: str) -> Iterator[list[tuple[str, str]]]:
        yield [(f"{opening} {case.headline}", ""), *((line, "  ") for line in case.remarks)]
        rules = [(f"{rule.sentence} [{rule.field}]", "  - ") for rule in case.rules]
        yield [(case.lead, ""), *rules, *([(case.rest, "    ")] if case.rest else [])]

    if report.cases:
        yield from case_blocks(report.cases[0], say.t("There is no plan."))
        for case in report.cases[1:]:
            yield from case_blocks(case, say.t("Another conflict:"))
        steps = [
            (edit.sentence, "   + " if n else f"  {number}. ")
            for number, cure in enumerate(report.cures, 1)
            for n, edit in enumerate(cure)
        ]
        yield [(report.cures_lead, ""), *((line, mark.ljust(5)) for line, mark in steps)]
    elif not brief:
        yield [(report.lead, "")]
    for section in report.sections:
        shown = section.sentences[:_MOST_FINDINGS]
        if rest := len(section.sentences) - len(shown):
            shown.append(say.t("… and {n} more.", n=say.number(rest)))
        yield [(f"{section.heading}:", ""), *((line, "  - ") for line in shown)]


def _why_not(say: Phrases, conflict: Conflict, stopped: bool) -> Report:
    cures = [
        [Line(*change) for change in edit_sentences(say, cure.edits)] for cure in conflict.cures
    ]
    if not cures and stopped:
        cures_lead = say.t("The search was stopped before it found a change that gives a plan.")
    elif not cures:
        cures_lead = say.t("No small change was found that gives a plan.")
    elif len(cures) == 1:
        cures_lead = say.t("This was tried, and gives a plan:")
    else:
        cures_lead = say.t("Each of these was tried, and gives a plan:")
    cases = [_case(say, one) for one in (conflict, *conflict.others)]
    return Report(say.t("Why not"), "", cases, cures_lead, cures, [], [])


def _case(say: Phrases, conflict: Conflict) -> Case:
    headline, remarks = _reasons(say, conflict)
    if not conflict.rules:
        lead = say.t(
            "No rule is to blame: it is down to the calendar, the lengths and who takes what."
        )
    elif not conflict.minimal:
        lead = say.t("These rules have no plan, though some of them may play no part:")
    elif len(conflict.rules) == 1:
        lead = say.t("This rule alone leaves no plan:")
    else:
        lead = say.t("These rules clash, and each of them plays a part:")
    reason = _decisive(conflict)
    strips = rule_strips(say, conflict.rules[:_MOST_RULES])
    figures = _figures(say, reason) if reason else []
    return Case(headline, figures, remarks, lead, *_rules(say, conflict), strips)


def _decisive(conflict: Conflict) -> Finding | None:
    """The reason that proves the conflict; the others only show what is tight."""
    return next((reason for reason in conflict.reasons if reason.kind not in REMARKS), None)


def _reasons(say: Phrases, conflict: Conflict) -> tuple[str, list[str]]:
    reason = _decisive(conflict)
    remarks = list(finding_sentences(say, (r for r in conflict.reasons if r is not reason)))
    if reason:
        return finding_sentence(say, reason), remarks
    if not conflict.rules:
        return say.t("The practicals don’t fit into the calendar."), remarks
    headline = say.count(len(conflict.rules), "One rule can’t hold.", "{n} rules can’t all hold.")
    return headline, remarks


def _rules(say: Phrases, conflict: Conflict) -> tuple[list[Line], str]:
    lines = [Line(*statement) for statement in statements(say, conflict.rules)]
    more = say.t("… and more, listed in the JSON.") if len(lines) > _MOST_RULES else ""
    return lines[:_MOST_RULES], more


def _figures(say: Phrases, reason: Finding) -> list[Figure]:
    needs, has = reason.needs, reason.has
    if not needs or has is None:
        return []
    return [
        Figure(say.t("Needed"), amount(say, reason, needs), 100),
        Figure(say.t("Possible"), amount(say, reason, has), min(100, 100 * has // needs)),
    ]


def _bottlenecks(say: Phrases, plan: Plan) -> Report:
    lead = say.t(
        "The search stopped before it had a plan, or a proof that there is none. "
        "More time may help, or more room where it is tight."
    )
    headings = {
        say.t("Bottlenecks"): ("contested",),
        say.t("Few places to spare"): ("supply",),
        say.t("What the partial plan lacks"): ("unplaced",),
    }
    strips = finding_strips(say, [f for f in plan.bottlenecks if f.kind == "contested"])
    sections = _sections(say, headings, plan.bottlenecks)
    return Report(say.t("Bottlenecks"), lead, [], "", [], sections, strips)


def _slack(say: Phrases, findings: tuple[Finding, ...]) -> Report:
    lead = say.t("The plan is valid. This is where a change would be hard to absorb.")
    headings = {
        say.t("No slack in any plan"): ("supply",),
        say.t("No slack in this plan"): ("busy", "full", "at_minimum"),
    }
    strips = finding_strips(say, [f for f in findings if f.kind in ("full", "at_minimum")])
    return Report(say.t("Slack"), lead, [], "", [], _sections(say, headings, findings), strips)


def _sections(
    say: Phrases, headings: Mapping[str, tuple[str, ...]], findings: tuple[Finding, ...]
) -> list[Section]:
    sections = []
    for heading, kinds in headings.items():
        own = [finding for kind in kinds for finding in findings if finding.kind == kind]
        if own:
            sections.append(Section(heading, list(finding_sentences(say, own))))
    return sections
