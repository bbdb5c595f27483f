"""How sure the expected loss is."""

from __future__ import annotations

from firerisk_xl.analysis.study import Study
from firerisk_xl.engine.sampling import drawn_together
from firerisk_xl.pages import intervals, phrases, plots, spread_remarks
from firerisk_xl.pages.blocks import (
    Charts,
    Field,
    Figure,
    Figures,
    Page,
    PageBlock,
    Paragraph,
    Table,
)
from firerisk_xl.text import Text

_PERCENTS = (1, 5, 25, 50, 75, 95, 99)
_CURVES = 8


def simulation(study: Study) -> Page:
    settings, first = study.settings, study.simulation()
    samples = [(a.name, study.simulation(i)) for i, a in enumerate(study.site.alternatives)]
    unit, axis = phrases.a_year(settings), phrases.expected_loss(settings)
    error = Text("{unit}; sampling error ± {error:amount}", "{unit}; slumpfel ± {error:amount}")
    one_in_20 = Text(
        "{unit}; 1 chance in 20 that it is {side}", "{unit}; 5 % sannolikhet att den är {side}"
    )
    blocks: list[PageBlock] = [
        Figures(
            [
                Figure(
                    Text("Mean", "Medelvärde"),
                    first.mean,
                    error.format(unit=unit, error=first.standard_error),
                ),
                Figure(
                    Text("Low (5 %)", "Låg (5 %)"),
                    first.percentile(5),
                    one_in_20.format(unit=unit, side=Text("lower", "lägre")),
                ),
                Figure(
                    Text("High (95 %)", "Hög (95 %)"),
                    first.percentile(95),
                    one_in_20.format(unit=unit, side=Text("higher", "högre")),
                ),
            ][: 3 if intervals.is_given(study) else 1]
        ),
        Paragraph(_method(study), "muted"),
        *intervals.caution(study),
        *spread_remarks.on_intervals(study),
    ]
    if first.varies:
        title = phrases.caption(
            study,
            Text("Uncertainty of the expected loss", "Osäkerheten i den förväntade skadekostnaden"),
        )
        blocks.append(Charts([plots.histogram(title, axis, first)]))
    if any(sample.varies for _, sample in samples[:_CURVES]):
        title = Text("Cumulative distribution", "Fördelningsfunktion")
        blocks.append(Charts([plots.cumulative(title, axis, samples[:_CURVES])]))
    blocks.append(
        Table(
            [
                Field(phrases.ALTERNATIVE),
                Field(Text("Mean", "Medel"), "figure"),
                Field(Text("Sampling error", "Slumpfel"), "figure"),
                *(Field(f"{percent} %", "figure") for percent in _PERCENTS),
            ],
            [
                [name, sample.mean, sample.standard_error, *map(sample.percentile, _PERCENTS)]
                for name, sample in samples
            ],
            caption=axis,
        )
    )
    name = Text("Simulation", "Simulering")
    return Page(name, phrases.subtitle(study), (24, 9, *[8] * 8), blocks)


def _method(study: Study) -> Text:
    if not drawn_together(study.site.quantities):
        return Text(
            "No input has a distribution, so every iteration gives the same result.",
            "Ingen variabel har någon fördelning, så alla iterationer ger samma resultat.",
        )
    return Text(
        "All uncertain inputs were drawn {n:,} {n:time|times}, by Latin hypercube and alike for "
        "all alternatives. The spread shows how well the average loss is known, not how single "
        "years differ. The sampling error is one standard error of the mean, taken on the safe "
        "side.",
        "Alla osäkra variabler har slumpats {n:,} {n:gång|gånger} med latinsk hyperkub, med samma "
        "värden för alla alternativ. Spridningen visar kunskapsosäkerheten i den förväntade "
        "skadekostnaden, inte variationen mellan enskilda år. Slumpfelet är medelvärdets "
        "medelfel, räknat i överkant.",
    ).format(n=study.settings.iterations)
