"""The two lines on the front sheet that say whether its figures can be trusted."""

from __future__ import annotations

from firerisk_xl.live import formulas as f
from firerisk_xl.live import inputs as cells
from firerisk_xl.live import tabs
from firerisk_xl.live.calculation import NOW
from firerisk_xl.live.check import ROUGH
from firerisk_xl.live.formulas import ZERO, Formula
from firerisk_xl.live.inputs import BAD, WARNING, Inputs
from firerisk_xl.live.plan import Plan
from firerisk_xl.live.results import LiveResults
from firerisk_xl.live.values import Values
from firerisk_xl.pages import look
from firerisk_xl.text import Text

# A test, and the text and colour to show while it is true.
State = tuple[Formula, Text, str]

UNTOUCHED = Text(
    "All inputs are at Base. Type in a yellow cell to try another value.",
    "Alla variabler har sina grundvärden. Skriv i en gul cell för att pröva ett annat värde.",
)


def check_texts(plan: Plan) -> tuple[Text, Text]:
    """What is said when the formulas agree with the study, and when they do not."""
    if plan.is_exact:
        agree = Text(
            "Check: at Base, the formulas give the study's own figures.",
            "Kontroll: vid grundvärden ger formlerna samma resultat som utredningen.",
        )
    else:
        agree = Text(
            "Check: at Base, the formulas are within {share:.0%} of the study's own figures.",
            "Kontroll: vid grundvärden avviker formlerna högst {share:.0%} från utredningen.",
        ).format(share=ROUGH)
    differ = Text(
        "Check failed: the formulas do not give the study's figures. See the sheet {tab}.",
        "Underkänd kontroll: formlerna ger inte utredningens resultat. Se bladet {tab}.",
    ).format(tab=tabs.CHECK)
    if not plan.is_exact:
        differ = Text(
            "Check failed: a figure is over {share:.0%} from the study's. See the sheet {tab}.",
            "Underkänd kontroll: ett resultat avviker mer än {share:.0%}. Se bladet {tab}.",
        ).format(share=ROUGH, tab=tabs.CHECK)
    return agree, differ


def input_states(plan: Plan, inputs: Inputs, results: LiveResults, values: Values) -> list[State]:
    """What typed values can lead to, the gravest first."""
    faulty = Text(
        "No results: a typed value cannot be used. Clear the red cell, here or on {tab}.",
        "Inga resultat: ett inskrivet värde kan inte användas. Töm den röda cellen, här eller "
        "på {tab}.",
    ).format(tab=tabs.OTHER_INPUTS)
    states = [(inputs.count(cells.INVALID, cells.HELD) > ZERO, faulty, BAD)]
    if plan.estimated:
        impossible = Text(
            "No results: your values make a computed input impossible. See the sheet {tab}.",
            "Inga resultat: dina värden gör en beräknad variabel omöjlig. Se bladet {tab}.",
        )
        states.append((values.faults > ZERO, impossible.format(tab=values.faults.sheet), BAD))
    figures = [each["total"] for each in results.expected] + [x.npv for x in results.investments]
    failed = Text(
        "No results: your values cannot be calculated, as when all shares of a whole are 0.",
        "Inga resultat: dina värden går inte att räkna på, som när alla andelar av en helhet är 0.",
    )
    if plan.site.settings.risk_tolerance and results.investments:
        failed = Text(
            "No result where you see an error: a loss is far above the Risk tolerance, or all "
            "shares of a whole are 0.",
            "Resultat saknas där ett felvärde visas: en skada ligger långt över risktoleransen, "
            "eller alla andelar är 0.",
        )
    states.append((f.call("ISERROR", 0.0, f.sum_(*(x.at(NOW) for x in figures))), failed, BAD))
    if results.excesses:
        scaled = Text(
            "Shares that must sum to 1 do not, so they have been scaled, typed values too.",
            "Andelar som ska ha summan 1 har skalats om, även de värden som du har skrivit in.",
        )
        states.append((f.max_(results.excesses) > values.rounding, scaled, WARNING))
    outside = Text(
        "A typed value is outside the study's range. It is used as typed.",
        "Ett inskrivet värde ligger utanför utredningens intervall. Det används som det står.",
    )
    if not plan.is_exact:
        outside = Text(
            "A typed value is outside the study's range. It is used, but the results can be "
            "further off than {tab} says.",
            "Ett inskrivet värde ligger utanför utredningens intervall. Det används, men "
            "felet kan bli större än vad {tab} anger.",
        ).format(tab=tabs.ABOUT)
    changed = Text(
        "The results follow your values, here and on {tab}. Clear a cell to get Base back.",
        "Resultaten följer dina värden, här och på {tab}. Töm en cell för att återställa den.",
    ).format(tab=tabs.OTHER_INPUTS)
    states.append((inputs.count(cells.OUTSIDE) > ZERO, outside, WARNING))
    states.append((inputs.count_typed() > ZERO, changed, look.PALE_BLUE))
    return states
