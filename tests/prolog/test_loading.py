"""All Prolog loads without a warning, and check/0 has nothing to say of it."""

import pytest

from blockplan.files import data_dir

# Nothing is imported, so that two modules may export the same name.
LOAD_AND_CHECK = """
    forall(directory_member('.', File, [recursive(true), extensions([pl])]),
           use_module(File, [])),
    check
"""


def complaints(swipl, folder):
    done = swipl("--quiet", "-g", LOAD_AND_CHECK, "-t", "halt", cwd=folder, from_source=True)
    return done.stderr or done.returncode or None


def test_no_warnings(swipl):
    assert complaints(swipl, data_dir("prolog")) is None


@pytest.mark.parametrize("clause", ["a(Unused).", "a(X) :- undefined(X)."])
def test_a_warning_is_noticed(swipl, tmp_path, clause):
    (tmp_path / "deep").mkdir()
    (tmp_path / "deep/sample.pl").write_text(f":- module(sample, [a/1]).\n{clause}\n")
    assert "sample" in complaints(swipl, tmp_path)
