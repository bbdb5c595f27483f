"""The expected loss with every quantity at Base, and where it comes from."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from firerisk_xl.arrays import Floats
from firerisk_xl.engine.cases import Cases, at_base
from firerisk_xl.engine.model import Model
from firerisk_xl.model.costs import KINDS, Kind
from firerisk_xl.model.site import DESTROYED

Amounts = dict[Kind, float]


@dataclass(frozen=True)
class Share:
    """Some of the site's fires: how many a year, and what they are expected to cost a year."""

    name: str
    frequency: float
    expected: Amounts


@dataclass(frozen=True)
class Scenario:
    """`area` is where the fire starts; for a burn-out, the compartment that burns first."""

    area: str
    outcome: str
    spreads_to: tuple[str, ...]
    frequency: float
    loss: Amounts
    event: int  # its place among the events of `Losses`


@dataclass(frozen=True)
class Compartment:
    name: str
    burns_first: float  # a year
    burns: float  # a year, by spread too
    alone: float | None  # the total loss if only it burns; None if that never happens
    with_spread: Amounts  # expected, once it has burnt out


class Deterministic:
    """At Base, or at another `case` whose barriers are at Base. Fewer `kinds` are quicker.

    `paid` [events] replaces the loss of each event for the payer that is the site's Perspective.
    """

    def __init__(
        self,
        model: Model,
        case: Cases | None = None,
        kinds: Sequence[Kind] = KINDS,
        paid: Floats | None = None,
    ) -> None:
        self.model, self._kinds = model, kinds
        self.losses = model.evaluate(case or at_base(model.site.quantities))
        if paid is not None:
            self.losses.take_amounts(model.site.settings.perspective, paid)
        self.fire_frequency = float(self.losses.fire_frequency[0])
        self.expected: Amounts = {
            kind: float(self.losses.expected(kind)[0]) for kind in self._kinds
        }

    @cached_property
    def _amounts(self) -> Floats:
        """[events, kinds]"""
        return np.hstack([self.losses.mean_amounts(kind) for kind in self._kinds])

    @cached_property
    def _given_burn_out(self) -> Floats:
        """[compartments, kinds]"""
        return np.column_stack([self.losses.given_burn_out(kind) for kind in self._kinds])

    @cached_property
    def _by_ending(self) -> Floats:
        """The expected loss a year, [endings, kinds]."""
        frequencies = self.losses.endings
        expected = np.zeros((len(frequencies), len(self._kinds)))
        for ending, compartment in self.model.burn_outs:
            expected[ending] = frequencies[ending] * self._given_burn_out[compartment]
        limited = self.model.limited_endings
        expected[limited] = frequencies[limited] * self._amounts[: len(limited)]
        return expected

    def _shares(self, names: list[str]) -> list[Share]:
        members: dict[str, list[int]] = {}
        for ending, name in enumerate(names):
            members.setdefault(name, []).append(ending)
        return [
            Share(
                name,
                float(self.losses.endings[rows].sum()),
                self._named(self._by_ending[rows].sum(0)),
            )
            for name, rows in members.items()
        ]

    def by_area(self) -> list[Share]:
        """By the leaf where the fire starts."""
        return self._shares([leaf for leaf, _ in self.model.fires.endings])

    def by_outcome(self) -> list[Share]:
        return self._shares([outcome for _, outcome in self.model.fires.endings])

    def compartments(self) -> list[Compartment]:
        sets = self.model.spread.sets
        totals = self.losses.mean_amounts("total")[len(self.model.limited) :, 0]
        burns = self.losses.starts[:, 0] @ self.model.spread.reach
        lone = np.flatnonzero(sets.sum(axis=1) == 1)
        alone = {int(sets[index].argmax()): float(totals[index]) for index in lone}
        return [
            Compartment(
                name,
                float(self.losses.starts[index, 0]),
                float(burns[index]),
                alone.get(index),
                self._named(self._given_burn_out[index]),
            )
            for index, name in enumerate(self.model.site.compartments)
            if name not in self.model.site.junctions  # which come last
        ]

    def scenarios(self, most: int) -> tuple[list[Scenario], int]:
        """The `most` with the largest expected loss, and how many can happen in all."""
        start, burnt, chance = self.model.spread.by_start
        limited = self.model.limited
        events = np.concatenate([np.arange(len(limited)), burnt + len(limited)])
        frequencies = np.concatenate(
            [
                self.losses.event_frequencies[: len(limited), 0],
                self.losses.starts[start, 0] * chance,
            ]
        )
        weights = frequencies * self.losses.mean_amounts("total")[events, 0]
        order = np.lexsort((-frequencies, -weights))
        order = order[frequencies[order] > 0]
        names = self.model.site.compartments

        def scenario(index: int) -> Scenario:
            event = int(events[index])
            figures = float(frequencies[index]), self._named(self._amounts[event]), event
            if index < len(limited):
                area, outcome = limited[index]
                return Scenario(area, outcome, (), *figures)
            first = start[index - len(limited)]
            members = self.model.spread.sets[burnt[index - len(limited)]].nonzero()[0].tolist()
            others = tuple(names[member] for member in members if member != first)
            others = tuple(name for name in others if name not in self.model.site.junctions)
            return Scenario(names[first], DESTROYED, others, *figures)

        return [scenario(index) for index in order[:most].tolist()], len(order)

    @cached_property
    def spread_error(self) -> float | None:
        """The standard error of the expected total a year, or None where spread is exact."""
        return self.losses.spread_error("total") if self.model.is_estimated else None

    def _named(self, amounts: Floats) -> Amounts:
        return dict(zip(self._kinds, amounts.tolist(), strict=True))
