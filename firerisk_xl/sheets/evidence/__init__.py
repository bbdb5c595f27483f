"""The optional sheets on evidence."""

from firerisk_xl.sheets.evidence import estimate_columns as e
from firerisk_xl.sheets.evidence.columns import FIRE_LOG, OBSERVATIONS
from firerisk_xl.sheets.schema import Topic

TOPICS: tuple[Topic, ...] = (
    Topic((OBSERVATIONS, FIRE_LOG), f"{__name__}.updates"),
    Topic((e.ESTIMATES, e.FLOOR_AREAS, e.INCIDENTS), f"{__name__}.computed_from"),
    Topic((e.REFERENCE_DATA,), f"{__name__}.reference"),
)
