"""The formulas beside the engine: on the sheet Check at Base, and here in every case."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from firerisk_xl.analysis.decisions.investment import alternatives, npvs_at
from firerisk_xl.analysis.valuation import annuity_of, baseline_of
from firerisk_xl.arrays import Floats
from firerisk_xl.live import formulas as f
from firerisk_xl.live import tabs
from firerisk_xl.live.calculation import BASE, NOW, TOP_ROWS, Row, put, range_at, titled
from firerisk_xl.live.formulas import ZERO, Formula
from firerisk_xl.live.inputs import LINE, STUDY, Inputs
from firerisk_xl.live.losses import place_of
from firerisk_xl.live.plan import Plan
from firerisk_xl.live.results import LiveResults
from firerisk_xl.live.values import ROUNDING
from firerisk_xl.model.costs import MONEY_KINDS, Kind
from firerisk_xl.pages import look, phrases
from firerisk_xl.pages.canvas import Canvas, Cell, Style
from firerisk_xl.pages.decisions.words import npv_name
from firerisk_xl.problems import FireRiskError
from firerisk_xl.text import Text, say

EXACT, ROUGH = ROUNDING, 0.01  # the differences that the check allows

_NEGLIGIBLE = 1e-6  # of the total, below which a part of it is no measure of its own error
_DISAGREES = Text(
    "The live model was not written, as its formulas would not give the study's figures: {what} "
    "differs by {share:.2g} of its size. That is a fault in firerisk_xl; please report it.",
    "Den interaktiva modellen skrevs inte, eftersom formlerna inte skulle ge utredningens "
    "resultat: {what} avviker med {share:.2g} av sitt värde. Det är ett fel i firerisk_xl; anmäl "
    "det gärna.",
)


@dataclass(frozen=True)
class Compared:
    """A result, with the engine's figure and what a difference is a share of, both [cases]."""

    alternative: str
    label: Text | str
    row: Row
    engine: Floats
    size: Floats

    @property
    def errors(self) -> Floats:
        return np.asarray(np.abs(self.row.value - self.engine))

    @property
    def shares(self) -> Floats:
        return np.asarray(self.errors / self.size)


class Comparison:
    """`expected` and `npvs` are by alternative. `by_compartment` are compared only at Base."""

    def __init__(self, plan: Plan, results: LiveResults) -> None:
        self._plan, site = plan, plan.site
        names = [each.name for each in site.alternatives]
        self.expected: list[dict[Kind, Compared]] = []
        for name, model, rows in zip(names, plan.models, results.expected, strict=True):
            chunks = [[x.expected(kind) for kind in rows] for x in model.in_chunks(plan.cases)]
            engine = dict(zip(rows, np.hstack(chunks), strict=True))
            self.expected.append({})
            for kind, row in rows.items():
                least = _NEGLIGIBLE * engine["total"] if kind in MONEY_KINDS else 0
                size = _above_zero(np.maximum(engine[kind], least))
                label = phrases.KIND_NAMES[kind]
                self.expected[-1][kind] = Compared(name, label, row, engine[kind], size)

        kind = site.settings.perspective
        parts: dict[str, float] = defaultdict(float)
        for share in plan.study.deterministic().by_area():
            parts[place_of(site, share.name)] += share.expected[kind]
        whole = self.expected[0][kind].size[:1]
        self.by_compartment = [
            Compared(names[0], name, row, np.array([parts[name]]), whole)
            for name, row in results.by_compartment.items()
        ]

        self.npvs: list[Compared] = []
        if results.investments:
            npvs = npvs_at(plan.study, alternatives(plan.study), plan.cases)
            # A difference of two risks is no more exact than they are.
            risk = self.expected[baseline_of(site)][kind].size * annuity_of(site.settings)
            for name, each, npv in zip(names, results.investments, npvs, strict=True):
                size = np.maximum(np.abs(npv), risk)
                self.npvs.append(Compared(name, npv_name(site.settings), each.npv, npv, size))

    def in_every_case(self) -> Iterator[Compared]:
        for each in self.expected:
            yield from each.values()
        yield from self.npvs

    def ensure_agreement(self) -> None:
        """Stops a workbook from being written if the engine has a rule that the formulas lack."""
        for each in self.in_every_case() if self._plan.is_exact else ():
            if not (share := float(each.shares.max())) <= 100 * EXACT:
                what = Text("", "") + each.label + f" ({each.alternative})"
                raise FireRiskError(_DISAGREES.format(what=what, share=share))

    def sheet(self, inputs: Inputs) -> tuple[Canvas, Formula]:
        """With a formula that is true while the check holds."""
        language = self._plan.site.settings.language
        headings = [
            phrases.ALTERNATIVE,
            Text("Figure", "Resultat"),
            Text("Formulas at Base", "Formler vid grundvärden"),
            Text("Formulas now, if nothing is typed", "Formler nu, om inget är inskrivet"),
            STUDY,
            Text("Measured against", "Mäts mot"),
            Text("Relative difference", "Relativ skillnad"),
        ]
        purpose = Text(
            "The formulas of this workbook beside the figures that the study's program worked out.",
            "Arbetsbokens formler jämförda med resultaten från utredningens beräkningsprogram.",
        )
        canvas = titled(
            tabs.CHECK[language], purpose[language], [say(x, language) for x in headings]
        )
        canvas.widths = dict(enumerate((34, 34, 16, 18, 16, 16, 14)))
        small = replace(LINE, number_format=look.EXPONENT)

        def summary(row: int, label: Text, formula: Formula, style: Style = small) -> Formula:
            canvas.cells[row, 0] = Cell(label[language], look.toned(look.BODY, "strong"))
            return put(canvas, row, 6, formula, style)

        top = TOP_ROWS + 4
        typed = summary(
            TOP_ROWS + 2, Text("Typed values", "Inskrivna värden"), inputs.count_typed(), LINE
        )
        differences = []
        for row, each in enumerate([*self.in_every_case(), *self.by_compartment], top):
            for column, text in enumerate((each.alternative, each.label)):
                canvas.cells[row, column] = Cell(say(text, language), LINE)
            base = put(canvas, row, 2, each.row.at(BASE), LINE)
            now = put(canvas, row, 3, f.if_(typed > ZERO, base, each.row.at(NOW)), LINE)
            study = put(canvas, row, 4, f.number(each.engine[BASE]), LINE)
            size = put(canvas, row, 5, f.number(each.size[BASE]), LINE)
            difference = f.max_(f.abs_(base - study), f.abs_(now - study)) / size
            differences.append(put(canvas, row, 6, difference, small).value)
        largest = f.max_(range_at(canvas.name, top, 6, differences))
        largest = summary(TOP_ROWS, Text("Largest difference", "Största skillnad"), largest)
        allowed = f.number(EXACT if self._plan.is_exact else ROUGH)
        holds = largest <= summary(TOP_ROWS + 1, Text("Allowed", "Tillåten"), allowed)
        return canvas, f.call("IFERROR", holds.value, holds, ZERO)


def _above_zero(sizes: Floats) -> Floats:
    return np.where(sizes > 0, sizes, 1)
