"""The arithmetic of an investment in fire protection, on plain numbers or one number a case.

Johansson 2004, report 3130, §2.2, and Johansson 1999, report 3102, §8.4 and §8.5.
"""

from __future__ import annotations

import math
from collections.abc import Mapping

import numpy as np

from firerisk_xl.arrays import Floats
from firerisk_xl.evidence.checks import (
    Number,
    between,
    case_by_case,
    finite,
    not_negative,
    plain,
    positive,
    require,
    single,
)
from firerisk_xl.problems import FireRiskError
from firerisk_xl.text import Text

# exp(100) is 3e43: no one means that, and sums of its square still fit in a float.
MOST_TOLERANCES = 100

_RATE = Text("The discount rate", "Kalkylräntan")
_YEARS = Text("The number of years", "Antalet år")
_LIFETIME = Text("The lifetime", "Livslängden")
_INVESTMENT = Text("The investment", "Investeringen")
_ANNUAL_COST = Text("The annual cost", "Årskostnaden")
_RISK = Text("The annual risk", "Den årliga risken")
_TOLERANCE = Text("The risk tolerance", "Risktoleransen")
_PROBABILITY = Text("A probability", "En sannolikhet")


@case_by_case
def annuity_factor(rate: Number, years: Number) -> Number:
    """The present value of 1 paid at the end of each year. `years` may be `math.inf`."""
    return plain(_annuity(*_checked(rate, years)))


@case_by_case
def renewal_factor(rate: Number, years: Number, lifetime: Number | None) -> Number:
    """The present value of investing 1 now, and again at each multiple of `lifetime`.

    After `years`, which may be `math.inf`, the unused share of the last investment is credited,
    in a straight line. With no lifetime it is paid once, and nothing is left.

    >>> renewal_factor(rate=0, years=25, lifetime=10)
    2.5
    """
    if lifetime is None:
        return 1.0
    return plain(_renewals(*_checked(rate, years), positive(lifetime, _LIFETIME)))


def _checked(rate: Number, years: Number) -> tuple[Floats, Floats]:
    rates, is_endless = between(rate, _RATE), np.asarray(years) == math.inf
    periods = not_negative(np.where(is_endless, 0, years) if is_endless.any() else years, _YEARS)
    if (is_endless & (rates == 0)).any():
        raise FireRiskError(
            Text(
                "An endless horizon needs a discount rate above 0.",
                "En oändlig tidshorisont kräver en kalkylränta över 0.",
            )
        )
    return rates, np.where(is_endless, math.inf, periods)


def _annuity(rates: Floats, years: Number) -> Floats:
    """For any rates above −1."""
    discounted = -np.expm1(-years * np.log1p(rates)) / np.where(rates == 0, 1, rates)
    return np.where(rates == 0, years, discounted)


def _renewals(rates: Floats, years: Number, lifetime: Number) -> Floats:
    """For any rates above −1. The payments are a geometric series: a ratio of two annuities."""
    paid = _annuity(rates, np.ceil(years / lifetime) * lifetime) / _annuity(rates, lifetime)
    lives = np.where(np.isinf(years), 0, years / lifetime)
    return np.asarray(paid - (np.ceil(lives) - lives) * np.exp(-years * np.log1p(rates)))


@case_by_case
def risk_adjusted_npv(
    investment: Number,
    annual_cost: Number,
    risk_before: Number,
    risk_after: Number,
    rate: Number,
    years: Number,
    lifetime: Number | None = None,
) -> Number:
    """The net present value of a protection: the discounted fall in annual risk, less its costs.

    `investment` is paid now. `annual_cost` and the two risks are amounts a year, counted at the end
    of each of `years`; a saving is a negative cost. `rate` is the discount rate, from 0 to 1.
    `years` may be `math.inf`. With a `lifetime`, the investment is paid again each time that it
    runs out, and the unused share of the last one is credited at the end.

    >>> round(risk_adjusted_npv(1000, 20, risk_before=500, risk_after=200, rate=0.1, years=10))
    720
    """
    fall = finite(risk_before, _RISK) - finite(risk_after, _RISK)
    gain = fall - finite(annual_cost, _ANNUAL_COST)
    capital = finite(investment, _INVESTMENT) * renewal_factor(rate, years, lifetime)
    return plain(gain * annuity_factor(rate, years) - capital)


def benefit_cost_ratio(benefit: float, cost: float) -> float | None:
    """Of the present values of the fall in risk and the extra costs, if those are above 0."""
    return benefit / cost if cost > 0 else None


def internal_rate_of_return(
    gain: float, investments: Mapping[float | None, float], years: float
) -> float | None:
    """The discount rate at which a net `gain` a year just pays for `investments`, by lifetime.

    A negative rate is given only where there is no other. None if no rate does it, or several.

    >>> round(internal_rate_of_return(60, {None: 500}, math.inf), 6)
    0.12
    """
    lifetimes = [
        single(positive(each, _LIFETIME), _LIFETIME) for each in investments if each is not None
    ]
    _checked(1, years)

    def signs(growth: Floats) -> Floats:
        """Of the net present value, where `growth` is ln(1 + rate)."""
        rates = np.expm1(growth)
        value = gain * _annuity(rates, years)
        for lifetime, amount in investments.items():
            value = value - amount * (1 if lifetime is None else _renewals(rates, years, lifetime))
        return np.sign(value)

    grid = np.geomspace(1e-9, 20, 1000)
    searches = [grid]
    if math.isfinite(years):
        # Further down, the discount factors overflow.
        below = -grid[grid * (years + max(lifetimes, default=0)) < 600]
        searches.append(np.append(below[::-1], grid[0]))
    for growth in searches:
        growth = growth[signs(growth) != 0]
        crossings = np.flatnonzero(np.diff(signs(growth)))
        if len(crossings) > 1:
            return None
        if len(crossings) == 1:
            place = int(crossings[0])
            for _ in range(8):  # each round narrows the bracket a hundredfold
                growth = np.linspace(growth[place], growth[place + 1], 101)
                place = int(np.diff(signs(growth)).astype(bool).argmax())
            return float(np.expm1(growth[place]))
    return None


@case_by_case
def annual_total_cost(
    risk: Number,
    investment: Number,
    years: Number,
    rate: Number = 0.0,
    annual_cost: Number = 0.0,
    lifetime: Number | None = None,
) -> Number:
    """Risk, upkeep and the investment as an annuity. At a rate of 0 it is written off evenly.

    `risk`, `annual_cost` and the result are amounts a year. `rate` is from 0 to 1. `years` and
    `lifetime` are as in `risk_adjusted_npv`.

    >>> annual_total_cost(risk=200, investment=1000, years=10, annual_cost=20)
    320.0
    """
    annuity = annuity_factor(rate, years)
    positive(np.minimum(years, 1), _YEARS)
    capital = finite(investment, _INVESTMENT) * renewal_factor(rate, years, lifetime) / annuity
    return plain(finite(risk, _RISK) + finite(annual_cost, _ANNUAL_COST) + capital)


def certainty_equivalent(amounts: Number, probabilities: Number, tolerance: float) -> float:
    """The sure amount that is worth as much as a lottery, under exponential utility.

    Gains are positive and losses negative. The probabilities sum to 1.

    It is −R ln Σ p exp(−amount / R), where R is the risk `tolerance`, in the unit of the amounts.

    >>> round(certainty_equivalent([0, -1000], [0.99, 0.01], tolerance=500), 1)
    -31.0
    """
    gains = finite(amounts, Text("An amount", "Ett belopp"))
    gains, chances = _paired(gains, between(probabilities, _PROBABILITY))
    total = np.asarray(chances.sum())
    message = Text(
        "The probabilities must sum to 1, not {value}.",
        "Sannolikheterna måste ha summan 1, inte {value}.",
    )
    require(np.abs(total - 1) < 1e-6, total, message)
    scale = single(positive(tolerance, _TOLERANCE), _TOLERANCE)
    gains, chances = gains[chances > 0], chances[chances > 0] / total
    worst = gains.min()  # measured from the worst, no exponent is above 0
    exponents = (worst - gains) / scale
    below_one = chances @ np.expm1(exponents)
    logarithm = np.log1p(below_one) if below_one > -0.5 else np.log(chances @ np.exp(exponents))
    return float(worst - scale * logarithm)


def annual_risk_value(losses: Number, frequencies: Number, tolerance: float | None = None) -> float:
    """The sure cost a year that is as bad as these losses, each at its frequency a year.

    With no tolerance it is the expected loss.
    """
    amounts, rates = _paired(
        not_negative(losses, Text("A loss", "En skada")),
        not_negative(frequencies, Text("A frequency", "En frekvens")),
    )
    expected = float(rates @ amounts)
    if tolerance is None:
        return expected
    scale = single(positive(tolerance, _TOLERANCE), _TOLERANCE)
    return expected + float(risk_premium(amounts[:, None], rates[:, None], scale)[0])


def risk_premium(losses: Floats, frequencies: Floats, tolerance: float) -> Floats:
    """What aversion adds to the expected loss of Poisson fires, [events, cases] -> [cases]."""
    losses = np.where(frequencies > 0, losses, 0)
    if (largest := float(losses.max(initial=0)) / tolerance) > MOST_TOLERANCES:
        raise FireRiskError(
            Text(
                "The Risk tolerance ({tolerance:,.10g}) is far below the largest loss "
                "({loss:amount}), which would then outweigh all else however rare it is. Give it "
                "in the same unit as the losses (a rule of thumb is 6 % of the turnover), or "
                "leave it blank.",
                "Risktoleransen ({tolerance:,.10g}) ligger långt under den största skadan "
                "({loss:amount}), som då skulle dominera resultatet hur sällsynt den än är. Ange "
                "den i samma enhet som skadorna (en tumregel är 6 % av omsättningen), eller lämna "
                "den tom.",
            ).format(tolerance=tolerance, loss=largest * tolerance)
        )
    return np.asarray(np.einsum("ec,ec->c", frequencies, premium_of(losses, tolerance)))


def premium_of(losses: Floats, tolerance: float) -> Floats:
    """What exponential utility adds to each loss."""
    ratios = losses / tolerance
    return np.asarray(tolerance * (np.expm1(ratios) - ratios))


def _paired(amounts: Floats, weights: Floats) -> tuple[Floats, Floats]:
    if amounts.size != weights.size:
        raise FireRiskError(
            Text(
                "The two lists must be equally long, not {first} and {second} numbers.",
                "De två listorna måste vara lika långa, inte {first} och {second} tal.",
            ).format(first=amounts.size, second=weights.size)
        )
    return amounts.ravel(), weights.ravel()
