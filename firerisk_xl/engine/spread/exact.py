"""Every burnt set of one building, with its exact probability.

A set burns when fire reaches all of it and every barrier out of it holds. The first factor is an
all-terminal network reliability. It is found by factoring (conditioning on one barrier at a time)
and by splitting at cut vertices, never by subtracting from 1, so a probability of 1e-100 keeps all
its digits and none comes out negative.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache

import numpy as np

from firerisk_xl.arrays import Floats
from firerisk_xl.engine.spread.circuit import ONE, ZERO, Circuit, Recorder, TooLarge
from firerisk_xl.engine.spread.layout import Layout, members

MOST_SETS = 2**16
MOST_NODES = 400_000
# Not even a corridor has few enough sets beyond this. It also bounds the depth of recursion.
MOST_COMPARTMENTS = 240


class ExactSpread:
    """`sets` is [sets, compartments]. Raises TooLarge where the building has too many sets, or
    too many ways to burn them."""

    def __init__(self, layout: Layout, most_sets: int = MOST_SETS) -> None:
        if layout.compartments > MOST_COMPARTMENTS:
            raise TooLarge
        formulas = SetFormulas(layout)
        nodes = {burnt: formulas.frequency(burnt) for burnt in formulas.burnt_sets(most_sets)}
        self._circuit = Circuit(formulas.recorder, list(nodes.values()))
        self._two_way = layout.two_way
        length = (layout.compartments + 7) // 8
        packed = np.frombuffer(b"".join(s.to_bytes(length, "little") for s in nodes), np.uint8)
        self.sets = np.unpackbits(
            packed.reshape(-1, length), axis=1, count=layout.compartments, bitorder="little"
        ).astype(np.bool_)
        self._members = self.sets.astype(np.float64)

    def frequencies(self, holds: Floats, starts: Floats) -> Floats:
        """[sets, cases], from holds [barriers, cases] and starts [compartments, cases]."""
        frequencies = self._circuit(np.concatenate([holds, 1 - holds, starts]))
        if self._two_way:
            frequencies *= self._members @ starts
        return frequencies

    def by_start(self, holds: Floats) -> Floats:
        """For one case, P(set | start) as [starts, sets]."""
        count = self.sets.shape[1]
        return self.frequencies(np.repeat(holds[:, None], count, 1), np.eye(count)).T


class SetFormulas:
    """Records the formula of each set. Sets of compartments and of barriers are bit masks."""

    def __init__(self, layout: Layout) -> None:
        count, barriers = layout.compartments, len(layout.barriers)
        self.recorder = Recorder(2 * barriers + count, MOST_NODES)
        inputs = self.recorder.inputs
        self._holds: Sequence[int] = inputs[:barriers]
        self._fails: Sequence[int] = inputs[barriers : 2 * barriers]
        self._starts: Sequence[int] = inputs[2 * barriers :]
        self._two_way = layout.two_way
        self._beside, self._onward = [0] * count, [0] * count
        self._exits, self._entries = [0] * count, [0] * count
        for index, barrier in enumerate(layout.barriers):
            ends = barrier.between, barrier.and_
            for source, target in (ends, ends[::-1]):
                self._beside[source] |= 1 << target
                if source == barrier.between or not barrier.one_way:
                    self._onward[source] |= 1 << target
                    self._exits[source] |= 1 << index
                    self._entries[target] |= 1 << index
        self._everything = (1 << count) - 1
        self._attempts = 0
        self._all_hold = cache(self._record_all_hold)
        self._any_fails = cache(self._record_any_fails)
        self._engulfed = cache(self._record_engulfed)
        self._engulfed_from = cache(self._record_engulfed_from)
        self._started = cache(self._record_started)
        self._pieces = cache(self._find_pieces)
        self._cut = cache(self._find_cut)

    def burnt_sets(self, limit: int) -> list[int]:
        """The sets that a fire can fill from one of their compartments, smallest first."""
        found = [1 << start for start in range(len(self._onward))]
        ahead = dict(zip(found, self._onward, strict=True))
        for burnt in found:
            for compartment in members(ahead[burnt] & ~burnt):
                larger = burnt | 1 << compartment
                if larger not in ahead:
                    ahead[larger] = ahead[burnt] | self._onward[compartment]
                    found.append(larger)
            if len(found) > limit:
                raise TooLarge
        return found

    def frequency(self, burnt: int) -> int:
        """With two-way barriers only, the start does not matter and is left out."""
        exits = entries = 0
        for compartment in members(burnt):
            exits |= self._exits[compartment]
        for compartment in members(self._everything ^ burnt):
            entries |= self._entries[compartment]
        filled = self._filled(burnt, 0) if self._two_way else self._started(burnt, burnt)
        return self.recorder.times(filled, self._all_hold(exits & entries))

    def _record_all_hold(self, barriers: int) -> int:
        if barriers & (barriers - 1) == 0:
            return self._holds[barriers.bit_length() - 1] if barriers else ONE
        # Halving at fixed places lets many sets share each half.
        last = barriers.bit_length() - 1
        shift = (last ^ ((barriers & -barriers).bit_length() - 1)).bit_length() - 1
        lower = barriers & ((1 << (last >> shift << shift)) - 1)
        return self.recorder.times(self._all_hold(lower), self._all_hold(barriers ^ lower))

    def _record_any_fails(self, barriers: int) -> int:
        node = ZERO
        for barrier in members(barriers):
            node = self.recorder.either(self._fails[barrier], ONE, self._holds[barrier], node)
        return node

    def _record_started(self, burnt: int, starts: int) -> int:
        """How often a fire starts in one of `starts` and fills the set."""
        if cut := self._cut(burnt):
            near, far, vertex = cut
            return self.recorder.either(
                self._started(near, starts & near),
                self._filled(far, vertex),
                self._started(far, starts & ~near),
                self._filled(near, vertex),
            )
        node = ZERO
        for start in members(starts):
            node = self.recorder.either(self._starts[start], self._filled(burnt, start), node, ONE)
        return node

    def _filled(self, burnt: int, start: int) -> int:
        """The chance that a fire from `start` fills the set, by the barriers inside it."""
        return self._engulfed_from(burnt, next(members(burnt)) if self._two_way else start)

    def _record_engulfed_from(self, burnt: int, start: int) -> int:
        if cut := self._cut(burnt):
            near, far, vertex = cut
            return self.recorder.times(
                self._filled(near, start if near >> start & 1 else vertex),
                self._filled(far, start if far >> start & 1 else vertex),
            )
        return self._each_engulfed(burnt ^ 1 << start, self._exits[start])

    def _each_engulfed(self, unburnt: int, exposed: int) -> int:
        """The chance that all of `unburnt` burns, when fire stands at the `exposed` barriers."""
        node = ONE
        for piece, entries in self._pieces(unburnt):
            if not exposed & entries:
                return ZERO
            node = self.recorder.times(node, self._engulfed(piece, exposed & entries))
        return node

    def _record_engulfed(self, unburnt: int, exposed: int) -> int:
        self._attempts += 1
        if self._attempts > MOST_NODES:
            raise TooLarge
        target = next(c for c in members(unburnt) if self._entries[c] & exposed)
        tried = exposed & self._entries[target]
        others = exposed ^ tried
        rest = unburnt ^ 1 << target
        caught = self._each_engulfed(rest, others | self._exits[target])
        spared = self._engulfed(unburnt, others) if others else ZERO
        return self.recorder.either(self._any_fails(tried), caught, self._all_hold(tried), spared)

    def _find_pieces(self, compartments: int) -> list[tuple[int, int]]:
        """The parts that hang together, each with the barriers that lead to its compartments."""
        pieces = []
        while compartments:
            piece = waiting = compartments & -compartments
            entries = 0
            while waiting:
                compartment = waiting.bit_length() - 1
                entries |= self._entries[compartment]
                new = self._beside[compartment] & compartments & ~piece
                piece |= new
                waiting ^= new | 1 << compartment
            pieces.append((piece, entries))
            compartments ^= piece
        return pieces

    def _find_cut(self, burnt: int) -> tuple[int, int, int] | None:
        """Two smaller sets that make up this one and share only a cut vertex, and that vertex."""
        if burnt.bit_count() <= 2:
            return None
        inside = list(members(burnt))
        for compartment in reversed(inside):
            beside = self._beside[compartment] & burnt
            if beside & (beside - 1) == 0:
                return burnt ^ 1 << compartment, beside | 1 << compartment, beside.bit_length() - 1
        for vertex in inside:
            pieces = self._pieces(burnt ^ 1 << vertex)
            if len(pieces) > 1:
                far = pieces[-1][0]
                return burnt ^ far, far | 1 << vertex, vertex
        return None
