"""The optional sheets that put questions to the model. They are read last, when Base is settled."""

from firerisk_xl.sheets.questions.format import MAXIMUM_LOSSES, STRESS_CASES, TABLES
from firerisk_xl.sheets.schema import Topic

TOPICS = (
    Topic((TABLES,), "firerisk_xl.sheets.questions.tables"),
    Topic((STRESS_CASES,), "firerisk_xl.sheets.questions.stress_cases"),
    Topic((MAXIMUM_LOSSES,), "firerisk_xl.sheets.questions.maximum_losses"),
)
