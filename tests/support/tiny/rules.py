"""Random rules and aims."""

from dataclasses import replace

from blockplan.blocks.instance import Aims, Bar, Change, MinMax, Pin, Resource, Wish
from blockplan.calendar import DaySet
from support import brute
from support.tiny.curriculum_rules import with_curriculum_rule
from support.tiny.draws import put, some, some_dates


def with_rule(random, old, curricula):
    """The instance with one more random rule, or with a rule stated anew."""
    if curricula and random.random() < 0.55:
        return with_curriculum_rule(random, old)
    practical, group = random.choice(old.practicals), random.choice(old.groups)
    others = [p.name for p in old.practicals if p != practical] or [practical.name]
    kinds = ["capacity"] * 3 + ["resource", "aligned", "start_days"] * 2 + ["change", "min_load"]
    kinds += ["after", "followed_by", "starts", "no_start", "away", "fixed"]
    kinds += ["ward"] * 4 + ["barred", "barred", "max_per_group"] if practical.sites else []
    kinds += ["requires"] * 3 if old.electives else []

    def stating(**fields):
        return replace(old, practicals=put(old.practicals, replace(practical, **fields)))

    match kind := random.choice(kinds):
        case "capacity" | "change" | "min_load":
            return stating(**_bound(random, old, practical, kind))
        case "resource":
            room = (
                old.resources[0]
                if old.resources
                else Resource(name="Lab", capacity=random.randint(1, 3))
            )
            room = replace(room, **_bound(random, old, room))
            users = {practical.name, random.choice(others)}
            practicals = [
                replace(p, uses=("Lab",)) if p.name in users else p for p in old.practicals
            ]
            return replace(old, resources=(room,), practicals=tuple(practicals))
        case "after" | "requires":
            return stating(**{kind: some(random, others)[:2]})
        case "followed_by":
            return stating(followed_by=random.choice(others))
        case "starts" | "no_start":
            dates = tuple(some_dates(random, old) for _ in range(random.randint(0, 3)))
            weekdays = (
                some(random, old.calendar.workdays) if not dates or random.random() < 0.3 else ()
            )
            return stating(**{kind: DaySet(dates, weekdays)})
        case "aligned":
            return stating(aligned=True)
        case "start_days":
            n = random.randint(1, len(old.groups))
            forms = [MinMax(n, n), MinMax(n), MinMax(0, n), MinMax(n, n + 1)]
            return stating(start_days=random.choice(forms))
        case "away":
            away = (*group.away, some_dates(random, old))
            return replace(old, groups=put(old.groups, replace(group, away=away)))
        case "fixed":
            return _with_pin(random, old, practical)
        case "ward":
            ward = random.choice(practical.sites)
            return stating(sites=put(practical.sites, replace(ward, **_bound(random, old, ward))))
        case "barred":
            bar = Bar(random.choice(practical.sites).name, random.choice([None, practical.name]))
            return replace(old, groups=put(old.groups, replace(group, barred=(bar,))))
        case "max_per_group":
            site = replace(random.choice(old.sites), max_per_group=random.choice([0, 1, 1, 1, 2]))
            return replace(old, sites=put(old.sites, site))


def _bound(random, old, owner, kind=None):
    kind = kind or random.choice(["capacity", "capacity", "change", "min_load"])
    if kind == "capacity":
        return {"capacity": random.choice([0, 1, 1, 1, 1, 2, 2, 3])}
    if kind == "min_load" and random.random() < 0.25:
        return {"min_load": 1}
    value = random.choice([0, 0, 1, 2] if kind == "change" else [0, 1, 1, 1, 2])
    change = Change(some_dates(random, old), **{"capacity" if kind == "change" else kind: value})
    return {"changes": (*owner.changes, change)}


def _with_pin(random, old, practical):
    group = random.choice(old.takers(practical))
    start, site = some_dates(random, old).first, None
    if (choices := brute.choices(old, practical)) and random.random() < 0.9:
        choice = random.choice(choices)
        start, site = old.timeline.days[choice.days[0]], random.choice([None, choice.site])
    is_elective = any(practical.name in pool.practicals for pool in old.electives)
    if (site or old.electives) and random.random() < 0.4 and (site or is_elective):
        start = None
    pins = [pin for pin in old.fixed if (pin.group, pin.practical) != (group, practical.name)]
    return replace(old, fixed=(*pins, Pin(group, practical.name, start, site)))


def with_aims(random, old):
    def one_of(named):
        return random.choice(named).name if named and random.random() < 0.6 else None

    def wish():
        dates = (some_dates(random, old),) if random.random() < 0.6 else None
        practical, site = one_of(old.practicals), one_of(old.sites)
        if not (dates or practical or site):
            dates = (some_dates(random, old),)
        return Wish(one_of(old.groups), practical, site, dates, random.choice([-3, -1, 1, 2, 5]))

    def weight():
        return random.choice([None, None, None, None, 0, 3])

    return replace(
        old,
        wishes=tuple(wish() for _ in range(random.randint(1, 6))),
        aims=Aims(*(random.choice([0, 0, 1, 2]) for _ in range(4))),
        groups=tuple(replace(g, idle_weeks=weight(), site_changes=weight()) for g in old.groups),
    )
