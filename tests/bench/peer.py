"""The peer: the rules of an instance on OR-Tools CP-SAT, in two formulations. It ignores aims.

As a command, `python -m bench.peer FILE MODEL WORKERS SECONDS` prints the plan as JSON.
"""

import json
import sys
import time
from bisect import bisect_left
from collections import defaultdict
from itertools import pairwise

from ortools.sat.python import cp_model

from blockplan.blocks.formats import load
from blockplan.blocks.plan import Plan, Unit
from support.brute import choices, daily_bounds

total = cp_model.LinearExpr.sum


class _Model:
    """What both formulations share. A unit is a pair of a group's and a practical's name."""

    def __init__(self, instance):
        self.instance = instance
        self.model = cp_model.CpModel()
        self.options = dict(_options(instance))
        self.flags = {}  # unit -> choice -> whether the unit takes it
        self.takers = defaultdict(lambda: defaultdict(list))  # practical -> choice -> flags
        self.taken = {}  # elective unit -> whether the group takes it

    def choose(self, unit):
        flags = self.flags[unit] = {c: self.model.new_bool_var("") for c in self.options[unit]}
        for choice, flag in flags.items():
            self.takers[unit[1]][choice].append(flag)
        self.model.add_exactly_one(
            [*flags.values(), *([~self.taken[unit]] if unit in self.taken else [])]
        )

    def loads(self):
        """Each owner of bounds, with the practicals that draw on it and its site, if it has one."""
        for practical in self.instance.practicals:
            yield practical, [practical.name], None
            yield from ((ward, [practical.name], ward.name) for ward in practical.sites)
        for resource in self.instance.resources:
            yield (
                resource,
                [p.name for p in self.instance.practicals if resource.name in p.uses],
                None,
            )

    def bound_load(self, owner, names, site):
        bounds = daily_bounds(self.instance, owner)
        covering = defaultdict(list)
        for name in names:
            for choice in self.takers[name]:
                if site in (None, choice.site):
                    for day in choice.days:
                        covering[day].append(choice)
        cells = dict.fromkeys((tuple(covering[day]), *bound) for day, bound in enumerate(bounds))
        for covered, least, most in cells:
            if least or most < len(self.instance.groups):
                flags = [flag for c in covered for flag in self.takers[c.practical][c]]
                self.between(flags, least, most)

    def between(self, flags, least, most):
        if least > most:  # CP-SAT accepts an empty sum in an empty range
            self.model.add_bool_or([])
        else:
            self.model.add_linear_constraint(total(flags), least, most)

    def limit_starts(self):
        for practical in self.instance.practicals:
            if not (practical.aligned or practical.start_days):
                continue
            by_span = defaultdict(list)
            for choice, flags in self.takers[practical.name].items():
                by_span[choice.days] += flags
            used = {days: self.model.new_bool_var("") for days in by_span}
            for days, flags in by_span.items():
                self.model.add_max_equality(used[days], flags)
            if wanted := practical.start_days:
                most = len(used) if wanted.max is None else wanted.max
                self.between(list(used.values()), wanted.min, most)
            if practical.aligned:
                self.keep_apart(list(used.items()))

    def keep_apart(self, flagged_days):
        """One constraint for each largest set of spans that share a day."""
        starts = sorted({days.start for days, _ in flagged_days})
        stops = {days.stop for days, _ in flagged_days}
        last_starts = sorted({starts[bisect_left(starts, stop) - 1] for stop in stops})
        sharing = [[] for _ in last_starts]
        for days, flag in flagged_days:
            for n in range(
                bisect_left(last_starts, days.start), bisect_left(last_starts, days.stop)
            ):
                sharing[n].append(flag)
        for flags in sharing:
            self.model.add_at_most_one(flags)

    def order(self):
        practicals = {practical.name: practical for practical in self.instance.practicals}
        for unit in self.options:
            group, practical = unit[0], practicals[unit[1]]
            for name in practical.after + practical.requires:
                if (earlier := (group, name)) in self.options:
                    self.if_taken(self.stop(earlier) <= self.start(unit), unit, earlier)
            for name in practical.requires:
                needed = self.taken.get((group, name), int((group, name) in self.options))
                self.if_taken(needed == 1, unit)
            if (successor := (group, practical.followed_by)) in self.options:
                self.if_taken(self.start(successor) == self.stop(unit), unit, successor)
                for day in self.instance.timeline.breaks:
                    self.if_taken(self.stop(unit) != day, unit, successor)

    def if_taken(self, constraint, *units):
        self.model.add(constraint).only_enforce_if(
            [self.taken[u] for u in units if u in self.taken]
        )

    def unit(self, unit, start, stop, site=None):
        days = self.instance.timeline.days
        return Unit(*unit, days[start], days[stop - 1], site)


class Grid(_Model):
    """One flag for each unit and each span and site that it may take."""

    def __init__(self, instance):
        super().__init__(instance)
        self.electives()
        rows = defaultdict(list)
        for unit in self.options:
            self.choose(unit)
            rows[unit[0]] += self.flags[unit].items()
        for row in rows.values():
            self.keep_apart([(choice.days, flag) for choice, flag in row])
            for site in instance.sites:
                if site.max_per_group is not None:
                    there = [flag for choice, flag in row if choice.site == site.name]
                    self.model.add(total(there) <= site.max_per_group)
        for owner, names, site in self.loads():
            self.bound_load(owner, names, site)
        self.limit_starts()
        self.order()

    def electives(self):
        for pool in self.instance.electives:
            for group in self.instance.groups:
                units = [(group.name, name) for name in pool.practicals]
                taken = {u: self.model.new_bool_var("") for u in units if u in self.options}
                wanted = dict(group.take).get(pool.name, pool.take)
                self.model.add(total(list(taken.values())) == wanted)
                self.taken |= taken
        for pin in self.instance.fixed:
            self.model.add(self.taken.get((pin.group, pin.practical), 1) == 1)

    def start(self, unit):
        flags = self.flags[unit]
        return cp_model.LinearExpr.weighted_sum(list(flags.values()), [c.days.start for c in flags])

    def stop(self, unit):
        flags = self.flags[unit]
        return cp_model.LinearExpr.weighted_sum(list(flags.values()), [c.days.stop for c in flags])

    def keep_most_of(self, previous):
        previous = set(previous)
        kept = [
            flag
            for unit, flags in self.flags.items()
            for choice, flag in flags.items()
            if self.unit(unit, choice.days.start, choice.days.stop, choice.site) in previous
        ]
        self.model.maximize(total(kept))

    def units(self, solver):
        values = list(solver.response_proto.solution)
        for unit, flags in self.flags.items():
            for choice, flag in flags.items():
                if values[flag.index]:
                    yield self.unit(unit, choice.days.start, choice.days.stop, choice.site)


class Interval(_Model):
    """One interval for each unit, and flags only where a rule needs them. No sites or electives."""

    def __init__(self, instance):
        super().__init__(instance)
        self.times = {}
        if not all(self.options.values()):
            self.model.add_bool_or([])
            return
        flagged = {p.name for p in instance.practicals if p.aligned or p.start_days}
        for owner, names, _ in self.loads():
            if any(least for least, _ in daily_bounds(instance, owner)):
                flagged.update(names)
        rows, columns = defaultdict(list), defaultdict(list)
        for unit in self.options:
            interval = self.interval(unit, unit[1] in flagged)
            rows[unit[0]].append(interval)
            columns[unit[1]].append(interval)
        for row in rows.values():
            self.model.add_no_overlap(row)
        for owner, names, _ in self.loads():
            self.cumulative(owner, [interval for name in names for interval in columns[name]])
            if flagged.issuperset(names):
                self.bound_load(owner, names, None)
        self.limit_starts()
        self.order()

    def interval(self, unit, flagged):
        spans = [choice.days for choice in self.options[unit]]
        sizes = {len(days) for days in spans}
        start = self.one_of([days.start for days in spans])
        if len(sizes) == 1:
            size = sizes.pop()
            stop = start + size
        else:
            size, stop = self.one_of(sizes), self.one_of([days.stop for days in spans])
            self.model.add_allowed_assignments([start, stop], [(d.start, d.stop) for d in spans])
        if flagged:
            self.choose(unit)
            self.model.add(start == Grid.start(self, unit))
        self.times[unit] = start, stop
        return self.model.new_interval_var(start, size, stop, "")

    def one_of(self, values):
        return self.model.new_int_var_from_domain(cp_model.Domain.from_values(list(values)), "")

    def cumulative(self, owner, intervals):
        capacities = [most for _, most in daily_bounds(self.instance, owner)]
        top = max(capacities, default=0)
        edges = [
            day for day, most in enumerate(capacities) if day == 0 or most != capacities[day - 1]
        ]
        runs = [run for run in pairwise([*edges, len(capacities)]) if capacities[run[0]] < top]
        dummies = [self.model.new_fixed_size_interval_var(a, b - a, "") for a, b in runs]
        demands = [1] * len(intervals) + [top - capacities[first] for first, _ in runs]
        self.model.add_cumulative(intervals + dummies, demands, top)

    def start(self, unit):
        return self.times[unit][0]

    def stop(self, unit):
        return self.times[unit][1]

    def units(self, solver):
        for unit, (start, stop) in self.times.items():
            yield self.unit(unit, solver.value(start), solver.value(stop))


MODELS = {"grid": Grid, "interval": Interval}


def _options(instance):
    """Each unit with its choices, after the rules that concern it alone."""
    groups = {group.name: group for group in instance.groups}
    pins = {(pin.group, pin.practical): pin for pin in instance.fixed}
    days = instance.timeline.days
    for practical in instance.practicals:
        offered = choices(instance, practical)
        for name in instance.takers(practical):
            group, left = groups[name], offered
            if away := set(instance.timeline.numbers(group.away)):
                left = [choice for choice in left if away.isdisjoint(choice.days)]
            if bars := {
                bar.site for bar in group.barred if bar.practical in (None, practical.name)
            }:
                left = [choice for choice in left if choice.site not in bars]
            if pin := pins.get((name, practical.name)):
                left = [
                    c
                    for c in left
                    if pin.start in (None, days[c.days[0]]) and pin.site in (None, c.site)
                ]
            yield (name, practical.name), left


def solve(instance, model="grid", workers=8, time_limit=60, previous=None):
    """With `previous` units, the plan is `optimal` if it is proved to move the fewest of them."""
    began = time.perf_counter()
    built = MODELS[model](instance)
    if previous is not None:
        built.keep_most_of(previous)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = workers
    solver.parameters.max_time_in_seconds = max(0, time_limit - (time.perf_counter() - began))
    outcome = solver.solve(built.model)
    if outcome == cp_model.MODEL_INVALID:
        raise ValueError(built.model.validate())
    if outcome in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        fewest = previous is not None and outcome == cp_model.OPTIMAL
        return Plan("solved", tuple(built.units(solver)), optimal=fewest)
    return Plan("infeasible" if outcome == cp_model.INFEASIBLE else "unknown")


if __name__ == "__main__":
    file, model, workers, seconds = sys.argv[1:]
    print(json.dumps(solve(load(file), model, int(workers), float(seconds)).to_dict()))
