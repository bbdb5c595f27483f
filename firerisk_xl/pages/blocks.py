"""What a page is made of, top to bottom. `layout` turns it into cells."""

from __future__ import annotations

import datetime as dt
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from importlib import import_module
from typing import TYPE_CHECKING, Literal

from firerisk_xl.pages.canvas import Cell, Side
from firerisk_xl.pages.charts import Chart
from firerisk_xl.pages.look import Shown, Tone
from firerisk_xl.problems import CellRef
from firerisk_xl.text import Text

if TYPE_CHECKING:
    from firerisk_xl.analysis.study import Study

# A str is the user's own text; a CellRef becomes a link to that cell.
Content = Text | str | float | dt.date | CellRef | None


@dataclass(frozen=True)
class Heading:
    text: Text | str
    new_page: bool = False


@dataclass(frozen=True)
class Paragraph:
    text: Text | str
    tone: Tone = "plain"
    for_client: bool = True


@dataclass(slots=True)
class Marked:
    """A table cell with a look of its own."""

    content: Content
    tone: Tone = "plain"
    shown: Shown | None = None
    indent: int = 0
    fill: str | None = None  # #RRGGBB, as in a heat map
    heavy: tuple[Side, ...] = ()  # the sides that get a thick line


@dataclass(frozen=True)
class Field:
    """A table's column. It takes the next `span` of the page's columns; only text should span."""

    heading: Text | str
    shown: Shown = "text"
    span: int = 1
    for_client: bool = True  # if not, the next column, which must be text, takes its place
    largest: float = 0.0  # of the amounts in other columns that are to have the same decimals


@dataclass(frozen=True)
class Table:
    """Printing ends after `printed` rows, so only a page's last block may set that.

    `caption` says what the table holds and for which alternative, where no heading does.
    """

    fields: Sequence[Field]
    rows: Sequence[Sequence[Content | Marked]]
    total: Sequence[Content | Marked] | None = None
    printed: int | None = None
    caption: Text | str = ""


@dataclass(frozen=True)
class Figure:
    label: Text | str
    value: float | Text | str
    remark: Text | str = ""
    shown: Shown = "figure"


@dataclass(frozen=True)
class Figures:
    """Headline figures, one a line, with the value in the page's second column."""

    figures: Sequence[Figure]


@dataclass(frozen=True)
class Charts:
    """Side by side."""

    charts: Sequence[Chart]


@dataclass(frozen=True)
class Drawing:
    """Cells placed by the page itself, from (0, 0), with the height of each row in points."""

    cells: dict[tuple[int, int], Cell]
    heights: Sequence[float]


PageBlock = Heading | Paragraph | Table | Figures | Charts | Drawing


@dataclass(frozen=True)
class Page:
    """`widths` are in characters: about 100 in all fill a portrait page and 145 a landscape one.

    They are fitted to the paper: columns widen for their numbers, and text wraps. A page whose
    numbers do not fit upright is turned on its side.
    """

    name: Text
    subtitle: Text | str
    widths: Sequence[float]
    blocks: Sequence[PageBlock]
    landscape: bool = False
    has_links: bool = True  # without them, a CellRef is left blank
    is_rounded: bool = False  # results hold three significant digits, as a client gets them
    is_balanced: bool = True  # a last printed page that is nearly empty takes from the one before


# The button that refreshes a page. Run all refreshes every one.
Group = Literal["deterministic", "sensitivity", "simulation", "all"]


@dataclass(frozen=True)
class PageKind:
    """`key` is saved in workbooks and never changes. `make` gives None where inputs are lacking."""

    key: str
    group: Group
    make: Callable[[Study], Page | None]
    for_client: bool = True


def lazy_page(module: str, part: type) -> Callable[[Study], Page | None]:
    """A `PageKind.make` that calls the module's `page(study, found)` with that part of the site.

    The module is imported only for a site that has the part.
    """

    def make(study: Study) -> Page | None:
        found = study.site.part(part)
        return None if found is None else import_module(module).page(study, found)

    return make
