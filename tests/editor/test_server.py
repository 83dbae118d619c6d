"""The editor's server as tabs meet it: its guards, and that no work is lost."""

import base64
import json
import signal

import pytest

from blockplan import Draft, check, solve
from blockplan.editor.server import listen
from support.editing import (
    WARDS,
    Tab,
    editor_process,
    editor_thread,
    make_searches_last_until_cancelled,
    week,
    write_wards,
)

G1_SURGERY = {"group": 0, "practical": 0}
G2_SURGERY = {"group": 1, "practical": 0}


@pytest.fixture
def file(tmp_path):
    return write_wards(tmp_path)


@pytest.fixture
def tab(file):
    with editor_thread(file) as address:
        yield Tab(address)


@pytest.fixture(scope="module")
def guarded(tmp_path_factory):
    file = write_wards(tmp_path_factory.mktemp("guarded"))
    with editor_process(file) as (_, address):
        yield Tab(address), file


def saved(file, name="wards.draft.json"):
    return Draft(file, file.with_name(name))


def starts(draft):
    return [(unit.group, unit.start) for unit in draft.units]


def edit_outside(file):
    theirs = saved(file)
    theirs.place("G3", "Surgery", week(5))
    theirs.save(file.with_name("wards.draft.json"))


def test_it_listens_on_loopback_only():
    with listen(0) as listener:
        assert listener.getsockname()[0] == "127.0.0.1"


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "elsewhere.test"},
        {"Host": "127.0.0.1.elsewhere.test:{port}"},
        {"Host": "elsewhere.test:{port}", "Origin": "http://elsewhere.test:{port}"},
        {"Origin": "http://elsewhere.test"},
        {"Origin": "http://127.0.0.1"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "cross-site"},
        {"Sec-Fetch-Site": "same-site"},
    ],
    ids=str,
)
def test_other_origins_and_host_names_can_neither_read_nor_write(guarded, headers):
    tab, file = guarded
    headers = {name: value.format(port=tab.port) for name, value in headers.items()}
    assert tab.place(G1_SURGERY, 1, headers) == 403
    assert tab.request("GET", "/draft.json", headers=headers)[0] == 403
    assert list(file.parent.iterdir()) == [file]


def test_its_own_page_and_a_link_to_it_are_answered(guarded):
    tab, _ = guarded
    for host in f"127.0.0.1:{tab.port}", f"localhost:{tab.port}":
        own = {"Host": host, "Origin": f"http://{host}", "Sec-Fetch-Site": "same-origin"}
        assert tab.post("state", own) == 200
    link = {"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "document"}
    assert tab.request("GET", "/", headers=link)[0] == 200
    assert "frame-ancestors 'none'" in tab.headers["Content-Security-Policy"]


def test_a_form_cannot_take_a_step_and_only_the_pages_own_files_are_served(guarded):
    tab, _ = guarded
    assert tab.place(G1_SURGERY, 1, {"Content-Type": "text/plain"}) == 415
    for path in "/wards.yaml", "/site/index.html", "/editor/page.html", "/editor/..%2Fsite.css":
        assert tab.request("GET", path)[0] == 404


@pytest.mark.parametrize(
    ("route", "fields", "status"),
    [
        ("step", {"step": "fly"}, 400),
        ("step", {"step": ["pin"]}, 400),
        ("step", {"step": "pin", "group": 3}, 400),
        ("step", {"step": "pin", "group": -1}, 400),
        ("step", {"step": "swap", **G1_SURGERY}, 400),
        ("step", {"step": "place", **G1_SURGERY, "start": "soon"}, 422),
        ("step", {"step": "undo"}, 422),
        ("step", {"step": "export"}, 422),
        ("step", {"step": "keep_mine"}, 422),
        ("places", {"group": 0}, 400),
        ("places", {**G1_SURGERY, "start": "soon"}, 400),
        ("open", {"name": "plan.json", "content": "ä"}, 400),
        ("open", {"name": "plan.json", "content": "e30x"}, 422),
    ],
    ids=str,
)
def test_a_faulty_request_is_refused_and_changes_nothing(guarded, route, fields, status):
    tab, file = guarded
    assert tab.post(route, **fields) == status
    assert list(file.parent.iterdir()) == [file]


def test_work_survives_a_kill_and_the_instance_is_never_written(file):
    with editor_process(file) as (_, address):
        tab = Tab(address)
        tab.place(G1_SURGERY, 3)
        tab.post("step", step="pin", **G1_SURGERY)
    with editor_process(file) as (process, address):
        old, tab = tab, Tab(address)
        assert "Surgery, G1, 18 Jan – 29 Jan 2027, pinned" in tab.page
        old.port = tab.port
        assert old.place(G2_SURGERY, 1) == 409
        assert old.state["reload"]
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == 0
    assert starts(saved(file)) == [("G1", week(3))]
    assert file.read_text(encoding="utf-8") == WARDS


def test_a_second_tab_is_refused_until_it_has_seen_the_first_ones_step(file, tab):
    second = Tab(f"http://127.0.0.1:{tab.port}/")
    assert tab.place(G1_SURGERY, 1) == 200

    assert second.place(G1_SURGERY, 3) == 409

    assert "changed elsewhere" in second.told("refusal")
    assert set(second.state["pieces"]) == {"row-0", "load-0", "summary"}
    assert starts(saved(file)) == [("G1", week(1))]
    assert second.place(G2_SURGERY, 3) == 200


@pytest.mark.parametrize("choice", ["keep_mine", "take_theirs"])
def test_after_an_outside_edit_the_planner_chooses_and_both_versions_are_kept(file, tab, choice):
    tab.place(G1_SURGERY, 1)
    edit_outside(file)
    mine, theirs = [("G1", week(1))], [("G1", week(1)), ("G3", week(5))]

    assert tab.place(G2_SURGERY, 3) == 409
    assert "changed outside" in tab.told("alert")
    assert starts(saved(file)) == theirs
    assert tab.post("step", step=choice) == 200

    kept = starts(saved(file)), starts(saved(file, "wards.draft.1.json"))
    assert kept == ((mine, theirs) if choice == "keep_mine" else (theirs, mine))
    assert tab.state["alert"] is None


def test_a_draft_that_was_damaged_or_deleted_outside_is_written_again(file, tab):
    tab.place(G1_SURGERY, 1)
    draft = file.with_name("wards.draft.json")
    draft.write_text("{")
    assert tab.post("step", step="take_theirs") == 422
    assert tab.post("step", step="keep_mine") == 200
    assert "{" in {path.read_text() for path in file.parent.glob("wards.draft.?.json")}
    draft.unlink()
    tab.post("state")
    assert starts(saved(file)) == [("G1", week(1))]


def test_a_step_that_cannot_be_saved_says_so_and_is_saved_later(file, tab):
    in_the_way = file.with_name("wards.draft.json")
    in_the_way.mkdir()
    tab.place(G1_SURGERY, 1)
    assert "not saved" in tab.told("alert")
    in_the_way.rmdir()
    tab.post("state")
    assert tab.state["alert"] is None
    assert starts(saved(file)) == [("G1", week(1))]


def test_a_changed_instance_is_read_again_and_what_it_drops_is_kept_aside(file, tab):
    tab.place(G1_SURGERY, 1)
    tab.place(G2_SURGERY, 3)
    file.write_text(WARDS.replace("weeks: 2", "weks: 2"), encoding="utf-8")
    tab.post("state")
    assert "weks" in tab.told("alert")

    file.write_text(WARDS.replace("G2, ", ""), encoding="utf-8")
    assert tab.place(G2_SURGERY, 5) == 409
    tab.reload()

    assert tab.state["alert"] is None
    assert "Surgery of G2" in tab.told("notice")
    assert "wards.draft.1.json" in tab.told("notice")
    assert len(saved(file, "wards.draft.1.json").left_out) == 1


def test_earlier_work_goes_before_the_plan_that_the_command_names(file):
    plan = file.with_name("plan.json")
    plan.write_text(json.dumps(solve(file, explain=False).to_dict()))
    with editor_thread(file, previous=plan) as address:
        tab = Tab(address)
        assert "Whole and valid" in tab.page
        tab.post("step", step="remove")
        tab.place(G1_SURGERY, 1)
    with editor_thread(file, previous=plan) as address:
        tab = Tab(address)
        assert "1 of 9 placed" in tab.page
        assert tab.post("step", step="restart") == 200
    assert len(saved(file).units) == 9
    assert starts(saved(file, "wards.draft.1.json")) == [("G1", week(1))]


def test_the_exported_site_is_valid_and_its_spreadsheet_opens_again(file, tab):
    tab.plan()
    assert tab.post("step", step="export") == 200
    assert check(file, file.parent / "out" / "plan.json") == []
    assert tab.request("GET", "/site/index.html")[0] == 200
    planned = saved(file).units
    tab.post("step", step="remove")

    content = base64.b64encode((file.parent / "out" / "plan.xlsx").read_bytes()).decode()
    assert tab.post("open", name="Plän.XLSX", content=content) == 200

    assert saved(file).units == planned


def test_many_moves_that_the_planner_has_not_seen_are_only_offered(file):
    # All twelve groups start Surgery together, so all of them follow the first.
    file.write_text(
        "calendar: {periods: [{from: 2027-01-04, to: 2027-01-15}]}\n"
        "groups: 12\n"
        "practicals: [{name: Surgery, weeks: 1, start_days: 1}]\n"
    )
    with editor_thread(file) as address:
        tab = Tab(address)
        tab.place(G1_SURGERY, 1)
        tab.plan()
        drop = {"step": "place", **G1_SURGERY, "start": str(week(2)), "makeRoom": True}
        tab.post("step", **drop)
        assert "Move 11 others" in tab.told("notice")
        assert saved(file).unit("2", "Surgery").start == week(1)
        tab.post("step", **drop, shown=True)
    assert {unit.start for unit in saved(file).units} == {week(2)}


def test_no_step_is_taken_while_the_search_runs(file, tab, monkeypatch):
    make_searches_last_until_cancelled(monkeypatch)
    tab.post("plan")
    assert tab.place(G1_SURGERY, 1) == 409
    tab.post("cancel")
    tab.wait()
    assert "cancelled" in tab.told("notice")
    assert tab.place(G1_SURGERY, 1) == 200


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--from", "missing.json"], "missing.json"),
        (["--draft", "wards.yaml"], "can't be its own"),
        (["--port", "70000"], "65535"),
    ],
)
def test_the_command_refuses_bad_input(file, command, words, message):
    result = command("edit", file.name, "--port", "0", *words, cwd=file.parent)
    assert (result.returncode, result.stdout) == (2, "")
    assert message in result.stderr
    assert file.read_text(encoding="utf-8") == WARDS
