"""The rules that a practical states about two units of one group."""

from __future__ import annotations

from collections.abc import Iterator

from blockplan.blocks.check.timetable import Timetable
from blockplan.blocks.check.violation import Violation, about, when
from blockplan.blocks.instance import Practical
from blockplan.violations import counted, listed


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


def _apart(table: Timetable, practical: Practical) -> Iterator[Violation]:
    for gap in practical.apart:
        measure, least = gap.length
        for stay in table.columns[practical.name]:
            for other in table.stays(stay.unit.group, gap.practical):
                # Two units of one practical meet twice, and the later one reports them.
                is_reported = gap.practical == practical.name and other.first >= stay.first
                if is_reported or other.first == other.stop:
                    continue
                end, start = min(stay.stop, other.stop), max(stay.first, other.first)
                weeks = table.week_of[start] - table.week_of[end - 1] - 1
                between = max(0, weeks if measure == "weeks" else start - end)
                if between < least:
                    noun = "whole week" if measure == "weeks" else "planning day"
                    why = (
                        f"with {counted(between, noun)} between it and {gap.practical} "
                        f"{when(other.unit.start, other.unit.end)}, but needs at least {least}"
                    )
                    yield about(stay.unit, "apart", why)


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


PAIR_RULES = (_order, _followed_by, _apart, _same_site)
