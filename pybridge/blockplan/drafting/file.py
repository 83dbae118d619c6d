"""A draft as a file: a `plan.json` with one more key, `draft`, for the planner's decisions."""

from __future__ import annotations

import json
import os
from collections.abc import Callable, Iterable
from typing import Any, Literal, NoReturn, TypeVar

from blockplan.errors import Fault, InputError
from blockplan.files import StrPath
from blockplan.formats.scalars import BadValue, fold, parse_number
from blockplan.formats.text import decode, read_bytes, unfenced
from blockplan.plans import CommonPlan

FORMAT = 1

Hold = Literal["loose", "placed", "pinned"]
"""How firmly the planner holds a part of the timetable. All but `loose` are decisions."""

_DECISIONS: tuple[Hold, ...] = ("placed", "pinned")

Name = TypeVar("Name")


def with_decisions(
    plan: dict[str, Any], holds: Iterable[tuple[dict[str, Any], Hold]]
) -> dict[str, Any]:
    """Each of `holds` has the JSON object that names a part of the plan."""
    decisions: dict[str, list[dict[str, Any]]] = {hold: [] for hold in _DECISIONS}
    for name, hold in holds:
        if hold in decisions:
            decisions[hold].append(name)
    return plan | {"draft": {"format": FORMAT, **decisions}}


def check_name(path: StrPath) -> None:
    """Under another ending the draft would not be read back, and might replace an instance."""
    if not os.fspath(path).lower().endswith(".json"):
        fault = Fault(
            os.fspath(path), "", "A draft is saved as JSON.", "Let its name end in .json."
        )
        raise InputError([fault])


def to_text(data: dict[str, Any]) -> str:
    """A line for each entry of a list. With `indent`, saving would take most of a step's time."""
    encode = json.JSONEncoder(ensure_ascii=False).encode

    def lines(value: object) -> str:
        if isinstance(value, list) and value:
            return "[\n  " + ",\n  ".join(map(encode, value)) + "\n ]"
        return encode(value)

    return "{\n" + ",\n".join(f" {encode(key)}: {lines(data[key])}" for key in data) + "\n}\n"


def read_decisions(
    source: StrPath | dict[str, Any] | CommonPlan[Any], parse: Callable[[Any], Name], example: str
) -> dict[Name, Hold]:
    """`parse` reads one JSON object such as the `example`. A plan has no decisions."""
    if isinstance(source, CommonPlan):
        return {}
    file = "" if isinstance(source, dict) else os.fspath(source)
    draft = (source if isinstance(source, dict) else _document(file)).get("draft")

    def refuse(place: str, message: str, cure: str) -> NoReturn:
        raise InputError([Fault(file, place, message, cure)])

    if draft is None:
        return {}
    if not isinstance(draft, dict) or (version := _version(draft)) is None:
        refuse("draft", "This has no format number.", f'Write {{"format": {FORMAT}}} there.')
    if version != FORMAT:
        message = f"This is a draft of format {version}, and blockplan reads {FORMAT}."
        refuse("draft", message, "Update blockplan.")
    if unknown := draft.keys() - {"format", *_DECISIONS}:
        refuse("draft", f"There is no key {min(unknown)!r}.", 'Write "placed" or "pinned".')
    holds: dict[Name, Hold] = {}
    for hold in _DECISIONS:
        entries = draft.get(hold) or []
        for entry in entries if isinstance(entries, list) else [{}]:
            try:
                holds[parse(entry)] = hold
            except (BadValue, KeyError, TypeError):
                cure = f"Write a list of {example}."
                refuse(f"draft.{hold}", "This does not name parts of the plan.", cure)
    return holds


def _document(file: str) -> dict[str, Any]:
    try:
        document = json.loads(unfenced(decode(read_bytes(file), file)), strict=False)
    except ValueError:  # a spreadsheet, which holds no decisions
        return {}
    return (
        {fold(key): value for key, value in document.items()} if isinstance(document, dict) else {}
    )


def _version(draft: dict[str, Any]) -> int | None:
    try:
        return parse_number(draft.get("format"), 1, 10**6)
    except BadValue:
        return None
