"""Reads the rows that give the skeleton its numbers.

A row whose names are at fault is left out. One with a faulty number stays, with NaN.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace

from firerisk_xl import limits
from firerisk_xl.model import site as model
from firerisk_xl.model import words
from firerisk_xl.model.costs import COST_TYPES
from firerisk_xl.model.quantity import Measure
from firerisk_xl.model.settings import Settings
from firerisk_xl.model.site import Alternative, Cost, Parameter, Route
from firerisk_xl.model.standard_labels import standard_label
from firerisk_xl.sheets import format as f
from firerisk_xl.sheets.quantities import read_quantity
from firerisk_xl.sheets.reading import Reading
from firerisk_xl.sheets.structure import RESERVED_OUTCOMES, RESERVED_PARAMETERS, TreeReader
from firerisk_xl.sheets.sums import check_sum
from firerisk_xl.sheets.table import Row
from firerisk_xl.sheets.variation import VariationReader
from firerisk_xl.text import Text, fold, join

_MEASURES = {
    model.FREQUENCY: Measure.FREQUENCY,
    model.ORIGIN: Measure.PROBABILITY,
    **dict.fromkeys((model.MARGIN, model.DEDUCTIBLE, model.INSURANCE_LIMIT), Measure.MONEY),
    **dict.fromkeys((model.BUFFER, model.WAITING_PERIOD, model.INDEMNITY_PERIOD), Measure.MONTHS),
}


def name_alternatives(reading: Reading) -> dict[str, Row]:
    rows = {
        reading.alternatives.add(name): row
        for row in reading.rows(f.ALTERNATIVES)
        if (name := row.name(f.ALTERNATIVE_NAME))
        and reading.is_first(row, f.ALTERNATIVE_NAME, fold(name))
    }
    reading.limit(
        f.ALTERNATIVES, len(rows), Text("alternatives", "alternativ"), limits.ALTERNATIVES
    )
    return rows


def read_alternatives(reading: Reading, rows: Mapping[str, Row]) -> Iterator[Alternative]:
    for name, row in rows.items():
        investment, annual_cost = (
            read_quantity(
                reading,
                row,
                Measure.SIGNED_MONEY,
                words.label(ends[1].name, alternative=name),
                (ends[1].name.en,),
                name,
                ends,
            )
            if any(map(row.has, ends))
            else None
            for ends in (
                (f.INVESTMENT_MIN, f.INVESTMENT, f.INVESTMENT_MAX),
                (f.ANNUAL_COST_MIN, f.ANNUAL_COST, f.ANNUAL_COST_MAX),
            )
        )
        is_combinable = bool(row.flag(f.COMBINABLE))
        lifetime = row.whole_number(f.LIFETIME, 1, limits.YEARS)
        if lifetime and investment is None:
            row.warn(
                f.LIFETIME,
                Text(
                    "Lifetime is not used, as the row has no Investment.",
                    "Livslängd används inte, eftersom raden saknar Investering.",
                ),
            )
        cell = row.cell(f.ALTERNATIVE_NAME)
        is_detailed = bool(row.flag(f.IN_DETAIL))
        yield Alternative(name, investment, annual_cost, is_combinable, cell, lifetime, is_detailed)


def _scope(reading: Reading, row: Row) -> tuple[str, str]:
    return (
        row.one_of(f.AREA, reading.areas, f.AREAS),
        row.one_of(f.ALTERNATIVE, reading.alternatives, f.ALTERNATIVES),
    )


def read_parameters(reading: Reading, trees: TreeReader) -> Iterator[Parameter]:
    labels = parameter_labels(trees)
    for row in reading.rows(f.PARAMETERS):
        typed = row.name(f.PARAMETER)
        name = RESERVED_PARAMETERS.get(fold(typed)) or trees.parameters.find(typed) or typed
        area, alternative = _scope(reading, row)
        if name in model.SITE_WIDE and area:
            row.error(
                f.AREA,
                Text(
                    "{name} holds for the whole site. Leave Area blank.",
                    "{name} gäller hela anläggningen. Lämna Område tomt.",
                ).format(name=typed),
            )
        if name == model.ORIGIN:
            row.need(f.AREA)
        is_kept = row.is_sound and reading.is_first(row, f.PARAMETER, fold(name), area, alternative)
        measure = _MEASURES.get(name, Measure.PROBABILITY if name in labels else Measure.NUMBER)
        label = words.label(labels.get(name, name), area, alternative)
        quantity = read_quantity(reading, row, measure, label, (name, area), alternative)
        if is_kept:
            yield Parameter(name, area, alternative, quantity)


def parameter_labels(trees: TreeReader) -> dict[str, Text | str]:
    """A name such as "large" says little, so one that is just a branch's gets its node too."""
    labels: dict[str, Text | str] = {}
    for tree in trees.trees.values():
        for node, branches in tree.nodes.items():
            for branch in branches:
                name = branch.parameter
                own = f"{node}: {name}" if fold(name) == fold(branch.name) else name
                shown = standard_label(name, branch.name) or own
                labels[name] = shown if labels.get(name, shown) == shown else name
    return {name: standard_label(name) or x for name, x in labels.items()} | words.PARAMETER_LABELS


def read_costs(reading: Reading, trees: TreeReader, settings: Settings) -> Iterator[Cost]:
    variations = VariationReader(reading, settings)
    for row in reading.rows(f.COSTS):
        typed = row.name(f.OUTCOME)
        outcome = RESERVED_OUTCOMES.get(fold(typed)) or trees.outcomes.find(typed) or typed
        kind = row.choice(f.TYPE, words.COST_TYPES) or "property"
        area, alternative = _scope(reading, row)
        thing = (fold(outcome), kind, area)
        is_kept = row.is_sound and reading.is_first(row, f.OUTCOME, *thing, alternative)
        what = join((words.COST_LABELS[kind], words.outcome_name(outcome)))
        measure = COST_TYPES[kind].measure
        label = words.label(what, area, alternative)
        variation = variations.variation(row)
        base = variations.default_base(row, variation)
        index = read_quantity(reading, row, measure, label, thing, alternative, default_base=base)
        reading.quantities[index] = variations.applied(row, reading.quantities[index], variation)
        if is_kept:
            yield Cost(outcome, kind, area, alternative, index)
    variations.warn_of_unused_sets()


def read_routes(reading: Reading) -> Iterator[Route]:
    groups: dict[str, list[tuple[Row, Route]]] = {}
    for row in reading.rows(f.FLOWS):
        name, alternative = row.name(f.ROUTE), _scope(reading, row)[1]
        steps = [row.one_of(f.STEP, reading.areas, f.AREAS, part) for part in row.parts(f.STEP)]
        share = row.number(f.SHARE, 0, 1)
        is_side = bool(row.flag(f.SIDE_PROCESS))
        if name and row.is_sound:
            reading.is_first(row, f.ROUTE, fold(name), alternative)
        if row.is_sound and not any(steps):
            row.warn(
                f.STEP,
                Text(
                    "The route has no steps, so no fire stops it.",
                    "Flödet har inga steg, så ingen brand stoppar det.",
                ),
            )
        share = math.nan if share is None else share
        route = Route(name, share, is_side, tuple(filter(None, steps)), alternative)
        groups.setdefault(alternative, []).append((row, route))
    is_sound = all(row.is_sound for row in reading.rows(f.FLOWS))
    for group in groups.values():
        total = math.fsum(route.share for _, route in group if not route.is_side_process)
        what = Text(
            "The shares of the routes that are not side processes",
            "Andelarna för flödena som inte är sidoprocesser",
        )
        if is_sound:
            reading.problems += check_sum(total, False, what, group[0][0].cell(f.SHARE))
        for _, route in group:
            yield (
                route if route.is_side_process else replace(route, share=route.share / (total or 1))
            )
