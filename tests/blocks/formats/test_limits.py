"""Past the limits a file is refused, and any input gives an instance or an InputError."""

import json
import re
from collections import Counter
from copy import deepcopy
from datetime import date
from io import BytesIO
from random import Random
from zipfile import ZIP_DEFLATED, ZipFile

import pytest

from blockplan.blocks.formats import load, load_plan, save, to_dict
from blockplan.blocks.terms import Terms
from blockplan.errors import InputError
from blockplan.formats import limits
from support.inputs import DATA, SMALL_YAML, fault, faults, saved, small, workbook

EVERYTHING = load(DATA / "everything.yaml")
ODD_VALUES = [
    *(None, True, 0, -1, 7, 1.5, 10**30, 10**5000, float("inf"), float("nan"), b"x", date.max),
    *("", "x", "-", "[]", "@", '"', "a: 1", "1-3", "²", "٣", "1e999", "9999-12-31", "0000-01-01"),
    *("mon", "31.4.2027", "Nord", "Chirurgie", "01", "all", [], [[]], [None], {}, {1: 2}, [{}]),
]
ODD_TEXT = [
    *"[]{}:,-&*!|>'\"%@#\\\t\n\0;=",
    "&a ",
    "*a",
    "<<: ",
    "\\ud800",
    "9" * 5000,
    "---\n",
    "?",
]


def practicals(count):
    return [{"name": f"P{n}", "days": 1} for n in range(count)]


def parts_of(path):
    with ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def zipped(parts):
    with ZipFile(content := BytesIO(), "w", ZIP_DEFLATED, compresslevel=1) as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return content.getvalue()


def test_an_instance_at_the_limits():
    decade = {"periods": "2027-01-01 to 2036-12-31"}
    data = small(calendar=decade, groups=limits.GROUPS, practicals=practicals(limits.PRACTICALS))
    instance = load(data)
    assert (len(instance.groups), len(instance.practicals)) == (10_000, 200)


@pytest.mark.parametrize(
    "data",
    [
        small(groups=10_001),
        small(groups=10**100),
        small(groups=list(range(10_001))),
        small(practicals=practicals(201)),
        small(calendar={"periods": "2027-01-01 to 2037-06-30"}),
        small(calendar={"periods": "2027-01-01 to 9999-12-31"}),
        small(surgery={"days": 10**9}),
        small(title="x" * 1_001),
    ],
)
def test_past_a_limit(data):
    assert "limit" in fault(data)


def test_a_file_that_is_too_large(tmp_path):
    assert "limit of 20 MB" in fault(saved(tmp_path, b"#" * (limits.FILE_BYTES + 1)))


@pytest.mark.parametrize("name", ["in.yaml", "in.json"])
@pytest.mark.parametrize("opening", ["[", '{"a": '])
def test_deep_nesting(tmp_path, name, opening):
    assert "nesting is deeper" in fault(saved(tmp_path, opening * 100_000, name))


@pytest.mark.parametrize("shape", ["[{}]", "{{<<: [{}]}}"])
def test_an_alias_bomb(tmp_path, shape):
    lines = [f"x-{n + 1}: &a{n + 1} " + shape.format(f"*a{n}, " * 9) for n in range(30)]
    text = "\n".join(["x-0: &a0 {a: b}", *lines, SMALL_YAML])
    assert "With any aliases" in fault(saved(tmp_path, text))


def test_data_that_holds_itself(tmp_path):
    assert "No complete &a" in fault(saved(tmp_path, "groups: &a [*a]"))
    data = small()
    data["groups"].append(data["groups"])
    assert "found a list" in fault(data)


def test_faults_are_cut_off_in_the_end():
    listed = faults(small(groups=[True] * 5_000))
    assert len(listed) == limits.FAULTS + 1
    assert "more faults" in listed[-1].message


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (b"<sheetData>", b"<sheetData>" + b" " * 60_000_000, "Unpacked, the workbook is larger"),
        (b"<worksheet", b'<!DOCTYPE a [<!ENTITY b "c">]><worksheet', "XML entities"),
        (b'<row r="2"', b'<row r="999999999999"', "over the limit"),
    ],
    ids=["zip bomb", "entities", "far row"],
)
def test_workbook_bombs(tmp_path, old, new, words):
    parts, sheet = parts_of(saved(tmp_path, workbook())), "xl/worksheets/sheet1.xml"
    parts[sheet] = parts[sheet].replace(old, new)
    assert words in fault(saved(tmp_path, zipped(parts), "in.xlsx"))


def outcome(source):
    """An instance must be whole: the engine can be given it, and it can be written and read."""
    try:
        instance = load(source)
    except InputError as error:
        assert all(found.message and found.cure for found in error.faults)
        str(error).encode()
        return "refused"
    Terms(instance).facts()
    assert load(json.loads(json.dumps(to_dict(instance)))) == instance
    return "read"


def slots(data):
    for key in data if isinstance(data, dict) else range(len(data)):
        yield data, key
        if isinstance(data[key], dict | list):
            yield from slots(data[key])


def mutated(random, content):
    for _ in range(random.randint(1, 2)):
        at = random.randrange(len(content) + 1)
        new = random.choice([b"", b"1", random.randbytes(1), random.choice(ODD_TEXT).encode()])
        content = content[:at] + new + content[at + random.choice([0, 1, 1, 8]) :]
    return content


def test_fuzzed_values(rounds=500, seed=0):
    random, clean, outcomes = Random(seed), to_dict(EVERYTHING), Counter()
    for _ in range(rounds):
        data = deepcopy(clean)
        for home, key in random.sample(list(slots(data)), random.randint(1, 2)):
            home[key] = deepcopy(random.choice(ODD_VALUES))
        outcomes[outcome(data)] += 1
    assert outcomes.keys() == {"read", "refused"}


def test_fuzzed_plans(rounds=300, seed=0):
    unit = {"group": "1", "practical": "A", "start": "2027-01-04", "end": "2027-01-08"}
    conflict = {"message": "No.", "minimal": True, "rules": [{"rule": "away", "group": "1"}]}
    clean = {"format": 1, "status": "solved", "units": [unit], "conflict": conflict, "score": 1}
    clean |= {"moves": [{"before": dict(unit), "after": None}], "score_parts": {"wishes": 1}}
    random, outcomes = Random(seed), set()
    for _ in range(rounds):
        home, key = random.choice(list(slots(data := deepcopy(clean))))
        home[key] = random.choice(ODD_VALUES)
        try:
            json.dumps(load_plan(data).to_dict())
            outcomes.add("read")
        except InputError:
            outcomes.add("refused")
    assert outcomes == {"read", "refused"}


@pytest.mark.parametrize("ending", ["yaml", "json", "dzn"])
def test_fuzzed_text(tmp_path, ending, rounds=250, seed=0):
    random, path = Random(seed), DATA / "tiny.dzn"
    if ending != "dzn":
        save(EVERYTHING, path := tmp_path / f"clean.{ending}")
    files = (mutated(random, path.read_bytes()) for _ in range(rounds))
    outcomes = {outcome(saved(tmp_path, content, f"in.{ending}")) for content in files}
    assert outcomes == {"read", "refused"}


def test_fuzzed_workbooks(tmp_path, rounds=30, seed=0):
    random, clean, outcomes = Random(seed), parts_of(DATA / "everything-libreoffice.xlsx"), set()
    names = [name for name in clean if re.search(r"sheet\d+\.xml$|Strings|workbook.xml$", name)]
    for turn in range(rounds):
        name = random.choice(names)
        if turn % 3 and (cells := list(re.finditer(rb'(?: t="\w+")?><v>[^<]*', clean[name]))):
            cell = random.choice(cells)
            new = random.choice([b' t="s"', b' t="n"', b' t="b"']) + b"><v>%d" % random.randrange(
                170
            )
            part = clean[name][: cell.start()] + new + clean[name][cell.end() :]
        else:
            part = mutated(random, clean[name])
        content = zipped(clean | {name: part})
        content = content if turn % 10 else mutated(random, content)
        outcomes.add(outcome(saved(tmp_path, content, "in.xlsx")))
    assert outcomes == {"read", "refused"}
