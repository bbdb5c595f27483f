"""Lets the column Computed from name a gate of a fault tree."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace

import numpy as np

from firerisk_xl.arrays import Floats
from firerisk_xl.faulttree.rates import frequencies, gate_inputs
from firerisk_xl.faulttree.site_trees import SiteTrees, Use
from firerisk_xl.faulttree.top_event import TopEvent
from firerisk_xl.faulttree.tree import FaultTree
from firerisk_xl.model.quantity import Formula, Measure, Quantity
from firerisk_xl.problems import FireRiskError
from firerisk_xl.sheets import format as f
from firerisk_xl.sheets.faulttrees import format as t
from firerisk_xl.sheets.faulttrees.rows import TreeRows
from firerisk_xl.sheets.table import Row
from firerisk_xl.text import Text

_NEGATION = re.compile(r"(?:(?:not|inte|icke|ej) |1 ?[-−–] ?)(.+)", re.IGNORECASE)


@dataclass(frozen=True)
class _GateFormula:
    """A gate's result [cases] from its basic events' values [events, cases].

    `tree` has one alternative's exposure times, and `top` the diagram that all alternatives share.
    """

    top: TopEvent
    tree: FaultTree
    is_negated: bool

    def __call__(self, values: Floats) -> Floats:
        # A step between Base and Max can overshoot 1 in its last digit.
        highest = np.array([[np.inf if event.is_rate else 1.0] for event in self.tree.events])
        found = self.top.evaluate(gate_inputs(self.tree, np.clip(values, 0.0, highest)))
        return 1 - found if self.is_negated else found


class Sources:
    """Gives a quantity its formula when its Computed from names an event on Fault trees.

    `uses` records which quantities it has computed, and from which gates.
    """

    def __init__(self, rows: TreeRows) -> None:
        self.rows = rows
        self.uses: dict[int, Use] = {}
        cells = {name: row.cell(t.EVENT) for name, row in rows.homes.items()}
        self.trees = SiteTrees(rows.parts, rows.events, cells, self.uses) if rows.parts else None
        self._tops: dict[str, TopEvent] = {}

    def offer(self) -> None:
        """Registers the names that Computed from may use, and the basic events that they need."""
        reading = self.rows.reading
        typed = [row.name(f.COMPUTED_FROM) for row in reading.computed.values()]
        named = {each: use for each in typed if (use := self.use_of(each))}
        reading.sources |= dict.fromkeys([*self.rows.inputs, *named], self)
        if self.trees:
            gates = {use.gate for use in named.values()} & self.rows.inputs.keys()
            self._add_quantities(
                {e.name for gate in gates for e in self.trees.parts.tree(gate).events}
            )

    def use_of(self, typed: str) -> Use | None:
        """The event that the text names, and whether "not" or "1 −" precedes it."""
        if name := self.rows.names.find(typed):
            return Use(name, False)
        negation = _NEGATION.fullmatch(typed)
        name = self.rows.names.find(negation[1]) if negation else None
        return Use(name, True) if name else None

    def __call__(self, quantity: Quantity, row: Row) -> Quantity:
        use = self.use_of(row.name(f.COMPUTED_FROM))
        if use is None:  # The cell is broken, which has been reported.
            return quantity
        if isinstance(self.rows.types[use.gate], str):
            row.error(f.COMPUTED_FROM, _BASIC_EVENT.format(name=use.gate))
            return quantity
        if not self.trees:
            return quantity
        tree = self.trees.parts.tree(use.gate)
        if mismatch := _wrong_measure(quantity.measure, use, use.gate in frequencies(tree)):
            row.error(f.COMPUTED_FROM, mismatch.format(name=use.gate))
            return quantity
        blank = [e.name for e in tree.events if not self.rows.events[e.name, ""].typed]
        for name in blank:
            message = _NO_NUMBER.format(name=name, cell=row.cell(f.COMPUTED_FROM))
            self.rows.homes[name].error(f.BASE, message)
        if blank:
            return quantity
        self._add_quantities({event.name for event in tree.events})
        try:
            formula = self.formula(use, quantity.alternative)
        except FireRiskError as error:
            row.error(f.COMPUTED_FROM, error.message)
            return quantity
        index = next(i for i, each in self.rows.reading.computed.items() if each is row)
        self.uses[index] = use
        return replace(quantity, formula=formula)

    def formula(self, use: Use, alternative: str) -> Formula:
        from firerisk_xl.faulttree.solve import compile_tree

        assert self.trees is not None
        if use.gate not in self._tops:
            self._tops[use.gate] = compile_tree(self.trees.parts.tree(use.gate))
        top = self._tops[use.gate]
        rows = self.trees.rows_of(top.tree, alternative)
        tree = replace(top.tree, events=tuple(row.event for row in rows))
        inputs = tuple(row.index for row in rows if row.index is not None)
        name = f"1 − {use.gate}" if use.is_negated else use.gate
        return Formula(name, inputs, _GateFormula(top, tree, use.is_negated))

    def _add_quantities(self, names: set[str]) -> None:
        """Make these events quantities of the site."""
        quantities = self.rows.reading.quantities
        for key, row in self.rows.events.items():
            if key[0] in names and row.typed and row.index is None:
                self.rows.events[key] = replace(row, index=len(quantities))
                quantities.append(row.typed)


def _wrong_measure(measure: Measure, use: Use, is_frequency: bool) -> Text | None:
    if measure not in (Measure.PROBABILITY, Measure.FREQUENCY, Measure.NUMBER):
        return _NEITHER
    if is_frequency and (use.is_negated or measure is Measure.PROBABILITY):
        return _IS_FREQUENCY
    return _IS_PROBABILITY if measure is Measure.FREQUENCY and not is_frequency else None


_BASIC_EVENT = Text(
    '"{name}" is a basic event. Make it the input to an OR gate, and name the gate here.',
    '"{name}" är en bashändelse. Gör den till ingång till en ELLER-grind och ange grinden här.',
)
_NEITHER = Text(
    'The fault tree "{name}" gives a probability or a frequency, and this row is neither. Type '
    "its value instead.",
    'Felträdet "{name}" ger en sannolikhet eller en frekvens, och denna rad är ingetdera. Skriv '
    "dess värde i stället.",
)
_IS_FREQUENCY = Text(
    'The fault tree "{name}" gives a frequency, where a probability is needed. Give its failure '
    "rates an Exposure.",
    'Felträdet "{name}" ger en frekvens där det behövs en sannolikhet. Ge dess felfrekvenser en '
    "Exponering.",
)
_IS_PROBABILITY = Text(
    'The fault tree "{name}" gives a probability, where a frequency is needed. Make the events '
    "that start a fire failure rates, with Exposure blank.",
    'Felträdet "{name}" ger en sannolikhet där det behövs en frekvens. Gör händelserna som '
    "startar en brand till felfrekvenser, med Exponering tom.",
)
_NO_NUMBER = Text(
    '"{name}" has no number, and {cell} is computed from its tree. Give it a Base.',
    '"{name}" saknar värde, och {cell} beräknas från dess träd. Ange Grund.',
)
