"""How often a fire costs a given amount or more."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from firerisk_xl.analysis.risk_profile import Band, round_losses
from firerisk_xl.analysis.study import Study
from firerisk_xl.pages import look, phrases, plots
from firerisk_xl.pages.blocks import Charts, Content, Field, Page, PageBlock, Paragraph, Table
from firerisk_xl.pages.charts import Axis, Chart, Series
from firerisk_xl.text import Text

_DECADES = 8
_CURVES = 8


def risk_profile(study: Study) -> Page:
    band = study.band
    blocks: list[PageBlock] = (
        [*_with_band(study, band), *_alternatives(study), _table(study, band)]
        if band
        else [
            Paragraph(
                Text(
                    "At Base values no fire causes a loss.",
                    "Vid grundvärdena orsakar ingen brand någon skada.",
                )
            ),
            *_alternatives(study),
        ]
    )
    return Page(Text("Risk profile", "Riskprofil"), phrases.subtitle(study), [16] * 6, blocks)


def _axes(
    study: Study, losses: tuple[float, float], often: tuple[float, float]
) -> tuple[Axis, Axis]:
    loss = phrases.in_unit(Text("Loss in one fire", "Skada i en brand"), study.settings)
    rarest = max(often[0] / 2, often[1] / 10**_DECADES)
    return plots.log_axis(loss, *losses), plots.frequency_axis(rarest, often[1] * 1.05)


def _with_band(study: Study, band: Band) -> Iterator[PageBlock]:
    profile, settings = study.risk_profile(), study.settings
    highest = float(np.nanmax([profile.frequencies[0], *band.p95]))
    x, y = _axes(study, (band.losses[0], band.losses[-1]), (profile.frequencies[-1], highest))
    assert y.low
    series = []
    shown = band.p95 > y.low
    if study.simulation().varies and shown.any():
        losses, upper = band.losses[shown].tolist(), band.p95[shown].tolist()
        lower = np.maximum(band.p5[shown], y.low).tolist()
        median = [value if value >= y.low else None for value in band.p50[shown].tolist()]
        series = [
            Series(Text("5 to 95 %", "5 till 95 %"), losses, lower, look.PALE_BLUE, "band", upper),
            Series("Median", losses, median, look.ORANGE, "dashed"),
        ]
    series.append(plots.staircase(phrases.AT_BASE, profile, x, y, look.NAVY))
    yield Paragraph(
        Text(
            "Read up from a loss to see how often a fire costs that much or more. At Base values a "
            "loss of {credible} is reached at least once in {years:,.0f} years{largest}. The band "
            "holds 90 % of the curves of {n:,} iterations at each loss.",
            "Läs uppåt från en skada för att se hur ofta en brand kostar så mycket eller mer. Vid "
            "grundvärdena nås skadan {credible} minst en gång på {years:,.0f} år{largest}. Bandet "
            "rymmer vid varje skada 90 % av kurvorna från {n:,} iterationer.",
        ).format(
            credible=phrases.money(settings, profile.loss_at(settings.credible_frequency)),
            years=1 / settings.credible_frequency,
            largest=_largest(study),
            n=band.iterations,
        )
    )
    if resolution := study.deterministic().losses.resolution:
        text = Text(
            "Fire spread is estimated on this site. A frequency below about once in {years:,.0f} "
            "years has a standard error of 20 % or more. Sampling noise widens the band towards "
            "the large losses, and it ends where the sampled fires become too few.",
            "Brandspridningen skattas här. En frekvens under ungefär en gång på {years:,.0f} år "
            "har ett medelfel på 20 % eller mer. Slumpbrus gör bandet bredare mot de stora "
            "skadorna, och det slutar där de slumpade bränderna blir för få.",
        )
        # n fires give a frequency to within 1/√n of itself.
        yield Paragraph(text.format(years=float(f"{1 / (25 * resolution):.2g}")), "muted")
    title = Text("How often a loss is reached", "Hur ofta en skada nås")
    yield Charts([Chart("xy", title, series, x, y, height=420)])


def _largest(study: Study) -> Text:
    """The end of a sentence. Where costs vary, the profile's last loss is no upper limit."""
    if study.model().costs_vary:
        return Text(
            ", allowing for how costs vary from fire to fire",
            ", med hänsyn till hur kostnaderna varierar från brand till brand",
        )
    which = (
        Text("among the sampled fires", "bland de slumpade bränderna")
        if study.model().is_estimated
        else Text("possible", "möjliga")
    )
    largest = phrases.money(study.settings, float(study.risk_profile().losses[-1]))
    text = Text(", and the largest {which} is {largest}", ", och den största {which} är {largest}")
    return text.format(which=which, largest=largest)


def _table(study: Study, band: Band) -> Table:
    levels = round_losses(band.losses[0], band.losses[-1])
    places = np.searchsorted(band.losses, levels)
    at_base = study.risk_profile().frequency_of(levels)
    columns = np.column_stack(
        [levels, at_base, band.p5[places], band.p50[places], band.p95[places]]
    )
    rows: list[list[Content]] = [
        [loss, base, phrases.return_period(base), *(None if math.isnan(x) else x for x in ends)]
        for loss, base, *ends in columns.tolist()
        if base or ends[-1] > 0
    ]
    return Table(
        [
            Field(
                phrases.in_unit(Text("Loss of at least", "Skada på minst"), study.settings), "typed"
            ),
            Field(Text("Times a year, at Base", "Gånger per år, vid Grund"), "frequency"),
            Field(phrases.ONCE_IN, "figure"),
            *(
                Field(phrases.TIMES_A_YEAR + f", {percent}\u00a0%", "frequency")
                for percent in (5, 50, 95)
            ),
        ],
        rows,
    )


def _alternatives(study: Study) -> Iterator[PageBlock]:
    names = [alternative.name for alternative in study.site.alternatives[:_CURVES]]
    curves = [(i, p) for i in range(len(names)) if len((p := study.risk_profile(i)).losses)]
    if len(names) < 2 or not curves:
        return
    largest = max(profile.losses[-1] for _, profile in curves)
    smallest = max(min(profile.losses[0] for _, profile in curves), largest / 10**_DECADES)
    often = min(p.frequencies[-1] for _, p in curves), max(p.frequencies[0] for _, p in curves)
    x, y = _axes(study, (smallest * 0.99, largest * 1.01), often)
    series = [plots.staircase(names[i], profile, x, y, plots.colour(i)) for i, profile in curves]
    title = Text("The alternatives at Base values", "Alternativen vid grundvärden")
    yield Charts([Chart("xy", title, series, x, y, height=380)])
