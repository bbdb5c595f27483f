"""The routes that Production share and Parallel line stand for, where there is no sheet Flows."""

from __future__ import annotations

import math
from collections.abc import Mapping
from itertools import combinations

from firerisk_xl.model.site import Route
from firerisk_xl.sheets.survey import columns as c
from firerisk_xl.sheets.table import Row
from firerisk_xl.text import Text

_ROUNDING = 1e-9

_ABOVE_ALL = Text(
    "The parallel lines' shares sum to {total:.3g}, which is more than all production. For a line "
    "through several compartments, add the sheet Flows instead.",
    "De parallella linjernas andelar har summan {total:.3g}, vilket är mer än hela produktionen. "
    "Lägg i stället till bladet Flöden för en linje genom flera brandceller.",
)
_PERHAPS_PARALLEL = Text(
    'If both "{first}" and "{second}" stop, {largest:.0%} of production is taken to stop, and not '
    "{total:.0%}. If their shares add up, type yes under Parallel line for both. If not, type no.",
    'Om både "{first}" och "{second}" slås ut antas {largest:.0%} av produktionen stoppas, inte '
    "{total:.0%}. Skriv ja under Parallell linje för båda om andelarna ska summeras, och annars "
    "nej.",
)


def routes_of(rows: Mapping[str, Row], shares: Mapping[str, float]) -> list[Route]:
    """One for each compartment: a main route for a parallel line, and else a side process."""
    said = {name: rows[name].flag(c.PARALLEL) for name, share in shares.items() if share}
    lines = [name for name, is_parallel in said.items() if is_parallel]
    total = math.fsum(shares[name] for name in lines)
    if total > 1 + _ROUNDING:
        rows[lines[-1]].error(c.PARALLEL, _ABOVE_ALL.format(total=total))
    for first, second in combinations((x for x in said if said[x] is not False), 2):
        pair = shares[first], shares[second]
        if sum(pair) <= 1 + _ROUNDING and not (said[first] and said[second]):
            message = _PERHAPS_PARALLEL.format(
                first=first, second=second, largest=max(pair), total=sum(pair)
            )
            rows[first if said[second] else second].warn(c.PRODUCTION, message)
            break
    return [Route(name, shares[name], not said[name], (name,)) for name in said]
