"""A plan as text: the timetable, what moved, the score and the verdict."""

from __future__ import annotations

from collections.abc import Iterator
from importlib import import_module
from typing import Any

from blockplan.api import module
from blockplan.cli.terminal import region_line
from blockplan.gaps import nearness
from blockplan.plans import CommonPlan
from blockplan.wording import Wording

_TEXTS = {"blocks": "blockplan.cli.block_text", "weekly": "blockplan.cli.weekly_text"}


def report(instance: Any, plan: CommonPlan[Any], columns: int | None, language: str) -> str:
    """`columns` is the width of the terminal, if the text goes to one."""
    text = import_module(_TEXTS[plan.kind])
    words = Wording(language)
    why = _why(instance, plan, columns, language)
    paragraphs = [
        [instance.title] if instance.title else [],
        [] if plan.status == "solved" else why,
        [words.t("PARTIAL PLAN: not all is placed.")] if plan.partial else [],
        text.timetable(instance, plan.parts or plan.partial, columns, words),
        why if plan.status == "solved" else [],
        [] if plan.moves is None else list(_moves(plan, text, words)),
        [
            *region_line(instance, words),
            *_score(instance, plan, text, words),
            _verdict(instance, plan, words),
        ],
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


def _parts(plan: CommonPlan[Any], number: int, words: Wording) -> str:
    if plan.kind == "weekly":
        return words.count(number, "{n} meeting", "{n} meetings")
    return words.count(number, "{n} unit", "{n} units")


def _moves(plan: CommonPlan[Any], text: Any, words: Wording) -> Iterator[str]:
    def placed(part: object) -> str:
        return f"  {text.whose(part, words)}: {text.place(part, words)}"

    t, moves = words.t, plan.moves or ()
    moved = [(move.before, move.after) for move in moves if move.before and move.after]
    added = [move.after for move in moves if move.after and not move.before]
    dropped = [move.before for move in moves if move.before and not move.after]
    yield f"{_parts(plan, len(moved), words)} {t('moved')}:" if moved else t("Nothing moved.")
    for before, after in moved:
        yield f"{placed(before)} -> {text.place(after, words)}"
    for parts, verb in (added, t("added")), (dropped, t("dropped")):
        if parts:
            yield f"{_parts(plan, len(parts), words)} {verb}:"
            yield from map(placed, parts)


def _score(instance: Any, plan: CommonPlan[Any], text: Any, words: Wording) -> Iterator[str]:
    """In English, the parts have the names of their fields."""
    if plan.score is None:
        return
    names = {} if words.language == "en" else text.score_parts(instance, words)
    parts = [
        f"{names.get(part, part.replace('_', ' '))} {_number(points, words)}"
        for part, points in plan.score_parts.items()
        if points
    ]
    proved = f", {words.t('optimal')}" if plan.optimal else ""
    if plan.bound is not None and not plan.optimal:
        proved = f", {nearness(plan.score, plan.bound, words)}"
    total = f"{words.t('Score')} {_number(plan.score, words)}{proved}"
    yield f"{total} ({', '.join(parts)})." if parts else f"{total}."


def _number(number: int, words: Wording) -> str:
    return words.number(number).replace("\N{MINUS SIGN}", "-")


def _verdict(instance: Any, plan: CommonPlan[Any], words: Wording) -> str:
    t, stopped = words.t, plan.stats.get("stopped", "")
    time = f"{plan.stats['seconds']:.2f} s".replace(".", "." if words.language == "en" else ",")
    if plan.status == "infeasible":
        return t("Infeasible: there is no plan, proved in {time}.", time=time)
    if plan.status == "unknown":
        why = {
            "time_limit": t("the time was up. Allow more with --time-limit"),
            "memory": t("the memory ran out"),
        }.get(stopped, t("the search reached its limit of backtracks"))
        return t("Unknown: no plan and no proof after {time}; {why}.", time=time, why=why)
    solved = t(
        "Solved and checked: {parts} for {groups} in {time}.",
        parts=_parts(plan, len(plan.parts), words),
        groups=words.count(len(instance.groups), "{n} group", "{n} groups"),
        time=time,
    )
    early = t("Interrupted: this is the best plan so far.")
    return f"{solved} {early}" if stopped == "interrupt" else solved
