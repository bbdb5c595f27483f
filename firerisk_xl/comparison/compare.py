"""Compares two workbooks, and gives the result as JSON."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from firerisk_xl.analysis.study import Study
from firerisk_xl.comparison.changes import Change, changes_of
from firerisk_xl.comparison.edits import Edit, edits_between, shown
from firerisk_xl.comparison.effects import effects_of
from firerisk_xl.comparison.facts import facts_behind
from firerisk_xl.comparison.inputs import Inputs, differences
from firerisk_xl.model.settings import JSON_FORMAT
from firerisk_xl.model.site import Site
from firerisk_xl.problems import FireRiskError, InputError
from firerisk_xl.progress import Progress, silent
from firerisk_xl.sheets import format as f
from firerisk_xl.sheets.grid import Grid
from firerisk_xl.sheets.reader import read_site, start_reading
from firerisk_xl.text import Text, fold, join, significant

_STAGE = Text("Comparing", "Jämför")
_ROUNDING = 1e-11  # of the loss
_ERRORS_LISTED = 10


@dataclass(frozen=True)
class Workbook:
    file: str  # its name, for the user
    grids: Sequence[Grid]
    site: Site


@dataclass(frozen=True)
class Comparison:
    """Losses are a year, for each workbook's first alternative at Base, from its perspective."""

    old: Workbook
    new: Workbook
    old_loss: float
    new_loss: float
    effects: list[tuple[Change, float]]  # the largest first, up or down
    error: float  # the largest standard error of an effect, from sampling the orders
    edits: list[Edit]

    def to_dict(self) -> dict[str, Any]:
        """What `firerisk compare --json` writes. A released key never changes."""
        return {
            "format": JSON_FORMAT,
            "old": self.old_loss,
            "new": self.new_loss,
            "changes": [
                {"label": with_code(change).en, "effect": effect} for change, effect in self.effects
            ],
            "standard_error": self.error,
            "inputs": [
                {
                    "sheet": edit.sheet.name.en,
                    "subject": edit.subject,
                    "old": edit.old and {c.name.en: shown(edit.old, c) for c in edit.columns},
                    "new": edit.new and {c.name.en: shown(edit.new, c) for c in edit.columns},
                }
                for edit in self.edits
            ],
        }


def with_code(change: Change) -> Text:
    return change.label + (f" [{change.code}]" if change.code else "")


def workbook(file: str, grids: Sequence[Grid]) -> Workbook:
    """Raises FireRiskError with the file's name, as a cell alone would not say which one."""
    try:
        return Workbook(file, grids, read_site(grids, file.rpartition(".")[0] or file, True))
    except InputError as error:
        errors = [each for each in error.problems if each.is_error]
        lines = [
            f"{file}: " + Text(e.describe("en"), e.describe("sv")) for e in errors[:_ERRORS_LISTED]
        ]
        lead = Text(
            "Nothing can be compared until the errors in {file} are mended ({n}).",
            "Inget kan jämföras förrän {n} fel i {file} har rättats.",
        ).format(file=file, n=len(errors))
        raise FireRiskError(join([lead, *lines], "\n")) from error


def compare(old: Workbook, new: Workbook, progress: Progress = silent) -> Comparison:
    _refuse_other_unit(old, new)
    studies = [Study(each.site, progress=progress) for each in (old, new)]
    was, now = (study.expected() for study in studies)
    before, after = Inputs(old.site), Inputs(new.site)
    edits, differing = edits_between(old.grids, new.grids), differences(before, after)
    report = partial(progress, _STAGE)
    facts = list(facts_behind(differing, after, new.grids, edits, report))
    changes = changes_of(before, after, differing, facts)
    found = effects_of(before, after, changes, differing, [s.model() for s in studies], report)

    # A code that the reader made up follows the order of the rows, and is in neither workbook.
    rows = (
        row
        for each in (old, new)
        for t in start_reading(each.grids).tables.values()
        for row in t.rows
    )
    typed = {row.name(c) for row in rows for c in row.places if c.name == f.CODE.name}
    rounding = _ROUNDING * max(was, now)
    effects = [
        (
            each if each.code in typed else replace(each, code=""),
            effect * (abs(effect) > rounding) + 0.0,
        )
        for each, effect in found.by_change
    ]
    if abs(rest := now - was - math.fsum(effect for _, effect in effects)) > 100 * rounding:
        label = Text(
            "Numerical error, from estimated spread or costs that vary",
            "Numeriskt fel från skattad brandspridning eller varierande kostnader",
        )
        effects.append((Change(frozenset(), label), rest))
    effects.sort(key=lambda pair: -significant(abs(pair[1]), 9))
    return Comparison(old, new, was, now, effects, found.error * (found.error > rounding), edits)


def _refuse_other_unit(old: Workbook, new: Workbook) -> None:
    units = [each.site.settings.unit for each in (old, new)]
    if fold(units[0]) != fold(units[1]):
        none = Text("no unit", "ingen enhet")
        raise FireRiskError(
            Text(
                "The amounts are in different units and cannot be compared: {old} has {was}, and "
                "{new} has {now}. Give them the same Unit on the sheet Site, converting the "
                "amounts where it is not just the spelling.",
                "Beloppen har olika enheter och kan inte jämföras: {old} har {was} och {new} har "
                "{now}. Ge dem samma Enhet på bladet Anläggning, och räkna om beloppen om det "
                "inte bara är stavningen som skiljer.",
            ).format(old=old.file, new=new.file, was=units[0] or none, now=units[1] or none)
        )
