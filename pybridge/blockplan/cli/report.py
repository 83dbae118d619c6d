"""A plan as text: the timetable, what moved, the score and the verdict."""

from __future__ import annotations

from collections.abc import Iterator
from importlib import import_module
from typing import Any

from blockplan.api import module
from blockplan.cli.terminal import counted, region_line
from blockplan.plans import CommonPlan

_TEXTS = {"blocks": "blockplan.cli.block_text", "weekly": "blockplan.cli.weekly_text"}
_WHY_UNKNOWN = {
    "time_limit": "the time was up. Allow more with --time-limit",
    "memory": "the memory ran out",
}


def report(instance: Any, plan: CommonPlan[Any], columns: int | None, language: str) -> str:
    """`columns` is the width of the terminal, if the text goes to one."""
    text = import_module(_TEXTS[plan.kind])
    why = _why(instance, plan, columns, language)
    paragraphs = [
        [instance.title] if instance.title else [],
        [] if plan.status == "solved" else why,
        [f"PARTIAL PLAN: not all {plan.parts_field} are placed."] if plan.partial else [],
        text.timetable(instance, plan.parts or plan.partial, columns),
        why if plan.status == "solved" else [],
        [] if plan.moves is None else list(_moves(plan, text)),
        [*region_line(instance), *_score(plan), _verdict(instance, plan)],
    ]
    return "\n\n".join("\n".join(map(_printable, lines)) for lines in paragraphs if lines)


def _why(instance: Any, plan: CommonPlan[Any], columns: int | None, language: str) -> list[str]:
    if not (plan.conflict or plan.bottlenecks or plan.no_slack):
        return []
    why: str = module(plan.kind, "explain").text(instance, plan, language, min(columns or 88, 100))
    return why.splitlines()


def _printable(line: str) -> str:
    """A name must not steer the terminal."""
    return line if line.isprintable() else "".join(c if c.isprintable() else " " for c in line)


def _moves(plan: CommonPlan[Any], text: Any) -> Iterator[str]:
    def placed(part: object) -> str:
        return f"  {text.whose(part)}: {text.place(part)}"

    moves = plan.moves or ()
    moved = [(move.before, move.after) for move in moves if move.before and move.after]
    added = [move.after for move in moves if move.after and not move.before]
    dropped = [move.before for move in moves if move.before and not move.after]
    yield f"{counted(len(moved), plan.part_noun)} moved:" if moved else "Nothing moved."
    for before, after in moved:
        yield f"{placed(before)} -> {text.place(after)}"
    for parts, verb in (added, "added"), (dropped, "dropped"):
        if parts:
            yield f"{counted(len(parts), plan.part_noun)} {verb}:"
            yield from map(placed, parts)


def _score(plan: CommonPlan[Any]) -> Iterator[str]:
    if plan.score is not None:
        parts = [f"{name.replace('_', ' ')} {n:,}" for name, n in plan.score_parts.items() if n]
        proved = ", optimal" if plan.optimal else ""
        yield f"Score {plan.score:,}{proved}" + (f" ({', '.join(parts)})." if parts else ".")


def _verdict(instance: Any, plan: CommonPlan[Any]) -> str:
    seconds, stopped = f"{plan.stats['seconds']:.2f} s", plan.stats.get("stopped", "")
    if plan.status == "infeasible":
        return f"Infeasible: there is no plan, proved in {seconds}."
    if plan.status == "unknown":
        why = _WHY_UNKNOWN.get(stopped, "the search reached its limit of backtracks")
        return f"Unknown: no plan and no proof after {seconds}; {why}."
    parts, groups = counted(len(plan.parts), plan.part_noun), counted(len(instance.groups), "group")
    early = " Interrupted: this is the best plan so far." if stopped == "interrupt" else ""
    return f"Solved and checked: {parts} for {groups} in {seconds}.{early}"
