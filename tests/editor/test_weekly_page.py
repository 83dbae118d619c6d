"""The editor of a weekly timetable in real Chromium, used as a planner would."""

import json
import re

import pytest

from blockplan import check, load_plan
from support.browser import PHONE, accessibility_faults, button, middle, press, scrolls_sideways
from support.editing import editor_process, editor_thread, saved, write_semester
from support.published import HOSTILE_NAMES

expect = pytest.importorskip("playwright.sync_api").expect
expect.set_options(timeout=60_000)

MON, TUE, WED = range(3)


@pytest.fixture
def file(tmp_path):
    return write_semester(tmp_path)


def meeting(page, title):
    return page.locator("#week").get_by_role("button", name=re.compile(f"^{re.escape(title)},"))


def spot(page, day, hour, across=0.5):
    """Where an hour of a day begins, on the screen."""
    box = page.locator("#week .day > :is(ol, p, .bars)").nth(day).bounding_box()
    x, y = (hour - 8) / 8, across
    if not page.locator(".chart").count():
        x, y = y, x
    return box["x"] + box["width"] * x, box["y"] + box["height"] * y


def carry(page, source, to):
    """A meeting is gripped at its middle."""
    x, y = middle(source)
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + 8, y)
    expect(page.locator(".lane").first).to_be_attached()
    page.mouse.move(*to)


def plan(page, selection):
    page.get_by_label("What to plan").select_option(selection)
    button(page, "Plan the rest").click()


def test_lectures_first_move_and_pin_one_seminars_around_it_a_clash_undo_and_publish(
    page, file, problems
):
    summary, notice, tip = map(page.locator, ("#summary", "#notice", "#tip"))
    ethics = meeting(page, "Ethics")
    with editor_process(file) as (_, address):
        page.goto(address)
        plan(page, "The lectures")
        expect(summary).to_contain_text("3 of 15 placed")

        carry(page, ethics, spot(page, WED, 15.5))
        expect(tip).to_contain_text(re.compile("Wed 15:00–16:00.*Nothing else moves"))
        assert accessibility_faults(page) == []
        page.mouse.up()
        expect(ethics).to_have_attribute("data-hold", "placed")
        button(page, "Pin").click()
        expect(ethics).to_have_attribute("data-hold", "pinned")
        lectures = saved(file).meetings

        plan(page, "Everything")
        expect(summary).to_contain_text("Whole and valid")
        planned = saved(file).meetings
        assert planned[:3] == lectures
        assert (planned[2].day, planned[2].start) == (WED, 15 * 60)

        carry(page, meeting(page, "Seminar (G1)"), spot(page, WED, 15, across=0.05))
        expect(tip).to_contain_text("not to be moved: Ethics (Wed 15:00–16:00")
        page.mouse.up()
        button(page, "Put it there anyway").click()
        expect(page.locator("#broken")).to_contain_text("These overlap for G1")
        button(page, "Plan the rest").click()
        expect(notice).to_contain_text("These 2 decisions clash")
        expect(notice.locator("li b")).to_have_text(["Ethics", "Seminar (G1)"])
        expect(meeting(page, "Seminar (G1)")).to_have_class(re.compile("clash"))

        button(page, "Undo").click()
        expect(summary).to_contain_text("Whole and valid")
        button(page, "Export the site").click()
        expect(notice).to_contain_text("The site")
        assert load_plan(file.with_name("out") / "plan.json").meetings == planned
        button(page, "Teacher").click()
        expect(meeting(page, "Anatomy")).to_have_count(2)
        expect(ethics).to_have_count(0)
        expect(page.locator("#week .closed")).to_have_count(1)

    # The server was killed. The page and the undo history go on with the next.
    port = int(address.split(":")[-1].strip("/"))
    with page.expect_event("load", timeout=60_000) as by_itself, editor_process(file, port=port):
        assert by_itself.value == page
        expect(button(page, "Teacher")).to_have_attribute("aria-pressed", "true")
        button(page, "Undo").click()
        expect(summary).to_contain_text("3 of 15 placed")
        page.goto("about:blank")
    assert check(file, file.with_name("out") / "plan.json") == []
    problems[:] = [problem for problem in problems if "net::ERR_" not in problem]


def test_dragging_places_makes_room_swaps_and_changes_the_room(page, file):
    file.write_text(file.read_text() + "wishes: [{course: Ethics, room: Annex, weight: 7}]\n")
    tip, notice = page.locator("#tip"), page.locator("#notice")

    def seminars():
        return [(m.class_number, m.day, m.start // 60) for m in saved(file).meetings]

    with editor_thread(file) as address:
        page.goto(address)
        for left, row, day in (6, 1, MON), (5, 4, TUE):
            carry(page, button(page, f"Seminar ×{left}"), spot(page, day, 10.1, (row + 0.5) / 6))
            page.mouse.up()
            expect(meeting(page, f"Seminar (G{row + 1})")).to_be_focused()
        assert seminars() == [(2, MON, 10), (5, TUE, 10)]
        carry(page, meeting(page, "Seminar (G2)"), middle(meeting(page, "Seminar (G5)")))
        page.mouse.up()
        expect(notice).to_contain_text("Swapped")
        assert seminars() == [(2, TUE, 10), (5, MON, 10)]

        button(page, "Group").click()
        page.get_by_label("Group", exact=True).select_option("G2")
        expect(page.locator(".meeting")).to_have_count(1)
        carry(page, button(page, "Ethics"), spot(page, TUE, 11.1))
        expect(tip).to_contain_text(re.compile(r"1 other movesSeminar \(G2\) → "))
        expect(page.locator(".giving-way")).to_have_count(1)
        assert accessibility_faults(page) == []
        page.mouse.up()
        expect(notice).to_contain_text("1 other meeting moved")

        annex = page.locator("#rooms .place")
        expect(annex).to_contain_text("Annex")
        carry(page, meeting(page, "Ethics"), middle(annex))
        expect(tip).to_contain_text("Score 0 → 7 (+7)")
        page.mouse.up()
        expect(page.locator("#summary")).to_contain_text("Score 7")
        page.goto("about:blank")
    assert saved(file).broken == ()


def test_everything_can_be_done_by_keyboard(page, file):
    notice, lab = page.locator("#notice"), meeting(page, "Lab work (G2)")
    with editor_thread(file) as address:
        page.goto(f"{address}#group/0")
        expect(button(page, "Ethics")).to_be_visible()
        while not page.evaluate("document.activeElement.matches('#week')"):
            press(page, "Tab")
        press(
            page, "PageDown", "t", *["ArrowRight"] * 3, "Enter", "ArrowRight", "ArrowDown", "Enter"
        )
        expect(lab).to_be_focused()
        press(page, "w", "Enter")
        expect(lab).to_contain_text("even weeks")
        press(page, "t", "ArrowRight", "Enter", "n", "Enter")
        expect(meeting(page, "Ethics")).to_be_focused()
        press(page, "r", "Enter")
        expect(meeting(page, "Ethics")).to_contain_text("Annex")
        assert [(m.course, m.day, m.start // 60, m.weeks[0]) for m in saved(file).meetings] == [
            ("Ethics", TUE, 8, 1),
            ("Lab work", TUE, 9, 2),
        ]

        press(page, "s", "ArrowDown", "Enter")
        expect(notice).to_contain_text("Swapped")
        assert [m.start // 60 for m in saved(file).meetings] == [10, 8]
        press(page, "p", "ArrowDown", "Delete")
        expect(notice).to_have_text("Removed 1 meeting.")
        press(page, "Control+z", "Control+Enter")
        expect(notice).to_contain_text("13 meetings were placed")
        expect(lab).to_have_attribute("data-hold", "pinned")
        page.goto("about:blank")


def test_names_stay_text_and_the_page_is_accessible_dark_narrow_and_in_german(page, tmp_path):
    names, file = HOSTILE_NAMES[:2], tmp_path / "odd.json"
    instance = {
        "title": names[0],
        "calendar": {"periods": [{"from": "2027-04-12", "to": "2027-04-23"}]},
        "hours": {"from": "08:00", "to": "12:00", "step": 60},
        **dict.fromkeys(("groups", "teachers", "rooms"), names),
        "courses": [{"name": n, "minutes": 60, "classes": "each", "teachers": [n]} for n in names],
    }
    file.write_text(json.dumps(instance))
    page.emulate_media(color_scheme="dark")
    page.set_viewport_size(PHONE)
    with editor_thread(file, language="de") as address:
        page.goto(address)
        page.locator(".chip").first.click()
        page.locator("#possible button").first.click()
        expect(page.locator("#notice")).to_contain_text(f"{names[0]} ({names[0]}) steht jetzt")
        page.get_by_text("Tasten und Zeichen").click()

        assert page.locator("img").count() == 0
        assert accessibility_faults(page) == []
        assert not scrolls_sideways(page)
        page.goto("about:blank")
