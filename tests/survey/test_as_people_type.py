"""A survey with the habits and slips of a real one is read rightly, or the cell is named."""

import pytest
from pytest import approx

from firerisk_xl.analysis.decisions.protection import protections
from firerisk_xl.analysis.study import Study
from tests.evidence.sites import logged
from tests.sites import problems_of, site_of
from tests.survey.sites import FACTS, HALL, HEAD, STORE, expected, survey, value

MEASURE = {"Alternatives": "Alternative,Investment\nToday\nNew,100"}
MAXIMUM = {"Maximum losses": "Name,Works\nNLE,sprinkler"}


def headed(old, new, *rows):
    tables = survey(*rows)
    return tables | {"Survey": tables["Survey"].replace(old, new, 1)}


def lines(first, second, share="0.4"):
    """The hall makes 60 % and the store the rest, with these words under Parallel line."""
    rows = f"{HALL[:-1]}0.6,,{first}", f"{STORE[:-3]}{share},,{second}"
    return survey(Survey=HEAD.replace("Large fires", "Parallel line") + "\n".join(rows))


@pytest.mark.parametrize(
    "tables",
    [
        survey(HALL.replace("4000,8", "4 000 m²,8m").replace("14", "14 months"), STORE),
        survey(Facts=FACTS.replace('",,5', '",,5 min').replace("10.5", "10.5 dagar")),
        survey("Building A:", HALL, STORE, "", "Source: the visit on 3 May"),
        survey(",,m2,m,1-3,1-3,1-3,yes/no,yes/no,kSEK,months,%", HALL, STORE),
        survey(HALL.replace("Production room", "Verkstad"), STORE),
        headed("Height", "Height (m)"),
        headed("Detection", "Fire alarm"),
    ],
)
def test_these_give_the_same_loss_and_no_message(tables):
    assert problems_of(tables) == []
    assert expected(tables) == approx(expected(survey()))


@pytest.mark.parametrize(
    ("tables", "said"),
    [
        (survey(HALL.replace("4000", "3; 4; 5")), "Survey!C2: Floor area takes one number, and no"),
        (survey(HALL.replace(",8,", ",6-8 m,")), "Survey!D2: Height takes one number"),
        (survey(HALL[:-1] + "0.8; 0.9; 1", STORE), "Survey!L2: Production share takes one number"),
        (survey(HALL[:-1] + "40", STORE), "Survey!L2: Production share (40) must be between"),
        (survey(HALL.replace("6; 9; 14", "6-14")), "Survey!K2: Type one number, or three"),
        (survey(HALL.replace("6; 9; 14", "6 weeks")), 'Survey!K2: "6 weeks" is not a number'),
        (survey(Facts=FACTS.replace("16,20,24", ",16-24")), "Facts!C4: Type a range in three"),
        (survey(Facts=FACTS.replace('",,5', '",,300 s')), 'Facts!C3: "300 s" is not a number'),
        (survey(HALL.replace("yes,yes", "yes,"), **MAXIMUM), "Survey!I2: Sprinklers is blank"),
        (survey("North wing", HALL, STORE), 'Survey!A2: "North wing" is taken for a heading'),
        (survey(HALL, "Hall,,,,,,,,,,,,New", **MEASURE), "Survey!A3: This row changes nothing"),
        (
            headed("Alternative", "Building", HALL + ",358"),
            'Survey!M1: The column "Building" is not',
        ),
        (headed("to rebuild", "to rebuild (weeks)"), 'Survey!K1: "Months to rebuild (weeks)" sta'),
        (survey(Facts=FACTS.replace("m²,,10", "m²,,10000")), "Facts!C6: This makes the buildings"),
        (survey(Facts=FACTS.replace("0.1,0.2,0.3", ",0.05")), "Facts!C11: So low a share suits"),
        (survey(HALL.replace("4000", "40"), STORE), 'Survey!B2: "Hall" has 3.8 % of the floor but'),
        (lines("", ""), 'Survey!L3: If both "Hall" and "Store" stop, 60 % of production'),
        (lines("", "yes"), 'Survey!L2: If both "Hall" and "Store" stop'),
        (lines("yes", "yes", "0.6"), "Survey!N3: The parallel lines' shares sum to 1.2"),
    ],
)
def test_these_are_said_at_their_cell(tables, said):
    problems = [x.replace("\xa0", " ") for x in problems_of(tables) if " is read as " not in x]
    assert len(problems) == 1 and problems[0].startswith(said), problems


def test_the_share_of_large_fires_is_asked_for_with_the_industrys_count():
    (problem,) = problems_of(survey(Facts=FACTS.replace("0.1,0.2,0.3", "")))
    assert problem.startswith('Facts!C11: "Share of large fires" is needed, and has no default')
    assert "8 % got past their room" in problem.replace("\xa0", " ")  # 70 of 852


def test_a_workshop_beside_a_production_room_gets_its_fires_by_floor_area():
    site = site_of(survey(HALL, STORE.replace("Store,Storage", "Forge,Workshop")))
    assert value(site, "Forge", "origin").base == approx(1000 / 5000)


def test_parallel_lines_add_up_as_on_flows():
    flows = survey(HALL[:-1], STORE[:-3], Barriers=survey()["Barriers"])
    flows["Flows"] = "Route,Share,Step 1\nA,0.6,Hall\nB,0.4,Store"
    assert problems_of(lines("yes", "ja")) == problems_of(lines("no", "no")) == []
    assert expected(lines("yes", "ja")) == approx(expected(flows))
    assert expected(lines("no", "no"))["interruption"] < expected(flows)["interruption"]


def test_that_fires_stay_small_is_no_protection():
    names = [str(each.name) for each in protections(Study(site_of(survey()), iterations=20))]
    assert any("Staff" in name for name in names)
    assert not any("potential" in name for name in names)


@pytest.mark.slow
def test_a_row_that_evidence_parts_from_its_inputs_is_named():
    log = logged("2000-01-01,log starts", "2010-05-01,,Hall,small fire", "2019-12-31,log ends")
    (problem,) = (x for x in problems_of(survey(**log)) if "computed values" in x)
    assert "Share of fires – Hall" in problem and "Weight of fires in: Storage" in problem
