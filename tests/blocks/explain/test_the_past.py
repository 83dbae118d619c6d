"""Conflicts with `keep_before`, and a group that falls ill in a unit that has begun."""

import json
import shlex
from dataclasses import replace
from random import Random

import pytest

from blockplan import InputError, solve
from blockplan.blocks import formats
from blockplan.blocks.explain.edits import edited
from blockplan.blocks.instance import Change, Group, MinMax, Pin, Quota
from blockplan.blocks.plan import Edit, Plan, Rule
from blockplan.calendar import DateRange, DaySet
from support import brute, tiny
from support.sketch import day, days, instance, practical, units

BEFORE = Plan("solved", units("G1 A 11 25, G1 B 31 35, G2 B 11 15, G2 A 31 45"))


def ill(*dates, weeks=6, **of_a):
    groups = [Group("G1", leave=DaySet(dates)), Group("G2")]
    return instance(weeks, groups, practical("A", weeks=2, **of_a), practical("B"))


def again(problem, **options):
    return solve(problem, previous=BEFORE, keep_before=day(24), time_limit=None, **options)


def test_a_pin_and_a_unit_that_has_begun_exclude_each_other():
    problem = replace(ill(), fixed=(Pin("G1", "A", day(41)),))
    conflict = again(problem).conflict
    assert conflict.rules == (Rule("fixed", "G1", "A"), Rule("keep_before", "G1", "A"))
    assert conflict.minimal
    assert [cure.message for cure in conflict.cures] == [
        "Unpin A for G1: it can start on 4 January."
    ]


@pytest.mark.parametrize(
    "problem",
    [
        replace(ill(), groups=(Group("G1", (days(12),)), Group("G2"))),
        ill(no_start=DaySet((days(11),))),
        ill(changes=(Change(days(12), capacity=0),)),
        ill(days(12, 23)),
    ],
)
def test_what_has_begun_is_not_called_pinned(problem):
    conflict = again(problem).conflict
    assert Rule("keep_before", "G1", "A") in conflict.rules
    assert "has begun A" in conflict.message
    assert "pinned" not in conflict.message


def test_the_unit_stands_if_max_leave_allows():
    assert again(ill(days(14, 23))).moves == ()
    assert again(ill(days(12, 23), max_leave=7)).moves == ()


def test_otherwise_it_is_taken_again_or_max_leave_is_raised():
    problem = ill(days(12, 23))
    conflict = again(problem).conflict
    assert conflict.rules == (Rule("leave", "G1"), Rule("keep_before", "G1", "A"))
    assert [cure.edits for cure in conflict.cures] == [
        (Edit("retake", "G1", "A", dates=(days(11),)),),
        (Edit("max_leave", practical="A", value=7),),
    ]
    (move,) = again(problem, retake=[("G1", "A", day(11))]).moves
    assert (move.before, move.after.start > day(24)) == (BEFORE.units[0], True)


def test_only_leave_that_is_still_to_come_is_cancelled():
    cures = again(ill(days(14, 25))).conflict.cures
    assert cures[-1].edits == (Edit("leave", "G1", dates=(days(24, 25),)),)


def test_taking_it_again_may_need_a_longer_term_and_a_lower_minimum():
    covered = (Change(days(11), min_load=1),)
    cures = again(ill(days(12, 23), weeks=4, changes=covered)).conflict.cures
    assert [edit.field for edit in cures[-1].edits] == ["periods", "retake", "min_load"]


def test_of_repeated_units_only_the_spoilt_one_is_taken_again():
    problem = instance(
        4, [Group("G1", leave=DaySet((days(21, 24),)))], practical("A", times=MinMax(2, 2))
    )
    previous = Plan("solved", units("G1 A 11 15, G1 A 21 25"))
    cure = solve(problem, previous=previous, keep_before=day(31)).conflict.cures[0]
    assert cure.edits == (Edit("retake", "G1", "A", dates=(days(21),)),)


def test_the_command_that_a_cure_gives_works(command_here, tmp_path):
    renamed = json.dumps([formats.to_dict(ill(days(12, 23))), BEFORE.to_dict()])
    problem, before = json.loads(renamed.replace('"A"', '"Women\'s health"'))
    (tmp_path / "term.json").write_text(json.dumps(problem))
    (tmp_path / "before.json").write_text(json.dumps(before))
    words = ["solve", "term.json", "--from", "before.json", "--keep-before", day(24), "--json"]
    cure = json.loads(command_here(*words, cwd=tmp_path).stdout)["conflict"]["cures"][0]["message"]
    added = shlex.split(cure.split(": add ")[1].removesuffix(" to the command."))
    after = json.loads(command_here(*words, *added, cwd=tmp_path).stdout)
    assert len(after["moves"]) == 1
    assert solve(problem, previous=after, keep_before=day(31)).moves == ()


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"retake": [("G1", "A", day(12))]}, "It began A on 2027-01-04."),
        ({"retake": [("G9", "A", day(11))]}, "G9 did not begin A"),
        ({"retake": [("G1", "A", "soon")]}, "The unit to retake"),
        ({"retake": ("G1", "A", day(11))}, "a list of"),
        ({"retake": [("G1", "A", day(11))], "keep_before": None}, "--keep-before"),
    ],
)
def test_a_unit_to_retake_must_have_begun(options, words):
    with pytest.raises(InputError, match=words):
        solve(ill(), **{"previous": BEFORE, "keep_before": day(24), **options})


def test_nothing_starts_in_the_past_where_a_unit_has_become_shorter():
    shorter = instance(3, 1, practical("A"), practical("B", no_start=DaySet((days(31),))))
    previous = Plan("solved", units("G1 A 11 25, G1 B 31 35"))
    assert solve(shorter, previous=previous, keep_before=day(31)).status == "infeasible"


def has_plan(problem, begun, today, kept=lambda rule: True):
    """By brute force, under those of the rules `keep_before` that are kept."""

    def wanted(group, row):
        own = {unit for unit in begun if unit.group == group.name}
        taken = {brute.unit(problem, group.name, choice) for choice in row}
        places = {(unit.practical, unit.start, unit.site) for unit in taken}
        return all(
            (unit.practical, unit.start, unit.site) in places
            for unit in own
            if kept(Rule("keep_before", group.name, unit.practical))
        ) and not (
            kept(Rule("keep_before", group.name))
            and {unit.start for unit in taken if unit.start < today} - {unit.start for unit in own}
        )

    return next(brute.tables(problem, wanted), None) is not None


@pytest.mark.parametrize("kind", tiny.KINDS.values(), ids=tiny.KINDS)
def test_conflicts_and_cures_against_brute_force(kind):
    conflicts = 0
    for seed in range(0, 24, 2):
        random, original = Random(seed), tiny.instance(seed, **kind)
        previous = next(brute.plans(original))
        today, first, last = random.choices(original.timeline.days, k=3)
        begun = {unit for unit in previous if unit.start < today}
        absent, dates = original.groups[0], (DateRange(min(first, last), max(first, last)),)
        absent = replace(absent, away=dates) if seed % 4 else replace(absent, leave=DaySet(dates))
        problem = replace(original, groups=(absent, *original.groups[1:]))
        plan = solve(problem, previous=Plan("solved", previous), keep_before=today, time_limit=None)
        assert (plan.status == "solved") == has_plan(problem, begun, today), seed
        if (found := plan.conflict) is None:
            continue
        conflicts += 1
        assert found.minimal, seed
        for dropped in (None, *found.rules):
            kept = set(found.rules) - {dropped}
            fewer = brute.only(problem, kept)
            assert has_plan(fewer, begun, today, kept.__contains__) == bool(dropped), seed
        for cure in found.cures:
            dated = [(edit, edit.dates[0].first) for edit in cure.edits if edit.dates]
            retaken = {(edit.group, first) for edit, first in dated if edit.field == "retake"}
            staying = {unit for unit in begun if (unit.group, unit.start) not in retaken}
            assert has_plan(edited(problem, cure.edits), staying, today), seed
            assert all(first >= today for e, first in dated if e.field in ("away", "leave")), seed
    assert conflicts >= 3


def test_the_spoilt_unit_is_named_though_the_year_is_full_too():
    busy = Quota("Busy", min=4)
    groups = [Group("G1", leave=DaySet((days(22, 25),)))]
    problem = instance(4, groups, practical("A", times=MinMax(3)), quotas=(busy,))
    previous = Plan("solved", units("G1 A 11 15, G1 A 21 25, G1 A 31 35, G1 A 41 45"))
    conflict = solve(problem, previous=previous, keep_before=day(23)).conflict
    assert conflict.rules == (Rule("leave", "G1"), Rule("keep_before", "G1", "A"))
    assert "retake" in {edit.field for cure in conflict.cures for edit in cure.edits}
