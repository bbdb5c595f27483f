"""Reads a worksheet's rows as hazards. However little a row says, it is kept."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TypeVar, cast

from firerisk_xl.hazards.matrix import ConsequenceClass, FrequencyClass, Matrix
from firerisk_xl.hazards.register import Coverage, Hazard, Status
from firerisk_xl.sheets import cells
from firerisk_xl.sheets.hazards import format as h
from firerisk_xl.sheets.hazards import lenient
from firerisk_xl.sheets.schema import Column, Sheet
from firerisk_xl.sheets.spelling import spellings
from firerisk_xl.sheets.table import Row
from firerisk_xl.text import Text, fold, join

Class = TypeVar("Class", FrequencyClass, ConsequenceClass)

# The column in which each sheet names its hazard.
_NAMED_IN = {
    h.HAZARDS: h.HAZARD,
    h.WHAT_IF: h.QUESTION_ASKED,
    h.HAZOP: h.DEVIATION,
    h.FMECA: h.FAILURE_MODE,
    h.CHECKLIST: h.FINDING,
}
# Anything in these, or in the naming column, makes a row a hazard.
_FINDINGS = (
    h.CAUSE,
    h.EFFECT,
    h.SAFEGUARDS,
    h.FREQUENCY,
    h.CONSEQUENCE,
    h.ACTION,
    h.RESPONSIBLE,
    h.DUE,
)


def read_worksheet(
    sheet: Sheet, rows: Sequence[Row], matrix: Matrix
) -> tuple[list[Hazard], Coverage]:
    hazards, cleared = [], 0
    for row in rows:
        status = cast(Status | None, lenient.choice(row, h.STATUS, h.STATUSES))
        answer = lenient.choice(row, h.ANSWER, h.ANSWERS)
        verdicts = [
            is_clear
            for column, is_clear in (
                (h.STATUS, status == "not relevant"),
                (h.ANSWER, answer in ("yes", "not relevant")),
            )
            if row.has(column)
        ]
        if any(map(row.has, (_NAMED_IN[sheet], *_FINDINGS))) or not all(verdicts):
            hazards.append(_hazard(sheet, row, matrix, status))
        else:
            cleared += bool(verdicts)
    return hazards, Coverage(sheet.name, len(hazards), cleared, len(rows) - len(hazards) - cleared)


def _hazard(sheet: Sheet, row: Row, matrix: Matrix, status: Status | None) -> Hazard:
    hazard = Hazard(
        method=sheet.name,
        cell=row.cell(_NAMED_IN[sheet]),
        description=_description(sheet, row),
        area=lenient.text(row, h.NODE if sheet is h.HAZOP else h.AREA),
        cause=lenient.text(row, h.CAUSE),
        effect=lenient.text(row, h.EFFECT),
        safeguards=lenient.text(row, h.SAFEGUARDS),
        frequency=_class(row, h.FREQUENCY, matrix.frequencies),
        consequence=_class(row, h.CONSEQUENCE, matrix.consequences),
        action=lenient.text(row, h.ACTION),
        responsible=lenient.text(row, h.RESPONSIBLE),
        due=lenient.read(row, h.DUE, cells.date),
        status=status,
    )
    blank = [column for column in (h.FREQUENCY, h.CONSEQUENCE) if not row.has(column)]
    if blank and hazard.lacks_rating:
        message = Text(
            "The hazard stands unrated in the register. Fill in {columns}.",
            "Riskkällan står som ej bedömd i registret. Fyll i {columns}.",
        )
        names = [column.name for column in blank]
        both = Text(" and ", " och ") + names[1] if names[1:] else ""
        row.warn(blank[0], message.format(columns=names[0] + both))
    if not row.has(h.ACTION) and (hazard.has_open_action or row.has(h.DUE)):
        row.warn(h.ACTION, Text("Say what is to be done.", "Ange vad som ska göras."))
    return hazard


def _description(sheet: Sheet, row: Row) -> Text:
    def said(*columns: Column, separator: str = ", ") -> str:
        return separator.join(filter(None, (lenient.text(row, column) for column in columns)))

    named = said(_NAMED_IN[sheet]) or said(h.PROMPT)
    if sheet is h.CHECKLIST and not named:
        named = said(h.QUESTION, h.ANSWER, separator=" – ") if row.has(h.QUESTION) else ""
    lead = said(h.COMPONENT, h.PARAMETER, h.GUIDE_WORD)
    if lead or named:
        return join(filter(None, (lead, named)), ": ")
    message = Text(
        "The hazard has no description. Type one.", "Riskkällan saknar beskrivning. Skriv en."
    )
    row.warn(_NAMED_IN[sheet], message)
    return Text("(not described)", "(saknar beskrivning)")


def _class(row: Row, column: Column, classes: Sequence[Class]) -> Class | None:
    typed = lenient.read(row, column, cells.name)
    if not typed:
        return None
    by_number = {str(each.number): each for each in classes}
    by_name = {spelt: each for each in classes for spelt in spellings(join([each.name]))}
    found = (by_number | by_name).get(fold(typed))
    if found is None:
        message = Text(
            '"{typed}" is not a class, so the hazard is unrated. Type a number or a name: {all}.',
            '"{typed}" är ingen klass, så riskkällan räknas som ej bedömd. Skriv ett nummer eller '
            "namn: {all}.",
        )
        known = join(join(filter(None, (str(each.number), each.name)), " ") for each in classes)
        row.warn(column, message.format(typed=typed[:80], all=known))
    return found
