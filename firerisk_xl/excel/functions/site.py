"""Figures of the site in the calling workbook, by the same study as the result sheets."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from firerisk_xl.analysis.study import Study
from firerisk_xl.analysis.ties import places
from firerisk_xl.engine.cases import with_changes
from firerisk_xl.evidence import checks
from firerisk_xl.excel.functions import arguments as a
from firerisk_xl.excel.functions.declare import FunctionGroup
from firerisk_xl.model.costs import KINDS, Kind
from firerisk_xl.model.words import COST_TYPES, PERSPECTIVES
from firerisk_xl.problems import FireRiskError
from firerisk_xl.sheets.cells import BadCell
from firerisk_xl.sheets.spelling import suggestion
from firerisk_xl.text import Text, fold

GROUP = FunctionGroup(Text("The site", "Anläggningen"))

MOST_ITERATIONS = 20_000

_TYPES = {kind: word for kind, word in COST_TYPES.items() if kind in KINDS}
_ALTERNATIVE = a.name(
    "An alternative's name. Default: the first.", "Namnet på ett alternativ. Standard: det första."
)
_PAYER = a.choice(
    PERSPECTIVES,
    "Whose loss: {words}. Default: the Site sheet's Perspective.",
    "Vems skadekostnad: {words}. Standard: perspektivet på bladet Anläggning.",
)
_UNKNOWN = Text('The site has no {what} "{typed}".', '{what} "{typed}" finns inte i anläggningen.')
_NOT_SPLIT = Text(
    "The deductible and the limit apply to a fire's whole loss, so a payer's share has no types. "
    "Give a type or a payer.",
    "Självrisk och försäkringsbelopp gäller hela skadan, så en betalares andel kan inte delas upp "
    "på kostnadstyper. Ange antingen typ eller betalare.",
)
_NOT_USED = Text(
    "{code} belongs to the alternative {owner}. Name that alternative.",
    "{code} hör till alternativet {owner}. Ange det alternativet.",
)
_TOO_SLOW = Text(
    "A function runs at most {most:,} iterations, as it runs again at every change. "
    "Give fewer, or use the Simulation button.",
    "En funktion kör högst {most:,} iterationer, eftersom den körs om vid varje ändring. "
    "Ange färre, eller använd knappen Simulering.",
)
_NOTHING = Text("The table has no rows for this site.", "Tabellen har inga rader här.")


def _find(typed: str, known: Iterable[str], what: Text) -> int:
    names = list(known)
    for index, name in enumerate(names):
        if fold(name) == fold(typed):
            return index
    raise BadCell(_UNKNOWN.format(what=what, typed=typed) + suggestion(typed, names))


def _design(study: Study, alternative: str) -> int:
    names = (each.name for each in study.site.alternatives)
    return _find(alternative, names, Text("alternative", "Alternativet")) if alternative else 0


@GROUP.function(
    Text(
        "The expected loss a year, with every quantity at Base.",
        "Den förväntade skadekostnaden per år, med alla variabler vid sina grundvärden.",
    ),
    _ALTERNATIVE,
    a.name(
        "Only fires that start in this area or its parts. Default: all.",
        "Bara bränder som börjar i detta område eller dess delar. Standard: alla.",
    ),
    a.choice(
        _TYPES,
        "One type of loss, whoever pays: {words}. Default: all money.",
        "En typ av skada, oavsett vem som betalar: {words}. Standard: alla belopp.",
    ),
    _PAYER,
    example=(None, None, "property"),
)
def expected_loss(
    study: Study,
    alternative: str = "",
    area: str = "",
    loss_type: Kind | None = None,
    payer: Kind | None = None,
) -> float:
    if loss_type and payer in ("owner", "insurer"):
        raise FireRiskError(_NOT_SPLIT)
    kind, site = loss_type or payer or study.settings.perspective, study.site
    result = study.deterministic(_design(study, alternative))
    if not area:
        return result.expected[kind]
    area = list(site.areas)[_find(area, site.areas, Text("area", "Området"))]
    return sum(leaf.expected[kind] for leaf in result.by_area() if area in site.lineage(leaf.name))


@GROUP.function(
    Text(
        "The expected loss a year with one quantity set to a value, and all others at Base.",
        "Den förväntade skadekostnaden per år med en variabel satt till ett värde och övriga vid "
        "sina grundvärden.",
    ),
    a.name("The quantity's code.", "Storhetens kod."),
    a.number("Its value.", "Variabelns värde."),
    _ALTERNATIVE,
    _PAYER,
    example=("FIRES", 0.5),
)
def loss_if(
    study: Study, code: str, value: float, alternative: str = "", payer: Kind | None = None
) -> float:
    design, quantities = _design(study, alternative), list(study.site.quantities)
    index = _find(code, (each.code for each in quantities), Text("code", "Koden"))
    chosen = quantities[index]
    checks.between(value, Text(chosen.code, chosen.code), *chosen.measure.range)
    if chosen.alternative not in ("", study.site.alternatives[design].name):
        raise FireRiskError(_NOT_USED.format(code=chosen.code, owner=chosen.alternative))
    model = study.model(design)
    if index in model.barrier_quantities and value < chosen.low:
        # Spread is planned for each barrier's own range, and leaves out one that always holds.
        quantities[index] = replace(chosen, low=value)
        model = Study(replace(study.site, quantities=tuple(quantities))).model(design)
    return float(model.expected(with_changes(quantities, [{index: value}]), payer)[0])


@GROUP.function(
    Text(
        "The tornado table, widest swing first. Rows of code, label, and the expected loss a year "
        "at Min and at Max.",
        "Tornadotabellen, störst utslag först. Rader med kod, benämning och förväntad "
        "skadekostnad per år vid Min och vid Max.",
    ),
    _ALTERNATIVE,
    a.number("The most rows to give. Default: all.", "Högsta antal rader. Standard: alla."),
    a.flag(
        "Add the first and last place that each row could have? They differ only where fire "
        "spread is estimated. Default no.",
        "Lägg till första och sista plats som varje rad kan ha? De skiljer sig bara där "
        "brandspridningen skattas. Standard nej.",
    ),
    example=(None, 2),
)
def tornado(
    study: Study, alternative: str = "", top: float | None = None, ties: bool = False
) -> list[list[Text | str | float]]:
    most = None if top is None else checks.count(top, Text("top", "top"))
    design, language = _design(study, alternative), study.settings.language
    bars = study.tornado(design)[:most]
    if not bars:
        raise FireRiskError(_NOTHING)
    rows: list[list[Text | str | float]] = [
        [bar.code, bar.label[language], bar.at_min, bar.at_max] for bar in bars
    ]
    if ties:
        for row, span in zip(rows, places(study, design), strict=False):
            row += [span[0], span[-1]]
    return rows


@GROUP.function(
    Text(
        "Percentiles of the simulated expected loss a year, in a column.",
        "Percentiler för den simulerade förväntade skadekostnaden per år, i en kolumn.",
    ),
    a.PERCENTILES,
    _ALTERNATIVE,
    a.number(
        "At most 20,000. Default: the Site sheet's.", "Högst 20 000. Standard: som på Anläggning."
    ),
    example=([[0.05, 0.5, 0.95]],),
)
def simulate(
    study: Study, percentiles: list[float], alternative: str = "", iterations: float | None = None
) -> list[list[float]]:
    if iterations is not None:
        study = study.once(_rerun, checks.count(iterations, Text("iterations", "iterations")))
    if study.settings.iterations > MOST_ITERATIONS:
        raise FireRiskError(_TOO_SLOW.format(most=MOST_ITERATIONS))
    sample = study.simulation(_design(study, alternative))
    return [[sample.percentile(100 * share)] for share in percentiles]


def _rerun(study: Study, iterations: int) -> Study:
    return Study(study.site, iterations=iterations)


@GROUP.function(
    Text(
        "The risk profile. Rows of a loss and how often a year a fire costs that much or more.",
        "Riskprofilen. Rader med ett belopp och hur många gånger per år en brand kostar minst så "
        "mycket.",
    ),
    _ALTERNATIVE,
    a.numbers(
        "The losses to look up. Default: each one that a fire can cause.",
        "Skadorna att slå upp. Standard: alla som en brand kan orsaka.",
    ),
    example=(None, [[100, 10000]]),
)
def risk_profile(
    study: Study, alternative: str = "", losses: list[float] | None = None
) -> list[list[float]]:
    profile = study.risk_profile(_design(study, alternative))
    levels = [float(checks.positive(x, Text("A loss", "En skada"))) for x in losses or ()]
    levels = levels or profile.losses.tolist()
    if not levels:
        raise FireRiskError(_NOTHING)
    return [[loss, float(profile.frequency_of(loss))] for loss in levels]
