"""What a solved and an unknown plan say about where it is tight."""

from blockplan import solve
from blockplan.blocks import explain
from blockplan.blocks.instance import Change, Group, Pin, Resource, Site, Ward
from blockplan.blocks.plan import Plan
from support.sketch import day, days, instance, practical, week


def said(findings):
    return [(finding.kind, finding.message) for finding in findings]


def test_where_a_plan_has_no_slack():
    problem = instance(
        3,
        [Group("G1", (week(3),)), Group("G2"), Group("G3")],
        practical("A", capacity=1),
        practical("B", capacity=9, uses=("Lab",)),
        resources=(Resource(name="Lab", capacity=2, changes=(Change(week(1), min_load=1),)),),
        fixed=(Pin("G1", "B", day(11)), Pin("G2", "B", day(21)), Pin("G3", "B", day(21))),
    )
    plan = solve(problem)
    assert sorted(said(plan.no_slack)) == [
        ("at_minimum", "Lab is at its minimum load from 4 to 8 January."),
        ("busy", "G1 has no free day."),
        ("full", "A is full throughout."),
        ("full", "Lab is full from 11 to 15 January."),
        ("supply", "A needs 3 places and has none to spare."),
    ]
    assert "No slack in any plan:\n  - A needs 3 places" in explain.text(problem, plan)
    assert len(plan.to_dict()["no_slack"]) == 5


def test_the_same_about_several_practicals_is_said_once():
    problem = instance(3, 3, *(practical(name, capacity=1) for name in "ABC"))
    assert explain.text(problem, solve(problem)).splitlines() == [
        "No slack in any plan:",
        "  - A, B and C each need 3 places and have none to spare.",
        "",
        "No slack in this plan:",
        "  - No group has a free day.",
        "  - A, B and C are full throughout.",
    ]


def test_a_roomy_plan_has_nothing_to_report():
    problem = instance(4, 2, practical("A", capacity=3))
    plan = solve(problem)
    assert plan.no_slack == ()
    assert (explain.text(problem, plan), explain.view(problem, plan)) == ("", None)


def test_the_bottlenecks_of_an_unknown_plan():
    problem = instance(3, 3, practical("A", capacity=1), practical("B", capacity=2))
    cells = [(2, 5, 10, 90), (1, 0, 5, 40), (2, 10, 15, 50), (2, 0, 5, 3)]
    notes = [
        ("pressure", [("cell", ("practical", p), *rest) for p, *rest in cells]),
        ("partial", [("unit", g, 1, 0, 5 * g - 5, 5 * g) for g in (1, 2, 3)]),
    ]
    plan = explain.explained(problem, Plan("unknown"), notes, seconds=-1)
    assert said(plan.bottlenecks) == [
        ("contested", "The search kept getting stuck on B from 11 to 22 January."),
        ("contested", "The search kept getting stuck on A from 4 to 8 January."),
        ("supply", "A needs 3 places and has none to spare."),
        ("unplaced", "B is still missing for every group."),
    ]
    assert plan.bottlenecks[0].dates == (days(21, 35),)
    assert "What the partial plan lacks:" in explain.text(problem, plan)


def test_seats_sites_and_the_groups_that_it_takes_to_run():
    problem = instance(
        2,
        [Group("G1", size=4), Group("G2", size=5)],
        practical("A", seats=12, min_to_run=2, sites=(Ward(name="North"),)),
        sites=(Site("North", capacity=2, seats=13),),
        fixed=(Pin("G1", "A", day(11)),),
    )
    assert sorted(said(solve(problem).no_slack)) == [
        ("full", "North is full from 4 to 8 January."),
        ("just_running", "A has just enough groups to run from 4 to 8 January."),
        ("seats_taken", "A has no seats for another group from 4 to 8 January."),
    ]
