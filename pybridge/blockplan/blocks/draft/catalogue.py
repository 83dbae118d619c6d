"""Which units an instance has, and where they fit into its calendar."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from datetime import date, datetime
from difflib import get_close_matches

from blockplan.blocks.draft.records import DraftError, Entry, Key, key_of
from blockplan.blocks.instance import Instance
from blockplan.blocks.plan import Unit
from blockplan.calendar import DateRange
from blockplan.wording import Wording


class Catalogue:
    def __init__(
        self, instance: Instance, ends: Mapping[str, Mapping[date, date]], words: Wording
    ) -> None:
        self._timeline = instance.timeline
        self._ends = ends
        self._words = words
        self._groups = {group.name for group in instance.groups}
        self._takers = {p.name: set(instance.takers(p)) for p in instance.practicals}
        self._sites = {p.name: tuple(ward.name for ward in p.sites) for p in instance.practicals}
        self.fixed: dict[Key, Unit] = {}
        """The units that the instance's own pins leave no choice for."""
        for pin in instance.fixed:
            sites = (pin.site,) if pin.site else self._sites[pin.practical] or (None,)
            end = ends[pin.practical].get(pin.start) if pin.start else None
            if pin.start and end and len(sites) == 1 and pin.group in self._takers[pin.practical]:
                unit = Unit(pin.group, pin.practical, pin.start, end, sites[0])
                self.fixed[key_of(unit)] = unit

    def check_names(self, group: str | None, practical: str | None) -> None:
        """None stands for all."""
        t = self._words.t
        if group is not None and group not in self._groups:
            message = t("There is no group {name}.", name=repr(group))
            raise DraftError(message + self._suggestion(group, self._groups))
        if practical is not None and practical not in self._takers:
            message = t("There is no practical {name}.", name=repr(practical))
            raise DraftError(message + self._suggestion(practical, self._takers))
        if group is not None and practical is not None and group not in self._takers[practical]:
            names = {"group": self._words.group(group), "practical": practical}
            raise DraftError(t("{group} does not take {practical}.", **names))

    def _suggestion(self, name: object, known: Collection[str]) -> str:
        close = get_close_matches(str(name), known, 1)
        return " " + self._words.t("Did you mean {name}?", name=repr(close[0])) if close else ""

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

    def fit(self, saved: Iterable[Entry]) -> tuple[dict[Key, Entry], tuple[Unit, ...]]:
        """The entries as the instance has them today, and the units that it has no place for."""
        entries = {key: Entry(unit, "loose") for key, unit in self.fixed.items()}
        left_out = []
        for unit, hold in saved:
            key, fitted = key_of(unit), self._fitted(unit)
            if fitted and key not in entries:
                entries[key] = Entry(fitted, hold)
            elif not fitted or entries[key].unit != fitted:
                left_out.append(unit)
        return entries, tuple(left_out)

    def _fitted(self, unit: Unit) -> Unit | None:
        if unit.group not in self._takers.get(unit.practical, ()):
            return None
        days = self._timeline.within(DateRange(unit.start, unit.end))
        if not days or unit.site not in (self._sites[unit.practical] or (None,)):
            return None
        start = self._timeline.days[days[0]]
        end = self._ends[unit.practical].get(start)
        return replace(unit, start=start, end=end) if end else None
