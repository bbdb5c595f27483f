"""The expected annual loss, year by year as the evidence came in."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping

from firerisk_xl.analysis.history import RiskEstimate, history
from firerisk_xl.analysis.study import Study
from firerisk_xl.evidence.record import Evidence
from firerisk_xl.pages import look, phrases, plots
from firerisk_xl.pages.blocks import Charts, Content, Field, Page, PageBlock, Paragraph, Table
from firerisk_xl.pages.charts import Axis, Chart, Series
from firerisk_xl.text import Text

_LOW, _HIGH = Text("Low (5 %)", "Låg (5 %)"), Text("High (95 %)", "Hög (95 %)")
_MEAN = Text("Mean", "Medel")
_METHOD = Text(
    "The expected loss as it would have been given with the evidence up to the end of each year. "
    "The design and the costs are today's throughout, so it shows what has been learnt, not what "
    "has been built. An input's Base passes from its most likely value to its mean when it is "
    "first updated; the simulated mean makes no such step.",
    "Den förväntade skadekostnaden så som den hade skattats med det underlag som fanns vid varje "
    "års slut. Utformning och kostnader är genomgående dagens, så kurvan visar hur kunskapen har "
    "ändrats, inte anläggningen. Vid första uppdateringen övergår en variabels grundvärde från "
    "troligaste värde till medelvärde. Det simulerade medelvärdet gör inget sådant språng.",
)
_GAPS = Text(
    "A dash marks a year whose evidence gives no estimate until later evidence is added.",
    "Ett streck betyder att årets underlag inte räcker till en skattning förrän senare underlag "
    "tillkommer.",
)


def page(study: Study, evidence: Evidence) -> Page | None:
    estimates = study.once(history)
    if not estimates:
        return None
    fires = Counter(fire.date.year for fire in evidence.fires)
    observations = Counter(
        seen.date.year
        for own in evidence.seen.values()
        for seen in own
        if seen.date and not seen.is_logged
    )
    rows: list[list[Content]] = [
        [
            str(year) if year else Text("At the start", "Från början"),
            fires[year] if year and evidence.fires else None,
            observations[year] if year and observations else None,
            *((each.frequency, each.mean, each.p5, each.p95, each.at_base) if each else ("–",) * 5),
        ]
        for year, each in estimates.items()
    ]
    fields = [
        Field(Text("After year", "Efter år")),
        Field(Text("Fires logged", "Loggade bränder"), "count"),
        Field(Text("Observations", "Observationer"), "count"),
        Field(Text("Fires a year, at Base", "Bränder per år, vid grundvärden"), "figure"),
        *(Field(heading, "amount") for heading in (_MEAN, _LOW, _HIGH, phrases.AT_BASE)),
    ]
    blocks: list[PageBlock] = [Paragraph(_METHOD, "muted"), Charts([_chart(study, estimates)])]
    if None in estimates.values():
        blocks.append(Paragraph(_GAPS, "muted"))
    blocks.append(Table(fields, rows))
    name = Text("Risk over time", "Risk över tid")
    return Page(name, phrases.subtitle(study), (14, *[12] * 7), blocks)


def _chart(study: Study, estimates: Mapping[int | None, RiskEstimate | None]) -> Chart:
    before = min(year for year in estimates if year) - 1
    known = {year or before: each for year, each in estimates.items() if each}
    years, found = list(known), list(known.values())
    series = [
        Series(_HIGH, years, [each.p95 for each in found], look.BLUE, "dashed"),
        Series(_MEAN, years, [each.mean for each in found], look.NAVY),
        Series(_LOW, years, [each.p5 for each in found], look.TEAL, "dashed"),
    ]
    step = 1 + (years[-1] - before) // 14
    x = Axis(Text("End of year", "Vid årets slut"), "0", low=before, high=years[-1], step=step)
    top = max(max(each.p95, each.mean) for each in found)
    y = plots.linear_axis(phrases.expected_loss(study.settings), 0, top)
    title = Text("Expected loss as evidence came in", "Förväntad skadekostnad med växande underlag")
    return Chart("xy", title, series, x, y, height=340)
