"""The estimators: the methods of the sheet Estimates, and their FR_ worksheet functions.

A released name never changes, and a function's new input comes last and has a default.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from firerisk_xl.evidence import costs, frequency, library, smoke
from firerisk_xl.evidence.brigade import brigade_outcome, design_fires
from firerisk_xl.evidence.checks import Number, not_negative
from firerisk_xl.evidence.estimates import Result
from firerisk_xl.evidence.fitting import fit_beta, fit_gamma
from firerisk_xl.evidence.staff import staff_probability, staff_without_alarm
from firerisk_xl.model import words
from firerisk_xl.model.distributions import Beta, Gamma, percentile
from firerisk_xl.model.quantity import Measure
from firerisk_xl.sheets.evidence import estimator_inputs as inputs
from firerisk_xl.sheets.evidence.estimator import (
    Estimator,
    Formula,
    Given,
    Input,
    Output,
    WorksheetFunction,
    reported_at,
)
from firerisk_xl.text import Text, join

_PROBABILITY, _MONEY = (Measure.PROBABILITY,), (Measure.MONEY,)
_AMOUNTS = (Measure.FREQUENCY, Measure.MONEY, Measure.MONTHS, Measure.PERSONS)
_PROPERTY = Output(words.COST_LABELS["property"], _MONEY)
_AT_LEAST_ONE = Text("Chance of at least one fire", "Sannolikhet för minst en brand")
_NO_SOURCE = Text("", "")
_FACTOR = Text("The factor for the site", "Faktorn för anläggningen")
_FITTED = Text("{name}({first:.4g}, {second:.4g})", "{name}({first:.4g}; {second:.4g})")
_PERCENTILES = Text(
    "Min and Max are its 5th and 95th percentiles.", "Min och Max är dess 5:e och 95:e percentil."
)
_NOT_PROBABILITIES = (
    library.FIRE_FREQUENCY,
    library.RUTSTEIN,
    library.GROWTH,
    library.OCCUPANTS,
    library.CASUALTIES,
)
_FROM_LIBRARY = Text(
    "{source}; table {table}; period {period}; sample {sample}.",
    "{source}; tabell {table}; period {period}; underlag {sample}.",
)
_OLD = Text(" The data is from the 1990s or older.", " Uppgifterna är från 1990-talet eller äldre.")


def report(number: int, place: str) -> Text:
    return Text("Report {n}, {place}", "Rapport {n}, {place}").format(n=number, place=place)


def _times_site_factor(rule: Callable[..., Number]) -> Callable[..., Number]:
    """The rule with one more input, the last, that multiplies its result."""
    return lambda *values: not_negative(values[-1], _FACTOR) * rule(*values[:-1])


def _fire_frequency(
    rule: Callable[..., Number], of_rule: tuple[Input, ...], function: WorksheetFunction
) -> tuple[Formula, ...]:
    """Fires a year and, on the sheet, the chance of at least one."""
    fires, taken = _times_site_factor(rule), (*of_rule, inputs.SITE_FACTOR)
    a_year = Output(words.PARAMETER_LABELS["frequency"], (Measure.FREQUENCY,))
    label = _AT_LEAST_ONE + Text(" in a year", " på ett år")
    chance = Output(label, _PROBABILITY, Text("chance", "sannolikhet"))
    return (
        Formula(fires, taken, (a_year,), function),
        Formula(lambda *values: frequency.chance_of_fire(fires(*values)), taken, (chance,)),
    )


def _brigade(
    shortest: Number,
    longest: Number,
    width: Number,
    length: Number,
    height: Number,
    corrosive_share: Number,
    medium_share: Number,
    large: bool,
    rule: str,
) -> tuple[Number, Number, Number]:
    fires = design_fires(width, length, height, corrosive_share, medium_share, large)
    outcome = brigade_outcome(shortest, longest, fires, rule)
    return outcome.fast, outcome.slow, outcome.fails


def _parameters(fitted: Beta | Gamma) -> tuple[float, float]:
    return (fitted.a, fitted.b) if isinstance(fitted, Beta) else (fitted.shape, fitted.rate)


def _fitted_result(fit: Callable[..., Beta | Gamma], mean: Input, given: Given) -> Result:
    low, base, high = given[mean]
    with reported_at(mean):
        fitted = fit(base, low, high, given[inputs.COVERAGE][1])
    first, second = _parameters(fitted)
    return Result(
        _FITTED.format(name=type(fitted).__name__, first=first, second=second),
        _PROBABILITY if isinstance(fitted, Beta) else _AMOUNTS,
        (percentile(fitted, 0.05), base, percentile(fitted, 0.95)),
        distribution=fitted,
        remark=_PERCENTILES,
    )


def _fit(fit: Callable[..., Beta | Gamma], mean: Input, function: WorksheetFunction) -> Formula:
    """The function gives the distribution's parameters, and the sheet the distribution itself."""
    return Formula(
        lambda *values: _parameters(fit(*values)),
        (mean, inputs.COVERAGE),
        function=function,
        on_sheet=partial(_fitted_result, fit, mean),
    )


def _library_result(given: Given) -> Result:
    """A figure with its source, and with its exact interval where the counts are known."""
    subject, measure = given[inputs.SUBJECT], given[inputs.FIGURE]
    with reported_at(inputs.TOPIC):
        topic = library.topic_named(given[inputs.TOPIC])
    with reported_at(inputs.SUBJECT):
        topic.figures_of(subject)
    with reported_at(inputs.FIGURE):
        value = topic.value(subject, measure)
    figure = topic.figure(subject, measure)
    least, most = figure.counts.exact_interval if figure.counts else (value, value)
    low, base, high = given[inputs.LIBRARY_FACTOR]
    source = figure.source
    remark = _FROM_LIBRARY.format(
        source=source.report, table=source.table, period=source.period, sample=source.sample
    )
    remark += _OLD if source.is_from_the_reports else ""
    return Result(
        join((figure.subject, figure.measure), ": "),
        () if topic in _NOT_PROBABILITIES else _PROBABILITY,
        (low * least, base * value, high * most),
        remark=join((remark, figure.note), " ") if figure.note.en else remark,
    )


_RUTSTEIN = _fire_frequency(
    frequency.rutstein_frequency,
    (inputs.USE, inputs.FLOOR_AREA),
    WorksheetFunction(
        "FR_RUTSTEIN",
        Text(
            "Fires a year by use and floor area (Rutstein 1979).",
            "Bränder per år efter verksamhet och golvarea (Rutstein 1979).",
        ),
        ("hospital", 1350),
    ),
)
_POWER_LAW = _fire_frequency(
    frequency.power_law_frequency,
    (inputs.FLOOR_AREA, inputs.A, inputs.B),
    WorksheetFunction(
        "FR_POWER_LAW",
        Text(
            "Fires a year as factor × floor area ^ exponent, with constants of your own.",
            "Bränder per år som faktor × golvarea ^ exponent, med egna konstanter.",
        ),
        (2500, 0.002, 0.5),
    ),
)
_FINNISH_RULE = _fire_frequency(
    frequency.finnish_frequency,
    (inputs.FLOOR_AREA,),
    WorksheetFunction(
        "FR_FINNISH_FREQUENCY",
        Text(
            "Fires a year at 0.00001 per m² (Rahikainen and Keski-Rahkonen 1998).",
            "Bränder per år vid 0,00001 per m² (Rahikainen och Keski-Rahkonen 1998).",
        ),
        (20000,),
    ),
)
# It has no function of its own, as FR_UNRELIABILITY is the same formula.
_CHANCE_OF_FIRE = Formula(
    frequency.chance_of_fire,
    (inputs.FREQUENCY, inputs.YEARS),
    (Output(_AT_LEAST_ONE, _PROBABILITY),),
)
_STAFF = Formula(
    staff_probability,
    inputs.SCORES,
    (Output(Text("Staff put out the fire", "Personalen släcker branden"), _PROBABILITY),),
    WorksheetFunction(
        "FR_STAFF_PROBABILITY",
        Text(
            "The probability that staff put out a fire, from three scores of 1 to 3 (best).",
            "Sannolikheten att personalen släcker en brand, utifrån tre poängtal från 1 till 3 "
            "(bäst).",
        ),
        (2, 1, 2),
    ),
)
_STAFF_WITHOUT_ALARM = Formula(
    staff_without_alarm,
    inputs.SCORES,
    (
        Output(
            Text("The same without an alarm", "Detsamma utan larm"),
            _PROBABILITY,
            Text("no alarm", "utan larm"),
        ),
    ),
    WorksheetFunction(
        "FR_STAFF_NO_ALARM",
        Text(
            "The probability that staff put out a fire without an alarm, from three scores.",
            "Sannolikheten att personalen släcker en brand när inget larm varnar, utifrån tre "
            "poängtal.",
        ),
        (2, 1, 2),
    ),
)
_SMOKE_MASS = Formula(
    smoke.critical_fuel_mass,
    (*inputs.ROOM, inputs.FUEL),
    (Output(Text("Critical fuel mass, g", "Kritisk bränslemassa, g")),),
    WorksheetFunction(
        "FR_SMOKE_MASS",
        Text(
            "Grams of fuel whose smoke forces a clean-up of a room.",
            "Den mängd bränsle i gram vars rök gör att ett rum måste saneras.",
        ),
        (100, 45, 10, "corrosive"),
    ),
)
_SMOKE_TIME = Formula(
    smoke.time_to_smoke_damage,
    (*inputs.ROOM, inputs.FUEL, inputs.GROWTH),
    (Output(Text("Time to smoke damage, s", "Tid till rökskada, s")),),
    WorksheetFunction(
        "FR_SMOKE_TIME",
        Text(
            "Seconds until a growing fire has caused smoke damage in a room.",
            "Sekunder tills en växande brand har orsakat rökskada i ett rum.",
        ),
        (100, 45, 10, "corrosive", "fast"),
    ),
)
_GROWTH_TIME = Formula(
    smoke.time_to_heat_release,
    (inputs.GROWTH, inputs.HEAT_RELEASE),
    (Output(Text("Time to {megawatts} MW, s", "Tid till {megawatts} MW, s")),),
    WorksheetFunction(
        "FR_GROWTH_TIME",
        Text(
            "Seconds until an αt² fire reaches a size.",
            "Sekunder tills en αt²-brand når en viss effekt.",
        ),
        ("fast",),
    ),
)
_BRIGADE = Formula(
    _brigade,
    inputs.BRIGADE,
    tuple(
        Output(label, _PROBABILITY, part)
        for part, label in (
            (Text("fast", "snabb"), Text("Out before smoke damage", "Släckt före rökskada")),
            (Text("slow", "långsam"), Text("Out after smoke damage", "Släckt efter rökskada")),
            (Text("fails", "misslyckas"), Text("Not put out", "Inte släckt")),
        )
    ),
    WorksheetFunction(
        "FR_BRIGADE_OUTCOME",
        Text(
            "How the fire brigade fares. One row of probabilities: out before smoke damage, out "
            "after it, and not put out.",
            "Utfallet av räddningstjänstens insats. En rad med sannolikheter: släckt före "
            "rökskada, släckt efter den, och inte släckt.",
        ),
        (300, 900, 100, 45, 10, 0.5, 0.5),
    ),
)
_CLEAN_UP = Formula(
    costs.clean_up_cost,
    inputs.CLEAN_UP,
    (_PROPERTY,),
    WorksheetFunction(
        "FR_CLEAN_UP_COST",
        Text("The property cost of smoke damage.", "Egendomskostnaden för en rökskada."),
        (10, 40, 2000),
    ),
)
_REBUILD = Formula(
    costs.rebuild_cost,
    inputs.REBUILD,
    (_PROPERTY,),
    WorksheetFunction(
        "FR_REBUILD_COST",
        Text(
            "The property cost of a destroyed compartment.",
            "Egendomskostnaden för en totalskadad brandcell.",
        ),
        (1000, 8, 2000),
    ),
)
_STOPPAGE = Formula(
    costs.stoppage_cost,
    inputs.STOPPAGE,
    (Output(words.COST_LABELS["interruption"], _MONEY),),
    WorksheetFunction(
        "FR_STOPPAGE_COST",
        Text(
            "The interruption cost: idle staff and machines, lost profit and extra costs.",
            "Avbrottskostnaden: personal och maskiner som står stilla, utebliven vinst och "
            "merkostnader.",
        ),
        (10, 20, 0.25),
    ),
)
_HIDDEN = Formula(
    costs.hidden_cost,
    inputs.HIDDEN,
    (Output(words.COST_LABELS["hidden"], _MONEY),),
    WorksheetFunction(
        "FR_HIDDEN_COST",
        Text(
            "The uninsured cost of a destroyed compartment, such as lost customers, from turnover.",
            "Den oförsäkrade kostnaden för en totalskadad brandcell, som förlorade kunder, ur "
            "omsättningen.",
        ),
        (200000, 0.5),
    ),
)
_BETA_FIT = _fit(
    fit_beta,
    inputs.BETA_MEAN,
    WorksheetFunction(
        "FR_FIT_BETA",
        Text(
            "The beta distribution with a mean and an interval. One row: a and b.",
            "Betafördelningen med ett medelvärde och ett intervall. En rad: a och b.",
        ),
        (0.9, 0.8, 0.97),
    ),
)
_GAMMA_FIT = _fit(
    fit_gamma,
    inputs.GAMMA_MEAN,
    WorksheetFunction(
        "FR_FIT_GAMMA",
        Text(
            "The gamma distribution with a mean and an interval. One row: shape and rate.",
            "Gammafördelningen med ett medelvärde och ett intervall. En rad: form och intensitet.",
        ),
        (0.5, 0.2, 1),
    ),
)
_REFERENCE = Formula(
    _times_site_factor(library.look_up),
    (inputs.TOPIC, inputs.SUBJECT, inputs.FIGURE, inputs.LIBRARY_FACTOR),
    function=WorksheetFunction(
        "FR_REFERENCE",
        Text(
            "A figure from the reference library. Most data is from the 1990s or older.",
            "Ett värde ur referensbiblioteket. De flesta uppgifterna är från 1990-talet eller "
            "äldre.",
        ),
        ("Growth", "fast"),
    ),
    on_sheet=_library_result,
)

ESTIMATORS = (
    Estimator(Text("Rutstein", "Rutstein"), report(3105, "§2.3"), _RUTSTEIN),
    Estimator(Text("power law", "potensformel"), report(3105, "§2.3"), _POWER_LAW),
    Estimator(Text("Finnish rule", "finska regeln"), report(3105, "§2.4"), _FINNISH_RULE),
    Estimator(Text("chance of fire", "brandsannolikhet"), report(3105, "§2"), (_CHANCE_OF_FIRE,)),
    Estimator(
        Text("staff score", "personalpoäng"), report(3102, "§5"), (_STAFF, _STAFF_WITHOUT_ALARM)
    ),
    Estimator(
        Text("smoke damage", "rökskada"),
        report(3102, "§3.3.1, §6.4"),
        (_SMOKE_MASS, _SMOKE_TIME, _GROWTH_TIME),
    ),
    Estimator(Text("brigade", "räddningstjänst"), report(3102, "§4, §6.4"), (_BRIGADE,)),
    Estimator(Text("clean-up", "sanering"), report(3102, "§7"), (_CLEAN_UP,)),
    Estimator(Text("rebuild", "återuppbyggnad"), report(3102, "§7"), (_REBUILD,)),
    Estimator(Text("stoppage", "driftstopp"), report(3102, "§7"), (_STOPPAGE,)),
    Estimator(Text("hidden cost", "dold kostnad"), report(3102, "§7"), (_HIDDEN,)),
    Estimator(Text("beta fit", "betaanpassning"), _NO_SOURCE, (_BETA_FIT,)),
    Estimator(Text("gamma fit", "gammaanpassning"), _NO_SOURCE, (_GAMMA_FIT,)),
    Estimator(Text("reference data", "referensdata"), _NO_SOURCE, (_REFERENCE,)),
)
