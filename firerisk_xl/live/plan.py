"""Settles what is live, what is held fixed, and which cases the formulas are worked out for."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from firerisk_xl.analysis.study import Study
from firerisk_xl.analysis.tornado import Bar, ends_of, input_groups, results_of
from firerisk_xl.engine.cases import Cases, complete, with_changes
from firerisk_xl.engine.sampling import draw
from firerisk_xl.live.buildings import buildings_of
from firerisk_xl.live.calculation import FIRST_END
from firerisk_xl.model.arithmetic import is_estimated, range_of
from firerisk_xl.model.quantity import computing_order

# On the front sheet, the inputs share so many rows of one screen with the alternatives.
_FRONT_ROWS, _FEWEST_INPUTS, _MOST_INPUTS = 15, 7, 10
TRIALS = 20


class Plan:
    """Quantities are given by their index.

    `held_barriers` are those that the spread formulas lack. `upstream` are those that a fault tree
    or such a barrier is computed from. Neither can be changed. `ranges` are Min and Max, where a
    quantity has them. `cases` are Base, Now, the ends of the `bars`, and last some random trials,
    which get no cells and serve to compare the formulas with the engine.
    """

    def __init__(self, study: Study) -> None:
        self.study, self.site = study, study.site
        quantities = self.site.quantities
        self.models = [study.model(index) for index in range(len(self.site.alternatives))]
        self.buildings = [buildings_of(model) for model in self.models]
        self.computed = computing_order(quantities)
        self.estimated = [i for i in self.computed if is_estimated(quantities[i])]
        self.from_fault_trees = [i for i in self.computed if not is_estimated(quantities[i])]
        self.held_barriers = {
            model.design.barriers[barrier].quantity
            for model, buildings in zip(self.models, self.buildings, strict=True)
            for barrier in buildings.held_barriers
        }
        # No input: it stands for the open passages of walls between groups, and is always 0.
        self.passages = {x.quantity for x in self.site.barriers if self.site.wall_of(x) is None}
        self.upstream: set[int] = set()
        for index in reversed(self.computed):
            formula = quantities[index].formula
            if formula and (self.is_held(index) or not is_estimated(quantities[index])):
                self.upstream.update(formula.inputs)
        self.ranges = self._ranges()

        moves = {bar: self._moved_by(bar) for bar in study.tornado()}
        self.held_bars = [bar for bar in moves if moves[bar] & self.held_barriers]
        live_bars = [bar for bar in moves if bar.swing and not moves[bar] & self.held_barriers]
        room = min(max(_FRONT_ROWS - len(self.models), _FEWEST_INPUTS), _MOST_INPUTS)
        self.bars = live_bars[:room]
        behind = (
            moves[bar] if any(map(self.is_held, bar.members)) else bar.members
            for bar in live_bars[: 3 * room]
        )
        self.front = self._most_influential([index for each in behind for index in each])[:room]
        self.shown_cases = FIRST_END + 2 * len(self.bars)
        self.cases = self._completed([{}, {}, *ends_of(self.site, self.bars), *self._trials()])

    def is_held(self, quantity: int) -> bool:
        return quantity in self.upstream or quantity in self.held_barriers

    @property
    def has_large_buildings(self) -> bool:
        return any(each.large for each in self.buildings)

    @property
    def is_exact(self) -> bool:
        """Whether the formulas are the engine's own arithmetic, but for rounding."""
        rough = any(model.costs_vary or model.is_estimated for model in self.models)
        return not (rough or self.has_large_buildings)

    def _completed(self, changes: Sequence[Mapping[int, float]]) -> Cases:
        quantities = self.site.quantities
        return complete(with_changes(quantities, changes), quantities, self.computed)

    def _moved_by(self, bar: Bar) -> set[int]:
        moved = set(bar.members)
        for index in self.computed:
            formula = self.site.quantities[index].formula
            if formula and not moved.isdisjoint(formula.inputs):
                moved.add(index)
        return moved

    def _ranges(self) -> dict[int, tuple[float, float]]:
        """That of a fault tree's result is how far its events take it, one at a time."""
        quantities = self.site.quantities
        found = {i: (each.low, each.high) for i, each in enumerate(quantities) if each.is_uncertain}
        ends = ends_of(self.site, input_groups(self.site, sorted(self.upstream)))
        values = self._completed([{}, *ends]).values
        for index in self.computed:
            low, high = float(values[index].min()), float(values[index].max())
            found[index] = (
                range_of(quantities, index) if is_estimated(quantities[index]) else (low, high)
            )
        return {index: (low, high) for index, (low, high) in found.items() if low < high}

    def _most_influential(self, candidates: list[int]) -> list[int]:
        """The inputs for the front sheet: by their own swing, and then in sheet order."""
        ranked = sorted({i for i in candidates if i in self.ranges and not self.is_held(i)})
        changes = [{index: end} for index in ranked for end in self.ranges[index]]
        ends = results_of(self.site, self.models[0].expected, changes)
        order = np.argsort(-np.abs(ends[1::2] - ends[::2]), kind="stable")
        rest = sorted(
            i for i in self.models[0].design.quantities - self.passages if not self.is_held(i)
        )
        return list(dict.fromkeys([*(ranked[place] for place in order), *rest]))

    def _trials(self) -> list[dict[int, float]]:
        """Every input that can be changed is drawn, as in a simulation."""
        drawn = next(draw(self.site.quantities, TRIALS, self.study.settings.seed))
        moving = [i for i in np.flatnonzero(drawn.moved[:, 0]).tolist() if not self.is_held(i)]
        return [dict(zip(moving, each[moving].tolist(), strict=True)) for each in drawn.values.T]
