"""A sentence for each rule of an instance."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from blockplan.blocks.explain.edits import date_ranges
from blockplan.blocks.explain.lookup import daily_bounds, named, stale
from blockplan.blocks.explain.phrases import Phrases
from blockplan.blocks.instance import Instance, MinMax, Pin, Practical
from blockplan.blocks.plan import Rule
from blockplan.calendar import DateRange, DaySet


def rule_sentence(instance: Instance, rule: Rule, language: str = "en") -> str:
    """What the rule says in this instance, with its figures."""
    return stated(Phrases(instance, language), rule, [rule.group or ""])


def statements(say: Phrases, rules: Iterable[Rule]) -> Iterator[tuple[str, str]]:
    """Each with its field. Rules that say the same of several groups share a sentence."""
    alike: dict[tuple[str, str], list[Rule]] = defaultdict(list)
    for rule in rules:
        alike[stated(say, rule, ["?"]), rule.rule].append(rule)
    for (_, field), together in alike.items():
        yield stated(say, together[0], [rule.group or "" for rule in together]), field


def stated(say: Phrases, rule: Rule, groups: Sequence[str]) -> str:
    """The rule, as said of these groups if it is about one."""
    instance = say.instance
    who = say.who(groups)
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
            pins = [pin for pin in instance.fixed if (pin.group, pin.practical) == unit]
            return " ".join(_pin(say, pin, who) for pin in pins)
        case "keep_before" if rule.practical is None:
            return say.t("Nothing new can start in the past for {who}.", **who)
        case "keep_before":
            return say.t("{Who} has begun {name}, which stays.", **who, name=rule.practical)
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
            days = _start_days(say, practical.start_days or MinMax())
            return say.t("{name} must start {days}.", name=name, days=days)
    raise stale(f"names the rule {field!r}, which there is not")


def _start_days(say: Phrases, wanted: MinMax) -> str:
    if wanted.max is None:
        return say.count(wanted.min, "on at least one day", "on at least {n} different days")
    if wanted.min == wanted.max:
        return say.count(wanted.max, "on exactly one day", "on exactly {n} different days")
    if not wanted.min:
        return say.count(wanted.max, "on at most one day", "on at most {n} different days")
    return say.t("on {least} to {most} different days", least=wanted.min, most=wanted.max)


def _days(say: Phrases, days: DaySet) -> str:
    timeline = say.instance.timeline
    dates = date_ranges(timeline, timeline.numbers(days.dates)) or days.dates
    weekdays = [say.on_weekdays(sorted(days.weekdays))] if days.weekdays else []
    return ", ".join([*weekdays, say.when(dates)] if dates else weekdays)


def _pin(say: Phrases, pin: Pin, who: dict[str, str]) -> str:
    fields = {**who, "owner": say.owner(pin.practical, pin.site, None)}
    if pin.start is None:
        return say.t("{Who} is pinned to {owner}.", **fields)
    return say.t("{Who} is pinned to start {owner} on {day}.", **fields, day=say.date(pin.start))


def _capacity(say: Phrases, rule: Rule) -> str:
    owner = say.owner(rule.practical, rule.site, rule.resource)
    dates = _dates_by_bound(say.instance, rule)
    if list(dates) == [0]:
        return say.t("{owner} is closed {when}.", owner=owner, when=say.when(dates[0]))
    always = say.t("{owner} takes at most {groups} at a time{exceptions}.")
    return _bound(say, rule, dates, always, say.t("{owner} takes at most {groups} {when}."))


def _min_load(say: Phrases, rule: Rule) -> str:
    dates = _dates_by_bound(say.instance, rule)
    dates.pop(0, None)
    always = say.t("{owner} needs at least {groups} at a time{exceptions}.")
    return _bound(say, rule, dates, always, say.t("{owner} needs at least {groups} {when}."))


def _dates_by_bound(instance: Instance, rule: Rule) -> dict[int, tuple[DateRange, ...]]:
    days: dict[int, list[int]] = defaultdict(list)
    for day, bound in enumerate(daily_bounds(instance, rule, rule.rule)):
        if bound is not None:
            days[bound].append(day)
    return {bound: date_ranges(instance.timeline, own) for bound, own in days.items()}


def _bound(
    say: Phrases, rule: Rule, dates: dict[int, tuple[DateRange, ...]], always: str, at_times: str
) -> str:
    """The usual bound with its exceptions or, if some days have none, each bound with its dates."""
    owner, timeline = say.owner(rule.practical, rule.site, rule.resource), say.instance.timeline
    days = {bound: len(timeline.numbers(own)) for bound, own in dates.items()}
    if not dates or sum(days.values()) < len(timeline.days):
        return " ".join(
            at_times.format(owner=owner, groups=say.amount(bound, "groups"), when=say.when(own))
            if bound
            else say.t("{owner} is closed {when}.", owner=owner, when=say.when(own))
            for bound, own in dates.items()
        )
    usual = max(filter(None, days), key=days.__getitem__)
    others = [
        f"{say.amount(bound, 'groups') if bound else say.t('closed')} {say.when(own)}"
        for bound, own in dates.items()
        if bound != usual
    ]
    exceptions = f" ({'; '.join(others)})" if others else ""
    return always.format(owner=owner, groups=say.amount(usual, "groups"), exceptions=exceptions)
