"""The CPU time that the editor's server takes to answer: `python tests/editor/timing.py FILE...`

It plans each instance from an empty draft, and then picks up, searches for and drops random units
or meetings.
"""

import sys
import time
from collections import defaultdict
from datetime import date
from pathlib import Path
from random import Random
from statistics import median
from tempfile import TemporaryDirectory

from blockplan.cli.edit import opener
from blockplan.editor.app import Editor
from blockplan.editor.session import Session
from blockplan.editor.settings import Settings

PARTS = 20


class Stopwatch:
    def __init__(self, session):
        self.session = session
        self.client = Editor(session, 80).app.test_client()
        self.milliseconds = defaultdict(list)

    def post(self, label, route, **fields):
        began = time.process_time()
        answer = self.client.post(
            f"/api/{route}", json={"revision": self.session.revision, **fields}
        )
        while self.session.busy:
            time.sleep(0.01)
        self.milliseconds[label].append(1000 * (time.process_time() - began))
        return answer.json


def measure(file, folder):
    session = Session(Settings(file, folder / "draft.json", folder, today=date.min), opener(file))
    view = session.editing.view
    watch, random = Stopwatch(session), Random(0)
    watch.post("plan the rest, from empty", "plan")
    costs, agreed = [], {"makeRoom": True, "shown": True}
    for key in view.keys(random.sample(view.parts(), PARTS)):
        marks = watch.post("pick up", "places", **key)["marks"]
        if "course" in key:
            watch.post("show a week", "sheet", **key)
        if not (possible := [mark for mark in marks if mark["state"] in ("free", "moves")]):
            continue
        mark = random.choice(possible)
        spot = key | mark["spot"]
        (mark,) = watch.post("search one place", "places", **spot)["marks"]
        costs.append(mark["sign"])
        if mark["found"] and watch.post("drop", "step", step="place", **agreed, **spot):
            watch.post("undo", "step", step="undo")
    print(f"{file.name}: {len(view.parts())} placed; others moved: {' '.join(costs)}")
    for label, times in watch.milliseconds.items():
        print(f"  {label:28} median {median(times):6.0f} ms, most {max(times):6.0f} ms")


if __name__ == "__main__":
    for name in sys.argv[1:]:
        with TemporaryDirectory() as scratch:
            measure(Path(name), Path(scratch))
