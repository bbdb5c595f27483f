"""The two sites of report 3113, from their tables as CSV files."""

from __future__ import annotations

import csv
from pathlib import Path

from firerisk_xl.pages.blocks import Heading, PageBlock, Paragraph
from firerisk_xl.pages.canvas import Canvas
from firerisk_xl.pages.template import site_canvases
from firerisk_xl.sheets import format as f
from firerisk_xl.sheets.schema import Entry, Sheet
from firerisk_xl.sheets.setting_table import SETTINGS

CASES = Path(__file__).resolve().parent / "cases"
FOLDERS = {"abb": "abb-358", "avesta": "avesta-nyby"}

_SOURCE = (
    "The figures are from Johansson (2000), report 3113, Department of Fire Safety Engineering, "
    "Lund University. The event tree is reconstructed from the report's text, and nothing is "
    "adjusted to meet its results. Where the report can be read in several ways, this workbook "
    "reads it as follows."
)
_READINGS = {
    "abb": (
        "The report gives about 290 kSEK a year and says that this is after the deductible. Here "
        "it is the total, 287, that comes near; after the deductible it is 265.",
        "Appendix 3 has 0.7 for barrier P22 and table 45 has 0.9. This workbook follows the "
        "appendix. Following the table gives 268 in total and 246 after the deductible, and then "
        "the sprinkler swing (123 to 369) agrees with chapter 5. No single reading agrees with "
        "everything in the report.",
        "The report has no inputs for fires in the other tenants' premises, so they cost nothing.",
        "The discount rate of 10 % is our example and does not come from the report.",
    ),
    "avesta": (
        "The report gives about 26,000 kSEK a year; this workbook gives 27,075.",
        "There is no deductible, waiting period, alarm reliability or cost of small and medium "
        "fires, as the report has none. For that reason P133 and P136 are not used either.",
        "Oljerum and Pallager cost nothing in themselves, which Checks warns about. Their fires "
        "count by spreading through barriers P151 and P152. With P138 and P139 in their place the "
        "result is about 22,700.",
        "For a destroyed compartment, Min and Max are in the proportions of table 43.",
    ),
}
_NOTES = {
    ("abb", "P1"): "Table 36: mean 0.79, standard deviation 0.176",
    ("abb", "D1"): "Johansson 1999, report 3102, ch. 7",
    ("abb", "P94"): "The report's Min of 0.1 exceeds its Base, and is taken as 0.01",
    ("abb", "P22"): "See About",
    ("avesta", "P1"): "A flat prior, updated with 60 fires over 6 years",
    ("avesta", "K0"): "Not costed in the report",
    ("avesta", "K00"): "For machines missing from table 43",
}


def published(name: str) -> list[Canvas]:
    folder = CASES / FOLDERS[name]
    keys = {setting.name.en: key for key, setting in SETTINGS.items()}
    settings = {keys[row["Setting"]]: row["Value"] for row in _rows(folder / "site.csv")}
    tables = {
        sheet: [_entry(name, sheet, row) for row in _rows(file)]
        for sheet in f.TEMPLATE_SHEETS[1:]
        if (file := folder / f"{sheet.name.en.lower()}.csv").exists()
    }
    remarks: list[PageBlock] = [Heading("About this example"), Paragraph(_SOURCE)]
    return site_canvases(settings, tables, "en", [*remarks, *map(Paragraph, _READINGS[name])])


def _rows(file: Path) -> list[dict[str, object]]:
    with file.open(encoding="utf-8", newline="") as stream:
        return [{k: _value(v) for k, v in row.items()} for row in csv.DictReader(stream)]


def _value(text: str) -> object:
    try:
        return float(text)
    except ValueError:
        return text or None


def _entry(name: str, sheet: Sheet, row: dict[str, object]) -> Entry:
    entry = {column: row.get(column.name.en) for column in sheet.columns}
    entry[f.STEP] = tuple(value for heading, value in row.items() if heading.startswith("Step"))
    entry[f.NOTE] = _NOTES.get((name, str(row.get("Code"))))
    return entry
