"""What a site's observations and fire log came to. The reader attaches it to the site."""

from __future__ import annotations

import datetime as dt
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

from firerisk_xl.model.quantity import Quantity
from firerisk_xl.problems import CellRef
from firerisk_xl.text import Text

if TYPE_CHECKING:
    from firerisk_xl.evidence.likelihood import Paths
    from firerisk_xl.evidence.observations import Observation
    from firerisk_xl.evidence.siblings import Siblings
    from firerisk_xl.evidence.updating import Update


@dataclass(frozen=True)
class DatedObservation:
    """An observation of one quantity. With no date it comes before all that have one.

    One that `is_joint` is only shown: the fire counts through `Evidence.joint_terms`.
    """

    quantity: int
    date: dt.date | None
    observation: Observation
    cell: CellRef
    is_logged: bool = False
    is_joint: bool = False

    @property
    def order(self) -> tuple[dt.date, bool]:
        """A day's fires are known before its observations, whose Decay then scales them too."""
        return self.date or dt.date.min, not self.is_logged


@dataclass(frozen=True)
class Period:
    """Days, both included, in which every fire was logged."""

    first: dt.date
    last: dt.date
    alternative: str
    cell: CellRef


@dataclass(frozen=True)
class LoggedFire:
    """`path` says how it was counted in the tree."""

    date: dt.date
    area: str
    outcome: str
    path: Text
    is_in_period: bool
    cell: CellRef


@dataclass(frozen=True)
class Evidence:
    """Quantities are given by their index in `Site.quantities`."""

    typed: tuple[Quantity, ...]  # all the site's quantities, before any update
    seen: Mapping[int, tuple[DatedObservation, ...]]  # by quantity, oldest first
    updates: Mapping[int, Update]
    siblings: tuple[Siblings, ...]
    periods: tuple[Period, ...] = ()
    fires: tuple[LoggedFire, ...] = ()
    passed_over: tuple[int, ...] = ()  # quantities that the log bears on but cannot change
    # The factors of the fires' likelihoods that are not binomial in one quantity.
    joint_terms: tuple[tuple[dt.date, Paths], ...] = ()


def years_between(first: dt.date, last: dt.date) -> float:
    """With both days included, and each calendar year exactly 1."""

    def part(year: int) -> float:
        start, end = dt.date(year, 1, 1), dt.date(year, 12, 31)
        return ((min(last, end) - max(first, start)).days + 1) / ((end - start).days + 1)

    return sum(map(part, range(first.year, last.year + 1))) if first <= last else 0.0
