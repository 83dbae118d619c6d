"""Each rule at its edge: a case that it lets through, and the nearest one that it names."""

import pytest

from blockplan import check, load, load_plan
from blockplan.weekly.check import violations
from support.weekly_samples import EVEN, MEETINGS, ODD, TERM, plan, term


def way(minutes):
    return [{"between": ["South", "North"], "minutes": minutes}]


def lunch(start, end, minutes):
    return {"from": start, "to": end, "minutes": minutes}


def closed(start):
    return {"closed": [{"days": ["wed"], "from": start}]}


def test_the_sample_is_valid():
    assert check(TERM, plan()) == []


@pytest.mark.parametrize(
    ("holds", "breaks", "rule", "message"),
    [
        (
            term(days={"workdays": ["mon", "wed"]}),
            term(days={"workdays": ["mon", "tue"]}),
            "calendar",
            "Lecture meets on Wednesday from 10:00 to 11:30 in Hall, but Wednesday is not a "
            "workday.",
        ),
        (
            term(a=closed("11:30")),
            term(a=closed("11:29")),
            "closed",
            "Group A has Lecture from 10:00 to 11:30 on Wednesday, but can't come on Wednesday "
            "from 11:29 to 24:00.",
        ),
        (term(anatomy=closed("11:30")), term(anatomy=closed("11:00")), "closed", "Anatomy staff"),
        (term(hall=closed("11:30")), term(hall=closed("11:00")), "closed", "the room is closed"),
        (term(lecture=closed("11:30")), term(lecture=closed("11:00")), "closed", "it can't meet"),
        (
            term(lecture={"times": [{"to": "11:30"}]}),
            term(lecture={"times": [{"to": "11:00"}, {"from": "11:00"}]}),
            "times",
            "but it may meet only on any day from 00:00 to 11:00, or",
        ),
        (
            term(room={"seats": 19}, aims={"overfull": 0}),
            term(room={"seats": 19}),
            "seats",
            "Lab (class 2) meets on Monday from 12:00 to 14:00 in Room 1, which has 19 seats for "
            "20 students.",
        ),
        (
            term(lecture={"days_apart": 2}),
            term(lecture={"days_apart": 3}),
            "days_apart",
            "and on Monday too, but its meetings must be 3 days apart.",
        ),
        (
            term(lab={"after": ["Lecture"]}),
            term(lecture={"after": ["Ward"]}),
            "after",
            "but must come after Ward.",
        ),
        (
            term(lab={"parallel": 1}),
            term(ward={"parallel": 0}),
            "parallel",
            "Ward has 1 meeting at once on Monday at 09:45 in weeks 1-6, but may have 0.",
        ),
        (
            term(b={"max_days": 2}),
            term(b={"max_days": 1}),
            "max_days",
            "Group B has meetings on 2 days in weeks 1-6, but the most is 1.",
        ),
        (
            term(a={"max_minutes": 260}),
            term(a={"max_minutes": 259}),
            "max_minutes",
            "Group A has 260 minutes of meetings on Monday in weeks 1, 3, 5, but the most is 259.",
        ),
        (
            term(travel=way(15)),
            term(travel=way(16)),
            "travel",
            "but the way from North to South takes 16 minutes.",
        ),
        (
            # The ward ends at 10:35, and lunch starts a whole number of steps after its `from`.
            term(lunch=lunch("10:05", "13:00", 80)),
            term(lunch=lunch("10:00", "13:00", 80)),
            "lunch",
            "Group A has no 80 minutes for lunch from 10:00 to 13:00 on Monday in weeks 1, 3, 5.",
        ),
        (
            term(fixed=[{"course": "Lecture", "day": "wed", "start": "10:00", "room": "Hall"}]),
            term(fixed=[{"course": "Lecture", "day": "wed", "start": "08:00"}]),
            "fixed",
            "Lecture is fixed to meet on Wednesday at 08:00, but does not.",
        ),
    ],
)
def test_a_rule_of_the_instance(holds, breaks, rule, message):
    assert check(holds, plan()) == []
    (only,) = check(breaks, plan())
    assert only.rule == rule
    assert message in only.message


@pytest.mark.parametrize(
    ("meetings", "rule", "message"),
    [
        (plan(second=None), "missing", "Lecture has 1 meeting, but needs 2."),
        (plan(third=MEETINGS["ward"] | {"day": "fri"}), "doubled", "Ward has 2 meetings"),
        (plan(other=MEETINGS["ward"] | {"course": "Yoga"}), "unknown", "no such course"),
        (plan(other=MEETINGS["ward"] | {"class": 2}), "unknown", "no such class"),
        (plan(other=MEETINGS["ward"] | {"room": "Attic"}), "unknown", "no such room"),
        (plan(ward={"start": "17:15", "end": "18:05"}), "hours", "are from 08:00 to 18:00"),
        (plan(ward={"start": "09:50", "end": "10:40"}), "hours", "in steps of 15 minutes"),
        (plan(ward={"end": "10:45"}), "minutes", "but it takes 50 minutes"),
        (plan(ward={"weeks": ODD}), "weeks", "in weeks 1, 3, 5, but it must meet in weeks 1-6"),
        (plan(ward={"room": "Hall"}), "rooms", "but it is to have no room"),
        (plan(second={"room": None}), "rooms", "but has no room"),
        (plan(lab_b={"weeks": ODD}), "overlap", "Room 1 has both Lab (class 1) from 12:00 to"),
        (plan(ward={"start": "09:15", "end": "10:05"}), "overlap", "Group A has both Lecture"),
    ],
)
def test_a_fault_of_the_plan(meetings, rule, message):
    (only,) = check(TERM, meetings)
    assert only.rule == rule
    assert message in only.message


def test_weekdays_are_ordered_from_the_first_of_the_week():
    def rules(days_apart):
        instance = term(lecture={"days_apart": days_apart}, days={"week_starts": "wed"})
        return {one.rule for one in check(instance, plan())}

    assert "days_apart" in rules(6) - rules(5)


def test_a_course_keeps_to_its_rooms():
    found = check(term(lab={"rooms": ["Hall"]}), plan())
    assert [(one.rule, one.class_number, one.room) for one in found] == [
        ("rooms", 1, "Room 1"),
        ("rooms", 2, "Room 1"),
    ]


def test_the_meetings_of_a_class_have_the_same_weeks():
    instance = term(lecture={"weeks": {"one_of": ["odd", "even"]}})
    assert check(instance, plan(first={"weeks": ODD}, second={"weeks": ODD})) == []
    (only,) = check(instance, plan(first={"weeks": ODD}, second={"weeks": EVEN}))
    assert "but its first meeting is in weeks 1, 3, 5" in only.message


def test_a_class_of_nobody_does_not_overlap_itself():
    instance = term(ward={"groups": [], "meetings": 2})
    (only,) = check(instance, plan(again=MEETINGS["ward"] | {"start": "10:30", "end": "11:20"}))
    assert only.rule == "overlap"


def test_groups_that_share_a_fault_share_its_sentence():
    (only,) = check(term(a=closed("11:00"), b=closed("11:00")), plan())
    assert only.message.startswith("Groups A and B have Lecture from 10:00")
    assert only.to_dict() | {"message": ""} == {
        "rule": "closed",
        "message": "",
        "course": "Lecture",
        "class": 1,
        "group": "A",
        "teacher": None,
        "room": None,
    }


def test_a_partial_plan_is_not_blamed_for_what_more_meetings_could_mend():
    instance = load(term(lab={"after": ["Lecture"]}, fixed=[{"course": "Lecture", "day": "mon"}]))
    meetings = load_plan(plan(first=None)).meetings
    assert {one.rule for one in violations(instance, meetings)} == {"missing", "after", "fixed"}
    assert violations(instance, meetings, partial=True) == []
