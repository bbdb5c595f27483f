"""The sheet Tornado, which sorts the bars as they are now, for the chart on the front sheet."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from firerisk_xl.live import formulas as f
from firerisk_xl.live import tabs
from firerisk_xl.live.calculation import (
    FIRST_END,
    NOW,
    TOP_ROWS,
    Row,
    fit_numbers,
    put,
    range_at,
    titled,
)
from firerisk_xl.live.formulas import ZERO
from firerisk_xl.live.inputs import LINE
from firerisk_xl.live.plan import Plan
from firerisk_xl.pages import look, phrases
from firerisk_xl.pages.canvas import Block, Canvas, Cell
from firerisk_xl.pages.charts import Series
from firerisk_xl.text import Text

AT_MIN, AT_MAX = (
    Text("Input at Min", "Variabeln vid Min"),
    Text("Input at Max", "Variabeln vid Max"),
)
_CODE, _LABEL, _LOW, _HIGH, _SWING, _WIDTH, _RANK, _PLACE, _BAR, _SORTED = range(10)
_DECIMALS = 9  # bars that agree so far are ties, and keep their order


def tornado_sheet(plan: Plan, loss: Row) -> tuple[Canvas, list[tuple[Series, dict[str, Block]]]]:
    """With the chart's series, and the cells of each."""
    language, count = plan.site.settings.language, len(plan.bars)
    headings = [
        Text("Code", "Kod"),
        Text("Input", "Variabel"),
        Text("Loss at Min", "Resultat vid Min"),
        Text("Loss at Max", "Resultat vid Max"),
        Text("Swing", "Utslag"),
        Text("Share of the widest", "Andel av det största"),
        Text("Rank", "Rang"),
        Text("Place in the chart", "Plats i diagrammet"),
        Text("Row", "Rad"),
        Text("Change from now", "Ändring från nuvarande"),
        AT_MIN,
        AT_MAX,
    ]
    purpose = Text(
        "The expected loss with one input at its Min or Max, and all others as they are now.",
        "Den förväntade skadekostnaden med en variabel vid Min eller Max och övriga vid sina "
        "aktuella värden.",
    )
    canvas = titled(tabs.TORNADO[language], purpose[language], [x[language] for x in headings])
    canvas.widths = dict.fromkeys(range(len(headings)), 11.0) | {_LABEL: 46, _SORTED: 46}
    amount = replace(LINE, number_format=look.amount_format([float(loss.value[NOW])]))
    rows = range(TOP_ROWS, TOP_ROWS + count)

    def column(place: int, stop: int = rows.stop) -> f.Formula:
        values = [canvas.cells[row, place].value for row in range(TOP_ROWS, stop)]
        return range_at(
            canvas.name, TOP_ROWS, place, np.array(values, object if place == _LABEL else float)
        )

    labels = [phrases.shortened(bar.label, 54)[language] for bar in plan.bars]
    # They become results of formulas, where no control character can be stored.
    labels = ["".join(c if c.isprintable() else " " for c in label) for label in labels]
    swings = []
    for place, row in enumerate(rows):
        canvas.cells[row, _CODE] = Cell(plan.bars[place].code, LINE)
        canvas.cells[row, _LABEL] = Cell(labels[place], LINE)
        low = put(canvas, row, _LOW, loss.at(FIRST_END + 2 * place), amount)
        high = put(canvas, row, _HIGH, loss.at(FIRST_END + 2 * place + 1), amount)
        swings.append(put(canvas, row, _SWING, f.abs_(high - low), amount))
    widths = []
    for row, swing in zip(rows, swings, strict=True):
        share = swing / f.max_(column(_SWING))
        rounded = f.call("ROUND", np.round(share.value, _DECIMALS), share, f.number(_DECIMALS))
        style = replace(LINE, number_format=look.number_format("percent", 0))
        widths.append(put(canvas, row, _WIDTH, f.if_(swing > ZERO, rounded, ZERO), style))
    for row, width in zip(rows, widths, strict=True):
        wider = f.count_where(column(_WIDTH) > width)
        put(canvas, row, _RANK, wider + f.count_where(column(_WIDTH, row + 1).equals(width)), LINE)
    for rank, row in enumerate(rows, 1):
        wanted, ranks = put(canvas, row, _PLACE, f.number(rank), LINE), column(_RANK)
        match = f.call("MATCH", np.argmax(ranks.value == rank) + 1.0, wanted, ranks, ZERO)
        found = put(canvas, row, _BAR, match, LINE)
        put(canvas, row, _SORTED, f.index(column(_LABEL), found), LINE)
        for offset, end in enumerate((_LOW, _HIGH), 1):
            put(canvas, row, _SORTED + offset, f.index(column(end), found) - loss.at(NOW), amount)

    fit_numbers(canvas)

    def block(place: int, top: int = rows[0], bottom: int = rows[-1]) -> Block:
        return Block(top, place, bottom, place)

    return canvas, [
        (
            Series(name, labels, [], colour),
            {"name": block(at, TOP_ROWS - 1, TOP_ROWS - 1), "x": block(_SORTED), "y": block(at)},
        )
        for at, name, colour in (
            (_SORTED + 1, AT_MIN, look.BLUE),
            (_SORTED + 2, AT_MAX, look.ORANGE),
        )
    ]
