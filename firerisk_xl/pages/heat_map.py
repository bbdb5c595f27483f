"""A sensitivity table as a heat map, with a line where the decision flips."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from firerisk_xl.analysis.study import Study
from firerisk_xl.analysis.valuation import baseline_of
from firerisk_xl.analysis.what_if import Changes, FilledTable, first_values
from firerisk_xl.model.questions import TableAxis
from firerisk_xl.pages import phrases
from firerisk_xl.pages.blocks import Content, Field, Heading, Marked, PageBlock, Paragraph, Table
from firerisk_xl.pages.canvas import Side
from firerisk_xl.pages.decisions.words import against, listed, npv_name, quoted
from firerisk_xl.text import Text, decimals, join

# The darkest shades, on which black figures are still easy to read.
_COSTLY, _GAINFUL = (240, 160, 110), (130, 190, 225)
_PALEST = 0.25  # of a net present value, whose sign must show
_FRACTIONS = ("Min", "¼", "½", "¾", "Max")


def heat_map(study: Study, found: FilledTable, lead: int, room: int) -> Iterator[PageBlock]:
    """The row headings span the page's first `lead` columns, and `room` more are free."""
    table, values = found.table, found.values
    yield Heading(table.name)
    yield Paragraph(join(_sentences(study, found), " "))
    down = _headings(found.rows, table.rows)
    corner = _label(study, table.rows)
    largest = float(np.abs(values).max())
    result, caption = (
        Text("Expected loss", "Förväntad skadekostnad"),
        phrases.expected_loss(study.settings),
    )
    if table.result == "npv":
        result = npv_name(study.settings)
        caption = phrases.in_unit(result, study.settings)
    if not table.columns:
        yield Table(
            [
                Field(corner, "typed", lead),
                Field(result, "amount"),
                Field(
                    Text("Change from Base", "Ändring från grundfallet"), "amount", largest=largest
                ),
            ],
            [
                [heading, _cell(found, row, 0), _change(float(values[row, 0]), found.at_base)]
                for row, heading in enumerate(down)
            ],
            caption=caption,
        )
        return
    across = _headings(found.columns, table.columns)
    corner = _label(study, table.columns) + " →\n" + corner + " ↓"
    for first in range(0, len(across), room):
        columns = range(first, min(first + room, len(across)))
        rows: list[list[Content | Marked]] = [
            [heading, *(_cell(found, row, column) for column in columns)]
            for row, heading in enumerate(down)
        ]
        fields = (Field(across[column], "amount", largest=largest) for column in columns)
        yield Table([Field(corner, "typed", lead), *fields], rows, caption=caption)


def _change(value: float, base: float) -> float:
    return value - base if abs(value - base) > 1e-12 * abs(base) else 0.0


def _cell(found: FilledTable, row: int, column: int) -> Marked:
    values, value = found.values, float(found.values[row, column])
    if found.table.result == "npv":
        shade = _GAINFUL if value > 0 else _COSTLY
        depth = _PALEST + (1 - _PALEST) * abs(value) / (np.abs(values).max() or 1)
    else:
        shade, depth = _COSTLY, _change(value, values.min()) / (np.ptp(values) or 1)
    fill = "#" + "".join(f"{round(255 + depth * (part - 255)):02X}" for part in shade)
    if (decisions := found.decisions) is None:
        return Marked(value, fill=fill)
    here = decisions[row, column]
    neighbours: dict[Side, tuple[int, int]] = {
        "top": (row - 1, column),
        "bottom": (row + 1, column),
        "left": (row, column - 1),
        "right": (row, column + 1),
    }
    heavy = tuple(
        side
        for side, (r, c) in neighbours.items()
        if 0 <= r < values.shape[0] and 0 <= c < values.shape[1] and decisions[r, c] != here
    )
    is_bold = found.table.result == "loss" and here != found.decision_at_base
    return Marked(value, "strong" if is_bold else "plain", fill=fill, heavy=heavy)


def _label(study: Study, axis: TableAxis) -> Text:
    measures = {study.site.quantities[index].measure for index in axis.input.members}
    return phrases.with_unit(axis.input.label, measures, study.settings)


def _is_one_number(steps: Changes) -> bool:
    return all(len(set(step.values())) == 1 for step in steps)


def _headings(steps: Changes, axis: TableAxis) -> list[Text]:
    """All with the same decimals: those typed, or else enough to tell the steps apart."""
    if not _is_one_number(steps):
        return [Text(each, each) for each in _FRACTIONS]
    values = first_values(steps)
    most = 12 if axis.values else max(decimals(values[1] - values[0], 2), 0)
    exact = (n for n in range(most + 2) if all(np.isclose(round(x, n), x, 1e-6, 0) for x in values))
    field = f"{{x:,.{next(exact, most)}f}}"
    return [Text(field, field).format(x=value) for value in values]


def _sentences(study: Study, found: FilledTable) -> Iterator[Text]:
    site, table = study.site, found.table
    names = [alternative.name for alternative in site.alternatives]
    if table.result == "npv":
        which = against(names[table.alternative], names[baseline_of(site)])
        what = npv_name(study.settings) + Text(" of ", " för ") + which
    else:
        what = Text("Expected loss a year", "Förväntad skadekostnad per år")
        what += Text(" with ", " med ") + quoted(names[table.alternative]) if names[1:] else ""
    yield Text(
        "{what}, with all else at Base. In the base case it is {base}.",
        "{what}, med övriga variabler vid grundvärden. Grundfallet ger {base}.",
    ).format(what=what, base=phrases.money(study.settings, found.at_base))
    if found.decisions is not None:
        yield from _pays(found) if table.result == "npv" else _best(study, found, names)
    for axis, steps in ((table.rows, found.rows), (table.columns, found.columns)):
        if axis and len(steps[0]) > 1:
            yield _several(study, axis, steps)


def _pays(found: FilledTable) -> Iterator[Text]:
    pays = found.values > 0
    if pays.all():
        yield Text("It pays throughout the table.", "Alternativet lönar sig i hela tabellen.")
    elif not pays.any():
        yield Text("It pays nowhere in the table.", "Alternativet lönar sig ingenstans i tabellen.")
    else:
        yield Text(
            "The decision flips at the thick line: it pays where the figure is above 0.",
            "Gränsen går vid den tjocka linjen: alternativet lönar sig där värdet är över 0.",
        )


def _best(study: Study, found: FilledTable, names: Sequence[str]) -> Iterator[Text]:
    assert found.decisions is not None
    others = sorted(set(found.decisions.ravel().tolist()) - {found.decision_at_base})
    leader, name = quoted(names[found.decision_at_base]), npv_name(study.settings)
    value = Text(name.en.lower(), name.sv.lower())
    if not others:
        yield Text(
            "Of the alternatives, {leader} has the highest {value} throughout.",
            "Av alternativen har {leader} högst {value} i hela tabellen.",
        ).format(leader=leader, value=value)
    else:
        rivals = [
            quoted(names[each]) + _where(found, each) if others[1:] else quoted(names[each])
            for each in others
        ]
        yield Text(
            "Of the alternatives, {leader} has the highest {value} in the base case. "
            "Where the figures are bold{beyond}, the lead goes to {rivals}.",
            "Av alternativen har {leader} högst {value} i grundfallet. Där värdena står i "
            "fetstil{beyond} är {rivals} bäst.",
        ).format(
            leader=leader,
            value=value,
            beyond=Text(", beyond the thick line", ", bortom den tjocka linjen,")
            if np.ptp(found.decisions)
            else "",
            rivals=listed(rivals),
        )
    settings = study.settings
    limits = (
        settings.budget,
        settings.expected_loss_limit,
        settings.upper_loss_line,
        settings.upper_fn_line,
    )
    if any(a.is_combinable for a in study.site.alternatives) or set(limits) != {None}:
        yield Text(
            "That leaves packages, budget and criteria aside.",
            "Hänsyn tas då inte till paket, budget eller kriterier.",
        )


def _where(found: FilledTable, decision: int) -> Text:
    """One cell that has the decision, which tells its region from the others."""
    row, column = np.argwhere(found.decisions == decision)[0].tolist()
    at = [_headings(found.rows, found.table.rows)[row]]
    if found.table.columns:
        at.append(_headings(found.columns, found.table.columns)[column])
    return Text(" (as at {at})", " (som vid {at})").format(at=listed(at))


def _several(study: Study, axis: TableAxis, steps: Changes) -> Text:
    text = Text(
        "{label} stands for {n} values, which go together in equal steps from their Min to their "
        "Max.",
        "{label} omfattar {n} värden, som följs åt i lika stora steg från Min till Max.",
    )
    if axis.values:
        text = Text(
            "{label} stands for {n} values, which are all set alike",
            "{label} omfattar {n} värden, som alla sätts lika",
        )
        is_absent = any(not study.site.quantities[index].base for index in steps[0])
        text += (
            Text(", also those that are 0 at Base.", ", även de vars grundvärde är 0.")
            if is_absent
            else "."
        )
    return text.format(label=quoted(axis.input.label), n=len(steps[0]))
