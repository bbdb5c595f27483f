"""Whether the staff put a fire out. Johansson 1999, report 3102, chapter 5."""

from __future__ import annotations

import numpy as np

from firerisk_xl.arrays import Floats
from firerisk_xl.evidence.checks import Number, between, case_by_case, plain
from firerisk_xl.text import Text


@case_by_case
def staff_probability(equipment: Number, presence: Number, visibility: Number) -> Number:
    """The probability that staff find and put out a fire, from three scores of 1 to 3 (best).

    Equation 7, which is a judgement for trained staff and a working fire alarm. The report has
    only whole scores; those in between are interpolated, so that a score can be uncertain.

    The scores are for the extinguishing equipment, the presence of staff, and how easily a fire is
    seen.

    >>> round(staff_probability(equipment=2, presence=1, visibility=2), 2)
    0.44
    """
    return plain(
        _points(equipment, Text("equipment", "släckutrustning"), (0.07, 0.17, 0.27))
        + _points(presence, Text("presence", "persontäthet"), (0.10, 0.25, 0.36))
        + _points(visibility, Text("visibility", "siktbarhet"), (0.07, 0.17, 0.27))
    )


def _points(score: Number, factor: Text, points: tuple[float, float, float]) -> Floats:
    scores = between(score, Text("The score for ", "Poängen för ") + factor, 1, 3)
    return np.asarray(np.interp(scores, (1, 2, 3), points))
