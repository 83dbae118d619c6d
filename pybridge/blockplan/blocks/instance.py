"""What a planner asks for, as frozen records. Fields are named as in the instance file."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from typing import Literal

from blockplan.calendar import Calendar, DateRange, DaySet, Timeline
from blockplan.errors import Fault
from blockplan.instances import CommonInstance, Students


@dataclass(frozen=True)
class Change:
    """Other bounds for some dates. None leaves that bound as it is."""

    dates: DateRange
    capacity: int | None = None
    min_load: int | None = None
    seats: int | None = None


@dataclass(frozen=True, kw_only=True)
class Bounded:
    """Something that holds only so many units at once. Of two changes, the later wins.

    `seats` counts students, and the other bounds count groups.
    """

    name: str
    capacity: int | None = None
    min_load: int = 0
    seats: int | None = None
    min_to_run: int = 0
    changes: tuple[Change, ...] = ()

    def daily(self, bound: str, timeline: Timeline) -> list[int | None]:
        """The `capacity`, `min_load` or `seats` on each planning day."""
        daily = [getattr(self, bound)] * len(timeline.days)
        for change in self.changes:
            if (value := getattr(change, bound)) is not None:
                days = timeline.within(change.dates)
                daily[days.start : days.stop] = [value] * len(days)
        return daily


@dataclass(frozen=True, kw_only=True)
class Resource(Bounded):
    """A room or a team that several practicals share."""


@dataclass(frozen=True, kw_only=True)
class Details:
    """What students are told of a practical. None of it is a rule."""

    place: str | None = None
    time: str | None = None
    contact: str | None = None
    info: str | None = None


@dataclass(frozen=True, kw_only=True)
class Ward(Bounded, Details):
    """One practical at the site called `name`."""


@dataclass(frozen=True)
class Site(Bounded):
    """A hospital. Its bounds count all practicals there, and `max_per_group` one group's units."""

    name: str
    max_per_group: int | None = None


@dataclass(frozen=True)
class MinMax:
    """Bounds on a number. Both are included, and None is no bound."""

    min: int = 0
    max: int | None = None


@dataclass(frozen=True)
class Gap:
    """The least time between two units: in planning `days`, or in whole planning `weeks`."""

    practical: str
    days: int | None = None
    weeks: int | None = None

    @property
    def length(self) -> tuple[str, int]:
        return ("days", self.days or 0) if self.weeks is None else ("weeks", self.weeks)


@dataclass(frozen=True, kw_only=True)
class Practical(Bounded, Details):
    """Exactly one of `weeks`, `days` and `months` is set. Its bounds count all sites together.

    `groups` (None: all) must take it or, if it is in a pool of electives, may take it.
    `after` binds the groups that take both; under `requires`, who takes this one must take the
    named ones too, and before. With no `times`, it is taken once, or in a pool at most once.
    With no `max_leave`, half of a unit's days may be leave.
    """

    weeks: int | None = None
    days: int | None = None
    months: int | None = None
    groups: tuple[str, ...] | None = None
    times: MinMax | None = None
    after: tuple[str, ...] = ()
    requires: tuple[str, ...] = ()
    followed_by: str | tuple[str, ...] | None = None
    apart: tuple[Gap, ...] = ()
    same_site: tuple[str, ...] = ()
    max_leave: int | None = None
    min_days: int = 1
    starts: DaySet | None = None
    no_start: DaySet = DaySet()
    aligned: bool = False
    start_days: MinMax | None = None
    spans_breaks: bool = False
    uses: tuple[str, ...] = ()
    sites: tuple[Ward, ...] = ()
    priority: int | None = None

    @property
    def length(self) -> tuple[str, int]:
        """Such as ("weeks", 3)."""
        if self.weeks:
            return "weeks", self.weeks
        return ("days", self.days) if self.days else ("months", self.months or 0)

    def details_at(self, site: str | None) -> Details:
        """The ward's, and the practical's own where the ward states none."""
        ward = next((ward for ward in self.sites if ward.name == site), Details())
        keys = vars(Details())
        return Details(**{key: getattr(ward, key) or getattr(self, key) for key in keys})

    @property
    def successors(self) -> tuple[str, ...]:
        """The names in `followed_by`, whether it holds one or several."""
        names = self.followed_by
        return (names,) if isinstance(names, str) else names or ()


@dataclass(frozen=True)
class Pool:
    """Electives: each group takes exactly `take` units. A practical is in one pool at most."""

    name: str
    practicals: tuple[str, ...]
    take: int = 1


@dataclass(frozen=True)
class Bar:
    """A site that is closed to a group, for one practical or (None) for all."""

    site: str
    practical: str | None = None


@dataclass(frozen=True)
class PastUnit:
    """A unit that a group took before the calendar begins."""

    practical: str
    site: str | None = None


@dataclass(frozen=True)
class Group(Students):
    """`take` pairs a pool's name with this group's own number; the weights override `Aims`.

    No unit may have a day on which the group is `away`, but one may have days of `leave`.
    """

    name: str
    away: tuple[DateRange, ...] = ()
    barred: tuple[Bar, ...] = ()
    take: tuple[tuple[str, int], ...] = ()
    idle_weeks: int | None = None
    site_changes: int | None = None
    leave: DaySet = DaySet()
    done: tuple[PastUnit, ...] = ()


@dataclass(frozen=True)
class Quota:
    """Bounds on what each of `groups` does. A list that is None restricts nothing.

    It counts the units of `practicals` at `sites` with a day among `dates`, or the weeks in which
    they have one. With a `window`, it holds in every run of so many planning weeks.
    """

    name: str
    groups: tuple[str, ...] | None = None
    practicals: tuple[str, ...] | None = None
    sites: tuple[str, ...] | None = None
    dates: tuple[DateRange, ...] | None = None
    count: Literal["units", "weeks"] = "units"
    window: int | None = None
    min: int | None = None
    max: int | None = None


@dataclass(frozen=True)
class Pin:
    """The group has a unit of the practical with this start and this site, where they are given."""

    group: str
    practical: str
    start: date | None = None
    site: str | None = None


@dataclass(frozen=True)
class Wish:
    """Each unit of `group` (None: of every group) that fits all given fields earns `weight`.

    A unit fits `dates` if one of its planning days is among them. A negative weight is a wish
    against. `rank` records a ranked choice, whose weight is already in `weight`.
    """

    group: str | None = None
    practical: str | None = None
    site: str | None = None
    dates: tuple[DateRange, ...] | None = None
    weight: int = 1
    rank: int | None = None


@dataclass(frozen=True)
class Aims:
    """Weights, none negative, of the parts of the score.

    A group's score is what its wishes earn, less `idle_weeks` for each week before its last unit
    in which it has none (weeks away too), less `site_changes` each time a unit's site differs from
    that of the group's last unit that had one. The plan's score is the sum over the groups, plus
    `fairness` times the lowest, less `even_load` for each week and each pair of units of one
    practical and site that both have a day in that week.
    """

    idle_weeks: int = 0
    site_changes: int = 0
    even_load: int = 0
    fairness: int = 0


@dataclass(frozen=True)
class Instance(CommonInstance):
    """Block practicals to plan."""

    kind = "blocks"

    calendar: Calendar
    groups: tuple[Group, ...]
    practicals: tuple[Practical, ...]
    title: str = ""
    resources: tuple[Resource, ...] = ()
    sites: tuple[Site, ...] = ()
    electives: tuple[Pool, ...] = ()
    fixed: tuple[Pin, ...] = ()
    wishes: tuple[Wish, ...] = ()
    aims: Aims = field(default_factory=Aims)
    quotas: tuple[Quota, ...] = ()
    warnings: tuple[Fault, ...] = field(default=(), compare=False, repr=False)

    @cached_property
    def is_scored(self) -> bool:
        """Whether any wish or aim is stated, so that plans have a score."""
        own_aims = any(group.idle_weeks or group.site_changes for group in self.groups)
        return bool(self.wishes) or self.aims != Aims() or own_aims

    def for_students(self) -> Instance:
        known = (group.with_public_members() for group in self.groups)
        groups = tuple(Group(g.name, members=g.members, size=g.size) for g in known)
        return replace(self, groups=groups, fixed=(), wishes=(), aims=Aims(), quotas=())

    def takers(self, practical: Practical) -> tuple[str, ...]:
        """The groups that take the practical or, for an elective, may take it."""
        if practical.groups is None:
            return tuple(group.name for group in self.groups)
        return practical.groups
