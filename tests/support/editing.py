"""A small instance to steer, and the editor's server in a process or a thread of its own."""

import subprocess
import sys
import threading
from contextlib import contextmanager
from datetime import date, timedelta

from werkzeug.serving import make_server

from blockplan import Draft
from blockplan.blocks.editor.editing import BlockEditing
from blockplan.editor.app import Editor
from blockplan.editor.server import HOST, listen
from blockplan.editor.session import Session, Settings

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


def week(number):
    """The Monday of a week of 2027."""
    return date(2027, 1, 4) + timedelta(weeks=number - 1)


def write_wards(folder):
    path = folder / "wards.yaml"
    path.write_text(WARDS, encoding="utf-8")
    return path


@contextmanager
def editor_process(file, *words, port=0):
    """Yields the process and its address. It is killed at the end, with no time to tidy up."""
    command = [sys.executable, "-m", "blockplan", "edit", file.name, "--port", str(port), *words]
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
        editor = Editor(Session(Settings(*paths, **settings), BlockEditing), port)
        server = make_server(HOST, port, editor.app, threaded=True, fd=listener.fileno())
        thread = threading.Thread(target=server.serve_forever, args=[0.02])
        thread.start()
        try:
            yield f"http://{HOST}:{port}/"
        finally:
            server.shutdown()
            thread.join()
            editor.close()


def make_searches_last_until_cancelled(monkeypatch):
    plan_rest = Draft.plan_rest

    def patient(draft, *arguments, cancel, **options):
        cancel.wait()
        return plan_rest(draft, *arguments, cancel=cancel, **options)

    monkeypatch.setattr(Draft, "plan_rest", patient)
