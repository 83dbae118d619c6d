"""Meetings, and the rules that they run into, in a planner's words."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cache

from blockplan.drafting.sentences import CommonSentences
from blockplan.engine.terms import Term
from blockplan.weekly.draft.records import BrokenRule, Meetings
from blockplan.weekly.explain import records
from blockplan.weekly.explain.findings import sentences
from blockplan.weekly.explain.phrases import Phrases
from blockplan.weekly.explain.rules import rule_line
from blockplan.weekly.instance import ClassKey, WeeklyInstance
from blockplan.weekly.plan import Conflict, Meeting

_MOST_RULES = 8


class Sentences(CommonSentences[Meeting]):
    """A `why` is that of a primitive in prolog/weekly/weekly_lower.pl."""

    def __init__(self, instance: WeeklyInstance, language: str) -> None:
        self._explaining = Phrases(instance, language)
        self.phrases = self._explaining.weekly
        super().__init__(self.phrases)
        self._instance = instance
        # The marks of one meeting say the same few things hundreds of times.
        self.name, self.rule, self._where = map(cache, (self._name, self._rule, self.phrases.place))

    def _name(self, key: ClassKey) -> str:
        """Such as "Anatomy (Group A)". A course with one class needs no more than its name."""
        (course, number), classes = key, self._instance.classes
        if number == 1 and (course, 2) not in classes:
            return course
        whose = self.phrases.groups(classes[key].groups, most=3) if key in classes else ""
        return f"{course} ({whose or self.words.t('class {n}', n=number)})"

    def title(self, part: Meeting) -> str:
        return self.name(part.class_key)

    def where(self, part: Meeting) -> str:
        return self._where(part)

    def weeks(self, weeks: tuple[int, ...]) -> str:
        return self.phrases.some_weeks(weeks) or self.words.t("every week")

    def amount(self, n: int) -> str:
        return self._explaining.amount(n, "meetings")

    def others(self, n: int) -> str:
        return self.words.count(n, "{n} other meeting", "{n} other meetings")

    def fixed(self, meeting: Meeting) -> str:
        text = "{unit} is fixed in your file. Change it there."
        return self.words.t(text, unit=self.title(meeting))

    def _rule(self, why: Term) -> str:
        if _field(why) == "overlap":
            return self.words.t("{who} is busy then.", who=self._owner(why))
        return rule_line(self._explaining, records.rule(self._instance, why)).sentence

    def _owner(self, why: Term) -> str:
        noun, number, *more = why[1][1]
        if noun == "class":
            return self.name((self._instance.courses[number - 1].name, *more))
        name: str = getattr(self._instance, f"{noun}s")[number - 1].name
        return self.words.group(name) if noun == "group" else name

    def in_the_way(self, whys: Iterable[Term], meetings: Meetings) -> str:
        listed = self.words.t("In the way: {units}.", units=self.listed(meetings))
        return " ".join([*map(self.rule, whys), listed])

    def kept_out(self, why: Term, staying: Meetings) -> str:
        if not staying:
            return self.rule(why)
        listed = self.words.t(
            "In the way, and not to be moved: {units}.", units=self.listed(staying)
        )
        return f"{self.rule(why)} {listed}"

    def broken(self, faults: Iterable[tuple[Term, Meetings]]) -> tuple[BrokenRule, ...]:
        """Groups that share a fault, as they do with a lecture, share its sentence too."""
        whys: dict[tuple[str, Meetings], list[Term]] = defaultdict(list)
        for why, meetings in faults:
            whys[_field(why), meetings].append(why)
        return tuple(
            BrokenRule(field, self._fault(alike, meetings), meetings)
            for (field, meetings), alike in whys.items()
        )

    def _fault(self, whys: Sequence[Term], meetings: Meetings) -> str:
        t, listed = self.words.t, self.listed(meetings)
        if _field(whys[0]) != "overlap":
            return t("{rule} This is broken by {units}.", rule=self.rule(whys[0]), units=listed)
        who = self._explaining.listed([self._owner(why) for why in whys], most=3)
        return t("These overlap for {who}: {units}.", who=who, units=listed)

    def why(self, conflict: Conflict) -> str:
        """The counts and the rules that some decisions run into."""
        say = self._explaining
        counts = [sentences(say, reason)[0] for reason in conflict.reasons]
        rules = [rule_line(say, rule).sentence for rule in conflict.rules[:_MOST_RULES]]
        if more := len(conflict.rules) - len(rules):
            rules.append(
                self.words.count(more, "There is {n} more rule.", "There are {n} more rules.")
            )
        return " ".join([*counts, *rules]) or say.t("The meetings don’t fit into the week.")


def _field(why: Term) -> str:
    return why if isinstance(why, str) else "overlap" if why[0] == "always" else str(why[0])
