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
    repeated = {p.name for p in instance.practicals if p.times is not None}
    wanted: dict[tuple[str, str, date | None], Unit] = {}
    for unit in previous:
        if unit.group in takers.get(unit.practical, ()):
            start = unit.start if unit.practical in repeated else None
            wanted.setdefault((unit.group, unit.practical, start), unit)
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
    previous, units = list(dict.fromkeys(previous)), list(units)
    staying = set(map(_place, previous)) & set(map(_place, units))
    gone = [unit for unit in previous if _place(unit) not in staying]
    come = [unit for unit in units if _place(unit) not in staying]
    origin = _matched(gone, come)
    moved = set(origin.values())
    return (
        *(Move(origin.get(unit), unit) for unit in come),
        *(Move(unit, None) for unit in gone if unit not in moved),
    )


def _place(unit: Unit) -> tuple[str, str, date, str | None]:
    return unit.group, unit.practical, unit.start, unit.site


def _matched(gone: Iterable[Unit], come: Iterable[Unit]) -> dict[Unit, Unit]:
    """For a unit that has come, the nearest one of its group and practical that has gone."""
    left: dict[tuple[str, str], list[Unit]] = defaultdict(list)
    for unit in gone:
        left[unit.group, unit.practical].append(unit)
    pairs = [(new, old) for new in come for old in left[new.group, new.practical]]
    origin: dict[Unit, Unit] = {}
    used = set()
    for new, old in sorted(pairs, key=lambda pair: abs(pair[0].start - pair[1].start)):
        if new not in origin and old not in used:
            origin[new] = old
            used.add(old)
    return origin
