"""What the consultant says about the report: its pages by name, and paragraphs of their own."""

from __future__ import annotations

from dataclasses import dataclass

from firerisk_xl.text import Text, fold

# The parts of the client's report that are no result sheet, in their order.
REPORT_PARTS = {
    "first_page": Text("Fire risk analysis", "Brandriskanalys"),
    "where": Text("Where the risk lies", "Var risken finns"),
    "drivers": Text("What drives the risk", "Vad som styr risken"),
    "options": Text("The options", "Åtgärdsalternativ"),
    "scope": Text("Scope and assumptions", "Omfattning och antaganden"),
    "assumptions": Text("Assumptions", "Antaganden"),
}
# By the keys of `pages.book.PAGES`, so that a name is checked when the workbook is read.
RESULT_PAGES = {
    "summary": Text("Summary", "Sammanfattning"),
    "scenarios": Text("Scenarios", "Scenarier"),
    "site_map": Text("Site map", "Anläggningskarta"),
    "sensitivity": Text("Sensitivity", "Känslighet"),
    "what_if": Text("What if", "Parameterstudier"),
    "simulation": Text("Simulation", "Simulering"),
    "risk_profile": Text("Risk profile", "Riskprofil"),
    "bad_years": Text("Bad years", "Dåliga år"),
    "criteria": Text("Acceptance", "Riskvärdering"),
    "life_safety": Text("Life safety", "Personsäkerhet"),
    "protection": Text("Protection", "Förbättringspotential"),
    "investments": Text("Investments", "Investeringar"),
    "packages": Text("Packages", "Åtgärdspaket"),
    "what_to_find_out": Text("What to find out", "Utredningsbehov"),
    "cost_of_risk": Text("Cost of risk", "Riskkostnad"),
    "updates": Text("Updates", "Uppdateringar"),
    "history": Text("Risk over time", "Risk över tid"),
    "fires_counted": Text("Fires counted", "Räknade bränder"),
    "estimate_results": Text("Estimate results", "Skattningsresultat"),
    "fault_tree_results": Text("Fault tree results", "Felträdsresultat"),
    "fault_tree_diagrams": Text("Fault tree diagrams", "Felträdsdiagram"),
    "event_tree_diagrams": Text("Event tree diagrams", "Händelseträdsdiagram"),
    "risk_register": Text("Risk register", "Riskregister"),
    "risk_matrix": Text("Risk matrix", "Riskmatris"),
    "hazop_rows": Text("HazOp rows to add", "HazOp-rader att lägga till"),
    "cost_variation": Text("Cost variation", "Kostnadsvariation"),
    "values_used": Text("Values used", "Använda värden"),
}
PAGE_NAMES = REPORT_PARTS | RESULT_PAGES
# Result pages that only the consultant sees.
WORKING_PAGES = frozenset({"fires_counted", "estimate_results", "hazop_rows", "values_used"})
# Names that a page has had in a release, and that still find it.
_FORMER_NAMES = {
    "Acceptans": "criteria",
    "Att ta reda på": "what_to_find_out",
    "Skyddsvärde": "protection",
}


def page_key(name: str) -> str | None:
    """From a page's key, or its name in either language."""
    known = {spelt: key for key, text in PAGE_NAMES.items() for spelt in (key, text.en, text.sv)}
    return {fold(spelt): key for spelt, key in (_FORMER_NAMES | known).items()}.get(fold(name))


@dataclass(frozen=True)
class OwnParagraph:
    page: str  # a key of PAGE_NAMES
    heading: str
    text: str


@dataclass(frozen=True)
class ReportText:
    """A part of a site."""

    paragraphs: tuple[OwnParagraph, ...]


def hex_colour(typed: str) -> str | None:
    """#RRGGBB, from six hexadecimal digits with or without the #."""
    digits = typed.strip().removeprefix("#").upper()
    return f"#{digits}" if len(digits) == 6 and set(digits) <= set("0123456789ABCDEF") else None


NOT_A_COLOUR = Text(
    '"{typed}" is no colour. Write it as six hexadecimal digits, such as #1F3A5F.',
    '"{typed}" är ingen färg. Ange färgen med sex hexadecimala siffror, till exempel #1F3A5F.',
)
