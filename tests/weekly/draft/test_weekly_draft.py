"""The steps of a `WeeklyDraft`, one by one."""

import json
from threading import Event

import pytest
import yaml

from blockplan import Draft, DraftError, InputError, WeeklyDraft, check, load, solve
from support.editing import SEMESTER

MON, TUE, WED = range(3)
ODD, EVEN = (1, 3, 5), (2, 4, 6)


def semester(**changes):
    return yaml.safe_load(SEMESTER) | changes


def with_course(name, **fields):
    data = semester()
    next(course for course in data["courses"] if course["name"] == name).update(fields)
    return data


@pytest.fixture
def draft():
    return Draft(semester())


def times(draft, course):
    return [(m.day, m.start // 60) for m in draft.meetings if m.course == course]


def test_a_weekly_instance_gets_a_weekly_draft(draft):
    assert isinstance(draft, WeeklyDraft)
    assert isinstance(Draft(source=load(semester())), WeeklyDraft)
    assert (draft.meetings, len(draft.unplaced), draft.score) == ((), 15, None)
    assert draft.lectures == ("Anatomy", "Ethics")


def test_a_move_keeps_what_is_not_given(draft):
    draft.place("Lab work", 2, "mon", "08:00", weeks="even")
    draft.move("Lab work", 2, start=600)
    draft.move("Lab work", 2, day=WED)
    meeting = draft.meeting("Lab work", 2)
    assert (meeting.day, meeting.start, meeting.room, meeting.weeks) == (WED, 600, "Lab", EVEN)
    assert draft.decided == {meeting}
    draft.undo()
    assert times(draft, "Lab work") == [(MON, 10)]


def test_with_no_room_or_weeks_given_free_ones_are_picked(draft):
    for number in 1, 2:
        draft.place("Lab work", number, "mon", "08:00")
    assert [meeting.weeks for meeting in draft.meetings] == [ODD, EVEN]
    assert draft.broken == ()


def test_one_of_several_meetings_is_named_by_its_time(draft):
    draft.place("Anatomy", 1, "mon", "08:00")
    draft.place("Anatomy", 1, "mon", "12:00")
    assert [rule.rule for rule in draft.broken] == ["days_apart"]
    with pytest.raises(DraftError, match="meets 2 times: Mon 08:00–10:00, Hall; Mon 12:00"):
        draft.move("Anatomy", day="tue", on="mon")
    with pytest.raises(DraftError, match="has a meeting then already"):
        draft.move("Anatomy", start="08:00", on="mon 12:00")
    draft.move("Anatomy", day="tue", on="mon 12:00")
    assert (times(draft, "Anatomy"), draft.broken) == ([(MON, 8), (TUE, 12)], ())


def test_the_meetings_of_a_class_change_their_weeks_together():
    draft = Draft(with_course("Lab work", meetings=2))
    for number, day, weeks in (1, "mon", "odd"), (1, "tue", None), (2, "tue", "even"):
        draft.place("Lab work", number, day, "08:00", weeks=weeks)
    _, even = draft.variants("Lab work", 1, on="mon")
    assert (even.meeting.weeks, even.in_the_way) == (EVEN, (draft.meeting("Lab work", 2),))
    (move,) = draft.move("Lab work", 1, weeks="even", on="mon", make_room=True)
    assert move.before == even.in_the_way[0]
    assert ([m.weeks for m in draft.meetings[:2]], draft.broken) == ([EVEN, EVEN], ())


def test_a_place_says_who_or_what_is_in_the_way(draft):
    draft.place("Seminar", 1, "mon", "08:00")
    draft.place("Ethics", 1, "tue", "08:00")
    draft.pin("Ethics")
    places = {(p.meeting.day, p.meeting.start // 60): p for p in draft.places("Anatomy")}
    assert [places[time].cost for time in ((MON, 10), (MON, 9), (TUE, 8), (WED, 13))] == [
        *(0, 1, None, None)
    ]
    assert places[MON, 9].reason == (
        "G1 is busy then. In the way: Seminar (G1) (Mon 08:00–10:00, Seminar room)."
    )
    assert places[TUE, 8].in_the_way == (draft.meeting("Ethics"),)
    assert places[WED, 13].reason == "Anatomy staff is blocked at these times: Wed from 14:00."
    with pytest.raises(DraftError, match="not to be moved: Ethics"):
        draft.place("Anatomy", 1, "tue", "08:00", make_room=True)


def test_making_room_spares_what_was_placed_by_hand():
    draft = Draft(with_course("Lab work", rooms=["Lab", "Hall", "Annex"], weeks="odd", parallel=2))
    for number, room in (1, "Lab"), (2, "Hall"):
        draft.place("Lab work", number, "mon", "08:00", room)
    for loose in 1, 2:
        draft.unpin("Lab work", loose)
        (move,) = draft.place("Lab work", 3, "mon", "08:00", "Annex", make_room=True)
        assert move.before.class_number == loose
        draft.undo()
        draft.undo()


def test_a_swap_trades_rooms_and_weeks_only_where_they_suit(draft):
    draft.place("Lab work", 1, "mon", "08:00", weeks="odd")
    draft.place("Lab work", 2, "mon", "08:00", weeks="even")
    draft.swap(("Lab work", 1), ("Lab work", 2))
    assert [meeting.weeks for meeting in draft.meetings] == [EVEN, ODD]
    draft.place("Ethics", 1, "tue", "15:00", "Annex")
    with pytest.raises(DraftError, match="don't fit"):
        draft.swap(("Ethics", 1), ("Lab work", 1))
    draft.place("Seminar", 1, "tue", "13:00")
    draft.swap(("Ethics", 1), ("Seminar", 1))
    assert [(m.start // 60, m.room) for m in draft.meetings[:2]] == [
        (13, "Annex"),
        (14, "Seminar room"),
    ]


def test_what_the_instance_fixes_is_there_at_first_and_stays():
    draft = Draft(semester(fixed=[{"course": "Anatomy", "day": "tue", "start": "09:00"}]))
    assert (times(draft, "Anatomy"), draft.fixed) == ([(TUE, 9)], set(draft.meetings))
    assert draft.places("Ethics", 1, "tue", "10:00")[0].cost is None
    with pytest.raises(DraftError, match="fixed in your file"):
        draft.remove("Anatomy", 1)
    with pytest.raises(DraftError, match="fixed in your file"):
        draft.move("Anatomy", day="mon")
    assert [place.cost for place in draft.places("Anatomy", on="tue")][:2] == [0, None]
    draft.move("Anatomy", room="Annex")
    draft.plan_rest()
    draft.pin("Seminar", 3)
    draft.remove()
    assert [meeting.class_key for meeting in draft.meetings] == [("Anatomy", 1), ("Seminar", 3)]


@pytest.mark.parametrize("seed", range(3))
def test_lectures_that_are_planned_alone_leave_time_for_the_seminars(seed):
    # The six seminars fit only into Monday and Tuesday from 08:00 to 14:00.
    draft = Draft(with_course("Seminar", times=[{"days": ["mon", "tue"], "to": "14:00"}]))
    assert draft.plan_rest(seed=seed, courses=draft.lectures).status == "solved"
    assert len(draft.meetings) == 3
    draft.pin()
    assert draft.plan_rest(groups=["G2"]).status == "solved"
    assert [m.class_number for m in draft.meetings[3:]] == [2, 2]
    assert draft.plan_rest().status == "solved"
    assert check(draft.instance, draft.to_plan()) == []


def test_a_clash_that_no_mark_shows_is_named_with_its_rules():
    draft = Draft(with_course("Seminar", times=[{"days": ["mon", "tue"], "to": "14:00"}]))
    draft.place("Lab work", 1, "wed", "08:00")
    draft.place("Ethics", 1, "mon", "09:00")
    outcome = draft.plan_rest()
    assert (outcome.status, outcome.clash) == ("infeasible", (draft.meeting("Ethics"),))
    assert "Seminar meets only within these times" in outcome.message
    assert len(draft.meetings) == 2


def test_planning_the_rest_mends_with_few_moves_and_can_be_cancelled():
    draft = Draft(semester(), plan := solve(semester()))
    other = draft.meeting("Seminar", 2)
    draft.move("Seminar", 1, other.day, other.start)
    (cancel := Event()).set()
    assert draft.plan_rest(cancel=cancel).status == "cancelled"
    moves = draft.plan_rest().moves
    assert other in [move.before for move in moves]
    assert len(set(plan.meetings) - set(draft.meetings)) == len(moves) + 1 <= 4
    assert draft.to_plan().status == "solved"


def test_a_saved_draft_reopens_and_is_fitted_to_a_changed_instance(draft, tmp_path):
    draft.place("Ethics", 1, "mon", "15:00")
    draft.place("Lab work", 1, "tue", "08:00", weeks="even")
    draft.pin("Lab work")
    draft.save(path := tmp_path / "semester.draft.json")
    again = Draft(semester(), path)
    assert (again.meetings, again.decided, again.pinned) == (
        draft.meetings,
        draft.decided,
        draft.pinned,
    )

    data = with_course("Ethics", minutes=120)
    data["calendar"]["periods"][0]["to"] = "2027-06-04"
    changed = Draft(data, path)
    assert changed.left_out == (draft.meeting("Ethics"),)
    assert [meeting.weeks for meeting in changed.pinned] == [(*EVEN, 8)]

    path.write_text(json.dumps(draft.to_dict() | {"draft": {"format": 1, "pinned": ["Ethics"]}}))
    with pytest.raises(InputError, match=r'draft\.pinned.*"course": "Anatomy"'):
        Draft(semester(), path)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("Etics", 1, "mon", "08:00"), "Did you mean 'Ethics'"),
        (("Seminar", "G2", "mon", "08:00"), r"has no class 'G2'.*2: Seminar \(G2\)"),
        (("Ethics", 1, "mon", "08:00", ["Hall"]), "There is no room"),
        (("Ethics", 1, "thu", "08:00"), "one of these days: Mon, Tue, Wed"),
        (("Ethics", 1, "mon", "noon"), "Expected a time of day"),
        (("Ethics", 1, "mon", "08:50"), "nearest start is 09:00"),
        (("Ethics", 1, "mon", "08:00", "Hal"), "Did you mean 'Hall'"),
        (("Lab work", 1, "mon", "08:00", None, [1]), "one of these: odd weeks; even weeks"),
    ],
)
def test_a_place_that_does_not_exist_is_refused(draft, arguments, message):
    with pytest.raises(DraftError, match=message):
        draft.place(*arguments)
    assert not draft.can_undo


def test_other_mistaken_arguments_are_refused(draft):
    with pytest.raises(InputError, match="a course and a class"):
        draft.swap("Ethics", "Anatomy")
    with pytest.raises(DraftError, match="no course 5"):
        draft.plan_rest(courses=5)
    with pytest.raises(InputError, match="Expected a path"):
        draft.load(None)


@pytest.mark.filterwarnings("ignore::blockplan.InputWarning")
def test_a_class_with_several_meetings_in_no_week_is_refused():
    with pytest.raises(DraftError, match="Anatomy meets in no week"):
        Draft(with_course("Anatomy", weeks=[]))
