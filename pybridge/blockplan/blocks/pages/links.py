"""Where the page of each group and practical is."""

from __future__ import annotations

from blockplan.blocks.instance import Instance
from blockplan.publishing.names import addresses


class Links:
    """The address of each group and practical within the site, less `.html` or `.ics`."""

    def __init__(self, instance: Instance) -> None:
        self.group = addresses("groups", (group.name for group in instance.groups))
        self.practical = addresses("practicals", (p.name for p in instance.practicals))
