"""Scores on the Medical Student Scheduling benchmark, beside the best published ones."""

import json
from statistics import mean

import blockplan
from bench import runs
from blockplan.files import write_atomically

# From the repository eugeniazanazzo/MSS_Data: simulated annealing in C++, about 30 s a run.
PUBLISHED = {
    "I40_12_1": 4127,
    "I40_12_4": 2862,
    "I40_24_1": 7799,
    "I40_24_2": 7303,
    "I80_12_2": 7206,
    "I80_24_2": 15906,
    "I80_24_4": 12704,
    "I160_12_1": 17748,
    "I160_24_1": 31470,
    "I320_12_1": 31897,
}


def run(cases, options, report):
    for case in sorted(cases, key=lambda case: len(case.load().groups)):
        instance = case.load()
        plan, seconds = runs.timed(
            blockplan.solve, instance, explain=False, time_limit=options.limit, seed=options.seed
        )
        runs.checked(instance, plan)
        kept = options.out / "plans" / f"{case.name}.json"
        kept.parent.mkdir(exist_ok=True)
        write_atomically(kept, json.dumps(plan.to_dict()))
        best = PUBLISHED.get(case.name)
        report.record(
            name=case.name,
            students=len(instance.groups),
            score=plan.score,
            optimal=plan.optimal,
            bound=plan.bound,
            published=best,
            percent=best and 100 * (plan.score or 0) / best,
            seconds=seconds,
        )
    report.table(map(_row, report.records))
    if shares := [record["percent"] for record in report.records if record["published"]]:
        report.say(
            f"Mean: {mean(shares):.2f} % of the published best. Lowest: {min(shares):.2f} %."
        )


def _row(record):
    return {
        "Instance": record["name"],
        "Students": record["students"],
        "Score": f"{record['score']}{' (optimal)' if record['optimal'] else ''}",
        "Bound": record["bound"],
        "Published best": record["published"],
        "Percent": record["published"] and f"{record['percent']:.2f}",
        "Seconds": record["seconds"],
    }
