"""Converting loses no field, whatever the names are."""

import json
import os
from collections import defaultdict
from dataclasses import fields, is_dataclass, replace
from random import Random

import openpyxl
import pytest
import yaml

from blockplan.blocks.formats import load, save, to_dict
from blockplan.blocks.terms import Terms
from blockplan.weekly import formats as weekly
from support import tiny
from support.inputs import DATA, ROOT, fault, small

ENDINGS = ["yaml", "json", "xlsx"]
EVERYTHING = load(DATA / "everything.yaml")
CURRICULUM = load(DATA / "curriculum.yaml")
NAMES = ["01", "1.10", "NO", "Nord", "Süd", "Skills Lab", "Chirurgie", "Gynäkologie", "Ruht"]
NAMES += ["Hals, Nase, Ohr", "Wahlfach", "Alles, was geht"]
ODD_NAMES = [
    *("=1+1", "+49", "@home", "-", "–", "[]", "{=A1}", "#REF!", "'quoted", '"', 'a "b"', '"x"'),
    *("a, b", "a; b", "a", "b", "a @ b", "a: 1", "two\nlines", "tab\there", "back\\slash", "a  b"),
    *("null", "~", "yes", "all", "name", "1-3", "007", "1e5", "2.0", "2", "2027-02-30", "4.1.2027"),
    *(
        "<r>x</r>",
        "<b>&amp;",
        "_x0041_",
        "'). :- halt. %",
        "# no",
        "*x",
        "<<",
        "日本語",
        "😀",
        "a\u2028b",
    ),
]


def again(instance, folder, ending):
    save(instance, path := folder / f"out.{ending}")
    return load(path)


def renamed(seed, instance=EVERYTHING):
    """The instance with odd names."""
    names = dict(zip(NAMES, Random(seed).sample(ODD_NAMES, len(NAMES)), strict=True))

    def rename(value):
        if isinstance(value, dict):
            return {names.get(key, key): rename(item) for key, item in value.items()}
        return (
            [rename(item) for item in value] if isinstance(value, list) else names.get(value, value)
        )

    return load(rename(to_dict(instance)))


def test_the_sample_states_every_field_of_every_record():
    known, stated = set(), set()

    def visit(value):
        for field in (f for f in fields(value) if f.compare) if is_dataclass(value) else ():
            known.add((type(value), field.name))
            if getattr(value, field.name) != field.default:
                stated.add((type(value), field.name))
            visit(getattr(value, field.name))
        for item in value if isinstance(value, tuple) else ():
            visit(item)

    visit((EVERYTHING, CURRICULUM))
    assert len(known) > 60
    assert stated == known


@pytest.mark.parametrize("ending", ENDINGS)
def test_every_field(tmp_path, ending):
    assert again(EVERYTHING, tmp_path, ending) == EVERYTHING
    assert again(CURRICULUM, tmp_path, ending) == CURRICULUM


@pytest.mark.parametrize("ending", ENDINGS)
@pytest.mark.parametrize("seed", range(12))
def test_odd_names_in_a_curriculum(tmp_path, ending, seed):
    instance = renamed(seed, CURRICULUM)
    assert again(instance, tmp_path, ending) == instance


@pytest.mark.parametrize("ending", ENDINGS)
@pytest.mark.parametrize("seed", range(28))
def test_random_instances(tmp_path, ending, seed):
    kind = {"sites": seed % 3 > 0, "electives": seed % 4 > 1, "curricula": seed >= 16}
    instance = tiny.instance(seed, **kind, scored=seed % 5 > 0)
    assert again(instance, tmp_path, ending) == instance


@pytest.mark.parametrize("ending", ENDINGS)
@pytest.mark.parametrize("seed", range(20))
def test_odd_names(tmp_path, ending, seed):
    instance = renamed(seed)
    assert again(instance, tmp_path, ending) == instance


PIECES = [
    *ODD_NAMES,
    *"-–[]\"',;:@()#&*!|>%.=/ \n",
    "alle",
    "All",
    "1",
    "3",
    "bis",
    "to",
    "id",
    "weeks",
]


def any_names(seed, count):
    """Distinct names, of the words and marks that mean something in some format."""
    random, names = Random(seed), {}
    while len(names) < count:
        names["".join(random.choices(PIECES, k=random.choice((1, 1, 2, 3)))).strip()] = None
        names.pop("", None)
    return list(names)


def with_names(value, new):
    """The records with each name replaced, which takes no reader's or writer's word for it."""
    if is_dataclass(value):
        words = ("region", "timezone", "count", "weeks")
        own = (f.name for f in fields(value) if f.compare and f.name not in words)
        return replace(value, **{key: with_names(getattr(value, key), new) for key in own})
    if isinstance(value, tuple):
        return tuple(with_names(item, new) for item in value)
    is_name = isinstance(value, str) and value not in ("", "each", "together")
    return new[value] if is_name else value


@pytest.mark.parametrize("seed", range(int(os.environ.get("ROUND_TRIPS", 24))))
def test_any_instance_survives_whatever_its_names(tmp_path, seed):
    kind = {"sites": True, "electives": seed % 2 == 0, "curricula": True, "scored": True}
    plain = (EVERYTHING, CURRICULUM, None)[seed % 3] or tiny.instance(seed, **kind)
    instance = with_names(plain, defaultdict(any_names(seed, 80).pop))
    for ending in ENDINGS:
        save(instance, path := tmp_path / f"out.{ending}", ("en", "de")[seed % 2])
        assert load(path) == instance, ending


@pytest.mark.parametrize("seed", range(int(os.environ.get("ROUND_TRIPS", 8))))
def test_so_does_a_weekly_instance(tmp_path, seed):
    data = yaml.safe_load((ROOT / "instances" / "weekly" / "starter.yaml").read_bytes())
    data["groups"][0]["members"] = ["Student A", {"name": "Student B", "id": "7", "email": "b"}]
    data["courses"][1] |= {"groups": ["A"]}
    data["courses"][2] |= {"classes": [["A", "B"], {"groups": ["C"], "teachers": []}]}
    data["wishes"] = [{"group": "A", "teacher": "Anatomy staff", "room": "Lecture hall"}]
    instance = with_names(weekly.load(data), defaultdict(any_names(seed, 40).pop))
    for ending in ENDINGS:
        weekly.save(instance, path := tmp_path / f"out.{ending}", ("en", "de")[seed % 2])
        assert weekly.load(path) == instance, ending


@pytest.mark.parametrize("takers", [["-", "[]", "all"], ["all"], ["-", "alle"], ["(all)"]])
def test_groups_named_like_the_word_for_all(tmp_path, takers):
    instance = load(small(groups=["A", *takers], surgery={"groups": takers}))
    assert again(instance, tmp_path, "xlsx").practicals[1].groups == tuple(takers)


def test_another_yaml_reader_sees_the_same_names(tmp_path):
    save(load(small(groups=ODD_NAMES)), path := tmp_path / "out.yaml")
    assert yaml.safe_load(path.read_bytes())["groups"] == ODD_NAMES


def test_names_are_text_cells(tmp_path):
    save(load(small(groups=ODD_NAMES)), path := tmp_path / "out.xlsx")
    cells = openpyxl.load_workbook(path)["Groups"]["A"][1:]
    assert [(cell.data_type, cell.value) for cell in cells] == [("s", name) for name in ODD_NAMES]


def test_a_list_too_long_for_one_cell(tmp_path):
    names = [f"{'Student ' * 12}{n}" for n in range(700)]
    instance = load(small(groups=[*names, "Other"], surgery={"groups": names}))
    assert again(instance, tmp_path, "xlsx") == instance


def test_prolog_reads_the_same_facts_and_runs_none(tmp_path, swipl):
    instance = load(small(groups=ODD_NAMES, title="A long title, with commas, " * 9 + "."))
    save(instance, path := tmp_path / "out.pl")
    goal = "findall(Codes, ((title(N) ; group(_, N)), atom_codes(N, Codes)), All), print(All)"
    run = swipl("-g", f"set_prolog_flag(print_write_options, []), {goal}", "-t", "halt", path)
    assert run.stderr == ""
    labels = ["".join(map(chr, codes)) for codes in json.loads(run.stdout)]
    assert labels == [instance.title, *ODD_NAMES]
    assert path.read_text("utf-8").count(").\n") == len(Terms(instance).facts()) + 1


def test_an_unknown_ending_writes_nothing(tmp_path):
    assert ".yaml, .json, .xlsx or .pl" in fault(tmp_path / "x.doc", lambda p: save(EVERYTHING, p))
    assert not list(tmp_path.iterdir())
