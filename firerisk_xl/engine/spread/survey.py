"""Plain simulation of a whole building.

Each state of all walls shows the fire from every start, and what each held wall saved. That
gives far better figures for one case than a sample small enough to evaluate in every case.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from firerisk_xl.arrays import Flags, Floats, Indexes
from firerisk_xl.engine.spread.layout import Layout

RARE = 0.01
"""A wall that holds or fails less often than this is seen too seldom."""

_CELLS_A_BATCH = 100_000
_BITS = np.unpackbits(np.arange(256, dtype=np.uint8)[:, None], axis=1, bitorder="little")

Measures = Callable[[Floats, Floats, Floats], Floats]
"""From the losses [sets], sums and peaks [rows, sets], figures to total a year [figures, sets]."""


@dataclass(frozen=True)
class Findings:
    """Means over some states of the walls. Stacked, each field has a row for each round."""

    totals: Floats
    """Of each measure, a year."""
    by_start: Floats
    """The loss of a fire from each compartment."""
    burns: Floats
    """A year, by compartment."""
    saved: Floats
    """A year, what would be lost besides if each wall failed whenever it now holds."""


@dataclass(frozen=True)
class _Groups:
    """Compartments that all reach one another, in a batch of states."""

    failed: Flags  # [states, walls]
    label: Indexes  # [states, compartments]
    starts: Floats  # [groups]


@dataclass(frozen=True)
class _Burnt:
    """What the fires of a batch cost."""

    losses: Floats  # [groups]
    sums: Floats  # [rows, groups]
    peaks: Floats  # [rows, groups]
    burns: Floats  # [compartments], summed over the states
    saved: Floats  # [states, walls]


class Survey:
    def __init__(self, layout: Layout, rng: np.random.Generator) -> None:
        self._layout, self._pricing, self._rng = layout, layout.prices, rng
        self._two_way = layout.two_way
        self._source, self._target, self._wall = layout.passages
        self._ends = np.array([(wall.between, wall.and_) for wall in layout.walls]).T
        count, walls = layout.compartments, len(layout.walls)
        rows = len(self._pricing.sums) + len(self._pricing.peaks)
        self.batch = max(1, _CELLS_A_BATCH // (count + walls))
        self.cost = (
            (count + walls)
            * (1 + rows / 6 + len(self._pricing.peaks) ** 2 / 100)
            * (1 if self._two_way else 2 + count / 100)
        )
        """Of one state, in rough units of a wall."""
        if not self._two_way:
            self._sum_tables = _byte_tables(self._pricing.sums, np.add)
            self._peak_tables = _byte_tables(self._pricing.peaks, np.maximum)

    def expected(self, holds: Floats, states: int) -> tuple[float, float]:
        """The loss a year, and its variance."""
        each = np.concatenate([self._losses(holds, self._lots(n)) for n in self._batches(states)])
        return float(each.mean()), float(each.var(ddof=1) / states)

    def changes(self, holds: Floats, others: Floats, states: int) -> Floats:
        """How much more is lost a year at each of the `others` [walls, cases], on the same lots."""
        changes = np.zeros(others.shape[1])
        for number in self._batches(states):
            lots = self._lots(number)
            changes += [self._losses(other, lots).sum() for other in others.T]
            changes -= self._losses(holds, lots).sum()
        return changes / states

    def round(self, holds: Floats, states: int, measures: Measures) -> Findings:
        batches = []
        for number in self._batches(states):
            groups = self._groups(holds, self._lots(number))
            burnt = self._study(groups)
            totals = measures(burnt.losses, burnt.sums, burnt.peaks) @ groups.starts
            by_start = burnt.losses[groups.label].sum(axis=0)
            batches.append((totals, by_start, burnt.burns, burnt.saved.sum(axis=0)))
        return Findings(*(np.sum(field, axis=0) / states for field in zip(*batches, strict=True)))

    def each(self, holds: Floats) -> tuple[Floats, Flags, Floats]:
        """One state for each row of `holds` [states, walls]: its loss a year, which walls failed,
        and what each saved. Other holds use the same random numbers."""
        groups = self._groups(holds, self._lots(len(holds)))
        burnt = self._study(groups)
        return burnt.losses[groups.label] @ self._layout.starts, groups.failed, burnt.saved

    def _study(self, groups: _Groups) -> _Burnt:
        return self._study_two_way(groups) if self._two_way else self._study_one_way(groups)

    def _batches(self, states: int) -> list[int]:
        return [min(self.batch, states - done) for done in range(0, states, self.batch)]

    def _lots(self, states: int) -> NDArray[np.float32]:
        return self._rng.random((states, len(self._layout.walls)), np.float32)

    def _losses(self, holds: Floats, lots: NDArray[np.float32]) -> Floats:
        groups = self._groups(holds, lots)
        priced = self._price(groups) if self._two_way else self._look_up(self._reach(groups))
        return self._pricing.loss(*priced)[groups.label] @ self._layout.starts

    def _groups(self, holds: Floats, lots: NDArray[np.float32]) -> _Groups:
        states, count = len(lots), self._layout.compartments
        failed = lots >= holds.astype(np.float32)
        source, target = self._breaches(failed)
        firsts = np.concatenate([[0], np.bincount(source, minlength=states * count).cumsum()])
        graph = csr_array((np.ones(len(source)), target, firsts), shape=(states * count,) * 2)
        _, label = connected_components(graph, connection="strong")
        label = label.astype(np.intp)
        starts = _tally(label, np.tile(self._layout.starts, states))
        return _Groups(failed, label.reshape(states, count), starts)

    def _breaches(self, failed: Flags) -> tuple[Indexes, Indexes]:
        state, way = np.divmod(np.flatnonzero(failed.take(self._wall, 1)), len(self._wall))
        state *= self._layout.compartments
        return state + self._source[way], state + self._target[way]

    def _price(self, groups: _Groups) -> tuple[Floats, Floats]:
        label, states = groups.label.ravel(), len(groups.label)
        sums = np.array([_tally(label, np.tile(row, states)) for row in self._pricing.sums])
        peaks = np.zeros((len(self._pricing.peaks), len(groups.starts)))
        for peak, row in zip(peaks, self._pricing.peaks, strict=True):
            some = np.flatnonzero(row)
            np.maximum.at(peak, groups.label.take(some, 1).ravel(), np.tile(row[some], states))
        return sums, peaks

    def _study_two_way(self, groups: _Groups) -> _Burnt:
        sums, peaks = self._price(groups)
        losses = self._pricing.loss(sums, peaks)
        yearly = groups.starts * losses
        one, other = (groups.label.take(end, 1).ravel() for end in self._ends)
        apart = np.flatnonzero(one != other)
        one, other = one[apart], other[apart]
        joined = self._pricing.loss(
            sums.take(one, 1) + sums.take(other, 1),
            np.maximum(peaks.take(one, 1), peaks.take(other, 1)),
        )
        saved = np.zeros(groups.failed.shape)
        saved.ravel()[apart] = (
            joined * (groups.starts[one] + groups.starts[other]) - yearly[one] - yearly[other]
        )
        return _Burnt(losses, sums, peaks, groups.starts[groups.label].sum(axis=0), saved)

    def _reach(self, groups: _Groups) -> NDArray[np.uint64]:
        """What a fire from each group burns, a bit a compartment."""
        states, count = groups.label.shape
        label, words = groups.label.ravel(), (count + 63) // 64
        word, bit = np.divmod(np.tile(np.arange(count), states), 64)
        reach = np.zeros((len(groups.starts), words), np.uint64)
        np.add.at(reach.ravel(), label * words + word, np.uint64(1) << bit.astype(np.uint64))
        source, target = (label[end] for end in self._breaches(groups.failed))
        ready = source == target
        while not ready.all():
            source, target = source[~ready], target[~ready]
            waiting = np.zeros(len(reach), np.bool_)
            waiting[source] = True
            ready = ~waiting[target]
            np.bitwise_or.at(reach, source[ready], reach[target[ready]])
        return reach

    def _look_up(self, sets: NDArray[np.uint64]) -> tuple[Floats, Floats]:
        sums = np.zeros((len(sets), len(self._pricing.sums)))
        peaks = np.zeros((len(sets), len(self._pricing.peaks)))
        tables = zip(sets.view(np.uint8).T, self._sum_tables, self._peak_tables, strict=False)
        for byte, sum_table, peak_table in tables:
            byte = byte.astype(np.intp)
            sums += sum_table.take(byte, 0)
            np.maximum(peaks, peak_table.take(byte, 0), out=peaks)
        return sums.T, peaks.T

    def _study_one_way(self, groups: _Groups) -> _Burnt:
        count = self._layout.compartments
        reach = self._reach(groups)
        sums, peaks = self._look_up(reach)
        losses = self._pricing.loss(sums, peaks)
        burns = np.array([_tally(b, groups.starts, 256) for b in reach.view(np.uint8).T])

        # Here each group has a fire of its own, too many to try every wall of every one.
        merit = groups.starts + groups.starts.mean() / 10 + 1e-300
        sizes = np.bitwise_count(reach).sum(axis=1)
        chance = np.minimum(merit * (groups.label.size / 2) / (merit @ sizes), 1)
        lots = np.empty(len(chance))
        lots[groups.label] = self._rng.random(groups.label.shape)
        fires = np.flatnonzero(lots < chance)
        burnt = np.unpackbits(reach[fires].view(np.uint8), axis=1, bitorder="little").view(np.bool_)
        stopped = burnt.take(self._source, 1) & ~burnt.take(self._target, 1)
        fire, way = np.divmod(np.flatnonzero(stopped), len(self._wall))
        fire = fires[fire]
        state = np.empty(len(reach), np.intp)
        state[groups.label] = np.arange(len(groups.label))[:, None]
        beyond = groups.label[state[fire], self._target[way]]
        joined = self._pricing.loss(*self._look_up(reach.take(fire, 0) | reach.take(beyond, 0)))
        saved = (joined - losses[fire]) * (groups.starts / chance)[fire]
        cells = state[fire] * groups.failed.shape[1] + self._wall[way]
        by_wall = _tally(cells, saved, groups.failed.size).reshape(groups.failed.shape)
        return _Burnt(losses, sums, peaks, (burns @ _BITS).ravel()[:count], by_wall)


def _tally(bins: NDArray[np.integer], amounts: Floats, count: int = 0) -> Floats:
    return np.asarray(np.bincount(bins, amounts, count), np.float64)


def _byte_tables(rows: Floats, combine: np.ufunc) -> Floats:
    """For each eight compartments, the rows combined over each subset: [bytes, 256, rows]."""
    eights = np.pad(rows, ((0, 0), (0, -rows.shape[1] % 8))).T
    eights = eights.reshape(len(eights) // 8, 8, len(rows))
    tables = np.zeros((len(eights), 1, len(rows)))
    for bit in range(8):
        tables = np.concatenate([tables, combine(tables, eights[:, bit, None])], axis=1)
    return tables
