"""An infeasible plan as a user meets it: the conflict, the cures, and runs that are cut short."""

import json
import signal
import threading
from dataclasses import replace

import pytest

from bench.families import generate
from blockplan import solve
from blockplan.blocks import explain, formats
from blockplan.blocks.explain.edits import edited
from blockplan.blocks.instance import Change, Group, Pin
from blockplan.blocks.plan import Edit, Plan, Rule
from blockplan.calendar import DaySet
from support import brute
from support.sketch import day, days, instance, practical, week

TOO_FEW_PLACES = instance(4, 5, practical("Surgery", capacity=1))
# One real fault among rules that do no harm.
CLUTTERED = instance(
    8,
    [Group(f"G{n}", (days(10 * n + 2),)) for n in range(1, 9)],
    practical("A", capacity=2, after=("B",)),
    practical("B", weeks=2, capacity=4, aligned=True),
    practical("C", capacity=1, no_start=DaySet((days(31),))),
)


def test_an_absence_is_named():
    away = [Group("G1", (days(22),)), Group("G2", (days(35),))]
    conflict = solve(instance(3, away, practical("Surgery", weeks=2))).to_dict()["conflict"]
    assert conflict["rules"] == [{"rule": "away", "group": "G1"}]
    assert conflict["minimal"] is True
    assert conflict["message"] == (
        "G1 is away on 12 January, which leaves no room for Surgery: "
        "it needs 2 weeks in a row, and the group has at most 1."
    )


def test_too_few_places_on_the_command_line(command_here, tmp_path):
    formats.save(TOO_FEW_PLACES, tmp_path / "term.yaml")
    done = command_here("solve", "term.yaml", cwd=tmp_path)
    said = " ".join(done.stdout.split())
    assert done.returncode == 1
    assert "Surgery needs 5 places and has 4 from 4 to 29 January." in said
    assert "1. Let Surgery take 2 groups instead of 1 from " in said
    assert "2. Extend the term by 1 week, to 5 February." in said
    assert "3. Let G5 take Surgery in another term." in said
    assert "Traceback" not in done.stderr


def test_a_cure_can_be_typed_into_the_file():
    conflict = solve(TOO_FEW_PLACES).to_dict()["conflict"]
    assert conflict["rules"] == [{"rule": "capacity", "practical": "Surgery"}]
    (edit,) = conflict["cures"][0]["edits"]
    (dates,) = edit.pop("dates")
    assert edit == {"field": "capacity", "practical": "Surgery", "value": 2}
    data = formats.to_dict(TOO_FEW_PLACES)
    data["practicals"][0]["changes"] = [{**dates, "capacity": 2}]
    (change,) = formats.load(data).practicals[0].changes
    assert change.dates in map(week, range(1, 5))
    assert solve(data).status == "solved"


def test_a_cycle_is_named():
    cycle = practical("A", after=("B",)), practical("B", after=("A",)), practical("C", capacity=1)
    conflict = solve(instance(4, 2, *cycle)).conflict
    assert conflict.rules == (Rule("after", practical="A"), Rule("after", practical="B"))
    assert conflict.message == (
        "The order goes round in a cycle: A comes after B and B comes after A."
    )
    assert [cure.message for cure in conflict.cures] == [
        "Let A come before B too.",
        "Let B come before A too.",
    ]


def test_no_rule_is_named_where_the_frame_alone_has_no_plan():
    conflict = solve(instance(2, 2, practical("A", weeks=3, capacity=5))).conflict
    assert (conflict.rules, conflict.minimal) == ((), True)
    assert [cure.message for cure in conflict.cures] == [
        "Extend the term by 1 week, to 22 January.",
        "Shorten A from 3 weeks to 2.",
    ]


def test_a_practical_that_is_far_too_long_is_cut_to_fit():
    (cure,) = solve(instance(4, 2, practical("A", days=300))).conflict.cures
    assert cure.message == "Shorten A from 300 days to 20."


def test_a_capacity_is_raised_no_further_than_it_must():
    dip = practical("A", capacity=10, changes=(Change(week(2), capacity=2),))
    cure = solve(instance(3, 27, dip)).conflict.cures[0]
    assert cure.edits == (Edit("capacity", practical="A", dates=(week(2),), value=7),)


def test_a_cure_mends_every_conflict():
    wrong = (Pin("G1", "A", day(16)), Pin("G2", "B", day(26)))
    problem = instance(4, 2, practical("A"), practical("B"), fixed=wrong)
    plan = solve(problem)
    conflicts = plan.conflict, *plan.conflict.others
    assert [one.rules for one in conflicts] in (
        [(Rule("fixed", "G1", "A"),), (Rule("fixed", "G2", "B"),)],
        [(Rule("fixed", "G2", "B"),), (Rule("fixed", "G1", "A"),)],
    )
    (cure,) = plan.conflict.cures
    assert edited(problem, cure.edits) == replace(problem, fixed=())
    assert "Another conflict: " in explain.text(problem, plan)


def test_a_whole_term_that_no_single_count_refutes():
    problem = formats.load(generate("term", 7))
    conflict = solve(problem, time_limit=None).conflict
    assert conflict.minimal
    assert conflict.reasons[0].kind == "groups_fit"
    alone = brute.only(problem, conflict.rules)
    fewer = [brute.without(alone, rule) for rule in conflict.rules]
    cured = [edited(problem, cure.edits) for cure in conflict.cures]
    assert len(cured) == 3
    assert solve(alone, explain=False).status == "infeasible"
    assert {solve(one, explain=False).status for one in fewer + cured} == {"solved"}


def test_like_pins_share_a_sentence():
    pins = tuple(Pin(f"G{n}", "A", day(11)) for n in (1, 2, 3))
    conflict = solve(instance(3, 5, practical("A", capacity=2), fixed=pins)).conflict
    assert (len(conflict.rules), conflict.minimal) == (4, True)
    assert conflict.message.endswith(
        "Each of the groups G1, G2 and G3 is pinned to start A on 4 January."
    )


def test_the_same_seed_gives_the_same_explanation():
    first, second = (solve(CLUTTERED, seed=3, time_limit=None).conflict for _ in range(2))
    assert first == second
    assert first.rules == (Rule("capacity", practical="C"), Rule("no_start", practical="C"))
    assert len(first.cures) == 3


def test_the_json_brings_the_explanation_back():
    plan = solve(CLUTTERED)
    assert formats.load_plan(json.loads(json.dumps(plan.to_dict()))).conflict == plan.conflict


def test_explaining_can_be_left_out():
    plan = solve(CLUTTERED, explain=False)
    assert (plan.status, plan.conflict) == ("infeasible", None)
    assert explain.text(CLUTTERED, plan) == "There is no plan."


def test_with_no_time_all_rules_are_the_conflict():
    plan = explain.explained(CLUTTERED, Plan("infeasible"), [], seconds=0)
    assert (len(plan.conflict.rules), plan.conflict.minimal) == (14, False)
    assert plan.stats["stopped"] == "time_limit"
    said = explain.text(CLUTTERED, plan, width=1000)
    assert "some of them may play no part" in said
    assert said.endswith("The search was stopped before it found a change that gives a plan.")


@pytest.mark.parametrize("way", ["ctrl-c", "cancel"])
def test_an_interruption_keeps_the_verdict_and_a_true_conflict(way):
    cancel = threading.Event()
    stop = cancel.set if way == "cancel" else lambda: signal.raise_signal(signal.SIGINT)
    crowded = replace(
        instance(30, 600, *(practical(name, weeks=3, capacity=70) for name in "ABCDEFGH")),
        fixed=tuple(Pin(f"G{n + 1}", "A", day(11)) for n in range(71)),
    )
    plan = explain.explained(
        crowded, Plan("infeasible"), [], None, cancel=cancel, progress=lambda _: stop()
    )
    assert (plan.status, plan.stats["stopped"]) == ("infeasible", "interrupt")
    assert not plan.conflict.minimal
    assert len([rule for rule in plan.conflict.rules if rule.rule == "fixed"]) == 71
    assert Rule("capacity", practical="A") in plan.conflict.rules


def test_pins_that_clash_are_named_and_only_they_are_released():
    problem = instance(4, 4, practical("A", capacity=2), fixed=(Pin("G1", "A", day(21)),))
    chosen = [Pin("G2", "A", day(21)), Pin("G3", "A", day(11)), Pin("G4", "A", day(21))]
    conflict = explain.clash(problem, chosen, None, language="de")
    assert [rule.group for rule in conflict.rules] == [None, "G1", "G2", "G4"]
    assert conflict.message.startswith("A braucht 3 Plätze und hat 2 (vom 11. bis 15. Januar);")
    released = [[(edit.field, edit.group) for edit in cure.edits] for cure in conflict.cures]
    assert released == [[("fixed", "G2")], [("fixed", "G4")]]
    assert explain.rule_sentence(problem, conflict.rules[0]) == (
        "A takes at most 2 groups at a time."
    )


def test_an_error_in_prolog_keeps_the_verdict_and_is_told(caplog):
    # No seed is a word, so the first search of the inquiry throws.
    plan = explain.explained(TOO_FEW_PLACES, Plan("infeasible"), [], None, seed="none")
    assert (plan.status, plan.stats["stopped"]) == ("infeasible", "error")
    assert plan.conflict.rules == (Rule("capacity", practical="Surgery"),)
    assert "an internal error kept blockplan" in explain.text(TOO_FEW_PLACES, plan, width=1000)
    assert "The verdict stands, but could not be explained." in caplog.text
    caplog.clear()
