"""Each suite runs from end to end on very small instances, and a wrong result stops it."""

import json
from dataclasses import replace

import pytest

import blockplan
from bench import cases
from blockplan.blocks.formats import save
from support import sketch, tiny

pytest.importorskip("ortools", reason="the `bench` extra is not installed")

from bench import peer, runs
from bench.__main__ import main


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "in").mkdir()
    roomy = sketch.instance(6, 3, sketch.practical("A", capacity=1), sketch.practical("B"))
    save(roomy, tmp_path / "in" / "roomy-01.json")
    return tmp_path / "in"


@pytest.fixture
def bench(tmp_path):
    def bench(suite, *words):
        main([suite, *map(str, words), "--out", str(tmp_path / "out")])
        assert "| --- |" in (tmp_path / "out" / f"{suite}.md").read_text()
        return json.loads((tmp_path / "out" / f"{suite}.json").read_text())

    return bench


def test_speed(bench, folder):
    (record,) = bench("speed", "--folder", folder)
    assert (record["status"], record["peer_status"], record["peer_setups"]) == (
        "solved",
        "solved",
        3,
    )
    assert {"command_seconds", "peer_command_seconds"} <= record.keys()


def test_sizes(bench, folder, tmp_path):
    (record,) = bench("sizes", "--folder", folder)
    assert (record["students"], record["status"]) == (3, "solved")
    assert 10 < record["megabytes"] < 2000
    assert "CP-SAT" in (tmp_path / "out" / "sizes.svg").read_text()


def test_soundness(bench):
    plain, pinched = bench("soundness", "--families", "small", "--count", 10)
    assert plain["solved"] + plain["infeasible"] == 10
    assert pinched["solved"] == plain["solved"]


def test_replanning(bench, folder):
    records = bench("replanning", "--folder", folder)
    assert [record["weeks"] for record in records] == [1, 2, 3]
    assert all(record["moves"] == record["peer_moves"] > 0 for record in records)


def test_scores(bench, tmp_path):
    instance = tiny.instance(2, sites=True, scored=True)
    save(instance, tmp_path / "wishes.json")
    (record,) = bench("scores", "--folder", tmp_path)
    assert record["score"] == blockplan.solve(instance).score


def test_a_verdict_against_the_listed_one_stops_the_run(bench, folder):
    (folder / "verdicts.tsv").write_text("roomy-01\tinfeasible\n")
    with pytest.raises(runs.WrongResultError, match="roomy-01"):
        bench("speed", "--folder", folder)


def test_an_invalid_plan_stops_the_run(folder):
    instance = cases.in_folder(folder)[0].load()
    plan = peer.solve(instance)
    with pytest.raises(runs.WrongResultError, match="missing"):
        runs.checked(instance, replace(plan, units=plan.units[1:]))


def test_the_peers_times_are_reused_only_on_request_and_within_the_limit(folder, tmp_path):
    (case,) = cases.in_folder(folder)
    measured = runs.Peer(tmp_path, reuse=False).run(case, "grid", 2, 10)
    assert runs.Peer(tmp_path, reuse=True).run(case, "grid", 2, 10) == measured
    assert runs.Peer(tmp_path, reuse=True).run(case, "grid", 2, 1e-9).status == "unknown"
    assert runs.Peer(tmp_path, reuse=False).run(case, "grid", 2, 10) != measured


def test_weekly_sets_a_cost_beside_the_published_ones(bench, tmp_path):
    courses = [{"name": "Anatomy", "minutes": 60, "meetings": 2, "days_apart": 1}]
    calendar = {"periods": [{"from": "2027-04-12", "to": "2027-04-16"}]}
    data = {"calendar": calendar, "hours": {"from": "08:00", "to": "10:00"}, "groups": 1}
    cases.written(
        tmp_path / "in", data | {"title": "comp01", "courses": courses, "aims": {"days": 5}}
    )
    bench("weekly", "--folder", tmp_path / "in")
    assert "| comp01 | 10 | 5 | 5 |" in (tmp_path / "out/weekly.md").read_text(encoding="utf-8")
