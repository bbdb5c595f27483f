"""Shares a difference among its causes by their Shapley values (Shapley 1953).

A cause's effect is what it adds to those before it, averaged over the orders in which they could
be made. The effects sum to the whole difference, and favour no order.
"""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from firerisk_xl.arrays import Flags, Floats

# From which causes are present, [states, causes], to the result in each state.
Evaluate = Callable[[Flags], Floats]


def exact(count: int, evaluate: Evaluate) -> Floats:
    """The Shapley values [causes], from all 2^count states."""
    numbers = np.arange(2**count)
    states = (numbers[:, None] >> np.arange(count)) % 2 == 1
    results, sizes = evaluate(states), states.sum(axis=1)
    weights = np.array([1 / (count * math.comb(count - 1, size)) for size in range(count)])
    effects = []
    for cause in range(count):
        without = numbers[~states[:, cause]]
        effects.append(weights[sizes[without]] @ (results[without + 2**cause] - results[without]))
    return np.array(effects)


def sampled(count: int, evaluate: Evaluate, pairs: int) -> tuple[Floats, Floats]:
    """The Shapley values and their standard errors, both [causes], by antithetic permutation
    sampling: at least 2 `pairs` of a random order and its reverse.

    One pair is already exact where causes interact only two at a time.
    """
    random = np.random.default_rng(0)
    turns = np.array([random.permutation(count) for _ in range(pairs)])
    turns = np.concatenate([turns, count - 1 - turns])  # each cause's place in each order
    states = turns[:, None, :] < np.arange(count + 1)[:, None]
    results = evaluate(states.reshape(-1, count)).reshape(len(turns), -1)
    steps = np.take_along_axis(np.diff(results, axis=1), turns, axis=1)
    by_pair = steps.reshape(2, pairs, count).mean(axis=0)
    return by_pair.mean(axis=0), by_pair.std(axis=0, ddof=1) / math.sqrt(pairs)
