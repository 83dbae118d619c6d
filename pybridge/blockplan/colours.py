"""The colours of practicals and courses."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import cache
from itertools import cycle

from blockplan import files


@cache
def palette() -> list[tuple[str, str]]:
    """Each class of site.css with its light fill. Only the style sheet sets colours."""
    css = (files.data_dir("html") / "site.css").read_text(encoding="utf-8")
    return re.findall(r"^\.(c\d+) \{ --light: (#\w{6})", css, re.MULTILINE)


def colour_classes(names: Iterable[str]) -> dict[str, str]:
    """The class for each name, in turn."""
    return dict(zip(names, cycle(colour for colour, _ in palette()), strict=False))
