"""What a spread calculation takes and gives."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Protocol

import numpy as np

from firerisk_xl.arrays import Flags, Floats, Indexes
from firerisk_xl.problems import FireRiskError
from firerisk_xl.text import Text

LARGEST_ERROR = 0.005
"""The standard error that a sampled spread may give the expected loss, as a share of it."""

RESAMPLES = 24

STAGE = Text("Fire spread", "Brandspridning")

FEW_TRIALS = 100
Trials = Callable[[int], tuple[Floats, Floats]]
"""Gives this many iterations: holds [walls, cases] and starts [compartments, cases]."""


class TooFar(FireRiskError):
    """A case needs a sample of its own."""

    def __init__(self) -> None:
        super().__init__(
            Text(
                "Fire spread is sampled on this site, and too many cases lie far from the Base "
                "values for it to be worked out closely enough. Narrow the distributions in "
                "Barriers, or enter the new values as an alternative.",
                "Brandspridningen skattas på den här anläggningen, och för många fall ligger "
                "långt från grundvärdena för att den ska kunna beräknas tillräckligt noga. Gör "
                "barriärernas fördelningar smalare, eller skriv in de nya värdena som ett "
                "alternativ.",
            )
        )


@dataclass(frozen=True)
class Wall:
    """A barrier. One way, it lets fire pass only from `between` to `and_`."""

    between: int
    and_: int
    one_way: bool

    @property
    def key(self) -> tuple[int, int, bool]:
        """The same for a two-way wall whichever way round it was given."""
        turned = not self.one_way and self.between > self.and_
        return (
            (self.and_, self.between, False) if turned else (self.between, self.and_, self.one_way)
        )


@dataclass(frozen=True)
class Pricing:
    """The loss of any burnt set at Base values.

    Each row of `sums` [rows, compartments] is added up over the set, and of each row of `peaks`
    the largest is taken. `loss` turns the two results, [rows, sets], into [sets].
    """

    sums: Floats
    peaks: Floats
    loss: Callable[[Floats, Floats], Floats]

    @classmethod
    def additive(cls, values: Floats) -> Pricing:
        return cls(values[None], np.empty((0, len(values))), lambda sums, _: sums[0])

    def part(self, compartments: list[int]) -> Pricing:
        return replace(self, sums=self.sums[:, compartments], peaks=self.peaks[:, compartments])


@dataclass(frozen=True)
class Layout:
    """Compartments and the walls between them.

    `low`, `base` and `high` give each wall's probability of holding. `starts` (burn-outs a
    year), `values` (loss if it burns) and `persons` are by compartment. Walls with the same number
    in `links` move together. `pricing` is the loss that matters most, by default the summed values.
    Without `trials`, the walls are taken to be triangular and the starts certain. `has_rivals` says
    that designs with other walls will be compared with it. All of these only steer a sample's
    effort, except that a wall with `low` and `base` at 1 is left out.
    """

    compartments: int
    walls: tuple[Wall, ...]
    low: Floats
    base: Floats
    high: Floats
    starts: Floats
    values: Floats
    links: Indexes | None = None
    pricing: Pricing | None = None
    trials: Trials | None = None
    has_rivals: bool = False
    persons: Floats | None = None

    @property
    def prices(self) -> Pricing:
        return self.pricing or Pricing.additive(self.values)

    @property
    def infallible(self) -> Flags:
        return np.asarray(np.minimum(self.low, self.base) == 1)

    @property
    def fallible(self) -> list[int]:
        return np.flatnonzero(~self.infallible).tolist()

    @property
    def link_numbers(self) -> Indexes:
        """Of each wall, counted from 0."""
        links = np.arange(len(self.walls)) if self.links is None else self.links
        return np.unique(links, return_inverse=True)[1]

    def draw(self, count: int, rng: np.random.Generator) -> tuple[Floats, Floats]:
        """Holds and starts such as a simulation gives."""
        if self.trials:
            return self.trials(count)
        low, base, high = self.low[:, None], self.base[:, None], self.high[:, None]
        links = self.link_numbers
        share = rng.random((links.max() + 1, count))[links]
        rising = low + np.sqrt(share * (high - low) * np.abs(base - low))
        falling = high - np.sqrt((1 - share) * (high - low) * np.abs(high - base))
        holds = np.clip(np.where(rising < base, rising, falling), 0, 1)
        return holds, np.repeat(self.starts[:, None], count, 1)

    def opened(self, lowest: Floats) -> Layout:
        """With the walls that never failed now holding as seldom as this."""
        return replace(self, low=np.where(self.infallible, lowest, self.low))

    @property
    def passages(self) -> tuple[Indexes, Indexes, Indexes]:
        """The source, target and wall of each way that fire can pass, by source."""
        ways = [(wall.between, wall.and_, index) for index, wall in enumerate(self.walls)]
        ways += [(to, source, index) for source, to, index in ways if not self.walls[index].one_way]
        source, target, wall = np.array(sorted(ways), np.intp).T.copy()
        return source, target, wall

    @property
    def two_way(self) -> bool:
        return not any(wall.one_way for wall in self.walls)

    def part(self, compartments: Sequence[int], walls: Sequence[int]) -> Layout:
        """Some compartments and walls among them, renumbered in the order given."""
        number = {compartment: index for index, compartment in enumerate(compartments)}
        chosen = [self.walls[wall] for wall in walls]
        return Layout(
            len(compartments),
            tuple(Wall(number[wall.between], number[wall.and_], wall.one_way) for wall in chosen),
            self.low[list(walls)],
            self.base[list(walls)],
            self.high[list(walls)],
            self.starts[list(compartments)],
            self.values[list(compartments)],
            None if self.links is None else self.links[list(walls)],
            self.pricing.part(list(compartments)) if self.pricing else None,
            None
            if self.trials is None
            else partial(_chosen, self.trials, list(walls), list(compartments)),
            self.has_rivals,
            None if self.persons is None else self.persons[list(compartments)],
        )


def _chosen(
    trials: Trials, walls: list[int], compartments: list[int], count: int
) -> tuple[Floats, Floats]:
    holds, starts = trials(count)
    return holds[walls], starts[compartments]


class Spread(Protocol):
    """The burnt sets of a layout, and how often each occurs.

    A case may give a wall any probability from 0 to 1, also outside `low` to `high`, with two
    limits. A wall with `low` and `base` at 1 is no part of the plan and always holds: to change
    it, plan again. And where sets are sampled, a case that moves many walls far from all that
    was planned for raises TooFar.
    """

    sets: Flags
    """[sets, compartments], the same for every case."""
    exact_sets: bool
    """Every possible set is listed, with its exact probability."""
    exact_reach: bool
    """The frequency with which each compartment burns is exact."""

    def evaluate(
        self, holds: Floats, starts: Floats, are_drawn: bool = False
    ) -> tuple[Floats, Floats]:
        """From holds [walls, cases] and starts [compartments, cases], the frequency of each
        set [sets, cases] and of each compartment burning [compartments, cases].

        `are_drawn` says that the cases are iterations of the layout's own simulation.
        """

    def by_start(self, holds: Floats) -> tuple[Indexes, Indexes, Floats, Floats]:
        """For one case: start, set and P(set | start) where that is above 0, and the
        probability of reach [start, compartment]."""

    def standard_error(self, holds: Floats, starts: Floats, losses: Floats) -> float:
        """For one case, the standard error of the sum of set frequencies times `losses`.
        It is infinite for a case so far from the sample that it cannot be told."""

    def noise(self, holds: Floats, starts: Floats, losses: Floats) -> Floats:
        """Errors such as other samples might give that sum, with `losses` [sets, cases], as
        [RESAMPLES, cases]. A row is the same sample in every call, so rows can be subtracted."""
