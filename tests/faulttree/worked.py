"""The template's worked site as tables, with the example trees on top."""

from firerisk_xl.pages.input_sheet import HEADER_ROW
from firerisk_xl.pages.template import long_template
from tests.faulttree.tables import COMPUTED, TABLES
from tests.sites import rows_of


def table_of(canvas):
    rows, columns = (1 + max(place) for place in zip(*canvas.cells, strict=True))
    return [
        [cell.value if (cell := canvas.cells.get((r, c))) else None for c in range(columns)]
        for r in range(HEADER_ROW, rows)
    ]


def worked_tables(language="en"):
    return {canvas.name: table_of(canvas) for canvas in long_template(language) if canvas.tables}


def with_trees():
    tables = worked_tables() | TABLES
    for name, table in COMPUTED.items():
        header, *rows = rows_of(table)
        tables[name] += [
            list(map(dict(zip(header, row, strict=True)).get, tables[name][0])) for row in rows
        ]
    return tables
