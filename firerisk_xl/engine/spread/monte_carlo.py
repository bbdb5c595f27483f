"""Fire spread by plain Monte Carlo on common random numbers.

There is one numbered sample of fires. Each has its compartment of origin, and a uniform random
number for each barrier, which fails if that number is above its probability of holding. Every
case and every alternative reads the same numbers, so most of the error cancels in a difference.

The sample consists of `BATCHES` independent batches with the same origins (stratified sampling).
The scatter between batches gives the standard error of any figure: the method of batch means.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from firerisk_xl.arrays import Flags, Floats, Indexes
from firerisk_xl.engine.spread.layout import Barrier

BATCHES = 32
BLOCKS = 512  # an iteration of a simulation runs one block of the sample
FEWEST_FIRES = 2**17

_MOST_FIRES = 2**20
_MOST_RANDOM_NUMBERS = 200_000_000  # fires × barriers, which the time follows
_EVEN_SHARE = 0.2  # of the origins, for cases in which fires start elsewhere than at Base

Bits = NDArray[np.uint8]
"""A row a barrier or a compartment, and in it one bit a fire, in whole 64-bit words."""


@dataclass(frozen=True)
class FiresByCase:
    """Fires that were run with each case's own barriers.

    `numbers` [fires, cases] are their places in the sample, and `frequencies` how many burn-outs a
    year each stands for. `burnt` lists for each compartment the fires that reach it, as indexes
    into the flattened [cases, fires].
    """

    numbers: Indexes
    frequencies: Floats
    burnt: list[Indexes]


def stratified_origins(starts: Floats, takes_part: Flags) -> Indexes:
    """The origins of one batch, mostly in proportion to `starts` [compartments]. Each compartment
    that takes part gets at least one fire."""
    shares = starts * takes_part / (starts @ takes_part or 1) * (1 - _EVEN_SHARE)
    shares += takes_part / takes_part.sum() * _EVEN_SHARE
    spare = FEWEST_FIRES // BATCHES - takes_part.sum()
    counts = np.diff(np.round(shares.cumsum() / shares.sum() * spare), prepend=0) + takes_part
    in_order = np.repeat(np.arange(len(starts)), counts.astype(np.intp))
    # Dealt out like cards, so that each block has fires from all over the site.
    return in_order.reshape(-1, BLOCKS // BATCHES).T.ravel()


def fires_for(error_ratio: float, barriers: int) -> int:
    """The size of sample that makes the error of the smallest one so many times less."""
    most = min(_MOST_FIRES, _MOST_RANDOM_NUMBERS // barriers) // FEWEST_FIRES
    return FEWEST_FIRES * max(1, int(min(np.ceil(error_ratio**2), most)))


class MonteCarlo:
    """A sample of fires, and what they burn with the barriers at `base` [barriers].

    `origins` [fires] are alike in every batch. `sets` [sets, compartments] are the distinct burnt
    sets at Base, and `set_of` [fires] says which each fire burns.
    """

    def __init__(
        self, compartments: int, barriers: Sequence[Barrier], base: Floats, origins: Indexes
    ) -> None:
        self.barriers, self.base, self.origins = barriers, base, origins
        self._compartments = compartments
        self._share = 1 / np.bincount(origins, minlength=compartments).clip(1)
        # Not the site's Seed, which is the simulation's: no figure at Base may move with that.
        self._seeds = [np.random.SeedSequence(list(map(int, each.key))) for each in barriers]
        self._failed = np.array([_failures(self._random(i), hold) for i, hold in enumerate(base)])
        self._burnt = self._spread(origins, self._failed)
        burnt = _fires_in(self._burnt)
        self.mean_size = sum(map(len, burnt)) / len(origins)
        self.sets, self.set_of = _distinct_sets(burnt, len(origins))

    def run(self, holds: Floats, starts: Floats) -> tuple[Floats, FiresByCase]:
        """The whole sample in each case, from holds [barriers, cases] and burn-outs a year
        [compartments, cases].

        Only the fires that meet a barrier in another state than at Base need to be run again.
        Returns the frequency [sets, cases] of the others, and those fires.
        """
        changes = [self._changes(column) for column in holds.T]
        width = -(-max(len(fires) for fires, _ in changes) // 64) * 64
        weights = starts * self._share[:, None]
        unchanged = self._counts @ weights
        # Cases with fewer fires are filled up with fires of no frequency.
        numbers = np.zeros((len(changes), width), np.intp)
        frequencies = np.zeros(numbers.shape)
        failed = np.empty((len(self.barriers), len(changes), width // 8), np.uint8)
        for case, (fires, rows) in enumerate(changes):
            numbers[case, : len(fires)] = fires
            frequencies[case, : len(fires)] = weights[self.origins[fires], case]
            np.subtract.at(unchanged[:, case], self.set_of[numbers[case]], frequencies[case])
            failed[:, case] = _select(self._failed, numbers[case])
            for index, row in rows.items():
                failed[index, case] = _select(row, numbers[case])
        return unchanged.clip(0, out=unchanged), self._run(numbers, frequencies, failed)

    def run_parts(self, holds: Floats, starts: Floats, parts: int, first: int) -> FiresByCase:
        """With the sample cut into `parts`, the first case runs part `first`, the next case the
        next part, and so on round. Each case thus gets an unbiased estimate of its own."""
        size, count = len(self.origins) // parts, holds.shape[1]
        chosen = (first + np.arange(count)) % parts
        wraps = first % parts + count > parts
        low, high = int(chosen.min()), int(chosen.max()) + 1
        failed = np.empty((len(self.barriers), count, size // 8), np.uint8)
        for index, hold in enumerate(holds):
            random = self._random(index, low * size, high * size).reshape(-1, size)
            failed[index] = _failures(random[chosen - low] if wraps else random, hold[:, None])
        numbers = chosen[:, None] * size + np.arange(size)
        weights = starts.T * self._share * parts
        return self._run(numbers, np.take_along_axis(weights, self.origins[numbers], 1), failed)

    def by_batch(
        self, starts: Floats, of_sets: Floats, fires: FiresByCase, of_fires: Floats
    ) -> Floats:
        """Each batch's own estimate [batches, cases] of the annual sum of some amount, given for
        the `sets` [sets, cases] and for the `fires` [fires, cases] that `run` returned."""
        count = starts.shape[1]
        by_origin = (self._counts_by_batch @ of_sets).reshape(BATCHES, -1, count)
        sums = np.einsum("boc,oc->bc", by_origin, starts * self._share[:, None])
        before = np.take_along_axis(of_sets, self.set_of[fires.numbers], 0)
        batch = fires.numbers // (len(self.origins) // BATCHES)
        np.add.at(sums, (batch, np.arange(count)), fires.frequencies * (of_fires - before))
        return np.asarray(sums * BATCHES)

    def by_start(self) -> tuple[Indexes, Indexes, Floats]:
        """At Base: origin, set and P(set | origin), for each pair that the sample has."""
        pairs = self._counts.tocoo()
        start = pairs.col.astype(np.intp)
        return start, pairs.row.astype(np.intp), pairs.data * self._share[start]

    def reach(self) -> Floats:
        """At Base, the share of the fires from each origin that reach each compartment."""
        burnt, compartment = self.sets.nonzero()
        sets = _count_pairs(burnt, compartment, self.sets.shape)
        return np.asarray((self._counts.T @ sets).toarray() * self._share[:, None])

    @cached_property
    def _counts(self) -> Any:
        """Fires [sets, origins]."""
        return _count_pairs(self.set_of, self.origins, (len(self.sets), self._compartments))

    @cached_property
    def _counts_by_batch(self) -> Any:
        """Fires [batches × origins, sets]."""
        batch = np.arange(BATCHES).repeat(len(self.origins) // BATCHES)
        shape = BATCHES * self._compartments, len(self.sets)
        return _count_pairs(batch * self._compartments + self.origins, self.set_of, shape)

    def _random(self, barrier: int, first: int = 0, last: int | None = None) -> NDArray[np.uint32]:
        """That barrier's random integers for a range of fires. Its stream follows from the
        compartments that it parts, so it is the same in every alternative."""
        stream = np.random.PCG64(self._seeds[barrier]).advance(first // 2)  # two numbers a step
        return stream.random_raw(((last or len(self.origins)) - first) // 2).view(np.uint32)

    def _changes(self, holds: Floats) -> tuple[Indexes, dict[int, Bits]]:
        """For one case: the fires that may burn another set than at Base, and the new states of
        the barriers that have moved."""
        rows = {}
        affected = np.zeros_like(self._burnt[0])
        for index in np.flatnonzero(holds != self.base).tolist():
            rows[index] = _failures(self._random(index), holds[index])
            between, and_, one_way = self.barriers[index]
            reached = self._burnt[between] if one_way else self._burnt[between] | self._burnt[and_]
            affected |= reached & (rows[index] ^ self._failed[index])
        return _fires_in(affected[None])[0], rows

    def _run(self, numbers: Indexes, frequencies: Floats, failed: Bits) -> FiresByCase:
        burnt = self._spread(self.origins[numbers.ravel()], failed.reshape(len(failed), -1))
        return FiresByCase(numbers.T, frequencies.T, _fires_in(burnt))

    def _spread(self, origins: Indexes, failed: Bits) -> Bits:
        """What each fire burns. The barriers are swept forwards and back, 64 fires at a time,
        until no fire gets any further."""
        burnt = np.zeros((self._compartments, len(origins) // 8), np.uint8)
        fires = np.arange(len(origins))
        np.add.at(burnt.ravel(), origins * burnt.shape[1] + (fires >> 3), _BIT[fires & 7])
        words = burnt.view(np.uint64)
        sweep = [
            (words[between], words[and_], fails, one_way)
            for (between, and_, one_way), fails in zip(
                self.barriers, failed.view(np.uint64), strict=True
            )
        ]
        before = np.zeros_like(words)
        while not np.array_equal(words, before):
            before[:] = words
            for one, other, fails, one_way in sweep:
                other |= one & fails
                if not one_way:
                    one |= other & fails
            sweep.reverse()
        return burnt


_BIT = np.array([128, 64, 32, 16, 8, 4, 2, 1], np.uint8)  # in the order of np.packbits


def _failures(random: NDArray[np.uint32], holds: Floats) -> Bits:
    """Where random integers lie above the probability of holding, scaled to their range."""
    return np.packbits(random > np.asarray(holds * (2**32 - 1)).astype(np.uint32), axis=-1)


def _select(bits: Bits, fires: Indexes) -> Bits:
    return np.packbits(bits.take(fires >> 3, axis=-1) & _BIT[fires & 7], axis=-1)


def _fires_in(bits: Bits) -> list[Indexes]:
    """For each row, the fires whose bits are set."""
    return [np.unpackbits(row).view(np.bool_).nonzero()[0] for row in bits]


def _distinct_sets(burnt: list[Indexes], count: int) -> tuple[Flags, Indexes]:
    """Sets are told apart by the XOR of a random 64-bit code for each member (Zobrist hashing)."""
    hashes = np.zeros(count, np.uint64)
    for fires, code in zip(burnt, np.random.PCG64(0).random_raw(len(burnt)), strict=True):
        hashes[fires] ^= code
    distinct, set_of = np.unique(hashes, return_inverse=True)
    sets = np.zeros((len(distinct), len(burnt)), np.bool_)
    for compartment, fires in enumerate(burnt):
        sets[set_of[fires], compartment] = True
    return sets, set_of


def _count_pairs(rows: Indexes, columns: Indexes, shape: tuple[int, ...]) -> Any:
    from scipy.sparse import csr_array  # late, as small sites need no scipy

    return csr_array((np.ones(len(rows)), (rows, columns)), shape)
