"""Warnings about an instance that is legal, but probably not what its planner meant."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from blockplan.blocks.instance import Bounded, Instance, Quota
from blockplan.calendar import WEEKDAYS, DateRange, Timeline
from blockplan.formats.common_fields import warn_about_members
from blockplan.formats.kinds import Reader
from blockplan.formats.scalars import shown


def warn_about(instance: Instance, reader: Reader) -> None:
    for doubt in _short_first_week, _never_running, _no_site_to_share, _leave, _quotas:
        doubt(instance, reader)
    warn_about_members(instance.groups, reader)


def _short_first_week(instance: Instance, reader: Reader) -> None:
    """A period that begins in mid-week cuts short each practical of whole weeks that opens it."""
    calendar, timeline = instance.calendar, instance.timeline
    weekly = [p for p in instance.practicals if p.weeks and p.min_days <= 1]
    if calendar.week_starts is not None or not weekly:
        return
    for week in timeline.weeks:
        first = timeline.days[week.start]
        if week.start not in (0, *timeline.breaks):
            continue
        if not any(
            (p.starts is None or first in p.starts) and first not in p.no_start for p in weekly
        ):
            continue
        before = DateRange(calendar.week_of(first), first)
        if lost := len(Timeline.of(replace(calendar, periods=(before,))).days) - 1:
            message = (
                f"The period from {first} begins in mid-week, so a practical of whole weeks that "
                f"starts then is {lost} day{'s' * (lost > 1)} short."
            )
            cure = (
                f"Add “week_starts: {WEEKDAYS[first.weekday()]}” if weeks begin on that day, or "
                "give the practicals “min_days”. If it is meant, add "
                f"“week_starts: {WEEKDAYS[calendar.first_weekday]}”."
            )
            reader.warn("short week", calendar, "periods", message, cure)


def _never_running(instance: Instance, reader: Reader) -> None:
    wards = [ward for practical in instance.practicals for ward in practical.sites]
    owners: list[Bounded] = [*instance.practicals, *wards, *instance.resources, *instance.sites]
    for owner in owners:
        if not owner.min_to_run:
            continue
        capacities = owner.daily("capacity", instance.timeline)
        most = max(len(instance.groups) if bound is None else bound for bound in capacities)
        if owner.min_to_run > most:
            message = (
                f"{shown(owner.name)} runs only with {owner.min_to_run} groups or more, "
                f"but can never have more than {most}."
            )
            cure = "Lower “min_to_run”, which counts groups, or raise the “capacity”."
            reader.warn("never running", owner, "min_to_run", message, cure)


def _no_site_to_share(instance: Instance, reader: Reader) -> None:
    placed = {practical.name for practical in instance.practicals if practical.sites}
    placed.update(past.practical for group in instance.groups for past in group.done if past.site)
    for practical in instance.practicals:
        names = (practical.name, *practical.same_site) if practical.same_site else ()
        if name := next((name for name in names if name not in placed), None):
            message = f"{shown(name)} has no sites, so “same_site” does not bind it."
            cure = "Give it “sites”, or take it out of the rule."
            reader.warn("no site", practical, "same_site", message, cure)


def _leave(instance: Instance, reader: Reader) -> None:
    for group in instance.groups:
        _outside_calendar(instance, reader, group, "leave", group.leave.dates)


def _quotas(instance: Instance, reader: Reader) -> None:
    for quota in instance.quotas:
        if _outside_calendar(instance, reader, quota, "dates", quota.dates or ()):
            continue
        if why := _why_nothing_fits(instance, quota):
            message = f"No unit can count for the quota {shown(quota.name)}: {why}."
            reader.warn("empty quota", quota, None, message, "Correct it, or remove it.")


def _why_nothing_fits(instance: Instance, quota: Quota) -> str:
    if quota.dates is not None and not instance.timeline.numbers(quota.dates):
        return "none of its dates is a planning day"
    practicals = [
        p for p in instance.practicals if quota.practicals is None or p.name in quota.practicals
    ]
    if quota.groups is not None:
        groups = set(quota.groups)
        practicals = [p for p in practicals if not groups.isdisjoint(instance.takers(p))]
    if not practicals:
        return "none of its groups takes any of its practicals"
    offered = {ward.name for practical in practicals for ward in practical.sites}
    if quota.sites is not None and offered.isdisjoint(quota.sites):
        return "none of its practicals is offered at its sites"
    return ""


def _outside_calendar(
    instance: Instance, reader: Reader, record: object, key: str, ranges: Sequence[DateRange]
) -> bool:
    """Warns of each range that ends before the first period or begins after the last."""
    if not ranges:
        return False
    periods = instance.calendar.periods
    first, last = min(periods).first, max(period.last for period in periods)
    outside = [dates for dates in ranges if dates.last < first or last < dates.first]
    for dates in outside:
        when = f"{dates.first} to {dates.last}" if dates.first < dates.last else dates.first
        message = f"{when} lies outside the calendar, which runs from {first} to {last}."
        day = dates.first.timetuple()[1:3]
        years = range(first.year, last.year + 1)
        likely = [y for y in years if first.timetuple()[:3] <= (y, *day) <= last.timetuple()[:3]]
        cure = f"Did you mean the year {likely[0]}?" if likely else "Correct it, or remove it."
        reader.warn("outside the calendar", record, key, message, cure)
    return bool(outside)
