"""Which pages a client gets, and in what order: page one, the main part and an appendix."""

from __future__ import annotations

import datetime as dt
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from firerisk_xl.analysis.study import Study
from firerisk_xl.model.report import PAGE_NAMES, page_key
from firerisk_xl.pages.blocks import Drawing, Page, PageBlock, Paragraph, Table
from firerisk_xl.pages.book import PAGES, stamp_of
from firerisk_xl.pages.numbers import rounded
from firerisk_xl.pages.own_text import own_blocks, with_own_text
from firerisk_xl.pages.report import main_part
from firerisk_xl.pages.report.assumptions import assumptions, terms
from firerisk_xl.pages.report.branding import Branding
from firerisk_xl.pages.report.first_page import first_page, plain_cover
from firerisk_xl.pages.report.scope import scope
from firerisk_xl.pages.survey import facts_blocks
from firerisk_xl.problems import FireRiskError
from firerisk_xl.sheets.spelling import suggestion
from firerisk_xl.text import Language, Text, join

APPENDIX = Text("Appendix", "Bilaga")
ASSUMPTIONS = "assumptions"

_MAIN_PART = ("site_map", "where", "drivers", "what_if", "options", "cost_of_risk", "scope")
_MAKERS = {
    "where": main_part.where,
    "drivers": main_part.drivers,
    "options": main_part.options,
    "scope": scope,
    ASSUMPTIONS: assumptions,
}


@dataclass(frozen=True)
class Report:
    """Its pages hold nothing that is the consultant's own."""

    cover: Page
    main: Sequence[Page]
    appendix: Sequence[Page]
    branding: Branding
    site: str
    language: Language
    stamp: Text
    made: dt.datetime


def full_report(study: Study, branding: Branding, with_assumptions: bool = True) -> Report:
    return _report(study, branding, {*_result_keys(), *[ASSUMPTIONS] * with_assumptions})


def brief_report(
    study: Study, branding: Branding, names: Sequence[str] = (), with_assumptions: bool = False
) -> Report:
    """The appendix has the pages that are named, or else those of the setting Appendix."""
    keys = _keys(study, names) if names else study.settings.appendix or ()
    return _report(study, branding, {*keys, *[ASSUMPTIONS] * with_assumptions})


def word_outline(
    study: Study, branding: Branding, names: Sequence[str] = (), everything: bool = False
) -> Report:
    """Where nothing is picked, a report that is to be signed has all its inputs as appendix."""
    if everything:
        return full_report(study, branding)
    return brief_report(study, branding, names, not names and study.settings.appendix is None)


def extract(
    study: Study, branding: Branding, names: Sequence[str], with_assumptions: bool
) -> Report:
    """Only the pages that are named, behind a cover that has no results."""
    pages = _pages(study, _in_order({*_keys(study, names), *[ASSUMPTIONS] * with_assumptions}))
    return _with(study, branding, plain_cover(study, branding, pages), pages, [])


def _report(study: Study, branding: Branding, appendix: Collection[str]) -> Report:
    rest = [key for key in _in_order(appendix) if key not in _MAIN_PART]
    cover, pages = first_page(study, branding), _pages(study, rest)
    if ASSUMPTIONS in rest:
        # Scope and assumptions has these already.
        said = [*terms(study), *facts_blocks(study)]
        pages[-1] = replace(pages[-1], blocks=[b for b in pages[-1].blocks if b not in said])
    return _with(study, branding, cover, _pages(study, _MAIN_PART), pages)


def _with(
    study: Study, branding: Branding, cover: Page, main: Sequence[Page], appendix: Sequence[Page]
) -> Report:
    name, language = study.settings.name, study.settings.language
    return Report(
        _for_client(cover), main, appendix, branding, name, language, stamp_of(study), study.made
    )


def _result_keys() -> list[str]:
    return [kind.key for kind in PAGES if kind.for_client]


def _in_order(keys: Collection[str]) -> list[str]:
    results = _result_keys()
    order = [*(key for key in _MAIN_PART if key not in results), *results, ASSUMPTIONS]
    return [key for key in order if key in keys]


def _page(study: Study, key: str) -> Page | None:
    make = _MAKERS.get(key) or next(kind.make for kind in PAGES if kind.key == key)
    page = make(study)
    if not page and own_blocks(study.site, key):
        page = Page(PAGE_NAMES[key], study.settings.name, (100,), [])
    return page and _for_client(with_own_text(study.site, key, page))


def _pages(study: Study, keys: Sequence[str]) -> list[Page]:
    return [page for key in keys if (page := study.once(_page, key))]


def _keys(study: Study, names: Sequence[str]) -> list[str]:
    """Raises FireRiskError for a name that is no page of this site's."""
    offered = _in_order({*_MAKERS, *_result_keys()})
    for name in names:
        if not ((key := page_key(name)) in offered and study.once(_page, key)):
            known = [page.name for page in _pages(study, offered)]
            message = Text(
                'This site has no page "{name}" for a client. Choose among: {pages}.',
                'Anläggningen har ingen sida "{name}" som kan lämnas till kund. Välj bland: '
                "{pages}.",
            ).format(name=name, pages=join(known))
            spellings = [spelt for each in known for spelt in (each.en, each.sv)]
            raise FireRiskError(message + suggestion(name, spellings))
    return [str(page_key(name)) for name in names]


def _for_client(page: Page) -> Page:
    blocks = [
        _block_for_client(block)
        for block in page.blocks
        if not isinstance(block, Paragraph) or block.for_client
    ]
    return replace(page, blocks=blocks, has_links=False, is_rounded=True)


def _block_for_client(block: PageBlock) -> PageBlock:
    if isinstance(block, Drawing):
        cells = {
            at: replace(cell, value=rounded(cell.value)) if isinstance(cell.value, float) else cell
            for at, cell in block.cells.items()
        }
        return replace(block, cells=cells)
    return _without_own_columns(block) if isinstance(block, Table) else block


def _without_own_columns(table: Table) -> Table:
    kept = [place for place, field in enumerate(table.fields) if field.for_client]
    fields = [
        replace(table.fields[place], span=sum(f.span for f in table.fields[before + 1 : place + 1]))
        for before, place in zip([-1, *kept], kept, strict=False)
    ]
    rows = [[row[place] for place in kept] for row in table.rows]
    total = table.total and [table.total[place] for place in kept]
    return replace(table, fields=fields, rows=rows, total=total)
