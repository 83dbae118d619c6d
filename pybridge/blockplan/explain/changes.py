"""A sentence for each edit of a cure."""

from __future__ import annotations

from collections.abc import Iterable

from blockplan.explain.edits import edited
from blockplan.explain.lookup import daily_bounds, named, stale
from blockplan.explain.phrases import Phrases
from blockplan.explain.rules import start_days
from blockplan.instance import StartDays
from blockplan.plan import Edit

SENTENCES = {
    "capacity": "Let {owner} take {groups} at a time {when}.",
    "capacity, from": "Let {owner} take {groups} instead of {old} {when}.",
    "capacity, closed": "Open {owner} for {groups} {when}.",
    "min_load": "Lower the minimum load of {owner} to {value} {when}.",
    "aligned": "Let the groups of {owner} start at different times, not in aligned blocks.",
    "start_days": "Make the number of days on which {owner} starts {new}, instead of {old}.",
    "starts": "Let {owner} also start {when}.",
    "no_start": "Let {owner} start {when} after all.",
    "after": "Let {owner} come before {value} too.",
    "requires": "Offer {owner} without {value} as a prerequisite.",
    "followed_by": "Don’t ask that {old} follows directly on {owner}.",
    "max_per_group": "Let a group take {value} practicals at {owner}.",
    "max_per_group, one": "Let a group take one practical at {owner}.",
    "barred": "Admit {who} to {owner}.",
    "away": "Have {who} attend {when} after all.",
    "fixed": "Unpin {owner} for {who}.",
    "fixed, moved": "Unpin {owner} for {who}: it can start {when}.",
    "periods": "Extend the term by {weeks}, to {last}.",
    "spans_breaks": "Let {owner} run on across a break.",
    "weeks": "Shorten {owner} from {old} weeks to {value}.",
    "days": "Shorten {owner} from {old} days to {value}.",
    "groups": "Let {who} take {owner} in another term.",
    "take": "Let each group choose at most {value} from {pool}.",
}


def cure_sentence(say: Phrases, edits: Iterable[Edit]) -> str:
    return " ".join(edit_sentences(say, edits))


def edit_sentences(say: Phrases, edits: Iterable[Edit]) -> list[str]:
    sentences = []
    for edit in edits:
        sentences.append(_sentence(say, edit))
        if edit.field == "periods":
            say = Phrases(edited(say.instance, [edit]), say.language)
    return sentences


def _sentence(say: Phrases, edit: Edit) -> str:
    form, before_and_after = _form(say, edit)
    if form not in SENTENCES:
        raise stale(f"edits the field {edit.field!r}, which there is not")
    number = edit.value if isinstance(edit.value, int) else 0
    timeline = say.instance.timeline
    always = len(timeline.numbers(edit.dates)) == len(timeline.days)
    return say.t(
        SENTENCES[form],
        **say.who([edit.group or ""]),
        **before_and_after,
        owner=say.owner(edit.practical, edit.site, edit.resource),
        pool=edit.pool,
        value=edit.value,
        groups=say.amount(number, "groups"),
        weeks=say.amount(number, "weeks"),
        when=say.t("throughout") if always and edit.field != "fixed" else say.when(edit.dates),
        last=edit.dates and say.date(edit.dates[-1].last),
    )


def _form(say: Phrases, edit: Edit) -> tuple[str, dict[str, object]]:
    instance = say.instance
    match edit.field:
        case "capacity":
            bounds = daily_bounds(instance, edit, "capacity")
            old = {bounds[day] for day in instance.timeline.numbers(edit.dates)}
            if old == {0}:
                return "capacity, closed", {}
            if len(old) == 1:
                return "capacity, from", {"old": old.pop()}
        case "start_days":
            before, after = (
                start_days(say, named(one.practicals, edit.practical).start_days or StartDays())
                for one in (instance, edited(instance, [edit]))
            )
            return edit.field, {"old": before, "new": after}
        case "followed_by" | "weeks" | "days":
            practical = named(instance.practicals, edit.practical)
            return edit.field, {"old": getattr(practical, edit.field)}
        case "max_per_group" if edit.value == 1:
            return "max_per_group, one", {}
        case "fixed" if edit.dates:
            return "fixed, moved", {}
    return edit.field, {}
