"""The expected loss by layer, and the retained loss against the deductible."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from firerisk_xl.analysis.insurance import ProgrammeComparison
from firerisk_xl.analysis.study import Study
from firerisk_xl.pages import look, phrases, plots
from firerisk_xl.pages.blocks import Charts, Content, Field, Heading, PageBlock, Paragraph, Table
from firerisk_xl.pages.charts import Chart, Series
from firerisk_xl.sheets import format as f
from firerisk_xl.text import Text

_NEGLIGIBLE = 0.01  # of the insurable loss, in the lowest and in the highest layer
_CURVES = 4
_POINTS = 48


def _powers_of_ten(found: ProgrammeComparison) -> list[float]:
    """Those between which nearly all the insurable loss lies. There must be some."""
    claims, largest = found.claims, found.claims.amounts.max()
    least, top = _NEGLIGIBLE * claims.ceded(), math.ceil(math.log10(largest))
    while claims.ceded(10.0 ** (top - 1)) < least:
        top -= 1
    bottom = top - 1
    while claims.ceded(0, 10.0 ** (bottom - 1)) > least:
        bottom -= 1
    return [float(f"1e{power}") for power in range(bottom, top + 1)]


def layers(study: Study, found: ProgrammeComparison) -> Iterator[PageBlock]:
    claims = found.claims
    if not claims.ceded():
        return
    terms = [each.programme for each in found.outcomes if each.programme.limit]
    ends = {end for each in terms for end in (each.deductible, each.deductible + each.limit)}
    edges = sorted({0.0, *ends, *_powers_of_ten(found), math.inf})
    total = claims.ceded() + claims.uninsured

    def row(name: Text, expected: float, often: Text | None = None) -> list[Content]:
        return [name, often, expected, expected / total]

    between = Text("{low:,.15g} to {high:,.15g}", "{low:,.15g} till {high:,.15g}")
    above = Text("Above {low:,.15g}", "Över {low:,.15g}")
    rows = []
    for low, high in pairwise(edges):
        if often := claims.frequency_above(low):
            name = (between if high < math.inf else above).format(low=low, high=high)
            rows.append(row(name, claims.ceded(low, high - low), phrases.how_often(often)))
    if claims.uninsured:
        rows.append(row(Text("Not covered", "Omfattas inte"), claims.uninsured))

    yield Heading(Text("The expected loss by layer", "Förväntad skadekostnad per skikt"))
    said = Text(
        "A layer takes the part of each fire's insurable loss that lies between its two amounts. "
        "Cover for a layer pays its expected loss on average, to set against the premium for it.",
        "Ett skikt är den del av varje brands försäkringsbara skada som ligger mellan två belopp. "
        "En försäkring för skiktet ersätter i genomsnitt skiktets förväntade skadekostnad, vilket "
        "kan jämföras med premien.",
    )
    if claims.uninsured:
        said += Text(
            " No programme covers hidden costs, or a stoppage in the waiting period or after the "
            "indemnity period.",
            " Inget program omfattar dolda kostnader, eller avbrott under karenstiden eller efter "
            "ansvarstiden.",
        )
    yield Paragraph(said)
    fields = [
        Field(phrases.in_unit(Text("Layer", "Skikt"), study.settings), span=3),
        Field(Text("A fire reaches it", "Skiktet nås"), span=3),
        Field(Text("Expected loss a year", "Förväntad skadekostnad per år"), "amount"),
        Field(phrases.SHARE, "percent"),
    ]
    yield Table(fields, rows, total=row(phrases.TOTAL, total))


def deductible_curve(study: Study, found: ProgrammeComparison) -> Iterator[PageBlock]:
    """A curve for each limit, with the programmes as points."""
    if not found.claims.ceded():
        return
    settings, claims = study.settings, found.claims
    outcomes = [each for each in found.outcomes if each.programme.limit]
    limits = sorted({each.programme.limit for each in outcomes} or {math.inf})[-_CURVES:]
    # A log axis has no place for a deductible of 0.
    shown = [x for x in outcomes if x.programme.deductible and x.programme.limit in limits]
    deductibles = [each.programme.deductible for each in shown]
    span = [*_powers_of_ten(found), *deductibles]
    x = plots.log_axis(phrases.in_unit(f.DEDUCTIBLE.name, settings), min(span), max(span))
    assert x.low and x.high
    along = np.union1d(np.geomspace(x.low, x.high, _POINTS), deductibles).tolist()

    def curve(place: int, limit: float) -> Series:
        name = Text("No limit", "Obegränsat belopp")
        if limit < math.inf:
            name = Text("Limit {x:,.15g}", "Belopp {x:,.15g}").format(x=limit)
        retained = [claims.retained(deductible, limit) for deductible in along]
        return Series(name, along, retained, plots.colour(place))

    series = [curve(*pair) for pair in enumerate(limits)]
    if shown:
        points, names = [each.retained for each in shown], [each.programme.name for each in shown]
        title = Text("Programmes", "Program")
        series.append(Series(title, deductibles, points, look.GREY, "points", point_labels=names))
    retained = Text("Retained loss, ", "Egen kostnad, ") + phrases.a_year(settings)
    y = plots.linear_axis(retained, 0, claims.ceded() + claims.uninsured)
    title = Text("Retained loss against the deductible", "Egen kostnad vid olika självrisker")
    yield Charts([Chart("xy", title, series, x, y, height=360)])
    yield Paragraph(
        Text(
            "A higher deductible pays on average where the premium falls by more than the curve "
            "rises.",
            "En högre självrisk lönar sig i genomsnitt där premien sjunker mer än kurvan stiger.",
        ),
        "muted",
    )
