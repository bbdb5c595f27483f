"""How far fires get, estimated from the rescue services' incident reports.

Johansson 2000, report 3113, §3.1 (industry) and Johansson 1999, report 3105, §3.1 (other
buildings). The two sort the same incident differently, so their p2 and p3 cannot be compared.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from firerisk_xl.evidence.checks import count
from firerisk_xl.evidence.names import choose
from firerisk_xl.evidence.proportion import Proportion
from firerisk_xl.problems import FireRiskError
from firerisk_xl.text import Text

ON_ARRIVAL = (
    Text("Already out", "Släckt eller slocknad"),
    Text("Smoke only", "Endast rökutveckling"),
    Text("In the first object", "Brand i startföremålet"),
    Text("In one room", "Brand i ett rum"),
    Text("In several rooms", "Brand i flera rum"),
    Text("In several compartments", "Brand i flera brandceller"),
)
PUT_OUT = (
    Text("Not stated", "Inte angivet"),
    Text("In the first object", "I startföremålet"),
    Text("In the first room", "I startrummet"),
    Text("In the first compartment", "I startbrandcellen"),
    Text("In the first building", "I startbyggnaden"),
    Text("Spread to other buildings", "Spred sig till andra byggnader"),
)
INDUSTRY = Text("industry", "industri")
BUILDINGS = Text("buildings", "byggnader")

# Tables 3 (report 3113) and 4 (report 3105) both come down to the worse of two scenarios.
_SCENARIO_ON_ARRIVAL = {INDUSTRY: (1, 1, 2, 2, 3, 4), BUILDINGS: (1, 1, 2, 3, 3, 4)}
_SCENARIO_PUT_OUT = (1, 1, 1, 3, 4, 4)

_WRONG_SHAPE = Text(
    "The counts must be 6 rows (extent on arrival) of 6 columns (where the fire was put out). "
    "Leave out headings and totals.",
    "Antalen måste stå i 6 rader (omfattning vid ankomst) och 6 kolumner (var branden släcktes). "
    "Ta inte med rubriker och summor.",
)
_FIRES = Text("A number of fires", "Antalet bränder")


@dataclass(frozen=True)
class FireDevelopment:
    """The number of fires that ended in each of four scenarios."""

    small: int
    within_room: int
    within_compartment: int
    beyond_compartment: int

    def __post_init__(self) -> None:
        for fires in vars(self).values():
            count(fires, _FIRES)

    @property
    def fires(self) -> int:
        return self.small + self.within_room + self.within_compartment + self.beyond_compartment

    @property
    def p1(self) -> Proportion:
        """The fire stays small: it is out, or only smoking, when the brigade arrives."""
        return Proportion(self.small, self.fires)

    @property
    def p2(self) -> Proportion:
        """A fire that is not small stays in its room (industry) or short of flashover."""
        return Proportion(self.within_room, self.fires - self.small)

    @property
    def p3(self) -> Proportion:
        """A fire that gets further still stays in its compartment."""
        return Proportion(self.within_compartment, self.large.successes)

    @property
    def large(self) -> Proportion:
        """A fire gets past both the first steps: (1 − p1)(1 − p2). Report 3113, equation 15."""
        return Proportion(self.within_compartment + self.beyond_compartment, self.fires)


def fire_development(
    counts: Sequence[Sequence[float]], classification: str = "industry"
) -> FireDevelopment:
    """Estimate how far fires get, from a 6 × 6 table of counted fires.

    The rows are the extent when the brigade arrived: already out, smoke only, first object, one
    room, several rooms, several compartments. The columns are where the fire was put out: not
    stated, first object, first room, first compartment, first building, other buildings.

    A fire that fills one room on arrival is within its room under "industry" (report 3113), but
    has flashed over under "buildings" (report 3105). The result has `p1`, `p2`, `p3` and `large`,
    each with an `estimate`, an `exact_interval` and a `normal_interval`.

    >>> counts = [
    ...     [0, 30, 0, 0, 0, 0],
    ...     [0, 20, 0, 0, 0, 0],
    ...     [0, 25, 5, 0, 0, 0],
    ...     [0, 0, 10, 2, 0, 0],
    ...     [0, 0, 0, 2, 3, 0],
    ...     [0, 0, 0, 0, 2, 1],
    ... ]
    >>> fires = fire_development(counts)
    >>> fires.p1.estimate, fires.p2.estimate, fires.p3.estimate
    (0.5, 0.8, 0.4)
    """
    among = Text("the classifications", "indelningarna")
    on_arrival = _SCENARIO_ON_ARRIVAL[choose(classification, _SCENARIO_ON_ARRIVAL, among)]
    try:
        widths = [len(row) for row in counts]
    except TypeError:
        widths = []
    if widths != [len(PUT_OUT)] * len(ON_ARRIVAL):
        raise FireRiskError(_WRONG_SHAPE)
    scenarios = [0, 0, 0, 0]
    for row, at_first in zip(counts, on_arrival, strict=True):
        for fires, at_last in zip(row, _SCENARIO_PUT_OUT, strict=True):
            scenarios[max(at_first, at_last) - 1] += count(fires, _FIRES)
    return FireDevelopment(*scenarios)
