"""The recorded arithmetic of an estimated quantity, as formulas."""

from __future__ import annotations

import operator
from collections import Counter
from collections.abc import Callable, Sequence

import numpy as np

from firerisk_xl.live import formulas as f
from firerisk_xl.live.formulas import Formula
from firerisk_xl.live.tabs import Tabs
from firerisk_xl.model.arithmetic import IN_EXCEL, Arithmetic, LabelledNumber
from firerisk_xl.text import Text

_MOST_REFERENCES = 3  # in a step that is written out inside the next
_NUMBER = Text("A number in the estimator's formula", "En konstant i skattningens formel")
_FIRST_USED = Text("First used for ", "Används först för ")
_STEP = Text("    Step towards ", "    Steg mot ")
# These need fewer brackets than their templates have.
_OPERATORS: dict[np.ufunc, Callable[[Formula, Formula], Formula]] = {
    np.add: operator.add,
    np.subtract: operator.sub,
    np.multiply: operator.mul,
    np.divide: operator.truediv,
}


def estimate(arithmetic: Arithmetic, inputs: Sequence[Formula], label: Text, tabs: Tabs) -> Formula:
    """`label` is the quantity's. Estimates share the steps that they have in common."""
    found = [*inputs]
    tabs.constants.heading(_FIRST_USED + label)
    for value in arithmetic.constants:
        name = value.label if isinstance(value, LabelledNumber) else _NUMBER
        found.append(f.number(value) if value in (0, 1) else tabs.constants.constant(name, value))
    uses = Counter(place for _, places in arithmetic.steps for place in places)
    for count, (operation, places) in enumerate(arithmetic.steps, 1):
        operands = [found[place] for place in places]
        if operation in _OPERATORS:
            step = _OPERATORS[operation](*operands)
        else:
            value = operation(*(each.value for each in operands))
            step = f.filled_in(IN_EXCEL[operation], value, operands)
        is_long = len(list(step.references())) > _MOST_REFERENCES
        if count < len(arithmetic.steps) and (is_long or uses[len(found)] > 1):
            step = tabs.values.row(_STEP + label, step, is_step=True)
        found.append(step)
    return found[-1]
