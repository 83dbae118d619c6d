"""Fills the templates of html/weekly/pages/."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from functools import cache, partial
from itertools import cycle
from typing import NamedTuple

from markupsafe import Markup

from blockplan import files
from blockplan.publishing.looks import palette, short_names
from blockplan.publishing.names import addresses
from blockplan.publishing.pages import CommonPages, Directory, Link
from blockplan.weekly.instance import WeeklyInstance
from blockplan.weekly.pages.free_rooms import free_times
from blockplan.weekly.pages.group_sets import MOST_GROUPS, Bar, bars, group_sets
from blockplan.weekly.pages.schedule import Entry, Noun, Schedule
from blockplan.weekly.pages.week import Axis, by_day
from blockplan.weekly.phrases import DASH, Phrases
from blockplan.weekly.plan import Move, WeeklyPlan
from blockplan.weekly.score import GROUP_AIMS, Score

_WITH_A_WEEK: tuple[Noun, ...] = ("group", "teacher", "room")


class Chart(NamedTuple):
    """The week of some groups, with an abbreviation for each of their courses."""

    title: str
    groups: Sequence[str]
    bars: dict[int, list[Bar]]
    shorts: dict[str, str]


class Pages(CommonPages):
    def __init__(
        self,
        instance: WeeklyInstance,
        plan: WeeklyPlan,
        score: Score | None,
        say: Phrases,
        published: datetime,
    ) -> None:
        self.instance, self.plan, self.score, self.say = instance, plan, score, say
        self.schedule = schedule = Schedule(instance, plan.meetings or plan.partial)
        self.title = instance.title or say.t("Weekly timetable")
        self._sets = self._addressed(group_sets(instance))
        hours = [(instance.hours.start, instance.hours.end)]
        used = [(entry.meeting.start, entry.meeting.end) for entry in schedule.entries]
        colours = cycle(colour for colour, _ in palette())
        super().__init__(
            instance,
            plan,
            say,
            published,
            why=None,
            say=say,
            score=score,
            part_names=say.part_names(),
            group_aims=[aim for aim in GROUP_AIMS if aim in instance.aims.stated],
            title=self.title,
            schedule=schedule,
            links=schedule.links,
            colours=dict(zip(schedule.of["course"], colours, strict=False)),
            class_counts=Counter(course for course, _ in instance.classes),
            changed={move.after for move in plan.moves or ()},
            axis=Axis.around(used or hours),
            whole_day=Axis.around(hours),
            by_day=partial(by_day, instance.weekdays),
            free_times=partial(free_times, schedule),
            card=cache(self._card),
        )
        self._context["weeks_key"] = Markup(self._page("weeks-key", off=self.time_off))

    def _card(self, entry: Entry, noun: str, root: str) -> Markup:
        """Many groups have the same meeting, which is filled in only once."""
        return Markup(self._page("card", entry=entry, noun=noun, root=root))

    def _addressed(self, sets: Iterable[list[str]]) -> dict[str, list[str]]:
        by_ends = {f"{groups[0]} {groups[-1]}": groups for groups in sets}
        return {address: by_ends[ends] for ends, address in addresses("sets", by_ends).items()}

    def _set_title(self, groups: Sequence[str]) -> str:
        named = self.say.groups(groups, most=3)
        if named != self.say.count(len(groups), "{n} group", "{n} groups"):
            return named
        return f"{named}, {groups[0]} {DASH} {groups[-1]}"

    def _chart(self, groups: Sequence[str]) -> Chart:
        days = bars(self.schedule, groups)
        shown = {bar.entry.meeting.course for own in days.values() for bar in own}
        courses = [course.name for course in self.instance.courses if course.name in shown]
        return Chart(self._set_title(groups), groups, days, short_names(courses))

    def no_plan(self, beside_site: bool) -> str:
        names = list(self.schedule.of["group"])
        self._context["charts"] = (
            self._chart(groups) for groups in self._sets.values() or [names[:MOST_GROUPS]]
        )
        return super().no_plan(beside_site)

    def files(self) -> Iterator[tuple[str, str]]:
        links = self.schedule.links
        groups = Directory(
            Link(group.name, links["group"][group.name], group.members)
            for group in self.instance.groups
        )
        yield from self._common_files(self.plan, groups)
        style = files.data_dir("html") / "weekly" / "weekly.css"
        yield style.name, style.read_text(encoding="utf-8")
        yield from self._weeks()
        for course in self.instance.courses:
            page = self._page("course", root="../", course=course)
            yield f"{links['course'][course.name]}.html", page
        charts = {address: self._chart(own) for address, own in self._sets.items()}
        for address, chart in charts.items():
            page = self._page("set", root="../", chart=chart, shared=self._shared(chart.groups))
            yield f"{address}.html", page
        if self.instance.rooms:
            yield "rooms.html", self._page("free-rooms", root="")
        directories = {
            f"{noun}s": Directory(Link(*pair) for pair in links[noun].items())
            for noun in links
            if noun != "group"
        }
        sets = Directory(Link(chart.title, address) for address, chart in charts.items())
        only = next(iter(charts.values())) if len(charts) == 1 else None
        index = self._page("overview", root="", groups=groups, sets=sets, chart=only, **directories)
        yield "index.html", index

    def _shared(self, groups: Sequence[str]) -> list[Entry]:
        """The meetings that most of the groups have, in the order of the week."""
        counts = Counter(entry for group in groups for entry in self.schedule.of["group"][group])
        shared = [entry for entry, count in counts.items() if 2 * count > len(groups)]
        rank = self.instance.rank
        return sorted(shared, key=lambda entry: (rank(entry.meeting.day), entry.meeting.start))

    def _weeks(self) -> Iterator[tuple[str, str]]:
        moves = self._moves_by_owner()
        in_set = {
            group: Link(title, address)
            for address, groups in self._sets.items()
            for title in [self._set_title(groups)]
            for group in groups
        }
        for noun in _WITH_A_WEEK:
            for owner in getattr(self.instance, f"{noun}s"):
                page = self._page(
                    "week",
                    root="../",
                    noun=noun,
                    owner=owner,
                    entries=self.schedule.of[noun][owner.name],
                    moves=moves[noun, owner.name],
                    own_set=in_set.get(owner.name) if noun == "group" else None,
                )
                yield f"{self.schedule.links[noun][owner.name]}.html", page

    def _moves_by_owner(self) -> dict[tuple[Noun, str | None], list[Move]]:
        moves: dict[tuple[Noun, str | None], list[Move]] = defaultdict(list)
        for move in self.plan.moves or ():
            meetings = [meeting for meeting in (move.before, move.after) if meeting]
            for room in {meeting.room for meeting in meetings}:
                moves["room", room].append(move)
            if meetings and (of := self.instance.classes.get(meetings[0].class_key)):
                for name in of.groups:
                    moves["group", name].append(move)
                for name in of.teachers:
                    moves["teacher", name].append(move)
        return moves
