"""Makes a chart ready to draw: in one language, and with room for every label in full."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from firerisk_xl.pages import look
from firerisk_xl.pages.canvas import Style
from firerisk_xl.pages.charts import Axis, Chart, Series
from firerisk_xl.pages.measure import lines, text_width
from firerisk_xl.pages.numbers import label_format, rounded
from firerisk_xl.text import Language, Text, say, significant

_TITLE = Style(size=look.CHART_TITLE_SIZE, bold=True)
_LABELS_SHARE = 0.55  # of the width, at most
# In pixels.
_LINE, _BAR, _RIGHT = 15, 21, 26
_PERIODS = Text(
    '[>1.5]"once in "#,##0" years";[>0.5]"once a year";',
    '[>1.5]"en gång på "#,##0" år";[>0.5]"en gång per år";',
)
# A number format has room for one more case, and cannot divide.
_TENTH = Text('"10 times a year"', '"10 gånger per år"')
_SHORTER = Text('"once in "0.0##" years"', '"en gång på "0.0##" år"')


def as_drawn(chart: Chart, language: Language, is_rounded: bool = False) -> Chart:
    """With plain strings, and with return periods where the y axis shows frequencies as such."""

    def said(values: Sequence[Text | str]) -> list[str]:
        return [say(each, language) for each in values]

    def drawn(series: Series) -> Series:
        names = [each for each in series.x if isinstance(each, Text | str)]
        series = replace(
            series,
            name=say(series.name, language),
            x=said(names) or series.x,
            point_labels=said(series.point_labels),
        )
        if series.labels and not series.label_format:
            values = [each for each in series.y if each is not None]
            code = label_format(values, "%" in chart.y.number_format, language)
            if series.look == "whiskers" and ";" not in code:
                code = f'"  "{code};"  "-{code}'  # clear of the point
            series = replace(series, label_format=code)
        if is_rounded and series.labels:
            series = replace(series, y=[each and rounded(each) for each in series.y])
        return _in_periods(series) if chart.y.as_periods else series

    x, y = (replace(axis, title=say(axis.title, language)) for axis in (chart.x, chart.y))
    if y.as_periods:
        assert y.low and y.high
        low, high = (significant(1 / end, 6) for end in (y.high, y.low))
        code = _PERIODS + (_TENTH if low == 0.1 else _SHORTER)
        y = Axis(y.title, code[language], True, low, high, step=10, as_periods=True)
    title = say(chart.title, language)
    return replace(chart, title=title, series=list(map(drawn, chart.series)), x=x, y=y)


def _in_periods(series: Series) -> Series:
    periods = [1 / each if each else None for each in series.y]
    if series.look != "band":
        return replace(series, y=periods)
    shortest = [1 / each for each in series.upper]
    return replace(series, y=shortest, upper=[each or 0 for each in periods])


def height_of(chart: Chart, width: int) -> int:
    """In pixels, of a chart as drawn. Bars on their side get the lines that their names need."""
    if not chart.lies_down:
        return chart.height
    names, room = _names(chart), _labels_width(chart, width) - 8
    most = max((lines(name, room, look.SMALL) for name in names), default=1)
    side_by_side = len(chart.series) if chart.kind == "bar" else 1
    each = max(_BAR, _LINE * most + 2, _LINE * side_by_side)
    return sum(_above_and_below(chart, width)) + each * max(len(names), 2)


def plot_area(chart: Chart, width: int, height: int) -> dict[str, float]:
    """Of bars on their side, in shares of the chart. Left to itself, Excel cuts long names."""
    left, (above, below) = _labels_width(chart, width), _above_and_below(chart, width)
    return {
        "x": left / width,
        "y": above / height,
        "width": (width - left - _RIGHT) / width,
        "height": max(height - above - below, _BAR) / height,
    }


def _names(chart: Chart) -> list[str]:
    return [str(name) for name in chart.series[0].x]


def _labels_width(chart: Chart, width: int) -> float:
    widest = max((text_width(name, look.SMALL) for name in _names(chart)), default=0)
    return min(widest + 24, _LABELS_SHARE * width)


def _above_and_below(chart: Chart, width: int) -> tuple[int, int]:
    above = 20 + 18 * lines(str(chart.title), 0.8 * width, _TITLE) if chart.title else 8
    return above, 28 + 24 * bool(chart.y.title) + 28 * (chart.legend == "bottom")
