"""Parts of the model on their own, for tables that stand anywhere."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from firerisk_xl.engine.flows import lost_share
from firerisk_xl.engine.spread import Barrier, Layout, Spread
from firerisk_xl.evidence import checks
from firerisk_xl.excel.functions import arguments as a
from firerisk_xl.excel.functions.declare import FunctionGroup
from firerisk_xl.excel.values import Rows
from firerisk_xl.model.distributions import Beta, Triangular, Uniform, percentile
from firerisk_xl.model.site import Route
from firerisk_xl.model.words import DISTRIBUTIONS
from firerisk_xl.problems import FireRiskError, Problem
from firerisk_xl.sheets import format as f
from firerisk_xl.sheets.cells import BadCell
from firerisk_xl.sheets.finding import find_table
from firerisk_xl.sheets.grid import Grid
from firerisk_xl.sheets.schema import Sheet
from firerisk_xl.sheets.table import Row
from firerisk_xl.text import Text, fold

GROUP = FunctionGroup(Text("Parts of the model", "Delar av modellen"))

_SHAPES = {shape: DISTRIBUTIONS[shape] for shape in ("triangular", "uniform", "pert")}
_IN_ROW = Text("Row {row} of the table: ", "Rad {row} i tabellen: ")
_NO_COST = Text('"{name}" has no cost. Give it a row.', '"{name}" saknar kostnad. Ge den en rad.')
_TWICE = Text(
    "This pair has a barrier already.",
    "Det finns redan en brandcellsgräns mellan dessa brandceller.",
)
_ITSELF = Text("A barrier needs two compartments.", "En brandcellsgräns kräver två brandceller.")
_SUM = Text(
    "The shares of the routes that are not side processes sum to {total}, not 1.",
    "Andelarna för flödena som inte är sidoprocesser har summan {total}, inte 1.",
)
_NO_ROUTE = Text(
    'No route passes "{name}". Check its spelling, or leave it out.',
    'Inget flöde passerar "{name}". Kontrollera stavningen eller utelämna det.',
)
_ORDER = Text("Min, Base and Max must rise.", "Min, Grund och Max måste vara stigande.")


def _rows(sheet: Sheet, cells: Rows) -> Iterator[Row]:
    """The rows that hold in every alternative. Raises for the first fault found in one."""
    problems: list[Problem] = []
    table = find_table(sheet, [Grid(sheet.name.en, cells)], problems)
    if not table:
        raise BadCell(problems[0].message)
    for row in table.rows:
        if not row.name(f.ALTERNATIVE):
            yield row
        for problem in problems:
            assert problem.cell
            raise BadCell(_IN_ROW.format(row=problem.cell.row + 1) + problem.message)


def _barriers(cells: Rows, compartments: list[str]) -> dict[Barrier, float]:
    holds: dict[Barrier, float] = {}
    passages: set[tuple[int, ...]] = set()
    for row in _rows(f.BARRIERS, cells):
        for column in (f.BETWEEN, f.AND, f.BASE):
            row.need(column)
        for column in (f.BETWEEN, f.AND):
            if fold(row.name(column)) not in compartments:
                row.error(column, _NO_COST.format(name=row.name(column)))
        chance, one_way = row.number(f.BASE, 0, 1), bool(row.flag(f.ONE_WAY))
        if row.is_sound and chance is not None:
            pair = tuple(compartments.index(fold(row.name(side))) for side in (f.BETWEEN, f.AND))
            ways = {pair} if one_way else {pair, pair[::-1]}
            if pair[0] == pair[1] or ways & passages:
                row.error(f.AND, _ITSELF if pair[0] == pair[1] else _TWICE)
            passages |= ways
            holds[Barrier(pair[0], pair[1], one_way)] = chance
    return holds


@GROUP.function(
    Text(
        "The expected loss, spread included, once a compartment has burnt out. Rows of "
        "compartment and loss. Exact, except in buildings so large that spread is sampled.",
        "Den förväntade skadekostnaden med spridning när en brandcell har totalskadats. Rader med "
        "brandcell och skadekostnad. Exakt, utom i byggnader så stora att spridningen slumpas.",
    ),
    a.headed_table(
        "A table with its headings, as on Barriers: Between, And, Base (the chance of holding) "
        "and perhaps One way. Rows with an Alternative are left out.",
        "En tabell med rubriker, som på Barriärer: Mellan, Och, Grund (sannolikheten att den "
        "håller) och eventuellt Enkelriktad. Rader med ett Alternativ utelämnas.",
    ),
    a.table(2, 2, "Rows of compartment and cost.", "Rader med brandcell och kostnad."),
    a.name("Give only this compartment's loss.", "Ge bara denna brandcells skada."),
    example=([["Between", "And", "Base"], ["A", "B", 0.9]], [["A", 100], ["B", 500]]),
)
def spread_loss(barriers: Rows, costs: Rows, start: str = "") -> float | list[list[str | float]]:
    priced = a.by_name(costs)
    values = checks.not_negative(np.array(list(priced.values())), Text("A cost", "En kostnad"))
    compartments = list(map(fold, priced))
    if start and fold(start) not in compartments:
        raise BadCell(_NO_COST.format(name=start))
    holds = _barriers(barriers, compartments)
    layout = Layout(len(values), tuple(holds))
    reach = Spread(layout, np.array(list(holds.values())), np.ones(len(values))).reach
    losses = (reach @ values).tolist()
    if start:
        return float(losses[compartments.index(fold(start))])
    return [[name, loss] for name, loss in zip(priced, losses, strict=True)]


@GROUP.function(
    Text(
        "The share of production that is lost while some areas stand still.",
        "Andelen av produktionen som går förlorad medan vissa områden står stilla.",
    ),
    a.headed_table(
        "A table with its headings, as on Flows: Share, Side process, Step 1, Step 2 and so on. "
        "Rows with an Alternative are left out.",
        "En tabell med rubriker, som på Flöden: Andel, Sidoprocess, Steg 1, Steg 2 och så vidare. "
        "Rader med ett Alternativ utelämnas.",
    ),
    a.names(
        "The stopped areas, as the steps name them.",
        "De stoppade områdena, med samma namn som i stegen.",
    ),
    example=([["Share", "Step 1", "Step 2"], [0.6, "Saw", "Paint"], [0.4, "Saw", "Oil"]], "Paint"),
)
def production_lost(flows: Rows, areas: list[str]) -> float:
    routes = []
    for row in _rows(f.FLOWS, flows):
        row.need(f.SHARE)
        steps = tuple(fold(row.name(f.STEP, part)) for part in row.parts(f.STEP))
        routes.append(
            Route("", row.number(f.SHARE, 0, 1) or 0, bool(row.flag(f.SIDE_PROCESS)), steps)
        )
    total = math.fsum(route.share for route in routes if not route.is_side_process)
    if abs(total - 1) > 1e-6:
        raise FireRiskError(_SUM.format(total=total))
    for area in areas:
        if not any(fold(area) in route.steps for route in routes):
            raise BadCell(_NO_ROUTE.format(name=area))
    stopped = [[any(fold(area) in route.steps for area in areas)] for route in routes]
    return float(lost_share(routes, np.array(stopped))[0])


@GROUP.function(
    Text(
        "Percentiles of a quantity given by Min, Base and Max, in a column.",
        "Percentiler för en variabel som ges av Min, Grund och Max, i en kolumn.",
    ),
    a.number("Min.", "Min."),
    a.number("Base, the most likely value.", "Grund, det troligaste värdet."),
    a.number("Max.", "Max."),
    a.PERCENTILES,
    a.choice(_SHAPES, "{words}. Default: the first.", "{words}. Standard: den första."),
    example=(0.6, 0.95, 0.98, [[0.05, 0.5, 0.95]]),
)
def percentiles(
    low: float, likeliest: float, high: float, percentiles: list[float], shape: str = "triangular"
) -> list[list[float]]:
    if not low <= likeliest <= high:
        raise FireRiskError(_ORDER)
    ends = low, likeliest, high
    if shape == "uniform" or low == high:
        return [[percentile(Uniform(low, high), share)] for share in percentiles]
    distribution = Beta.pert(*ends) if shape == "pert" else Triangular(*ends)
    return [[percentile(distribution, share)] for share in percentiles]
