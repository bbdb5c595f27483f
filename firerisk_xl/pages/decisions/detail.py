"""One option against the baseline, in charts."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from firerisk_xl.analysis.appraisal import annuity_factor
from firerisk_xl.analysis.decisions.investment import Appraisal, Timeline, npv_tornado
from firerisk_xl.analysis.simulation import Sample
from firerisk_xl.analysis.study import Study
from firerisk_xl.analysis.valuation import baseline_of
from firerisk_xl.pages import look, phrases, plots
from firerisk_xl.pages.blocks import Charts, Field, PageBlock, Paragraph, Table
from firerisk_xl.pages.charts import Axis, Chart, Series
from firerisk_xl.pages.decisions import words
from firerisk_xl.text import Text

_COLUMNS = 9  # of the page
_BARS = 7
_BAND_POINTS = 100
_YEARS = Text("Years counted", "Antal år")
_ROUGH_ORDER = Text(
    "Fire spread is estimated on this site, so bars of nearly the same width count as ties.",
    "Brandspridningen är skattad, så staplar som är nästan lika långa räknas som likvärdiga.",
)


def detail(study: Study, appraisal: Appraisal) -> Iterator[PageBlock]:
    axis = phrases.in_unit(words.npv_name(study.settings), study.settings)
    line = appraisal.timeline()
    charts = [_over_time(study, axis, line, appraisal.varies)]
    if appraisal.varies:
        title = Text("Uncertainty of the expected value", "Osäkerheten i det förväntade värdet")
        charts.append(plots.histogram(title, axis, Sample(appraisal.npvs())))
    yield Charts(charts)
    yield _by_year(study, line, appraisal.varies)
    bars = npv_tornado(study, appraisal.option)
    bars = [bar for bar in bars[:_BARS] if bar.swing > 1e-9 * max(bars[0].swing, abs(bar.at_min))]
    if bars:
        title = Text(
            "What moves the value most, from Base", "Vad som påverkar värdet mest, vid grundvärden"
        )
        yield Charts([plots.tornado_chart(title, axis, bars, appraisal.npv, study.site.quantities)])
        models = study.model(baseline_of(study.site)), appraisal.option.model
        if any(model.is_estimated for model in models):
            yield Paragraph(_ROUGH_ORDER, "muted")


def _by_year(study: Study, line: Timeline, varies: bool) -> Table:
    rows: list[tuple[Text | str, list[float]]] = [(words.MEAN, line.mean.tolist())]
    if varies:
        rows += [("5 %", line.p5.tolist()), ("95 %", line.p95.tolist())]
    year, in_all = Text("Year {n}", "År {n}"), Text("Forever", "För alltid")
    shown = line.steps[1:]
    return Table(
        [
            Field(words.npv_name(study.settings), span=_COLUMNS + 1 - len(line.steps)),
            *(Field(in_all if n == math.inf else year.format(n=n), "figure") for n in shown),
        ],
        [[name, *(values[line.years.index(n)] for n in shown)] for name, values in rows],
    )


def _over_time(study: Study, axis: Text, line: Timeline, varies: bool) -> Chart:
    rate, horizon = study.settings.discount_rate or 0.0, max(filter(math.isfinite, line.years))
    years = np.linspace(0, horizon, _BAND_POINTS)
    # Between renewals, each iteration's value is a straight line in the annuity factor.
    known = np.asarray(annuity_factor(rate, np.array(line.years, float)))
    wanted = np.asarray(annuity_factor(rate, years))
    mean, low, high = (
        np.interp(wanted, known, values).tolist() for values in (line.mean, line.p5, line.p95)
    )
    x = years.tolist()
    series = [Series(words.MEAN, x, mean, look.NAVY)]
    if varies:
        band = Series(Text("5 to 95 %", "5 till 95 %"), x, low, look.PALE_BLUE, "band", high)
        series = [band, *series]
    return Chart(
        "xy",
        Text("Expected value over time", "Förväntat värde över tid"),
        series,
        Axis(_YEARS, "0", low=0, high=horizon, step=line.steps[1]),
        plots.linear_axis(axis, min(0, *low, *mean), max(0, *high, *mean)),
        height=290,
    )
