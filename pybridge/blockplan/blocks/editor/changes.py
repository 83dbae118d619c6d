"""What planning the rest needs to know of block practicals: the past, and units to take again."""

from __future__ import annotations

from collections.abc import Iterator

from blockplan.blocks import formats
from blockplan.blocks.draft import Draft
from blockplan.blocks.draft.sentences import Sentences
from blockplan.blocks.explain import view as report_of
from blockplan.blocks.explain.changes import cure_sentence
from blockplan.blocks.explain.edits import edited
from blockplan.blocks.explain.phrases import Phrases
from blockplan.blocks.instance import Instance
from blockplan.blocks.plan import Conflict, Cure, Plan, Unit
from blockplan.editor.changes import CommonChanges, Trial
from blockplan.explain.report import Report


class Changes(CommonChanges):
    format = formats.FORMAT

    def draft_for(self, trial: Trial) -> Draft:
        draft = Draft(trial.instance, self._draft.to_dict(), language=self._words.language)
        for unit in trial.retaken:
            draft.unpin(*self._view.address(unit))
            draft.remove(*self._view.address(unit))
        draft.keep_before = self._draft.keep_before
        return draft

    def why(self, instance: Instance, conflict: Conflict, clash: tuple[Unit, ...]) -> str:
        return Sentences(instance, self._words).why(conflict, clash)

    def report(self, instance: Instance, conflict: Conflict) -> Report | None:
        return report_of(instance, Plan("infeasible", conflict=conflict), self._words.language)

    def cured(self, trial: Trial, cure: Cure) -> Trial:
        t, retaken = self._words.t, tuple(self._retaken(cure))
        edits = [edit for edit in cure.edits if edit.field != "retake"]
        # The terminal's sentence for a retake tells what to add to the command.
        sentences = [
            cure_sentence(Phrases(trial.instance, self._words.language), edits),
            *(t("Take {unit} again.", unit=self._view.say.listed([unit])) for unit in retaken),
        ]
        text = " ".join(filter(None, sentences))
        return trial.then(edited(trial.instance, edits), text, retaken)

    def _retaken(self, cure: Cure) -> Iterator[Unit]:
        for edit in cure.edits:
            if edit.field == "retake":
                unit = self._draft.unit(str(edit.group), str(edit.practical), edit.dates[0].first)
                yield from filter(None, [unit])
