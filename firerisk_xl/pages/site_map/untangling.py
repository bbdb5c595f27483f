"""Improves the layout of a large graph by local search. Points are complex numbers, x + iy.

The cost is that of Davidson and Harel (1996): near nodes, long edges, crossings, and nodes that lie
on other edges. Each node in turn takes the best of some moves, which shrink from round to round.
"""

from __future__ import annotations

import math
from collections.abc import Iterable

import numpy as np

from firerisk_xl.arrays import Flags, Floats, Indexes
from firerisk_xl.pages.site_map.graph_layout import Points

_STEPS = (1.6, 1.0, 1.6, 0.7, 1.2, 0.5, 0.8, 0.35, 0.5, 0.25, 0.15)  # in spacings
_MOVES = np.sqrt(np.linspace(0, 1, 25)) * np.exp(2.4j * np.arange(25))  # a sunflower; 0 stays put
_LENGTH, _CROSSING, _GRAZING = 0.35, 4.0, 6.0  # weights, against two nodes one spacing apart
_CLEARANCE = 0.45  # spacings between a node and an edge, which leaves room for a label


def untangled(points: Points, edges: Iterable[tuple[int, int]], frame: complex) -> Points:
    """The improved `points` [nodes], which lie between 0 and the `frame` as the given ones do."""
    spacing = 0.9 * math.sqrt(frame.real * frame.imag / len(points))
    pairs = np.array(sorted({tuple(sorted(pair)) for pair in edges}), np.intp).reshape(-1, 2)
    points, frame = points / spacing, frame / spacing
    for turn, step in enumerate(_STEPS):
        for node in range(len(points)):
            spots = points[node] + step * _MOVES * np.exp(1j * turn)
            spots = spots.real.clip(0, frame.real) + 1j * spots.imag.clip(0, frame.imag)
            points[node] = spots[_costs(points, pairs, node, spots).argmin()]
    return np.asarray(spacing * (points - 1j * points.imag.min()))


def _costs(points: Points, pairs: Indexes, node: int, spots: Points) -> Floats:
    """The cost of the layout with `node` at each of the `spots`, [spots]."""
    is_own = (pairs == node).any(axis=1)
    neighbours = points[pairs[is_own].sum(axis=1) - node][:, None]
    first, second = points[pairs[~is_own].T]
    others, spot = np.delete(points, node), spots[:, None, None]
    near = (np.abs(spots[:, None] - others) + 0.01) ** -4.0
    long = np.abs(spot - neighbours) ** 2
    # An edge is not grazed by the node that it leads to.
    grazed = _grazing(others, spot, neighbours) * (others != neighbours)
    grazing = _grazing(spot, first, second).sum(axis=(1, 2)) + grazed.sum(axis=(1, 2))
    crossings = _separates(spot, neighbours, first, second) & _separates(
        first, second, spot, neighbours
    )
    return np.asarray(
        near.sum(axis=1)
        + _LENGTH * long.sum(axis=(1, 2))
        + _CROSSING * crossings.sum(axis=(1, 2))
        + _GRAZING * grazing
    )


def _grazing(point: Points, start: Points, end: Points) -> Floats:
    """1 for a point on the edge, falling to 0 at the clearance."""
    along = end - start + 1e-9
    nearest = start + along * ((point - start) / along).real.clip(0, 1)
    return np.asarray(np.maximum(1 - np.abs(point - nearest) / _CLEARANCE, 0) ** 2)


def _separates(start: Points, end: Points, one: Points, other: Points) -> Flags:
    """Whether the line through `start` and `end` has `one` and `other` on different sides."""
    across = np.conj(end - start)
    return np.asarray(((one - start) * across).imag * ((other - start) * across).imag < -1e-9)
