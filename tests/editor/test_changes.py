"""A term that has begun: what stays, what is listed before it moves, and everyday changes."""

import html
import json
import re
from contextlib import contextmanager
from datetime import timedelta

import pytest

from blockplan import Draft, DraftError, check, load, load_plan, render, solve
from blockplan.blocks import formats
from support.editing import Tab, editor_process, editor_thread, saved, week

TERM = """\
# The comments of this file must outlive the editor.
calendar:
  periods: [{from: 2027-01-04, to: 2027-02-12}]
groups:
  - {name: G1, members: [Student A, Student B], size: 3}
  - {name: G2, members: [Student C]}
  - G3
practicals:
  - {name: Surgery, weeks: 2, capacity: 1}  # one theatre
  - {name: Medicine, weeks: 1, capacity: 1}
"""
WEEKS = {"G1": (1, 3), "G2": (3, 5), "G3": (5, 4)}
TODAY = week(2) + timedelta(2)
SURGERY, MEDICINE = 0, 1


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "term.yaml"
    path.write_text(TERM)
    draft = Draft(path)
    for group, (surgery, medicine) in WEEKS.items():
        draft.place(group, "Surgery", week(surgery))
        draft.place(group, "Medicine", week(medicine))
    draft.unpin()
    draft.save(tmp_path / "term.draft.json")
    return path


@contextmanager
def opened(file, **settings):
    with editor_thread(file, **{"today": TODAY} | settings) as address:
        yield Tab(address)


@pytest.fixture
def tab(file):
    with opened(file) as tab:
        yield tab


def said(tab, part="notice"):
    return " ".join(html.unescape(re.sub("<.*?>", " ", tab.told(part))).split())


def days(number, weeks=1):
    return {"from": str(week(number)), "to": str(week(number + weeks) - timedelta(3))}


def test_a_draft_keeps_what_has_begun_and_puts_nothing_into_the_past(file):
    draft = Draft(file, file.with_suffix(".draft.json"), keep_before=TODAY)
    (begun,) = draft.begun
    assert (begun.group, begun.practical) == ("G1", "Surgery")
    with pytest.raises(DraftError, match="has begun"):
        draft.move("G1", "Surgery", week(5))
    with pytest.raises(DraftError, match="has passed"):
        draft.move("G2", "Medicine", week(1))
    possible = [place for place in draft.places("G2", "Surgery") if place.cost is not None]
    assert {place.unit.start for place in possible} == {week(3), week(5)}
    assert all(move.after.start >= TODAY for place in possible for move in place.moves)

    draft.remove()
    assert draft.units == (begun,)
    assert draft.plan_rest().status == "solved"
    assert draft.begun == {begun}
    draft.keep_before = None
    draft.remove()
    assert draft.units == ()


def test_a_clash_with_the_past_does_not_call_it_pinned(file):
    draft = Draft(file, file.with_suffix(".draft.json"))
    draft.move("G1", "Medicine", week(2) + timedelta(7))
    draft.move("G2", "Surgery", week(2))
    draft.keep_before = week(3)
    outcome = draft.plan_rest()
    assert (outcome.status, outcome.clash) == ("infeasible", ())
    assert "has begun" in outcome.message
    assert "pinned" not in outcome.message


def test_the_page_shows_today_and_the_past_can_be_unlocked(file, tab):
    assert "Today is Wed 13 Jan 2027" in tab.page
    assert tab.page.count("today-line") == 3
    assert tab.step("remove", group=0, practical=SURGERY) == 422
    assert "has begun" in said(tab, "refusal")
    tab.step("unlock")
    assert tab.step("remove", group=0, practical=SURGERY) == 200


def test_a_running_term_can_be_planned_from_nothing(file):
    file.with_suffix(".draft.json").unlink()
    with opened(file) as tab:
        tab.place({"group": 1, "practical": SURGERY}, 1)
        tab.plan()
        assert check(file, saved(file).to_plan()) == []
        assert tab.step("remove", group=1, practical=SURGERY) == 422


def test_a_swap_lists_the_others_first_and_moves_none_into_the_past(file, tab):
    before = saved(file).units
    other = {"group": 2, "practical": SURGERY}
    tab.step("swap", group=1, practical=SURGERY, other=other, makeRoom=True)
    assert saved(file).units == before
    listed = re.findall(r"<b>(.*?)</b>", tab.told("notice"))

    tab.click(r"Move \d others? to make room")

    new = set(saved(file).units) - set(before)
    assert sorted(listed) == sorted(
        f"Medicine of {u.group}" for u in new if u.practical != "Surgery"
    )
    assert len(new) == len(listed) + 2
    assert min(unit.start for unit in new) > TODAY
    assert check(file, saved(file).to_plan()) == []


def test_planning_the_rest_lists_what_it_would_move(file, tab):
    tab.place({"group": 0, "practical": MEDICINE}, 4)
    before = saved(file).units
    tab.plan()
    assert "Medicine of G3 25 Jan – 29 Jan 2027 → 18 Jan – 22 Jan 2027" in said(tab)
    assert saved(file).units == before
    tab.click("Accept")
    assert saved(file).unit("G3", "Medicine").start == week(3)


def test_a_closure_is_shown_then_saved_and_undone_after_a_restart(file):
    before = saved(file).units
    with opened(file) as tab:
        tab.step("bound", owner=MEDICINE, field="closed", **days(5))
        assert "Medicine is closed, 1 Feb – 5 Feb 2027. 1 turn would move." in said(tab)
        assert (file.read_text(), saved(file).units) == (TERM, before)
        tab.click("Accept")
        assert "term.1.yaml" in said(tab)
    changed, after = file.read_text(), saved(file).units
    closed = "changes: [{from: 2027-02-01, to: 2027-02-05, capacity: 0}]"
    assert changed == TERM.replace("1, capacity: 1", f"1, capacity: 1, {closed}")
    assert file.with_name("term.1.yaml").read_text() == TERM
    assert saved(file).unit("G2", "Medicine").start == week(6)

    with opened(file) as tab:
        tab.step("undo")
        assert (file.read_text(), saved(file).units) == (TERM, before)
    with opened(file) as tab:
        tab.step("redo")
        assert (file.read_text(), saved(file).units) == (changed, after)


def test_undo_never_takes_back_what_was_typed_into_the_file(file):
    with opened(file) as tab:
        tab.step("holiday", **{"from": str(week(4))})
        tab.click("Accept")
    file.write_text(file.read_text() + "title: Typed by hand\n")
    with opened(file) as tab:
        assert tab.step("undo") == 422
    assert load(file).calendar.holidays


def test_a_damaged_history_costs_only_the_undo(file):
    with opened(file) as tab:
        tab.step("pin")
    for path in file.with_suffix(".draft.undo").glob("*.gz"):
        path.write_bytes(path.read_bytes()[:20])
    with opened(file) as tab:
        assert not tab.state["canUndo"]
        tab.step("unpin")
    with opened(file) as tab:
        assert tab.step("undo") == 200
    assert len(saved(file).pinned) == 6


def test_with_no_plan_the_cures_are_those_of_solve_and_one_click_tries_one(file):
    file.write_text(TERM.replace("02-12", "02-05"))
    file.with_suffix(".draft.json").unlink()
    cures = solve(file).conflict.cures
    with editor_thread(file) as address:
        tab = Tab(address)
        tab.plan()
        assert len(cures) > 1
        assert [cure.message in said(tab) for cure in cures] == [True] * len(cures)
        for cure in cures:
            tab.plan()
            tab.click("Try this", after=cure.message)
            tab.click("Accept")
            assert check(file, saved(file).to_plan()) == []
            assert "# one theatre" in file.read_text()
            tab.step("undo")


def test_a_group_that_falls_ill_takes_its_turn_again(file):
    file.write_text(TERM.replace("2, capacity: 1", "2, capacity: 2"))
    with opened(file) as tab:
        tab.step("absence", group=0, field="leave", **days(1, 2))
        tab.click("Try this", after="Take Surgery of G1")
        assert "--retake" not in said(tab)
        tab.click("Accept")
    assert saved(file).unit("G1", "Surgery").start > TODAY
    assert check(file, saved(file).to_plan()) == []


def test_what_was_placed_gives_way_to_a_change_and_what_is_pinned_does_not(file, tab):
    tab.place({"group": 1, "practical": MEDICINE}, 6)
    tab.step("absence", group=1, field="away", **days(6))
    assert "1 turn would move" in said(tab)
    tab.click("Discard")
    tab.step("pin", group=1, practical=MEDICINE)
    tab.step("absence", group=1, field="away", **days(6))
    assert "This decision leaves no plan" in said(tab)
    assert file.read_text() == TERM


@pytest.mark.parametrize("ending", [".yaml", ".json", ".xlsx"])
def test_students_move_and_swap(file, ending):
    if ending != ".yaml":
        formats.save(load(file), file := file.with_suffix(ending))
    with opened(file) as tab:
        tab.step("student", student=0, group=2)
        tab.click("Accept")
        tab.step("students", student=1, other=2)
        tab.click("Accept")
        assert f"{file.name} is saved" in said(tab)
    groups = [([member.name for member in g.members], g.size) for g in load(file).groups]
    assert groups == [(["Student C"], 2), (["Student B"], None), (["Student A"], None)]


@pytest.mark.parametrize(
    ("step", "fields", "words"),
    [
        ("holiday", {"from": "soon"}, "Give the first day"),
        ("holiday", {"from": "2027-02-01", "to": "2027-01-01"}, "before the first"),
        ("holiday", {"from": "2026-02-02"}, "no teaching on 2 Feb 2026"),
        ("holiday", {"from": "2026-02-02", "to": "2028-01-01"}, "no day to plan"),
        ("bound", {"owner": 0, "field": "capacity", "most": "-1", **days(3)}, "whole number"),
        ("student", {"student": 0, "group": 0}, "already"),
        ("students", {"student": 0, "other": 1}, "same group"),
    ],
)
def test_a_change_that_makes_no_sense_is_refused(tab, step, fields, words):
    assert tab.step(step, **fields) == 422
    assert words in said(tab, "refusal")


def test_a_file_that_is_open_in_a_spreadsheet_program_is_not_written(file, tab):
    tab.step("holiday", **{"from": str(week(4))})
    (lock := file.with_name("~$term.yaml")).touch()
    assert tab.click("Accept") == 422
    assert file.read_text() == TERM
    lock.unlink()
    assert tab.click("Accept") == 200


def test_where_the_file_cannot_be_kept_whole_the_work_goes_on_in_a_copy(file):
    fenced = f"```json\n{json.dumps(formats.to_dict(load(file)))}\n```\n"
    (file := file.with_suffix(".json")).write_text(fenced)
    copy = file.with_name("term-changed.yaml")
    with opened(file) as tab:
        tab.step("bound", owner=MEDICINE, field="closed", **days(5))
        tab.click("Accept")
        assert "The change is in the copy term-changed.yaml" in said(tab)
        assert load(copy).practicals[MEDICINE].changes
        assert check(copy, saved(copy).to_plan()) == []
        tab.step("undo")
    assert file.read_text() == fenced
    assert load(copy) == load(file)


@pytest.mark.parametrize(
    ("open_in_week_4", "dates"),
    [(0, ["18 Jan – 5 Feb"]), (1, ["18 Jan – 22 Jan", "1 Feb – 5 Feb"])],
)
def test_one_closure_is_one_broken_rule(file, open_in_week_4, dates):
    changes = [days(3, 4) | {"capacity": 0}, days(4) | {"capacity": open_in_week_4}]
    file.write_text(TERM.replace("1, capacity: 1", f"1, changes: {json.dumps(changes)}"))
    draft = saved(file)
    draft.remove("G3", "Medicine")
    assert [rule.message for rule in draft.broken] == [
        f"Medicine is closed, {when} 2027." for when in dates
    ]


def test_export_says_what_changed_and_where_there_is_no_slack(file, tab):
    tab.step("export")
    tab.place({"group": 1, "practical": MEDICINE}, 6)
    tab.step("export")
    out = file.with_name("out")
    (move,) = load_plan(out / "plan.json").moves
    assert (move.before.start, move.after.start) == (week(5), week(6))
    assert "G2" in (out / "changes.html").read_text()
    assert "Surgery" in next(out.rglob("why.html")).read_text()
    assert "site/changes.html" in tab.told("notice")


def test_the_command_starts_from_the_published_plan_and_a_public_site_stays_public(file):
    planned, out = saved(file).to_plan(), file.with_name("out")
    render(file, planned, out, public=True)
    file.with_suffix(".draft.json").unlink()
    with editor_process(file) as (_, address):
        tab = Tab(address)
        tab.place({"group": 1, "practical": MEDICINE}, 6)
        assert tab.step("export") == 200
    assert len(set(load_plan(out / "plan.json").units) - set(planned.units)) == 1
    assert not list(out.rglob("why.html"))
