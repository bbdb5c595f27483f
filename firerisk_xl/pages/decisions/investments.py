"""Which alternatives pay, and how sure that is."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from firerisk_xl.analysis.decisions.differences import Change, Difference
from firerisk_xl.analysis.decisions.investment import Appraisal, appraisals
from firerisk_xl.analysis.decisions.packages import is_affordable
from firerisk_xl.analysis.study import Study
from firerisk_xl.analysis.valuation import baseline_of, is_appraised
from firerisk_xl.model.site import Route
from firerisk_xl.pages import phrases, plots, spread_remarks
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
from firerisk_xl.pages.charts import Chart
from firerisk_xl.pages.decisions import returns, words
from firerisk_xl.pages.decisions.detail import detail
from firerisk_xl.pages.variation import remark_on
from firerisk_xl.text import Text, join

WIDTHS = (27, *[9.5] * 8)

_DETAILED = 8
_BARS = 10
_AREAS_NAMED = 3
_BREAK_EVEN = Text("Breaks even in year", "Går jämnt upp år")
_NEVER = "–"


def page(study: Study) -> Page | None:
    site = study.site
    if len(site.alternatives) < 2:
        return None
    baseline = baseline_of(site)
    others = [index for index in range(len(site.alternatives)) if index != baseline]
    found = study.once(appraisals) if is_appraised(site) else []
    ranked = sorted((found[index] for index in others if found), key=lambda each: -each.mean)
    blocks = list(_overview(study, found, ranked) if found else _not_appraised())
    for index in others:
        is_detailed = bool(found) and found[index] in ranked[:_DETAILED]
        heading = words.against(site.alternatives[index].name, site.alternatives[baseline].name)
        blocks += [Heading(heading, new_page=is_detailed), *_differences(study, index)]
        if is_detailed:
            blocks += detail(study, found[index])
    subtitle = phrases.subtitle(study, first_only=False)
    return Page(Text("Investments", "Investeringar"), subtitle, WIDTHS, blocks)


def _not_appraised() -> Iterator[PageBlock]:
    yield Paragraph(
        Text(
            "Give Discount rate and Horizon on the sheet Site to see which alternatives pay.",
            "Ange Kalkylränta och Tidshorisont på bladet Anläggning för att se vilka alternativ "
            "som lönar sig.",
        ),
        "warning",
        for_client=False,
    )


def _overview(study: Study, found: list[Appraisal], ranked: list[Appraisal]) -> Iterator[PageBlock]:
    settings, baseline = study.settings, baseline_of(study.site)
    yield Paragraph(
        Text(
            "Each alternative is set against {baseline}, {over} at a discount rate of "
            "{rate:.10g} %. Its net present value is what the smaller risk is worth today, less "
            "its extra costs. Above 0, it pays.",
            "Varje alternativ ställs mot {baseline}, {over} med kalkylräntan {rate:.10g} "
            "%. Dess kapitalvärde är vad den mindre risken är värd i dag, minus dess extra "
            "kostnader. Över 0 lönar det sig.",
        ).format(
            baseline=words.quoted(found[baseline].option.name),
            over=words.over_horizon(settings),
            rate=100 * (settings.discount_rate or 0),
        )
    )
    yield from words.risk_attitude(study, found[baseline].risk, study.expected(baseline))
    yield Charts([_comparison(study, ranked[:_BARS])])
    yield Heading(phrases.AT_BASE)
    yield _at_base(study, found, found[baseline])
    yield Heading(Text("Net present value, with uncertainty", "Kapitalvärde, med osäkerhet"))
    yield simulated(study, ranked)
    yield from spread_remarks.on_appraisals(study, ranked)
    yield Paragraph(
        Text(
            "Robustness is the share of iterations in which the alternative pays. The total cost "
            "a year is the risk, the running cost and the investment as an annuity. A dash means "
            "that it has not broken even at the horizon.",
            "Robustheten är andelen iterationer där alternativet lönar sig. Totalkostnaden per år "
            "är risken, driftkostnaden och investeringen som annuitet. Ett streck betyder att det "
            "inte har gått jämnt upp vid tidshorisonten.",
        ),
        "muted",
    )
    yield from returns.section(study.site, [(each.option.members, each.flows) for each in ranked])


def _at_base(study: Study, found: list[Appraisal], baseline: Appraisal) -> Table:
    def against(each: Appraisal) -> list[Content]:
        if each is baseline:
            return [None] * 5
        return [each.fall, each.investment, each.annual_cost, each.npv, _year(each.break_even)]

    return Table(
        [
            Field(phrases.ALTERNATIVE, span=2),
            Field(words.risk_name(study.settings), "figure"),
            Field(Text("Total cost a year", "Totalkostnad per år"), "figure"),
            Field(Text("Fall in risk a year", "Minskad risk per år"), "figure"),
            Field(words.EXTRA_INVESTMENT, "figure"),
            Field(words.EXTRA_ANNUAL_COST, "figure"),
            Field(words.NPV, "figure"),
            Field(_BREAK_EVEN, "year"),
        ],
        [[each.option.name, each.risk, each.annual_total_cost, *against(each)] for each in found],
    )


def _year(year: int | None) -> Content:
    return _NEVER if year is None else year


def simulated(study: Study, ranked: Sequence[Appraisal]) -> Table:
    def name(each: Appraisal) -> Text | str:
        if is_affordable(study.settings, each.investment):
            return each.option.name
        return join((each.option.name, Text("(over the budget)", "(över budgeten)")), " ")

    return Table(
        [
            Field(phrases.ALTERNATIVE, span=4),
            *(Field(heading, "figure") for heading in (words.MEAN, "5 %", "95 %")),
            Field(words.ROBUSTNESS, "percent"),
            Field(_BREAK_EVEN, "year"),
        ],
        [
            [
                name(each),
                Marked(each.mean, "good" if each.mean > 0 else "bad" if each.mean else "plain"),
                each.p5,
                each.p95,
                each.robustness,
                _year(each.mean_break_even),
            ]
            for each in ranked
        ],
    )


def _comparison(study: Study, ranked: list[Appraisal]) -> Chart:
    names = [each.option.name for each in ranked]
    return plots.intervals(
        Text(
            "What each alternative is worth: the mean, and 5 to 95 %",
            "Vad varje alternativ är värt: medelvärde och 5 till 95 %",
        ),
        phrases.in_unit(words.NPV, study.settings),
        names,
        [(each.p5, each.mean, each.p95) for each in ranked],
        [plots.colour_of(study, name) for name in names],
    )


def _differences(study: Study, index: int) -> Iterator[PageBlock]:
    site, before = study.site, study.model(baseline_of(study.site)).design
    change = Change(site, before, study.model(index).design)
    if rows := [_difference(study, each) for each in change.differences()]:
        ends = ("Min", words.BASE, "Max")
        fields = [
            Field(side + end, "typed")
            for side in (Text("From: ", "Från: "), Text("To: ", "Till: "))
            for end in ends
        ]
        yield Table([Field(Text("What differs", "Vad som skiljer"), span=3), *fields], rows)
    if change.routes is not None:
        text = Text(
            "Routes go from {before} to {after}.", "Flödena går från {before} till {after}."
        )
        yield Paragraph(text.format(before=_routes(before.routes), after=_routes(change.routes)))
    elif not rows:
        yield Paragraph(
            Text(
                "No input differs, so the risk is the same.",
                "Inga indata skiljer sig, så risken är densamma.",
            )
        )


def _difference(study: Study, difference: Difference) -> list[Content]:
    quantities = study.site.quantities
    rows = [quantities[i] for i in (difference.before, difference.after) if i is not None]
    label = (
        min(rows, key=lambda each: bool(each.alternative)).label
        + " ["
        + join((each.code + remark_on(each) for each in rows), " → ")
        + "]"
    )
    if difference.areas and len(difference.areas) < len(study.site.leaves):
        more = ", …" * (len(difference.areas) > _AREAS_NAMED)
        label += Text(", in ", ", i ") + join(difference.areas[:_AREAS_NAMED]) + more

    def figures(index: int | None) -> list[Content]:
        if index is None:
            return [None, Text("no row", "ingen rad"), None]
        each = quantities[index]
        return [each.low, each.base, each.high] if each.is_uncertain else [None, each.base, None]

    return [label, *figures(difference.before), *figures(difference.after)]


def _routes(routes: Sequence[Route]) -> Text:
    route = Text("{name} {share:.0%} ({steps})", "{name} {share:.0%} ({steps})")
    shown = [route.format(name=r.name, share=r.share, steps=", ".join(r.steps)) for r in routes]
    return words.listed(shown or [Text("none", "inga")])
