"""The editor in real Chromium, used as a planner would."""

import json
import re

import pytest

from blockplan import Draft, InputWarning, check
from blockplan.blocks import formats
from support.browser import PHONE, accessibility_faults, button, middle, press, scrolls_sideways
from support.editing import (
    editor_process,
    editor_thread,
    make_searches_last_until_cancelled,
    saved,
    week,
    write_wards,
)
from support.published import HOSTILE_NAMES, rotation

expect = pytest.importorskip("playwright.sync_api").expect
expect.set_options(timeout=60_000)


@pytest.fixture
def file(tmp_path):
    return write_wards(tmp_path)


@pytest.fixture
def editor(page, file):
    with editor_thread(file) as address:
        page.goto(address)
        yield page
        page.goto("about:blank")


def unit(page, practical, group):
    return page.get_by_role("button", name=re.compile(f"^{practical}, {group},"))


def carry(page, source, number):
    """Press on the source, and bring it over the mark of a week."""
    x, y = middle(source)
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + 8, y)
    sign = page.locator(".lane .sign").nth(number - 1)
    page.mouse.move(*middle(sign))
    expect(sign).to_have_class(re.compile("aimed"))
    return sign


def drag_from_tray(page, practical, group, number):
    page.get_by_title(group, exact=True).click()
    carry(page, button(page, practical), number)
    page.keyboard.down("Shift")
    page.mouse.up()
    page.keyboard.up("Shift")
    expect(unit(page, practical.split()[0], group)).to_be_visible()


def test_drag_pin_plan_the_rest_clash_undo_save_and_reopen(page, file, problems):
    summary, notice = page.locator("#summary"), page.locator("#notice")
    with editor_process(file) as (_, address):
        page.goto(address)
        drag_from_tray(page, "Surgery", "G1", 1)
        expect(page.locator("#loads .gauge").first).to_have_text("1/1")
        button(page, "Pin").click()
        expect(unit(page, "Surgery", "G1")).to_have_attribute("data-hold", "pinned")

        button(page, "Plan the rest").click()
        expect(summary).to_contain_text("Whole and valid")
        planned = saved(file).units
        assert saved(file).unit("G1", "Surgery").start == week(1)

        carry(page, unit(page, "Surgery", "G2"), 1)
        expect(page.locator("#tip")).to_contain_text("Pinned: Surgery of G1")
        page.mouse.up()
        button(page, "Put it there anyway").click()
        expect(page.locator("#broken")).to_contain_text("Surgery has 1 place for 2 groups")
        expect(page.locator("#loads .gauge.over").first).to_have_text("2/1!")
        button(page, "Plan the rest").click()
        expect(notice).to_contain_text("These 2 decisions clash")
        expect(notice.locator("li b")).to_have_text(["Surgery of G1", "Surgery of G2"])
        assert accessibility_faults(page) == []

        button(page, "Undo").click()
        expect(summary).to_contain_text("Whole and valid")
        with page.expect_download() as download:
            page.get_by_role("link", name="Save a copy").click()
        download.value.save_as(file.with_name("copy.json"))
        button(page, "Clear").click()
        expect(summary).to_contain_text("1 of 9 placed")
        page.reload()
        expect(summary).to_contain_text("1 of 9 placed")

    expect(page.locator("#offline")).to_be_visible()
    port = int(address.split(":")[-1].strip("/"))
    with page.expect_event("load", timeout=60_000) as by_itself, editor_process(file, port=port):
        assert by_itself.value == page
        expect(page.locator("#offline")).to_be_hidden()
        expect(summary).to_contain_text("1 of 9 placed")
        page.locator("#file").set_input_files(file.with_name("copy.json"))
        expect(summary).to_contain_text("Whole and valid")
        expect(unit(page, "Surgery", "G1")).to_have_attribute("data-hold", "pinned")
        assert saved(file).units == planned
        page.goto("about:blank")
    problems[:] = [problem for problem in problems if "net::ERR_" not in problem]


def test_a_drop_moves_the_others_that_it_has_shown(editor, file):
    button(editor, "Plan the rest").click()
    expect(editor.locator("#summary")).to_contain_text("Whole and valid")
    before = saved(file)
    place = next(place for place in before.places("G1", "Surgery") if place.moves)

    sign = carry(editor, unit(editor, "Surgery", "G1"), (place.unit.start - week(1)).days // 7 + 1)
    expect(sign).to_have_text(str(place.cost))
    expect(editor.locator(".unit.giving-way")).to_have_count(place.cost)
    assert accessibility_faults(editor) == []
    editor.mouse.up()

    expect(editor.locator(".unit.changed")).to_have_count(place.cost)
    assert set(saved(file).units) - set(before.units) == {
        place.unit,
        *(m.after for m in place.moves),
    }
    assert check(file, saved(file).to_plan()) == []


def test_a_quick_drag_places_from_the_tray_and_swaps_between_groups(editor, file):
    def fling(source, x, y):
        editor.mouse.move(*middle(source))
        editor.mouse.down()
        editor.mouse.move(x, y)
        editor.mouse.up()

    for row, number in (0, 2), (1, 4):
        editor.get_by_title("G3", exact=True).click()
        x, _ = middle(editor.locator("#timetable .week").nth(number - 1))
        fling(button(editor, "Medicine"), x, middle(editor.locator(f"#row-{row}"))[1])
        expect(unit(editor, "Medicine", f"G{row + 1}")).to_be_visible()
    assert [unit.start for unit in saved(file).units] == [week(2), week(4)]

    fling(unit(editor, "Medicine", "G2"), *middle(unit(editor, "Medicine", "G1")))
    expect(editor.locator("#notice")).to_contain_text("Swapped")
    assert [unit.start for unit in saved(file).units] == [week(4), week(2)]


def test_with_sites_no_row_shifts_under_a_practical_from_the_tray(page, tmp_path):
    file, sites = tmp_path / "sites.json", ["North", "South", "West"]
    instance = {
        "calendar": {"periods": [{"from": "2027-01-04", "to": "2027-01-29"}]},
        "groups": 8,
        "sites": sites,
        "practicals": [
            {"name": "Ward", "weeks": 1, "sites": [{"name": "North", "capacity": 0}, *sites[1:]]}
        ],
    }
    file.write_text(json.dumps(instance))
    with editor_thread(file) as address:
        page.goto(address)
        x, _ = middle(page.locator("#timetable .week").nth(2))
        heights = [middle(page.locator(f"#row-{row}"))[1] for row in range(6)]
        page.mouse.move(*middle(button(page, "Ward")))
        page.mouse.down()
        for row, y in enumerate(heights):
            page.mouse.move(x, y)
            expect(page.locator(f"#row-{row} .sign.aimed")).to_be_visible()
        page.mouse.up()
        expect(unit(page, "Ward", "Group 6")).to_be_visible()
        page.goto("about:blank")
    assert [(u.group, u.start, u.site) for u in saved(file).units] == [("6", week(3), "South")]


def test_everything_can_be_done_by_keyboard(editor, file):
    notice, medicine = editor.locator("#notice"), unit(editor, "Medicine", "G2")
    while not editor.evaluate("document.activeElement.matches('.group')"):
        press(editor, "Tab")

    press(editor, "ArrowDown", "Enter", "ArrowRight", "Enter", "ArrowRight", "Enter")
    expect(medicine).to_be_focused()
    press(editor, "Enter", "ArrowLeft", "Escape", "Enter", "ArrowRight", "Enter", "p")
    expect(medicine).to_have_attribute("data-hold", "pinned")
    assert saved(file).unit("G2", "Medicine").start == week(3)

    press(editor, "Control+Enter")
    expect(notice).to_contain_text("8 turns were placed")
    expect(medicine).to_be_focused()
    before = saved(file)
    first, second, _ = (unit for unit in before.units if unit.group == "G1")
    press(editor, "ArrowUp", "Home", "ArrowRight", "s", "ArrowRight", "Shift+Enter")
    expect(notice).to_contain_text("Swapped")
    assert saved(file).unit("G1", second.practical).start == first.start

    press(editor, "Delete")
    expect(notice).to_have_text("Removed 1 turn.")
    press(editor, "Control+z", "Control+z", "Control+z", "Control+y")
    expect(notice).to_have_text("Redone.")
    assert saved(file).units == before.units


def test_a_tab_cancels_the_search_and_follows_changes_made_elsewhere(editor, file, monkeypatch):
    make_searches_last_until_cancelled(monkeypatch)
    button(editor, "Plan the rest").click()
    button(editor, "Cancel").click()
    expect(editor.locator("#notice")).to_contain_text("cancelled")
    expect(editor.locator("#summary")).to_contain_text("0 of 9 placed")

    # As another tab would.
    revision = re.search(r'"revision": "(.*?)"', editor.request.get(editor.url).text())[1]
    step = {"step": "place", "group": 0, "practical": 0, "start": str(week(1))}
    editor.request.post(f"{editor.url}api/step", data=step | {"revision": revision})
    expect(unit(editor, "Surgery", "G1")).to_be_visible()

    Draft(file).save(file.with_suffix(".draft.json"))
    button(editor, "Load the file").click()
    expect(editor.locator("#summary")).to_contain_text("0 of 9 placed")


def test_a_group_is_found_by_its_name_and_a_unit_changes_its_site(page, tmp_path):
    file = tmp_path / "sites.json"
    instance = {
        "calendar": {"periods": [{"from": "2027-01-04", "to": "2027-01-15"}]},
        "groups": 60,
        "sites": ["North", "South"],
        "practicals": [{"name": "Ward", "weeks": 1, "sites": ["North", "South"]}],
    }
    file.write_text(json.dumps(instance))
    with editor_thread(file) as address:
        page.goto(address)
        page.get_by_role("searchbox").fill("57")
        expect(page.locator("#row-56")).to_be_in_viewport()
        press(page, "Enter", "Enter", "Enter", "ArrowDown", "ArrowRight", "Enter")
        expect(unit(page, "Ward", "Group 57")).to_be_focused()
        page.goto("about:blank")
    assert [(u.group, u.start, u.site) for u in saved(file).units] == [("57", week(2), "South")]


def test_each_repeat_is_placed_moved_and_pinned_by_itself(page, tmp_path):
    file = tmp_path / "repeats.json"
    wards = {"name": "Wards", "weeks": 1, "times": {"min": 2, "max": 3}}
    instance = {
        "calendar": {"periods": [{"from": "2027-01-04", "to": "2027-02-12"}]},
        "groups": [{"name": "G1", "leave": ["2027-01-12", "2028-01-12"]}],
        "practicals": [wards | {"apart": [{"practical": "Wards", "weeks": 1}]}],
        "quotas": [{"name": "Late", "dates": ["2027-02-12"], "min": 1}],
    }
    file.write_text(json.dumps(instance))
    units = unit(page, "Wards", "G1")
    with pytest.warns(InputWarning), editor_thread(file) as address:
        page.goto(address)
        expect(page.locator("#warnings")).to_contain_text("2028")
        expect(page.locator("#row-0 .leave")).to_have_count(1)
        drag_from_tray(page, "Wards ×2", "G1", 1)
        carry(page, button(page, "Wards"), 3)
        expect(page.locator(".lane .sign").first).to_have_class(re.compile("taken"))
        page.keyboard.down("Shift")
        page.mouse.up()
        page.keyboard.up("Shift")
        expect(units.nth(1)).to_be_focused()
        expect(page.locator("#tray-may")).to_be_visible()
        expect(page.locator("#summary")).to_contain_text("1 rule not yet met")
        expect(page.locator("#lacking")).to_contain_text("Late")
        assert accessibility_faults(page) == []

        press(page, "Enter", "End", "Enter", "p")
        expect(units.nth(1)).to_have_attribute("data-hold", "pinned")
        expect(units.first).to_have_attribute("data-hold", "placed")
        expect(page.locator("#summary")).to_contain_text("Whole and valid")
        press(page, "ArrowLeft", "Delete")
        expect(units).to_have_count(1)
        page.goto("about:blank")
        assert [unit.start for unit in saved(file).pinned] == [week(6)]


def test_names_stay_text_and_the_page_is_accessible_dark_narrow_and_in_german(page, tmp_path):
    names = HOSTILE_NAMES[:3]
    instance, plan = rotation(names, [*names, "a'b"], title=names[0])
    formats.save(instance, tmp_path / "odd.json")
    (tmp_path / "plan.json").write_text(json.dumps(plan.to_dict()))
    page.emulate_media(color_scheme="dark")
    page.set_viewport_size(PHONE)
    with editor_thread(tmp_path / "odd.json", previous=tmp_path / "plan.json", language="de") as at:
        page.goto(at)
        page.locator("#row-1 .unit").first.click()
        expect(page.locator("#selected-name")).to_have_text(f"{names[1]}, {names[1]}")
        page.locator("#possible button").first.click()
        expect(page.locator("#notice")).to_contain_text(f"{names[1]} von {names[1]}")
        page.get_by_text("Tasten und Zeichen").click()

        assert page.locator("img").count() == 0
        assert accessibility_faults(page) == []
        assert not scrolls_sideways(page)
        page.goto("about:blank")
