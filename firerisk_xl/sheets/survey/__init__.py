"""The sheets Survey and Facts: a site in one row a compartment."""

from firerisk_xl.sheets.schema import Topic
from firerisk_xl.sheets.survey.columns import FACTS, SURVEY

__all__ = ["FACTS", "SURVEY", "TOPICS"]

# The reader calls `derived.py` itself, as all other topics build on the rows that it gives.
TOPICS = (Topic((FACTS, SURVEY), f"{__name__}.entries"),)
