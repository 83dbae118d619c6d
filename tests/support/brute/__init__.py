"""All plans of a tiny instance, by enumeration. Shares no logic with the model or with `check`."""

from functools import lru_cache

from blockplan.blocks.plan import Unit
from blockplan.blocks.score import score
from support.brute.across_groups import fits_together, size, tables
from support.brute.dropping import UNSTATED, only, rules, without
from support.brute.one_group import choices, is_row, own_choices, rows

__all__ = ["UNSTATED", "choices", "only", "rows", "rules", "size", "tables", "without"]


def plans(instance):
    """Yield each valid plan once, as a tuple of units."""
    for table in tables(instance):
        yield tuple(
            unit(instance, group.name, choice)
            for group, row in zip(instance.groups, table, strict=True)
            for choice in row
        )


@lru_cache(8)
def _all_plans(instance):
    return list(plans(instance))


def unit(instance, group, choice):
    days = instance.timeline.days
    return Unit(group, choice.practical, days[choice.days[0]], days[choice.days[-1]], choice.site)


def solvable(instance):
    return next(tables(instance), None) is not None


def verdict(instance):
    return "solved" if solvable(instance) else "infeasible"


def is_plan(instance, units):
    """Whether `plans` would yield these units. It enumerates nothing, so any size will do."""
    wanted = set(units)
    offered = [(practical, choices(instance, practical)) for practical in instance.practicals]
    table = [
        [
            choice
            for practical, its_choices in offered
            for choice in own_choices(instance, group, practical, its_choices)
            if unit(instance, group.name, choice) in wanted
        ]
        for group in instance.groups
    ]
    return (
        sum(map(len, table)) == len(units)
        and all(is_row(instance, *own) for own in zip(instance.groups, table, strict=True))
        and fits_together(instance, table)
    )


def best_score(instance):
    """None if there is no plan."""
    return max((score(instance, units).total for units in _all_plans(instance)), default=None)


def moves(instance, previous, units):
    """How many previous units, of practicals their groups may still take, are not kept.

    A unit is kept if the plan has an equal one, so repeats are matched in the best way.
    """
    wanted = {(group, p.name) for p in instance.practicals for group in instance.takers(p)}
    return sum((unit.group, unit.practical) in wanted for unit in set(previous) - set(units))


def fewest_moves(instance, previous):
    """None if there is no plan."""
    return min((moves(instance, previous, units) for units in _all_plans(instance)), default=None)
