"""The terms of prolog/blocks/explain/ as the records of a plan."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from blockplan.blocks.explain.edits import longer_term
from blockplan.blocks.explain.lookup import date_ranges
from blockplan.blocks.explain.rules import RULES, owner_names, rule_of
from blockplan.blocks.instance import Instance
from blockplan.blocks.plan import Edit, Rule
from blockplan.engine.terms import Term


def rules(instance: Instance, keys: Iterable[Term]) -> tuple[Rule, ...]:
    """Practical by practical, and then the other rules."""
    numbers = {practical.name: n for n, practical in enumerate(instance.practicals)}

    def place(rule: Rule) -> tuple[int, int]:
        practical = "" if rule.group else rule.practical or ""
        return numbers.get(practical, len(numbers)), list(RULES).index(rule.rule)

    return tuple(sorted(dict.fromkeys(rule_of(instance, key) for key in keys), key=place))


def edits(instance: Instance, term: Term, units: Iterable[Term]) -> list[Edit]:
    """What an edit comes to in the instance file. `units` are the plan that it gave."""
    timeline = instance.timeline

    def group(number: int) -> str:
        return instance.groups[number - 1].name

    def practical(number: int) -> str:
        return instance.practicals[number - 1].name

    match term:
        case ("drop", ("fixed", g, p)):
            starts = sorted(start for _, *unit, _, start, _ in units if unit == [g, p])
            return [Edit("fixed", group(g), practical(p), dates=date_ranges(timeline, starts))]
        case ("drop", key):
            return [_edit_of(instance, key)]
        case ("ease", key, level, parts):
            return _eased(instance, _edit_of(instance, key), level, parts)
        case ("retake", g, p, start):
            return [Edit("retake", group(g), practical(p), dates=date_ranges(timeline, [start]))]
        case ("longer", weeks):
            return list(filter(None, [longer_term(instance, weeks)]))
        case ("spans_breaks", p):
            return [Edit("spans_breaks", practical=practical(p))]
        case ("length", p, (field, number)):
            return [Edit(field, practical=practical(p), value=number)]
        case ("times", p, number):
            return [Edit("times", practical=practical(p), value=number)]
        case ("excuse", groups, p):
            return [Edit("groups", group(g), practical(p)) for g in groups]
        case ("take", pool, most):
            return [Edit("take", pool=instance.electives[pool - 1].name, value=most)]
    raise ValueError(f"not an edit: {term}")


def _edit_of(instance: Instance, key: Term) -> Edit:
    """The edit that drops the rule."""
    names: dict[str, Any] = rule_of(instance, key).to_dict()
    return Edit(names.pop("rule"), **names)


def _eased(instance: Instance, drop: Edit, level: Term, parts: list[Term]) -> list[Edit]:
    if RULES[drop.field].eased is None:
        return [drop]
    match level:
        case ("figures", values):
            others = (instance.practicals[f[2] - 1].name if f[0] == "gap" else None for f in parts)
            return [replace(drop, value=n, other=q) for n, q in zip(values, others, strict=True)]
        case ("bound", _, bound):
            return [replace(drop, dates=date_ranges(instance.timeline, parts), value=bound)]
        case "entries" if isinstance(parts[0], int):
            return [replace(drop, value=instance.practicals[p - 1].name) for p in parts]
        case "entries":
            wards: list[dict[str, Any]] = [owner_names(instance, ward) for ward in parts]
            return [replace(drop, **ward) for ward in wards]
    return [replace(drop, dates=date_ranges(instance.timeline, parts))]
