"""The page that says why, in real Chromium."""

from dataclasses import replace

import pytest

from blockplan import InputError, render, solve
from blockplan.blocks.instance import Change, Group, Pin
from blockplan.calendar import DaySet
from support.browser import PHONE, accessibility_faults, scrolls_sideways
from support.sketch import day, days, instance, practical, week

NAME = "<b>Surgery</b> & co"
SURGERY = practical(
    NAME, capacity=2, changes=(Change(week(2), capacity=0),), no_start=DaySet((days(41),))
)
PROBLEM = instance(
    4,
    [Group("G1", (days(12),)), *(Group(f"G{n}") for n in range(2, 6))],
    SURGERY,
    practical("B"),
    fixed=(Pin("G1", "B", day(11)),),
)


def test_the_page_shows_reasons_rules_and_cures(page, tmp_path):
    page.goto(render(PROBLEM, solve(PROBLEM), tmp_path).as_uri())
    assert page.locator(".headline").all_inner_texts() == [
        "G1 is away on 5 January, while it is pinned to B.",
        f"{NAME} needs 5 places and has 4 from 4 to 22 January.",
    ]
    marks = page.locator(".mark").all_text_contents()
    assert marks == ["Away", "B", "2 groups", "closed", "2 groups", "no start"]
    assert page.locator(".cures > li").count() >= 2
    assert accessibility_faults(page) == []
    page.set_viewport_size(PHONE)
    assert not scrolls_sideways(page)


def test_a_saved_plan_is_worded_anew_in_german(tmp_path):
    saved = solve(PROBLEM).to_dict()
    text = render(PROBLEM, saved, tmp_path, language="de").read_text(encoding="utf-8")
    assert "G1 ist am 5. Januar abwesend, aber zugleich auf B festgelegt." in text
    assert "January" not in text


def test_an_explanation_of_another_instance_is_refused(tmp_path):
    renamed = replace(PROBLEM, practicals=(replace(SURGERY, name="A"), practical("B")))
    with pytest.raises(InputError, match="Solve the instance again"):
        render(renamed, solve(PROBLEM), tmp_path)
