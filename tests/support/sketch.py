"""Small instances and plans in few words. Day 11 is Monday of week 1, day 25 Friday of week 2."""

from datetime import date, timedelta

from blockplan.blocks.instance import Group, Instance, Practical
from blockplan.blocks.plan import Unit
from blockplan.calendar import Calendar, DateRange

SUNDAY_BEFORE = date(2027, 1, 3)


def day(number):
    week, weekday = divmod(number, 10)
    return SUNDAY_BEFORE + timedelta(weeks=week - 1, days=weekday)


def days(first, last=None):
    return DateRange(day(first), day(last or first))


def week(number):
    return days(10 * number + 1, 10 * number + 5)


def practical(name, **fields):
    """It lasts one week unless told otherwise."""
    return Practical(name=name, **({} if "days" in fields else {"weeks": 1}) | fields)


def instance(weeks, groups, *practicals, off=(), **fields):
    """`groups` is a list, or a number for G1, G2 and so on. `off` are holidays."""
    if isinstance(groups, int):
        groups = [Group(f"G{n + 1}") for n in range(groups)]
    calendar = Calendar((days(11, 10 * weeks + 5),), holidays=tuple(off))
    return Instance(calendar, tuple(groups), practicals, **fields)


def units(text):
    """From "G1 A 11 15, G1 B 21 22 North"."""
    return tuple(_unit(*words.split()) for words in text.split(",") if words)


def _unit(group, name, first, last, site=None):
    return Unit(group, name, day(int(first)), day(int(last)), site)
