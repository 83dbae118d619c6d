"""Calendar files (RFC 5545), put together from lines that many events can share."""

from __future__ import annotations

import re
from collections.abc import Iterable
from datetime import UTC, date, datetime
from hashlib import sha256
from zoneinfo import ZoneInfo

from icalendar import Calendar, Event, Timezone, vText

from blockplan.publishing import clock

_SEQUENCE_BEGINS = datetime(2020, 1, 1, tzinfo=UTC)
_MOST_SEQUENCE = 2**31 - 1
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f]")
_VERSION = re.compile(rb"^(DTSTAMP|SEQUENCE):.*", re.MULTILINE)
_BEGIN, _END, _CLOSE = b"BEGIN:VEVENT\r\n", b"END:VEVENT\r\n", b"END:VCALENDAR\r\n"


class _Text(vText):
    """The library lets control characters through, and takes a backslash before N for a newline."""

    def to_ical(self) -> bytes:
        parts = _CONTROL.sub(" ", self).split("\\")
        return rb"\\".join(vText(part).to_ical() for part in parts)


def calendar(name: str, title: str, events: Iterable[bytes], zone: bytes = b"") -> bytes:
    """The calendar of `name` in the instance `title`. `zone` defines the events' time zone."""
    name = f"{name} \N{EN DASH} {title}" if title else name
    frame = Calendar()
    frame.add("version", "2.0")
    frame.add("prodid", "-//blockplan//blockplan//EN")
    frame.add("name", _Text(name))
    frame.add("x-wr-calname", _Text(name))
    body = zone + b"".join(events)
    if not body:
        # A calendar needs some component, and a subscriber to an emptied one needs the file.
        frame.add_component(Timezone.from_tzid("UTC"))
    head: bytes = frame.to_ical()
    return head.removesuffix(_CLOSE) + body + _CLOSE


def event(identity: object, *properties: bytes) -> bytes:
    """An event with these `lines`. The same `identity` always gives the same UID."""
    uid = sha256(ascii(identity).encode()).hexdigest()[:32]
    return b"".join((_BEGIN, f"UID:{uid}@blockplan\r\n".encode(), *properties, _END))


def time_zone(name: str, first: date, last: date) -> bytes:
    """The definition of a zone, with its changes from a year before these days to a year after."""
    years = {"first_date": date(first.year - 1, 1, 1), "last_date": date(last.year + 2, 1, 1)}
    text: bytes = Timezone.from_tzinfo(ZoneInfo(name), name, **years).to_ical()
    return text


def version() -> bytes:
    """A calendar program takes the event with the higher SEQUENCE, so that is the time too."""
    now = clock.now().astimezone(UTC)
    sequence = min(max(0, int((now - _SEQUENCE_BEGINS).total_seconds())), _MOST_SEQUENCE)
    return lines(dtstamp=now, sequence=sequence)


def unless_same(new: bytes, old: bytes | None) -> bytes:
    """The old calendar if no more than its version would change: subscribers have it already."""
    return old if old and _VERSION.sub(b"", old) == _VERSION.sub(b"", new) else new


def lines(**properties: object) -> bytes:
    """These properties of an event, escaped and folded."""
    holder = Event()
    for name, value in properties.items():
        if value is not None:
            holder.add(name, _Text(value) if isinstance(value, str) else value)
    text: bytes = holder.to_ical()
    return text.removeprefix(_BEGIN).removesuffix(_END)
