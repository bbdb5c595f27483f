import json
import math
import sys

import openpyxl
import pytest
from pytest import approx

from firerisk_xl.analysis.event_paths import area_tree
from firerisk_xl.analysis.study import Study
from tests.engine.random_sites import as_sheets, random_site
from tests.evidence.sites import worked_tables
from tests.faulttree.tables import TABLES
from tests.office import convert, needs_libreoffice, needs_validator, validation_errors
from tests.product.printed import assert_prints_well, needs_poppler
from tests.shared import SHARED, needs_shared
from tests.sites import SIMPLE, site_of, workbook_of
from tests.xlsx.commands import firerisk, refusal, run

# TESEO gives 0.01 × 0.5 for the valve, and the pipe's beta has the mean 2 / 500.
SPRINKLERS = 1 - 0.995 * 0.996 * 0.998 * (1 - 0.05 * -math.expm1(-0.05))
DOOR = 1 - 0.9 * (1 - 3 * 0.05**2 + 2 * 0.05**3)


def solved(path, *options):
    found = json.loads(firerisk("faulttree", path, "--json", "-", *options).stdout)["trees"]
    return {tree.pop("name"): tree for tree in found}


def rows(path, tab):
    found = openpyxl.load_workbook(path)[tab].values
    return [[cell for cell in row if cell is not None] for row in found]


@pytest.fixture
def filled(tmp_path):
    return workbook_of(worked_tables() | TABLES, tmp_path / "site.xlsx")


def test_the_command_solves_a_workbooks_trees(filled):
    before = filled.read_bytes()
    found = {
        name: (tree["probability"], tree["frequency"], tree["cut_sets"])
        for name, tree in solved(filled).items()
    }
    assert found == {
        "Sprinklers fail": (approx(SPRINKLERS), None, 4),
        "Door stays open": (approx(DOOR), None, 4),
        "Oven fire": (None, approx(1.8 * 0.02), 2),
        "Wrong mixture": (None, None, 2),
    }
    assert filled.read_bytes() == before


def test_trees_survive_the_way_through_open_psa_and_back(filled):
    xml, back = filled.with_suffix(".xml"), filled.with_name("back.xlsx")
    firerisk("faulttree", filled, "-o", xml)
    firerisk("faulttree", xml, "-o", back, "--language", "sv")
    expected = {name: approx(tree) for name, tree in solved(filled).items()}
    assert solved(xml) == expected and solved(back) == expected


@needs_shared
@pytest.mark.slow
def test_an_industrial_tree_goes_into_a_workbook_and_gets_its_pages(tmp_path):
    book = tmp_path / "trees.xlsx"
    firerisk("faulttree", SHARED / "corpus" / "aralia" / "chinese.xml", "-o", book)
    (tree,) = solved(book, "-o", book).values()
    assert (tree["probability"], tree["cut_sets"]) == (approx(1.17058e-3, rel=1e-5), 392)
    assert openpyxl.load_workbook(book).sheetnames[1:] == [
        "Fault tree results",
        "Fault tree diagrams",
    ]


def test_a_sites_own_trees_are_never_replaced_by_an_import(filled):
    firerisk("faulttree", filled, "-o", xml := filled.with_suffix(".xml"))
    assert "already has" in refusal(filled, "faulttree", xml, "-o", filled)


@pytest.mark.slow
def test_a_missing_library_is_named(filled, monkeypatch):
    monkeypatch.setitem(sys.modules, "relibmss", None)
    assert "Intel Mac" in refusal(filled, "run", filled)


def test_a_workbook_without_trees_says_how_to_start(tmp_path):
    path = workbook_of(SIMPLE, tmp_path / "site.xlsx")
    assert "add-sheet" in refusal(path, "faulttree", path)


@pytest.mark.parametrize("language", ["en", "sv"])
@pytest.mark.slow
def test_the_new_sheets_example_solves_and_changes_no_result(tmp_path, language):
    firerisk("new", path := tmp_path / "site.xlsx", "--long", "--language", language)
    before = run(path)
    firerisk("add-sheet", path, "Fault trees", "Trees to draw")
    assert firerisk("check", path).stderr == "" and run(path) == before
    assert [tree["probability"] for tree in solved(path).values()] == [approx(SPRINKLERS)]


@pytest.mark.slow
def test_the_pages_show_results_and_every_event(filled):
    run(filled)
    results = rows(filled, "Fault tree results")
    assert next(row for row in results if row[:1] == ["Door stays open"])[2] == approx(DOOR)
    survival = next(row for row in results if row and str(row[0]).startswith("R(t)"))
    assert survival[1:4] == approx([math.exp(-0.036 * years) for years in (1, 5, 10)])
    drawn = {cell for row in rows(filled, "Fault tree diagrams") for cell in row}
    assert drawn >= {row[0] for row in rows(filled, "Fault trees")[1:]}


def test_the_drawn_event_tree_is_the_simple_one(tmp_path):
    run(path := workbook_of(SIMPLE | {"Trees to draw": "Area\nHall"}, tmp_path / "site.xlsx"))
    assert [row for row in rows(path, "Event tree diagrams") if len(row) > 4][1:] == [
        approx([0.6, "Staff: succeed", "small", 0.6, 0.6, 10, 6]),
        approx([0.4, "fail", 0.95, "Sprinkler: works", "medium", 0.38, 0.38, 20, 7.6]),
        approx([0.05, "fails", "destroyed", 0.02, 0.02, 100, 2]),
        approx(["All fires here", 1, 1, 15.6, 15.6]),
    ]


@pytest.mark.parametrize("seed", range(8))
def test_the_event_trees_of_all_areas_sum_to_the_sites_loss(seed):
    study = Study(site_of(as_sheets(random_site(seed))))
    trees = [area_tree(study, leaf, 0) for leaf in study.site.leaves]
    assert sum(tree.frequency * tree.mean_loss for tree in trees) == approx(study.expected(0))


@needs_validator
@needs_libreoffice
@needs_poppler
@pytest.mark.slow
def test_the_pages_are_valid_and_print(filled):
    titles = ["Fault tree results", "Fault tree diagrams", "Event tree diagrams"]
    pages = [word for title in titles for word in ("--page", title)]
    firerisk("share", filled, "-o", copy := filled.with_name("client.xlsx"), *pages)
    assert validation_errors(copy) == []
    assert_prints_well(convert(copy, "pdf", copy.parent), titles)
