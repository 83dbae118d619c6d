"""One search, or a study, spread over an executor."""

import time
from concurrent.futures import Executor, Future, ThreadPoolExecutor

import pytest

from blockplan import InputError, check, compare, solve, spreading
from blockplan.engine.runtime import EngineError
from support import brute, tiny
from support.samples import crowded, rotation

HOSPITALS = "instances/hospitals.yaml"


class Inline(Executor):
    """Runs the first `most` legs at once, and never the others."""

    def __init__(self, most, alter=lambda notes: notes):
        self.most, self.alter, self.options, self.results = most, alter, [], []

    def submit(self, task):
        future = Future()
        self.options.append(task.args[0].options)
        if len(self.options) <= self.most:
            self.results.append(self.alter(task()))
            future.set_result(self.results[-1])
        return future


def cut_short(notes):
    """As if the leg had run out of time far from its bound."""
    return notes | {"bound": 10**6, "stopped": "time_limit"}


@pytest.fixture(scope="module")
def dask():
    distributed = pytest.importorskip("distributed")
    local = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1"}
    with (
        distributed.LocalCluster(dashboard_address=None, **local) as cluster,
        distributed.Client(cluster) as client,
    ):
        yield client.get_executor()


def test_solve_on_a_dask_cluster(dask):
    scored = tiny.instance(0, scored=True)
    hopeless = next(i for i in map(tiny.instance, range(1, 99, 2)) if brute.verdict(i) != "solved")
    spread = {"workers": 2, "executor": dask, "explain": False}
    plan = solve(scored, **spread)
    assert plan.score == plan.bound == brute.best_score(scored)
    assert solve(hopeless, **spread).status == "infeasible"
    assert solve("instances/weekly/starter.yaml", gap=100, **spread).meetings


def test_compare_on_a_dask_cluster(dask):
    def outcomes(executor):
        sources = [rotation(title="easy"), rotation(3, 2, title="short"), crowded()]
        study = {"strategies": ["S1", "S3"], "variants": "a,g", "backtracks": 3, "additions": []}
        trials = compare(sources, executor=executor, **study)
        return [(t.instance, t.strategy, t.variant, t.status, t.backtracks) for t in trials]

    assert outcomes(dask) == outcomes(None)


def test_a_leg_sets_out_from_the_best_plan(monkeypatch):
    monkeypatch.setattr(spreading, "FIRST_LEG_SECONDS", 25)
    executor = Inline(2, cut_short)

    def interrupt(_):
        if len(executor.results) == 2:
            raise KeyboardInterrupt

    plan = solve(HOSPITALS, gap=60, executor=executor, progress=interrupt)
    first, second = executor.results
    assert executor.options[1]["start"] == ("best", first["score"], first["units"])
    assert plan.score == second["score"] >= first["score"]
    assert (plan.stats["stopped"], check(HOSPITALS, plan)) == ("interrupt", [])


def test_the_time_limit_holds_if_no_worker_answers():
    began = time.time()
    plan = solve(HOSPITALS, time_limit=0.5, executor=Inline(0), explain=False)
    assert (plan.status, plan.stats["stopped"]) == ("unknown", "time_limit")
    assert time.time() - began < 3


def test_the_caller_checks_the_plan():
    forgetful = Inline(9, lambda notes: notes | {"units": []})
    with pytest.raises(EngineError, match="invalid plan"):
        solve("instances/charite.yaml", executor=forgetful)


def test_legs_grow_until_one_is_long_enough(monkeypatch):
    monkeypatch.setattr(spreading, "FIRST_LEG_SECONDS", 0.001)
    with ThreadPoolExecutor(2) as executor:
        assert solve("instances/charite.yaml", workers=2, executor=executor).status == "solved"


def test_what_is_no_executor_is_refused():
    with pytest.raises(InputError, match="get_executor"):
        solve(HOSPITALS, executor=4)
