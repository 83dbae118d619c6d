"""A sentence for each kind of finding."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise

from blockplan.blocks.explain.phrases import AMOUNTS, Phrases
from blockplan.blocks.plan import Finding

# {needs} and {has} come with their unit; {n} and {m} are the same numbers alone.
SENTENCES = {
    "too_long": "{owner} needs {needs} in a row, and the calendar has at most {m}.",
    "no_start": "{owner} can’t start anywhere: it fits on none of the days on which it may start.",
    "absence": "{Who} is away {when}, which leaves no room for {owner}.",
    "absence, counted": (
        "{Who} is away {when}, which leaves no room for {owner}: "
        "it needs {needs} in a row, and the group has at most {m}."
    ),
    "pin_day_off": "{owner} is pinned for {who} to a day that is no planning day.",
    "pin_calendar": (
        "{owner} is pinned for {who} to start {when}, where it can’t: it would begin in the "
        "middle of a week, or run into a break or past the end of the term."
    ),
    "pin_start": "{owner} is pinned for {who} to start {when}, a day on which it may not start.",
    "pin_away": "{Who} is away {when}, while it is pinned to {owner}.",
    "barred": "{Who} must take {owner}, but is barred from there.",
    "barred, all sites": "{Who} must take {owner}, but is barred from all of its sites.",
    "cycle": "The order goes round in a cycle: {cycle}.",
    "cycle, one": "The order goes round in a cycle: {owner} comes after itself.",
    "overlap": "{Who} would have both {practicals} {when}.",
    "order": (
        "{Who} must take {owner} after {other}. But {owner} must start by {first}, "
        "and {other} can’t end before {last}."
    ),
    "time": "{Who} needs at least {needs} for its practicals and has {m}.",
    "no_fit": "The practicals don’t fit into the calendar for {who}, in any order.",
    "no_fit, all": "The practicals don’t fit into the calendar, in any order.",
    "choice": "{Who} must choose {n} from {pool}, and can take {m} of them.",
    "pinned_choice": "{Who} is pinned to {n} from {pool}, but takes only {m}.",
    "sites": "{Who} must take {practicals} at sites where it may take only {m} in all.",
    "sites, one": "{Who} must take {practicals} at {site}, where it may take only {m}.",
    "places": "{owner} needs {needs} and has {m} {when}.",
    "places, some": "{owner} needs {needs} and has {m} {when}, when {who} must take it.",
    "pool_places": "The electives of {pool} need {needs} and have {m}.",
    "usage": "{owner} needs {needs} and has {m} {when}.",
    "bounds": "{owner} must have at least {needs} filled {when}, and has {m}.",
    "start_days": "{owner} must start on {n} different days, and at most {m} can be used.",
    "start_days, none": "{owner} must have a start day, and no group can start it.",
    "starters": "{owner} must start on {n} different days, but only {has} can take it.",
    "forced_starts": "{owner} has to start {when}: that is {needs}, and it may use only {m}.",
    "attendance": "{owner} needs at least {needs} {when}, and {m} can be there.",
    "cover": "To keep its minimum load {when}, {owner} needs {needs} and can get {m}.",
    "min_usage": "To keep its minimum load {when}, {owner} needs {needs} and can get {m}.",
    "min_loads": "{practicals} together need at least {needs} {when}, and {m} can be there.",
    "crowd": (
        "The groups that have no time to spare need {needs} {when}, "
        "and all practicals together have {m}."
    ),
    "crowd_usage": (
        "Even with all their free time put there, the groups need {needs} {when}, "
        "and all practicals together have {m}."
    ),
    "groups_fit": "These rules leave room for {m} of the {needs}.",
    "groups_bound": "These rules leave room for at most {m} of the {needs}.",
    "supply": "{owner} needs {needs} and has at most {m}.",
    "supply, exact": "{owner} needs {needs} and has none to spare.",
    "workload": "{Who} needs at least {needs} for its practicals and has {m}.",
    "breaks": "No practical runs across a break, so the term comes in parts: {parts}.",
    "full": "{owner} is full {when}.",
    "full, always": "{owner} is full throughout.",
    "at_minimum": "{owner} is at its minimum load {when}.",
    "seats_taken": "{owner} has no seats for another group {when}.",
    "just_running": "{owner} has just enough groups to run {when}.",
    "busy": "{Who} has no free day.",
    "busy, all": "No group has a free day.",
    "contested": "The search kept getting stuck on {owner} {when}.",
    "unplaced": "{owner} is still missing for {who}.",
}

OF_SEVERAL = {
    "supply, exact": "{owners} each need {needs} and have none to spare.",
    "full": "{owners} are full {when}.",
    "full, always": "{owners} are full throughout.",
}

REMARKS = ("supply", "workload", "breaks")
"""Kinds that show what is tight in a conflict, but don't prove it."""

USAGE = {
    "weeks": ("{n} place-week", "{n} place-weeks"),
    "days": ("{n} place-day", "{n} place-days"),
}
_OF_USAGE = ("usage", "min_usage", "crowd_usage")
_MOST_OWNERS = 12


def finding_sentence(say: Phrases, finding: Finding) -> str:
    """A kind that this version does not know keeps the words it came with."""
    if (sentence := SENTENCES.get(_form(say, finding))) is None:
        return finding.message
    dates = finding.dates
    return say.t(
        sentence,
        **say.who(finding.groups),
        owner=_owner(say, finding),
        other=say.listed(finding.practicals[1:]),
        practicals=say.listed(finding.practicals),
        cycle=_cycle(say, finding.practicals),
        parts=_parts(say, finding.unit) if finding.kind == "breaks" else "",
        site=finding.site,
        pool=finding.pool,
        when=say.when(dates),
        first=dates and say.date(dates[0].first),
        last=dates and say.date(dates[-1].last),
        needs=amount(say, finding, finding.needs or 0),
        has=amount(say, finding, finding.has or 0),
        n=say.number(finding.needs or 0),
        m=say.number(finding.has) if finding.has else say.t("none"),
    )


def finding_sentences(say: Phrases, findings: Iterable[Finding]) -> Iterator[str]:
    """Findings that say the same of several owners share a sentence."""
    alike: dict[object, list[Finding]] = defaultdict(list)
    for f in findings:
        alike[f.kind, f.needs, f.has, f.dates if f.kind == "full" else ()].append(f)
    for together in alike.values():
        first = together[0]
        if len(together) > 1 and (sentence := OF_SEVERAL.get(_form(say, first))):
            owners = say.listed([_owner(say, one) for one in together], _MOST_OWNERS)
            needs = amount(say, first, first.needs or 0)
            yield say.t(sentence, owners=owners, needs=needs, when=say.when(first.dates))
        else:
            yield from (finding_sentence(say, one) for one in together)


def amount(say: Phrases, finding: Finding, n: int) -> str:
    """A number with the finding's unit."""
    units = USAGE if finding.kind in _OF_USAGE else AMOUNTS
    return say.count(n, *units[finding.unit]) if finding.unit in units else say.number(n)


def _form(say: Phrases, finding: Finding) -> str:
    match finding:
        case Finding("absence", needs=int()) if finding.has:
            return "absence, counted"
        case Finding("start_days" | "starters") if not finding.has:
            return "start_days, none"
        case Finding("cycle", practicals=[_]):
            return "cycle, one"
        case Finding("no_fit") if len(finding.groups) == len(say.instance.groups) > 1:
            return "no_fit, all"
        case Finding("barred", site=None):
            return "barred, all sites"
        case Finding("sites", site=str()):
            return "sites, one"
        case Finding("places") if finding.groups:
            return "places, some"
        case Finding("supply") if finding.needs == finding.has:
            return "supply, exact"
        case Finding("full") if finding.needs == finding.has:
            return "full, always"
        case Finding("busy") if len(finding.groups) == len(say.instance.groups):
            return "busy, all"
    return finding.kind


def _owner(say: Phrases, finding: Finding) -> str:
    return say.owner(next(iter(finding.practicals), None), finding.site, finding.resource)


def _cycle(say: Phrases, practicals: tuple[str, ...]) -> str:
    steps = [
        say.t("{practical} comes after {other}", practical=practical, other=other)
        for practical, other in zip(practicals, practicals[1:] + practicals[:1], strict=True)
    ]
    return say.listed(steps, len(steps))


def _parts(say: Phrases, unit: str | None) -> str:
    """The lengths of the stretches between the breaks."""
    timeline = say.instance.timeline
    edges = [0, *timeline.breaks, len(timeline.days)]
    if unit == "weeks":
        edges = [sum(week.start < edge for week in timeline.weeks) for edge in edges]
    return say.listed([say.amount(end - start, unit or "days") for start, end in pairwise(edges)])
