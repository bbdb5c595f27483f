"""A sheet, laid out cell by cell: all that a host needs in order to write it."""

from __future__ import annotations

import datetime as dt
from dataclasses import dataclass, field
from typing import Literal

from firerisk_xl.pages.charts import Chart
from firerisk_xl.problems import CellRef

Side = Literal["top", "bottom", "left", "right"]


@dataclass(frozen=True)
class Style:
    """Colours are #RRGGBB, as theme colours would follow the user's workbook."""

    size: float = 10
    bold: bool = False
    italic: bool = False
    underline: bool = False
    colour: str = "#222222"
    fill: str | None = None
    number_format: str | None = None
    align: Literal["left", "center", "right"] | None = None
    valign: Literal["top", "vcenter", "bottom"] = "vcenter"
    wrap: bool = False
    indent: int = 0
    # The colour of a thin line along that side.
    top: str | None = None
    bottom: str | None = None
    left: str | None = None
    right: str | None = None
    heavy: tuple[Side, ...] = ()  # the sides whose line is thick instead


@dataclass(slots=True)  # not frozen, which triples the time to make one
class Cell:
    """A str is always text, never a formula. With a `formula`, the value is its stored result."""

    value: str | float | dt.date | None
    style: Style = Style()
    span: int = 1
    link: CellRef | None = None
    formula: str | None = None  # only in the live model


@dataclass(frozen=True)
class Block:
    """A rectangle of the same sheet, from 0 and with both ends included."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass(frozen=True)
class PlacedChart:
    """A chart with, for each series, the cells that hold its name, x, y, and any error bars."""

    chart: Chart
    row: int
    offset: int  # pixels from the left edge
    width: int
    height: int
    sources: tuple[dict[str, Block], ...]
    data_sheet: str = ""  # where the sources are, if not on the chart's own sheet


@dataclass(frozen=True)
class Prompt:
    """Help shown when a cell is selected, and perhaps a drop-down."""

    block: Block
    title: str
    message: str
    choices: tuple[str, ...] = ()
    choices_from: str | None = None  # a range formula, for lists that the user writes
    strict: bool = False


@dataclass(frozen=True)
class Highlight:
    """A conditional format. `formula` is written for the block's first cell."""

    block: Block
    formula: str
    fill: str


@dataclass(frozen=True)
class Picture:
    """A PNG or JPEG."""

    data: bytes = field(repr=False)
    aspect: float  # its width over its height
    source: str  # the path that it was read from

    def size_within(self, width: float, height: float) -> tuple[float, float]:
        height = min(height, width / self.aspect)
        return height * self.aspect, height


@dataclass
class Canvas:
    """`key` identifies a result page whatever its tab is called; an input sheet has none."""

    name: str
    key: str | None = None
    cells: dict[tuple[int, int], Cell] = field(default_factory=dict)
    widths: dict[int, float] = field(default_factory=dict)  # characters
    heights: dict[int, float] = field(default_factory=dict)  # points
    column_styles: dict[int, Style] = field(default_factory=dict)
    charts: list[PlacedChart] = field(default_factory=list)
    prompts: list[Prompt] = field(default_factory=list)
    highlights: list[Highlight] = field(default_factory=list)
    tables: list[Block] = field(default_factory=list)  # Excel tables, on input sheets only
    names: dict[str, tuple[int, int]] = field(default_factory=dict)  # defined names, of cells
    frozen_rows: int = 0
    frozen_columns: int = 0
    tab_colour: str | None = None
    print_area: Block | None = None
    repeated_row: int | None = None
    page_breaks: list[int] = field(default_factory=list)  # the first row of each new page
    landscape: bool = False
    footer: str = ""
    # Only in a new workbook: neither host brings these into an existing one.
    second_footer: str = ""
    logo: Picture | None = None  # in the footer
    has_logo_on_top: bool = False
