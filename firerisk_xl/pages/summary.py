"""The page that a client reads first. Its figures are means over the simulation."""

from __future__ import annotations

from collections.abc import Iterator

from firerisk_xl.analysis.decisions.investment import alternatives as options
from firerisk_xl.analysis.mean_risk import breakdown, mean_risk
from firerisk_xl.analysis.study import Study
from firerisk_xl.analysis.ties import places
from firerisk_xl.analysis.valuation import is_appraised
from firerisk_xl.model.costs import MONEY_KINDS, Kind
from firerisk_xl.model.site import DESTROYED
from firerisk_xl.pages import intervals, phrases, plots, spread_remarks
from firerisk_xl.pages.blocks import (
    Charts,
    Field,
    Figure,
    Figures,
    Heading,
    Page,
    PageBlock,
    Paragraph,
    Table,
)
from firerisk_xl.pages.charts import Chart
from firerisk_xl.pages.decisions import recommendation, words
from firerisk_xl.pages.phrases import KIND_NAMES, a_year, money
from firerisk_xl.pages.scenarios import kinds_in_use
from firerisk_xl.text import Text, join, significant

_AREAS_SHOWN = 8
_FEWEST_COLUMNS = 6


def summary(study: Study) -> Page:
    chart = origin_chart(study)
    blocks: list[PageBlock] = [
        Figures(list(headline_figures(study))),
        Paragraph(join(findings(study), " ")),
        *intervals.caution(study),
        *spread_remarks.on_loss(study),
        *spread_remarks.on_intervals(study),
        *_warnings(study),
        *([Charts([chart])] if chart else []),
        *alternatives(study),
        *spread_remarks.on_savings(study, [] if is_appraised(study.site) else study.once(options)),
        *recommendation(study, 1 + _figure_columns(study)),
    ]
    return Page(Text("Summary", "Sammanfattning"), phrases.subtitle(study), widths(study), blocks)


def widths(study: Study) -> tuple[float, ...]:
    columns = _figure_columns(study)
    return (33, *[66 / columns] * columns)


def _money_kinds(study: Study) -> list[Kind]:
    return [kind for kind in kinds_in_use(study) if kind in MONEY_KINDS]


def _figure_columns(study: Study) -> int:
    return max(_FEWEST_COLUMNS, len(_money_kinds(study)))


def headline_figures(study: Study) -> Iterator[Figure]:
    """Of the first alternative."""
    settings, sample, risk = study.settings, study.simulation(), mean_risk(study)
    yield Figure(
        Text("Expected annual loss", "Förväntad årlig skadekostnad"),
        words.rough(sample.mean, sample.varies),
        a_year(settings) + intervals.clause(study, *map(sample.percentile, (5, 95))),
    )
    if fires := study.once(breakdown).fire_frequency:
        remark = Text(
            "at {n:,.10g} {n:fire|fires} a year", "vid {n:,.10g} {n:brand|bränder} per år"
        )
        yield Figure(
            Text("Expected loss a fire", "Förväntad skadekostnad per brand"),
            words.rough(sample.mean / fires, sample.varies),
            words.after_unit(settings, remark.format(n=significant(fires))),
        )
    remark = Text(
        "reached or passed in one fire at least {often}",
        "uppnås eller överskrids vid en enskild brand minst {often}",
    ).format(often=phrases.how_often(settings.credible_frequency))
    yield Figure(
        words.WORST_CREDIBLE, words.worst_credible(risk), words.after_unit(settings, remark)
    )
    if persons := risk.expected["persons"]:
        yield Figure(
            Text("Persons exposed", "Exponerade personer"),
            persons,
            Text("a year, to critical conditions", "per år, i kritiska förhållanden"),
        )


def findings(study: Study) -> Iterator[Text]:
    """Sentences on the first alternative's risk."""
    settings, parts, mean = study.settings, study.once(breakdown), study.simulation().mean
    kind = settings.perspective
    if not mean:
        yield Text("No fire causes such a loss.", "Ingen brand orsakar någon sådan skada.")
        return
    whom = {
        "total": Text("", ""),
        "owner": Text(" the owner", " ägaren"),
        "insurer": Text(" the insurer", " försäkringsgivaren"),
    }
    yield Text(
        "Over many years, fires are expected to cost{whom} {loss} a year on average.",
        "Sett över många år väntas bränder kosta{whom} i genomsnitt {loss} per år.",
    ).format(whom=whom[kind], loss=money(settings, mean))
    if not (whole := parts.expected[kind]):
        return
    often = mean_risk(study).burn_out_frequency
    for share in parts.by_outcome():
        if share.name == DESTROYED and phrases.return_period(often):
            yield Text(
                "A whole compartment burns out about {often}, and such fires make up {share} of "
                "the loss.",
                "En hel brandcell totalskadas ungefär {often}, och sådana bränder står för "
                "{share} av skadekostnaden.",
            ).format(often=phrases.how_often(often), share=_share(share.expected[kind] / whole))
    areas = parts.by_area()
    if len(areas) > 1:
        worst = max(areas, key=lambda share: share.expected[kind])
        yield Text(
            "Fires that start in {area} cost most: {share} of the loss.",
            "Bränder som börjar i {area} kostar mest och står för {share} av skadekostnaden.",
        ).format(area=worst.name, share=_share(worst.expected[kind] / whole))
    bars = study.tornado()
    if bars and bars[0].swing > 1e-9 * mean:
        lead = Text("The range that matters most", "Den osäkerhet som betyder mest")
        if len(places(study)[0]) > 1:
            lead = Text(
                "One of the ranges that matter most", "En av de osäkerheter som betyder mest"
            )
        yield Text(
            "{lead} is that of “{label}”: from one end to the other, it moves the loss by about "
            "{swing} a year.",
            "{lead} gäller ”{label}”: från lägsta till högsta värde ändras skadekostnaden med "
            "ungefär {swing} per år.",
        ).format(lead=lead, label=bars[0].label, swing=money(settings, bars[0].swing))


def _share(share: float) -> Text:
    """Only the whole is called 100 %, and only nothing 0 %."""
    is_exact = min(share, 1 - share) < 1e-12
    return Text("{x:.0%}", "{x:.0%}").format(x=share) if is_exact else words.chance(share)


def _warnings(study: Study) -> Iterator[PageBlock]:
    if study.site.problems:
        text = Text(
            "Warnings about the inputs: {n}. The sheet Checks lists {n:it|them}.",
            "Indata har gett {n} {n:varning|varningar}, se bladet Kontroller.",
        )
        yield Paragraph(text.format(n=len(study.site.problems)), "warning", for_client=False)


def origin_chart(study: Study) -> Chart | None:
    """The first alternative's mean loss by where the fire starts, if in more than one area."""
    kind, parts = study.settings.perspective, study.once(breakdown)
    areas = sorted(parts.by_area(), key=lambda share: -share.expected[kind])
    areas = [share for share in areas if share.expected[kind] > 0]
    if len(areas) < 2:
        return None
    names: list[Text | str] = [share.name for share in areas]
    scale = study.simulation().mean / parts.expected[kind]
    values = [share.expected[kind] * scale for share in areas]
    if len(areas) > _AREAS_SHOWN + 1:
        rest = Text("{n} other {n:area|areas}", "{n} {n:annat område|andra områden}").format(
            n=len(areas) - _AREAS_SHOWN
        )
        names[_AREAS_SHOWN:], values[_AREAS_SHOWN:] = [rest], [sum(values[_AREAS_SHOWN:])]
    title = Text("Loss by where the fire starts", "Skadekostnad per startområde")
    return plots.ranking(title, phrases.expected_loss(study.settings), names, values)


def alternatives(study: Study) -> Iterator[PageBlock]:
    risks = {each.name: mean_risk(study, i) for i, each in enumerate(study.site.alternatives)}
    kinds, columns = _money_kinds(study), _figure_columns(study)
    percents = (5, 50, 95) if intervals.is_given(study) else ()
    has_base = any(risk.sample.varies for risk in risks.values())
    fields = [
        Field(words.MEAN, "figure"),
        *(Field(f"{percent} %", "figure") for percent in percents),
        *[Field(phrases.AT_BASE, "figure")] * has_base,
        Field(
            Text("Worst credible loss, one fire", "Värsta trovärdiga skada vid en brand"), "figure"
        ),
    ]
    yield Heading(phrases.expected_loss(study.settings))
    yield Table(
        [Field(phrases.ALTERNATIVE, span=1 + columns - len(fields)), *fields],
        [
            [
                name,
                risk.sample.mean,
                *map(risk.sample.percentile, percents),
                *[study.expected(index)] * has_base,
                words.worst_credible(risk),
            ]
            for index, (name, risk) in enumerate(risks.items())
        ],
    )
    if has_base:
        text = Text(
            "The figures allow for the ranges of the inputs, except “At Base values”. That is the "
            "deterministic result and the centre of the tornado, and it departs from the mean "
            "where ranges are lopsided.",
            "Alla värden utom ”Vid grundvärden” tar hänsyn till osäkerheten i indata. Det värdet "
            "är det deterministiska resultatet och tornadodiagrammets mittlinje, och det avviker "
            "från medelvärdet när intervallen är skeva.",
        )
        yield Paragraph(text, "muted")
    heading = Text("The mean, by type and by payer", "Medelvärde per kostnadstyp och betalare")
    yield Table(
        [
            Field(heading, span=1 + columns - len(kinds)),
            *(Field(KIND_NAMES[kind], "figure") for kind in kinds),
        ],
        [[name, *(risk.expected[kind] for kind in kinds)] for name, risk in risks.items()],
    )
