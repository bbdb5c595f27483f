"""Builds the .xlam, on the empty add-in that comes with xlwings.

xlwings' own VBA is left out. It lets the active workbook choose the interpreter (a .conf sheet, or
a .conf file beside it), the import path (its folder) and the code (a .py sheet), puts the
workbook's name on a command line, and has functions that a formula can call to start a program.
"""

from __future__ import annotations

import io
import json
import tempfile
import zipfile
from dataclasses import asdict
from importlib.metadata import distribution
from pathlib import Path
from xml.etree.ElementTree import ParseError
from xml.sax.saxutils import escape

from defusedxml.ElementTree import fromstring

from firerisk_xl.excel.addin import vba
from firerisk_xl.excel.addin.ribbon import ribbon
from firerisk_xl.excel.addin.settings import Settings
from firerisk_xl.excel.buttons import TITLE

RIBBON = "customUI/customUI.xml"
_PROPERTIES = "docProps/core.xml"
_DUBLIN_CORE = "http://purl.org/dc/elements/1.1/"
_TEMPLATE = "xlwings/quickstart_addin_ribbon.xlam"
_KEPT = ("ThisWorkbook", "Sheet2")  # they belong to the workbook and its one sheet


def build(settings: Settings) -> bytes:
    parts = {RIBBON: ribbon(settings.language), _PROPERTIES: _properties(settings)}
    stream = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(_with_our_vba(settings))) as old,
        zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for part in old.infolist():
            new.writestr(part, parts.get(part.filename) or old.read(part))
    return stream.getvalue()


def settings_of(addin: Path) -> Settings | None:
    """What an add-in was built for; None if the file is no add-in of ours."""
    try:
        with zipfile.ZipFile(addin) as package:
            noted = fromstring(package.read(_PROPERTIES)).findtext(f"{{{_DUBLIN_CORE}}}description")
        return Settings(**json.loads(noted or ""))
    except (OSError, zipfile.BadZipFile, KeyError, ParseError, ValueError, TypeError):
        return None


def is_current(addin: Path, settings: Settings) -> bool:
    """Whether it has this version's buttons and functions."""
    from pyopenvba import ExcelFile

    with zipfile.ZipFile(addin) as package, ExcelFile(addin) as project:
        found = project.vba_modules()
        return package.read(RIBBON) == ribbon(settings.language) and all(
            _as_stored(code) in found.get(name, "") for name, code in vba.modules(settings).items()
        )


def _with_our_vba(settings: Settings) -> bytes:
    from pyopenvba import ExcelFile, VBAModuleKind, synthesize_class_header

    code = {name: _as_stored(source) for name, source in vba.modules(settings).items()}
    template = Path(str(distribution("xlwings").locate_file(_TEMPLATE)))
    with tempfile.TemporaryDirectory() as folder, ExcelFile(template) as addin:
        project = addin.vba_project()
        for name in addin.module_names():
            if name not in _KEPT:
                project.delete_module(name)
        for name in vba.CLASSES:
            source = synthesize_class_header(name) + code[name]
            project.add_module(name, source, kind=VBAModuleKind.other)
        for name in (vba.STATE, vba.ENTRIES):
            project.add_module(name, code[name])
        addin.set_module(vba.WORKBOOK, code[vba.WORKBOOK])
        built = Path(folder) / template.name
        addin.save(built)
        return built.read_bytes()


def _as_stored(source: str) -> str:
    return source.replace("\n", "\r\n")


def _properties(settings: Settings) -> bytes:
    return (
        '<?xml version="1.0" encoding="UTF-8" standalone="yes"?><cp:coreProperties '
        'xmlns:cp="http://schemas.openxmlformats.org/package/2006/metadata/core-properties" '
        f'xmlns:dc="{_DUBLIN_CORE}"><dc:title>{TITLE[settings.language]}</dc:title>'
        f"<dc:description>{escape(json.dumps(asdict(settings)))}</dc:description>"
        "</cp:coreProperties>"
    ).encode()
