"""A compiled top event: its exact probability or frequency for many cases at once."""

from __future__ import annotations

from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from firerisk_xl.arrays import Floats
from firerisk_xl.faulttree.bdd import FALSE, FIRST_EVENT, TRUE, NodeTable
from firerisk_xl.faulttree.rates import frequencies, gate_inputs
from firerisk_xl.faulttree.tree import FaultTree

# The top frequency is the derivative of the top probability by time, at time 0. It is found by
# complex-step differentiation, which has no subtraction to lose digits in; this is the step.
_COMPLEX_STEP = 2.0**-200
_CELLS = 2**20  # Rows × cases held at once.
_FEWEST_CASES = 8


class TopEvent:
    """Call it with values, [events] or [events, cases], in the order of `tree.events`.

    Values are in each event's own unit: a probability, or failures a year.
    """

    def __init__(self, tree: FaultTree, table: NodeTable) -> None:
        self.tree = tree
        self.size = len(table.low)
        self._first = first = table.first_node
        depth = [0] * first
        for condition, low, high in table.nodes():
            depth.append(1 + max(depth[condition], depth[low], depth[high]))
        # Nodes of one depth do not depend on each other, so each depth is one numpy step.
        order = np.argsort(depth, kind="stable")
        row = np.argsort(order)
        links = row[np.array([table.condition, table.low, table.high], dtype=np.intp)]
        links = links[:, order[first:] - first]
        self._root = int(row[table.root])
        self._layers = [
            (slice(start, stop), links[:, start - first : stop - first])
            for start, stop in pairwise(np.cumsum(np.bincount(depth)).tolist())
        ]
        self._initiating = np.array([event.is_frequency for event in tree.events])

    @cached_property
    def is_frequency(self) -> bool:
        """Whether the result is in events a year. Raises TreeError if rates are mixed wrongly."""
        return self.tree.top.name in frequencies(self.tree)

    @cached_property
    def value(self) -> float:
        """The result for the events' own values."""
        return float(self.evaluate(gate_inputs(self.tree)[:, None])[0])

    def __call__(self, values: ArrayLike) -> Floats:
        matrix = np.asarray(values, dtype=np.float64)
        if matrix.ndim != 2:
            return self.evaluate(gate_inputs(self.tree, matrix)[:, None]).reshape(())
        # Checking copies the values, so it too is done a block at a time.
        blocks = np.array_split(matrix, 1 + matrix.size // _CELLS, axis=1)
        return np.concatenate([self.evaluate(gate_inputs(self.tree, each)) for each in blocks])

    def evaluate(self, inputs: Floats) -> Floats:
        """The result for [events, cases] that have passed through `gate_inputs`."""
        is_frequency = self.is_frequency
        result = np.empty(inputs.shape[1])
        step = max(_FEWEST_CASES, _CELLS // (self._first + self.size))
        for start in range(0, len(result), step):
            top = self._rows(inputs[:, start : start + step])[self._root]
            result[start : start + step] = top.imag / _COMPLEX_STEP if is_frequency else top
        return np.clip(result, 0.0, None if is_frequency else 1.0)

    def slopes(self, inputs: Floats) -> Floats:
        """The gradient [events] of the result at `inputs` [events], by reverse accumulation."""
        rows = self._rows(inputs[:, None])[:, 0]
        slope = np.zeros_like(rows)
        slope[self._root] = 1
        for nodes, (condition, low, high) in reversed(self._layers):
            above, chance = slope[nodes], rows[condition]
            np.add.at(slope, condition, above * (rows[high] - rows[low]))
            np.add.at(slope, high, above * chance)
            np.add.at(slope, low, above * (1 - chance))
        events = slope[FIRST_EVENT : self._first]
        if self.is_frequency:
            return np.where(self._initiating, events.real, events.imag / _COMPLEX_STEP)
        return events

    def _rows(self, inputs: Floats) -> NDArray[Any]:
        """The probability [rows, cases] of every row of the diagram, by Shannon decomposition."""
        dtype = np.complex128 if self.is_frequency else np.float64
        rows: NDArray[Any] = np.empty((self._first + self.size, inputs.shape[1]), dtype)
        rows[FALSE], rows[TRUE] = 0, 1
        rows[FIRST_EVENT : self._first] = inputs
        if self.is_frequency:
            rows[FIRST_EVENT : self._first][self._initiating] *= 1j * _COMPLEX_STEP
        for nodes, (condition, low, high) in self._layers:
            chance, occurs, holds = (rows.take(each, axis=0) for each in (condition, high, low))
            occurs *= chance
            holds *= np.subtract(1, chance, out=chance)
            np.add(occurs, holds, out=rows[nodes])
        return rows
