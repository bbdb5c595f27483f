"""The best measures to take together."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from firerisk_xl.analysis.decisions.choice import Choice, choice
from firerisk_xl.analysis.decisions.criteria import has_criteria, verdict_of
from firerisk_xl.analysis.decisions.investment import Appraisal, PriceKind, replacing_baseline
from firerisk_xl.analysis.decisions.packages import Members, Search, finalists, measures_of
from firerisk_xl.analysis.study import Study
from firerisk_xl.analysis.valuation import baseline_of
from firerisk_xl.pages import look, phrases, plots
from firerisk_xl.pages.blocks import Charts, Field, Heading, Page, PageBlock, Paragraph, Table
from firerisk_xl.pages.charts import Chart, Series
from firerisk_xl.pages.decisions import investments, returns, words
from firerisk_xl.pages.decisions.detail import detail
from firerisk_xl.text import Text, join

_LISTED = 10
_CONFLICTS_NAMED = 10
_PRICES: dict[PriceKind, Text] = {
    "investment": Text("investment", "investeringen"),
    "annual_cost": Text("annual cost", "den årliga kostnaden"),
}


def page(study: Study) -> Page | None:
    if not measures_of(study.site) or not study.once(Search).measures:
        return None
    search, found = study.once(Search), study.once(choice)
    blocks: list[PageBlock] = [Paragraph(join(_method(study, search), " "))]
    blocks += map(Paragraph, _replaced_prices(study, search))
    if search.packages:
        listed = _leading(search, found)
        blocks += [Charts([_chart(study, search, found, listed)]), _table(study, listed)]
    if simulated := sorted(study.once(finalists), key=lambda each: -each.mean):
        blocks += investments.values(study, simulated)
        blocks += returns.section(study.site, [(e.option.members, e.cash) for e in simulated])
        best = found.best if found.best in simulated else simulated[0]
        blocks += [Heading(words.against(best.option.name, found.baseline.option.name))]
        blocks += detail(study, best)
    subtitle = phrases.subtitle(study, first_only=False)
    return Page(Text("Packages", "Åtgärdspaket"), subtitle, investments.WIDTHS, blocks)


def _method(study: Study, search: Search) -> Iterator[Text]:
    settings, alternatives = study.settings, study.site.alternatives
    yield Text(
        "A loss can be avoided only once, so each package of measures is worked out as a whole.",
        "Samma skada kan bara undvikas en gång, så varje åtgärdspaket beräknas som en helhet.",
    )
    if settings.budget is not None:
        text = Text("The budget is {budget}.", "Budgeten är {budget}.")
        yield text.format(budget=phrases.money(settings, settings.budget, exact=True))
    if not search.packages:
        text = Text("No measure fits within it.", "Ingen åtgärd ryms inom den.")
    elif search.is_complete:
        text = Text(
            "The {measures} measures give {n} {n:choice|choices}{within}, and {n:it was|all were} "
            "tried.",
            "De {measures} åtgärderna ger {n} handlingsalternativ{within}, och {n:det|alla} har "
            "prövats.",
        )
    else:
        text = Text(
            "The {measures} measures allow too many choices to try them all. {n} were tried, by "
            "adding one measure at a time to the best so far, so a better package may exist.",
            "De {measures} åtgärderna ger för många kombinationer för att alla ska kunna prövas. "
            "{n} har prövats, genom att en åtgärd i taget har lagts till de dittills bästa. Det "
            "kan därför finnas ett bättre paket.",
        )
    yield text.format(
        measures=len(search.measures), n=len(search.packages), within=words.within_budget(settings)
    )
    if search.conflicts:
        pairs = [
            words.listed([words.quoted(alternatives[index].name) for index in pair])
            for pair in search.conflicts[:_CONFLICTS_NAMED]
        ]
        yield Text(
            "These change the same input or fault tree, and are never combined: {pairs}.",
            "Följande åtgärder ändrar samma variabel eller felträd och kombineras därför aldrig: "
            "{pairs}.",
        ).format(
            pairs=join(pairs, "; ") + phrases.and_more(len(search.conflicts), _CONFLICTS_NAMED)
        )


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
                "Med angivna priser sparar {measures} var för sig in hela eller en del av {price} "
                "för {baseline}. Om besparingarna tillsammans skulle överstiga hela beloppet "
                "räknas det bara av en gång i paketet, och varje åtgärds eget pris läggs till.",
            ).format(
                measures=words.listed([names[each] for each in sorted(found)]),
                price=price,
                baseline=names[baseline_of(site)],
            )


def _leading(search: Search, found: Choice) -> list[Appraisal]:
    """The best of the simulated choices among the measures, and always the recommended one."""
    tried = {package.members for package in search.packages}
    ranked = [each for each in found.options if each.option.members in tried]
    return [each for place, each in enumerate(ranked) if place < _LISTED or each is found.best]


def _chart(study: Study, search: Search, found: Choice, listed: list[Appraisal]) -> Chart:
    """The listed choices are numbered as in the table."""
    by_members = {each.members: (each.investment, each.risk) for each in search.packages}
    for each in (*listed, found.baseline, found.best):
        by_members[each.option.members] = each.mean_investment, each.mean_risk
    labels = {each.option.members: str(number) for number, each in enumerate(listed, 1)}
    labels[found.baseline.option.members] = found.baseline.option.name
    points = sorted(by_members.values())
    frontier = points[:1]
    for cost, risk in points:
        if risk < frontier[-1][1]:
            frontier += [(cost, frontier[-1][1]), (cost, risk)]

    def dots(name: Text, shown: list[Members], colour: str) -> Series:
        x, y = _columns([by_members[each] for each in shown])
        return Series(name, x, y, colour, "points", point_labels=[labels.get(m, "") for m in shown])

    best, colour = found.best.option.members, plots.colour_of(study, found.best.option.name)
    least = Text("Least risk for the money", "Lägst risk för pengarna")
    series = [
        Series(least, *_columns(frontier), look.NAVY, "thin"),
        dots(Text("Recommended", "Rekommenderat"), [best], colour),
    ]
    # Programs differ in which series they draw on top, so none may lie on the recommended one.
    if others := [
        m for m, at in by_members.items() if not np.allclose(at, by_members[best], atol=0)
    ]:
        series.append(dots(Text("Other choices tried", "Övriga prövade"), others, look.PALE_BLUE))
    costs, risks = _columns(points)
    settings = study.settings
    return Chart(
        "xy",
        Text("Cost against remaining risk", "Kostnad och kvarstående risk"),
        series,
        plots.linear_axis(
            phrases.in_unit(words.EXTRA_INVESTMENT, settings), min(costs), max(costs)
        ),
        plots.linear_axis(phrases.in_unit(words.risk_name(settings), settings), 0, max(risks)),
        height=340,
    )


def _columns(points: list[tuple[float, float]]) -> tuple[list[float], list[float]]:
    return [x for x, _ in points], [y for _, y in points]


def _table(study: Study, listed: list[Appraisal]) -> Table:
    settings = study.settings
    is_judged, has_budget = has_criteria(study.site), settings.budget is not None
    return Table(
        [
            Field(Text("Choice", "Handlingsalternativ"), span=5 - 2 * is_judged - has_budget),
            Field(words.EXTRA_INVESTMENT, "amount"),
            *[Field(investments.OVERRUN, "percent")] * has_budget,
            Field(words.EXTRA_ANNUAL_COST, "amount"),
            Field(words.risk_name(settings), "amount"),
            Field(words.npv_name(settings), "amount"),
            *[Field(words.VERDICT, span=2)] * is_judged,
        ],
        [
            [
                f"{number}. {each.option.name}",
                each.mean_investment,
                *[each.overrun] * has_budget,
                each.mean_annual_cost,
                each.mean_risk,
                each.mean,
                *[words.verdict_cell(verdict_of(study, each.option.model))] * is_judged,
            ]
            for number, each in enumerate(listed, 1)
        ],
        caption=Text(
            "The leading choices, as means", "De bästa handlingsalternativen, medelvärden"
        ),
    )
