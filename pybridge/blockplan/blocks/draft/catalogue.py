"""Which units an instance has, and where they fit into its calendar."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from datetime import date, datetime
from functools import cached_property

from blockplan.blocks.draft.records import Key, key_of
from blockplan.blocks.draft.steering import Steering
from blockplan.blocks.instance import Pin
from blockplan.blocks.plan import Unit
from blockplan.calendar import DateRange
from blockplan.drafting.file import Hold
from blockplan.errors import DraftError


class Catalogue:
    def __init__(self, steering: Steering) -> None:
        instance = steering.instance
        self._instance = instance
        self._timeline = instance.timeline
        self._ends, self._most = steering.catalogue()
        self._words, self._say = steering.words, steering.say
        self._groups = {group.name for group in instance.groups}
        self._sites = {p.name: tuple(ward.name for ward in p.sites) for p in instance.practicals}
        pinned = filter(None, map(self._pinned, instance.fixed))
        self.fixed = frozenset({self.identity(unit): unit for unit in pinned}.values())
        """The units that the instance's own pins leave no choice for."""

    def _pinned(self, pin: Pin) -> Unit | None:
        sites = (pin.site,) if pin.site else self._sites[pin.practical] or (None,)
        end = self._ends[pin.practical].get(pin.start) if pin.start else None
        if pin.start and end and len(sites) == 1 and (pin.group, pin.practical) in self._most:
            return Unit(pin.group, pin.practical, pin.start, end, sites[0])
        return None

    def most(self, key: Key) -> float:
        """How many units of the practical the group may take."""
        return self._most.get(key, 0)

    def identity(self, unit: Unit) -> tuple[str, str, date | None]:
        """What tells it from all other units of a draft: only a repeat needs its start for that."""
        return unit.group, unit.practical, unit.start if self.most(key_of(unit)) > 1 else None

    def check_names(self, group: str | None, practical: str | None) -> None:
        """None stands for all."""
        t = self._words.t
        if group is not None and group not in self._groups:
            message = t("There is no group {name}.", name=repr(group))
            raise DraftError(self._say.with_suggestion(message, group, self._groups))
        if practical is not None and practical not in self._sites:
            message = t("There is no practical {name}.", name=repr(practical))
            raise DraftError(self._say.with_suggestion(message, practical, self._sites))
        if group is not None and practical is not None and not self.most((group, practical)):
            names = {"group": self._words.group(group), "practical": practical}
            raise DraftError(t("{group} does not take {practical}.", **names))

    def unit(self, group: str, practical: str, start: date | str, site: str | None) -> Unit:
        t = self._words.t
        self.check_names(group, practical)
        first, ends, sites = self.day(start), self._ends[practical], self._sites[practical]
        if first not in ends:
            day = self._words.day(first, weekday=True)
            message = t(
                "{practical} does not fit the calendar from {day}.", practical=practical, day=day
            )
            if nearest := min(ends, key=lambda other: abs(other - first), default=None):
                day = self._words.day(nearest, weekday=True)
                message += " " + t("The nearest start is {day}.", day=day)
            raise DraftError(message)
        if site is None and len(sites) == 1:
            site = sites[0]
        if sites and site not in sites:
            names = {"practical": practical, "sites": ", ".join(sites)}
            raise DraftError(t("{practical} needs one of these sites: {sites}.", **names))
        if site is not None and not sites:
            raise DraftError(t("{practical} has no sites.", practical=practical))
        return Unit(group, practical, first, ends[first], site)

    def day(self, day: date | str) -> date:
        if isinstance(day, date):
            return day.date() if isinstance(day, datetime) else day
        try:
            return date.fromisoformat(day)
        except (TypeError, ValueError):
            message = self._words.t("{text} is not a date such as 2027-01-04.", text=repr(day))
            raise DraftError(message) from None

    def fit(self, saved: Iterable[tuple[Unit, Hold]]) -> tuple[dict[Unit, Hold], tuple[Unit, ...]]:
        """The units as the instance has them today, and those that it has no place for."""
        holds: dict[Unit, Hold] = dict.fromkeys(self.fixed, "loose")
        known = {self.identity(unit): unit for unit in self.fixed}
        left_out = []
        for unit, hold in saved:
            fitted = self._fitted(unit)
            if fitted and known.setdefault(self.identity(fitted), fitted) == fitted:
                holds.setdefault(fitted, hold)
            else:
                left_out.append(unit)
        return holds, tuple(left_out)

    def _fitted(self, unit: Unit) -> Unit | None:
        if not self.most(key_of(unit)):
            return None
        days = self._timeline.within(DateRange(unit.start, unit.end))
        if not days or unit.site not in (self._sites[unit.practical] or (None,)):
            return None
        start = self._timeline.days[days[0]]
        end = self._ends[unit.practical].get(start)
        if (
            end != unit.end
            and self._monday_ends.get(unit.practical, {}).get(unit.start) == unit.end
        ):
            return unit
        return replace(unit, start=start, end=end) if end else None

    @cached_property
    def _monday_ends(self) -> dict[str, dict[date, date]]:
        """Version 0.1.0 began every week on Monday. Its units are kept, and shown as broken."""
        calendar = self._instance.calendar
        if calendar.week_starts is not None or calendar.first_weekday == 0:
            return {}
        earlier = replace(self._instance, calendar=replace(calendar, week_starts=0))
        return Steering(earlier, self._words).catalogue()[0]
