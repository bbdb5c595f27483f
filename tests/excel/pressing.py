"""Pressing a button, and looking at what it did."""

from firerisk_xl.excel.cells import read_rows
from firerisk_xl.excel.request import answer
from firerisk_xl.pages.layout import STAMP_CELL
from tests.excel.samples import SITE, workbook


def site(**changes):
    return workbook(**SITE | changes)


def request(book, action, choice="", language="en"):
    """As the add-in's VBA words it."""
    names = ("x" + name.encode("utf-16-be").hex() for name in (book.name, choice))
    return [action, language, *names, "0"]


def press(book, action, choice="", language="en"):
    """What the message box says, if one is shown."""
    alerts = book.app.impl.alerts
    alerts.clear()
    answer(request(book, action, choice, language))
    assert len(alerts) <= 1
    return alerts[0] if alerts else None


def values(sheet):
    rows = enumerate(read_rows(sheet))
    return {(r, c): value for r, row in rows for c, value in enumerate(row) if value is not None}


def stamp(sheet):
    return values(sheet)[STAMP_CELL]


def state(app):
    return (
        app.calculation,
        app.screen_updating,
        app.display_alerts,
        app.enable_events,
        app.status_bar,
    )
