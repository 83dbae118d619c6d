"""The parts of sentences that explain a weekly timetable."""

from __future__ import annotations

from collections.abc import Iterable

from blockplan.explain.phrases import CommonPhrases
from blockplan.weekly import phrases
from blockplan.weekly.instance import Pin, Travel, WeeklyInstance
from blockplan.weekly.times import clock


class Phrases(CommonPhrases):
    def __init__(self, instance: WeeklyInstance, language: str) -> None:
        super().__init__(instance.timeline, len(instance.groups), language)
        self.instance, self.weekly = instance, phrases.Phrases(instance, language)

    def amount(self, n: int, unit: str | None) -> str:
        if unit == "seats":
            return self.count(n, "{n} seat", "{n} seats")
        if unit == "days":
            return self.count(n, "{n} day", "{n} days")
        if unit == "meetings":
            return self.count(n, "{n} meeting", "{n} meetings")
        hours, minutes = divmod(n, 60) if n >= 120 or n == 60 else (0, n)
        in_hours = self.count(hours, "{n} hour", "{n} hours")
        in_minutes = self.count(minutes, "{n} minute", "{n} minutes")
        return (
            f"{in_hours} {in_minutes}" if hours and minutes else in_hours if hours else in_minutes
        )

    def classes(self, course: str, numbers: Iterable[int]) -> str:
        """Such as "Anatomy (Group A)". A course with one class needs no more than its name."""
        known = self.instance.classes
        if (course, 2) not in known:
            return course
        names = []
        for number in numbers:
            groups = known[course, number].groups if (course, number) in known else ()
            whose = self.t("class {n}", n=number)
            names.append(f"{whose}, {self.weekly.groups(groups)}" if groups else whose)
        return f"{course} ({'; '.join(names)})"

    def pins(self, pins: Iterable[Pin]) -> str:
        def text(pin: Pin) -> str:
            several = (pin.course, 2) in self.instance.classes
            parts = (
                self.t("class {n}", n=pin.class_number) if several else None,
                None if pin.day is None else self.weekly.short_day(pin.day),
                None if pin.start is None else clock(pin.start),
                pin.room,
            )
            return " ".join(filter(None, parts))

        return "; ".join(map(text, pins))

    def ways(self, ways: Iterable[Travel]) -> str:
        return "; ".join(
            self.t(
                "{time} between {sites}",
                time=self.amount(way.minutes, "minutes"),
                sites=self.listed(way.between),
            )
            for way in ways
        )
