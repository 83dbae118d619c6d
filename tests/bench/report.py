"""A suite's results: Markdown on standard output and in a file, and the raw records as JSON."""

import json
import os
import platform
import sys
from collections import defaultdict
from importlib.metadata import version

from blockplan.files import write_atomically


class Report:
    def __init__(self, folder, suite):
        folder.mkdir(parents=True, exist_ok=True)
        self.path = folder / suite
        self.records = []
        self.text = ""
        self.say(f"## {suite.capitalize()}")
        self.say(
            f"{platform.system()} on {platform.machine()}, {os.cpu_count()} cores, "
            f"Python {platform.python_version()}, OR-Tools {version('ortools')}."
        )

    def record(self, **fields):
        """Saved at once, so that an interrupted run keeps what it has measured."""
        self.records.append(fields)
        write_atomically(self.path.with_suffix(".json"), json.dumps(self.records, indent=1))
        print(", ".join(f"{key} {_cell(value)}" for key, value in fields.items()), file=sys.stderr)

    def by(self, key):
        grouped = defaultdict(list)
        for record in self.records:
            grouped[record[key]].append(record)
        return grouped

    def say(self, paragraph):
        print(paragraph, end="\n\n", flush=True)
        self.text += f"{paragraph}\n\n"
        write_atomically(self.path.with_suffix(".md"), self.text)

    def table(self, rows):
        """Each row maps the column headings to its cells."""
        if rows := list(rows):
            lines = [rows[0].keys(), ["---"] * len(rows[0]), *(row.values() for row in rows)]
            self.say("\n".join(f"| {' | '.join(map(_cell, line))} |" for line in lines))


def _cell(value):
    if isinstance(value, float):
        return f"{value:.3g}" if abs(value) < 100 else f"{value:.0f}"
    return "" if value is None else str(value)
