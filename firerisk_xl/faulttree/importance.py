"""Importance measures of basic events: Fussell-Vesely, Birnbaum, RAW and RRW."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from firerisk_xl.arrays import Floats
from firerisk_xl.faulttree.rates import gate_inputs
from firerisk_xl.faulttree.top_event import TopEvent
from firerisk_xl.text import Text

_BATCH = 256

DEFINITIONS = {
    "fussell_vesely": Text(
        "Fussell-Vesely: the share of the top event that goes away if the event never occurs.",
        "Fussell-Vesely: den andel av topphändelsen som försvinner om händelsen aldrig inträffar.",
    ),
    "birnbaum": Text(
        "Birnbaum: the change in the top event per unit of the event's probability or frequency.",
        "Birnbaum: topphändelsens ändring per enhet av händelsens sannolikhet eller frekvens.",
    ),
    "raw": Text(
        "RAW: the factor by which the top event grows if the event is certain.",
        "RAW: den faktor som topphändelsen ökar med om händelsen säkert inträffar.",
    ),
    "rrw": Text(
        "RRW: the factor by which the top event shrinks if the event never occurs.",
        "RRW: den faktor som topphändelsen minskar med om händelsen aldrig inträffar.",
    ),
}


@dataclass(frozen=True)
class Importance:
    """One basic event's measures, as in `DEFINITIONS`.

    All but Birnbaum are None if the top event is impossible. `raw` is also None for an event that
    is a frequency. `rrw` is infinite for an event without which the top event cannot occur.
    """

    event: str
    fussell_vesely: float | None
    birnbaum: float
    raw: float | None
    rrw: float | None


def importance(top: TopEvent, values: ArrayLike | None = None) -> list[Importance]:
    """The exact measures of every basic event, by falling Fussell-Vesely.

    `values` [events] replace the events' own numbers.
    """
    inputs = gate_inputs(top.tree, values)
    base = float(top.evaluate(inputs[:, None])[0])
    slopes = top.slopes(inputs)

    def with_each_at(value: float) -> Floats:
        # The result is linear in each input; only a large fall loses digits to the subtraction.
        results = base + (value - inputs) * slopes
        fallen = np.flatnonzero(results < base / 100)
        for start in range(0, len(fallen), _BATCH):
            batch = fallen[start : start + _BATCH]
            is_changed = np.arange(len(inputs))[:, None] == batch
            results[batch] = top.evaluate(np.where(is_changed, value, inputs[:, None]))
        return results

    found = []
    columns = np.array([inputs, slopes, with_each_at(0.0), with_each_at(1.0)]).T.tolist()
    for event, (own, slope, never, certain) in zip(top.tree.events, columns, strict=True):
        if not base:
            found.append(Importance(event.name, None, slope, None, None))
            continue
        found.append(
            Importance(
                event.name,
                fussell_vesely=min(own * slope / base, 1.0),
                birnbaum=slope,
                raw=None if event.is_frequency else certain / base,
                rrw=base / never if never else math.inf,
            )
        )
    return sorted(found, key=lambda each: (-(each.fussell_vesely or 0.0), -each.birnbaum))
