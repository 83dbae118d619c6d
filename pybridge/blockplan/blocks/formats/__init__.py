"""Instances and plans from files, and instances back to files.

Each format's module is imported when a file of that format turns up, to keep start-up short.
"""

from __future__ import annotations

import os
import warnings
from collections.abc import Mapping
from typing import Any

from blockplan.blocks.formats.fields import INSTANCE, read_instance
from blockplan.blocks.instance import Instance
from blockplan.blocks.plan import Plan
from blockplan.errors import InputWarning
from blockplan.files import StrPath, data_dir, write_atomically
from blockplan.formats.document import Document
from blockplan.formats.sources import ending, file_name, is_workbook, text_document
from blockplan.formats.text import decode, read_bytes, refusal

__all__ = ["load", "load_plan", "save", "to_dict", "write_example"]

_TABLE_ENDINGS = (".csv", ".tsv", ".txt")


def load(source: StrPath | Mapping[str, Any] | Instance) -> Instance:
    """The instance in a YAML, JSON, .xlsx or .dzn file, or in a dict.

    Raises InputError, which lists every fault with its place and its cure. What is legal but
    probably not meant is issued as an InputWarning, and kept in the instance's `warnings`.
    """
    if isinstance(source, Instance):
        return source
    instance = read_instance(_document(source))
    if instance.warnings:
        warnings.warn(InputWarning(instance.warnings), stacklevel=2)
    return instance


def _document(source: StrPath | Mapping[str, Any]) -> Document:
    if isinstance(source, Mapping):
        return Document(dict(source))
    file = file_name(source, "an Instance")
    data = read_bytes(file)
    if is_workbook(data, file):
        from blockplan.blocks.formats.workbook import reading

        return reading.read(data, file)
    if ending(file) in (".csv", ".tsv", ".pl"):
        cure = "Give a YAML, JSON or .xlsx file; `blockplan example FILE` writes one."
        raise refusal(file, f"An instance can't be read from a {ending(file)} file.", cure)
    if ending(file) == ".dzn":
        from blockplan.blocks.formats import dzn

        return dzn.read(decode(data, file), file)
    return text_document(data, file)


def load_plan(source: StrPath | Mapping[str, Any] | Plan) -> Plan:
    """The plan in a JSON, CSV or .xlsx file, or in a dict. Only its units are required."""
    if isinstance(source, Plan):
        return source
    from blockplan.blocks.formats.plans import read_plan

    if isinstance(source, Mapping):
        return read_plan(Document(dict(source)))
    file = file_name(source, "a Plan")
    data = read_bytes(file)
    if is_workbook(data, file) or ending(file) in _TABLE_ENDINGS:
        from blockplan.blocks.formats import plan_tables

        return plan_tables.read_plan(file)
    return read_plan(text_document(data, file))


def to_dict(instance: Instance) -> dict[str, Any]:
    """The instance as JSON data that `load` reads back. Defaults are left out."""
    data: dict[str, Any] = INSTANCE.write(instance)
    return data


def save(instance: Instance, path: StrPath) -> None:
    """Write the instance in the format that the ending names: .yaml, .json, .xlsx or .pl."""
    file = os.fspath(path)
    content: str | bytes
    match ending(file):
        case ".yaml" | ".yml":
            from blockplan.formats import yaml_file

            content = yaml_file.write(to_dict(instance))
        case ".json":
            from blockplan.formats import json_file

            content = json_file.write(to_dict(instance)) + "\n"
        case ".xlsx":
            from blockplan.blocks.formats.workbook import writing

            content = writing.write(to_dict(instance))
        case ".pl":
            from blockplan.blocks.formats import prolog_file

            content = prolog_file.write(instance)
        case _:
            cure = "End its name in .yaml, .json, .xlsx or .pl."
            raise refusal(file, "The ending names no format that can be written.", cure)
    write_atomically(file, content)


def write_example(path: StrPath) -> None:
    """Write an instance to start from; as YAML with comments. NAME.schema.json gets the schema."""
    file, starter = os.fspath(path), data_dir("instances") / "starter.yaml"
    if file.lower().endswith("schema.json"):
        from blockplan.blocks.formats.schema import schema
        from blockplan.formats import json_file

        write_atomically(file, json_file.write(schema()) + "\n")
    elif ending(file) in (".yaml", ".yml"):
        write_atomically(file, starter.read_bytes())
    else:
        save(load(starter), file)
