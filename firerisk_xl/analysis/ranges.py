"""How many of the inputs have a range. An interval shows the uncertainty of those alone."""

from __future__ import annotations

from dataclasses import dataclass

from firerisk_xl.analysis.study import Study
from firerisk_xl.analysis.tornado import risk_quantities
from firerisk_xl.model.quantity import Measure
from firerisk_xl.model.site import COVER

_FEW = 0.2


@dataclass(frozen=True)
class Ranges:
    """Of the `estimates` behind the first alternative's loss, a simulation draws `drawn`."""

    drawn: int
    estimates: int

    @property
    def are_few(self) -> bool:
        """Whether an interval would mostly show how little of the uncertainty was entered."""
        return self.drawn < _FEW * self.estimates


def ranges(study: Study) -> Ranges:
    """Counts the estimates, leaving out insurance terms, zeros, certainties and computed values."""
    site, design = study.site, study.model().design
    terms = {row.quantity for name, row in design.site_wide.items() if name in COVER}
    used = [site.quantities[i] for i in risk_quantities(site, design.name) if i not in terms]
    drawn = sum(each.distribution is not None for each in used)
    fixed = sum(
        each.base != 0 and (each.base, each.measure) != (1, Measure.PROBABILITY)
        for each in used
        if not each.distribution and not each.formula
    )
    return Ranges(drawn, drawn + fixed)
