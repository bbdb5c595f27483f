"""Latin hypercube draws of all uncertain quantities.

Quantities with a joint posterior take their values from one and the same draw of its sample.
Correlations only change the order of each quantity's draws.
"""

from __future__ import annotations

import hashlib
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from firerisk_xl.arrays import Floats, Indexes
from firerisk_xl.engine.cases import Cases, at_base
from firerisk_xl.model.correlation import draw_key, matrix_of, pairs_among
from firerisk_xl.model.distributions import Marginal
from firerisk_xl.model.quantity import Quantity

# A longer run is a series of hypercubes, so that memory stays flat.
_HYPERCUBE = 10_000
_MOST_CELLS = 20_000_000


def drawn_together(quantities: Sequence[Quantity]) -> dict[str, list[int]]:
    """The quantities that a simulation draws, grouped by the percentile that they share."""
    groups: dict[str, list[int]] = {}
    for index, quantity in enumerate(quantities):
        if quantity.distribution is not None:
            groups.setdefault(draw_key(quantity, index), []).append(index)
    return groups


def draw(quantities: Sequence[Quantity], iterations: int, seed: int) -> Iterator[Cases]:
    """The iterations, one Latin hypercube at a time. Equal arguments give equal draws.

    Each group has a random stream of its own, so adding a row leaves the others' draws unchanged.
    """
    groups = drawn_together(quantities)
    shapes = {i: each.distribution for i, each in enumerate(quantities) if each.distribution}
    marginals = {i: shape for i, shape in shapes.items() if isinstance(shape, Marginal)}
    streams = {key: _stream(seed, key) for key in groups}
    joints = {m.joint: _stream(seed, f"joint {m.joint.name}") for m in marginals.values()}
    # A row that is linked to a jointly drawn one follows its percentile.
    leaders = {
        key: next((marginals[i] for i in members if i in marginals), None)
        for key, members in groups.items()
    }
    correlated, correlations = matrix_of(pairs_among(quantities))
    score_streams = [_stream(seed, f"scores {key}") for key in correlated]
    size = min(_HYPERCUBE, _MOST_CELLS // len(quantities))
    for first in range(0, iterations, size):
        cases = at_base(quantities, min(size, iterations - first))
        picked = {
            joint: joint.pick(_stratified(stream, len(cases))) for joint, stream in joints.items()
        }
        found = iman_conover(correlations, score_streams, len(cases)) if correlated else ()
        ranks = dict(zip(correlated, found, strict=True))
        for key, order in ranks.items():
            if leader := leaders[key]:  # whole draws change places, and so stay joint
                draws = picked[leader.joint]
                picked[leader.joint] = draws[np.argsort(leader.percentiles[draws])][order]
        for key, members in groups.items():
            if leader := leaders[key]:
                percentiles = leader.percentiles[picked[leader.joint]]
            else:
                percentiles = _stratified(streams[key], len(cases))
                if key in ranks:
                    percentiles = np.sort(percentiles)[ranks[key]]
            for index in members:
                if marginal := marginals.get(index):
                    cases.set(index, marginal.values[picked[marginal.joint]])
                else:
                    cases.set(index, shapes[index].ppf(percentiles))
        yield replace(cases, are_drawn=True)


def iman_conover(
    correlations: Floats, streams: Sequence[np.random.Generator], count: int
) -> Indexes:
    """Ranks [variables, count] with these rank correlations [variables, variables].

    The method of Iman and Conover: normal scores are freed of their chance correlation, given the
    wanted one, and ranked. Normal scores with the correlation 2 sin(πr / 6) have ranks with r.
    """
    scores = np.array([stream.standard_normal(count) for stream in streams])
    if count > 2 * len(scores):
        scores = np.linalg.solve(_square_root(np.cov(scores)), scores)
    scores = _square_root(2 * np.sin(np.pi / 6 * correlations)) @ scores
    return np.asarray(scores.argsort(axis=1).argsort(axis=1))


def _square_root(matrix: Floats) -> Floats:
    """Unlike a Cholesky factor, it exists also at the edge of what is possible, such as r = 1."""
    values, vectors = np.linalg.eigh(matrix)
    return np.asarray((vectors * np.sqrt(values.clip(0))) @ vectors.T)


def _stream(seed: int, key: str) -> np.random.Generator:
    digest = hashlib.blake2b(f"{seed} {key}".encode(errors="replace"), digest_size=16).digest()
    return np.random.default_rng(int.from_bytes(digest))


def _stratified(stream: np.random.Generator, count: int) -> Floats:
    """One percentile from each of `count` equal strata, in random order; never quite 0 or 1."""
    percentiles = (stream.permutation(count) + stream.random(count)) / count
    return np.clip(percentiles, 1e-16, 1 - 1e-16, out=percentiles)
