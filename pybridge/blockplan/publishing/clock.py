"""The time that pages and calendars carry."""

from __future__ import annotations

import os
from datetime import UTC, datetime


def now() -> datetime:
    """Local time. SOURCE_DATE_EPOCH is the usual way to ask for the same bytes in every run."""
    epoch = os.environ.get("SOURCE_DATE_EPOCH", "")
    if epoch.isdecimal():
        return datetime.fromtimestamp(int(epoch), UTC)
    return datetime.now().astimezone().replace(microsecond=0)
