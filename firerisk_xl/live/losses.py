"""The sheet Losses: each fire of a design, with its frequency and costs, as `engine.events`."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from firerisk_xl.analysis.deterministic import Deterministic
from firerisk_xl.engine.insurance import INSURED_TYPES
from firerisk_xl.live import formulas as f
from firerisk_xl.live.calculation import Span, total
from firerisk_xl.live.costs import CostFormulas, coarser, stratum_name
from firerisk_xl.live.fires import FireFormulas
from firerisk_xl.live.flows import FlowFormulas, Stoppage
from firerisk_xl.live.formulas import ONE, ZERO, Formula
from firerisk_xl.live.spread import SpreadFormulas
from firerisk_xl.live.tabs import Tabs
from firerisk_xl.live.values import Values
from firerisk_xl.model import site as words
from firerisk_xl.model.costs import COST_TYPES, DOWNTIME, FLOW_LOSS_TYPE, MONEY_TYPES, Kind
from firerisk_xl.pages.phrases import KIND_NAMES
from firerisk_xl.text import Text, join

_ROWS_FOR_STRATA, _FEWEST_STRATA = 16_000, 8
_IN_ONE_FIRE = Text(", in one fire", ", vid en brand")
_LABELS = {name: each.label for name, each in COST_TYPES.items()} | {
    "total": Text("Total loss", "Total skadekostnad"),
    "owner": Text("The owner bears", "Ägaren bär"),
    "insurer": Text("The insurer pays", "Försäkringsgivaren betalar"),
}


@dataclass(frozen=True)
class _Event:
    """`areas` are a leaf, or the compartments that burn. `quantities` are its cost rows."""

    label: Text
    frequency: Formula
    areas: list[str]
    outcome: str
    quantities: list[int]
    stoppage: Stoppage


def place_of(site: words.Site, leaf: str) -> str:
    """The compartment of a leaf; where it has none, the outermost area."""
    return site.compartment_of(leaf) or list(site.lineage(leaf))[-1]


class LossFormulas:
    """`frequencies` and each of `amounts` have a row for each event.

    `amounts` are by kind. They lack the types that the design has no rows of, and the owner's
    unless that is the perspective.
    """

    def __init__(
        self,
        at_base: Deterministic,
        fires: FireFormulas,
        spread: SpreadFormulas,
        values: Values,
        tabs: Tabs,
    ) -> None:
        self._model = model = at_base.model
        self._site, self._design, self._spread = model.site, model.design, spread
        self._sheet, rows = tabs.losses, at_base.losses.rows
        self._terms = {name: values[row.quantity] for name, row in model.design.site_wide.items()}
        self._flows = FlowFormulas(rows, self._terms, lambda i: self._site.quantities[i].code, tabs)
        self._compartment_costs: dict[tuple[Sequence[str], int | None], dict[str, Formula]] = {}
        self._limited = self._limited_events(fires)
        self._events = [*self._limited, *self._burn_outs()]
        edges = coarser(rows.varying, self._most_strata())
        self._costs = CostFormulas(self._site, edges, values, tabs)

        self.frequencies = self._block(
            Text("Fires a year", "Bränder per år"), lambda e: e.frequency
        )
        self.amounts: dict[Kind, Span] = {}
        present = {cost.type for cost in self._design.costs.values()} - {DOWNTIME}
        if any(event.stoppage for event in self._events):
            present.add(FLOW_LOSS_TYPE)
        for name in (each for each in COST_TYPES if each in present):
            self._add(name, partial(self._of_types, (name,), None))
        money = [self.amounts[name].rows for name in MONEY_TYPES if name in present]
        self._add_rows(
            "total", [total(rows[n] for rows in money) for n in range(len(self._events))]
        )
        self._add("insurer", self._mean_insurer)
        if self._site.settings.perspective == "owner":
            pairs = zip(self.amounts["total"].rows, self.amounts["insurer"].rows, strict=True)
            self._add_rows("owner", [f.max_(whole - paid, ZERO) for whole, paid in pairs])

    def risk_values(self, tolerance: Formula) -> Span:
        """R × (E[exp(L/R)] − 1) of each fire. One that cannot happen may be too large for that."""
        kind, found = self._site.settings.perspective, []
        rows = zip(self._events, self.frequencies.rows, self.amounts[kind].rows, strict=True)
        for event, frequency, loss in rows:
            if self._varies(event):
                losses = self._by_stratum(event, kind)
                growth = f.sumproduct(self._costs.weights, f.exp(losses / tolerance) - ONE)
            else:
                growth = f.exp(loss / tolerance) - ONE
            found.append((event.label, f.if_(frequency > ZERO, tolerance * growth, ZERO)))
        return self._sheet.block(Text("Risk value", "Riskvärde") + _IN_ONE_FIRE, found)

    def by_compartment(self) -> dict[str, Formula]:
        """The perspective's expected loss a year, by where the fire starts."""
        losses, spread = self.amounts[self._site.settings.perspective], self._spread
        limited: dict[str, list[int]] = defaultdict(list)
        for place, event in enumerate(self._limited):
            limited[place_of(self._site, event.areas[0])].append(place)
        found: dict[str, Formula] = {place_of(self._site, leaf): ZERO for leaf in self._site.leaves}
        for name, places in limited.items():
            ends = places[0], places[-1] + 1
            found[name] = f.sumproduct(self.frequencies.part(*ends), losses.part(*ends))
        for origin in spread.origins:
            if (name := self._site.compartments[origin.compartment]) in found:
                own = losses.part(
                    len(self._limited) + origin.first, len(self._limited) + origin.stop
                )
                chances = origin.chances()
                mean = f.sumproduct(*chances, own) if chances else own.rows[0]
                found[name] += spread.starts[origin.compartment] * mean
        return found

    def _limited_events(self, fires: FireFormulas) -> list[_Event]:
        """Those that cost something, with each compartment's together."""
        events = [
            self._event(
                Text("", "") + f"{leaf}: {outcome}",
                fires.endings[leaf, outcome],
                [leaf],
                outcome,
                [item],
            )
            for item, (leaf, outcome) in enumerate(self._model.limited)
        ]
        order = {name: place for place, name in enumerate(self._site.areas)}
        return sorted(
            (event for event in events if event.quantities or not self._spread.sets),
            key=lambda e: (order[place_of(self._site, e.areas[0])], order[e.areas[0]]),
        )

    def _burn_outs(self) -> list[_Event]:
        names, first = self._site.compartments, len(self._model.limited)
        return [
            self._event(
                Text("Burnt out: ", "Totalskada: ") + self._spread.label(each.compartments),
                each.frequency,
                [names[member] for member in each.compartments],
                words.DESTROYED,
                [first + member for member in each.compartments],
            )
            for each in self._spread.sets
        ]

    def _event(
        self, label: Text, frequency: Formula, areas: list[str], outcome: str, items: list[int]
    ) -> _Event:
        quantities = [i for area in areas for i in self._rows(area, outcome, tuple(COST_TYPES))]
        return _Event(label, frequency, areas, outcome, quantities, self._flows.stoppage(items))

    def _rows(self, area: str, outcome: str, types: Sequence[str]) -> list[int]:
        costs = (self._design.costs.get((area, outcome, name)) for name in types)
        return [cost.quantity for cost in costs if cost]

    def _varies(self, event: _Event) -> bool:
        return any(self._site.quantities[index].variation for index in event.quantities)

    def _most_strata(self) -> int:
        varying = [event for event in self._events if self._varies(event)]
        quantities = self._site.quantities
        stoppages = {
            event.stoppage
            for event in varying
            if any(quantities[index].variation for each in event.stoppage for index in each)
        }
        rows = len(varying) + 4 * len(self._design.routes) * len(stoppages)
        return max(_ROWS_FOR_STRATA // max(rows, 1), _FEWEST_STRATA)

    def _block(self, heading: Text, formula: Callable[[_Event], Formula]) -> Span:
        return self._sheet.block(heading, [(each.label, formula(each)) for each in self._events])

    def _add(self, kind: Kind, formula: Callable[[_Event], Formula]) -> None:
        self._add_rows(kind, list(map(formula, self._events)))

    def _add_rows(self, kind: Kind, formulas: list[Formula]) -> None:
        rows = zip([each.label for each in self._events], formulas, strict=True)
        self.amounts[kind] = self._sheet.block(_LABELS[kind] + _IN_ONE_FIRE, rows)

    def _cost_rows(self, types: Sequence[str], stratum: int | None, event: _Event) -> Formula:
        def of_area(area: str) -> Formula:
            quantities = self._rows(area, event.outcome, types)
            return total(self._costs.cost(index, stratum) for index in quantities)

        if len(event.areas) == 1:
            return of_area(event.areas[0])
        if (types, stratum) not in self._compartment_costs:
            own = {name: of_area(name) for name in self._site.compartments}
            if any(each is not ZERO for each in own.values()):
                heading = join((KIND_NAMES[name] for name in types), " + ")
                heading += Text(", if the compartment burns out", ", om brandcellen totalskadas")
                if stratum is not None:
                    heading += " (" + stratum_name(stratum) + ")"
                own = dict(zip(own, self._sheet.block(heading, own.items()).rows, strict=True))
            self._compartment_costs[types, stratum] = own
        return total(self._compartment_costs[types, stratum][area] for area in event.areas)

    def _of_types(self, types: Sequence[str], stratum: int | None, event: _Event) -> Formula:
        rows = self._cost_rows(types, stratum, event)
        if FLOW_LOSS_TYPE not in types:
            return rows
        return rows + self._flows.loss(event.stoppage, self._costs, stratum).whole

    def _insurer(self, stratum: int | None, event: _Event) -> Formula:
        paid = self._cost_rows(INSURED_TYPES, stratum, event)
        paid += self._flows.loss(event.stoppage, self._costs, stratum).covered
        if words.DEDUCTIBLE in self._terms and paid is not ZERO:
            paid = f.max_(paid - self._terms[words.DEDUCTIBLE], ZERO)
        if words.INSURANCE_LIMIT in self._terms and paid is not ZERO:
            paid = f.min_(paid, self._terms[words.INSURANCE_LIMIT])
        return paid

    def _mean_insurer(self, event: _Event) -> Formula:
        has_terms = words.DEDUCTIBLE in self._terms or words.INSURANCE_LIMIT in self._terms
        if not (has_terms and self._varies(event)):
            return self._insurer(None, event)
        return f.sumproduct(self._costs.weights, self._by_stratum(event, "insurer"))

    def _by_stratum(self, event: _Event, kind: Kind) -> Span:
        strata = self._costs.strata
        if kind == "owner":
            pairs = zip(
                *(self._by_stratum(event, x).rows for x in ("total", "insurer")), strict=True
            )
            amounts = [whole - paid for whole, paid in pairs]
        else:
            amount = self._insurer if kind == "insurer" else partial(self._of_types, MONEY_TYPES)
            amounts = [amount(stratum, event) for stratum in strata]
        rows = zip(map(stratum_name, strata), amounts, strict=True)
        return self._sheet.block(_LABELS[kind] + " – " + event.label, rows)
