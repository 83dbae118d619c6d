"""Small random values."""

import os
from datetime import timedelta

from blockplan.blocks.instance import Practical
from blockplan.calendar import DateRange

# Until the product knows them all, TINY_FIELDS=times,quota or TINY_FIELDS=all switches fields on.
ALL = [
    "times",
    "done",
    "months",
    "week_starts",
    "quota",
    "apart",
    "same_site",
    "followed_by",
    "leave",
    "max_leave",
    "min_days",
    "seats",
    "min_to_run",
    "site_bounds",
    "pins",
]
_ASKED = os.environ.get("TINY_FIELDS", "")
FIELDS = set(ALL if _ASKED == "all" else filter(None, _ASKED.split(",")))
if not hasattr(Practical, "apart"):
    FIELDS.discard("apart")
assert set(ALL) >= FIELDS, ALL


def some_dates(random, old):
    """A short range, which now and then begins on a day off."""
    first = random.choice(old.timeline.days) - timedelta(random.random() < 0.15)
    return DateRange(first, first + timedelta(random.choice([0, 0, 1, 2, 4, 7])))


def some(random, items):
    return tuple(sorted(random.sample(items, random.randint(1, len(items)))))


def put(named, new):
    return tuple(new if old.name == new.name else old for old in named)
