import math
from itertools import pairwise

import pytest
from pytest import approx

from firerisk_xl import calculators
from firerisk_xl.analysis.study import Study
from firerisk_xl.evidence import defaults
from firerisk_xl.pages.client_copy import client_copy
from firerisk_xl.pages.scenarios import scenarios
from firerisk_xl.sheets import format as f
from firerisk_xl.sheets.evidence.estimate_columns import ESTIMATES
from firerisk_xl.sheets.standard_tree import standard_tree
from firerisk_xl.sheets.survey import FACTS as FACTS_SHEET
from firerisk_xl.sheets.survey import SURVEY
from tests.evidence.sites import logged, quantity
from tests.sites import problems_of, site_of
from tests.survey.sites import FACTS, HALL, STORE, expected, survey, value

MEASURE = {"Alternatives": "Alternative,Investment\nToday\nNew,100"}
PARAMETERS = "Parameter,Area,Base,Alternative\n"


def by_hand():
    """The same site on the long sheets, from the printed counts and the public calculators."""
    large, medium = 0.2, round(357 / 852, 3)
    parameters = [
        ["Parameter", "Area", "Base"],
        *(
            ["frequency", None, 5000 * 6e-6],
            ["margin", None, 1000],
            ["origin", "Hall", 0.425 / (0.425 + 0.0162)],
        ),
        *(["large", None, large], ["medium", None, medium], ["small", None, 1 - large - medium]),
    ]
    costs = [
        ["Outcome", "Area", "Type", "Base"],
        *(["small fire", None, "property", 20], ["put out early", None, "property", 100]),
    ]
    for name, area, height, scores, alarm, sprinkler, contents, months in (
        ("Hall", 4000, 8, (3, 3, 2), 0.924, 0.931, 50_000, 9),
        ("Store", 1000, 6, (2, 1, 2), 0, 0, 8000, 2),
    ):
        values = {"alarm": alarm, "sprinkler": sprinkler}
        values["staff, alarm"] = calculators.staff_probability(*scores)
        values["staff, no alarm"] = calculators.staff_without_alarm(*scores)
        for warned, times in (("alarm", (300, 1200)), ("no alarm", (330, 1500))):
            for size in ("medium", "large"):
                side = math.sqrt(area)
                fires = calculators.design_fires(side, side, height, 0.05, 0.375, size == "large")
                outcome = calculators.brigade_outcome(*times, fires, "continuous")
                values[f"brigade fast, {size}, {warned}"] = outcome.fast
            values[f"brigade slow, large, {warned}"] = outcome.slow
        parameters += [[each, name, number] for each, number in values.items()]
        costs += [
            ["smoke damage", name, "property", 420 + 0.05 * contents],
            ["smoke damage", name, "downtime", 0.5],
            ["destroyed", name, "property", 10 * area + contents],
            ["destroyed", name, "downtime", months],
        ]
    tree = [[x and str(x) for x in entry.values()] for entry in standard_tree()]
    return {
        "Areas": "Area\nHall\nStore",
        "Parameters": parameters,
        "Costs": costs,
        "Barriers": "Between,And,Base\nHall,Store,0.8",
        "Flows": "Route,Share,Step 1,Step 2\nA,0.6,Hall\nB,0.4,Hall,Store",
        "Tree": [[column.name.en for column in f.TREE.columns], *tree],
    }


def test_a_survey_is_the_site_that_the_long_sheets_would_describe():
    assert problems_of(survey()) == []
    assert expected(survey()) == approx(expected(by_hand()), rel=1e-9)


def test_one_response_time_is_one_bar_and_the_interval_holds_the_headline():
    study = Study(site_of(survey()), iterations=300)
    (bar,) = (bar for bar in study.tornado() if "response" in bar.label.en)
    slower = survey(Facts=FACTS.replace("16,20,24", ",24"))
    assert (bar.code, bar.at_max) == ("TMAX", approx(expected(slower)["total"]))
    assert not any("rigade" in bar.label.en for bar in study.tornado())
    assert study.simulation().values.min() < study.expected() < study.simulation().values.max()


def test_a_typed_row_overrides_in_either_language_and_spares_its_cells():
    tables = survey(
        HALL.replace("3,3,2", ",,"),
        STORE,
        Parameters=PARAMETERS
        + '"personal, larm",Hall,0.5\n"staff, no alarm",,0.1\nlarge,Store,0.3',
        Costs="Outcome,Area,Type,Base\nrökskada,,property,7",
    )
    site = site_of(tables)
    (unused,) = map(str, site.problems)
    assert unused.startswith("Facts!C10: Nothing uses this value")  # the price of a clean-up
    assert value(site, "Hall", "staff, alarm").base == 0.5
    assert value(site, "Store", "staff, alarm").base == approx(0.44)
    assert value(site, "Store", "staff, no alarm").base == 0.1
    assert [
        site.quantities[c.quantity].base
        for c in site.costs
        if c.outcome == "smoke damage" and c.type == "property"
    ] == [7]


def test_a_typed_origin_leaves_the_rest_to_the_others():
    office = "Office,Storage,3000,3,2,2,2,no,no,100,,0"
    site = site_of(survey(HALL, STORE, office, Parameters=PARAMETERS + "origin,Hall,0.6"))
    assert [value(site, x, "origin").base for x in ("Store", "Office")] == approx([0.1, 0.3])


def test_machines_within_a_compartment_inherit_its_rows():
    more = {
        "Areas": "Area,Part of\nOven,Hall\nRest,Hall",
        "Parameters": PARAMETERS + "origin,Oven,0.3",
    }
    assert problems_of(survey(**more)) == []
    assert expected(survey(**more)) == approx(expected(survey()))


@pytest.mark.parametrize(
    ("row", "facts", "hall", "store", "old"),
    [
        ("all,,,,,,,,no,,,,New", "", HALL.replace("yes,yes", "yes,no"), STORE, ""),
        ("store; hall,,,,,3,,,,,,,New", "", HALL, STORE.replace("2,1,2", "2,3,2"), ""),
        ("Hall,,,,,,,,,x0.5,,,New", "", HALL.replace("50000", "25000"), STORE, ""),
        (None, '"Longest response, minutes",,12,,,New', HALL, STORE, "16,20,24"),
    ],
)
def test_a_measure_gives_the_site_with_those_cells_changed(row, facts, hall, store, old):
    tables = survey(HALL, STORE, *filter(None, [row]), facts=facts, **MEASURE)
    assert problems_of(tables) == []
    rebuilt = survey(Facts=FACTS.replace(old, ",12") if old else FACTS)
    rebuilt["Survey"] = survey(hall, store)["Survey"]
    assert expected(tables, 1) == approx(expected(rebuilt))
    assert expected(tables, 0) == approx(expected(survey()))


def test_another_tenant_spreads_fire_but_costs_nothing():
    tenant = "Store,Storage,1000,6,2,1,2,no,no,,,,,,yes"
    tables = survey(HALL, tenant, Barriers="Between,And,Base\nHall,Store,0.8")
    tables["Costs"] = "Outcome,Type,Base\nsmall fire,hidden,5"
    site = site_of(tables)
    assert site.problems == ()
    found = Study(site).deterministic()
    store = next(each for each in found.compartments() if each.name == "Store")
    assert store.with_spread["total"] == approx(0.2 * (90_000 + 9 * 1000))
    assert next(x for x in found.by_area() if x.name == "Store").expected["hidden"] == 0


def test_floor_areas_may_be_a_matrix():
    matrix = "Area,Paint shop,Lager,Total\nHall,3000,1000,4000\nStore,,1000,1000\nWeight,2; 3; 5,1"
    tables = survey(HALL.replace("Production room,4000", ","), STORE, **{"Floor areas": matrix})
    site = site_of(tables)
    assert site.problems == ()
    assert value(site, "Store", "origin").base == approx(0.125)
    assert sum("Paint shop" in bar.label.en for bar in Study(site).tornado()) == 1
    other = site_of(tables | {"Floor areas": matrix.replace("Paint shop", "Kiln")})
    assert other.fingerprint != site.fingerprint


def test_the_sprinkler_default_spans_the_newer_evidence_and_tells_the_client_so():
    low, base, high = defaults.sprinklers().values
    assert (low, base, high) == approx((0.86 * 0.96, 0.94 * 0.99, 65_818 / 66_945), abs=5e-4)
    site = site_of(survey())
    canvas = client_copy(Study(site, iterations=100), ["Summary"], assumptions=True)[-1]
    shown = {cell.value for cell in canvas.cells.values()}
    assert defaults.sprinklers().source.en in shown
    assert all(each.source for each in site.quantities if each.code in ("FIRES", "PMED", "DETECT"))
    assert "2001" in quantity(site, "FIRES").source


def test_the_loss_given_a_fire_is_the_loss_of_one_fire_a_year_there():
    page = scenarios(Study(site_of(survey())))
    table = next(
        after
        for block, after in pairwise(page.blocks)
        if "given a fire" in str(getattr(block, "text", ""))
    )
    store = next(row for row in table.rows if row[0] == "Store")
    alone = survey(Parameters=PARAMETERS + "frequency,,1\norigin,Hall,0")
    assert store[2] == approx(expected(alone)["property"])


@pytest.mark.parametrize("sheet", [SURVEY, FACTS_SHEET, f.BARRIERS, f.AREAS, ESTIMATES])
def test_each_help_fits_in_excels_prompt(sheet):
    assert (
        max(len(each.help[language]) for each in sheet.columns for language in ("en", "sv")) <= 255
    )


@pytest.mark.slow
def test_a_fire_log_updates_the_default_frequency():
    log = logged("2000-01-01,log starts", "2010-05-01,,Hall,small fire", "2019-12-31,log ends")
    site = site_of(survey(**log))
    assert 0.03 < quantity(site, "FIRES").base < 0.05


@pytest.mark.parametrize(
    ("tables", "said"),
    [
        (survey(HALL.replace("yes,yes", "yes,")), "Survey!I2: Sprinklers is blank. Fill it in."),
        (survey(HALL.replace("yes,yes", "yes,x")), 'Survey!I2: "x" is neither yes nor no'),
        (survey(HALL.replace("3,3,2", "3,4,2")), "Survey!F2: Presence (4) must be at most 3"),
        (survey(HALL.replace("6; 9", "10; 9")), "Survey!K2: Type one number, or three that rise"),
        (survey(HALL.replace("6; 9; 14", "")), "Survey!K2: Months to rebuild is blank"),
        (survey(HALL[:-2]), "Survey!L2: Production share is blank"),
        (survey(HALL.replace("4000", "")), "Survey!C2: Floor area is blank"),
        (survey(HALL.replace("Production room", "Kiln")), 'Survey!B2: There is no "Kiln"'),
        (survey(HALL + ",,x0.5"), "Survey!N2: A factor multiplies today's value"),
        (
            survey(HALL, "Hal,,,,,,,,no,,,,New", **MEASURE),
            'Survey!A3: "Hal" is not on the sheet Survey',
        ),
        (
            survey(HALL, "Hall,,9,,,,,,,,,,New", **MEASURE),
            "Survey!C3: Floor area is the same in every",
        ),
        (survey(Facts=FACTS.replace("m²,,10", "m²")), 'Facts!C6: "Building cost per m²" is needed'),
        (survey(Facts=FACTS.replace("Metal and machinery", "")), 'Facts!E2: "Industry" is needed'),
        (
            survey(Facts=FACTS.replace('",,5', '",,25')),
            "Facts!C3: The shortest response (25) is above",
        ),
        (survey(Facts=FACTS.replace("16,20,24", ",1200")), "Facts!C4: 1200 is read as minutes"),
        (survey(facts="Deductable,,5"), 'Facts!A12: "Deductable" is not one of the facts. Did you'),
        (survey(facts="Turnover a year,,5"), "Facts!C12: Nothing uses this value"),
        (survey(Facts=None), "Survey!A1: The sheet Facts is missing"),
        (
            survey(Parameters=PARAMETERS + "sprinkler,,0.9"),
            'Parameters!C2: This row also holds for "Store"',
        ),
        (
            survey(Areas="Area\nYard", Costs="Outcome,Area,Type,Base\ndestroyed,Yard,property,1"),
            None,
        ),
        (survey(Survey="Compartment,Use"), "Survey!A1: The table has no rows"),
    ],
)
def test_what_is_wrong_is_said_once_at_its_cell(tables, said):
    problems = problems_of(tables)
    if said is None:
        assert any(each.startswith('Areas!A2: "Yard" has no floor area') for each in problems)
    else:
        assert len(problems) == 1 and problems[0].startswith(said), problems


def test_a_measure_on_an_overridden_row_gets_a_warning():
    tables = survey(
        HALL, "Hall,,,,,1,,,,,,,New", Parameters=PARAMETERS + '"staff, alarm",,0.5', **MEASURE
    )
    (problem,) = problems_of(tables)
    assert problem.startswith("Survey!F3: This changes a value that Parameters!C2 overrides")


def test_in_format_1_a_survey_is_the_users_own():
    problems = problems_of(survey(Site=None))
    assert any("The sheet Areas is missing" in each for each in problems)
    assert any(each.startswith("Survey!A1: This sheet is not read") for each in problems)
