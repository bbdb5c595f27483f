"""Latin hypercube draws of all uncertain quantities."""

from __future__ import annotations

import hashlib
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from firerisk_xl.arrays import Floats
from firerisk_xl.engine.cases import Cases, at_base
from firerisk_xl.model.quantity import Quantity
from firerisk_xl.text import fold

# A longer run is a series of hypercubes, so that memory stays flat.
_HYPERCUBE = 10_000
_MOST_CELLS = 20_000_000


def drawn_together(quantities: Sequence[Quantity]) -> dict[str, list[int]]:
    """The quantities that a simulation draws, grouped by the percentile that they share."""
    groups: dict[str, list[int]] = {}
    for index, quantity in enumerate(quantities):
        if quantity.distribution is not None:
            key = f"link {fold(quantity.link)}" if quantity.link else quantity.identity
            groups.setdefault(key or f"row {index}", []).append(index)
    return groups


def draw(quantities: Sequence[Quantity], iterations: int, seed: int) -> Iterator[Cases]:
    """The iterations, one hypercube at a time. Equal arguments give equal draws."""
    groups = drawn_together(quantities)
    streams = {key: _stream(seed, key) for key in groups}
    size = min(_HYPERCUBE, _MOST_CELLS // len(quantities))
    for first in range(0, iterations, size):
        cases = at_base(quantities, min(size, iterations - first))
        for key, members in groups.items():
            percentiles = _stratified(streams[key], len(cases))
            for index in members:
                distribution = quantities[index].distribution
                assert distribution is not None
                cases.set(index, distribution.ppf(percentiles))
        yield replace(cases, are_drawn=True)


def _stream(seed: int, key: str) -> np.random.Generator:
    digest = hashlib.blake2b(f"{seed} {key}".encode(errors="replace"), digest_size=16).digest()
    return np.random.default_rng(int.from_bytes(digest))


def _stratified(stream: np.random.Generator, count: int) -> Floats:
    """One percentile from each of `count` equal strata, in random order; never quite 0 or 1."""
    percentiles = (stream.permutation(count) + stream.random(count)) / count
    return np.clip(percentiles, 1e-16, 1 - 1e-16, out=percentiles)
