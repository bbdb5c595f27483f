"""Through the command line: a run changes nothing of the user's, whatever they did since."""

import os
import subprocess
import sys

import pytest
from openpyxl.chart import BarChart, Reference

from firerisk_xl.xlsx import graft
from tests.office import convert, needs_libreoffice, needs_validator, validation_findings
from tests.shared import ROOT
from tests.xlsx import books
from tests.xlsx.commands import (
    QUICK,
    assert_no_growth,
    assert_users_parts_kept,
    firerisk,
    refusal,
    result_tabs,
    run,
)

pytestmark = pytest.mark.slow
posix = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX limits")


@pytest.fixture(scope="module")
def first_run(tmp_path_factory):
    firerisk("new", path := tmp_path_factory.mktemp("first") / "site.xlsx", "--long")
    return run(path), path.read_bytes()


@pytest.fixture
def site(first_run, tmp_path):
    (path := tmp_path / "Västra verket.xlsx").write_bytes(first_run[1])
    return path


def change(path, action):
    path.write_bytes(books.resaved(path.read_bytes(), action))
    return path.read_bytes()


def backups(path):
    return [each.read_bytes() for each in path.parent.glob("*.backup-*")]


def assert_reruns_cleanly(path, figures):
    before = path.read_bytes()
    assert run(path) == figures
    first = path.read_bytes()
    assert run(path) == figures
    second = path.read_bytes()
    assert_users_parts_kept(before, second)
    assert_no_growth(first, second)
    assert backups(path) == []


def add_chart_sheet(book):
    chart = BarChart()
    chart.add_data(Reference(book["Costs"], 7, 5, 7, 9))
    book.create_chartsheet("My chart", 0).add_chart(chart)


ACTIONS = {
    "resaved": lambda book: None,
    "renamed": lambda book: setattr(book["Summary"], "title", "Bo's översikt"),
    "moved": lambda book: book.move_sheet("Simulation", -book.sheetnames.index("Simulation")),
    "deleted": lambda book: book.remove(book["Summary"]),
    "behind a chart sheet": add_chart_sheet,
}


@pytest.mark.parametrize("action", ACTIONS)
def test_result_sheets_are_replaced_where_the_user_left_them(first_run, site, action):
    figures, original = first_run
    tabs = books.opened(change(site, ACTIONS[action])).sheet_names
    assert_reruns_cleanly(site, figures)
    data = site.read_bytes()
    assert books.opened(data).sheet_names == tabs + ["Summary"] * (action == "deleted")
    assert result_tabs(data).keys() == result_tabs(original).keys()
    books.assert_sound(data)


def test_adding_an_input_sheet_keeps_the_inputs_and_the_results(first_run, site):
    before = change(site, add_chart_sheet)
    firerisk("add-sheet", site, "Observations")
    books.assert_untouched(before, site.read_bytes())
    assert result_tabs(site.read_bytes()) == result_tabs(first_run[1])
    assert "already has" in refusal(site, "add-sheet", site, "Observations")


@needs_libreoffice
@needs_validator
def test_a_file_resaved_by_libreoffice(first_run, site, tmp_path):
    saved = convert(site, "xlsx", tmp_path / "saved")
    before, tabs = validation_findings(saved), books.opened(saved.read_bytes()).sheet_names
    assert_reruns_cleanly(saved, first_run[0])
    assert books.opened(saved.read_bytes()).sheet_names == tabs
    assert validation_findings(saved) <= before


def patch_summary(kind, pattern, replacement):
    """Changes one part of the sheet, and leaves the others byte for byte."""

    def edit(data):
        package = books.opened(data)
        part = package.sheets[package.sheet_names.index("Summary")].part
        for step in kind:
            part = package.archive.related(part, step)[0]
        return books.patched(data, part, pattern, replacement)

    return edit


TEXT_BOX = "<xdr:sp><xdr:txBody><a:p><a:r><a:t>Ask Bo</a:t></a:r></a:p></xdr:txBody></xdr:sp>"
TYPED = {
    "a cell": lambda data: books.resaved(data, lambda book: book["Summary"].cell(2, 30, "Ask Bo")),
    "a footer": patch_summary([], "</oddFooter>", " Ask Bo</oddFooter>"),
    "a chart's title": patch_summary(["drawing", "chart"], "</a:t>", " (draft)</a:t>"),
    "a text box for a chart": patch_summary(
        ["drawing"], "<xdr:graphicFrame.*</xdr:graphicFrame>", TEXT_BOX
    ),
}


@pytest.mark.parametrize("where", TYPED)
def test_what_was_typed_into_a_result_sheet_is_backed_up_once(site, where):
    site.write_bytes(typed := TYPED[where](site.read_bytes()))
    message = firerisk("run", site, *QUICK).stderr
    (backup,) = site.parent.glob("*.backup-*")
    assert str(backup) in message
    run(site)
    assert backups(site) == [typed]


def test_an_output_that_would_replace_another_workbook_keeps_it(site):
    (other := site.with_name("budget.xlsx")).write_bytes(budget := books.written())
    run(site, "-o", other)
    run(site, "-o", other)
    assert backups(site) == [budget]


def test_the_client_copy_never_replaces_the_site(site):
    assert "would be lost" in refusal(site, "share", site, "-o", site)


@needs_libreoffice
def test_a_formula_that_points_at_a_result_gets_the_new_figure(first_run, site, tmp_path):
    def figure_in(path, tab, address):
        return books.loaded(path.read_bytes(), data_only=True)[tab][address].value

    def point_and_double(book):
        book.create_sheet("Mine")["A1"] = f"=Summary!{address}"
        row = next(row for row in book["Parameters"].rows if "frequency" in [c.value for c in row])
        for cell in row:
            if isinstance(cell.value, int | float):
                cell.value *= 2

    total = first_run[0]["total"]
    cells = (cell for row in books.loaded(first_run[1])["Summary"].rows for cell in row)
    address = next(cell.coordinate for cell in cells if cell.value == pytest.approx(total))
    change(site, point_and_double)
    run(site)
    opened = convert(site, "xlsx", tmp_path / "opened")
    assert figure_in(opened, "Mine", "A1") == pytest.approx(2 * total)


def test_a_file_that_is_saved_during_the_run_is_not_overwritten(site, monkeypatch):
    def graft_slowly(*arguments, **options):
        site.write_bytes(newer)
        return real(*arguments, **options)

    real, newer = graft.graft, books.resaved(site.read_bytes())
    monkeypatch.setattr(graft, "graft", graft_slowly)
    assert "changed on disk" in firerisk("run", site, *QUICK, status=1).stderr
    assert [path.read_bytes() for path in site.parent.iterdir()] == [newer]


@posix
@pytest.mark.parametrize("on_signal", ["SIG_DFL", "SIG_IGN"], ids=["killed", "disk full"])
def test_a_write_that_stops_halfway_leaves_the_old_file(site, on_signal):
    # At the 30,001st byte the system sends SIGXFSZ, or fails the write if that is ignored.
    script = f"""
import resource, signal
from firerisk_xl.cli import main
signal.signal(signal.SIGXFSZ, signal.{on_signal})
resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
resource.setrlimit(resource.RLIMIT_FSIZE, (30_000, 30_000))
main()
"""
    before = site.read_bytes()
    command = [sys.executable, "-B", "-c", script, "run", site, *map(str, QUICK)]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert site.read_bytes() == before
    litter = [path.stat().st_size for path in site.parent.iterdir() if path != site]
    if on_signal == "SIG_DFL":
        assert (done.returncode < 0, litter) == (True, [30_000])
        run(site)
    else:
        assert (done.returncode, litter) == (1, [])
        assert done.stderr.startswith(f"{site}: The disk is full")


@posix
def test_a_name_of_the_greatest_length_still_gets_its_backup(site):
    os.rename(site, site := site.with_name("å" * 125 + ".xlsx"))
    site.write_bytes(typed := TYPED["a footer"](site.read_bytes()))
    run(site)
    assert backups(site) == [typed]
