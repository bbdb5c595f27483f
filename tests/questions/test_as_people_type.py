"""Nothing on the sheets of format 2 is dropped or misread in silence."""

import openpyxl
import pytest
from click.testing import CliRunner

from firerisk_xl.cli import main
from firerisk_xl.model.questions import LossDefinitions, loss_definitions_of, tables_of
from tests.questions.test_sheets_and_pages import CHOICE, TWO
from tests.sites import problems_of, site_of, workbook_of


@pytest.mark.parametrize(
    ("sheet", "table", "told"),
    [
        ("Tables", "Table,Rows,Steps\nT,S,0.5;0.6", 'C1: The column "Steps" is not read'),
        ("Tables", "Table,Rows,Row values,Across\nT,S,0.5;0.6,K", 'meant as "Columns"'),
        ("Tables", "Table,Rows,Row values\nT,C3,100 200 300", "single value 100,200,300"),
        ("Tables", "Table,Rows,Row values (MSEK)\nT,C3,1;2", "another unit"),
        ("Stress cases", "Case,Input,Value (MSEK)\nDear,C3,1", "another unit"),
        ("Maximum losses", "Name,OK\nPML,staff; sprinkler", 'meant as "Works"'),
        ("Maximum losses", "Name,Walls fail below\nPML,0.5", 'meant as "Barriers fail up to"'),
        ("Maximum losses", "Name,Fails\nPML,staff\n\nAs agreed", '"As agreed" is read as a row'),
        ("Alternatives", "Alternative,Lifetime (months)\nNow,96", "another unit than years"),
        ("Costs", "Outcome,Type,Base,Cap\nsmall,property,1,9", 'meant as "Largest"'),
    ],
)
def test_what_may_be_meant_is_named_with_its_cell(sheet, table, told):
    site = TWO | {"Site": "Setting,Value\nFormat,2\nUnit,kSEK", sheet: table}
    assert any(told in each and sheet in each for each in problems_of(site))


def test_other_words_and_lines_are_read():
    site = site_of(
        TWO
        | {
            "Alternatives": "Alternative,Service life\nNow,8",
            "Maximum losses": "Name,Working,Does not work,Threshold\nPML,staff,sprinkler,0.5",
            "Tables": [["Table", "Rows", "Row steps"], ["T", "C3", "100; 200\n300"]],
        }
    )
    (definition,) = loss_definitions_of(site)
    assert (len(definition.works), len(definition.fails), definition.threshold) == (1, 1, 0.5)
    assert (site.alternatives[0].lifetime, tables_of(site)[0].rows.values) == (8, (100, 200, 300))


def test_sheets_of_the_users_own_cost_no_error_and_change_nothing():
    own = {
        "Maximum losses": "Name,Amount\nEML,4000\nMFL,9000",
        "Losses": "Date,Amount,Cause\n2020,300,Welding",
        "Stress cases": "Case,Value\nFlood,3",
        "Tables": "Profile,Weight\nHEA 200,42",
        "Insurance": "Year,Insurer,Premium\n2020,Mutual,300",
    }
    assert loss_definitions_of(site_of(TWO | own)) == LossDefinitions().definitions


@pytest.mark.slow
def test_a_format_1_workbook_gives_any_alternative_in_detail(tmp_path):
    old = CHOICE | {"Site": None, "Alternatives": "Alternative\nBare\nSprinklers"}
    command = ["run", str(workbook_of(old, tmp_path / "site.xlsx")), "--iterations", "20"]
    refused = CliRunner().invoke(main, [*command, "--detail", "Wall"])
    assert refused.exit_code == 1 and "The site has: Bare; Sprinklers" in refused.output
    assert CliRunner().invoke(main, [*command, "--detail", "sprinklers"]).exit_code == 0
    rows = openpyxl.load_workbook(tmp_path / "site.xlsx")["Sensitivity"].values
    assert "Every uncertain input: Sprinklers" in {cell for row in rows for cell in row}
