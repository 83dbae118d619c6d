"""Small mixtures with repeats, quotas, gaps, leave, history and head counts among their rules."""

from math import ceil

from bench.families import mixed


def curricula(random, groups):
    """As `small` or `sites`, with fewer of their rules."""
    usual = random.randint(3, 8)
    weeks = mixed.some_weeks(random, random.randint(4, 9))
    data = mixed.mixture(random, groups or usual, weeks, rules=random.randint(0, 3))
    if random.random() < 0.5:
        mixed.add_sites(random, data)
    data["quotas"] = []
    _add_repeats(random, data)
    for group in data["groups"]:
        group["size"] = random.randint(2, 5)
    for _ in range(random.randint(2, 6)):
        _add_rule(random, weeks, data)
    return data


def _add_repeats(random, data):
    """One practical may be left out, which makes room for the repeats of others."""
    optional, *others = random.sample(data["practicals"], len(data["practicals"]))
    optional["times"] = {"max": random.randint(1, 2)}
    for practical in others[: random.randint(0, 2)]:
        practical["times"] = random.choice([2, {"min": 1, "max": 2}, {"min": 1}, {"max": 3}])
        if practical["times"] == 2:
            for owner in practical, *practical.get("sites", []):
                owner["capacity"] *= 2


def _add_rule(random, weeks, data):
    practical, other, *rest = random.sample(data["practicals"], len(data["practicals"]))
    group = random.choice(data["groups"])
    sites = data.get("sites", [])
    owner = random.choice([practical, *practical.get("sites", []), *data["resources"]])
    kinds = ["quota"] * 3 + ["apart", "leave", "seats"] * 2
    kinds += ["followed_by", "min_days", "done", "min_to_run", "week_starts", "months"]
    match random.choice(kinds + (["same_site", "site"] * 2 if sites else [])):
        case "quota":
            data["quotas"].append(_quota(random, weeks, data, practical, other))
        case "apart":
            gap = random.choice([{"weeks": 1}, {"weeks": 2}, {"days": random.randint(1, 7)}])
            practical["apart"] = [{"practical": random.choice([practical, other])["name"], **gap}]
        case "followed_by":
            practical["followed_by"] = [each["name"] for each in [other, *rest][:2]]
        case "leave":
            for group in random.sample(data["groups"], random.randint(1, 3)):
                off = [random.choice(weeks.days), weeks.some_dates(random), "wed"]
                group["leave"] = random.choices(off, [4, 2, 1])
            practical["max_leave"] = random.choice([0, 1, 5])
        case "min_days":
            practical["min_days"] = practical.get("days") or 5 * practical.get("weeks", 2)
        case "done":
            for group in random.sample(data["groups"], random.randint(1, 3)):
                site = {"site": random.choice(sites)["name"]} if sites else {}
                group["done"] = [{"practical": practical["name"], **site}]
            other["requires"] = [practical["name"]]
        case "seats":
            owner["seats"] = max(5, ceil(owner["capacity"] * random.uniform(2.8, 4)))
            if random.random() < 0.3:
                fewer = {**weeks.some_dates(random), "seats": owner["seats"] // 2}
                owner["changes"] = [*owner.get("changes", []), fewer]
        case "min_to_run":
            owner |= {"min_to_run": 2, "capacity": max(2, owner["capacity"])}
        case "week_starts":
            data["calendar"]["week_starts"] = random.choice(["wed", "thu", "sun"])
        case "months":
            if practical.pop("weeks", None) or practical.pop("days", None):
                practical |= {"months": 1, "times": {"max": 1}}
        case "same_site":
            with_sites = [each for each in data["practicals"] if "sites" in each]
            first, second = random.choices(with_sites, k=2)
            first["same_site"] = [second["name"]]
        case "site":
            share = ceil(len(data["groups"]) * random.uniform(0.25, 0.5))
            bounds = [{"capacity": share}, {"seats": 4 * share}, {"min_load": 1}, {"min_to_run": 2}]
            random.choice(sites).update(random.choice(bounds))


def _quota(random, weeks, data, *practicals):
    names = [practical["name"] for practical in practicals]
    dates = [weeks.some_dates(random, random.randint(1, len(weeks) // 2 + 1))]
    window = random.randint(2, 4)
    forms = [
        {"practicals": names, "min": random.randint(1, 3)},
        {"practicals": names, "dates": dates, "min": 1},
        {"practicals": names[:1], "dates": dates, "max": 0, "groups": ["G1", "G2"]},
        {"practicals": names, "count": "weeks", "window": window, "max": window - 1},
        {"window": window, "min": random.randint(1, 2)},
        {"count": "weeks", "min": len(weeks) - random.randint(0, 2)},
    ]
    if "sites" in data:
        forms += [{"sites": ["South"], random.choice(["min", "max"]): random.randint(1, 2)}]
    return {"name": f"Q{len(data['quotas']) + 1}", **random.choice(forms)}
