"""The bound on the score, and the gap to it. BOUND_SEEDS=100 tries more instances."""

import json
import os
from random import Random

import pytest

import blockplan
from blockplan import Draft, InputError, Plan, solve
from blockplan.gaps import gap, nearness
from blockplan.wording import Wording
from support import brute, tiny
from support.published import WINTER
from support.weekly import brute as weekly_brute
from support.weekly import tiny as weekly_tiny

SEEDS = int(os.environ.get("BOUND_SEEDS", "6"))
HOSPITALS = "instances/hospitals.yaml"


def assert_bounded(instance, best, **options):
    """Tiny instances end up proved optimal, so the bounds along the way matter most."""
    seen = []
    plan = solve(instance, explain=False, progress=seen.append, **options)
    bounds = {progress.bound for progress in seen} - {None}
    assert bounds, options
    assert min(*bounds, plan.bound) >= best, options
    assert plan.bound == plan.score or not plan.optimal, options


@pytest.mark.parametrize("kind", tiny.KINDS)
def test_no_bound_is_below_the_best_score(kind):
    for seed in range(0, 2 * SEEDS, 2):
        instance = tiny.instance(seed, **tiny.KINDS[kind], scored=True)
        best = brute.best_score(instance)
        previous = Plan("solved", Random(seed).choice(list(brute.plans(instance))))
        for options in {}, {"strategy": "paper"}, {"previous": previous}:
            assert_bounded(instance, best, seed=seed, **options)


def test_no_weekly_bound_is_below_the_best_score():
    compared = 0
    for seed in range(3 * SEEDS):
        data = weekly_tiny.instance(seed, scored=True)
        if best := weekly_brute.best(data):
            previous = weekly_brute.as_plan(data, next(iter(weekly_brute.plans(data))))
            for options in {}, {"strategy": "paper"}, {"previous": previous}:
                assert_bounded(data, best[1], seed=seed, **options)
            compared += 1
    assert compared > SEEDS / 2


@pytest.mark.parametrize(
    ("score", "bound", "english", "german"),
    [
        (992, 1000, "0.8 %", "0,8 %"),
        (99_999, 100_000, "0.1 %", "0,1 %"),
        (9_919, 10_000, "0.9 %", "0,9 %"),
        (-200, -150, "25.0 %", "25,0 %"),
        (-12, 0, "12 points", "12 Punkte"),
    ],
)
def test_the_gap_is_rounded_up(score, bound, english, german):
    assert nearness(score, bound, Wording()) == f"within {english} of the best possible"
    assert f"höchstens {german} unter" in nearness(score, bound, Wording("de"))


@pytest.mark.parametrize("value", [-1, 101, float("nan"), "1", True, None])
def test_a_bad_gap_is_refused(value):
    with pytest.raises(InputError, match="percentage from 0 to 100"):
        solve(HOSPITALS, gap=value)


@pytest.fixture(scope="module")
def rough():
    """A plan of WINTER that is not proved to be the best."""
    plan = solve(WINTER, explain=False)
    return plan.changed(optimal=False, bound=plan.score + 1)


@pytest.mark.parametrize("options", [{}, {"workers": 2}, {"strategy": "paper"}])
def test_the_search_stops_at_the_gap(options):
    plan = solve(HOSPITALS, gap=90, explain=False, **options)
    assert 0 < gap(plan.score, plan.bound) <= 90
    assert "stopped" not in plan.stats


def test_the_bound_is_saved_and_shown_but_not_to_students(rough, tmp_path):
    said = nearness(rough.score, rough.bound, Wording())
    blockplan.render(WINTER, rough, tmp_path / "own")
    assert blockplan.load_plan(tmp_path / "own/plan.json").bound == rough.bound
    assert said in (tmp_path / "own/score.html").read_text()
    blockplan.render(WINTER, rough, tmp_path / "public", public=True)
    assert "bound" not in json.loads((tmp_path / "public/plan.json").read_text())
    assert not any("best possible" in p.read_text() for p in tmp_path.glob("public/**/*.html"))


def test_a_bound_goes_with_the_score_that_it_was_proved_for(rough, tmp_path):
    blockplan.render(WINTER, rough.changed(score=rough.score - 1), tmp_path)
    assert blockplan.load_plan(tmp_path / "plan.json").bound is None
    with pytest.raises(InputError, match="below the score"):
        blockplan.load_plan(rough.to_dict() | {"bound": rough.score - 1})


def test_the_editor_says_what_its_bound_takes_as_given():
    instance = tiny.instance(0, scored=True)
    assert "Given your decisions, its score is the best" in Draft(instance).plan_rest().message
    begun = Plan("unknown", partial=next(brute.plans(instance))[:1])
    assert "Given the turns that were already placed" in Draft(instance, begun).plan_rest().message
