"""The coloured matrix, with the register's hazards and the model's scenarios on it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from firerisk_xl.analysis.decisions.criteria import Verdict, verdict_of
from firerisk_xl.analysis.mean_risk import breakdown, fire_losses
from firerisk_xl.analysis.study import Study
from firerisk_xl.hazards.matrix import ConsequenceClass, FrequencyClass, Level, Matrix, Rating
from firerisk_xl.hazards.register import Register
from firerisk_xl.hazards.scenarios import Placed, classes_reached, placed, whole_site
from firerisk_xl.model.words import outcome_name
from firerisk_xl.pages import look, phrases
from firerisk_xl.pages.blocks import (
    Drawing,
    Field,
    Heading,
    Page,
    PageBlock,
    Paragraph,
    Table,
)
from firerisk_xl.pages.canvas import Cell, Style
from firerisk_xl.pages.hazards.labels import LEVELS, NUMBER, RISK, class_name, level_cell
from firerisk_xl.pages.measure import lines, pixels
from firerisk_xl.sheets.hazards import format as h
from firerisk_xl.text import Text, join, significant

_FILLS = {Level.LOW: "#BFE3C9", Level.MEDIUM: "#FFE699", Level.HIGH: "#F09A88"}
_WHITE = "#FFFFFF"
_BOX = Style(align="center", wrap=True, top=_WHITE, bottom=_WHITE, left=_WHITE, right=_WHITE)
_LABEL = replace(_BOX, size=9, colour=look.NAVY, fill=look.PANEL)
_TITLE = replace(_BOX, size=9, bold=True, colour=_WHITE, fill=look.NAVY)
# The first two columns hold the frequencies, and the rest are shared out among the consequences.
_FIRST_WIDTHS = (6, 16)
_MATRIX_WIDTH = 76
_TABLE_COLUMNS = 5
_PRINTED = 40
_HOW_OFTEN = Text("How often", "Hur ofta")
_WHOLE_SITE = Text("Whole site", "Hela anläggningen")


def risk_matrix(study: Study) -> Page | None:
    register = study.site.part(Register)
    if not register or not (register.hazards or register.matrix.has_limits):
        return None
    matrix = register.matrix
    scenarios = placed(study.once(breakdown), matrix) if matrix.has_limits else []
    whole = site_ratings(study, matrix) if matrix.has_limits else {}
    count = len(matrix.consequences)
    span = -(-_TABLE_COLUMNS // count)
    widths = (*_FIRST_WIDTHS, *[_MATRIX_WIDTH / (count * span)] * (count * span))
    blocks: list[PageBlock] = [
        _drawing(study, register, scenarios, whole, widths, span),
        *_key(register, scenarios),
        *_whole_site(study, whole, len(widths)),
        *_scenarios(study, scenarios, count * span - _TABLE_COLUMNS + 1),
    ]
    subtitle = phrases.subtitle(study, by_perspective=False) if scenarios else study.settings.name
    return Page(Text("Risk matrix", "Riskmatris"), subtitle, widths, blocks)


def site_ratings(study: Study, matrix: Matrix) -> dict[Rating, float]:
    """On the mean risk, as Risk profile and Acceptance are."""
    (fires,) = fire_losses(study, study.model(), lambda losses: [classes_reached(losses, matrix)])
    return whole_site(fires.mean_profile(), matrix)


def _drawing(
    study: Study,
    register: Register,
    scenarios: Sequence[Placed],
    whole: dict[Rating, float],
    widths: Sequence[float],
    span: int,
) -> Drawing:
    matrix, first = register.matrix, len(_FIRST_WIDTHS)

    def cell(text: Text | None, style: Style, across: int) -> Cell:
        return Cell(text[study.settings.language] or None if text else None, style, across)

    rows = [
        [
            cell(h.FREQUENCY.name, _TITLE, first),
            cell(h.CONSEQUENCE.name, _TITLE, len(widths) - first),
        ],
        [
            cell(None, _LABEL, first),
            *(cell(_severity(study, matrix, each), _LABEL, span) for each in matrix.consequences),
        ],
    ]
    for often in reversed(matrix.frequencies):
        rows.append([cell(_how_often(often), _LABEL, first)])
        for severe in matrix.consequences:
            rating = Rating(often, severe)
            hazards = [n for n, each in enumerate(register.hazards, 1) if each.rating == rating]
            fires = [n for n, each in enumerate(scenarios, 1) if each.rating == rating]
            marks = [_marks(prefix, ns) for prefix, ns in (("", hazards), ("S", fires)) if ns]
            marks += [_WHOLE_SITE] * (rating in whole)
            style = replace(_BOX, bold=True, fill=_FILLS[rating.level])
            rows[-1].append(cell(join(marks, "\n"), style, span))
    cells, heights = {}, []
    for index, row in enumerate(rows):
        column, height = 0, 44.0 if index > 1 else 17.0
        for each in row:
            cells[index, column] = each
            room = sum(map(pixels, widths[column : column + each.span]))
            count = lines(str(each.value or ""), room, each.style)
            height = max(height, 1.3 * each.style.size * count + 5)
            column += each.span
        heights.append(height)
    return Drawing(cells, heights)


def _marks(prefix: str, numbers: Sequence[int]) -> Text:
    """Ranking puts a cell's numbers in a row, so however many they are they fit as a range."""
    if len(numbers) > 2 and numbers[-1] - numbers[0] == len(numbers) - 1:
        return join((f"{prefix}{numbers[0]}", f"{prefix}{numbers[-1]}"), "–")
    return join(f"{prefix}{number}" for number in numbers)


def _how_often(often: FrequencyClass) -> Text:
    parts = [class_name(often)]
    if often.least:
        period = Text("from once in {n:,.6g} years", "minst en gång på {n:,.6g} år")
        yearly = Text("from {n:,.6g} a year", "minst {n:,.6g} per år")
        parts.append(
            period.format(n=_years(often.least))
            if often.least < 1
            else yearly.format(n=often.least)
        )
    return join(filter(None, parts), "\n")


def _years(frequency: float) -> float:
    return significant(1 / frequency)


def _severity(study: Study, matrix: Matrix, severe: ConsequenceClass) -> Text:
    parts = [class_name(severe), severe.meaning]
    if matrix.has_limits and severe.least_loss:
        loss = Text("from {loss:,.12g} {unit}", "från {loss:,.12g} {unit}")
        parts.append(loss.format(loss=severe.least_loss, unit=study.settings.unit))
        if severe.least_persons:
            persons = Text("or {n} exposed", "eller {n} {n:exponerad|exponerade}")
            parts.append(persons.format(n=severe.least_persons))
    return join(filter(None, parts), "\n")


def _key(register: Register, scenarios: Sequence[Placed]) -> Iterator[PageBlock]:
    said = [
        Text(
            "Red is a {high} risk, yellow {medium} and green {low}.",
            "Rött är {high} risk, gult {medium} och grönt {low}.",
        ).format(high=LEVELS[Level.HIGH], medium=LEVELS[Level.MEDIUM], low=LEVELS[Level.LOW])
    ]
    if register.hazards:
        said.append(
            Text(
                "Numbers are hazards in the risk register.",
                "Numren avser riskkällor i riskregistret.",
            )
        )
    if scenarios:
        said.append(
            Text("S marks the model's scenarios, below.", "S avser modellens scenarier, se nedan.")
        )
    yield Paragraph(join(said, " "), "muted")
    unrated = [n for n, hazard in enumerate(register.hazards, 1) if hazard.lacks_rating]
    if unrated:
        text = Text(
            "Not on the matrix, as they are not rated yet: no. {numbers}.",
            "Följande är ännu inte bedömda och saknas därför i matrisen: nr {numbers}.",
        )
        yield Paragraph(text.format(numbers=_marks("", unrated)), "warning")
    if not register.matrix.has_limits:
        hint = Text(
            "To place the model's scenarios here, give the classes their limits on the sheet "
            "{sheet}.",
            "Ge klasserna gränser på bladet {sheet} för att placera modellens scenarier här.",
        )
        yield Paragraph(hint.format(sheet=h.CLASSES.name), "muted", for_client=False)


def _whole_site(study: Study, ratings: dict[Rating, float], columns: int) -> Iterator[PageBlock]:
    if not ratings:
        return
    yield Heading(phrases.caption(study, Text("The whole site", "Hela anläggningen")))
    lead = Text(
        "A finer division of the site makes each scenario rarer. So judge the site by the sum of "
        "all its fires, which the matrix also shows. Unlike the scenarios, the sum allows for the "
        "ranges of the inputs.",
        "En finare indelning av anläggningen ger varje scenario lägre frekvens. Bedöm därför "
        "anläggningen efter summan av alla bränder, som också visas i matrisen. Till skillnad från "
        "scenarierna tar summan hänsyn till osäkerheten i indata.",
    )
    yield Paragraph(lead, "muted")
    yield Table(
        [
            Field(Text("Consequence, or worse", "Minst denna konsekvens"), span=columns - 3),
            Field(_HOW_OFTEN, span=2),
            Field(RISK),
        ],
        [
            [class_name(rating.consequence), phrases.how_often(often), level_cell(rating.level)]
            for rating, often in ratings.items()
        ],
    )
    is_red = any(rating.level is Level.HIGH for rating in ratings)
    if not is_red and verdict_of(study, study.model()) is Verdict.UNACCEPTABLE:
        text = Text(
            "None of these is red, but by the acceptance criteria the risk is unacceptable. The "
            "matrix's colours are milder than the criteria, and it is the criteria that decide.",
            "Ingen av dessa är röd, men enligt acceptanskriterierna är risken oacceptabel. "
            "Matrisen är mindre sträng än kriterierna, och det är de som avgör.",
        )
        yield Paragraph(text, "warning")


def _scenarios(study: Study, scenarios: Sequence[Placed], span: int) -> Iterator[PageBlock]:
    if not scenarios:
        return
    lead = Text(
        "Classed by total loss or persons exposed, whichever is worse, with the inputs at their "
        "means. Fires with the same start, outcome and class are summed, and their mean loss is "
        "shown.",
        "Klassen bestäms av den totala skadekostnaden eller antalet exponerade personer, beroende "
        "på vilket som är värst, med indata vid sina medelvärden. Bränder med samma startområde, "
        "utfall och klass slås ihop och visas med sin genomsnittliga skadekostnad.",
    )
    if study.deterministic().spread_error is not None:
        lead += Text(
            " Spread is estimated from a sample.", " Brandspridningen är skattad ur ett urval."
        )
    if len(scenarios) > _PRINTED:
        printed = Text(" The first {n} are printed.", " De {n} första skrivs ut.")
        lead += printed.format(n=_PRINTED)
    yield Heading(phrases.caption(study, Text("The model's scenarios", "Modellens scenarier")))
    yield Paragraph(lead, "muted")
    spread = Text(", spread included", ", med eventuell spridning")
    yield Table(
        [
            Field(NUMBER),
            Field(Text("Starts in", "Startområde")),
            Field(Text("Outcome", "Utfall"), span=span),
            Field(_HOW_OFTEN),
            Field(Text("Loss", "Skadekostnad"), "figure"),
            Field(phrases.KIND_NAMES["persons"], "figure"),
            Field(RISK),
        ],
        [
            [
                f"S{number}",
                each.area,
                join([outcome_name(each.outcome)]) + (spread if each.spreads else ""),
                phrases.how_often(each.frequency),
                each.loss,
                each.persons or None,
                level_cell(each.rating.level),
            ]
            for number, each in enumerate(scenarios, 1)
        ],
        printed=_PRINTED,
    )
