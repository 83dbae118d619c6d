"""The JSON Schema of an instance, with which editors complete and check a file."""

from __future__ import annotations

from typing import Any

from blockplan.blocks.formats.fields import INSTANCE


def schema() -> dict[str, Any]:
    """It describes the clean form. `load` forgives more, and checks names and dates as well."""
    body = INSTANCE.schema()
    body["properties"] = {"$schema": {"type": "string"}, **body["properties"]}
    return {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "A blockplan instance",
        **body,
        "patternProperties": {"^x-": {}},
    }
