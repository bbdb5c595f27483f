"""Each fault is told once, at its cell, with its cause."""

import datetime as dt
import random

import pytest

from firerisk_xl import InputError, limits
from firerisk_xl.analysis.study import Study
from firerisk_xl.pages.book import result_canvases
from firerisk_xl.problems import FireRiskError
from firerisk_xl.sheets.grid import ErrorValue, Uncalculated
from tests.sites import SIMPLE, problems_of, rows_of, site_of

PLANT = SIMPLE | {
    "Site": "Setting,Value\nName,Plant\nIterations,50",
    "Alternatives": "Alternative,Investment\nToday,\nBetter,",
    "Areas": "Area,Part of,Compartment\nHall,,\nStore,,\nPress,Hall,",
    "Parameters": """
        Code,Parameter,Area,Alternative,Min,Base,Max,Distribution,A,B
        F,frequency,,,,1,
        S,staff,,,0.4,0.6,0.8
        K,sprinkler,,,0.9,0.95,0.99
        O,origin,Hall,,,0.7,
        M,margin,,,,10,
    """,
    "Costs": """
        Code,Outcome,Area,Type,Min,Base,Max
        C1,small,,property,,10,
        C2,medium,,property,,20,
        C3,destroyed,,property,50,100,200
        C4,destroyed,,downtime,,3,
    """,
    "Barriers": "Between,And,One way,Base\nHall,Store,,0.9",
    "Flows": "Route,Share,Step 1,Step 2\nMain,1,Hall,Store",
}


def edited(edits):
    tables = {name: rows_of(table) for name, table in PLANT.items()}
    for place, value in edits.items():
        sheet, cell = place.split("!")
        row, column = int(cell[1:]) - 1, ord(cell[0]) - ord("A")
        rows = tables[sheet]
        rows += [[] for _ in range(row + 1 - len(rows))]
        values = value if isinstance(value, list) else [value]
        rows[row] += [None] * (column + len(values) - len(rows[row]))
        rows[row][column : column + len(values)] = values
    return tables


ERRORS = [
    ({"Parameters!E3": 0.7}, "Parameters!E3: Min (0.7) is above Base (0.6)"),
    ({"Parameters!G3": 0.5}, "Parameters!G3: Base (0.6) is above Max (0.5)"),
    ({"Parameters!G4": 96}, "Parameters!G4: Max (96) must be between 0 and 1. For 96 %, type 0.96"),
    ({"Parameters!G3": None}, "Parameters!G3: Only one of Min and Max"),
    ({"Parameters!F2": None}, "Parameters!F2: Base is blank"),
    ({"Parameters!F2": -1}, "Parameters!F2: Base (-1) must be at least 0"),
    ({"Parameters!C2": "Hall"}, "Parameters!C2: frequency holds for the whole site"),
    ({"Parameters!A3": "f"}, 'Parameters!A3: The code "f" is also used for Parameters!F2'),
    ({"Parameters!C5": "Hal"}, 'C5: "Hal" is not on the sheet Areas. Did you mean "Hall"?'),
    ({"Parameters!B7": ["staff", None, "Beter", None, 1]}, 'D7: "Beter" is not on the sheet Alt'),
    ({"Parameters!B7": ["Staff", None, None, None, 1]}, "B7: Row 3 is for the same thing"),
    ({"Parameters!B7": ["origin", "Store", None, None, 0.5]}, "F5: The site's origin shares"),
    ({"Parameters!H3": "triangle"}, 'Did you mean "triangel"?'),
    ({"Parameters!H3": ["beta", 2]}, "Parameters!J3: B is blank"),
    ({"Parameters!H3": ["beta", 2, 0]}, "Parameters!J3: B (0) must be above 0"),
    ({"Parameters!H3": ["normal", 96, 2]}, "Parameters!I3: With these A and B nearly all"),
    ({"Parameters!H3": "discrete"}, "Parameters!H3: A discrete row needs"),
    ({"Parameters!F1": "Ours"}, "Parameters!A1: The column Base is missing"),
    ({"Parameters!K1": "Grund"}, "Parameters!K1: The column Base stands twice"),
    ({"Parameters!A2": [None] * 6}, "Parameters!A1: No row gives frequency"),
    ({"Parameters!A4": [None] * 7}, 'Tree!C4: No row of Parameters gives "sprinkler" for'),
    ({"Areas!A5": "Yard"}, 'Areas!A5: "Store", "Yard" have no origin row'),
    ({"Areas!A5": "hall"}, "Areas!A5: Row 2 is for the same thing"),
    ({"Areas!B2": ["Press", "yes"]}, "Areas!B4: This makes a loop"),
    ({"Areas!C4": "maybe"}, 'Areas!C4: "maybe" is neither yes nor no'),
    ({"Costs!F2": "1,234"}, 'Costs!F2: "1,234" can mean 1234, or'),
    ({"Costs!F2": ErrorValue("#REF!")}, "Costs!F2: The cell shows the error #REF!"),
    ({"Costs!F2": Uncalculated()}, "Costs!F2: The formula was saved without its value"),
    ({"Costs!F2": dt.datetime(2024, 1, 5)}, "Costs!F2: A date or time stands where"),
    ({"Costs!D2": "propery"}, 'Did you mean "property"?'),
    ({"Tree!A6": ["Sprinkler", "late", 0.01, "Staff"]}, "Tree!D6: This makes a loop"),
    ({"Tree!A6": ["Staff", "other", 0.1, "smal"]}, 'Tree!D6: "smal" is neither a node'),
    ({"Tree!A6": ["Staff", "other", 0.5, "small"]}, 'the branches of "Staff"'),
    ({"Tree!C3": 0.2}, 'the branches of "Staff"'),
    ({"Tree!A6": ["Staff", "other", None, "small"]}, 'Tree!C6: The node "Staff" already has'),
    ({"Barriers!A2": "Press"}, 'Barriers!A2: "Press" is not a compartment'),
    ({"Barriers!B2": "Hall"}, "Barriers!B2: A barrier stands between two different"),
    ({"Barriers!A3": ["Store", "Hall", "yes", 0.5]}, "Barriers!A3: Row 2 is for the same"),
    ({"Flows!B2": 0.5}, "Flows!B2: The shares of the routes"),
    ({"Flows!D2": "Stor"}, 'Flows!D2: "Stor" is not on the sheet Areas. Did you mean "Store"?'),
    ({"Site!A4": ["Format", 3]}, "Site!B4:"),
    ({"Site!A4": ["Perspektive", "owner"]}, "Site!A4:"),
    ({"Site!A4": ["Baseline", "Then"]}, 'Site!B4: "Then" is not on the sheet Alternatives'),
    ({"Site!B3": 10**9}, "Site!B3:"),
    ({"Site!B3": 100.5}, "Site!B3: 100.5 is not a whole number"),
]

WARNINGS = [
    ({"Costs!B6": ["destroyed", "Press", "property", None, 5]}, "Costs!F6: Nothing uses this row"),
    ({"Parameters!B7": ["sprinker", "Hall", None, None, 1]}, 'Did you mean "sprinkler"?'),
    ({"Costs!C4": "Hall", "Costs!C5": "Hall"}, 'Areas!A3: "Store" can burn out but has no'),
    (
        {"Areas!C4": "yes", "Costs!B6": ["destroyed", "Hall", "hidden", None, 5]}
        | {"Barriers!A3": ["Hall", "Press", None, 0.5]},
        'Costs!F6: "Hall", "Press" all take this row',
    ),
    ({"Costs!B6": ["small", "Press", "downtime", None, 1]}, "F6: This downtime stops no route"),
    ({"Parameters!A6": [None] * 6}, "Costs!F5: This downtime costs nothing"),
    (
        {"Parameters!B7": ["sprinkler", "Store", None, None, 0.5]}
        | {"Parameters!B8": ["sprinkler", None, "Better", None, 0.99]},
        'Parameters!F8: In "Better" this row also replaces the own rows of "Store"',
    ),
    ({"Parameters!B7": ["origin", "Store", None, None, 0.295]}, "Parameters!F5: The site's origin"),
    ({"Parameters!I3": 2}, "Parameters!I3: A and B are not used"),
]


def test_the_plant_is_sound():
    assert problems_of(PLANT) == []


@pytest.mark.parametrize(("edits", "message"), ERRORS, ids=[message for _, message in ERRORS])
def test_one_slip_gives_one_error(edits, message):
    with pytest.raises(InputError) as caught:
        site_of(edited(edits))
    (error,) = [str(problem) for problem in caught.value.problems if problem.is_error]
    assert message in error


@pytest.mark.parametrize(("edits", "message"), WARNINGS, ids=[message for _, message in WARNINGS])
def test_what_is_legal_but_probably_unmeant_gets_a_warning(edits, message):
    (warning,) = site_of(edited(edits)).problems
    assert message in str(warning)


def test_every_problem_is_told_at_once():
    edits = {"Parameters!E3": 0.7, "Costs!F2": "ten", "Barriers!D2": 90, "Flows!C2": "Hal"}
    assert [problem.split(":")[0] for problem in problems_of(edited(edits))] == list(edits)


def test_a_missing_sheet_is_named():
    assert "The sheet Tree is missing" in problems_of(SIMPLE | {"Tree": None})[0]


def test_a_misspelt_sheet_is_read():
    site = site_of(PLANT | {"Barriers": None, "Barrier": PLANT["Barriers"]})
    assert site.barriers and not site.problems


def test_input_beyond_the_limits_is_refused():
    areas = [["Area"], *([f"Room {number}"] for number in range(limits.COMPARTMENTS + 1))]
    assert "the limit is 2,000" in problems_of(SIMPLE | {"Areas": areas})[0]


@pytest.mark.slow
def test_random_damage_gives_results_or_problems_but_never_a_crash():
    chance = random.Random(3)
    words = [cell for table in PLANT.values() for row in rows_of(table) for cell in row]
    odd = [0, 1, -1, 1e15, 1e-300, True, "", "ja", ErrorValue("#N/A"), dt.datetime(2020, 1, 1)]
    odd += ["beta", "pert", "fixed", "no loss", "origin", "deductible", "persons", "=A1", "\x01"]
    analysed = 0
    for _ in range(400):
        tables = edited({})
        for _ in range(chance.randint(1, 2)):
            row = chance.choice(chance.choice(list(tables.values())))
            row[chance.randrange(len(row))] = chance.choice(chance.choice([words, odd]))
        try:
            study = Study(site_of(tables), iterations=20)
            result_canvases(study)
        except FireRiskError:
            continue
        analysed += 1
        assert 0 <= study.simulation().mean < float("inf")
    assert analysed > 20
