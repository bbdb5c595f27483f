"""Choices that hold for the whole study."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from firerisk_xl.problems import CellRef
from firerisk_xl.text import Language

FORMAT = 2  # of a new workbook, and the newest that is read
JSON_FORMAT = 1

Perspective = Literal["total", "owner", "insurer"]


@dataclass(frozen=True)
class Settings:
    name: str
    unit: str = ""
    language: Language = "en"
    perspective: Perspective = "total"
    iterations: int = 10_000
    seed: int = 1
    baseline: str = ""  # an alternative's name; blank is the first
    discount_rate: float | None = None
    horizon: float | None = None  # whole years, or math.inf for forever
    risk_tolerance: float | None = None
    credible_frequency: float = 1e-4  # a year; rarer losses are not called credible
    budget: float | None = None
    expected_loss_limit: float | None = None
    # Criteria lines: each is a frequency at `reference_loss`, or at one person, and a slope.
    reference_loss: float | None = None
    upper_loss_line: float | None = None
    lower_loss_line: float | None = None
    loss_line_slope: float = 1.0
    upper_fn_line: float | None = None
    lower_fn_line: float | None = None
    fn_line_slope: float = 1.0
    exposed_population: float | None = None
    exposed_hours: float | None = None  # a person and year
    # For the report. Where firm, author, colour or logo is blank, the firm's own serves.
    firm: str = ""
    author: str = ""
    client: str = ""
    project_number: str = ""
    revision: str = ""
    colour: str = ""  # #RRGGBB
    logo: str = ""  # a path, as typed
    appendix: tuple[str, ...] | None = None  # keys of pages
    result_sheets: tuple[str, ...] | None = None  # keys of pages; None is all
    cells: Mapping[str, CellRef] = field(default_factory=dict, compare=False)  # of those given
