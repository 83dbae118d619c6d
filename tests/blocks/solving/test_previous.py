"""Planning again from a previous plan: what is listed, and what is frozen."""

from datetime import date, timedelta

import pytest

import blockplan
from blockplan.blocks.plan import Move, Unit
from blockplan.blocks.replanning import moves
from support.samples import rotation, week


def unit(group, practical, number):
    return blockplan.Unit(group, practical, week(number), week(number) + timedelta(days=4))


BEFORE = blockplan.Plan(
    "solved",
    (
        *(unit("1", "Surgery", 0), unit("1", "Medicine", 3)),
        *(unit("2", "Medicine", 0), unit("2", "Surgery", 3)),
    ),
)


def closed(number, weeks=4):
    instance = rotation(groups=2, weeks=weeks)
    instance["practicals"][0]["changes"] = [
        {"from": week(number), "to": week(number), "capacity": 0}
    ]
    return instance


def test_an_unchanged_instance_moves_nothing():
    plan = blockplan.solve(rotation(groups=2), previous=BEFORE.to_dict())
    assert (plan.units, plan.moves) == (BEFORE.units, ())


def test_a_score_held_down_by_the_previous_plan_is_not_called_optimal():
    wish = {"group": "1", "practical": "Surgery", "dates": [week(1)], "weight": 3}
    plan = blockplan.solve(rotation(groups=2, wishes=[wish]), previous=BEFORE)
    assert (plan.moves, plan.score, plan.optimal) == ((), 0, False)


def test_a_closed_ward_moves_its_unit_alone():
    (move,) = blockplan.solve(closed(3), previous=BEFORE).moves
    assert move.before == unit("2", "Surgery", 3)
    assert move.after in (unit("2", "Surgery", 1), unit("2", "Surgery", 2))


def test_groups_that_left_and_joined_are_listed():
    moves = blockplan.solve(rotation(groups=["1", "9"]), previous=BEFORE).moves
    assert [(move.before, move.after.group) for move in moves[:2]] == [(None, "9")] * 2
    assert moves[2:] == tuple(Move(dropped, None) for dropped in BEFORE.units[2:])


@pytest.mark.parametrize("seed", range(4))
def test_nothing_new_is_placed_in_the_past(seed):
    plan = blockplan.solve(closed(3, weeks=5), previous=BEFORE, keep_before=week(3), seed=seed)
    assert plan.moves == (Move(unit("2", "Surgery", 3), unit("2", "Surgery", 4)),)


@pytest.mark.parametrize(("day", "status"), [("4.1.2027", "solved"), ("5.1.2027", "infeasible")])
def test_what_has_begun_cannot_move(day, status):
    assert blockplan.solve(closed(0), previous=BEFORE, keep_before=day).status == status


@pytest.mark.parametrize(
    ("instance", "words"),
    [(closed(0, weeks=6), "has begun Surgery"), (closed(3), "Nothing new can start in the past")],
)
def test_a_conflict_names_the_past_and_no_cure_undoes_it(instance, words, tmp_path):
    plan = blockplan.solve(instance, previous=BEFORE, keep_before=week(3))
    assert {rule.rule for rule in plan.conflict.rules} == {"capacity", "keep_before"}
    assert words in plan.conflict.message
    fields = {edit.field for cure in plan.conflict.cures for edit in cure.edits}
    assert fields and fields.isdisjoint({"away", "fixed"})
    assert words in blockplan.render(instance, plan, tmp_path).read_text()


def test_a_unit_that_has_begun_survives_a_new_holiday_on_its_first_day():
    instance = rotation(groups=2)
    instance["calendar"]["holidays"] = [week(0)]
    plan = blockplan.solve(instance, previous=BEFORE, keep_before=week(1))
    assert {move.after.start for move in plan.moves} == {week(0) + timedelta(days=1)}


def test_the_units_of_a_repeated_practical_are_matched_so_that_the_fewest_move():
    def wards(*days):
        return [Unit("A", "Wards", date(2027, 1, day), date(2027, 1, day)) for day in days]

    first, second, third, fourth = wards(4, 11, 18, 25)
    assert moves([first, second, third], [third, first, second]) == ()
    assert moves([first, second, third], [second, third, fourth]) == (Move(first, fourth),)
    assert moves([first, third], [fourth]) == (Move(third, fourth), Move(first, None))
    assert moves([second], [first, second]) == (Move(None, first),)
