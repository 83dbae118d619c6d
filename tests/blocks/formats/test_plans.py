"""Plans read back from JSON."""

import json
from datetime import date

import pytest

from blockplan import render
from blockplan.blocks.formats import load_plan
from blockplan.blocks.plan import Conflict, Cure, Edit, Finding, Move, Plan, Rule, Unit
from blockplan.calendar import DateRange
from support.inputs import SMALL, fault, faults, saved
from support.published import WINTER, WINTER_PLAN

UNIT = Unit("1", "Surgery", date(2027, 1, 4), date(2027, 1, 8))
WEEK = (DateRange(UNIT.start, UNIT.end),)
FINDING = Finding("places", "Too few.", ("1",), ("Surgery",), "Lab", "North", "P", WEEK, 5, 0, "x")
CURES = (Cure("Do.", (Edit("capacity", dates=WEEK, value=2), Edit("after", value="01"))),)
OTHER = Conflict("", False, ())
CONFLICT = Conflict("No.", True, (Rule("away", "1"),), (FINDING,), CURES, (OTHER,))


@pytest.mark.parametrize(
    "plan",
    [
        Plan("infeasible", conflict=CONFLICT, stats={"seconds": 0.25, "tries": [{"limit": 100}]}),
        Plan("unknown", partial=(UNIT,), bottlenecks=(FINDING,)),
        Plan("solved", moves=()),
        Plan(
            "solved",
            (UNIT, Unit("01", "Surgery", UNIT.start, UNIT.end, "North")),
            score=-3,
            optimal=True,
            moves=(Move(None, UNIT), Move(UNIT, None)),
            score_parts={"wishes": -3},
            group_scores={"1": {"score": -3, "met": [{"weight": 1}]}},
            no_slack=(FINDING,),
        ),
    ],
)
def test_all_that_a_plan_writes_is_read_back(tmp_path, plan):
    assert load_plan(plan.to_dict()) == plan
    assert load_plan(saved(tmp_path, json.dumps(plan.to_dict()), "plan.json")) == plan


def test_a_plan_made_by_hand(tmp_path):
    unit = {"Group": 1, "practical": "Surgery", "start": "4.1.2027", "end": 46395, "site": ""}
    assert load_plan({"units": [unit | {"room": 3}], "by": "me"}) == Plan("solved", (UNIT,))
    assert load_plan(saved(tmp_path, json.dumps([unit]), "plan.json")) == Plan("solved", (UNIT,))


def test_faults_have_lines(tmp_path):
    text = '{"status": "slved", "units": [\n{"group": "1", "practical": "A",\n"start": "x"}]}'
    listed = faults(saved(tmp_path, text, "plan.json"), load_plan)
    assert [found.place for found in listed] == ["line 1", "line 2", "line 3"]


def test_what_is_no_plan():
    assert "not a plan" in fault(SMALL, load_plan)
    assert "newer blockplan" in fault({"format": 2, "units": []}, load_plan)


@pytest.mark.parametrize("language", ["en", "de"])
def test_a_published_plan_in_the_wrong_place(tmp_path, language):
    render(WINTER, WINTER_PLAN, tmp_path, language)
    for name in "plan.json", "plan.xlsx":
        assert "This is a plan, not an instance." in fault(tmp_path / name)
    assert f"its plan is {tmp_path / 'plan.json'}." in fault(tmp_path, load_plan)
