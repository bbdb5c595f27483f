"""The worksheet functions, called through their VBA wrappers."""

import math

import pytest
from scipy import stats

from firerisk_xl.excel.functions import functions
from firerisk_xl.text import LANGUAGES
from tests.excel.samples import workbook
from tests.excel.vba_host import Excel

DIV0, VALUE, REF, NUM, NA = 2007, 2015, 2023, 2036, 2042
WALLS = [["Between", "And", "Base", "One way"], ["A", "B", 0.9, ""], ["B", "C", 0.5, "yes"]]
COSTS = [["A", 100], ["B", 500], ["C", 1000]]
FLOWS = [
    ["Share", "Side process", "Step 1", "Step 2"],
    [0.6, "", "Saw", "Paint"],
    [0.4, "", "Saw", "Oil"],
    [0.5, "ja", "Dry", ""],
]
FIRES = [
    [0, 30, 0, 0, 0, 0],
    [0, 20, 0, 0, 0, 0],
    [0, 25, 5, 0, 0, 0],
    [0, 0, 10, 2, 0, 0],
    [0, 0, 0, 2, 3, 0],
    ["", "", "", "", 2, 1],
]


@pytest.fixture(scope="module")
def excel(addin):
    excel = Excel(addin)
    excel.add_workbook()
    return excel


def flat(result):
    return [value for row in result for value in row] if isinstance(result, list) else [result]


def gamma(shape, rate):
    return [shape / rate, *stats.gamma(shape, scale=1 / rate).ppf([0.05, 0.95]), shape, rate]


def beta(a, b):
    return [a / (a + b), *stats.beta(a, b).ppf([0.05, 0.95]), a, b]


def share(successes, trials):
    return [successes / trials, *stats.binomtest(successes, trials).proportion_ci()]


# Closed forms and scipy.stats; then the reports' worked examples, to their last digit.
EXACT = [
    ("SPREAD_LOSS", (WALLS, COSTS), ["A", 200, "B", 1010, "C", 1000]),
    ("SPREAD_LOSS", (WALLS, COSTS, " b"), [1010]),
    ("SPREAD_LOSS", (WALLS[:1], COSTS, "A"), [100]),
    ("PRODUCTION_LOST", (FLOWS, "oil"), [0.4]),
    ("PRODUCTION_LOST", (FLOWS, [["Oil", "Dry"]]), [0.5]),
    ("PRODUCTION_LOST", (FLOWS, [["Paint"], ["Dry"], ["Saw"]]), [1]),
    ("PERCENTILES", (1, 2, 5, [[0.1, 0.9]]), stats.triang(0.25, 1, 4).ppf([0.1, 0.9])),
    ("PERCENTILES", (1, 2, 5, "90 %", "PERT"), [stats.beta(2, 4, 1, 4).ppf(0.9)]),
    ("PERCENTILES", (1, 2, 5, 0.25, "likformig"), [2]),
    ("PERCENTILES", (3, 3, 3, 0.25, "pert"), [3]),
    ("UPDATE_FREQUENCY", (1, 2, 1, 3), gamma(2, 5)),
    ("UPDATE_FREQUENCY", (1, 2, [[1, 0]], [[3], [1]], 0.5), gamma(0.75, 3)),
    ("UPDATE_PROBABILITY", (2, 2, 18, 20), beta(20, 4)),
    ("UPDATE_EXPERTS", (2, 2, 0.3, 1, 0.75), beta(1.8, 2.2)),
    ("FIT_BETA", (0.25, *stats.beta(3, 9).ppf([0.1, 0.9]), 0.8), [3, 9]),
    ("FIT_GAMMA", (2, *stats.gamma(4, scale=0.5).ppf([0.05, 0.95])), [4, 2]),
    ("FINNISH_FREQUENCY", (20000,), [0.2]),
    (
        "ORIGIN_SHARES",
        ([["H", "a", 9], ["X", "a", 3], ["x", "b", 2]], [["a", 4], ["b", 1]]),
        ["H", 0.6, "X", 0.4],
    ),
    ("CLEAN_UP_COST", (10, 40, 2000), [500]),
    ("REBUILD_COST", (1000, 8, None, 2), [10000]),
    ("STOPPAGE_COST", (10, 20, 0.25, 1), [480]),
    ("HIDDEN_COST", (200_000,), [80_000]),
    ("HIDDEN_COST", (200_000, 0.25, 0.1), [5_000]),
    ("BRIGADE_OUTCOME", (1, 2, 100, 45, 10, 0.5, 0.5), [1, 0, 0]),
    ("BRIGADE_OUTCOME", (9e3, 9e4, 100, 45, 10, 0.5, 0.5), [0, 0, 1]),
    ("BRIGADE_OUTCOME", (9e3, 9e4, 100, 45, 10, 0.5, 0.5, False), [0, 1, 0]),
    ("GATE_AND", ([[0.1, 0.2]],), [0.02]),
    ("GATE_OR", ([[0.1], [0.2]],), [0.28]),
    ("GATE_AT_LEAST", (2, [[0.1] * 3]), [stats.binom(3, 0.1).sf(1)]),
    ("RELIABILITY", (0.1, 5), [stats.poisson(0.5).pmf(0)]),
    ("UNRELIABILITY", (0.1, 5), [stats.poisson(0.5).sf(0)]),
    ("TESEO_STRESS", (10, True), [1]),
    ("TESEO_STRESS", (60, "no"), [0.1]),
    ("POWER_LAW", (2500, 0.002, 0.5), [0.1]),
    ("PROPORTION", (18, 20), share(18, 20)),
    ("FIRE_DEVELOPMENT", (FIRES,), [*share(50, 100), *share(40, 50), *share(4, 10)]),
    ("FIRE_DEVELOPMENT", (FIRES, "byggnader"), [*share(50, 100), *share(30, 50), *share(14, 20)]),
    ("ANNUITY_FACTOR", ("6 %", 25), [sum(1.06**-year for year in range(1, 26))]),
    ("ANNUAL_TOTAL_COST", (154, 9900, 40), [401.5]),
    ("ANNUAL_TOTAL_COST", (154, 1000, 2, 0.1, 7), [161 + 1000 / (1 / 1.1 + 1 / 1.21)]),
    (
        "CERTAINTY_EQUIVALENT",
        ([[1000, -8000]], [[0.9], [0.1]], 16000),
        [-16000 * math.log(0.9 * math.exp(-1 / 16) + 0.1 * math.exp(0.5))],
    ),
    ("RISK_VALUE", ([[100, 5e4]], [[0.5, 0.002]]), [150]),
    (
        "RISK_VALUE",
        (5e4, 0.002, 1e5),
        [1e5 * math.log(sum(stats.poisson(0.002).pmf(n) * math.exp(n / 2) for n in range(9)))],
    ),
    ("UPDATE_DISCRETE", ("probability", [[0.5, 0.9]], [[1, 1]], 2, 2), [25 / 106, 81 / 106]),
    ("TESEO", ("ej rutin", 0.5, "poorly trained", "normal", "good"), [0.1 * 0.5 * 3]),
]
PRINTED = [
    ("UPDATE_DISCRETE", ("frekvens", [[0.03, 0.06, 0.09]], [[1, 2, 1]], 1, 5), [0.15, 0.52, 0.33]),
    ("NPV", (5, 0.05, 10, 8, 0.1, 5), [2.39]),
    ("BENEFIT_COST_RATIO", (500, 10, 90, 0, 0.1, "forever"), [1.5]),
    ("IRR", (500, 10, 70, 0, "forever"), [0.12]),
    ("RUTSTEIN", ("hospital", 1350), [0.156]),
    ("REFERENCE", ("Growth", "fast"), [0.046]),
    ("STAFF_PROBABILITY", (2, 1, 2), [0.44]),
    ("STAFF_NO_ALARM", (2, 1, 2), [0.2]),
    ("SMOKE_MASS", (100, 45, 10, "corrosive"), [4653]),  # 4,656 in print, from rounded steps
    ("SMOKE_TIME", (100, 45, 10, "corrosive", "fast"), [171]),
    ("GROWTH_TIME", ("fast",), [489]),
]


@pytest.mark.parametrize(("name", "arguments", "expected"), EXACT)
def test_exact_results(excel, name, arguments, expected):
    result = excel.formula(f"FR_{name}", *arguments)
    near = [x if isinstance(x, str) else pytest.approx(x, rel=1e-6) for x in expected]
    assert flat(result) == near, why(excel)


@pytest.mark.parametrize(("name", "arguments", "printed"), PRINTED)
def test_printed_results(excel, name, arguments, printed):
    result = flat(excel.formula(f"FR_{name}", *arguments))
    decimals = len(str(printed[0]).partition(".")[2])
    assert [round(value, decimals) for value in result] == printed, why(excel)


def why(excel):
    return excel.formula("FR_WHY", excel.cells("Z1"), cell="Z2")


@pytest.mark.parametrize(
    ("name", "arguments", "error", "cause"),
    [
        ("RUTSTEIN", ("hospitl", 100), NUM, 'Did you mean "Hospital"'),
        ("RUTSTEIN", ("hospital", "big"), VALUE, 'floor_area: "big" is not a number'),
        ("RUTSTEIN", ("hospital", ""), VALUE, "floor_area: It is blank"),
        ("RUTSTEIN", ("hospital", True), VALUE, "not a number"),
        ("RUTSTEIN", ("hospital", [[1, 2]]), VALUE, "one value"),
        ("GATE_OR", ([[0.1, "", 0.2]],), VALUE, "blank"),
        ("GATE_OR", ([[0.1, 1.2]],), NUM, "between 0 and 1, not 1.2"),
        ("GATE_OR", ([[0.1, 0.2], [0.1, 0.2]],), VALUE, "one row or one column"),
        ("GATE_AT_LEAST", (3, [[0.1, 0.2]]), NUM, "k must be from 1 to 2"),
        ("PROPORTION", (21, 20), NUM, "21"),
        ("PROPORTION", (0, 0), NUM, "no cases"),
        ("FIRE_DEVELOPMENT", (FIRES[1:],), NUM, "6 rows"),
        ("NPV", (5, 0, 10, 8, 6, 5), NUM, "between 0 and 1, not 6"),
        ("CERTAINTY_EQUIVALENT", ([[1, 2]], [[0.5, 0.4]], 9), NUM, "sum to 1"),
        ("RISK_VALUE", (1e9, 0.1, 1), NUM, "tolerance"),
        ("PERCENTILES", (1, 0, 2, 0.5), NUM, "must rise"),
        ("PERCENTILES", (0, 1, 2, 95), VALUE, "from 0 to 1"),
        ("PERCENTILES", (0, 1, 2, 0.5, "normal"), VALUE, "triangular, uniform, pert"),
        ("UPDATE_FREQUENCY", (1, 2, [[1, 1]], 3), NUM, "differ in length"),
        ("UPDATE_FREQUENCY", (0, 2, 1, 3), NUM, "shape must be above 0"),
        ("UPDATE_DISCRETE", ("frequency", [[2, 1]], [[1, 1]], 1, 1), NUM, "must rise"),
        ("SPREAD_LOSS", (WALLS, COSTS[:2]), VALUE, 'Row 3 of the table: "C" has no cost'),
        ("SPREAD_LOSS", ([*WALLS, ["B", "A", 0.1, ""]], COSTS), VALUE, "barrier already"),
        ("SPREAD_LOSS", ([WALLS[0], ["A", "B", 90, ""]], COSTS), VALUE, "Row 2"),
        ("SPREAD_LOSS", (WALLS[1:], COSTS), VALUE, "header row"),
        ("SPREAD_LOSS", (WALLS, [*COSTS, ["a", 1]]), VALUE, "name of its own"),
        ("PRODUCTION_LOST", (FLOWS, "Pant"), VALUE, 'No route passes "Pant"'),
        ("PRODUCTION_LOST", (FLOWS[:2], "Saw"), NUM, "sum to 0.6"),
    ],
)
def test_bad_input_gives_a_real_error_whose_cause_can_be_asked(
    excel, name, arguments, error, cause
):
    result = excel.formula(f"FR_{name}", *arguments)
    assert (type(result), result) == (int, error)
    assert cause in why(excel)


def test_ranges_whole_columns_currency_and_errors(addin, tmp_path):
    def fill(book, sheet):
        sheet.write_column(0, 0, [0.5, 0.00001234], book.add_format({"num_format": "$0.00"}))
        sheet.write_formula("B1", "=1/0", None, "#DIV/0!")

    (tmp_path / "own.xlsx").write_bytes(workbook(Own=fill))
    excel = Excel(addin)
    excel.open_workbook(tmp_path / "own.xlsx")
    assert excel.formula("FR_GATE_AND", excel.cells("A:A")) == pytest.approx(0.00000617)
    assert excel.formula("FR_GATE_AND", excel.cells("A1:B1")) == DIV0
    assert excel.formula("FR_GATE_AND", excel.cells("A1,A2")) == REF
    assert excel.formula("FR_GROWTH_TIME", 11.0, excel.cells("C9")) == pytest.approx(1000**0.5)
    assert "No FR_ function has failed" in why(excel)


@pytest.mark.parametrize(("on_mac", "cause"), [(True, "only in Excel for W"), (False, "installer")])
def test_without_python_a_cell_shows_an_error_and_no_number(addin, on_mac, cause):
    excel = Excel(addin, on_mac)
    excel.add_workbook()
    excel.outside.has_library = False
    assert excel.formula("FR_GATE_OR", 0.5) == NA
    assert cause in why(excel)


def test_the_declarations_fit_excels_function_wizard():
    assert len(functions()) >= 20
    for function in functions().values():
        for help in (function.help, *(argument.help for argument in function.arguments)):
            assert all(0 < len(help[language]) <= 255 for language in LANGUAGES), help


def test_every_stand_alone_function_is_checked_against_a_known_value():
    checked = {f"FR_{name}" for name, _, _ in EXACT + PRINTED} | {"FR_WHY"}
    assert checked == {name for name, function in functions().items() if not function.reads_site}
