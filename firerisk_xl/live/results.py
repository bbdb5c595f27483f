"""Puts the formulas of each alternative together, and sums them on the sheet Results."""

from __future__ import annotations

from dataclasses import dataclass, field

from firerisk_xl.analysis.valuation import is_appraised
from firerisk_xl.live import formulas as f
from firerisk_xl.live.calculation import Row, Span
from firerisk_xl.live.fires import FireFormulas
from firerisk_xl.live.formulas import ZERO, Formula
from firerisk_xl.live.investments import Investment, InvestmentFormulas
from firerisk_xl.live.losses import LossFormulas
from firerisk_xl.live.plan import Plan
from firerisk_xl.live.spread import SpreadFormulas
from firerisk_xl.live.tabs import Tabs
from firerisk_xl.live.values import Values
from firerisk_xl.model.costs import KINDS, Kind
from firerisk_xl.pages import phrases
from firerisk_xl.pages.canvas import Canvas
from firerisk_xl.text import Text


@dataclass
class LiveResults:
    """`expected` and `investments` are by alternative, and `by_compartment` is of the first.

    `excesses` are above 0 where branches have been scaled to sum to 1.
    """

    expected: list[dict[Kind, Row]] = field(default_factory=list)
    by_compartment: dict[str, Row] = field(default_factory=dict)
    investments: list[Investment] = field(default_factory=list)
    excesses: Span | None = None
    burnt_sets: Canvas | None = None


def live_results(plan: Plan, values: Values, tabs: Tabs) -> LiveResults:
    site, sheet, found = plan.site, tabs.results, LiveResults()
    risks: list[Formula] = []
    excesses: dict[object, tuple[Text, Formula]] = {}

    def if_valid(formula: Formula) -> Formula:
        return f.if_(values.faults > ZERO, f.NOT_AVAILABLE, formula)

    def annual(losses: LossFormulas, amounts: Span) -> Formula:
        return if_valid(f.sumproduct(losses.frequencies, amounts))

    for index, alternative in enumerate(site.alternatives):
        tabs.calculation.alternative, name = index + 1, alternative.name
        at_base = plan.study.deterministic(index)
        fires = FireFormulas(at_base.model, plan.cases, values, tabs)
        spread = SpreadFormulas(at_base, plan.buildings[index], fires, values, tabs)
        losses = LossFormulas(at_base, fires, spread, values, tabs)
        excesses |= {excess.parts: (label, excess) for label, excess in fires.excesses}

        formulas = {kind: annual(losses, amounts) for kind, amounts in losses.amounts.items()}
        sheet.heading(f"{name}: " + phrases.expected_loss(site.settings))
        rows: dict[Kind, Row] = {}
        for kind in sorted(KINDS, key=lambda kind: kind == "owner"):
            if kind == "owner" and kind not in formulas:
                formulas[kind] = f.max_(rows["total"] - rows["insurer"], ZERO)
            if kind in formulas:
                rows[kind] = sheet.row(phrases.KIND_NAMES[kind] + f" – {name}", formulas[kind])
        found.expected.append({kind: rows[kind] for kind in KINDS if kind in rows})
        risks.append(rows[site.settings.perspective])
        if tolerance := values.get("risk_tolerance"):
            risk = annual(losses, losses.risk_values(tolerance))
            risks[-1] = sheet.row(Text("Risk value", "Riskvärde") + f" – {name}", risk)
        if index == 0:
            parts = losses.by_compartment()
            heading = name + Text(": by where the fire starts", ": per startområde")
            block = sheet.block(heading, [(place, if_valid(x)) for place, x in parts.items()])
            found.by_compartment = dict(zip(parts, block.rows, strict=True))
            found.burnt_sets = spread.table

    if is_appraised(site):
        investments = InvestmentFormulas(site, risks, values, tabs)
        for index in range(len(site.alternatives)):
            tabs.calculation.alternative = index + 1
            found.investments.append(investments.of(index))
    tabs.calculation.alternative = 0
    if excesses:
        heading = Text(
            "Above 0 where shares have been scaled to sum to 1",
            "Över 0 där andelar har skalats till summan 1",
        )
        found.excesses = tabs.fires.block(heading, excesses.values())
    return found
