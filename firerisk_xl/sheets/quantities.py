"""Makes a quantity of a row, and gives each quantity its code and any computed value."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace

from firerisk_xl.model.quantity import Measure, Quantity
from firerisk_xl.sheets import format as f
from firerisk_xl.sheets.quantity_values import ENDS, UNKNOWN, Ends, Values, read_values
from firerisk_xl.sheets.reading import Reading
from firerisk_xl.sheets.spelling import Names
from firerisk_xl.sheets.table import Row
from firerisk_xl.text import Text, fold

CODE_TAKEN = Text(
    'The code "{code}" is also used for {cell}. Give each row its own.',
    'Koden "{code}" används också för {cell}. Ge varje rad en egen.',
)


def read_quantity(
    reading: Reading,
    row: Row,
    measure: Measure,
    label: Text,
    thing: tuple[str, ...],
    alternative: str = "",
    ends: Ends = ENDS,
    default_base: float | None = None,
) -> int:
    """Add the row's quantity and return its index. `thing` says what it is about.

    `default_base` fills a blank Base that the distribution does not give.
    """
    index = len(reading.quantities)
    code = row.name(f.CODE)
    if code and (first := reading.codes.setdefault(fold(code), index)) != index:
        row.error(f.CODE, CODE_TAKEN.format(code=code, cell=reading.quantities[first].cell))
    if row.has(f.COMPUTED_FROM):
        reading.computed[index] = row
        _refuse_values(row)
        values: Values = UNKNOWN
    else:
        values = read_values(reading, row, code, measure, ends, default_base)
    link = row.name(f.LINK)
    reading.quantities.append(
        Quantity(
            code,
            label,
            measure,
            *values,
            link=link and reading.links.add(link),
            alternative=alternative,
            identity=fold("|".join((row.table.sheet.name.en, *thing, alternative))),
            cell=row.cell(f.COMPUTED_FROM if index in reading.computed else ends[1]),
            note=row.remark(f.NOTE),
            source=row.remark(f.SOURCE),
        )
    )
    return index


def _refuse_values(row: Row) -> None:
    for column in (*ENDS, f.DISTRIBUTION, f.A, f.B):
        if row.has(column):
            row.error(
                column,
                Text(
                    "The row has both {column} and Computed from. Clear one of them.",
                    "Raden har både {column} och Beräknas från. Töm det ena.",
                ).format(column=column.name),
            )


def gather_points(reading: Reading) -> None:
    for row in reading.rows(f.DISTRIBUTIONS):
        if code := row.name(f.POINT_CODE):
            reading.points.setdefault(fold(code), []).append(row)


def finish_quantities(reading: Reading) -> None:
    """Once all sheets are read: fill in computed rows and blank codes."""
    sources = Names(reading.sources)
    for index, row in reading.computed.items():
        typed = row.name(f.COMPUTED_FROM)
        if name := sources.find(typed):
            reading.quantities[index] = reading.sources[name](reading.quantities[index], row)
        else:
            message = Text(
                'No fault tree or estimate is called "{typed}".',
                'Inget felträd och ingen skattning heter "{typed}".',
            )
            row.error(f.COMPUTED_FROM, message.format(typed=typed) + sources.suggestion(typed))
    _derive_codes(reading)
    codes = Names(quantity.code for quantity in reading.quantities)
    for first, *_ in reading.points.values():
        typed = first.name(f.POINT_CODE)
        message = Text(
            'Nothing uses these points: no row with the code "{code}" is discrete.',
            'Inget använder dessa punkter: ingen rad med koden "{code}" är diskret.',
        ).format(code=typed)
        first.warn(
            f.POINT_CODE, message if codes.find(typed) else message + codes.suggestion(typed)
        )


def _derive_codes(reading: Reading) -> None:
    """Counted within each sheet, so that blank rows and a sheet's language change nothing."""
    taken = {*reading.codes, *(fold(quantity.link) for quantity in reading.quantities)}
    counts: Counter[str] = Counter()
    for index, quantity in enumerate(reading.quantities):
        prefix = quantity.identity[:1].upper()
        counts[prefix] += 1
        if not quantity.code:
            code = f"{prefix}{counts[prefix]}"
            while fold(code) in taken:
                code += "a"
            taken.add(fold(code))
            reading.quantities[index] = replace(quantity, code=code)
