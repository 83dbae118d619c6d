"""From an instance through the real engine to the pages."""

from blockplan import render, solve
from support.published import Page, event_days


def surgery(groups):
    return {
        "calendar": {"periods": [{"from": "2027-01-04", "to": "2027-01-29"}]},
        "groups": groups,
        "practicals": [{"name": "Surgery", "weeks": 1, "capacity": 1}],
    }


def test_a_plan_with_no_slack_says_where(tmp_path):
    index = render(surgery(4), solve(surgery(4)), tmp_path)
    assert len(event_days(tmp_path / "practicals/surgery.ics")) == 20
    assert "why.html" in Page(index).addresses
    assert "Surgery" in Page(tmp_path / "why.html").text


def test_the_page_for_no_plan_gives_the_reason_and_the_cures(tmp_path):
    plan = solve(surgery(5))
    page = Page(render(surgery(5), plan, tmp_path))
    assert "There is no plan" in page.text
    assert "needs 5 places" in page.text
    assert plan.conflict.cures[0].message in page.text
    assert all(address.startswith(("#", "data:")) for address in page.addresses)
