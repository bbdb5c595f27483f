"""Charts look the same in a workbook of Excel 2007, as XlsxWriter makes it, and of Excel 16."""

import subprocess

import pytest

import firerisk_xl
from firerisk_xl.pages import book
from firerisk_xl.xlsx import chart_defaults
from tests.office import as_saved_by_excel_16, convert, needs_libreoffice
from tests.product.printed import needs_poppler
from tests.shared import ROOT

pytestmark = [needs_libreoffice, needs_poppler, pytest.mark.slow]


def pages_that_differ(example, folder):
    site = folder / "2007.xlsx"
    site.write_bytes((ROOT / "workbooks" / f"{example}.xlsx").read_bytes())
    results = firerisk_xl.analyse(firerisk_xl.load(site), iterations=1000)
    firerisk_xl.write(results, site)
    (folder / "16.xlsx").write_bytes(as_saved_by_excel_16(site.read_bytes()))
    pictures = []
    for host in ("2007", "16"):
        pdf = convert(folder / f"{host}.xlsx", "pdf", folder)
        subprocess.run(["pdftoppm", "-r", "50", "-gray", pdf, folder / host], check=True)
        pictures.append([path.read_bytes() for path in sorted(folder.glob(f"{host}-*.pgm"))])
    assert len(pictures[0]) > 10
    return [page for page, (old, new) in enumerate(zip(*pictures, strict=True), 1) if old != new]


def test_every_page_is_drawn_alike_in_both(tmp_path):
    """The sawmill has every kind of chart."""
    assert pages_that_differ("sawmill", tmp_path) == []


def test_charts_as_xlsxwriter_leaves_them_are_not(tmp_path, monkeypatch):
    monkeypatch.setattr(chart_defaults, "explicit_chart", lambda xml: xml)
    monkeypatch.setattr(book, "PAGES", [kind for kind in book.PAGES if kind.key == "summary"])
    assert pages_that_differ("template-en", tmp_path)
