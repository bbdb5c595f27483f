"""Starts one headless LibreOffice for the tests that need a live workbook."""

import os
import sys
from types import SimpleNamespace

import pytest

from firerisk_xl.excel import messages, native, places
from firerisk_xl.excel.addin.build import build
from firerisk_xl.excel.places import Mac
from firerisk_xl.excel.xlwings_import import import_xlwings
from firerisk_xl.pages import book
from tests.excel.desktop import import_uno, running_desktop
from tests.excel.samples import SETTINGS
from tests.office import SOFFICE


@pytest.fixture(scope="session")
def engine(tmp_path_factory):
    uno = import_uno()
    if not (SOFFICE and uno):
        # In CI a missing tool is a failure, or these tests could vanish unnoticed.
        give_up = pytest.fail if os.environ.get("CI") else pytest.skip
        give_up("needs LibreOffice Calc and its Python bridge (libreoffice-calc, python3-uno)")
    xlwings = import_xlwings()

    from tests.excel.calc import Engine

    with running_desktop(uno, tmp_path_factory.mktemp("profile")) as desktop:
        made = xlwings.Engine(impl=Engine(desktop))
        xlwings.engines.add(made)
        made.activate()
        yield made
        made.impl.app.reset()


@pytest.fixture
def app(engine, monkeypatch, tmp_path):
    """An `xlwings.App` with no workbook open. `app.impl` has its alerts and status messages."""
    monkeypatch.setattr(native, "ON_MAC", False)
    monkeypatch.setattr(type(engine.impl.app), "pid", 4242, raising=False)
    monkeypatch.setattr(places, "this_system", lambda: places.Windows(tmp_path, tmp_path))
    engine.impl.app.reset()
    return engine.apps.active


@pytest.fixture(params=["windows", "mac"])
def either_system(request, app, monkeypatch, tmp_path):
    if request.param == "mac":
        from tests.excel.calc_api import MAC_WORDS

        monkeypatch.setattr(native, "ON_MAC", True)
        monkeypatch.setitem(sys.modules, "appscript", SimpleNamespace(k=MAC_WORDS))
        monkeypatch.setenv("HOME", str(tmp_path))
        monkeypatch.setattr(places, "this_system", lambda: Mac(tmp_path))
        # The user presses the first button of each alert.
        monkeypatch.setattr(
            messages,
            "osascript",
            lambda _, title, text, first, *others: app.impl.alerts.append(text) or first,
        )
        Mac(tmp_path).shared.mkdir(parents=True)


@pytest.fixture
def open_book(app, tmp_path):
    """Opens the bytes of a workbook under a name."""

    def open_book(content, name="site.xlsx"):
        (tmp_path / name).write_bytes(content)
        return app.books.open(tmp_path / name)

    return open_book


@pytest.fixture
def few_pages(monkeypatch):
    """Calc takes a second over each page, and most tests gain nothing from the others."""
    few = [kind for kind in book.PAGES if kind.key in ("summary", "sensitivity", "investments")]
    monkeypatch.setattr(book, "PAGES", few)


@pytest.fixture(scope="session")
def addin(tmp_path_factory):
    path = tmp_path_factory.mktemp("addin") / "firerisk.xlam"
    path.write_bytes(build(SETTINGS))
    return path


@pytest.fixture
def home(tmp_path, monkeypatch):
    home = tmp_path / "Åsa O'Neil"
    home.mkdir()
    for variable in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(variable, str(home))
    monkeypatch.setenv("APPDATA", str(home / "AppData" / "Roaming"))
    monkeypatch.setenv("LOCALAPPDATA", str(home / "AppData" / "Local"))
    return home


@pytest.fixture(params=["win32", "darwin"])
def platform(request):
    return request.param
