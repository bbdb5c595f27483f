import subprocess
import sys

SCRIPT = """
from firerisk_xl.process import tune
tune()
import sys, numpy, scipy.special
assert "numpy.f2py.f2py2e" not in sys.modules
from numpy.testing import assert_allclose
assert_allclose(scipy.special.ndtri(0.975), 1.959964, rtol=1e-6)
assert callable(numpy.f2py.run_main)
"""


def test_the_parts_of_numpy_that_are_put_off_still_load_when_used():
    done = subprocess.run([sys.executable, "-c", SCRIPT], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
