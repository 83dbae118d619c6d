"""The score and the moves of plans that are small enough to work out by hand."""

import pytest

from blockplan import load, load_plan
from blockplan.weekly.replanning import moves
from blockplan.weekly.score import score
from support.weekly_samples import EVEN, MEETINGS, ODD, TERM, plan, term


def scored(instance, meetings=None):
    return score(load(instance), load_plan(meetings or plan()).meetings)


@pytest.mark.parametrize(
    ("aim", "count"),
    [
        # A on Monday: 09:30 to 09:45, and 10:45 to 12:00, as 10:30 is partly used. B: 09:30 to 12.
        ("gaps", 1 + 5 + 10),
        ("isolated", 4 + 3),
        ("days", 2 + 2),
        ("spread", 3 - 2),
        ("room_changes", 0),
        ("overfull", 20 - 19),
    ],
)
def test_each_aim(aim, count):
    points = scored(term(aims={aim: 3}, lecture={"spread": 3}, room={"seats": 19}))
    assert (points.total, points.parts) == (-3 * count, {aim: -3 * count})


def test_meetings_that_adjoin_are_not_isolated_and_a_second_room_counts():
    meetings = plan(ward={"start": "09:30", "end": "10:20"}, second={"room": "Room 1"})
    points = scored(term(aims={"isolated": 1, "room_changes": 1}), meetings)
    assert points.parts == {"isolated": -(2 + 3), "room_changes": -1}


@pytest.mark.parametrize(
    ("wish", "fitting"),
    [
        ({}, 5),
        ({"group": "B"}, 3),
        ({"group": "B", "room": "Room 1"}, 1),
        ({"teacher": "Anatomy staff", "times": [{"days": ["wed"]}]}, 1),
        ({"course": "Lab", "times": [{"from": "13:59"}, {"to": "12:01"}]}, 2),
        ({"course": "Lab", "times": [{"from": "14:00"}, {"to": "12:00"}]}, 0),
    ],
)
def test_a_wish_counts_each_meeting_that_fits_once(wish, fitting):
    assert scored(term(wishes=[wish | {"weight": -2}])).total == -2 * fitting


def test_a_groups_share_is_its_own_wishes_and_aims():
    points = scored(term(wishes=[{"group": "A"}, {"room": "Hall"}], aims={"days": 5}))
    assert {name: own.total for name, own in points.groups.items()} == {"A": 4 - 10, "B": -10}
    assert points.total == 4 + 2 - 20


def test_only_wishes_and_aims_give_a_score():
    assert not load(TERM).is_scored
    assert load(term(aims={"overfull": 0})).is_scored


def changes(before, after, instance=TERM):
    found = moves(load(instance), load_plan(before).meetings, load_plan(after).meetings)
    return [tuple(one and one.to_dict()["day"] for one in (m.before, m.after)) for m in found]


def test_a_meeting_moves_with_its_day_its_room_or_its_choice_of_weeks():
    assert changes(plan(), plan(first=MEETINGS["second"], second=MEETINGS["first"])) == []
    assert changes(plan(), plan(second={"day": "thu"})) == [("wed", "thu")]
    assert changes(plan(), plan(lab_a={"room": "Hall"})) == [("mon", "mon")]
    assert changes(plan(), plan(lab_a={"weeks": EVEN})) == [("mon", "mon")]


def test_another_length_or_other_weeks_in_the_instance_are_no_move():
    assert changes(plan(ward={"end": "10:00", "weeks": ODD}), plan()) == []


def test_each_meeting_comes_from_the_nearest_one():
    after = plan(first={"day": "thu"}, second={"day": "tue", "start": "08:00"})
    assert changes(plan(), after) == [("wed", "thu"), ("mon", "tue")]


def test_new_and_dropped_meetings():
    before = plan(second=None, gone=MEETINGS["ward"] | {"course": "Yoga", "day": "fri"})
    assert changes(before, plan()) == [(None, "wed"), ("fri", None)]
