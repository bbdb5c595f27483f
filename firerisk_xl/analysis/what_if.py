"""Stress cases, and one-way and two-way sensitivity tables. All else stays at Base."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from firerisk_xl.analysis.decisions.investment import alternatives, npvs_at
from firerisk_xl.analysis.study import Study
from firerisk_xl.analysis.tornado import moving, results_of
from firerisk_xl.analysis.valuation import is_appraised
from firerisk_xl.arrays import Floats, Indexes
from firerisk_xl.engine.cases import Cases, complete, with_changes
from firerisk_xl.model.quantity import Quantity, computing_order
from firerisk_xl.model.questions import DataTable, Input, StressCase, TableAxis, stress_cases_of
from firerisk_xl.problems import FireRiskError
from firerisk_xl.text import Text

STEPS = 5

Changes = Sequence[Mapping[int, float]]


def stressed_values(quantities: Sequence[Quantity], case: StressCase) -> dict[int, float]:
    """The quantities' values in a stress case.

    A Factor on a computed quantity multiplies what the case's other rows make of it.
    """
    changes = {index: change for change in case.changes for index in change.input.members}
    order = computing_order(quantities)
    values = {
        index: change.number * (quantities[index].base if change.is_factor else 1)
        for index, change in changes.items()
        if not (change.is_factor and quantities[index].formula)
    }
    for index in order:
        if index in changes and index not in values:
            # Not the row's own other members, or the factor would count twice.
            others = {i: value for i, value in values.items() if changes[i] is not changes[index]}
            computed = complete(with_changes(quantities, [others]), quantities, order)
            values[index] = changes[index].number * float(computed.values[index, 0])
    return values


def stress_losses(study: Study) -> Floats:
    """The expected loss a year, [alternatives, stress cases]."""
    site = study.site
    changes = [stressed_values(site.quantities, case) for case in stress_cases_of(site)]
    study = _ready_for(study, changes)
    models = map(study.model, range(len(site.alternatives)))
    return np.array([results_of(site, model.expected, changes, study.progress) for model in models])


@dataclass(frozen=True)
class FilledTable:
    """`values` and `decisions` are [rows, columns], with one column if the table is one-way.

    In a table of net present values a decision is 1 where the alternative pays, and else 0. In a
    table of losses it is the alternative with the highest net present value, if any is appraised.
    `rows` and `columns` give the quantities' values at each step.
    """

    table: DataTable
    rows: Changes
    columns: Changes
    values: Floats
    at_base: float
    decisions: Indexes | None
    decision_at_base: int


def steps_of(quantities: Sequence[Quantity], axis: TableAxis) -> list[dict[int, float]]:
    if axis.values:
        return [dict.fromkeys(axis.input.members, value) for value in axis.values]
    ranges = {
        index: np.linspace(quantities[index].low, quantities[index].high, STEPS).tolist()
        for index in axis.input.members
        if quantities[index].is_uncertain
    }
    return [{index: values[step] for index, values in ranges.items()} for step in range(STEPS)]


def first_values(steps: Changes) -> list[float]:
    """Of an input's first quantity, which stands for the others."""
    return [next(iter(step.values())) for step in steps]


def filled(study: Study, table: DataTable, with_decisions: bool = True) -> FilledTable:
    site = study.site
    rows = steps_of(site.quantities, table.rows)
    columns = steps_of(site.quantities, table.columns) if table.columns else []
    changes = [*(row | column for row in rows for column in columns or [{}]), {}]
    study = _ready_for(study, changes)
    each_case = partial(results_of, site, changes=changes, progress=study.progress)
    decisions = None

    def npv(cases: Cases) -> Floats:
        return np.asarray(npvs_at(study, [study.once(alternatives)[table.alternative]], cases)[0])

    if table.result == "npv":
        values = each_case(npv)
        decisions = (values > 0).astype(np.intp)
    else:
        values = each_case(study.model(table.alternative).expected)
        if with_decisions and is_appraised(site):
            # Far from Base the risk tolerance may be refused, which need not cost the losses.
            with suppress(FireRiskError):
                npvs = each_case(lambda cases: npvs_at(study, study.once(alternatives), cases).T)
                decisions = npvs.argmax(axis=1)
    return FilledTable(
        table,
        rows,
        columns,
        values[:-1].reshape(len(rows), -1),
        float(values[-1]),
        None if decisions is None else decisions[:-1].reshape(len(rows), -1),
        0 if decisions is None else int(decisions[-1]),
    )


def default_table(study: Study) -> FilledTable | None:
    """The loss over the two widest bars of the tornado; None if no input moves it."""
    bars = moving(study.tornado(), study.expected())[:2]
    if not bars:
        return None
    rows, *others = (TableAxis(Input(bar.label, bar.members)) for bar in bars)
    name = Text("The two inputs that matter most", "De två variabler som betyder mest")
    if not others:
        name = Text(
            "The input that matters, step by step", "Stegvis ändring av den osäkra variabeln"
        )
    # Sampled fires are too slow to rerun for every alternative in a table that nobody asked for.
    return filled(
        study, DataTable(name, rows, next(iter(others), None)), not study.model().is_estimated
    )


def _ready_for(study: Study, changes: Changes) -> Study:
    """A barrier that is certain to hold is no part of a model. To move one takes other models."""
    quantities = study.site.quantities
    barriers = {barrier.quantity for barrier in study.site.barriers}
    certain = frozenset(
        index
        for change in changes
        for index in barriers.intersection(change)
        if (each := quantities[index]).base == 1 and not (each.is_uncertain or each.formula)
    )
    return study.once(_with_fallible, certain) if certain else study


def _with_fallible(study: Study, barriers: frozenset[int]) -> Study:
    quantities = tuple(
        replace(each, low=0.0) if index in barriers else each
        for index, each in enumerate(study.site.quantities)
    )
    return Study(replace(study.site, quantities=quantities), progress=study.progress)
