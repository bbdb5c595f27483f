"""Fault trees drawn from the top down, in cells."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace

from firerisk_xl.analysis.fault_trees import gate_values, trees_of
from firerisk_xl.analysis.study import Study
from firerisk_xl.faulttree.rates import frequencies
from firerisk_xl.faulttree.site_trees import SiteTrees
from firerisk_xl.faulttree.tree import FaultTree, Gate, Logic
from firerisk_xl.faulttree.words import KINDS, LOGICS
from firerisk_xl.pages import look, phrases
from firerisk_xl.pages.blocks import Drawing, Heading, Page, PageBlock, Paragraph
from firerisk_xl.pages.canvas import Cell, Style
from firerisk_xl.pages.faulttrees.pieces import pieces
from firerisk_xl.pages.faulttrees.subtitle import subtitle
from firerisk_xl.text import Language, Text, join

_ACROSS, _GATES_DOWN = 7, 3  # what a landscape page holds
_MOST_PIECES = 200
_LONGEST = 160  # characters in a box, beyond which a piece would not fit its page
# The widths of the three columns under half a box: a gap, the box, and a strip for the line down.
_HALF = (0.4, 7.4, 0.8)
_BOX_COLUMNS = 4
_LINK, _NAME, _LABEL, _VALUE, _SYMBOL, _STEM = range(_ROWS := 6)
_INK = look.NAVY
_TEXT = Style(size=9, align="center", wrap=True, left=_INK, right=_INK)

# A name, and the index of the first input shown: above 0 where a wide gate is continued.
_Node = tuple[str, int]


@dataclass(frozen=True)
class _Box:
    level: int
    middle: int  # in halves from the left edge
    node: _Node
    inputs: tuple[int, ...] = ()  # their middles


def page(study: Study, _: SiteTrees) -> Page:
    blocks: list[PageBlock] = [Paragraph(_KEY, "muted")]
    room = _MOST_PIECES
    for tree in trees_of(study):
        diagram = _Diagram(tree, study.settings.language)
        if len(diagram.numbers) > room:
            blocks.append(
                Paragraph(_TOO_LARGE.format(name=tree.name, most=_MOST_PIECES), "warning")
            )
        else:
            room -= len(diagram.numbers)
            blocks += diagram.blocks(gate_values(study, tree))
    name = Text("Fault tree diagrams", "Felträdsdiagram")

    return Page(name, subtitle(study), _HALF * 2 * _ACROSS, blocks, landscape=True)


class _Diagram:
    def __init__(self, tree: FaultTree, language: Language) -> None:
        self.tree = tree
        self.language = language
        self.gates = {gate.name: gate for gate in tree.gates}
        self.events = {event.name: event for event in tree.events}
        self.frequencies = frequencies(tree)
        inputs = [name for gate in tree.gates for name in gate.inputs]
        self.repeated = {name for name, times in Counter(inputs).items() if times > 1}
        self.below = {node: under for gate in tree.gates for node, under in _split_inputs(gate)}
        self.numbers = pieces(self.below, _ACROSS, _GATES_DOWN)

    def blocks(self, values: dict[str, float]) -> Iterator[PageBlock]:
        for node, number in self.numbers.items():
            title = self.tree.name
            if number > 1:
                title += f"  ·  ▲ {number}  {node[0]}"
            yield Heading(title)
            boxes: list[_Box] = []
            width = self._place(node, 0, 0, boxes)
            yield self._drawing(boxes, _ACROSS - width, values)

    def _place(self, node: _Node, level: int, left: int, boxes: list[_Box]) -> int:
        """Add the boxes under the node, and its own last. Returns the room taken, in boxes."""
        if node not in self.below or (level and node in self.numbers):
            boxes.append(_Box(level, 2 * left + 1, node))
            return 1
        width, middles = 0, []
        for child in self.below[node]:
            width += self._place(child, level + 1, left + width, boxes)
            middles.append(boxes[-1].middle)
        boxes.append(_Box(level, (middles[0] + middles[-1]) // 2, node, tuple(middles)))
        return width

    def _drawing(self, boxes: list[_Box], margin: int, values: dict[str, float]) -> Drawing:
        cells: dict[tuple[int, int], Cell] = {}
        heights = [7.0, 0.75, 0.75, 0.75, 13.0, 7.0] * (1 + max(box.level for box in boxes))

        def line(row: int, column: int, side: str) -> None:
            style = cells.get((row, column), Cell(None)).style
            style = replace(style, top=_INK) if side == "top" else replace(style, left=_INK)
            cells[row, column] = Cell(None, style)

        def column_of(middle: int) -> int:
            return (middle + margin) * len(_HALF)

        for box in boxes:
            top, column = box.level * _ROWS, column_of(box.middle)
            for row, cell in self._cells(box, values).items():
                cells[top + row, column - _BOX_COLUMNS // 2] = replace(cell, span=_BOX_COLUMNS)
                if cell.value is not None:
                    heights[top + row] = 13.5
            if box.inputs:
                line(top + _STEM, column, "left")
                for each in range(column_of(box.inputs[0]), column_of(box.inputs[-1])):
                    line(top + _ROWS + _LINK, each, "top")
                for middle in box.inputs:
                    line(top + _ROWS + _LINK, column_of(middle), "left")
        return Drawing(cells, heights)

    def _cells(self, box: _Box, values: dict[str, float]) -> dict[int, Cell]:
        name, skipped = box.node
        part = self.gates.get(name) or self.events[name]
        title, label, value = phrases.shortened(name, _LONGEST), part.label, values.get(name)
        if skipped:
            title, label, value = _MORE.format(name=phrases.shortened(name, _LONGEST)), "", None
        symbol, fill = self._symbol(box)
        text = replace(_TEXT, fill=look.PANEL if name in self.gates else None)
        code = None if value is None else look.number_format("frequency", value)
        if code and name in self.frequencies:
            code += Text('" a year"', '" per år"')[self.language]
        strip = replace(_TEXT, fill=fill, top=_INK, bottom=_INK, wrap=False)
        return {
            _NAME: Cell(title[self.language], replace(text, bold=True, top=_INK)),
            _LABEL: Cell(
                phrases.shortened(label, _LONGEST).en or None, replace(text, colour=look.GREY)
            ),
            _VALUE: Cell(value, replace(text, number_format=code, wrap=False)),
            _SYMBOL: Cell(
                symbol[self.language],
                replace(strip, bold=True, colour="#FFFFFF") if fill == _INK else strip,
            ),
        }

    def _symbol(self, box: _Box) -> tuple[Text, str]:
        name, skipped = box.node
        if name in self.events:
            kind = self.events[name].kind
            is_repeated = name in self.repeated
            words = [*([KINDS[kind]] if kind else []), *([_REPEATED] if is_repeated else [])]
            return join(("●", join(words)), " "), "#FFF2CC" if is_repeated else "#FFFFFF"
        if not box.inputs:
            return _SEE.format(number=self.numbers[box.node]), look.PALE_BLUE
        gate = self.gates[name]
        logic = LOGICS[gate.logic]
        if gate.logic is Logic.AT_LEAST:
            logic = _K_OF_N.format(k=gate.at_least, n=len(gate.inputs))
        return (logic + _CONTINUED if skipped else logic), _INK


def _split_inputs(gate: Gate) -> Iterator[tuple[_Node, list[_Node]]]:
    """The gate's nodes, each with the nodes under it, the last first.

    A gate with more inputs than fit across the page continues in further boxes, one node each.
    """
    starts = range(0, max(len(gate.inputs) - 1, 1), _ACROSS - 1)
    stop, rest = len(gate.inputs), list[_Node]()
    for start in reversed(starts):
        yield (gate.name, start), [*((name, 0) for name in gate.inputs[start:stop]), *rest]
        stop, rest = start, [(gate.name, start)]


_KEY = Text(
    "Each box has its exact probability or frequency at Base values. A dark strip is a gate, ● a "
    "basic event, and ▲ a part that is drawn elsewhere. A repeated event counts once, so the "
    "numbers under a gate need not multiply or add up to its own.",
    "Varje ruta visar exakt sannolikhet eller frekvens vid grundvärden. Ett mörkt band är en "
    "grind, ● en bashändelse och ▲ en del som ritas på annan plats. En upprepad händelse räknas "
    "bara en gång, så grindens värde är inte alltid produkten eller summan av värdena under den.",
)
_TOO_LARGE = Text(
    '"{name}" is not drawn: this sheet holds {most} diagrams at most.',
    "”{name}” ritas inte: detta blad rymmer högst {most} diagram.",
)
_MORE = Text("More inputs to {name}", "Fler ingångar till {name}")
_CONTINUED = Text(", continued", ", forts.")
_REPEATED = Text("repeated", "upprepad")
_SEE = Text("▲ see {number}", "▲ se {number}")
_K_OF_N = Text("at least {k} of {n}", "minst {k} av {n}")
