"""What the study covers, what it rests on, and what it leaves out."""

from __future__ import annotations

from collections.abc import Iterator

from firerisk_xl.analysis.study import Study
from firerisk_xl.model.report import PAGE_NAMES
from firerisk_xl.pages import phrases
from firerisk_xl.pages.blocks import Heading, Page, PageBlock, Paragraph
from firerisk_xl.pages.decisions.advice import advice
from firerisk_xl.pages.decisions.words import listed, quoted
from firerisk_xl.pages.limitations import LIMITATIONS, stated_limitations
from firerisk_xl.pages.report.assumptions import input_tables, terms, widths
from firerisk_xl.pages.survey import facts_blocks
from firerisk_xl.text import Text, join

_WEIGHTIEST = 10  # inputs
_MOST_FACTS = 40
_MOST_NAMED = 12
_MEMBERS = 3  # shown of a link

HOW_TO_READ = (
    Heading(Text("How to read the figures", "Så ska resultaten tolkas")),
    Paragraph(
        Text(
            "The expected annual loss is what fires cost a year on average over a very long time. "
            "Most years cost much less, and a few cost very much more.",
            "Den förväntade årliga skadekostnaden är vad bränder i genomsnitt kostar per år, sett "
            "över mycket lång tid. De flesta år är kostnaden betydligt lägre, och enstaka år "
            "mycket högre.",
        )
    ),
    Paragraph(
        Text(
            "Each probability and cost is an estimate, with a most likely value (Base) and a "
            "reasonable range (Min to Max). Intervals show what those ranges mean for the result. "
            "They do not cover fires or consequences that the study leaves out. Results are "
            "rounded, so parts may not add up to their total.",
            "Varje sannolikhet och kostnad är en skattning, med ett troligaste värde (Grund) och "
            "ett rimligt intervall (Min till Max). Resultatens intervall visar följden av den "
            "osäkerheten, men täcker inte bränder eller konsekvenser som ligger utanför "
            "utredningen. Resultaten är avrundade, så summan av delarna kan avvika från totalen.",
        )
    ),
    Paragraph(phrases.METHODS, "muted"),
)


def scope(study: Study) -> Page:
    found = study.once(advice)
    blocks = [
        Heading(Text("What the study covers", "Utredningens omfattning")),
        Paragraph(join(_covered(study), " ")),
        Heading(LIMITATIONS),
        *map(Paragraph, (*found.reservations, *stated_limitations(study.site), found.basis)),
        *HOW_TO_READ,
        Heading(Text("Assumptions", "Antaganden")),
        *terms(study),
        *facts_blocks(study),
        *_inputs(study),
    ]
    return Page(
        PAGE_NAMES["scope"], phrases.subtitle(study, first_only=False), widths(study), blocks
    )


def _covered(study: Study) -> Iterator[Text]:
    site = study.site
    names = list(site.real_compartments)
    if len(names) > _MOST_NAMED:
        which = Text("{n:,} fire compartments", "{n:,} brandceller").format(n=len(names))
    else:
        which = listed(names or [study.settings.name])
    yield Text(
        "The study covers fires in {which}.", "Utredningen omfattar bränder i {which}."
    ).format(which=which)
    if not site.barriers and len(names) > 1:
        yield Text(
            "No fire is assumed to spread from one compartment to another.",
            "Ingen brand antas sprida sig från en brandcell till en annan.",
        )
    types = {cost.type for cost in site.costs}
    kinds = (
        ("property" in types, Text("property damage", "egendomsskador")),
        (bool(types & {"interruption", "downtime"}), Text("business interruption", "avbrott")),
        ("hidden" in types, Text("hidden costs", "dolda kostnader")),
        ("persons" in types, Text("life safety", "personsäkerhet")),
    )
    if counted := [name for is_counted, name in kinds if is_counted]:
        text = Text("It includes {kinds}.", "I analysen ingår {kinds}.")
        yield text.format(kinds=listed(counted))
    if left_out := [name for is_counted, name in kinds if not is_counted]:
        text = Text("It leaves out {kinds}.", "Utanför analysen ligger {kinds}.")
        yield text.format(kinds=listed(left_out))
    if len(site.alternatives) > 1:
        designs = [quoted(each.name) for each in site.alternatives]
        yield Text(
            "The alternatives compared are {all}. Where none is named, a figure is for {first}.",
            "De alternativ som jämförs är {all}. Där inget annat anges avser resultaten "
            "alternativet {first}.",
        ).format(all=listed(designs), first=designs[0])


def _inputs(study: Study) -> Iterator[PageBlock]:
    quantities = study.site.quantities
    bars = [bar for bar in study.tornado() if bar.swing > 0][:_WEIGHTIEST]
    weightiest = [index for bar in bars for index in bar.members[:_MEMBERS]]
    raw = {index for each in quantities if each.formula for index in each.formula.inputs}
    facts = [
        index
        for index, each in enumerate(quantities)
        if (each.source or index in raw) and not each.formula and index not in weightiest
    ]
    further = Text("Further facts behind the figures", "Övriga uppgifter bakom resultaten")
    if len(facts) > _MOST_FACTS:
        part = Text(": the first {most} of {n:,}", ": de {most} första av {n:,}")
        further += part.format(most=_MOST_FACTS, n=len(facts))
    most = Text("The inputs that matter most", "De variabler som betyder mest")
    return input_tables(study, {most: weightiest, further: facts[:_MOST_FACTS]})
