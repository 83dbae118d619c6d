"""The findings of prolog/blocks/explain/ as records.

Prolog says which primitives are to blame. The rule that they came from decides the kind.
"""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from blockplan.blocks.explain.lookup import date_ranges, named
from blockplan.blocks.explain.rules import owner_names, rule_of
from blockplan.blocks.instance import Instance
from blockplan.blocks.plan import Finding, Rule
from blockplan.engine.terms import Term

# By the rule that rules a unit out: the kind if it is free, pinned to a day, or has begun.
_BLOCKED = {
    "starts": ("no_start", "pin_start", "begun"),
    "no_start": ("no_start", "pin_start", "begun"),
    "away": ("absence", "pin_away", "begun_away"),
    "barred": ("barred",) * 3,
    "same_site": ("earlier_site",) * 3,
    "keep_before": ("past", "pin_past", "begun"),
}
_BLOCKED_OTHERWISE = ("no_option", "pin_blocked", "begun")


def finding(instance: Instance, term: Term) -> Finding:
    _, kind, listed = term
    fields = dict(listed)
    rules = [rule_of(instance, key) for key in fields.pop("rules", ())]
    pin = rule_of(instance, fields.pop("pin")) if "pin" in fields else None
    spans = [range(start, end) for _, start, end in fields.pop("spans", ())]
    found = Finding(kind, **_values(instance, fields))
    begun = pin is not None and pin.rule == "keep_before"
    if kind in ("no_option", "pin_blocked"):
        state = 2 if begun else int(kind == "pin_blocked")
        return _blocked(instance, found, rules, spans, state)
    if begun:
        return replace(found, kind="begun")
    if kind == "pins":
        fields_of_pins = {rule.rule for rule in rules}
        if "keep_before" in fields_of_pins:
            return replace(found, kind="pin_begun" if len(fields_of_pins) > 1 else "begun_units")
        return found
    return _counted(instance, found, rules[0]) if rules else found


def _values(instance: Instance, fields: dict[str, Term]) -> dict[str, Any]:
    values: dict[str, Any] = {}
    for name, value in fields.items():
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
    return values


def _blocked(
    instance: Instance, found: Finding, rules: list[Rule], spans: list[range], state: int
) -> Finding:
    field = rules[0].rule if rules else ""
    if field in ("leave", "max_leave", "min_days") and (short := _short(instance, found, spans)):
        return replace(short, dates=date_ranges(instance.timeline, spans[0] if state else ()))
    found = replace(found, kind=_BLOCKED.get(field, _BLOCKED_OTHERWISE)[state])
    if state:
        dates = found.dates or date_ranges(instance.timeline, [spans[0].start])
        return replace(found, dates=dates, needs=None, has=None, unit=None)
    return found


def _short(instance: Instance, found: Finding, spans: list[range]) -> Finding | None:
    """The figure that shows that each of the spans has too few days, or too much leave."""
    practical = named(instance.practicals, found.practicals[0])
    off = set(instance.timeline.among(named(instance.groups, found.groups[0]).leave))
    longest = max(map(len, spans))
    present = max(len(set(span) - off) for span in spans)
    missed = min(len(off.intersection(span)) for span in spans)
    allowed = longest // 2 if practical.max_leave is None else practical.max_leave
    for kind, needs, has in (
        ("min_days", practical.min_days, longest),
        ("leave", missed, allowed),
        ("days_present", practical.min_days, present),
    ):
        if needs > has:
            return replace(found, kind=kind, needs=needs, has=has, unit="days")
    return None


def _counted(instance: Instance, found: Finding, rule: Rule) -> Finding:
    """A count is a quota, or else the limit of one site."""
    if rule.quota is None:
        return replace(found, kind="sites", site=rule.site)
    quota = named(instance.quotas, rule.quota)
    dates = found.dates if quota.window else ()
    if found.kind == "pool_places":
        found = replace(found, kind="quota_places")
    return replace(found, quota=quota.name, unit=quota.count, dates=dates)
