"""A draft as a file: a `plan.json` with one more key, `draft`, for the planner's decisions."""

from __future__ import annotations

import json
import os
from pathlib import Path
from typing import Any, NoReturn

from blockplan import formats
from blockplan.draft.records import Entries, Entry, Hold, Key, key_of
from blockplan.errors import Fault, InputError
from blockplan.files import StrPath
from blockplan.plan import Plan

FORMAT = 1
_DECISIONS: tuple[Hold, ...] = ("placed", "pinned")

PlanSource = StrPath | dict[str, Any] | Plan


def to_dict(plan: Plan, entries: Entries) -> dict[str, Any]:
    decisions = {
        hold: [
            {"group": unit.group, "practical": unit.practical}
            for unit in plan.units or plan.partial
            if entries[key_of(unit)].hold == hold
        ]
        for hold in _DECISIONS
    }
    return plan.to_dict() | {"draft": {"format": FORMAT, **decisions}}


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
    if isinstance(source, Plan) or Path(source).suffix.lower() != ".json":
        return {}
    document: dict[str, Any] = json.loads(Path(source).read_bytes())
    return document


def _holds(draft: object, file: str) -> dict[Key, Hold]:
    def refuse(place: str, message: str, cure: str) -> NoReturn:
        raise InputError([Fault(file, place, message, cure)])

    if draft is None:
        return {}
    if not isinstance(draft, dict) or not isinstance(draft.get("format"), int):
        refuse("draft", "This has no format number.", f'Write {{"format": {FORMAT}}} there.')
    if draft["format"] != FORMAT:
        message = f"This is a draft of format {draft['format']}, and blockplan reads {FORMAT}."
        refuse("draft", message, "Update blockplan.")
    holds: dict[Key, Hold] = {}
    for hold in _DECISIONS:
        entries = draft.get(hold) or []
        for entry in entries if isinstance(entries, list) else [None]:
            match entry:
                case {"group": str(group), "practical": str(practical)}:
                    holds[group, practical] = hold
                case _:
                    cure = 'Write a list of {"group": "1", "practical": "Surgery"}.'
                    refuse(f"draft.{hold}", "This does not name units.", cure)
    return holds
