"""What planning the rest needs to know of a weekly timetable, and its everyday changes."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from blockplan.editor.changes import CommonChanges, Trial
from blockplan.editor.everyday import Changed, Everyday
from blockplan.editor.fields import Fields
from blockplan.errors import DraftError
from blockplan.explain.report import Report
from blockplan.formats.scalars import BadValue
from blockplan.weekly import explain, formats
from blockplan.weekly.draft import WeeklyDraft
from blockplan.weekly.draft.catalogue import parse_time
from blockplan.weekly.explain.edits import edited
from blockplan.weekly.explain.phrases import Phrases
from blockplan.weekly.explain.rules import cure_lines
from blockplan.weekly.instance import WeeklyInstance, Window
from blockplan.weekly.plan import Conflict, Cure, Meeting, WeeklyPlan


class Changes(CommonChanges):
    format = formats.FORMAT

    def draft_for(self, trial: Trial) -> WeeklyDraft:
        return WeeklyDraft(trial.instance, self._draft.to_dict(), language=self._words.language)

    def why(self, instance: WeeklyInstance, conflict: Conflict, clash: tuple[Meeting, ...]) -> str:
        return conflict.message

    def report(self, instance: WeeklyInstance, conflict: Conflict) -> Report | None:
        plan = WeeklyPlan("infeasible", conflict=conflict)
        return explain.view(instance, plan, self._words.language)

    def cured(self, trial: Trial, cure: Cure) -> Trial:
        lines = cure_lines(Phrases(trial.instance, self._words.language), cure.edits)
        text = " ".join(line.sentence for line in lines)
        return trial.then(edited(trial.instance, cure.edits), text)


class WeeklyEveryday(Everyday):
    """Reads the forms of html/weekly/editor/changes.html."""

    _instance: WeeklyInstance

    def forms(self) -> dict[str, Callable[[Fields], Changed]]:
        return super().forms() | {"closed": self._closed}

    def choices(self) -> dict[str, Any]:
        say = Phrases(self._instance, self._words.language).weekly
        headings = {
            "teachers": say.t("Teachers"),
            "rooms": say.t("Rooms"),
            "groups": say.t("Groups"),
        }
        return super().choices() | {
            "owners": {
                heading: [title for title, own, _ in self._owners() if own == field]
                for field, heading in headings.items()
            },
            "weekdays": list(map(say.day_name, self._instance.weekdays)),
        }

    def _owners(self) -> list[tuple[str, str, Any]]:
        """A title for each that can be `closed`, the field that lists it, and its record."""
        return [
            (self._words.group(one.name) if field == "groups" else one.name, field, one)
            for field in ("teachers", "rooms", "groups")
            for one in getattr(self._instance, field)
        ]

    def _closed(self, fields: Fields) -> Changed:
        t, instance, owners = self._words.t, self._instance, self._owners()
        title, field, owner = owners[fields.number("owner", owners)]
        day = instance.weekdays[fields.number("day", instance.weekdays)]
        try:
            start, end = map(
                parse_time, (fields.text("from") or "0:00", fields.text("to") or "24:00")
            )
        except BadValue as error:
            raise DraftError(" ".join(error.args)) from None
        if end <= start:
            raise DraftError(t("The end is not after the start."))
        window = Window((day,), start, end)
        closed = replace(owner, closed=(*owner.closed, window))
        changed: dict[str, Any] = {
            field: tuple(closed if one is owner else one for one in getattr(instance, field))
        }
        times = Phrases(instance, self._words.language).weekly.windows([window])
        text = t("{who} is blocked at these times: {value}.", who=title, value=times)
        return Changed(replace(instance, **changed), text)
