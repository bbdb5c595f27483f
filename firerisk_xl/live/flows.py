"""The flow loss as formulas, by the rules of `engine.flows` and `engine.insurance`.

The lost production is the area under the lost share plotted against time. It is summed in
horizontal strips, each with a height, which is a share, and a length in months.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from firerisk_xl.engine.events import CostRows
from firerisk_xl.live import formulas as f
from firerisk_xl.live.calculation import Span
from firerisk_xl.live.costs import CostFormulas, stratum_name
from firerisk_xl.live.formulas import ZERO, Formula
from firerisk_xl.live.tabs import Tabs
from firerisk_xl.model import site as words
from firerisk_xl.text import Text

# For each route, the downtime quantities that halt it.
Stoppage = tuple[tuple[int, ...], ...]

_LOST = Text(": margin lost", ": förlorat täckningsbidrag")
_COVERED = Text(": of that, within the cover", ": därav inom försäkringsskyddet")
_RESTART = Text("Restart {n} from the last", "Omstart {n} från slutet")


@dataclass(frozen=True)
class FlowLoss:
    """`covered` is the part between the waiting and indemnity periods."""

    whole: Formula = ZERO
    covered: Formula = ZERO


class FlowFormulas:
    """`terms` are the site-wide parameters that the design has, by name."""

    def __init__(
        self,
        rows: CostRows,
        terms: Mapping[str, Formula],
        code_of: Callable[[int], str],
        tabs: Tabs,
    ) -> None:
        self._rows, self._terms, self._code_of = rows, terms, code_of
        self._sheet, self._constants = tabs.flows, tabs.constants
        routes = rows.design.routes
        self._order = sorted(range(len(routes)), key=lambda index: routes[index].is_side_process)
        self._routes = [routes[index] for index in self._order]
        self._main = sum(not route.is_side_process for route in routes)
        self._found: dict[tuple[Stoppage, int | None], FlowLoss] = {}

    def stoppage(self, items: list[int]) -> Stoppage:
        """Of an event with these items; empty if it halts nothing."""
        rows = self._rows
        stops = [rows.stop_of[item] for item in items if item in rows.stop_of]
        if not stops:
            return ()
        quantities, halts = rows.stop_quantities[stops], rows.halts[stops]
        return tuple(tuple(np.unique(quantities[halts[:, r]]).tolist()) for r in self._order)

    def label(self, stoppage: Stoppage) -> Text:
        codes = map(self._code_of, sorted({index for each in stoppage for index in each}))
        return Text("Stop by ", "Stopp på grund av ") + ", ".join(codes)

    def loss(self, stoppage: Stoppage, costs: CostFormulas, stratum: int | None) -> FlowLoss:
        """With no stratum, the mean over all fires."""
        if not stoppage:
            return FlowLoss()
        varies = any(costs.varies(index) for each in stoppage for index in each)
        if (key := (stoppage, stratum if varies else None)) not in self._found:
            is_mean = varies and stratum is None
            self._found[key] = self._mean(stoppage, costs) if is_mean else self._loss(*key, costs)
        return self._found[key]

    def _mean(self, stoppage: Stoppage, costs: CostFormulas) -> FlowLoss:
        losses = [self.loss(stoppage, costs, stratum) for stratum in costs.strata]

        def mean(what: Text, parts: list[Formula]) -> Formula:
            label = self.label(stoppage) + what
            block = self._sheet.block(
                label, zip(map(stratum_name, costs.strata), parts, strict=True)
            )
            return self._sheet.row(
                label + Text(", mean", ", medel"), f.sumproduct(costs.weights, block)
            )

        whole = mean(_LOST, [each.whole for each in losses])
        if not self._has_periods:
            return FlowLoss(whole, whole)
        return FlowLoss(whole, mean(_COVERED, [each.covered for each in losses]))

    def _loss(self, stoppage: Stoppage, stratum: int | None, costs: CostFormulas) -> FlowLoss:
        label = self.label(stoppage)
        if stratum is not None:
            label += " (" + stratum_name(stratum) + ")"
        cover = self._cover if self._has_periods else None
        downtimes = [[costs.cost(index, stratum) for index in each] for each in stoppage]
        standstill = self._sheet.block(
            label
            + Text(": months that each route stands still", ": stillestånd per flöde, månader"),
            [
                (route.name, f.max_(*each) if len(each) > 1 else f.added(each))
                for route, each in zip(self._routes, downtimes, strict=True)
            ],
        )
        if any(stoppage[self._main :]):
            heights, lengths = self._strips(stoppage, standstill, label)
        else:
            heights, lengths = self._shares.part(0, self._main), standstill.part(0, self._main)

        def lost_after(month: Formula) -> Formula:
            beyond = lengths if month is ZERO else (lengths > month) * (lengths - month)
            return f.sumproduct(heights, beyond)

        margin = self._terms[words.MARGIN]
        whole = self._sheet.row(
            label + _LOST, margin * lost_after(self._terms.get(words.BUFFER, ZERO))
        )
        if not cover:
            return FlowLoss(whole, whole)
        start, end = cover
        months = lost_after(start) - (lost_after(end) if end else ZERO)
        return FlowLoss(whole, self._sheet.row(label + _COVERED, margin * months))

    def _strips(self, stoppage: Stoppage, standstill: Span, label: Text) -> tuple[Span, Span]:
        """The lost production as horizontal strips: the length in months and the height of each.

        With a side process the shares do not add up, so the restarts are taken in order.
        """
        sheet, main, shares = self._sheet, self._main, self._shares
        places = self._places.rows[: sum(map(bool, stoppage))]
        names = [_RESTART.format(n=n) for n in range(1, len(places) + 1)]
        lengths = sheet.block(
            label + Text(": months until each restart", ": månader till varje omstart"),
            zip(names, [f.large(standstill, place) for place in places], strict=True),
        )

        def lost_share(month: Formula) -> Formula:
            sides = [
                shares.rows[route] * (standstill.rows[route] >= month)
                for route in range(main, len(stoppage))
                if stoppage[route]
            ]
            if any(stoppage[:main]):
                stopped = standstill.part(0, main) >= month
                sides.insert(0, f.sumproduct(shares.part(0, main) * stopped))
            return f.max_(*sides)

        lost = sheet.block(
            label
            + Text(": share lost just before it", ": produktionsbortfall strax före omstarten"),
            zip(names, map(lost_share, lengths.rows), strict=True),
        ).rows
        heights = sheet.block(
            label
            + Text(": share that comes back at it", ": andel som kommer i gång vid omstarten"),
            zip(names, [a - b for a, b in zip(lost, [ZERO, *lost], strict=False)], strict=True),
        )
        return heights, lengths

    @property
    def _has_periods(self) -> bool:
        return words.WAITING_PERIOD in self._terms or words.INDEMNITY_PERIOD in self._terms

    @cached_property
    def _cover(self) -> tuple[Formula, Formula | None]:
        """The months at which it starts and ends."""
        terms, sheet = self._terms, self._sheet
        sheet.heading(
            Text(
                "Insurance cover, months after the fire", "Försäkringsskydd, månader efter branden"
            )
        )
        waits = [terms.get(name, ZERO) for name in (words.BUFFER, words.WAITING_PERIOD)]
        start = sheet.row(Text("From", "Från"), f.max_(*waits))
        if words.INDEMNITY_PERIOD not in terms:
            return start, None
        return start, sheet.row(Text("To", "Till"), f.max_(start, terms[words.INDEMNITY_PERIOD]))

    @cached_property
    def _shares(self) -> Span:
        heading = Text("Each route's share of production", "Varje flödes andel av produktionen")
        return self._constants.constants(heading, [(r.name, r.share) for r in self._routes])

    @cached_property
    def _places(self) -> Span:
        numbers = range(1, len(self._routes) + 1)
        heading = Text("Order of the restarts", "Omstarternas ordning")
        return self._constants.constants(heading, [(_RESTART.format(n=n), n) for n in numbers])
