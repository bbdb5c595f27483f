"""The tornado, a two-way table and the spider: what the result hangs on."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from firerisk_xl.analysis.study import Study
from firerisk_xl.analysis.ties import places
from firerisk_xl.analysis.tornado import Bar, moving, spider
from firerisk_xl.analysis.what_if import default_table
from firerisk_xl.model.quantity import Quantity
from firerisk_xl.model.questions import tables_of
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
from firerisk_xl.pages.heat_map import heat_map
from firerisk_xl.pages.side_by_side import in_detail, naming
from firerisk_xl.text import Text

_BARS = 15
_LEGS = 6
_NUMBER_COLUMNS = 8
_MEMBERS_IN_PLACE = 3  # more would push the ranking apart
# The screening levels of Johansson 2000, report 3113, §4.3.2.
_LARGE, _NOTABLE = 0.2, 0.1


def sensitivity(study: Study) -> Page:
    detailed = in_detail(study.site)
    spans = {index: _places(study, index) for index in detailed}
    has_ties = any(len(span) > 1 for each in spans.values() for span in each)
    first = (4.5, 9, 7, 34) if has_ties else (4.5, 7, 43)
    blocks: list[PageBlock] = []
    for index in detailed:
        bars, base = study.tornado(index), study.expected(index)
        if detailed[1:]:
            blocks.append(Heading(study.site.alternatives[index].name, new_page=index > 0))
        blocks.append(Paragraph(_finding(study, bars, base)))
        if spans[index]:
            blocks.append(Paragraph(_order(spans[index]), "muted"))
        blocks += _tornado(study, index)
        if not index and not tables_of(study.site) and (table := study.once(default_table)):
            blocks += heat_map(study, table, len(first), _NUMBER_COLUMNS)
        if not index:
            blocks += _spider(study, moving(bars, base)[:_LEGS])
        if bars:
            blocks += _table(study, index, spans[index], has_ties)
    widths = (*first, *[8.5] * _NUMBER_COLUMNS)
    subtitle = phrases.subtitle(study, first_only=not detailed[1:])
    return Page(Text("Sensitivity", "Känslighet"), subtitle, widths, blocks)


def _places(study: Study, alternative: int) -> list[range]:
    """Only where spread is estimated."""
    has_bars = moving(study.tornado(alternative), study.expected(alternative))
    return places(study, alternative) if has_bars and study.model(alternative).is_estimated else []


def _tornado(study: Study, alternative: int) -> Iterator[PageBlock]:
    base = study.expected(alternative)
    if bars := moving(study.tornado(alternative), base)[:_BARS]:
        title = Text("What moves the expected loss most", "Vad som påverkar skadekostnaden mest")
        title, axis = naming(title, study.site, alternative), phrases.expected_loss(study.settings)
        yield Charts([plots.tornado_chart(title, axis, bars, base, study.site.quantities)])


def _finding(study: Study, bars: Sequence[Bar], base: float) -> Text:
    if not bars:
        return Text(
            "No input is uncertain. Give Min and Max to see what the result hangs on.",
            "Ingen variabel är osäker. Ange Min och Max för att se vad resultatet är känsligt för.",
        )
    text = Text(
        "At Base values the expected loss is {base} a year. Each uncertain input in turn is moved "
        "to its Min and its Max, which stand at the ends of its bar.",
        "Vid grundvärden är den förväntade skadekostnaden {base} per år. De osäkra variablerna "
        "sätts en i taget till Min och Max, som står vid stapelns ändar.",
    )
    if base:
        text += Text(
            " The result swings by more than 20 % for {large} of {n:,}, and by 10 to 20 % for "
            "{notable}.",
            " Utslaget är över 20 % för {large} av {n:,} {n:variabel|variabler} och mellan 10 och "
            "20 % för {notable}.",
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
            "Brandspridningen är skattad, men tillräckligt noggrant för att alla staplar ska "
            "kunna rangordnas.",
        )
    return Text(
        "Fire spread is estimated on this site. Bars that are too close for the estimate to put "
        "in order are ties, and the first of them is no. {n}. The table gives the places that "
        "each could have.",
        "Brandspridningen är skattad. Staplar som ligger för nära varandra för att kunna "
        "rangordnas räknas som likvärdiga, och den första av dem är nr {n}. Tabellen visar vilka "
        "placeringar var och en kan ha.",
    ).format(n=first)


def _spider(study: Study, bars: Sequence[Bar]) -> Iterator[PageBlock]:
    legs = spider(study.site, study.model().expected, study.expected(), bars)
    if not legs:
        return
    series = [
        Series(leg.bar.label, leg.changes, leg.effects, plots.colour(index))
        for index, leg in enumerate(legs)
    ]
    signed = "+0 %;-0 %;0 %"
    chart = Chart(
        "xy",
        Text(
            "The steeper the line, the more each per cent counts",
            "Ju brantare linje, desto större känslighet",
        ),
        series,
        Axis(
            Text("Change in the input, from Min to Max", "Ändring av variabeln, från Min till Max"),
            signed,
        ),
        Axis(Text("Change in the expected loss", "Ändring av förväntad skadekostnad"), signed),
        height=400,
    )
    yield Charts([chart])


def _table(
    study: Study, alternative: int, spans: Sequence[range], has_ties: bool
) -> Iterator[PageBlock]:
    bars, base = study.tornado(alternative), study.expected(alternative)

    def inputs(quantity: Quantity, tone: look.Tone = "plain") -> list[Content | Marked]:
        unit = Marked(phrases.unit_of(quantity.measure, study.settings), "muted")
        return [unit, *(Marked(x, tone) for x in (quantity.low, quantity.base, quantity.high))]

    def place(rank: int | None = None) -> list[Content | Marked]:
        if not has_ties:
            return [rank]
        span = spans[rank - 1] if rank and spans else ()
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
    heading = Text("Every uncertain input", "Alla osäkra variabler")
    yield Heading(naming(heading, study.site, alternative))
    yield Paragraph(
        Text(
            "Swing is the distance between the two results, as a share of the result at Base "
            "({base} a year). Linked inputs move together, and stand in grey under their link or, "
            "if many, last.",
            "Utslag är skillnaden mellan de två resultaten, som andel av resultatet vid "
            "grundvärden ({base} per år). Kopplade variabler ändras tillsammans och står i grått "
            "under sin koppling eller, om de är många, sist.",
        ).format(base=phrases.money(study.settings, base)),
        "muted",
    )
    yield Table(
        [
            Field(Text("No.", "Nr"), "count"),
            *([Field(Text("Could be", "Möjlig plats"))] if has_ties else []),
            Field(Text("Code", "Kod"), for_client=False),
            Field(Text("Input", "Variabel")),
            Field(Text("Unit", "Enhet")),
            Field("Min", "range"),
            Field(Text("Base", "Grund"), "range"),
            Field("Max", "range"),
            Field(Text("Loss at Min", "Resultat vid Min"), "amount"),
            Field(Text("Loss at Max", "Resultat vid Max"), "amount"),
            Field(Text("Swing", "Utslag"), "percent"),
            Field(Text("Mark", "Nivå")),
        ],
        rows + at_end,
    )
