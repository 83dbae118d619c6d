"""What a planner reads when there is no weekly timetable."""

from dataclasses import replace

import pytest

import blockplan
from blockplan.weekly.explain import explained, text
from blockplan.weekly.explain.rules import RULES
from blockplan.weekly.plan import Meeting, WeeklyPlan
from blockplan.wording import catalogue


def crowded(**hall):
    """Four lectures of two hours, for two days of four hours."""
    return {
        "calendar": {
            "periods": [{"from": "2027-04-12", "to": "2027-04-30"}],
            "workdays": ["mon", "tue"],
        },
        "hours": {"from": "08:00", "to": "12:00", "step": 60},
        "groups": [{"name": "A", "size": 30}, {"name": "B", "size": 20}],
        "rooms": [{"name": "Hall <1>", **hall}],
        "courses": [{"name": "Anatomy", "minutes": 120, "meetings": 2, "classes": "each"}],
    }


CLOSED = crowded(closed=[{"days": ["tue"], "from": "10:00"}])


def test_a_closed_hall_is_counted_and_opened_no_further_than_needed(tmp_path):
    instance = blockplan.load(CLOSED)
    plan = blockplan.solve(instance)
    assert plan.to_dict()["conflict"]["rules"] == [{"rule": "closed", "room": "Hall <1>"}]
    english = text(instance, plan)
    assert "Hall <1> is needed for 8 hours and open for 6 hours." in english
    assert "1. Open these times for Hall <1>: Tue 10:00\N{EN DASH}12:00." in english
    assert "Let the day last until 14:00." in english
    blockplan.render(instance, plan.to_dict(), tmp_path, "de")
    page = (tmp_path / "index.html").read_text(encoding="utf-8")
    assert "Hall &lt;1&gt; wird für 8 Stunden gebraucht" in page
    assert "Diese Zeiten für Hall &lt;1&gt; freigeben: Di 10:00" in page


def test_a_small_hall_gets_the_seats_that_it_lacks():
    conflict = blockplan.solve(crowded(seats=25)).conflict
    assert "needs 30 seats, and the largest room that it may use has 25 seats" in conflict.message
    assert [cure.message for cure in conflict.cures] == [
        "Give Hall <1> 30 seats instead of 25 seats."
    ]


def test_lunch_and_travel_are_shortened_no_further_than_needed():
    def cures(**rule):
        day = crowded() | {"rooms": [], "sites": ["North", "South"], **rule}
        day["hours"] = {"from": "08:00", "to": "12:00"}
        day["courses"] = [
            {"name": name, "minutes": 105, "meetings": 2, "days_apart": 1, "site": name}
            for name in day["sites"]
        ]
        return [cure.message for cure in blockplan.solve(day).conflict.cures]

    lunch = {"from": "09:00", "to": "11:00", "minutes": 60}
    assert "Shorten lunch to 30 minutes instead of 1 hour." in cures(lunch=lunch)
    travel = [{"between": ["South", "North"], "minutes": 60}]
    assert "Allow less time to travel: 30 minutes between North and South." in cures(travel=travel)


def test_a_saved_conflict_keeps_its_words_if_it_no_longer_fits():
    saved = blockplan.solve(CLOSED).to_dict()
    rule = "Hall <1> is blocked at these times: Tue from 10:00."
    assert rule in text(blockplan.load(crowded()), blockplan.load_plan(saved), width=999)
    saved["conflict"]["cures"][0]["edits"][0]["day"] = "someday"
    assert rule in text(blockplan.load(CLOSED), blockplan.load_plan(saved), "de", 999)


def test_with_no_time_left_the_conflict_has_all_rules():
    instance = blockplan.load(crowded(seats=25, closed=[{"days": ["mon"]}]))
    plan = explained(instance, WeeklyPlan("infeasible"), [], 0)
    assert {rule.rule for rule in plan.conflict.rules} == {"closed", "seats"}
    assert (plan.conflict.minimal, plan.stats["stopped"]) == (False, "time_limit")


def test_unknown_names_the_meetings_that_are_missing():
    instance = blockplan.load(CLOSED)
    first = Meeting("Anatomy", 1, 0, 480, 600, "Hall <1>", (1, 2, 3))
    partial = first, replace(first, day=1), replace(first, class_number=2, start=600, end=720)
    notes = [("pressure", [("class", 1, 2, 9)])]
    plan = explained(instance, WeeklyPlan("unknown", partial=partial), notes, None)
    assert "Anatomy (class 2, Group B): 1 meeting could not be placed." in text(instance, plan)
    assert "kept having to move meetings of Anatomy" in text(instance, plan)
    assert blockplan.load_plan(plan.to_dict()).bottlenecks == plan.bottlenecks


@pytest.mark.parametrize("rule", RULES)
def test_each_rule_has_its_german(rule):
    assert set(filter(None, RULES[rule][1:])) <= set(catalogue("de"))
