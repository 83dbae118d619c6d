"""Time and memory against the number of students, on one curriculum at every size."""

from bench import commands, runs
from blockplan import load_plan

STUDENTS = (25, 50, 100, 200, 500, 1000, 2000)


def run(cases, options, report):
    peer = runs.Peer(options.out / "peer", options.reuse_peer)
    peer_gave_up = False
    for case in sorted(cases, key=lambda case: len(case.load().groups)):
        mine, whole = runs.ours(case, options.limit), commands.ours(case.path, options.limit)
        runs.checked(case.load(), load_plan(whole.plan))
        theirs = None
        if not peer_gave_up:
            theirs = peer.best(case, options.limit, runs.SETUPS[: 1 if options.quick else None])
            runs.agree(case.name, case.verdict, mine.status, theirs.status)
            peer_gave_up = theirs.status == "unknown"
        report.record(
            students=len(case.load().groups),
            status=mine.status,
            seconds=mine.seconds,
            command_seconds=whole.seconds,
            megabytes=whole.megabytes,
            peer_status=theirs and theirs.status,
            peer_seconds=theirs and theirs.seconds,
        )
    report.table(map(_row, report.records))
    report.say("The peer is not run on sizes above its first time-out.")
    _plot(report.records, options.limit, report.path.with_suffix(".svg"))
    report.say(f"![Time and memory against size]({report.path.name}.svg)")


def _row(record):
    return {
        "Students": record["students"],
        "Verdict": record["status"],
        "solve(), s": record["seconds"],
        "Whole command, s": record["command_seconds"],
        "Peak memory, MB": record["megabytes"],
        "Peer's verdict": record["peer_status"],
        "Peer, s": record["peer_seconds"],
    }


def _plot(records, limit, path):
    from matplotlib import rc_context  # slow to import
    from matplotlib.figure import Figure

    def line(axes, key, style, colour, label):
        points = [(record["students"], record[key]) for record in records if record[key]]
        axes.plot(*zip(*points, strict=True), style, color=colour, label=label)

    figure = Figure(figsize=(9, 3.6), layout="constrained")
    time, memory = figure.subplots(1, 2, width_ratios=(3, 2))
    line(time, "peer_seconds", "^-", "#d55e00", "CP-SAT")
    line(time, "command_seconds", "s--", "#0072b2", "blockplan, whole command")
    line(time, "seconds", "o-", "#0072b2", "blockplan, solve()")
    time.axhline(limit, color="grey", linestyle=":", label="time limit")
    time.set(yscale="log", ylabel="seconds")
    time.yaxis.set_major_formatter("{x:g}")
    line(memory, "megabytes", "s--", "#0072b2", None)
    memory.set(ylabel="peak memory of the command, MB", ylim=(0, None))
    students = [record["students"] for record in records]
    for axes in time, memory:
        axes.set(xscale="log", xlabel="students")
        axes.set_xticks(students, map(str, students))
        axes.minorticks_off()
        axes.grid(alpha=0.3)
        axes.spines[["top", "right"]].set_visible(False)
    figure.legend(loc="outside upper center", ncols=4, frameon=False)
    with rc_context({"svg.fonttype": "none", "svg.hashsalt": "blockplan"}):
        figure.savefig(path, metadata={"Date": None})
