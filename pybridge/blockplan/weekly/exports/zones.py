"""The time zone of a calendar: as stated, or that of its region."""

from __future__ import annotations

from datetime import datetime
from importlib.resources import files
from zoneinfo import ZoneInfo

from blockplan.weekly.instance import WeeklyCalendar

# The time zone database knows countries only. In these, it is the zone in which most people live.
_REGIONS = {
    "America/New_York": "US CT DC DE FL GA IN KY MA MD ME MI NC NH NJ NY OH PA RI SC VA VT WV",
    "America/Chicago": "US AL AR IA IL KS LA MN MO MS ND NE OK SD TN TX WI",
    "America/Denver": "US CO ID MT NM UT WY",
    "America/Phoenix": "US AZ",
    "America/Los_Angeles": "US CA NV OR WA",
    "America/Anchorage": "US AK",
    "Pacific/Honolulu": "US HI",
    "America/Puerto_Rico": "US PR VI",
    "America/St_Johns": "CA NL",
    "America/Halifax": "CA NB NS PE",
    "America/Toronto": "CA ON QC",
    "America/Winnipeg": "CA MB",
    "America/Regina": "CA SK",
    "America/Edmonton": "CA AB NT",
    "America/Vancouver": "CA BC",
    "Australia/Sydney": "AU ACT NSW TAS VIC",
    "Australia/Brisbane": "AU QLD",
    "Australia/Adelaide": "AU SA",
    "Australia/Darwin": "AU NT",
    "Australia/Perth": "AU WA",
    "Atlantic/Canary": "ES CN",
    "Atlantic/Azores": "PT 20",
    "Pacific/Chatham": "NZ CIT",
}
_MAINLANDS = {
    "CL": "America/Santiago",
    "CN": "Asia/Shanghai",
    "EC": "America/Guayaquil",
    "ES": "Europe/Madrid",
    "NZ": "Pacific/Auckland",
    "PT": "Europe/Lisbon",
    "UA": "Europe/Kyiv",
}


def zone_of(calendar: WeeklyCalendar) -> str | None:
    """None if there is no region, or if its clocks differ from place to place."""
    if calendar.timezone or not calendar.region:
        return calendar.timezone
    country, _, part = calendar.region.partition("-")
    for zone, regions in _REGIONS.items():
        own_country, *parts = regions.split()
        if own_country == country and part in parts:
            return zone
    if country in _MAINLANDS:
        return _MAINLANDS[country]
    table = (files("tzdata.zoneinfo") / "zone.tab").read_text(encoding="utf-8")
    rows = (line.split("\t") for line in table.splitlines())
    zones = [row[2] for row in rows if row[0] == country]
    seasons = [datetime(min(calendar.periods).first.year, month, 15) for month in (1, 7)]
    clocks = {tuple(map(ZoneInfo(zone).utcoffset, seasons)) for zone in zones}
    return zones[0] if len(clocks) == 1 else None
