"""Rank correlations between the quantities that a simulation draws."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from firerisk_xl.arrays import Floats
from firerisk_xl.model.distributions import JointSample, Marginal
from firerisk_xl.model.quantity import Quantity
from firerisk_xl.text import fold

Pairs = Mapping[tuple[str, str], float]
"""Rank correlations by two `draw_key`s, in sorted order."""

_TOLERANCE = 0.001  # that a stated correlation may be missed by
_MOST_PROJECTIONS = 2_000


def draw_key(quantity: Quantity, index: int) -> str:
    """The same for the quantities that share a percentile, whatever the order of the rows."""
    return f"link {fold(quantity.link)}" if quantity.link else quantity.identity or f"row {index}"


def pairs_among(quantities: Sequence[Quantity]) -> dict[tuple[str, str], float]:
    """The correlations that hold between those of these quantities that are drawn."""
    drawn = [(draw_key(q, i), q) for i, q in enumerate(quantities) if q.distribution]
    keys = {key for key, _ in drawn}
    return {
        (key, other): value
        for key, quantity in drawn
        for other, value in quantity.correlations
        if key < other and other in keys
    }


def joint_samples(quantities: Sequence[Quantity]) -> dict[str, JointSample]:
    """By `draw_key`, for those that take their values from a joint posterior."""
    return {
        draw_key(quantity, index): quantity.distribution.joint
        for index, quantity in enumerate(quantities)
        if isinstance(quantity.distribution, Marginal)
    }


def connected(pairs: Iterable[tuple[str, str]]) -> list[set[str]]:
    """The sets of keys that chains of these pairs join."""
    found: dict[str, set[str]] = {}
    for one, other in pairs:
        joined = found.get(one, {one}) | found.get(other, {other})
        found |= dict.fromkeys(joined, joined)
    return list({min(keys): keys for keys in found.values()}.values())


def matrix_of(pairs: Pairs) -> tuple[list[str], Floats]:
    """The keys in sorted order, and their correlations, with 0 where none is stated."""
    keys = sorted({key for pair in pairs for key in pair})
    place = {key: index for index, key in enumerate(keys)}
    matrix = np.eye(len(keys))
    for (one, other), value in pairs.items():
        matrix[place[one], place[other]] = matrix[place[other], place[one]] = value
    return keys, matrix


def completed(pairs: Pairs) -> dict[tuple[str, str], float] | None:
    """With what the stated correlations force on other pairs; None if no joint distribution has
    them. Two quantities that both follow a third closely cannot be uncorrelated, for example.

    The method is alternating projections, from 0, between the positive semidefinite matrices and
    those with the stated entries.
    """
    keys, stated = matrix_of(pairs)
    is_stated = matrix_of(dict.fromkeys(pairs, 1.0))[1] > 0
    matrix, last_gap = stated, np.inf
    for _ in range(_MOST_PROJECTIONS):
        values, vectors = np.linalg.eigh(matrix)
        nearest = (vectors * values.clip(0)) @ vectors.T
        misses = (nearest - stated)[is_stated]
        if np.abs(misses).max() <= _TOLERANCE:
            forced = np.argwhere(np.triu(~is_stated & (np.abs(matrix) > _TOLERANCE)))
            return {**pairs, **{(keys[i], keys[j]): float(matrix[i, j]) for i, j in forced}}
        gap = float(np.linalg.norm(misses))
        if gap > last_gap * (1 - 1e-6):
            break
        matrix, last_gap = np.where(is_stated, stated, nearest), gap
    return None
