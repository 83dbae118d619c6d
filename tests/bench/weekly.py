"""Weekly timetables: the time to the first, and the score within the limit."""

import resource
import warnings
from random import Random

import blockplan
from bench import cases, runs
from bench.families.faculty import faculty
from blockplan.weekly.solving import WeeklySolver
from blockplan.weekly.terms import Terms

SEMESTERS = (2, 10)
# ITC-2007 track 3. name: (best known, Müller's best of ten runs); docs/benchmarks.md has sources.
PUBLISHED = {
    "comp01": (5, 5),
    "comp02": (24, 51),
    "comp04": (35, 37),
    "comp05": (284, 330),
    "comp07": (6, 20),
    "comp09": (96, 109),
    "comp12": (294, 333),
    "comp14": (51, 59),
    "comp18": (61, 83),
    "comp20": (4, 27),
}


def found(options):
    if options.folder:
        return cases.in_folder(options.folder, (*cases.ENDINGS, ".ctt", ".ectt"))
    folder = options.out / "instances"
    return [
        cases.written(folder, faculty(Random(f"faculty {seed}"), size, f"faculty-{seed:02}-{size}"))
        for seed in range(options.seed, options.seed + options.count)
        for size in SEMESTERS
    ]


def run(found, options, report):
    warnings.simplefilter("ignore", blockplan.InputWarning)
    blockplan.solve(faculty(Random(0), 1, "warm-up") | {"aims": {"days": 1}}, time_limit=2)
    for case in found:
        instance = case.load()
        first = runs.median(lambda instance=instance: first_timetable(instance, options.limit))
        runs.agree(case.name, first.status, case.verdict)
        record = {"instance": case.name, "status": first.status, "first, s": first.seconds}
        if instance.is_scored and first.status == "solved":
            plan, seconds = runs.timed(
                blockplan.solve, instance, explain=False, time_limit=options.limit
            )
            record |= {"cost": -plan.score, "ended after, s": seconds}
        report.record(**record)
    columns = ("instance", "status", "first, s", "cost", "ended after, s")
    report.table({name: record.get(name) for name in columns} for record in report.records)
    compare_with_published(report)
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
    report.say(f"The process took {megabytes} MB at most.")


def first_timetable(instance, limit):
    """As `solve`, but for the improvement."""

    def search():
        solver = WeeklySolver(Terms(instance))
        return solver.checked_plan(solver.search({"time_limit": limit, "improve": "false"}))

    plan, seconds = runs.timed(search)
    return runs.Run(plan.status, seconds, plan.stats.get("strategy", ""))


def compare_with_published(report):
    rows = [
        (record["instance"], record["cost"], *PUBLISHED[record["instance"]])
        for record in report.records
        if record["instance"] in PUBLISHED and "cost" in record
    ]
    if rows:
        ours, best, winner = (sum(row[column] for row in rows) for column in (1, 2, 3))
        headings = ("instance", "blockplan", "best known", "winner")
        rows.append(("sum", ours, best, winner))
        report.table(dict(zip(headings, row, strict=True)) for row in rows)
        report.say(f"Our sum is {ours / winner:.3f} times the winner's.")
