"""Drafts with repeats, and with the other rules of real curricula."""

from datetime import date

import pytest

from blockplan import Draft, DraftError, Plan, Unit, check
from support.editing import week

SIX_WEEKS = {"periods": [{"from": "2027-01-04", "to": "2027-02-12"}]}
WEEK_ONE = {"from": "2027-01-04", "to": "2027-01-08"}
SITES = ["North", "South"]


def term(wards=None, groups=("G1", "G2"), **fields):
    return {
        "calendar": SIX_WEEKS,
        "groups": list(groups),
        "practicals": [
            {"name": "Wards", "weeks": 1, "times": {"min": 2, "max": 3}} | (wards or {}),
            {"name": "Skin", "weeks": 1},
        ],
        **fields,
    }


def weeks_of(draft, units=None):
    units = draft.units if units is None else units
    return sorted(u.start for u in units if (u.group, u.practical) == ("G1", "Wards"))


@pytest.fixture
def draft():
    draft = Draft(term({"capacity": 1}))
    for number in 1, 3:
        draft.place("G1", "Wards", week(number))
    return draft


def test_a_group_must_take_the_least_and_may_take_the_most(draft):
    assert draft.unplaced.count(("G2", "Wards")) == 2
    left = draft.remaining["G1"]
    assert (left.must, left.may, left.missing) == (("Skin",), ("Wards", "Skin"), 1)
    assert week(1) not in {place.unit.start for place in draft.places("G1", "Wards", search=False)}
    draft.place("G1", "Wards", week(5))
    assert draft.remaining["G1"].may == ("Skin",)
    assert weeks_of(draft) == [week(1), week(3), week(5)]


def test_a_call_that_could_mean_several_units_says_how_to_name_one(draft):
    draft.place("G1", "Wards", week(5))
    for call in (
        lambda: draft.unit("G1", "Wards"),
        lambda: draft.move("G1", "Wards", week(2)),
        lambda: draft.place("G1", "Wards", week(2)),
        lambda: draft.places("G1", "Wards"),
        lambda: draft.swap(("G1", "Wards"), ("G1", "Skin")),
    ):
        with pytest.raises(DraftError, match=r"placed 3 times.*on='2027-01-04'"):
            call()
    with pytest.raises(DraftError, match="no Wards of G1 on Mon 11 Jan"):
        draft.remove("G1", "Wards", on=week(2))
    with pytest.raises(DraftError, match="Another Wards of G1 starts on 18 Jan"):
        draft.move("G1", "Wards", week(3), on=week(1))


def test_each_repeat_is_moved_swapped_pinned_and_removed_by_itself(draft):
    draft.move("G1", "Wards", week(2), on="2027-01-06")
    draft.place("G1", "Skin", week(6))
    draft.swap(("G1", "Wards", week(3)), ("G1", "Skin"))
    assert weeks_of(draft) == [week(2), week(6)]
    draft.pin("G1", "Wards", on=week(6))
    draft.remove("G1", "Wards")
    assert weeks_of(draft) == weeks_of(draft, draft.pinned) == [week(6)]
    draft.undo()
    assert weeks_of(draft) == [week(2), week(6)]


def test_the_file_tells_repeats_apart(draft):
    draft.pin("G1", "Wards", on=week(3))
    draft.unpin("G1", "Wards", on=week(1))
    again = Draft(draft.instance, draft.to_dict())
    assert (again.units, again.left_out) == (draft.units, ())
    assert weeks_of(again, again.decided) == weeks_of(again, again.pinned) == [week(3)]


def test_units_that_a_group_has_done_are_not_offered_again():
    draft = Draft(term(groups=[{"name": "G1", "done": ["Wards", "Wards", "Skin"]}]))
    assert (draft.unplaced, draft.remaining["G1"].may) == ((), ("Wards",))
    with pytest.raises(DraftError, match="does not take Skin"):
        draft.place("G1", "Skin", week(1))


def heavy(**bounds):
    return [{"name": "Heavy", "practicals": ["Wards"], **bounds}]


def on_leave(*days):
    return [{"name": "G1", "leave": list(days)}, "G2"]


# An instance, and units of Wards as a group, a week and a site, of which the last breaks the rule.
BROKEN = {
    "quota": (
        term(quotas=heavy(count="weeks", window=3, max=1)),
        [("G1", 1, None), ("G1", 3, None)],
        "That is 1 too many.",
    ),
    "apart": (
        term({"apart": [{"practical": "Wards", "weeks": 2}]}),
        [("G1", 1, None), ("G1", 3, None)],
        "2 weeks",
    ),
    "same_site": (
        term({"sites": SITES, "same_site": ["Wards"]}, sites=SITES),
        [("G1", 1, "North"), ("G1", 3, "South")],
        "at one site",
    ),
    "leave": (term(groups=on_leave(WEEK_ONE)), [("G1", 1, None)], "G1 is on leave"),
    "max_leave": (
        term({"max_leave": 0}, on_leave("2027-01-05")),
        [("G1", 1, None)],
        "of leave",
    ),
    "min_days": (term({"min_days": 5}, on_leave("2027-01-05")), [("G1", 1, None)], "5 days"),
    "seats": (
        term({"seats": 8}, [{"name": "G1", "size": 5}, {"name": "G2", "size": 4}]),
        [("G2", 1, None), ("G1", 1, None)],
        "Wards has 8 seats for 9 students, 4 Jan – 8 Jan 2027.",
    ),
    "capacity": (
        term({"sites": SITES}, sites=[{"name": "North", "capacity": 1}, "South"]),
        [("G2", 1, "North"), ("G1", 1, "North")],
        "North has 1 place for 2 groups",
    ),
}


@pytest.mark.parametrize("rule", BROKEN)
def test_a_rule_shows_in_the_marks_as_broken_and_in_a_clash(rule):
    instance, (*first, (group, number, site)), words = BROKEN[rule]
    draft = Draft(instance)
    for other, when, where in first:
        draft.place(other, "Wards", week(when), where)
    draft.pin()
    (place,) = draft.places(group, "Wards", week(number), site, search=False)
    assert place.cost is None
    assert words in place.reason

    draft.place(group, "Wards", week(number), site)

    assert [(one.rule, words in one.message) for one in draft.broken] == [(rule, True)]
    outcome = draft.plan_rest()
    assert (outcome.status, set(outcome.clash)) == ("infeasible", set(draft.units))
    draft.unpin()
    assert draft.plan_rest().status == "solved"


def test_a_rule_is_lacking_while_a_further_unit_could_mend_it_and_then_broken():
    draft = Draft(term(groups=["G1"], quotas=heavy(dates=[WEEK_ONE], min=1)))
    for practical, number in ("Wards", 2), ("Wards", 3), ("Skin", 4):
        draft.place("G1", practical, week(number))
    assert ([rule.rule for rule in draft.lacking], draft.broken) == (["quota"], ())
    assert (draft.unplaced, draft.to_plan().status) == ((), "unknown")
    draft.move("G1", "Skin", week(1))
    assert ([rule.rule for rule in draft.broken], draft.lacking) == (["quota"], ())


def test_too_few_groups_to_run_are_broken_once_nobody_can_join():
    draft = Draft(term({"min_to_run": 2}))
    draft.place("G1", "Wards", week(1))
    assert ([rule.rule for rule in draft.lacking], draft.broken) == (["min_to_run"], ())
    assert draft.places("G2", "Skin", week(1), search=False)[0].cost == 1
    draft.place("G2", "Skin", week(1))
    assert [rule.message for rule in draft.broken] == [
        "Wards runs only with 2 groups or more and has 1, 4 Jan – 8 Jan 2027."
    ]


def test_a_closure_is_one_broken_rule():
    closure = {"from": "2027-01-04", "to": "2027-01-22", "capacity": 0}
    draft = Draft(term({"changes": [closure]}))
    for group, number in ("G1", 1), ("G1", 2), ("G2", 2), ("G2", 3):
        draft.place(group, "Wards", week(number))
    assert [rule.message for rule in draft.broken] == ["Wards is closed, 4 Jan – 22 Jan 2027."]


def test_two_pins_on_one_unit_are_both_named_and_no_decision_is_blamed():
    pins = [{"group": "G1", "practical": "Skin", "start": str(week(n))} for n in (1, 2)]
    draft = Draft(term(fixed=pins))
    draft.place("G2", "Skin", week(1))
    (rule,) = draft.broken
    outcome = draft.plan_rest()
    assert (rule.rule, outcome.status, outcome.clash) == ("fixed", "infeasible", ())
    for message in rule.message, outcome.message:
        assert "4 January" in message
        assert "11 January" in message


def test_a_decision_against_a_pin_of_the_instance_is_told_of_that_pin():
    pin = {"group": "G1", "practical": "Wards", "site": "North"}
    draft = Draft(term({"times": 1, "sites": SITES}, sites=SITES, fixed=[pin]))
    draft.place("G1", "Wards", week(1), "South")
    outcome = draft.plan_rest()
    assert outcome.clash == draft.units
    assert "G1 is pinned to Wards at North." in outcome.message
    assert "none in all" not in outcome.message


def test_a_draft_with_weeks_from_monday_opens_whole_and_is_offered_those_weeks():
    calendar = {
        "periods": [{"from": "2027-01-03", "to": "2027-01-21"}],
        "workdays": ["sun", "mon", "tue", "wed", "thu"],
    }
    instance = term({"times": 1}, ["G1"], calendar=calendar)
    units = (
        Unit("G1", "Wards", date(2027, 1, 3), date(2027, 1, 3)),
        Unit("G1", "Skin", date(2027, 1, 4), date(2027, 1, 10)),
    )
    draft = Draft(instance, Plan("solved", units))
    assert (draft.units, draft.left_out) == (units, ())
    assert ["week_starts: mon" in rule.message for rule in draft.broken] == [True, True]
    assert draft.plan_rest().status == "solved"
    assert check(instance, draft.to_plan()) == []
