"""How a 90 % interval is put in words, and what is said where too few inputs have a range."""

from __future__ import annotations

from collections.abc import Iterator

from firerisk_xl.analysis.ranges import ranges
from firerisk_xl.analysis.study import Study
from firerisk_xl.pages.blocks import Paragraph
from firerisk_xl.text import Text


def is_given(study: Study) -> bool:
    """Whether headlines have an interval."""
    found = study.once(ranges)
    return bool(found.drawn) and not found.are_few


def clause(study: Study, low: float, high: float) -> Text | str:
    """To follow a mean; empty where the interval would mislead, or has no width."""
    if not is_given(study) or high - low <= 1e-9 * abs(high):
        return ""
    return Text(
        "; with 90 % probability between {low:amount} and {high:amount}",
        "; med 90 % sannolikhet mellan {low:amount} och {high:amount}",
    ).format(low=low, high=high)


def reservation(study: Study) -> Text | None:
    found = study.once(ranges)
    if not found.are_few:
        return None
    if not found.drawn:
        return Text(
            "No estimate behind the loss has been given a range, so the figures do not show how "
            "uncertain it is.",
            "Inget intervall har angetts för någon av skattningarna bakom skadekostnaden, så "
            "resultaten visar inte hur osäker den är.",
        )
    return Text(
        "A range is given for only {drawn} of the {n} estimates behind the loss. The true "
        "uncertainty is therefore far greater than any interval or chance in this study shows.",
        "Bara {drawn} av de {n} skattningarna bakom skadekostnaden har ett intervall. Den "
        "verkliga osäkerheten är därför mycket större än vad utredningens intervall och "
        "sannolikheter visar.",
    ).format(drawn=found.drawn, n=found.estimates)


def caution(study: Study) -> Iterator[Paragraph]:
    """For a page that shows percentiles or chances."""
    if text := reservation(study):
        yield Paragraph(text, "warning" if study.once(ranges).drawn else "muted")
