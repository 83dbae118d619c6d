"""The sentences of a cure. Those for edits of rules come from rules.py."""

from __future__ import annotations

import shlex
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import groupby

from blockplan.blocks.explain.edits import edited
from blockplan.blocks.explain.phrases import Phrases
from blockplan.blocks.explain.rules import eased_sentence
from blockplan.blocks.explain.topic import Sentence, Topic
from blockplan.blocks.plan import Edit


def _longer(topic: Topic) -> str:
    say, edit = topic.say, topic.edit
    weeks, last = say.amount(topic.number, "weeks"), edit.dates and say.date(edit.dates[-1].last)
    return topic.t("Extend the term by {weeks}, to {last}.", weeks=weeks, last=last)


def _retake(topic: Topic) -> str:
    edit = topic.edit
    day = edit.dates[0].first if edit.dates else ""
    unit = shlex.join(map(str, (edit.group, edit.practical, day)))
    return topic.t(
        "Let {who} take {owner} again, in place of the turn that began {when}: "
        "add --retake {unit} to the command.",
        unit=unit,
    )


OF_THE_FRAME: dict[str, Sentence] = {
    "periods": _longer,
    "retake": _retake,
    "spans_breaks": "Let {owner} run on across a break.",
    "weeks": "Shorten {owner} from {stated} weeks to {value}.",
    "days": "Shorten {owner} from {stated} days to {value}.",
    "months": "Shorten {owner} from {stated} months to {value}.",
    "groups": "Let {who} take {owner} in another term.",
}


def cure_sentence(say: Phrases, edits: Iterable[Edit]) -> str:
    return " ".join(sentence for sentence, _ in edit_sentences(say, edits))


def edit_sentences(say: Phrases, edits: Iterable[Edit]) -> Iterator[tuple[str, str]]:
    """Each with its field. Edits that take several names off one list share a sentence."""
    for _, alike in groupby(edits, _without_entry):
        edit, *_ = together = list(alike)
        if sentence := OF_THE_FRAME.get(edit.field):
            yield Topic(say, together).word(sentence), edit.field
        else:
            yield eased_sentence(say, together), edit.field
        if edit.field == "periods":
            say = Phrases(edited(say.instance, [edit]), say.language)


def _without_entry(edit: Edit) -> Edit:
    if edit.field == "groups":
        return replace(edit, group=None)
    return replace(edit, value=None) if isinstance(edit.value, str) else edit
