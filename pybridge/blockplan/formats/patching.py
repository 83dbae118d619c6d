"""Carries a change over to data as the planner typed it, with her own keys and spellings.

`old` and `new` are the data as blockplan writes it. Only what differs between them is touched.
"""

from __future__ import annotations

from collections.abc import Container
from difflib import SequenceMatcher
from typing import Any

from blockplan.formats.kinds import Kind, ListOf
from blockplan.formats.records import Record


class PatchError(Exception):
    """The file can't be changed in place."""


class Tree:
    """How typed data is changed. `shared` has the ids of nodes that stand in several places."""

    shared: Container[int] = ()

    def fresh(self, value: Any) -> Any:
        return value

    def add_key(self, mapping: Any, key: str, value: Any) -> None:
        mapping[key] = self.fresh(value)

    def add_item(self, items: Any, position: int, value: Any) -> None:
        items.insert(position, self.fresh(value))

    def put(self, container: Any, key: Any, node: Any) -> None:
        container[key] = node

    def remove(self, container: Any, key: Any) -> None:
        del container[key]


def patched(typed: Any, old: Any, new: Any, kind: Kind, tree: Tree | None = None) -> Any:
    """The typed value changed in place or, where its form does not allow that, a new one."""
    tree = tree or Tree()
    if id(typed) not in tree.shared:
        if isinstance(kind, Record) and isinstance(typed, dict):
            old, new = ({kind.short: v} if isinstance(v, str) else v for v in (old, new))
            if isinstance(old, dict) and isinstance(new, dict):
                _patch_record(typed, old, new, kind, tree)
                return typed
        if isinstance(kind, ListOf) and all(isinstance(v, list) for v in (typed, old, new)):
            # One typed item may stand for several, as "mon-fri" does.
            if len(typed) == len(old):
                _patch_list(typed, old, new, kind.item, tree)
                return typed
            if new[: len(old)] == old:
                for item in new[len(old) :]:
                    tree.add_item(typed, len(typed), item)
                return typed
    return tree.fresh(new)


def _patch_record(
    typed: Any, old: dict[str, Any], new: dict[str, Any], record: Record, tree: Tree
) -> None:
    spelt = {field.key: key for key in typed if (field := record.field(key))}
    for name in new:
        if new[name] == old.get(name):
            continue
        if name in spelt:
            value = patched(typed[spelt[name]], old.get(name), new[name], record[name].kind, tree)
            tree.put(typed, spelt[name], value)
        else:
            tree.add_key(typed, name, new[name])
    for name in (old.keys() - new.keys()) & spelt.keys():
        tree.remove(typed, spelt[name])


def _patch_list(typed: Any, old: list[Any], new: list[Any], item: Kind, tree: Tree) -> None:
    matcher = SequenceMatcher(None, list(map(repr, old)), list(map(repr, new)), autojunk=False)
    for tag, first, end, new_first, new_end in reversed(matcher.get_opcodes()):
        if tag == "equal":
            continue
        both = min(end - first, new_end - new_first)
        for n in range(both):
            value = patched(typed[first + n], old[first + n], new[new_first + n], item, tree)
            tree.put(typed, first + n, value)
        for n in reversed(range(first + both, end)):
            tree.remove(typed, n)
        for n in range(both, new_end - new_first):
            tree.add_item(typed, first + n, new[new_first + n])
