"""Probabilities from counted incidents."""

from __future__ import annotations

from firerisk_xl.evidence import checks, development
from firerisk_xl.evidence.proportion import Proportion
from firerisk_xl.excel.functions import arguments as a
from firerisk_xl.excel.functions.declare import Argument, FunctionGroup
from firerisk_xl.problems import FireRiskError
from firerisk_xl.sheets import cells
from firerisk_xl.text import Text

GROUP = FunctionGroup(Text("Incident statistics", "Insatsstatistik"))

_NO_TRIALS = Text(
    "There are no cases to estimate {what} from.", "Det finns inga fall att skatta {what} ur."
)


def _with_interval(share: Proportion, what: Text | str) -> list[float]:
    if share.estimate is None:
        raise FireRiskError(_NO_TRIALS.format(what=what))
    return [share.estimate, *share.exact_interval]


@GROUP.function(
    Text(
        "A probability from counts. One row: the estimate and the ends of its exact 95 % interval.",
        "Skattar en sannolikhet ur antal försök. En rad: skattningen och gränserna för dess "
        "exakta 95-procentiga intervall.",
    ),
    a.number("Successes.", "Lyckade försök."),
    a.number("Trials.", "Försök."),
    example=(18, 20),
)
def proportion(successes: float, trials: float) -> list[list[float]]:
    share = Proportion(
        checks.count(successes, Text("successes", "successes")),
        checks.count(trials, Text("trials", "trials")),
    )
    return [_with_interval(share, Text("the probability", "sannolikheten"))]


@GROUP.function(
    Text(
        "How far fires get. Rows for p1 (stays small), p2 (in its room) and p3 (in its "
        "compartment), each with the estimate and the ends of its exact 95 % interval.",
        "Hur långt bränder utvecklas. Rader för p1 (förblir liten), p2 (i rummet) och p3 (i "
        "brandcellen), var och en med skattning och gränser för dess exakta 95-procentiga "
        "intervall.",
    ),
    Argument(
        lambda rows: [[cells.number(value) or 0 for value in row] for row in rows],
        Text(
            "6 × 6 counts; a blank is 0. Rows, on arrival: out, smoke only, first object, one "
            "room, several rooms, several compartments. Columns, put out in: not stated, first "
            "object, room, compartment, building, other buildings.",
            "6 × 6 antal; tomt är 0. Rader, vid ankomst: släckt, endast rök, startföremål, ett "
            "rum, flera rum, flera brandceller. Kolumner, släckt i: ej angivet, startföremål, rum, "
            "brandcell, byggnad, andra byggnader.",
        ),
    ),
    a.name(
        "industry (report 3113, the default) or buildings (report 3105).",
        "industri (rapport 3113, standard) eller byggnader (rapport 3105).",
    ),
    example=(
        [
            [0, 30, 0, 0, 0, 0],
            [0, 20, 0, 0, 0, 0],
            [0, 25, 5, 0, 0, 0],
            [0, 0, 10, 2, 0, 0],
            [0, 0, 0, 2, 3, 0],
            [0, 0, 0, 0, 2, 1],
        ],
    ),
)
def fire_development(
    counts: list[list[float]], classification: str = "industry"
) -> list[list[float]]:
    fires = development.fire_development(counts, classification)
    steps = {"p1": fires.p1, "p2": fires.p2, "p3": fires.p3}
    return [_with_interval(share, name) for name, share in steps.items()]
