"""Production lost while routes stand still (Johansson 2000, report 3113)."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations

import numpy as np

from firerisk_xl.arrays import Flags, Floats, Indexes
from firerisk_xl.model.site import Route

_CACHED_CELLS = 12_000


def lost_share(routes: Sequence[Route], stopped: Flags) -> Floats:
    """The share of production lost for each column of `stopped` [routes, situations]."""
    shares = np.array([route.share for route in routes])[:, None] * stopped
    is_side = np.array([route.is_side_process for route in routes], dtype=bool)
    return np.asarray(
        np.maximum(shares[~is_side].sum(axis=0), shares[is_side].max(axis=0, initial=0))
    )


def months_between(downtimes: Floats, start: Floats | float, end: Floats | float) -> Floats:
    """The part of each downtime that falls from `start` to `end`, all in months after the fire."""
    return np.asarray(np.maximum(np.minimum(downtimes, end) - start, 0))


class Production:
    """Integrates the lost share of production over time.

    At each moment that share is the sum of the stopped main routes, or the share of the largest
    stopped side process if that is more.
    """

    def __init__(self, routes: Sequence[Route]) -> None:
        shares = np.array([route.share for route in routes])
        is_side = np.array([route.is_side_process for route in routes], dtype=bool)
        self._main = np.flatnonzero(~is_side)
        self._shares = shares[self._main]
        side = np.flatnonzero(is_side)
        self.side = side[np.argsort(-shares[side], kind="stable")]
        self._levels = [*shares[self.side].tolist(), 0.0]

    def months(self, standstill: Floats) -> Floats:
        """Months of full production lost [...], from months of standstill [routes, ...]."""
        main = standstill[self._main]
        months = np.tensordot(self._shares, main, axes=1)
        if len(self.side):
            months += self._side_excess(main, standstill[self.side])
        return months

    def _side_excess(self, main: Floats, side: Floats) -> Floats:
        """The months that stopped side processes lose beyond what the main routes do.

        The lost production is the area under the lost share plotted against time, and is summed
        here in horizontal strips. Each main route is a strip from `bottoms` to `tops`, as long as
        its standstill, with the longest lowest. Below a side process's own share, the strips are at
        least as long as that process stands still.
        """
        bottoms = np.zeros(main.shape)
        for one, other in combinations(range(len(main)), 2):
            is_lower = (main[one] >= main[other]).astype(float)
            bottoms[other] += is_lower * self._shares[one]
            bottoms[one] += (1 - is_lower) * self._shares[other]
        tops = (bottoms.T + self._shares).T
        excess, longest = np.zeros(side.shape[1:]), np.zeros(side.shape[1:])
        for standstill, high, low in zip(side, self._levels, self._levels[1:], strict=False):
            np.maximum(longest, standstill, out=longest)
            covered = tops.clip(low, high)
            covered -= bottoms.clip(low, high)
            covered *= np.maximum(longest - main, 0)
            excess += covered.sum(axis=0)
            if (above := high - max(low, self._shares.sum())) > 0:
                excess += above * longest
        return excess


class Stoppages:
    """Months of full production that each event costs.

    A stop is one downtime quantity with the routes that it halts. `halts` is [stops, routes], and
    `causes` [events, stops] says which stops each event brings.
    """

    def __init__(
        self, routes: Sequence[Route], quantities: Indexes, halts: Flags, causes: Flags
    ) -> None:
        self._quantities = quantities
        self._production = Production(routes)
        event, stop = np.nonzero(causes)
        route, entry = np.nonzero(halts.T[:, stop])
        shape = len(routes), len(causes)
        self._longest = _Maxima(route * len(causes) + event[entry], stop[entry], len(quantities))
        nodes = np.zeros(shape, np.intp)
        nodes.ravel()[self._longest.groups] = self._longest.nodes
        # Many events stop the routes alike, so each pattern is done once.
        patterns, pattern_of = np.unique(nodes, axis=1, return_inverse=True)
        with_side = patterns[self._production.side].any(axis=0)
        order = np.argsort(~with_side, kind="stable")
        self._patterns, self._pattern_of = patterns[:, order], np.argsort(order)[pattern_of.ravel()]
        self._with_side = int(with_side.sum())
        self._shares = np.array([0 if each.is_side_process else each.share for each in routes])
        self.width = self._longest.size

    def months(self, values: Floats, start: Floats, end: Floats) -> Floats:
        """The lost share integrated from `start` to `end` [cases], as [events, cases]."""
        durations = months_between(values[self._quantities], start, end)
        count = durations.shape[1]
        if count > 1 and (durations == durations[:, :1]).all():  # as in most of a tornado
            return np.repeat(self._months(durations[:, :1]), count, axis=1)
        return self._months(durations)

    def _months(self, durations: Floats) -> Floats:
        longest = self._longest(durations)
        months = np.empty((self._patterns.shape[1], durations.shape[1]))
        step = max(1, _CACHED_CELLS // durations.shape[1])
        for first in range(0, len(months), step):
            standstill = longest.take(self._patterns[:, first : first + step], 0)
            months[first : first + step] = (
                self._production.months(standstill)
                if first < self._with_side
                else np.tensordot(self._shares, standstill, axes=1)
            )
        return months.take(self._pattern_of, 0)


class _Maxima:
    """The largest value in each of many groups, given as pairs of group and member, sorted.

    Members are merged pairwise up one binary tree, so that groups with members in common share
    most of the work. Row `nodes[i]` of a result is the maximum of `groups[i]`, and row 0 is 0.
    """

    def __init__(self, groups: Indexes, members: Indexes, count: int) -> None:
        self.size = 1 + count
        self._layers: list[tuple[Indexes, Indexes]] = []
        nodes, places = members + 1, members
        while (groups[1:] == groups[:-1]).any():
            places = places // 2
            firsts = np.flatnonzero((groups[1:] == groups[:-1]) & (places[1:] == places[:-1]))
            keys = nodes[firsts] * self.size + nodes[firsts + 1]
            pairs, pair_of = np.unique(keys, return_inverse=True)
            self._layers.append(np.divmod(pairs, self.size))
            nodes[firsts] = self.size + pair_of
            self.size += len(pairs)
            groups, places, nodes = (np.delete(x, firsts + 1) for x in (groups, places, nodes))
        self.groups, self.nodes = groups, nodes

    def __call__(self, values: Floats) -> Floats:
        """[nodes, cases], from [members, cases]."""
        found = np.empty((self.size, values.shape[1]))
        row = 1 + len(values)
        found[0], found[1:row] = 0, values
        for one, other in self._layers:
            np.maximum(found.take(one, 0), found.take(other, 0), out=found[row : row + len(one)])
            row += len(one)
        return found
