"""Decides which column of ours each column of the user's is, by its heading and its cells."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from firerisk_xl.problems import CellRef, Problem, column_letters
from firerisk_xl.sheets import cells, fonts
from firerisk_xl.sheets import format as f
from firerisk_xl.sheets.grid import ErrorValue, Grid, Uncalculated, Value
from firerisk_xl.sheets.header_rows import Cells, Heading
from firerisk_xl.sheets.headings import Fit, Match, match, near_match, states_other_time
from firerisk_xl.sheets.known_names import KnownNames, folded_parts
from firerisk_xl.sheets.questions import format as q
from firerisk_xl.sheets.schema import Column, Sheet, needs_format
from firerisk_xl.sheets.spelling import spellings, words_of
from firerisk_xl.sheets.survey import columns as survey
from firerisk_xl.sheets.synonyms import COUNTING, OWN, TOTALS, WITHDRAWN
from firerisk_xl.sheets.table import missing_column
from firerisk_xl.sheets.tabs import is_withdrawn
from firerisk_xl.text import Text, fold, tidy

_SAMPLE = 200  # rows that show what a column holds
_ENDS = (
    (f.MIN, f.MAX),
    (f.INVESTMENT_MIN, f.INVESTMENT_MAX),
    (f.ANNUAL_COST_MIN, f.ANNUAL_COST_MAX),
)
# The columns that define names, and the sheet that those names belong on.
_LISTS = {f.AREA_NAME: f.AREAS, survey.NAME: f.AREAS, f.ALTERNATIVE_NAME: f.ALTERNATIVES}
# The columns whose names a question may take as its input, and those that may be left out there.
_INPUT_NAMES, _INPUTS = (f.PARAMETER, f.CODE, f.LINK), (q.COLUMNS, q.WORKS, q.FAILS)
_OPPOSITE = {one: other for pair in _ENDS for one, other in (pair, pair[::-1])}

_READ_AS = Text(
    'The column "{typed}" is read as "{column}". If that is right, call it so. If not, put "own" '
    "in its heading.",
    'Kolumnen "{typed}" läses som "{column}". Byt till det namnet om det stämmer. Skriv annars '
    '"egen" i rubriken.',
)
_NOT_READ = Text(
    'The column "{typed}" is not read. If it is meant as "{column}", call it so. If not, put '
    '"own" in its heading.',
    'Kolumnen "{typed}" läses inte. Byt namn till "{column}" om det är vad som avses. Skriv '
    'annars "egen" i rubriken.',
)
_TOO_NEW = Text('The column "{typed}" is not read. ', 'Kolumnen "{typed}" läses inte. ')
_NO_HEADING = Text(
    'The column {letters} has no heading, and is not read. If it is meant as "{column}", type '
    "that here.",
    'Kolumn {letters} saknar rubrik och läses inte. Skriv "{column}" här om det är vad som avses.',
)
_TWICE = Text(
    "The column {column} stands twice. Rename or remove one.",
    "Kolumnen {column} förekommer två gånger. Byt namn på eller ta bort den ena.",
)
_SECOND = Text(
    'The column "{typed}" is not read, as "{column}" is taken from {cell}. Rename or remove one.',
    'Kolumnen "{typed}" läses inte, eftersom "{column}" hämtas från {cell}. Byt namn på eller ta '
    "bort den ena.",
)
_BROKEN = Text(
    "The heading is a formula with no usable value. Type the column's name.",
    "Rubriken är en formel utan användbart värde. Skriv kolumnens namn.",
)
_STRUCK = Text(
    "The heading is struck through, but its column is read. Delete the column if it is withdrawn.",
    "Rubriken är överstruken, men dess kolumn läses. Ta bort kolumnen om den har utgått.",
)
_OTHER_TIME = Text(
    '"{typed}" states another unit of time than ours, and nothing is converted. Type times in '
    "months and running costs by the year, and say so in the heading.",
    '"{typed}" anger en annan tidsenhet än den som programmet använder, och inget räknas om. '
    "Skriv tider i månader och löpande kostnader per år, och ange det i rubriken.",
)
_NOT_YEARS = Text(
    '"{typed}" states another unit than years, and nothing is converted. Type whole years, and say '
    "so in the heading.",
    '"{typed}" anger en annan enhet än år, och inget räknas om. Skriv hela år och ange det i '
    "rubriken.",
)
_PERCENT = Text(
    '"{typed}" says %, but numbers are read as they are stored: 0.9 is 90 %. Type each with its % '
    "sign, and take the sign out of the heading.",
    '"{typed}" anger %, men tal läses som de är lagrade: 0,9 är 90 %. Skriv varje tal med '
    "%-tecken och ta bort tecknet ur rubriken.",
)


class ColumnFinder:
    """For one header. `places` has each column that is read, and `problems` what is to be said."""

    def __init__(
        self,
        sheet: Sheet,
        grid: Grid,
        headings: Mapping[int, Heading],
        body: Sequence[Cells],
        names: KnownNames,
        version: int,
    ) -> None:
        self.sheet, self.grid, self.headings = sheet, grid, headings
        self.places: dict[Column, tuple[int, ...]] = {}
        self.problems: list[Problem] = []
        self._body, self._names, self._version = body, names, version
        self._told: set[int] = set()
        self._offers: dict[Column, list[tuple[Fit, int]]] = {}
        for place, heading in headings.items():
            if found := self._match(place, heading.text):
                self._offers.setdefault(found.column, []).append((found.fit, place))
        self._take_matrix()
        # Those that name the rows come first, as other columns are judged by their names.
        for column in sorted(sheet.columns, key=lambda each: not each.required):
            if column.numbered:
                self._choose_numbered(column)
            elif column in self._offers:
                self._choose(column)
            if column in _LISTS and column in self.places:
                listed = (cells.canonical(row.get(self.places[column][0])) for row in body)
                names.listed.setdefault(_LISTS[column], set()).update(
                    filter(None, map(fold, listed))
                )
            for place in self.places.get(column, ()) if column in _INPUT_NAMES else ():
                names.inputs.update(fold(cells.canonical(row.get(place))) for row in body)
        self._check_headings()
        self._notice_unread()

    def cell(self, place: int) -> CellRef:
        heading = self.headings.get(place) or next(iter(self.headings.values()))
        return CellRef(self.grid.name, heading.row, place)

    def _tell(
        self, place: int, message: Text, column: Column, is_error: bool = False, **more: object
    ) -> None:
        heading = self.headings.get(place)
        name = column.name
        if column.numbered:
            name += f" {sum(each < place for each in self.places.get(column, ())) + 1}"
        filled = (_NO_HEADING if message is _NOT_READ and not heading else message).format(
            typed=tidy(heading.whole if heading else column_letters(place)),
            letters=column_letters(place),
            column=name,
            **more,
        )
        self._told.add(place)
        self.problems.append(Problem(self.cell(place), filled, is_error))

    def _match(self, place: int, text: str) -> Match | None:
        """A column that is newer than the workbook's format is not read, but may get a warning."""
        found = near_match(self.sheet, text)
        if found and found.fit is Fit.EXACT:
            return found
        added = self.sheet.additions and near_match(self.sheet.additions, text)
        if not added or (found and found.fit <= added.fit):
            return found
        if added.column.since <= self._version:
            return added
        if added.fit <= Fit.PLAIN and not added.column.is_remark and self._values(place):
            self._tell(place, _TOO_NEW + needs_format(added.column.since), added.column)
        return found

    def _take_matrix(self) -> None:
        """Every headed column but those for names, remarks and totals."""
        if not self.sheet.matrix or self._version < self.sheet.matrix[1].since:
            return
        instead, column = self.sheet.matrix
        if any(fit <= Fit.GUESS for fit, _ in self._offers.get(instead, ())):
            return
        ours = {
            each: [min(offers)]
            for each, offers in self._offers.items()
            if each.required or min(offers)[0] <= Fit.PLAIN
        }
        taken = {offers[0][1] for offers in ours.values()}
        places = tuple(
            place
            for place, heading in sorted(self.headings.items())
            if place not in taken
            and TOTALS.isdisjoint(words_of(heading.text))
            and not is_withdrawn(heading.text)
            and not self._is_struck(place)
            and self._holds(column, place)
        )
        if places:
            self._offers = {each: offer for each, offer in ours.items() if not each.is_number}
            self.places[column] = places

    def _values(self, place: int) -> list[Value]:
        values = (row.get(place) for row in self._body[:_SAMPLE])
        return [
            v for v in values if v is not None and not cells.is_dash(v) and not cells.is_ditto(v)
        ]

    def _holds(self, column: Column, place: int) -> bool | None:
        """Whether at least half of the cells suit the column. None if there is no telling."""
        verdicts = [self._names.fits(column, value) for value in self._values(place)]
        return (
            None if not verdicts or None in verdicts else 2 * verdicts.count(True) >= len(verdicts)
        )

    def _free(self) -> list[int]:
        taken = {place for places in self.places.values() for place in places} | self._told
        return sorted({place for row in self._body[:_SAMPLE] for place in row} - taken)

    def _is_struck(self, place: int) -> bool:
        return fonts.is_struck(self.grid.fonts.get((self.cell(place).row, place)))

    def _choose(self, column: Column) -> None:
        is_needed = column.required or (column is f.BASE and self.sheet in f.TEMPLATE_SHEETS)
        offers = sorted(self._offers[column], key=lambda o: (self._is_struck(o[1]), *o))
        fitting = [offer for offer in offers if self._may_read(column, *offer, is_needed)]
        if not fitting:
            for fit, place in offers:
                if self._is_worth_a_warning(column, fit, place):
                    self._tell(place, _NOT_READ, column)
            return
        (fit, place), *others = fitting
        self.places[column] = (place,)
        if column.is_remark:
            return
        if fit >= Fit.GUESS and self._values(place):
            self._tell(place, _READ_AS, column)
        for other_fit, other in others:
            if self._is_struck(other) or not (other_fit is Fit.EXACT or self._values(other)):
                continue
            is_apart = any(p not in self.headings for p in range(*sorted((place, other))))
            if other_fit == fit and not is_apart and (is_needed or fit is Fit.EXACT):
                self._tell(other, _TWICE, column, is_error=True)
            elif other_fit == fit or (other_fit <= Fit.GUESS and not self._values(place)):
                self._tell(other, _SECOND, column, cell=self.cell(place).address)
            elif column is f.MAX and self._lacks(f.LARGEST):
                # Beside Max itself, "Maximum loss" may be the most that one fire can cost.
                self._tell(other, _NOT_READ, f.LARGEST)

    def _lacks(self, column: Column) -> bool:
        """Whether the sheet can have the column in this format, and no heading names it."""
        is_possible = column in self.sheet.columns and column.since <= self._version
        return is_possible and column not in self._offers

    def _may_read(self, column: Column, fit: Fit, place: int, is_needed: bool) -> bool:
        if fit is Fit.EXACT or (is_needed and fit <= Fit.SYNONYM):
            return True
        if self._holds(column, place) is False:
            return False
        if is_needed:
            return True
        if column in _OPPOSITE:
            # Alone, "Max loss" is more likely the user's own figure than one end of a range.
            opposite = self._offers.get(_OPPOSITE[column], ())
            return fit <= Fit.GUESS and any(each <= Fit.GUESS for each, _ in opposite)
        if column is f.CODE:
            codes = self._values(place)
            return fit <= Fit.PLAIN and len(set(codes)) == len(codes)
        return fit <= (Fit.PLAIN if column.is_remark else Fit.GUESS)

    def _is_worth_a_warning(self, column: Column, fit: Fit, place: int) -> bool:
        if column.is_remark or column is f.CODE or not self._values(place):
            return False
        holds = self._holds(column, place)
        if holds is False:
            # "Location" with no area in it is the user's own, but "Direction: up" may be meant.
            is_named = fit is Fit.PLAIN or (fit is Fit.GUESS and len(column.name.en) > 4)
            return is_named or (fit < Fit.VAGUE and column.strict and column is not f.COMPARTMENT)
        return bool(holds) or fit < Fit.VAGUE or (column is f.LINK and self._has_repeats(place))

    def _has_repeats(self, place: int) -> bool:
        labels = [value for value in self._values(place) if isinstance(value, str)]
        return len(set(labels)) < len(labels)

    def _choose_numbered(self, column: Column) -> None:
        offers = self._offers.get(column, [])
        for fit, place in offers:
            holds = self._holds(column, place)
            if fit is Fit.EXACT or holds or (fit <= Fit.PLAIN and holds is None):
                self.places[column] = (*self.places.get(column, ()), place)
            elif self._is_worth_a_warning(column, fit, place):
                self._tell(place, _NOT_READ, column)
        is_unnamed = column not in self.places
        for place in self._free():
            follows = place not in self.headings and place - 1 in self.places.get(column, ())
            if (follows or is_unnamed) and self._holds(column, place):
                self.places[column] = tuple(sorted((*self.places.get(column, ()), place)))
                if not follows:
                    self._tell(place, _READ_AS, column)
            elif follows or self._holds(column, place):
                self._tell(place, _NOT_READ, column)

    def _check_headings(self) -> None:
        for place, heading in self.headings.items():
            if isinstance(self.grid.at(heading.row, place), ErrorValue | Uncalculated):
                self.problems.append(Problem(self.cell(place), _BROKEN))
        for column, (place, *_) in self.places.items():
            whole = self.headings[place].whole if place in self.headings else ""
            values = self._values(place)
            if column.is_remark or not values:
                continue
            if self._is_struck(place):
                self._tell(place, _STRUCK, column)
            has_numbers = any(isinstance(value, int | float) for value in values)
            has_times = self.sheet in (*f.TEMPLATE_SHEETS, f.INSURANCE, survey.SURVEY)
            if has_times and states_other_time(column, whole):
                message = _NOT_YEARS if column is f.LIFETIME else _OTHER_TIME
                self._tell(place, message, column, is_error=True)
            elif "%" in whole and column.is_number and column is not f.SHARE and has_numbers:
                self._tell(place, _PERCENT, column)
        first = min((places[0] for places in self.places.values()), default=min(self.headings))
        for column in self.sheet.columns:
            if column.required and column not in self.places:
                self.problems.append(Problem(self.cell(first), missing_column(column)))

    def _notice_unread(self) -> None:
        """Warn of a column whose cells look like those of one of ours that the table lacks."""
        absent = [
            c for c in self.sheet.original_columns if c not in self.places and not c.is_remark
        ]
        for place in self._free():
            heading = self.headings.get(place)
            if self._is_struck(place):
                continue
            if heading and is_withdrawn(heading.text):
                # "Investment old" with no other investment beside it may still be the one.
                words = words_of(heading.text)
                found = match(self.sheet, " ".join(w for w in words if w not in WITHDRAWN))
                meant = found.column if found and OWN.isdisjoint(words) else None
            else:
                meant = next((column for column in absent if self._looks_like(column, place)), None)
            if meant and meant in absent and not meant.required:
                self._tell(place, _NOT_READ, meant)

    def _looks_like(self, column: Column, place: int) -> bool:
        is_unheaded = (
            place not in self.headings and min(self.headings) <= place <= max(self.headings) + 1
        )
        if column is f.LINK:
            return is_unheaded and self._has_repeats(place)
        if column in _INPUTS:
            known = self._names.inputs.union(*map(spellings, column.choices))
            return any(not known.isdisjoint(folded_parts(value)) for value in self._values(place))
        if not self._holds(column, place):
            return False
        if column in (f.DEDUCTIBLE, f.LIMIT):  # whose absence would pass for full cover
            return True
        if column.is_list:
            is_next = self.places.get(q.ROWS if column is q.ROW_VALUES else q.COLUMNS) == (
                place - 1,
            )
            return is_next or any(len(folded_parts(value)) > 1 for value in self._values(place))
        if column is q.THRESHOLD:
            return all(isinstance(v, int | float) and 0 <= v <= 1 for v in self._values(place))
        if column in (f.MIN, f.MAX):
            return self._is_end(place, is_low=column is f.MIN)
        if column in (f.INVESTMENT, f.ANNUAL_COST):
            words = words_of(self.headings[place].text) if place in self.headings else ()
            return place > min(self.places.get(f.ALTERNATIVE_NAME, (0,))) and COUNTING.isdisjoint(
                words
            )
        # Numbers, dates and yes or no say little, so they count only where no heading says more.
        says_little = column.is_number or column.is_date or column.choices == f.YES_NO
        return is_unheaded or (place in self.headings and not says_little)

    def _is_end(self, place: int, is_low: bool) -> bool:
        """Whether it stands near Base, with numbers that are all on one side of it."""
        if f.BASE not in self.places or abs(place - self.places[f.BASE][0]) > 2:
            return False
        pairs = [(row.get(place), row.get(self.places[f.BASE][0])) for row in self._body[:_SAMPLE]]
        steps = [
            (base - end if is_low else end - base)
            for end, base in pairs
            if isinstance(end, int | float) and isinstance(base, int | float)
        ]
        return bool(steps) and min(steps) >= 0 < max(steps)
