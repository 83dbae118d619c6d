"""Imports point down only, in Python and in Prolog. Late imports count like any other.

A module is named by its path as a tuple, such as ("blocks", "check", "pairs").
"""

import ast
import re
from collections import defaultdict
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PROBLEMS = ("blocks", "weekly")
# What stands above the problems. All else outside them is the frame, which knows neither.
ON_TOP = {"__init__", "__main__", "api", "blockplan", "cli", "draft", "schema"}
# A problem's Prolog folders from the bottom up, after the modules that are in none.
PROLOG_FOLDERS = ("proofs", "model", "search", "explain", "editor", "prompt")

PROLOG_IMPORT = re.compile(
    r"\b(?:use_module|autoload|reexport|ensure_loaded|include|consult|load_files)"
    r"\(\s*(?:'([^']+)'|([a-z][\w/]*))\s*[,)]"
)


def name_of(path, root):
    return path.resolve().relative_to(root.resolve()).with_suffix("").parts


def python_imports(root):
    def module(dotted):
        """The innermost module that a dotted name lies in."""
        path = root.joinpath(*dotted[1:])
        for file in path.with_suffix(".py"), path / "__init__.py":
            if file.is_file():
                return name_of(file, root)
        return module(dotted[:-1])

    for path in root.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                assert not getattr(node, "level", 0), f"{path} has a relative import"
                home = [node.module] if isinstance(node, ast.ImportFrom) else []
                for alias in node.names:
                    dotted = ".".join([*home, alias.name]).split(".")
                    if dotted[0] == "blockplan" and alias.name != "__version__":
                        yield name_of(path, root), module(dotted)


def prolog_imports(root):
    for path in root.rglob("*.pl"):
        code = re.sub(r"(?s)/\*.*?\*/|(?m:^\s*%[^\n]*)", "", path.read_text(encoding="utf-8"))
        for quoted, bare in PROLOG_IMPORT.findall(code):
            target = (path.parent / (quoted or bare)).with_suffix(".pl")
            if target.is_file():
                yield name_of(path, root), name_of(target, root)


def height(module):
    return 2 if module[0] in ON_TOP else 1 if module[0] in PROBLEMS else 0


def folder_height(module):
    return PROLOG_FOLDERS.index(module[1]) + 1 if module[2:] else 0


def faults(imports, in_prolog):
    """Imports that point up or into the other problem, and cycles among a folder's entries."""
    siblings = defaultdict(set)
    for source, target in imports:
        within_problems = height(source) == height(target) == 1
        if (
            height(source) < height(target)
            or (within_problems and source[0] != target[0])
            or (within_problems and in_prolog and folder_height(source) < folder_height(target))
        ):
            yield f"{'/'.join(source)} imports {'/'.join(target)}"
        elif source != target:
            depth = next(n for n, part in enumerate(source, 1) if target[n - 1] != part)
            siblings["/".join(source[:depth])].add("/".join(target[:depth]))
    try:
        TopologicalSorter(siblings).prepare()
    except CycleError as error:
        yield f"a cycle: {' <- '.join(error.args[1])}"


def test_python():
    imports = list(python_imports(ROOT / "pybridge" / "blockplan"))
    assert len(imports) > 500
    assert list(faults(imports, in_prolog=False)) == []


def test_prolog():
    imports = list(prolog_imports(ROOT / "prolog"))
    assert len(imports) > 200
    assert list(faults(imports, in_prolog=True)) == []


@pytest.mark.parametrize(
    "files",
    [
        {"formats/a.py": "def f():\n  from blockplan.blocks import b", "blocks/b.py": ""},
        {"weekly/a.py": "import blockplan.blocks.b", "blocks/b.py": ""},
        {
            "blocks/pages/a.py": "from blockplan.blocks.exports.b import name",
            "blocks/exports/b.py": "",
            "blocks/exports/c.py": "from blockplan.blocks.pages import a",
        },
        {"engine/a.pl": ":- autoload('../blocks/b', [b/1]).", "blocks/b.pl": ""},
        {"blocks/model/a.pl": ":- reexport('../search/b').", "blocks/search/b.pl": ""},
        {"engine/a.pl": ":- use_module(b).", "engine/b.pl": "f :- use_module(a, [])."},
    ],
)
def test_a_wrong_import_is_noticed(tmp_path, files):
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    found = [*faults(python_imports(tmp_path), False), *faults(prolog_imports(tmp_path), True)]
    assert len(found) == 1
