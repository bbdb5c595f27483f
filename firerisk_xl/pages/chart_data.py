"""The cells that charts are drawn from, to the right of what is printed."""

from __future__ import annotations

import math
from collections.abc import Sequence

from firerisk_xl.pages import look
from firerisk_xl.pages.canvas import Block, Canvas, Cell, PlacedChart
from firerisk_xl.pages.charts import Chart
from firerisk_xl.text import Language, Text, say

_TOP = 4
_WIDTH = 14
_CAPTION = Text("Data for the charts", "Underlag för diagrammen")
_UP, _DOWN = Text("Distance up", "Avstånd uppåt"), Text("Distance down", "Avstånd nedåt")


class ChartData:
    def __init__(self, canvas: Canvas, column: int, language: Language) -> None:
        self._canvas = canvas
        self._column = column
        self._language = language

    def place(self, chart: Chart, row: int, offset: int, width: int, height: int) -> None:
        """`chart` is as drawn: see `chart_fit`."""
        if not self._canvas.charts:
            self._canvas.cells[_TOP - 2, self._column] = Cell(_CAPTION[self._language], look.SMALL)
        sources = []
        xs: dict[tuple[object, ...], Block] = {}
        for series in chart.series:
            key = tuple(series.x)
            if key not in xs:
                xs[key] = self._write(chart.x.title, series.x)
            y = self._write(series.name, series.y)
            found = {"name": Block(_TOP - 1, y.left, _TOP - 1, y.left), "x": xs[key], "y": y}
            if series.upper:
                found["plus"] = self._write(_UP, series.above)
            if series.lower:
                found["minus"] = self._write(_DOWN, series.below)
            sources.append(found)
        self._canvas.charts.append(PlacedChart(chart, row, offset, width, height, tuple(sources)))

    def _write(self, heading: Text | str, values: Sequence[Text | str | float | None]) -> Block:
        column, self._column = self._column, self._column + 1
        self._canvas.widths[column] = _WIDTH
        for row, value in enumerate((heading, *values), _TOP - 1):
            if isinstance(value, Text | str):
                self._canvas.cells[row, column] = Cell(say(value, self._language), look.SMALL)
            elif value is not None and math.isfinite(value):
                self._canvas.cells[row, column] = Cell(float(value), look.SMALL)
        return Block(_TOP, column, _TOP + len(values) - 1, column)
