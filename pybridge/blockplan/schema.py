"""The JSON Schema of an instance, with which editors complete and check a file."""

from __future__ import annotations

from typing import Any

from blockplan.blocks.formats import fields as blocks
from blockplan.formats.records import Record
from blockplan.weekly.formats import fields as weekly


def schema() -> dict[str, Any]:
    """It describes the clean form. `load` forgives more, and checks names and dates as well."""
    records = weekly.INSTANCE, blocks.INSTANCE
    of_weekly, of_blocks = (record.schema()["properties"] for record in records)
    fields = of_blocks | of_weekly
    differing = [key for key in fields if of_blocks.get(key, fields[key]) != fields[key]]

    def only(record: Record) -> dict[str, Any]:
        """What a kind adds: its own form of the fields that differ, and none of the other's."""
        body = record.schema()
        own = {key: body["properties"][key] for key in differing}
        foreign = {key: False for key in fields if key not in body["properties"]}
        return {"required": body["required"], "properties": own | foreign}

    return {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "A blockplan instance",
        "type": "object",
        "properties": {"$schema": {"type": "string"}, **fields, **{key: {} for key in differing}},
        "patternProperties": {"^x-": {}},
        "additionalProperties": False,
        "if": {"anyOf": [{"required": ["courses"]}, {"required": ["hours"]}]},
        "then": only(weekly.INSTANCE),
        "else": only(blocks.INSTANCE),
    }
