"""Where the nodes of a graph go in a frame. Points are complex numbers, x + iy.

Each connected part is laid out by stress majorisation (Gansner, Koren and North 2004), which makes
distances in the picture follow the number of edges between two nodes. The parts are then packed.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from firerisk_xl.arrays import Floats, Indexes

Points = NDArray[np.complex128]

_STARTS, _ROUNDS = 6, 60
_LONGEST_EDGE = 170  # pixels, so that a small site is not spread over the whole page
_MOST_STRETCH = 1.6
_GAP, _TIE = 0.75, 1.3  # between parts, and along a tie, in edges


def positions(
    count: int,
    edges: Iterable[tuple[int, int]],
    ties: Iterable[tuple[int, int]],
    given: Mapping[int, complex],
    frame: complex,
    least: float,
) -> Points:
    """From 0 up to the `frame`'s width, and at most its height; `least` apart where there is room.

    `edges` join neighbours, and `ties` only hold together parts that no edges join. The nodes
    with a `given` position keep their shape, and the others are put beside them.
    """
    lengths = {pair: 1.0 for pair in edges if given.keys().isdisjoint(pair)}
    distances = _shortest_paths(count, lengths)
    if joining := [p for p in ties if given.keys().isdisjoint(p) and np.isinf(distances[p])]:
        distances = _shortest_paths(count, lengths | dict.fromkeys(joining, _TIE))
    parts: list[tuple[Indexes, Points]] = []
    if given:
        parts.append((np.array(list(given)), _in_edges(np.array(list(given.values())))))
    groups = {
        tuple(np.flatnonzero(np.isfinite(distances[n]))) for n in range(count) if n not in given
    }
    for group in sorted(groups, key=lambda group: (-len(group), group)):
        members = np.array(group)
        points = _least_stress(distances[np.ix_(members, members)])
        parts.append((members, _folded(_turned(points, frame), frame)))
    points = _packed(parts, count, frame)
    size = _size(points)
    across, down = (
        min(room / (used or 1e-9), _LONGEST_EDGE)
        for room, used in ((frame.real, size.real), (frame.imag, size.imag))
    )
    most = min(across, down) * (1 if given else _MOST_STRETCH)
    points = np.asarray(
        points.real * min(across, most) + 1j * points.imag * min(down, most), complex
    )
    points += (frame - _size(points)) / 2
    points = _pushed_apart(points, frame, least)
    return np.asarray(points - 1j * points.imag.min())


def _size(points: Points) -> complex:
    return complex(np.ptp(points.real), np.ptp(points.imag))


def _from_corner(points: Points) -> Points:
    return points - complex(points.real.min(), points.imag.min())


def _in_edges(points: Points) -> Points:
    """Scaled so that the nearest neighbour is typically 1 away."""
    apart = np.abs(points[:, None] - points)
    nearest = np.where(apart > 0, apart, np.inf).min(axis=1)
    return _from_corner(points) / float(np.sort(nearest)[len(points) // 2])


def _shortest_paths(count: int, lengths: Mapping[tuple[int, int], float]) -> Floats:
    """Floyd and Warshall's algorithm; infinite between parts."""
    found = np.where(np.eye(count, dtype=bool), 0, np.inf)
    for (first, second), length in lengths.items():
        found[first, second] = found[second, first] = min(length, found[first, second])
    for via in range(count):
        np.minimum(found, found[:, via, None] + found[via], out=found)
    return found


def _least_stress(distances: Floats) -> Points:
    """Points [nodes] for `distances` [nodes, nodes], by stress majorisation (SMACOF).

    It starts from classical scaling with more and more noise, and keeps the layout with the least
    stress and crossings.
    """
    count = len(distances)
    if count < 3:
        return np.asarray(np.arange(count) * distances.max(), complex)
    centred = np.eye(count) - 1 / count
    values, vectors = np.linalg.eigh(-centred @ distances**2 @ centred / 2)
    axes = vectors[:, -2:] * np.sqrt(np.abs(values[-2:]))
    shake = np.random.default_rng(0).normal(size=(_STARTS, count, 2)) @ np.array([1, 1j])
    points = axes @ np.array([1j, 1]) + shake * np.geomspace(0.05, 2, _STARTS)[:, None]
    weights = np.where(distances > 0, distances, np.inf) ** -2.0
    # The constant makes the Laplacian invertible, and centres the result.
    inverse = np.linalg.inv(np.diag(weights.sum(axis=1)) - weights + 1)
    for _ in range(_ROUNDS):
        apart = points[:, :, None] - points[:, None]
        lengths = np.abs(apart)
        points = (apart * (weights * distances / (lengths + 1e-12))).sum(axis=2) @ inverse
    stress = (weights * (lengths - distances) ** 2).sum(axis=(1, 2))
    crossings = _crossings(points, np.argwhere(np.triu(distances == 1)))
    return np.asarray(points[np.argmin(stress * (1 + 0.2 * crossings))])


def _crossings(points: Points, edges: Indexes) -> Floats:
    """How many pairs of edges cross in each layout of `points` [layouts, nodes]."""
    first, second = (points[:, edges[:500, end]] for end in (0, 1))
    along = np.conj(second - first)[:, :, None]
    sides = [((end[:, None] - first[:, :, None]) * along).imag for end in (first, second)]
    straddles = sides[0] * sides[1] < -1e-9
    return np.asarray((straddles & straddles.transpose(0, 2, 1)).sum(axis=(1, 2)) / 2)


def _turned(points: Points, frame: complex) -> Points:
    """Square to the frame, with the long side along the frame's, or level for a small part."""
    turned = points * np.exp(1j * np.radians(np.arange(180)))[:, None]
    widths, heights = np.ptp(turned.real, axis=1), np.ptp(turned.imag, axis=1)
    is_level = frame.real >= frame.imag or len(points) < 20
    area = (widths + 0.5) * (heights + 0.5)
    return _from_corner(turned[np.argmin(np.where((widths >= heights) == is_level, area, np.inf))])


def _folded(points: Points, frame: complex) -> Points:
    """A long, thin part winds to and fro."""
    size = _size(points)
    if size.imag > size.real:
        points, size = points.imag + 1j * points.real, complex(size.imag, size.real)
        if size.real < 2.5 * (size.imag + 1):
            return np.asarray(points.imag + 1j * points.real)
    rows = round(math.sqrt((size.real + 1) / (size.imag + 1) * frame.imag / frame.real))
    if rows < 2 or size.real < 6.5:
        return points
    width = math.ceil((round(size.real) + 1) / rows)
    row, across = np.divmod(points.real + 0.5, width)
    is_back = row % 2 == 1
    down = row * (size.imag + 1) + np.where(is_back, size.imag - points.imag, points.imag)
    return _from_corner(np.where(is_back, width - across, across) - 1j * down)


def _packed(parts: Sequence[tuple[Indexes, Points]], count: int, frame: complex) -> Points:
    """In rows from the top, together about the frame's shape."""
    sizes = [_size(points) + _GAP * (1 + 1j) for _, points in parts]
    area = sum(size.real * size.imag for size in sizes)
    width = max(math.sqrt(area * frame.real / frame.imag), *(size.real for size in sizes))
    found = np.zeros(count, complex)
    left = top = bottom = 0.0
    for (members, points), size in zip(parts, sizes, strict=True):
        if left + size.real > width + 1e-9:
            left, top = 0.0, bottom
        found[members] = points + complex(left, top - size.imag)
        left, bottom = left + size.real, min(bottom, top - size.imag)
    return _from_corner(found)


def _pushed_apart(points: Points, frame: complex, least: float) -> Points:
    # Nodes on the same spot, or on one line, need a direction to part in.
    points = points + 0.01 * np.exp(2.4j * np.arange(len(points)))
    for _ in range(_ROUNDS):
        apart = points[:, None] - points
        lengths = np.abs(apart) + np.eye(len(points)) * least
        if lengths.min() > 0.97 * least:
            break
        points = (
            points + (apart / (lengths + 1e-9) * np.maximum(least - lengths, 0)).sum(axis=1) / 2
        )
        points = points.real.clip(0, frame.real) + 1j * points.imag.clip(0, frame.imag)
    return np.asarray(points)
