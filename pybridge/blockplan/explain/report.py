"""An explanation in words, laid out for a page or for the terminal."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator
from typing import NamedTuple

from blockplan.calendar import DateRange
from blockplan.wording import Wording

_MOST_FINDINGS = 6


class Mark(NamedTuple):
    """`look` is a CSS class. `short` stands in where `label` does not fit."""

    dates: DateRange
    look: str
    label: str
    short: str


class Strip(NamedTuple):
    name: str
    about: str
    marks: list[Mark]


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


def rules_lead(say: Wording, rules: int, minimal: bool) -> str:
    """What stands above the list of a conflict's rules, if it has any."""
    if not minimal:
        return say.t("These rules have no plan, though some of them may play no part:")
    if rules == 1:
        return say.t("This rule alone leaves no plan:")
    return say.t("These rules clash, and each of them plays a part:")


def why_not(say: Wording, cases: list[Case], cures: list[list[Line]], stopped: object) -> Report:
    """`stopped` is what the plan's stats say under that name."""
    if stopped == "error":
        lead = say.t("There is no plan, but an internal error kept blockplan from finding out why.")
    elif not cures and stopped:
        lead = say.t("The search was stopped before it found a change that gives a plan.")
    elif not cures:
        lead = say.t("No small change was found that gives a plan.")
    elif len(cures) == 1:
        lead = say.t("This was tried, and gives a plan:")
    else:
        lead = say.t("Each of these was tried, and gives a plan:")
    return Report(say.t("Why not"), "", cases, lead, cures, [], [])


def for_terminal(say: Wording, report: Report, width: int, brief: bool) -> str:
    """A `brief` text goes without the report's lead."""

    def wrapped(sentence: str, mark: str = "") -> str:
        return textwrap.fill(
            sentence,
            max(width, 40),
            initial_indent=mark,
            subsequent_indent=" " * len(mark),
            break_long_words=False,
            break_on_hyphens=False,
        )

    blocks = _blocks(say, report, brief)
    return "\n\n".join("\n".join(wrapped(*line) for line in block) for block in blocks)


def _blocks(say: Wording, report: Report, brief: bool) -> Iterator[list[tuple[str, str]]]:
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
