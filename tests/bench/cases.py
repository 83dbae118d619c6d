"""The instances of a run: files in a folder, which may have been generated."""

import json
import re
from dataclasses import dataclass
from pathlib import Path

from bench.families import generate
from blockplan import load
from blockplan.errors import Fault, InputError

ENDINGS = (".json", ".yaml", ".yml", ".xlsx", ".dzn")


@dataclass(frozen=True)
class Case:
    """`verdict` is the right answer, where the folder's verdicts.tsv gives one."""

    path: Path
    verdict: str | None = None

    @property
    def name(self):
        return self.path.stem

    @property
    def family(self):
        """The name up to its first number, and any size after that: year-06-2000 is year-2000."""
        return re.sub(r"-\d+", "", self.name, count=1)

    def load(self):
        return load(self.path)


def in_folder(folder, endings=ENDINGS):
    verdicts = _verdicts(folder / "verdicts.tsv")
    files = [path for path in folder.iterdir() if path.suffix.lower() in endings]
    return [Case(path, verdicts.get(path.stem)) for path in sorted(files, key=lambda p: p.stem)]


def _verdicts(path):
    lines = path.read_text("utf-8-sig", "replace").splitlines() if path.exists() else []
    verdicts = {}
    for number, line in enumerate(lines, 1):
        if match := re.fullmatch(r"(.+?)\s+(solved|infeasible)", line.strip(), re.IGNORECASE):
            verdicts[match[1]] = match[2].lower()
        elif line.strip():
            cure = "Write the instance's name, a tab, and solved or infeasible, in UTF-8."
            raise InputError([Fault(str(path), f"line {number}", "This is no verdict.", cure)])
    return verdicts


def generated(folder, family, seed, groups=None):
    return written(folder, generate(family, seed, groups))


def written(folder, data):
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / f"{data['title']}.json"
    path.write_text(json.dumps(data, indent=1) + "\n", encoding="utf-8")
    return Case(path)
