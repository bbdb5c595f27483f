"""Sites for the evidence sheets' tests."""

import json

from click.testing import CliRunner

from firerisk_xl.cli import main
from firerisk_xl.pages.input_sheet import HEADER_ROW
from firerisk_xl.pages.template import long_template
from tests.evidence.tables import COMPUTED, TABLES
from tests.sites import SIMPLE, workbook_of

HEAD = "Code,Parameter,Area,Alternative,Min,Base,Max,Distribution,A,B,Computed from\n"


def parameters(*rows):
    return {"Parameters": HEAD + "\n".join(rows)}


def conjugate(*rows, frequency="F,frequency,,,,,,gamma,1,2"):
    """SIMPLE with priors whose updates can be worked out by hand."""
    return SIMPLE | parameters(
        frequency, "S,staff,,,,,,beta,3,2", "K,sprinkler,,,,,,beta,9,1", *rows
    )


def observed(*rows):
    return {"Observations": "Date,Code,Events,Exposure,Estimate,Decay\n" + "\n".join(rows)}


def logged(*rows):
    head = "Date,Entry,Area,Outcome,Worked 1,Failed 1,Failed 2,Branch 1,Alternative\n"
    return {"Fire log": head + "\n".join(rows)}


def quantity(site, code):
    return next(each for each in site.quantities if each.code == code)


def worked_tables(language="en"):
    """The template's input sheets."""
    tables = {}
    for canvas in long_template(language)[1:]:
        rows = [[None] * len(canvas.widths) for _ in range(max(r for r, _ in canvas.cells) + 1)]
        for (row, column), cell in canvas.cells.items():
            rows[row][column] = cell.value
        tables[canvas.name] = rows
    return tables


def firerisk(*arguments):
    done = CliRunner().invoke(main, [str(each) for each in arguments])
    assert done.exit_code == 0, done.output
    return done.stdout


def json_of(path, *more):
    return json.loads(firerisk("run", path, "--iterations", 200, "--json", "-", *more))


def run(tables, folder):
    """The JSON of a real workbook."""
    return json_of(workbook_of(tables, folder / "site.xlsx"))


def filled():
    """The template with every evidence sheet filled in and in use."""
    tables = worked_tables() | TABLES
    for sheet, rows in COMPUTED.items():
        header = tables[sheet][HEADER_ROW]
        tables[sheet] += [[row.get(column) for column in header] for row in rows]
    return tables
