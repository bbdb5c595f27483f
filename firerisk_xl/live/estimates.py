"""The recorded arithmetic of a computed quantity, as formulas."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from firerisk_xl.live import formulas as f
from firerisk_xl.live.calculation import CalculationSheet
from firerisk_xl.live.formulas import Formula
from firerisk_xl.model.arithmetic import IN_EXCEL, Arithmetic
from firerisk_xl.text import Text

_MOST_REFERENCES = 3  # in a step that is written out inside the next


def estimate(
    arithmetic: Arithmetic,
    inputs: Sequence[Formula],
    name: str,
    sheet: CalculationSheet,
    constants: CalculationSheet,
) -> Formula:
    """`name` is that of the estimate. Results of one estimate share the steps that they have."""

    def constant(value: float) -> Formula:
        if value in (0, 1):
            return f.number(value)
        return constants.constant(
            Text("A number in {name}", "Ett tal i {name}").format(name=name), value
        )

    found = [*inputs, *map(constant, arithmetic.constants)]
    uses = Counter(place for _, places in arithmetic.steps for place in places)
    for operation, places in arithmetic.steps:
        operands = [found[place] for place in places]
        step = f.filled_in(IN_EXCEL[operation], operation(*(x.value for x in operands)), operands)
        if uses[len(found)] > 1 or len(list(step.references())) > _MOST_REFERENCES:
            step = sheet.row(Text("A step in {name}", "Ett steg i {name}").format(name=name), step)
        found.append(step)
    return found[-1]
