"""Tries on the user's own Excel what no test of ours can: that Excel behaves as we assume."""

from __future__ import annotations

import datetime as dt
import math
import platform
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib.metadata import version
from pathlib import Path
from typing import Any

from firerisk_xl.analysis.study import Study
from firerisk_xl.excel import actions, native
from firerisk_xl.excel.cells import read_rows
from firerisk_xl.excel.names import pages_of
from firerisk_xl.excel.press import Press
from firerisk_xl.excel.read import read_grids
from firerisk_xl.excel.staging import new_book, passing_name
from firerisk_xl.excel.stale import NOTICE
from firerisk_xl.excel.write import is_edited
from firerisk_xl.pages.blocks import Field, Marked, Page, Paragraph, Table
from firerisk_xl.pages.book import result_canvases
from firerisk_xl.pages.canvas import Canvas, Cell, Style
from firerisk_xl.pages.layout import STAMP_CELL, lay_out
from firerisk_xl.pages.marks import quoted
from firerisk_xl.pages.template import site_canvases
from firerisk_xl.pages.worked_site import worked_site
from firerisk_xl.problems import CellRef
from firerisk_xl.sheets import format as f
from firerisk_xl.sheets.grid import ErrorValue
from firerisk_xl.sheets.reader import read_site
from firerisk_xl.text import Text
from firerisk_xl.version import __version__
from firerisk_xl.xlsx.package import Package
from firerisk_xl.xlsx.render import render
from firerisk_xl.xlsx.site_file import site_in

_TITLE = Text("Self-test", "Självtest")
_OWN = "Own"
_DAY, _PRICE = dt.datetime(2024, 2, 29), 0.00001234
_PASSED = Marked(Text("Passed", "Godkänt"), "good")
_FAILED = Marked(Text("Failed", "Underkänt"), "bad")
_ALL_PASSED = Text(
    "All {n} trials passed: the add-in works on this Excel.",
    "Alla {n} tester godkändes: tillägget fungerar i din Excel-version.",
)
_SOME_FAILED = Text(
    "Trials that failed: {failed} of {n}. Do not rely on the add-in here. Save the report that "
    "has opened and send it with a bug report; `firerisk run` works without Excel.",
    "Underkända tester: {failed} av {n}. Lita inte på tillägget här. Spara rapporten som har "
    "öppnats och bifoga den till en felanmälan; `firerisk run` fungerar utan Excel.",
)


class _Trials:
    """Each builds on those before it, in a workbook of their own, and raises if it fails."""

    def __init__(self, press: Press) -> None:
        self.language, app = press.language, press.book.app
        settings, tables = worked_site()
        # Every page shows the name, which must stay text.
        settings |= {"name": "=1+1", "iterations": 1000}
        canvases = [*site_canvases(settings, tables, self.language), _own_sheet()]
        self.filed = site_in(Package.from_bytes(render(canvases), Path("self-test.xlsx")))
        self.settings = _settings(app)
        self.book = new_book(app, canvases, passing_name())
        self.press = Press(self.book, self.language)

    def study(self) -> Study:
        return Study(read_site(read_grids(self.book), ""))

    def page(self, key: str) -> Any:
        return self.book.sheets[pages_of(self.book)[key].tab]

    def own(self, address: str) -> Any:
        return self.book.sheets[_OWN].range(address)

    def new_workbook(self) -> None:
        _expect(Path(self.book.name).suffix, "")

    def inputs(self) -> None:
        _expect(self.study().site.fingerprint, self.filed.fingerprint)

    def kinds_of_cell(self) -> None:
        self.own("C1").value = "=1/0"
        self.own("A2:A3").merge()
        (grid,) = read_grids(self.book, lambda name: name == _OWN)
        _expect(grid.rows[0][:2], [_DAY, _PRICE])
        _expect(type(grid.rows[0][2]), ErrorValue)
        _expect(grid.rows[2][:2], ["merged", 2])

    def first_run(self) -> None:
        actions.run_all(self.press)
        self._expect_pages(Study(self.filed))

    def stale_marks(self) -> None:
        frequency = self.filed.quantities[0]
        assert frequency.cell
        self.book.sheets[frequency.cell.sheet].range(frequency.cell.address).value = frequency.high
        actions.check(self.press)
        stamp = read_rows(self.page("summary"))[STAMP_CELL[0]][STAMP_CELL[1]]
        notice = NOTICE[self.language]
        _expect(str(stamp)[: len(notice)], notice)

    def second_run(self) -> None:
        summary, before = self.page("summary"), Study(self.filed).expected()
        tabs = [sheet.name for sheet in self.book.sheets]
        headline = next(
            CellRef(summary.name, row, column)
            for row, values in enumerate(read_rows(summary))
            for column, value in enumerate(values)
            if isinstance(value, float) and math.isclose(value, before)
        )
        self.own("A5").value = f"={quoted(headline.sheet)}!{headline.address}"
        remarks = actions.run_all(self.press)
        _expect(remarks and remarks[self.language], None)
        self._expect_pages(self.study())
        self.book.app.calculate()
        frequency = self.filed.quantities[0]
        _expect(self.own("A5").raw_value, before * frequency.high / frequency.base)
        _expect([sheet.name for sheet in self.book.sheets], tabs)

    def edits_are_kept(self) -> None:
        sheet = self.page("sensitivity")
        sheet.range("A1").value = "mine"
        actions.sensitivity(self.press)
        _expect(self.book.sheets[f"{sheet.name} (2)"].range("A1").raw_value, "mine")

    def added_sheet(self) -> None:
        actions.add_sheet(Press(self.book, self.language, f.DISTRIBUTIONS.name.en))
        _expect(len(self.book.sheets[f.DISTRIBUTIONS.name[self.language]].tables), 1)

    def functions(self) -> None:
        self.own("A7").value = "=FR_WHY(A8)"
        self.own("A8").value = "=FR_EXPECTED_LOSS()"
        self.own("A9").value = "=FR_GATE_OR(B2:B3)"
        self.book.app.calculate()
        cause, loss, refusal = (row[0] for row in read_rows(self.book.sheets[_OWN])[6:9])
        _expect(cause if isinstance(loss, ErrorValue) else loss, self.study().expected())
        _expect(refusal, ErrorValue("#NUM!"))

    def array_function(self) -> None:
        """Through INDEX, which works in an Excel without spilling too."""
        self.own("A10").value = "=INDEX(FR_TORNADO(),2,1)"
        self.own("A11").value = "=INDEX(FR_TORNADO(),1,4)"
        self.book.app.calculate()
        code, at_max = (row[0] for row in read_rows(self.book.sheets[_OWN])[9:11])
        first, second, *_ = self.study().tornado(0)
        _expect(code, second.code)
        _expect(at_max, first.at_max)

    def excel_settings(self) -> None:
        _expect(_settings(self.book.app), self.settings)

    def _expect_pages(self, study: Study) -> None:
        pages = pages_of(self.book)
        for canvas in result_canvases(study)[0]:
            page = pages[str(canvas.key)]
            sheet = self.book.sheets[page.tab]
            _expect((page.tab, is_edited(self.book, page)), (canvas.name, False))
            _expect((page.tab, len(sheet.charts)), (canvas.name, len(canvas.charts)))
            for series in (series for chart in sheet.charts for series in chart.series):
                formula = native.get(series, "Formula")
                own = formula.replace("'", "").count(f"{page.tab}!")
                _expect((formula, "#" in formula, own), (formula, False, formula.count("!") or 1))


def _trials() -> Iterator[tuple[Text, Callable[[_Trials], None]]]:
    yield (
        Text("A new workbook opens unsaved", "En ny arbetsbok öppnas osparad"),
        _Trials.new_workbook,
    )
    yield Text("Inputs are read as from a file", "Indata läses som från en fil"), _Trials.inputs
    yield (
        Text(
            "Dates, currency, errors and merged cells are read as what they are",
            "Datum, valuta, fel och sammanfogade celler läses som det de är",
        ),
        _Trials.kinds_of_cell,
    )
    yield (
        Text(
            "Run all writes every page and chart, and text stays text",
            "Kör allt skriver alla sidor och diagram, och text förblir text",
        ),
        _Trials.first_run,
    )
    yield (
        Text("Results from older inputs are marked", "Resultat från äldre indata markeras"),
        _Trials.stale_marks,
    )
    yield (
        Text(
            "A second run renews the pages, and charts and formulas follow",
            "En andra körning uppdaterar sidorna, och diagram och formler följer med",
        ),
        _Trials.second_run,
    )
    yield (
        Text("An edited result sheet is kept", "Ett redigerat resultatblad sparas"),
        _Trials.edits_are_kept,
    )
    yield Text("A sheet can be added", "Ett blad kan läggas till"), _Trials.added_sheet
    if not native.ON_MAC:
        yield (
            Text("FR_ functions give values and errors", "FR_-funktioner ger värden och fel"),
            _Trials.functions,
        )
        yield (
            Text("An FR_ function gives a table", "En FR_-funktion ger en tabell"),
            _Trials.array_function,
        )
    yield (
        Text("Excel's settings are as they were", "Excels inställningar är oförändrade"),
        _Trials.excel_settings,
    )


def self_test(press: Press) -> Text:
    """Opens a report, and returns the verdict."""
    rows: list[list[Text | Marked | str]] = []
    with _workbook(press) as trials:
        for what, trial in _trials():
            press.status(what)
            try:
                trial(trials)
            except Exception as error:
                rows.append([what, _FAILED, f"{type(error).__name__}: {error}"[:600]])
            else:
                rows.append([what, _PASSED, ""])
    failed = sum(_FAILED in row for row in rows)
    verdict = (_SOME_FAILED if failed else _ALL_PASSED).format(failed=failed, n=len(rows))
    headings = Text("Trial", "Test"), Text("Result", "Resultat"), Text("Details", "Detaljer")
    app, language = press.book.app, press.language
    report = Page(
        _TITLE,
        f"Excel {app.version}, {platform.platform()}, Python {platform.python_version()}",
        (56, 11, 32),
        [Paragraph(verdict, "bad" if failed else "good"), Table([*map(Field, headings)], rows)],
    )
    stamp = f"{dt.datetime.now():%Y-%m-%d %H:%M}, firerisk_xl {__version__}, xlwings "
    new_book(app, [lay_out(report, None, language, stamp + version("xlwings"))], _TITLE[language])
    return verdict


@contextmanager
def _workbook(press: Press) -> Iterator[_Trials]:
    trials = _Trials(press)
    try:
        yield trials
    finally:
        trials.book.close()


def _own_sheet() -> Canvas:
    cells = {
        (0, 0): Cell(_DAY, Style(number_format="yyyy-mm-dd")),
        (0, 1): Cell(_PRICE, Style(number_format="[$kr-41D] #,##0.00")),
        (1, 0): Cell("merged"),
        (1, 1): Cell(1),
        (2, 1): Cell(2),
    }
    return Canvas(_OWN, cells=cells, widths=dict.fromkeys(range(3), 20))


def _settings(app: Any) -> tuple[object, ...]:
    return app.calculation, app.screen_updating, app.display_alerts, app.enable_events


def _expect(found: object, wanted: object) -> None:
    if isinstance(found, float) and isinstance(wanted, float) and math.isclose(found, wanted):
        return
    if found != wanted:
        raise AssertionError(f"{found!r} ≠ {wanted!r}")
