"""Checks on how the fields of an entry fit each other, and the entries read before it.

Rules that are well-formed but can't all hold are not faults: the search calls them infeasible.
"""

from __future__ import annotations

from blockplan.formats.records import Entry
from blockplan.formats.scalars import shown


def practical(entry: Entry) -> None:
    name = entry.get("name")
    if name is not None and entry.is_sound:
        groups, wards = entry.get("groups"), entry.get("sites") or ()
        entry.reader.seen["takers", name] = None if groups is None else set(groups)
        entry.reader.seen["wards", name] = [ward.name for ward in wards]
        entry.reader.seen["days", name] = entry.get("days")
        entry.reader.seen["times", name] = entry.get("times")


def change(entry: Entry) -> None:
    if not any(map(entry.states, ("capacity", "min_load", "seats"))):
        entry.refuse(None, "This changes nothing.", "Give a “capacity”, a “min_load” or “seats”.")


def min_max(entry: Entry) -> None:
    least, most = entry.get("min"), entry.get("max")
    if None not in (least, most) and least > most:
        entry.refuse(None, f"The least, {least}, is more than the most, {most}.", "Swap them.")


def quota(entry: Entry) -> None:
    if not (entry.states("min") or entry.states("max")):
        entry.refuse(None, "This quota bounds nothing.", "Give its “min” or its “max”.")
    min_max(entry)


def pool(entry: Entry) -> None:
    for name in entry.get("practicals") or ():
        first = entry.reader.seen.setdefault(("pool of", name), entry)
        if first is not entry:
            message = f"{shown(name)} is already in the pool {shown(first.get('name'))}."
            entry.refuse("practicals", message, "Keep it in one pool.")


def pin(entry: Entry) -> None:
    group, name, seen = entry.get("group"), entry.get("practical"), entry.reader.seen
    takers = seen.get(("takers", name))
    if group is not None and takers is not None and group not in takers:
        cure = "Add the group to the practical's “groups”, or remove the pin."
        entry.refuse("group", f"Group {shown(group)} does not take {shown(name)}.", cure)
    site, wards = entry.get("site"), seen.get(("wards", name))
    if site is not None and wards is not None and site not in wards:
        cure = "Add the site to the practical's “sites”, or choose another."
        entry.refuse("site", f"{shown(name)} is not offered at {shown(site)}.", cure)
    longer = seen.get(("stands for a day", (*entry.at, entry.keys.get("start"))))
    if longer and seen.get(("days", name)):
        message = f"{shown(name)} may start on any day, and a {longer} does not say on which."
        entry.refuse("start", message, "Give the date.")
    if seen.get(("times", name)):
        return
    key = "pin", group, name, entry.get("start"), site
    if entry.is_sound and seen.setdefault(key, entry) is not entry:
        message = f"{shown(group)} with {shown(name)} is listed twice."
        entry.refuse(None, message, "Remove or change one.")
    is_elective = ("pool of", name) in seen
    says_more = entry.states("start") or entry.states("site")
    if ("takers", name) in seen and not (says_more or is_elective):
        entry.refuse(None, "This pin fixes nothing.", "Give its “start” or its “site”.")


def wish(entry: Entry) -> None:
    if not any(map(entry.states, ("practical", "site", "dates", "choices"))):
        cure = "Give a “practical”, a “site”, “dates” or “choices”."
        entry.refuse(None, "This wish is for nothing.", cure)
    if not entry.get("choices"):
        return
    for key in "weight", "rank":
        if entry.states(key):
            entry.refuse(key, "Choices get this from their order.", "Remove it, or the choices.")
    for _, place in entry.get("choices"):
        for key in place.keys() & {key for key in ("practical", "site") if entry.get(key)}:
            message = f"{shown(place[key])} is a {key}, but the {key} is given for all choices."
            entry.refuse("choices", message, f"Leave “{key}” empty, or change the choice.")
