import os
from pathlib import Path

import pytest

from blockplan.blocks.terms import Terms
from blockplan.engine import runtime
from blockplan.files import data_dir

PROBES = os.path.relpath(Path(__file__).with_name("probes"), data_dir("prolog"))


@pytest.fixture(scope="session")
def probe():
    """`probe(name, instance, *terms)` calls a predicate of probes.pl."""
    return lambda name, instance, *terms: runtime.call(
        PROBES, name, Terms(instance).facts(), *terms
    )
