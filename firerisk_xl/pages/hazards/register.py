"""The hazards of all worksheets, ranked, and the actions that are still open."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from firerisk_xl.analysis.study import Study
from firerisk_xl.hazards.register import Hazard, Register
from firerisk_xl.pages.blocks import (
    Content,
    Field,
    Heading,
    Marked,
    Page,
    PageBlock,
    Paragraph,
    Table,
)
from firerisk_xl.pages.hazards.labels import LEVELS, NUMBER, RISK, UNRATED, class_name, level_cell
from firerisk_xl.sheets.hazards import format as h
from firerisk_xl.text import Text, join

_WIDTHS = (4, 9, 27, 12, 24, 13, 13, 22, 11, 12)


def risk_register(study: Study) -> Page | None:
    register = study.site.part(Register)
    if not register or not any(each.hazards or each.cleared for each in register.coverage):
        return None
    blocks = [*_counts_by_level(register), _coverage(register)]
    if register.hazards:
        blocks += [*_open_actions(study, register), *_hazards(register)]
    name = Text("Risk register", "Riskregister")
    return Page(name, study.settings.name, _WIDTHS, blocks, landscape=True)


def _counts_by_level(register: Register) -> Iterator[PageBlock]:
    levels = Counter(hazard.rating.level for hazard in register.hazards if hazard.rating)
    counts = join(name + f" {levels[level]}" for level, name in LEVELS.items())
    yield Paragraph(
        Text(
            "Hazards found: {n:,}. By risk: {counts}.",
            "Identifierade riskkällor: {n:,}. Per risknivå: {counts}.",
        ).format(n=len(register.hazards), counts=counts)
    )
    if unrated := sum(hazard.lacks_rating for hazard in register.hazards):
        text = Text(
            "Not rated yet: {n:,}. {n:It stands|They stand} after the rated ones, but may be the "
            "worst.",
            "{n:,} är ännu inte {n:bedömd|bedömda}. {n:Den|De} står sist, men kan vara {n:den|de} "
            "allvarligaste.",
        )
        yield Paragraph(text.format(n=unrated), "warning")
    without_action = [
        str(number)
        for number, hazard in enumerate(register.hazards, 1)
        if hazard.rating and hazard.rating.level == max(LEVELS)
        if not hazard.has_open_action and hazard.status != "accepted"
    ]
    if without_action:
        text = Text(
            "High risks that have no open action and are not accepted: no. {numbers}.",
            "Höga risker som saknar öppen åtgärd och inte är accepterade: nr {numbers}.",
        )
        yield Paragraph(text.format(numbers=", ".join(without_action)), "bad")


def _coverage(register: Register) -> Table:
    return Table(
        [
            Field(Text("Worksheet", "Arbetsblad"), span=3),
            Field(Text("Hazards", "Riskkällor"), "count"),
            Field(Text("Examined, no hazard", "Genomgånget, ingen risk"), "count"),
            Field(Text("Not examined", "Ej genomgånget"), "count"),
        ],
        [
            [
                each.method,
                each.hazards,
                each.cleared,
                each.unexamined + len(register.missing_deviations) * (each.method == h.HAZOP.name),
            ]
            for each in register.coverage
        ],
    )


def _risk(hazard: Hazard) -> Marked:
    if hazard.rating:
        return level_cell(hazard.rating.level)
    return Marked(UNRATED, "strong") if hazard.lacks_rating else Marked("–", "muted")


def _status(hazard: Hazard) -> Text | None:
    status = hazard.status or ("open" if hazard.has_open_action else None)
    return h.STATUSES[status] if status else None


def _open_actions(study: Study, register: Register) -> Iterator[PageBlock]:
    today, overdue = study.made.date(), Marked(Text("overdue", "försenad"), "bad")
    rows: list[list[Content | Marked]] = [
        [
            number,
            _risk(hazard),
            hazard.description,
            hazard.area,
            hazard.action,
            hazard.responsible,
            hazard.due,
            overdue if hazard.is_overdue(today) else _status(hazard),
        ]
        for number, hazard in enumerate(register.hazards, 1)
        if hazard.has_open_action
    ]
    yield Heading(Text("Open actions", "Öppna åtgärder"))
    fields = [
        Field(NUMBER, "count"),
        Field(RISK),
        Field(h.HAZARD.name),
        Field(h.AREA.name),
        Field(h.ACTION.name, span=3),
        *(Field(column.name) for column in (h.RESPONSIBLE, h.DUE, h.STATUS)),
    ]
    yield Table(fields, rows) if rows else Paragraph(Text("There are none.", "Det finns inga."))


def _cause_effect_safeguards(hazard: Hazard) -> Text:
    parts = {h.CAUSE: hazard.cause, h.EFFECT: hazard.effect, h.SAFEGUARDS: hazard.safeguards}
    return join((column.name + f": {text}" for column, text in parts.items() if text), "\n")


def _hazards(register: Register) -> Iterator[PageBlock]:
    yield Heading(Text("All hazards", "Alla riskkällor"))
    yield Paragraph(
        Text(
            "Ranked by level of risk, then by the sum of the two classes, then by consequence.",
            "Sorterade efter risknivå, därefter summan av de två klasserna och sist konsekvens.",
        ),
        "muted",
    )
    yield Table(
        [
            Field(NUMBER, "count"),
            Field(RISK),
            Field(h.HAZARD.name),
            Field(h.AREA.name),
            Field(Text("Course of events", "Förlopp")),
            *(Field(column.name) for column in (h.FREQUENCY, h.CONSEQUENCE, h.ACTION, h.STATUS)),
            Field(Text("Source", "Källa")),
        ],
        [
            [
                number,
                _risk(hazard),
                hazard.description,
                hazard.area,
                _cause_effect_safeguards(hazard),
                class_name(hazard.frequency),
                class_name(hazard.consequence),
                hazard.action,
                _status(hazard),
                hazard.method + Text(", row ", ", rad ") + str(hazard.cell.row + 1),
            ]
            for number, hazard in enumerate(register.hazards, 1)
        ],
    )


def hazop_rows(study: Study) -> Page | None:
    """The rows that the sheet HazOp lacks, for the user to paste in. None if it lacks none.

    They arise when nodes are chosen after the sheet was made, as a run never writes into inputs.
    """
    register = study.site.part(Register)
    if not register or not register.missing_deviations:
        return None
    lead = Text(
        "The sheet HazOp has no rows for these deviations of the chosen nodes. Copy them, and "
        "paste them as values under its last row.",
        "Bladet HazOp saknar rader för följande avvikelser i de valda noderna. Kopiera dem och "
        "klistra in dem som värden under sista raden på det bladet.",
    )
    table = Table(
        [Field(column.name) for column in (h.NODE, h.PARAMETER, h.GUIDE_WORD, h.PROMPT)],
        [[d.node, d.parameter, d.guide_word, d.prompt] for d in register.missing_deviations],
    )
    name = Text("HazOp rows to add", "HazOp-rader att lägga till")
    return Page(name, study.settings.name, (24, 16, 14, 44), [Paragraph(lead), table])
