"""All that there is to say about a plan, in one language, for the terminal and for a page."""

from __future__ import annotations

from collections.abc import Mapping

from blockplan.blocks.explain.changes import edit_sentences
from blockplan.blocks.explain.findings import REMARKS, amount, finding_sentence, finding_sentences
from blockplan.blocks.explain.phrases import Phrases
from blockplan.blocks.explain.rules import statements
from blockplan.blocks.explain.strips import finding_strips, rule_strips
from blockplan.blocks.instance import Instance
from blockplan.blocks.plan import Conflict, Finding, Plan
from blockplan.explain.report import (
    Case,
    Figure,
    Line,
    Report,
    Section,
    for_terminal,
    rules_lead,
    why_not,
)

_MOST_RULES = 24
AT_BOUND = ("full", "seats_taken", "at_minimum", "just_running")
# How many rules the sentence of a reason states by itself.
_RULES_NAMED = {
    "cycle": _MOST_RULES,
    "absence": 1,
    "pin_day_off": 1,
    "pin_calendar": 1,
    "pin_away": 2,
}


def view(instance: Instance, plan: Plan, language: str = "en") -> Report | None:
    """What html/pages/why.html shows, or None if there is nothing to say."""
    say = Phrases(instance, language)
    if plan.conflict is not None:
        return _why_not(say, plan.conflict, plan.stats.get("stopped"))
    if plan.status == "unknown":
        return _bottlenecks(say, plan)
    return _slack(say, plan.no_slack) if plan.no_slack else None


def text(instance: Instance, plan: Plan, language: str = "en", width: int = 88) -> str:
    """The same for a terminal; "" if there is nothing to say."""
    say = Phrases(instance, language)
    report = view(instance, plan, language)
    if report is None:
        return say.t("There is no plan.") if plan.status == "infeasible" else ""
    return for_terminal(say, report, width, brief=plan.status == "solved")


def conflict_message(say: Phrases, conflict: Conflict) -> str:
    """Stands alone: the reason, and the rules unless it has named them."""
    headline, _ = _reasons(say, conflict)
    reason = _decisive(conflict)
    if reason and _RULES_NAMED.get(reason.kind, 0) >= len(conflict.rules):
        return headline
    rules, rest = _rules(say, conflict)
    return " ".join(filter(None, [headline, *(rule.sentence for rule in rules), rest]))


def _why_not(say: Phrases, conflict: Conflict, stopped: object) -> Report:
    cases = [_case(say, one) for one in (conflict, *conflict.others)]
    cures = [
        [_line(say, *edit) for edit in edit_sentences(say, cure.edits)] for cure in conflict.cures
    ]
    return why_not(say, cases, cures, stopped)


def _case(say: Phrases, conflict: Conflict) -> Case:
    headline, remarks = _reasons(say, conflict)
    if not conflict.rules:
        lead = say.t(
            "No rule is to blame: it is down to the calendar, the lengths and who takes what."
        )
    else:
        lead = rules_lead(say, len(conflict.rules), conflict.minimal)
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


def _line(say: Phrases, sentence: str, key: str) -> Line:
    """In German, a field goes by its header in the workbook."""
    if say.language != "en":
        from blockplan.blocks.formats import fields
        from blockplan.formats.workbook.headers import header

        records = fields.PRACTICAL_ENTRY, fields.GROUP_ENTRY, fields.SITE_ENTRY, fields.INSTANCE
        known = (field for record in records for field in record.fields if field.key == key)
        key = next((header(field, say.language) for field in known), key)
    return Line(sentence, key)


def _rules(say: Phrases, conflict: Conflict) -> tuple[list[Line], str]:
    lines = [_line(say, *statement) for statement in statements(say, conflict.rules)]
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
        say.t("No slack in this plan"): ("busy", *AT_BOUND),
    }
    strips = finding_strips(say, [f for f in findings if f.kind in AT_BOUND])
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
