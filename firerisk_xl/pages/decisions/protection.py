"""Where better protection is worth most."""

from __future__ import annotations

from firerisk_xl.analysis.decisions.protection import Protection, protections
from firerisk_xl.analysis.study import Study
from firerisk_xl.analysis.valuation import annuity_of, is_discounted
from firerisk_xl.pages import phrases, plots, spread_remarks
from firerisk_xl.pages.blocks import Charts, Content, Field, Page, PageBlock, Paragraph, Table
from firerisk_xl.pages.decisions import words
from firerisk_xl.text import Text, join

_BARS = 10
_PRINTED = 60


def page(study: Study, bars: int = _BARS) -> Page | None:
    found, settings = study.once(protections), study.settings
    if not found:
        return None
    fields = [
        Field(Text("Protection", "Skydd")),
        Field(Text("Works now, lowest", "Fungerar i dag, lägst"), "percent"),
        Field(Text("Works now, highest", "Fungerar i dag, högst"), "percent"),
        Field(Text("Loss avoided a year", "Möjlig minskning per år"), "amount"),
        Field(Text("Share of the loss", "Andel av totalen"), "percent"),
    ]
    rows: list[list[Content]] = [
        [_name(each), each.low, each.high, each.avoided, each.avoided / study.simulation().mean]
        for each in found
    ]
    prices, worth = [], Text("Worth at most, ", "Högsta värde ")
    if settings.risk_tolerance is not None:
        worth = Text("Risk-adjusted value at most, ", "Högsta riskjusterade värde ")
        prices.append((worth + Text("a year", "per år"), 1.0))
    if is_discounted(settings):
        prices.append((worth + words.over_horizon(settings), annuity_of(settings)))
    for heading, factor in prices:
        fields.append(Field(heading, "amount"))
        for row, each in zip(rows, found, strict=True):
            row.append(each.worth * factor)
    shown = sorted(found, key=lambda each: -each.avoided)[:bars]
    chart_title = Text(
        "Loss avoided if it never failed", "Minskad skadekostnad om skyddet alltid fungerade"
    )
    chart = plots.ranking(
        chart_title,
        phrases.expected_loss(settings),
        [_name(each) for each in shown],
        [each.avoided for each in shown],
    )
    blocks: list[PageBlock] = [
        Paragraph(
            Text(
                "Each barrier and protection system in turn is made perfect. No real measure does "
                "as well, so the fall in the mean loss is the most that an improvement of it can "
                "save. The gains overlap, and cannot be added. Each share is worked out with the "
                "probabilities at their means, and applied to the mean loss.",
                "Brandcellsgränserna och skyddssystemen antas ett i taget vara felfria. Ingen "
                "verklig åtgärd når så långt, så minskningen av den förväntade skadekostnaden är "
                "en övre gräns för vad en förbättring kan spara. Vinsterna överlappar och kan "
                "inte summeras. Varje andel beräknas med sannolikheternas medelvärden och "
                "tillämpas på den förväntade skadekostnaden.",
            )
        ),
        *spread_remarks.on_protections(study),
        Charts([chart]),
        Table(fields, rows, printed=_PRINTED, caption=phrases.caption(study, chart_title)),
    ]
    widths = (102 - 11.5 * (len(fields) - 1), *[11.5] * (len(fields) - 1))
    return Page(
        Text("Protection", "Förbättringspotential"), phrases.subtitle(study), widths, blocks
    )


def _name(protection: Protection) -> Text:
    if protection.is_barrier:
        return Text("Barrier ", "Brandcellsgräns ") + protection.name
    if protection.high > 0:
        return join([protection.name])
    return protection.name + Text(
        " (if added where it is lacking)", " (om det införs där det saknas)"
    )
