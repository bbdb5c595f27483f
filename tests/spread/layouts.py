"""Layouts to test on, and the answer by listing every state of the walls."""

from collections import defaultdict
from dataclasses import replace
from itertools import product

import numpy as np

from firerisk_xl.engine.spread import Layout, Wall


def layout_of(walls, base=0.75, low=None, high=None, compartments=None, seed=0):
    count = compartments or 1 + max(max(wall.between, wall.and_) for wall in walls)
    rng = np.random.default_rng(seed)
    low, base, high = (
        np.full(len(walls), base if end is None else end, float) for end in (low, base, high)
    )
    starts, values = rng.uniform(0.001, 0.003, count), rng.uniform(500, 1500, count)
    return Layout(count, tuple(walls), low, base, high, starts, values)


def grid(rows, columns, storeys=False, first=0):
    """Walls in row order. With `storeys`, the floors have one wall up and another down."""
    walls = []
    for row, column in product(range(rows), range(columns)):
        here = first + row * columns + column
        if column + 1 < columns:
            walls.append(Wall(here, here + 1, False))
        if row + 1 < rows:
            walls.append(Wall(here, here + columns, storeys))
            if storeys:
                walls.append(Wall(here + columns, here, True))
    return walls


def random_walls(rng, compartments, most, one_way):
    pairs = [(a, b) for a in range(compartments) for b in range(a)]
    walls = []
    for index in rng.permutation(len(pairs)):
        a, b = (int(end) for end in rng.permutation(pairs[index]))
        directed = bool(rng.random() < one_way)
        walls.append(Wall(a, b, directed))
        if directed and rng.random() < 0.5:
            walls.append(Wall(b, a, True))
    return walls[:most]


def brute_force(layout, holds):
    """{(start, burnt set): probability}"""
    chances = defaultdict(float)
    for held in product([True, False], repeat=len(layout.walls)):
        chance = 1.0
        onward = defaultdict(list)
        for wall, stands, hold in zip(layout.walls, held, holds, strict=True):
            chance *= hold if stands else 1 - hold
            if not stands:
                onward[wall.between].append(wall.and_)
                if not wall.one_way:
                    onward[wall.and_].append(wall.between)
        for start in range(layout.compartments if chance else 0):
            burnt = [start]
            for compartment in burnt:
                burnt.extend(set(onward[compartment]) - set(burnt))
            chances[start, frozenset(burnt)] += chance
    return dict(chances)


def one_case(spread, holds, starts):
    frequencies, burns = spread.evaluate(holds[:, None], starts[:, None])
    return frequencies[:, 0], burns[:, 0]


def one_link_moved(layout, ends):
    """[walls, cases], with each link or lone wall in turn at its end."""
    links = layout.link_numbers
    moves = links[:, None] == np.arange(links.max() + 1)
    return np.where(moves, ends[:, None], layout.base[:, None])


def in_zones(layout, count):
    """With the walls linked in this many stretches of the building."""
    return replace(layout, links=np.arange(len(layout.walls)) * count // len(layout.walls))


def burn_frequencies(method, holds, starts):
    chunks = np.array_split(holds, 1 + holds.shape[1] // 64, axis=1)
    return np.hstack([method(h, np.repeat(starts[:, None], h.shape[1], 1)) for h in chunks])


def varied_layouts():
    """Too large to list, and narrow enough for exact reach to give the answer."""
    rng = np.random.default_rng(0)
    walls = grid(4, 10)
    usual = layout_of(walls, 0.75, 0.55, 0.95)
    base = rng.choice([0, 0.1, 0.5, 0.9, 0.99, 0.999], len(walls))
    return {
        "usual": usual,
        "weak": layout_of(walls, 0.4, 0.3, 0.5),
        "strong": layout_of(walls, 0.95, 0.9, 0.999),
        "mixed": layout_of(walls, base, 0.8 * base, (1 + base) / 2),
        "storeys": layout_of(grid(2, 20, storeys=True), 0.6, 0.4, 0.8),
        "skewed": replace(usual, values=rng.lognormal(5, 2.5, 40), starts=rng.lognormal(-7, 2, 40)),
    }
