"""What each button does. It returns what a message box is to say, if anything."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path

from firerisk_xl.analysis.study import Study
from firerisk_xl.excel.buttons import BRIEF, EVERY_PAGE, WITH_ASSUMPTIONS
from firerisk_xl.excel.names import pages_of
from firerisk_xl.excel.press import Press
from firerisk_xl.excel.read import read_grids
from firerisk_xl.excel.staging import new_book
from firerisk_xl.excel.stale import mark_stale
from firerisk_xl.excel.write import Written, add_input_sheet, show, write_pages
from firerisk_xl.model.site import Site
from firerisk_xl.pages.blocks import Group, Page, Paragraph
from firerisk_xl.pages.book import CHECKS, canvas_of, checks_canvas, result_canvases
from firerisk_xl.pages.canvas import Canvas
from firerisk_xl.pages.side_by_side import with_detail
from firerisk_xl.problems import Account, FireRiskError, InputError, Problem
from firerisk_xl.sheets.finding import resembles
from firerisk_xl.sheets.grid import Grid
from firerisk_xl.sheets.reader import SHEETS, is_surveyed, language_of, read_site
from firerisk_xl.text import Language, Text, join

_MOST_LISTED = 3

_NO_SITE = Text(
    "{book} is no site workbook: it lacks the sheets {sheets}. Switch to one, or press New site.",
    "{book} är inte en arbetsbok för en anläggning: bladen {sheets} saknas. Växla till en sådan "
    "eller tryck på Ny anläggning.",
)
_ERRORS = Text(
    "Errors in the inputs: {n}. Nothing can be calculated until {n:it is|they are} mended.",
    "{n} fel i indata. Inget kan beräknas förrän {n:det är rättat|de är rättade}.",
)
_WARNINGS = Text(
    "No errors. Warnings: {n}. {n:It marks|They mark} input that is allowed but may not be meant.",
    "Inga fel, men {n} {n:varning|varningar} om indata som är tillåtna men kanske inte avsedda.",
)
_ALL_WELL = Text("No errors and no warnings.", "Inga fel och inga varningar.")
_LISTED = Text(
    "The sheet {tab} lists them all, with links to their cells.",
    "Bladet {tab} listar alla, med länkar till cellerna.",
)
_STALE = Text(
    "Out of date, as the inputs have changed: {tabs}. Run all renews them.",
    "Följande blad är inaktuella, eftersom indata har ändrats: {tabs}. Uppdatera dem med Kör allt.",
)
_KEPT = Text(
    "{tab} had been edited, and is kept as {copy}.",
    "{tab} hade redigerats och är sparat som {copy}.",
)
_OLD_LAYOUT = Text(
    "Excel would not renew the print layout of: {tabs}. The figures are new. Check the print "
    "area before you print, and that a printer is installed.",
    "Excel kunde inte uppdatera utskriftslayouten för: {tabs}. Värdena är uppdaterade. "
    "Kontrollera utskriftsområdet före utskrift, och att en skrivare är installerad.",
)
_RETIRED = Text(
    "The site no longer has the inputs for this page, or Result sheets leaves it out. You can "
    "delete it.",
    "Anläggningen har inte längre indata för den här sidan, eller så är den inte vald i "
    "inställningen Resultatblad. Du kan ta bort den.",
)
_SAVED = Text(
    "The report is saved as {path}. Read it through before you send it.",
    "Rapporten är sparad som {path}. Läs igenom den innan du skickar den.",
)
_REVIEW = Text(
    "The client's copy is open as a new workbook, with values and charts only. Look it over, and "
    "save it.",
    "Kundkopian är öppen som en ny arbetsbok, med enbart värden och diagram. Granska den och "
    "spara den.",
)
_LIVE = Text(
    "The live model is open as a new workbook. It shows every input, but none of your notes. Look "
    "it over, and save it.",
    "Den interaktiva modellen är öppen som en ny arbetsbok. Den visar alla indata, men inga av "
    "dina kommentarer. Granska den och spara den.",
)


def new_site(press: Press) -> None:
    from firerisk_xl.pages.template import template

    new_book(press.book.app, template(press.language), Text("Site", "Anläggning")[press.language])


def add_sheet(press: Press) -> None:
    from firerisk_xl.pages.template import sheet_called, sheet_to_add

    canvas = sheet_to_add(sheet_called(press.choice), _inputs(press))
    show(add_input_sheet(press.book, canvas))


def check(press: Press) -> Text:
    site = _site(press)
    settings = site.settings
    checks = checks_canvas(settings.name, site.problems, settings.language, site.part(Account))
    written = _write(press, [checks])
    stale = mark_stale(press.book, site.fingerprint, settings.language)
    if site.problems:
        show(press.book.sheets[written.tabs[CHECKS]])
    verdict = [] if site.problems else [_ALL_WELL]
    return _paragraphs([*verdict, *_remarks(site.problems, written, list(stale))])


def deterministic(press: Press) -> Text | None:
    return _run(press, "deterministic")


def sensitivity(press: Press) -> Text | None:
    return _run(press, "sensitivity")


def simulation(press: Press) -> Text | None:
    return _run(press, "simulation")


def run_all(press: Press) -> Text | None:
    return _run(press, "all")


def all_in_detail(press: Press) -> Text | None:
    return _run(press, "all", is_detailed=True)


def client_copy(press: Press) -> Text:
    from firerisk_xl.excel.documents import folder_of
    from firerisk_xl.firm import branding_of, logo_notice
    from firerisk_xl.pages.client_copy import client_copy

    site = _site(press)
    settings, study = site.settings, Study(site, progress=press.progress)
    branding = branding_of(settings, folder_of(press.book) if settings.logo else None)
    with_inputs, brief = press.choice == WITH_ASSUMPTIONS.tag, press.choice == BRIEF.tag
    canvases = client_copy(study, (), with_inputs, brief, branding)
    new_book(press.book.app, canvases, Text("Client copy", "Kundkopia")[settings.language])
    return _paragraphs([_REVIEW, logo_notice(settings, branding), *_told(site.problems)])


def word_report(press: Press) -> Text:
    from firerisk_xl.excel.documents import folder_of, save_and_open
    from firerisk_xl.firm import branding_of, firm_template, logo_notice
    from firerisk_xl.pages.report.outline import word_outline
    from firerisk_xl.word.document import word_report

    site, folder = _site(press), folder_of(press.book)
    settings, study = site.settings, Study(site, progress=press.progress)
    branding = branding_of(settings, folder)
    outline = word_outline(study, branding, everything=press.choice == EVERY_PAGE.tag)
    data = word_report(outline, firm_template(settings))
    name = Path(press.book.name).stem + Text(" report", " rapport")[settings.language]
    saved = _SAVED.format(path=str(save_and_open(data, folder, name, ".docx")))
    return _paragraphs([saved, logo_notice(settings, branding), *_told(site.problems)])


def live_model(press: Press) -> Text:
    from firerisk_xl.live.book import live_model

    site = _site(press)
    canvases = live_model(Study(site, progress=press.progress))
    new_book(press.book.app, canvases, canvases[0].name)
    return _paragraphs([_LIVE, *_told(site.problems)])


def compare(press: Press) -> Text:
    from firerisk_xl.excel.compare import compare

    grids, others = _inputs(press), {}
    for book in press.book.app.books:
        if book.name != press.book.name:
            with suppress(FireRiskError):  # it is no site
                others[book.name] = _inputs(replace(press, book=book))
    return compare(press, grids, others)


def self_test(press: Press) -> Text:
    from firerisk_xl.excel.self_test import self_test

    return self_test(press)


def show_help(press: Press) -> None:
    from firerisk_xl.excel.guide import guide

    new_book(press.book.app, guide(press.language), Text("Help", "Hjälp")[press.language])


def _run(press: Press, group: Group, is_detailed: bool = False) -> Text | None:
    site = _site(press)
    if is_detailed:
        site = with_detail(site, [each.name for each in site.alternatives])
    with _marking_stale_on_failure(press, site.fingerprint, site.settings.language):
        study = Study(site, progress=press.progress)
        canvases, absent = result_canvases(study, group)
        # Emptied rather than deleted, so that a formula that points there does not break.
        for key, page in pages_of(press.book).items() if absent else ():
            if key in absent:
                notice = Page(Text(page.tab, page.tab), "", (100,), [Paragraph(_RETIRED)])
                canvases.append(canvas_of(study, key, notice))
        written = _write(press, canvases)
    stale = mark_stale(press.book, site.fingerprint, site.settings.language)
    show(press.book.sheets[written.tabs[str(canvases[0].key)]])
    remarks = _remarks(site.problems, written, [tab for tab, is_news in stale.items() if is_news])
    return _paragraphs(remarks) if remarks else None


@contextmanager
def _marking_stale_on_failure(
    press: Press, fingerprint: str | None, language: Language
) -> Iterator[None]:
    try:
        yield
    except Exception:
        # The first fault is the one to report.
        with suppress(Exception):
            mark_stale(press.book, fingerprint, language)
        raise


def _inputs(press: Press) -> list[Grid]:
    """Refuses a workbook that is plainly something else, so that nothing is written into it."""
    grids = read_grids(press.book)
    required = [sheet for sheet in SHEETS if sheet.required]
    lacking = [each.name for each in required if not any(resembles(g.name, each) for g in grids)]
    if len(lacking) > len(required) / 2 and not is_surveyed([grid.name for grid in grids]):
        raise FireRiskError(_NO_SITE.format(book=press.book.name, sheets=join(lacking)))
    return grids


def _site(press: Press) -> Site:
    """Errors go to the Checks sheet, and the first of them into the message."""
    grids = _inputs(press)
    name = re.sub(r"\.xl\w+$", "", press.book.name, flags=re.IGNORECASE)
    try:
        return read_site(grids, name)
    except InputError as error:
        problems, account = error.problems, error.account
    language = language_of(grids)
    mark_stale(press.book, None, language)
    try:
        written = _write(press, [checks_canvas(name, problems, language, account)])
    except FireRiskError as refusal:
        raise FireRiskError(_paragraphs([*_told(problems), refusal.message])) from refusal
    show(press.book.sheets[written.tabs[CHECKS]])
    raise FireRiskError(_paragraphs(_remarks(problems, written, [])))


def _write(press: Press, canvases: Sequence[Canvas]) -> Written:
    return write_pages(press.book, canvases, press.writing)


def _remarks(problems: Sequence[Problem], written: Written, stale: Sequence[str]) -> list[Text]:
    remarks = [*_told(problems), _LISTED.format(tab=written.tabs[CHECKS])] if problems else []
    remarks += [_KEPT.format(tab=tab, copy=copy) for tab, copy in written.kept.items()]
    if written.old_layout:
        remarks.append(_OLD_LAYOUT.format(tabs=join(written.old_layout)))
    return [*remarks, _STALE.format(tabs=join(stale))] if stale else remarks


def _told(problems: Sequence[Problem]) -> list[Text]:
    """How many errors there are, or else warnings, and the first few."""
    if not problems:
        return []
    errors = [problem for problem in problems if problem.is_error]
    worst = errors or problems
    first = [Text(each.describe("en"), each.describe("sv")) for each in worst[:_MOST_LISTED]]
    return [(_ERRORS if errors else _WARNINGS).format(n=len(worst)), *first]


def _paragraphs(texts: Sequence[Text | None]) -> Text:
    return join(filter(None, texts), "\n\n")
