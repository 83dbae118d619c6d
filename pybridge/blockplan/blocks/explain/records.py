"""The terms of prolog/blocks/explain/ as the records of a plan."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from blockplan.blocks.explain.edits import date_ranges, longer_term
from blockplan.blocks.instance import Instance
from blockplan.blocks.plan import Edit, Finding, Rule
from blockplan.blocks.terms import ANY
from blockplan.engine.terms import Term

RULES = (
    "capacity",
    "min_load",
    "aligned",
    "start_days",
    "starts",
    "no_start",
    "after",
    "requires",
    "followed_by",
    "max_per_group",
    "barred",
    "away",
    "fixed",
)
"""The kinds of rule, in the order in which a conflict lists those of one practical."""


def rules(instance: Instance, keys: Iterable[Term]) -> tuple[Rule, ...]:
    """Practical by practical, and then the other rules. A whole rule term may stand for its key."""

    def place(key: Term) -> tuple[int, int]:
        subject = key[1]
        if isinstance(subject, tuple):
            number = subject[1] if subject[0] != "resource" else 0
        else:
            number = 0 if key[0] in ("max_per_group", "barred", "away", "fixed") else subject
        return number or len(instance.practicals) + 1, RULES.index(key[0])

    found = (Rule(key[0], **_subject(instance, key)) for key in sorted(keys, key=place))
    return tuple(dict.fromkeys(found))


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
                values |= _owner(instance, value)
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
    match key:
        case ("capacity" | "min_load", owner, *_):
            return _owner(instance, owner)
        case ("fixed", group, number, *_):
            names = instance.groups[group - 1].name, instance.practicals[number - 1].name
            return dict(zip(("group", "practical"), names, strict=True))
        case ("away" | "barred", group, *_):
            return {"group": instance.groups[group - 1].name}
        case ("max_per_group", site, *_):
            return {"site": instance.sites[site - 1].name}
    return {"practical": instance.practicals[key[1] - 1].name}


def _owner(instance: Instance, owner: Term) -> dict[str, Any]:
    kind, number, *site = owner
    if kind == "resource":
        return {"resource": instance.resources[number - 1].name}
    names = {"practical": instance.practicals[number - 1].name}
    return {**names, "site": instance.sites[site[0] - 1].name} if site else names
