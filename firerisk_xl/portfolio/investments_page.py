"""The portfolio's page Investments: each site's recommendation, and the other choices."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from pathlib import Path

from firerisk_xl.model.words import FOREVER
from firerisk_xl.pages import phrases, plots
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
from firerisk_xl.pages.decisions import returns
from firerisk_xl.portfolio.gather import Portfolio
from firerisk_xl.portfolio.investments import Investment
from firerisk_xl.portfolio.labels import MOST_CHARTED, SITE, site_names, subtitle
from firerisk_xl.portfolio.sites import Member
from firerisk_xl.text import Text, join

_NPV = Text("Mean net present value", "Kapitalvärde, medel")
_ADJUSTED = Text(" (risk-adjusted)", " (riskjusterat)")


def investments_page(portfolio: Portfolio) -> Page | None:
    ranked = sorted(portfolio.options(), key=lambda pair: -pair[1].npv_mean)
    if not ranked:
        return None
    names = site_names(portfolio)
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
    if shown := [pair for pair in best if pair[1].measures][:MOST_CHARTED]:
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
    return Page(name, subtitle(portfolio), (18, 22, 13, *[10] * 8, 24), blocks, landscape=True)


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
            Field(SITE),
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
        [Field(SITE), Field(Text("Choice", "Handlingsalternativ"), span=2), *returns.FIELDS],
        [
            [names[m.file], e.alternative, *returns.cells(e.benefit_cost_ratio_mean, e.irr_mean)]
            for m, e in pairs
        ],
    )
