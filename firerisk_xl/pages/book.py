"""Which result pages there are, and their canvases for a study. Both hosts write these."""

from __future__ import annotations

import datetime as dt
from collections.abc import Sequence

from firerisk_xl.analysis.study import Study
from firerisk_xl.pages import decisions, evidence, faulttrees, hazards, look
from firerisk_xl.pages.blocks import Group, Page, PageKind
from firerisk_xl.pages.canvas import Canvas
from firerisk_xl.pages.checks import checks
from firerisk_xl.pages.cost_of_risk import cost_of_risk
from firerisk_xl.pages.layout import lay_out
from firerisk_xl.pages.named_results import add_named_results
from firerisk_xl.pages.own_text import with_own_text
from firerisk_xl.pages.risk_profile import risk_profile
from firerisk_xl.pages.scenarios import scenarios
from firerisk_xl.pages.sensitivity import sensitivity
from firerisk_xl.pages.simulation import simulation
from firerisk_xl.pages.site_map.page import site_map
from firerisk_xl.pages.summary import summary
from firerisk_xl.pages.values_used import values_used
from firerisk_xl.pages.variation import variation
from firerisk_xl.pages.what_if import what_if
from firerisk_xl.problems import Account, Problem
from firerisk_xl.text import Language, Text, say
from firerisk_xl.version import __version__

CHECKS = "checks"
# Their tabs stand out among the many.
_READ_FIRST = ("summary", "site_map", "sensitivity", "what_if", "investments")
PAGES = (
    PageKind("summary", "all", summary),
    PageKind("scenarios", "deterministic", scenarios),
    PageKind("site_map", "simulation", site_map),
    PageKind("sensitivity", "sensitivity", sensitivity),
    PageKind("what_if", "sensitivity", what_if),
    PageKind("simulation", "simulation", simulation),
    PageKind("risk_profile", "simulation", risk_profile),
    *decisions.PAGES,
    PageKind("cost_of_risk", "simulation", cost_of_risk),
    *evidence.PAGES,
    *faulttrees.PAGES,
    *hazards.PAGES,
    PageKind("cost_variation", "deterministic", variation),
    PageKind("values_used", "deterministic", values_used, for_client=False),
)


def result_canvases(study: Study, group: Group = "all") -> tuple[list[Canvas], list[str]]:
    """The group's pages and Checks, and the keys of those that lack inputs or are not chosen."""
    canvases, absent, chosen = [], [], study.settings.result_sheets
    for kind in PAGES:
        if group in ("all", kind.group):
            if (chosen is None or kind.key in chosen) and (page := kind.make(study)):
                page = with_own_text(study.site, kind.key, page)
                canvases.append(canvas_of(study, kind.key, page))
                if kind.key not in _READ_FIRST:
                    canvases[-1].tab_colour = look.LESSER_TAB
                if kind.key == "summary":
                    add_named_results(canvases[-1], study)
            else:
                absent.append(kind.key)
    page = checks(study.settings.name, study.site.problems, study.site.part(Account))
    canvases.append(canvas_of(study, CHECKS, page))
    return canvases, absent


def stamp_of(study: Study) -> Text:
    """The version must come last: `excel/stale.py` knows a stamp by that."""
    settings = study.settings
    return Text(
        "Calculated {when} from inputs {inputs}, with seed {seed} and {n:,} "
        "{n:iteration|iterations}, by firerisk_xl {version}",
        "Beräknat {when} ur indata {inputs}, med slumpfrö {seed} och {n:,} "
        "{n:iteration|iterationer}, i firerisk_xl {version}",
    ).format(
        when=f"{study.made:%Y-%m-%d %H:%M}",
        inputs=study.site.fingerprint,
        seed=settings.seed,
        n=settings.iterations,
        version=__version__,
    )


def canvas_of(study: Study, key: str | None, page: Page) -> Canvas:
    settings = study.settings
    canvas = lay_out(page, key, settings.language, stamp_of(study))
    canvas.tab_colour = look.NAVY
    canvas.footer = f"{canvas.name}  ·  {say(page.subtitle, settings.language)}"
    return canvas


def checks_canvas(
    name: str, problems: Sequence[Problem], language: Language, account: Account | None = None
) -> Canvas:
    """For a check on its own, or for input that cannot be analysed."""
    stamp = Text(
        "Checked {when} by firerisk_xl {version}", "Kontrollerat {when} med firerisk_xl {version}"
    )
    when = f"{dt.datetime.now():%Y-%m-%d %H:%M}"
    canvas = lay_out(
        checks(name, problems, account),
        CHECKS,
        language,
        stamp.format(when=when, version=__version__),
    )
    canvas.tab_colour = look.ORANGE if any(problem.is_error for problem in problems) else look.NAVY
    return canvas
