"""Which bars of the tornado a sampled fire spread cannot tell apart."""

from __future__ import annotations

import numpy as np

from firerisk_xl.analysis.study import Study
from firerisk_xl.analysis.tornado import ends_of, results_of

# Standard errors. A long tornado has thousands of close pairs, and the errors are estimates too.
_CLEAR = 4


def places(study: Study, alternative: int = 0) -> list[range]:
    """The places, from 1, that each bar could have with exact spread. Its own is among them."""
    return study.once(_places, alternative)


def _places(study: Study, alternative: int) -> list[range]:
    bars, model = study.tornado(alternative), study.model(alternative)
    if model.spread.exact_sets or not bars:
        return [range(place, place + 1) for place in range(1, len(bars) + 1)]
    ends = results_of(study.site, model.spread_noise, ends_of(study.site, bars), study.progress)
    signs = np.array([1 if bar.at_max >= bar.at_min else -1 for bar in bars])
    noise = (ends[1::2] - ends[::2]) * signs[:, None]
    swings = np.array([bar.swing for bar in bars])
    dust = 1e-12 * max(max(bar.at_min, bar.at_max) for bar in bars)
    margin = _CLEAR * np.sqrt(np.square(noise).mean(axis=1))
    found = []
    for index, swing in enumerate(swings):
        near = np.flatnonzero(np.abs(swings - swing) < margin + margin[index])
        # Bars that rest on the same fires err together, so it is their difference that counts.
        errors = np.sqrt(np.square(noise[near] - noise[index]).mean(axis=1))
        tied = near[np.abs(swings[near] - swing) + dust < _CLEAR * errors]
        above, below = int((tied < index).sum()), int((tied > index).sum())
        found.append(range(index + 1 - above, index + 2 + below))
    return found
