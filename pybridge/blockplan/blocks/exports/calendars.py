"""Calendar files for groups, and for the practicals, wards and sites that receive them.

A unit is one all-day event for each run of planning days, so none falls on a day off or of
leave, and no time zone can shift it. An event's UID is made of the term, the group, the practical,
the number of the run and, for a repeat, its number. So it stays the same when the unit moves.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from datetime import date, timedelta
from functools import cache
from itertools import groupby

from blockplan.blocks.pages.grid import Grid, Row
from blockplan.blocks.pages.hosts import Host
from blockplan.blocks.pages.links import Links
from blockplan.blocks.plan import Unit
from blockplan.calendar import DateRange
from blockplan.publishing import ical
from blockplan.runs import runs
from blockplan.wording import Wording

# A host with more groups than this gets rosters: an event for each unit would bury the days.
MOST_TAKERS = 100


class Calendars:
    def __init__(self, grid: Grid, words: Wording) -> None:
        self._grid, self._words = grid, words
        self._instance = instance = grid.instance
        self._term = instance.title, str(min(instance.calendar.periods).first)
        # Events share most of their lines, and the library is slow: it writes each line once.
        self._lines = cache(ical.lines)
        self._group_text = cache(self._student_lines)
        self._practicals = {practical.name: practical for practical in instance.practicals}
        self._runs = cache(self._runs_within)
        self._repeats = _repeats(grid.units)
        self._version = ical.version()

    def files(self, links: Links, hosts: Iterable[Host]) -> Iterator[tuple[str, bytes]]:
        for row in self._grid.rows:
            yield f"{links.group[row.group]}.ics", self.of_group(row)
        for host in hosts:
            yield f"{host.address}.ics", self.of_host(host)

    def of_group(self, row: Row) -> bytes:
        events = (
            event
            for unit in row.units
            for event in self._events(
                "group", unit, self._group_text(unit.practical, unit.site, unit.start, unit.end)
            )
        )
        return self._calendar(self._words.group(row.group), events)

    def of_host(self, host: Host) -> bytes:
        whose = "site" if not host.practical else "ward" if host.site else "practical"
        if host.practical and not host.site:
            size = len(self._instance.takers(host.practical))
        else:
            size = len({unit.group for unit in host.units})
        if size > MOST_TAKERS:
            return self._calendar(host.name, self._rosters(whose, host.units))
        events = (
            e for unit in host.units for e in self._events(whose, unit, self._host_text(unit))
        )
        return self._calendar(host.name, events)

    def _student_lines(self, practical: str, site: str | None, start: date, end: date) -> bytes:
        t, details = self._words.t, self._practicals[practical].details_at(site)
        labelled = (t("Time"), details.time), (t("Contact"), details.contact)
        told = [f"{label}: {text}" for label, text in labelled if text]
        lines = [self._words.dates(start, end, weekday=True), *told, details.info]
        return ical.lines(
            summary=practical,
            location=", ".join(filter(None, [site, details.place])) or None,
            description="\n".join(filter(None, lines)),
        )

    def _host_text(self, unit: Unit) -> bytes:
        members = [member.name for member in self._grid.groups[unit.group].members]
        dates = self._words.dates(unit.start, unit.end, weekday=True)
        return self._lines(
            summary=f"{unit.practical}: {self._words.group(unit.group)}",
            location=unit.site,
            description="\n".join([dates, *members]),
        )

    def _events(self, whose: str, unit: Unit, text: bytes) -> Iterator[bytes]:
        repeat = [self._repeats[unit]] if unit in self._repeats else []
        for number, run in enumerate(
            self._runs(unit.start, unit.end, self._grid.leave[unit.group])
        ):
            yield self._event((whose, unit.group, unit.practical, number, *repeat), run, text)

    def _rosters(self, whose: str, units: Iterable[Unit]) -> Iterator[bytes]:
        """One event for each ward and run of days with the same groups, which it lists."""
        timeline = self._instance.timeline
        present: dict[tuple[str, str | None], list[list[str]]] = defaultdict(
            lambda: [[] for _ in timeline.days]
        )
        for unit in units:
            for day in timeline.within(DateRange(unit.start, unit.end)):
                if day not in self._grid.leave[unit.group]:
                    present[unit.practical, unit.site][day].append(unit.group)
        kind = "roster" if whose == "practical" else f"{whose} roster"
        for (practical, site), rosters in present.items():
            for groups, same in groupby(range(len(rosters)), rosters.__getitem__):
                if not groups:
                    continue
                days = [timeline.days[day] for day in same]
                size = self._words.count(len(groups), "{n} group", "{n} groups")
                text = ical.lines(
                    summary=f"{practical}: {size}", location=site, description="\n".join(groups)
                )
                for run in self._runs(days[0], days[-1]):
                    yield self._event((kind, practical, site, str(run[0])), run, text)

    def _runs_within(
        self, first: date, last: date, leave: frozenset[int] = frozenset()
    ) -> list[tuple[date, date]]:
        """The planning days as runs of dates: each one's first day, and the day after its last."""
        timeline = self._instance.timeline
        days = [timeline.days[n] for n in timeline.within(DateRange(first, last)) if n not in leave]
        return [(run[0], run[-1] + timedelta(1)) for run in runs(days, date.toordinal)]

    def _event(self, key: tuple[object, ...], run: tuple[date, date], text: bytes) -> bytes:
        days = self._lines(dtstart=run[0], dtend=run[1])
        return ical.event((self._term, key), self._version, days, text)

    def _calendar(self, name: str, events: Iterable[bytes]) -> bytes:
        return ical.calendar(name, self._instance.title, events)


def _repeats(units: Iterable[Unit]) -> dict[Unit, int]:
    """For each unit in order of time, how many of its group and practical came before, if any."""
    taken: Counter[tuple[str, str]] = Counter()
    repeats = {}
    for unit in units:
        if earlier := taken[unit.group, unit.practical]:
            repeats[unit] = earlier
        taken[unit.group, unit.practical] += 1
    return repeats
