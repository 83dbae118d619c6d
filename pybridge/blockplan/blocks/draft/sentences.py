"""The faults of prolog/blocks/editor/faults.pl in a planner's words."""

from __future__ import annotations

from collections.abc import Sequence

from blockplan.blocks.draft.records import BrokenRule
from blockplan.blocks.explain import rule_sentence
from blockplan.blocks.plan import Conflict, Rule, Unit
from blockplan.blocks.terms import ANY, Terms
from blockplan.engine.terms import Term
from blockplan.wording import Wording

_MOST_NAMED = 6


class Sentences:
    def __init__(self, terms: Terms, words: Wording) -> None:
        self._terms = terms
        self._instance = terms.instance
        self._words = words

    def name(self, group: str, practical: str) -> str:
        group = self._words.group(group)
        return self._words.t("{practical} of {group}", practical=practical, group=group)

    def where(self, unit: Unit) -> str:
        dates = self._words.dates(unit.start, unit.end)
        return f"{dates}, {unit.site}" if unit.site else dates

    def listed(self, units: Sequence[Unit]) -> str:
        names = [
            f"{self.name(u.group, u.practical)} ({self.where(u)})" for u in units[:_MOST_NAMED]
        ]
        if more := len(units) - len(names):
            names.append(self._words.t("and {n} more", n=more))
        return "; ".join(names)

    def with_pins(self, reason: str, pins: Sequence[Unit]) -> str:
        if not pins:
            return reason
        return f"{reason} {self._words.t('Pinned: {units}.', units=self.listed(pins))}"

    def why(self, conflict: Conflict, decisions: Sequence[Unit]) -> str:
        """What the decisions run into: the counts, and the rules other than themselves."""
        if not decisions:
            return conflict.message
        own = {Rule("fixed", unit.group, unit.practical) for unit in decisions}
        sentences = [reason.message for reason in conflict.reasons]
        for rule in conflict.rules:
            if rule not in own:
                sentences.append(rule_sentence(self._instance, rule, self._words.language))
        return " ".join(sentences) or self._words.t("The group's units would not fit side by side.")

    def clash(self, conflict: Conflict, decisions: Sequence[Unit]) -> str:
        why = self.why(conflict, decisions)
        if not decisions:
            return why
        return f"{self._words.t('No plan has {units}.', units=self.listed(decisions))} {why}"

    def broken_rule(self, fault: Term) -> BrokenRule:
        _, what, sides, _ = fault
        units = tuple(self._terms.unit(term) for side in sides for term in side)
        match what:
            case "lacks", _, _, "fixed":
                rule = "fixed"
            case "lacks", *_:
                rule = "requires"
            case _:
                rule = what if isinstance(what, str) else what[0]
        message = self._of_many(what, units) or self._of_group(what, units)
        return BrokenRule(rule, message, units)

    def _of_group(self, what: Term, units: Sequence[Unit]) -> str:
        t, unit = self._words.t, units[0]
        group, practical = self._words.group(unit.group), unit.practical
        other, name = units[-1].practical, self.name(unit.group, practical)
        match what:
            case "starts" | "no_start":
                day = self._words.day(unit.start, weekday=True)
                return t("{practical} may not start on {day}.", practical=practical, day=day)
            case "away", number:
                return t("{group} is away on {day}.", group=group, day=self._day(number))
            case "barred":
                return t("{unit} may not be at {site}.", unit=name, site=unit.site)
            case "fixed", start, site:
                where = self._pin(start, site)
                return t("The instance fixes {unit}: {where}.", unit=name, where=where)
            case "overlap":
                return t("{unit} overlaps with its {other}.", unit=name, other=other)
            case "after" | "requires":
                return t("{unit} must end before its {other} starts.", unit=name, other=other)
            case "electives", pool, n:
                pool = self._instance.electives[pool - 1].name
                return t("{group} takes only {n} from {pool}.", group=group, n=n, pool=pool)
            case "max_per_group", _, n:
                return t("{group} may take only {n} at {site}.", group=group, n=n, site=unit.site)
        return t("{unit} must be followed at once by {other}.", unit=name, other=other)

    def _of_many(self, what: Term, units: Sequence[Unit]) -> str | None:
        """The rules that are not about one group's placed units."""
        t, count, practicals = self._words.t, self._words.count, self._instance.practicals
        match what:
            case "capacity", owner, start, end, 0:
                return t("{owner} is closed, {dates}.", **self._cell(owner, start, end))
            case "capacity", owner, start, end, places:
                return count(
                    places,
                    "{owner} has {n} place for {load} groups, {dates}.",
                    "{owner} has {n} places for {load} groups, {dates}.",
                    load=len(units),
                    **self._cell(owner, start, end),
                )
            case "min_load", owner, start, end, least:
                return count(
                    least,
                    "{owner} needs at least {n} group, {dates}.",
                    "{owner} needs at least {n} groups, {dates}.",
                    **self._cell(owner, start, end),
                )
            case "aligned":
                return t(
                    "{practical} is aligned, but units from {early} and from {late} overlap.",
                    practical=units[0].practical,
                    early=self._words.day(units[0].start),
                    late=self._words.day(units[-1].start),
                )
            case "start_days", number, _, most if units:
                return count(
                    most,
                    "{practical} may start on only {n} day.",
                    "{practical} may start on only {n} different days.",
                    practical=practicals[number - 1].name,
                )
            case "start_days", number, least, _:
                name = practicals[number - 1].name
                return t("{practical} must start on {n} different days.", practical=name, n=least)
            case "lacks", number, lacking, cause:
                group = self._words.group(self._instance.groups[number - 1].name)
                names = {"group": group, "practical": practicals[lacking - 1].name}
                if cause == "fixed":
                    return t("The instance says that {group} takes {practical}.", **names)
                other = practicals[cause[1] - 1].name
                return t("{group} must take {practical} to take {other}.", other=other, **names)
        return None

    def _cell(self, owner: Term, start: int, end: int) -> dict[str, str]:
        kind, number, *site = owner
        owners = self._instance.resources if kind == "resource" else self._instance.practicals
        name = owners[number - 1].name
        days = self._instance.timeline.days
        return {
            "owner": f"{name} ({self._instance.sites[site[0] - 1].name})" if site else name,
            "dates": self._words.dates(days[start], days[end - 1]),
        }

    def _pin(self, start: Term, site: Term) -> str:
        parts = []
        if start != ANY:
            parts.append(self._words.t("a day off") if start == "none" else self._day(start))
        if site != ANY:
            parts.append(self._instance.sites[site - 1].name)
        return ", ".join(parts)

    def _day(self, number: int) -> str:
        return self._words.day(self._instance.timeline.days[number], weekday=True)
