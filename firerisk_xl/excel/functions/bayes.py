"""Updating an estimate with what has been observed."""

from __future__ import annotations

from firerisk_xl.evidence import checks
from firerisk_xl.evidence.observations import Observation
from firerisk_xl.evidence.updating import update
from firerisk_xl.excel.functions import arguments as a
from firerisk_xl.excel.functions.declare import FunctionGroup
from firerisk_xl.model.distributions import Beta, Discrete, Distribution, Gamma
from firerisk_xl.model.quantity import Measure
from firerisk_xl.problems import FireRiskError
from firerisk_xl.text import Text

GROUP = FunctionGroup(Text("Bayesian updating", "Bayesiansk uppdatering"))

_MEASURES = {
    Measure.FREQUENCY: Text("frequency", "frekvens"),
    Measure.PROBABILITY: Text("probability", "sannolikhet"),
}
_DECAY = a.number(
    "From 0 to 1: scales the weight of what was known before each observation. Default 1.",
    "Från 0 till 1: skalar vikten av det som var känt före varje observation. Standard 1.",
)
_A = a.number("The prior's first parameter, a.", "Apriorifördelningens första parameter, a.")
_B = a.number("The prior's second parameter, b.", "Apriorifördelningens andra parameter, b.")
_UNEVEN = Text("The two lists differ in length.", "De två listorna är olika långa.")
_NO_WEIGHT = Text("Some weight must be above 0.", "Minst en vikt måste vara över 0.")
_REPEATED = Text("The values must rise.", "Värdena måste vara stigande.")


def _pairs(first: list[float], second: list[float]) -> list[tuple[float, float]]:
    if len(first) != len(second):
        raise FireRiskError(_UNEVEN)
    return list(zip(first, second, strict=True))


def _positive(**parameters: float) -> list[float]:
    return [float(checks.positive(value, Text(name, name))) for name, value in parameters.items()]


def _updated(prior: Distribution, measure: Measure, seen: list[Observation]) -> list[list[float]]:
    result = update(prior, measure, seen)
    after = result.posterior
    assert isinstance(after, Beta | Gamma)
    parameters = [after.a, after.b] if isinstance(after, Beta) else [after.shape, after.rate]
    return [[result.mean, result.p5, result.p95, *parameters]]


@GROUP.function(
    Text(
        "Updates a gamma-distributed fire frequency. One row: mean, 5th and 95th percentile, "
        "new shape and new rate.",
        "Uppdaterar en gammafördelad brandfrekvens. En rad: medelvärde, 5:e och 95:e percentil, "
        "ny form och ny intensitet.",
    ),
    a.number("The prior's shape.", "Apriorifördelningens form."),
    a.number("The prior's rate, in years.", "Apriorifördelningens intensitet, i år."),
    a.numbers("Fires in each period, oldest first.", "Bränder i varje period, äldst först."),
    a.numbers("The years of each period.", "Antal år i varje period."),
    _DECAY,
    example=(1, 2, 1, 3),
)
def update_frequency(
    shape: float, rate: float, fires: list[float], years: list[float], decay: float = 1
) -> list[list[float]]:
    seen = [
        Observation(exposure=time, events=count, decay=decay)
        for count, time in _pairs(fires, years)
    ]
    return _updated(Gamma(*_positive(shape=shape, rate=rate)), Measure.FREQUENCY, seen)


@GROUP.function(
    Text(
        "Updates a beta-distributed probability with trials. One row: mean, 5th and 95th "
        "percentile, new a and new b.",
        "Uppdaterar en betafördelad sannolikhet med försök. En rad: medelvärde, 5:e och 95:e "
        "percentil, nytt a och nytt b.",
    ),
    _A,
    _B,
    a.numbers("Successes in each round, oldest first.", "Lyckade försök per omgång, äldst först."),
    a.numbers("Trials in each round.", "Försök per omgång."),
    _DECAY,
    example=(2, 2, 18, 20),
)
def update_probability(
    a: float, b: float, successes: list[float], trials: list[float], decay: float = 1
) -> list[list[float]]:
    seen = [
        Observation(exposure=n, events=count, decay=decay) for count, n in _pairs(successes, trials)
    ]
    return _updated(Beta(*_positive(a=a, b=b)), Measure.PROBABILITY, seen)


@GROUP.function(
    Text(
        "Updates a beta-distributed probability with experts' estimates. One row: mean, 5th and "
        "95th percentile, new a and new b.",
        "Uppdaterar en betafördelad sannolikhet med experters skattningar. En rad: medelvärde, "
        "5:e och 95:e percentil, nytt a och nytt b.",
    ),
    _A,
    _B,
    a.numbers("Each estimate, oldest first.", "Varje skattning, äldst först."),
    a.numbers("How many trials each is worth.", "Hur många försök varje skattning motsvarar."),
    _DECAY,
    example=(2, 2, 0.3, 1, 0.75),
)
def update_experts(
    a: float, b: float, estimates: list[float], weights: list[float], decay: float = 1
) -> list[list[float]]:
    seen = [
        Observation(exposure=n, estimate=guess, decay=decay)
        for guess, n in _pairs(estimates, weights)
    ]
    return _updated(Beta(*_positive(a=a, b=b)), Measure.PROBABILITY, seen)


@GROUP.function(
    Text(
        "Updates a discrete prior. One column: the new probability of each value.",
        "Uppdaterar en diskret apriorifördelning. En kolumn: varje värdes nya sannolikhet.",
    ),
    a.choice(_MEASURES, "What the values are: {words}.", "Vad värdena är: {words}."),
    a.numbers("The possible values, rising.", "De möjliga värdena, stigande."),
    a.numbers("Their weights.", "Deras vikter."),
    a.number("Fires, or successes.", "Bränder, eller lyckade försök."),
    a.number("Years, or trials.", "År, eller försök."),
    example=("frequency", [[0.03, 0.06, 0.09]], [[1, 2, 1]], 1, 5),
)
def update_discrete(
    measure: Measure, values: list[float], weights: list[float], events: float, exposure: float
) -> list[list[float]]:
    for value, weight in _pairs(values, weights):
        checks.between(value, Text("A value", "Ett värde"), *measure.range)
        checks.not_negative(weight, Text("A weight", "En vikt"))
    if not any(weights):
        raise FireRiskError(_NO_WEIGHT)
    if values != sorted(set(values)):
        raise FireRiskError(_REPEATED)
    prior = Discrete(tuple(values), tuple(weights))
    after = update(prior, measure, [Observation(exposure=exposure, events=events)]).posterior
    assert isinstance(after, Discrete)
    return [[weight / sum(after.weights)] for weight in after.weights]
