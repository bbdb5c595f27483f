"""The sheets and columns of the workbook, gathered for `import format as f`.

A released name never changes.
"""

# ruff: noqa: F403, F405
from firerisk_xl.sheets.format.common import *
from firerisk_xl.sheets.format.optional import *
from firerisk_xl.sheets.format.paths import *
from firerisk_xl.sheets.format.quantities import *
from firerisk_xl.sheets.format.site import *

TEMPLATE_SHEETS = (SITE, ALTERNATIVES, AREAS, PARAMETERS, COSTS, BARRIERS, FLOWS, TREE)
