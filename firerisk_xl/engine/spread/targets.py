"""The figures that a sample of paths is made to reproduce."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.sparse import diags_array

from firerisk_xl.arrays import Floats
from firerisk_xl.engine.spread.anchors import Anchors
from firerisk_xl.engine.spread.balance import Balance
from firerisk_xl.engine.spread.calibration import Targets
from firerisk_xl.engine.spread.layout import Layout
from firerisk_xl.engine.spread.paths import Paths
from firerisk_xl.engine.spread.survey import RARE, Findings, Survey

_ROUNDS, _MOST_ROUNDS = 32, 96
_MOST_STATES = 10_000  # a round
_SHARES_OF_STATES = 24
_NEVER = 1e-9
_PROFILE_SHARES = (0.2, 0.4, 0.6, 0.8, 0.9, 0.97)


def survey_targets(
    layout: Layout,
    paths: Paths,
    balance: Balance,
    survey: Survey,
    anchors: Anchors,
    work: float,
    error: float,
    report: Callable[[float], None],
) -> list[Targets]:
    """Survey the building with about this much `work`, or more to reach the relative `error`."""
    holds = _surveyed_holds(layout)
    sums, peaks = paths.priced(layout.prices)
    losses = layout.prices.loss(sums, peaks)
    chances = paths.weights(holds[:, None])[:, 0]
    starting = paths.starters @ layout.starts
    frequencies = chances * starting

    order = np.argsort(losses)
    running = np.cumsum((frequencies * losses)[order])
    steps = losses[order][np.searchsorted(running, running[-1] * np.array(_PROFILE_SHARES))]

    def measures(losses: Floats, sums: Floats, peaks: Floats) -> Floats:
        # Just above each step, so that rounding cannot put one set on both sides of it.
        return np.vstack([losses, sums, peaks, losses > steps[:, None] * (1 + 1e-9)])

    states = int(np.clip(work / survey.cost / _ROUNDS, 2, _MOST_STATES))

    def surveyed(number: int) -> Findings:
        report(number / _MOST_ROUNDS / 2)
        return survey.round(holds, states, measures)

    def changed(number: int, others: Floats, states: int) -> Floats:
        report((1 + number / len(rounds)) / 2)
        return survey.changes(holds, others, states)

    rounds = [surveyed(number) for number in range(_ROUNDS)]
    yearly = np.array([each.totals[0] for each in rounds])
    needed = min(yearly.var() / max(error * yearly.mean(), 1e-100) ** 2, _MOST_ROUNDS)
    rounds += [surveyed(number) for number in range(_ROUNDS, int(needed))]
    totals, by_start, burns, saved = (
        np.array([getattr(each, field) for each in rounds])
        for field in ("totals", "by_start", "burns", "saved")
    )

    def known(value: float, count: int) -> Floats:
        return np.full((len(rounds), count), value)

    walls = len(holds)
    scores: Any = (
        paths.tried[:, :walls] @ diags_array(1 / holds)
        - paths.tried[:, walls:] @ diags_array(1 / (1 - holds))
    )  # fmt: skip
    slopes = -saved / holds
    swing = -slopes.mean(axis=0) * (layout.high - layout.low + 0.01) * (holds > RARE / 10)
    origin = layout.starts * by_start.mean(axis=0) + _NEVER * yearly.mean() + 1e-300
    value = np.abs(layout.values) * burns.mean(axis=0)
    typical = balance.typical(frequencies, losses)
    overall = (measures(losses, sums, peaks) * frequencies).T
    targets = [
        Targets(overall, totals, np.full(totals.shape[1], np.inf)),
        Targets(frequencies[:, None], known(layout.starts.sum(), 1), np.array([np.inf])),
        Targets(diags_array(frequencies * (losses - typical)) @ scores, slopes, swing),
        Targets(diags_array(frequencies) @ scores, known(0, walls), swing / 100),
        Targets(diags_array(chances * losses) @ paths.starters, by_start, origin / 10),
        Targets(diags_array(chances) @ paths.starters, known(1, layout.compartments), origin / 10),
        Targets(diags_array(frequencies) @ paths.burnt, burns, value / 10),
    ]
    if anchors.linked:
        linked = anchors.holds[:, anchors.linked]
        there = paths.weights(linked) * starting[:, None]
        first = np.full(linked.shape[1], np.inf)
        # As changes from Base, on the same random numbers: a small link changes little.
        states = max(2, states // min(len(first), _SHARES_OF_STATES))
        found = np.array([changed(number, linked, states) for number in range(len(rounds))])
        targets += [
            Targets((there - frequencies[:, None]) * losses[:, None], found, first),
            Targets(there, known(layout.starts.sum(), len(first)), first),
        ]
    return targets


def _surveyed_holds(layout: Layout) -> Floats:
    """Base, except where a survey would see too little of a wall.

    It would miss rare failures, so it leaves them out and only measures what they would cost.
    What a wall saves shows only when it holds, so one that may do so is made to now and then.
    """
    is_open = (layout.base < 5 * RARE) & (layout.high > layout.base)
    least = np.minimum(layout.high, min(5 * RARE, 2 / max(is_open.sum(), 1)))
    holds = np.maximum(layout.base, np.maximum(least, _NEVER))
    return np.where(holds > 1 - RARE, 1 - _NEVER, holds)
