"""Turns a placed chart into a native Excel chart."""

from __future__ import annotations

import re
from typing import Any

from xlsxwriter.utility import quote_sheetname, xl_range_abs

from firerisk_xl.pages.canvas import Block, PlacedChart
from firerisk_xl.pages.chart_fit import plot_area
from firerisk_xl.pages.charts import Axis, Chart, Series
from firerisk_xl.pages.look import CHART_TITLE_SIZE
from firerisk_xl.xlsx.map_render import hide_axes, map_look

_TYPES = {
    "xy": {"type": "scatter", "subtype": "straight"},
    "map": {"type": "scatter", "subtype": "straight"},
    "bar": {"type": "bar"},
    "stacked bar": {"type": "bar", "subtype": "stacked"},
    "tornado": {"type": "bar"},
    "column": {"type": "column"},
    "histogram": {"type": "column"},
    "interval": {"type": "line"},
}
_INK, _RULE, _GRID = "#333333", "#8C8C8C", "#E4E4E4"
_CONTROL = re.compile(r"[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


def add_chart(book: Any, sheet: Any, placed: PlacedChart) -> None:
    spec = placed.chart
    chart = book.add_chart(_TYPES[spec.kind])
    for series, sources in zip(spec.series, placed.sources, strict=True):
        tab = placed.data_sheet or sheet.name
        ranges = {part: _range(tab, block) for part, block in sources.items()}
        look = _line(series, ranges) if spec.kind in ("xy", "interval") else _bars(spec, series)
        look["data_labels"] = _labels(spec, series)
        look["points"] = [{"fill": {"color": each}} for each in series.colours]
        if spec.kind == "map":
            look = map_look(series, look["data_labels"])
        chart.add_series(
            {"name": ranges["name"][:3], "categories": ranges["x"], "values": ranges["y"], **look}
        )
    title = {"name": _caption(spec.title), "name_font": _font(CHART_TITLE_SIZE, bold=True)}
    chart.set_title(title if spec.title else {"none": True})
    if spec.lies_down:
        chart.set_plotarea({"layout": plot_area(spec, placed.width, placed.height)})
    (hide_axes if spec.kind == "map" else _set_axes)(chart, spec)
    chart.set_legend({"position": spec.legend, "font": _font(9), "none": spec.legend == "none"})
    chart.set_chartarea({"border": {"none": True}, "fill": {"color": "#FFFFFF"}})
    chart.set_size({"width": placed.width, "height": placed.height})
    sheet.insert_chart(
        placed.row, 0, chart, {"x_offset": placed.offset, "description": _caption(spec.title)}
    )


def _range(sheet: str, block: Block) -> list[str | int]:
    return [sheet, block.top, block.left, block.bottom, block.right]


def _caption(text: object) -> str:
    """XlsxWriter would take a title such as Hall!A1 for a reference, so that gets a look-alike."""
    caption = _CONTROL.sub(" ", str(text))
    return caption.replace("!", "\uff01") if re.search(r"!\$?[A-Z]+\$?\d", caption) else caption


def _font(size: int, bold: bool = False) -> dict[str, Any]:
    return {"name": "Calibri", "size": size, "bold": bold, "color": _INK}


def _line(series: Series, ranges: dict[str, list[str | int]]) -> dict[str, Any]:
    colour = series.colour
    if series.look == "points":
        marker = {"type": "circle", "size": 8, "fill": {"color": colour}, "border": {"none": True}}
        return {"line": {"none": True}, "marker": marker}
    if series.look == "whiskers":
        ends: dict[str, Any] = {
            f"{side}_values": _formula(*ranges[side]) for side in ("plus", "minus")
        }
        ends |= {"plus_data": series.above, "minus_data": series.below}
        bars = {"type": "custom", "line": {"color": colour, "width": 1.25}, **ends}
        return {"line": {"none": True}, "y_error_bars": bars}
    width = {"solid": 2.0, "dashed": 1.5}.get(series.look, 0.75)
    dashes = "dash" if series.look == "dashed" else "solid"
    look: dict[str, Any] = {"line": {"color": colour, "width": width, "dash_type": dashes}}
    if series.look == "band":
        # Area charts have no log x axis, so the band is made of error bars.
        look["y_error_bars"] = {
            "type": "custom",
            "direction": "plus",
            "end_style": 0,
            "plus_values": _formula(*ranges["plus"]),
            "plus_data": series.above,
            "minus_values": [0],
            "line": {"color": colour, "width": 3, "transparency": 55},
        }
    return look


def _formula(sheet: str | int, *corners: str | int) -> str:
    return f"={quote_sheetname(sheet)}!{xl_range_abs(*corners)}"


def _bars(chart: Chart, series: Series) -> dict[str, Any]:
    look: dict[str, Any] = {
        "fill": {"color": series.colour} if series.colour else {"none": True},
        "border": {"none": True},
        "gap": 6 if chart.kind == "histogram" else 45,
    }
    if chart.kind in ("tornado", "histogram"):
        look["overlap"] = 100
    return look


def _labels(chart: Chart, series: Series) -> dict[str, Any] | None:
    position = {"xy": "above", "interval": "right"}.get(chart.kind, "outside_end")
    if any(series.point_labels):
        return _point_labels(series, position)
    if not series.labels:
        return None
    code = series.label_format or chart.y.number_format
    labels = {"value": True, "num_format": code, "font": _font(9)}
    return labels if chart.kind == "stacked bar" else labels | {"position": position}


def _point_labels(series: Series, position: str) -> dict[str, Any]:
    # XlsxWriter would take a label that starts with = for a formula.
    texts = (_caption(label).replace("=", "\uff1d") for label in series.point_labels)
    custom = [{"value": text, "font": _font(9)} if text else {"delete": True} for text in texts]
    return {"value": True, "position": position, "font": _font(9), "custom": custom}


def _axis(axis: Axis, grid: bool) -> dict[str, Any]:
    return {
        "name": _caption(axis.title) or None,
        "name_font": _font(9),
        "num_font": _font(9),
        "num_format": axis.number_format,
        "min": axis.low,
        "max": axis.high,
        "major_unit": axis.step,
        "log_base": 10 if axis.log else None,
        "line": {"color": _RULE},
        "label_position": "low",
        "major_gridlines": {"visible": grid, "line": {"color": _GRID}},
    }


def _set_axes(chart: Any, spec: Chart) -> None:
    x, y = _axis(spec.x, grid=spec.kind == "xy"), _axis(spec.y, grid=True)
    if spec.kind == "xy":
        # A log axis would otherwise be crossed at 1, in the middle of the plot.
        for options, axis in ((x, spec.x), (y, spec.y)):
            if axis.log:
                options["crossing"] = "min"
        if spec.y.as_periods:
            # The longest period, which is the lowest frequency, is at the bottom.
            y |= {"reverse": True, "crossing": "max"}
            x["label_position"] = "high"
    elif not spec.lies_down:
        x["num_font"]["rotation"] = 360  # XlsxWriter's way to force level labels
        if spec.kind == "histogram":
            x["interval_unit"] = max(1, round(len(spec.series[0].x) / 6))
    else:
        x |= {"reverse": True, "interval_unit": 1, "major_tick_mark": "none", "crossing": "max"}
        y["label_position"] = "next_to"
        if spec.kind == "tornado":
            y["crossing"] = spec.baseline
        x, y = y, x
    chart.set_x_axis(x)
    chart.set_y_axis(y)
