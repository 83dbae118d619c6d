"""The fields of curricula as planners type them, and what is refused."""

import pytest

from blockplan import InputError, load
from blockplan.blocks.instance import Gap, MinMax, PastUnit, Quota
from blockplan.instances import Member
from support.inputs import small

QUOTA = {"name": "Heavy", "max": 2}


def group(**fields):
    return small(groups=[{"name": "A", **fields}], sites=["North"])


@pytest.mark.parametrize(
    ("key", "typed", "field", "meant"),
    [
        ("Wie oft", "3 bis 5", "times", MinMax(3, 5)),
        ("times", {"höchstens": 2}, "times", MinMax(0, 2)),
        ("Abstand", "Surgery: 4 Wochen", "apart", (Gap("Surgery", weeks=4),)),
        ("apart", ["Surgery: days 1"], "apart", (Gap("Surgery", days=1),)),
        ("followed_by", ["Gynäkologie"], "followed_by", "Gynäkologie"),
        ("followed_by", "Gynäkologie; Surgery", "followed_by", ("Gynäkologie", "Surgery")),
        ("followed_by", [], "followed_by", None),
        ("Sitzplätze", 12, "seats", 12),
    ],
)
def test_a_practical_as_typed(key, typed, field, meant):
    assert getattr(load(small(surgery={key: typed})).practicals[1], field) == meant


@pytest.mark.parametrize(
    ("typed", "members"),
    [
        ("Student A, Student B", [Member("Student A"), Member("Student B")]),
        ("A, Student; B, Student", [Member("A, Student"), Member("B, Student")]),
        (
            "Student A: Matrikelnummer 07 E-Mail a@example.org",
            [Member("Student A", "07", "a@example.org")],
        ),
        (["Student: A", 17], [Member("Student: A"), Member("17")]),
    ],
)
def test_members_as_typed(typed, members):
    (read,) = load(group(Mitglieder=typed)).groups
    assert (list(read.members), read.head_count) == (members, len(members))


def test_the_past_and_a_quota_in_german():
    quota = {"Bezeichnung": "Viel", "Zählung": "Wochen", "Fenster": 4, "höchstens": 2}
    instance = load(group(absolviert="Surgery; Surgery @ North") | {"Kontingente": [quota]})
    assert instance.groups[0].done == (PastUnit("Surgery"), PastUnit("Surgery", "North"))
    assert instance.quotas == (Quota("Viel", count="weeks", window=4, max=2),)


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (small(surgery={"months": 1}), "has both days and months"),
        (small(surgery={"times": {"min": 3, "max": 2}}), "is more than the most"),
        (small(surgery={"times": 10_001}), "over the limit"),
        (small(surgery={"apart": ["Surgery"]}), "has no length"),
        (small(surgery={"apart": "Surgery: 4"}), "with the word days or weeks"),
        (small(surgery={"apart": "Surgery: 1 week 2 days"}), "has both weeks and days"),
        (small(surgery={"apart": "Surgry: 1 week"}), "Did you mean “Surgery”?"),
        (small(surgery={"same_site": ["Nights"]}), "no practical “Nights”"),
        (small(calendar={"week_starts": "sun-thu"}), "more than one weekday"),
        (small(quotas=[{"name": "Heavy"}]), "bounds nothing"),
        (small(quotas=[QUOTA | {"min": 3}]), "is more than the most"),
        (small(quotas=[QUOTA | {"count": "days"}]), "Write units or weeks"),
        (small(quotas=[QUOTA, QUOTA]), "listed twice"),
        (small(quotas=[QUOTA] * 10_001), "limit of 10,000"),
        (group(members=4), "give the number as “size”"),
        (group(done=["Surgery"] * 1_001), "limit of 1,000"),
        (group(done=["Surgery @ South"]), "no site “South”"),
    ],
)
def test_what_is_refused(data, words):
    with pytest.raises(InputError) as refusal:
        load(data)
    assert words in str(refusal.value)
