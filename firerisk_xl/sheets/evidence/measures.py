"""Warns where evidence has moved a row of the baseline, but not the row that replaces it.

A measure's value is often judged against the baseline's as typed. If only one of the two is then
updated, the difference is credited to the measure, or charged to it.
"""

from __future__ import annotations

from collections.abc import Sequence

from firerisk_xl.analysis.decisions.differences import Change
from firerisk_xl.evidence.record import Evidence
from firerisk_xl.model.arithmetic import is_estimated
from firerisk_xl.model.design import design_of
from firerisk_xl.model.quantity import Quantity
from firerisk_xl.model.site import Site
from firerisk_xl.sheets.reading import Reading
from firerisk_xl.text import Text, fold

_NOTICEABLE = 0.1  # of the typed difference between the two rows

_LEFT_BEHIND = Text(
    "Evidence has moved the mean of {cell} from {before:.3g} to {after:.3g}. This row replaces it "
    'in "{measure}" and stays at {own:.3g}, so the move counts as an effect of the measure. Review '
    "the row, and confirm it with an Estimate on Observations to end this warning.",
    "Underlaget har ändrat medelvärdet för {cell} från {before:.3g} till {after:.3g}. Denna rad "
    'ersätter den i "{measure}" och ligger kvar på {own:.3g}, så förändringen räknas som en '
    "effekt av åtgärden. Se över raden och bekräfta den med en Skattning på Observationer, så "
    "upphör varningen.",
)
_MISCREDITED = Text(
    "Observations have changed an estimate for the site as it is, but not the same estimate with "
    '"{measure}". Part of the effect shown for that measure comes from this, and not from the '
    "measure.",
    "Observationer har ändrat en skattning för den befintliga anläggningen, men inte motsvarande "
    "skattning med ”{measure}”. En del av den effekt som visas för åtgärden beror på det, och "
    "inte på åtgärden.",
)
_GIVE_A_RANGE = Text(" It needs a Min and a Max for that.", " Raden måste då ha Min och Max.")


def check_measures(
    reading: Reading, site: Site, evidence: Evidence, updated: Sequence[Quantity]
) -> None:
    """`updated` are the site's quantities after the evidence."""
    names = [alternative.name for alternative in site.alternatives]
    baseline = next((n for n in names if fold(n) == fold(site.settings.baseline)), names[0])
    design = design_of(site, baseline)
    for name in (each for each in names if each != baseline):
        for row in Change(site, design, design_of(site, name)).differences():
            if row.before is None or row.after is None or row.after in evidence.updates:
                continue
            replacing = evidence.typed[row.after]
            before, after = _mean(evidence.typed[row.before]), _mean(updated[row.before])
            own = _mean(replacing)
            # A measure that removes a system, or makes it perfect, owes nothing to the baseline.
            is_absolute = not replacing.is_uncertain and own in replacing.measure.range
            is_from_fault_tree = replacing.formula and not is_estimated(replacing)
            if is_absolute or is_from_fault_tree or _mean(updated[row.after]) != own:
                continue
            if abs(after - before) > _NOTICEABLE * abs(own - before):
                message = _LEFT_BEHIND.format(
                    cell=str(updated[row.before].cell),
                    before=before,
                    after=after,
                    measure=name,
                    own=own,
                )
                message += (
                    Text("", "") if replacing.distribution or replacing.formula else _GIVE_A_RANGE
                )
                reading.warn(replacing.cell, message, _MISCREDITED.format(measure=name))


def _mean(quantity: Quantity) -> float:
    return quantity.distribution.mean if quantity.distribution else quantity.base
