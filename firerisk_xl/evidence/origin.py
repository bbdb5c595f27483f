"""Where fires start, from floor area by use.

Johansson 1999, report 3105, equation 9, and report 3102, equation 4.
"""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from firerisk_xl.arrays import Floats
from firerisk_xl.evidence.checks import Number, case_by_case, not_negative, plain
from firerisk_xl.evidence.library import ORIGIN
from firerisk_xl.evidence.names import canonical, choose
from firerisk_xl.model.arithmetic import labelled
from firerisk_xl.problems import FireRiskError
from firerisk_xl.text import Text

_AREA = Text('The floor area of "{use}" in "{area}"', 'Golvarean för "{use}" i "{area}"')
_WEIGHT = Text('The weight of "{use}"', 'Vikten för "{use}"')
_WEIGHTED = Text("the uses that have a weight", "de användningar som har en vikt")
_TWICE = Text(
    '"{first}" and "{second}" are the same use. Give it one weight.',
    '"{first}" och "{second}" är samma användning. Ge den en enda vikt.',
)
_SHARE_OF_USE = Text(
    "An area's share of the floor with one use",
    "Ett områdes andel av golvarean med en viss användning",
)
_NOWHERE = Text(
    "No fire can start anywhere. Give at least one use both a floor area and a weight above 0.",
    "Ingen brand kan starta någonstans. Ge minst en användning både golvarea och vikt över 0.",
)


@case_by_case
def origin_shares(
    floor_areas: Mapping[str, Mapping[str, Number]], weights: str | Mapping[str, Number]
) -> dict[str, Number]:
    """Each area's share of the fires, from its m² of each use: {area: {use: m²}}.

    `weights` says how fires divide between the uses: in your own numbers, which need not sum
    to 1, or as in the library's building type of that name. Uses with no floor area drop out.

    >>> floors = {"Hall": {"shop": 900}, "Annex": {"shop": 300, "store": 200}}
    >>> origin_shares(floors, {"shop": 4, "store": 1})
    {'Hall': 0.6, 'Annex': 0.4}
    """
    weight_of = _weights(weights)
    names = {canonical(name.en): name for name in weight_of}
    floors: list[tuple[str, Text, Floats]] = []
    totals: dict[Text, Floats] = {}
    for area, uses in floor_areas.items():
        for typed, size in uses.items():
            floor = not_negative(size, _AREA.format(use=typed, area=area))
            if floor.any():
                use = names.get(canonical(typed)) or choose(typed, weight_of, _WEIGHTED)
                floors.append((area, use, floor))
                totals[use] = totals.get(use, 0) + floor
    fires: dict[str, Number] = dict.fromkeys(floor_areas, 0.0)
    for area, use, floor in floors:
        share_of_use = floor / np.where(totals[use] > 0, totals[use], 1)
        fires[area] = fires[area] + weight_of[use] * labelled(share_of_use, _SHARE_OF_USE)
    total = sum(fires.values())
    if np.any(np.equal(total, 0)):
        raise FireRiskError(_NOWHERE)
    return {area: plain(each / total) for area, each in fires.items()}


def _weights(weights: str | Mapping[str, Number]) -> dict[Text, Number]:
    if isinstance(weights, str):
        return {figure.measure: figure.value or 0.0 for figure in ORIGIN.figures_of(weights)}
    seen: dict[str, str] = {}
    for use in weights:
        if (first := seen.setdefault(canonical(use), use)) != use:
            raise FireRiskError(_TWICE.format(first=first, second=use))
    return {Text(use, use): not_negative(weights[use], _WEIGHT.format(use=use)) for use in weights}
