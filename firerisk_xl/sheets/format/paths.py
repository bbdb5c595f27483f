"""The sheets Flows and Tree: the paths of production, and those of a fire."""

from __future__ import annotations

from dataclasses import replace

from firerisk_xl.sheets.format.common import number, yes_no
from firerisk_xl.sheets.format.quantities import (
    ALTERNATIVE,
    AREA,
)
from firerisk_xl.sheets.format.site import (
    AREA_TREE,
)
from firerisk_xl.sheets.schema import Column, Sheet
from firerisk_xl.text import Text

ROUTE = Column(
    Text("Route", "Flöde"),
    Text("A name for this part of the production.", "Ett namn på denna del av produktionen."),
    24,
)
SHARE = number(
    Text("Share", "Andel"),
    Text(
        "Its share of the production. Routes that are not side processes sum to 1.",
        "Flödets andel av produktionen. Flöden som inte är sidoprocesser ska ha summan 1.",
    ),
    required=True,
)
SIDE_PROCESS = yes_no(
    Text("Side process", "Sidoprocess"),
    Text(
        "yes: an extra treatment of goods that also follow another route.",
        "ja: en extra behandling av gods som också följer ett annat flöde.",
    ),
)
STEP = replace(
    AREA,
    name=Text("Step", "Steg"),
    help=Text(
        "An area that the route passes. Add columns for more steps.",
        "Ett område som flödet passerar. Lägg till kolumner för fler steg.",
    ),
    width=18,
    required=True,
    numbered=6,
)
FLOWS = Sheet(
    Text("Flows", "Flöden"),
    Text(
        "The areas that each share of production passes. With downtime on Costs and margin on "
        "Parameters, they give the interruption loss.",
        "Områdena som varje andel av produktionen passerar. Med stillestånd på Kostnader och "
        "täckningsbidrag på Parametrar ger de avbrottskostnaden.",
    ),
    (ROUTE, SHARE, SIDE_PROCESS, ALTERNATIVE, STEP),
)

TREE_NAME = replace(
    AREA_TREE, help=Text("The tree that the branch is in.", "Trädet som grenen hör till.")
)
NODE = Column(
    Text("Node", "Nod"),
    Text(
        "The question that the branch answers. A tree starts at its first node.",
        "Frågan som grenen besvarar. Ett träd börjar i sin första nod.",
    ),
    32,
    required=True,
)
BRANCH = Column(Text("Branch", "Gren"), Text("The answer.", "Svaret."), 18)
PROBABILITY = Column(
    Text("Probability", "Sannolikhet"),
    Text(
        "A name on Parameters, a number, or blank for what the other branches leave.",
        "Ett namn på Parametrar, ett tal, eller tomt för det som återstår efter de andra grenarna.",
    ),
    34,
    required=True,
)
NEXT = Column(
    Text("Next", "Nästa"),
    Text(
        "Another node, or an outcome on Costs. no loss costs nothing. destroyed: the compartment "
        "burns out and the fire may spread.",
        "En annan nod, eller ett utfall på Kostnader. ingen skada kostar inget. förstörd: "
        "brandcellen totalskadas och branden kan spridas.",
    ),
    32,
    required=True,
)
TREE = Sheet(
    Text("Tree", "Träd"),
    Text(
        "How a fire develops, one row a branch. The standard tree suits most sites as it is.",
        "Hur en brand utvecklas, en rad per gren. Standardträdet passar de flesta anläggningar.",
    ),
    (TREE_NAME, NODE, BRANCH, PROBABILITY, NEXT),
    required=True,
)
