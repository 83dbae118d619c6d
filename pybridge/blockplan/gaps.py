"""The gap between a score and its bound, which is a proved upper limit on all scores."""

from __future__ import annotations

from fractions import Fraction
from math import ceil

from blockplan.wording import Wording


def gap(score: int, bound: int) -> Fraction:
    """In percent of whichever is further from 0, so that negative scores have a gap too."""
    return Fraction(100 * (bound - score), max(abs(bound), abs(score), 1))


def nearness(score: int, bound: int, words: Wording) -> str:
    """Such as "within 0.8 % of the best possible". It is rounded up, so that it stays true."""
    whole, tenths = divmod(ceil(10 * gap(score, bound)), 10)
    # Where the bound is 0, or the signs differ, a percentage says nothing.
    if whole >= 100:
        return words.count(
            bound - score,
            "within {n} point of the best possible",
            "within {n} points of the best possible",
        )
    return words.t("within {whole}.{tenths} % of the best possible", whole=whole, tenths=tenths)
