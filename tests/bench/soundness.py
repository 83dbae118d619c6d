"""Our verdicts against the peer's on many small instances, and those of each proof alone."""

import os
import sys
from collections import Counter
from pathlib import Path
from random import Random

import blockplan
from bench import cases, peer, runs
from bench.families import generate
from bench.pinching import pinched
from blockplan.blocks.terms import Terms
from blockplan.engine import runtime
from blockplan.files import data_dir
from support import brute

PROOFS = os.path.relpath(Path(__file__).with_name("proofs"), data_dir("prolog"))
SLOW_SECONDS = 1


def run(seeds, options, report):
    for family in options.families:
        plain, tight = Counter(), Counter()
        for done, seed in enumerate(seeds, 1):
            data = generate(family, seed)
            if witness := _compare(data, options, plain):
                _compare(pinched(Random(seed), data, witness), options, tight)
            if done % 100 == 0:
                print(f"{family}: {done} of {len(seeds)}", file=sys.stderr)
        report.record(family=family, **plain)
        report.record(family=f"{family}, pinched", **tight)
    report.table(map(_row, report.records))
    report.say(f"Instances that were wrong, lost or slow are in {options.out / 'hard'}.")
    if wrong := sum(record.get("wrong", 0) for record in report.records):
        raise runs.WrongResultError(f"{wrong} instances got a wrong verdict")


def _compare(data, options, counts):
    """Count what comes of one instance, and return the units of a plan, if any was found."""
    instance = blockplan.load(data)
    mine, seconds = runs.timed(blockplan.solve, instance, explain=False, time_limit=options.limit)
    if mine.status == "solved" and not brute.is_plan(instance, mine.units):
        cases.written(options.out / "hard" / "wrong", data)
        raise runs.WrongResultError(f"{data['title']}: the plan breaks a rule")
    # A plan is its own proof, and needs no second opinion.
    theirs, peer_seconds = mine, seconds
    if mine.status != "solved" or seconds > SLOW_SECONDS:
        theirs, peer_seconds = runs.timed(_peer, instance, options.limit)
        runs.checked(instance, theirs)
    terms = Terms(instance)
    witness = theirs.units or mine.units
    proof = runtime.call(PROOFS, "proof", terms.facts(), list(map(terms.unit_term, witness)))
    alone = "infeasible" if proof != "none" else "unknown"

    trouble = None
    if {"solved", "infeasible"} <= {theirs.status, mine.status, alone}:
        trouble = "wrong"
    elif mine.status == "unknown" != theirs.status:
        trouble = "lost"
    elif mine.status != "unknown" and seconds > max(SLOW_SECONDS, peer_seconds):
        trouble = "slow"
    if trouble:
        cases.written(options.out / "hard" / trouble, data)
        print(
            f"{data['title']}: {trouble}: {mine.status} in {seconds:.2f} s, proof alone: {proof}; "
            f"peer: {theirs.status} in {peer_seconds:.2f} s",
            file=sys.stderr,
        )
        counts[trouble] += 1
    counts.update(["instances", mine.status, f"peer_{theirs.status}", f"proof_{proof}"])
    return witness


def _peer(instance, limit):
    """One worker settles most instances soonest, and eight the hard ones."""
    plan = peer.solve(instance, workers=1, time_limit=min(limit, SLOW_SECONDS / 4))
    return peer.solve(instance, workers=8, time_limit=limit) if plan.status == "unknown" else plan


def _row(record):
    columns = {
        "Family": "family",
        "Instances": "instances",
        "Solved": "solved",
        "Infeasible": "infeasible",
        "Unknown": "unknown",
        "Peer unknown": "peer_unknown",
        "Refuted by counting": "proof_counting",
        "Then by the counts model": "proof_counts",
        "Wrong": "wrong",
        "Lost": "lost",
        "Slow": "slow",
    }
    return {heading: record.get(key, 0) for heading, key in columns.items()}
