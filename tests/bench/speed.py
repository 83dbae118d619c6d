"""The time to a verdict, ours against the peer's: of solve(), and of the whole command."""

from statistics import geometric_mean

from bench import commands, runs
from bench.peer import Interval
from blockplan import load_plan

LARGE_GROUPS = 100
WHOLE_COMMAND_BELOW_SECONDS = 10


def run(cases, options, report):
    peer = runs.Peer(options.out / "peer", options.reuse_peer)
    for case in cases:
        instance = case.load()
        setups = runs.SETUPS
        if not Interval.can_state(instance):
            setups = [setup for setup in setups if setup[0] == "grid"]
        if options.quick and len(instance.groups) >= LARGE_GROUPS:
            setups = setups[:1]
        mine, theirs = runs.ours(case, options.limit), peer.best(case, options.limit, setups)
        runs.agree(case.name, case.verdict, mine.status, theirs.status)
        quick = max(mine.seconds, theirs.seconds) < WHOLE_COMMAND_BELOW_SECONDS
        whole = _whole(case, theirs, options.limit) if quick and not instance.is_scored else {}
        report.record(
            name=case.name,
            family=case.family,
            groups=len(instance.groups),
            listed=case.verdict,
            status=mine.status,
            seconds=mine.seconds,
            strategy=mine.by,
            peer_status=theirs.status,
            peer_seconds=theirs.seconds,
            peer_setup=theirs.by,
            peer_setups=len(setups),
            **whole,
        )
    report.table(map(_instance_row, report.records))
    report.table(_family_row(*group) for group in _families(report))
    report.say(f"Times are geometric means in seconds. A time-out counts as {options.limit:g} s.")
    if fewer := [r["name"] for r in report.records if r["peer_setups"] < len(runs.SETUPS)]:
        report.say(f"The peer ran with fewer than its three set-ups on: {', '.join(fewer)}.")
    behind = [r["name"] for r in report.records if r["seconds"] > r["peer_seconds"]]
    report.say(f"The peer is faster on: {', '.join(behind) or 'none'}.")


def _whole(case, theirs, limit):
    outcomes = {
        "command_seconds": commands.ours(case.path, limit),
        "peer_command_seconds": commands.peer(case.path, theirs.by, limit),
    }
    for outcome in outcomes.values():
        plan = runs.checked(case.load(), load_plan(outcome.plan))
        runs.agree(case.name, plan.status, theirs.status)
    return {key: outcome.seconds for key, outcome in outcomes.items()}


def _families(report):
    """Each family, and where it has both kinds, its instances with and without a plan."""
    for family, records in report.by("family").items():
        yield family, records
        planned, refuted = (
            [r for r in records if verdict in (r["listed"], r["status"], r["peer_status"])]
            for verdict in ("solved", "infeasible")
        )
        if planned and refuted:
            yield f"{family}, with a plan", planned
            yield f"{family}, without", refuted


def _instance_row(record):
    return {
        "Instance": record["name"],
        "Groups": record["groups"],
        "Verdict": record["status"],
        "Seconds": record["seconds"],
        "Peer's verdict": record["peer_status"],
        "Peer's seconds": record["peer_seconds"],
        "Peer's best set-up": None if record["peer_status"] == "unknown" else record["peer_setup"],
        "Times faster": record["peer_seconds"] / record["seconds"],
    }


def _family_row(family, records):
    def mean(key):
        values = [record[key] for record in records if key in record]
        return geometric_mean(values) if values else None

    def verdicts(key):
        return f"{sum(record[key] != 'unknown' for record in records)} of {len(records)}"

    return {
        "Family": family,
        "Verdicts": verdicts("status"),
        "Peer's verdicts": verdicts("peer_status"),
        "solve()": mean("seconds"),
        "Peer": mean("peer_seconds"),
        "Times faster": mean("peer_seconds") / mean("seconds"),
        "Commands run": sum("command_seconds" in record for record in records),
        "Whole command": mean("command_seconds"),
        "Peer's command": mean("peer_command_seconds"),
    }
