"""The competition's files, on a tiny instance of our own."""

import pytest

from blockplan import check, load, load_plan
from blockplan.weekly.formats.ctt import write_solution
from blockplan.weekly.score import score
from support.inputs import fault, saved
from support.weekly_samples import plan

CTT = """\
Name: Tiny
Courses: 3
Rooms: 2
Days: 2
Periods_per_day: 16
Curricula: 1
Constraints: 1

COURSES:
alg t1 2 2 30
bio t1 1 1 0
chem t2 1 3 10

ROOMS:
big 25
none 0

CURRICULA:
q1 2 alg bio

UNAVAILABILITY_CONSTRAINTS:
bio 1 15

END.
"""
ECTT = (
    CTT.replace("Constraints: 1", "UnavailabilityConstraints: 1\nRoomConstraints: 1")
    .replace(" 30\n", " 30 1\n")
    .replace("big 25", "big 25 0")
    .replace("END.", "ROOM_CONSTRAINTS:\nalg big\n\nEND.")
)
SOLUTION = "alg big 0 0\nalg none 0 1\nbio big 0 15\nchem big 1 0\n"


def test_the_score_is_minus_the_cost(tmp_path):
    instance, solution = load(saved(tmp_path, CTT, "a.ctt")), saved(tmp_path, SOLUTION, "a.sol")
    assert check(instance, solution) == []
    assert score(instance, load_plan(solution).meetings).parts == {
        "overfull": -(5 + 30),
        "spread": -5 * (1 + 2),
        "isolated": -2,
        "room_changes": -1,
    }
    closed = saved(tmp_path, SOLUTION.replace("0 15", "1 15"), "b.sol")
    assert [one.rule for one in check(instance, closed)] == ["closed"]


def test_of_an_extended_file_the_same_part_is_read(tmp_path):
    assert load(saved(tmp_path, ECTT, "a.ectt")) == load(saved(tmp_path, CTT, "a.ctt"))


def test_a_solution_is_written_as_it_was_read(tmp_path):
    assert write_solution(load_plan(saved(tmp_path, SOLUTION, "a.sol")).meetings, "") == SOLUTION
    text = fault(load_plan(plan()).meetings, lambda meetings: write_solution(meetings, "plan.json"))
    assert text.startswith("plan.json: The competition's format can't hold a meeting of “Lecture”")


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("day: 16", "day: 17", "line 5: “17” is over the limit"),
        ("Days: 2", "Days: 8", "line 4: “8” is over the limit"),
        ("Days: 2\n", "", "“Days:” is missing"),
        ("chem t2 1 3 10\n", "", "line 2: COURSES has 2 rows, but this says “3”"),
        ("chem t2 1 3 10", "chem t2 1 3", "line 12: This row is too short"),
        ("chem t2 1 3 10", "chem t2 1 3 many", "line 12: size: Expected a whole number"),
        ("none 0", "big 0", "line 16: rooms: “big” is listed twice"),
        ("2 alg bio", "2 alg boi", "line 19: There is no course “boi”"),
        ("2 alg bio", "3 alg bio", "line 19: “q1” lists 2 courses"),
        ("bio 1 15", "bio 2 15", "line 22: “2” is over the limit"),
        ("UNAVAILABILITY_CONSTRAINTS:\nbio 1 15\n\nEND.\n", "", "The section UNAVAILABILITY"),
    ],
)
def test_a_fault_has_its_line(tmp_path, old, new, words):
    assert words in fault(saved(tmp_path, CTT.replace(old, new), "a.ctt"), load)


def test_a_fault_in_a_solution(tmp_path):
    assert "line 5: This is not a" in fault(saved(tmp_path, SOLUTION + "x", "a.sol"), load_plan)
