"""The front sheet, which fits one screen: inputs and results to the left, charts to the right."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from firerisk_xl.analysis.valuation import baseline_of
from firerisk_xl.live import formulas as f
from firerisk_xl.live import inputs as cells
from firerisk_xl.live import status, tabs
from firerisk_xl.live.calculation import BASE, NOW, Span, fit_numbers, put, range_at
from firerisk_xl.live.check import Compared, Comparison
from firerisk_xl.live.formulas import ONE, ZERO, Formula
from firerisk_xl.live.inputs import BAD, GOOD, LINE, STUDY, Inputs
from firerisk_xl.live.investments import NONE
from firerisk_xl.live.plan import Plan
from firerisk_xl.live.results import LiveResults
from firerisk_xl.live.values import Values
from firerisk_xl.model.costs import COST_TYPES, MONEY_KINDS
from firerisk_xl.pages import look, phrases
from firerisk_xl.pages.canvas import Block, Canvas, Cell, Highlight, PlacedChart, Style
from firerisk_xl.pages.chart_fit import as_drawn
from firerisk_xl.pages.charts import Axis, Chart, Series
from firerisk_xl.pages.decisions.words import npv_name
from firerisk_xl.pages.measure import pixels, text_width
from firerisk_xl.text import Text, say

NOW_HEADING = Text("Now", "Nu")

# A laptop shows about 1,280 by 520 pixels of a sheet.
_WIDTHS = (42, 9.5, 9.5, 8.5, 9, 8, 8, 1, 21, 8.5, 8.5, 39)
_NARROWEST = 30  # of the names and the chart, which give way to long figures
_FEWEST_LETTERS = 12
_LAST_LEFT, _RIGHT, _CHART = 6, 8, 11
_CHECK_ROW, _STATE_ROW, _INPUTS_ROW = range(1, 4)
_TITLE_HEIGHT, _LINE_HEIGHT, _GAP = 16.5, 12.75, 3  # points
_MOST_COMPARTMENTS = 12
_MOST_CHARTED, _CHART_ROWS, _LEAST_INPUT_ROWS = 7, 13, 8
_RIGHT_HEADER = replace(look.HEADER, align="right")
_VERDICT = Style(size=9, bold=True)
_NAME = replace(LINE, size=9)
_CHANGE, _PERCENT = look.number_format("change", 0), look.number_format("percent", 0)
_AT_BASE = Text(
    '"Study" is with every input at Base. The means in the report weigh in uncertainty, and can '
    "differ.",
    "”Utredning” gäller vid grundvärden. Rapportens medelvärden tar hänsyn till osäkerheten och "
    "kan avvika.",
)

SeriesCells = Sequence[tuple[Series, dict[str, Block]]]


class Front:
    """The inputs are written first, as all formulas start from them, and the results later."""

    def __init__(self, plan: Plan, inputs: Inputs) -> None:
        self._plan, self._inputs, self._settings = plan, inputs, plan.site.settings
        self._language = self._settings.language
        name = tabs.FRONT[self._language]
        self.canvas = Canvas(name, tab_colour=look.ORANGE, landscape=True, footer=name)
        self.canvas.widths = dict(enumerate(_WIDTHS))
        self.canvas.heights = {0: _TITLE_HEIGHT}
        title = phrases.shortened(tabs.FRONT + ": " + phrases.subtitle(plan.study), 110)
        self._text(0, 0, title, replace(look.SUBTITLE, bold=True))
        heading = Text("The inputs that matter most", "De variabler som betyder mest")
        self._header(_INPUTS_ROW, 0, [heading, *cells.HEADINGS, ""])
        self._text(_INPUTS_ROW, _LAST_LEFT - 1, "Status", replace(look.HEADER, indent=1))
        inputs.write(self.canvas, inputs.on_front, _INPUTS_ROW + 1, 1)
        self._top = _INPUTS_ROW + max(len(inputs.on_front), _LEAST_INPUT_ROWS) + 2
        self.canvas.heights[self._top - 1] = _GAP

    def add_status(self, check: Formula, results: LiveResults, values: Values, held: Text) -> None:
        """`check` is true while the formulas agree with the study."""
        agree, differ = status.check_texts(self._plan)
        self._verdict(_CHECK_ROW, [(check, agree, GOOD)], differ, BAD)
        states = status.input_states(self._plan, self._inputs, results, values)
        self._verdict(_STATE_ROW, states, status.UNTOUCHED, None)
        for row, note in enumerate((held, _AT_BASE), self._top + _CHART_ROWS):
            self._text(row, _RIGHT, note, look.SMALL)

    def add_results(self, results: LiveResults, compared: Comparison, bars: SeriesCells) -> None:
        """`bars` are the tornado's series, on its own sheet."""
        last = self._kinds(compared)
        alternatives = last + 2
        if len(compared.expected) > 1:
            last = self._alternatives(alternatives, results, compared)
        compartments = self._compartments(compared.by_compartment)
        last = max(last, self._top + _CHART_ROWS + 1)
        self._fit_columns()
        self._name_inputs()
        self.canvas.heights = dict.fromkeys(range(last + 1), _LINE_HEIGHT) | self.canvas.heights
        self.canvas.print_area = Block(0, 0, last, _CHART)

        yearly = phrases.a_year(self._settings)
        if bars:
            title = Text(
                "Change in expected loss from now, ", "Ändring av förväntad skadekostnad, "
            )
            axis = Axis(number_format=look.axis_format(0, self._plan.bars[0].swing))
            chart = Chart("tornado", title + yearly, [series for series, _ in bars], y=axis)
            tab = tabs.TORNADO[self._language]
            self._place(chart, bars, range(self._top - 1), _RIGHT, tab)
        rows = range(self._top, self._top + _CHART_ROWS)
        if len(compared.npvs) > 2:
            title = phrases.in_unit(npv_name(self._settings), self._settings)
            self._bars(title, rows, alternatives, len(compared.npvs), 0, 3)
        else:
            title = Text("By compartment, ", "Per brandcell, ") + yearly
            if compartments > _MOST_CHARTED:
                title = Text("Costliest compartments, ", "Dyraste brandcellerna, ") + yearly
            count = min(compartments, _MOST_CHARTED)
            self._bars(title, rows, self._top, count, _RIGHT, _RIGHT + 1)

    def _fit_columns(self) -> None:
        widths = self.canvas.widths
        fit_numbers(self.canvas)
        widths[4] = max(widths[3], widths[4])  # a typed value is as long as Max
        for column, share in ((_CHART, 0.5), (0, 1)):
            excess = share * (sum(widths.values()) - sum(_WIDTHS))
            widths[column] = max(widths[column] - excess, _NARROWEST)

    def _name_inputs(self) -> None:
        room = pixels(self.canvas.widths[0])
        for row, key in enumerate(self._inputs.on_front, _INPUTS_ROW + 1):
            each = self._inputs.all[key]
            unit, label = say(each.unit, self._language), each.label[self._language]
            end = f", {unit[:12]}" if unit.casefold() not in label.casefold() else ""
            end += f" ({each.code[:12]})" if each.code else ""
            most = int(len(label + end) * room / text_width(label + end, _NAME)) - len(end)
            self._text(row, 0, phrases.shortened(label, max(most, _FEWEST_LETTERS)) + end)
            self.canvas.cells[row, _LAST_LEFT] = Cell(None, LINE)

    def _kinds(self, compared: Comparison) -> int:
        """Writes the expected loss by type and payer, and returns the last row."""
        row, figures = self._top, compared.expected[0]
        headings = [
            phrases.expected_loss(self._settings),
            NOW_HEADING,
            STUDY,
            Text("Change", "Ändring"),
        ]
        self._header(row, 0, headings)
        money = _amounts([figures["total"]])
        by_payer = {
            "owner": Text("Borne by the owner", "Bärs av ägaren"),
            "insurer": Text("Paid by the insurer", "Betalas av försäkringsgivaren"),
        }
        for kind, each in figures.items():
            row += 1
            label = by_payer.get(kind) or (
                COST_TYPES[kind].label if kind in COST_TYPES else each.label
            )
            tone: look.Tone = "strong" if kind == self._settings.perspective else "plain"
            style = look.toned(money if kind in MONEY_KINDS else _amounts([each]), tone)
            if kind not in MONEY_KINDS:
                label += Text(", a year", " per år")
            self._text(row, 0, label, look.toned(_NAME, tone))
            now = self._pair(row, 1, each, style)
            # Against the formulas' own Base, so that an approximation does not show as a change.
            base = each.row.at(BASE)
            change = f.if_(base > ZERO, now / base - ONE, NONE)
            put(self.canvas, row, 3, change, replace(LINE, number_format=_CHANGE, align="right"))
        return row

    def _alternatives(self, top: int, results: LiveResults, compared: Comparison) -> int:
        """Writes their table under a header that ends in row `top`, and returns the last row."""
        losses = [each[self._settings.perspective] for each in compared.expected]
        # The header takes two rows, as a taller one would show in the table to the right.
        upper: list[Text | str] = ["", Text("Expected loss", "Förväntad skadekostnad"), ""]
        lower: list[Text | str] = [phrases.ALTERNATIVE, NOW_HEADING, STUDY]
        if compared.npvs:
            baseline = losses[baseline_of(self._plan.site)].alternative
            against = Text(", valued against ", ", jämfört med ")
            lower[0] = phrases.ALTERNATIVE + against + phrases.shortened(baseline, 32)
            upper += [
                npv_name(self._settings),
                "",
                Text("Benefit", "Nytta"),
                Text("Rate of", "Intern-"),
            ]
            lower += [NOW_HEADING, STUDY, Text("/ cost", "/ kostnad"), Text("return", "ränta")]
        self._header(top - 1, 0, upper)
        self._header(top, 0, lower)
        for column in (1, 3) if compared.npvs else (1,):
            self.canvas.cells[top - 1, column].span = 2
            del self.canvas.cells[top - 1, column + 1]
        for place, loss in enumerate(losses):
            row = top + 1 + place
            self._text(row, 0, loss.alternative)
            self._pair(row, 1, loss, _amounts(losses))
            if compared.npvs:
                self._pair(row, 3, compared.npvs[place], _amounts(compared.npvs))
                each = results.investments[place]
                for column, found, code in ((5, each.ratio, "#,##0.00"), (6, each.irr, _PERCENT)):
                    style = replace(LINE, number_format=code, align="right")
                    self.canvas.cells[row, column] = Cell("–", style)
                    if found:
                        put(self.canvas, row, column, found.at(NOW), style)
        return top + len(losses)

    def _compartments(self, parts: list[Compared]) -> int:
        """Writes the loss by compartment, the largest first, and returns the number of rows."""
        ranked = sorted(parts, key=lambda each: -each.engine[BASE])
        shown = ranked if len(ranked) <= _MOST_COMPARTMENTS else ranked[: _MOST_COMPARTMENTS - 1]
        self._header(
            self._top,
            _RIGHT,
            [Text("By where it starts", "Per startområde"), NOW_HEADING, STUDY],
        )
        style, nows = _amounts(parts), []
        for row, each in enumerate(shown, self._top + 1):
            self._text(row, _RIGHT, phrases.shortened(each.label, 27))
            nows.append(self._pair(row, _RIGHT + 1, each, style))
        if rest := ranked[len(shown) :]:
            row = self._top + _MOST_COMPARTMENTS
            self._text(
                row, _RIGHT, Text("{n} {n:other|others}", "{n} {n:annan|andra}").format(n=len(rest))
            )
            everything = f.sum_(Span([each.row for each in parts]))
            listed = f.sum_(
                range_at(self.canvas.name, self._top + 1, _RIGHT + 1, [x.value for x in nows])
            )
            put(self.canvas, row, _RIGHT + 1, everything - listed, style)
            study = f.number(sum(each.engine[BASE] for each in rest))
            put(self.canvas, row, _RIGHT + 2, study, look.toned(style, "muted"))
        return len(shown) + bool(rest)

    def _pair(self, row: int, column: int, each: Compared, style: Style) -> Formula:
        """A figure now, whose cell is returned, and the study's beside it."""
        put(self.canvas, row, column + 1, f.number(each.engine[BASE]), look.toned(style, "muted"))
        return put(self.canvas, row, column, each.row.at(NOW), style)

    def _bars(self, title: Text, rows: range, top: int, count: int, names: int, now: int) -> None:
        """A chart of a table whose header is in row `top`, with the study's column after `now`."""
        labels = [str(self.canvas.cells[top + n, names].value) for n in range(1, count + 1)]
        code = self.canvas.cells[top + 1, now].style.number_format or "General"
        series = [
            (
                Series("", labels, [], colour, labels=column == now, label_format=code),
                {
                    "name": Block(top, column, top, column),
                    "x": Block(top + 1, names, top + count, names),
                    "y": Block(top + 1, column, top + count, column),
                },
            )
            for column, colour in ((now, look.NAVY), (now + 1, look.PALE_BLUE))
        ]
        # The chart is too narrow for numbers along its axis, so each bar has its own.
        chart = Chart("bar", title, [each for each, _ in series], y=Axis(number_format=";;;"))
        self._place(chart, series, rows, _CHART)

    def _place(
        self, chart: Chart, series: SeriesCells, rows: range, left: int, tab: str = ""
    ) -> None:
        chart = as_drawn(chart, self._language)
        widths = [pixels(each) for each in self.canvas.widths.values()]
        offset, width = sum(widths[:left]), sum(widths[left:])
        height = int(sum(self.canvas.heights[row] for row in rows) * 4 / 3)
        sources = tuple(cells for _, cells in series)
        self.canvas.charts.append(
            PlacedChart(chart, rows[0], offset + 4, width - 6, height - 2, sources, tab)
        )

    def _verdict(
        self,
        row: int,
        states: Sequence[status.State],
        otherwise: Text,
        fill: str | None,
    ) -> None:
        """The text and the colour of the first state whose test is true."""
        formula = f.words(otherwise[self._language])
        for test, text, _ in reversed(states):
            formula = f.if_(test, f.words(text[self._language]), formula)
        put(self.canvas, row, 0, formula, _VERDICT)
        for text, colour in [*(each[1:] for each in states), (otherwise, fill)]:
            if colour:
                test_text = f'=$A${row + 1}="{text[self._language]}"'
                self.canvas.highlights.append(
                    Highlight(Block(row, 0, row, _LAST_LEFT), test_text, colour)
                )

    def _header(self, row: int, left: int, headings: Sequence[Text | str]) -> None:
        for column, heading in enumerate(headings, left):
            self._text(row, column, heading, _RIGHT_HEADER if column > left else look.HEADER)

    def _text(self, row: int, column: int, text: Text | str, style: Style = _NAME) -> None:
        self.canvas.cells[row, column] = Cell(say(text, self._language), style)


def _amounts(figures: Sequence[Compared]) -> Style:
    return replace(LINE, number_format=look.amount_format(x.engine[BASE] for x in figures))
