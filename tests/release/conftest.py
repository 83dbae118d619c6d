"""What worked with version 0.1.0 keeps working. These tests use only what its manual names.

The files in saved/ were written by that version, and are never written anew.
"""

import shutil
from pathlib import Path

import pytest


@pytest.fixture
def saved(tmp_path, monkeypatch):
    """A copy of the saved files, as the working directory."""
    folder = shutil.copytree(Path(__file__).with_name("saved"), tmp_path / "saved")
    monkeypatch.chdir(folder)
    return folder


@pytest.fixture
def crowded():
    """Five groups, four weeks, and a practical that takes one group a week."""
    return {
        "calendar": {"periods": [{"from": "2027-01-04", "to": "2027-01-29"}]},
        "groups": 5,
        "practicals": [{"name": "Surgery", "weeks": 1, "capacity": 1}],
    }


@pytest.fixture
def full():
    """Two groups fill two weeks, so there are two plans."""
    return {
        "calendar": {"periods": [{"from": "2027-01-04", "to": "2027-01-15"}]},
        "groups": ["A", "B"],
        "practicals": [
            {"name": "Surgery", "weeks": 1, "capacity": 1},
            {"name": "Medicine", "weeks": 1, "capacity": 1},
        ],
    }
