"""The kinds of chart that several pages draw."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import repeat

import numpy as np

from firerisk_xl.analysis.decisions.choice import choice
from firerisk_xl.analysis.risk_profile import RiskProfile
from firerisk_xl.analysis.simulation import Sample, round_step
from firerisk_xl.analysis.study import Study
from firerisk_xl.analysis.tornado import Bar
from firerisk_xl.analysis.valuation import is_appraised
from firerisk_xl.model.quantity import Quantity
from firerisk_xl.pages import look, phrases
from firerisk_xl.pages.charts import Axis, Chart, Series
from firerisk_xl.text import Text, decimals, significant

_MOST_STEPS = 160
_LABEL_ROOM = 0.15  # of the bars' range, at each side
_DECADES = 8
_PERCENTS = (0.1, 0.5, *range(1, 100), 99.5, 99.9)


def colour(index: int) -> str:
    return look.SERIES[index % len(look.SERIES)]


def colour_of(study: Study, name: str) -> str:
    """An alternative's colour on every page. Any other name is a package's."""
    names = [alternative.name for alternative in study.site.alternatives]
    if name in names:
        return colour(names.index(name))
    is_best = is_appraised(study.site) and name == study.once(choice).best.option.name
    return look.BEST_PACKAGE if is_best else look.OTHER_PACKAGE


def linear_axis(title: Text | str, low: float, high: float) -> Axis:
    """An axis with round ends just outside `low` and `high`."""
    step = round_step((high - low) / 8 or abs(high) or 1)
    low, high = step * math.floor(low / step), step * (math.floor(high / step) + 1)
    return Axis(title, look.axis_format(0, 10 * step), low=low, high=high, step=step)


def log_axis(title: Text | str, low: float, high: float, number_format: str | None = None) -> Axis:
    first, last = math.floor(math.log10(low) + 1e-9), math.ceil(math.log10(high) - 1e-9)
    code = number_format or ("#,##0" if first >= 0 else "General")
    return Axis(title, code, True, float(f"1e{first}"), float(f"1e{max(last, first + 1)}"))


def frequency_axis(low: float, high: float) -> Axis:
    """A log y axis for frequencies a year, whose ticks read "once in 100 years"."""
    return replace(log_axis("", low, high), as_periods=True)


def intervals(
    title: Text,
    axis: Text | str,
    names: Sequence[Text | str],
    ranges: Sequence[tuple[float, float, float]],
    colours: Sequence[str] = (),
) -> Chart:
    """A labelled point with whiskers for each (low, point, high). Ten or so fit."""
    lows, points, highs = zip(*ranges, strict=True)
    series = [Series(axis, names, points, look.GREY, "whiskers", highs, labels=True, lower=lows)]
    # LibreOffice gives all points of a series one colour.
    for place, (name, shade) in enumerate(zip(names, colours or repeat(look.NAVY), strict=False)):
        alone = [each if index == place else None for index, each in enumerate(points)]
        series.append(Series(name, names, alone, shade, "points"))
    y = linear_axis(axis, min(0, *lows, *points), max(0, *highs, *points))
    height = 290 if len(names) > 3 else 220
    return Chart("interval", title, series, y=y, legend="none", height=height)


def ranking(
    title: Text,
    axis: Text | str,
    names: Sequence[Text | str],
    values: Sequence[float],
    colours: Sequence[str] = (),
) -> Chart:
    """Labelled bars on their side, the first on top."""
    series = Series(axis, names, values, look.NAVY, labels=True, colours=colours)
    y = linear_axis(axis, min(0, *values), max(0, *values) * 1.1)
    return Chart("bar", title, [series], y=y, legend="none")


def tornado_chart(
    title: Text, axis: Text, bars: Sequence[Bar], base: float, quantities: Sequence[Quantity] = ()
) -> Chart:
    """Given the site's `quantities`, each end of a bar is labelled with the input's value."""
    names = [bar.label for bar in bars]
    lows, highs = [bar.at_min for bar in bars], [bar.at_max for bar in bars]
    left, right = min(base, *lows, *highs), max(base, *lows, *highs)
    ends = [_end_labels(bar, base, quantities) for bar in bars if quantities]
    at_min, at_max = [low for low, _ in ends], [high for _, high in ends]
    room = _LABEL_ROOM * (right - left) * bool(ends)
    return Chart(
        "tornado",
        title,
        [
            Series(
                Text("Input at Min", "Variabeln vid Min"),
                names,
                lows,
                look.BLUE,
                point_labels=at_min,
            ),
            Series(
                Text("Input at Max", "Variabeln vid Max"),
                names,
                highs,
                look.ORANGE,
                point_labels=at_max,
            ),
        ],
        y=linear_axis(axis, left - room if left < 0 else max(left - room, 0), right + room),
        baseline=base,
    )


def _end_labels(bar: Bar, base: float, quantities: Sequence[Quantity]) -> list[Text | str]:
    """Linked inputs with different values get the words Min and Max. An end that lies at Base, or
    under the other half of the bar, has no room for a label."""
    members = [quantities[index] for index in bar.members]
    ends = {"Min": {each.low for each in members}, "Max": {each.high for each in members}}
    moves = bar.at_min - base, bar.at_max - base
    labels: list[Text | str] = []
    for (word, values), own, other in zip(ends.items(), moves, moves[::-1], strict=True):
        if abs(own) <= 1e-9 * bar.swing or (own * other > 0 and abs(own) < abs(other)):
            labels.append("")
        elif len(values) > 1:
            labels.append(word)
        else:
            (value,) = values
            # Three digits would make a reliability of 0.9995 look certain.
            digits = 2 + decimals(1 - value, 1) if 0.99 < value < 1 else 3
            labels.append(phrases.plain(significant(value, digits)))
    return labels


def histogram(title: Text, axis: Text, sample: Sample) -> Chart:
    """A histogram of a sample, whose values must not all be equal."""
    edges, shares = sample.histogram()
    middles = ((edges[:-1] + edges[1:]) / 2).tolist()
    share = Text("Share of iterations", "Andel av iterationerna")
    return Chart(
        "histogram",
        title,
        [Series(share, middles, shares.tolist(), look.BLUE)],
        Axis(axis, look.axis_format(0, 5 * float(edges[1] - edges[0]))),
        Axis(share, "0 %", low=0),
        legend="none",
        height=290,
    )


def cumulative(title: Text, axis: Text, samples: Sequence[tuple[Text | str, Sample]]) -> Chart:
    """The cumulative distribution of each named sample, in one chart."""
    shares = [percent / 100 for percent in _PERCENTS]
    curves = [[sample.percentile(percent) for percent in _PERCENTS] for _, sample in samples]
    low, high = min(curve[0] for curve in curves), max(curve[-1] for curve in curves)
    # Designs that differ tenfold would squeeze the better one against the axis.
    is_wide = low > 0 and high > 10 * min(curve[-1] for curve in curves)
    return Chart(
        "xy",
        title,
        [
            Series(name, curve, shares, colour(index))
            for index, ((name, _), curve) in enumerate(zip(samples, curves, strict=True))
        ],
        (log_axis if is_wide else linear_axis)(axis, low, high),
        Axis(Text("Chance of at most this", "Kumulativ sannolikhet"), "0 %", low=0, high=1),
        legend="bottom" if len(samples) > 1 else "none",
        height=300,
    )


def losses_shown(profiles: Sequence[RiskProfile]) -> tuple[float, float]:
    """The ends of an axis for these profiles, without the few smallest and the very rarest."""
    largest = max(each.loss_at(each.frequencies[0] / 10**_DECADES) for each in profiles)
    smallest = min(each.loss_at(0.99 * each.frequencies[0]) for each in profiles)
    return max(smallest, largest / 10**_DECADES), largest


def rarest_shown(study: Study, commonest: float) -> float:
    """Far below the credible frequency, a mean profile rests on single iterations."""
    credible = min(study.settings.credible_frequency, commonest)
    return credible / 100 if study.simulation().varies else 0.0


def staircase(
    name: Text | str,
    profile: RiskProfile,
    x: Axis,
    y: Axis,
    shade: str,
    most_steps: int = _MOST_STEPS,
) -> Series:
    """A risk profile as a step curve on log axes, from the left edge down to the x axis."""
    assert x.low and y.low
    shown = np.flatnonzero((profile.losses >= x.low) & (profile.frequencies >= y.low))
    losses, frequencies = profile.losses[shown], profile.frequencies[shown]
    is_drawn = np.ones((len(shown), 2), bool)  # the top and the foot of each step
    if len(shown) > most_steps:
        # Keep the steps that can be seen: those spaced evenly along the drawn curve.
        along = np.log(losses) - np.log(frequencies)
        marks, spacing = np.linspace(along[0], along[-1], most_steps, retstep=True)
        after = np.minimum(np.searchsorted(along, marks), len(shown) - 1)
        # A long step needs both its ends, and a short one no corner.
        before_long = np.flatnonzero(np.diff(along) > 2 * spacing)
        kept = np.union1d(after, before_long)
        losses, frequencies = losses[kept], frequencies[kept]
        is_drawn = np.column_stack([kept >= 0, np.isin(kept, [*before_long, kept[-1]])])
    xs = [x.low, *np.repeat(losses, 2)[is_drawn.ravel()].tolist()]
    ys = np.append(np.repeat(frequencies, 2), y.low)[np.append(True, is_drawn)]
    return Series(name, xs, ys.tolist(), shade)
