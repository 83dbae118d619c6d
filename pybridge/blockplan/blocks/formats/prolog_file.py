"""An instance as the Prolog facts that prolog/blocks/problem.pl describes, for the prompt."""

from __future__ import annotations

from itertools import groupby

from blockplan.blocks.instance import Instance
from blockplan.blocks.terms import Terms
from blockplan.engine.terms import clause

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
    sections = ("".join(map(clause, same)) for _, same in groupby(facts, lambda fact: fact[0]))
    return "\n".join([_HEAD, *sections])
