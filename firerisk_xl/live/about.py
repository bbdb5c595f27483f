"""The sheet About: how to use the workbook, what is held fixed, and how far off it can be."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from firerisk_xl.engine.cases import with_changes
from firerisk_xl.live import tabs
from firerisk_xl.live.calculation import BASE
from firerisk_xl.live.check import Compared, Comparison
from firerisk_xl.live.plan import TRIALS, Plan
from firerisk_xl.model.shared_events import dependence
from firerisk_xl.pages import phrases
from firerisk_xl.pages.blocks import (
    Content,
    Field,
    Heading,
    Marked,
    Page,
    PageBlock,
    Paragraph,
    Table,
)
from firerisk_xl.pages.decisions.words import npv_name
from firerisk_xl.pages.limitations import limitations
from firerisk_xl.text import Text, join

_MOST_CODES = 12

_USE = (
    Text(
        "Type a value in a yellow cell, on the first sheet or the second, and the results follow. "
        "Clear the cell to get Base back. A value outside Min to Max is used, and marked. An "
        "impossible one, such as a probability above 1 or a text, turns red and the results to "
        "#N/A until it is cleared.",
        "Skriv ett värde i en gul cell på första eller andra bladet, så räknas resultaten om. Töm "
        "cellen för att återgå till grundvärdet. Ett värde utanför Min till Max används, men "
        "markeras. Ett omöjligt värde, som en text eller en sannolikhet över 1, blir rött, och "
        "resultaten visar #SAKNAS! tills det tas bort.",
    ),
    Text(
        "Branches of a tree, and the shares of the fires, must sum to 1. When you change one, the "
        "remainder takes up the difference; where there is none, the unchanged ones share it. If "
        "that is not enough, all are scaled, and the first sheet says so.",
        "Grenarna i ett träd ska ha summan 1, liksom andelarna av bränderna. När du ändrar en av "
        "dem justeras den gren som utgör resten. Finns ingen sådan fördelas skillnaden på de "
        "oändrade. Räcker inte det skalas alla om, och det anges då på första bladet.",
    ),
    Text(
        "The expected loss is what fires cost a year on average over a very long time, if each "
        "input has exactly the value shown. This workbook does not simulate: the study's means, "
        "intervals and recommendation also weigh in the uncertainty, and can differ.",
        "Den förväntade skadekostnaden är vad bränder kostar per år i genomsnitt över mycket lång "
        "tid, om alla variabler har just de värden som visas. Arbetsboken gör ingen simulering. "
        "Utredningens medelvärden, intervall och rekommendation tar även hänsyn till osäkerheten "
        "och kan därför avvika.",
    ),
)
_AVERSION = Text(
    "The study has a Risk tolerance, so each alternative has a risk-adjusted value: a net present "
    "value that gives large losses extra weight, and is not money to be had. It rests on the risk "
    "value on the sheet Results, which is above the expected loss.",
    "Utredningen har en risktolerans, så varje alternativ har ett riskjusterat värde: ett "
    "kapitalvärde som ger stora skador extra vikt och inte är något faktiskt belopp. Det bygger på "
    "riskvärdet på bladet Resultat, som är högre än den förväntade skadekostnaden.",
)
_STRUCTURE = Text(
    "The areas, trees and production routes are fixed, as are each route's share and which input "
    "applies where. The tornado keeps the inputs that were widest at Base, and sorts them as they "
    "are now. Linked inputs move together in its bars, but you change each on its own.",
    "Områden, träd och produktionsflöden ligger fast, liksom varje flödes andel och vilken "
    "variabel som gäller var. Tornadodiagrammet visar de variabler som gav störst utslag vid "
    "grundvärden, sorterade efter aktuellt utslag. Kopplade variabler följs åt i staplarna, men "
    "du ändrar dem var för sig.",
)
_COLUMNS = Text(
    "The calculation sheets have one row a value. The column Base never changes, and is what the "
    "check compares with the study. Now follows your values. Further columns hold the ends of the "
    "tornado's bars, and are filled only where they differ from Now. Rows that alternatives have "
    "in common stand once. Blue numbers are constants. To follow a result back to its inputs, use "
    "Trace Precedents.",
    "Beräkningsbladen har en rad per värde. Kolumnen Grund ändras aldrig och är den som jämförs "
    "med utredningen i kontrollen. Kolumnen Nu följer dina värden. Övriga kolumner gäller "
    "tornadostaplarnas ändar och är ifyllda bara där de skiljer sig från Nu. Rader som är "
    "gemensamma för flera alternativ står bara en gång. Blå tal är konstanter. Följ ett resultat "
    "bakåt till indata med Spåra överordnade.",
)


def about(plan: Plan, compared: Comparison, sheets: Sequence[tuple[str, str]]) -> Page:
    """`sheets` are the names and purposes of those that follow."""
    is_averse = bool(compared.npvs) and plan.site.settings.risk_tolerance is not None
    blocks: list[PageBlock] = [
        Heading(Text("How to use it", "Så använder du modellen")),
        *map(Paragraph, _USE),
        *[Paragraph(_AVERSION)] * is_averse,
        Heading(Text("What is held fixed", "Det här ligger fast")),
        Paragraph(_STRUCTURE),
        *(Paragraph(text) for _, text in _held(plan)),
        Heading(Text("How far off it can be", "Noggrannhet")),
        *_accuracy(plan, compared),
        *limitations(plan.site),
        Heading(Text("How it is built", "Så är modellen uppbyggd")),
        Paragraph(_COLUMNS),
        *_numbers(plan),
        Table([Field(Text("Sheet", "Blad")), Field(Text("Holds", "Innehåll"), span=3)], sheets),
        Paragraph(phrases.METHODS, "muted"),
    ]
    subtitle = phrases.subtitle(plan.study, first_only=False)
    return Page(tabs.ABOUT, subtitle, (30, 22, 22, 22), blocks)


def held_in_brief(plan: Plan) -> Text:
    """One line for the front sheet."""
    subjects = [subject for subject, _ in _held(plan) if subject]
    if not subjects:
        said = Text(
            "The sheet {tab} says how the model works.",
            "Bladet {tab} beskriver hur modellen fungerar.",
        )
        return said.format(tab=tabs.ABOUT)
    said = Text(
        "Held fixed or simplified: {what}. See {tab}.", "Låst eller förenklat: {what}. Se {tab}."
    )
    return said.format(what=join(subjects), tab=tabs.ABOUT)


def _numbers(plan: Plan) -> Iterator[Paragraph]:
    names = [f"{n} {each.name}" for n, each in enumerate(plan.site.alternatives, 1)]
    if len(names) > 1:
        said = Text(
            "The alternatives are numbered: {names}.", "Alternativen är numrerade: {names}."
        )
        yield Paragraph(said.format(names="; ".join(names)))


def _codes(plan: Plan, quantities: Sequence[int] | set[int]) -> str:
    codes = [plan.site.quantities[index].code for index in sorted(quantities)]
    return ", ".join(codes[:_MOST_CODES]) + ", …" * (len(codes) > _MOST_CODES)


def _held(plan: Plan) -> Iterator[tuple[Text | None, Text]]:
    """Each subject in a few words, if the front sheet is to name it, and in full."""
    site = plan.site
    if plan.from_fault_trees:
        text = Text(
            "These inputs come from fault trees: {computed}. You can type over them, but not "
            "change the basic events. Their Min and Max are how far one event takes them. The "
            "tornado's bars for basic events use values that the study has worked out, and do not "
            "move an input that you have typed over.",
            "Följande variabler kommer från felträd: {computed}. Du kan skriva över dem, men inte "
            "ändra bashändelserna. Min och Max visar hur mycket en enskild bashändelse kan ändra "
            "dem. Bashändelsernas tornadostaplar bygger på värden från utredningen och påverkar "
            "inte en variabel som du har skrivit över.",
        )
        said = text.format(computed=_codes(plan, plan.from_fault_trees))
        yield Text("fault trees", "felträd"), said
    if plan.estimated:
        text = Text(
            "These inputs are estimated from others, and follow them unless you type over them: "
            "{codes}. Floor areas, heights and the estimators' choices are fixed. The workbook "
            "refuses a result that is impossible, but does not check that your values suit the "
            "estimator.",
            "Följande variabler skattas ur andra och följer dem om du inte skriver över dem: "
            "{codes}. Golvareor, höjder och metodval ligger fast. Arbetsboken godtar inte ett "
            "omöjligt resultat, men kontrollerar inte att dina värden lämpar sig för "
            "skattningsmetoden.",
        )
        yield None, text.format(codes=_codes(plan, plan.estimated))
    yield from ((None, text) for text in _shared_events(plan))
    if site.updates:
        text = Text(
            "These inputs have been updated with observations: {codes}. Base, Min and Max are the "
            "updated ones. A typed value is used as it is, and is not updated.",
            "Följande variabler har uppdaterats med observationer: {codes}. Grund, Min och Max är "
            "de uppdaterade värdena. Ett inskrivet värde används som det står och uppdateras inte.",
        )
        codes = {update.code for update in site.updates}
        updated = [index for index, each in enumerate(site.quantities) if each.code in codes]
        yield None, text.format(codes=_codes(plan, updated))
    if plan.held_barriers:
        yield Text("some barriers", "vissa brandcellsgränser"), _barriers(plan)
    if any(model.costs_vary for model in plan.models):
        yield (
            Text("how costs vary", "kostnadernas variation"),
            Text(
                "Some costs vary from fire to fire. You can change their size, but not their "
                "Variation or Largest. The sums of the cost rows are exact. The payers' shares, a "
                "varying stoppage and the risk value are summed over strata, from the worst fires "
                "to the mildest, and on a large site over fewer strata than in the study.",
                "Vissa kostnader varierar från brand till brand. Du kan ändra deras storlek, men "
                "inte variationen eller skadetaket. Summorna av kostnadsraderna är exakta. "
                "Fördelningen mellan ägare och försäkringsgivare, ett varierande driftstopp och "
                "riskvärdet summeras över skikt, från de värsta bränderna till de lindrigaste, "
                "och på en stor anläggning över färre skikt än i utredningen.",
            ),
        )


def _shared_events(plan: Plan) -> Iterator[Text]:
    found = [(model, dependence(plan.site, model.design).dependants) for model in plan.models]
    if not (found := [(model, dependants) for model, dependants in found if dependants]):
        return
    model, dependants = found[0]
    quantities = plan.site.quantities
    # A value that is set is independent, unless it is the computed one.
    apart = {index: quantities[index].base * (1 - 1e-9) for index in dependants}
    together, independent = model.expected(with_changes(quantities, [{}, apart])).tolist()
    yield Text(
        "These computed inputs share basic events, and so tend to fail together: {codes}. The "
        "formulas allow for that. A value that you type for one of them is taken as independent of "
        "the others, which can understate the loss: with all independent, the expected loss of "
        "{name} at Base would be {independent} instead of {together}.",
        "Följande beräknade variabler har gemensamma bashändelser och fallerar därför ofta "
        "samtidigt: {codes}. Formlerna tar hänsyn till det. Ett värde som du skriver för en av "
        "dem räknas som oberoende av de andra, vilket kan underskatta skadekostnaden. Om alla "
        "vore oberoende skulle den förväntade skadekostnaden för {name} vid grundvärden vara "
        "{independent} i stället för {together}.",
    ).format(
        codes=_codes(plan, {index for _, each in found for index in each}),
        name=model.design.name,
        independent=phrases.money(plan.site.settings, independent),
        together=phrases.money(plan.site.settings, together),
    )


def _barriers(plan: Plan) -> Text:
    text = Text(
        "These barriers cannot be changed, as their building has too many ways to burn to list: "
        "{codes}.",
        "Följande brandcellsgränser kan inte ändras, eftersom branden kan spridas i byggnaden på "
        "för många sätt för att alla ska kunna beräknas: {codes}.",
    ).format(codes=_codes(plan, plan.held_barriers))
    if plan.has_large_buildings:
        text += Text(
            " A selection of the study's fires stands for the spread there, weighted to give the "
            "study's total loss at Base. How often they start and what they cost is live.",
            " Spridningen där representeras av ett urval av utredningens bränder, viktat så att "
            "den totala skadekostnaden vid grundvärden stämmer med utredningens. Brändernas "
            "frekvens och kostnad går att ändra.",
        )
    if plan.held_bars:
        bar, settings = plan.held_bars[0], plan.site.settings
        text += Text(
            " The tornado here leaves such barriers out. In the study the widest of their bars, "
            "{code}, is number {place}, and takes the expected loss from {low} to {high}.",
            " Tornadodiagrammet här utelämnar sådana brandcellsgränser. I utredningen är den "
            "längsta av deras staplar, {code}, nummer {place} och ändrar den förväntade "
            "skadekostnaden från {low} till {high}.",
        ).format(
            code=bar.code,
            place=plan.study.tornado().index(bar) + 1,
            low=phrases.money(settings, bar.at_min),
            high=phrases.money(settings, bar.at_max),
        )
    return text


def _accuracy(plan: Plan, compared: Comparison) -> Iterator[PageBlock]:
    tried = Text(
        "When this workbook was made, its formulas were compared with the study's program: at "
        "Base, at the ends of the tornado's bars, and in {n} trials with the uncertain inputs "
        "that you can change drawn at random.",
        "När arbetsboken skapades jämfördes formlerna med utredningens beräkningsprogram: vid "
        "grundvärden, vid tornadostaplarnas ändar och i {n} försök där de osäkra variabler som "
        "går att ändra slumpades.",
    ).format(n=TRIALS)
    if plan.is_exact:
        yield Paragraph(
            tried
            + Text(" They differed only by rounding.", " Skillnaderna var bara avrundningsfel.")
        )
        return
    yield Paragraph(
        tried
        + Text(
            " The table has the largest differences, over all alternatives. Values far outside Min "
            "to Max can give larger ones.",
            " Tabellen visar de största skillnaderna, över alla alternativ. Värden långt utanför "
            "Min till Max kan ge större skillnader.",
        )
    )
    by_kind: dict[str, list[Compared]] = {}
    for figures in compared.expected:
        for kind, each in figures.items():
            by_kind.setdefault(kind, []).append(each)
    rows: list[list[Content | Marked]] = []
    for kind, group in by_kind.items():
        shares = np.array([each.shares for each in group])
        rows.append([phrases.KIND_NAMES[kind], shares[:, BASE].max(), shares.max()])
    if compared.npvs:
        errors = np.array([each.errors for each in compared.npvs]).round(6)
        amounts = (Marked(float(x), shown="figure") for x in (errors[:, BASE].max(), errors.max()))
        rows.append([phrases.in_unit(npv_name(plan.site.settings), plan.site.settings), *amounts])
    fields = [
        Field(Text("Figure", "Resultat"), span=2),
        Field(Text("At Base", "Vid grundvärden"), "percent"),
        Field(Text("In any case tried", "Störst i prövade fall"), "percent"),
    ]
    yield Table(fields, rows)
    at_base = plan.study.deterministic()
    if at_base.spread_error and at_base.expected["total"]:
        said = Text(
            "The study itself estimates the spread from sampled fires, with a standard error of "
            "{share:.2%} of the total loss.",
            "Även utredningen skattar spridningen med slumpade bränder, med ett medelfel på "
            "{share:.2%} av den totala skadekostnaden.",
        )
        yield Paragraph(said.format(share=at_base.spread_error / at_base.expected["total"]))
