"""The kinds of value that only block practicals have, such as `groups: 20` or `Surgery @ North`."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from blockplan.formats import limits, lists
from blockplan.formats.common_fields import SITE
from blockplan.formats.compound_kinds import is_number
from blockplan.formats.document import Path
from blockplan.formats.kinds import FAILED, Kind, Number, Reader, Reference, Schema
from blockplan.formats.records import Record
from blockplan.formats.scalars import (
    BadValue,
    is_blank,
    parse_name,
    shown,
    suggestion,
)

PRACTICAL = Reference("practical", "practicals")
RESOURCE = Reference("resource", "resources")
POOL = Reference("pool", "electives")


class Place(Record):
    """A practical, a site or both, which as text is "Surgery @ North"."""

    @property
    def table(self) -> str:
        return (SITE if self.short == "site" else PRACTICAL).table

    def whole_names(self, reader: Reader) -> Mapping[str, None]:
        if ("places",) not in reader.seen:
            reader.seen["places",] = {**PRACTICAL.whole_names(reader), **SITE.whole_names(reader)}
        names: Mapping[str, None] = reader.seen["places",]
        return names

    def from_text(self, item: str, reader: Reader) -> Iterable[object]:
        return [item]

    def read(self, value: object, at: Path, reader: Reader) -> Any:
        if not isinstance(value, Mapping):
            value = self._fields_in(value, reader)
        return super().read(value, at, reader)

    def _fields_in(self, value: object, reader: Reader) -> dict[str, str]:
        name, known = parse_name(value), self.whole_names(reader)
        if name not in known:
            parts = [parse_name(lists.unquoted(part)) for part in lists.cut(name, "@")]
            if len(parts) == 2:
                return dict(zip(("practical", "site"), parts, strict=True))
            name = parts[0] if len(parts) == 1 else name
        if self.short:
            return {self.short: name}
        fields = {r.noun: name for r in (PRACTICAL, SITE) if name in r.whole_names(reader)}
        if not fields:
            raise BadValue(f"There is no practical or site {shown(name)}.", suggestion(name, known))
        if len(fields) == 2:
            cure = "Put @ after it for the practical, or before it for the site."
            raise BadValue(f"{shown(name)} is both a practical and a site.", cure)
        return fields

    def text(self, data: Any) -> str:
        if isinstance(data, str):
            return lists.quoted(data)
        return " @ ".join(lists.quoted(data.get(key, "")) for key in ("practical", "site")).strip()

    def schema(self) -> Schema:
        return super().schema() if self.short else {"anyOf": [SITE.schema(), super().schema()]}


class Takes(Kind):
    """A number for each of some pools; as text "Pool: 2; Other: 1", or "2" for the only pool."""

    holds_names = True

    def read(self, value: object, at: Path, reader: Reader) -> Any:
        takes: dict[str, int] = {}
        for key, raw in self._pairs(value, reader):
            pool = reader.read(POOL, key, at)
            if pool in takes:
                raise BadValue(f"{shown(pool)} is listed twice.", "Remove one.")
            if pool is not FAILED and not is_blank(raw):
                takes[pool] = reader.read(Number(0, limits.PRACTICALS), raw, at)
        return tuple(takes.items())

    def _pairs(self, value: object, reader: Reader) -> Iterable[Any]:
        pools = POOL.whole_names(reader)
        if isinstance(value, Mapping):
            return value.items()
        if is_number(value) and len(pools) == 1:
            return [(*pools, value)]
        if isinstance(value, str):
            pairs = [lists.cut(item, ":") for item in lists.split(value)]
            if all(len(pair) == 2 for pair in pairs):
                return [(lists.unquoted(pool), number) for pool, number in pairs]
        message = f"Expected pools of electives with their numbers, but found {shown(value)}."
        raise BadValue(message, f"Write {shown(next(iter(pools), 'Pool') + ': 2')}, for example.")

    def write(self, value: Any) -> Any:
        return dict(value)

    def text(self, data: Any) -> str:
        return "; ".join(f"{lists.quoted(pool)}: {number}" for pool, number in data.items())

    def schema(self) -> Schema:
        number = Number(0, limits.PRACTICALS).schema()
        return {"anyOf": [number, {"type": "object", "additionalProperties": number}]}
