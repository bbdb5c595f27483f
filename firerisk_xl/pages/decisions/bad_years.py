"""What a bad year costs, and for whom."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from firerisk_xl.analysis.decisions.annual_loss import (
    PERIODS,
    RETURN_PERIODS,
    YearLoss,
    year_losses,
)
from firerisk_xl.analysis.mean_risk import mean_risk
from firerisk_xl.analysis.study import Study
from firerisk_xl.model.costs import Kind
from firerisk_xl.pages import phrases, plots
from firerisk_xl.pages.blocks import Charts, Field, Heading, Page, PageBlock, Paragraph, Table
from firerisk_xl.pages.charts import Chart, Series
from firerisk_xl.pages.phrases import KIND_NAMES, money
from firerisk_xl.text import Text, significant

_COMPARED = (100, 1000, 10_000)
_WHOSE = {
    "total": Text("the whole loss", "hela skadekostnaden"),
    "owner": Text("the owner's loss", "ägarens skadekostnad"),
    "insurer": Text("the insurer's loss", "försäkringsgivarens skadekostnad"),
}
_PERIOD = Text("One year in", "Ett år av")
_TERMS = Text(
    "VaR is the loss that is exceeded at most as often as its row says; one year in 200 is the "
    "99.5 % level. TVaR is the mean loss of those worst years. All fires of a year are summed. "
    "The figures allow both for chance and for the ranges of the inputs.",
    "VaR är den skadekostnad som överskrids högst så ofta som raden anger; ett år av 200 "
    "motsvarar nivån 99,5 %. TVaR är medelvärdet för dessa värsta år. Årets alla bränder "
    "summeras. Värdena tar hänsyn till både slumpen och osäkerheten i indata.",
)
_SHARED = Text(
    " The owner's and the insurer's bad years differ, so their figures need not add up to the "
    "total.",
    " Ägarens och försäkringsgivarens dåliga år är inte desamma, så summan av deras belopp kan "
    "avvika från totalen.",
)


def page(study: Study) -> Page | None:
    expected = mean_risk(study).expected
    if not expected["total"]:
        return None
    is_shared = expected["owner"] > 0 and expected["insurer"] > 0
    kinds: list[Kind] = ["total", "owner", "insurer"] if is_shared else ["total"]
    years = dict(zip(kinds, year_losses(study, 0, *kinds), strict=True))
    blocks: list[PageBlock] = [
        Paragraph(_finding(study, years["total"])),
        *_chart(study, years),
        Table(
            [
                Field(_PERIOD, "count"),
                *(
                    Field(KIND_NAMES[kind] + f"\n{measure}", "figure")
                    for kind in kinds
                    for measure in ("VaR", "TVaR")
                ),
            ],
            [[n, *(x for year in years.values() for x in _at(year, n))] for n in RETURN_PERIODS],
            total=[
                Text("Any year, mean", "Medel över alla år"),
                *(cell for kind in kinds for cell in (None, expected[kind])),
            ],
            caption=phrases.caption(
                study, Text("The loss of a bad year", "Skadekostnad ett dåligt år")
            ),
        ),
        Paragraph(_TERMS + _SHARED if is_shared else _TERMS, "muted"),
        *_alternatives(study),
    ]
    subtitle = phrases.subtitle(study, by_perspective=False)
    return Page(Text("Bad years", "Dåliga år"), subtitle, (26, *[11.5] * 6), blocks)


def _at(year: YearLoss, period: int) -> list[float]:
    """VaR and TVaR, rounded to what the grid resolves."""
    return [significant(value) for value in year.at(period)]


def _finding(study: Study, year: YearLoss) -> Text:
    settings = study.settings
    hundred, thousand = (money(settings, year.at(period)[0]) for period in (100, 1000))
    return Text(
        "Fires cost {mean} a year on average, but years differ. In 99 years of 100 the total loss "
        "is at most {hundred}, and in 999 of 1,000 at most {thousand}.",
        "Bränder kostar i genomsnitt {mean} per år, men kostnaden varierar från år till år. Under "
        "99 år av 100 är den totala skadekostnaden högst {hundred}, och under 999 år av 1 000 "
        "högst {thousand}.",
    ).format(
        mean=money(settings, mean_risk(study).expected["total"]), hundred=hundred, thousand=thousand
    )


def _chart(study: Study, years: dict[Kind, YearLoss]) -> Iterator[PageBlock]:
    losses = np.concatenate([year.var[year.var > 0] for year in years.values()])
    if not len(losses):
        return
    series = [
        Series(
            KIND_NAMES[kind],
            PERIODS.tolist(),
            [loss or None for loss in year.var.tolist()],
            plots.colour(index),
            "dashed" if kind == "insurer" else "solid",
        )
        for index, (kind, year) in enumerate(years.items())
        if year.var.any()
    ]
    loss = phrases.in_unit(Text("Loss in the year", "Årets skadekostnad"), study.settings)
    x = plots.log_axis(Text("Return period, years", "Återkomsttid, år"), PERIODS[0], PERIODS[-1])
    y = plots.log_axis(loss, losses.min() * 0.99, losses.max() * 1.01)
    title = Text("The loss of a bad year (VaR)", "Skadekostnad ett dåligt år (VaR)")
    yield Charts(
        [Chart("xy", title, series, x, y, legend="bottom" if series[1:] else "none", height=290)]
    )


def _alternatives(study: Study) -> Iterator[PageBlock]:
    if len(study.site.alternatives) < 2:
        return
    kind = study.settings.perspective
    yield Heading(Text("The alternatives: ", "Alternativen: ") + _WHOSE[kind])
    years = [year_losses(study, index, kind)[0] for index in range(len(study.site.alternatives))]
    yield Table(
        [
            Field(phrases.ALTERNATIVE),
            *(
                Field(
                    Text("{what}\n1 in {n:,}", "{what}\n1 av {n:,}").format(what=w, n=n), "figure"
                )
                for w in ("VaR", "TVaR")
                for n in _COMPARED
            ),
        ],
        [
            [alternative.name, *(_at(year, n)[part] for part in (0, 1) for n in _COMPARED)]
            for alternative, year in zip(study.site.alternatives, years, strict=True)
        ],
    )
