"""The hazards of all worksheets, in one ranking."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from firerisk_xl.hazards.hazop import Deviation
from firerisk_xl.hazards.matrix import ConsequenceClass, FrequencyClass, Matrix, Rating
from firerisk_xl.problems import CellRef
from firerisk_xl.text import Text

Status = Literal["open", "in progress", "done", "accepted", "not relevant"]


@dataclass(frozen=True)
class Hazard:
    method: Text
    cell: CellRef
    description: Text
    area: str = ""
    cause: str = ""
    effect: str = ""
    safeguards: str = ""
    frequency: FrequencyClass | None = None
    consequence: ConsequenceClass | None = None
    action: str = ""
    responsible: str = ""
    due: dt.date | None = None
    status: Status | None = None

    @property
    def rating(self) -> Rating | None:
        if self.frequency and self.consequence:
            return Rating(self.frequency, self.consequence)
        return None

    @property
    def lacks_rating(self) -> bool:
        return not self.rating and self.status != "not relevant"

    @property
    def has_open_action(self) -> bool:
        if self.status is None:
            return bool(self.action)
        return self.status in ("open", "in progress")

    def is_overdue(self, today: dt.date) -> bool:
        return self.has_open_action and self.due is not None and self.due < today


@dataclass(frozen=True)
class Coverage:
    """How many of a worksheet's rows are hazards, are marked not relevant, or are not examined."""

    method: Text
    hazards: int
    cleared: int
    unexamined: int


@dataclass(frozen=True)
class Register:
    matrix: Matrix
    hazards: tuple[Hazard, ...]  # ranked
    coverage: tuple[Coverage, ...]
    missing_deviations: tuple[Deviation, ...] = ()


def ranked(hazards: Iterable[Hazard]) -> tuple[Hazard, ...]:
    """The rated hazards from the highest risk down, then the unrated. Ties keep their order."""

    def weight(hazard: Hazard) -> tuple[int, ...]:
        if hazard.rating:
            return hazard.rating.weight
        return 0, hazard.lacks_rating, hazard.consequence.number if hazard.consequence else 0

    return tuple(sorted(hazards, key=weight, reverse=True))
