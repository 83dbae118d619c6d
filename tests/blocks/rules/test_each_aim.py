"""For each wish and aim, a tiny case in which it alone decides which plan is best, both ways."""

from collections import Counter

import pytest

from blockplan import solve
from blockplan.blocks.instance import Aims, Group, Pool, Site, Ward, Wish
from support import brute, tiny
from support.sketch import days, instance, practical, units, week

SITES = (Site("North"), Site("South"))
WARDS = (Ward(name="North"), Ward(name="South"))


@pytest.fixture(params=["auto", "paper"])
def best(request):
    def best(scored):
        plan = solve(scored, request.param, explain=False)
        assert plan.optimal
        return plan.units, plan.score

    return best


@pytest.mark.parametrize(("weight", "plan", "score"), [(3, "G1 A 21 25", 3), (-3, "G1 A 11 15", 0)])
def test_a_wish_for_or_against_dates(best, weight, plan, score):
    wish = Wish("G1", dates=(days(23),), weight=weight)
    assert best(instance(2, 1, practical("A"), wishes=(wish,))) == (units(plan), score)


@pytest.mark.parametrize(("weight", "site", "score"), [(2, "South", 2), (-2, "North", 0)])
def test_a_wish_for_or_against_a_site(best, weight, site, score):
    wish = Wish(site="South", weight=weight)
    scored = instance(1, 1, practical("A", sites=WARDS), sites=SITES, wishes=(wish,))
    assert best(scored) == (units(f"G1 A 11 15 {site}"), score)


@pytest.mark.parametrize(("weight", "chosen", "score"), [(1, "B", 1), (-1, "A", 0)])
def test_a_wish_for_or_against_an_elective(best, weight, chosen, score):
    scored = instance(
        1,
        1,
        practical("A"),
        practical("B"),
        electives=(Pool("Pool", ("A", "B")),),
        wishes=(Wish(practical="B", weight=weight),),
    )
    assert best(scored) == (units(f"G1 {chosen} 11 15"), score)


@pytest.mark.parametrize(("weight", "plan", "score"), [(1, "G1 A 31 35", 1), (2, "G1 A 11 15", 0)])
@pytest.mark.parametrize("own", [False, True])
def test_idle_weeks_against_a_wish(best, own, weight, plan, score):
    scored = instance(
        3,
        [Group("G1", idle_weeks=weight if own else None)],
        practical("A"),
        wishes=(Wish(dates=(week(3),), weight=3),),
        aims=Aims(idle_weeks=9 if own else weight),
    )
    assert best(scored) == (units(plan), score)


@pytest.mark.parametrize(("weight", "site", "score"), [(1, "South", 1), (3, "North", 0)])
def test_site_changes_against_a_wish(best, weight, site, score):
    scored = instance(
        2,
        1,
        practical("A", sites=WARDS[:1]),
        practical("B", sites=WARDS, after=("A",)),
        sites=SITES,
        wishes=(Wish(site="South", weight=2),),
        aims=Aims(site_changes=weight),
    )
    assert best(scored) == (units(f"G1 A 11 15 North, G1 B 21 25 {site}"), score)


@pytest.mark.parametrize(("weight", "weeks_used", "score"), [(1, 1, 3), (3, 2, 2)])
def test_even_load_against_a_wish(best, weight, weeks_used, score):
    wish = Wish(dates=(week(1),), weight=2)
    plan, points = best(instance(2, 2, practical("A"), wishes=(wish,), aims=Aims(even_load=weight)))
    assert (len({unit.start for unit in plan}), points) == (weeks_used, score)


def test_even_load_gives_one_group_a_week(best):
    plan, _ = best(instance(6, 6, practical("A", capacity=3), aims=Aims(even_load=1)))
    assert list(Counter(unit.start for unit in plan).values()) == [1] * 6


@pytest.mark.parametrize(
    ("weight", "plan", "score"),
    [(0, "G1 A 11 15, G2 A 21 25", 5), (1, "G1 A 21 25, G2 A 11 15", 6)],
)
def test_fairness_against_the_sum(best, weight, plan, score):
    wishes = (
        Wish("G1", dates=(week(1),), weight=5),
        Wish("G1", dates=(week(2),), weight=2),
        Wish("G2", dates=(week(1),), weight=2),
    )
    scored = instance(2, 2, practical("A", capacity=1), wishes=wishes, aims=Aims(fairness=weight))
    assert best(scored) == (units(plan), score)


def test_no_wish_outweighs_a_rule(best):
    scored = instance(
        2, [Group("G1", (days(21),))], practical("A"), wishes=(Wish(dates=(week(2),), weight=1000),)
    )
    assert best(scored) == (units("G1 A 11 15"), 0)


def test_an_instance_without_wishes_or_aims_has_no_score():
    assert "score" not in solve(instance(2, 2, practical("A"))).to_dict()


def test_the_cheaper_site_is_not_lost_to_a_dearer_one_with_the_same_dates(best):
    scored = tiny.instance(650, sites=True, scored=True)
    assert best(scored)[1] == brute.best_score(scored)
