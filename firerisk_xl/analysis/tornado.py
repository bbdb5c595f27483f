"""How far each uncertain quantity alone moves a result (Johansson 2000, report 3113, §4.3.2)."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from firerisk_xl.arrays import Floats
from firerisk_xl.engine.cases import Cases, with_changes
from firerisk_xl.engine.model import Model
from firerisk_xl.model import words
from firerisk_xl.model.site import Cost, Site
from firerisk_xl.progress import Progress, silent
from firerisk_xl.text import Text, join

Result = Callable[[Cases], Floats]

_STAGE = Text("Sensitivity", "Känslighet")
_CELLS_A_BATCH = 2_000_000
_SPIDER_STEPS = np.linspace(-1, 1, 9)


@dataclass(frozen=True)
class InputGroup:
    """One uncertain quantity, or several that a link moves together."""

    code: str
    label: Text
    members: tuple[int, ...]


@dataclass(frozen=True)
class Bar(InputGroup):
    """`noise` [batches] is that of the swing, as `Losses.noise` gives it."""

    at_min: float
    at_max: float
    noise: Floats | None = field(default=None, compare=False)

    @property
    def swing(self) -> float:
        return abs(self.at_max - self.at_min)


@dataclass(frozen=True)
class SpiderLine:
    """One line of a spider chart. Both changes are shares of the value at Base."""

    bar: Bar
    changes: list[float]
    effects: list[float]


def risk_quantities(site: Site, *alternatives: str) -> list[int]:
    """All but the prices of investments and the rows of other alternatives."""
    prices = {index for each in site.alternatives for index in (each.investment, each.annual_cost)}
    return [
        index
        for index, quantity in enumerate(site.quantities)
        if index not in prices and quantity.alternative in ("", *alternatives)
    ]


def input_groups(site: Site, among: Iterable[int]) -> list[InputGroup]:
    """The uncertain ones of these quantities, in sheet order."""
    groups: dict[str | int, list[int]] = {}
    for index in among:
        if site.quantities[index].is_uncertain:
            groups.setdefault(site.quantities[index].link or index, []).append(index)
    costs = {cost.quantity: cost for cost in site.costs}

    def label(members: list[int]) -> Text:
        first = site.quantities[members[0]].label
        if len(members) == 1:
            return first
        if all(index in costs for index in members):
            return _costs_label(site, [costs[index] for index in members])
        return first + Text(
            ", and {n} linked", " och {n} {n:kopplad variabel|kopplade variabler}"
        ).format(n=len(members) - 1)

    return [
        InputGroup(
            key if isinstance(key, str) else site.quantities[key].code, label(found), tuple(found)
        )
        for key, found in groups.items()
    ]


def _costs_label(site: Site, costs: Sequence[Cost]) -> Text:
    what = Text("Costs", "Kostnader")
    if len({cost.outcome for cost in costs}) == 1:
        what = join((what, words.outcome_name(costs[0].outcome)))
    areas = list(dict.fromkeys(cost.area for cost in costs))
    around = (a for a in site.lineage(areas[0]) if all(a in site.lineage(b) for b in areas))
    if whole := next(around, ""):
        return words.label(what, whole)
    label = words.label(what, ", ".join(filter(None, areas[:2])))
    return label + Text(" and others", " med flera") if areas[2:] else label


def results_of(
    site: Site, result: Result, changes: Sequence[Mapping[int, float]], progress: Progress = silent
) -> Floats:
    """The result for each set of changes, with all else at Base."""
    step = max(16, min(256, _CELLS_A_BATCH // len(site.quantities)))
    found = []
    for first in range(0, len(changes), step):
        progress(_STAGE, first / len(changes))
        found.append(result(with_changes(site.quantities, changes[first : first + step])))
    return np.concatenate(found) if found else np.empty(0)


def tornado(model: Model, among: Iterable[int], progress: Progress = silent) -> list[Bar]:
    """Of the expected loss. Widest swing first, and ties in sheet order."""
    groups = input_groups(model.site, among)
    ends = results_of(model.site, model.expected_and_noise, ends_of(model.site, groups), progress)
    bars = []
    for group, low, high in zip(groups, ends[::2], ends[1::2], strict=True):
        noise = (high[1:] - low[1:]) * (1 if high[0] >= low[0] else -1)
        bars.append(
            Bar(group.code, group.label, group.members, float(low[0]), float(high[0]), noise)
        )
    # Swings that differ only by rounding are ties.
    rounding = 1e-13 * max((max(bar.at_min, bar.at_max) for bar in bars), default=0)
    ranks, rank, above = {}, 0, np.inf
    for index in sorted(range(len(bars)), key=lambda index: -bars[index].swing):
        rank += above - bars[index].swing > rounding
        ranks[index], above = rank, bars[index].swing
    return [bars[index] for index in sorted(ranks, key=lambda index: (ranks[index], index))]


def moving(bars: Sequence[Bar], base: float) -> list[Bar]:
    """The bars that leave the result at Base by more than rounding."""
    rounding = 1e-12 * max((max(bar.at_min, bar.at_max) for bar in bars), default=0)
    return [bar for bar in bars if max(abs(bar.at_min - base), abs(bar.at_max - base)) > rounding]


def ends_of(site: Site, groups: Sequence[InputGroup]) -> list[dict[int, float]]:
    """The changes that take each group to its Min, and then to its Max."""
    return [_towards(site, group, end) for group in groups for end in (-1, 1)]


def _towards(site: Site, group: InputGroup, step: float) -> dict[int, float]:
    """Values from Min (step −1) through Base (0) to Max (1)."""
    moved = {}
    for index in group.members:
        quantity = site.quantities[index]
        end = quantity.low if step < 0 else quantity.high
        moved[index] = abs(step) * end + (1 - abs(step)) * quantity.base
    return moved


def spider(site: Site, result: Result, base: float, bars: Sequence[Bar]) -> list[SpiderLine]:
    """A quantity that is 0 at Base has no change in per cent, and gets no leg."""
    legs = []
    for bar in bars:
        # Linked money is summed; linked months or probabilities of another measure just follow.
        measure = site.quantities[bar.members[0]].measure
        alike = [index for index in bar.members if site.quantities[index].measure is measure]
        at_base = sum(site.quantities[index].base for index in alike)
        if at_base and base:
            changes = [_towards(site, bar, step) for step in _SPIDER_STEPS.tolist()]
            moves = [sum(change[index] for index in alike) / at_base - 1 for change in changes]
            legs.append(
                SpiderLine(bar, moves, (results_of(site, result, changes) / base - 1).tolist())
            )
    return legs
