"""Each weekly rule in a planner's words: what it says, and how a cure changes it."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from typing import Any, NamedTuple

from blockplan.calendar import WEEKDAYS
from blockplan.explain.report import Line
from blockplan.weekly.explain.edits import owner, stated, window
from blockplan.weekly.explain.phrases import Phrases
from blockplan.weekly.instance import Travel
from blockplan.weekly.plan import Edit, Rule


class RuleText(NamedTuple):
    """`words` puts the rule's `{value}` into words, and a cure's `{new}` one.

    `eased` is the cure's sentence, and `ended` stands in where it sets a number to 0.
    """

    words: Callable[[Phrases, Any], str]
    says: str
    eased: str
    ended: str = ""


def _in(unit: str) -> Callable[[Phrases, int], str]:
    return lambda say, n: say.amount(n, unit)


RULES = {
    "closed": RuleText(
        lambda say, windows: say.weekly.windows(windows),
        "{who} is blocked at these times: {value}.",
        "Open these times for {who}: {new}.",
    ),
    "times": RuleText(
        lambda say, windows: say.weekly.windows(windows) or say.t("none"),
        "{who} meets only within these times: {value}.",
        "Let {who} also meet at these times: {new}.",
    ),
    "rooms": RuleText(
        Phrases.any_of, "{who} meets only in {value}.", "Let {who} also meet in {new}."
    ),
    "seats": RuleText(_in("seats"), "{who} has {value}.", "Give {who} {new} instead of {value}."),
    "days_apart": RuleText(
        _in("days"),
        "The meetings of {who} are at least {value} apart.",
        "Let the meetings of {who} be {new} apart instead of {value}.",
        "Let {who} meet more than once on a day.",
    ),
    "after": RuleText(
        Phrases.listed,
        "{who} comes after {value} in the week.",
        "Drop the rule that {who} comes after {new}.",
    ),
    "parallel": RuleText(
        _in("meetings"),
        "{who} has at most {value} at a time.",
        "Allow {who} {new} at a time instead of {value}.",
    ),
    "max_days": RuleText(
        _in("days"),
        "{who} comes in at most {value} a week.",
        "Let {who} come in {new} a week instead of {value}.",
    ),
    "max_minutes": RuleText(
        _in("minutes"),
        "{who} has at most {value} of meetings a day.",
        "Allow {who} {new} of meetings a day instead of {value}.",
    ),
    "lunch": RuleText(
        _in("minutes"),
        "Every group and teacher has {value} for lunch within {lunchtime}.",
        "Shorten lunch to {new} instead of {value}.",
        "Do without a guaranteed lunch break.",
    ),
    "travel": RuleText(
        Phrases.ways,
        "Groups and teachers need time to travel: {value}.",
        "Allow less time to travel: {new}.",
    ),
    "fixed": RuleText(Phrases.pins, "{who} is fixed: {value}.", "Release what is fixed: {who}."),
}


def rule_line(say: Phrases, rule: Rule) -> Line:
    return Line(_sentence(say, rule.rule, rule, RULES[rule.rule].says), rule.rule)


def cure_lines(say: Phrases, edits: Sequence[Edit]) -> Iterator[Line]:
    """One for each rule that gives way."""
    for (field, *_), alike in groupby(edits, lambda edit: (edit.field, owner(edit))):
        own = list(alike)
        yield Line(_eased(say, own) if field in RULES else _reframed(say, own[0]), field)


def _sentence(say: Phrases, field: str, about: Rule | Edit, text: str, **more: str) -> str:
    noun, name = owner(about)
    lunch, value = say.instance.lunch, stated(say.instance, field, about)
    if value is None or (value == () and field != "times"):
        raise LookupError(f"The instance has no such {field}.")
    fields = {
        "who": say.group(name) if noun == "group" else name,
        "value": RULES[field].words(say, value),
        "lunchtime": say.weekly.times(lunch.start, lunch.end) if lunch else "",
    }
    return say.t(text, **fields | more)


def _eased(say: Phrases, edits: Sequence[Edit]) -> str:
    first = edits[0]
    field, text = first.field, RULES[first.field]
    values: list[Any] = [edit.value for edit in edits]
    if field == "fixed":
        return say.t(text.eased, who=say.classes(first.course or "", values))
    new: Any = values[0]
    if field in ("closed", "times"):
        new = map(window, edits)
    elif field in ("rooms", "after"):
        new = values
    elif field == "travel":
        new = [Travel(edit.sites, value) for edit, value in zip(edits, values, strict=True)]
    sentence = text.ended if new == 0 else text.eased
    return _sentence(say, field, first, sentence, new=text.words(say, new))


def _reframed(say: Phrases, edit: Edit) -> str:
    if edit.day:
        return say.t("Teach on {day} too.", day=say.weekly.day_name(WEEKDAYS.index(edit.day)))
    if edit.start:
        return say.t("Let the day begin at {time}.", time=edit.start)
    return say.t("Let the day last until {time}.", time=edit.end)
