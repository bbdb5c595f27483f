"""The sheets of a portfolio's workbook."""

from __future__ import annotations

import datetime as dt
import math
from collections import Counter
from collections.abc import Iterator, Mapping
from pathlib import Path

from firerisk_xl.analysis.risk_profile import round_losses
from firerisk_xl.model.costs import KINDS, OPTIONAL_KINDS
from firerisk_xl.model.words import FOREVER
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
from firerisk_xl.pages.decisions import returns, words
from firerisk_xl.pages.layout import lay_out
from firerisk_xl.portfolio.files import TITLE
from firerisk_xl.portfolio.gather import Portfolio
from firerisk_xl.portfolio.investments import Investment
from firerisk_xl.portfolio.sites import RARE, Member
from firerisk_xl.text import Language, Text, fold, join
from firerisk_xl.version import __version__

_CHARTED = 12
_SITE, _FILE = Text("Site", "Anläggning"), Text("File", "Fil")
_MEAN = Text("Mean", "Medelvärde")
_NPV = Text("Mean net present value", "Kapitalvärde, medel")
_ADJUSTED = Text(" (risk-adjusted)", " (riskjusterat)")
_RARE_LOSS = Text("Loss once in {years:,.0f} years", "Skada en gång på {years:,.0f} år").format(
    years=1 / RARE
)
_PAYERS = {
    "owner": Text("the owner's loss", "ägarens skadekostnad"),
    "insurer": Text("the insurer's loss", "försäkringsgivarens skadekostnad"),
}


def portfolio_canvases(portfolio: Portfolio, language: Language | None = None) -> list[Canvas]:
    """By default in the language of most of the sites."""
    swedish = sum(member.settings.language == "sv" for member in portfolio.members)
    language = language or ("sv" if 2 * swedish > len(portfolio.members) else "en")
    stamp = Text(
        "Calculated {when} by firerisk_xl {version}", "Beräknat {when} med firerisk_xl {version}"
    ).format(when=f"{dt.datetime.now():%Y-%m-%d %H:%M}", version=__version__)
    canvases = []
    for make in (_overview, _ranking, _risk_profile, _investments, _checks):
        if page := make(portfolio):
            canvas = lay_out(page, None, language, stamp)
            canvas.tab_colour = look.ORANGE if make is _checks and portfolio.left_out else look.NAVY
            canvas.footer = canvas.name
            canvases.append(canvas)
    return canvases


def _subtitle(portfolio: Portfolio) -> Text:
    settings = portfolio.settings
    parts = [
        Text("Sites: {n:,}", "{n:,} {n:anläggning|anläggningar}").format(n=len(portfolio.members))
    ]
    if portfolio.left_out:
        parts.append(
            Text("files left out: {n:,}", "{n:,} {n:utelämnad fil|utelämnade filer}").format(
                n=len(portfolio.left_out)
            )
        )
    if settings.unit:
        parts.append(Text("amounts in ", "belopp i ") + settings.unit)
    if settings.perspective in _PAYERS:
        parts.append(_PAYERS[settings.perspective])
    return join(parts, "  ·  ")


def _names(portfolio: Portfolio) -> Mapping[Path, str]:
    """Sites that share a name are told apart by their files."""
    counts = Counter(fold(member.settings.name) for member in portfolio.members)
    return {
        member.file: member.settings.name
        + (f" ({member.file.stem})" if counts[fold(member.settings.name)] > 1 else "")
        for member in portfolio.members
    }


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
    return Page(TITLE, _subtitle(portfolio), (36, *[14] * 4), blocks)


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
    shown, names = portfolio.members[:_CHARTED], _names(portfolio)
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
        Field(_SITE),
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
    return Page(name, _subtitle(portfolio), widths, [Paragraph(lead, "muted"), table], True)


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
    return Page(Text("Risk profile", "Riskprofil"), _subtitle(portfolio), [31] * 3, blocks)


def _investments(portfolio: Portfolio) -> Page | None:
    ranked = sorted(portfolio.options(), key=lambda pair: -pair[1].npv_mean)
    if not ranked:
        return None
    names = _names(portfolio)
    best = [(m, each) for m, each in ranked if _is_recommended(m, each)]
    rest = [(m, each) for m, each in ranked if each.measures and not _is_recommended(m, each)]
    blocks: list[PageBlock] = [
        Paragraph(
            Text(
                "Each site's recommendation is the one on its own Summary: the alternative or "
                "package with the highest mean net present value that its budget and criteria "
                "allow. Amounts are means, against the site's baseline and with its discount rate, "
                "horizon and risk tolerance. Robustness is the share of iterations with a value "
                "above 0, which counts the fires at their long-run average.",
                "Rekommendationen är densamma som i anläggningens egen sammanfattning: det "
                "alternativ eller paket som har högst genomsnittligt kapitalvärde av dem som "
                "klarar budget och kriterier. Beloppen är medelvärden i förhållande till "
                "anläggningens jämförelsealternativ, med dess kalkylränta, tidshorisont och "
                "risktolerans. Robustheten är andelen iterationer där värdet är större än 0, när "
                "bränderna räknas med sitt långsiktiga genomsnitt.",
            ),
            "muted",
        ),
        Heading(Text("Recommended at each site", "Rekommenderat per anläggning")),
    ]
    if shown := [pair for pair in best if pair[1].measures][:_CHARTED]:
        labels = [
            f"{names[m.file]}: {each.alternative}" + (Text("", "") if _is_money(m) else _ADJUSTED)
            for m, each in shown
        ]
        title = Text("Recommended changes", "Rekommenderade åtgärder")
        axis = phrases.in_unit(_NPV, portfolio.settings)
        blocks.append(Charts([plots.ranking(title, axis, labels, [e.npv_mean for _, e in shown])]))
    blocks.append(_investment_table(best, names, summed=True))
    if rest:
        others = Heading(Text("Other alternatives and packages", "Övriga alternativ och paket"))
        blocks += [others, _investment_table(rest, names, summed=False)]
    if changes := [pair for pair in (*best, *rest) if pair[1].measures]:
        blocks += [Heading(returns.HEADING), _returns_table(changes, names)]
        blocks.append(returns.explanation(any(each.amount < 0 for _, each in changes)))
    name = Text("Investments", "Investeringar")
    return Page(name, _subtitle(portfolio), (18, 22, 13, *[10] * 8, 24), blocks, landscape=True)


def _is_money(member: Member) -> bool:
    """With a risk tolerance, a site's net present values are certainty equivalents."""
    return member.settings.risk_tolerance is None


def _is_recommended(member: Member, investment: Investment) -> bool:
    return member.advice is not None and investment is member.advice.recommended


def _remarks(member: Member, each: Investment) -> Iterator[Text]:
    is_recommended = _is_recommended(member, each)
    if not each.measures:
        yield Text("No change.", "Ingen åtgärd.")
    if each.over_budget:
        yield Text("Over the budget.", "Över budget.")
    if each.cuts_cover:
        yield Text("Lost cover is not counted.", "Sämre försäkringsskydd är inte medräknat.")
    if each.measures and not _is_money(member):
        yield Text(
            "Risk-adjusted value, not money.", "Riskjusterat värde, inte ett faktiskt belopp."
        )
    if each.unacceptable and is_recommended:
        yield Text(
            "No available choice meets the criteria: other measures are needed.",
            "Inget möjligt handlingsalternativ uppfyller kriterierna, så andra åtgärder behövs.",
        )
    elif each.unacceptable:
        yield Text("Leaves an unacceptable risk.", "Lämnar en oacceptabel risk.")
    elif is_recommended and each.npv_mean < 0:
        yield Text(
            "Does not pay, but is needed to meet the criteria.",
            "Lönar sig inte, men behövs för att uppfylla kriterierna.",
        )
    if is_recommended and member.advice and not member.advice.is_search_complete:
        yield Text("Not every package was tried.", "Alla paket har inte prövats.")
    if each.measures == (member.alternative,):
        yield Text(
            "This design is counted in the total loss.",
            "Det är detta alternativ som ingår i den totala skadekostnaden.",
        )


def _investment_table(
    pairs: list[tuple[Member, Investment]], names: Mapping[Path, str], summed: bool
) -> Table:
    def figures(member: Member, each: Investment) -> list[Content]:
        if not each.measures:
            return [None, 0, 0, *[None] * 4]
        has_ratio = each.amount_mean > 0 and _is_money(member)
        per_unit = each.npv_mean / each.amount_mean if has_ratio else None
        spread = (each.npv_p5, each.npv_p95, each.robustness)
        return [each.baseline, each.amount_mean, each.npv_mean, per_unit, *spread]

    rows: list[list[Content]] = [
        [
            names[member.file],
            each.alternative,
            *figures(member, each),
            member.settings.discount_rate,
            FOREVER if member.settings.horizon == math.inf else member.settings.horizon,
            join(_remarks(member, each), " "),
        ]
        for member, each in pairs
    ]
    sums = sum(each.amount_mean for _, each in pairs), sum(each.npv_mean for _, each in pairs)
    # A certainty equivalent is no money, and cannot be added to other sites' gains.
    is_money = all(_is_money(member) for member, _ in pairs)
    return Table(
        [
            Field(_SITE),
            Field(Text("Choice", "Handlingsalternativ")),
            Field(Text("Instead of", "I stället för")),
            Field(Text("Extra investment", "Merinvestering"), "amount"),
            Field(_NPV, "amount"),
            Field(Text("Per unit invested", "Per investerad enhet"), "figure"),
            Field("5 %", "amount"),
            Field("95 %", "amount"),
            Field(Text("Robustness", "Robusthet"), "percent"),
            Field(Text("Discount rate", "Kalkylränta"), "percent"),
            Field(Text("Horizon, years", "Tidshorisont, år"), "count"),
            Field(Text("Remark", "Anmärkning")),
        ],
        rows,
        [phrases.TOTAL, None, None, sums[0], sums[1] if is_money else None, *[None] * 7]
        if summed
        else None,
    )


def _returns_table(pairs: list[tuple[Member, Investment]], names: Mapping[Path, str]) -> Table:
    return Table(
        [Field(_SITE), Field(Text("Choice", "Handlingsalternativ"), span=2), *returns.FIELDS],
        [
            [names[m.file], e.alternative, *returns.cells(e.benefit_cost_ratio_mean, e.irr_mean)]
            for m, e in pairs
        ],
    )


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
    return Page(Text("Checks", "Kontroller"), _subtitle(portfolio), (12, 24, 62), [block])
