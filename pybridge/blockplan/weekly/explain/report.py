"""All that there is to say about a weekly plan, for the terminal and for a page."""

from __future__ import annotations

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
from blockplan.weekly.explain.findings import sentences
from blockplan.weekly.explain.phrases import Phrases
from blockplan.weekly.explain.rules import cure_lines, rule_line
from blockplan.weekly.instance import WeeklyInstance
from blockplan.weekly.plan import Conflict, WeeklyPlan

_MOST_RULES = 24


def view(instance: WeeklyInstance, plan: WeeklyPlan, language: str = "en") -> Report | None:
    """What html/pages/why.html shows, or None if there is nothing to say."""
    say = Phrases(instance, language)
    if plan.conflict is None:
        return _bottlenecks(say, plan) if plan.status == "unknown" else None
    conflicts, cures = (plan.conflict, *plan.conflict.others), plan.conflict.cures
    try:
        cases = [case(say, one) for one in conflicts]
        lines = [list(cure_lines(say, cure.edits)) for cure in cures]
    except (LookupError, TypeError, ValueError):
        # The instance or the plan was edited since it was saved, so the saved words must do.
        cases = [Case(one.message, [], [], "", [], "", []) for one in conflicts]
        lines = [[Line(cure.message, "")] for cure in cures]
    return why_not(say, cases, lines, plan.stats.get("stopped"))


def text(instance: WeeklyInstance, plan: WeeklyPlan, language: str = "en", width: int = 88) -> str:
    """The same for a terminal; "" if there is nothing to say."""
    report = view(instance, plan, language)
    return for_terminal(Phrases(instance, language), report, width, False) if report else ""


def case(say: Phrases, conflict: Conflict) -> Case:
    count, figures = len(conflict.rules), []
    if conflict.reasons:
        reason = conflict.reasons[0]
        headline, *remarks = sentences(say, reason)
        if reason.needs and reason.has is not None:
            share = 100 * reason.has // reason.needs
            figures = [
                Figure(say.t("Needed"), say.amount(reason.needs, reason.unit), 100),
                Figure(say.t("Possible"), say.amount(reason.has, reason.unit), share),
            ]
    elif count:
        headline, remarks = (
            say.count(count, "One rule can’t hold.", "{n} rules can’t all hold."),
            [],
        )
    else:
        headline, remarks = say.t("The meetings don’t fit into the week."), []
    if count:
        lead = rules_lead(say, count, conflict.minimal)
    else:
        lead = say.t("No rule is to blame: it is down to the hours, the rooms and who takes what.")
    rules = [rule_line(say, rule) for rule in conflict.rules[:_MOST_RULES]]
    rest = say.t("… and more, listed in the JSON.") if count > _MOST_RULES else ""
    return Case(headline, figures, remarks, lead, rules, rest, [])


def _bottlenecks(say: Phrases, plan: WeeklyPlan) -> Report:
    lead = say.t("The search stopped before it had a plan, or a proof that there is none.")
    headings = {"contested": say.t("Bottlenecks"), "unplaced": say.t("What the partial plan lacks")}
    sections = [
        Section(heading, lines)
        for kind, heading in headings.items()
        if (lines := [sentences(say, f)[0] for f in plan.bottlenecks if f.kind == kind])
    ]
    return Report(say.t("Bottlenecks"), lead, [], "", [], sections, [])
