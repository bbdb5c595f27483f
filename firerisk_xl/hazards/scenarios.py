"""The site model's fires, placed on the matrix."""

from __future__ import annotations

import sys
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from firerisk_xl.arrays import Floats
from firerisk_xl.hazards.matrix import Matrix, Rating

if TYPE_CHECKING:
    from firerisk_xl.analysis.deterministic import Deterministic
    from firerisk_xl.analysis.risk_profile import RiskProfile
    from firerisk_xl.engine.losses import Losses

_RAREST = 1e-15  # a year; a lognormal cost reaches every class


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
    way on its own would look too rare. Fires whose costs vary are divided among the classes.
    """
    shares = _by_class(found.losses, matrix)
    sums: dict[tuple[str, str], Floats] = {}
    spreading: dict[tuple[str, str], Floats] = {}
    for each in found.scenarios(sys.maxsize)[0]:
        key, part = (each.area, each.outcome), each.frequency * shares[each.event]
        sums[key] = sums.get(key, 0) + part
        spreading[key] = spreading.get(key, 0) + part[:, 0] * bool(each.spreads_to)
    scenarios = []
    for key, by_class in sums.items():
        for place, (frequency, loss, persons) in enumerate(by_class.tolist()):
            if frequency > _RAREST:
                rating = Rating(matrix.frequency_class(frequency), matrix.consequences[place])
                means = loss / frequency, persons / frequency
                scenarios.append(
                    Placed(*key, bool(spreading[key][place]), frequency, *means, rating)
                )
    return sorted(scenarios, key=lambda s: (s.rating.weight, s.frequency * s.loss), reverse=True)


def _by_class(losses: Losses, matrix: Matrix) -> Floats:
    """[events, classes, 3]: the share of an event's fires that falls in each class, and that
    share times their mean loss and times their mean persons."""
    amounts, persons = (each[:, 0] for each in losses.amounts_of("total", "persons"))
    whole, count = losses.event_frequencies[:, 0], len(matrix.consequences)
    shares = losses.frequencies[:, 0] / np.where(whole > 0, whole, 1)[losses.event_of]
    shares *= (amounts > 0) | (persons > 0)
    cells = losses.event_of * count + matrix.consequence_places(amounts, persons)
    sums = [np.bincount(cells, shares * x, len(whole) * count) for x in (1, amounts, persons)]
    return np.column_stack(sums).astype(float).reshape(len(whole), count, 3)


def classes_reached(losses: Losses, matrix: Matrix) -> Floats:
    """Each entry's place among the classes of consequence, from 1, and 0 if it is harmless,
    [entries, cases]."""
    amounts, persons = losses.amounts_of("total", "persons")
    places = matrix.consequence_places(amounts.ravel(), persons.ravel()).reshape(amounts.shape)
    return np.asarray((places + 1.0) * ((amounts > 0) | (persons > 0)))


def whole_site(reached: RiskProfile, matrix: Matrix) -> dict[Rating, float]:
    """For each class of consequence that occurs, the worst first: the rating and the frequency of
    all fires that are at least so bad. Unlike a scenario's, it does not depend on how finely the
    site is divided. `reached` is the profile of `classes_reached`."""
    found = {}
    for place, frequency in zip(reached.losses[::-1], reached.frequencies[::-1], strict=True):
        if frequency > _RAREST:
            severe = matrix.consequences[round(place) - 1]
            found[Rating(matrix.frequency_class(frequency), severe)] = float(frequency)
    return found
