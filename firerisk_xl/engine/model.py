"""One design of a site, compiled once into a function from cases to losses."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from firerisk_xl.arrays import Floats
from firerisk_xl.engine.cases import Cases, at_base, complete
from firerisk_xl.engine.events import CostRows, Events, FixedEvents
from firerisk_xl.engine.fires import Fires
from firerisk_xl.engine.fitted_strata import fit_strata
from firerisk_xl.engine.losses import Losses
from firerisk_xl.engine.sampled import SampledLosses, Sampler
from firerisk_xl.engine.spread import Barrier, Layout, Spread
from firerisk_xl.engine.spread.monte_carlo import BATCHES, BLOCKS, fires_for
from firerisk_xl.engine.strata import VaryingRows
from firerisk_xl.engine.varying import EventLossTable
from firerisk_xl.model.costs import Kind
from firerisk_xl.model.design import Design
from firerisk_xl.model.quantity import computing_order
from firerisk_xl.model.site import DESTROYED, Site
from firerisk_xl.progress import Progress, silent
from firerisk_xl.text import Text

TARGET_ERROR = 0.003  # the standard error that sampled spread aims for, as a share of the loss

_STAGE = Text("Fire spread", "Brandspridning")
_CELLS_A_CHUNK = 200_000
_FEWEST_CASES = 32
_ENTRIES_A_CHUNK = 4_000_000  # where costs vary


class Model:
    """Every analysis evaluates this, so that their figures cannot disagree.

    `like` is the model of another design of the site. The two then sample the same fires, so that
    most of the error cancels in the difference between them.
    """

    def __init__(
        self, site: Site, design: Design, like: Model | None = None, progress: Progress = silent
    ) -> None:
        self.site = site
        self.design = design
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
        self._rows: CostRows = CostRows(site, design, self.limited)
        self._listings: dict[tuple[Events, bool], EventLossTable] = {}

        self.barrier_quantities = np.array([b.quantity for b in design.barriers], dtype=np.intp)
        holds = [site.quantities[index] for index in self.barrier_quantities]
        self._fallible = np.array(
            [q.base < 1 or q.is_uncertain or bool(q.formula) for q in holds], bool
        )
        self._prepare_spread(base, like.spread if like else None)
        if self.is_estimated and not (like and like.is_estimated):
            progress(_STAGE, 0.5)
            fires = fires_for(self._error_at(base) / TARGET_ERROR, len(design.barriers))
            if fires > self.spread.fires:
                self._prepare_spread(base, self.spread, fires)
        if self.costs_vary:
            other = like.varying if like and like.costs_vary else None
            fit_strata(site, self.varying, other, self.in_chunks)

    @property
    def varying(self) -> VaryingRows:
        return self._rows.varying

    @property
    def costs_vary(self) -> bool:
        """Whether some cost differs from fire to fire."""
        return self.varying.vary

    @property
    def is_estimated(self) -> bool:
        """Whether some spread is sampled, so that figures have a standard error."""
        return self._sampler is not None

    @property
    def event_count(self) -> int:
        """At Base; where costs vary, the entries that an iteration lists for those events."""
        count = len(self.limited) + len(self.spread.sets)
        if not self.costs_vary:
            return count
        exact = self._exact_events
        listed = self._listing(exact, True).length(exact.count)
        return listed + EventLossTable.coarse(self._rows, exact).length(count - exact.count)

    def evaluate(self, cases: Cases) -> Losses:
        """All cases at once. For more than a few, `in_chunks` keeps memory flat.

        Values may lie outside Min to Max, but a barrier that is certain to hold must stay so.
        """
        return self._losses(complete(cases, self.site.quantities, self._computed))

    def in_chunks(self, cases: Cases, for_tails: bool = False, shift: int = 0) -> Iterator[Losses]:
        """The cases in order, a few at a time.

        Where spread is sampled, each iteration of a simulation runs only a part of the fires: a
        small part, or `for_tails` one large enough to show how often large losses come. Another
        `shift` gives each iteration another part, and the difference shows the noise.
        """
        step = max(_FEWEST_CASES, _CELLS_A_CHUNK // max(self._exact_events.width, 1))
        if self.costs_vary and cases.are_drawn:
            entries = self._listing(self._exact_events, True).length(self._exact_events.count)
            step = min(step, max(_FEWEST_CASES, _ENTRIES_A_CHUNK // entries))
        parts = None
        if self._sampler and cases.are_drawn and cases.moved.any():
            parts = BATCHES if for_tails else BLOCKS
            step = min(step, self._sampler.cases_at_a_time(parts))
        elif self._sampler:
            cases = complete(cases, self.site.quantities, self._computed)
            step = self._sampler.whole_cases_at_a_time
            yield from map(self._losses, self._by_barriers_moved(cases, step))
            return
        for first in range(0, len(cases), step):
            chunk = complete(cases[first : first + step], self.site.quantities, self._computed)
            yield self._losses(chunk, parts, first + shift)

    def expected(self, cases: Cases, kind: Kind | None = None) -> Floats:
        """Expected annual loss [cases], by default from the site's perspective."""
        kind = kind or self.site.settings.perspective
        return np.concatenate([np.empty(0), *(x.expected(kind) for x in self.in_chunks(cases))])

    def expected_and_noise(self, cases: Cases) -> Floats:
        """[cases, 1 + batches]: `expected`, and then its `Losses.noise`."""
        kind = self.site.settings.perspective
        return np.hstack(
            [np.vstack([x.expected(kind), x.noise(kind)]) for x in self.in_chunks(cases)]
        ).T

    def _losses(self, cases: Cases, parts: int | None = None, first: int = 0) -> Losses:
        endings, starts = self._endings_and_starts(cases)
        holds = cases.values[self.barrier_quantities]
        if (holds[~self._fallible] < 1).any():
            raise ValueError("A barrier that is certain to hold is no part of the model.")
        exact = [endings[self.limited_endings], self.spread.frequencies(holds, starts)]
        sampled: SampledLosses | None = None
        if self._sampler and parts:
            sampled = self._sampler.in_parts(cases.values, holds, starts, parts, first)
        elif self._sampler:
            sampled = self._sampler.whole(cases.values, holds, starts)
        return Losses(
            self.site,
            cases,
            self.spread,
            self._rows,
            endings,
            starts,
            self._exact_events,
            np.concatenate(exact),
            sampled,
            self._listing,
            first,
        )

    def _listing(self, events: Events, are_drawn: bool) -> EventLossTable:
        if not isinstance(events, FixedEvents):
            return EventLossTable.coarse(self._rows, events)
        if (events, are_drawn) not in self._listings:
            base = self.evaluate(at_base(self.site.quantities))
            frequencies = base.exact_frequencies
            if base.sampled and events is not self._exact_events:
                frequencies = base.sampled.frequencies[0]
            self._listings[events, are_drawn] = EventLossTable.by_weight(
                self._rows, events, base.cases.values, frequencies, are_drawn
            )
        return self._listings[events, are_drawn]

    def _endings_and_starts(self, cases: Cases) -> tuple[Floats, Floats]:
        """A year: [endings, cases], and the burn-outs among them, [compartments, cases]."""
        endings = self.fires.frequencies(cases)
        starts = np.zeros((len(self._place), len(cases)))
        for ending, compartment in self.burn_outs:
            starts[compartment] += endings[ending]
        return endings, starts

    def _by_barriers_moved(self, cases: Cases, step: int) -> Iterator[Cases]:
        """In chunks. A case that moves several barriers reruns many fires, so it goes alone."""
        holds = cases.values[self.barrier_quantities]
        alone = np.flatnonzero((holds != self.spread.base[:, None]).sum(axis=0) > 1).tolist()
        cuts = {*range(0, len(cases), step), *alone, *(n + 1 for n in alone), len(cases)}
        return (cases[first:last] for first, last in pairwise(sorted(cuts)))

    def _prepare_spread(self, base: Cases, like: Spread | None, fires: int = 0) -> None:
        """Finds the burnt sets, and what rests on them. At least `fires` are sampled, if any."""
        place, rows = self._place, self._rows
        barriers = (
            Barrier(place[b.between], place[b.and_], b.one_way) for b in self.design.barriers
        )
        layout = Layout(len(place), tuple(barriers))
        holds, (_, starts) = base.values[self.barrier_quantities], self._endings_and_starts(base)
        has_flows = any(item >= rows.limited for item in rows.stop_of)
        is_additive = self.site.settings.perspective == "total" and not has_flows
        self.spread: Spread = Spread(
            layout, holds[:, 0], starts[:, 0], self._fallible, is_additive, like, fires
        )
        self._exact_events = FixedEvents(rows, range(rows.limited), self.spread.listed_sets)
        self._sampler = (
            Sampler(self.spread, rows, (base.values, holds, starts)) if self.spread.sample else None
        )

    def _error_at(self, case: Cases) -> float:
        """The larger relative standard error, of the total loss and of the perspective's. A loss
        that no sampled fire causes may yet come from rarer ones, and counts as wholly unknown."""
        losses = self.evaluate(case)
        return max(
            losses.spread_error(kind) / loss if (loss := losses.expected(kind)[0]) else 1.0
            for kind in {"total", self.site.settings.perspective}
        )
