"""Sentences for the rules that bound a number, whose wording depends on their figures."""

from __future__ import annotations

from collections import defaultdict

from blockplan.blocks.explain.lookup import date_ranges
from blockplan.blocks.explain.topic import Topic
from blockplan.blocks.instance import MinMax, Quota


def most_load(topic: Topic) -> str:
    days = _days_by_bound(topic)
    if list(days) == [0]:
        return topic.t("{owner} is closed {when}.", when=_when(topic, days[0]))
    always = topic.say.t("{owner} takes at most {bound} at a time{exceptions}.")
    return _load(topic, days, always, topic.say.t("{owner} takes at most {bound} {when}."))


def least_load(topic: Topic) -> str:
    days = _days_by_bound(topic)
    days.pop(0, None)
    always = topic.say.t("{owner} needs at least {bound} at a time{exceptions}.")
    return _load(topic, days, always, topic.say.t("{owner} needs at least {bound} {when}."))


def _days_by_bound(topic: Topic) -> dict[int, list[int]]:
    days: dict[int, list[int]] = defaultdict(list)
    for day, bound in enumerate(topic.record.daily(topic.field, topic.say.timeline)):
        if bound is not None:
            days[bound].append(day)
    return days


def _when(topic: Topic, days: list[int]) -> str:
    return topic.say.when(date_ranges(topic.say.timeline, days))


def _load(topic: Topic, days: dict[int, list[int]], always: str, at_times: str) -> str:
    """The usual bound with its exceptions or, if some days have none, each bound with its dates."""
    if not days or sum(map(len, days.values())) < len(topic.say.timeline.days):
        return " ".join(
            topic.t(
                at_times if bound else "{owner} is closed {when}.",
                bound=topic.words(bound),
                when=_when(topic, own),
            )
            for bound, own in days.items()
        )
    usual = max(filter(None, days), key=lambda bound: len(days[bound]))
    others = [
        f"{topic.words(bound) if bound else topic.t('closed')} {_when(topic, own)}"
        for bound, own in days.items()
        if bound != usual
    ]
    exceptions = f" ({'; '.join(others)})" if others else ""
    return topic.t(always, bound=topic.words(usual), exceptions=exceptions)


def higher_load(topic: Topic) -> str:
    timeline = topic.say.timeline
    bounds = topic.record.daily(topic.field, timeline)
    old = {bounds[day] for day in timeline.numbers(topic.edit.dates)}
    if old == {0}:
        return topic.t("Open {owner} for {value} {when}.")
    if len(old) == 1:
        return topic.t("Let {owner} take {value} instead of {old} {when}.", old=old.pop())
    return topic.t("Let {owner} take {value} at a time {when}.")


def start_days(topic: Topic) -> str:
    say, wanted = topic.say, topic.stated or MinMax()
    if wanted.max is None:
        days = say.count(wanted.min, "on at least one day", "on at least {n} different days")
    elif wanted.min == wanted.max:
        days = say.count(wanted.max, "on exactly one day", "on exactly {n} different days")
    elif not wanted.min:
        days = say.count(wanted.max, "on at most one day", "on at most {n} different days")
    else:
        days = say.t("on {least} to {most} different days", least=wanted.min, most=wanted.max)
    return topic.t("{owner} must start {days}.", days=days)


def other_start_days(topic: Topic) -> str:
    if topic.number == 0:
        return topic.t("Don’t ask for any start day of {owner}.")
    if topic.number == 1:
        return topic.t("Let {owner} have just one start day.")
    if topic.number < (topic.stated or MinMax()).min:
        return topic.t("Let {owner} start on only {value} different days.")
    return topic.t("Let {owner} start on as many as {value} different days.")


def times(topic: Topic) -> str:
    if topic.stated is None:
        return topic.t("A group takes {owner} only once.")
    return topic.t("A group takes {amount} of {owner}.", amount=_between(topic, topic.stated))


def other_times(topic: Topic) -> str:
    if topic.number < (topic.stated or MinMax()).min:
        return topic.t("Let a group take as few as {value} of {owner}.")
    return topic.t("Let a group take as many as {value} of {owner}.")


def quota(topic: Topic) -> str:
    say, stated = topic.say, topic.record
    topic.counts = stated.count
    parts = [_between(topic, stated)]
    if stated.practicals is not None:
        parts.append(say.t("of {practicals}", practicals=say.any_of(stated.practicals)))
    if stated.sites is not None:
        parts.append(say.t("at {sites}", sites=say.any_of(stated.sites)))
    if stated.dates:
        parts.append(topic.words(stated.dates))
    if stated.window:
        parts.append(say.count(stated.window, "in each week", "in any {n} weeks in a row"))
    who = say.t("every group") if stated.groups is None else say.who(stated.groups)["who"]
    return topic.t("Under the quota “{owner}”, {who} takes {what}.", who=who, what=" ".join(parts))


def wider_quota(topic: Topic) -> str:
    stated = topic.record
    topic.counts = stated.count
    if topic.number == 0:
        return topic.t("Let the quota “{owner}” have no minimum.")
    if topic.number < (stated.min or 0):
        return topic.t("Let the quota “{owner}” ask for {value} instead of {old}.", old=stated.min)
    return topic.t("Let the quota “{owner}” allow {value} instead of {old}.", old=stated.max)


def _between(topic: Topic, bounds: MinMax | Quota) -> str:
    least, most = bounds.min or 0, bounds.max
    if most is None:
        return topic.t("at least {amount}", amount=topic.words(least))
    if most == 0:
        return topic.t("no turn")
    if not least:
        return topic.t("at most {amount}", amount=topic.words(most))
    if least == most:
        return topic.t("exactly {amount}", amount=topic.words(most))
    return topic.t("{least} to {amount}", least=least, amount=topic.words(most))
