"""A sentence for each rule of an instance."""

from __future__ import annotations

from collections import defaultdict

from blockplan.calendar import DateRange
from blockplan.explain.edits import date_ranges
from blockplan.explain.lookup import daily_bounds, named, stale
from blockplan.explain.phrases import Phrases
from blockplan.instance import DaySet, Instance, Pin, Practical, StartDays
from blockplan.plan import Rule


def rule_sentence(instance: Instance, rule: Rule, language: str = "en") -> str:
    """What the rule says in this instance, with its figures."""
    return stated(Phrases(instance, language), rule)


def stated(say: Phrases, rule: Rule) -> str:
    instance = say.instance
    who = say.who([rule.group or ""])
    match rule.rule:
        case "capacity":
            return _capacity(say, rule)
        case "min_load":
            return _min_load(say, rule)
        case "away":
            days = instance.timeline.numbers(named(instance.groups, rule.group).away)
            when = say.when(date_ranges(instance.timeline, days))
            return say.t("{Who} is away {when}.", **who, when=when)
        case "barred":
            barred = named(instance.groups, rule.group).barred
            bars = [say.owner(bar.practical, bar.site, None) for bar in barred]
            return say.t("{Who} is barred from {sites}.", **who, sites=say.listed(bars))
        case "fixed":
            unit = rule.group, rule.practical
            return " ".join(_pin(say, p) for p in instance.fixed if (p.group, p.practical) == unit)
        case "max_per_group":
            most = say.amount(named(instance.sites, rule.site).max_per_group or 0, "practicals")
            return say.t("A group takes at most {most} at {site}.", most=most, site=rule.site)
    return _of_practical(say, rule.rule, named(instance.practicals, rule.practical))


def _of_practical(say: Phrases, field: str, practical: Practical) -> str:
    name = practical.name
    match field:
        case "after":
            others = say.listed(practical.after)
            return say.t("{name} comes after {others}.", name=name, others=others)
        case "requires":
            others = say.listed(practical.requires)
            return say.t("Who takes {name} must have taken {others}.", name=name, others=others)
        case "followed_by":
            other = practical.followed_by
            return say.t("{other} follows directly on {name}.", name=name, other=other)
        case "starts" if practical.starts == DaySet():
            return say.t("{name} may start on no day.", name=name)
        case "starts":
            when = _days(say, practical.starts or DaySet())
            return say.t("{name} starts only {when}.", name=name, when=when)
        case "no_start":
            when = _days(say, practical.no_start)
            return say.t("{name} does not start {when}.", name=name, when=when)
        case "aligned":
            text = "{name} runs in aligned blocks: its groups start together or don’t overlap."
            return say.t(text, name=name)
        case "start_days":
            n = start_days(say, practical.start_days or StartDays())
            return say.t("The number of days on which {name} starts is {n}.", name=name, n=n)
    raise stale(f"names the rule {field!r}, which there is not")


def start_days(say: Phrases, wanted: StartDays) -> str:
    if wanted.min == wanted.max:
        return say.t("exactly {n}", n=wanted.min)
    if wanted.max is None:
        return say.t("at least {n}", n=wanted.min)
    if not wanted.min:
        return say.t("at most {n}", n=wanted.max)
    return say.t("{least} to {most}", least=wanted.min, most=wanted.max)


def _days(say: Phrases, days: DaySet) -> str:
    weekdays = [say.on_weekdays(sorted(days.weekdays))] if days.weekdays else []
    return say.listed([*weekdays, say.when(sorted(days.dates))] if days.dates else weekdays)


def _pin(say: Phrases, pin: Pin) -> str:
    fields = {**say.who([pin.group]), "owner": say.owner(pin.practical, pin.site, None)}
    if pin.start is None:
        return say.t("{Who} is pinned to {owner}.", **fields)
    return say.t("{Who} is pinned to start {owner} on {day}.", **fields, day=say.date(pin.start))


def _capacity(say: Phrases, rule: Rule) -> str:
    owner = say.owner(rule.practical, rule.site, rule.resource)
    usual, unusual = _bounds(say.instance, rule)
    if usual is None and list(unusual) == [0]:
        return say.t("{owner} is closed {when}.", owner=owner, when=say.when(unusual[0]))
    if usual is None:
        main = say.t("{owner} has a limit on some days", owner=owner)
    elif usual:
        groups = say.amount(usual, "groups")
        main = say.t("{owner} takes at most {groups} at a time", owner=owner, groups=groups)
    else:
        main = say.t("{owner} is closed", owner=owner)
    return _with_exceptions(say, main, unusual)


def _min_load(say: Phrases, rule: Rule) -> str:
    owner = say.owner(rule.practical, rule.site, rule.resource)
    usual, unusual = _bounds(say.instance, rule)
    if usual:
        groups = say.amount(usual, "groups")
        main = say.t("{owner} needs at least {groups} at a time", owner=owner, groups=groups)
    else:
        main = say.t("{owner} has a minimum load on some days", owner=owner)
    return _with_exceptions(say, main, unusual)


def _bounds(
    instance: Instance, rule: Rule
) -> tuple[int | None, dict[int | None, tuple[DateRange, ...]]]:
    """The usual bound (none, if any day has none), and the dates of each other one."""
    days: dict[int | None, list[int]] = defaultdict(list)
    for day, bound in enumerate(daily_bounds(instance, rule, rule.rule)):
        days[bound].append(day)
    unbound = None if rule.rule == "capacity" else 0
    usual = unbound if unbound in days else max(days, key=lambda b: len(days[b]), default=None)
    days.pop(usual, None)
    return usual, {bound: date_ranges(instance.timeline, own) for bound, own in days.items()}


def _with_exceptions(
    say: Phrases, main: str, unusual: dict[int | None, tuple[DateRange, ...]]
) -> str:
    exceptions = [
        f"{say.amount(bound, 'groups') if bound else say.t('closed')} {say.when(dates)}"
        for bound, dates in unusual.items()
    ]
    return f"{main} ({'; '.join(exceptions)})." if exceptions else f"{main}."
