"""Layouts to test on."""

from itertools import product

import numpy as np

from firerisk_xl.engine.spread import Barrier, Layout


def layout_of(barriers, compartments=None):
    count = compartments or 1 + max(max(each.between, each.and_) for each in barriers)
    return Layout(count, tuple(barriers))


def starts_of(layout):
    return np.random.default_rng(0).uniform(0.001, 0.003, layout.compartments)


def grid(rows, columns, storeys=False, first=0):
    """Barriers in row order. With `storeys`, the floors have one barrier up and another down."""
    barriers = []
    for row, column in product(range(rows), range(columns)):
        here = first + row * columns + column
        if column + 1 < columns:
            barriers.append(Barrier(here, here + 1, False))
        if row + 1 < rows:
            barriers.append(Barrier(here, here + columns, storeys))
            if storeys:
                barriers.append(Barrier(here + columns, here, True))
    return barriers


def hall(rooms):
    return [Barrier(0, room, False) for room in range(1, rooms + 1)]


def each_way(barriers):
    return [Barrier(*ends, True) for a, b, _ in barriers for ends in [(a, b), (b, a)]]


def random_barriers(rng, compartments, most, one_way):
    pairs = [(a, b) for a in range(compartments) for b in range(a)]
    barriers = []
    for index in rng.permutation(len(pairs)):
        a, b = (int(end) for end in rng.permutation(pairs[index]))
        directed = bool(rng.random() < one_way)
        barriers.append(Barrier(a, b, directed))
        if directed and rng.random() < 0.5:
            barriers.append(Barrier(b, a, True))
    return barriers[:most]
