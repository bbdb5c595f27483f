"""Which alternatives pay, and how sure that is."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from firerisk_xl.analysis.decisions.choice import cuts_cover
from firerisk_xl.analysis.decisions.differences import Change, Difference
from firerisk_xl.analysis.decisions.investment import Appraisal, appraisals
from firerisk_xl.analysis.study import Study
from firerisk_xl.analysis.valuation import baseline_of, is_appraised
from firerisk_xl.model.site import Route
from firerisk_xl.pages import intervals, phrases, plots, spread_remarks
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
from firerisk_xl.pages.look import Tone
from firerisk_xl.pages.variation import remark_on
from firerisk_xl.text import Text, join

WIDTHS = (11, 25, *[9.5] * 7)

OVERRUN = Text("Chance of overrun", "Risk att budgeten överskrids")

_DETAILED = 8
_BARS = 10
_AREAS_NAMED = 3
_BREAK_EVEN = Text("Breaks even in year", "Återbetalt år")
_NEVER = "–"


def page(study: Study) -> Page | None:
    site = study.site
    if len(site.alternatives) < 2:
        return None
    baseline = baseline_of(site)
    others = [index for index in range(len(site.alternatives)) if index != baseline]
    found = study.once(appraisals) if is_appraised(site) else []
    ranked = sorted((found[index] for index in others if found), key=lambda each: -each.mean)
    blocks = list(overview(study, found, ranked) if found else _not_appraised())
    if found:
        blocks += returns.section(site, [(each.option.members, each.cash) for each in ranked])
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


def overview(study: Study, found: list[Appraisal], ranked: list[Appraisal]) -> Iterator[PageBlock]:
    """`found` holds the baseline, and `ranked` the others with the best first."""
    settings, baseline = study.settings, study.once(appraisals)[baseline_of(study.site)]
    yield Paragraph(
        Text(
            "Each alternative is set against {baseline}, {over} at a discount rate of "
            "{rate:.10g} %. Its value is what the smaller risk is worth today, less its extra "
            "costs. Above 0, it is the better one. The figures are means that allow for the ranges "
            "of the inputs, with fires at their long-run average.",
            "Varje alternativ jämförs med {baseline}. Kostnader och nytta räknas {over}, med "
            "kalkylräntan {rate:.10g} %. Värdet är nuvärdet av riskminskningen minus "
            "merkostnaderna. Är det större än 0 är alternativet det bättre av de två. Beloppen är "
            "medelvärden som tar hänsyn till osäkerheten i indata, och bränderna räknas med sitt "
            "långsiktiga genomsnitt.",
        ).format(
            baseline=words.quoted(baseline.option.name),
            over=words.over_horizon(settings),
            rate=100 * (settings.discount_rate or 0),
        )
    )
    yield from words.risk_attitude(study)
    yield from intervals.caution(study)
    yield Charts([_comparison(study, ranked[:_BARS])])
    yield from values(study, ranked)
    yield Heading(Text("Losses and costs", "Skadekostnader och övriga kostnader"))
    yield _costs(study, found, baseline)
    yield Paragraph(
        Text(
            "The total cost a year is the expected loss, the running cost and the investment as "
            "an annuity.",
            "Totalkostnaden per år är summan av den förväntade skadekostnaden, driftkostnaden och "
            "investeringen som annuitet.",
        ),
        "muted",
    )


def _costs(study: Study, found: list[Appraisal], baseline: Appraisal) -> Table:
    has_budget = study.settings.budget is not None

    def against(each: Appraisal) -> list[Content]:
        fall, overrun = float(each.cash.fall[0]), [each.overrun] * has_budget
        figures: list[Content] = [fall, each.mean_investment, each.mean_annual_cost, *overrun]
        return [None] * len(figures) if each is baseline else figures

    return Table(
        [
            Field(phrases.ALTERNATIVE, span=4 - has_budget),
            Field(Text("Expected loss a year", "Förväntad skadekostnad per år"), "amount"),
            Field(Text("Total cost a year", "Totalkostnad per år"), "amount"),
            Field(Text("Fall in loss a year", "Minskad skadekostnad per år"), "amount"),
            Field(words.EXTRA_INVESTMENT, "amount"),
            Field(words.EXTRA_ANNUAL_COST, "amount"),
            *[Field(OVERRUN, "percent")] * has_budget,
        ],
        [[e.option.name, e.mean_loss, e.annual_total_cost, *against(e)] for e in found],
    )


def values(study: Study, ranked: Sequence[Appraisal]) -> Iterator[PageBlock]:
    """A table of these options' net present values, with its heading and its key."""
    is_adjusted = study.settings.risk_tolerance is not None

    def row(each: Appraisal) -> list[Content | Marked]:
        name = join([each.option.name])
        if not each.is_within_budget:
            name += Text(" (over the budget)", " (över budget)")
        if is_unfair := cuts_cover(study, each):
            name += Text(" (lost cover not counted)", " (sämre försäkringsskydd ej medräknat)")
        tone: Tone = "plain" if is_unfair or not each.mean else "good" if each.mean > 0 else "bad"
        figures = [each.p5, each.p95, each.robustness, *[each.cash_gain] * is_adjusted]
        year = each.cash.break_even()
        return [name, Marked(each.mean, tone), *figures, _NEVER if year is None else year]

    yield Heading(words.npv_name(study.settings))
    yield Table(
        [
            Field(phrases.ALTERNATIVE, span=4 - is_adjusted),
            *(Field(heading, "amount") for heading in (words.MEAN, "5 %", "95 %")),
            Field(words.ROBUSTNESS, "percent"),
            *[Field(Text("Net gain in money", "Nettovinst utan riskjustering"), "amount")]
            * is_adjusted,
            Field(_BREAK_EVEN, "year"),
        ],
        list(map(row, ranked)),
    )
    yield from spread_remarks.on_appraisals(study, ranked)
    yield Paragraph(
        Text(
            "Robustness is the chance that this value is above 0, given the ranges of the inputs. "
            "It is not the chance of getting the money back, which depends on the fires that "
            "come. The year of breaking even also counts fires at their long-run average; a dash "
            "means not within the horizon.",
            "Robustheten är sannolikheten att värdet är större än 0, med hänsyn till osäkerheten "
            "i indata. Den är inte sannolikheten att få tillbaka pengarna, för det beror på vilka "
            "bränder som inträffar. Även återbetalningsåret bygger på brändernas långsiktiga "
            "genomsnitt. Ett streck betyder att det inte nås inom tidshorisonten.",
        ),
        "muted",
    )


def _comparison(study: Study, ranked: list[Appraisal]) -> Chart:
    names = [each.option.name for each in ranked]
    return plots.intervals(
        Text(
            "What each alternative is worth: the mean, and 5 to 95 %",
            "Alternativens värde: medelvärde och 5 till 95 %",
        ),
        phrases.in_unit(words.npv_name(study.settings), study.settings),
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
            Field(side + end, "range")
            for side in (Text("From: ", "Från: "), Text("To: ", "Till: "))
            for end in ends
        ]
        yield Table(
            [
                Field(words.CODE, for_client=False),
                Field(Text("What differs", "Skillnader"), span=2),
                *fields,
            ],
            rows,
        )
    if change.routes is not None:
        text = Text(
            "Routes go from {before} to {after}.", "Flödena ändras från {before} till {after}."
        )
        yield Paragraph(text.format(before=_routes(before.routes), after=_routes(change.routes)))
    elif not rows:
        yield Paragraph(
            Text(
                "No input differs, so the risk is the same.",
                "Indata är desamma, så risken är oförändrad.",
            )
        )


def _difference(study: Study, difference: Difference) -> list[Content]:
    quantities = study.site.quantities
    rows = [quantities[i] for i in (difference.before, difference.after) if i is not None]
    label = min(rows, key=lambda each: bool(each.alternative)).label
    remarks = list(dict.fromkeys(map(remark_on, rows)))
    if any(each.en for each in remarks):
        label += join((each if each.en else Text(" (fixed)", " (fast)") for each in remarks), " →")
    is_named = len(difference.areas) == 1 and f" – {difference.areas[0]}" in label.en
    if difference.areas and len(difference.areas) < len(study.site.leaves) and not is_named:
        more = phrases.and_more(len(difference.areas), _AREAS_NAMED)
        places = join(difference.areas[:_AREAS_NAMED]) + more
        if f" – {places.en}" not in label.en:
            label += Text(", in ", ", i ") + places

    def figures(index: int | None) -> list[Content]:
        if index is None:
            return [None, Text("no row", "ingen rad"), None]
        each = quantities[index]
        return [each.low, each.base, each.high] if each.is_uncertain else [None, each.base, None]

    codes = " → ".join(each.code for each in rows)
    return [codes, label, *figures(difference.before), *figures(difference.after)]


def _routes(routes: Sequence[Route]) -> Text:
    route = Text("{name} {share:.0%} ({steps})", "{name} {share:.0%} ({steps})")
    shown = [route.format(name=r.name, share=r.share, steps=", ".join(r.steps)) for r in routes]
    return words.listed(shown or [Text("none", "inga")])
