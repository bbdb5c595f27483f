"""The map itself: what each compartment, barrier and flow looks like, and the legend."""

from __future__ import annotations

import math
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from firerisk_xl.analysis.simulation import round_step
from firerisk_xl.analysis.site_graph import SiteGraph
from firerisk_xl.model.settings import Settings
from firerisk_xl.pages import look, phrases
from firerisk_xl.pages.charts import Chart
from firerisk_xl.pages.site_map.drawing import LINE, PIXELS_A_POINT, Pen, Sketch, width_of
from firerisk_xl.pages.site_map.graph_layout import positions
from firerisk_xl.pages.site_map.untangling import untangled
from firerisk_xl.text import Text, say, significant

MOST_NAMED = 70  # compartments; more are numbered

_WIDTH, _MARGIN = 646, 50  # pixels
# By the number of compartments: a small site leaves room for its table, and a large fills the page.
_HEIGHTS = {12: 270, 30: 520}
_FEWEST_UNTANGLED = 21  # compartments; fewer have room enough as they are
_MOST_CHANCES = 25  # barriers whose chances are written out
_SMALLEST = 6  # points across
_INK = "#222222"
# Each is darker than the one before, also in black and white.
_SHADES = ("#F3E3A6", "#FAC062", "#F2873B", "#D9482B", "#8C1523")
# From each chance of holding up to the next. The easier the way for a fire, the heavier the line.
_BARRIERS = {
    0.0: Pen(Text("under 50 %", "under 50 %"), "#222222", 3.5),
    0.5: Pen(Text("50 to under 80 %", "50 till under 80 %"), "#555555", 2.0),
    0.8: Pen(Text("80 to under 95 %", "80 till under 95 %"), "#808080", 1.0),
    0.95: Pen(Text("95 % or more", "95 % eller mer"), "#999999", 0.75, "dashed"),
}
_FLOWS = {
    0.0: Pen(Text("under 25 %", "under 25 %"), look.BLUE, 0.75),
    0.25: Pen(Text("25 to under 75 %", "25 till under 75 %"), look.BLUE, 1.75),
    0.75: Pen(Text("75 % or more", "75 % eller mer"), look.BLUE, 3.0),
}
_SAME_WALL = Pen(Text("The same wall", "Samma vägg"), "#B795C9", 0.75, "dashed")


def _pen(pens: dict[float, Pen], share: float) -> Pen:
    return pens[max(least for least in pens if least <= share + 1e-9)]


@dataclass(frozen=True)
class Scales:
    """How a value becomes a size, and a loss a colour."""

    largest_value: float
    largest_diameter: float  # points
    limits: list[float]  # of the loss, between the shades

    @staticmethod
    def of(graph: SiteGraph, spacing: float) -> Scales:
        """The limits are round numbers about threefold apart, down from the largest loss."""
        limits = [max(node.loss for node in graph.nodes) * 1.5 or 1.0]
        for _ in _SHADES[1:]:
            limits.insert(0, round_step(limits[0] / 5.1))
        value = max(node.value for node in graph.nodes)
        return Scales(value, min(max(0.33 * spacing, 10), 36), limits[:-1])

    def diameter(self, value: float) -> int:
        """The area follows the value."""
        share = value / self.largest_value if self.largest_value else 0.25
        return max(round(self.largest_diameter * math.sqrt(share)), _SMALLEST)

    def shade(self, loss: float) -> int:
        return bisect_right(self.limits, loss)

    def name(self, shade: int) -> Text:
        ends = [0, *self.limits, 0]
        if shade == 0:
            text = Text("under {high:,.10g}", "under {high:,.10g}")
        elif shade == len(self.limits):
            text = Text("{low:,.10g} or more", "{low:,.10g} eller mer")
        else:
            text = Text("{low:,.10g} to {high:,.10g}", "{low:,.10g} till {high:,.10g}")
        return text.format(low=ends[shade], high=ends[shade + 1])


def picture(graph: SiteGraph, settings: Settings) -> Chart:
    nodes = graph.nodes
    height = np.interp(len(nodes), list(_HEIGHTS), list(_HEIGHTS.values()))
    frame = complex(_WIDTH - 2 * _MARGIN, height)
    spacing = math.sqrt(frame.real * frame.imag / len(nodes))
    scales = Scales.of(graph, spacing)
    given = {i: complex(*node.position) for i, node in enumerate(nodes) if node.position}
    # A wall between groups says that they are neighbours, but not which of their members are.
    passages = {(edge.sides[0][0], edge.sides[1][0]) for edge in graph.barriers}
    sides = [side for edge in graph.barriers for side in edge.sides]
    groups = [(side[0], other) for side in sides for other in side[1:]]
    least = scales.largest_diameter * PIXELS_A_POINT + 4 if given else min(0.62 * spacing, 110)
    points = positions(len(nodes), passages, [*graph.flows, *groups], given, frame, least)
    if not given and _FEWEST_UNTANGLED <= len(nodes) <= MOST_NAMED:
        points = untangled(points, [*passages, *groups], frame)
    centres = (points + _MARGIN).tolist()
    radii = [scales.diameter(node.value) * PIXELS_A_POINT / 2 for node in nodes]

    sketch = Sketch(_WIDTH)
    chances, tied = [], set()
    for edge in graph.barriers:
        ends = min(product(*edge.sides), key=lambda pair: abs(centres[pair[0]] - centres[pair[1]]))
        is_paired = ends[::-1] in passages and edge.one_way
        path = _path(ends, centres, radii, (0.06, 0.12) if is_paired else (0, 0.12, -0.12))
        sketch.line(_pen(_BARRIERS, edge.holds), path, has_arrow=edge.one_way)
        middle = (path[len(path) // 2] + path[(len(path) - 1) // 2]) / 2
        chances.append((edge.holds, [middle + (path[-1] - path[0]) * x for x in (0, -0.15, 0.15)]))
        for other in (
            node for node in edge.nodes if node not in ends and edge.sides[::-1] not in tied
        ):
            tie = _path((other, len(nodes)), [*centres, middle], [*radii, 0.1], (0, 0.15, -0.15))
            sketch.line(_SAME_WALL, tie)
        tied.add(edge.sides)
    for ends, share in graph.flows.items():
        bends = (0.2, 0.3) if ends[::-1] in graph.flows else (0.2, -0.2, 0.3, -0.3)
        sketch.line(_pen(_FLOWS, share), _path(ends, centres, radii, bends), has_arrow=True)
    for node, centre in zip(nodes, centres, strict=True):
        shade = scales.shade(node.loss)
        sketch.circle(scales.name(shade), centre, scales.diameter(node.value), _SHADES[shade])
    for place in sorted(range(len(nodes)), key=lambda place: -nodes[place].loss):
        name = nodes[place].name if len(nodes) <= MOST_NAMED else str(place + 1)
        lines = _wrapped(name, min(max(0.85 * spacing, 60), 120))
        sketch.label(lines, [centres[place]], radii[place] + 2, _INK)
    for holds, spots in chances if len(chances) <= _MOST_CHANCES else ():
        chance = Text("{x:.4g} %", "{x:.4g} %")
        sketch.label([chance.format(x=100 * holds)[settings.language]], spots, 4, look.GREY)
    _legend(sketch, graph, scales, settings)
    return sketch.chart()


def _path(
    ends: tuple[int, int], centres: list[complex], radii: list[float], bends: Sequence[float]
) -> list[complex]:
    """From rim to rim, with the first of the `bends` that passes clear of the other circles.

    Programs differ in whether lines or markers lie on top, so no line enters its own circles.
    """
    start, end = (centres[each] for each in ends)
    along = np.linspace(0, 1, 41)
    curves = start + (end - start) * (along + 2j * np.outer(bends, along * (1 - along)))
    gaps = np.abs(curves[:, :, None] - np.array(centres)) - np.array(radii)
    best = int(np.delete(gaps, ends, axis=2).min(axis=(1, 2), initial=4).argmax())
    outside = curves[best][gaps[best][:, list(ends)].min(axis=1) > 0]
    if len(outside) < 2:
        return [start, end]
    kept = np.unique(np.linspace(0, len(outside) - 1, 11 if bends[best] else 2).round().astype(int))
    path: list[complex] = outside[kept].tolist()
    for place, node in zip((0, -1), ends, strict=True):
        outward = path[place] - centres[node]
        path[place] = centres[node] + outward / abs(outward) * (radii[node] + 1.5)
    return path


def _wrapped(name: str, room: float) -> list[str]:
    """On at most two lines. What is too long loses its middle, as the end often sets it apart."""
    words = name.split()
    if width_of(name) <= room:
        return [name]
    splits = ([" ".join(words[:n]), " ".join(words[n:])] for n in range(1, len(words)))
    lines = min(splits, key=lambda pair: max(map(width_of, pair)), default=[name])
    half = int(room / 10)
    return [x if len(x) <= 2 * half + 2 else f"{x[:half]}…{x[-half:]}" for x in lines]


def _legend(sketch: Sketch, graph: SiteGraph, scales: Scales, settings: Settings) -> None:
    """In columns under the map. Excel's own would list every size of every colour."""
    top, left = sketch.extent[0] - 30, 6.0

    def write(text: Text | str, start: complex, colour: str = _INK) -> None:
        sketch.write(say(text, settings.language), start - 5, colour, "right")

    def column(title: Text, unit: Text | str) -> complex:
        nonlocal left
        write(title, complex(left, top), look.NAVY)
        write(unit, complex(left, top - LINE), look.GREY)
        left += (_WIDTH - 6) / 4
        return complex(left - (_WIDTH - 6) / 4, top - 2.6 * LINE)

    at = column(Text("Colour: expected loss", "Färg: skadekostnad"), phrases.a_year(settings))
    for shade in reversed(range(len(_SHADES))):
        sketch.circle(scales.name(shade), at + 8, 9, _SHADES[shade])
        write(scales.name(shade), at + 22)
        at -= 15j
    if scales.largest_value:
        title = Text("Size: property value", "Storlek: egendomsvärde")
        at = column(title, settings.unit) + 7j
        largest = significant(scales.largest_value, 2)
        widest = scales.diameter(largest) * PIXELS_A_POINT
        for value in (largest, largest / 4):
            across = max(scales.diameter(value) * PIXELS_A_POINT, LINE) + 4
            sketch.circle(
                title, at + (widest - 1j * across) / 2 + 2, scales.diameter(value), "#C4C9D1"
            )
            write(
                Text("{x:amount}", "{x:amount}").format(x=value), at + widest + 10 - 0.5j * across
            )
            at -= 1j * across
    for is_drawn, pens, title, unit in (
        (
            graph.barriers,
            _BARRIERS,
            Text("Line: barrier", "Linje: brandcellsgräns"),
            Text("chance that it holds", "sannolikhet att den håller"),
        ),
        (
            graph.flows,
            _FLOWS,
            Text("Blue arrow: material flow", "Blå pil: materialflöde"),
            Text("share of production", "andel av produktionen"),
        ),
    ):
        at = column(title, unit) if is_drawn else 0j
        for pen in pens.values() if is_drawn else ():
            sketch.line(pen, [at + 2, at + 30], has_arrow=pens is _FLOWS)
            write(pen.name, at + 38)
            at -= 15j
