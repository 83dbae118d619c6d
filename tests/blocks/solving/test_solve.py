"""What `solve` promises, whichever search is behind it."""

import multiprocessing
import signal
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import blockplan
from blockplan.blocks import solving
from blockplan.blocks.terms import Terms
from blockplan.engine import runtime
from support import brute, tiny
from support.samples import ENDLESS, crowded, rotation

WISHFUL = rotation(wishes=[{"group": "1", "practical": "Surgery", "weight": 3}])


def prolog_threads():
    return runtime.call("engine/bridge", "statistics", "threads")


@pytest.mark.parametrize(
    ("setting", "said"),
    [
        ({"strategy": "S8"}, "one of auto, paper, S1"),
        ({"variant": "h"}, "one of a, b"),
        ({"backtracks": -1}, "0 or more"),
        ({"time_limit": float("nan")}, "number of seconds"),
        ({"time_limit": -1}, "number of seconds"),
        ({"time_limit": "60"}, "number of seconds"),
        ({"seed": 1.5}, "whole number"),
        ({"workers": 0}, "1 or more"),
        ({"workers": True}, "whole number"),
        ({"workers": 10**6}, "256 or less"),
        ({"order": "random"}, "one of practical"),
        ({"additions": ["magic"]}, "one of propagators"),
        ({"progress": True}, "a function"),
        ({"keep_before": "2027-01-11"}, "needs the previous plan"),
        ({"keep_before": "04/01/2027", "previous": blockplan.Plan("solved")}, "ambiguous"),
        ({"previous": blockplan.Plan("infeasible")}, "holds no timetable"),
    ],
)
def test_bad_settings_are_refused_with_a_cure(setting, said):
    with pytest.raises(blockplan.InputError, match=said):
        blockplan.solve(rotation(), **setting)


@pytest.mark.parametrize("setting", [{"seed": -1}, {"seed": 10**40}, {"time_limit": float("inf")}])
def test_odd_but_valid_settings(setting):
    assert blockplan.solve(rotation(), **setting).status == "solved"


def test_stats_record_each_try():
    stats = blockplan.solve(rotation(), strategy="s3", backtracks=7, order="group").stats
    (attempt,) = stats["tries"]
    assert stats["strategy"] == attempt["strategy"] == "S3"
    assert (attempt["limit"], attempt["order"], attempt["outcome"]) == (7, "group", "solved")


def test_an_invalid_plan_is_never_returned():
    terms = Terms(blockplan.load(rotation()))
    notes = [("status", "solved"), ("units", [("unit", 1, 1, 0, 0, 5)])]
    with pytest.raises(runtime.EngineError, match="invalid plan"):
        solving.BlockSolver(terms).checked_plan(notes)


def test_the_score_is_not_taken_from_the_search():
    terms = Terms(blockplan.load(WISHFUL))
    units = list(map(terms.unit_term, blockplan.solve(WISHFUL).units))
    notes = [("status", "solved"), ("units", units), ("score", 99), ("optimal", "true")]
    plan = solving.BlockSolver(terms).checked_plan(notes)
    assert (plan.score, plan.optimal) == (3, False)


@pytest.mark.parametrize("workers", [1, 3])
@pytest.mark.parametrize("limit", [0, 0.2])
def test_the_time_limit_gives_unknown_and_leaves_nothing_running(limit, workers):
    before = prolog_threads()
    plan = blockplan.solve(crowded(), time_limit=limit, workers=workers, **ENDLESS)
    assert (plan.status, plan.stats["stopped"]) == ("unknown", "time_limit")
    assert prolog_threads() == before


@pytest.mark.parametrize("workers", [1, 2])
def test_ctrl_c_without_a_plan_is_raised(workers):
    before = prolog_threads()
    press = threading.Timer(0.2, signal.raise_signal, [signal.SIGINT])
    press.start()
    try:
        with pytest.raises(KeyboardInterrupt):
            blockplan.solve(crowded(), time_limit=None, workers=workers, **ENDLESS)
    finally:
        press.cancel()
    assert prolog_threads() == before
    assert blockplan.solve(rotation()).status == "solved"


@pytest.mark.parametrize("workers", [1, 2])
def test_ctrl_c_keeps_the_best_plan_so_far(workers):
    def press(progress):
        if progress.score is not None:
            signal.raise_signal(signal.SIGINT)

    # Often, as the search is about to end anyway, and Ctrl-C may meet any of its last steps.
    for _ in range(100):
        try:
            plan = blockplan.solve(WISHFUL, progress=press, workers=workers)
        except KeyboardInterrupt:
            pytest.fail("the plan was lost")
        assert (plan.status, plan.stats["stopped"]) == ("solved", "interrupt")
        assert plan.score is not None
        assert blockplan.check(WISHFUL, plan) == []


def test_an_error_in_the_callback_ends_the_search():
    before = prolog_threads()
    with pytest.raises(ZeroDivisionError):
        blockplan.solve(WISHFUL, progress=lambda _: 1 / 0)
    assert prolog_threads() == before


def test_threads_get_the_plans_that_one_thread_gets():
    def units(seed):
        return blockplan.solve(rotation(5, 6, "ABCD"), seed=seed % 4).units

    with ThreadPoolExecutor(4) as pool:
        together = list(pool.map(units, range(12)))
    assert together == list(map(units, range(12)))
    assert len(set(together)) > 1


def _limited():
    return blockplan.solve(crowded(), time_limit=0.1, **ENDLESS).status


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_the_time_limit_fires_after_a_fork():
    assert _limited() == "unknown"
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(_limited).get(timeout=30) == "unknown"


def test_a_plan_not_yet_scored_does_not_win_a_race_against_a_negative_score():
    instance = tiny.instance(6, scored=True)
    best = brute.best_score(instance)
    assert best < 0
    # Often, as it takes a runner that is stopped just after its first plan.
    assert {blockplan.solve(instance, workers=3, explain=False).score for _ in range(100)} == {best}


@pytest.mark.parametrize("seed", range(8))
def test_a_race_gives_the_verdict_and_the_best_score(seed):
    instance = tiny.instance(seed, scored=seed >= 4)
    before = prolog_threads()
    plan = blockplan.solve(instance, workers=3, explain=False)
    assert plan.status == brute.verdict(instance)
    assert plan.score == (brute.best_score(instance) if instance.is_scored else None)
    assert prolog_threads() == before
