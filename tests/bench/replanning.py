"""One ward closes for one to three weeks: the units that we move, against the peer's fewest."""

from dataclasses import replace
from random import Random

import blockplan
from bench import peer, runs
from blockplan.blocks.instance import Change
from blockplan.calendar import DateRange
from support.brute import moves

DRAWS = 30


def run(cases, options, report):
    for case in cases:
        instance = runs.without_aims(case.load())
        published = blockplan.solve(instance, explain=False, time_limit=options.limit)
        if published.status != "solved":
            continue
        if moves(instance, published.units, blockplan.solve(instance, previous=published).units):
            raise runs.WrongResultError(f"{case.name}: units moved though nothing had changed")
        for weeks in 1, 2, 3:
            _compare(case.name, instance, published, weeks, options, report)
    report.table(map(_closure_row, report.records))
    by_weeks = sorted(report.by("weeks").items())
    report.table(_total_row(*group) for group in [*by_weeks, ("all", report.records)] if group[1])


def _compare(name, instance, published, weeks, options, report):
    """The first of some random closures that displaces a unit and leaves a plan, by the peer."""
    random = Random(f"{name} {weeks} {options.seed}")
    for closed, practical in _closures(random, instance, published, weeks):
        mine, seconds = runs.timed(
            blockplan.solve, closed, explain=False, time_limit=options.limit, previous=published
        )
        if mine.status == "infeasible":
            continue
        theirs, peer_seconds = runs.timed(
            peer.solve, closed, "grid", 8, options.limit, published.units
        )
        runs.agree(name, runs.checked(closed, mine).status, runs.checked(closed, theirs).status)
        if theirs.status != "solved":
            continue
        fewest = moves(closed, published.units, theirs.units)
        moved = moves(closed, published.units, mine.units) if mine.units else None
        if (mine.optimal and moved > fewest) or (theirs.optimal and mine.units and moved < fewest):
            raise runs.WrongResultError(f"{name}: a number of moves was wrongly called the fewest")
        report.record(
            name=name,
            practical=practical.name,
            weeks=weeks,
            first=str(practical.changes[-1].dates.first),
            moves=moved,
            seconds=seconds,
            peer_moves=fewest,
            peer_proved=theirs.optimal,
            peer_seconds=peer_seconds,
        )
        return


def _closures(random, instance, published, weeks):
    timeline = instance.timeline
    spans = zip(timeline.weeks, timeline.weeks[weeks - 1 :], strict=False)
    ranges = [DateRange(timeline.days[first[0]], timeline.days[last[-1]]) for first, last in spans]
    candidates = [
        (practical, dates)
        for practical in instance.practicals
        for dates in ranges
        if any(
            unit.practical == practical.name
            and unit.start <= dates.last
            and dates.first <= unit.end
            for unit in published.units
        )
    ]
    for practical, dates in random.sample(candidates, min(DRAWS, len(candidates))):
        closed = replace(practical, changes=(*practical.changes, Change(dates, 0, 0)))
        practicals = tuple(closed if p is practical else p for p in instance.practicals)
        yield replace(instance, practicals=practicals), closed


def _closure_row(record):
    return {
        "Instance": record["name"],
        "Closed": record["practical"],
        "From": record["first"],
        "Weeks": record["weeks"],
        "Moves": "no plan" if record["moves"] is None else record["moves"],
        "Seconds": record["seconds"],
        "Peer's moves": f"{record['peer_moves']}{'' if record['peer_proved'] else ' (not proved)'}",
        "Peer's seconds": record["peer_seconds"],
    }


def _total_row(weeks, records):
    planned = [record for record in records if record["moves"] is not None]
    moved, fewest = (sum(record[key] for record in planned) for key in ("moves", "peer_moves"))
    return {
        "Weeks closed": weeks,
        "Planned": f"{len(planned)} of {len(records)}",
        "Moves": moved,
        "Peer's moves": fewest,
        "More, %": 100 * (moved / fewest - 1) if fewest else None,
        "As few as the peer": sum(record["moves"] <= record["peer_moves"] for record in planned),
    }
