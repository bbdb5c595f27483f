"""The page on costs that vary from fire to fire, with each set of losses beside its lognormal."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from firerisk_xl.analysis.study import Study
from firerisk_xl.model.quantity import Measure, Quantity
from firerisk_xl.model.variation import LognormalFactor, LossSet
from firerisk_xl.pages import look, phrases, plots
from firerisk_xl.pages.blocks import (
    Charts,
    Content,
    Field,
    Heading,
    Page,
    PageBlock,
    Paragraph,
    Table,
)
from firerisk_xl.pages.charts import Chart, Series
from firerisk_xl.sheets.format import LARGEST, VARIATION
from firerisk_xl.text import Text, join

_ONE_IN = (2, 10, 100, 1000)
_MOST_POINTS = 200
_MEAN = Text("Mean", "Medel")
_LOGNORMAL = Text("Fitted lognormal", "Anpassad lognormal")


def variation(study: Study) -> Page | None:
    rows = [each for each in study.site.quantities if each.variation or each.largest < math.inf]
    if not rows:
        return None
    said = Text(
        "These costs differ from fire to fire, or have an upper limit. All rows of one fire are "
        "high or low together, and every result allows for that. The table is at Base values: "
        '"1 in 10" is what the row exceeds in one of ten fires that it applies to. Largest can '
        "bring the mean below Base.",
        "Dessa kostnader varierar från brand till brand eller har en övre gräns. Vid en och samma "
        "brand är alla kostnader höga eller låga samtidigt, och alla resultat tar hänsyn till "
        "det. Tabellen gäller vid grundvärden. ”1 av 10” är det belopp som överskrids vid var "
        "tionde brand som raden gäller. Ett skadetak kan göra medelvärdet lägre än grundvärdet.",
    )
    table = Table(
        [
            Field(Text("Code", "Kod"), for_client=False),
            Field(Text("Input", "Variabel")),
            Field(Text("Base", "Grund"), "typed"),
            Field(VARIATION.name, "typed"),
            Field(LARGEST.name, "typed"),
            *_figure_fields(),
        ],
        [[each.code, each.label, each.base, *_as_typed(each), *_figures(each)] for each in rows],
    )
    blocks: list[PageBlock] = [Paragraph(said), table]
    for each, measure in {row.variation: row.measure for row in rows}.items():
        if isinstance(each, LossSet) and each.amounts[0] > each.amounts[-1]:
            is_money = any(row.measure is Measure.MONEY for row in rows if row.variation == each)
            unit = phrases.unit_of(Measure.MONEY if is_money else measure, study.settings)
            blocks += _beside_lognormal(each, unit)
    subtitle = phrases.subtitle(study, first_only=False, by_perspective=False)
    widths = (6, 25, 8, 10, 9, 8, 8, 8, 9, 10)
    return Page(Text("Cost variation", "Kostnadsvariation"), subtitle, widths, blocks)


def _as_typed(quantity: Quantity) -> tuple[str | float | None, float | None]:
    """Its Variation and Largest, as they were typed."""
    found = quantity.variation
    typed = found.name if isinstance(found, LossSet) else found.cv if found else None
    return typed, quantity.largest if quantity.largest < math.inf else None


def remark_on(quantity: Quantity) -> Text:
    """To follow a label: " (Variation 2, Largest 5,000)". Empty for a row with neither."""
    typed = zip((VARIATION.name, LARGEST.name), _as_typed(quantity), strict=True)
    parts = [
        Text("{name} {value}", "{name} {value}").format(name=name, value=value)
        for name, value in typed
        if value is not None
    ]
    return Text(" ({parts})", " ({parts})").format(parts=join(parts)) if parts else Text("", "")


def _figure_fields() -> list[Field]:
    one_in = Text("1 in {n:,}", "1 av {n:,}")
    return [Field(_MEAN, "figure"), *(Field(one_in.format(n=n), "figure") for n in _ONE_IN)]


def _figures(quantity: Quantity) -> list[float]:
    """The mean, and the amounts for `_ONE_IN`."""
    found, largest = quantity.variation, quantity.largest
    if not found or not quantity.base:
        return [min(quantity.base, largest)] * (1 + len(_ONE_IN))
    scale, mean = quantity.base / found.mean, quantity.base
    if largest < math.inf:
        cut = found.tail_above(np.array([largest / scale]))
        mean += float((largest * cut - scale * found.partial_mean(cut))[0])
    return [mean, *np.minimum(scale * found.at(1 / np.array(_ONE_IN)), largest).tolist()]


def _beside_lognormal(losses: LossSet, unit: Text | str) -> Iterator[PageBlock]:
    """The fit is by moments, as that is the lognormal that a number under Variation gives."""
    fitted, count = LognormalFactor(losses.cv), len(losses.amounts)
    yield Heading(Text("The set ", "Serien ") + losses.name)
    yield Paragraph(
        Text(
            "The results use the {n:,} losses as they are, and so allow for none above the largest "
            "of them, {largest:amount} before scaling to a row's value. The lognormal has the same "
            "mean and standard deviation, and no upper end. Where the points lie above the curve, "
            "it makes such losses too rare.",
            "Resultaten bygger direkt på de {n:,} skadorna och räknar därför inte med någon skada "
            "över den största, som är {largest:amount} före skalning till radens värde. "
            "Lognormalfördelningen har samma medelvärde och standardavvikelse men saknar övre "
            "gräns. Där punkterna ligger över kurvan underskattar den hur ofta sådana skador "
            "inträffar.",
        ).format(n=count, largest=losses.amounts[0])
    )
    instead = Text(
        "To use the lognormal instead, type {cv:.3g} under Variation, and give the row a Base.",
        "Skriv {cv:.3g} under Variation och fyll i Grund för att använda lognormalfördelningen i "
        "stället.",
    )
    yield Paragraph(instead.format(cv=losses.cv), "muted", for_client=False)
    positive = np.array([amount for amount in losses.amounts if amount > 0])
    ranks = np.arange(1, len(positive) + 1)
    if len(ranks) > _MOST_POINTS:
        ranks = np.unique(np.geomspace(1, len(ranks), _MOST_POINTS).round().astype(int))
    amounts = np.unique(positive[ranks - 1])
    reached = np.searchsorted(-positive, -amounts, side="right") / count
    loss = join(filter(None, (Text("Loss in one fire", "Skadekostnad vid en brand"), unit)))
    x = plots.log_axis(loss, max(amounts[0], amounts[-1] / 1e8), amounts[-1] * 1.01)
    share = Text("Share of fires that reach it", "Andel bränder med minst denna kostnad")
    y = plots.log_axis(share, 0.5 / count, 1)
    assert x.low and x.high and y.low
    along = np.geomspace(x.low, x.high, 80)
    curve = fitted.tail_above(along / losses.mean)
    shown, drawn = amounts >= x.low, curve >= y.low
    own = Text("The losses", "Skadorna")
    series = [
        Series(own, amounts[shown].tolist(), reached[shown].tolist(), look.NAVY, "points"),
        Series(_LOGNORMAL, along[drawn].tolist(), curve[drawn].tolist(), look.ORANGE),
    ]
    title = Text("The losses beside their lognormal", "Skadorna och anpassad lognormalfördelning")
    yield Charts([Chart("xy", title, series, x, y, height=340)])
    tails = 1 / np.array(_ONE_IN)
    # Fewer losses than that say nothing of one fire in so many.
    seen: list[Content] = [
        amount if n <= count else None
        for n, amount in zip(_ONE_IN, losses.at(tails).tolist(), strict=True)
    ]
    yield Table(
        [Field("", span=5), *_figure_fields()],
        [
            [own, losses.mean, *seen],
            [_LOGNORMAL, losses.mean, *(losses.mean * fitted.at(tails)).tolist()],
        ],
    )
