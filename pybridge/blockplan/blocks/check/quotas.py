"""The quotas: how much each group does in all, on some dates, or in each run of weeks."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache

from blockplan.blocks.check.timetable import Timetable
from blockplan.blocks.check.violation import Violation, besides, when
from blockplan.blocks.instance import PastUnit, Quota
from blockplan.blocks.plan import Unit
from blockplan.violations import counted, group_title


def quota_violations(table: Timetable) -> Iterator[Violation]:
    for quota in table.instance.quotas:
        yield from _violations(table, quota)


def _violations(table: Timetable, quota: Quota) -> Iterator[Violation]:
    """For each group, the first run of weeks in which it breaks the quota."""
    days, weeks = table.timeline.days, table.timeline.weeks
    width = min(quota.window or len(weeks), len(weeks))
    runs = [range(first, first + width) for first in range(len(weeks) - width + 1)]
    dated = range(len(days)) if quota.dates is None else set(table.timeline.numbers(quota.dates))

    @cache
    def amounts(first: int, stop: int) -> list[int]:
        """What a unit on these days adds to each run."""
        touched = {table.week_of[day] for day in range(first, stop) if day in dated}
        inside = [sum(week in run for week in touched) for run in runs]
        return inside if quota.count == "weeks" else [min(1, count) for count in inside]

    for group in table.rows if quota.groups is None else dict.fromkeys(quota.groups):
        own = [amounts(s.first, s.stop) for s in table.rows[group] if _counts(quota, s.unit)]
        done = _done(table, quota, group)
        totals = map(sum, zip([0] * len(runs), *own, strict=True))
        for run, total in zip(runs, totals, strict=True):
            if quota.max is not None and total > max(0, quota.max - done):
                bound = f"may have at most {quota.max}"
            elif table.complete and quota.min and total + done < quota.min:
                bound = f"needs at least {quota.min}"
            else:
                continue
            has = f"{counted(total, quota.count.removesuffix('s'))} for the quota {quota.name}"
            if quota.window:
                has += f" {when(days[weeks[run[0]][0]], days[weeks[run[-1]][-1]])}"
            message = f"{group_title(group, 'Group')} has {has}{besides(done)}, but {bound}."
            yield Violation("quota", message, group, quota=quota.name)
            break


def _counts(quota: Quota, unit: Unit | PastUnit) -> bool:
    if quota.practicals is not None and unit.practical not in quota.practicals:
        return False
    return quota.sites is None or unit.site in quota.sites


def _done(table: Timetable, quota: Quota, group: str) -> int:
    if quota.dates is not None or quota.window:
        return 0
    past = [table.practicals[p.practical] for p in table.past[group] if _counts(quota, p)]
    return sum(p.weeks or 1 for p in past) if quota.count == "weeks" else len(past)
