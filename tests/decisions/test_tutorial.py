"""Follows the manual's two guides: types their tables into a template, and gives their commands."""

import re

import openpyxl
import pytest
from pytest import approx

from firerisk_xl import analyse, load
from firerisk_xl.xlsx.render import render
from tests.decisions.commands import firerisk
from tests.shared import ROOT
from tests.sites import rows_of
from workbooks.sawmill import sawmill

HEADER_ROW = 4


def steps(guide):
    return (ROOT / "docs" / guide).read_text(encoding="utf-8").split("\n## ")[1:]


def clear(path):
    book = openpyxl.load_workbook(path)
    for sheet in book.worksheets[2:]:
        for row in sheet.iter_rows(min_row=HEADER_ROW + 1):
            for cell in row[1:5] if sheet.title == "Facts" else row:
                cell.value = (
                    None if sheet.title != "Maximum losses" or "Tree" in book else cell.value
                )
    book.save(path)


def type_in(path, sections):
    """Returns the number of cells that were typed."""
    book, typed = openpyxl.load_workbook(path), 0
    for section in sections:
        sheet = book[section.partition("\n")[0]]
        lines = [line for line in section.splitlines() if line.startswith("|")]
        header, _, *rows = rows_of("\n".join(re.sub(r" *\| *", '","', x)[2:-2] for x in lines))
        has_names = sheet.title in ("Site", "Facts")
        columns = {cell.value: cell.column for cell in sheet[HEADER_ROW]}
        for row in rows:
            keys = [cell.value for cell in sheet[sheet.cell(1, columns[header[0]]).column_letter]]
            place = [*keys, None].index(row[0] if has_names else None, HEADER_ROW) + 1
            typed += sum(value is not None for value in row) - has_names
            for name, value in zip(header, row, strict=True):
                sheet.cell(place, columns[name], value)
    book.save(path)
    return typed


def numbers_on_the_results(path):
    book = openpyxl.load_workbook(path)
    sheets = book.worksheets[book.sheetnames.index("Summary") :]
    cells = [cell for sheet in sheets for row in sheet.iter_rows(max_col=9) for cell in row]
    shown = {f"{cell.value:,.0f}" for cell in cells if isinstance(cell.value, int | float)}
    return shown | {n for cell in cells for n in re.findall(r"worth (\d+)", str(cell.value))}


def follow(guide, path):
    """The number of cells typed, and of figures that the guide quotes and the results show."""
    typed = quoted = 0
    for number, step in enumerate(steps(guide), 1):
        if sections := step.split("\n### ")[1:]:
            typed += type_in(path, sections)
        for command in re.findall(r"^firerisk (.+)", step, re.MULTILINE):
            assert firerisk(*command.split()).stderr == ""
        if number == 1:
            clear(path)
        if figures := set(re.findall(r"\*\*([\d,]+)\*\*", step)):
            assert figures <= numbers_on_the_results(path)
            quoted += len(figures)
    assert "Assumptions" in openpyxl.load_workbook("client.xlsx").sheetnames
    return typed, quoted


@pytest.mark.slow
def test_the_tutorial_leads_to_its_figures_in_as_many_cells_as_it_says(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    typed, quoted = follow("tutorial.md", tmp_path / "factory.xlsx")
    assert f"in {typed} typed cells" in (ROOT / "docs" / "tutorial.md").read_text("utf-8")
    assert quoted == 4


@pytest.mark.slow
def test_the_long_sheets_lead_to_their_figures_and_to_the_example(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    path = tmp_path / "mill.xlsx"
    assert follow("long-sheets.md", path)[1] == 7

    (example := tmp_path / "example.xlsx").write_bytes(render(sawmill()))
    typed, shipped = load(path), load(example)
    assert typed.settings == shipped.settings
    means = [[each.simulation.mean for each in analyse(s).alternatives] for s in (typed, shipped)]
    assert means[0] == approx(means[1], rel=1e-12)
