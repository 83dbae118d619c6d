"""Each rule of real curricula as the one to blame: its sentence, its cure and the cure's edits."""

import pytest

from blockplan import solve
from blockplan.blocks import explain, formats
from blockplan.blocks.explain import rules
from blockplan.blocks.explain.edits import edited
from blockplan.blocks.instance import Gap, Group, MinMax, PastUnit, Pin, Quota, Site, Ward
from blockplan.blocks.plan import Edit, Rule
from blockplan.calendar import DaySet
from support.sketch import day, days, instance, practical, week

NORTH, SOUTH = Ward(name="North"), Ward(name="South")
SITES = (Site("North"), Site("South"))
TWICE = MinMax(2, 2)


def on_leave(*dates):
    return [Group("G1", leave=DaySet(dates))]


# The instance, its one rule that matters here, that rule's sentence, and one of the cures.
CASES = {
    "seats": (
        instance(1, [Group("G1", size=8)], practical("A", seats=6)),
        Rule("seats", practical="A"),
        "A takes at most 6 students at a time.",
        "Let A take 8 students instead of 6 throughout.",
        [Edit("seats", practical="A", dates=(week(1),), value=8)],
    ),
    "a whole site": (
        instance(
            1,
            2,
            practical("A", groups=("G1",), sites=(NORTH,)),
            practical("B", groups=("G2",), sites=(NORTH,)),
            sites=(Site("North", capacity=1),),
        ),
        Rule("capacity", site="North"),
        "North takes at most 1 group at a time.",
        "Let North take 2 groups instead of 1 throughout.",
        [Edit("capacity", site="North", dates=(week(1),), value=2)],
    ),
    "min_to_run": (
        instance(2, 3, practical("A", min_to_run=5)),
        Rule("min_to_run", practical="A"),
        "A runs only if it has at least 5 groups at a time.",
        "Let A run even if it has only 3 groups.",
        [Edit("min_to_run", practical="A", value=3)],
    ),
    "a quota in a window": (
        instance(
            6,
            2,
            practical("A", weeks=2, times=TWICE),
            quotas=(Quota("Heavy", practicals=("A",), count="weeks", window=4, max=1),),
        ),
        Rule("quota", quota="Heavy"),
        "Under the quota “Heavy”, every group takes at most 1 week of A in any 4 weeks in a row.",
        "Let the quota “Heavy” allow 2 weeks instead of 1.",
        [Edit("quota", value=2, quota="Heavy")],
    ),
    "a quota with dates": (
        instance(
            4,
            2,
            practical("A", times=MinMax(1)),
            quotas=(Quota("Early", groups=("G1",), dates=(days(11, 25),), min=4),),
        ),
        Rule("quota", quota="Early"),
        "Under the quota “Early”, G1 takes at least 4 turns from 4 to 15 January.",
        "Let the quota “Early” ask for 2 turns instead of 4.",
        [Edit("quota", value=2, quota="Early")],
    ),
    "a quota that the past has overdrawn": (
        instance(
            2,
            [Group("G1", done=(PastUnit("B"),) * 3)],
            practical("A"),
            practical("B"),
            quotas=(Quota("Few", max=1),),
        ),
        Rule("quota", quota="Few"),
        "Under the quota “Few”, every group takes at most 1 turn.",
        "Let the quota “Few” allow 4 turns instead of 1.",
        [Edit("quota", value=4, quota="Few")],
    ),
    "apart": (
        instance(
            5,
            2,
            practical("A", times=TWICE, apart=(Gap("A", weeks=6), Gap("B", days=9))),
            practical("B", groups=()),
        ),
        Rule("apart", practical="A"),
        "Two turns of A are at least 6 weeks apart. A and B are at least 9 days apart.",
        "Shorten the gap between two turns of A to 3 weeks.",
        [Edit("apart", practical="A", value=3, other="A")],
    ),
    "same_site": (
        instance(
            2,
            1,
            practical("A", sites=(NORTH,), same_site=("B", "C")),
            practical("B", sites=(SOUTH,)),
            practical("C", groups=()),
            sites=SITES,
        ),
        Rule("same_site", practical="A"),
        "A group takes A at the same site as B and C.",
        "Let a group take A at another site than B.",
        [Edit("same_site", practical="A", value="B")],
    ),
    "several successors": (
        instance(
            3,
            1,
            practical("A", followed_by=("B", "C"), after=("B",)),
            practical("B"),
            practical("C", groups=()),
        ),
        Rule("followed_by", practical="A"),
        "B or C follows directly on A.",
        "Don’t ask that B or C follows directly on A.",
        [Edit("followed_by", practical="A")],
    ),
    "max_leave": (
        instance(2, on_leave(days(11, 14), days(21, 22)), practical("A", max_leave=0)),
        Rule("max_leave", practical="A"),
        "A turn of A may have at most 0 days of leave.",
        "Let a turn of A have up to 2 days of leave.",
        [Edit("max_leave", practical="A", value=2)],
    ),
    "max_leave by default": (
        instance(2, on_leave(days(11, 14), days(21, 23)), practical("A")),
        Rule("leave", group="G1"),
        "G1 is on leave from 4 to 7 January and from 11 to 13 January, "
        "which may fill half of a turn unless max_leave says otherwise.",
        "Let a turn of A have up to 3 days of leave.",
        [Edit("max_leave", practical="A", value=3)],
    ),
    "leave": (
        instance(1, on_leave(days(13)), practical("A", min_load=1)),
        Rule("leave", group="G1"),
        "G1 is on leave on 6 January, "
        "which may fill half of a turn unless max_leave says otherwise.",
        "Cancel the leave of G1 on 6 January.",
        [Edit("leave", group="G1", dates=(days(13),))],
    ),
    "min_days": (
        instance(2, 1, practical("A", min_days=5), off=[days(11, 12), days(25)]),
        Rule("min_days", practical="A"),
        "A turn of A needs at least 5 days, not counting leave and holidays.",
        "Let a turn of A have as few as 4 days.",
        [Edit("min_days", practical="A", value=4)],
    ),
    "fewer times": (
        instance(5, 2, practical("A", capacity=1, times=MinMax(3, 3))),
        Rule("capacity", practical="A"),
        "A takes at most 1 group at a time.",
        "Let a group take as few as 2 turns of A.",
        [Edit("times", practical="A", value=2)],
    ),
    "a prerequisite that is not taken": (
        instance(2, 2, practical("A", groups=("G2",)), practical("B", requires=("A",))),
        Rule("requires", practical="B"),
        "Who takes B must have taken A.",
        "Offer B without A as a prerequisite.",
        [Edit("requires", practical="B", value="A")],
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_the_rule_and_its_cure(case):
    problem, rule, sentence, message, edits = CASES[case]
    plan = solve(problem, time_limit=None)
    conflict = plan.conflict
    assert conflict.minimal and rule in conflict.rules
    assert explain.rule_sentence(problem, rule) == sentence
    assert {cure.message: list(cure.edits) for cure in conflict.cures}.get(message) == edits
    for cure in conflict.cures:
        written = formats.to_dict(edited(problem, cure.edits))
        assert solve(written, explain=False).status == "solved"
    saved = formats.load_plan(plan.to_dict())
    assert saved.conflict == conflict
    german = explain.text(problem, saved, "de", width=1000)
    assert not {"the", "and", "of", "at", "Let", "January"} & set(german.split())


def test_a_generous_max_leave_is_not_blamed_for_its_default():
    """Were it dropped like any rule, the leave would be more than the default allows."""
    pins = (Pin("G1", "A", day(11)), Pin("G1", "B", day(11)))
    problem = instance(
        2,
        on_leave(days(11, 14)),
        practical("A", max_leave=4),
        practical("B", max_leave=4),
        fixed=pins,
    )
    conflict = solve(problem).conflict
    assert (conflict.rules, conflict.others) == (
        (Rule("fixed", "G1", "A"), Rule("fixed", "G1", "B")),
        (),
    )


def test_a_rule_with_only_a_sentence_is_dropped_whole(monkeypatch):
    monkeypatch.setitem(rules.RULES, "min_days", rules.RuleText("{owner} needs {stated} days."))
    problem = CASES["min_days"][0]
    cure = solve(problem).conflict.cures[0]
    assert cure.message == "Drop this rule: A needs 5 days."
    assert edited(problem, cure.edits).practicals[0].min_days == 1
