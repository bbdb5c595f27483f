"""The law of total probability over the basic events that fault trees on one path share.

Given the state of each shared event the trees are independent, so their results may be multiplied.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product

import numpy as np

from firerisk_xl.arrays import Floats
from firerisk_xl.engine.cases import Cases
from firerisk_xl.model.design import Design
from firerisk_xl.model.shared_events import dependence
from firerisk_xl.model.site import Site


class Conditioning:
    def __init__(self, site: Site, design: Design) -> None:
        found = dependence(site, design)
        self._events = found.events
        self._formulas = {
            index: formula
            for index in found.dependants
            if (formula := site.quantities[index].formula)
        }

    def states(self, cases: Cases) -> Iterator[tuple[Floats, Cases]]:
        """Each state's probability [cases], and the cases given it, which last until the next.

        `cases` must be complete. A computed quantity that was set to another value keeps it.
        """
        if not self._events:
            yield np.ones(len(cases)), cases
            return
        follows = {
            index: np.isclose(
                cases.values[index], formula.compute(cases.values[list(formula.inputs)]), 1e-12, 0
            )
            for index, formula in self._formulas.items()
        }
        chances = [law.probability(cases.values[event]) for event, law in self._events.items()]
        given = Cases(cases.values.copy(), cases.moved.copy(), cases.are_drawn)
        for state in product((False, True), repeat=len(self._events)):
            weight = np.ones(len(cases))
            for event, chance, happens in zip(self._events, chances, state, strict=True):
                weight = weight * (chance if happens else 1 - chance)
                given.values[event] = self._events[event].certain if happens else 0.0
            for index, formula in self._formulas.items():
                computed = formula.compute(given.values[list(formula.inputs)])
                given.values[index] = np.where(follows[index], computed, cases.values[index])
                given.moved[index] |= follows[index]
            yield weight, given
