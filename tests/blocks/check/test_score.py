"""The score of a plan, on cases small enough to count."""

from blockplan.blocks.instance import Aims, Group, Wish
from blockplan.blocks.score import score
from support.sketch import days, instance, practical, units, week

PRACTICALS = [practical(name) for name in "ABC"]


def scored(plan, groups=1, **fields):
    return score(instance(6, groups, *PRACTICALS, **fields), units(plan))


def test_a_wish_earns_for_each_unit_that_fits_all_its_fields():
    plan = "G1 A 11 15 North, G1 B 21 25 North, G1 C 31 35 South"
    assert scored(plan, wishes=(Wish(site="North", weight=3),)).total == 6
    assert scored(plan, wishes=(Wish(practical="C", site="North"),)).total == 0
    assert scored(plan, wishes=(Wish(site="North", dates=(days(25, 31),), weight=-2),)).total == -2


def test_a_wish_for_a_day_off_earns_nothing():
    wishes = (Wish(dates=(days(13),)), Wish(dates=(days(16, 17),)))
    assert scored("G1 A 11 25", wishes=wishes, off=[days(13)]).total == 0


def test_a_wish_without_a_group_is_everyones():
    wishes = (Wish(practical="A", weight=2), Wish("G2", "A", weight=5))
    groups = scored("G1 A 11 15, G2 A 11 15", groups=2, wishes=wishes).groups
    assert (groups["G1"].total, groups["G2"].total) == (2, 7)


def test_a_wish_against_is_met_if_no_unit_fits_it():
    got, missed = Wish(practical="A"), Wish(practical="B")
    spared, suffered = Wish(practical="B", weight=-1), Wish(dates=(week(1),), weight=-1)
    own = scored("G1 A 11 15", wishes=(got, missed, spared, suffered)).groups["G1"]
    assert (own.met, own.unmet) == ((got, spared), (missed, suffered))
    assert own.to_dict()["unmet"] == [
        {"practical": "B", "weight": 1},
        {"dates": [{"from": "2027-01-04", "to": "2027-01-08"}], "weight": -1},
    ]


def test_idle_weeks_end_with_the_last_unit_and_leave_out_breaks():
    assert scored("G1 A 21 21, G1 B 51 55", aims=Aims(idle_weeks=10), off=[week(3)]).total == -20


def test_a_unit_without_a_site_is_no_change_of_site():
    aims = Aims(site_changes=1)
    assert scored("G1 A 11 15 North, G1 B 21 25, G1 C 31 35 North", aims=aims).total == 0
    assert scored("G1 A 11 15 North, G1 C 31 35 North, G1 B 21 25 South", aims=aims).total == -2


def test_a_groups_own_weight_overrides_the_aim_even_if_zero():
    groups = [Group("G1", idle_weeks=0), Group("G2")]
    points = scored("G1 A 21 25, G2 A 21 25", groups, aims=Aims(idle_weeks=4))
    assert [own.total for own in points.groups.values()] == [0, -4]


def test_even_load_counts_pairs_at_one_ward_in_one_week():
    plan = "G1 A 11 11 North, G2 A 15 21 North, G3 A 13 13 North, G4 A 11 15 South"
    assert scored(plan, groups=4, aims=Aims(even_load=2)).total == -6


def test_the_parts_add_up_with_fairness_on_the_lowest():
    points = scored(
        "G1 A 11 15, G2 A 31 35",
        groups=2,
        wishes=(Wish(practical="A", weight=5),),
        aims=Aims(idle_weeks=1, fairness=10),
    )
    assert points.parts == {
        "wishes": 10,
        "idle_weeks": -2,
        "site_changes": 0,
        "even_load": 0,
        "fairness": 30,
    }
    assert points.total == 38
