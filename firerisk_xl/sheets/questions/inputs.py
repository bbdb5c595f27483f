"""Finds the quantities that a question names, and reads the lists in its cells."""

from __future__ import annotations

from collections.abc import Iterable

from firerisk_xl.model import words
from firerisk_xl.model.quantity import with_computed_bases
from firerisk_xl.model.questions import Input
from firerisk_xl.model.site import Site
from firerisk_xl.model.standard_labels import standard_label
from firerisk_xl.sheets.reading import Reading
from firerisk_xl.sheets.schema import Column
from firerisk_xl.sheets.spelling import Names, spellings
from firerisk_xl.sheets.standard_tree import TREE_PARAMETERS
from firerisk_xl.sheets.table import Row
from firerisk_xl.text import Text, fold, split_list

_STANDARD = {spelt: name for name in TREE_PARAMETERS for spelt in spellings(name)}
_CODE = Text("the Code of a row", "Kod för en rad")
_LINK = Text("a Link", "en Koppling")
_PARAMETER = Text("a parameter's name", "namn på en parameter")
_UNKNOWN = Text(
    '"{typed}" is no Code, Link or name of a parameter.',
    '"{typed}" är varken Kod, Koppling eller namn på en parameter.',
)
_AMBIGUOUS = Text(
    '"{typed}" is both {taken} and {other}, and is read as the first. Rename one of them.',
    '"{typed}" är både {taken} och {other}, och läses som det första. Byt namn på det ena.',
)
_MADE_UP = Text(
    'The code "{typed}" was made up for a blank cell, and now means "{label}". It will change if '
    "rows are added or moved. Type it in its row, or type that whole name here.",
    'Koden "{typed}" har skapats automatiskt och betyder nu "{label}". Den ändras om rader läggs '
    "till eller flyttas. Skriv in den på sin rad, eller skriv hela det namnet här.",
)
_MIXED = Text(
    'The rows of "{label}" have different units, so one number cannot stand for them all. Name '
    "one of them by its Code.",
    'Raderna i "{label}" har olika enheter, så ett tal kan inte gälla för alla. Ange en av dem '
    "med dess Kod.",
)
_OUT_OF_RANGE = Text('"{label}" cannot be {value}: ', '"{label}" kan inte vara {value}: ')
_NO_EFFECT = Text(
    '"{label}" has no effect here, as it is a price or holds only in another alternative.',
    '"{label}" påverkar inget här, eftersom det är ett pris eller bara gäller i ett annat '
    "alternativ.",
)


def listed(row: Row, column: Column) -> list[str]:
    return split_list(row.name(column))


class Inputs:
    """A name is a Code, a Link or a parameter's, in that order, or else a row's label in the
    results. That is how a price is named, as it has no Code."""

    def __init__(self, reading: Reading, site: Site) -> None:
        self.quantities = with_computed_bases(site.quantities)
        self._names = Names()
        self._meanings: dict[str, dict[Text, dict[int, None]]] = {}
        self._labels: dict[str, list[int]] = {}
        self._prices = {i for a in site.alternatives for i in (a.investment, a.annual_cost)}
        self._shown: dict[str, Text] = {}
        for code, index in reading.codes.items():
            self._add(self.quantities[index].code or code, _CODE, index)
        for index, each in enumerate(self.quantities):
            if each.link:
                self._add(each.link, _LINK, index)
            for label in {fold(each.label.en), fold(each.label.sv)}:
                self._labels.setdefault(label, []).append(index)
        own = {fold(row.name) for row in site.parameters}
        for row in site.parameters:
            word = Text(row.name, row.name)
            # The standard tree's names follow the workbook's language, which may be changed.
            if (standard := _STANDARD.get(fold(row.name))) and not spellings(standard) <= own:
                word = standard
            word = words.PARAMETERS.get(row.name, word)
            shown = words.PARAMETER_LABELS.get(row.name) or standard_label(row.name) or word
            for name in (word.en, word.sv):
                self._add(name, _PARAMETER, row.quantity)
                self._shown[fold(name)] = shown
        self._made_up = {fold(each.code): index for index, each in enumerate(self.quantities)}

    def _add(self, name: str, kind: Text, index: int) -> None:
        kinds = self._meanings.setdefault(fold(self._names.add(name)), {})
        kinds.setdefault(kind, {})[index] = None  # several rows may share a quantity

    def knows(self, typed: str) -> bool:
        return any(fold(typed) in names for names in (self._meanings, self._labels, self._made_up))

    def find(self, row: Row, column: Column, typed: str) -> Input | None:
        """None for a blank or an error."""
        key = fold(typed)
        if meanings := self._meanings.get(key):
            (taken, members), *others = ((kind, sorted(each)) for kind, each in meanings.items())
            for other in (kind for kind, theirs in others if theirs != members):
                row.warn(column, _AMBIGUOUS.format(typed=typed, taken=taken, other=other))
        elif len(self._labels.get(key, ())) == 1:
            members = self._labels[key]
        elif key in self._made_up:
            members = [self._made_up[key]]
            row.warn(column, _MADE_UP.format(typed=typed, label=self.quantities[members[0]].label))
        else:
            if typed:
                row.error(column, _UNKNOWN.format(typed=typed) + self._names.suggestion(typed))
            return None
        label = self.quantities[members[0]].label
        if len(members) > 1:
            label = self._shown.get(key) or words.label(self._names.find(typed) or typed)
        return Input(label, tuple(members))

    def check_values(
        self, row: Row, column: Column, input_: Input, values: Iterable[float]
    ) -> None:
        """Each of the values is to stand for every member."""
        if len({self.quantities[index].measure for index in input_.members}) > 1:
            row.error(column, _MIXED.format(label=input_.label))
        for value in values:
            self.check_range(row, column, input_.members[0], value)

    def check_range(self, row: Row, column: Column, index: int, value: float) -> None:
        quantity = self.quantities[index]
        low, high = quantity.measure.range
        if value < low or value > high:
            why = Text("it is never below 0.", "värdet är aldrig under 0.")
            if high == 1:
                why = Text("a probability is from 0 to 1.", "en sannolikhet går från 0 till 1.")
            row.error(column, _OUT_OF_RANGE.format(label=quantity.label, value=value) + why)

    def check_effect(
        self, row: Row, column: Column, input_: Input, alternatives: Iterable[str], prices: bool
    ) -> None:
        """Warns if no member counts in these alternatives, with or without their `prices`."""
        names = {"", *alternatives}
        counted = (index for index in input_.members if prices or index not in self._prices)
        if not any(self.quantities[index].alternative in names for index in counted):
            row.warn(column, _NO_EFFECT.format(label=input_.label))
