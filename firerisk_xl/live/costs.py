"""What each cost row comes to in one fire, as `engine.strata` has it: on average, and by stratum.

Varying rows share one percentile. It is cut into strata, and in each a row costs its exact
conditional mean, so sums of rows are exact however few the strata are.
"""

from __future__ import annotations

import math
from functools import cached_property

import numpy as np

from firerisk_xl.arrays import Floats
from firerisk_xl.engine.strata import VaryingRows
from firerisk_xl.live import formulas as f
from firerisk_xl.live.calculation import Span
from firerisk_xl.live.formulas import ONE, ZERO, Formula
from firerisk_xl.live.tabs import Tabs
from firerisk_xl.live.values import Values
from firerisk_xl.model.site import Site
from firerisk_xl.model.variation import LognormalFactor, LossSet, Variation
from firerisk_xl.sheets.format import LARGEST
from firerisk_xl.text import Text

_MEAN = Text(": mean over all fires", ": medel över alla bränder")
_CUT = Text(": share of the fires that reach Largest", ": andel av bränderna som når skadetaket")
_CUT_MEAN = Text(": those fires' share of the mean", ": de brändernas andel av medelvärdet")


def stratum_name(stratum: int) -> Text:
    return Text("Stratum {n}", "Skikt {n}").format(n=stratum + 1)


def coarser(rows: VaryingRows, count: int) -> Floats:
    """The edges of at most `count` strata, picked among the engine's.

    They are equally spaced in the cumulative cube root of each stratum's share of the fires or of
    the money, whichever is larger. The root leaves some for the rare fires that reach a high
    deductible or a limit.
    """
    edges = rows.strata.edges
    if len(edges) <= count + 1:
        return edges
    shares = np.diff(edges)
    for variation in rows.groups:
        shares = np.maximum(shares, np.diff(variation.partial_mean(edges)) / variation.mean)
    along = np.append(0, np.cumsum(np.cbrt(shares)))
    inner = np.searchsorted(along, np.linspace(0, along[-1], count + 1)[1:-1])
    return np.asarray(edges[np.unique([0, *inner, len(edges) - 1])])


class CostFormulas:
    """`edges` are shares of the fires, from the worst."""

    def __init__(self, site: Site, edges: Floats, values: Values, tabs: Tabs) -> None:
        self._quantities, self._edges, self._values = site.quantities, edges, values
        self._constants, self._sheet = tabs.constants, tabs.costs
        self.strata = range(len(edges) - 1)
        self._means: dict[int, Formula] = {}
        self._by_stratum: dict[int, Span] = {}

    def varies(self, quantity: int) -> bool:
        return self._quantities[quantity].variation is not None

    def cost(self, quantity: int, stratum: int | None) -> Formula:
        """With no stratum, the mean over all fires."""
        if stratum is not None and self.varies(quantity):
            if quantity not in self._by_stratum:
                self._by_stratum[quantity] = self._conditional_means(quantity)
            return self._by_stratum[quantity].rows[stratum]
        if quantity not in self._means:
            self._means[quantity] = self._mean(quantity)
        return self._means[quantity]

    @cached_property
    def weights(self) -> Span:
        heading = Text("Share of the fires in each stratum", "Andel av bränderna i varje skikt")
        shares = np.diff(self._edges).tolist()
        return self._constants.constants(
            heading, zip(map(stratum_name, self.strata), shares, strict=True)
        )

    def _mean(self, quantity: int) -> Formula:
        """The limited expected value."""
        value, label = self._values[quantity], self._values.label(quantity)
        if self._quantities[quantity].largest == math.inf:
            return value
        self._sheet.heading(label)
        if not self.varies(quantity):
            return self._sheet.row(label + _MEAN, f.min_(value, self._largest(quantity)))
        cut, cut_mean = self._cut(quantity)
        mean = self._largest(quantity) * cut + value * (ONE - cut_mean)
        return self._sheet.row(label + _MEAN, mean)

    def _largest(self, quantity: int) -> Formula:
        label = self._values.label(quantity) + ": " + LARGEST.name
        return self._constant(label, self._quantities[quantity].largest)

    def _constant(self, label: Text, value: float) -> Formula:
        self._constants.heading(label)
        return self._constants.constant(label, value)

    def _cut(self, quantity: int) -> tuple[Formula, Formula]:
        """The share of the fires that Largest cuts, and their share of the uncut mean."""
        value, label = self._values[quantity], self._values.label(quantity)
        variation, largest = self._quantities[quantity].variation, self._largest(quantity)
        if isinstance(variation, LognormalFactor):
            name = Text(": standard deviation of the logarithm", ": logaritmens standardavvikelse")
            sigma = self._constant(label + name, variation.sigma)
            distance, half = f.ln(value / largest) / sigma, sigma / f.number(2)
            cut, cut_mean = (
                f.if_(value > ZERO, f.normsdist(z), ZERO)
                for z in (distance - half, distance + half)
            )
        else:
            assert isinstance(variation, LossSet)
            heading = Text(
                "{name}: each loss over the mean", "{name}: varje skada delad med medelvärdet"
            )
            rows = [(str(n), x / variation.mean) for n, x in enumerate(variation.amounts, 1)]
            factors = self._constants.constants(heading.format(name=variation.name), rows)
            is_cut, count = factors * value > largest, f.call("COUNT", len(rows), factors)
            cut, cut_mean = f.count_where(is_cut) / count, f.sumproduct(is_cut * factors) / count
        return self._sheet.row(label + _CUT, cut), self._sheet.row(label + _CUT_MEAN, cut_mean)

    def _conditional_means(self, quantity: int) -> Span:
        value, variation = self._values[quantity], self._quantities[quantity].variation
        assert variation is not None
        heading = Text(
            "{variation}: share of the mean that comes from the strata so far",
            "{variation}: andel av medelvärdet som kommer från skikten hittills",
        ).format(variation=_name_of(variation))
        means = self._at_edges(heading, variation.partial_mean(self._edges) / variation.mean)
        costs = [value * (means[k + 1] - means[k]) for k in self.strata]
        if self._quantities[quantity].largest < math.inf:
            so_far = Text(
                "Share of the fires in the strata so far", "Andel av bränderna i skikten hittills"
            )
            edges, largest = self._at_edges(so_far, self._edges), self._largest(quantity)
            cut, cut_mean = self._cut(quantity)
            costs = [
                value * (means[k + 1] - f.median(means[k], cut_mean, means[k + 1]))
                + largest * (f.median(edges[k], cut, edges[k + 1]) - edges[k])
                for k in self.strata
            ]
        rows = [(stratum_name(k), costs[k] / self.weights.rows[k]) for k in self.strata]
        worst_first = Text(
            ": from the worst fires to the mildest",
            ": från de värsta bränderna till de lindrigaste",
        )
        return self._sheet.block(self._values.label(quantity) + worst_first, rows)

    def _at_edges(self, heading: Text, numbers: Floats) -> list[Formula]:
        labels = [Text("None", "Inget"), *map(stratum_name, self.strata)]
        rows = zip(labels, numbers.tolist(), strict=True)
        return list(self._constants.constants(heading, rows).rows)


def _name_of(variation: Variation) -> Text | str:
    if isinstance(variation, LossSet):
        return variation.name
    return Text("Variation {cv:.4g}", "Variation {cv:.4g}").format(cv=variation.cv)
