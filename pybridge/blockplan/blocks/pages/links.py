"""Where each page is."""

from __future__ import annotations

from blockplan.blocks.instance import Instance
from blockplan.blocks.plan import Unit
from blockplan.publishing.names import addresses


class Links:
    """Addresses within the site, less `.html` or `.ics`. A ward's key is (practical, site)."""

    def __init__(self, instance: Instance) -> None:
        self.group = addresses("groups", (group.name for group in instance.groups))
        self.practical = addresses("practicals", (p.name for p in instance.practicals))
        self.site = addresses("sites", (site.name for site in instance.sites))
        wards = {
            f"{p.name}\0{ward.name}": (p.name, ward.name)
            for p in instance.practicals
            for ward in p.sites
        }
        self.ward = {wards[name]: address for name, address in addresses("wards", wards).items()}

    def host(self, practical: str, site: str | None) -> str | None:
        """The ward's or, without a site, the practical's; None if that is no more."""
        return self.ward.get((practical, site)) if site else self.practical.get(practical)

    def attendance(self, unit: Unit) -> str:
        """The sheet of all who come with this unit."""
        folder, _, name = (self.host(unit.practical, unit.site) or "").partition("/")
        return f"attendance/{folder}-{name}-{unit.start}-{unit.end}"
