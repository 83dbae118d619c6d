"""The errors that blockplan raises on purpose."""

from __future__ import annotations

import os
from collections.abc import Iterable
from dataclasses import dataclass, replace


class BlockplanError(Exception):
    """Its text is meant for the user."""


@dataclass(frozen=True)
class Fault:
    """One thing wrong with the input: in which file, where (line, cell or key), and the cure."""

    file: str
    place: str
    message: str
    cure: str = ""

    def __str__(self) -> str:
        where = ", ".join(part for part in (self.file, self.place) if part)
        return " ".join(part for part in (where and f"{where}:", self.message, self.cure) if part)

    def for_publishing(self) -> Fault:
        """All of it as one message, without the folders of the planner's own computer."""
        return Fault("", "", str(replace(self, file=os.path.basename(self.file))))


class InputError(BlockplanError, ValueError):
    """The input can't be used. `faults` lists everything that is wrong with it."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = tuple(faults)
        super().__init__(self.faults)

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))


class InputWarning(InputError, UserWarning):
    """The input is legal, but probably not meant. It is issued through the `warnings` module.

    A filter that turns it into an error thereby gives an InputError.
    """


class EngineMissingError(BlockplanError, RuntimeError):
    """SWI-Prolog or janus is not set up. The text is one line on what to run."""


class DraftError(BlockplanError, ValueError):
    """The step is not possible, and the draft is as it was."""
