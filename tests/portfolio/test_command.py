import json
import shutil
from pathlib import Path

import openpyxl
import pytest
from pytest import approx

from firerisk_xl.portfolio.files import site_files
from firerisk_xl.portfolio.workers import in_order
from tests.decisions.sites import ANNUITY, tables
from tests.office import convert, needs_libreoffice, needs_validator, validation_errors
from tests.portfolio.jobs import name_or_crash
from tests.product.printed import assert_prints_well, needs_poppler
from tests.sites import workbook_of
from tests.spread.sites import high_deductible
from tests.xlsx.commands import contents, firerisk


def site(folder, name, cost, **settings):
    """It loses 0.2 × cost a year, and sprinklers for 500 and 10 a year save 90 % of that."""
    cost = f"{cost / 2},{cost},{cost * 1.5}"
    return workbook_of(tables(cost=cost, **{"Unit": "kSEK"} | settings), folder / f"{name}.xlsx")


@pytest.fixture
def folder(tmp_path):
    (folder := tmp_path / "Våra verk").mkdir()
    for name, cost in (("Alpha", 1000), ("Beta", 4000), ("Gamma", 100)):
        site(folder, name, cost)
    return folder


def portfolio(folder, *options, status=0):
    output = folder.with_name("all.xlsx")
    done = firerisk("portfolio", folder, "-o", output, "--json", "-", *options, status=status)
    return json.loads(done.stdout or "null"), done.stderr, output


def test_sites_are_ranked_and_summed_and_left_as_they_were(folder):
    before = contents(folder)
    found, _, output = portfolio(folder, "--jobs", 1)
    ranking = [(each["name"], each["expected_annual"]["total"]) for each in found["sites"]]
    assert ranking == [("Beta", approx(800)), ("Alpha", approx(200)), ("Gamma", approx(20))]
    assert found["total"]["expected_annual"]["total"] == approx(1020)
    assert found["total"]["risk_profile"] == [
        {"loss": loss, "frequency": approx(often)}
        for loss, often in ((100, 0.6), (1000, 0.4), (4000, 0.2))
    ]
    assert [(each["site"], each["npv"]) for each in found["investments"]] == [
        (name, approx((0.9 * loss - 10) * ANNUITY - 500))
        for name, loss in (("Beta", 800), ("Alpha", 200), ("Gamma", 20))
    ]
    assert contents(folder) == before
    rows = list(openpyxl.load_workbook(output)["Ranking"].values)
    assert [row[1] for row in rows if row[0] in (1, 2, 3)] == ["Beta", "Alpha", "Gamma"]


def test_each_site_is_advised_as_on_its_own_summary(tmp_path):
    """Sprinklers save 180 of the 200 a year, a drill 100, and both together 190."""
    (folder := tmp_path / "sites").mkdir()
    drill = "S2,staff,Drill,,0.8,"
    cheap, dear = "Sprinkler,50,0,yes\nDrill,20,0,yes", "Sprinkler,2000,0\nDrill,20,0"
    sites = {
        "Package": (tables(drill, cheap), "Sprinkler + Drill", 190 * ANNUITY - 70),
        "Budget": (tables(drill, cheap, Budget=30), "Drill", 100 * ANNUITY - 20),
        "Criteria": (
            tables(drill, dear, Expected_loss_limit=50),
            "Sprinkler",
            180 * ANNUITY - 2000,
        ),
        "Hopeless": (tables(drill, dear, Expected_loss_limit=5), "Drill", 100 * ANNUITY - 20),
        "Idle": (tables("", "Sprinkler,2000,0"), "Today", 0),
        "Skewed": (
            tables("", "Sprinkler,2000,0", frequency="0.4,0.5,3"),
            "Sprinkler",
            1.3 * 360 * ANNUITY - 2000,
        ),
    }
    for name, (inputs, _, _) in sites.items():
        workbook_of(inputs, folder / f"{name}.xlsx")
    found, _, output = portfolio(folder, "--jobs", 1)
    advised = {each["name"]: each["recommendation"] for each in found["sites"]}
    rows = [row for row in openpyxl.load_workbook(output)["Investments"].values if row[0]]
    total = next(place for place, row in enumerate(rows) if row[0] == "Total")
    shown = {row[0]: row for row in rows[:total]}
    for name, (_, best, npv) in sites.items():
        assert (advised[name]["name"], advised[name]["npv_mean"]) == (best, approx(npv, rel=1e-3))
        assert (shown[name][1], shown[name][4]) == (best, approx(npv, rel=1e-3))
    assert rows[total][4] == approx(sum(npv for _, _, npv in sites.values()), rel=1e-3)
    assert advised["Package"]["measures"] == ["Sprinkler", "Drill"]
    assert "needed to meet the criteria" in shown["Criteria"][11]
    assert "other measures are needed" in shown["Hopeless"][11]
    others = {row[:2]: row[11] for row in rows[total:] if row[11]}
    assert others["Budget", "Sprinkler"] == "Over the budget."
    assert others["Criteria", "Drill"] == "Leaves an unacceptable risk."
    # The JSON's list stays that of single alternatives, by their value at Base.
    assert {each["alternative"] for each in found["investments"]} == {"Sprinkler", "Drill"}
    values = [each["npv"] for each in found["investments"]]
    assert values == sorted(values, reverse=True) and len(values) == 10


@pytest.mark.slow
def test_a_rough_estimate_of_fire_spread_is_warned_of(tmp_path):
    grid = high_deductible(4, 5) | {"Site": "Setting,Value\nPerspective,insurer\nIterations,100"}
    found, *_ = portfolio(workbook_of(grid, tmp_path / "Grid.xlsx"))
    assert "may be off by twice that" in found["warnings"][-1]


def test_wildcards_are_expanded_but_brackets_are_text(tmp_path):
    for name in ("Hall [1].xlsx", "Hall 1.xlsx", "~$Hall [1].xlsx", "Hall [1].txt"):
        (tmp_path / name).touch()
    assert site_files([tmp_path / "*[1].*"]) == [tmp_path / "Hall [1].xlsx"]
    assert site_files([tmp_path / "Hall ?.xlsx"]) == [tmp_path / "Hall 1.xlsx"]
    assert site_files([tmp_path / "Mill*.xlsx"]) == [tmp_path / "Mill*.xlsx"]


def test_equal_seeds_do_not_tie_the_sites_together(folder):
    total = portfolio(folder, "--jobs", 1)[0]["total"]
    # The 95th percentile of a triangular from 0.5 to 1.5.
    assert total["simulation_in_step"]["p95"] == approx(1020 * (1.5 - 0.025**0.5), rel=1e-3)
    assert total["simulation"]["p95"] < 0.97 * total["simulation_in_step"]["p95"]


@pytest.mark.slow
def test_many_cores_give_what_one_does(folder):
    assert portfolio(folder, "--jobs", 2)[0] == portfolio(folder, "--jobs", 1)[0]


def test_a_job_that_takes_its_process_down_costs_no_other_its_result():
    files = [Path(name) for name in ("a", "fatal", "b", "c")]
    assert list(in_order(name_or_crash, files, 2, lambda _: "lost")) == ["a", "lost", "b", "c"]


def test_faulty_and_locked_files_are_listed_while_the_rest_go_on(folder):
    workbook_of(tables(frequency="0.6,0.5,0.7"), folder / "Typo.xlsx")
    (folder / "Cut.xlsx").write_bytes((folder / "Alpha.xlsx").read_bytes()[:900])
    (folder / "~$Gamma.xlsx").write_bytes(b"lock")
    found, told, output = portfolio(folder, "--jobs", 1, status=1)
    assert found["total"]["expected_annual"]["total"] == approx(1000)
    causes = {Path(each["file"]).name: each["causes"][0] for each in found["left_out"]}
    assert set(causes) == {"Cut.xlsx", "Gamma.xlsx", "Typo.xlsx"}
    assert "Parameters!D2" in causes["Typo.xlsx"] and "Excel" in causes["Gamma.xlsx"]
    assert "incomplete" in told
    assert "incomplete" in str(list(openpyxl.load_workbook(output)["Portfolio"].values))


@pytest.mark.parametrize(
    ("setting", "cure"), [({"Unit": "MSEK"}, "same Unit"), ({"Perspective": "owner"}, "--persp")]
)
def test_what_cannot_be_summed_is_refused(folder, setting, cure):
    site(folder, "Delta", 5, **setting)
    _, told, output = portfolio(folder, "--jobs", 1, status=1)
    assert cure in told and "Delta.xlsx" in told and not output.exists()


def test_one_perspective_can_be_set_for_all(folder):
    site(folder, "Delta", 5, Perspective="owner")
    found, *_ = portfolio(folder, "--jobs", 1, "--perspective", "insurer")
    assert found["total"]["simulation"]["mean"] == approx(1021, rel=1e-3)


def test_a_site_is_counted_once_and_a_copy_of_it_is_pointed_out(folder):
    site(folder, "Delta", 5, Name="Delta")
    shutil.copy(folder / "Delta.xlsx", folder / "Delta 2.xlsx")
    found, told, _ = portfolio(folder, folder / "Beta.xlsx", "--jobs", 1)
    assert len(found["sites"]) == 5 and "same inputs as Delta" in told


def test_earlier_outputs_in_the_folder_are_passed_over(folder):
    firerisk("share", folder / "Gamma.xlsx", "-o", folder / "client.xlsx", "--page", "Summary")
    for _ in range(2):
        done = firerisk("portfolio", folder, "-o", folder / "all.xlsx", "--jobs", 1)
        assert "Total: 1,020 (1,020 at Base values)" in done.stdout


def test_the_output_never_takes_a_sites_place(folder):
    (folder / "Cut.xlsx").write_bytes(b"PK damaged")
    before = contents(folder)
    for name in ("Alpha.xlsx", "Cut.xlsx"):
        firerisk("portfolio", folder, "-o", folder / name, status=1)
    assert contents(folder) == before


def test_the_command_speaks_the_language_of_most_sites(tmp_path):
    path = site(tmp_path, "Verket", 1000, Language="sv")
    said = firerisk("portfolio", path, "-o", tmp_path / "all.xlsx", "--jobs", 1).stdout
    assert "Förväntad årlig skadekostnad, kSEK" in said and "(200 vid grundvärden)" in said


@needs_validator
@needs_libreoffice
@needs_poppler
@pytest.mark.slow
def test_the_workbook_is_valid_and_prints(folder):
    *_, output = portfolio(folder, "--jobs", 1, "--language", "sv")
    assert validation_errors(output) == []
    titles = ["Portfölj", "Rangordning", "Riskprofil", "Investeringar", "Kontroller"]
    assert_prints_well(convert(output, "pdf", output.parent), titles)
