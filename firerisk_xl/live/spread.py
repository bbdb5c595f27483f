"""Spread as formulas: the engine's circuit, one row a node, or fixed sets in a large building."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from firerisk_xl.analysis.deterministic import Deterministic
from firerisk_xl.arrays import Floats, Indexes
from firerisk_xl.engine.spread import circuit
from firerisk_xl.engine.spread.layout import Building, members
from firerisk_xl.live import formulas as f
from firerisk_xl.live.buildings import Buildings, LabelledFormulas
from firerisk_xl.live.calculation import TOP_ROWS, Row, range_at, titled, total
from firerisk_xl.live.fires import FireFormulas
from firerisk_xl.live.formulas import ONE, ZERO, Formula
from firerisk_xl.live.tabs import BURNT_SETS, Tabs
from firerisk_xl.live.values import Values
from firerisk_xl.pages import look
from firerisk_xl.pages.canvas import Canvas, Cell
from firerisk_xl.text import Text, join

# The sets that stand for the large buildings' fires: in all, and at least for each compartment.
SETS_KEPT, _FEWEST_KEPT = 900, 10
_GOLDEN_RATIO = (1 + 5**0.5) / 2
_OPEN = Text("an open passage", "en öppen passage")
_STEP = Text("Part of a step below", "Del av ett steg nedan")
_GIVEN_START = Text(
    "Probability that exactly these burn, if {start} burns out first",
    "Sannolikhet att just dessa brinner, om {start} totalskadas först",
)


@dataclass(frozen=True)
class BurntSet:
    compartments: list[int]
    frequency: Formula


@dataclass(frozen=True)
class Origin:
    """The fires that burn out `compartment` first are among the sets from `first` to `stop`.
    `chances` makes the ranges whose product is P(set | that compartment)."""

    compartment: int
    first: int
    stop: int
    chances: Callable[[], Sequence[Formula]]


class SpreadFormulas:
    """`starts` are burn-outs a year, by compartment. `table` lists the members of the sets."""

    def __init__(
        self,
        at_base: Deterministic,
        buildings: Buildings,
        fires: FireFormulas,
        values: Values,
        tabs: Tabs,
    ) -> None:
        self._model = model = at_base.model
        self._values, self._tabs, self._sheet = values, tabs, tabs.spread
        self._names = model.site.compartments
        self.sets: list[BurntSet] = []
        self.origins: list[Origin] = []
        self.table: Canvas | None = None

        burn_outs: list[list[Formula]] = [[] for _ in self._names]
        for ending, compartment in model.burn_outs:
            burn_outs[compartment].append(fires.endings[model.fires.endings[ending]])
        heading = Text(
            "Burn-outs a year, by where they start", "Totalskador per år, efter startområde"
        )
        rows = zip(self._names, map(total, burn_outs), strict=True)
        self.starts = self._sheet.block(heading, rows).rows if self._names else []
        for building, formulas in buildings.exact:
            self._add_exact(building, formulas)
        large = [compartment for each in buildings.large for compartment in each.compartments]
        if large:
            real = (each for each in large if self._names[each] not in model.site.junctions)
            self._add_large(at_base, sorted(real))

    def label(self, compartments: Sequence[int]) -> str:
        names = [self._names[each] for each in sorted(compartments)]
        return " + ".join([x for x in names if x not in self._model.site.junctions] or names)

    def _add_exact(self, building: Building, formulas: LabelledFormulas) -> None:
        inside, first = building.compartments, len(self.sets)
        starts = [self.starts[each] for each in inside]
        if not building.barriers:
            self.sets.append(BurntSet(inside, starts[0]))
            self.origins.append(Origin(inside[0], first, first + 1, list))
            return
        sets = [sorted(inside[each] for each in members(burnt)) for burnt in formulas.sets]
        labels = [self.label(each) for each in sets]
        outputs = self._outputs(building, formulas, starts)
        if formulas.two_way:
            heading = Text(
                "Probability that exactly these burn, if one of them burns out first",
                "Sannolikhet att just dessa brinner, om en av dem totalskadas först",
            )
            filled = self._sheet.block(heading, zip(labels, outputs, strict=True))
            outputs = [
                row * total(self.starts[each] for each in burnt)
                for row, burnt in zip(filled.rows, sets, strict=True)
            ]
        self.sets += map(BurntSet, sets, outputs)

        def chances(start: int) -> list[Formula]:
            if formulas.two_way:
                return [self._members(sets, first, start), filled]
            alone = [ONE if each == start else ZERO for each in inside]
            given = self._outputs(building, formulas, alone, f" ({self._names[start]})")
            heading = _GIVEN_START.format(start=self._names[start])
            return [self._sheet.block(heading, zip(labels, given, strict=True))]

        stop = len(self.sets)
        self.origins += [Origin(each, first, stop, partial(chances, each)) for each in inside]

    def _outputs(
        self,
        building: Building,
        formulas: LabelledFormulas,
        starts: Sequence[Formula],
        suffix: str = "",
    ) -> list[Formula]:
        """Writes the nodes that the sets need, and returns each set's formula.

        `suffix` marks the rows that rest on other `starts` than the real ones.
        """
        sheet, site, recorder = self._sheet, self._model.site, formulas.recorder
        names = [self._names[each] for each in building.compartments]
        barriers = [self._model.design.barriers[each] for each in building.barriers]
        walls = [place for place, each in enumerate(barriers) if site.wall_of(each)]
        codes = {place: site.quantities[barriers[place].quantity].code for place in walls}
        holds, fails = self._barriers([barriers[place].quantity for place in walls])

        def label(node: int) -> Text:
            if not (meaning := formulas.meanings.get(node)):
                return _STEP
            return meaning.text.format(
                barriers=join(
                    dict.fromkeys(codes.get(x, _OPEN) for x in members(meaning.barriers))
                ),
                burnt=", ".join(names[each] for each in members(meaning.burnt)),
                start=", ".join(names[each] for each in members(meaning.start)),
            )

        wanted, operands_used = set(formulas.sets.values()), set[int]()
        for operands, node in reversed(recorder.nodes.items()):
            if node in wanted or node in operands_used:
                operands_used.update(operands)
        found: dict[int, Formula] = {circuit.ZERO: ZERO, circuit.ONE: ONE}
        for place, hold, fail in zip(walls, holds, fails, strict=True):
            found[recorder.inputs[place]] = hold
            found[recorder.inputs[len(barriers) + place]] = fail
        found |= zip(recorder.inputs[-len(starts) :], starts, strict=True)
        from_starts = set(recorder.inputs[-len(starts) :])
        sheet.heading(Text("Steps, one barrier at a time", "Steg, en brandcellsgräns i taget"))
        for operands, node in recorder.nodes.items():
            if node in wanted or node in operands_used:
                pairs = zip(operands[::2], operands[1::2], strict=True)
                found[node] = f.added(found[a] * found[b] for a, b in pairs)
                if not from_starts.isdisjoint(operands):
                    from_starts.add(node)
                if node in operands_used and len(found[node].parts) > 1:
                    name = label(node) + (suffix if node in from_starts else "")
                    found[node] = sheet.row(name, found[node])
        return [found[node] for node in formulas.sets.values()]

    def _barriers(self, quantities: list[int]) -> tuple[Sequence[Row], Sequence[Row]]:
        """The probabilities that they hold, and that they fail."""
        if not quantities:
            return [], []
        labels = [self._values.label(index) for index in quantities]
        holds = self._sheet.block(
            Text(
                "Probability that each barrier holds",
                "Sannolikhet att varje brandcellsgräns håller",
            ),
            zip(labels, map(self._values.__getitem__, quantities), strict=True),
        )
        codes = [self._model.site.quantities[index].code for index in quantities]
        fails = self._sheet.block(
            Text("Probability that it fails", "Sannolikhet att den brister"),
            [(code, ONE - row) for code, row in zip(codes, holds.rows, strict=True)],
        )
        return holds.rows, fails.rows

    def _members(self, sets: list[list[int]], first: int, compartment: int) -> Formula:
        """A range with 1 for each set that has the compartment, on a sheet of its own."""
        language = self._sheet.language
        if self.table is None:
            purpose = Text(
                "The compartments that can burn together. It splits the loss by where it starts.",
                "De brandceller som kan brinna tillsammans. Används för att fördela "
                "skadekostnaden på startområden.",
            )
            self.table = titled(BURNT_SETS[language], purpose[language], ["", *self._names])
            self.table.widths = {0: 72} | dict.fromkeys(range(1, 1 + len(self._names)), 12)
            self.table.frozen_columns = 1
            for row, each in enumerate(self.sets, TOP_ROWS):
                self.table.cells[row, 0] = Cell(self.label(each.compartments), look.BODY)
                for member in each.compartments:
                    self.table.cells[row, 1 + member] = Cell(1, look.BODY)
        top = TOP_ROWS + first
        flags = [float(compartment in burnt) for burnt in sets]
        return range_at(self.table.name, top, 1 + compartment, flags)

    def _add_large(self, at_base: Deterministic, compartments: list[int]) -> None:
        """Some of the engine's sets at Base, with weights that give its loss for each start."""
        model, losses = self._model, at_base.losses
        start, burnt, chance = model.spread.by_start
        amounts = losses.mean_amounts("total")[len(model.limited) + burnt, 0]
        wanted = losses.given_burn_out("total")
        most = max(SETS_KEPT // len(compartments), _FEWEST_KEPT)
        for compartment in compartments:
            own = np.flatnonzero(start == compartment)
            # The offsets are spread evenly, so that the compartments' errors cancel.
            offset = (0.5 + compartment * _GOLDEN_RATIO) % 1
            kept, weights = representatives(chance[own], amounts[own], most, offset)
            if loss := weights @ amounts[own[kept]]:
                weights *= wanted[compartment] / loss
            sets = [np.flatnonzero(each).tolist() for each in model.spread.sets[burnt[own[kept]]]]
            heading = Text(
                "Share of the burn-outs in {start} that each set stands for",
                "Andel av totalskadorna i {start} som varje kombination står för",
            ).format(start=self._names[compartment])
            rows = zip(map(self.label, sets), weights.tolist(), strict=True)
            shares = self._tabs.constants.constants(heading, rows)
            first = len(self.sets)
            self.sets += map(BurntSet, sets, [self.starts[compartment] * x for x in shares.rows])
            self.origins.append(Origin(compartment, first, len(self.sets), partial(list, [shares])))


def representatives(
    chances: Floats, amounts: Floats, most: int, offset: float = 0.5
) -> tuple[Indexes, Floats]:
    """At most so many of the sets, and the probability that each then stands for.

    It is systematic sampling along the sorted losses, with probability proportional to size. Size
    grows with the loss, so rare large fires keep their place. Sets that weigh most are all kept.
    """
    order = np.argsort(amounts, kind="stable")
    if len(order) <= most:
        return order, chances[order]
    mean = chances @ amounts or 1.0
    sizes = (chances * (amounts + mean))[order]
    is_certain = np.zeros(len(order), np.bool_)
    while True:
        scale = (most - is_certain.sum()) / sizes[~is_certain].sum()
        included = np.where(is_certain, 1, scale * sizes)
        if not (included > 1).any():
            break
        is_certain |= included > 1
    passed = np.floor(np.cumsum(included * ~is_certain) + offset)
    is_kept = is_certain | (np.diff(passed, prepend=0) > 0)
    return order[is_kept], chances[order][is_kept] / included[is_kept]
