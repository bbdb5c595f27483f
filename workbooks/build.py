"""Rebuilds the templates and the examples: python -m workbooks.build"""

from __future__ import annotations

from pathlib import Path

from firerisk_xl.analysis.study import Study
from firerisk_xl.examples import EXAMPLES
from firerisk_xl.pages.book import result_canvases
from firerisk_xl.pages.template import template
from firerisk_xl.text import LANGUAGES
from firerisk_xl.xlsx.graft import graft
from firerisk_xl.xlsx.package import Package
from firerisk_xl.xlsx.render import render
from firerisk_xl.xlsx.site_file import site_in
from workbooks.abb_1999 import abb_1999
from workbooks.published import published
from workbooks.sawmill import sawmill

FOLDER = Path(__file__).resolve().parent
TEMPLATES = {f"template-{language}": language for language in LANGUAGES}
NAMES = (*TEMPLATES, *EXAMPLES)
_BUILDERS = {"sawmill": sawmill, "abb-1999": abb_1999}


def build(name: str) -> bytes:
    if name in TEMPLATES:
        return render(template(TEMPLATES[name]))
    inputs = _BUILDERS[name]() if name in _BUILDERS else published(name)
    package = Package.from_bytes(render(inputs), FOLDER / f"{name}.xlsx")
    canvases, absent = result_canvases(Study(site_in(package)))
    return graft(package, canvases, retire=absent).data


if __name__ == "__main__":
    for each in NAMES:
        (FOLDER / f"{each}.xlsx").write_bytes(build(each))
        print(f"Wrote {each}.xlsx")
