"""Redraws the README's pictures from the examples: python -m workbooks.pictures

It needs the `test` extra, LibreOffice and Poppler's pdftotext and pdftoppm.
"""

from __future__ import annotations

import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image, ImageOps

from tests.office import as_saved_by_excel_16, convert
from workbooks.build import FOLDER

PICTURES = FOLDER.parent / "docs" / "pictures"
_WIDTH = 1100  # pixels
# The shares of a page's width and height that are kept, from its top left corner.
_NO_FOOTER, _FILLED_SURVEY = (1.0, 0.93), (0.426, 0.162)


def _written(command: str, site: str, output: Path, *options: str) -> Path:
    line = [sys.executable, "-m", "firerisk_xl", command, FOLDER / site, "-o", output, *options]
    subprocess.run(line, check=True, stdout=subprocess.DEVNULL)
    return output


def _draw(
    name: str, workbook: Path, title: str, scratch: Path, part: tuple[float, float] = _NO_FOOTER
) -> None:
    """The first printed page that starts with `title`, without its margins."""
    (copy := scratch / f"{name}.xlsx").write_bytes(as_saved_by_excel_16(workbook.read_bytes()))
    pdf = convert(copy, "pdf", scratch)
    pages = subprocess.check_output(["pdftotext", "-layout", pdf, "-"], text=True).split("\f")
    number = str(next(n for n, text in enumerate(pages, 1) if text.lstrip().startswith(title)))
    one_page = ["-f", number, "-l", number, "-singlefile"]
    subprocess.run(["pdftoppm", "-r", "300", "-png", *one_page, pdf, scratch / name], check=True)
    page = Image.open(scratch / f"{name}.png").convert("RGB")
    page = page.crop((0, 0, int(page.width * part[0]), int(page.height * part[1])))
    page = ImageOps.expand(page.crop(ImageOps.invert(page).getbbox()), 20, "white")
    page.thumbnail((_WIDTH, page.height))
    page.quantize(128, Image.Quantize.MAXCOVERAGE).save(PICTURES / f"{name}.png", optimize=True)


def main(scratch: Path) -> None:
    PICTURES.mkdir(exist_ok=True)
    brief = _written("share", "sawmill.xlsx", scratch / "brief.xlsx", "--brief")
    live = _written("live", "sawmill.xlsx", scratch / "model.xlsx")
    _draw("survey", FOLDER / "template-en.xlsx", "Survey", scratch, _FILLED_SURVEY)
    _draw("page-one", brief, "Fire risk analysis", scratch)
    _draw("tornado", brief, "What drives the risk", scratch)
    _draw("live-model", live, "Live model", scratch)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))
