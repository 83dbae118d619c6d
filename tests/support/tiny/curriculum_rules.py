"""Random quotas, gaps, leave and head counts."""

from dataclasses import replace

from blockplan.blocks.instance import Change, Gap, Pin, Quota
from blockplan.calendar import DaySet
from support import brute
from support.tiny.draws import put, some, some_dates


def with_curriculum_rule(random, old):
    """The instance with one more of these rules, or with one stated anew."""
    practical, group = random.choice(old.practicals), random.choice(old.groups)
    names = [p.name for p in old.practicals]
    kinds = ["quota"] * 4 + ["apart", "seats", "leave"] * 2
    kinds += ["followed_by", "max_leave", "min_days", "min_to_run"]
    kinds += ["same_site", "site_bounds"] * 2 if practical.sites else []
    kinds += ["pins"] if brute.choices(old, practical) else []

    def stating(instance=old, **fields):
        return replace(instance, practicals=put(old.practicals, replace(practical, **fields)))

    match random.choice(kinds):
        case "quota":
            return replace(old, quotas=(*old.quotas, _quota(random, old)))
        case "apart":
            length = random.choice([("weeks", 1), ("weeks", 2), *(("days", n) for n in (1, 2, 5))])
            gap = Gap(random.choice(names), **dict([length]))
            return stating(apart=(*practical.apart[-1:], gap))
        case "same_site":
            return stating(same_site=some(random, names)[:2])
        case "followed_by":
            others = [name for name in names if name != practical.name or random.random() < 0.3]
            successors = some(random, others or names)
            return stating(followed_by=successors if successors[1:] else successors[0])
        case "leave":
            return _with_leave(random, old, group)
        case "max_leave":
            return stating(_with_leave(random, old, group), max_leave=random.choice([0, 0, 1, 9]))
        case "min_days":
            lengths = [len(choice.days) for choice in brute.choices(old, practical)]
            return stating(min_days=random.choice(lengths or [2]))
        case "seats":
            return _on_some_load(random, old, practical, lambda owner: _seats(random, old, owner))
        case "min_to_run":
            least = random.choice([2, 2, 2, 3])
            return _on_some_load(random, old, practical, lambda o: replace(o, min_to_run=least))
        case "site_bounds":
            site = random.choice(old.sites)
            dates, most = some_dates(random, old), random.choice([0, 1, 1, 2])
            change = random.choice([Change(dates, capacity=most), Change(dates, min_load=1)])
            bound = random.choice([{"capacity": most or 1}, {"changes": (*site.changes, change)}])
            return replace(old, sites=put(old.sites, replace(site, **bound)))
        case "pins":
            pins = dict.fromkeys([*old.fixed, *_two_pins(random, old, practical)])
            return replace(old, fixed=tuple(pins))


def _quota(random, old):
    def some_of(named, chance):
        names = [each.name for each in named]
        return some(random, names) if names and random.random() < chance else None

    count = random.choice(["units", "weeks"])
    n = random.choice([1, 1, 2, 2, 3, 4] if count == "weeks" else [1, 1, 1, 2, 2, 3])
    least, most = random.choice([(n, None), (None, n), (None, n - 1), (n, n), (n, n + 1)])
    dates = tuple(some_dates(random, old) for _ in range(random.choice([0, 0, 0, 1, 2])))
    return Quota(
        name=f"Q{len(old.quotas) + 1}",
        min=least,
        max=most,
        groups=some_of(old.groups, 0.4),
        practicals=some_of(old.practicals, 0.7),
        sites=some_of(old.sites, 0.3),
        dates=dates or None,
        count=count,
        window=random.choice([None, None, None, 1, 2, 2, 3, 20]),
    )


def _with_leave(random, old, group):
    weekdays = (random.choice(old.calendar.workdays),) if random.random() < 0.2 else ()
    leave = DaySet((*group.leave.dates, some_dates(random, old)), weekdays)
    return replace(old, groups=put(old.groups, replace(group, leave=leave)))


def _seats(random, old, owner):
    sizes = [brute.size(group) for group in old.groups]
    seats = sum(some(random, sizes)[-2:]) - random.choice([0, 0, 1])
    if random.random() < 0.7:
        return replace(owner, seats=seats)
    return replace(owner, changes=(*owner.changes, Change(some_dates(random, old), seats=seats)))


def _on_some_load(random, old, practical, bounded):
    """The instance in which `bounded` has changed a practical, a ward, a site or a resource."""
    tables = ["practicals", "practicals", *["wards"] * bool(practical.sites)]
    tables += ["resources"] * bool(old.resources)
    tables += ["sites"] * bool(old.sites)
    if (table := random.choice(tables)) == "wards":
        wards = put(practical.sites, bounded(random.choice(practical.sites)))
        return replace(old, practicals=put(old.practicals, replace(practical, sites=wards)))
    owners = getattr(old, table)
    return replace(old, **{table: put(owners, bounded(random.choice(owners)))})


def _two_pins(random, old, practical):
    """On one group and practical. One unit may fit both."""
    group = random.choice(old.takers(practical))
    for choice in random.choices(brute.choices(old, practical), k=2):
        start, site = old.timeline.days[choice.days[0]], choice.site
        forms = [(start, None), (start, site), (None, site)]
        yield Pin(group, practical.name, *random.choice(forms if site else forms[:1]))
