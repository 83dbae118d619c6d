"""The peer: the rules of an instance on OR-Tools CP-SAT, in two formulations. It ignores aims.

As a command, `python -m bench.peer FILE MODEL WORKERS SECONDS` prints the plan as JSON.
"""

import json
import sys
import time
from bisect import bisect_left
from collections import defaultdict
from itertools import pairwise
from math import inf

from ortools.sat.python import cp_model

from blockplan.blocks.formats import load
from blockplan.blocks.plan import Plan
from support import brute
from support.brute import across_groups, one_group

total = cp_model.LinearExpr.sum


class _Model:
    """What both formulations share. A course is a pair of a group's and a practical's name."""

    def __init__(self, instance):
        self.instance = instance
        self.model = cp_model.CpModel()
        self.groups = {group.name: group for group in instance.groups}
        self.practicals = {practical.name: practical for practical in instance.practicals}
        self.times = {}  # course -> the least and the most units
        self.options = {}  # course -> choices
        self.flags = {}  # course -> choice -> whether a unit takes it
        self.takers = defaultdict(list)  # choice -> pairs of a group and its flag
        self.taken = {}  # course that may be left out -> whether the group takes it
        for practical in instance.practicals:
            offered = brute.choices(instance, practical)
            for group in instance.groups:
                course = group.name, practical.name
                if (times := one_group.times(instance, group, practical))[1]:
                    self.times[course] = times
                    self.options[course] = self.choices(group, practical, offered)

    def choices(self, group, practical, offered):
        left = one_group.own_choices(self.instance, group, practical, offered)
        for pin in self.instance.fixed if practical.times is None else ():
            if (pin.group, pin.practical) == (group.name, practical.name):
                left = [choice for choice in left if one_group.fits_pin(self.instance, pin, choice)]
        return left

    def choose(self, course):
        flags = self.flags[course] = {c: self.model.new_bool_var("") for c in self.options[course]}
        for choice, flag in flags.items():
            self.takers[choice].append((course[0], flag))
        least, most = self.times[course]
        left_out = []
        if not least:
            self.taken[course] = self.model.new_bool_var("")
            left_out = [~self.taken[course]]
        if most == 1:
            self.model.add_exactly_one([*flags.values(), *left_out])
            return
        self.between(list(flags.values()), least, most)
        if not least:
            self.model.add_max_equality(self.taken[course], [0, *flags.values()])

    def bound_loads(self):
        names = list(self.groups)
        for cell in across_groups.cells(self.instance, self.takers):
            weights = dict(zip(names, cell.weights, strict=True))
            takers = [
                each for choice in sorted(cell.choices, key=str) for each in self.takers[choice]
            ]
            flags = [flag for _, flag in takers]
            self.between(flags, cell.least, cell.most, [weights[group] for group, _ in takers])
            if cell.to_run and flags:
                allowed = cp_model.Domain.from_intervals([[0], [cell.to_run, cp_model.INT32_MAX]])
                self.model.add_linear_expression_in_domain(total(flags), allowed)

    def between(self, flags, least, most, weights=None):
        weights = [1] * len(flags) if weights is None else list(map(int, weights))
        if least > min(most, sum(weights)):  # CP-SAT accepts an empty sum in an empty range
            self.model.add_bool_or([])
        elif least or most < sum(weights):
            weighted = cp_model.LinearExpr.weighted_sum(flags, weights)
            self.model.add_linear_constraint(weighted, least, min(most, sum(weights)))

    def limit_starts(self):
        for practical in self.instance.practicals:
            if not (practical.aligned or practical.start_days):
                continue
            by_span = defaultdict(list)
            for choice, takers in self.takers.items():
                if choice.practical == practical.name:
                    by_span[choice.days] += [flag for _, flag in takers]
            used = {days: self.model.new_bool_var("") for days in by_span}
            for days, flags in by_span.items():
                self.model.add_max_equality(used[days], flags)
            if wanted := practical.start_days:
                most = inf if wanted.max is None else wanted.max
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
        for course in self.options:
            group, practical = course[0], self.practicals[course[1]]
            for name in practical.after + practical.requires:
                if (earlier := (group, name)) in self.options:
                    self.if_taken(self.stop(earlier) <= self.start(course), course, earlier)
            for name in practical.requires:
                if all(past.practical != name for past in self.groups[group].done):
                    needed = self.taken.get((group, name), int((group, name) in self.options))
                    self.if_taken(needed == 1, course)
            if successors := self.courses(group, practical.successors):
                self.follow(course, successors)

    def follow(self, course, successors):
        (successor,) = successors
        self.if_taken(self.start(successor) == self.stop(course), course, successor)
        for day in self.instance.timeline.breaks:
            self.if_taken(self.stop(course) != day, course, successor)

    def courses(self, group, names):
        return [(group, name) for name in names if (group, name) in self.options]

    def if_taken(self, constraint, *courses):
        self.model.add(constraint).only_enforce_if(
            [self.taken[course] for course in courses if course in self.taken]
        )


class Grid(_Model):
    """One flag for each course and each span and site that it may take."""

    def __init__(self, instance):
        super().__init__(instance)
        rows = {name: [] for name in self.groups}
        for course in self.options:
            self.choose(course)
            rows[course[0]] += self.flags[course].items()
        for name, row in rows.items():
            self.keep_apart([(choice.days, flag) for choice, flag in row])
            for weight, least, most in one_group.bounded_sums(instance, self.groups[name]):
                self.between([flag for _, flag in row], least, most, [weight(c) for c, _ in row])
        for course in self.options:
            self.gaps(course)
            self.same_site(course)
        self.bound_loads()
        self.limit_starts()
        self.order()

    def gaps(self, course):
        for gap in self.practicals[course[1]].apart:
            others = self.flags.get((course[0], gap.practical), {})
            for choice, flag in self.flags[course].items():
                near = [
                    ~other_flag
                    for other, other_flag in others.items()
                    if other != choice
                    and not one_group.is_apart(self.instance, gap, choice.days, other.days)
                ]
                self.model.add_bool_and(near).only_enforce_if(flag)

    def same_site(self, course):
        for other in self.courses(course[0], self.practicals[course[1]].same_site):
            for choice, flag in self.flags[course].items() if self.has_sites(course, other) else ():
                elsewhere = [~f for c, f in self.flags[other].items() if c.site != choice.site]
                self.model.add_bool_and(elsewhere).only_enforce_if(flag)

    def has_sites(self, *courses):
        return all(self.practicals[name].sites for _, name in courses)

    def follow(self, course, successors):
        if len(successors) == 1 and self.times[course][1] == self.times[successors[0]][1] == 1:
            super().follow(course, successors)
            return
        later = [each for successor in successors for each in self.flags[successor].items()]
        for choice, flag in self.flags[course].items():
            next_up = [f for c, f in later if one_group.follows(self.instance, choice.days, c.days)]
            for successor in successors:
                self.if_taken(total(next_up) >= flag, successor)

    def start(self, course):
        """The start of the course's unit; of several, a day that is after no start."""
        return self.edge(course, lambda days: days.start, lambda edge, day: edge <= day)

    def stop(self, course):
        return self.edge(course, lambda days: days.stop, lambda edge, day: edge >= day)

    def edge(self, course, day_of, encloses):
        flags, days = self.flags[course], [day_of(c.days) for c in self.flags[course]]
        if self.times[course][1] == 1:
            return cp_model.LinearExpr.weighted_sum(list(flags.values()), days)
        edge = self.model.new_int_var(0, len(self.instance.timeline.days), "")
        for flag, day in zip(flags.values(), days, strict=True):
            self.model.add(encloses(edge, day)).only_enforce_if(flag)
        return edge

    def flagged_units(self):
        for choice, takers in self.takers.items():
            for group, flag in takers:
                yield group, choice, flag

    def keep_most_of(self, previous):
        previous = set(previous)
        kept = [
            f for *own, f in self.flagged_units() if brute.unit(self.instance, *own) in previous
        ]
        self.model.maximize(total(kept))

    def units(self, solver):
        values = list(solver.response_proto.solution)
        for group, choice, flag in self.flagged_units():
            if values[flag.index]:
                yield brute.unit(self.instance, group, choice)


class Interval(_Model):
    """One interval for each unit, and flags only where a rule needs them."""

    @staticmethod
    def can_state(instance):
        """It has the paper's rules, least loads, and the rules about a single unit."""
        return not (
            instance.sites
            or instance.electives
            or instance.quotas
            or any(group.done for group in instance.groups)
            or any(p.times or p.successors[1:] for p in instance.practicals)
            or any(rule.rule in ("apart", "seats", "min_to_run") for rule in brute.rules(instance))
        )

    def __init__(self, instance):
        super().__init__(instance)
        self.edges = {}
        if not all(self.options.values()):
            self.model.add_bool_or([])
            return
        flagged = {p.name for p in instance.practicals if p.aligned or p.start_days}
        for owner, names, _ in across_groups.loads(instance):
            if any(across_groups.daily(instance, owner, "min_load")):
                flagged.update(names)
        rows, columns = defaultdict(list), defaultdict(list)
        for course in self.options:
            interval = self.interval(course, course[1] in flagged)
            rows[course[0]].append(interval)
            columns[course[1]].append(interval)
        for row in rows.values():
            self.model.add_no_overlap(row)
        for owner, names, _ in across_groups.loads(instance):
            self.cumulative(owner, [interval for name in names for interval in columns[name]])
        self.bound_loads()
        self.limit_starts()
        self.order()

    def interval(self, course, flagged):
        spans = [choice.days for choice in self.options[course]]
        sizes = {len(days) for days in spans}
        start = self.one_of([days.start for days in spans])
        if len(sizes) == 1:
            size = sizes.pop()
            stop = start + size
        else:
            size, stop = self.one_of(sizes), self.one_of([days.stop for days in spans])
            self.model.add_allowed_assignments([start, stop], [(d.start, d.stop) for d in spans])
        if flagged:
            self.choose(course)
            starts = [days.start for days in spans]
            flags = list(self.flags[course].values())
            self.model.add(start == cp_model.LinearExpr.weighted_sum(flags, starts))
        self.edges[course] = start, stop
        return self.model.new_interval_var(start, size, stop, "")

    def one_of(self, values):
        return self.model.new_int_var_from_domain(cp_model.Domain.from_values(list(values)), "")

    def cumulative(self, owner, intervals):
        stated = across_groups.daily(self.instance, owner, "capacity")
        capacities = [len(self.groups) if most is None else most for most in stated]
        top = max(capacities, default=0)
        edges = [
            day for day, most in enumerate(capacities) if day == 0 or most != capacities[day - 1]
        ]
        runs = [run for run in pairwise([*edges, len(capacities)]) if capacities[run[0]] < top]
        dummies = [self.model.new_fixed_size_interval_var(a, b - a, "") for a, b in runs]
        demands = [1] * len(intervals) + [top - capacities[first] for first, _ in runs]
        self.model.add_cumulative(intervals + dummies, demands, top)

    def start(self, course):
        return self.edges[course][0]

    def stop(self, course):
        return self.edges[course][1]

    def units(self, solver):
        for (group, practical), edges in self.edges.items():
            days = range(*map(solver.value, edges))
            yield brute.unit(self.instance, group, one_group.Choice(practical, None, days))


MODELS = {"grid": Grid, "interval": Interval}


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
