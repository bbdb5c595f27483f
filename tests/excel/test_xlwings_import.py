"""xlwings' exit hooks never run. tests/windows tries its Windows module; here is its Mac module."""

import re
import subprocess
import sys

import pytest

from tests.shared import ROOT

# Only the libraries beneath xlwings are stood in for. Its hook starts by looking for Excel.
ON_A_MAC = """
import sys, numpy
from unittest.mock import MagicMock
from firerisk_xl.excel.xlwings_import import import_xlwings
for name in ("aem", "appscript", "appscript.reference", "osax", "psutil"):
    sys.modules[name] = MagicMock()
sys.modules["psutil"].process_iter = lambda: print("the hook ran") or []
sys.modules["matplotlib"] = sys.modules["pandas"] = None
sys.platform = "darwin"
{importing}
assert xlwings.engines.active.impl is xlwings._xlmac.engine
"""


@pytest.mark.slow
@pytest.mark.parametrize(
    ("importing", "said"),
    [("import xlwings", "the hook ran\n"), ("xlwings = import_xlwings()", "")],
)
@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot pass for macOS")
def test_the_hook_that_runs_a_macro_named_cleanup_is_taken_out(importing, said):
    script = ON_A_MAC.format(importing=importing)
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, cwd=ROOT)
    assert (done.stdout, done.stderr) == (said, "")


def test_one_file_imports_xlwings():
    importing = re.compile(r'\b(import|from) xlwings\b|import_module\("xlwings')
    sources = [p for p in (ROOT / "firerisk_xl").rglob("*") if p.suffix in (".py", ".cls", ".bas")]
    code = {p.name: re.sub(r'(?s)""".*?"""|#[^\n]*', "", p.read_text("utf-8")) for p in sources}
    assert [name for name in code if importing.search(code[name])] == ["xlwings_import.py"]
