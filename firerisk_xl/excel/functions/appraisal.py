"""What a protection is worth."""

from __future__ import annotations

import numpy as np

from firerisk_xl.analysis import appraisal
from firerisk_xl.evidence.checks import Number
from firerisk_xl.excel.functions import arguments as a
from firerisk_xl.excel.functions.declare import FunctionGroup
from firerisk_xl.problems import FireRiskError
from firerisk_xl.text import Text

GROUP = FunctionGroup(Text("Investment", "Investering"))

_INVESTMENT = a.number("The investment, paid at once.", "Investeringen, som betalas direkt.")
_RATE = a.number("The discount rate, such as 0.06 or 6 %.", "Kalkylräntan, som 0,06 eller 6 %.")
_YEARS = a.years('The number of years, or "forever".', 'Antalet år, eller "för alltid".')
_LIFETIME = a.number(
    "The years after which the investment is paid again. What is left of it at the end is "
    "credited. Default: paid once.",
    "Antal år tills investeringen betalas på nytt. Restvärdet vid slutet tillgodoräknas. "
    "Standard: betalas en gång.",
)
_PROTECTION = (
    _INVESTMENT,
    a.number("Its extra cost a year.", "Merkostnaden per år."),
    a.number("The annual risk without it.", "Den årliga risken utan skyddet."),
    a.number("The annual risk with it.", "Den årliga risken med skyddet."),
)


@GROUP.function(
    Text(
        "The risk-adjusted net present value of a protection: the fall in annual risk, less its "
        "costs.",
        "Det riskjusterade kapitalvärdet av ett skydd: minskningen av den årliga risken minus "
        "kostnaderna.",
    ),
    *_PROTECTION,
    _RATE,
    _YEARS,
    _LIFETIME,
    example=(5, 0.05, 10, 8, 0.1, 5),
)
def npv(
    investment: float,
    annual_cost: float,
    risk_before: float,
    risk_after: float,
    rate: float,
    years: float,
    lifetime: float | None = None,
) -> Number:
    return appraisal.risk_adjusted_npv(
        investment, annual_cost, risk_before, risk_after, rate, years, lifetime
    )


@GROUP.function(
    Text(
        "The benefit-cost ratio of a protection: the present value of the fall in risk over that "
        "of its costs.",
        "Nyttokostnadskvoten för ett skydd: nuvärdet av den minskade risken delat med nuvärdet av "
        "dess kostnader.",
    ),
    *_PROTECTION,
    _RATE,
    _YEARS,
    _LIFETIME,
    example=(5, 0.05, 10, 8, 0.1, 5),
)
def benefit_cost_ratio(
    investment: float,
    annual_cost: float,
    risk_before: float,
    risk_after: float,
    rate: float,
    years: float,
    lifetime: float | None = None,
) -> float:
    benefit = appraisal.risk_adjusted_npv(0, 0, risk_before, risk_after, rate, years)
    cost = -appraisal.risk_adjusted_npv(investment, annual_cost, 0, 0, rate, years, lifetime)
    if (ratio := appraisal.benefit_cost_ratio(float(benefit), float(cost))) is None:
        raise FireRiskError(
            Text(
                "There is no ratio, as the costs are not above 0.",
                "Det finns ingen kvot, eftersom kostnaderna inte är över 0.",
            )
        )
    return ratio


@GROUP.function(
    Text(
        "The internal rate of return of a protection: the discount rate at which its net present "
        "value is 0.",
        "Internräntan för ett skydd: den kalkylränta där dess kapitalvärde är 0.",
    ),
    *_PROTECTION,
    _YEARS,
    _LIFETIME,
    example=(5, 0.05, 10, 8, 5),
)
def irr(
    investment: float,
    annual_cost: float,
    risk_before: float,
    risk_after: float,
    years: float,
    lifetime: float | None = None,
) -> float:
    gain = risk_before - risk_after - annual_cost
    if (rate := appraisal.internal_rate_of_return(gain, {lifetime: investment}, years)) is None:
        raise FireRiskError(
            Text(
                "No single rate makes the net present value 0.",
                "Det finns ingen entydig ränta som ger kapitalvärdet 0.",
            )
        )
    return rate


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
        "Ett alternativs årskostnad: risken, driften och investeringen som annuitet.",
    ),
    a.number("The annual risk.", "Den årliga risken."),
    _INVESTMENT,
    _YEARS,
    a.number("The discount rate. Default 0.", "Kalkylräntan. Standard 0."),
    a.number("Upkeep a year. Default 0.", "Drift per år. Standard 0."),
    _LIFETIME,
    example=(154, 9900, 40),
)
def annual_total_cost(
    risk: float,
    investment: float,
    years: float,
    rate: float = 0,
    annual_cost: float = 0,
    lifetime: float | None = None,
) -> Number:
    return appraisal.annual_total_cost(risk, investment, years, rate, annual_cost, lifetime)


@GROUP.function(
    Text(
        "The sure amount that is worth as much as an uncertain one, under exponential utility.",
        "Det säkra belopp som är värt lika mycket som ett osäkert, med exponentiell nyttofunktion.",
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
        "Den säkra årskostnad som är likvärdig med ett antal skador, var och en med sin frekvens.",
    ),
    a.numbers("The losses, as positive amounts.", "Skadorna, som positiva belopp."),
    a.numbers(
        "How often a year each occurs; not cumulative.",
        "Varje skadas frekvens per år, inte kumulativt.",
    ),
    a.number(
        "The risk tolerance. Without it, the result is the expected loss.",
        "Risktoleransen. Utan den blir resultatet den förväntade skadekostnaden.",
    ),
    example=([[100, 50000]], [[0.5, 0.002]], 100000),
)
def risk_value(
    losses: list[float], frequencies: list[float], tolerance: float | None = None
) -> float:
    return appraisal.annual_risk_value(np.array(losses), np.array(frequencies), tolerance)
