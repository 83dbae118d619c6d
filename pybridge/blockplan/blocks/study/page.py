"""The heat map of a study, laid out like the paper's Tables 1 and 2."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from blockplan.blocks.study.trials import Cell, Trial
from blockplan.engine.terms import Term
from blockplan.publishing.templates import environment
from blockplan.wording import Wording

MARK = b'<meta name="blockplan" content="comparison">'
TABLES = {1: "abcd", 2: "defg"}
# The most backtracks of each shade.
SHADES = (0, 10, 100, 1000)


class Row(NamedTuple):
    """A variant with its trial, if it has run, on each instance."""

    variant: str
    trials: list[Trial | None]

    @property
    def decided(self) -> int:
        return sum(trial is not None and trial.status != "unknown" for trial in self.trials)


def heat_map(
    cells: Sequence[Cell], done: Mapping[Cell, Trial], settings: Mapping[str, Term], words: Wording
) -> str:
    tables: dict[int, dict[str, list[Row]]] = {number: {} for number in TABLES}
    rows: dict[tuple[str, str], Row] = {}
    for cell in cells:
        row = rows.setdefault((cell.strategy, cell.variant), Row(cell.variant, []))
        row.trials.append(done.get(cell))
    for (strategy, variant), row in sorted(rows.items()):
        for number, variants in TABLES.items():
            if variant in variants:
                tables[number].setdefault(strategy, []).append(row)
    # Both tables have d, which alone does not call for the second.
    asked = {cell.variant for cell in cells}
    if asked.isdisjoint("efg"):
        del tables[2]
    elif asked.isdisjoint("abc"):
        del tables[1]

    def seconds(trial: Trial) -> str:
        text = f"{trial.seconds:.2f}"
        return text.replace(".", ",") if words.language == "de" else text

    return (
        environment(words.language)
        .get_template("blocks/study/page.html")
        .render(
            standalone=True,
            tables=tables,
            instances=list(dict.fromkeys(cell.instance for cell in cells)),
            settings=settings,
            done=len(done),
            total=len(cells),
            shades=SHADES,
            shade=lambda trial: sum(trial.backtracks > most for most in SHADES),
            seconds=seconds,
        )
    )
