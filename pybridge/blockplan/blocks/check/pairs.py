"""The rules that a practical states about two units of one group."""

from __future__ import annotations

from collections.abc import Iterator

from blockplan.blocks.check.timetable import Timetable
from blockplan.blocks.check.violation import Violation, about, listed
from blockplan.blocks.instance import Practical


def _order(table: Timetable, practical: Practical) -> Iterator[Violation]:
    for rule, names in ("after", practical.after), ("requires", practical.requires):
        for name in names:
            for _, _, unit in table.columns[practical.name]:
                if before := table.stays(unit.group, name):
                    if (end := max(stay.unit.end for stay in before)) >= unit.start:
                        why = f"but it must come after {name}, which ends on {end}"
                        yield about(unit, rule, why)
                elif (
                    rule == "requires"
                    and table.complete
                    and not table.times_done(unit.group, [name])
                ):
                    yield about(unit, rule, f"but does not take {name}, which it requires")


def _followed_by(table: Timetable, practical: Practical) -> Iterator[Violation]:
    if not (names := practical.successors):
        return
    must = f"but {listed(names, 'or')} must follow on the next planning day"
    for _, stop, unit in table.columns[practical.name]:
        successors = [stay for name in names for stay in table.stays(unit.group, name)]
        if any(stay.first == stop for stay in successors):
            if stop in table.timeline.breaks:
                yield about(unit, "followed_by", f"{must} and a break lies between them")
        elif successors and not any(table.may_take_more(unit.group, name) for name in names):
            starts = listed(sorted(str(stay.unit.start) for stay in successors), "and")
            yield about(unit, "followed_by", f"{must} and starts on {starts}")


def _same_site(table: Timetable, practical: Practical) -> Iterator[Violation]:
    for name in dict.fromkeys(practical.same_site):
        for stay in table.columns[practical.name]:
            unit = stay.unit
            for other in table.stays(unit.group, name):
                is_reported = name == practical.name and other.first > stay.first
                if _differ(unit.site, other.unit.site) and not is_reported:
                    why = f"but it must be at the site of its {name}, {other.unit.site}"
                    yield about(unit, "same_site", why)
                    break
        for coming, done in dict.fromkeys([(practical.name, name), (name, practical.name)]):
            for _, _, unit in table.columns[coming]:
                for past in table.past[unit.group]:
                    if past.practical == done and _differ(unit.site, past.site):
                        why = f"but it must be at the site of its earlier {done}, {past.site}"
                        yield about(unit, "same_site", why)
                        break


def _differ(site: str | None, other: str | None) -> bool:
    return None not in (site, other) and site != other


PAIR_RULES = (_order, _followed_by, _same_site)
