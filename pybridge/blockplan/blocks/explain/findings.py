"""A sentence for each kind of finding."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator

from blockplan.blocks.explain.lookup import named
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
    "no_option": "{Who} must take {owner}, and these rules leave no day and site for it.",
    "past": "{Who} must take {owner}, which can only start on days that are past.",
    "earlier_site": "{Who} must take {owner}, but what it has done ties it to another site.",
    "leave": "{Who} has at least {needs} of leave in any turn of {owner}, which allows {m}.",
    "leave, one": "{Who} has {needs} of leave in its turn of {owner} {when}, which allows {m}.",
    "min_days": "A turn of {owner} needs {needs}, and none has more than {m}.",
    "min_days, one": "A turn of {owner} needs {needs}, and the one {when} has {m}.",
    "days_present": "A turn of {owner} needs {needs}, and its leave gives {who} at most {m}.",
    "days_present, one": "A turn of {owner} needs {needs}, and its leave gives {who} {m} {when}.",
    "prerequisite": "{Who} takes {owner} but not {other}, which {owner} requires.",
    "pin_day_off": "{owner} is pinned for {who} to a day that is no planning day.",
    "pin_calendar": (
        "{owner} is pinned for {who} to start {when}, where it can’t: it would begin in the "
        "middle of a week, or run into a break or past the end of the term."
    ),
    "pin_start": "{owner} is pinned for {who} to start {when}, a day on which it may not start.",
    "pin_away": "{Who} is away {when}, while it is pinned to {owner}.",
    "pin_past": "{owner} is pinned for {who} to start {when}, which is past.",
    "pin_blocked": "{owner} is pinned for {who} to start {when}, which these rules don’t allow.",
    "pins": "{Who} is pinned to {n} different turns of {owner}, and takes only {m}.",
    "pins, none": "{Who} is pinned to {owner}, but has no turn of it left to take.",
    "pin_begun": (
        "The pin of {who} on {owner} and what it has begun exclude each other: that makes "
        "{needs}, and it takes only {m}."
    ),
    "pin_begun, one": "The pin of {who} on {owner} and the turn that has begun exclude each other.",
    "begun_units": "{Who} has begun {needs} of {owner}, and may take {m}.",
    "begun": "{Who} has begun a turn of {owner} that can’t stay as it is.",
    "begun_away": "{Who} is away {when}, in a turn of {owner} that has begun.",
    "barred": "{Who} must take {owner}, but is barred from there.",
    "barred, all sites": "{Who} must take {owner}, but is barred from all of its sites.",
    "cycle": "The order goes round in a cycle: {cycle}.",
    "cycle, one": "The order goes round in a cycle: {owner} comes after itself.",
    "overlap": "{Who} would have both {practicals} {when}.",
    "overlap, same": "{Who} would have two turns of {owner} {when}.",
    "repeats": "{Who} must take {needs} of {owner}, and has time for only {m}.",
    "gaps": "{Who} must take {needs} of {owner}, and with the gaps between them has time for {m}.",
    "gap": "{Who} must take {practicals}, and the gap between them fits in neither order.",
    "gap, same": "The turns of {owner} that {who} must take are too close together.",
    "no_common_site": "{Who} must take {practicals} at one site, and none is open to it for both.",
    "follower": "For {who}, {any_other} can’t directly follow each turn of {owner}.",
    "seats": "{Who} has {needs}, and {owner} has no more than {seats}.",
    "seats, wards": "{Who} has {needs}, and no ward of {owner} has more than {seats}.",
    "seats_throughout": (
        "{Who} has {needs}, and wherever it can take {owner}, some day has no more than {seats}."
    ),
    "too_few_to_run": "{owner} runs only with at least {needs}, and can have {m} {when}.",
    "order": (
        "{Who} must take {owner} after {other}. But {owner} must start by {first}, "
        "and {other} can’t end before {last}."
    ),
    "time": "{Who} needs at least {needs} for its practicals and has {m}.",
    "no_fit": "The practicals don’t fit into the calendar for {who}, in any order.",
    "no_fit, all": "The practicals don’t fit into the calendar, in any order.",
    "no_timetable": "These rules leave no timetable for {who}, even with no other group there.",
    "choice": "{Who} must choose {n} from {pool}, and can take {m} of them.",
    "pinned_choice": "{Who} is pinned to {n} from {pool}, but takes only {m}.",
    "quota_min": "{Who} needs {needs} for the quota “{quota}”, and can get {m}.",
    "quota_min, window": "{Who} needs {needs} for the quota “{quota}” {when}, and can get {m}.",
    "quota_max": "{Who} must take at least {needs} under the quota “{quota}”, which leaves it {m}.",
    "quota_max, window": (
        "{Who} must take at least {needs} under the quota “{quota}” {when}, which allows {m}."
    ),
    "windows_min": (
        "Added up window by window, {who} needs {needs} for the quota “{quota}”, and can get {m}."
    ),
    "windows_max": (
        "Added up window by window, {who} must take at least {needs} under the quota “{quota}”, "
        "which allows {m}."
    ),
    "pinned_choice, otherwise": "{Who} must take at least {n} from {pool}, but may take {m}.",
    "sites": "{Who} must take {practicals} at sites where it may take only {m} in all.",
    "sites, one": "{Who} must take {practicals} at {site}, where it may take only {m}.",
    "sites, units": (
        "{Who} must take {n} turns of {any_practical} at sites that allow it {m} in all."
    ),
    "places": "{owner} needs {needs} and has {m} {when}.",
    "places, some": "{owner} needs {needs} and has {m} {when}, when {who} must take it.",
    "pool_places": "The electives of {pool} need {needs} and have {m}.",
    "usage": "{owner} needs {needs} and has {m} {when}.",
    "quota_places": "All groups together need {needs} for the quota “{quota}”, and can get {m}.",
    "large_groups": (
        "Groups as large as {groups} need {needs} in {owner}, whose seats give them {m} {when}."
    ),
    "seat_usage": "{owner} needs {needs} and has {m} {when}.",
    "of sites": "{practicals} need {needs} {when}, and their sites have {m}.",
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
    "breaks, counted": (
        "The practicals need {needs}. The time that they can use falls into separate stretches, "
        "and at most {m} fit into those."
    ),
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
    "breaks, counted": (
        "The practicals need {needs}. The time that they can use falls into separate stretches, "
        "and at most {m} fit into those."
    ),
    "full": "{owners} are full {when}.",
    "full, always": "{owners} are full throughout.",
}

REMARKS = ("supply", "workload", "breaks")
"""Kinds that never head a conflict. Only plans saved by version 0.1.0 have the first two there."""

USAGE = {
    "weeks": ("{n} place-week", "{n} place-weeks"),
    "days": ("{n} place-day", "{n} place-days"),
    "months": ("{n} place-month", "{n} place-months"),
}
SEAT_USAGE = {
    "weeks": ("{n} seat-week", "{n} seat-weeks"),
    "days": ("{n} seat-day", "{n} seat-days"),
    "months": ("{n} seat-month", "{n} seat-months"),
}
_UNITS = {"usage": USAGE, "min_usage": USAGE, "crowd_usage": USAGE, "seat_usage": SEAT_USAGE}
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
        any_other=say.any_of(finding.practicals[1:]),
        any_practical=say.any_of(finding.practicals),
        groups=say.listed(finding.groups),
        quota=finding.quota,
        seats=say.amount(finding.has or 0, "seats"),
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
    units = _UNITS.get(finding.kind, AMOUNTS)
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
        case Finding("leave" | "min_days" | "days_present") if finding.dates:
            return f"{finding.kind}, one"
        case Finding("quota_min" | "quota_max") if finding.dates:
            return f"{finding.kind}, window"
        case Finding("overlap" | "gap", practicals=[one, other]) if one == other:
            return f"{finding.kind}, same"
        case Finding("pins", has=0):
            return "pins, none"
        case Finding("pin_begun", has=1):
            return "pin_begun, one"
        case Finding("pinned_choice") if _pinned(say, finding) < (finding.needs or 0):
            return "pinned_choice, otherwise"
        case Finding("seats", site=None) if _has_wards(say, finding):
            return "seats, wards"
        case Finding("places" | "usage" | "seat_usage", practicals=[_, _, *_]):
            return "of sites"
        case Finding("breaks", needs=int()):
            return "breaks, counted"
        case Finding("sites") if finding.needs != len(finding.practicals):
            return "sites, units"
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


def _pinned(say: Phrases, finding: Finding) -> int:
    """To how many of the pool's practicals each of the groups is pinned, at least."""
    pool = named(say.instance.electives, finding.pool).practicals
    pins = {(pin.group, pin.practical) for pin in say.instance.fixed}
    return min((sum((group, p) in pins for p in pool) for group in finding.groups), default=0)


def _has_wards(say: Phrases, finding: Finding) -> bool:
    return any(p.sites for p in say.instance.practicals if p.name in finding.practicals)


def _owner(say: Phrases, finding: Finding) -> str:
    return say.owner(next(iter(finding.practicals), None), finding.site, finding.resource)


def _cycle(say: Phrases, practicals: tuple[str, ...]) -> str:
    steps = [
        say.t("{practical} comes after {other}", practical=practical, other=other)
        for practical, other in zip(practicals, practicals[1:] + practicals[:1], strict=True)
    ]
    return say.listed(steps, len(steps))
