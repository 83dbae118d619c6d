"""The violations of prolog/blocks/violations.pl as broken rules, in a planner's words.

What a rule says comes from the one table of rule sentences. Only the figures are worded here, by
the kind of primitive, so that a new rule needs nothing in this file.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache

from blockplan.blocks.draft.records import BrokenRule
from blockplan.blocks.draft.sentences import Sentences
from blockplan.blocks.explain import rule_of, rule_sentence
from blockplan.blocks.explain.lookup import owner_record
from blockplan.blocks.plan import Rule, Unit
from blockplan.blocks.terms import Terms
from blockplan.calendar import DateRange
from blockplan.engine.terms import Term
from blockplan.wording import Wording

_MOST_LISTED = 2

_IsClosed = Callable[[Term, int, int], bool]


class BrokenRules:
    def __init__(self, terms: Terms, words: Wording) -> None:
        self._terms = terms
        self._instance = instance = terms.instance
        self._words = words
        self._say = Sentences(instance, words)
        self._rule = cache(lambda why: rule_of(instance, why))
        self._sentence = cache(
            lambda rule, days: rule_sentence(instance, rule, words.language, days)
        )

    def of(self, violations: Iterable[Term], own: Unit | None = None) -> tuple[BrokenRule, ...]:
        """The `own` unit is the one that the planner is asking about, so it needs no naming."""
        broken = []
        for why, what, terms in _merged(violations, self._is_closed):
            units = tuple(map(self._terms.unit, dict.fromkeys(terms)))
            if what == "overlap":
                broken.append(BrokenRule(what, self._overlap(*units), units))
            elif what == "length":
                broken.append(BrokenRule(what, self._misfit(units), units))
            else:
                rule = self._rule(why)
                if rule.pool:
                    rule = replace(rule, group=units[0].group)
                message = self._message(rule, what, units, own)
                broken.append(BrokenRule("electives" if rule.pool else rule.rule, message, units))
        return tuple(broken)

    def _is_closed(self, why: Term, start: int, end: int) -> bool:
        rule = self._rule(why)
        daily = owner_record(self._instance, rule).daily(rule.rule, self._instance.timeline)
        return set(daily[start:end]) == {0}

    def _overlap(self, one: Unit, other: Unit) -> str:
        name = self._say.name(one.group, one.practical)
        return self._words.t("{unit} overlaps with its {other}.", unit=name, other=other.practical)

    def _misfit(self, units: Sequence[Unit]) -> str:
        return self._words.t(
            "{unit} does not fit this calendar's weeks. If they were meant to begin on Monday, "
            "add `week_starts: mon` to the calendar.",
            unit=self._say.listed(units),
        )

    def _message(self, rule: Rule, what: Term, units: Sequence[Unit], own: Unit | None) -> str:
        if what[0] == "load":
            return self._load(rule, *what[2:])
        sentence = self._sentence(rule, self._barred_day(what, units))
        said = " ".join(filter(None, [sentence, self._figure(what, units)]))
        if what[0] in ("disjoint", "start_set") or units == (own,):
            return said
        if 0 < len(units) <= _MOST_LISTED:
            return f"{self._say.listed(units)}: {said}"
        group = units[0].group if units else self._instance.groups[what[1] - 1].name
        return said if rule.group else f"{self._words.group(group)}: {said}"

    def _barred_day(self, what: Term, units: Sequence[Unit]) -> str | None:
        """Of all the days that a rule keeps a unit off, only the first that it has matters."""
        match what:
            case "filter", (_, _, _, ("touching", [days])):
                timeline = self._instance.timeline
                own = timeline.within(DateRange(units[0].start, units[0].end))
                day = next(timeline.days[n] for n in own if days >> n & 1)
                return self._words.t("on {day}", day=self._words.day(day, weekday=True))
        return None

    def _figure(self, what: Term, units: Sequence[Unit]) -> str:
        """As a difference, since what a group has done before the calendar lowers its bounds."""
        t = self._words.t
        match what:
            case "disjoint", _:
                early, late = (self._words.day(units[n].start) for n in (0, -1))
                return t("Those from {early} and from {late} overlap.", early=early, late=late)
            case *_, ("most", _):
                return t("That is {n} too many.", n=_distance(what))
            case *_, ("least", least) if least > 1:
                return t("That is {n} too few.", n=_distance(what))
        return ""

    def _load(self, rule: Rule, measure: str, start: int, end: int, load: int, bound: Term) -> str:
        names = [name for name in (rule.practical, rule.resource, rule.site) if name]
        days, (side, n) = self._instance.timeline.days, bound
        fields = {
            "owner": f"{names[0]} ({names[1]})" if names[1:] else names[0],
            "dates": self._words.dates(days[start], days[end - 1]),
            "load": load,
        }
        count = self._words.count
        if n == 0:
            return self._words.t("{owner} is closed, {dates}.", **fields)
        if measure == "students":
            return count(
                n,
                "{owner} has {n} seat for {load} students, {dates}.",
                "{owner} has {n} seats for {load} students, {dates}.",
                **fields,
            )
        if side == "most":
            return count(
                n,
                "{owner} has {n} place for {load} groups, {dates}.",
                "{owner} has {n} places for {load} groups, {dates}.",
                **fields,
            )
        if measure == "running":
            return self._words.t(
                "{owner} runs only with {n} groups or more and has {load}, {dates}.", n=n, **fields
            )
        return count(
            n,
            "{owner} needs at least {n} group, {dates}.",
            "{owner} needs at least {n} groups and has {load}, {dates}.",
            **fields,
        )


def _distance(what: Term) -> int:
    *_, value, (_, bound) = what
    return int(abs(value - bound))


def _merged(
    violations: Iterable[Term], is_closed: _IsClosed
) -> Iterator[tuple[Term, Term, list[Term]]]:
    """One for what a planner sees as one: the worst of a group's windows, or a run of days."""
    alike: dict[Hashable, list[tuple[Term, Term, list[Term]]]] = defaultdict(list)
    for _, why, what, units in violations:
        match what:
            case "load", _, _, _, _, load, bound:
                alike[why, bound, load if bound[1] else None].append((why, what, units))
            case "count", group, *_, (side, _):
                alike[why, group, side].append((why, what, units))
            case _:
                alike[why, frozenset(units), None if units else what].append((why, what, units))
    for same in alike.values():
        kind = same[0][1][0]
        if kind == "load":
            yield from _joined(same, is_closed)
        else:
            yield max(same, key=lambda one: _distance(one[1])) if kind == "count" else same[0]


def _joined(
    runs: Sequence[tuple[Term, Term, list[Term]]], is_closed: _IsClosed
) -> Iterator[tuple[Term, Term, list[Term]]]:
    why, joined, units = runs[0]
    for _, what, more in runs[1:]:
        _, owner, measure, start, end, load, bound = joined
        if what[3] == end or (bound[1] == 0 and is_closed(why, end, what[3])):
            joined, units = ("load", owner, measure, start, what[4], load, bound), units + more
        else:
            yield why, joined, units
            joined, units = what, more
    yield why, joined, units
