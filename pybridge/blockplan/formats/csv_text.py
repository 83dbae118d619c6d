"""The apostrophe that keeps a name text when a spreadsheet opens a CSV file."""

from __future__ import annotations

import re

from blockplan.wording import MONTHS

_MONTHS = " ".join(MONTHS.values()).split()
_MONTH = "|".join(dict.fromkeys([*_MONTHS, "Sept", "Mrz", *(name[:3] for name in _MONTHS)]))
_SAFE_NUMBER = re.compile(r"0|[1-9][0-9]{0,10}")
# A formula; a truth value or an error; digits with no more than a number, a date or a time has.
_NOT_TEXT = re.compile(
    r"\s*[=+\-@#].*|true|false|wahr|falsch"
    rf"|(?=.*\d)([\W\d]|(?<=\d)[et](?=[-+\d])|{_MONTH})+(\s[ap]|[ap]m)?",
    re.IGNORECASE | re.DOTALL,
)
# A spreadsheet that splits at semicolons or tabs sees a new cell begin within the name.
_INNER_FORMULA = re.compile(r"""([;\t\n][ "]*)('*[=+\-@])""")


def guard(name: str) -> str:
    """The name, behind an apostrophe if a spreadsheet would run it or change it."""
    name = _INNER_FORMULA.sub(r"\1'\2", name)
    return f"'{name}" if _needs_guard(name) else name


def unguard(cell: str) -> str:
    name = cell[1:] if cell.startswith("'") and _needs_guard(cell[1:]) else cell
    return _INNER_FORMULA.sub(lambda found: found[1] + found[2].removeprefix("'"), name)


def _needs_guard(name: str) -> bool:
    return not _SAFE_NUMBER.fullmatch(name) and bool(_NOT_TEXT.fullmatch(name.lstrip("'")))
