"""Circles, lines and words, gathered as the series of a chart. Points are pixels, x + iy."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

import numpy as np

from firerisk_xl.arrays import Floats
from firerisk_xl.pages.canvas import Style
from firerisk_xl.pages.charts import Axis, Chart, Series
from firerisk_xl.pages.measure import text_width
from firerisk_xl.pages.site_map.graph_layout import Points
from firerisk_xl.text import Text

LINE = 13  # pixels, of text
PIXELS_A_POINT = 4 / 3

_FONT = Style(size=9)
_SIDES = np.array([-1j, 1j, 1, -1, 1 - 1j, -1 - 1j, 1 + 1j, -1 + 1j])  # the preferred first
_Side = Literal["center", "right"]
_NAMES = Text("Labels", "Etiketter")


@dataclass(frozen=True)
class Pen:
    """`width` is in points."""

    name: Text
    colour: str
    width: float
    look: Literal["solid", "dashed"] = "solid"


def width_of(text: str) -> float:
    return text_width(text, _FONT)


class Sketch:
    """It remembers what covers the picture, so that each label can go where there is most room."""

    def __init__(self, width: float) -> None:
        self._width = width
        self._lines: dict[Pen, list[complex | None]] = defaultdict(list)
        self._circles: dict[tuple[Text, str, int], list[complex]] = defaultdict(list)
        self._words: dict[tuple[str, _Side], list[tuple[complex, str]]] = defaultdict(list)
        self._ink: list[Points] = [np.empty(0, complex)]  # points along the lines
        self._boxes: list[tuple[complex, complex]] = []  # centres and sizes
        self._rims: list[tuple[complex, float]] = []  # the circles' centres and radii
        self._used = np.zeros(len(_SIDES))  # by labels so far

    def circle(self, name: Text, at: complex, diameter: int, colour: str) -> None:
        """`diameter` is in points."""
        self._circles[name, colour, diameter].append(at)
        self._rims.append((at, diameter * PIXELS_A_POINT / 2))
        self._boxes.append((at, diameter * PIXELS_A_POINT * (0.8 + 0.8j)))

    def line(self, pen: Pen, path: Sequence[complex], has_arrow: bool = False) -> None:
        self._lines[pen] += [*path, None]
        for start, end in pairwise(path):
            # A heavy line hides more of a label than a light one, and so gets more points.
            step = 5 / math.sqrt(pen.width) / (abs(end - start) + 1)
            self._ink.append(start + (end - start) * np.arange(0, 1, step))
        if has_arrow:
            back = (path[-2] - path[-1]) / (abs(path[-2] - path[-1]) or 1) * (7 + pen.width)
            self._lines[pen] += [path[-1] + back * (1 + 0.45j), path[-1]]
            self._lines[pen] += [path[-1] + back * (1 - 0.45j), None]

    def write(self, text: str, at: complex, colour: str, side: _Side = "center") -> None:
        self._words[colour, side].append((at, text))
        size = complex(width_of(text), LINE)
        self._boxes.append((at + size.real / 2 * (side == "right"), size))

    def label(
        self, lines: Sequence[str], beside: Sequence[complex], clear: float, colour: str
    ) -> None:
        """`clear` pixels from one of the points, on the side where it covers least."""
        size = complex(max(map(width_of, lines)), LINE * len(lines))
        offsets = (
            _SIDES / np.abs(_SIDES) * clear
            + (_SIDES.real * size.real + 1j * _SIDES.imag * size.imag) / 2
        )
        spots = (np.array(beside)[:, None] + offsets).ravel()
        centres, sizes = np.array(self._boxes).T
        apart, reach = spots[:, None] - centres, (size + sizes) / 2 + 2
        covered = np.prod(
            [
                (r - np.abs(a)).clip(0)
                for r, a in ((reach.real, apart.real), (reach.imag, apart.imag))
            ],
            axis=0,
        ).sum(axis=1)
        ink = self._ink[0] if len(self._ink) == 1 else np.concatenate(self._ink)
        self._ink = [ink]
        apart = spots[:, None] - ink[np.abs(ink - beside[0]) < 2 * abs(size) + clear + 40]
        crossed = (np.abs(apart.real) < size.real / 2 + 2) & (
            np.abs(apart.imag) < size.imag / 2 + 1
        )
        outside = (np.abs(spots.real - self._width / 2) - (self._width - size.real) / 2).clip(0)
        costs = covered + 8 * crossed.sum(axis=1) + 100 * outside + np.arange(len(spots)) / 2
        costs += 12 * self._nearness(spots, size, beside[0])
        # Labels on the same side throughout are easier to match with their circles.
        costs -= np.tile(30 * self._used / (self._used.sum() + 10), len(beside))
        best = complex(spots[costs.argmin()])
        self._used[costs.argmin() % len(_SIDES)] += 1
        for place, text in enumerate(lines):
            self.write(text, best + 1j * LINE * ((len(lines) - 1) / 2 - place), colour)

    def _nearness(self, spots: Points, size: complex, own: complex) -> Floats:
        """Pixels by which a label comes so near other circles that it may be taken for theirs."""
        centres, radii = np.array([each for each in self._rims if each[0] != own]).T
        apart = spots[:, None] - centres
        across, down = np.abs(apart.real) - size.real / 2, np.abs(apart.imag) - size.imag / 2
        gaps = np.hypot(across.clip(0), down.clip(0)) - radii.real
        return np.asarray((LINE - gaps).clip(0).sum(axis=1))

    @property
    def extent(self) -> tuple[float, float]:
        """The lowest and the highest that anything reaches."""
        centres, sizes = np.array(self._boxes).T
        reached = np.concatenate([centres - sizes / 2, centres + sizes / 2, *self._ink]).imag
        return float(reached.min()), float(reached.max())

    def chart(self) -> Chart:
        series = [
            Series(pen.name, *_columns(path), pen.colour, pen.look, size=pen.width)
            for pen, path in self._lines.items()
        ]
        for (name, colour, diameter), points in self._circles.items():
            series.append(Series(name, *_columns(points), colour, "points", size=diameter))
        for (colour, side), words in self._words.items():
            texts = [text for _, text in words]
            columns = _columns([at for at, _ in words])
            series.append(
                Series(_NAMES, *columns, colour, "points", point_labels=texts, label_side=side)
            )
        low, high = self.extent
        # Whole rows of the sheet, so that a pixel is as high as it is wide.
        height, top = 20 * (int(high - low) // 20 + 2), round(high + 8)
        x, y = Axis(low=0, high=self._width), Axis(low=top - height, high=top)
        return Chart("map", "", series, x, y, legend="none", height=height)


def _columns(points: Sequence[complex | None]) -> tuple[list[float], list[float | None]]:
    """A None in y parts two lines. Its x is a number, or Excel would count all x from 1."""
    points = points[:-1] if points[-1] is None else points
    return (
        [round(each.real, 1) if each is not None else 0.0 for each in points],
        [round(each.imag, 1) if each is not None else None for each in points],
    )
