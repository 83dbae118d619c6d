"""Fills the templates of html/weekly/pages/."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from datetime import datetime
from functools import cache, partial

from markupsafe import Markup

from blockplan import files
from blockplan.colours import colour_classes
from blockplan.publishing.names import addresses
from blockplan.publishing.pages import CommonPages, Directory, Link
from blockplan.weekly.explain import view
from blockplan.weekly.instance import WeeklyInstance
from blockplan.weekly.pages.free_rooms import free_times
from blockplan.weekly.pages.group_sets import MOST_GROUPS, GroupSet, group_sets
from blockplan.weekly.pages.schedule import Entry, Noun, Schedule
from blockplan.weekly.pages.week import Axis, by_day
from blockplan.weekly.phrases import Phrases
from blockplan.weekly.plan import Move, WeeklyPlan
from blockplan.weekly.score import GROUP_AIMS, Score

_WITH_A_WEEK: tuple[Noun, ...] = ("group", "teacher", "room")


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
        by_ends = {f"{groups[0]} {groups[-1]}": groups for groups in group_sets(instance)}
        self._sets = {
            address: GroupSet(schedule, by_ends[ends], say)
            for ends, address in addresses("sets", by_ends).items()
        }
        hours = [(instance.hours.start, instance.hours.end)]
        used = [(entry.meeting.start, entry.meeting.end) for entry in schedule.entries]
        super().__init__(
            instance,
            plan,
            say,
            published,
            why=view(instance, plan, say.language),
            say=say,
            score=score,
            part_names=say.part_names(),
            group_aims=[aim for aim in GROUP_AIMS if aim in instance.aims.stated],
            title=self.title,
            schedule=schedule,
            links=schedule.links,
            colours=colour_classes(schedule.of["course"]),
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

    def no_plan(self, beside_site: bool) -> str:
        first = GroupSet(self.schedule, list(self.schedule.of["group"])[:MOST_GROUPS], self.say)
        self._context["charts"] = list(self._sets.values()) or [first]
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
        for address, chart in self._sets.items():
            page = self._page("set", root="../", chart=chart)
            yield f"{address}.html", page
        if self.instance.rooms:
            yield "rooms.html", self._page("free-rooms", root="")
        directories = {
            f"{noun}s": Directory(Link(*pair) for pair in links[noun].items())
            for noun in links
            if noun != "group"
        }
        sets = Directory(Link(chart.title, address) for address, chart in self._sets.items())
        only = next(iter(self._sets.values())) if len(self._sets) == 1 else None
        index = self._page("overview", root="", groups=groups, sets=sets, chart=only, **directories)
        yield "index.html", index

    def _weeks(self) -> Iterator[tuple[str, str]]:
        moves = self._moves_by_owner()
        in_set = {
            group: Link(one.title, address)
            for address, one in self._sets.items()
            for group in one.groups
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
