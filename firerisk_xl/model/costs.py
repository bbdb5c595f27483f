"""The types of cost row, and the figures that results are given in.

The reader, the template's drop-down, the engine and the pages all follow `COST_TYPES`.
"""

from __future__ import annotations

from dataclasses import dataclass

from firerisk_xl.model.quantity import Measure
from firerisk_xl.text import Text, join


@dataclass(frozen=True)
class CostType:
    """Money counts towards the total. `engine/insurance.py` divides it between the payers."""

    word: Text  # as typed in the Type column
    label: Text  # of a row, as in the tornado
    heading: Text  # of a column of results
    measure: Measure = Measure.MONEY
    is_insured: bool = False  # part of the claim; the owner alone bears other money
    is_always_shown: bool = False  # its column stands even where a site has no such rows


COST_TYPES = {
    "property": CostType(
        Text("property", "egendom"),
        Text("Property loss", "Egendomsskada"),
        Text("Property", "Egendom"),
        is_insured=True,
        is_always_shown=True,
    ),
    "interruption": CostType(
        Text("interruption", "avbrott"),
        Text("Interruption loss", "Avbrottskostnad"),
        Text("Interruption", "Avbrott"),
        is_insured=True,
        is_always_shown=True,
    ),
    "hidden": CostType(
        Text("hidden", "dold"), Text("Hidden cost", "Dold kostnad"), Text("Hidden", "Dold kostnad")
    ),
    "downtime": CostType(
        Text("downtime", "stillestånd"),
        Text("Downtime", "Stillestånd"),
        Text("Downtime", "Stillestånd"),
        Measure.MONTHS,
    ),
    "persons": CostType(
        Text("persons", "personer"),
        Text("Persons exposed", "Exponerade personer"),
        Text("Persons", "Personer"),
        Measure.PERSONS,
    ),
}

# Downtime is no figure of its own: the production that it stops is counted as interruption.
DOWNTIME, FLOW_LOSS_TYPE = "downtime", "interruption"

MONEY_TYPES = tuple(name for name, each in COST_TYPES.items() if each.measure is Measure.MONEY)
PAYERS = ("owner", "insurer")

Kind = str
"""One of `KINDS`: a cost type, the total of all money, or a payer's part of that total."""

MONEY_KINDS = (*MONEY_TYPES, "total", *PAYERS)
KINDS = (*MONEY_KINDS, *(name for name in COST_TYPES if name not in (*MONEY_TYPES, DOWNTIME)))
OPTIONAL_KINDS = frozenset(name for name, each in COST_TYPES.items() if not each.is_always_shown)


def money_words() -> Text:
    """For help texts: "property, interruption and hidden (uninsured)"."""
    uninsured = Text(" (uninsured)", " (oförsäkrad)")
    types = [COST_TYPES[name] for name in MONEY_TYPES]
    *first, last = (each.word if each.is_insured else each.word + uninsured for each in types)
    return join(first) + Text(" and ", " och ") + last
