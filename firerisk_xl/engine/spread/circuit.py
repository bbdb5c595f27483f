"""An arithmetic circuit: sums and products recorded once, then worked out for many cases."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby

import numpy as np

from firerisk_xl.arrays import Floats

ZERO, ONE = 0, 1
_CACHED_VALUES = 250_000
_FEWEST_CASES = 32


class TooLarge(Exception):
    """The exact calculation would take more than its share of time."""


class Recorder:
    """Hands out a node for each product or sum of two products, and never the same twice."""

    def __init__(self, inputs: int, limit: int) -> None:
        self.inputs = range(2, 2 + inputs)
        self.nodes: dict[tuple[int, ...], int] = {}
        self._limit = limit

    def times(self, a: int, b: int) -> int:
        if a > b:
            a, b = b, a
        if a <= ONE:
            return b if a == ONE else ZERO
        return self._node((a, b))

    def either(self, a: int, b: int, c: int, d: int) -> int:
        """a × b + c × d"""
        if a == ZERO or b == ZERO:
            return self.times(c, d)
        if c == ZERO or d == ZERO:
            return self.times(a, b)
        return self._node((a, b, c, d))

    def total(self, products: Sequence[tuple[int, int]]) -> int:
        """The sum of the products, added in pairs so that the layers stay few."""
        if len(products) == 1:
            return self.times(*products[0])
        sums = [
            (self.either(*one, *other), ONE)
            for one, other in zip(products[::2], products[1::2], strict=False)
        ]
        return self.total([*sums, *products[2 * len(sums) :]])

    def _node(self, operands: tuple[int, ...]) -> int:
        if len(self.nodes) > self._limit:
            raise TooLarge
        return self.nodes.setdefault(operands, self.inputs.stop + len(self.nodes))


class Circuit:
    """The nodes that some outputs need, in layers that each take a few array operations."""

    def __init__(self, recorder: Recorder, outputs: Sequence[int]) -> None:
        first = recorder.inputs.stop
        needed = set(outputs)
        for operands, node in reversed(recorder.nodes.items()):
            if node in needed:
                needed.update(operands)
        depth = [0] * (first + len(recorder.nodes))
        steps = []
        for operands, node in recorder.nodes.items():
            if node in needed:
                depth[node] = 1 + max([depth[operand] for operand in operands])
                steps.append((depth[node], len(operands), node, operands))
        steps.sort()
        row = np.arange(len(depth))
        row[[step[2] for step in steps]] = np.arange(first, first + len(steps))
        self._layers = [
            row[np.array([step[3] for step in layer]).T].copy()
            for _, layer in groupby(steps, key=lambda step: step[:2])
        ]
        self._outputs = row[list(outputs)]
        self._first = first
        self.size = first + len(steps)

    def __call__(self, inputs: Floats) -> Floats:
        """[inputs, cases] to [outputs, cases]."""
        cases = inputs.shape[1]
        results = np.empty((len(self._outputs), cases))
        width = max(_FEWEST_CASES, _CACHED_VALUES // self.size)
        store = np.empty(self.size * min(width, cases))
        for begin in range(0, cases, width):
            chunk = inputs[:, begin : begin + width]
            values = store[: self.size * chunk.shape[1]].reshape(self.size, -1)
            values[ZERO], values[ONE], values[2 : self._first] = 0, 1, chunk
            row = self._first
            for layer in self._layers:
                target = values[row : row + layer.shape[1]]
                np.multiply(values.take(layer[0], 0), values.take(layer[1], 0), out=target)
                if len(layer) == 4:
                    second = values.take(layer[2], 0)
                    second *= values.take(layer[3], 0)
                    target += second
                row += len(target)
            results[:, begin : begin + width] = values.take(self._outputs, 0)
        return results
