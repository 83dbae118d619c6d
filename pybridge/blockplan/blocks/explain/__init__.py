"""Why there is no plan, what holds one up, and where one has no slack.

The reasoning is in prolog/blocks/explain/. This package turns its terms into records and the
records into sentences, so a saved plan can be worded anew in any language, with no engine.
"""

from __future__ import annotations

from blockplan.blocks.explain.inquiry import clash, explained
from blockplan.blocks.explain.report import text, view
from blockplan.blocks.explain.rules import rule_of, rule_sentence

__all__ = ["clash", "explained", "rule_of", "rule_sentence", "text", "view"]
