"""The sheet Values: the engine's matrix of quantities and cases, taken from the input cells."""

from __future__ import annotations

import math

from firerisk_xl.arrays import Floats
from firerisk_xl.live import formulas as f
from firerisk_xl.live.calculation import BASE, FIRST_END, NOW, Row
from firerisk_xl.live.estimates import estimate
from firerisk_xl.live.formulas import ONE, ZERO, Formula
from firerisk_xl.live.inputs import HELD, INVALID, Inputs
from firerisk_xl.live.plan import Plan
from firerisk_xl.live.tabs import Tabs
from firerisk_xl.model.arithmetic import Arithmetic
from firerisk_xl.text import Text

ROUNDING = 1e-8

_FAULTS = Text("Values that cannot be used", "Värden som inte kan användas")
_COMPUTED = Text(": as computed", ": som beräknat")
_MOVED = Text(": 1 if it is changed, else 0", ": 1 om det är ändrat, annars 0")


class Values:
    """`values[key]` is the row of an input. `computed` are what some are, unless typed over.

    While `faults` is above 0 there are no results.
    """

    def __init__(self, plan: Plan, inputs: Inputs, tabs: Tabs) -> None:
        self._plan, self._inputs, self._tabs = plan, inputs, tabs
        self._sheet = sheet = tabs.values
        self._ends = range(FIRST_END, plan.shown_cases)
        self._moved: dict[int, Row] = {}
        self._given: dict[tuple[Text, bytes], Row] = {}
        label = Text(
            "Largest difference that is rounding", "Största skillnad som räknas som avrundning"
        )
        self.rounding = tabs.constants.constant(label, ROUNDING)

        self.computed: dict[int | str, Formula] = {}
        sheet.heading(Text("Inputs", "Indata"))
        self._rows = {key: self._row(key) for key in inputs.all if key not in plan.computed}
        sheet.heading(Text("Computed inputs", "Beräknade variabler"))
        for index in plan.computed:
            self.computed[index] = self._computed(index)
            self._rows[index] = self._row(index)
        faults = inputs.count(INVALID, HELD) + self._impossible()
        sheet.heading(Text("Check of the inputs", "Kontroll av indata"))
        self.faults = sheet.source(_FAULTS, faults, {BASE: ZERO}, 0.0)

    def __getitem__(self, key: int | str) -> Row:
        return self._rows[key]

    def get(self, key: int | str) -> Row | None:
        return self._rows.get(key)

    def label(self, key: int | str) -> Text:
        each = self._inputs.all[key]
        return f"{each.code}  " + each.label if each.code else each.label

    def base(self, quantity: int) -> Formula:
        return self._inputs.cells[quantity].base

    def moved(self, quantity: int) -> Row:
        """Among branches that must sum to 1, those that are moved keep their values."""
        if quantity not in self._moved:
            moved = self._plan.cases.moved[quantity]
            by_case = {BASE: ZERO} | {case: ONE for case in self._ends if moved[case]}
            now = f.if_(self._inputs.cells[quantity].is_blank, ZERO, ONE)
            formula = self._plan.site.quantities[quantity].formula
            if formula and (free := [i for i in formula.inputs if not self._plan.is_held(i)]):
                now = f.max_(now, *map(self.moved, free))
            if not self._moved:
                self._sheet.heading(Text("Changed branches", "Ändrade grenar"))
            label = self.label(quantity) + _MOVED
            self._moved[quantity] = self._sheet.source(label, now, by_case, moved.astype(float))
        return self._moved[quantity]

    def given(self, label: Text, values: Floats) -> Row:
        """Numbers [cases] that the engine has worked out from inputs that are held fixed."""
        if (key := (label, values.tobytes())) not in self._given:
            by_case = {c: f.number(values[c]) for c in self._ends if values[c] != values[BASE]}
            self._given[key] = self._sheet.source(label, f.number(values[BASE]), by_case, values)
        return self._given[key]

    def _computed(self, index: int) -> Formula:
        formula, label = self._plan.site.quantities[index].formula, self.label(index) + _COMPUTED
        if not (formula and isinstance(formula.compute, Arithmetic)):
            return self.given(label, self._plan.cases.values[index])
        inputs = [self._rows[each] for each in formula.inputs]
        found = estimate(formula.compute, inputs, self.label(index), self._tabs)
        return self._sheet.row(label, found)

    def _row(self, key: int | str) -> Row:
        cells, by_case = self._inputs.cells[key], {}
        start = self.computed.get(key, cells.base)
        by_case[BASE], value = start, start.value
        if isinstance(key, int) and key not in self.computed:
            value = self._plan.cases.values[key]
            for place, bar in enumerate(self._plan.bars):
                if key in bar.members:
                    by_case[FIRST_END + 2 * place] = cells.low
                    by_case[FIRST_END + 2 * place + 1] = cells.high
        now = start if self._inputs.all[key].is_held else f.if_(cells.is_blank, start, cells.typed)
        return self._sheet.source(self.label(key), now, by_case, value)

    def _impossible(self) -> Formula:
        """How many estimates the typed values have taken out of their valid range."""
        tests = []
        for index in self._plan.estimated:
            row, (lowest, highest) = self._rows[index].at(NOW), self._inputs.all[index].valid
            beyond = [row < f.number(lowest) - self.rounding] if lowest > -math.inf else []
            beyond += [row > f.number(highest) + self.rounding] if highest < math.inf else []
            if beyond:
                test = f.if_(f.or_(*beyond), ONE, ZERO)
                tests.append((self.label(index), f.call("IFERROR", 0.0, test, ONE)))
        heading = Text(
            "1 where a computed value is impossible", "1 där ett beräknat värde är omöjligt"
        )
        return f.sum_(self._sheet.block(heading, tests)) if tests else ZERO
