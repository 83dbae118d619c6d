"""The steps of a draft, on instances small enough to follow by eye."""

import json
import threading
from datetime import date
from functools import partial
from pathlib import Path

import pytest
import yaml

from blockplan import Draft, DraftError, InputError, check, solve
from support.editing import WARDS, week

THREE_WEEKS = {"periods": [{"from": "2027-01-04", "to": "2027-01-22"}]}


def wards(**changes):
    return yaml.safe_load(WARDS) | changes


def with_electives():
    return {
        "calendar": THREE_WEEKS,
        "groups": ["G1", "G2"],
        "sites": ["North", "South"],
        "practicals": [
            {
                "name": "Ward",
                "weeks": 1,
                "sites": [{"name": "North", "capacity": 1}, {"name": "South", "capacity": 1}],
            },
            {"name": "Eyes", "weeks": 1},
            {"name": "Ears", "weeks": 1},
        ],
        "electives": [{"name": "Senses", "practicals": ["Eyes", "Ears"], "take": 1}],
    }


@pytest.fixture
def draft():
    return Draft(wards())


def starts(draft):
    return {(unit.group, unit.practical): unit.start for unit in draft.units}


def test_the_starts_of_a_unit_in_a_solved_plan_are_ranked_by_how_much_else_must_move():
    instance = {
        "calendar": {"periods": [{"from": "2027-01-04", "to": "2027-02-05"}]},
        "groups": [{"name": "G1", "away": ["2027-02-02"]}, "G2"],
        "practicals": [{"name": "A", "weeks": 1, "capacity": 1}, {"name": "B", "weeks": 1}],
    }
    draft = Draft(instance)
    for group, practical, number in ("G1", "A", 1), ("G1", "B", 2), ("G2", "A", 2), ("G2", "B", 4):
        draft.place(group, practical, week(number))
    draft = Draft(instance, draft.to_plan())
    assert draft.to_plan().status == "solved"

    places = draft.places("G1", "A")

    assert [(place.unit.start, place.cost) for place in places] == [
        (week(1), 0),
        (week(3), 0),
        (week(4), 0),
        (week(2), 2),
        (week(5), None),
    ]
    assert {(m.before.group, m.before.practical) for m in places[3].moves} == {
        ("G1", "B"),
        ("G2", "A"),
    }
    assert places[3].exact
    assert places[4].reason == "G1 is away on Tue 2 Feb 2027."


def test_making_room_does_what_places_has_shown(draft):
    draft.plan_rest()
    dearest = [place for place in draft.places("G1", "Surgery") if place.moves][-1]
    before = draft.units

    assert draft.place("G1", "Surgery", dearest.unit.start, make_room=True) == dearest.moves
    assert check(draft.instance, draft.to_plan()) == []
    assert len(set(before) - set(draft.units)) == dearest.cost + 1
    draft.undo()
    assert draft.units == before


@pytest.mark.parametrize("by_hand", ["G2", "G3"])
def test_a_unit_placed_by_hand_gives_way_last(by_hand):
    practicals = [{"name": "A", "weeks": 1, "capacity": 2}]
    draft = Draft({"calendar": THREE_WEEKS, "groups": ["G1", "G2", "G3"], "practicals": practicals})
    for group in "G2", "G3":
        draft.place(group, "A", week(1))
    draft.unpin()
    draft.place(by_hand, "A", week(1))

    (move,) = draft.place("G1", "A", week(1), make_room=True)

    assert move.before.group != by_hand


def test_a_pin_in_the_way_is_named(draft):
    draft.place("G2", "Surgery", week(1))
    assert draft.places("G1", "Surgery", week(1))[0].cost == 1
    draft.pin("G2", "Surgery")

    (place,) = draft.places("G1", "Surgery", week(1), search=False)

    assert (place.cost, place.pins) == (None, (draft.unit("G2", "Surgery"),))
    assert "1 place for 2 groups" in place.reason
    assert "Surgery of G2" in place.reason


def test_a_place_that_is_free_now_but_leaves_no_plan_is_blocked(draft):
    assert draft.places("G1", "Surgery", week(2), search=False)[0].cost == 0
    (place,) = draft.places("G1", "Surgery", week(2))
    assert place.cost is None
    assert "Surgery" in place.reason
    with pytest.raises(DraftError, match="No plan has Surgery of G1"):
        draft.place("G1", "Surgery", week(2), make_room=True)
    assert draft.units == ()


def test_planning_the_rest_keeps_what_was_placed_and_moves_little_else(draft):
    draft.plan_rest()
    other = next(u for u in draft.units if u.practical == "Medicine" and u.group != "G1")
    (place,) = draft.places("G1", "Medicine", other.start)
    draft.move("G1", "Medicine", other.start)
    assert "capacity" in {rule.rule for rule in draft.broken}

    outcome = draft.plan_rest()

    assert outcome.status == "solved"
    assert draft.unit("G1", "Medicine").start == other.start
    assert len(outcome.moves) == place.cost
    assert draft.broken == draft.unplaced == ()


def test_decisions_that_clash_are_named_and_stay(draft):
    draft.place("G1", "Medicine", week(3))
    draft.place("G2", "Surgery", week(1))
    draft.place("G1", "Surgery", week(5))
    draft.place("G3", "Medicine", week(4))
    draft.pin("G3")
    before = draft.units
    assert draft.broken == ()

    outcome = draft.plan_rest()

    assert outcome.status == "infeasible"
    assert ("G3", "Medicine") in {(unit.group, unit.practical) for unit in outcome.clash}
    assert draft.unit("G1", "Medicine") not in outcome.clash
    assert "Medicine of G3" in outcome.message
    assert draft.units == before
    draft.unpin("G3", "Medicine")
    assert draft.plan_rest().status == "solved"


def test_no_decision_is_blamed_if_the_instance_has_no_plan():
    draft = Draft(wards(groups=4))
    draft.place("1", "Medicine", week(1))
    outcome = draft.plan_rest()
    assert (outcome.status, outcome.clash) == ("infeasible", ())
    assert "Surgery" in outcome.message


def test_units_can_still_be_placed_if_the_instance_has_no_plan():
    assert {place.cost for place in Draft(wards(groups=4)).places("1", "Medicine")} == {0}


def test_a_search_that_is_cancelled_or_out_of_time_changes_nothing(draft):
    cancel = threading.Event()
    cancel.set()
    assert draft.plan_rest(cancel=cancel).status == "cancelled"
    assert draft.plan_rest(time_limit=0).status == "unknown"
    assert (draft.units, draft.can_undo) == ((), False)


def test_a_running_search_is_cancelled():
    practicals = [{"name": f"P{n}", "weeks": 4, "capacity": 200} for n in range(12)]
    year = {"periods": [{"from": "2027-01-04", "to": "2027-12-03"}]}
    draft = Draft({"calendar": year, "groups": 2400, "practicals": practicals})
    cancel = threading.Event()
    cancel.is_set = partial(next, iter([False]), True)  # set just after the search has begun

    outcome = draft.plan_rest(cancel=cancel)

    assert (outcome.status, draft.units) == ("cancelled", ())


def test_undo_and_redo_pass_through_every_step(draft):
    steps = [
        lambda: draft.place("G1", "Surgery", "2027-01-04"),
        lambda: draft.pin("G1", "Surgery"),
        draft.plan_rest,
        lambda: draft.swap(("G2", "Surgery"), ("G3", "Surgery")),
        lambda: draft.remove("G2", "Skin"),
        draft.remove,
        draft.unpin,
    ]
    states = [draft.to_dict()]
    for step in steps:
        step()
        assert draft.to_dict() != states[-1]
        states.append(draft.to_dict())
    for state in reversed(states[:-1]):
        draft.undo()
        assert draft.to_dict() == state
    assert not draft.can_undo
    for state in states[1:]:
        draft.redo()
        assert draft.to_dict() == state
    draft.undo()
    draft.place("G2", "Skin", week(6))
    with pytest.raises(DraftError, match="nothing to redo"):
        draft.redo()


def test_neighbours_of_different_lengths_swap_within_their_weeks(draft):
    draft.place("G1", "Surgery", week(1))
    draft.place("G1", "Medicine", week(3))
    draft.swap(("G1", "Surgery"), ("G1", "Medicine"))
    assert starts(draft) == {("G1", "Medicine"): week(1), ("G1", "Surgery"): week(2)}


def test_pinned_units_stay_until_they_are_unpinned(draft):
    draft.plan_rest()
    draft.pin("G1")
    for step in (
        lambda: draft.move("G1", "Skin", week(6)),
        lambda: draft.remove("G1", "Skin"),
        lambda: draft.swap(("G2", "Skin"), ("G1", "Skin")),
    ):
        with pytest.raises(DraftError, match="is pinned"):
            step()
    draft.remove()
    assert set(draft.units) == draft.pinned
    assert {unit.group for unit in draft.units} == {"G1"}


def test_the_instances_own_pins_are_placed_and_cannot_be_changed():
    draft = Draft(wards(fixed=[{"group": "G1", "practical": "Skin", "start": "2027-02-08"}]))
    draft.remove()
    assert set(draft.units) == draft.fixed
    assert starts(draft) == {("G1", "Skin"): week(6)}
    for step in draft.unpin, draft.remove:
        with pytest.raises(DraftError, match="fixed in your file"):
            step("G1", "Skin")
    assert draft.places("G1", "Medicine", week(6), search=False)[0].cost is None


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("G9", "Skin", week(1)), "no group 'G9'"),
        (("G1", "Surgry", week(1)), "Did you mean 'Surgery'"),
        (("G1", "Skin", "4 January"), "not a date"),
        (("G1", "Skin", date(2027, 1, 5)), "nearest start is Mon 4 Jan 2027"),
        (("G1", "Surgery", week(6)), "does not fit the calendar"),
        (("G1", "Skin", week(1), "North"), "has no sites"),
    ],
)
def test_a_step_that_makes_no_sense_is_refused(draft, arguments, message):
    with pytest.raises(DraftError, match=message):
        draft.place(*arguments)
    assert not draft.can_undo


def test_a_unit_moves_between_sites_and_trades_them_in_a_swap():
    draft = Draft(with_electives())
    with pytest.raises(DraftError, match="North, South"):
        draft.place("G1", "Ward", week(1))
    draft.place("G1", "Ward", week(1), "North")
    draft.place("G2", "Ward", week(1), "North")
    assert [rule.message for rule in draft.broken] == [
        "Ward (North) has 1 place for 2 groups, 4 Jan – 8 Jan 2027."
    ]
    draft.move("G2", "Ward", site="South")
    draft.swap(("G1", "Ward"), ("G2", "Ward"))
    assert [unit.site for unit in draft.units] == ["South", "North"]


def test_one_elective_takes_the_place_of_another():
    draft = Draft(with_electives())
    draft.place("G1", "Eyes", week(1))
    assert ("G1", "Ears") not in draft.unplaced
    assert ("G2", "Ears") in draft.unplaced
    draft.plan_rest()

    (move,) = draft.place("G1", "Ears", week(1), make_room=True)

    assert (move.before.practical, move.after) == ("Eyes", None)
    assert draft.to_plan().status == "solved"


def test_unfinished_work_is_saved_and_reopened_with_its_pins(draft, tmp_path):
    draft.plan_rest()
    draft.remove("G3")
    draft.pin("G1", "Skin")
    draft.place("G3", "Surgery", week(1))
    draft.save(tmp_path / "work.json")

    again = Draft(wards(), tmp_path / "work.json")

    for name in "units", "pinned", "decided", "broken", "unplaced":
        assert getattr(again, name) == getattr(draft, name) != ()


def test_a_saved_draft_is_a_plan_file(draft, tmp_path):
    draft.plan_rest()
    draft.pin()
    draft.save(tmp_path / "work.json")
    assert check(wards(), tmp_path / "work.json") == []
    assert solve(wards(), previous=tmp_path / "work.json", explain=False).moves == ()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_pins_outlive_another_encoding(tmp_path, encoding):
    draft, path = Draft(wards(groups=["Jürgen"])), tmp_path / "work.json"
    draft.place("Jürgen", "Skin", week(2))
    draft.pin()
    draft.save(path)
    path.write_text(path.read_text(encoding="utf-8"), encoding=encoding)
    assert Draft(draft.instance, path).pinned == set(draft.units)


def test_a_draft_is_saved_only_as_json(draft, tmp_path):
    with pytest.raises(InputError, match="saved as JSON"):
        draft.save(tmp_path / "wards.yaml")


def test_a_draft_follows_a_changed_instance_and_says_what_it_leaves_out(draft):
    draft.place("G1", "Medicine", week(1))
    draft.place("G2", "Medicine", week(2))
    changed = wards(groups=["G1", "G3"])
    changed["practicals"][1]["weeks"] = 2

    again = Draft(changed, draft.to_dict())

    assert [(unit.group, unit.end) for unit in again.decided] == [("G1", date(2027, 1, 15))]
    assert again.left_out == (draft.unit("G2", "Medicine"),)


@pytest.mark.parametrize(
    ("part", "message"),
    [
        ({"format": 2}, "Update blockplan"),
        ({"format": 1, "pined": []}, "no key 'pined'"),
        ([], "no format number"),
        ({"format": 1, "pinned": "G1"}, "draft.pinned"),
        ({"format": 1, "placed": [{"group": "G1"}]}, "draft.placed"),
        ({"format": 1, "placed": [{"group": "G1", "practical": "Skin", "start": "?"}]}, "start"),
    ],
)
def test_a_draft_that_cannot_be_understood_is_an_input_error(draft, tmp_path, part, message):
    path = tmp_path / "work.json"
    path.write_text(json.dumps(draft.to_dict() | {"draft": part}))
    with pytest.raises(InputError, match=message) as raised:
        draft.load(path)
    assert "work.json" in str(raised.value)


def test_the_example_of_the_manual_runs(tmp_path, monkeypatch, capsys):
    root = Path(__file__).parents[3]
    manual = (root / "docs" / "editor.md").read_text(encoding="utf-8")
    (tmp_path / "instances").symlink_to(root / "instances")
    monkeypatch.chdir(tmp_path)

    exec(manual.partition("```python")[2].partition("```")[0], {})

    assert "The plan is whole" in capsys.readouterr().out
    assert check("instances/charite.yaml", "charite.draft.json") == []
