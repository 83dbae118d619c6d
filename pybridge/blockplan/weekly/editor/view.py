"""The keys by which a tab names meetings, and the pieces of the page that all tabs share.

A key has the numbers of a `course` and of its `class`, from 0. If the class meets several times,
a placed meeting also has its time, as `on`; without it, the key stands for a further meeting.
"""

from __future__ import annotations

from blockplan.editor.fields import Fields
from blockplan.editor.notices import Key
from blockplan.editor.pieces import Pieces
from blockplan.editor.view import Address, CommonView
from blockplan.weekly.draft import Place, WeeklyDraft
from blockplan.weekly.draft.records import Meetings, when
from blockplan.weekly.draft.sentences import Sentences
from blockplan.weekly.instance import ClassKey
from blockplan.weekly.plan import Meeting, Move
from blockplan.weekly.replanning import moves


class View(CommonView[Meeting]):
    draft: WeeklyDraft
    say: Sentences

    def __init__(self, draft: WeeklyDraft, language: str) -> None:
        instance = draft.instance
        super().__init__(draft, Sentences(instance, language))
        self._courses = {course.name: n for n, course in enumerate(instance.courses)}

    def render(self, pieces: Pieces) -> None:
        draft = self.draft
        broken = [(rule.message, self.keys(rule.meetings)) for rule in draft.broken]
        pieces.put_status(len(draft.meetings), len(draft.unplaced), broken, [], draft.score)

    def parts(self) -> Meetings:
        return self.draft.meetings

    def moves_to(self, draft: WeeklyDraft) -> tuple[Move, ...]:
        return moves(draft.instance, self.draft.meetings, draft.meetings)

    def class_key(self, key: ClassKey) -> Key:
        return {"course": self._courses[key[0]], "class": key[1] - 1}

    def key(self, part: Meeting) -> Key:
        key = self.class_key(part.class_key)
        if self.draft.instance.courses[key["course"]].meetings > 1:
            key["on"] = when(part)
        return key

    def address(self, part: Meeting) -> Address:
        return *part.class_key, when(part)

    def named(self, fields: Fields) -> Address:
        classes = range(len(self.draft.instance.classes))
        return (
            fields.name_if_given("course", list(self._courses)),
            None if fields.data.get("class") is None else fields.number("class", classes) + 1,
            fields.text_if_given("on"),
        )

    def title(self, address: Address) -> str:
        return self.say.name(address[:2])

    def spot(self, fields: Fields) -> tuple[str, str, str | None, str | None]:
        room, weeks = map(fields.text_if_given, ("room", "weeks"))
        return fields.text("day"), fields.text("start"), room, weeks

    def part_at(self, place: Place) -> Meeting:
        return place.meeting

    def now_at(self, address: Address) -> Meeting | None:
        """None if it stands for a further meeting."""
        is_further = address[2] is None and address[:2] in self.draft.unplaced
        return None if is_further else self.draft.meeting(*address)

    def may_force(self, address: Address, part: Meeting) -> bool:
        old = self.now_at(address)
        return old is None or old not in self.draft.fixed or when(old) == when(part)
