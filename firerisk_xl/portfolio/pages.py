"""The sheets of a portfolio's workbook."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator

from firerisk_xl.analysis.risk_profile import round_losses
from firerisk_xl.model.costs import KINDS, OPTIONAL_KINDS
from firerisk_xl.pages import look, phrases, plots
from firerisk_xl.pages.blocks import (
    Charts,
    Content,
    Field,
    Figure,
    Figures,
    Heading,
    Marked,
    Page,
    PageBlock,
    Paragraph,
    Table,
)
from firerisk_xl.pages.canvas import Canvas
from firerisk_xl.pages.charts import Chart
from firerisk_xl.pages.decisions import words
from firerisk_xl.pages.layout import lay_out
from firerisk_xl.portfolio.files import TITLE
from firerisk_xl.portfolio.gather import Portfolio
from firerisk_xl.portfolio.investments_page import investments_page
from firerisk_xl.portfolio.labels import MOST_CHARTED, SITE, site_names, subtitle
from firerisk_xl.portfolio.sites import RARE
from firerisk_xl.text import Language, Text, join
from firerisk_xl.version import __version__

_FILE = Text("File", "Fil")
_MEAN = Text("Mean", "Medelvärde")
_RARE_LOSS = Text("Loss once in {years:,.0f} years", "Skada en gång på {years:,.0f} år").format(
    years=1 / RARE
)


def portfolio_canvases(portfolio: Portfolio, language: Language | None = None) -> list[Canvas]:
    """By default in the language of most of the sites."""
    language = language or portfolio.language
    stamp = Text(
        "Calculated {when} by firerisk_xl {version}", "Beräknat {when} med firerisk_xl {version}"
    ).format(when=f"{dt.datetime.now():%Y-%m-%d %H:%M}", version=__version__)
    canvases = []
    for make in (_overview, _ranking, _risk_profile, investments_page, _checks):
        if page := make(portfolio):
            canvas = lay_out(page, None, language, stamp)
            canvas.tab_colour = look.ORANGE if make is _checks and portfolio.left_out else look.NAVY
            canvas.footer = canvas.name
            canvases.append(canvas)
    return canvases


def _overview(portfolio: Portfolio) -> Page:
    settings, sample = portfolio.settings, portfolio.independent
    unit = phrases.a_year(settings)
    if portfolio.has_interval:
        unit += Text(
            "; with 90 % probability between {low:amount} and {high:amount}, if the sites' "
            "estimates err independently",
            "; med 90 % sannolikhet mellan {low:amount} och {high:amount}, om anläggningarnas "
            "skattningar slår fel oberoende av varandra",
        ).format(low=sample.percentile(5), high=sample.percentile(95))
    figures = [
        Figure(Text("Expected annual loss", "Förväntad årlig skadekostnad"), portfolio.loss, unit),
        Figure(
            _RARE_LOSS,
            words.rough(portfolio.mean_profile.loss_at(RARE), sample.varies),
            join(
                filter(
                    None,
                    (
                        settings.unit,
                        Text("in one fire at any site", "vid en brand på någon av anläggningarna"),
                    ),
                )
            ),
        ),
    ]
    blocks: list[PageBlock] = [
        *_cautions(portfolio),
        Figures(figures),
        *_site_chart(portfolio),
        *_interval(portfolio),
    ]
    return Page(TITLE, subtitle(portfolio), (36, *[14] * 4), blocks)


def _cautions(portfolio: Portfolio) -> Iterator[PageBlock]:
    if portfolio.left_out:
        text = Text(
            "The figures are incomplete. Files that could not be used: {n:,}. The sheet Checks "
            "says why.",
            "Resultaten är ofullständiga: {n:,} {n:fil|filer} kunde inte användas. Bladet "
            "Kontroller visar varför.",
        )
        yield Paragraph(text.format(n=len(portfolio.left_out)), "bad")
    if share := portfolio.loss_without_ranges / (portfolio.loss or 1):
        text = Text(
            "Sites with {share:.0%} of the loss have a range for few or none of their inputs, so "
            "the total is less sure than it seems.",
            "Anläggningar som står för {share:.0%} av skadekostnaden saknar intervall för de "
            "flesta eller alla variabler, så summan är osäkrare än den verkar.",
        )
        yield Paragraph(text.format(share=share), "warning")
    if any(portfolio.duplicates()):
        text = Text(
            "Some files have the same site name, so a site may be counted twice. The sheet Checks "
            "lists them.",
            "Några filer har samma anläggningsnamn, så en anläggning kan vara räknad två gånger. "
            "Bladet Kontroller visar dem.",
        )
        yield Paragraph(text, "warning")


def _site_chart(portfolio: Portfolio) -> Iterator[PageBlock]:
    shown, names = portfolio.members[:MOST_CHARTED], site_names(portfolio)
    if not portfolio.loss:
        return
    title = Text("The sites' expected losses", "Anläggningarnas förväntade skadekostnader")
    losses = [member.loss for member in shown]
    if len(shown) < len(portfolio.members):
        title = Text(
            "The {n} costliest sites, with {share:.0%} of the loss",
            "De {n} dyraste anläggningarna, med {share:.0%} av skadekostnaden",
        ).format(n=len(shown), share=sum(losses) / portfolio.loss)
    axis = phrases.expected_loss(portfolio.settings)
    yield Charts([plots.ranking(title, axis, [names[m.file] for m in shown], losses)])


def _interval(portfolio: Portfolio) -> Iterator[PageBlock]:
    if not portfolio.has_interval or len(portfolio.members) < 2:
        return
    samples = [
        (Text("Errors independent", "Oberoende fel"), portfolio.independent),
        (Text("Errors in step", "Samvarierande fel"), portfolio.in_step),
    ]
    yield Heading(Text("How sure the total is", "Osäkerheten i summan"))
    yield Paragraph(
        Text(
            "If each site's estimates err independently, the errors partly cancel. If they all err "
            "in step, they add up. Sites that share statistics or an assessor lie in between, so "
            "use the wider interval where they share much. Both show how well the average loss is "
            "known, not how single years differ.",
            "Om felen i anläggningarnas skattningar är oberoende tar de delvis ut varandra. Om de "
            "samvarierar helt adderas de. Anläggningar som bygger på samma statistik eller "
            "bedömare ligger däremellan, så använd det bredare intervallet om de har mycket "
            "gemensamt. Båda intervallen visar kunskapsosäkerheten i den förväntade "
            "skadekostnaden, inte variationen mellan enskilda år.",
        ),
        "muted",
    )
    axis = phrases.expected_loss(portfolio.settings)
    yield Table(
        [Field(axis), Field(_MEAN, "figure"), *(Field(f"{p} %", "figure") for p in (5, 50, 95))],
        [[name, each.mean, *map(each.percentile, (5, 50, 95))] for name, each in samples],
    )
    title = Text("Cumulative distribution of the total", "Summans fördelningsfunktion")
    yield Charts([plots.cumulative(title, axis, samples)])


def _ranking(portfolio: Portfolio) -> Page:
    expected, whole, sample = portfolio.mean, portfolio.loss, portfolio.independent
    perspective = portfolio.settings.perspective
    kinds = [kind for kind in KINDS if expected[kind] or kind not in OPTIONAL_KINDS]
    rows: list[list[Content]] = [
        [
            rank,
            member.settings.name,
            member.file.name,
            member.alternative if member.alternative != member.settings.name else None,
            member.loss / whole if whole else None,
            *(member.mean[kind] for kind in kinds),
            *(
                [None] * 2
                if member.has_few_ranges
                else (member.simulation.p5, member.simulation.p95)
            ),
            member.expected[perspective],
            member.rare_loss,
        ]
        for rank, member in enumerate(portfolio.members, 1)
    ]
    total: list[Content] = [None, phrases.TOTAL, None, None, 1 if whole else None]
    ends = [sample.percentile(percent) if portfolio.has_interval else None for percent in (5, 95)]
    total += [*(expected[kind] for kind in kinds), *ends, portfolio.expected[perspective]]
    fields = [
        Field(Text("Rank", "Plats"), "count"),
        Field(SITE),
        Field(_FILE),
        Field(phrases.ALTERNATIVE),
        Field(phrases.SHARE, "percent"),
        *(Field(phrases.KIND_NAMES[k], "frequency" if k == "persons" else "amount") for k in kinds),
        *(Field(heading, "amount") for heading in ("5 %", "95 %", phrases.AT_BASE, _RARE_LOSS)),
    ]
    lead = Text(
        "The mean expected loss a year of each site's first alternative, which sets the rank. “At "
        "Base values” is the deterministic result. The total's 5 % and 95 % take the sites' errors "
        "as independent; like its rare loss, they are not the sums of their columns.",
        "Rangordningen följer medelvärdet av den förväntade skadekostnaden per år för varje "
        "anläggnings första alternativ. ”Vid grundvärden” är det deterministiska resultatet. På "
        "summaraden förutsätter 5 % och 95 % att anläggningarnas fel är oberoende. Varken de "
        "eller den sällsynta skadan är summan av sin kolumn.",
    )
    table = Table(fields, rows, [*total, portfolio.mean_profile.loss_at(RARE)])
    widths = (5, 26, 18, 16, *[8] * (len(fields) - 5), 11)
    name = Text("Ranking", "Rangordning")
    return Page(name, subtitle(portfolio), widths, [Paragraph(lead, "muted"), table], True)


def _risk_profile(portfolio: Portfolio) -> Page | None:
    profile = portfolio.mean_profile
    if not len(profile.losses):
        return None
    (smallest, largest), often = plots.losses_shown([profile]), float(profile.frequencies[0])
    loss = Text("Loss in one fire", "Skadekostnad vid en brand")
    x = plots.log_axis(phrases.in_unit(loss, portfolio.settings), smallest * 0.99, largest * 1.01)
    rarest = max(float(profile.frequencies[-1]) / 2, min(often, RARE) / 100)
    y = plots.frequency_axis(rarest, often * 1.05)
    series = plots.staircase(_MEAN, profile, x, y, look.NAVY)
    title = Text(
        "How often a loss is reached, all sites",
        "Hur ofta en skadekostnad uppnås, alla anläggningar",
    )
    levels = round_losses(smallest / 2.5, largest)
    at_least = phrases.in_unit(Text("Loss of at least", "Skada på minst"), portfolio.settings)
    blocks: list[PageBlock] = [
        Paragraph(
            Text(
                "How often a fire at any of the sites costs a given amount or more, as a mean "
                "over the inputs' ranges. A fire strikes one site, so the sites' frequencies add. "
                "Losses that one site's fire causes at another are not included.",
                "Hur ofta en brand på någon av anläggningarna kostar minst ett visst belopp, som "
                "medelvärde med hänsyn till osäkerheten i indata. Varje brand drabbar en enda "
                "anläggning, så frekvenserna summeras. Följdskador på andra anläggningar ingår "
                "inte.",
            )
        ),
        Charts([Chart("xy", title, [series], x, y, legend="none", height=380)]),
        Table(
            [Field(at_least, "typed"), Field(Text("How often", "Hur ofta"), span=2)],
            [
                [level, phrases.how_often(often)]
                for level, often in zip(levels.tolist(), profile.frequency_of(levels), strict=True)
            ],
        ),
    ]
    return Page(Text("Risk profile", "Riskprofil"), subtitle(portfolio), [31] * 3, blocks)


def _checks(portfolio: Portfolio) -> Page:
    left_out = Marked(Text("Left out", "Utelämnad"), "bad")
    warning = Marked(Text("Warning", "Varning"), "warning")
    passed_over = Marked(Text("Passed over", "Överhoppad"), "muted")
    report = Text(
        "It holds results, and no inputs.", "Filen innehåller bara resultat, inga indata."
    )
    rows = [(left_out, each.file.name, c) for each in portfolio.left_out for c in each.causes]
    rows += [(warning, file.name, text) for file, text in portfolio.warnings()]
    rows += [(passed_over, file.name, report) for file in portfolio.passed_over]
    block: PageBlock = (
        Table([Field(""), Field(_FILE), Field(Text("Cause", "Orsak"))], rows)
        if rows
        else Paragraph(
            Text("Every file was used, with no warning.", "Alla filer användes, utan varningar."),
            "good",
        )
    )
    return Page(Text("Checks", "Kontroller"), subtitle(portfolio), (12, 24, 62), [block])
