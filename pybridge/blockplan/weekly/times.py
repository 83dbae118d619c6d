"""Times of day, which are minutes after midnight, and weeks, which are numbered from 1."""

from __future__ import annotations

from collections.abc import Iterable

from blockplan.runs import runs

MIDNIGHT = 24 * 60


def clock(minutes: int) -> str:
    """Such as "08:15"."""
    return f"{minutes // 60:02}:{minutes % 60:02}"


def week_ranges(weeks: Iterable[int], dash: str = "-") -> str:
    """Such as "1-3, 5"."""
    ranges = runs(sorted(set(weeks)))
    return ", ".join(f"{run[0]}{dash}{run[-1]}" if run[1:] else str(run[0]) for run in ranges)
