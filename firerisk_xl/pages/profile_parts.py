"""Risk profiles by who pays and by type of cost."""

from __future__ import annotations

import math
from collections.abc import Iterator

from firerisk_xl.analysis.mean_risk import mean_risk
from firerisk_xl.analysis.risk_profile import RiskProfile
from firerisk_xl.analysis.study import Study
from firerisk_xl.model.costs import MONEY_TYPES, PAYERS, Kind
from firerisk_xl.pages import phrases, plots
from firerisk_xl.pages.blocks import Charts, Field, Heading, PageBlock, Paragraph, Table
from firerisk_xl.pages.charts import Axis, Chart
from firerisk_xl.pages.phrases import KIND_NAMES
from firerisk_xl.text import Text

_DECADES = 7
_STEPS = 100  # enough for these small charts
_SPLITS = {
    PAYERS: Text("By who pays", "Per betalare"),
    MONEY_TYPES: Text("By type of cost, whoever pays", "Per kostnadstyp, oavsett vem som betalar"),
}


def profile_parts(study: Study) -> Iterator[PageBlock]:
    """Of the first alternative. A split with only one part is the total, and is left out."""
    risk = mean_risk(study)
    splits = {title: [k for k in parts if risk.expected[k]] for parts, title in _SPLITS.items()}
    splits = {title: parts for title, parts in splits.items() if len(parts) > 1}
    kinds = [kind for parts in splits.values() for kind in parts]
    if not kinds:
        return
    profiles = {k: fires.mean_profile() for k, fires in zip(kinds, risk.fires(*kinds), strict=True)}
    x, y = _axes(study, list(profiles.values()))
    yield Heading(phrases.caption(study, Text("The parts of the loss", "Skadekostnadens delar")))
    yield Paragraph(
        Text(
            "How often each part of one fire's loss reaches an amount, allowing for the "
            "uncertainty of the inputs. The parts come from the same fires, so their frequencies "
            "cannot be added.",
            "Hur ofta varje del av skadekostnaden vid en brand uppgår till minst ett visst "
            "belopp, med hänsyn till osäkerheten i indata. Delarna kommer från samma bränder, så "
            "frekvenserna kan inte summeras.",
        )
    )
    for title, parts in splits.items():
        series = [
            plots.staircase(KIND_NAMES[kind], profiles[kind], x, y, plots.colour(place), _STEPS)
            for place, kind in enumerate(parts)
        ]
        yield Charts([Chart("xy", title, series, x, y, height=280)])
        yield _table(study, title, {kind: profiles[kind] for kind in parts}, x)


def _axes(study: Study, profiles: list[RiskProfile]) -> tuple[Axis, Axis]:
    smallest, largest = plots.losses_shown(profiles)
    often = max(each.frequencies[0] for each in profiles)
    rarest = max(min(each.frequencies[-1] for each in profiles) / 2, often / 10**_DECADES)
    title = phrases.in_unit(Text("Loss in one fire", "Skadekostnad vid en brand"), study.settings)
    x = plots.log_axis(title, smallest * 0.99, largest * 1.01)
    return x, plots.frequency_axis(rarest, often * 1.05)


def _table(study: Study, title: Text, profiles: dict[Kind, RiskProfile], x: Axis) -> Table:
    assert x.low and x.high
    powers = range(round(math.log10(x.low)), round(math.log10(x.high)))
    levels = [float(f"1e{power}") for power in powers]
    at_least = phrases.in_unit(Text("Loss of at least", "Skada på minst"), study.settings)
    return Table(
        [Field(at_least, "typed"), *(Field(KIND_NAMES[kind]) for kind in profiles)],
        [
            [level, *(phrases.how_often(float(p.frequency_of(level))) for p in profiles.values())]
            for level in levels
        ],
        caption=title,
    )
