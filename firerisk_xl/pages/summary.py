"""The page that a client reads first."""

from __future__ import annotations

from collections.abc import Iterator

from firerisk_xl.analysis.decisions.investment import alternatives as options
from firerisk_xl.analysis.study import Study
from firerisk_xl.analysis.ties import places
from firerisk_xl.analysis.valuation import is_appraised
from firerisk_xl.model.costs import MONEY_KINDS, Kind
from firerisk_xl.model.site import DESTROYED
from firerisk_xl.pages import phrases, plots, spread_remarks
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
from firerisk_xl.pages.decisions import recommendation
from firerisk_xl.pages.decisions.words import after_unit
from firerisk_xl.pages.phrases import KIND_NAMES, a_year, money
from firerisk_xl.pages.scenarios import kinds_in_use
from firerisk_xl.text import Text, join

_AREAS_SHOWN = 8
_FEWEST_COLUMNS = 6
_LOPSIDED = 0.1


def summary(study: Study) -> Page:
    blocks: list[PageBlock] = [
        Figures(list(_figures(study))),
        Paragraph(join(_sentences(study), " ")),
        *spread_remarks.on_loss(study),
        *spread_remarks.on_intervals(study),
        *_warnings(study),
        *_origins(study),
        *_alternatives(study),
        *spread_remarks.on_savings(study, [] if is_appraised(study.site) else study.once(options)),
        *recommendation(study),
    ]
    columns = _figure_columns(study)
    widths = (33, *[60 / columns] * columns)
    return Page(Text("Summary", "Sammanfattning"), phrases.subtitle(study), widths, blocks)


def _money_kinds(study: Study) -> list[Kind]:
    return [kind for kind in kinds_in_use(study) if kind in MONEY_KINDS]


def _figure_columns(study: Study) -> int:
    return max(_FEWEST_COLUMNS, len(_money_kinds(study)))


def _figures(study: Study) -> Iterator[Figure]:
    settings, sample = study.settings, study.simulation()
    deterministic = study.deterministic()
    yield Figure(
        Text("Expected annual loss", "Förväntad årlig skada"),
        study.expected(),
        a_year(settings)
        + Text(", with every input at its Base value", ", med alla indata på sina grundvärden"),
    )
    if sample.varies:
        yield Figure(
            Text("Allowing for uncertainty", "Med hänsyn till osäkerheten"),
            sample.mean,
            Text(
                "{unit}, the simulation's mean; 90 % lies within {low:amount} to {high:amount}",
                "{unit}, simuleringens medelvärde; 90 % ligger inom {low:amount} till "
                "{high:amount}",
            ).format(unit=a_year(settings), low=sample.percentile(5), high=sample.percentile(95)),
        )
    if fires := deterministic.fire_frequency:
        yield Figure(
            Text("Expected loss a fire", "Förväntad skada per brand"),
            study.expected() / fires,
            after_unit(
                settings,
                Text("at {n:,.10g} fires a year", "vid {n:,.10g} bränder per år").format(
                    n=float(f"{fires:.3g}")
                ),
            ),
        )
    yield Figure(
        Text("Worst credible loss", "Värsta trovärdiga skada"),
        study.risk_profile().loss_at(settings.credible_frequency),
        after_unit(
            settings,
            Text(
                "reached or passed at least once in {years:,.0f} years",
                "nås eller överskrids minst en gång på {years:,.0f} år",
            ).format(years=1 / settings.credible_frequency),
        ),
    )
    if persons := deterministic.expected["persons"]:
        yield Figure(
            Text("Persons exposed", "Utsatta personer"),
            persons,
            Text("a year, to critical conditions", "per år, för kritiska förhållanden"),
        )


def _sentences(study: Study) -> Iterator[Text]:
    settings, deterministic = study.settings, study.deterministic()
    expected, kind = study.expected(), settings.perspective
    if not expected:
        yield Text(
            "At Base values no fire causes such a loss.",
            "Vid grundvärdena orsakar ingen brand någon sådan skada.",
        )
        return
    yield Text(
        "At Base values, fires cost {loss} a year on average over many years.",
        "Vid grundvärdena kostar bränder i genomsnitt {loss} per år över många år.",
    ).format(loss=money(settings, expected))
    for share in deterministic.by_outcome():
        if share.name == DESTROYED and (years := phrases.return_period(share.frequency)):
            often = (
                Text("once in {n:,.0f} years", "en gång på {n:,.0f} år").format(n=years)
                if years >= 1.5
                else Text("{n:amount} times a year", "{n:amount} gånger per år").format(
                    n=share.frequency
                )
            )
            yield Text(
                "A fire destroys a whole compartment about {often}, and such fires make up "
                "{share:.0%} of the loss.",
                "En brand förstör en hel brandcell ungefär {often}, och sådana bränder står för "
                "{share:.0%} av skadan.",
            ).format(often=often, share=share.expected[kind] / expected)
    areas = deterministic.by_area()
    if len(areas) > 1:
        worst = max(areas, key=lambda share: share.expected[kind])
        yield Text(
            "Fires that start in {area} weigh most, with {share:.0%}.",
            "Bränder som börjar i {area} väger tyngst, med {share:.0%}.",
        ).format(area=worst.name, share=worst.expected[kind] / expected)
    bars = study.tornado()
    if bars and bars[0].swing > 1e-9 * expected:
        low, high = sorted((bars[0].at_min, bars[0].at_max))
        lead = Text("The input that matters most", "Det indata som betyder mest")
        if len(places(study)[0]) > 1:
            lead = Text("One of the inputs that matter most", "Ett av de indata som betyder mest")
        yield Text(
            "{lead} is “{label}”: alone, it moves the result between {low:amount} and {high}.",
            "{lead} är ”{label}”: ensamt flyttar det resultatet mellan {low:amount} och {high}.",
        ).format(lead=lead, label=bars[0].label, low=low, high=money(settings, high))
    sample = study.simulation()
    if abs(sample.mean - expected) > _LOPSIDED * expected + 3 * sample.standard_error:
        yield Text(
            "The inputs' ranges are lopsided, so the average that allows for them is {side}: "
            "{mean} a year.",
            "Spannen för indata är sneda, så genomsnittet med hänsyn till dem är {side}: {mean} "
            "per år.",
        ).format(
            side=Text("higher", "högre") if sample.mean > expected else Text("lower", "lägre"),
            mean=money(settings, sample.mean),
        )


def _warnings(study: Study) -> Iterator[PageBlock]:
    if study.site.problems:
        text = Text(
            "Warnings about the inputs: {n}. The sheet Checks lists them.",
            "Varningar om indata: {n}. Bladet Kontroller visar dem.",
        )
        yield Paragraph(text.format(n=len(study.site.problems)), "warning", for_client=False)


def _origins(study: Study) -> Iterator[PageBlock]:
    kind = study.settings.perspective
    areas = sorted(study.deterministic().by_area(), key=lambda share: -share.expected[kind])
    areas = [share for share in areas if share.expected[kind] > 0]
    if len(areas) < 2:
        return
    names: list[Text | str] = [share.name for share in areas]
    values = [share.expected[kind] for share in areas]
    if len(areas) > _AREAS_SHOWN + 1:
        rest = Text("{n} other areas", "{n} andra områden").format(n=len(areas) - _AREAS_SHOWN)
        names[_AREAS_SHOWN:], values[_AREAS_SHOWN:] = [rest], [sum(values[_AREAS_SHOWN:])]
    title = Text("Loss by where the fire starts", "Skada efter var branden börjar")
    yield Charts([plots.ranking(title, phrases.expected_loss(study.settings), names, values)])


def _alternatives(study: Study) -> Iterator[PageBlock]:
    alternatives = study.site.alternatives
    kinds, columns = _money_kinds(study), _figure_columns(study)
    yield Heading(phrases.expected_loss(study.settings))
    yield Table(
        [
            Field(phrases.ALTERNATIVE, span=1 + columns - len(kinds)),
            *(Field(KIND_NAMES[kind], "figure") for kind in kinds),
        ],
        [
            [each.name, *(study.deterministic(index).expected[kind] for kind in kinds)]
            for index, each in enumerate(alternatives)
        ],
    )
    if len(alternatives) > 1:
        yield Table(
            [
                Field(Text("With uncertainty", "Med osäkerhet"), span=columns - 4),
                Field(Text("Mean", "Medelvärde"), "figure"),
                *(Field(f"{percent} %", "figure") for percent in (5, 50, 95)),
                Field(Text("Worst credible loss", "Värsta trovärdiga skada"), "figure"),
            ],
            [
                [
                    each.name,
                    study.simulation(index).mean,
                    *map(study.simulation(index).percentile, (5, 50, 95)),
                    study.risk_profile(index).loss_at(study.settings.credible_frequency),
                ]
                for index, each in enumerate(alternatives)
            ],
        )
