"""The colours of practicals and courses."""

from __future__ import annotations

import re
from functools import cache

from blockplan import files


@cache
def palette() -> list[tuple[str, str]]:
    """Each class of site.css with its light fill. Only the style sheet sets colours."""
    css = (files.data_dir("html") / "site.css").read_text(encoding="utf-8")
    return re.findall(r"^\.(c\d+) \{ --light: (#\w{6})", css, re.MULTILINE)
