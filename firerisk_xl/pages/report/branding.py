"""Who a report is from and for, and the firm's colour and logo."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import lru_cache

from firerisk_xl.pages import look
from firerisk_xl.pages.canvas import Canvas, Picture, Style
from firerisk_xl.text import Text, join

_LIGHTEST = 0.18  # relative luminance: a contrast of 4.5 against white, as WCAG asks of text
_LOGO_ROW = 38.0  # points


@dataclass(frozen=True)
class Branding:
    firm: str = ""
    author: str = ""
    client: str = ""
    project_number: str = ""
    revision: str = ""
    colour: str = ""
    logo: Picture | None = None

    @property
    def ink(self) -> str:
        """The colour, made dark enough for headings and to bear white text."""
        shades = list(bytes.fromhex((self.colour or look.NAVY)[1:]))
        while _luminance(shades) > _LIGHTEST:
            shades = [int(0.95 * each) for each in shades]
        return "#" + bytes(shades).hex().upper()

    @property
    def footer(self) -> Text:
        project = self.project_number and Text("Project ", "Uppdrag ") + self.project_number
        revision = self.revision and Text("Revision ", "Revision ") + self.revision
        return join(filter(None, (self.firm, self.author, self.client, project, revision)), "  ·  ")


def _luminance(shades: list[int]) -> float:
    weights = zip((0.2126, 0.7152, 0.0722), shades, strict=True)
    return float(sum(weight * (shade / 255) ** 2.2 for weight, shade in weights))


@lru_cache(maxsize=1024)
def recoloured(style: Style, ink: str) -> Style:
    """With `ink` wherever our own colour stands."""
    parts = ("colour", "fill", "top", "bottom", "left", "right")
    changed = {part: ink for part in parts if getattr(style, part) == look.NAVY}
    return replace(style, **changed)  # type: ignore[arg-type]


def brand(canvas: Canvas, branding: Branding, footer: str, is_cover: bool) -> None:
    """Charts keep their colours, which tell the alternatives apart."""
    canvas.tab_colour = ink = branding.ink
    if ink != look.NAVY:
        for cell in canvas.cells.values():
            cell.style = recoloured(cell.style, ink)
    canvas.second_footer, canvas.logo = footer, branding.logo
    if is_cover and branding.logo:
        canvas.has_logo_on_top = True
        canvas.heights[0] = _LOGO_ROW
