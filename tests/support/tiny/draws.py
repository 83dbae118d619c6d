"""Small random values."""

from datetime import timedelta

from blockplan.calendar import DateRange


def some_dates(random, old):
    """A short range, which now and then begins on a day off."""
    first = random.choice(old.timeline.days) - timedelta(random.random() < 0.15)
    return DateRange(first, first + timedelta(random.choice([0, 0, 1, 2, 4, 7])))


def some(random, items):
    return tuple(sorted(random.sample(items, random.randint(1, len(items)))))


def put(named, new):
    return tuple(new if old.name == new.name else old for old in named)
