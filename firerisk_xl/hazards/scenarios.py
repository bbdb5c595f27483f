"""The site model's fires, placed on the matrix."""

from __future__ import annotations

import sys
from dataclasses import dataclass
from typing import TYPE_CHECKING

from firerisk_xl.hazards.matrix import ConsequenceClass, Matrix, Rating

if TYPE_CHECKING:
    from firerisk_xl.analysis.deterministic import Deterministic, Scenario


@dataclass(frozen=True)
class Placed:
    """A scenario on the risk matrix: the fires with one start, outcome and class of consequence.

    `frequency` is fires a year. `loss` and `persons` are the means for one such fire.
    """

    area: str
    outcome: str
    spreads: bool  # whether any of the fires reaches another compartment
    frequency: float
    loss: float
    persons: float
    rating: Rating


def placed(found: Deterministic, matrix: Matrix) -> list[Placed]:
    """The model's scenarios with their ratings, the highest risk first. Harmless ones are left out.

    Fires that spread in different ways but reach the same class of consequence are summed, as each
    way on its own would look too rare.
    """
    groups: dict[tuple[str, str, ConsequenceClass], list[Scenario]] = {}
    for each in found.scenarios(sys.maxsize)[0]:
        loss, persons = each.loss["total"], each.loss["persons"]
        if loss or persons:
            consequence = matrix.consequence_class(loss, persons)
            groups.setdefault((each.area, each.outcome, consequence), []).append(each)
    scenarios = []
    for (area, outcome, consequence), fires in groups.items():
        frequency = sum(fire.frequency for fire in fires)
        loss = sum(fire.frequency * fire.loss["total"] for fire in fires) / frequency
        persons = sum(fire.frequency * fire.loss["persons"] for fire in fires) / frequency
        rating = Rating(matrix.frequency_class(frequency), consequence)
        spreads = any(fire.spreads_to for fire in fires)
        scenarios.append(Placed(area, outcome, spreads, frequency, loss, persons, rating))
    return sorted(scenarios, key=lambda s: (s.rating.weight, s.frequency * s.loss), reverse=True)
