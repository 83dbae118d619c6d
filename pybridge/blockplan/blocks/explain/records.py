"""The terms of prolog/blocks/explain/ as the records of a plan."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from blockplan.blocks.explain.edits import longer_term
from blockplan.blocks.explain.lookup import date_ranges
from blockplan.blocks.explain.rules import RULES, owner_names, rule_of
from blockplan.blocks.instance import Instance
from blockplan.blocks.plan import Edit, Finding, Rule
from blockplan.blocks.terms import ANY
from blockplan.engine.terms import Term


def rules(instance: Instance, keys: Iterable[Term]) -> tuple[Rule, ...]:
    """Practical by practical, and then the other rules."""
    numbers = {practical.name: n for n, practical in enumerate(instance.practicals)}

    def place(rule: Rule) -> tuple[int, int]:
        practical = "" if rule.group else rule.practical or ""
        return numbers.get(practical, len(numbers)), list(RULES).index(rule.rule)

    return tuple(sorted(dict.fromkeys(rule_of(instance, key) for key in keys), key=place))


def finding(instance: Instance, term: Term) -> Finding:
    _, kind, fields = term
    values: dict[str, Any] = {}
    for name, value in fields:
        match name:
            case "groups":
                values[name] = tuple(instance.groups[n - 1].name for n in value)
            case "practicals":
                values[name] = tuple(instance.practicals[n - 1].name for n in value)
            case "owner":
                values |= owner_names(instance, value)
                if "practical" in values:
                    values["practicals"] = (values.pop("practical"),)
            case "site":
                values[name] = instance.sites[value - 1].name
            case "pool":
                values[name] = instance.electives[value - 1].name
            case "days":
                values["dates"] = date_ranges(instance.timeline, value)
            case _:
                values[name] = value
    return Finding(kind, **values)


def edits(instance: Instance, term: Term) -> list[Edit]:
    """What a term of easing.pl or reframing.pl comes to in the instance file."""

    def practical(number: int) -> str:
        return instance.practicals[number - 1].name

    match term:
        case ("drop", key):
            return [Edit(key[0], **_subject(instance, key))]
        case ("unpin", group, number, starts):
            unit = _subject(instance, ("fixed", group, number))
            return [Edit("fixed", **unit, dates=date_ranges(instance.timeline, starts))]
        case ("ease", key, level, parts):
            return _eased(instance, key, None if level == "none" else level, parts)
        case ("longer", weeks):
            return list(filter(None, [longer_term(instance, weeks)]))
        case ("spans_breaks", number):
            return [Edit("spans_breaks", practical=practical(number))]
        case ("length", number, (unit, length)):
            return [Edit(unit, practical=practical(number), value=length)]
        case ("excuse", groups, number):
            return [Edit("groups", instance.groups[g - 1].name, practical(number)) for g in groups]
        case ("take", pool, most):
            return [Edit("take", pool=instance.electives[pool - 1].name, value=most)]
    raise ValueError(f"not an edit: {term}")


def _eased(instance: Instance, key: Term, level: int | None, parts: list[Term]) -> list[Edit]:
    field, subject = key[0], _subject(instance, key)
    if field in ("after", "requires"):
        return [Edit(field, **subject, value=instance.practicals[n - 1].name) for n in parts]
    if field == "barred":
        return [
            Edit(
                field,
                **subject,
                practical=None if number == ANY else instance.practicals[number - 1].name,
                site=instance.sites[site - 1].name,
            )
            for _, number, site in parts
        ]
    return [Edit(field, **subject, dates=date_ranges(instance.timeline, parts), value=level)]


def _subject(instance: Instance, key: Term) -> dict[str, Any]:
    """Whom a rule belongs to."""
    return {
        name: value for name, value in rule_of(instance, key).to_dict().items() if name != "rule"
    }
