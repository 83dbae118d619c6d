"""Dates and lengths as planners type them: read where one meaning is left, or else refused."""

from datetime import date

import pytest

from blockplan import load
from blockplan.calendar import DateRange
from support.inputs import fault, saved, small

WINTER = {"periods": ["19.10.2026 - 19.2.2027"]}


def days(first, last=None):
    return DateRange(date.fromisoformat(first), date.fromisoformat(last or first))


def away(typed, **calendar):
    return small(calendar=WINTER | calendar, groups=[{"name": "A", "away": [typed]}])


@pytest.mark.parametrize(
    ("meant", "spellings"),
    [
        (
            days("2026-11-16", "2026-11-22"),
            ["KW 47", "kw47", "CW 47", "47. KW", "KW 47/2026", "KW 47/26", "2026-W47", "week 47"],
        ),
        (
            days("2026-11-16", "2026-12-06"),
            [
                "KW 47-49",
                "KW47–KW49",
                "KW 47 bis 49",
                "47.-49. KW",
                {"from": "KW 47", "to": "KW 49"},
            ],
        ),
        (
            days("2026-12-21", "2027-01-10"),
            ["KW 52-1", "KW 52 - KW 1/2027", "KW 52/2026-KW 1/2027"],
        ),
        (
            days("2026-11-16", "2026-11-20"),
            [
                *("16.11.-20.11.", "16.-20.11.", "16.11 - 20.11", "16-20 Nov", "Nov 16-20"),
                *("16. bis 20. November", "Mo 16.11. - Fr 20.11.", "11/16 - 11/20"),
                *("16.11.2026-20.11.", "Nov 16-20, 2026", "16 Nov-20 Nov"),
            ],
        ),
        (
            days("2026-12-23", "2027-01-06"),
            [
                "23.12.-6.1.2027",
                "23.12.-6.1.",
                "23.12.2026 - 6.1.",
                {"von": "23.12.", "bis": "6.1."},
            ],
        ),
        (days("2027-02-15", "2027-02-28"), ["15.2.-28.2.", {"from": "15.2.", "to": "28.2."}]),
        (days("2027-01-01", "2027-01-31"), ["Januar", "Jan 2027", "2027-01", "01/2027"]),
        (days("2027-01-27"), ["27.1.", "27 Jan", "January 27th"]),
    ],
)
def test_the_calendar_gives_the_year(meant, spellings):
    for typed in spellings:
        instance = load(away(typed))
        assert (instance.groups[0].away, instance.warnings) == ((meant,), ()), typed


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (away("16.11.", periods=["1.10.2026 - 31.3.2028"]), "may be in 2026 or 2027"),
        (away("16.6."), "no year, and lies outside the calendar"),
        (away("KW 54"), "no such week"),
        (away("KW 47/48"), "two weeks, or a week and a year"),
        (away("30.2."), "no such date"),
        (away("Di 16.11."), "contradicts itself"),
        (away("20.11.-16.11."), "ends before it begins"),
        (away("19.2.-4.1.2027"), "ends before it begins"),
        (away("Jan-27"), "a day or a month"),
        (away("week 3"), "of the year, or of the term"),
        (away("1/2"), "the day or the month"),
        (away(16.1), "Expected a date"),
        (small(calendar={"periods": ["19.10.-19.2."]}), "has no year"),
        (small(calendar={"holidays": ["1/2/2027", "13/1/2027", "1/14/2027"]}), "ambiguous"),
        (small(fixed=[{"group": "A", "practical": "Surgery", "start": "KW 3"}]), "Give the date"),
        (small(surgery={"days": "2 Wochen"}), "counts weeks, where days belong"),
        (small(surgery={"capacity": "20 students"}), "counts students, where groups belong"),
        (small(practicals=[{"name": "X", "Dauer": 3}]), "has no unit"),
    ],
)
def test_what_has_no_single_meaning_is_refused(data, words):
    assert words in fault(data)


def test_a_calendar_week_follows_the_weeks_of_the_calendar():
    (group,) = load(away("KW 47", workdays="sun-thu")).groups
    assert group.away == (days("2026-11-15", "2026-11-21"),)


def test_a_pin_in_a_week_starts_on_its_first_planning_day():
    pin = {"group": "A", "practical": "Gynäkologie", "start": "KW 3"}
    instance = load(small(calendar={"holidays": ["18.1."]}, fixed=[pin]))
    assert instance.fixed[0].start == date(2027, 1, 19)


@pytest.mark.parametrize(
    "period", [("4/12/2027", "6/18/2027"), ("12/4/2027", "18/6/2027"), ("4/12/27", "6/18/27")]
)
def test_one_date_settles_the_order_of_day_and_month(period):
    calendar = {"periods": [dict(zip(("from", "to"), period, strict=True))]}
    assert load(small(calendar=calendar)).calendar.periods == (days("2027-04-12", "2027-06-18"),)


def test_a_short_year_in_front_is_not_taken_for_a_day():
    calendar = {"periods": [{"from": "2027-01-04", "to": "2027-02-26"}]}
    assert "ambiguous" in fault(small(calendar=calendar | {"holidays": ["27-01-05"]}))


@pytest.mark.parametrize(
    ("typed", "length"),
    [
        ({"weeks": "3 Wochen"}, ("weeks", 3)),
        ({"days": "2d"}, ("days", 2)),
        ({"months": "1 Monat"}, ("months", 1)),
        ({"length": "3 weeks"}, ("weeks", 3)),
        ({"Dauer": "4 Tage", "weeks": None}, ("days", 4)),
    ],
)
def test_lengths_with_their_unit(typed, length):
    assert load(small(practicals=[{"name": "X", **typed}])).practicals[0].length == length


def test_a_weekly_instance_is_read_alike():
    instance = load(
        {
            "calendar": WINTER | {"holidays": "KW 52-53", "region": "Bayern"},
            "hours": {"from": "08:00", "to": "18:00", "step": "15 min"},
            "groups": [{"name": "A", "size": "20 Studierende"}],
            "courses": [{"name": "Anatomy", "minutes": "1,5 h", "weeks": "KW 44, 51-1"}],
        }
    )
    assert instance.calendar.holidays == (days("2026-12-21", "2027-01-03"),)
    assert (instance.calendar.region, instance.courses[0].minutes) == ("DE-BY", 90)
    assert instance.courses[0].weeks == (2, 9, 10)


def test_a_file_in_a_german_planners_words(tmp_path):
    text = """
    calendar:
      periods: [19.10.2026 - 19.2.2027]
      holidays: [23.12.-6.1.2027]
    groups: [{name: A, away: [KW 47]}, {name: B, away: [16.10-20.10]}]
    practicals: [{name: Chirurgie, weeks: 3 Wochen}]
    """
    instance = load(saved(tmp_path, text))
    assert instance.calendar.holidays == (days("2026-12-23", "2027-01-06"),)
    assert instance.groups[1].away == (days("2026-10-16", "2026-10-20"),)
