"""The sheets Fault trees and Trees to draw. A released name never changes."""

from __future__ import annotations

from dataclasses import replace
from typing import Literal

from firerisk_xl.faulttree.teseo import FACTORS
from firerisk_xl.faulttree.tree import Kind, Logic
from firerisk_xl.faulttree.words import KINDS, LOGICS
from firerisk_xl.sheets import format as f
from firerisk_xl.sheets.schema import Column, Sheet
from firerisk_xl.text import Text

RowType = Logic | Literal["probability", "rate", "teseo"]
TYPES: dict[RowType, Text] = {
    **{logic: LOGICS[logic] for logic in Logic},
    "probability": Text("probability", "sannolikhet"),
    "rate": Text("failure rate", "felfrekvens"),
    "teseo": Text("TESEO", "TESEO"),
}

EVENT = Column(
    Text("Event", "Händelse"),
    Text(
        "The name of a gate or a basic event. Name what goes wrong, such as Pump fails.",
        "Namnet på en grind eller bashändelse. Ange vad som går fel, till exempel Pumpen stannar.",
    ),
    28,
    required=True,
)
INPUT_TO = Column(
    Text("Input to", "Ingång till"),
    Text(
        "The gate above this event. Blank: it is a top event. If it is an input to one more gate, "
        "add a row with only Event and Input to.",
        "Grinden ovanför händelsen. Tomt: den är en topphändelse. Om den är ingång till fler "
        "grindar lägger du till en rad med bara Händelse och Ingång till.",
    ),
    28,
    required=True,
)
TYPE = Column(
    f.TYPE.name,
    Text(
        "A gate: AND, OR, k-of-n, NOT or XOR. A basic event: probability, failure rate (a year) "
        "or TESEO (an operator's error).",
        "En grind: OCH, ELLER, k-av-n, ICKE eller XOR. En bashändelse: sannolikhet, felfrekvens "
        "(per år) eller TESEO (ett operatörsfel).",
    ),
    12,
    required=True,
    choices=tuple(TYPES.values()),
    strict=True,
)
K = f.number(
    Text("k", "k"),
    Text(
        "For k-of-n: how many of the inputs must occur, that is fail.",
        "För k-av-n: hur många av ingångarna som måste inträffa, alltså fela.",
    ),
    4,
)
EXPOSURE = f.number(
    Text("Exposure", "Exponering"),
    Text(
        "Years. Turns a failure rate into the probability of failing in that time. Blank: the "
        "rate is a frequency, as for an event that starts a fire.",
        "År. Gör om en felfrekvens till sannolikheten för fel under den tiden. Tomt: den är en "
        "frekvens, som för en händelse som startar en brand.",
    ),
)
KIND = Column(
    Text("Kind", "Slag"),
    Text(
        "What fails: a human, an active part (a pump) or a passive one (a tank). It ranks the cut "
        "sets without numbers.",
        "Vad som felar: en människa, en aktiv del (en pump) eller en passiv (en tank). Används "
        "för att rangordna snitten när värden saknas.",
    ),
    10,
    choices=tuple(KINDS[kind] for kind in Kind),
    strict=True,
)
DESCRIPTION = Column(
    Text("Description", "Beskrivning"),
    Text(
        "Shown in the drawn tree, also in the client's copy.",
        "Visas i det ritade trädet, också i kundkopian.",
    ),
    30,
    is_remark=True,
)
TESEO = {
    factor: Column(
        factor.name,
        Text(
            "For TESEO: a level, or a number from {low} to {high}. The product of the five "
            "factors is Base, so leave that blank. Min and Max may be given.",
            "För TESEO: en nivå, eller ett tal från {low} till {high}. Produkten av de fem "
            "faktorerna är Grund, så lämna den tom. Min och Max får anges.",
        ).format(low=factor.range[0], high=factor.range[1]),
        16,
        choices=tuple(level.name for level in factor.levels),
    )
    for factor in FACTORS
}
FAULT_TREES = Sheet(
    Text("Fault trees", "Felträd"),
    Text(
        "One row a gate or basic event. To use a tree, type its top event under Computed from on "
        'Parameters or Barriers. Where the number is the chance that something WORKS, put "not" '
        "first: not Sprinklers fail.",
        "En rad per grind eller bashändelse. Använd ett träd genom att skriva dess topphändelse "
        "under Beräknas från på Parametrar eller Barriärer. Där talet är sannolikheten att något "
        'FUNGERAR skriver du "inte" först: inte Sprinklern felar.',
    ),
    (
        EVENT,
        INPUT_TO,
        TYPE,
        K,
        *f.QUANTITY,
        EXPOSURE,
        KIND,
        f.ALTERNATIVE,
        f.CODE,
        *TESEO.values(),
        DESCRIPTION,
        f.SOURCE,
        f.NOTE,
    ),
)
# The column offers the names of its own sheet, which cannot be named before it exists.
object.__setattr__(INPUT_TO, "choices_from", (FAULT_TREES, EVENT))

DRAWN_AREA = replace(
    f.AREA,
    help=Text(
        "An area with parts gives one tree for each of them.",
        "Ett område med delar ger ett träd för var och en av dem.",
    ),
    width=30,
    required=True,
)
DRAWN_ALTERNATIVE = replace(
    f.ALTERNATIVE, help=Text("Blank: the first.", "Tomt: det första."), width=30
)
TREES_TO_DRAW = Sheet(
    Text("Trees to draw", "Träd att rita"),
    Text(
        "The areas whose event tree is drawn, with its probabilities, on a result sheet.",
        "Områdena vars händelseträd ritas, med sina sannolikheter, på ett resultatblad.",
    ),
    (DRAWN_AREA, DRAWN_ALTERNATIVE, f.NOTE),
)
