"""Small instances to steer, and the editor's server in a process or a thread of its own."""

import html
import json
import re
import subprocess
import sys
import threading
import time
from contextlib import contextmanager
from datetime import date, timedelta
from http.client import HTTPConnection
from urllib.parse import urlsplit

from werkzeug.serving import make_server

import blockplan
from blockplan.blocks.draft import Draft
from blockplan.cli.edit import opener
from blockplan.editor.app import Editor
from blockplan.editor.server import HOST, listen
from blockplan.editor.session import Session
from blockplan.editor.settings import Settings

# Three groups in six weeks, which Surgery fills: it takes two weeks and has one place.
WARDS = """\
# The comments of this file must outlive the editor.
title: Wards
calendar:
  periods: [{from: 2027-01-04, to: 2027-02-12}]
groups: [G1, G2, {name: G3, away: [2027-01-05]}]
practicals:
  - {name: Surgery, weeks: 2, capacity: 1}  # one theatre
  - {name: Medicine, weeks: 1, capacity: 1}
  - {name: Skin, weeks: 1, capacity: 2, after: [Medicine]}
"""
# Six groups on three days. Anatomy and Ethics are their lectures.
SEMESTER = """\
# The comments of this file must outlive the editor.
title: Semester
calendar: {periods: [{from: 2027-04-12, to: 2027-05-21}], workdays: [mon, tue, wed]}
hours: {from: "08:00", to: "16:00", step: 60}
groups: [G1, G2, G3, G4, G5, G6]
teachers: [{name: Anatomy staff, closed: [{days: [wed], from: "14:00"}]}]
rooms: [Hall, Annex, Seminar room, Lab]
courses:
  - {name: Anatomy, minutes: 120, meetings: 2, days_apart: 1, teachers: [Anatomy staff],
     rooms: [Hall, Annex]}
  - {name: Ethics, minutes: 60, rooms: [Hall, Annex]}
  - {name: Seminar, minutes: 120, classes: each, rooms: [Seminar room]}
  - {name: Lab work, minutes: 120, classes: each, rooms: [Lab], weeks: {one_of: [odd, even]}}
"""
BEFORE_THE_TERM = date(2026, 12, 1)


def week(number):
    """The Monday of a week of 2027."""
    return date(2027, 1, 4) + timedelta(weeks=number - 1)


def write_wards(folder):
    path = folder / "wards.yaml"
    path.write_text(WARDS, encoding="utf-8")
    return path


def saved(file):
    return blockplan.Draft(file, file.with_suffix(".draft.json"))


@contextmanager
def editor_process(file, *words, port=0):
    """Yields the process and its address. It is killed at the end, with no time to tidy up."""
    command = [sys.executable, "-m", "blockplan", "edit", file.name, "--port", str(port)]
    command += ["--today", str(BEFORE_THE_TERM), *words]
    with subprocess.Popen(
        command, cwd=file.parent, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, text=True
    ) as process:
        try:
            address = process.stdout.readline().strip()
            assert address.startswith("http://127.0.0.1:")
            yield process, address
        finally:
            process.kill()


@contextmanager
def editor_thread(file, **settings):
    """Yields the address. Quicker to start than a process."""
    paths = file, file.with_suffix(".draft.json"), file.with_name("out")
    with listen(0) as listener:
        port = listener.getsockname()[1]
        editor = Editor(
            Session(Settings(*paths, **{"today": BEFORE_THE_TERM} | settings), opener(file)), port
        )
        server = make_server(HOST, port, editor.app, threaded=True, fd=listener.fileno())
        thread = threading.Thread(target=server.serve_forever, args=[0.02])
        thread.start()
        try:
            yield f"http://{HOST}:{port}/"
        finally:
            server.shutdown()
            thread.join()
            editor.close()


def make_searches_last_until_cancelled(monkeypatch, kind=Draft):
    plan_rest = kind.plan_rest

    def patient(draft, *arguments, cancel, **options):
        cancel.wait()
        return plan_rest(draft, *arguments, cancel=cancel, **options)

    monkeypatch.setattr(kind, "plan_rest", patient)


class Tab:
    """Asks as the editor's page does."""

    def __init__(self, address):
        self.port = urlsplit(address).port
        self.reload()

    def request(self, method, path, body=None, headers=None):
        connection = HTTPConnection("127.0.0.1", self.port, timeout=120)
        connection.request(
            method, path, body, {"Content-Type": "application/json", **(headers or {})}
        )
        response = connection.getresponse()
        self.headers, text = response.headers, response.read().decode()
        connection.close()
        return response.status, text

    def reload(self):
        _, self.page = self.request("GET", "/")
        self.state = json.loads(re.search(r'id="state">(.*)</script>', self.page)[1])

    def post(self, route, headers=None, **fields):
        body = json.dumps({"revision": self.state["revision"], **fields})
        status, text = self.request("POST", f"/api/{route}", body, headers)
        if self.headers["Content-Type"] == "application/json" and route != "places":
            self.state = self.state | json.loads(text)
        return status

    def place(self, unit, number, headers=None):
        return self.post("step", headers, step="place", start=str(week(number)), **unit)

    def plan(self):
        assert self.post("plan") == 200
        self.wait()

    def wait(self):
        while self.state["planning"]:
            time.sleep(0.05)
            self.post("state")

    def told(self, part):
        return (self.state[part] or {}).get("html", "")

    def step(self, step, **fields):
        """Take it, wait for any search, and load the page anew if it has to be."""
        status = self.post("step", step=step, **fields)
        self.wait()
        if self.state.get("reload"):
            self.reload()
        return status

    def click(self, label, after=""):
        """Press the notice's first button with this label that comes after some text."""
        shown = html.unescape(self.told("notice"))
        button = re.search(rf"data-step='([^']*)'[^>]*>{label}<", shown[shown.index(after) :])
        return self.step(**json.loads(button[1]))


def write_semester(folder):
    path = folder / "semester.yaml"
    path.write_text(SEMESTER, encoding="utf-8")
    return path
