"""An area's event tree, drawn from left to right with its probabilities."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from firerisk_xl.analysis.event_paths import AreaTree, area_tree
from firerisk_xl.analysis.study import Study
from firerisk_xl.faulttree.site_trees import TreesToDraw
from firerisk_xl.model import words
from firerisk_xl.model.site import DESTROYED, Branch
from firerisk_xl.pages import look, phrases
from firerisk_xl.pages.blocks import Drawing, Heading, Page, PageBlock, Paragraph
from firerisk_xl.pages.canvas import Cell, Style
from firerisk_xl.pages.faulttrees.pieces import pieces
from firerisk_xl.pages.numbers import column_format, without_exponent
from firerisk_xl.text import Text, say

_ENDS, _LEVELS = 20, 4  # what a landscape page holds
_STEP = (6.5, 18.0)  # the widths of a branch's probability and of its name
_RESULTS = (17.0, 9.0, 9.0, 9.5, 9.5)
_BRANCH = Style(size=9, valign="bottom", wrap=True, bottom=look.NAVY)
_RESULT = Style(size=9, valign="bottom", bottom=look.RULE)


def page(study: Study, chosen: TreesToDraw) -> Page:
    drawers = [_Diagram(study, area_tree(study, *choice)) for choice in chosen.choices]
    levels = max(2, *(drawer.levels for drawer in drawers))
    blocks: list[PageBlock] = []
    for drawer, (leaf, alternative) in zip(drawers, chosen.choices, strict=True):
        alternatives = study.site.alternatives
        name = alternatives[alternative].name if len(alternatives) > 1 else ""
        blocks += drawer.blocks(words.label(leaf, alternative=name), levels, bool(blocks))
    title = Text("Event tree diagrams", "Händelseträdsdiagram")
    subtitle = phrases.subtitle(study, first_only=False)
    return Page(title, subtitle, (*_STEP * levels, *_RESULTS), blocks, landscape=True)


class _Diagram:
    def __init__(self, study: Study, tree: AreaTree) -> None:
        self.language = study.settings.language
        self.tree = tree
        below = {node: [b.next for b, _ in tree.nodes[node]] for node in reversed(tree.nodes)}
        self.numbers = pieces(below, _ENDS, _LEVELS)
        self.levels = max(map(self._depth, self.numbers))
        self.cells: dict[tuple[int, int], Cell] = {}
        self.ends: list[tuple[str, float]] = []

    def _continues_in_this_piece(self, branch: Branch) -> bool:
        return branch.next in self.tree.nodes and branch.next not in self.numbers

    def _depth(self, node: str) -> int:
        inner = (
            self._depth(b.next)
            for b, _ in self.tree.nodes[node]
            if self._continues_in_this_piece(b)
        )
        return 1 + max(inner, default=0)

    def blocks(self, title: Text, levels: int, new_page: bool) -> Iterator[PageBlock]:
        for node, number in self.numbers.items():
            if number == 1:
                yield Heading(title, new_page)
                yield Paragraph(_KEY.format(frequency=self.tree.frequency), "muted")
            else:
                yield Heading(title + f"  ·  ▲ {number}  {node}")
            self.cells, self.ends = {}, []
            self._branches(node, 0, self.tree.reach[node], levels)
            self._results(2 * levels, number == len(self.numbers))
            yield Drawing(self.cells, [17.0] * (1 + max(row for row, _ in self.cells)))

    def _branches(self, node: str, level: int, reach: float, levels: int) -> None:
        """The first branch goes straight on, and the others hang from a line down the left."""
        first, column = len(self.ends) + 1, 2 * level
        for place, (branch, share) in enumerate(self.tree.nodes[node]):
            row, chance = len(self.ends) + 1, reach * share
            style = _BRANCH if chance else replace(_BRANCH, colour=look.GREY)
            for above in range(first + 1, row):
                self.cells.setdefault((above, column), Cell(None, Style(left=look.NAVY)))
            shown = branch.name or branch.parameter or branch.next
            if not place:
                shown = f"{node}: {shown}"
            # After its name, a probability would be read as that of the next node's branch.
            start = replace(style, bold=True, left=look.NAVY if place else None)
            self.cells[row, column] = _number(share, start, _share(share))
            self.cells[row, column + 1] = Cell(shown, replace(style, align="left", indent=1))
            if self._continues_in_this_piece(branch):
                self._branches(branch.next, level + 1, chance, levels)
            else:
                for rest in range(column + 2, 2 * levels):
                    self.cells[row, rest] = Cell(None, _BRANCH)
                self.ends.append((branch.next, chance))

    def _results(self, left: int, with_total: bool) -> None:
        tree = self.tree
        self.cells[0, 0] = Cell(_COURSE[self.language], look.HEADER, span=left)
        for place, heading in enumerate(_HEADINGS):
            style = replace(look.HEADER, align="right" if place else "left", indent=int(not place))
            self.cells[0, left + place] = Cell(heading[self.language], style)
        rows: list[tuple[Text | str, float, float | None, Style]] = []
        for end, chance in self.ends:
            style = _RESULT if chance else replace(_RESULT, colour=look.GREY)
            if end in self.numbers:
                rows.append((_SEE.format(number=self.numbers[end]), chance, None, style))
            else:
                tone: look.Tone = "bad" if end == DESTROYED and chance else "plain"
                rows.append(
                    (words.outcome_name(end), chance, tree.losses[end], look.toned(style, tone))
                )
        if with_total:
            total = replace(_RESULT, bold=True, top=look.NAVY, bottom=None)
            rows.append((_ALL_FIRES, 1.0, tree.mean_loss, total))
        shares = [(chance, loss or 0) for _, chance, loss, _ in rows]
        formats = {
            1: without_exponent([chance for chance, _ in shares], self.language),
            2: without_exponent([chance * tree.frequency for chance, _ in shares], self.language),
            3: column_format("amount", [loss for _, loss in shares], self.language),
            4: column_format("amount", [p * tree.frequency * x for p, x in shares], self.language),
        }
        for row, (name, chance, loss, style) in enumerate(rows, 1):
            text = replace(style, wrap=True, align="left", indent=1)
            self.cells[row, left] = Cell(say(name, self.language), text)
            frequency = chance * tree.frequency
            figures = (chance, frequency, loss, None if loss is None else loss * frequency)
            for place, figure in enumerate(figures, 1):
                self.cells[row, left + place] = _number(figure, style, formats[place](figure or 0))


def _share(value: float) -> str:
    """Four decimals fit, and keep 0.9995 apart from 1."""
    if 0 < value < 0.001:
        return look.EXPONENT
    return look.number_format("typed", round(value, 4) if value < 0.9999 else round(value, 5))


def _number(value: float | None, style: Style, code: str) -> Cell:
    return Cell(value, replace(style, number_format=code, align="right", wrap=False))


_KEY = Text(
    "{frequency:.3g} fires a year start here. Probabilities are at Base values. The loss of "
    "destroyed is the mean over all ways that the fire can spread.",
    "Här uppstår {frequency:.3g} bränder per år. Sannolikheterna gäller vid grundvärden. "
    "Skadekostnaden för utfallet förstörd är ett medelvärde över alla sätt som branden kan "
    "spridas på.",
)
_COURSE = Text("How the fire develops", "Brandförlopp")
_HEADINGS = (
    Text("Outcome", "Utfall"),
    Text("Share of fires", "Andel av bränderna"),
    phrases.TIMES_A_YEAR,
    Text("Loss a fire", "Kostnad per brand"),
    Text("Expected a year", "Förväntat per år"),
)
_SEE = Text("▲ see {number}", "▲ se {number}")
_ALL_FIRES = Text("All fires here", "Alla bränder i området")
