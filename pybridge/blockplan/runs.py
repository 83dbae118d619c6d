"""Runs of things that follow each other: days, weeks, or groups in their order."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import groupby
from typing import Any, TypeVar

T = TypeVar("T")


def runs(items: Iterable[T], number: Callable[[Any], int] = int) -> list[list[T]]:
    """The items, cut wherever the next one's number is not one higher."""
    neighbours = groupby(enumerate(items), lambda pair: number(pair[1]) - pair[0])
    return [[item for _, item in run] for _, run in neighbours]
