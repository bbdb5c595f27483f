"""The best measures to take together."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from firerisk_xl.analysis.decisions.choice import Choice, choice
from firerisk_xl.analysis.decisions.criteria import has_criteria
from firerisk_xl.analysis.decisions.investment import PriceKind, name_of, replacing_baseline
from firerisk_xl.analysis.decisions.packages import Search, finalists, measures_of
from firerisk_xl.analysis.study import Study
from firerisk_xl.analysis.valuation import baseline_of
from firerisk_xl.pages import look, phrases, plots, spread_remarks
from firerisk_xl.pages.blocks import Charts, Field, Heading, Page, PageBlock, Paragraph, Table
from firerisk_xl.pages.charts import Chart, Series
from firerisk_xl.pages.decisions import investments, returns, words
from firerisk_xl.pages.decisions.detail import detail
from firerisk_xl.text import Text, join

_LISTED = 12
_CONFLICTS_NAMED = 10
_PRICES: dict[PriceKind, Text] = {
    "investment": Text("investment", "investeringen"),
    "annual_cost": Text("annual cost", "den årliga kostnaden"),
}


def page(study: Study) -> Page | None:
    if not measures_of(study.site):
        return None
    search, found = study.once(Search), study.once(choice)
    blocks: list[PageBlock] = [Paragraph(join(_method(study, search), " "))]
    blocks += map(Paragraph, _replaced_prices(study, search))
    if search.packages:
        blocks += [Charts([_chart(study, search, found)]), Heading(phrases.AT_BASE)]
        blocks.append(_table(study, search))
        leading = sorted(search.packages[:_LISTED], key=lambda package: -package.npv)
        blocks += returns.section(study.site, [(each.members, each.flows) for each in leading])
    if simulated := sorted(study.once(finalists), key=lambda each: -each.mean):
        heading = Text(
            "The leading packages: net present value, with uncertainty",
            "De främsta paketen: kapitalvärde, med osäkerhet",
        )
        blocks += [Heading(heading), investments.simulated(study, simulated)]
        blocks += spread_remarks.on_appraisals(study, simulated)
        best = found.best if found.best in simulated else simulated[0]
        blocks += [Heading(words.against(best.option.name, found.baseline.option.name))]
        blocks += detail(study, best)
    subtitle = phrases.subtitle(study, first_only=False)
    return Page(Text("Packages", "Åtgärdspaket"), subtitle, investments.WIDTHS, blocks)


def _method(study: Study, search: Search) -> Iterator[Text]:
    settings, alternatives = study.settings, study.site.alternatives
    yield Text(
        "A loss can be avoided only once, so each package of measures is worked out as a whole.",
        "En skada kan bara undvikas en gång, så varje paket av åtgärder beräknas som en helhet.",
    )
    if settings.budget is not None:
        text = Text("The budget is {budget}.", "Budgeten är {budget}.")
        yield text.format(budget=phrases.money(settings, settings.budget, exact=True))
    if not search.packages:
        text = Text("No measure fits within it.", "Ingen åtgärd ryms inom den.")
    elif search.is_complete:
        text = Text(
            "All possible choices among the {measures} measures were tried ({n}).",
            "Alla möjliga val bland de {measures} åtgärderna prövades ({n}).",
        )
    else:
        text = Text(
            "The {measures} measures allow too many choices to try them all. {n} were tried, by "
            "adding one measure at a time to the best so far, so a better package may exist.",
            "De {measures} åtgärderna ger för många val för att alla ska kunna prövas. {n} "
            "prövades, genom att en åtgärd i taget lades till de hittills bästa, så ett bättre "
            "paket kan finnas.",
        )
    yield text.format(measures=len(search.measures), n=len(search.packages))
    if search.conflicts:
        pairs = [
            words.listed([words.quoted(alternatives[index].name) for index in pair])
            for pair in search.conflicts[:_CONFLICTS_NAMED]
        ]
        yield Text(
            "These change the same input or fault tree, and are never combined: {pairs}.",
            "Dessa ändrar samma indata eller felträd och kombineras aldrig: {pairs}.",
        ).format(pairs=join(pairs, "; ") + "; …" * (len(search.conflicts) > _CONFLICTS_NAMED))


def _replaced_prices(study: Study, search: Search) -> Iterator[Text]:
    site = study.site
    names = [words.quoted(each.name) for each in site.alternatives]
    for kind, price in _PRICES.items():
        found = {m for p in search.packages for m in replacing_baseline(site, p.members, kind)}
        if found:
            yield Text(
                "As priced, {measures} each do away with all or part of the {price} of "
                "{baseline}. Where their savings would add up to more than all of it, a package "
                "saves it once and pays each measure's own price.",
                "Som de är prissatta tar {measures} var för sig bort hela eller en del av {price} "
                "för {baseline}. Där besparingarna tillsammans skulle bli större än hela beloppet "
                "sparar ett paket det en gång och betalar varje åtgärds eget pris.",
            ).format(
                measures=words.listed([names[each] for each in sorted(found)]),
                price=price,
                baseline=names[baseline_of(site)],
            )


def _chart(study: Study, search: Search, found: Choice) -> Chart:
    points = sorted(
        [(0.0, found.baseline.risk), *((p.investment, p.risk) for p in search.packages)]
    )
    frontier = points[:1]
    for cost, risk in points:
        if risk < frontier[-1][1]:
            frontier += [(cost, frontier[-1][1]), (cost, risk)]
    best = [(found.best.investment, found.best.risk)]
    least = Text("Least risk for the money", "Lägst risk för pengarna")
    series = [
        Series(least, *_columns(frontier), look.NAVY, "thin"),
        Series(Text("Recommended", "Rekommenderat"), *_columns(best), look.ORANGE, "points"),
    ]
    # Programs differ in which series they draw on top, so none may lie on the recommended one.
    if others := [each for each in points if not np.allclose(each, best[0], atol=0)]:
        tried = Text("Other choices tried", "Andra prövade val")
        series.append(Series(tried, *_columns(others), look.PALE_BLUE, "points"))
    costs, risks = _columns(points + best)
    settings = study.settings
    return Chart(
        "xy",
        Text("Cost against remaining risk", "Kostnad mot kvarstående risk"),
        series,
        plots.linear_axis(
            phrases.in_unit(words.EXTRA_INVESTMENT, settings), min(costs), max(costs)
        ),
        plots.linear_axis(phrases.in_unit(words.risk_name(settings), settings), 0, max(risks)),
        height=340,
    )


def _columns(points: list[tuple[float, float]]) -> tuple[list[float], list[float]]:
    return [x for x, _ in points], [y for _, y in points]


def _table(study: Study, search: Search) -> Table:
    is_judged = has_criteria(study.site)
    leading = sorted(search.packages[:_LISTED], key=lambda package: -package.npv)
    return Table(
        [
            Field(Text("The best choices", "De bästa valen"), span=3 if is_judged else 5),
            Field(words.EXTRA_INVESTMENT, "figure"),
            Field(words.EXTRA_ANNUAL_COST, "figure"),
            Field(words.risk_name(study.settings), "figure"),
            Field(words.NPV, "figure"),
            *[Field(Text("Verdict", "Bedömning"), span=2)] * is_judged,
        ],
        [
            [
                name_of(study.site, each.members),
                each.investment,
                each.annual_cost,
                each.risk,
                each.npv,
                *[words.verdict_cell(each.verdict)] * is_judged,
            ]
            for each in leading
        ],
    )
