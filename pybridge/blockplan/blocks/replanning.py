"""What an earlier plan means for a new one: what is frozen, and what has moved."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date
from itertools import groupby

from blockplan.blocks.instance import Instance, Pin
from blockplan.blocks.plan import Conflict, Cure, Edit, Finding, Move, Rule, Unit
from blockplan.calendar import DateRange


def still_wanted(instance: Instance, previous: Iterable[Unit]) -> list[Unit]:
    """The units that their groups may still take; of a doubled one, the first."""
    takers = {p.name: set(instance.takers(p)) for p in instance.practicals}
    wanted: dict[tuple[str, str], Unit] = {}
    for unit in previous:
        if unit.group in takers.get(unit.practical, ()):
            wanted.setdefault((unit.group, unit.practical), unit)
    return list(wanted.values())


def frozen(instance: Instance, previous: Iterable[Unit], day: date) -> Instance:
    """The instance in which the past is settled.

    Units that began before `day` are pinned, and on its other days before then each group is
    away, so that nothing new can start there.
    """
    timeline = instance.timeline
    offered = {p.name: {ward.name for ward in p.sites} for p in instance.practicals}
    pins = []
    busy: dict[str, set[date]] = defaultdict(set)
    for unit in still_wanted(instance, previous):
        if unit.start < day:
            days = [timeline.days[n] for n in timeline.within(DateRange(unit.start, unit.end))]
            site = unit.site if unit.site in offered[unit.practical] else None
            pins.append(Pin(unit.group, unit.practical, days[0] if days else unit.start, site))
            busy[unit.group].update(days)
    past = [planning_day for planning_day in timeline.days if planning_day < day]
    groups = tuple(
        replace(group, away=group.away + _free_stretches(past, busy[group.name]))
        for group in instance.groups
    )
    return replace(instance, groups=groups, fixed=tuple(dict.fromkeys([*instance.fixed, *pins])))


def _free_stretches(days: Sequence[date], busy: set[date]) -> tuple[DateRange, ...]:
    stretches = (list(run) for is_busy, run in groupby(days, busy.__contains__) if not is_busy)
    return tuple(DateRange(stretch[0], stretch[-1]) for stretch in stretches)


def about_the_past(conflict: Conflict, instance: Instance, day: date) -> Conflict:
    """A conflict of the frozen instance, in the terms of the one that the planner wrote.

    What `frozen` added becomes the rule `keep_before`, and no cure undoes it.
    """
    from blockplan.blocks.explain.phrases import Phrases
    from blockplan.blocks.explain.report import conflict_message

    pinned = {(pin.group, pin.practical) for pin in instance.fixed}
    absent = {group.name for group in instance.groups if instance.timeline.numbers(group.away)}

    def is_stated(rule: Rule | Edit, field: str) -> bool:
        if field == "fixed":
            return (rule.group, rule.practical) in pinned
        return field != "away" or rule.group in absent

    def is_past(record: Edit | Finding) -> bool:
        return any(dates.first < day for dates in record.dates)

    def is_possible(cure: Cure) -> bool:
        return all(
            is_stated(edit, edit.field) and not (edit.field == "away" and is_past(edit))
            for edit in cure.edits
        )

    rules = []
    for rule in conflict.rules:
        stated = is_stated(rule, rule.rule)
        if stated:
            rules.append(rule)
        # A rule that the planner stated too may owe its part to either.
        if not stated or rule.rule in ("away", "fixed"):
            rules.append(replace(rule, rule="keep_before"))
    told = replace(
        conflict,
        rules=tuple(rules),
        minimal=conflict.minimal and len(rules) == len(conflict.rules),
        reasons=tuple(
            reason
            for reason in conflict.reasons
            if not (reason.kind in ("absence", "pin_away") and is_past(reason))
        ),
        cures=tuple(filter(is_possible, conflict.cures)),
        others=tuple(about_the_past(other, instance, day) for other in conflict.others),
    )
    return replace(told, message=conflict_message(Phrases(instance, "en"), told))


def moves(previous: Iterable[Unit], units: Iterable[Unit]) -> tuple[Move, ...]:
    """Each unit that is new or has another start or site, and then each that was dropped."""
    earlier = {(unit.group, unit.practical): unit for unit in reversed(list(previous))}
    changed = []
    for unit in units:
        before = earlier.pop((unit.group, unit.practical), None)
        if before is None or (before.start, before.site) != (unit.start, unit.site):
            changed.append(Move(before, unit))
    return (*changed, *(Move(before, None) for before in reversed(earlier.values())))
