"""One design of a site, compiled once into a function from cases to losses."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from copy import copy
from dataclasses import replace
from functools import cache, cached_property
from typing import Any

import numpy as np

from firerisk_xl.arrays import Flags, Floats, Indexes
from firerisk_xl.engine.cases import Cases, at_base, complete
from firerisk_xl.engine.fires import Fires
from firerisk_xl.engine.flows import Stoppages
from firerisk_xl.engine.losses import Kind, Losses
from firerisk_xl.engine.sampling import draw
from firerisk_xl.engine.spread import LARGEST_ERROR, Layout, Spread, TooFar, plan_spread
from firerisk_xl.engine.spread.from_site import layout_at, with_ranges
from firerisk_xl.model.design import Design, routes_within, stopped_area
from firerisk_xl.model.quantity import Quantity, computing_order
from firerisk_xl.model.site import COST_TYPES, DESTROYED, FREQUENCY, MARGIN, Site
from firerisk_xl.progress import Progress, silent

_CELLS_A_CHUNK = 200_000
_FEWEST_CASES = 32
_DENSE_CELLS = 500_000
# Not the site's seed, which is the simulation's: no figure at Base and no bar may move with that.
SPREAD_SEED = 0
_MOST_NEW_SAMPLES = 8  # in one call; each takes seconds


class Model:
    """Every analysis evaluates this, so that their figures cannot disagree.

    `like` is the model of another design of the site. A sampled spread is shared with it where
    that suits, so that the sampling error all but cancels in the difference between the two.
    """

    def __init__(
        self, site: Site, design: Design, like: Model | None = None, progress: Progress = silent
    ) -> None:
        self.site = site
        self.design = design
        self._progress = progress
        self._computed = computing_order(site.quantities)
        self._place = {name: index for index, name in enumerate(site.compartments)}
        base = at_base(site.quantities)
        self.fires = Fires(site, design, base.values[:, 0])

        endings = self.fires.endings
        self.limited_endings = [i for i, (_, outcome) in enumerate(endings) if outcome != DESTROYED]
        self.limited = [endings[i] for i in self.limited_endings]
        self.burn_outs = [
            (i, self._place[site.compartment_of(leaf)])
            for i, (leaf, outcome) in enumerate(endings)
            if outcome == DESTROYED
        ]
        # What cost rows are looked up for: the limited events, then the compartments.
        self._charged = [*self.limited, *((name, DESTROYED) for name in site.compartments)]
        self.charges = {cost_type: self._charges(cost_type) for cost_type in COST_TYPES}

        self.barrier_quantities = np.array([b.quantity for b in design.barriers], dtype=np.intp)
        layout = with_ranges(self._layout_at(base), site, design, cache(self._trials))
        self._plan(layout, like.spread if like else None)

    def _plan(self, layout: Layout, like: Spread | None = None) -> None:
        self._layout = layout
        self._opened: Model | None = None
        self.spread = plan_spread(layout, SPREAD_SEED, like, self._progress)
        self.members = self._members()
        self.event_count = len(self.limited) + len(self.spread.sets)
        self.stoppages = self._stoppages()

    def drawn_from(self, quantities: Sequence[Quantity]) -> Model:
        """For a simulation from other distributions than the site's. A sampled spread needs to
        know them."""
        if self.spread.exact_sets:
            return self
        site = replace(self.site, quantities=tuple(quantities))
        return Model(site, self.design, self, self._progress)

    def evaluate(self, cases: Cases) -> Losses:
        """All cases at once. For more than a few, `in_chunks` keeps memory flat.

        Values may lie outside Min to Max. Where the plan of spread does not cover them another
        is made, so read the sets from the result's own `model`. Raises TooFar where several
        cases would each need a sample of their own; `in_chunks` gives them one.
        """
        cases = complete(cases, self.site.quantities, self._computed)
        try:
            return self._as_planned(cases, is_alone=len(cases) == 1)
        except TooFar:
            if len(cases) > 1:
                raise
        return self._planned_for(cases)

    def in_chunks(self, cases: Cases) -> Iterator[Losses]:
        if len(cases) == 1:
            yield self.evaluate(cases)
            return
        width = max(self.event_count, self.stoppages.width if self.stoppages else 0)
        step = max(_FEWEST_CASES, _CELLS_A_CHUNK // width)
        waiting = [cases[first : first + step] for first in range(0, len(cases), step)][::-1]
        new_samples = 0
        while waiting:
            chunk = complete(waiting.pop(), self.site.quantities, self._computed)
            try:
                losses = self._as_planned(chunk, is_alone=False)
            except TooFar:
                if len(chunk) > 1:
                    waiting += [chunk[len(chunk) // 2 :], chunk[: len(chunk) // 2]]
                    continue
                new_samples += 1
                if new_samples > _MOST_NEW_SAMPLES:
                    raise
                losses = self._planned_for(chunk)
            yield losses

    def expected(self, cases: Cases, kind: Kind | None = None) -> Floats:
        """Expected annual loss [cases], by default from the site's perspective."""
        kind = kind or self.site.settings.perspective
        return np.concatenate([np.empty(0), *(x.expected(kind) for x in self.in_chunks(cases))])

    def spread_noise(self, cases: Cases) -> Floats:
        """Errors such as other samples of fires might give `expected`, [cases, samples]."""
        kind = self.site.settings.perspective
        return np.concatenate([x.spread_noise(kind).T for x in self.in_chunks(cases)])

    def burn_out_starts(self, endings: Floats) -> Floats:
        starts = np.zeros((len(self._place), endings.shape[1]))
        for ending, compartment in self.burn_outs:
            starts[compartment] += endings[ending]
        return starts

    def _as_planned(self, cases: Cases, is_alone: bool) -> Losses:
        """Raises TooFar unless each case that no plan foresaw meets the stated error."""
        model = self._covering(cases.values[self.barrier_quantities])
        losses = Losses(model, cases)
        if not (model.spread.exact_sets or cases.are_drawn):
            checked = cases.moved.any(axis=0) if is_alone else self._unforeseen(cases)
            kinds: set[Kind] = {"total", self.site.settings.perspective}
            for case in np.flatnonzero(checked).tolist():
                for kind in kinds:
                    if (
                        losses.spread_error(kind, case)
                        > LARGEST_ERROR * losses.expected(kind)[case]
                    ):
                        raise TooFar
        return losses

    def _covering(self, holds: Floats) -> Model:
        """This model, or one that also has the walls that were left out as never failing."""
        lowest = holds.min(axis=1, initial=1)
        for model in (self, self._opened):
            if model and not (model._layout.infallible & (lowest < 1)).any():
                return model
        self._opened = self._with_plan(self._layout.opened(lowest))
        return self._opened

    def _planned_for(self, case: Cases) -> Losses:
        return Losses(self._with_plan(self._layout_at(case)), case)

    def _with_plan(self, layout: Layout) -> Model:
        model = copy(self)
        model._plan(layout)
        return model

    def _unforeseen(self, cases: Cases) -> Flags:
        """The cases that neither a tornado nor a simulation would ask for. A barrier that moves
        alone is not among them: the loss is a straight line in it, with a calibrated slope."""
        low, high = self._foreseen
        is_beyond = ((cases.values < low) | (cases.values > high)).any(axis=0)
        is_lone = (cases.moved.sum(axis=0) == 1) & cases.moved[self.barrier_quantities].any(axis=0)
        return np.asarray(is_beyond & ~is_lone)

    @cached_property
    def _foreseen(self) -> Floats:
        """The least and the most of each quantity, [2, quantities, 1]."""
        ends = []
        for each in self.site.quantities:
            values = [-np.inf, np.inf] if each.formula else [each.low, each.base, each.high]
            if each.distribution:
                values += each.distribution.ppf(np.array([1e-16, 1 - 1e-16])).tolist()
            ends.append((min(values), max(values)))
        return np.array(ends).T[:, :, None]

    def _charges(self, cost_type: str) -> tuple[Indexes, Indexes]:
        """Which of the charged things have a row of this type, and those rows' quantities."""
        costs = [self.design.costs.get((*thing, cost_type)) for thing in self._charged]
        return (
            np.array([index for index, cost in enumerate(costs) if cost], dtype=np.intp),
            np.array([cost.quantity for cost in costs if cost], dtype=np.intp),
        )

    def _layout_at(self, case: Cases) -> Layout:
        return layout_at(self.site, self.design, case.values[:, 0], self._starts(case)[:, 0])

    def _trials(self, count: int) -> tuple[Floats, Floats]:
        quantities, holds, starts = self.site.quantities, [], []
        for drawn in draw(quantities, count, SPREAD_SEED):
            cases = complete(drawn, quantities, self._computed)
            holds.append(cases.values[self.barrier_quantities])
            starts.append(self._starts(cases))
        return np.hstack(holds), np.hstack(starts)

    def _starts(self, cases: Cases) -> Floats:
        frequency = cases.values[self.design.site_wide[FREQUENCY].quantity]
        return self.burn_out_starts(self.fires.frequencies(cases, frequency))

    def _members(self) -> Any:
        """[sets, compartments] as a matrix to multiply by."""
        if self.spread.sets.size <= _DENSE_CELLS:
            return self.spread.sets.astype(float)
        from firerisk_xl.engine.spread.matrix import MixedMatrix

        return MixedMatrix(self.spread.sets)

    def _stoppages(self) -> Stoppages | None:
        within = routes_within(self.site, self.design)
        stops: dict[tuple[int, frozenset[int]], list[int]] = {}
        for index, (area, outcome) in enumerate(self._charged):
            cost = self.design.costs.get((area, outcome, "downtime"))
            if cost and (routes := within.get(stopped_area(self.site, area, cost))):
                stops.setdefault((cost.quantity, frozenset(routes)), []).append(index)
        if not stops or MARGIN not in self.design.site_wide:
            return None
        limited = len(self.limited)
        halts = np.zeros((len(stops), len(self.design.routes)), dtype=bool)
        causes = np.zeros((self.event_count, len(stops)), dtype=bool)
        for stop, ((_, halted), charged) in enumerate(stops.items()):
            halts[stop, list(halted)] = True
            for index in charged:
                if index < limited:
                    causes[index, stop] = True
                else:
                    causes[limited:, stop] |= self.spread.sets[:, index - limited]
        quantities = np.array([quantity for quantity, _ in stops], dtype=np.intp)
        return Stoppages(self.design.routes, quantities, halts, causes)
