"""Whatever is typed is read as it is meant, or named with its cell."""

import datetime as dt
import random

import pytest

from firerisk_xl.problems import Account
from firerisk_xl.sheets.grid import ExcelTable, Span
from firerisk_xl.sheets.reader import input_tabs
from tests.sheets.works import WORKS, Book
from tests.sites import rows_of

CLEAN, NO_PROBLEMS = Book().read()
COSTS, BARRIERS = rows_of(WORKS["Costs"]), rows_of(WORKS["Barriers"])
_ = None


def tab(name, *others):
    return [Book().rename(name, other) for other in others]


def typed(where, *texts):
    """One book for each text. Bars part the cells of a row."""
    return [Book().type(where, *(cell or None for cell in text.split("|"))) for text in texts]


def row(sheet, number, *rows):
    return [Book().insert(sheet, number, each) for each in rows]


def below(sheet, *rows):
    return Book().insert(sheet, 99, *rows)


def struck(book, sheet, number):
    return book.has(sheet, fonts={f"{letter}{number}": "s" for letter in "ABCDEFGH"})


def risk(formula, cell="F7"):
    return Book().type(f"Costs!{cell}", 4713.2).has("Costs", formulas={cell: formula})


SAME = [
    *tab("Barriers", "5. Barriers", "Barriers rev B", "Barriers_v2", "Barriers (2)", "Barrier"),
    *tab("Barriers", "05 Barriärer", "Barriarer", "Barriers - Barriärer", "Barriers 2024-03-01"),
    *tab("Costs", "Input costs", "Kostnader NY", "Cost data", "Costs FINAL"),
    *tab("Site", "1 Site", "Site data"),
    *typed("Costs!E1", "Low|Most likely|High", "Minimum|Mode|Maximum", "Lägst|Troligt|Högst"),
    *typed("Costs!E1", "Min.|Best estimate|Max.", "Minvärde|Grundvärde|Maxvärde", "Låg|Bas|Hög"),
    *typed("Costs!E1", "Min [kSEK]|Base [tkr]|Max [KSEK]", "Min\nkSEK|Base\n(kSEK)|Max, kkr"),
    *typed("Costs!E1", "Min cost|Base case|Max cost", "Lower bound|Base value|Upper bound"),
    *typed("Costs!E1", "Min*|Base¹|Max:", "Min (SEK '000)|Base (1000 kr)|Max (tusen kronor)"),
    *typed("Costs!E1", "Min i tkr|Mest troligt i tkr|Max i tkr", "Loss (min)|Base|Loss (max)"),
    *typed("Costs!F1", "Base / Grund", "Grund (Base)", "Base (most likely)", "Base Grund"),
    *typed("Costs!F1", "Base (kSEK or months)", "Troligt värde", "Base, tkr/mån"),
    *typed("Costs!B1", "Utfall/Outcome|Fire area|Cost type", "Outcomes|Områdesnamn|Kostnadstyp"),
    *typed("Costs!C1", "Brandcell", "Location", "Omr.", "Area name", "Area (optional)", "Lokal"),
    *typed("Costs!H1", "Links", "Link group", "Kopplad till"),
    *typed("Parameters!G1", "Dist.", "Distribution type", "Fördelningstyp"),
    *typed("Alternatives!B1", "Investeringskostnad|Årskostnad", "CAPEX|OPEX"),
    *typed("Alternatives!B1", "Investment cost (kSEK)|Annual cost (kSEK/year)"),
    *typed("Alternatives!B1", "Investering, tkr|Årlig kostnad, tkr/år", "Invest.|Cost per year"),
    *typed("Alternatives!B1", "Investment kSEK|Annual costs kSEK per year", "Inv|Driftkostnad/år"),
    *typed("Alternatives!A1", "Option", "Name", "Åtgärd", "Alternatives"),
    *typed("Areas!A1", "Area name|Parent", "Namn|Ingår i", "Room|Part-of", "Areas|Del av område"),
    *typed("Barriers!B1", "Compartment 1|Compartment 2", "Brandcell A|Brandcell B"),
    *typed("Barriers!H1", "One-way", "Oneway?", "One way (yes/no)", "Enkelriktad (J/N)", "Envägs"),
    *typed("Barriers!D1", "Alt.", "Åtgärd", "Option", "Alternative / Alternativ"),
    *typed("Barriers!F1", "P(holds)", "Probability of holding", "Base (0-1)"),
    *typed("Flows!C1", "Step 1 - sawing|Step 2 dispatch", "Steps|", "Steg|", "1st step|2nd step"),
    *typed("Flows!C1", "Stage 1|Stage 2", "Step 1\nsawing|Steg 2: utlastning", "Step #1|Step #2"),
    *typed("Flows!B1", "Share (%)", "Share of production", "Andel av produktionen"),
    *typed("Tree!B1", "Question|Answer|Prob.|Leads to", "Nod|Gren|Sannolikhet|Nästa nod"),
    *typed("Site!A5", "Horizon (years)", "Tidshorisont, år", "Horizon:"),
    # Headers of two rows.
    Book().type("Costs!E1", "Amount, kSEK", _, _).insert("Costs", 2, [_] * 4 + COSTS[0][4:7]),
    Book().insert("Costs", 1, [_, "What", _, _, "Belopp (tkr)"]),
    Book().type("Flows!C1", "Step", _).insert("Flows", 2, [_, _, 1, 2]),
    Book().type("Flows!C1", "Production chain", _).insert("Flows", 2, [_, _, "Step 1", "Step 2"]),
    Book().type("Alternatives!B1", "Base").insert("Alternatives", 1, [_, "Investment", _]),
    *row("Costs", 2, ["Kod", "Utfall", "Område", "Typ", "Min", "Grund", "Max", "Koppling"]),
    *row("Costs", 2, [_] * 4 + ["kSEK"] * 3, ["-", "-", "-", "-", "[tkr]", "[tkr]", "[tkr]"]),
    *row("Alternatives", 2, [_, "kSEK", "kSEK/year"], ["Alternativ", "Investering", "Årskostnad"]),
    *row("Parameters", 2, [_, _, _, "(lowest)", "(1/year or 0-1)", "(highest)"]),
    # Rows that are not data.
    *row("Costs", 9, ["Total", _, _, _, 21000, 34706, 42000], [_, "Summa", _, _, _, 34706]),
    *row("Costs", 9, [_, _, _, _, _, 34706], [_, _, _, "S:a", _, 34700], ["Totalt:", *[_] * 4, 1]),
    *row("Costs", 5, [_, "Subtotal", "Hall", _, _, 24000], ["Hall total", _, _, _, _, 24000]),
    *row("Costs", 3, ["Large fires"], [_, "STORA BRÄNDER"], ["Hall"], ["---"], [_, "Destroyed"]),
    *row("Costs", 9, ["Source:", "valuation 2024"], ["* Excluding VAT"], ["Källa: Trygg 2023"]),
    *row("Costs", 9, ["All amounts in kSEK"], ["Note: the deductible is 2 MSEK"]),
    *row("Parameters", 4, ["Where fires start"], [_, "Origin"], [_, "Ursprung och spridning"]),
    *row("Parameters", 7, [_, "Sum", _, _, 1]),
    *row("Alternatives", 4, ["Total", 3000, 50], ["SUMMA", 3000, 50], ["Note: prices of 2024"]),
    *row(
        "Alternatives", 3, ["Passive protection:"], ["Priserna kommer från en offert i mars 2024"]
    ),
    *row("Areas", 6, ["Källa: ritning A-40"], ["1) See the drawing"]),
    *row("Flows", 4, ["Total", 1], [_, 1], ["Shares are by volume"]),
    *row("Barriers", 4, ["With the new wall"], ["Not: EI60 överallt"]),
    *row("Tree", 4, ["The brigade is left out"]),
    Book().insert("Areas", 2, ["Main building"]).has("Areas", merges=[Span(1, 0, 1, 1)]),
    below("Alternatives", ["All", 9, 9]).has(
        "Alternatives", tables=[ExcelTable(Span(0, 0, 3, 2), True)]
    ),
    Book().has("Costs", tables=[ExcelTable(Span(0, 0, 5, 7), False)]),
    struck(below("Costs", ["K7", "destroyed", "Office", "hidden", _, 9000]), "Costs", 9),
    struck(below("Alternatives", ["Foam", 100, 5]), "Alternatives", 4),
    # A second table.
    Book().insert("Costs", 5, [], ["Store and office"], COSTS[0]),
    Book().add("Costs", [*COSTS[:4], [], *(each[::-1] for each in (COSTS[0], *COSTS[4:]))]),
    Book().add("Costs", [*COSTS[:4], [], *([_, _, *each] for each in (COSTS[0], *COSTS[4:]))]),
    Book().add(
        "Barriers", [[*BARRIERS[0], _, *BARRIERS[0]], BARRIERS[1], [*BARRIERS[2], _, *BARRIERS[3]]]
    ),
    below("Costs", [], ["Building", "Floor area", "Built"], ["Hall", 2000, 1975]),
    below("Alternatives", [], ["Supplier", "Quote", "Valid until"], ["Acme", 2900, 2025]),
    below("Costs", [], ["Exchange rate", 11.2]),
    # Cells.
    *typed("Costs!E2", "-", "–", "—", "n/a", " - "),
    *typed("Costs!H2", "-", "none", "ingen", "N/A"),
    *typed("Costs!C2", "-"),
    *typed("Barriers!D2", "–"),
    *typed("Areas!B2", "-"),
    *typed("Tree!D3", "-"),
    *typed("Costs!B4", '"|"', "”|-”-", "ditto|d:o", "〃", "as above|se ovan", "''"),
    *typed("Parameters!D2", "2×10⁻¹", "2 x 10^-1", "2*10^(-1)", "2,0·10⁻¹"),
    Book().type("Parameters!D2", "2×10-1").has("Parameters", fonts={"D2": "nnnnrr"}),
    Book().type("Costs!F6", "400 600").has("Costs", fonts={"F6": "sssnnnn"}),
    Book().type("Costs!F6", "400\n600").has("Costs", fonts={"F6": "ssssnnn"}),
    Book().type("Costs!C3", "Store Hall2").has("Costs", fonts={"C3": "sssssnnnnnr"}),
    Book().type("Costs!F1", "Base1").has("Costs", fonts={"F1": "nnnnr"}),
    # What is plainly the user's own.
    *(Book().down("Barriers!I1", name, "L1", "L2") for name in ("Line", "Linje", "Rating", "Mix")),
    Book().down("Barriers!I1", "Checked", "yes", "no"),
    Book().down("Barriers!I1", "Area (m²)", 40, 65),
    Book().down("Barriers!I1", "Link to drawing", "A-40", "A-41"),
    Book().down("Areas!C1", "Area, m2", 2000, 800),
    Book().down("Areas!C1", "Area manager", "Ek", "Berg"),
    Book().down("Costs!I1", "Base 2019", 90, 18000),
    Book().down("Costs!I1", "Base (old)", 90, 18000),
    Book().down("Costs!I1", "Category", "machines", "stock"),
    Book().down("Costs!I1", "Unit", "kSEK", "tkr", "months"),
    Book().down("Costs!I1", "Distribution (own)", "pert"),
    Book().down("Flows!E1", "Product", "boards", "chips"),
    Book().add("Observations", "Date,Area,Finding,Note\n2025-03-01,Hall,Door wedged open,Photo"),
    Book().add("Checklist", "Item,Status\nBook the visit,done"),
    Book().add("Incidents", "Date,Place,What happened\n2024-01-05,Yard,Skip fire"),
    Book().insert("Areas", 1, ["Area"], []),
    Book().add("Cost notes", "Item,Amount\nRoof,400"),
    Book().add("Barriers old", BARRIERS),
    Book().add("Kopia av Kostnader", COSTS),
    Book().add("Kept", [["Summary"], [], ["Calculated by firerisk_xl 1.0"], *COSTS]),
    risk("RiskOutput()+F6").type("Costs!F7", 2000),
]

# Read as meant, but it took a guess.
SAME_WITH_A_WARNING = [
    *((book, "A1") for book in tab("Barriers", "Fire barriers", "Brandbarriärer", "Walls")),
    *((book, "A1") for book in tab("Tree", "Event tree", "Händelseträd")),
    *((book, "A1") for book in tab("Areas", "Brandceller", "Areas and rooms")),
    *((book, "A1") for book in tab("Site", "Settings", "Inställningar")),
    *((book, "Costs!F1") for book in typed("Costs!F1", "Amount", "Belopp, tkr", "Bsae")),
    *((book, "Costs!G1") for book in typed("Costs!G1", "Mxa", "Max (EML)")),
    *((book, "B1") for book in typed("Alternatives!B1", "Investmnet", "Investment, excl. VAT")),
    *((book, "Costs!F6") for book in typed("Costs!F6", "600¹", "600*")),
    *((book, "Costs!A1") for book in row("Costs", 1, ["All amounts in MSEK"], ["Belopp i kr"])),
    (Book().type("Barriers!F1", "Base (%)"), "Barriers!F1"),
    (Book().down("Costs!I1", "Enhet", "tkr", "Mkr"), "Costs!I3"),
    (Book().down("Costs!I1", "Unit").type("Costs!I8", "weeks"), "Costs!I8"),
    (Book().add("Costs hall 2", COSTS), "'Costs hall 2'!A1"),
    (Book().add("Sheet3", [[], [_, *BARRIERS[0]], [_, *BARRIERS[1]]]), "Sheet3!B2"),
    (below("Costs", [], *BARRIERS), "Costs!A10"),
    (Book().type("Costs!K4", *COSTS[0]).type("Costs!K5", *COSTS[1]), "Costs!K4"),
    (Book().insert("Costs", 1, ["K9", "minor", "Hall", "hidden", _, 5]), "Costs!A1"),
    (Book().insert("Costs", 7, ["Not used"]), "Costs!A7"),
    (Book().insert("Costs", 8, ["Office"]), "Costs!A8"),
    (
        Book().insert("Costs", 8, []).has("Costs", tables=[ExcelTable(Span(0, 0, 6, 7), False)]),
        "A9",
    ),
    (below("Alternatives", ["Total", 1, 1]), "Alternatives!A4"),
    (below("Costs", [], ["Index", _, _, _, _, 1.04]), "Costs!A10"),
    (Book().has("Costs", fonts={"F6": "s"}), "Costs!F6"),
    (struck(Book(), "Alternatives", 3), "Alternatives!A3"),
    (Book().insert("Parameters", 7, [_, "Summa ursprung", _, _, 1]), "Parameters!B7"),
    (below("Alternatives", ["Average", 1500, 25]), "Alternatives!A4"),
    (Book().type("Costs!J1", *BARRIERS[0]).type("Costs!J2", *BARRIERS[3]), "Costs!J1"),
    (Book().type("Alternatives!B1", "Investering (ej moms)"), "Alternatives!B1"),
    (Book().type("Barriers!H1", "One dir."), "Barriers!H1"),
    (Book().rename("Barriers", "Barriers draft"), "A1"),
    (risk("RiskScore(B2)").type("Costs!F7", 2000), "Costs!F7"),
    (Book().type("Barriers!K3", "B4", "Store", "Office", _, _, 0.5), "Barriers!K3"),
    (Book().has("Costs", stale={"F6": None}), "Costs!F6"),
    (Book().has("Costs", has_unseen_fonts=True), "Costs!A1"),
]

WARNED = [
    *((book, "!A1") for book in tab("Barriers", "Sheet3", "Barriers old")),
    *((book, "Costs!E1") for book in typed("Costs!E1", "P5|Base|P95", "Floor|Base|Ceiling")),
    *((book, "Costs!E1") for book in typed("Costs!E1", "|Base|", "Bästa fall|Grund|Värsta fall")),
    *((book, "Costs!H1") for book in typed("Costs!H1", "Correl.", "Grupp", "", "Our link list")),
    *((book, "Barriers!H1") for book in typed("Barriers!H1", "Direction", "", "One way upwards")),
    *(
        (book, "Alternatives!B1")
        for book in typed("Alternatives!B1", "Price", "Offert", "", "Inv old")
    ),
    *((book, "Flows!D1") for book in typed("Flows!D1", "Dispatch", "Sedan")),
    (Book().type("Parameters!G1", "Shape"), "Parameters!G1"),
    (Book().type("Barriers!H1", "Riktning").type("Barriers!H3", "uppåt"), "Barriers!H1"),
    (Book().type("Costs!C4", _), "Costs!C4"),
    (Book().type("Costs!C6", _), "Costs!C6"),
    (Book().type("Costs!F4", 20000).has("Costs", merges=[Span(2, 5, 3, 5)]), "Costs!F3"),
    (below("Areas", [], ["See drawing A-40"]), "Areas!A7"),
    (Book().insert("Alternatives", 3, ["Passive measures"]), "Alternatives!A3"),
    (below("Alternatives", ["In all", 3000, 50]), "Alternatives!A4"),
    (Book().type("Barriers!H1", "Only upwards"), "Barriers!H1"),
    (Book().add("Barriers", BARRIERS[:1]).add("Barriers old", BARRIERS), "'Barriers old'!A1"),
    (risk("RiskWeibull(2,9)", "F3").type("Costs!F3", 19000), "Costs!F3"),
]

REFUSED = [
    *((book, "Costs!F1") for book in typed("Costs!F1", "Base (MSEK)", "Grund, kr", "Base kEUR")),
    *((book, "Costs!F1") for book in typed("Costs!F1", "Base\nmiljoner kronor", "Base (days)")),
    *((book, "Alternatives!B1") for book in typed("Alternatives!B1", "Investment, Mkr", "CAPEX €")),
    (Book().type("Alternatives!C1", "Annual cost, kSEK/month"), "Alternatives!C1"),
    (Book().insert("Costs", 2, [_] * 5 + ["MSEK"]), "Costs!F1"),
    (
        Book().type("Site!B3", _).type("Costs!F1", "Base, kr").type("Alternatives!B1", "Inv, tkr"),
        "F1",
    ),
    (Book().type("Costs!D1", "Sort"), "Costs!A1: The column Type is missing"),
    (Book().type("Barriers!F1", "Probability of failure"), "Barriers!A1: The column Base is"),
    (Book().type("Costs!G1", "Ours"), "Costs!A1: The column Max is missing"),
    (Book().rename("Barriers", "Barriers v1").add("Barriers v2", BARRIERS), "'Barriers v2'!A1"),
    *((book, "Costs!F6") for book in typed("Costs!F6", "400\n600", "-", "10³", "5⁻³")),
    (Book().type("Costs!F6", "400 600").has("Costs", fonts={"F6": "?"}), "Costs!F6"),
    (Book().type("Barriers!D2", "All"), "For all, leave the cell blank"),
    (below("Parameters", [_, "deductible"]), "Parameters!E9"),
    (below("Costs", [], ["K7", _, "Office", "hidden", _, 50]), "Costs!B10"),
    *((risk(text), "Costs!F7") for text in ("RiskWeibull(2,9)", "RiskTriang(E7,F6,G7)")),
    *((risk(text), "Costs!F7") for text in ("2*RiskPert(1,2,3)", "RiskTriang(3,2,1)")),
    (risk("RiskNormal(10,2,RiskTruncate(5,15))"), "Costs!F7"),
    (
        risk("Own!B2*2")
        .add("Own", "1")
        .has("Own", formulas={"B2": "SUM(C:C)", "C9": "RiskPert(1,2,3)"}),
        "F7",
    ),
    (
        Book().add("Fire log", [["Date", "Area"], [dt.datetime(1905, 7, 12), "Hall"]]),
        "'Fire log'!A2",
    ),
]


def told(problems):
    return [str(problem) for problem in problems]


def test_the_works_is_sound():
    assert CLEAN and not NO_PROBLEMS


@pytest.mark.parametrize("book", SAME)
def test_it_is_read_as_meant_and_nothing_is_said(book):
    found, problems = book.read()
    assert not told(problems) and found == CLEAN


@pytest.mark.parametrize(("book", "place"), SAME_WITH_A_WARNING)
def test_a_guess_gets_one_warning(book, place):
    found, problems = book.read()
    assert [place in problem for problem in told(problems)] == [True] and found == CLEAN


@pytest.mark.parametrize(("book", "place"), WARNED)
def test_what_may_be_meant_otherwise_still_runs_and_is_named(book, place):
    found, problems = book.read()
    assert any(place in problem for problem in told(problems)) and found


@pytest.mark.parametrize(("book", "place"), REFUSED)
def test_what_would_give_a_wrong_figure_is_one_error(book, place):
    errors = told(problem for problem in book.read()[1] if problem.is_error)
    assert [place in error for error in errors] == [True]


@pytest.mark.parametrize(
    ("formula", "cells"),
    [
        ("_xll.RiskTriang(1000,2000,6000)", [1000, 2000, 6000]),
        ('+@RISKPERT(1E3, 2000, 6000, RiskName("a (b), c"))', [1000, 2000, 6000, "pert"]),
        ("RiskUniform(1000,3000,_xll.RiskStatic(1500))", [1000, 2000, 3000, "uniform"]),
        ("RiskNormal(2000,300)", [_, _, _, "normal", 2000, 300]),
        ("RiskLognorm(2000,300)", [_, _, _, "lognormal", 2000, 300]),
    ],
)
def test_an_at_risk_formula_is_the_distribution_that_could_have_been_typed(formula, cells):
    plain = (
        Book()
        .type("Costs!I1", "Distribution", "A", "B")
        .type("Costs!E7", *cells[:3], _, *cells[3:])
    )
    found, (warning,) = risk(formula).read()
    assert found == plain.read()[0] and str(warning).startswith("Costs!F7")
    other_draw = risk(formula).type("Costs!F7", 1234)
    assert other_draw.site().fingerprint == risk(formula).site().fingerprint


def test_a_row_that_others_refer_to_is_no_total():
    book = below("Alternatives", ["Total", 3000, 50]).type(
        "Barriers!A5", _, "Hall", "Store", "Total", _, 1
    )
    assert [each.name for each in book.site().alternatives] == ["Today", "Wall", "Total"]


@pytest.mark.parametrize("first", ["(none)", "Design"])
def test_a_first_row_is_not_taken_for_more_of_the_header(first):
    site = Book().type("Alternatives!A2", first, "-", "-").site()
    assert [each.name for each in site.alternatives] == [first, "Wall"]


def test_a_list_of_actions_is_not_taken_for_the_alternatives_that_the_site_lacks():
    book = Book().type("Barriers!A4", *[_] * 8).add("Åtgärder", "Åtgärd,Kostnad\nNy dörr,40")
    del book.grids["Alternatives"]
    assert len(book.site().alternatives) == 1 and not book.site().problems


def test_an_unread_column_is_named_before_the_errors_that_follow_from_it():
    first, second, *_ = Book().type("Costs!C1", "Where").read()[1]
    assert str(first.cell) == "Costs!C1" and second.is_error


def test_years_in_date_cells_of_observations_are_years():
    def updated(date):
        return (
            Book()
            .add("Observations", [["Date", "Code", "Events", "Exposure"], [date, "F", 1, 3]])
            .site()
        )

    as_date, as_year = updated(dt.datetime(1905, 7, 12)), updated(2020)
    assert as_date.fingerprint == as_year.fingerprint and "A2" in str(as_date.problems[0])


def test_what_was_read_accounts_for_every_sheet_row_and_column():
    book = Book().insert("Costs", 1, ["Our costs"], []).insert("Costs", 5, ["Large fires"])
    book.type("Costs!E3", "Low").type("Costs!I3", "Line").type("Costs!K6", 7).add(
        "Notes", "Call Ek"
    )
    sheets = book.type("Costs!A12", "Total", _, _, _, _, 5).site().part(Account).sheets
    found = {each.tab: (str(each.read), str(each.left_alone)) for each in sheets}
    assert list(found) == [*WORKS, "Notes"] and found["Notes"] == ("None", "the whole sheet")
    assert found["Costs"] == (
        'Costs: A3:H11, 7 rows; "Low" as Min',
        'row 1 (above the table); row 5 (heading or note); row 12 (total); columns I "Line", K',
    )


def test_messages_use_the_workbooks_own_names():
    book = Book().rename("Areas", "2. Områden").type("Costs!E1", "Låg", "Troligt")
    assert told(book.type("Costs!E3", 25000).type("Costs!C4", "Base").read()[1]) == [
        "Costs!E3: Låg (25000) is above Troligt (20000)",
        'Costs!C4: "Base" is not on the sheet 2. Områden.',
    ]
    book = Book().type("Costs!D1", "Typ").type("Costs!D2", _, _, "x")
    blank, word = told(book.read()[1])
    assert "Typ is blank" in blank and "Type the number alone" in word


def test_no_figure_depends_on_a_tab_that_is_not_an_input_tab():
    tabs = ["Costs", "Costs hall 2", "Fire barriers", "Barriers old", "Sheet3"]
    assert input_tabs(tabs) == ["Costs", "Fire barriers"]


_ADORNED = ["{} rev B", "2. {}", "{} (new)", "Fire {}", "{}, kSEK", "{} [MSEK]", "{}\n(see note)"]
_ADORNED += ["{} old", "Our {} list", "{}*", "{} / Övrigt", "{} per m2", "{} 2024", "{} kr", "{}s"]


def _misspelt(text, chance):
    at = chance.randrange(len(text) - 1)
    swapped = text[:at] + text[at + 1] + text[at] + text[at + 2 :]
    return chance.choice([swapped, text[:at] + text[at + 1 :], text[:at] + text[at] + text[at:]])


def _retyped(text, chance):
    return chance.choice([chance.choice(_ADORNED).format(text)] * 3 + [_misspelt(text, chance)])


def _change_a_cell(book, name, index, column, chance):
    """Something that a reader of the sheet would take for the same value."""
    rows, address = book.grids[name].rows, f"{'ABCDEFGH'[column]}{index + 1}"
    value = rows[index][column]
    text = f"{value:g}" if isinstance(value, float) else value
    forms = [("-", ""), ("n/a", "")] * (value is None)
    if value is not None:
        plain = "n" * len(text)
        forms += [(f"400 {text}", f"ssss{plain}"), (f"{text}1", f"{plain}r"), (text, "s")]
        forms += [(f"{text}\n100", "")] * isinstance(value, float)
        forms += [(f"{text}×10⁰", ""), (f"{text}*", "")] * isinstance(value, float)
        forms += [('"', "")] * 3 * (index > 1 and value == rows[index - 1][column])
    rows[index][column], font = chance.choice(forms)
    book.has(name, fonts={address: font} if font else {})


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.slow
def test_one_change_gives_the_same_site_or_a_message_that_names_the_place(seed):
    chance, outcomes = random.Random(seed), set()
    for _ in range(60):
        book, name = Book(), chance.choice(list(WORKS))
        rows = book.grids[name].rows
        index, column = chance.randrange(1, len(rows)), chance.randrange(len(rows[0]))
        what = chance.choice(["tab", "heading", "heading", "cell", "cell"])
        if what == "tab":
            book.rename(name, chance.choice([_retyped(name, chance), "Sheet3"]))
        elif what == "heading":
            index, rows[0][column] = 0, _retyped(rows[0][column], chance)
        else:
            _change_a_cell(book, name, index, column, chance)
        found, problems = book.read()
        here = [p.cell for p in problems if p.cell and p.cell.sheet == book.grids[name].name]
        is_named = any(
            what == "tab" or (cell.row == index and (cell.column == column or not index))
            for cell in here
        )
        assert found == CLEAN or is_named, (book.grids[name], told(problems))
        outcomes.add(found == CLEAN)
    assert outcomes == {True, False}
