"""Small instances, and ways to save and to misread them, for the tests of the formats."""

from copy import deepcopy
from pathlib import Path

import openpyxl
import pytest

from blockplan.blocks.formats import load
from blockplan.errors import InputError

ROOT = Path(__file__).parents[2]
DATA = ROOT / "tests" / "blocks" / "formats" / "data"

SMALL = {
    "calendar": {"periods": [{"from": "2027-01-04", "to": "2027-02-26"}]},
    "groups": ["A", "B"],
    "practicals": [
        {"name": "Gynäkologie", "weeks": 2, "capacity": 1},
        {"name": "Surgery", "days": 3, "after": ["Gynäkologie"]},
    ],
}
SMALL_YAML = """\
calendar:
  periods: [{from: 2027-01-04, to: 2027-02-26}]
groups: [A, B]
practicals:
  - name: Gynäkologie
    weeks: 2
    capacity: 1
  - name: Surgery
    days: 3
    after: [Gynäkologie]
"""
SMALL_SHEETS = {
    "Periods": [["from", "to"], ["2027-01-04", "2027-02-26"]],
    "Groups": [["name"], ["A"], ["B"]],
    "Practicals": [
        ["name", "weeks", "days", "capacity", "after"],
        ["Gynäkologie", 2, None, 1],
        ["Surgery", None, 3, None, "Gynäkologie"],
    ],
}


def small(*, calendar=None, surgery=None, **top):
    """SMALL with more fields in its calendar, in its practical Surgery and at its top."""
    data = deepcopy(SMALL)
    data["calendar"] |= calendar or {}
    data["practicals"][1] |= surgery or {}
    return data | top


def workbook(**sheets):
    """SMALL_SHEETS with these sheets added, replaced or (None) left out."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in (SMALL_SHEETS | sheets).items():
        if rows is not None:
            sheet = book.create_sheet(title)
            for row in rows:
                sheet.append(row)
    return book


def saved(folder, content, name=None):
    """The path of a new file that holds the text, the bytes or the workbook."""
    if isinstance(content, openpyxl.Workbook):
        content.save(path := folder / (name or "in.xlsx"))
    else:
        path = folder / (name or "in.yaml")
        path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def faults(source, read=load):
    with pytest.raises(InputError) as caught:
        read(source)
    return caught.value.faults


def fault(source, read=load):
    """The text of the one fault that the source has."""
    (only,) = faults(source, read)
    return str(only)
