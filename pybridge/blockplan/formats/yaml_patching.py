"""Changes a YAML file with ruamel.yaml, which keeps its comments, quotes and order.

ruamel.yaml hangs a comment on the value before it, together with all comment lines that follow.
Most of the work here keeps those lines below what is added or removed at that place.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from difflib import SequenceMatcher
from io import StringIO
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.comments import CommentedMap, CommentedSeq
from ruamel.yaml.error import CommentMark, YAMLError
from ruamel.yaml.nodes import ScalarNode
from ruamel.yaml.resolver import VersionedResolver
from ruamel.yaml.scalarstring import DoubleQuotedScalarString
from ruamel.yaml.tokens import CommentToken

from blockplan.formats.patching import PatchError, Tree, patched
from blockplan.formats.records import Record
from blockplan.formats.yaml_file import is_plain

_COMMENT = re.compile(r"(?m)(?:^|(?<=\s))#.*?(?=\s*$)")


def patched_yaml(
    text: str, old: dict[str, Any], new: dict[str, Any], record: Record
) -> tuple[str, bool]:
    """The changed text, and whether it still has every comment."""
    yaml, written = _round_trip(text), StringIO()
    try:
        data = yaml.load(text)
        yaml.dump(patched(data, old, new, record, _YamlTree(data)), written)
    except (YAMLError, KeyError):  # a key that was only inherited can't be removed
        raise PatchError from None
    changed = _spaced_as(text, written.getvalue())
    lost = Counter(_COMMENT.findall(text)) - Counter(_COMMENT.findall(changed))
    return changed, not lost


class _TextResolver(VersionedResolver):
    """Scalars stay text, so that `01`, `NO` and `1.10` are written as they were typed."""

    def resolve(self, kind: Any, value: Any, implicit: Any) -> Any:
        if kind is ScalarNode and value not in ("", "<<"):
            return self.DEFAULT_SCALAR_TAG
        return super().resolve(kind, value, implicit)


def _round_trip(text: str) -> YAML:
    yaml = YAML()
    yaml.Resolver, yaml.preserve_quotes, yaml.width = _TextResolver, True, 10**6
    yaml.explicit_start = bool(re.search(r"(?m)^---", text))
    yaml.brace_single_entry_mapping_in_flow_sequence = True
    under_a_key = r"(?m)^\w[^\n:]*:[ \t]*(?:#.*)?\n(?:[ \t]*(?:#.*)?\n)*( *)"
    keys, dashes = (re.search(under_a_key + start, text) for start in (r"(?<= )\w", "- "))
    offset = len(dashes[1]) if dashes else 2
    yaml.indent(mapping=len(keys[1]) if keys else 2, sequence=offset + 2, offset=offset)
    return yaml


def _spaced_as(typed: str, written: str) -> str:
    """What differs only in the spaces and line breaks within it goes back to how it was typed."""
    old, new = _statements(typed), _statements(written)

    def bare(lines: str) -> tuple[int, str]:
        return len(lines) - len(lines.lstrip(" ")), re.sub(r"\s|,(?=\s*[]}])", "", lines)

    matcher = SequenceMatcher(None, list(map(bare, old)), list(map(bare, new)))
    for first, new_first, length in matcher.get_matching_blocks():
        new[new_first : new_first + length] = old[first : first + length]
    return "".join(new)


def _statements(text: str) -> list[str]:
    """The lines, with those joined over which a bracket stays open."""
    statements, depth = [], 0
    for line in text.removesuffix("\n").split("\n"):
        if depth <= 0:
            statements.append("")
            depth = 0
        statements[-1] += f"{line}\n"
        code = _COMMENT.sub("", line)
        depth += sum(map(code.count, "[{")) - sum(map(code.count, "]}"))
    return statements


class _YamlTree(Tree):
    def __init__(self, data: Any) -> None:
        nodes = list(_nodes(data, set()))
        self.shared = {node for node, uses in Counter(map(id, nodes)).items() if uses > 1}
        for node in nodes:
            node.anchor.always_dump = True

    def fresh(self, value: Any) -> Any:
        """On one line, but for a table of groups or the like."""
        if isinstance(value, dict):
            node: Any = CommentedMap((self.fresh(k), self.fresh(v)) for k, v in value.items())
        elif isinstance(value, list):
            node = CommentedSeq(map(self.fresh, value))
        elif isinstance(value, str):
            return value if is_plain(value) else DoubleQuotedScalarString(value)
        else:
            return str(value).lower()
        node.fa.set_flow_style()
        return node

    def add_key(self, mapping: Any, key: str, value: Any) -> None:
        below = _take_lines_below(mapping)
        super().add_key(mapping, key, value)
        _put_lines_below(mapping, below)

    def add_item(self, items: Any, position: int, value: Any) -> None:
        below = _take_lines_below(items)
        super().add_item(items, position, value)
        _put_lines_below(items, below)

    def put(self, container: Any, key: Any, node: Any) -> None:
        if node is not container[key]:
            below = _take_lines_below(container[key])
            container[key] = node
            _add_lines(container, key, below)

    def remove(self, container: Any, key: Any) -> None:
        keys = list(container) if isinstance(container, dict) else range(len(container))
        below = _take_lines_below(container[key]) + _take_lines(container, key, with_own=True)
        del container[key]
        if position := keys.index(key):
            before = keys[position - 1]
            above = _take_lines_below(container[before])
            _add_lines(*_last_value(container, before), above + below)


def _nodes(node: Any, seen: set[int]) -> Iterator[Any]:
    """Each mapping and list, once for each place where it stands."""
    if isinstance(node, dict | list):
        yield node
        if id(node) not in seen:
            seen.add(id(node))
            for child in node.values() if isinstance(node, dict) else node:
                yield from _nodes(child, seen)


def _is_block(node: Any) -> bool:
    return isinstance(node, CommentedMap | CommentedSeq) and bool(node) and not node.fa.flow_style()


def _last_key(container: Any) -> Any:
    return list(container)[-1] if isinstance(container, dict) else len(container) - 1


def _last_value(container: Any, key: Any = None) -> tuple[Any, Any]:
    """Where the last line of an entry, or of the whole container, has its value."""
    key = _last_key(container) if key is None else key
    return _last_value(container[key]) if _is_block(container[key]) else (container, key)


def _slot(container: Any) -> int:
    """The position of the comment after a value, among those that ruamel.yaml keeps for it."""
    return 2 if isinstance(container, dict) else 0


def _take_lines(container: Any, key: Any, with_own: bool = False) -> str:
    """The comment lines below an entry and, if it is to go, the comment in its own line."""
    token = container.ca.items.get(key, [None] * 4)[_slot(container)]
    if token is None:
        return ""
    own, _, below = token.value.partition("\n")
    token.value = f"{own}\n"
    return f"{' ' * token.column}{own}\n{below}" if with_own and own else str(below)


def _add_lines(container: Any, key: Any, lines: str) -> None:
    if lines:
        tokens = container.ca.items.setdefault(key, [None] * 4)
        token = tokens[_slot(container)] or CommentToken("\n", CommentMark(0))
        token.value += lines
        tokens[_slot(container)] = token


def _take_lines_below(node: Any) -> str:
    if not _is_block(node):
        return ""
    last = _last_key(node)
    at_end = "".join(" " * token.column + token.value for token in node.ca.end)
    node.ca.end.clear()
    return _take_lines_below(node[last]) + _take_lines(node, last) + at_end


def _put_lines_below(node: Any, lines: str) -> None:
    if lines:
        _add_lines(*_last_value(node), lines)
