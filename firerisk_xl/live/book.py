"""The whole live model, as canvases for either host."""

from __future__ import annotations

import numpy as np

from firerisk_xl.analysis.study import Study
from firerisk_xl.live.about import about, held_in_brief
from firerisk_xl.live.calculation import BASE, FIRST_CASE_COLUMN, NOW, Calculation
from firerisk_xl.live.check import Comparison
from firerisk_xl.live.front import NOW_HEADING, Front, SeriesCells
from firerisk_xl.live.inputs import Inputs
from firerisk_xl.live.plan import Plan
from firerisk_xl.live.results import LiveResults, live_results
from firerisk_xl.live.tabs import Tabs
from firerisk_xl.live.tornado import tornado_sheet
from firerisk_xl.live.values import Values
from firerisk_xl.model.costs import PAYERS
from firerisk_xl.pages.canvas import Canvas
from firerisk_xl.pages.layout import lay_out
from firerisk_xl.text import Text
from firerisk_xl.version import __version__

_STAGE = Text("Live model", "Interaktiv modell")
_LOSS_NOW = Text("Expected loss a year, now", "Förväntad skadekostnad per år, nu")
_STAMP = Text(
    "Made {when} from inputs {inputs}, by firerisk_xl {version}",
    "Skapad {when} med firerisk_xl {version}, indata {inputs}",
)


def live_model(study: Study) -> list[Canvas]:
    plan, language = Plan(study), study.settings.language
    inputs = Inputs(plan)
    front, second = Front(plan, inputs), inputs.second_sheet()
    ends = [f"{bar.code} {end}" for bar in plan.bars for end in ("Min", "Max")]
    cases = [Text("Base", "Grund")[language], NOW_HEADING[language], *ends]
    tabs = Tabs(Calculation(language, cases, len(plan.models)))
    study.progress(_STAGE, 0.1)

    # Both sides of an IF are worked out here, also one that it guards against.
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        values = Values(plan, inputs, tabs)
        results = live_results(plan, values, tabs)
        study.progress(_STAGE, 0.5)
        compared = Comparison(plan, results)
        compared.ensure_agreement()
        check, check_holds = compared.sheet(inputs)
        last = [check]
        bars: SeriesCells = []
        if plan.bars:
            tornado, bars = tornado_sheet(plan, results.expected[0][study.settings.perspective])
            last.insert(0, tornado)
        front.add_status(check_holds, results, values, held_in_brief(plan))
        front.add_results(results, compared, bars)
        loss = compared.expected[0][study.settings.perspective]
        inputs.add_loss(second, _LOSS_NOW, loss.row.at(NOW), loss.engine[BASE])

    tabs.calculation.settle()
    sheets = {sheet: sheet.canvas() for sheet in tabs.in_order if sheet.lines}
    _name_results(sheets[tabs.results], results)
    following = [*sheets.values(), *last]
    if results.burnt_sets:
        following.insert(1, results.burnt_sets)
    purposes = [(each.name, str(each.cells[1, 0].value)) for each in following]
    when = f"{study.made:%Y-%m-%d %H:%M}"
    stamp = _STAMP.format(when=when, inputs=study.site.fingerprint, version=__version__)
    described = lay_out(about(plan, compared, purposes), None, language, stamp)
    return [front.canvas, second, described, *following]


def _name_results(canvas: Canvas, results: LiveResults) -> None:
    rows = {
        f"{kind}_{count}": figures[kind]
        for count, figures in enumerate(results.expected, 1)
        for kind in ("total", *PAYERS)
    }
    rows |= {f"npv_{count}": each.npv for count, each in enumerate(results.investments, 1)}
    canvas.names = {name: (row.row, FIRST_CASE_COLUMN + NOW) for name, row in rows.items()}
