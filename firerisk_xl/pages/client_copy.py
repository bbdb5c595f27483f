"""The client's copy: made afresh from the results, so nothing of the consultant's can follow."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from firerisk_xl.analysis.study import Study
from firerisk_xl.model.words import FOREVER
from firerisk_xl.pages import phrases
from firerisk_xl.pages.blocks import Content, Field, Heading, Page, PageBlock, Paragraph, Table
from firerisk_xl.pages.book import PAGES, canvas_of
from firerisk_xl.pages.canvas import Canvas
from firerisk_xl.pages.limitations import limitations
from firerisk_xl.pages.variation import remark_on
from firerisk_xl.problems import FireRiskError
from firerisk_xl.sheets.correlations import Correlations
from firerisk_xl.sheets.format import SOURCE
from firerisk_xl.sheets.settings import SETTINGS
from firerisk_xl.sheets.spelling import suggestion
from firerisk_xl.text import Text, fold, join


def client_copy(
    study: Study, chosen: Sequence[str] = (), assumptions: bool = False
) -> list[Canvas]:
    """`chosen` are names of pages in either language; none means all."""
    pages = {kind.key: page for kind in PAGES if kind.for_client and (page := kind.make(study))}
    kept = [_for_client(pages[key]) for key in _keys(pages, chosen)]
    if assumptions:
        kept.append(_assumptions(study))
    return [canvas_of(study, None, page) for page in (_cover(study, kept), *kept)]


def _keys(pages: dict[str, Page], chosen: Sequence[str]) -> Iterator[str]:
    known = {
        spelt: key for key, page in pages.items() for spelt in (key, page.name.en, page.name.sv)
    }
    folded = {fold(spelt): key for spelt, key in known.items()}
    for name in chosen:
        if fold(name) not in folded:
            message = Text(
                'This site has no page "{name}" for a client. Choose among: {pages}.',
                'Anläggningen har ingen sida "{name}" för en kund. Välj bland: {pages}.',
            ).format(name=name, pages=join(page.name for page in pages.values()))
            raise FireRiskError(message + suggestion(name, known))
    wanted = {folded[fold(name)] for name in chosen}
    return (key for key in pages if key in wanted or not wanted)


def _for_client(page: Page) -> Page:
    blocks = [
        _without_own_columns(block) if isinstance(block, Table) else block
        for block in page.blocks
        if not isinstance(block, Paragraph) or block.for_client
    ]
    return replace(page, blocks=blocks, has_links=False, is_rounded=True)


def _without_own_columns(table: Table) -> Table:
    kept = [place for place, field in enumerate(table.fields) if field.for_client]
    fields = [
        replace(table.fields[place], span=sum(f.span for f in table.fields[before + 1 : place + 1]))
        for before, place in zip([-1, *kept], kept, strict=False)
    ]
    rows = [[row[place] for place in kept] for row in table.rows]
    total = table.total and [table.total[place] for place in kept]
    return replace(table, fields=fields, rows=rows, total=total)


def _cover(study: Study, pages: Sequence[Page]) -> Page:
    settings = study.settings
    facts: list[tuple[Text, Text | str]] = [
        (Text("Site", "Anläggning"), settings.name),
        (Text("Date", "Datum"), f"{study.made:%Y-%m-%d}"),
    ]
    if len(study.site.alternatives) > 1:
        names = [alternative.name for alternative in study.site.alternatives]
        facts.append((Text("Designs compared", "Jämförda utformningar"), "; ".join(names)))
        facts.append((Text("Design shown in detail", "Utformning i detalj"), names[0]))
    if settings.unit:
        facts.append((Text("Amounts in", "Belopp i"), settings.unit))
    facts.append((Text("Contents", "Innehåll"), join((page.name for page in pages), "\n")))
    blocks: list[PageBlock] = [
        Table([Field(Text("The study", "Utredningen")), Field("")], facts),
        Heading(Text("How to read the figures", "Så läser du siffrorna")),
        Paragraph(
            Text(
                "The expected annual loss is what fires cost a year on average over a very long "
                "time. Most years cost much less, and a few cost very much more.",
                "Den förväntade årliga skadan är vad bränder kostar per år i genomsnitt över "
                "mycket lång tid. De flesta år kostar mycket mindre, och några få kostar väldigt "
                "mycket mer.",
            )
        ),
        Paragraph(
            Text(
                "Each probability and cost is an estimate, with a most likely value (Base) and a "
                "reasonable range (Min to Max). Intervals show what those ranges mean for the "
                "result. They do not cover fires or consequences that the study leaves out.",
                "Varje sannolikhet och kostnad är en skattning, med ett troligaste värde (Grund) "
                "och ett rimligt spann (Min till Max). Intervallen visar vad spannen betyder för "
                "resultatet. De täcker inte bränder eller följder som utredningen utelämnar.",
            )
        ),
        Paragraph(phrases.METHODS, "muted"),
        *limitations(study.site),
    ]
    return Page(Text("Fire risk analysis", "Brandriskanalys"), settings.name, (24, 66), blocks)


def _assumptions(study: Study) -> Page:
    quantities = study.site.quantities
    columns: list[tuple[Field, float]] = [
        (Field(Text("Code", "Kod")), 8),
        (Field(Text("Input", "Indata")), 52),
        (Field(Text("Unit", "Enhet")), 9),
        (Field("Min", "typed"), 10),
        (Field(Text("Base", "Grund"), "typed"), 10),
        (Field("Max", "typed"), 10),
    ]
    rows: list[list[Content]] = [
        [
            each.code,
            each.label + remark_on(each),
            phrases.unit_of(each.measure, study.settings),
            each.low if each.is_uncertain else None,
            each.base,
            each.high if each.is_uncertain else None,
        ]
        for each in quantities
    ]
    if has_sources := any(each.source for each in quantities):
        columns.append((Field(SOURCE.name), 45))
        rows = [[*row, each.source] for row, each in zip(rows, quantities, strict=True)]
    fields, widths = zip(*columns, strict=True)
    subtitle = phrases.subtitle(study, first_only=False, by_perspective=False)
    blocks = [*_terms(study), Table(fields, rows), *_dependence(study)]
    return Page(Text("Assumptions", "Antaganden"), subtitle, widths, blocks, landscape=has_sources)


def _dependence(study: Study) -> Iterator[PageBlock]:
    """What the table's Variation and Largest mean, and the stated correlations."""
    if any(remark_on(each).en for each in study.site.quantities):
        said = Text(
            "Variation is how a cost differs from fire to fire: its standard deviation over its "
            "mean, or the name of a set of losses that it follows. Largest is the most that it can "
            "be in one fire.",
            "Variation är hur en kostnad skiljer sig från brand till brand: standardavvikelsen "
            "genom medelvärdet, eller namnet på en serie skador som den följer. Skadetak är det "
            "mesta som den kan bli i en brand.",
        )
        yield Paragraph(said, "muted")
    if (stated := study.site.part(Correlations)) and stated.values:
        pair = Field(Text("Inputs that move together", "Indata som samvarierar"), span=5)
        rank = Field(Text("Rank correlation", "Korrelation"), "typed")
        rows = stated.values.items()
        yield Table(
            [pair, rank], [[" – ".join(map(stated.names.__getitem__, p)), v] for p, v in rows]
        )


def _terms(study: Study) -> Iterator[Table]:
    """The numbers given on the Site sheet, but for those that each page's stamp has."""
    settings = study.settings
    rows: list[tuple[Text, Text | float]] = [
        (setting.name, FOREVER if value == math.inf else value)
        for key, setting in SETTINGS.items()
        if key in settings.cells
        and key not in ("iterations", "seed")
        and isinstance(value := getattr(settings, key, None), int | float)
    ]
    if rows:
        name, given = Text("Setting", "Inställning"), Text("Value", "Värde")
        yield Table([Field(name, span=5), Field(given, "typed")], rows)
