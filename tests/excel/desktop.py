"""A headless LibreOffice, reached through its Python bridge."""

import builtins
import subprocess
import sys
import time
import uuid
from contextlib import contextmanager, suppress

from tests.office import SOFFICE

DEBIAN_PACKAGES = "/usr/lib/python3/dist-packages"


def import_uno():
    plain_import = builtins.__import__  # uno would hook every import of the other tests
    sys.path.append(DEBIAN_PACKAGES)
    try:
        import uno
    except ImportError:
        return None
    finally:
        sys.path.remove(DEBIAN_PACKAGES)
        builtins.__import__ = plain_import
    return uno


@contextmanager
def running_desktop(uno, profile):
    pipe = f"pipe,name=firerisk_{uuid.uuid4().hex}"
    command = [SOFFICE, f"-env:UserInstallation={profile.as_uri()}", "--headless", "--norestore"]
    command.append(f"--accept={pipe};urp;")
    office = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    try:
        desktop = _connect(uno, pipe, office)
        yield desktop
        with suppress(Exception):  # the bridge dies with the program
            desktop.terminate()
        office.wait(60)
    finally:
        office.terminate()


def _connect(uno, pipe, office):
    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstance("com.sun.star.bridge.UnoUrlResolver")
    for _ in range(1200):
        assert office.poll() is None, "LibreOffice did not start"
        with suppress(uno.getClass("com.sun.star.connection.NoConnectException")):
            context = resolver.resolve(f"uno:{pipe};urp;StarOffice.ComponentContext")
            return context.ServiceManager.createInstance("com.sun.star.frame.Desktop")
        time.sleep(0.1)
    raise TimeoutError("LibreOffice does not answer")


class LiveFile:
    """A live model open in LibreOffice, changed through its defined names as a client would."""

    def __init__(self, desktop, path):
        from tests.excel.calc import properties

        self.doc = desktop.loadComponentFromURL(path.as_uri(), "_blank", 0, properties(Hidden=True))

    def close(self):
        self.doc.close(True)

    def cell(self, name):
        return self.doc.NamedRanges.getByName(name).getReferredCells().getCellByPosition(0, 0)

    def __getitem__(self, name):
        """None for an error."""
        cell = self.cell(name)
        return None if cell.getError() else cell.getValue()

    def __setitem__(self, name, value):
        """None clears the cell."""
        if value is None or isinstance(value, str):
            self.cell(name).setFormula(value or "")
        else:
            self.cell(name).setValue(float(value))

    def rows(self, tab):
        """Errors are None, and blanks ""."""
        sheet = self.doc.Sheets.getByName(tab)
        cursor = sheet.createCursor()
        cursor.gotoStartOfUsedArea(False)
        cursor.gotoEndOfUsedArea(True)
        return cursor.getDataArray()

    def status(self, name):
        """What stands beside an input."""
        cell = self.cell(name)
        at = cell.getCellAddress()
        return cell.getSpreadsheet().getCellByPosition(at.Column + 1, at.Row).getString()
