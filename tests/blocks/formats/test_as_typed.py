"""A file as people really save or type it gives the same instance as a clean one."""

import json
import unicodedata
from datetime import date, datetime

import pytest

from blockplan.blocks.formats import load
from blockplan.blocks.instance import Aims, Bar, MinMax, Wish
from blockplan.calendar import DateRange, DaySet
from support.inputs import SMALL, SMALL_YAML, fault, saved, small

JANUARY_4 = date(2027, 1, 4)
SAVINGS = {
    "utf-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 with no mark": lambda text: text.encode("utf-16-le"),
    "utf-16 big-endian": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "cp1252": lambda text: text.encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "combining diaeresis once": lambda text: text.replace("ä", "a\u0308", 1),
    "decomposed": lambda text: unicodedata.normalize("NFD", text),
    "keys in capitals": lambda text: text.replace("weeks", "WEEKS").replace("name", "Name"),
    "german keys": lambda text: text.replace("weeks", "Wochen").replace("capacity", "Kapazität"),
    "fenced": lambda text: f"```yaml\n{text}\n```\n",
}


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("name", ["in.yaml", "IN.YML", "in.json", "IN.JSON"])
def test_every_way_of_saving_gives_the_same_instance(tmp_path, name, saving):
    is_json = "json" in name.lower()
    text = json.dumps(SMALL, ensure_ascii=False, indent=1) if is_json else SMALL_YAML
    assert load(saved(tmp_path, SAVINGS[saving](text), name)) == load(SMALL)


@pytest.mark.parametrize("encoding", ["cp850", "mac-roman"])
def test_another_code_page_is_not_misread(tmp_path, encoding):
    assert "line 5: The encoding is" in fault(saved(tmp_path, SMALL_YAML.encode(encoding)))


def test_a_file_of_mixed_encodings_names_the_line(tmp_path):
    content = SMALL_YAML.encode() + "title: Pädiatrie\n".encode("cp1252")
    assert "line 11: The file is UTF-8, but" in fault(saved(tmp_path, content))


def test_names_stay_as_typed(tmp_path):
    names = ["NO", "01", "1.10", "1.1", "on", "null", "1e3", "12:30", "2027-01-04", "0x1F"]
    text = SMALL_YAML.replace("[A, B]", f"[{', '.join(names)}]")
    assert [group.name for group in load(saved(tmp_path, text)).groups] == names
    text = json.dumps(SMALL).replace('["A", "B"]', "[1.10, 1.1, 7]")
    groups = load(saved(tmp_path, text, "in.json")).groups
    assert [group.name for group in groups] == ["1.10", "1.1", "7"]


def test_anchors_and_merge_keys(tmp_path):
    text = "x-usual: &usual {weeks: 2, capacity: 9}\n" + SMALL_YAML.replace(
        "weeks: 2", "<<: *usual"
    )
    assert load(saved(tmp_path, text)) == load(SMALL)


@pytest.mark.parametrize(
    "typed",
    [
        *("2027-1-4", "2027/01/04", "20270104", " 2027-01-04 ", "2027-01-04T00:00:00Z"),
        *("4.1.2027", "04.01.2027", "4. 1. 2027", "4.1.27", "04.01.2027 00:00", "Mo, 4.1.2027"),
        *("4. Januar 2027", "4 Jan 2027", "January 4, 2027", "Monday, 4 January 2027", "04-Jan-27"),
        *(46391, 46391.0, "46391", JANUARY_4, datetime(2027, 1, 4, 8)),
    ],
)
def test_dates(typed):
    period = {"from": typed, "to": "2027-02-26"}
    assert load(small(calendar={"periods": [period]})) == load(SMALL)


@pytest.mark.parametrize("typed", ["25/01/2027", "01/25/2027", "25-1-2027"])
def test_a_slashed_date_is_read_where_only_one_order_fits(typed):
    (holiday,) = load(small(calendar={"holidays": [typed]})).calendar.holidays
    assert holiday.first == date(2027, 1, 25)


@pytest.mark.parametrize("typed", ["04/01/2027", "1/4/27", "04-01-2027", "2027-01-03T23:00:00Z"])
def test_an_ambiguous_date_names_the_cause(typed):
    assert f"“{typed}” is ambiguous" in fault(small(calendar={"holidays": [typed]}))


@pytest.mark.parametrize(
    "typed",
    [
        *("2027-01-04 to 2027-01-08", "2027-01-04..2027-01-08", "2027-01-04 - 2027-01-08"),
        *("2027-01-04/2027-01-08", "4.1.2027-8.1.2027", "4.1.2027 – 8.1.2027", "4.-8.1.2027"),
        *("4.1.-8.1.2027", "vom 4.1.2027 bis 8.1.2027", {"Von": "4.1.2027", " bis": "8.1.2027"}),
    ],
)
def test_ranges(typed):
    holidays = load(small(calendar={"holidays": typed})).calendar.holidays
    assert holidays == (DateRange(JANUARY_4, date(2027, 1, 8)),)


@pytest.mark.parametrize(
    "typed",
    [["Montag", "Di.", "MITTWOCH"], "Mo-Mi", "mon to wed", "Mo, Di; Mi", "Mo Di Mi", "Mo–Di, wed"],
)
def test_weekdays(typed):
    assert load(small(calendar={"workdays": typed})).calendar.workdays == (0, 1, 2)


@pytest.mark.parametrize(
    ("key", "typed", "meant"),
    [
        *[("capacity", typed, 2) for typed in (2.0, "2.0", "2,0", " 2 ", "+2", 2.0000000000000004)],
        *[("capacity", typed, None) for typed in (None, "", " ", float("nan"))],
        *[("aligned", typed, True) for typed in ("ja", "Yes", "TRUE", "wahr", "x", 1)],
        *[("aligned", typed, False) for typed in ("nein", "No", "FALSCH", 0, "")],
        ("after", "Gynäkologie", ("Gynäkologie",)),
        ("after", [" Gynäkologie\xa0", None], ("Gynäkologie",)),
        ("groups", "B, A", ("B", "A")),
        ("groups", "alle", None),
        ("groups", [], ()),
        ("starts", [], DaySet()),
        ("starts", None, None),
        ("starts", "montags; 4.1.2027", DaySet((DateRange(JANUARY_4, JANUARY_4),), (0,))),
        ("start_days", 3, MinMax(3, 3)),
        ("start_days", "6-8", MinMax(6, 8)),
        ("start_days", "at least 6", MinMax(6, None)),
        ("start_days", {"MAX": "8"}, MinMax(0, 8)),
    ],
)
def test_values(key, typed, meant):
    assert getattr(load(small(surgery={key: typed})).practicals[1], key) == meant


def test_a_run_of_numbered_groups():
    instance = load(small(groups=12, surgery={"groups": "1-3, 9 to 10; 12"}))
    assert instance.practicals[1].groups == ("1", "2", "3", "9", "10", "12")


@pytest.mark.parametrize("typed", ["DE-BY", "de-by", "DE BY", "DE_BY", "DE-Bayern"])
def test_regions(typed):
    assert load(small(calendar={"region": typed})).calendar.region == "DE-BY"


def test_a_local_holiday_can_be_added_and_a_regional_one_taken_back():
    assumption, corpus_christi = date(2028, 8, 15), date(2028, 6, 15)
    bavaria = {"periods": "2028-06-01 to 2028-08-31", "region": "DE-BY"}
    plain = load(small(calendar=bavaria)).timeline
    assert assumption in plain.days
    assert plain.holidays[corpus_christi] == "Fronleichnam"
    own = bavaria | {"holidays": [assumption], "not_holidays": [corpus_christi]}
    local = load(small(calendar=own)).timeline
    assert assumption in local.holidays
    assert corpus_christi in local.days


def test_only_a_wish_or_an_aim_asks_for_a_score():
    assert not load(small(wishes=[], aims={"fairness": False})).is_scored
    assert load(small(aims={"even_load": True, "idle_weeks": 3})).aims == Aims(3, 0, 1, 0)
    assert load(small(aims=["fairness"])).aims == Aims(fairness=1)


def test_ranks_and_choices_give_weights():
    choices = {"group": "A", "choices": ["Surgery @ North", None, "North"]}
    wishes = [choices, {"practical": "Surgery", "rank": 9}, {"site": "North"}]
    assert load(small(sites=["North"], wishes=wishes)).wishes == (
        Wish("A", "Surgery", "North", weight=5, rank=1),
        Wish("A", None, "North", weight=3, rank=3),
        Wish(None, "Surgery", weight=1, rank=9),
        Wish(site="North", weight=1),
    )


def test_short_forms_of_a_group():
    group = {"name": "A", "barred": "Surgery @ North; South", "take": 2}
    pool = {"name": "Pool", "practicals": "Surgery, Gynäkologie"}
    (read,) = load(small(groups=[group], sites=["North", "South"], electives=[pool])).groups
    assert read.barred == (Bar("North", "Surgery"), Bar("South"))
    assert read.take == (("Pool", 2),)
