"""The tornado and the spider: what the result hangs on."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from firerisk_xl.analysis.study import Study
from firerisk_xl.analysis.ties import places
from firerisk_xl.analysis.tornado import Bar, spider
from firerisk_xl.model.quantity import Quantity
from firerisk_xl.pages import look, phrases, plots
from firerisk_xl.pages.blocks import (
    Charts,
    Content,
    Field,
    Heading,
    Marked,
    Page,
    PageBlock,
    Paragraph,
    Table,
)
from firerisk_xl.pages.charts import Axis, Chart, Series
from firerisk_xl.text import Text, join

_BARS = 15
_LEGS = 6
_MEMBERS_IN_PLACE = 3  # more would push the ranking apart
# The screening levels of Johansson 2000, report 3113, §4.3.2.
_LARGE, _NOTABLE = 0.2, 0.1


def sensitivity(study: Study) -> Page:
    bars, base = study.tornado(), study.expected()
    rounding = 1e-12 * max((max(bar.at_min, bar.at_max) for bar in bars), default=0)
    moving = [bar for bar in bars if max(abs(bar.at_min - base), abs(bar.at_max - base)) > rounding]
    blocks: list[PageBlock] = [Paragraph(_finding(study, bars))]
    is_estimated = bool(moving) and study.deterministic().spread_error is not None
    spans = places(study) if is_estimated else []
    if spans:
        blocks.append(Paragraph(_order(spans), "muted"))
    ties = spans if any(len(span) > 1 for span in spans) else []
    if moving:
        title = Text(
            "What moves the expected loss most", "Vad som påverkar den förväntade skadan mest"
        )
        axis = phrases.expected_loss(study.settings)
        blocks.append(Charts([plots.tornado_chart(title, axis, moving[:_BARS], base)]))
        blocks += _spider(study, moving[:_LEGS])
    if bars:
        blocks += _table(study, bars, ties)
    first = (4.5, 9, 9, 34) if ties else (4.5, 9, 43)
    widths = (*first, 7.5, 8.5, 8.5, 8.5, 9, 9, 8, 7.5)
    return Page(Text("Sensitivity", "Känslighet"), phrases.subtitle(study), widths, blocks)


def _finding(study: Study, bars: Sequence[Bar]) -> Text:
    base = study.expected()
    if not bars:
        return Text(
            "No input is uncertain. Give Min and Max to see what the result hangs on.",
            "Inga indata är osäkra. Ange Min och Max för att se vad resultatet hänger på.",
        )
    text = Text(
        "At Base values the expected loss is {base} a year. Each uncertain input ({n:,} in all) is "
        "moved to its Min and its Max while the others stay at Base.",
        "Vid grundvärdena är den förväntade skadan {base} per år. Varje osäkert indata ({n:,} "
        "stycken) flyttas till sitt Min och sitt Max medan de andra står kvar på Grund.",
    )
    if base:
        text += Text(
            " The result swings by more than 20 % for {large} of them, and by 10 to 20 % for "
            "{notable}: better knowledge of those counts most.",
            " Resultatet svänger mer än 20 % för {large} av dem och 10 till 20 % för {notable}: "
            "bättre kunskap om dessa gör störst nytta.",
        )
    large = sum(bar.swing > _LARGE * base for bar in bars)
    notable = sum(bar.swing > _NOTABLE * base for bar in bars) - large
    return text.format(
        base=phrases.money(study.settings, base), n=len(bars), large=large, notable=notable
    )


def _order(spans: Sequence[range]) -> Text:
    first = next((place for place, span in enumerate(spans, 1) if len(span) > 1), None)
    if first is None:
        return Text(
            "Fire spread is estimated on this site, closely enough to put every bar in order.",
            "Brandspridningen skattas här, noga nog för att ordna alla staplar.",
        )
    return Text(
        "Fire spread is estimated on this site. Bars that are too close for the estimate to put "
        "in order are ties, and the first of them is no. {n}. The table gives the places that "
        "each could have.",
        "Brandspridningen skattas här. Staplar som ligger för nära varandra för att skattningen "
        "ska kunna ordna dem är likvärdiga, och den första av dem är nr {n}. Tabellen visar vilka "
        "platser var och en kan ha.",
    ).format(n=first)


def _spider(study: Study, bars: Sequence[Bar]) -> Iterator[PageBlock]:
    legs = spider(study.site, study.model().expected, study.expected(), bars)
    if not legs:
        return
    series = [
        Series(
            join((phrases.shortened(leg.bar.label, 50), f"({leg.bar.code[:12]})"), " "),
            leg.changes,
            leg.effects,
            plots.colour(index),
        )
        for index, leg in enumerate(legs)
    ]
    signed = "+0%;-0%;0%"
    chart = Chart(
        "xy",
        Text(
            "The steeper the line, the more each per cent counts",
            "Ju brantare linje, desto mer betyder varje procent",
        ),
        series,
        Axis(
            Text("Change in the input, from Min to Max", "Ändring av indata, från Min till Max"),
            signed,
        ),
        Axis(Text("Change in the expected loss", "Ändring av förväntad skada"), signed),
        height=480,
    )
    yield Charts([chart])


def _table(study: Study, bars: Sequence[Bar], ties: Sequence[range]) -> Iterator[PageBlock]:
    base = study.expected()

    def inputs(quantity: Quantity, tone: look.Tone = "plain") -> list[Content | Marked]:
        unit = Marked(phrases.unit_of(quantity.measure, study.settings), "muted")
        return [unit, *(Marked(x, tone) for x in (quantity.low, quantity.base, quantity.high))]

    def place(rank: int | None = None) -> list[Content | Marked]:
        if not ties:
            return [rank]
        span = ties[rank - 1] if rank else ()
        return [rank, Marked(f"{span[0]}–{span[-1]}", "muted") if len(span) > 1 else None]

    rows: list[Sequence[Content | Marked]] = []
    at_end: list[Sequence[Content | Marked]] = []
    for rank, bar in enumerate(bars, 1):
        members = [study.site.quantities[index] for index in bar.members]
        values = inputs(members[0]) if len(members) == 1 else [None] * 4
        share = bar.swing / base if base else None
        mark: Content | Marked = None
        if share and share > _NOTABLE:
            mark = Marked("> 20 %", "bad") if share > _LARGE else Marked("> 10 %", "warning")
        tone: look.Tone = "strong" if mark else "plain"
        code, label = Marked(bar.code, tone), Marked(bar.label, tone)
        results = bar.at_min, bar.at_max, Marked(share, tone)
        rows.append([*place(rank), code, label, *values, *results, mark])
        if len(members) > _MEMBERS_IN_PLACE:
            linked = Text("Linked in no. {n}", "Kopplade i nr {n}").format(n=rank)
            at_end.append(
                [*place(), Marked(bar.code, "strong"), Marked(linked, "strong"), *[None] * 8]
            )
        if len(members) > 1:
            under = at_end if len(members) > _MEMBERS_IN_PLACE else rows
            under += [
                [
                    *place(),
                    Marked(each.code, "muted"),
                    Marked(each.label, "muted", indent=1),
                    *inputs(each, "muted"),
                    *[None] * 4,
                ]
                for each in members
            ]
    yield Heading(Text("Every uncertain input", "Alla osäkra indata"), new_page=len(bars) > 4)
    yield Paragraph(
        Text(
            "Swing is the distance between the two results, as a share of the result at Base "
            "({base} a year). Linked inputs move together, and stand in grey under their link or, "
            "if many, last.",
            "Utslag är avståndet mellan de två resultaten, som andel av resultatet vid Grund "
            "({base} per år). Kopplade indata flyttas tillsammans och står i grått under sin "
            "koppling eller, om de är många, sist.",
        ).format(base=phrases.money(study.settings, base)),
        "muted",
    )
    yield Table(
        [
            Field(Text("No.", "Nr"), "count"),
            *([Field(Text("Could be", "Kan vara"))] if ties else []),
            Field(Text("Code", "Kod")),
            Field(Text("Input", "Indata")),
            Field(Text("Unit", "Enhet")),
            Field("Min", "typed"),
            Field(Text("Base", "Grund"), "typed"),
            Field("Max", "typed"),
            Field(Text("Loss at Min", "Skada vid Min"), "amount"),
            Field(Text("Loss at Max", "Skada vid Max"), "amount"),
            Field(Text("Swing", "Utslag"), "percent"),
            Field(Text("Mark", "Nivå")),
        ],
        rows + at_end,
    )
