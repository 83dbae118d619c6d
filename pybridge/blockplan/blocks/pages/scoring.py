"""The words for wishes and for the parts of a score, which pages and workbook share."""

from __future__ import annotations

from blockplan.blocks.instance import Wish
from blockplan.wording import Wording


def part_names(words: Wording) -> dict[str, str]:
    """A name for each key of `Score.parts`."""
    return {
        "wishes": words.t("Wishes"),
        "idle_weeks": words.t("Idle weeks"),
        "site_changes": words.t("Changes of site"),
        "even_load": words.t("Uneven load"),
        "fairness": words.t("Fairness to the worst-off group"),
    }


def wish_text(words: Wording, wish: Wish) -> str:
    """Such as "Surgery, North" or "Avoid: 12 Jan 2027"."""
    names = [name for name in (wish.practical, wish.site) if name]
    dates = [words.dates(dates.first, dates.last) for dates in wish.dates or ()]
    what = ", ".join(names + dates) or words.t("any practical")
    return words.t("Avoid: {what}", what=what) if wish.weight < 0 else what
