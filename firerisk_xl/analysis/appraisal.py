"""The arithmetic of an investment in fire protection, on plain numbers or one number a case.

Johansson 2004, report 3130, §2.2, and Johansson 1999, report 3102, §8.4 and §8.5.
"""

from __future__ import annotations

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
_INVESTMENT = Text("The investment", "Investeringen")
_ANNUAL_COST = Text("The annual cost", "Årskostnaden")
_RISK = Text("The annual risk", "Den årliga risken")
_TOLERANCE = Text("The risk tolerance", "Risktoleransen")
_PROBABILITY = Text("A probability", "En sannolikhet")


@case_by_case
def annuity_factor(rate: Number, years: Number) -> Number:
    """The present value of 1 paid at the end of each year."""
    rates, periods = between(rate, _RATE), not_negative(years, _YEARS)
    discounted = -np.expm1(-periods * np.log1p(rates)) / np.where(rates > 0, rates, 1)
    return plain(np.where(rates > 0, discounted, periods))


@case_by_case
def risk_adjusted_npv(
    investment: Number,
    annual_cost: Number,
    risk_before: Number,
    risk_after: Number,
    rate: Number,
    years: Number,
) -> Number:
    """The net present value of a protection: the discounted fall in annual risk, less its costs.

    `investment` is paid now. `annual_cost` and the two risks are amounts a year, counted at the end
    of each of `years`; a saving is a negative cost. `rate` is the discount rate, from 0 to 1.

    >>> round(risk_adjusted_npv(1000, 20, risk_before=500, risk_after=200, rate=0.1, years=10))
    720
    """
    fall = finite(risk_before, _RISK) - finite(risk_after, _RISK)
    gain = fall - finite(annual_cost, _ANNUAL_COST)
    return plain(gain * annuity_factor(rate, years) - finite(investment, _INVESTMENT))


@case_by_case
def annual_total_cost(
    risk: Number, investment: Number, years: Number, rate: Number = 0.0, annual_cost: Number = 0.0
) -> Number:
    """Risk, upkeep and the investment as an annuity. At a rate of 0 it is written off evenly.

    `risk`, `annual_cost` and the result are amounts a year. `rate` is from 0 to 1.

    >>> annual_total_cost(risk=200, investment=1000, years=10, annual_cost=20)
    320.0
    """
    capital = finite(investment, _INVESTMENT) / annuity_factor(rate, positive(years, _YEARS))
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
                "({loss:amount}), som då skulle väga över allt annat hur sällsynt den än är. Ange "
                "den i samma enhet som skadorna (en tumregel är 6 % av omsättningen), eller "
                "lämna den tom.",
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
