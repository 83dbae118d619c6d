"""The functions and records of version 0.1.0."""

import json
import threading
from concurrent.futures import ThreadPoolExecutor
from datetime import date

import pytest

import blockplan
from blockplan import Draft, DraftError, Unit
from blockplan.draft import BrokenRule, Outcome, Place

FIRST = date(2027, 1, 4), date(2027, 1, 8)
SECOND = date(2027, 1, 11), date(2027, 1, 15)


def test_the_public_names():
    names = """BlockplanError Draft DraftError EngineMissingError InputError Instance Plan Progress
        Trial Unit Violation check compare load load_plan render solve"""
    for name in names.split():
        assert name in blockplan.__all__
        assert callable(getattr(blockplan, name))
    for error in (blockplan.DraftError, blockplan.EngineMissingError, blockplan.InputError):
        assert issubclass(error, blockplan.BlockplanError)


def test_solve_check_and_render(saved):
    instance, events = blockplan.load(source="term.yaml"), []
    assert isinstance(instance, blockplan.Instance)
    plan = blockplan.solve(instance, time_limit=30, seed=1, workers=1, progress=events.append)
    assert isinstance(plan, blockplan.Plan)
    assert (plan.status, plan.score, plan.conflict, plan.moves) == ("solved", 17, None, None)
    assert isinstance(plan.optimal, bool)
    assert sum(plan.score_parts.values()) == 17
    assert set(plan.group_scores) == {"01", "B", "NO"}
    assert {"seconds", "strategy", "backtracks"} <= set(plan.stats)
    assert Unit("01", "Chirurgie", date(2027, 3, 22), date(2027, 4, 2), None) in plan.units
    assert "full" in {finding.kind for finding in plan.no_slack}
    assert all(isinstance(event, blockplan.Progress) and event.phase for event in events)
    assert 17 in {event.score for event in events}
    assert all(hasattr(events[0], name) for name in ("moves", "backtracks", "overfull"))

    assert blockplan.load_plan(plan.to_dict()).units == plan.units
    assert blockplan.check(source=instance, plan=plan) == []
    page = blockplan.render(source=instance, plan=plan, out="out", language="de")
    assert page.resolve() == saved / "out/index.html"
    assert 'lang="de"' in page.read_text(encoding="utf-8")


def test_a_violation_names_its_rule(full):
    plan = blockplan.solve(full).to_dict()
    full["practicals"][0]["capacity"] = 0
    violation = blockplan.check(full, plan)[0]
    assert isinstance(violation, blockplan.Violation)
    assert violation.rule == "capacity"
    assert "Surgery" in violation.message


def test_a_conflict_with_its_reasons_and_cures(crowded):
    plan = blockplan.solve(crowded)
    conflict = plan.conflict
    assert (plan.status, plan.units, conflict.minimal) == ("infeasible", (), True)
    assert "Surgery" in conflict.message
    assert not conflict.others
    [rule], reason = conflict.rules, conflict.reasons[0]
    assert (rule.rule, rule.practical) == ("capacity", "Surgery")
    assert rule.group is rule.site is rule.resource is None
    assert (reason.kind, reason.needs, reason.has, reason.unit) == ("places", 5, 4, "places")
    assert reason.practicals == ("Surgery",)
    assert reason.message and reason.dates
    assert reason.resource is reason.site is reason.pool is None
    assert all(cure.message for cure in conflict.cures)
    edits = {edit.field: edit for cure in conflict.cures for edit in cure.edits}
    assert (edits["capacity"].practical, edits["capacity"].value) == ("Surgery", 2)
    assert edits["periods"].dates
    assert edits["groups"].group in "12345"
    assert plan.to_dict()["conflict"]["rules"] == [{"rule": "capacity", "practical": "Surgery"}]
    assert blockplan.solve(crowded, explain=False).conflict is None


def test_no_verdict(full):
    plan = blockplan.solve(full, time_limit=0)
    assert (plan.status, plan.stats["stopped"], plan.units) == ("unknown", "time_limit", ())
    assert isinstance(plan.partial, tuple) and isinstance(plan.bottlenecks, tuple)


def test_planning_again(full):
    full["fixed"] = [{"group": "A", "practical": "Surgery", "start": FIRST[0]}]
    previous = blockplan.solve(full)
    full["fixed"][0]["start"] = SECOND[0]
    plan = blockplan.solve(full, previous=previous)
    assert (len(plan.moves), plan.optimal) == (4, True)
    moves = {move.before: move.after for move in plan.moves}
    assert moves[Unit("A", "Surgery", *FIRST)] == Unit("A", "Surgery", *SECOND)
    frozen = blockplan.solve(full, previous=previous, keep_before="2027-01-06")
    assert "keep_before" in {rule.rule for rule in frozen.conflict.rules}


def test_the_arguments_in_their_order(full):
    previous = blockplan.solve(full)
    plan = blockplan.solve(full, "S4", "a", 10, 30, 1, 1, False, previous)
    assert (plan.status, plan.moves) == ("solved", ())


@pytest.mark.parametrize("strategy", ["auto", "paper", *(f"S{n}" for n in range(1, 8))])
def test_each_strategy(full, strategy):
    assert blockplan.solve(full, strategy=strategy, workers=2).status == "solved"


@pytest.mark.parametrize(
    ("argument", "values"),
    [
        ("variant", "abcdefg"),
        ("order", ["practical", "group", "domain", "conflicts"]),
        ("values", ["smallest", "emptiest"]),
        ("additions", [[], ["propagators"], ["counts"], ["rows"], ["symmetry"], ["chain_first"]]),
    ],
)
def test_each_setting_of_the_papers_strategies(full, crowded, argument, values):
    for value in values:
        settings = {"strategy": "S6", "backtracks": 500, "explain": False, argument: value}
        assert blockplan.solve(full, **settings).status == "solved"
        assert blockplan.solve(crowded, **settings).status == "infeasible"


def test_the_portfolio_lists_its_tries(full):
    last = blockplan.solve(full, strategy="paper").stats["tries"][-1]
    assert {"strategy", "variant", "order", "values", "limit", "backtracks"} <= set(last)
    assert last["outcome"] == "solved"


def test_bad_input_lists_its_faults(saved):
    text = (saved / "term.yaml").read_text(encoding="utf-8")
    (saved / "bad.yaml").write_text(text.replace("priority", "priorty"), encoding="utf-8")
    with pytest.raises(blockplan.InputError) as error:
        blockplan.load("bad.yaml")
    [fault] = error.value.faults
    assert fault.file == "bad.yaml"
    assert fault.place.startswith("line ")
    assert "priorty" in fault.message
    assert "priority" in fault.cure


def test_compare(saved, full):
    (saved / "full.json").write_text(json.dumps(full), encoding="utf-8")
    calls = []
    with ThreadPoolExecutor(1) as executor:
        trials = blockplan.compare(
            ["full.json"],
            out="study",
            strategies=["S1", "S3"],
            variants=["d"],
            backtracks=50,
            time_limit=30,
            seed=1,
            order="group",
            values="emptiest",
            additions=["counts"],
            language="de",
            executor=executor,
            progress=lambda done, total: calls.append((done, total)),
        )
    assert [(t.strategy, t.variant, t.status) for t in trials] == [
        ("S1", "d", "solved"),
        ("S3", "d", "solved"),
    ]
    assert calls[-1] == (2, 2)
    assert isinstance(trials[0], blockplan.Trial)
    header = (saved / "study/results.csv").read_text(encoding="utf-8-sig").splitlines()[0]
    fields = "instance strategy variant status backtracks inferences seconds limit fingerprint"
    for field in fields.split():
        assert field in header.split(",")
        assert hasattr(trials[0], field)


def test_the_steps_of_a_draft(saved, full):
    draft = Draft(full)
    assert isinstance(draft.instance, blockplan.Instance)
    assert ("A", "Surgery") in draft.unplaced
    assert not (draft.units or draft.can_undo or draft.fixed)

    draft.place(group="A", practical="Surgery", start="2027-01-04", site=None, make_room=False)
    draft.pin(group="A", practical="Surgery")
    assert draft.pinned == draft.decided == {Unit("A", "Surgery", *FIRST)}
    outcome = draft.plan_rest(time_limit=30, seed=1, cancel=threading.Event(), progress=print)
    assert isinstance(outcome, Outcome)
    assert (outcome.status, outcome.moves, outcome.clash) == ("solved", (), ())
    assert draft.to_plan().status == "solved"
    with pytest.raises(DraftError):
        draft.move("A", "Surgery", "2027-01-11")

    draft.unpin()
    moves = draft.move("A", "Surgery", start=SECOND[0], site=None, make_room=True)
    assert Unit("B", "Surgery", *FIRST) in {move.after for move in moves}
    draft.undo()
    assert draft.can_redo
    assert draft.unit("A", "Surgery").start == FIRST[0]
    draft.redo()
    draft.swap(("A", "Surgery"), ("B", "Surgery"), make_room=False)
    assert draft.unit("A", "Surgery").start == FIRST[0]
    assert all(isinstance(b, BrokenRule) and b.rule and b.message for b in draft.broken)
    assert {unit for broken in draft.broken for unit in broken.units} == set(draft.units)

    draft.save("draft.json")
    state = draft.to_dict()
    draft.remove(group="A")
    assert {unit.group for unit in draft.units} == {"B"}
    draft.load("draft.json")
    assert draft.to_dict() == state == Draft(full, state).to_dict()


def test_where_a_unit_can_go(full):
    draft = Draft(full)
    draft.place("A", "Surgery", FIRST[0])
    draft.plan_rest()
    here, there = draft.places("A", "Surgery", search=True, explain=True, cancel=None)
    assert isinstance(here, Place)
    assert (here.unit, here.cost, here.broken) == (Unit("A", "Surgery", *FIRST), 0, ())
    assert (there.cost, len(there.moves), there.exact) == (3, 3, True)
    assert "capacity" in {broken.rule for broken in there.broken}
    draft.pin("B", "Surgery")
    [there] = draft.places("A", "Surgery", start=SECOND[0], site=None, search=False)
    assert (there.cost, there.pins) == (None, (Unit("B", "Surgery", *SECOND),))
    assert there.reason


def test_decisions_that_clash(full):
    draft = Draft(full)
    for group in "AB":
        draft.place(group, "Surgery", FIRST[0])
    outcome = draft.plan_rest()
    assert (outcome.status, set(outcome.clash)) == ("infeasible", set(draft.units))
    assert "Surgery" in outcome.message
    assert "capacity" in {rule.rule for rule in outcome.conflict.rules}
