import json
import subprocess
import sys

import openpyxl
import pytest

from firerisk_xl.engine.model import Model
from firerisk_xl.pages.template import addable
from firerisk_xl.text import LANGUAGES
from tests.shared import ROOT
from tests.sites import SIMPLE, workbook_of

CORE_PAGES = {"Summary", "Scenarios", "Sensitivity", "Simulation", "Risk profile", "Checks"}


def tabs(path):
    return openpyxl.load_workbook(path).sheetnames


@pytest.mark.slow
def test_run_puts_the_result_sheets_after_the_inputs(firerisk, simple):
    assert "15.6 at Base" in firerisk("run", simple).stdout
    assert tabs(simple)[:4] == list(SIMPLE) and set(tabs(simple)) >= CORE_PAGES


@pytest.mark.slow
def test_a_copy_leaves_the_workbook_as_it_was(firerisk, simple, tmp_path):
    before = simple.read_bytes()
    firerisk("run", simple, "-o", tmp_path / "copy.xlsx")
    assert simple.read_bytes() == before and set(tabs(tmp_path / "copy.xlsx")) >= CORE_PAGES


def test_json_has_the_documented_keys(firerisk, simple):
    found = json.loads(firerisk("run", simple, "--json", "-", "--iterations", 50).stdout)
    assert (found["format"], found["updates"], found["warnings"]) == (1, [], [])
    (only,) = found["alternatives"]
    assert (only["name"], only["investment"]) == ("Enkel hall å", None)
    paid = dict.fromkeys(("property", "total", "insurer"), 15.6)
    unpaid = dict.fromkeys(("interruption", "hidden", "owner", "persons"), 0)
    assert only["expected_annual"] == pytest.approx(paid | unpaid)
    assert only["tornado"][0] == pytest.approx(
        {"code": "S", "label": "staff", "at_min": 18.4, "at_max": 12.8}
    )
    assert only["risk_profile"] == [
        pytest.approx({"loss": loss, "frequency": frequency})
        for loss, frequency in ((10, 1), (20, 0.4), (100, 0.02))
    ]
    assert only["simulation"]["iterations"] == 50
    assert only["simulation"].keys() >= {"mean", "p5", "p50", "p95"}


@pytest.mark.slow
def test_a_rerun_repeats_the_simulation_unless_the_seed_differs(firerisk, simple):
    runs = [
        firerisk("run", simple, "--json", "-", *more).stdout for more in ([], [], ["--seed", 0])
    ]
    assert runs[0] == runs[1] != runs[2]


@pytest.mark.parametrize("command", ["check", "run"])
def test_bad_input_is_listed_and_nothing_is_written(firerisk, tmp_path, command):
    parameters = SIMPLE["Parameters"].replace("0.4,0.6", "0.7,0.6").replace("0.99", "99")
    path = workbook_of(SIMPLE | {"Parameters": parameters}, tmp_path / "site.xlsx")
    before = path.read_bytes()
    result = firerisk(command, path, status=1)
    cells = [line.split(":")[0] for line in result.stderr.splitlines()]
    assert cells == ["Parameters!E3", "Parameters!G4"]
    assert result.stdout.startswith("What was read") if command == "check" else not result.stdout
    assert path.read_bytes() == before and list(tmp_path.iterdir()) == [path]


def test_an_interrupted_run_leaves_the_workbook_untouched(firerisk, simple, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(Model, "evaluate", interrupt)
    before = simple.read_bytes()
    firerisk("run", simple, status=1)
    assert simple.read_bytes() == before


def test_new_never_overwrites(firerisk, simple):
    before = simple.read_bytes()
    assert str(simple) in firerisk("new", simple, status=1).stderr
    assert simple.read_bytes() == before


def test_json_and_the_client_copy_cannot_take_a_sites_place(firerisk, simple):
    before = simple.read_bytes()
    firerisk("run", simple, "--json", simple, status=1)
    firerisk("share", simple, "-o", simple, status=1)
    assert simple.read_bytes() == before


@pytest.mark.parametrize("arguments", [["run"], ["rum"], ["run", "a.xlsx", "--iterations", "0"]])
def test_wrong_usage_is_status_2(firerisk, arguments):
    assert "Usage" in firerisk(*arguments, status=2).stderr


def test_too_many_iterations_are_refused_at_once(firerisk, simple):
    assert "2,000,000" in firerisk("run", simple, "--iterations", 10**9, status=1).stderr


@pytest.mark.slow
@pytest.mark.parametrize(("flags", "tab"), [([], "Inventering"), (["--long"], "Parametrar")])
def test_both_templates_are_the_same_sound_site(firerisk, tmp_path, flags, tab):
    found = []
    for language in LANGUAGES:
        firerisk("new", path := tmp_path / f"{language}.xlsx", "--language", language, *flags)
        found.append(json.loads(firerisk("run", path, "--json", "-", "--iterations", 200).stdout))
    assert found[0]["warnings"] == found[1]["warnings"] == []
    english, swedish = ([each["expected_annual"] for each in f["alternatives"]] for f in found)
    assert english == swedish
    assert {tab, "Sammanfattning", "Känslighet"} <= set(tabs(path))


@pytest.mark.parametrize(("language", "flags"), [("en", ["--long"]), ("sv", [])])
@pytest.mark.slow
def test_added_sheets_change_no_result(firerisk, tmp_path, language, flags):
    firerisk("new", path := tmp_path / "site.xlsx", "--language", language, *flags)
    before = json.loads(firerisk("run", path, "--json", "-", "--iterations", 100).stdout)
    lacking = addable(tabs(path))
    firerisk("add-sheet", path, *(sheet.name.en for sheet in lacking))
    assert {sheet.name[language] for sheet in lacking} <= set(tabs(path))
    assert json.loads(firerisk("run", path, "--json", "-", "--iterations", 100).stdout) == before


@pytest.mark.parametrize(
    ("arguments", "unused"),
    [
        (["--help"], "numpy openpyxl firerisk_xl.sheets"),
        (["check", "workbooks/abb.xlsx"], "firerisk_xl.engine firerisk_xl.analysis.study"),
    ],
)
def test_a_command_imports_only_what_it_uses(arguments, unused):
    command = [sys.executable, "-X", "importtime", "-m", "firerisk_xl", *arguments]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True)
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "click" in imported
    never = f"{unused} xlsxwriter xlwings scipy.stats relibmss tqdm firerisk_xl.pages.book"
    assert imported.isdisjoint(never.split())


def test_check_says_what_was_read_and_when_the_results_are_out_of_date(firerisk, simple):
    firerisk("run", simple, "--iterations", 20)
    said = firerisk("check", simple).stdout
    assert "Costs: A1:G4, 3 rows" in said and "Out of date" not in said
    book = openpyxl.load_workbook(simple)
    assert ("Costs", None, "Costs: A1:G4, 3 rows") in [row[:3] for row in book["Checks"].values]
    book["Costs"]["F2"] = 11
    book.save(simple)
    said = firerisk("check", simple).stdout
    assert "Out of date, as the inputs have changed: Summary, " in said and "Checks" not in said


def test_the_commands_speak_the_workbooks_language(firerisk, tmp_path):
    swedish = SIMPLE | {"Site": "Setting,Value\nLanguage,sv"}
    path = workbook_of(swedish, tmp_path / "site.xlsx")
    assert "15,6 vid grundvärden" in firerisk("run", path, "--iterations", 20).stdout
    workbook_of(swedish | {"Costs": SIMPLE["Costs"].replace("50,", "150,")}, path)
    assert (
        firerisk("check", path, status=1).stderr == "Costs!E4: Min (150) är större än Base (100)\n"
    )
