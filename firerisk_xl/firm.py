"""A firm's own name, colour, logo and Word template, which it sets once for all sites."""

from __future__ import annotations

import json
import os
from io import BytesIO
from pathlib import Path

import click

from firerisk_xl.model.report import hex_colour
from firerisk_xl.model.settings import Settings
from firerisk_xl.pages.canvas import Picture
from firerisk_xl.pages.report.branding import Branding
from firerisk_xl.problems import FileError, InputError, Problem
from firerisk_xl.text import Text, fold

FOLDER_VARIABLE = "FIRERISK_FIRM"
SETTINGS, LOGO, TEMPLATE = "firm.json", "logo", "template.docx"

_LARGEST_LOGO = 5_000_000  # bytes
# How a PNG and a JPEG begin, and the mark at their end, which a file that is cut short lacks.
_PICTURES = ((b"\x89PNG\r\n\x1a\n", b"IEND"), (b"\xff\xd8\xff", b"\xff\xd9"))
_NO_FILE = Text("{path}: there is no such file.", "{path}: filen finns inte.")
_NO_PICTURE = Text(
    "{path} is no logo: it must be a PNG or JPEG picture of at most 5 MB.",
    "{path} kan inte användas som logotyp. Det måste vara en PNG- eller JPEG-bild på högst 5 MB.",
)
_ON_A_SERVER = Text(
    "A workbook cannot name a logo on a server. Put it beside the workbook, or set it with "
    "firerisk firm --logo.",
    "En arbetsbok kan inte ange en logotyp på en server. Lägg den bredvid arbetsboken eller ange "
    "den med firerisk firm --logo.",
)
_NO_FOLDER = Text(
    "The workbook has no folder on this computer, so give the logo's whole path.",
    "Arbetsboken har ingen mapp på den här datorn, så ange logotypens fullständiga sökväg.",
)
_DAMAGED = Text(
    "{path} cannot be read. Delete it, and run firerisk firm again.",
    "{path} går inte att läsa. Ta bort den och kör firerisk firm igen.",
)


def firm_folder() -> Path:
    return Path(os.environ.get(FOLDER_VARIABLE) or click.get_app_dir("firerisk-firm"))


def firm_settings() -> dict[str, str]:
    """Any of firm, author and colour."""
    path = firm_folder() / SETTINGS
    if not path.exists():
        return {}
    try:
        found = {key: str(value) for key, value in json.loads(path.read_bytes()).items()}
    except (OSError, ValueError, AttributeError) as error:
        raise FileError(_DAMAGED.format(path=str(path))) from error
    if found.get("colour") and hex_colour(found["colour"]) != found["colour"].upper():
        raise FileError(_DAMAGED.format(path=str(path)))
    return found


def firm_template(settings: Settings) -> Path | None:
    path = firm_folder() / TEMPLATE
    return path if path.is_file() and _is_ours(settings) else None


def branding_of(settings: Settings, folder: Path | None) -> Branding:
    """The site's settings, and the firm's where those are blank. `folder` is the workbook's."""
    firm, stored = firm_settings() if _is_ours(settings) else {}, firm_folder() / LOGO
    logo = None
    if settings.logo:
        logo = _site_logo(settings, folder)
    elif stored.is_file() and _is_ours(settings):
        logo = read_picture(stored)
    return Branding(
        settings.firm or firm.get("firm", ""),
        settings.author or firm.get("author", ""),
        settings.client,
        settings.project_number,
        settings.revision,
        settings.colour or firm.get("colour", ""),
        logo,
    )


def logo_notice(settings: Settings, branding: Branding) -> Text | None:
    """A workbook may come from anyone, so the user is told which file it has put in a report."""
    if not (settings.logo and branding.logo):
        return None
    text = Text(
        "The workbook's setting Logo puts this picture in the report: {path}",
        "Arbetsbokens inställning Logotyp lägger in denna bild i rapporten: {path}",
    )
    return text.format(path=branding.logo.source)


def read_picture(path: Path) -> Picture:
    """Judged by its content, so that no other kind of file can pass as a logo."""
    from xlsxwriter.image import Image

    try:
        if not path.is_file():
            raise FileError(_NO_FILE.format(path=str(path)))
        data = path.read_bytes() if path.stat().st_size <= _LARGEST_LOGO else b""
        is_picture = any(data.startswith(start) and end in data for start, end in _PICTURES)
        image = Image(BytesIO(data)) if is_picture else None
    except FileError:
        raise
    except Exception as error:  # a damaged header fails in many ways
        raise FileError(_NO_PICTURE.format(path=str(path))) from error
    if not (image and image.width and image.height):
        raise FileError(_NO_PICTURE.format(path=str(path)))
    return Picture(data, image.width / image.height, os.path.realpath(path))


def _is_ours(settings: Settings) -> bool:
    """A site that names another firm gets nothing of this one's."""
    name = firm_settings().get("firm")
    return not (name and settings.firm) or fold(name) == fold(settings.firm)


def _site_logo(settings: Settings, folder: Path | None) -> Picture:
    typed = settings.logo.strip('"').replace("\\", "/")
    try:
        # Merely looking there would have Windows log in to the server.
        if typed.startswith(("//", "/??/")) or "://" in typed:
            raise FileError(_ON_A_SERVER)
        if folder is None and not Path(typed).is_absolute():
            raise FileError(_NO_FOLDER)
        return read_picture((folder or Path()) / typed)
    except FileError as error:
        raise InputError([Problem(settings.cells.get("logo"), error.message)]) from error
