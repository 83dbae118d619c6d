"""Bounds drawn tight around a known plan, where a count that is one off shows."""

from collections import Counter
from copy import deepcopy
from itertools import pairwise

from blockplan import load
from support import brute


def pinched(random, data, units):
    """The data of an instance that still has this plan, and hardly another."""
    instance, data = load(data), deepcopy(data) | {"title": f"{data['title']}-pinched"}
    plan = _Plan(instance, units)
    for practical in data["practicals"]:
        own = plan.of([practical["name"]])
        loads, present = plan.daily(own), plan.daily(own, plan.is_present)
        practical |= {"capacity": max(loads.values()), "min_load": min(present.values())}
        if random.random() < 0.4:
            practical["start_days"] = len({unit.start for unit in own})
        if bound := random.choice([None, None, "capacity", "min_load"]):
            counts = loads if bound == "capacity" else present
            changes = [{"from": day, "to": day, bound: count} for day, count in counts.items()]
            practical["changes"] = practical.get("changes", []) + changes
    if "quotas" in data:
        _pinch_head_counts(random, data, plan)
        _pinch_timetables(random, data, plan)
    return data


def _pinch_head_counts(random, data, plan):
    names = [practical["name"] for practical in data["practicals"]]
    owners = [(site, plan.of(names, site["name"])) for site in data.get("sites", [])]
    for practical in data["practicals"]:
        owners.append((practical, plan.of([practical["name"]])))
        owners += [(w, plan.of([practical["name"]], w["name"])) for w in practical.get("sites", [])]
    for owner, own in owners:
        loads = plan.daily(own).values()
        if random.random() < 0.4:
            owner["seats"] = max(plan.daily(own, plan.size).values())
        if random.random() < 0.4:
            owner["capacity"] = max(loads)
        if own and random.random() < 0.4:
            owner["min_to_run"] = min(filter(None, loads))


def _pinch_timetables(random, data, plan):
    for practical in data["practicals"]:
        name, own = practical["name"], plan.of([practical["name"]])
        if own and random.random() < 0.3:
            present = [sum(plan.is_present(u, day) for day in plan.days(u)) for u in own]
            practical["min_days"] = min(present)
        if random.random() < 0.3:
            other = random.choice(data["practicals"])["name"]
            if gap := plan.least_gap({name, other}):
                practical["apart"] = [{"practical": other, "days": gap}]
    for number in range(random.randint(1, 3)):
        names = [practical["name"] for practical in random.sample(data["practicals"], 2)]
        window = random.randint(1, len(plan.timeline.weeks))
        busy = plan.busy_weeks(plan.of(names), window)
        quota = {"name": f"Tight {number}", "practicals": names, "count": "weeks", "window": window}
        data["quotas"].append(quota | {"min": min(busy), "max": max(busy)})


class _Plan:
    def __init__(self, instance, units):
        self.timeline, self.units = instance.timeline, sorted(units, key=lambda unit: unit.start)
        self.groups = {group.name: group for group in instance.groups}

    def of(self, practicals, site=None):
        return [u for u in self.units if u.practical in practicals and site in (None, u.site)]

    def days(self, unit):
        return [day for day in self.timeline.days if unit.start <= day <= unit.end]

    def is_present(self, unit, day):
        return day not in self.groups[unit.group].leave

    def size(self, unit, _day):
        return brute.size(self.groups[unit.group])

    def daily(self, units, weight=lambda unit, day: 1):
        return {
            str(day): sum(weight(unit, day) for unit in units if unit.start <= day <= unit.end)
            for day in self.timeline.days
        }

    def least_gap(self, practicals):
        """In planning days, between a group's units of these two practicals, or of this one."""
        number = self.timeline.number
        gaps = [
            number[later.start] - number[earlier.end] - 1
            for group in self.groups
            for earlier, later in pairwise(u for u in self.of(practicals) if u.group == group)
            if {earlier.practical, later.practical} == practicals
        ]
        return min(gaps, default=0)

    def busy_weeks(self, units, window):
        """For each group and each run of so many weeks, the weeks of these units in it."""
        days, weeks = self.timeline.days, self.timeline.weeks
        counts = Counter(
            (unit.group, number)
            for unit in units
            for number, week in enumerate(weeks)
            if unit.start <= days[week[-1]] and days[week[0]] <= unit.end
        )
        return [
            sum(counts[group, number] for number in range(first, first + window))
            for group in self.groups
            for first in range(len(weeks) - window + 1)
        ]
