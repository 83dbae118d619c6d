"""Warnings about an instance that is legal, but probably not what its planner meant."""

from __future__ import annotations

from dataclasses import replace

from blockplan.blocks.instance import Bounded, Instance, Quota
from blockplan.calendar import WEEKDAYS, DateRange, Timeline
from blockplan.formats.common_fields import warn_about_members
from blockplan.formats.kinds import Reader
from blockplan.formats.scalars import shown


def warn_about(instance: Instance, reader: Reader) -> None:
    for doubt in _short_first_week, _never_running, _no_site_to_share, _quotas:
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


def _quotas(instance: Instance, reader: Reader) -> None:
    for quota in instance.quotas:
        if any(map(reader.dates.doubt, quota.dates or ())):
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
