"""The instances of a run: files in a folder, which may have been generated."""

import json
import re
from dataclasses import dataclass
from pathlib import Path

from bench.families import generate
from blockplan import load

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


def in_folder(folder):
    verdicts = {}
    if (listed := folder / "verdicts.tsv").exists():
        lines = listed.read_text(encoding="utf-8").splitlines()
        verdicts = dict(line.split("\t")[:2] for line in lines if "\t" in line)
    files = [path for path in folder.iterdir() if path.suffix.lower() in ENDINGS]
    return [Case(path, verdicts.get(path.stem)) for path in sorted(files, key=lambda p: p.stem)]


def generated(folder, family, seed, groups=None):
    return written(folder, generate(family, seed, groups))


def written(folder, data):
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / f"{data['title']}.json"
    path.write_text(json.dumps(data, indent=1) + "\n", encoding="utf-8")
    return Case(path)
