"""The generated instances are well-formed, repeatable and of the size that was asked for."""

import pytest

from bench import cases
from bench.families import FAMILIES, generate
from blockplan import InputError, load


@pytest.mark.parametrize("family", FAMILIES)
def test_each_seed_gives_its_own_valid_instance(family):
    instances = [load(generate(family, seed) | {"title": ""}) for seed in (1, 2, 3, 1)]
    assert instances[0] == instances[3]
    assert len(set(instances)) == 3


@pytest.mark.parametrize("family", FAMILIES)
def test_the_size_leaves_the_curriculum_as_it_is(family):
    def lengths(instance):
        return [(practical.weeks, practical.days) for practical in instance.practicals]

    small, large = (load(generate(family, 1, groups)) for groups in (30, 120))
    assert (len(small.groups), len(large.groups)) == (30, 120)
    assert lengths(small) == lengths(large)


def test_a_folder_gives_families_and_listed_verdicts(tmp_path):
    cases.generated(tmp_path, "term", 7)
    cases.generated(tmp_path, "year", 6, 50)
    (tmp_path / "verdicts.tsv").write_text("term-07\tSolved \r\n\r\n", "utf-8-sig")
    found = [(case.name, case.family, case.verdict) for case in cases.in_folder(tmp_path)]
    assert found == [("term-07", "term", "solved"), ("year-06-50", "year-50", None)]


def test_a_misspelt_verdict_is_refused(tmp_path):
    (tmp_path / "verdicts.tsv").write_text("term-07\tsolved\nterm-08\tsloved\n")
    with pytest.raises(InputError, match="line 2"):
        cases.in_folder(tmp_path)
