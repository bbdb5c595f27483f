"""Which bars of the tornado a sampled fire spread cannot tell apart."""

from __future__ import annotations

import numpy as np

from firerisk_xl.analysis.study import Study
from firerisk_xl.engine.losses import standard_error

# Standard errors. A long tornado has thousands of close pairs, and the errors are estimates too.
_CLEAR = 4


def places(study: Study, alternative: int = 0) -> list[range]:
    """The places, from 1, that each bar could have with exact spread. Its own is among them."""
    return study.once(_places, alternative)


def _places(study: Study, alternative: int) -> list[range]:
    bars = study.tornado(alternative)
    if not bars or not study.model(alternative).is_estimated:
        return [range(place, place + 1) for place in range(1, len(bars) + 1)]
    noise = np.array([bar.noise for bar in bars]).T
    swings = np.array([bar.swing for bar in bars])
    rounding = 1e-12 * max(max(bar.at_min, bar.at_max) for bar in bars)
    margin = _CLEAR * standard_error(noise)
    found = []
    for index, swing in enumerate(swings):
        near = np.flatnonzero(np.abs(swings - swing) < margin + margin[index])
        # Bars that rest on the same fires err together, so it is their difference that counts.
        errors = standard_error(noise[:, near] - noise[:, [index]])
        tied = near[np.abs(swings[near] - swing) + rounding < _CLEAR * errors]
        above, below = int((tied < index).sum()), int((tied > index).sum())
        found.append(range(index + 1 - above, index + 2 + below))
    return found
