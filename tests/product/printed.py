"""Checks on a workbook as LibreOffice prints it."""

import os
import re
import shutil
import subprocess

import pytest

needs_poppler = pytest.mark.skipif(
    not shutil.which("pdftotext") and not os.environ.get("CI"), reason="pdftotext is not on PATH"
)


def printed_pages(pdf):
    """The lines of each page."""
    text = subprocess.check_output(["pdftotext", "-layout", pdf, "-"], encoding="utf-8")
    pages = text.split("\f")[:-1]
    return [[line.strip() for line in page.splitlines() if line.strip()] for page in pages]


def assert_prints_well(pdf, titles):
    pages = printed_pages(pdf)
    text = "\n".join(line for page in pages for line in page)
    assert set(titles) <= {page[0] for page in pages}
    assert all(len(page) > 1 for page in pages), "a page holds only its footer"
    assert not re.search(r"###|#REF!|#N/A|Err:\d|\bnan\b|\binf\b|\{\w+\}", text)
