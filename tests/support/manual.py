"""Follows a page of the manual: runs its commands, and types its tables into the workbook.

A comment above a table says what to do with it: `add to`, `change in` or `replace` a sheet.
"""

import io
import re
import shlex
import shutil
from contextlib import chdir, redirect_stdout
from pathlib import Path

import openpyxl

from blockplan.cli import main
from support.editing import Tab, editor_process

DOCS = Path(__file__).parents[2] / "docs"
_STEP = re.compile(
    r"```sh\n(?P<commands>(?s:.*?))```"
    r"|<!-- (?P<verb>add to|change in|replace) (?P<sheet>\w+) -->\n(?P<table>(?:\|.*\n)*)"
)


def follow(page, folder, with_editor=True):
    """Returns the commands that were run. Tables go into the workbook that was made last."""
    book, commands = folder / "term.xlsx", []
    for step in _STEP.finditer((DOCS / page).read_text(encoding="utf-8")):
        if step["sheet"]:
            _type_into(book, step["verb"], step["sheet"], step["table"])
        for line in (step["commands"] or "").splitlines():
            commands.append(line)
            match shlex.split(line):
                case "cp", old, new:
                    book = shutil.copy(folder / old, folder / new)
                case "blockplan", "edit", file, *words:
                    if with_editor:
                        with editor_process(folder / file, *words) as (_, address):
                            assert "Whole and valid" in Tab(address).page
                case program, *words:
                    with chdir(folder), redirect_stdout(io.StringIO()):
                        assert (program, main(words)) == ("blockplan", 0), line
    return commands


def _type_into(path, verb, title, table):
    lines = [[cell.strip() for cell in line.strip("|").split("|")] for line in table.splitlines()]
    headers, _, *rows = lines or [[], []]
    book = openpyxl.load_workbook(path)
    if title not in book:
        book.create_sheet(title).append(headers)
    sheet = book[title]
    if verb == "replace":
        sheet.delete_rows(2, sheet.max_row)
    columns = [[cell.value for cell in sheet[1]].index(header) + 1 for header in headers]
    for row in rows:
        firsts = [cell.value for cell in sheet["A"]]
        number = (firsts.index(row[0]) if verb == "change in" else len(firsts)) + 1
        for column, value in zip(columns, row, strict=True):
            sheet.cell(number, column, value)
    book.save(path)
