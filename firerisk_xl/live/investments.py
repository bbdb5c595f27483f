"""Net present value, benefit-cost ratio and internal rate of return, as `analysis.appraisal`."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from firerisk_xl.analysis.appraisal import annuity_factor
from firerisk_xl.analysis.valuation import baseline_of
from firerisk_xl.live import formulas as f
from firerisk_xl.live.calculation import CalculationSheet, Row
from firerisk_xl.live.formulas import ONE, ZERO, Formula
from firerisk_xl.live.inputs import lifetime_key
from firerisk_xl.live.tabs import Tabs
from firerisk_xl.live.values import Values
from firerisk_xl.model.site import Site
from firerisk_xl.pages.decisions.returns import FIELDS
from firerisk_xl.pages.decisions.words import npv_name
from firerisk_xl.text import Text

RATIO, IRR = (field.heading for field in FIELDS)
NONE = f.words("–")

# The rates that the search starts from, as ln(1 + rate). Further down, 400 years would overflow.
_BELOW = (-np.geomspace(1.7, 0.005, 12)).tolist()
_GROWTHS = [*_BELOW, 1e-6, *np.geomspace(0.005, 20, 28).tolist()]
_HALVINGS = 32
_ANNUITY = Text("Present value of 1 a year", "Nuvärde av 1 per år")
_RENEWAL = Text(
    "Present value of investing 1, with renewals and residual value",
    "Nuvärde av att investera 1, med reinvesteringar och restvärde",
)


@dataclass(frozen=True)
class Investment:
    """The baseline has no ratio and no rate."""

    npv: Row
    ratio: Row | None = None
    irr: Row | None = None


@dataclass(frozen=True)
class _Rate:
    """The present values of 1 a year for so many years, and of 1 after so many years."""

    perpetuity: Formula
    annuity: Callable[[Formula], Formula]
    discount: Callable[[Formula], Formula]


def _of_rate(rate: Formula) -> _Rate:
    def annuity(years: Formula) -> Formula:
        return f.call("PV", annuity_factor(rate.value, years.value), rate, years, f.number(-1))

    return _Rate(ONE / rate, annuity, lambda years: ONE / (ONE + rate) ** years)


def _of_growth(growth: Formula) -> _Rate:
    """By ln(1 + rate), as PV overflows at the highest rates that are tried."""
    rate = f.exp(growth) - ONE

    def discount(years: Formula) -> Formula:
        return f.exp(-(growth * years))

    return _Rate(ONE / rate, lambda years: (ONE - discount(years)) / rate, discount)


class InvestmentFormulas:
    """`risks` are the annual values of the risk, by alternative."""

    def __init__(self, site: Site, risks: Sequence[Formula], values: Values, tabs: Tabs) -> None:
        self._site, self._risks, self._values, self._tabs = site, risks, values, tabs
        self._baseline, self._horizon = baseline_of(site), values.get("horizon")
        self._npv = npv_name(site.settings)

    def of(self, alternative: int) -> Investment:
        sheet, baseline = self._tabs.results, self._baseline
        name = self._site.alternatives[alternative].name
        sheet.heading(
            Text("{name} against {baseline}", "{name} mot {baseline}").format(
                name=name, baseline=self._site.alternatives[baseline].name
            )
        )
        if alternative == baseline:
            sheet.heading(name + Text(": the baseline", ": jämförelsealternativet"))
            return Investment(sheet.row(self._npv, self._risks[baseline] - self._risks[baseline]))
        fall = sheet.row(
            Text("Fall in risk, a year", "Minskad risk per år"),
            self._risks[baseline] - self._risks[alternative],
        )
        upkeep = sheet.row(
            Text("Extra annual cost", "Merkostnad per år"),
            self._price(alternative, "annual_cost") - self._price(baseline, "annual_cost"),
        )
        annuity, capital = self._factors(
            alternative, _of_rate(self._values["discount_rate"]), sheet
        )
        benefit = sheet.row(
            Text("Fall in risk, present value", "Minskad risk, nuvärde"), fall * annuity
        )
        cost = sheet.row(
            Text("Extra costs, present value", "Merkostnader, nuvärde"),
            capital + upkeep * annuity,
        )
        npv = sheet.row(self._npv, benefit - cost)
        ratio = sheet.row(RATIO, f.if_(cost > ZERO, benefit / cost, NONE))
        gain = sheet.row(Text("Net gain, a year", "Nettovinst per år"), fall - upkeep)
        return Investment(npv, ratio, None if capital is ZERO else self._irr(alternative, gain))

    def _price(self, alternative: int, kind: str) -> Formula:
        quantity = getattr(self._site.alternatives[alternative], kind)
        return ZERO if quantity is None else self._values[quantity]

    def _factors(
        self, alternative: int, rate: _Rate, sheet: CalculationSheet, at: Text | str = ""
    ) -> tuple[Formula, Formula]:
        """The present values of 1 a year, and of the extra investments."""
        horizon = self._horizon
        annuity = sheet.row(at + _ANNUITY, rate.annuity(horizon) if horizon else rate.perpetuity)

        def capital(index: int) -> Formula:
            price, lifetime = (
                self._price(index, "investment"),
                self._values.get(lifetime_key(index)),
            )
            if lifetime is None or price is ZERO:
                return price
            name = f" ({self._site.alternatives[index].name})"
            if horizon is None:
                factor = annuity / rate.annuity(lifetime)
            else:
                lives = horizon / lifetime
                count = self._tabs.results.row(
                    Text(
                        "Times that the investment is paid",
                        "Antal gånger som investeringen betalas",
                    )
                    + name,
                    f.call("ROUNDUP", np.ceil(lives.value), lives, ZERO),
                )
                factor = rate.annuity(count * lifetime) / rate.annuity(lifetime)
                factor -= (count - lives) * rate.discount(horizon)
            return price * sheet.row(at + _RENEWAL + name, factor)

        return annuity, capital(alternative) - capital(self._baseline)

    def _irr(self, alternative: int, gain: Formula) -> Row:
        """The internal rate of return, bracketed on a grid of rates and found by bisection.

        A negative rate is given only where there is no other, and none if there are several.
        """
        sheet, constants = self._tabs.returns, self._tabs.constants
        name = self._site.alternatives[alternative].name

        def npv_at(growth: Formula, label: Text) -> Formula:
            annuity, capital = self._factors(alternative, _of_growth(growth), sheet, label + ": ")
            return gain * annuity - capital

        growths = _GROWTHS if self._horizon else _GROWTHS[len(_BELOW) :]
        rates = [Text("At {x:.4g} %", "Vid {x:.4g} %").format(x=100 * np.expm1(x)) for x in growths]
        heading = Text(
            "Rates that are tried, as ln(1 + rate)", "Räntor som prövas, som ln(1 + ränta)"
        )
        grid = constants.constants(heading, zip(rates, growths, strict=True))
        sheet.heading(
            Text("Factors at the rates that are tried", "Faktorer vid räntorna som prövas")
        )
        tried = [(label, npv_at(row, label)) for label, row in zip(rates, grid.rows, strict=True)]
        npvs = sheet.block(f"{name}: " + self._npv, tried)
        changes = sheet.block(
            name
            + Text(
                ": 1 if the sign changes before the next rate",
                ": 1 om tecknet byts före nästa ränta",
            ),
            [
                (label, f.if_((one > ZERO).equals(other > ZERO), ZERO, ONE))
                for label, (one, other) in zip(rates, pairwise(npvs.rows), strict=False)
            ],
        )

        def first_change(cells: Formula) -> Formula:
            return f.call("MATCH", np.argmax(cells.value, axis=0) + 1.0, f.max_(cells), cells, ZERO)

        sheet.heading(name + Text(": bisection", ": intervallhalvering"))
        above = changes.part(len(growths) - len(_GROWTHS) + len(_BELOW))
        count, place = f.sum_(above), first_change(above)
        if self._horizon:
            below, is_above = changes.part(0, len(_BELOW)), f.sum_(above) > ZERO
            skipped = f.call("ROWS", len(_BELOW), below)
            count = f.if_(is_above, count, f.sum_(below))
            place = f.if_(is_above, skipped + place, first_change(below))
        count = sheet.row(Text("Changes of sign", "Teckenbyten"), count)
        place = sheet.row(Text("Place of the first", "Plats för det första"), place)
        low = sheet.row(
            Text("From, as ln(1 + rate)", "Från, som ln(1 + ränta)"), f.index(grid, place)
        )
        step = sheet.row(Text("Width", "Bredd"), f.index(grid, place + ONE) - low)
        start = sheet.row(
            Text("Sign at the start", "Tecken i början"), f.sign(f.index(npvs, place))
        )
        growth, direction = low, ONE
        for halving in range(1, _HALVINGS + 1):
            label = Text("Step {n}", "Steg {n}").format(n=halving)
            step = sheet.row(label + Text(": length", ": längd"), step / f.number(2))
            growth = sheet.row(
                label + Text(": ln(1 + rate)", ": ln(1 + ränta)"), growth + direction * step
            )
            if halving < _HALVINGS:
                direction = start * f.sign(
                    sheet.row(label + ": " + self._npv, npv_at(growth, label))
                )
        return sheet.row(IRR, f.if_(count.equals(ONE), f.exp(growth) - ONE, NONE))
