"""The sheet Estimates and the FR_ functions, which are made from one declaration."""

import inspect
import math

import pytest
from pytest import approx

from firerisk_xl.evidence.estimates import Estimates
from firerisk_xl.excel.functions import functions
from firerisk_xl.excel.functions.calling import CellError, call
from firerisk_xl.sheets.evidence.methods import ESTIMATORS
from firerisk_xl.text import Text
from tests.sites import SIMPLE, problems_of, site_of

# Formulas in saved workbooks rely on these. A later argument may only be added at the end.
RELEASED = [
    "FR_REFERENCE(topic, subject, [measure]",
    "FR_RUTSTEIN(use, floor_area",
    "FR_POWER_LAW(floor_area, factor, exponent",
    "FR_FINNISH_FREQUENCY(floor_area",
    "FR_STAFF_PROBABILITY(equipment, presence, visibility",
    "FR_SMOKE_MASS(room_width, room_length, room_height, fuel",
    "FR_SMOKE_TIME(room_width, room_length, room_height, fuel, growth",
    "FR_GROWTH_TIME(growth, [megawatts]",
    "FR_BRIGADE_OUTCOME(shortest, longest, room_width, room_length, room_height, "
    "corrosive_share, medium_share, [large]",
    "FR_CLEAN_UP_COST(days, daily_cost, [machine_value], [replaced_share]",
    "FR_REBUILD_COST(floor_area, building_per_m2, [machine_value], [equipment_per_m2]",
    "FR_STOPPAGE_COST(days, persons, hourly_cost, [depreciation_per_hour]",
    "FR_FIT_BETA(mean, low, high, [coverage]",
    "FR_FIT_GAMMA(mean, low, high, [coverage]",
]
FORMULAS = [(estimator, formula) for estimator in ESTIMATORS for formula in estimator.formulas]


def result_of(name, *arguments):
    return call(functions()[name], [[[each]] for each in arguments], "en", None)


def with_estimate(method, *rows):
    """Rows are an input, its Base and its Choice."""
    header = ["Estimate", "Method", "Input", "Base", "Choice"]
    return SIMPLE | {"Estimates": [header, *(["E", method, *row] for row in rows)]}


def results_on_sheet(method, *rows):
    return site_of(with_estimate(method, *rows)).part(Estimates).estimates[0].results


@pytest.mark.parametrize("start", RELEASED)
def test_released_arguments_keep_their_places(start):
    function = functions()[start.partition("(")[0]]
    assert function.signature.startswith(start)
    assert all(each.is_optional for each in function.arguments[start.count(",") + 1 :])


@pytest.mark.parametrize(
    ("estimator", "formula"), [each for each in FORMULAS if each[1].function and each[1].outputs]
)
def test_the_sheet_and_the_function_agree_on_the_examples(estimator, formula):
    typed = {}
    for each in estimator.inputs:
        value = each.example[1] if isinstance(each.example, tuple) else each.example
        typed[each] = (None, value.en) if isinstance(value, Text) else (value, None)
    results = results_on_sheet(estimator.name.en, *((k.name.en, *v) for k, v in typed.items()))
    first = sum(len(f.outputs) for f in estimator.formulas[: estimator.formulas.index(formula)])
    on_sheet = [each.values[1] for each in results[first : first + len(formula.outputs)]]
    arguments = (each.kind == "flag" or typed[each][0] or typed[each][1] for each in formula.inputs)
    found = result_of(formula.function.name, *arguments)
    assert (found[0] if isinstance(found, list) else [found]) == approx(on_sheet)


def test_a_calculator_has_no_parameter_or_default_that_its_declaration_lacks():
    direct = [f for _, f in FORMULAS if f.rule.__module__.startswith("firerisk_xl.evidence")]
    assert direct
    for formula in direct:
        parameters = inspect.signature(formula.rule).parameters.values()
        defaults = [None if each.default is each.empty else each.default for each in parameters]
        assert [each.default for each in formula.inputs] == defaults


def test_stoppage_takes_lump_sums_and_the_length_of_a_day():
    found = result_of("FR_STOPPAGE_COST", 10, 20, 0.25, 1, 300, 40, 16)
    assert found == 10 * 16 * (20 * 0.25 + 1) + 300 + 40


def test_the_site_factor():
    assert result_of("FR_FINNISH_FREQUENCY", 20_000, 1.5) == approx(0.3)
    with pytest.raises(CellError, match="must be 0 or more"):
        result_of("FR_FINNISH_FREQUENCY", 20_000, -1)


def test_the_sheet_takes_a_growth_rate_and_a_heat_release():
    rows = [(side, 10, None) for side in ("width", "length", "height")] + [("fuel", None, "soot")]
    *_, time = results_on_sheet("smoke damage", *rows, ("growth", 0.1), ("heat release", 2.5))
    assert time.label == Text("Time to 2.5 MW, s", "Tid till 2,5 MW, s")
    assert time.values[1] == approx(math.sqrt(2500 / 0.1))
    (problem,) = problems_of(with_estimate("smoke damage", *rows, ("growth", "fast")))
    assert problem.startswith("Estimates!D6: growth is a word")
