"""The largest input that is accepted, set well above real use."""

ROWS = 20_000  # of any one table
AREAS = 5_000
COMPARTMENTS = 2_000
BARRIERS = 5_000
TREE_NODES = 2_000
ALTERNATIVES = 50
TABLES = 50
TABLE_VALUES = 25  # along one side of a table
STRESS_CASES = 200
LOSS_DEFINITIONS = 12
PROGRAMMES = 20  # of insurance
CORRELATED = 200  # quantities or links on Correlations
VARIATION = 100  # a coefficient of variation
FEWEST_ITERATIONS = 2
ITERATIONS = 2_000_000
SEED = 2**32 - 1
NUMBER = 1e15  # Excel keeps 15 digits, and products of such numbers cannot overflow
YEARS = 200  # of a horizon or a lifetime
