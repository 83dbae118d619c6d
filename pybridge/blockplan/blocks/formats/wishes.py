"""Wishes in a file, where one entry with `choices` stands for a wish for each rank."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

from blockplan.blocks.instance import Instance, Wish
from blockplan.formats.document import Path
from blockplan.formats.kinds import FAILED, ListOf, Reader
from blockplan.formats.scalars import shown


def rank_weight(rank: int) -> int:
    return max(1, 6 - rank)


class Choices(ListOf):
    """Places by rank. A blank one is skipped, and those after it keep their ranks."""

    def read(self, value: object, at: Path, reader: Reader) -> Any:
        ranked, seen = [], set()
        for count, (path, raw) in enumerate(self.entries(value, at, reader)):
            if (place := reader.read(self.item, raw, path)) is FAILED:
                continue
            if not place or (identity := tuple(place.items())) in seen:
                fault = f"{shown(raw)} is chosen twice." if place else "This choice is empty."
                reader.fault(path, fault, "Remove it.")
                continue
            seen.add(identity)
            ranked.append((1 + (count if path == at else path[-1]), place))
        return ranked

    def write(self, value: Any) -> Any:
        return value


class Wishes(ListOf):
    def read(self, value: object, at: Path, reader: Reader) -> Any:
        return tuple(wish for wishes in super().read(value, at, reader) for wish in wishes)


def wishes_of(choices: Iterable[tuple[int, Any]] | None = None, **fields: Any) -> list[Wish]:
    """The wishes that one entry stands for."""
    if choices is None:
        if "rank" in fields:
            fields.setdefault("weight", rank_weight(fields["rank"]))
        return [Wish(**fields)]
    shared = Wish(**fields)
    return [replace(shared, rank=n, weight=rank_weight(n), **place) for n, place in choices]


def entries_of(instance: Instance) -> tuple[dict[str, Any], ...]:
    """The entries for an instance's wishes, with those of ranks 1, 2, 3… as `choices` again."""
    unclear = {p.name for p in instance.practicals} & {site.name for site in instance.sites}
    entries = []
    for run in _runs(instance.wishes):
        wish = run[0]
        if len(run) == 1:
            weight = None if _is_by_rank(wish) else wish.weight
            entries.append({**vars(wish), "weight": weight})
            continue
        shared = all(other.practical == wish.practical and other.site for other in run)
        choices = [_choice(None if shared else w.practical, w.site, unclear) for w in run]
        practical = wish.practical if shared else None
        entries.append({"group": wish.group, "practical": practical, "choices": choices})
    return tuple(entries)


def _is_by_rank(wish: Wish) -> bool:
    return wish.rank is not None and wish.weight == rank_weight(wish.rank)


def _runs(wishes: Iterable[Wish]) -> Iterator[list[Wish]]:
    run: list[Wish] = []
    for wish in wishes:
        if run and not _continues(run, wish):
            yield run
            run = []
        run.append(wish)
    if run:
        yield run


def _continues(run: list[Wish], wish: Wish) -> bool:
    ranked = all(_is_by_rank(one) and one.dates is None for one in (run[0], wish))
    is_new = all((one.practical, one.site) != (wish.practical, wish.site) for one in run)
    in_turn = run[0].rank == 1 and wish.rank == len(run) + 1
    return ranked and is_new and in_turn and wish.group == run[0].group


def _choice(practical: str | None, site: str | None, unclear: set[str]) -> object:
    place = {key: name for key, name in (("practical", practical), ("site", site)) if name}
    return place if len(place) == 2 or (practical or site) in unclear else practical or site
