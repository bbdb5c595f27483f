"""Settings for a process that is wholly ours. A script that imports us keeps its own."""

from __future__ import annotations

import atexit
import gc
import os


def tune() -> None:
    """Call it before numpy loads."""
    # Our matrices are small, so more threads mostly wait, and a portfolio shares out the cores.
    for name in ("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"):
        os.environ.setdefault(name, "1")
    # Modules and cells are many and stay to the end, so searching them for cycles finds nothing.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
