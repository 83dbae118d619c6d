"""An instance as the Prolog facts that prolog/blocks/problem.pl describes, for the prompt."""

from __future__ import annotations

import re
from itertools import groupby
from textwrap import fill

from blockplan.engine.terms import Term, Terms
from blockplan.instance import Instance

_WIDTH = 96
_HEAD = """\
% Written by `blockplan convert`; prolog/blocks/problem.pl says what the facts mean.
% Planning days are numbered from 0; groups, practicals, sites and resources from 1.

:- encoding(utf8).
"""


def write(instance: Instance) -> str:
    # Facts of one predicate stand together, or consulting the file would warn.
    facts = Terms(instance).facts()
    order = list(dict.fromkeys(fact[0] for fact in facts))
    facts.sort(key=lambda fact: order.index(fact[0]))
    sections = ("".join(map(_clause, same)) for _, same in groupby(facts, lambda fact: fact[0]))
    return "\n".join([_HEAD, *sections])


def _clause(fact: Term) -> str:
    # Lines may break only after the commas between arguments, never within a quoted name.
    text = _term(fact, ",\0").replace(" ", "\1").replace("\0", " ") + "."
    lines = fill(
        text, _WIDTH, subsequent_indent="    ", break_long_words=False, break_on_hyphens=False
    )
    return lines.replace("\1", " ") + "\n"


def _term(term: Term, comma: str) -> str:
    if isinstance(term, tuple):
        return f"{_atom(term[0])}({comma.join(_term(part, comma) for part in term[1:])})"
    if isinstance(term, list):
        return f"[{comma.join(_term(item, comma) for item in term)}]"
    return _atom(term) if isinstance(term, str) else str(term)


def _atom(text: str) -> str:
    if re.fullmatch(r"[a-z][a-z_]*", text):
        return text
    escaped = (
        f"\\{c}" if c in "'\\" else c if c.isprintable() else f"\\x{ord(c):x}\\" for c in text
    )
    return f"'{''.join(escaped)}'"
