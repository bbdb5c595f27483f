"""How often a fire costs a given amount or more."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from firerisk_xl.analysis.maximum_losses import largest_losses, mean_frequencies
from firerisk_xl.analysis.mean_risk import Band, band, mean_risk
from firerisk_xl.analysis.risk_profile import RiskProfile, round_losses
from firerisk_xl.analysis.study import Study
from firerisk_xl.analysis.subsample import subsample
from firerisk_xl.pages import intervals, look, phrases, plots
from firerisk_xl.pages.blocks import Charts, Content, Field, Page, PageBlock, Paragraph, Table
from firerisk_xl.pages.charts import Axis, Chart, Series
from firerisk_xl.pages.profile_parts import profile_parts
from firerisk_xl.text import Text

_DECADES = 7
_CURVES = 8
_MEAN = Text("Mean", "Medelvärde")
_TITLE = Text("How often a loss is reached", "Hur ofta en skadekostnad uppnås")
_VARIATION = Text(
    " and for how costs vary from fire to fire", " och till att kostnaderna varierar mellan bränder"
)


def risk_profile(study: Study) -> Page:
    found = study.once(band)
    blocks: list[PageBlock] = (
        [*_with_band(study, found), *_alternatives(study), _table(study, found)]
        if found
        else [
            Paragraph(
                Text("No fire causes such a loss.", "Ingen brand orsakar någon sådan skada.")
            ),
            *_alternatives(study),
        ]
    )
    blocks += [*_maximum_losses(study), *profile_parts(study)]
    return Page(
        Text("Risk profile", "Riskprofil"), phrases.subtitle(study), [16, *[21] * 4], blocks
    )


def _axes(study: Study, profiles: list[RiskProfile], highest: float = 0) -> tuple[Axis, Axis]:
    loss = phrases.in_unit(Text("Loss in one fire", "Skadekostnad vid en brand"), study.settings)
    smallest, largest = plots.losses_shown(profiles)
    often = max(highest, *(each.frequencies[0] for each in profiles))
    rarest = max(min(each.frequencies[-1] for each in profiles) / 2, often / 10**_DECADES)
    rarest = max(rarest, plots.rarest_shown(study, often))
    x = plots.log_axis(loss, smallest * 0.99, largest * 1.01)
    return x, plots.frequency_axis(rarest, often * 1.05)


def _has_band(study: Study) -> bool:
    return study.simulation().varies and intervals.is_given(study)


def _with_band(study: Study, found: Band) -> Iterator[PageBlock]:
    risk, settings = mean_risk(study), study.settings
    x, y = _axes(study, [risk.profile()], float(np.nanmax([0, *found.p95])))
    assert x.low and x.high and y.low
    text = Text(
        "Read up from a loss to see how often a fire costs that much or more. The curve is the "
        "mean, allowing for the ranges of the inputs{variation}. A loss of {credible} is reached "
        "at least {often}.",
        "Kurvan visar hur ofta en brand kostar minst ett visst belopp. Den är ett medelvärde, med "
        "hänsyn till osäkerheten i indata{variation}. En skada på {credible} eller mer inträffar "
        "minst {often}.",
    ).format(
        variation=_VARIATION if study.model().costs_vary else "",
        credible=phrases.money(settings, risk.worst_credible_loss),
        often=phrases.how_often(settings.credible_frequency),
    )
    series = []
    shown = (found.p95 > y.low) & (found.losses >= x.low) & (found.losses <= x.high)
    if _has_band(study) and shown.any():
        losses, upper = found.losses[shown].tolist(), found.p95[shown].tolist()
        lower = np.maximum(found.p5[shown], y.low).tolist()
        median = [value if value >= y.low else None for value in found.p50[shown].tolist()]
        series = [
            Series(Text("5 to 95 %", "5 till 95 %"), losses, lower, look.PALE_BLUE, "band", upper),
            Series("Median", losses, median, look.ORANGE, "dashed"),
        ]
        text += Text(
            " At each loss, the band holds 90 % of the curves of {n:,} iterations.",
            " För varje belopp rymmer bandet 90 % av kurvorna från {n:,} iterationer.",
        ).format(n=len(study.once(subsample).cases))
    series.append(plots.staircase(_MEAN, risk.profile(), x, y, look.NAVY))
    yield Paragraph(text)
    yield from intervals.caution(study)
    if resolution := study.deterministic().losses.resolution:
        text = Text(
            "Fire spread is estimated on this site. A frequency below about {often} has a "
            "standard error of 20 % or more. Sampling noise widens the band towards the large "
            "losses, and it ends where the sampled fires become too few.",
            "Brandspridningen är skattad. En frekvens under ungefär {often} har ett medelfel på "
            "20 % eller mer. Slumpbrus gör bandet bredare mot de stora skadorna, och det slutar "
            "där de slumpade bränderna blir för få.",
        )
        # n fires give a frequency to within 1/√n of itself.
        yield Paragraph(text.format(often=phrases.how_often(25 * resolution)), "muted")
    yield Charts([Chart("xy", phrases.caption(study, _TITLE), series, x, y, height=420)])


def _table(study: Study, found: Band) -> Table:
    levels = round_losses(found.losses[0], found.losses[-1])
    places = np.searchsorted(found.losses, levels)
    columns = {_MEAN: mean_risk(study).profile().frequency_of(levels)}
    if _has_band(study):
        columns[Text("Low (5 %)", "Låg (5 %)")] = found.p5[places]
        columns[Text("Median", "Median")] = found.p50[places]
        columns[Text("High (95 %)", "Hög (95 %)")] = found.p95[places]
    rows: list[list[Content]] = [
        [loss, *(None if math.isnan(each) else phrases.how_often(each) for each in often)]
        for loss, *often in np.column_stack([levels, *columns.values()]).tolist()
        if phrases.return_period(often[0])
    ]
    loss = phrases.in_unit(Text("Loss of at least", "Skada på minst"), study.settings)
    fields = [Field(loss, "typed"), *(Field(name, span=4 // len(columns)) for name in columns)]
    return Table(fields, rows, caption=phrases.caption(study, _TITLE))


def _maximum_losses(study: Study) -> Iterator[PageBlock]:
    """Scenarios has these frequencies at Base, where they can be many times lower."""
    if study.model().is_estimated or not study.simulation().varies:
        return
    rows: list[list[Content]] = [
        [loss.name, loss.total, phrases.how_often(often)]
        for loss, often in zip(largest_losses(study), study.once(mean_frequencies), strict=True)
        if loss.total
    ]
    fields = [
        Field(Text("Maximum loss", "Maximal skada")),
        Field(phrases.in_unit(phrases.TOTAL, study.settings), "amount"),
        Field(
            Text("Reached, allowing for the ranges", "Uppnås, med hänsyn till osäkerheten"), span=3
        ),
    ]
    title = Text("How often the maximum losses are reached", "Hur ofta de maximala skadorna uppnås")
    if rows:
        yield Table(fields, rows, caption=phrases.caption(study, title))


def _alternatives(study: Study) -> Iterator[PageBlock]:
    names = [alternative.name for alternative in study.site.alternatives[:_CURVES]]
    profiles = {name: mean_risk(study, index).profile() for index, name in enumerate(names)}
    curves = {name: profile for name, profile in profiles.items() if len(profile.losses)}
    if len(names) < 2 or not curves:
        return
    x, y = _axes(study, list(curves.values()))
    series = [
        plots.staircase(name, profile, x, y, plots.colour_of(study, name))
        for name, profile in curves.items()
    ]
    title = Text("The alternatives, as means", "Alternativen, medelvärden")
    yield Charts([Chart("xy", title, series, x, y, height=380)])
