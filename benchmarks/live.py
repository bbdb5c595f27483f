"""The live model in LibreOffice: python -m benchmarks.live

How long it takes to recalculate, and Monte Carlo by recalculating it once an iteration beside the
engine. LibreOffice is another process, so times are elapsed ones, and each is a median.
"""

import statistics
import tempfile
import time
from pathlib import Path

import numpy as np

from firerisk_xl.analysis.study import Study
from firerisk_xl.api import load
from firerisk_xl.live.book import live_model
from firerisk_xl.live.inputs import defined_names
from firerisk_xl.xlsx.render import render
from tests.excel.desktop import LiveFile, import_uno, running_desktop

ROOT = Path(__file__).resolve().parent.parent
ITERATIONS = 30  # in the spreadsheet


def seconds(work, *arguments):
    start = time.perf_counter()
    work(*arguments)
    return time.perf_counter() - start


def slowest_input(live, front):
    """Of those on the front sheet, from typing until every cell is up to date."""

    def type_in(name, value):
        live[name] = value
        live.doc.calculate()

    times = []
    for name, (row, column) in front.names.items():
        value = 0.9 * front.cells[row, column - 2].value
        times.append(statistics.median(seconds(type_in, name, x) for x in (value, None) * 2))
    return max(times)


def in_the_spreadsheet(live, study, canvases):
    """Seconds an iteration. The draws are written a column at a time, as a good macro would."""
    quantities, draws = study.site.quantities, study.draws
    places = dict(
        zip(defined_names([each.code for each in quantities]), range(len(quantities)), strict=True)
    )
    columns = []
    for canvas in canvases[:2]:
        (top, column), *_, (bottom, _) = canvas.names.values()
        sheet = live.doc.Sheets.getByName(canvas.name)
        cells = sheet.getCellRangeByPosition(column, top, column, bottom)
        columns.append((cells, [places.get(name) for name in canvas.names]))
    kind, found = study.settings.perspective, []

    def iterate(case):
        for cells, indexes in columns:
            typed = (
                repr(float(draws.values[i, case])) if i is not None and draws.moved[i, case] else ""
                for i in indexes
            )
            cells.setFormulaArray(tuple((each,) for each in typed))
        live.doc.calculate()
        found.append(live[f"{kind}_1"])

    live.doc.enableAutomaticCalculation(False)
    taken = statistics.median(seconds(iterate, case) for case in range(ITERATIONS))
    np.testing.assert_allclose(
        found,
        study.model().expected(draws[:ITERATIONS]),
        rtol=0.005 if study.model().costs_vary else 1e-8,
    )
    return taken


def in_the_engine(study):
    """Seconds an iteration, for every alternative as in the spreadsheet."""
    models = [study.model(index) for index in range(len(study.site.alternatives))]

    def simulate():
        for model in models:
            for losses in model.in_chunks(study.draws):
                for kind in ("total", "owner", "insurer"):
                    losses.expected(kind)

    return statistics.median(seconds(simulate) for _ in range(3)) / len(study.draws)


def measure(desktop, name, folder):
    study = Study(load(ROOT / "workbooks" / f"{name}.xlsx"))
    canvases, path = live_model(study), folder / f"{name}.xlsx"
    path.write_bytes(render(canvases))
    formulas = sum(bool(cell.formula) for canvas in canvases for cell in canvas.cells.values())
    live = LiveFile(desktop, path)
    whole = statistics.median(seconds(live.doc.calculateAll) for _ in range(5))
    one = slowest_input(live, canvases[0])
    theirs, ours = in_the_spreadsheet(live, study, canvases), in_the_engine(study)
    live.close()
    print(
        f"| {name} | {formulas:,} | {one:.2g} s | {whole:.2g} s | {1e3 * theirs:.3g} ms | "
        f"{1e3 * ours:.2g} ms | {theirs / ours:,.0f} |",
        flush=True,
    )


if __name__ == "__main__":
    print("| Site | Formulas | One input | Every cell | An iteration | In the engine | Ratio |")
    print("| --- " * 7 + "|")
    with (
        tempfile.TemporaryDirectory() as scratch,
        running_desktop(import_uno(), Path(scratch) / "profile") as office,
    ):
        for example in ("sawmill", "abb", "avesta"):
            measure(office, example, Path(scratch))
