"""The sheets that are added on demand, so that the template stays lean."""

from firerisk_xl.sheets import evidence, faulttrees, hazards, questions, report, survey
from firerisk_xl.sheets import format as f
from firerisk_xl.sheets.schema import Topic

# In the order of reading: observations may update a fault tree's basic events.
TOPICS = (
    *survey.TOPICS,
    Topic((f.DISTRIBUTIONS,)),
    *faulttrees.TOPICS,
    Topic((f.LOSSES,)),
    Topic((f.CORRELATIONS,), "firerisk_xl.sheets.correlations"),
    Topic((f.INSURANCE,), "firerisk_xl.sheets.insurance"),
    *evidence.TOPICS,
    *hazards.TOPICS,
    report.TOPIC,
    *questions.TOPICS,
)

OPTIONAL_SHEETS = tuple(sheet for topic in TOPICS for sheet in topic.sheets)
# What the button Add sheet offers: first the long sheets, which a survey starts without.
ADDED_SHEETS = (f.PARAMETERS, f.COSTS, f.AREAS, f.FLOWS, f.TREE, *OPTIONAL_SHEETS)
