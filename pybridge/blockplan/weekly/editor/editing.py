"""The `Editing` of a weekly timetable."""

from __future__ import annotations

from itertools import groupby
from pathlib import Path
from threading import Event
from typing import Any

from blockplan.editor.editing import Editing
from blockplan.editor.fields import Fields
from blockplan.editor.notices import Search
from blockplan.editor.settings import Settings, Today
from blockplan.weekly.draft import WeeklyDraft
from blockplan.weekly.editor.changes import Changes, WeeklyEveryday
from blockplan.weekly.editor.marks import mark
from blockplan.weekly.editor.sheets import Sheets
from blockplan.weekly.editor.view import View
from blockplan.weekly.plan import WeeklyPlan
from blockplan.weekly.rendering import render
from blockplan.wording import Wording


class WeeklyEditing(Editing):
    """A meeting is the same in each of its weeks, so none lies in the past of `today`."""

    template = "weekly/editor/page.html"
    draft: WeeklyDraft

    def __init__(
        self, instance: Path, plan: Path | dict[str, Any] | None, words: Wording, today: Today
    ) -> None:
        draft = WeeklyDraft(instance, plan, language=words.language)
        self.view = View(draft, words.language)
        super().__init__(self.view, Changes(self.view, WeeklyEveryday(draft.instance, words)))
        self._sheets = Sheets(self.view)

    def page(self) -> dict[str, Any]:
        sheets = groupby(self._sheets.by_id.values(), lambda sheet: sheet.noun)
        return super().page() | {
            "sheets": {noun: list(own) for noun, own in sheets},
            "selections": [title for title, _ in self._selections()],
            "course_count": len(self.draft.instance.courses),
        }

    def _selections(self) -> list[tuple[str, dict[str, Any]]]:
        """What "Plan the rest" can work on, each with its arguments."""
        t, draft = self._words.t, self.draft
        semesters = [sheet for sheet in self._sheets.by_id.values() if sheet.noun == "set"]
        has_both = 0 < len(draft.lectures) < len(draft.instance.courses)
        return [
            (t("Everything"), {}),
            *([(t("The lectures"), {"courses": draft.lectures})] if has_both else []),
            *((one.title, {"groups": one.names}) for one in semesters if semesters[1:]),
            *((one.name, {"courses": [one.name]}) for one in draft.instance.courses),
        ]

    def plan_rest(self, fields: Fields) -> Search:
        selections = self._selections()
        chosen = fields.number("selection", selections) if "selection" in fields.data else 0
        return self._changes.plan_rest(**selections[chosen][1])

    def sheet(self, fields: Fields) -> dict[str, Any]:
        """The one that the tab names or, if that lacks the meeting of the key, one that has it."""
        course, number, on = self.view.named(fields)
        key = None if course is None or number is None else (course, number)
        own = (one for one in self.draft.meetings if one.class_key == key)
        room = next((one.room for one in own if self.view.key(one).get("on") == on), None)
        sheet = self._sheets.choose(fields.text_if_given("sheet"), key, room)
        return {"sheet": sheet.id, "html": self._sheets.render(sheet)}

    def marks(self, fields: Fields, cancel: Event) -> list[dict[str, Any]]:
        """Each time with no search, the `variants`, or the place at `start` with a search."""
        draft, (course, number, on) = self.draft, self.view.one_named(fields)
        if fields.flag("variants"):
            places = draft.variants(course, number, on)
        elif "start" in fields.data:
            spot = self.view.spot(fields)
            places = draft.places(course, number, *spot, on=on, search=True, cancel=cancel)
        else:
            places = draft.places(course, number, room=fields.text_if_given("room"), on=on)
            places.sort(key=lambda p: (draft.instance.rank(p.meeting.day), p.meeting.start))
        now_at = self.view.now_at((course, number, on))
        return [mark(self.view, place, now_at) for place in places]

    def write_site(self, plan: WeeklyPlan, settings: Settings) -> None:
        target = settings.out, settings.language, settings.instance, settings.is_public()
        render(self.draft.instance, plan, *target)
