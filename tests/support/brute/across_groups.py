"""The rules that tie groups together. A table is one row for each group."""

from collections import defaultdict, namedtuple
from itertools import pairwise
from math import inf
from operator import add, le

from support.brute.one_group import days_of_leave, rows

# A bound on one day's load: a group with one of the `choices` adds its entry in `weights`.
# If the load is not 0, it is at least `to_run`.
Cell = namedtuple("Cell", "choices weights least most to_run", defaults=(0, inf, 0))


def tables(instance, wanted=lambda group, row: True):
    """Yield each valid table whose rows are all wanted."""
    all_rows = [[row for row in rows(instance, g) if wanted(g, row)] for g in instance.groups]
    return tables_of(instance, all_rows)


def fits_together(instance, table):
    return next(tables_of(instance, [[row] for row in table]), None) is not None


def tables_of(instance, all_rows):
    if not all(all_rows):
        return
    bounded = cells(instance, {choice for own in all_rows for row in own for choice in row})
    watched = [p for p in instance.practicals if p.aligned or p.start_days]
    kinds = [_by_footprint(group, own, bounded, watched) for group, own in enumerate(all_rows)]
    most = [cell.most for cell in bounded]
    low = [(number, cell) for number, cell in enumerate(bounded) if cell.least or cell.to_run]
    dead_ends = set()

    def may_fit(done, loads, spans):
        left = len(kinds) - done
        return (
            all(map(le, loads, most))
            and all(loads[n] + left >= max(c.least, c.to_run if loads[n] else 0) for n, c in low)
            and all(_starts_fit(practical, spans, left) for practical in watched)
        )

    def extend(*state):
        done, loads, spans = state
        if state in dead_ends or not may_fit(*state):
            return
        if done == len(kinds):
            yield ()
            return
        found = False
        for (used, more), alike in kinds[done].items():
            for rest in extend(done + 1, tuple(map(add, loads, used)), spans | more):
                found = True
                yield from ((row, *rest) for row in alike)
        if not found:
            dead_ends.add(state)

    yield from extend(0, (0,) * len(bounded), frozenset())


def _by_footprint(group, own_rows, bounded, watched):
    """Rows that bear alike on the other groups, so that they can be tried together."""
    names = {practical.name for practical in watched}
    alike = defaultdict(list)
    for row in own_rows:
        used = tuple(0 if cell.choices.isdisjoint(row) else cell.weights[group] for cell in bounded)
        spans = frozenset((c.practical, c.days) for c in row if c.practical in names)
        alike[used, spans].append(row)
    return alike


def loads(instance):
    """Each owner of bounds, with the practicals that draw on it and its site, if it has one."""
    for practical in instance.practicals:
        yield practical, [practical.name], None
        yield from ((ward, [practical.name], ward.name) for ward in practical.sites)
    for resource in instance.resources:
        yield resource, [p.name for p in instance.practicals if resource.name in p.uses], None
    for site in instance.sites:
        yield site, [p.name for p in instance.practicals], site.name


def cells(instance, possible):
    """Each bound on a load, once, over the `possible` choices."""
    ones = (1,) * len(instance.groups)
    sizes = tuple(map(size, instance.groups))
    leave = [days_of_leave(instance, group) for group in instance.groups]
    found = []
    for owner, names, site in loads(instance):
        on_day = defaultdict(list)
        for choice in possible:
            if choice.practical in names and site in (None, choice.site):
                for day in choice.days:
                    on_day[day].append(choice)
        bounds = (daily(instance, owner, field) for field in ("min_load", "capacity", "seats"))
        for day, (least, most, seats) in enumerate(zip(*bounds, strict=True)):
            there = frozenset(on_day[day])
            if least:
                found.append(Cell(there, tuple(int(day not in off) for off in leave), least=least))
            if most is not None and most < len(ones):
                found.append(Cell(there, ones, most=most))
            if seats is not None:
                found.append(Cell(there, sizes, most=seats))
            if owner.min_to_run:
                found.append(Cell(there, ones, to_run=owner.min_to_run))
    return list(dict.fromkeys(found))


def size(group):
    return (len(group.members) or 1) if group.size is None else group.size


def daily(instance, owner, field):
    """The owner's `min_load`, `capacity` or `seats` on each planning day."""
    if not owner.changes:
        return [getattr(owner, field)] * len(instance.timeline.days)
    values = []
    for day in instance.timeline.days:
        stated = [getattr(change, field) for change in owner.changes if day in change.dates]
        values.append(next((v for v in reversed(stated) if v is not None), getattr(owner, field)))
    return values


def _starts_fit(practical, spans, groups_left):
    used = sorted((days.start, days.stop) for name, days in spans if name == practical.name)
    if practical.aligned and any(one[1] > other[0] for one, other in pairwise(used)):
        return False
    wanted = practical.start_days
    # A group that takes the practical several times may bring several new starts.
    to_come = inf if groups_left and practical.times else groups_left
    return not wanted or (
        len(used) + to_come >= wanted.min and (wanted.max is None or len(used) <= wanted.max)
    )
