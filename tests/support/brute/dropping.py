"""The rules of an instance as a conflict names them, and the instance without some of them."""

from dataclasses import replace

from blockplan.blocks.plan import Rule
from blockplan.calendar import DaySet
from support.brute.one_group import HalfOr

UNSTATED = {
    "after": (),
    "requires": (),
    "followed_by": None,
    "apart": (),
    "same_site": (),
    "starts": None,
    "no_start": DaySet(),
    "aligned": False,
    "start_days": None,
    "away": (),
    "leave": DaySet(),
    "max_leave": None,
    "min_days": 1,
    "barred": (),
    "max_per_group": None,
    "capacity": None,
    "min_load": 0,
    "seats": None,
    "min_to_run": 0,
}


def rules(instance):
    """Every rule that the instance states."""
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
    pins = dict.fromkeys(Rule("fixed", pin.group, pin.practical) for pin in instance.fixed)
    return [*stated, *pins, *(Rule("quota", quota=quota.name) for quota in instance.quotas)]


def without(instance, rule):
    """The instance less one `plan.Rule`. It has lost no plan."""

    def dropped(owners, name):
        assert name in [owner.name for owner in owners], rule
        return tuple(_unstate(o, rule.rule) if o.name == name else o for o in owners)

    if rule.rule == "quota":
        return replace(instance, quotas=tuple(q for q in instance.quotas if q.name != rule.quota))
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
    if field == "max_leave" and owner.max_leave:
        is_stated = isinstance(owner.max_leave, int)
        return replace(owner, max_leave=HalfOr(owner.max_leave)) if is_stated else owner
    if field in ("capacity", "min_load", "seats"):
        changes = tuple(replace(change, **{field: None}) for change in owner.changes)
        owner = replace(owner, changes=changes)
    return replace(owner, **{field: UNSTATED[field]})
