"""The words for wishes and for the parts of a score, which pages and workbook share."""

from __future__ import annotations

from blockplan.blocks.instance import Group, Instance, Wish
from blockplan.blocks.score import GroupScore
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


def outcomes(instance: Instance, group: Group, own: GroupScore) -> tuple[list[Wish], list[Wish]]:
    """The wishes met and not met. A choice is neither, if the group got better ones instead."""
    pools = {practical: pool for pool in instance.electives for practical in pool.practicals}

    def is_outranked(wish: Wish) -> bool:
        if wish.rank is None:
            return False
        better = [met.practical for met in own.met if met.rank and met.rank < wish.rank]
        if wish.practical in better:
            return True
        if (pool := pools.get(wish.practical or "")) is None:
            return wish.practical is None and bool(better)
        taken = len(set(better).intersection(pool.practicals))
        return taken >= dict(group.take).get(pool.name, pool.take)

    return list(own.met), [wish for wish in own.unmet if not is_outranked(wish)]


def wish_text(words: Wording, wish: Wish) -> str:
    """Such as "Surgery, North" or "Avoid: 12 Jan 2027"."""
    names = [name for name in (wish.practical, wish.site) if name]
    dates = [words.dates(dates.first, dates.last) for dates in wish.dates or ()]
    what = ", ".join(names + dates) or words.t("any practical")
    return words.t("Avoid: {what}", what=what) if wish.weight < 0 else what
