"""Warnings for alternatives that would be compared with the baseline on unequal terms."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from firerisk_xl.analysis.decisions.differences import Change
from firerisk_xl.model.design import Design
from firerisk_xl.model.site import COVER, Cost, Parameter, Site
from firerisk_xl.problems import Problem, warning
from firerisk_xl.sheets.checks import listed
from firerisk_xl.text import Text, fold


def alternative_warnings(site: Site, designs: Sequence[Design]) -> Iterator[Problem]:
    named = (each for each in designs if fold(each.name) == fold(site.settings.baseline))
    baseline = next(named, designs[0])
    for design in designs:
        if design is not baseline:
            change = Change(site, baseline, design)
            yield from _other_cover(site, baseline, design, change)
            yield from _unlinked_rows(site, baseline, design, change)
            yield from _new_protection(site, baseline, design)
            yield from _unequal_variation(site, baseline, design)


def _other_cover(site: Site, baseline: Design, design: Design, change: Change) -> Iterator[Problem]:
    differing = [name for name in COVER if ("site_wide", name) in change.touched]
    if differing and site.settings.perspective == "total":
        row = change.rows["site_wide", differing[0]] or baseline.site_wide[differing[0]]
        cell = site.quantities[row.quantity].cell
        yield warning(cell, *_OTHER_COVER, alternative=design.name, baseline=baseline.name)


def _unequal_variation(site: Site, baseline: Design, design: Design) -> Iterator[Problem]:
    pairs = {
        (baseline.costs[key].quantity, cost.quantity): None
        for key, cost in design.costs.items()
        if key in baseline.costs
    }
    for pair in pairs:
        fixed, varying = sorted((site.quantities[i] for i in pair), key=lambda q: bool(q.variation))
        if varying.variation and not fixed.variation and fixed.base:
            names = {"alternative": design.name, "baseline": baseline.name}
            yield warning(fixed.cell, *_UNEQUAL_VARIATION, other=str(varying.cell), **names)


def _unlinked_rows(
    site: Site, baseline: Design, design: Design, change: Change
) -> Iterator[Problem]:
    """One warning for each alternative, at the first such row. A survey's rows have no Link."""
    rows: list[Parameter | Cost] = [*site.parameters, *site.costs]
    derived = {row.quantity for row in rows if row.is_derived}
    pairs = [
        (site.quantities[each.before], site.quantities[each.after])
        for each in change.differences()
        if each.before is not None
        and each.after is not None
        and derived.isdisjoint((each.before, each.after))
    ]
    unlinked = [
        (old, new)
        for old, new in pairs
        if old.distribution and new.distribution and not (old.link and new.link)
    ]
    if unlinked:
        old, new = unlinked[0]
        message, limitation = _UNLINKED
        if others := list(dict.fromkeys(str(b.cell) for _, b in unlinked if b is not new)):
            message += _ALSO.format(cells=", ".join(others[:6]) + ", …" * bool(others[6:]))
        names = {"alternative": design.name, "baseline": baseline.name}
        yield warning(new.cell, message, limitation, other=str(old.cell), **names)


def _new_protection(site: Site, baseline: Design, design: Design) -> Iterator[Problem]:
    """A row for many areas, of which only some had the thing. Where none had it, it is plainly
    meant as new.
    """
    had: dict[int, dict[str, bool]] = {}
    for (leaf, name), row in design.parameters.items():
        if (
            row.alternative
            and not row.is_derived
            and (old := baseline.parameters.get((leaf, name)))
        ):
            had.setdefault(row.quantity, {})[leaf] = site.quantities[old.quantity].high > 0
    for index, leaves in had.items():
        lacking, quantity = [leaf for leaf in leaves if not leaves[leaf]], site.quantities[index]
        if 0 < len(lacking) < len(leaves) and quantity.base > 0:
            name = next(row.name for row in site.parameters if row.quantity == index)
            names = {"alternative": design.name, "baseline": baseline.name, "name": name}
            yield warning(quantity.cell, *_NEW_PROTECTION, areas=listed(lacking), **names)


_OTHER_COVER = (
    Text(
        '"{alternative}" has other insurance terms than "{baseline}", but the Perspective total '
        "counts the same loss whoever pays. A lower premium then looks like a gain, and the lost "
        "cover is not counted. Set Perspective to owner, or compare the terms on the sheet "
        "Insurance.",
        '"{alternative}" har andra försäkringsvillkor än "{baseline}", men med Perspektiv totalt '
        "är skadekostnaden densamma oavsett vem som betalar. En lägre premie ser då ut som en "
        "vinst, och det förlorade skyddet räknas inte. Sätt Perspektiv till ägare, eller jämför "
        "villkoren på bladet Försäkring.",
    ),
    Text(
        '"{alternative}" has other insurance terms than "{baseline}". The study counts the whole '
        "loss, whoever pays, so it does not show what the change in cover means for the owner.",
        "”{alternative}” har andra försäkringsvillkor än ”{baseline}”. Utredningen räknar med "
        "hela skadekostnaden, oavsett vem som betalar, och visar därför inte vad ändringen "
        "betyder för ägaren.",
    ),
)
_UNEQUAL_VARIATION = (
    Text(
        "This row has no Variation, but {other} has one, and they are the same cost in "
        '"{baseline}" and "{alternative}". Large losses then look rarer with this row. Give it a '
        "Variation too.",
        'Denna rad saknar Variation, men {other} har en, och de är samma kostnad i "{baseline}" '
        'och "{alternative}". Stora skador ser då mer sällsynta ut med denna rad. Ange Variation '
        "även här.",
    ),
    Text(
        'A cost varies from fire to fire in only one of "{baseline}" and "{alternative}", so large '
        "losses look rarer in the other.",
        "En kostnad varierar från brand till brand i bara ett av alternativen ”{baseline}” och "
        "”{alternative}”, så stora skador ser mer sällsynta ut i det andra.",
    ),
)
_UNLINKED = (
    Text(
        'This uncertain row replaces the uncertain row {other} in "{alternative}", and the two are '
        "drawn independently, which makes the comparison look less sure. Give both the same Link "
        "if they err the same way, or a Link each to confirm that they do not.",
        'Denna osäkra rad ersätter den osäkra raden {other} i "{alternative}", och de två slumpas '
        "oberoende av varandra, så att jämförelsen ser osäkrare ut. Ge båda samma Koppling om de "
        "slår fel åt samma håll, eller var sin Koppling för att bekräfta att de inte gör det.",
    ),
    Text(
        'Estimates for "{alternative}" are taken to err independently of those that they replace '
        'in "{baseline}". If they err the same way, the difference between the two is surer than '
        "shown.",
        "Skattningarna för ”{alternative}” antas slå fel oberoende av motsvarande skattningar för "
        "”{baseline}”. Om de slår fel åt samma håll är skillnaden mellan alternativen säkrare än "
        "vad som visas.",
    ),
)
_ALSO = Text(" The same goes for {cells}.", " Detsamma gäller {cells}.")
_NEW_PROTECTION = (
    Text(
        'In "{alternative}" this row also gives "{name}" to {areas}, where it is 0 in '
        '"{baseline}". '
        "If the measure only improves what is there, give the row an Area. If it does cover them, "
        "give them rows of their own.",
        'I "{alternative}" gäller denna rads "{name}" även för {areas}, där värdet är 0 i '
        '"{baseline}". Ange Område på raden om åtgärden bara förbättrar befintligt skydd. Om den '
        "även omfattar dessa områden ger du dem egna rader.",
    ),
    Text(
        '"{alternative}" is counted as also giving "{name}" to {areas}, which lack it in '
        '"{baseline}". If the measure does not cover them, its benefit is overstated.',
        "I ”{alternative}” antas ”{name}” finnas även i {areas}, där det saknas i ”{baseline}”. "
        "Om åtgärden inte omfattar detta är nyttan överskattad.",
    ),
)
