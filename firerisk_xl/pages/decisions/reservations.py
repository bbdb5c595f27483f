"""What a reader should know before acting on the recommendation."""

from __future__ import annotations

from collections.abc import Iterator

from firerisk_xl.analysis import spread_error
from firerisk_xl.analysis.decisions.choice import Choice, choice
from firerisk_xl.analysis.decisions.criteria import has_persons
from firerisk_xl.analysis.decisions.life_safety import sparing
from firerisk_xl.analysis.decisions.packages import Search, measures_of
from firerisk_xl.analysis.study import Study
from firerisk_xl.analysis.valuation import annuity_of, baseline_of, is_appraised
from firerisk_xl.pages import intervals
from firerisk_xl.pages.decisions import reasons
from firerisk_xl.pages.decisions.words import quoted
from firerisk_xl.text import Text

_FEWEST_ITERATIONS = 500


def reservations(study: Study) -> Iterator[Text]:
    """The weightiest first."""
    found = study.once(choice) if is_appraised(study.site) else None
    if found and found.best is not found.baseline:
        yield from _on_the_choice(study, found)
    if text := intervals.reservation(study):
        yield text
    if found:
        yield from _on_the_ranking(study, found)


def _on_the_choice(study: Study, found: Choice) -> Iterator[Text]:
    site, best = study.site, found.best
    if has_persons(site) and sparing(study, best).persons < 0:
        yield Text(
            "The choice puts more persons at risk than {baseline}.",
            "Valet innebär att fler personer exponeras än med {baseline}.",
        ).format(baseline=quoted(found.baseline.option.name))
    members = [site.alternatives[each] for each in (*best.option.members, baseline_of(site))]
    if all(each.investment is None and each.annual_cost is None for each in members):
        yield Text(
            "No price has been given for this choice, so it counts as free.",
            "Inget pris har angetts för detta val, så det räknas som kostnadsfritt.",
        )
    if best.overrun >= reasons.LIKELY_OVERRUN:
        yield reasons.overrun(study, best)


def _on_the_ranking(study: Study, found: Choice) -> Iterator[Text]:
    if measures_of(study.site) and not study.once(Search).is_complete:
        yield Text(
            "Not every package could be tried, so a better one may exist.",
            "Alla paket har inte kunnat prövas, så det kan finnas ett bättre.",
        )
    if study.settings.iterations < _FEWEST_ITERATIONS and any(e.varies for e in found.options):
        yield Text(
            "The iterations are too few to rely on the chances.",
            "Antalet iterationer är för litet för att sannolikheterna ska vara tillförlitliga.",
        )
    if len(found.candidates) > 1:
        best, rival = found.candidates[:2]
        _, error = spread_error.saving(study, rival.option.model, best.option.model)
        if best.mean - rival.mean < 2 * error * annuity_of(study.settings):
            yield Text(
                "Fire spread is estimated on this site, and the lead is within that error.",
                "Brandspridningen är skattad, och försprånget ligger inom felmarginalen.",
            )
