"""Planning the rest, after a change to the instance or without one.

The search runs on a trial draft, so that the planner sees what would move before anything does.
If there is no plan, each cure is offered as a further change, and is tried in the same way.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from threading import Event
from typing import Any, Literal

from blockplan.blocks import formats
from blockplan.blocks.draft import Draft, Outcome
from blockplan.blocks.draft.sentences import Sentences
from blockplan.blocks.draft.steering import moves_between
from blockplan.blocks.editor.everyday import BlockEveryday
from blockplan.blocks.editor.moves import counted, listed, new_keys
from blockplan.blocks.editor.view import View
from blockplan.blocks.explain import view as report_of
from blockplan.blocks.explain.changes import cure_sentence
from blockplan.blocks.explain.edits import edited
from blockplan.blocks.explain.phrases import Phrases
from blockplan.blocks.instance import Instance
from blockplan.blocks.plan import Cure, Plan, Unit
from blockplan.drafting.limit import Limit
from blockplan.editor.everyday import Changed
from blockplan.editor.fields import Fields
from blockplan.editor.notices import Amendment, Decision, Notice, Offer, Search, discard
from blockplan.progress import Progress


@dataclass(frozen=True)
class _Trial:
    """The instance after the changes that the `sentences` tell of, and units to take again."""

    instance: Instance
    sentences: tuple[str, ...] = ()
    retaken: tuple[Unit, ...] = ()


class Changes:
    def __init__(self, draft: Draft, view: View) -> None:
        self._draft = draft
        self._view = view
        self._words = view.words
        self._everyday = BlockEveryday(draft.instance, view.words)

    def choices(self) -> dict[str, Any]:
        return self._everyday.choices()

    def steps(self) -> dict[str, Callable[[Fields], Notice | Search]]:
        return {name: partial(self._change, form) for name, form in self._everyday.forms().items()}

    def plan_rest(self) -> Search:
        return self._trying(_Trial(self._draft.instance))

    def _change(self, form: Callable[[Fields], Changed], fields: Fields) -> Notice | Search:
        instance, sentence = form(fields)
        trial = _Trial(instance, (sentence,))
        # The gaps of an unfinished draft are the planner's to fill.
        if self._draft.unplaced:
            return self._proposal(trial, self._draft_for(trial))
        return self._trying(trial)

    def _trying(self, trial: _Trial) -> Search:
        return Search(partial(self._search, trial))

    def _draft_for(self, trial: _Trial) -> Draft:
        draft = Draft(trial.instance, self._draft.to_dict(), language=self._words.language)
        for unit in trial.retaken:
            draft.unpin(unit.group, unit.practical, unit.start)
            draft.remove(unit.group, unit.practical, unit.start)
        draft.keep_before = self._draft.keep_before
        return draft

    def _search(
        self,
        trial: _Trial,
        seconds: float | None,
        cancel: Event,
        progress: Callable[[Progress], object],
    ) -> Notice:
        draft, limit = self._draft_for(trial), Limit(seconds, cancel)
        outcome = draft.plan_rest(seconds, cancel=cancel, progress=progress)
        # What was only placed by hand gives way to a change. What is pinned does not.
        while trial.sentences and (placed := set(outcome.clash) - draft.pinned):
            for unit in placed:
                draft.unpin(unit.group, unit.practical, unit.start)
            left = limit.seconds_left and max(0.0, limit.seconds_left)
            outcome = draft.plan_rest(left, cancel=cancel, progress=progress)
        if outcome.status != "solved":
            return self._no_plan(trial, outcome)
        if trial.sentences or outcome.moves:
            return self._proposal(trial, draft, outcome.message)
        return self._take(draft, outcome.message)

    def _take(self, draft: Draft, text: str) -> Notice:
        notice = self._done(draft, text)
        self._draft.load(draft.to_dict())
        return notice

    def _done(self, draft: Draft, text: str) -> Notice:
        moves = moves_between(self._draft.units, draft.units)
        changed = new_keys(self._view, [move for move in moves if move.before])
        kind: Literal["good", "warn"] = "warn" if draft.broken else "good"
        return Notice(" ".join([text, *counted(self._words, moves)]), kind, changed=changed)

    def _accept(self, trial: _Trial, draft: Draft, verdict: str) -> Notice | Amendment:
        old, text = self._draft.instance, " ".join(filter(None, [*trial.sentences, verdict]))
        if trial.instance == old:
            return self._take(draft, text)
        notice = self._done(draft, text)
        return Amendment(formats.FORMAT, old, trial.instance, draft.to_dict(), notice)

    def _proposal(self, trial: _Trial, draft: Draft, verdict: str = "") -> Notice:
        t, count = self._words.t, self._words.count
        moves = moves_between(self._draft.units, draft.units)
        changing = [move for move in moves if move.before]
        parts = [*trial.sentences]
        if changing:
            parts.append(count(len(changing), "{n} turn would move.", "{n} turns would move."))
        else:
            parts.append(t("No turn would move."))
        if n := len(moves) - len(changing):
            parts.append(count(n, "{n} turn would be placed.", "{n} turns would be placed."))
        parts += [rule.message for rule in draft.broken if rule not in self._draft.broken]
        accept = Offer(t("Accept"), partial(self._accept, trial, draft, verdict))
        return Notice(
            "\n".join(parts),
            "warn",
            t("Nothing has changed yet"),
            offers=(accept, discard(self._words)),
            would_move=listed(self._view, changing),
        )

    def _no_plan(self, trial: _Trial, outcome: Outcome) -> Notice:
        t, say, conflict = self._words.t, self._view.say, outcome.conflict
        offers: tuple[Offer, ...] = ()
        if trial.instance != self._draft.instance:
            unplanned = partial(self._accept, trial, self._draft_for(trial), "")
            offers = Offer(t("Save it with no plan"), unplanned), discard(self._words)
        if conflict is None:
            return Notice("\n".join([*trial.sentences, outcome.message]), "warn", offers=offers)
        if outcome.clash:
            title = self._words.count(
                len(outcome.clash), "This decision leaves no plan", "These {n} decisions clash"
            )
            clash = tuple(
                Decision(say.name(u.group, u.practical), say.where(u), self._view.key(u))
                for u in outcome.clash
            )
            why = Sentences(trial.instance, self._words).why(conflict, outcome.clash)
            return Notice("\n".join([*trial.sentences, why]), "bad", title, clash, offers=offers)
        plan = Plan("infeasible", conflict=conflict)
        report = report_of(trial.instance, plan, self._words.language)
        assert report, "a conflict has a report"
        return Notice(
            "\n".join(trial.sentences),
            "bad",
            t("With this change there is no plan") if trial.sentences else t("There is no plan"),
            offers=(*(self._cure(trial, cure) for cure in conflict.cures), *offers),
            report=report,
        )

    def _cure(self, trial: _Trial, cure: Cure) -> Offer:
        t, retaken = self._words.t, tuple(self._retaken(cure))
        edits = [edit for edit in cure.edits if edit.field != "retake"]
        # The terminal's sentence for a retake tells what to add to the command.
        sentences = [
            cure_sentence(Phrases(trial.instance, self._words.language), edits),
            *(t("Take {unit} again.", unit=self._view.say.listed([unit])) for unit in retaken),
        ]
        text = " ".join(filter(None, sentences))
        cured = _Trial(
            edited(trial.instance, edits), (*trial.sentences, text), (*trial.retaken, *retaken)
        )
        return Offer(t("Try this"), partial(self._trying, cured), text)

    def _retaken(self, cure: Cure) -> Iterator[Unit]:
        for edit in cure.edits:
            if edit.field == "retake":
                unit = self._draft.unit(str(edit.group), str(edit.practical), edit.dates[0].first)
                yield from filter(None, [unit])
