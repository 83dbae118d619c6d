"""The fields of a request."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from werkzeug.exceptions import BadRequest


class Fields:
    """One that is missing or wrong is a `BadRequest`."""

    def __init__(self, data: object) -> None:
        if not isinstance(data, dict):
            raise BadRequest("Send a JSON object.")
        self.data: dict[str, Any] = data

    def text(self, field: str) -> str:
        if not isinstance(value := self.data.get(field), str):
            raise BadRequest(f"The field {field} must be text.")
        return value

    def text_if_given(self, field: str) -> str | None:
        return None if self.data.get(field) is None else self.text(field)

    def flag(self, field: str) -> bool:
        return self.data.get(field) is True

    def number(self, field: str, choices: Sequence[object]) -> int:
        """The position of one of the choices."""
        if type(number := self.data.get(field)) is not int or not 0 <= number < len(choices):
            raise BadRequest(f"There is no such {field}.")
        return number

    def part(self, field: str) -> Fields:
        return Fields(self.data.get(field))

    def name_if_given(self, field: str, names: Sequence[str]) -> str | None:
        """A tab names things by their numbers in the instance, from 0."""
        return None if self.data.get(field) is None else names[self.number(field, names)]
