"""Planning the rest, after a change to the instance or without one.

The search runs on a trial draft, so that the planner sees what would move before anything does.
If there is no plan, each cure is offered as a further change, and is tried in the same way.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from threading import Event
from typing import Any, Literal

from blockplan.drafting.limit import Limit
from blockplan.drafting.outcome import Outcome
from blockplan.editor.everyday import Changed, Everyday
from blockplan.editor.fields import Fields
from blockplan.editor.notices import Amendment, Notice, Offer, Search, discard
from blockplan.editor.view import CommonView
from blockplan.explain.report import Report
from blockplan.formats.instance_format import InstanceFormat
from blockplan.progress import Progress


@dataclass(frozen=True)
class Trial:
    """The instance after the changes that the `sentences` tell of, and parts to take again.

    The `selection` has further arguments for `plan_rest`.
    """

    instance: Any
    sentences: tuple[str, ...] = ()
    retaken: tuple[Any, ...] = ()
    selection: Mapping[str, Any] = field(default_factory=dict)

    def then(self, instance: Any, sentence: str, retaken: tuple[Any, ...] = ()) -> Trial:
        sentences, retaken = (*self.sentences, sentence), (*self.retaken, *retaken)
        return replace(self, instance=instance, sentences=sentences, retaken=retaken)


class CommonChanges(ABC):
    format: InstanceFormat[Any]

    def __init__(self, view: CommonView[Any], everyday: Everyday) -> None:
        self.everyday = everyday
        self._draft = view.draft
        self._view = view
        self._words = view.words

    @abstractmethod
    def draft_for(self, trial: Trial) -> Any:
        """A copy of the draft, on the trial's instance."""

    @abstractmethod
    def why(self, instance: Any, conflict: Any, clash: tuple[Any, ...]) -> str:
        """What the decisions that clash run into."""

    @abstractmethod
    def report(self, instance: Any, conflict: Any) -> Report | None: ...

    @abstractmethod
    def cured(self, trial: Trial, cure: Any) -> Trial: ...

    def steps(self) -> dict[str, Callable[[Fields], Notice | Search]]:
        return {name: partial(self._change, form) for name, form in self.everyday.forms().items()}

    def plan_rest(self, **selection: object) -> Search:
        return self._trying(Trial(self._draft.instance, selection=selection))

    def _change(self, form: Callable[[Fields], Changed], fields: Fields) -> Notice | Search:
        instance, sentence = form(fields)
        trial = Trial(instance, (sentence,))
        # The gaps of an unfinished draft are the planner's to fill.
        if self._draft.unplaced:
            return self._proposal(trial, self.draft_for(trial))
        return self._trying(trial)

    def _trying(self, trial: Trial) -> Search:
        return Search(partial(self._search, trial))

    def _search(
        self,
        trial: Trial,
        seconds: float | None,
        cancel: Event,
        progress: Callable[[Progress], object],
    ) -> Notice:
        draft, limit = self.draft_for(trial), Limit(seconds, cancel)
        plan_rest = partial(draft.plan_rest, cancel=cancel, progress=progress, **trial.selection)
        outcome = plan_rest(seconds)
        # What was only placed by hand gives way to a change. What is pinned does not.
        while trial.sentences and (placed := set(outcome.clash) - draft.pinned):
            for part in placed:
                draft.unpin(*self._view.address(part))
            outcome = plan_rest(limit.seconds_left and max(0.0, limit.seconds_left))
        if outcome.status != "solved":
            return self._no_plan(trial, outcome)
        if trial.sentences or outcome.moves:
            return self._proposal(trial, draft, outcome.message)
        return self._take(draft, outcome.message)

    def _take(self, draft: Any, text: str) -> Notice:
        notice = self._done(draft, text)
        self._draft.load(draft.to_dict())
        return notice

    def _done(self, draft: Any, text: str) -> Notice:
        moves = self._view.moves_to(draft)
        changed = self._view.new_keys(move for move in moves if move.before)
        kind: Literal["good", "warn"] = "warn" if draft.broken else "good"
        return Notice(" ".join([text, *self._view.counted(moves)]), kind, changed=changed)

    def _accept(self, trial: Trial, draft: Any, verdict: str) -> Notice | Amendment:
        old, text = self._draft.instance, " ".join(filter(None, [*trial.sentences, verdict]))
        if trial.instance == old:
            return self._take(draft, text)
        notice = self._done(draft, text)
        return Amendment(self.format, old, trial.instance, draft.to_dict(), notice)

    def _proposal(self, trial: Trial, draft: Any, verdict: str = "") -> Notice:
        t, say = self._words.t, self._view.say
        moves = self._view.moves_to(draft)
        changing = [move for move in moves if move.before]
        parts = [*trial.sentences]
        if changing:
            parts.append(t("{parts} would move.", parts=say.amount(len(changing))))
        else:
            parts.append(t("Nothing would move."))
        if n := len(moves) - len(changing):
            parts.append(t("{parts} would be placed.", parts=say.amount(n)))
        parts += [rule.message for rule in draft.broken if rule not in self._draft.broken]
        accept = Offer(t("Accept"), partial(self._accept, trial, draft, verdict))
        return Notice(
            "\n".join(parts),
            "warn",
            t("Nothing has changed yet"),
            offers=(accept, discard(self._words)),
            would_move=self._view.listed(changing),
        )

    def _no_plan(self, trial: Trial, outcome: Outcome[Any, Any, Any]) -> Notice:
        t, conflict = self._words.t, outcome.conflict
        offers: tuple[Offer, ...] = ()
        if trial.instance != self._draft.instance:
            unplanned = partial(self._accept, trial, self.draft_for(trial), "")
            offers = Offer(t("Save it with no plan"), unplanned), discard(self._words)
        if conflict is None:
            return Notice("\n".join([*trial.sentences, outcome.message]), "warn", offers=offers)
        if outcome.clash:
            title = self._words.count(
                len(outcome.clash), "This decision leaves no plan", "These {n} decisions clash"
            )
            clash = tuple(map(self._view.decision, outcome.clash))
            why = self.why(trial.instance, conflict, outcome.clash)
            return Notice("\n".join([*trial.sentences, why]), "bad", title, clash, offers=offers)
        return Notice(
            "\n".join(trial.sentences),
            "bad",
            t("With this change there is no plan") if trial.sentences else t("There is no plan"),
            offers=(*(self._cure(trial, cure) for cure in conflict.cures), *offers),
            report=self.report(trial.instance, conflict),
        )

    def _cure(self, trial: Trial, cure: object) -> Offer:
        cured = self.cured(trial, cure)
        return Offer(self._words.t("Try this"), partial(self._trying, cured), cured.sentences[-1])
