"""A sentence for each edit of a cure."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import groupby

from blockplan.blocks.explain.edits import edited
from blockplan.blocks.explain.lookup import daily_bounds, named, stale
from blockplan.blocks.explain.phrases import Phrases
from blockplan.blocks.instance import MinMax
from blockplan.blocks.plan import Edit

SENTENCES = {
    "capacity": "Let {owner} take {groups} at a time {when}.",
    "capacity, from": "Let {owner} take {groups} instead of {old} {when}.",
    "capacity, closed": "Open {owner} for {groups} {when}.",
    "min_load": "Lower the minimum load of {owner} to {value} {when}.",
    "aligned": "Let the groups of {owner} start at different times, not in aligned blocks.",
    "start_days": "Let {owner} start on as many as {value} different days.",
    "start_days, fewer": "Let {owner} start on only {value} different days.",
    "start_days, none": "Don’t ask for any start day of {owner}.",
    "start_days, one": "Let {owner} have just one start day.",
    "starts": "Let {owner} also start {when}.",
    "no_start": "Let {owner} start {when} after all.",
    "after": "Let {owner} come before {value} too.",
    "after, itself": "Don’t ask that {owner} comes after itself.",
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
    return " ".join(sentence for sentence, _ in edit_sentences(say, edits))


def edit_sentences(say: Phrases, edits: Iterable[Edit]) -> Iterator[tuple[str, str]]:
    """Each with its field. Edits that take several names off one list share a sentence."""
    for _, alike in groupby(edits, _list_or_self):
        edit, *_ = together = list(alike)
        yield _sentence(say, together), edit.field
        if edit.field == "periods":
            say = Phrases(edited(say.instance, [edit]), say.language)


def _list_or_self(edit: Edit) -> object:
    return (edit.field, edit.practical) if edit.field in ("after", "requires", "groups") else edit


def _sentence(say: Phrases, together: list[Edit]) -> str:
    edit = together[0]
    form, before_and_after = _form(say, edit, alone=len(together) == 1)
    if form not in SENTENCES:
        raise stale(f"edits the field {edit.field!r}, which there is not")
    number = edit.value if isinstance(edit.value, int) else 0
    timeline = say.instance.timeline
    always = len(timeline.numbers(edit.dates)) == len(timeline.days)
    return say.t(
        SENTENCES[form],
        **say.who([one.group or "" for one in together]),
        **before_and_after,
        owner=say.owner(edit.practical, edit.site, edit.resource),
        pool=edit.pool,
        value=say.listed([str(one.value) for one in together]),
        groups=say.amount(number, "groups"),
        weeks=say.amount(number, "weeks"),
        when=say.t("throughout") if always and edit.field != "fixed" else say.when(edit.dates),
        last=edit.dates and say.date(edit.dates[-1].last),
    )


def _form(say: Phrases, edit: Edit, alone: bool) -> tuple[str, dict[str, object]]:
    instance = say.instance
    match edit.field:
        case "capacity":
            bounds = daily_bounds(instance, edit, "capacity")
            old = {bounds[day] for day in instance.timeline.numbers(edit.dates)}
            if old == {0}:
                return "capacity, closed", {}
            if len(old) == 1:
                return "capacity, from", {"old": old.pop()}
        case "after" if edit.value == edit.practical and alone:
            return "after, itself", {}
        case "start_days" if edit.value == 0:
            return "start_days, none", {}
        case "start_days" if edit.value == 1:
            return "start_days, one", {}
        case "start_days":
            wanted = named(instance.practicals, edit.practical).start_days or MinMax()
            if int(edit.value or 0) < wanted.min:
                return "start_days, fewer", {}
        case "followed_by" | "weeks" | "days":
            practical = named(instance.practicals, edit.practical)
            return edit.field, {"old": getattr(practical, edit.field)}
        case "max_per_group" if edit.value == 1:
            return "max_per_group, one", {}
        case "fixed" if edit.dates:
            return "fixed, moved", {}
    return edit.field, {}
