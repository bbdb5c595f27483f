"""Charts, described by their data and their look."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from firerisk_xl.text import Text


@dataclass(frozen=True)
class Axis:
    title: Text | str = ""
    number_format: str = "General"
    log: bool = False
    low: float | None = None
    high: float | None = None
    step: float | None = None
    as_periods: bool = False  # of a y axis: its frequencies read "once in 100 years"


@dataclass(frozen=True)
class Series:
    """`x` holds the categories of a bar or column chart. None in `y` leaves a gap.

    A `band` series is shaded from each y up to the matching value of `upper`; give it
    150 points or so, as it is drawn with one translucent stroke a point. In an `interval`
    chart, `whiskers` reach from each y down to `lower` and up to `upper`.
    """

    name: Text | str
    x: Sequence[float] | Sequence[Text | str]
    y: Sequence[float | None]
    colour: str  # blank for bars that only carry those stacked on them
    look: Literal["solid", "dashed", "thin", "points", "band", "whiskers"] = "solid"
    upper: Sequence[float] = ()
    labels: bool = False  # write each value beside its bar
    label_format: str = ""  # blank: chosen to suit the values
    lower: Sequence[float] = ()
    colours: Sequence[str] = ()  # of each bar, where they differ
    point_labels: Sequence[Text | str] = ()  # written at each bar or point instead; blank for none
    size: float = 0  # on a map: a point's diameter or a line's width, in points
    label_side: Literal["center", "right"] = "center"  # on a map: of each point

    @property
    def above(self) -> list[float]:
        """How far `upper` lies from each y."""
        return [end - (y or 0) for y, end in zip(self.y, self.upper, strict=True)]

    @property
    def below(self) -> list[float]:
        return [(y or 0) - end for y, end in zip(self.y, self.lower, strict=True)]


@dataclass(frozen=True)
class Chart:
    """`x` is always the axis of `Series.x`, also where bars lie on their side.

    A `tornado` is a bar chart whose series overlap and grow from `baseline`. A `map` is a drawing:
    an xy chart with no axes, whose series with `point_labels` show only those.
    """

    kind: Literal["xy", "bar", "stacked bar", "tornado", "column", "histogram", "interval", "map"]
    title: Text | str
    series: Sequence[Series]
    x: Axis = Axis()
    y: Axis = Axis()
    baseline: float = 0.0
    legend: Literal["bottom", "right", "none"] = "bottom"
    height: int = 320  # pixels; bars on their side take what they need

    @property
    def lies_down(self) -> bool:
        return self.kind in ("bar", "stacked bar", "tornado")
