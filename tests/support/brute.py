"""All plans of a tiny instance, by enumeration. Shares no logic with the model or with `check`."""

from collections import Counter, defaultdict, namedtuple
from dataclasses import replace
from itertools import pairwise
from operator import add

from blockplan.blocks.plan import Rule, Unit
from blockplan.blocks.score import score
from blockplan.calendar import DaySet

Choice = namedtuple("Choice", "practical site days")  # days: a range of planning day numbers
Cell = namedtuple("Cell", "least most choices")

UNSTATED = {
    "after": (),
    "requires": (),
    "followed_by": None,
    "starts": None,
    "no_start": DaySet(),
    "aligned": False,
    "start_days": None,
    "away": (),
    "barred": (),
    "max_per_group": None,
    "capacity": None,
    "min_load": 0,
}


def plans(instance):
    """Yield each valid plan once, as a tuple of units."""
    days = instance.timeline.days
    for table in tables(instance):
        yield tuple(
            Unit(
                group.name,
                choice.practical,
                days[choice.days[0]],
                days[choice.days[-1]],
                choice.site,
            )
            for group, row in zip(instance.groups, table, strict=True)
            for choice in row
        )


def solvable(instance):
    return next(tables(instance), None) is not None


def verdict(instance):
    return "solved" if solvable(instance) else "infeasible"


def best_score(instance):
    """None if there is no plan."""
    return max((score(instance, units).total for units in plans(instance)), default=None)


def moves(instance, previous, units):
    """How many previous units, of practicals their groups may still take, are not kept."""
    wanted = {(group, p.name) for p in instance.practicals for group in instance.takers(p)}
    return sum((unit.group, unit.practical) in wanted for unit in set(previous) - set(units))


def fewest_moves(instance, previous):
    """None if there is no plan."""
    return min((moves(instance, previous, units) for units in plans(instance)), default=None)


def tables(instance):
    """Yield each valid plan as one row for each group."""
    all_rows = [rows(instance, group) for group in instance.groups]
    if not all(all_rows):
        return
    cells = _cells(instance, {choice for own in all_rows for row in own for choice in row})
    watched = [p for p in instance.practicals if p.aligned or p.start_days]
    kinds = [_by_footprint(own, cells, watched) for own in all_rows]
    dead_ends = set()

    def may_fit(done, loads, spans):
        left = len(kinds) - done
        return all(
            cell.least - left <= load <= cell.most for cell, load in zip(cells, loads, strict=True)
        ) and all(_starts_fit(practical, spans, left) for practical in watched)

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

    yield from extend(0, (0,) * len(cells), frozenset())


def _by_footprint(own_rows, cells, watched):
    """Rows that bear alike on the other groups, so that they can be tried together."""
    names = {practical.name for practical in watched}
    alike = defaultdict(list)
    for row in own_rows:
        used = tuple(not cell.choices.isdisjoint(row) for cell in cells)
        alike[used, frozenset((c.practical, c.days) for c in row if c.practical in names)].append(
            row
        )
    return alike


def rows(instance, group):
    """Every timetable of one group that is valid in itself."""
    electives = {name for pool in instance.electives for name in pool.practicals}
    found = [((), frozenset(instance.timeline.numbers(group.away)))]
    for practical in instance.practicals:
        if group.name in instance.takers(practical):
            options = choices(instance, practical)
            found = (found if practical.name in electives else []) + [
                ((*row, choice), busy.union(choice.days))
                for row, busy in found
                for choice in options
                if busy.isdisjoint(choice.days)
            ]
    return [row for row, _ in found if _in_order(instance, row) and _allowed(instance, group, row)]


def choices(instance, practical):
    """Where and when a unit of the practical can be, whoever takes it."""
    timeline = instance.timeline
    if practical.weeks:
        ends = zip(timeline.weeks, timeline.weeks[practical.weeks - 1 :], strict=False)
        spans = [range(first.start, last.stop) for first, last in ends]
    else:
        count = len(timeline.days) - practical.days + 1
        spans = [range(first, first + practical.days) for first in range(count)]
    return [
        Choice(practical.name, site, span)
        for span in spans
        if practical.spans_breaks or not any(day in span[1:] for day in timeline.breaks)
        if practical.starts is None or timeline.days[span[0]] in practical.starts
        if timeline.days[span[0]] not in practical.no_start
        for site in [ward.name for ward in practical.sites] or [None]
    ]


def _in_order(instance, row):
    at = {choice.practical: choice.days for choice in row}
    for practical in instance.practicals:
        if (days := at.get(practical.name)) is None:
            continue
        if any(name not in at for name in practical.requires):
            return False
        for name in practical.after + practical.requires:
            if name in at and at[name].stop > days.start:
                return False
        successor = at.get(practical.followed_by)
        if successor and (successor.start != days.stop or days.stop in instance.timeline.breaks):
            return False
    return True


def _allowed(instance, group, row):
    at = {choice.practical: choice for choice in row}
    for pool in instance.electives:
        if sum(name in at for name in pool.practicals) != dict(group.take).get(
            pool.name, pool.take
        ):
            return False
    for pin in instance.fixed:
        if pin.group == group.name:
            choice = at.get(pin.practical)
            if choice is None or pin.site not in (None, choice.site):
                return False
            if pin.start not in (None, instance.timeline.days[choice.days[0]]):
                return False
    for bar in group.barred:
        if any(c.site == bar.site and bar.practical in (None, c.practical) for c in row):
            return False
    limited = [site for site in instance.sites if site.max_per_group is not None]
    return all(sum(c.site == site.name for c in row) <= site.max_per_group for site in limited)


def _cells(instance, possible):
    """Each load that has a bound, once. A ward's site None is any."""
    cells = set()
    owners = [(p, {(p.name, None)}) for p in instance.practicals]
    owners += [(ward, {(p.name, ward.name)}) for p in instance.practicals for ward in p.sites]
    owners += [
        (resource, {(p.name, None) for p in instance.practicals if resource.name in p.uses})
        for resource in instance.resources
    ]
    for owner, wards in owners:
        for day, (least, most) in enumerate(daily_bounds(instance, owner)):
            if least or most < len(instance.groups):
                cells.add(
                    Cell(least, most, frozenset(c for c in possible if _covers(c, wards, day)))
                )
    return list(cells)


def daily_bounds(instance, owner):
    """The least and the most units of a practical, ward or resource on each planning day."""
    bounds = []
    for day in instance.timeline.days:
        least, most = owner.min_load, owner.capacity
        for change in owner.changes:
            if day in change.dates:
                least = least if change.min_load is None else change.min_load
                most = most if change.capacity is None else change.capacity
        bounds.append((least, len(instance.groups) if most is None else most))
    return bounds


def _covers(choice, wards, day):
    return day in choice.days and bool({(choice.practical, None), choice[:2]} & wards)


def _starts_fit(practical, spans, groups_left):
    used = sorted((days.start, days.stop) for name, days in spans if name == practical.name)
    if practical.aligned and any(one[1] > other[0] for one, other in pairwise(used)):
        return False
    wanted = practical.start_days
    return not wanted or (
        len(used) + groups_left >= wanted.min and (wanted.max is None or len(used) <= wanted.max)
    )


def rules(instance):
    """Every rule that the instance states, as a conflict names it."""
    owners = [(p, {"practical": p.name}) for p in instance.practicals]
    owners += [
        (ward, {"practical": p.name, "site": ward.name})
        for p in instance.practicals
        for ward in p.sites
    ]
    owners += [(resource, {"resource": resource.name}) for resource in instance.resources]
    owners += [(group, {"group": group.name}) for group in instance.groups]
    owners += [(site, {"site": site.name}) for site in instance.sites]
    stated = [
        Rule(field, **names)
        for owner, names in owners
        for field in UNSTATED
        if hasattr(owner, field) and _unstate(owner, field) != owner
    ]
    pins = Counter(Rule("fixed", pin.group, pin.practical) for pin in instance.fixed)
    return [*stated, *pins]


def without(instance, rule):
    """The instance less one `plan.Rule`."""

    def dropped(owners, name):
        assert name in [owner.name for owner in owners], rule
        return tuple(_unstate(o, rule.rule) if o.name == name else o for o in owners)

    if rule.rule == "fixed":
        unit = rule.group, rule.practical
        pins = tuple(pin for pin in instance.fixed if (pin.group, pin.practical) != unit)
        return replace(instance, fixed=pins)
    if rule.practical is not None and rule.site is not None:
        practicals = tuple(
            replace(p, sites=dropped(p.sites, rule.site)) if p.name == rule.practical else p
            for p in instance.practicals
        )
        return replace(instance, practicals=practicals)
    (owner,) = rule.to_dict().keys() - {"rule"}
    table = f"{owner}s"
    return replace(instance, **{table: dropped(getattr(instance, table), getattr(rule, owner))})


def only(instance, kept):
    """The instance with these rules and no others."""
    for rule in set(rules(instance)) - set(kept):
        instance = without(instance, rule)
    return instance


def _unstate(owner, field):
    if field in ("capacity", "min_load"):
        changes = tuple(replace(change, **{field: None}) for change in owner.changes)
        owner = replace(owner, changes=changes)
    return replace(owner, **{field: UNSTATED[field]})
