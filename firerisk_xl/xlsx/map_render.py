"""What turns a scatter chart into a drawing: no axes, and a plot that fills the chart."""

from __future__ import annotations

from typing import Any

from firerisk_xl.pages.charts import Chart, Series

_RIM = "#555555"


def map_look(series: Series, labels: dict[str, Any] | None) -> dict[str, Any]:
    """A series with `labels` is only those, at points that are not drawn."""
    if labels:
        font = labels["font"] | {"color": series.colour}
        custom = [each | {"font": font} if "value" in each else each for each in labels["custom"]]
        labels = labels | {"position": series.label_side, "font": font, "custom": custom}
        return {"line": {"none": True}, "marker": {"type": "none"}, "data_labels": labels}
    if series.look == "points":
        colours = {"fill": {"color": series.colour}, "border": {"color": _RIM, "width": 0.75}}
        return {
            "line": {"none": True},
            "marker": {"type": "circle", "size": series.size, **colours},
        }
    dashes = "dash" if series.look == "dashed" else "solid"
    return {"line": {"color": series.colour, "width": series.size, "dash_type": dashes}}


def hide_axes(chart: Any, spec: Chart) -> None:
    for set_axis, axis in ((chart.set_x_axis, spec.x), (chart.set_y_axis, spec.y)):
        no_grid = {"major_gridlines": {"visible": False}}
        set_axis({"min": axis.low, "max": axis.high, "visible": False, **no_grid})
    # XlsxWriter takes no offset of 0.
    whole = {"x": 0.001, "y": 0.001, "width": 0.998, "height": 0.998}
    chart.set_plotarea({"layout": whole, "fill": {"none": True}})
