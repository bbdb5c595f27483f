"""What a protection is worth."""

from __future__ import annotations

import numpy as np

from firerisk_xl.analysis import appraisal
from firerisk_xl.evidence.checks import Number
from firerisk_xl.excel.functions import arguments as a
from firerisk_xl.excel.functions.declare import FunctionGroup
from firerisk_xl.text import Text

GROUP = FunctionGroup(Text("Investment", "Investering"))

_INVESTMENT = a.number("The investment, paid at once.", "Investeringen, som betalas direkt.")
_RATE = a.number("The discount rate, such as 0.06 or 6 %.", "Kalkylräntan, som 0,06 eller 6 %.")
_YEARS = a.number("The number of years.", "Antalet år.")


@GROUP.function(
    Text(
        "The risk-adjusted net present value of a protection: the fall in annual risk, less its "
        "costs.",
        "Det riskjusterade nuvärdet av ett skydd: minskningen av den årliga risken, minus dess "
        "kostnader.",
    ),
    _INVESTMENT,
    a.number("Its extra cost a year.", "Dess merkostnad per år."),
    a.number("The annual risk without it.", "Den årliga risken utan skyddet."),
    a.number("The annual risk with it.", "Den årliga risken med skyddet."),
    _RATE,
    _YEARS,
    example=(5, 0.05, 10, 8, 0.1, 5),
)
def npv(
    investment: float,
    annual_cost: float,
    risk_before: float,
    risk_after: float,
    rate: float,
    years: float,
) -> Number:
    return appraisal.risk_adjusted_npv(
        investment, annual_cost, risk_before, risk_after, rate, years
    )


@GROUP.function(
    Text(
        "The present value of 1 paid at the end of each year.",
        "Nuvärdet av 1 som betalas i slutet av varje år.",
    ),
    _RATE,
    _YEARS,
    example=(0.06, 25),
)
def annuity_factor(rate: float, years: float) -> Number:
    return appraisal.annuity_factor(rate, years)


@GROUP.function(
    Text(
        "A design's cost a year: its risk, its upkeep and its investment as an annuity.",
        "En utformnings kostnad per år: dess risk, dess drift och investeringen som annuitet.",
    ),
    a.number("The annual risk.", "Den årliga risken."),
    _INVESTMENT,
    _YEARS,
    a.number("The discount rate. Default 0.", "Kalkylräntan. Standard 0."),
    a.number("Upkeep a year. Default 0.", "Drift per år. Standard 0."),
    example=(154, 9900, 40),
)
def annual_total_cost(
    risk: float, investment: float, years: float, rate: float = 0, annual_cost: float = 0
) -> Number:
    return appraisal.annual_total_cost(risk, investment, years, rate, annual_cost)


@GROUP.function(
    Text(
        "The sure amount that is worth as much as an uncertain one, under exponential utility.",
        "Det säkra belopp som är värt lika mycket som ett osäkert, vid exponentiell nytta.",
    ),
    a.numbers(
        "The possible amounts. Gains are positive and losses negative.",
        "De möjliga beloppen. Vinster är positiva och förluster negativa.",
    ),
    a.numbers("Their probabilities, which sum to 1.", "Deras sannolikheter, med summan 1."),
    a.number("The risk tolerance, in the amounts' unit.", "Risktoleransen, i beloppens enhet."),
    example=([[1000, -8000]], [[0.9, 0.1]], 160000),
)
def certainty_equivalent(
    amounts: list[float], probabilities: list[float], tolerance: float
) -> float:
    return appraisal.certainty_equivalent(np.array(amounts), np.array(probabilities), tolerance)


@GROUP.function(
    Text(
        "The sure cost a year that is as bad as some losses, each at its own frequency.",
        "Den säkra kostnad per år som är lika illa som ett antal skador, var och en med sin "
        "frekvens.",
    ),
    a.numbers("The losses, as positive amounts.", "Skadorna, som positiva belopp."),
    a.numbers(
        "How often a year each occurs; not cumulative.",
        "Hur ofta per år var och en inträffar; inte kumulativt.",
    ),
    a.number(
        "The risk tolerance. Without it, the result is the expected loss.",
        "Risktoleransen. Utan den blir resultatet den förväntade skadan.",
    ),
    example=([[100, 50000]], [[0.5, 0.002]], 100000),
)
def risk_value(
    losses: list[float], frequencies: list[float], tolerance: float | None = None
) -> float:
    return appraisal.annual_risk_value(np.array(losses), np.array(frequencies), tolerance)
