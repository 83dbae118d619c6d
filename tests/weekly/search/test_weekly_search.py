"""The weekly searches on a faculty of real size. Effort is asserted in steps."""

import threading
from random import Random

import pytest

import blockplan
from bench.families.faculty import faculty
from blockplan.weekly.check import violations
from blockplan.weekly.solving import WeeklySolver
from blockplan.weekly.terms import Terms

AIMS = {"aims": {"gaps": 1, "days": 4, "isolated": 1}}


def semesters(count):
    return faculty(Random("faculty 2"), count, "Faculty")


def search(data, report=None, cancel=None, **options):
    solver = WeeklySolver(Terms(blockplan.load(data)))
    notes = solver.search(options, report, cancel)
    return solver.checked_plan(notes), dict(notes)


def test_two_semesters_take_few_placements_and_a_seed_repeats():
    plan, again = (blockplan.solve(semesters(2), seed=3, explain=False) for _ in range(2))
    assert plan.status == "solved"
    assert plan.stats["placements"] < 2 * len(plan.meetings)
    assert plan.meetings == again.meetings


def test_a_meeting_that_lunch_bars_from_one_start_still_ejects_at_the_others():
    data = {
        "calendar": {"periods": [{"from": "2027-04-12", "to": "2027-04-12"}], "workdays": ["mon"]},
        "hours": {"from": "08:00", "to": "16:00", "step": 60},
        "lunch": {"from": "11:00", "to": "13:00", "minutes": 60},
        "groups": ["A"],
        "courses": [{"name": "Early", "minutes": 60}, {"name": "Late", "minutes": 60}],
    }
    data["fixed"] = [{"course": "Early", "start": "09:00"}, {"course": "Late", "start": "14:00"}]
    previous = blockplan.solve(data)
    data |= {"fixed": [], "courses": [*data["courses"], {"name": "Long", "minutes": 180}]}
    plan = blockplan.solve(data, previous=previous)
    assert (plan.status, plan.stats["placements"]) == ("solved", 2)


def test_the_paper_labels_a_semester():
    plan = blockplan.solve(semesters(1), strategy="paper", time_limit=200, explain=False)
    assert (plan.status, plan.stats["strategy"]) == ("solved", "paper")


def test_counting_names_what_is_short_and_by_how_much():
    data = semesters(1)
    data["courses"][-3]["rooms"] = ["Room 1.1"]
    data["rooms"][1]["closed"] = [{"from": "13:00"}]
    plan, notes = search(data, effort=0)
    _, owner, classes, _, measure, needs, has = notes["witness"]
    assert (plan.status, owner, len(classes)) == ("infeasible", ("course", 10), 20)
    assert (measure, needs, has) == ("minutes", 1800, 1500)


def test_a_small_clash_in_a_large_faculty_is_proved():
    """No count shows it: one lecture is pinned, and the way to the next takes too long."""
    data = semesters(2)
    for course in data["courses"][1:3]:
        course |= {"minutes": 90, "teachers": []}
    data["courses"][2] |= {"rooms": [], "site": "West"}
    data["fixed"] = [
        {"course": course["name"], "day": "mon", "start": start}
        for course, start in zip(data["courses"][1:3], ("08:00", "09:30"), strict=True)
    ]
    assert search(data, effort=0)[0].status == "unknown"
    assert search(data, effort=2)[0].status == "infeasible"


def test_too_little_effort_leaves_a_partial_timetable():
    data = semesters(1)
    for group in data["groups"]:
        group["max_minutes"] = 300
    plan, _ = search(data, effort=1)
    assert plan.status == "unknown"
    assert len(plan.partial) > 120
    assert violations(blockplan.load(data), plan.partial, partial=True) == []


def test_annealing_improves_and_keeps_an_exact_score():
    events = []
    plan, notes = search(semesters(1) | AIMS, events.append, effort=1)
    scores = [figure for name, figure in events if name == "score"]
    assert scores == sorted(set(scores))
    assert plan.score == notes["score"] == scores[-1] > 0.7 * scores[0]


def test_an_interruption_keeps_the_best_timetable():
    cancel = threading.Event()
    plan, notes = search(semesters(1) | AIMS, lambda e: e[0] == "score" and cancel.set(), cancel)
    assert (plan.status, notes["stopped"], plan.optimal) == ("solved", "interrupt", False)


@pytest.mark.parametrize("workers", [1, 2])
def test_seminars_are_added_around_published_lectures(workers):
    data = semesters(1)
    whole = blockplan.solve(data, explain=False)
    lectures = whole.changed(meetings=tuple(m for m in whole.meetings if "Lecture" in m.course))
    plan = blockplan.solve(data, previous=lectures, seed=1, workers=workers, explain=False)
    assert set(lectures.meetings) <= set(plan.meetings)
    assert plan.optimal


def test_closed_afternoons_move_few_others():
    data = semesters(1)
    before = blockplan.solve(data, explain=False)
    data["groups"][0]["closed"] = [{"days": ["tue", "wed"], "from": "13:00"}]
    forced = len(violations(blockplan.load(data), before.meetings))
    plan = blockplan.solve(data, previous=before, explain=False)
    assert 0 < forced <= len(plan.moves) <= 3 * forced
