"""Every English text of the pages has its German."""

import ast
import json
from collections import defaultdict
from pathlib import Path
from string import Formatter

from jinja2 import nodes

import blockplan
from blockplan.files import data_dir
from blockplan.publishing.templates import environment
from blockplan.wording import catalogue

# Which arguments of `Wording`'s methods are texts.
TEXTS = {"t": slice(0, 1), "count": slice(1, 3)}


def in_templates():
    for path in data_dir("html").rglob("*.html"):
        for call in environment().parse(path.read_text(encoding="utf-8")).find_all(nodes.Call):
            if where := TEXTS.get(getattr(call.node, "name", None)):
                for argument in call.args[where]:
                    yield from literals(argument, nodes.Const, nodes.CondExpr, "expr1", "expr2")


def in_python():
    for path in Path(blockplan.__file__).parent.rglob("*.py"):
        for call in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            function = getattr(call, "func", None)
            if where := TEXTS.get(getattr(function, "attr", getattr(function, "id", None))):
                for argument in call.args[where]:
                    yield from literals(argument, ast.Constant, ast.IfExp, "body", "orelse")


def literals(node, constant, choice, *branches):
    if isinstance(node, constant) and isinstance(node.value, str):
        yield node.value
    elif isinstance(node, choice):
        for branch in branches:
            yield from literals(getattr(node, branch), constant, choice, *branches)


def fields(text):
    return {field for _, field, _, _ in Formatter().parse(text) if field}


def test_every_text_has_its_german():
    texts = {*in_templates(), *in_python()}
    assert {"Find your group", "{n} groups", "Previous start"} <= texts
    assert sorted(texts - set(catalogue("de"))) == []


def test_the_german_has_the_fields_of_the_english():
    entries = catalogue("de").items()
    assert [english for english, german in entries if fields(english) != fields(german)] == []


def test_no_text_has_two_translations():
    translations = defaultdict(set)
    for path in (data_dir("html") / "locale" / "de").glob("*.json"):
        for english, german in json.loads(path.read_bytes()).items():
            translations[english].add(german)
    assert {english: all for english, all in translations.items() if len(all) > 1} == {}
