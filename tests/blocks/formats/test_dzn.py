"""The import of Medical Student Scheduling instances."""

import pytest

from blockplan.blocks.formats import load, save
from blockplan.blocks.score import score
from support import brute
from support.inputs import DATA, fault, saved

TINY = DATA / "tiny.dzn"


def test_the_plans_and_their_scores():
    # S2 must take D2 at H1 in week 1, and so D1 at H2 in week 3. It earns 8 for the disciplines,
    # 3 from the school and 15 for the sites, less 1 for the change and 2 for the idle week: 23.
    # S1 must take D1 and then D3, at different sites: 12 + 1 + 7 - 3 = 17, less 1 if it waits.
    instance = load(TINY)
    found = {}
    for units in brute.plans(instance):
        rows = {(u.group, u.practical): (u.site, u.start.isocalendar().week) for u in units}
        assert (rows.pop(("S2", "D2")), rows.pop(("S2", "D1"))) == (("H1", 1), ("H2", 3))
        found[rows.pop(("S1", "D1")), rows.pop(("S1", "D3"))] = score(instance, units).total
        assert not rows
    assert found == {
        ((first, start), (second, end)): 23 + 2 * (17 if end == 2 else 16)
        for first, second in (("H1", "H2"), ("H2", "H1"))
        for start, end in ((1, 2), (1, 3), (2, 3))
    }


@pytest.mark.parametrize("ending", ["yaml", "xlsx"])
def test_it_is_an_ordinary_instance(tmp_path, ending):
    save(load(TINY), path := tmp_path / f"out.{ending}")
    assert load(path) == load(TINY)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("[1,1,2]", "[1,1]", "line 3: DiscGroup has 2 values. Give 3."),
        ("[1,1,2]", "[1,1,3]", "line 3: DiscGroup names a pool beyond"),
        ("[0, 3, 1]", "[0, 3.5, 1]", "line 20: ManPref holds something other"),
        ("ManPref", "Other", "ManPref is missing"),
        ("-3, -1", "3, -1", "line 17: WeightPref rewards"),
        ("Students=2", "Students=99999999", "line 2: Students has a value that is out of range"),
        (TINY.read_text(), "n = 8;", "not a Medical Student Scheduling instance"),
    ],
    ids=range(7),
)
def test_faults(tmp_path, old, new, words):
    assert words in fault(saved(tmp_path, TINY.read_text().replace(old, new), "in.DZN"))
