"""How often each compartment burns, exactly, in a loosely connected building of any size.

This is network reliability by dynamic programming over a tree decomposition. The building is put
together piece by piece. Of each piece only its boundary nodes matter, the few compartments that it
shares with the rest: which of them lead fire to which, and which burn if the fire started inside.
A second pass gives the same for all that lies outside each piece.
"""

from __future__ import annotations

import heapq
from dataclasses import dataclass
from functools import cache
from itertools import product

import numpy as np

from firerisk_xl.arrays import Floats
from firerisk_xl.engine.spread.circuit import ONE, Circuit, Recorder, TooLarge
from firerisk_xl.engine.spread.layout import Layout, members

MOST_TERMS = 600_000
MOST_BOUNDARY_NODES = 5

# For each boundary node the others that it leads to, as a bit mask. Last comes the mask of those
# that burn, in which _STARTED marks that the fire started in this piece.
_State = tuple[int, ...]
_STARTED = 1 << (MOST_BOUNDARY_NODES + 1)


@dataclass(frozen=True, eq=False)
class _Piece:
    boundary_nodes: tuple[int, ...]
    chances: dict[_State, int]
    halves: tuple[_Piece, ...] = ()
    closed: int | None = None  # the compartment that stopped being a boundary node here
    depth: int = 0


_NOTHING = _Piece((), {(0,): ONE})


class ExactReach:
    """Raises TooLarge where the building is too tightly connected."""

    def __init__(
        self, layout: Layout, most_terms: int = MOST_TERMS, most_nodes: int = MOST_BOUNDARY_NODES
    ) -> None:
        order = _elimination_order(layout, most_nodes)
        count, barriers = layout.compartments, len(layout.barriers)
        self._recorder = Recorder(2 * barriers + count, 2 * most_terms)
        self._terms_left = most_terms
        self._outcomes = cache(_outcomes)
        holds, fails, starts = (
            self._recorder.inputs[first:] for first in (0, barriers, 2 * barriers)
        )

        turn = {compartment: index for index, compartment in enumerate(order)}
        waiting = [[_Piece((c,), {(1, 0): ONE, (1, _STARTED | 1): starts[c]})] for c in order]
        for index, barrier in enumerate(layout.barriers):
            breached = (3, 2 if barrier.one_way else 3, 0)
            piece = _Piece(
                (barrier.between, barrier.and_), {(1, 2, 0): holds[index], breached: fails[index]}
            )
            waiting[min(turn[node] for node in piece.boundary_nodes)].append(piece)
        for compartment, pieces in zip(order, waiting, strict=True):
            whole = self._close(compartment, pieces)
            if whole.boundary_nodes:
                waiting[min(turn[node] for node in whole.boundary_nodes)].append(whole)
        burns = self._burns(whole)
        self._circuit = Circuit(self._recorder, [burns[c] for c in range(count)])
        self.size = self._circuit.size
        del self._recorder, self._outcomes

    def __call__(self, holds: Floats, starts: Floats) -> Floats:
        """How often each compartment burns, from holds [barriers, cases] and burn-outs a year.
        Both that and the result are [compartments, cases]."""
        return self._circuit(np.concatenate([holds, 1 - holds, starts]))

    def _close(self, compartment: int, pieces: list[_Piece]) -> _Piece:
        """Join all the pieces that have this boundary node, the simplest first."""
        queue = [
            (len(piece.boundary_nodes), piece.depth, n, piece) for n, piece in enumerate(pieces)
        ]
        heapq.heapify(queue)
        while True:
            *_, number, one = heapq.heappop(queue)
            other = heapq.heappop(queue)[-1]
            closed = None if queue else compartment
            boundary_nodes = tuple(
                d for d in dict.fromkeys(one.boundary_nodes + other.boundary_nodes) if d != closed
            )
            depth = 1 + max(one.depth, other.depth)
            piece = _Piece(
                boundary_nodes, self._join(one, other, boundary_nodes), (one, other), closed, depth
            )
            if not queue:
                return piece
            heapq.heappush(queue, (len(boundary_nodes), depth, number, piece))

    def _burns(self, whole: _Piece) -> dict[int, int]:
        burns = {}
        waiting = [(whole, _NOTHING)]
        while waiting:
            piece, outside = waiting.pop()
            for half, other in (piece.halves, piece.halves[::-1]):
                closes_here = piece.closed is not None and piece.closed not in burns
                if half.halves or closes_here:
                    around = _Piece(
                        half.boundary_nodes, self._join(outside, other, half.boundary_nodes)
                    )
                    if closes_here:
                        assert piece.closed is not None
                        alone = self._join(around, half, (piece.closed,))
                        burns[piece.closed] = alone[1, _STARTED | 1]
                    if half.halves:
                        waiting.append((half, around))
        return burns

    def _join(
        self, one: _Piece, other: _Piece, boundary_nodes: tuple[int, ...]
    ) -> dict[_State, int]:
        self._terms_left -= len(one.chances) * len(other.chances)
        if self._terms_left < 0:
            raise TooLarge
        together = list(dict.fromkeys(boundary_nodes + one.boundary_nodes + other.boundary_nodes))
        outcomes = self._outcomes(
            *(
                tuple(together.index(node) for node in piece.boundary_nodes)
                for piece in (one, other)
            ),
            tuple(one.chances),
            tuple(other.chances),
            len(boundary_nodes),
        )
        ones, others = list(one.chances.values()), list(other.chances.values())
        return {
            state: self._recorder.total([(ones[a], others[b]) for a, b in pairs])
            for state, pairs in outcomes
        }


def _outcomes(
    places: tuple[int, ...],
    other_places: tuple[int, ...],
    states: tuple[_State, ...],
    other_states: tuple[_State, ...],
    kept: int,
) -> list[tuple[_State, list[tuple[int, int]]]]:
    """For each state of the first `kept` boundary nodes, the pairs of states that give it."""
    count = max(kept, 1 + max(places + other_places))
    ones, others = (
        np.array([_moved(state, where, count) for state in each])
        for where, each in ((places, states), (other_places, other_states))
    )
    one, other = np.nonzero(ones[:, -1:] & others[:, -1] & _STARTED == 0)
    leads = ones[one] | others[other]
    for node in range(count):
        leads |= (leads >> node & 1) * leads[:, node : node + 1]
    leads = leads[:, [*range(kept), -1]] & (_STARTED | (1 << kept) - 1)
    # Where fire goes from a burning node no longer matters, so such states are made alike.
    burning = leads[:, -1:] & ~_STARTED
    leads[:, :-1] = leads[:, :-1] & ~burning | 1 << np.arange(kept)
    found: dict[_State, list[tuple[int, int]]] = {}
    for state, a, b in zip(leads.tolist(), one.tolist(), other.tolist(), strict=True):
        found.setdefault(tuple(state), []).append((a, b))
    return sorted(found.items())


def _moved(state: _State, places: tuple[int, ...], count: int) -> list[int]:
    moved = [1 << node for node in range(count)] + [state[-1] & _STARTED]
    for place, mask in zip((*places, -1), state, strict=True):
        for node in members(mask & ~_STARTED):
            moved[place] |= 1 << places[node]
    return moved


def _elimination_order(layout: Layout, most_nodes: int) -> list[int]:
    """By minimum degree and then minimum fill-in. Ties go evenly, to keep the formulas shallow."""
    beside: list[set[int]] = [set() for _ in range(layout.compartments)]
    for barrier in layout.barriers:
        beside[barrier.between].add(barrier.and_)
        beside[barrier.and_].add(barrier.between)
    depth = [0] * layout.compartments

    def rank(compartment: int) -> tuple[int, int, int, int]:
        others = beside[compartment]
        if len(others) <= 2 or len(others) > most_nodes:
            return max(len(others), 2), 0, depth[compartment], compartment
        new = sum(b not in beside[a] for a, b in product(others, others) if a < b)
        return len(others), new, depth[compartment], compartment

    queue = sorted(rank(compartment) for compartment in range(layout.compartments))
    order: dict[int, None] = {}
    while queue:
        ranked = heapq.heappop(queue)
        compartment = ranked[-1]
        if compartment in order:
            continue
        if ranked != rank(compartment):
            heapq.heappush(queue, rank(compartment))
            continue
        others = beside[compartment]
        if len(others) > most_nodes:
            raise TooLarge
        order[compartment] = None
        for other in others:
            beside[other] |= others - {other}
            beside[other].remove(compartment)
            depth[other] = max(depth[other], depth[compartment] + 1)
        for other in others:
            heapq.heappush(queue, rank(other))
    return list(order)
