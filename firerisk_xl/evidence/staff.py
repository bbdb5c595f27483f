"""Whether the staff put a fire out. Johansson 1999, report 3102, chapter 5."""

from __future__ import annotations

import numpy as np

from firerisk_xl.arrays import Floats
from firerisk_xl.evidence.checks import Number, between, case_by_case, plain
from firerisk_xl.model.arithmetic import labelled
from firerisk_xl.text import Text

_PRESENCE = Text("presence", "persontäthet")
_POINTS = Text(
    "What a staff score gives at 1, or adds in one step (report 3102, ch. 5)",
    "Vad en personalpoäng ger vid 1, eller ökar med per steg (rapport 3102, kap. 5)",
)
# Table 11's probabilities without an alarm over those with one: the mean for each presence score.
_WITHOUT_ALARM = (0.2 / 0.44, 0.5 / 0.59, (0.8 / 0.9 + 0.75 / 0.8 + 0.7 / 0.8) / 3)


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
        + _points(presence, _PRESENCE, (0.10, 0.25, 0.36))
        + _points(visibility, Text("visibility", "siktbarhet"), (0.07, 0.17, 0.27))
    )


@case_by_case
def staff_without_alarm(equipment: Number, presence: Number, visibility: Number) -> Number:
    """As `staff_probability`, where there is no fire alarm or it fails.

    The report judges this area by area, in table 11, and gives no formula. Its judgements are
    45 %, 85 % and 90 % of the probability with an alarm for the presence scores 1, 2 and 3.

    >>> round(staff_without_alarm(equipment=2, presence=1, visibility=2), 2)
    0.2
    """
    with_alarm = staff_probability(equipment, presence, visibility)
    return plain(with_alarm * _points(presence, _PRESENCE, _WITHOUT_ALARM))


def _points(score: Number, factor: Text, points: tuple[float, float, float]) -> Floats:
    """Linear between the three scores, and level beyond them."""
    scores = between(score, Text("The score for ", "Poängen för ") + factor, 1, 3)
    first, second = (np.minimum(np.maximum(scores - start, 0), 1) for start in (1, 2))
    lowest, up, further = (labelled(x, _POINTS) for x in np.diff(points, prepend=0))
    found: Floats = lowest + up * first + further * second
    return found
