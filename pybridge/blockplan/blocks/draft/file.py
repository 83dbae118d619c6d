"""A draft as a file: a `plan.json` with one more key, `draft`, for the planner's decisions."""

from __future__ import annotations

import json
import os
from typing import Any, NoReturn

from blockplan.blocks import formats
from blockplan.blocks.draft.records import Entries, Entry, Hold, Key, key_of
from blockplan.blocks.plan import Plan
from blockplan.errors import Fault, InputError
from blockplan.files import StrPath
from blockplan.formats.scalars import BadValue, fold, parse_name, parse_number
from blockplan.formats.text import decode, read_bytes, unfenced

FORMAT = 1
_DECISIONS: tuple[Hold, ...] = ("placed", "pinned")

PlanSource = StrPath | dict[str, Any] | Plan


def to_dict(plan: Plan, entries: Entries) -> dict[str, Any]:
    decisions: dict[str, Any] = {
        hold: [
            {"group": unit.group, "practical": unit.practical}
            for unit in plan.units or plan.partial
            if entries[key_of(unit)].hold == hold
        ]
        for hold in _DECISIONS
    }
    return plan.to_dict() | {"draft": {"format": FORMAT, **decisions}}


def check_name(path: StrPath) -> None:
    """Under another ending the draft would not be read back, and might replace an instance."""
    if not os.fspath(path).lower().endswith(".json"):
        fault = Fault(
            os.fspath(path), "", "A draft is saved as JSON.", "Let its name end in .json."
        )
        raise InputError([fault])


def to_text(data: dict[str, Any]) -> str:
    return json.dumps(data, indent=1, ensure_ascii=False) + "\n"


def read(source: PlanSource) -> list[Entry]:
    """The units of a plan or of a draft, whichever instance they were made for."""
    plan = formats.load_plan(source)
    file = "" if isinstance(source, dict | Plan) else os.fspath(source)
    holds = _holds(_document(source).get("draft"), file)
    return [Entry(unit, holds.get(key_of(unit), "loose")) for unit in plan.units or plan.partial]


def _document(source: PlanSource) -> dict[str, Any]:
    if isinstance(source, dict):
        return source
    if isinstance(source, Plan):
        return {}
    file = os.fspath(source)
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


def _holds(draft: object, file: str) -> dict[Key, Hold]:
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
    holds: dict[Key, Hold] = {}
    for hold in _DECISIONS:
        entries = draft.get(hold) or []
        for entry in entries if isinstance(entries, list) else [{}]:
            try:
                holds[parse_name(entry["group"]), parse_name(entry["practical"])] = hold
            except (BadValue, KeyError, TypeError):
                cure = 'Write a list of {"group": "1", "practical": "Surgery"}.'
                refuse(f"draft.{hold}", "This does not name units.", cure)
    return holds
