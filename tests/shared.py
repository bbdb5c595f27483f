"""Public files that may not be copied into the project, and lie beside it in ../shared.

Tests that need them skip where the folder is absent. Where it is incomplete they skip too, except
under CI: there they run and fail. The files are listed by name so that a missing one cannot
silently remove its test.
"""

import os
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / "shared"

WORKBOOKS = [
    SHARED / "corpus" / "workbooks" / f"{name}.xlsx"
    for name in (
        "cal_date_1904",
        "cal_pictures_in_cell_and_over_cell",
        "cal_pivots",
        "cx_AllShapes",
        "cx_sparklines",
        "php_dataValidation2Test",
        "php_excelChartsTest",
        "poi_64759",
        "poi_WithChartSheet",
        "poi_WithDrawing",
        "poi_simple-monthly-budget",
        "poi_xlookup",
        "xw_header_image01",
    )
]
STRICT_WORKBOOK = SHARED / "corpus" / "workbooks" / "poi_SampleSS.strict.xlsx"
ARALIA_TREES = [
    SHARED / "corpus" / "aralia" / f"{name}.xml"
    for name in (
        "baobab1",
        "chinese",
        "das9201",
        "das9204",
        "das9207",
        "das9209",
        "das9601",
        "edf9202",
        "edf9206",
        "edfpa15r",
        "ftr10",
        "isp9602",
        "isp9605",
        "jbd9601",
    )
]
ARALIA_RESULTS = SHARED / "corpus" / "aralia" / "expected.csv"
DANISH_LOSSES = SHARED / "corpus" / "losses" / "danish.csv"
FPRF_WAREHOUSE = SHARED / "cases" / "fprf-warehouse.xlsx"
_REPORTS = [
    SHARED / "reports" / name
    for name in ("000_f2bd3263eac2613e.txt", "001_f3168b6810084188.txt", "004_4296b28831d600b6.txt")
]


def _reason_to_skip():
    if not SHARED.is_dir():
        return "../shared is absent"
    files = (
        *WORKBOOKS,
        STRICT_WORKBOOK,
        *ARALIA_TREES,
        ARALIA_RESULTS,
        DANISH_LOSSES,
        *_REPORTS,
        FPRF_WAREHOUSE,
    )
    missing = [file.name for file in files if not file.is_file()]
    if missing and not os.environ.get("CI"):
        return f"../shared lacks {len(missing)} files, such as {missing[0]}"
    return ""


needs_shared = pytest.mark.skipif(bool(_reason := _reason_to_skip()), reason=_reason)
