"""A survey's raw facts and walls between groups, in a comparison and on the map."""

import pytest
from pytest import approx

from firerisk_xl.analysis.study import Study
from firerisk_xl.pages.site_map.page import site_map
from tests.product.test_compare import compared, edited, effects
from tests.sites import site_of
from tests.survey.sites import HALL, STORE, expected, survey

THREE = survey(HALL, STORE, STORE.replace("Store", "Shed"))
WALL = THREE | {"Barriers": "Between,And,Base\nHall,Store; Shed,0.8"}
MATRIX = survey(HALL.replace("Production room,4000", ","), STORE.replace("Storage,1000", ",")) | {
    "Floor areas": "Area,Production room,Storage\nHall,4000,500\nStore,,1000"
}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("old", "sheet", "texts", "label"),
    [
        (survey(), "Facts", (",,5", ",,9"), "Shortest response"),
        (survey(), "Survey", ("no,no", "no,yes"), "Store: Sprinklers"),
        (survey(), "Survey", ("1000,6", "2500,6"), "Store: Floor area"),
        (survey(), "Survey", ("8000", "9000"), "Contents"),
        (MATRIX, "Floor areas", (",500", ",2500"), "Hall: "),
        (WALL, "Barriers", ("0.8", "0.5"), "Barrier holds: Hall | Store; Shed"),
    ],
)
def test_one_changed_fact_is_one_change(old, sheet, texts, label):
    new = edited(old, **{sheet: texts})
    found = compared(old, new)
    (change,) = found["changes"]
    assert label in change["label"] and len(found["inputs"]) == 1
    assert change["effect"] == approx(expected(new)["total"] - expected(old)["total"])


@pytest.mark.slow
def test_a_new_wall_or_compartment_is_one_change():
    walled = effects(THREE | {"Barriers": None}, WALL)
    assert list(walled) == ["Barrier holds: Hall | Store; Shed (row added)"]
    grown = effects(
        survey(facts="Fires a year,,1"), THREE | {"Facts": survey(facts="Fires a year,,1")["Facts"]}
    )
    assert list(grown) == ["Areas added: Shed"]
    found = compared(WALL, edited(WALL, Barriers=("Hall,Store; Shed", "shed;Store,Hall")))
    assert found["changes"] == found["inputs"] == []


def test_the_map_draws_a_wall_between_groups_once():
    page = site_map(Study(site_of(WALL), iterations=20))
    series = page.blocks[1].charts[0].series
    assert [label for each in series for label in each.point_labels].count("80 %") == 1
    assert None not in next(each.y for each in series if each.name.en == "The same wall")
    assert "with Hall on one side and Shed, Store on the other" in page.blocks[2].text.en
