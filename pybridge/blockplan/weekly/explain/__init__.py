"""Why there is no weekly timetable, and what holds one up.

The reasoning is in prolog/weekly/explain/. This package turns its terms into records, and those
into sentences, so that a saved plan can be worded in any language.
"""

from __future__ import annotations

from blockplan.weekly.explain.inquiry import explained
from blockplan.weekly.explain.report import text, view

__all__ = ["explained", "text", "view"]
