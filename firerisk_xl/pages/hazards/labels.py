"""How classes and levels of risk are shown."""

from __future__ import annotations

from firerisk_xl.hazards.matrix import ConsequenceClass, FrequencyClass, Level
from firerisk_xl.pages.blocks import Marked
from firerisk_xl.pages.look import Tone
from firerisk_xl.text import Text, join

RISK = Text("Risk", "Risk")
NUMBER = Text("No.", "Nr")
UNRATED = Text("unrated", "ej bedömd")
LEVELS = {
    Level.HIGH: Text("high", "hög"),
    Level.MEDIUM: Text("medium", "medel"),
    Level.LOW: Text("low", "låg"),
}
_TONES: dict[Level, Tone] = {Level.HIGH: "bad", Level.MEDIUM: "warning", Level.LOW: "good"}


def level_cell(level: Level) -> Marked:
    return Marked(LEVELS[level], _TONES[level])


def class_name(found: FrequencyClass | ConsequenceClass | None) -> Text | None:
    return join(filter(None, (str(found.number), found.name)), " ") if found else None
