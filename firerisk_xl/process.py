"""Settings for a process that is wholly ours. A script that imports us keeps its own."""

from __future__ import annotations

import atexit
import gc
import os
import sys
from collections.abc import Sequence
from importlib.machinery import ModuleSpec, PathFinder
from importlib.util import LazyLoader

# scipy imports all of numpy, but uses neither of these.
_SELDOM_USED = ("numpy.f2py", "numpy.testing")


class _OnFirstUse:
    @staticmethod
    def find_spec(
        name: str, path: Sequence[str] | None, target: object = None
    ) -> ModuleSpec | None:
        spec = PathFinder.find_spec(name, path) if name in _SELDOM_USED else None
        if spec and spec.loader:
            spec.loader = LazyLoader(spec.loader)
        return spec


def tune() -> None:
    """Call it before numpy loads."""
    # Our matrices are small, so more threads mostly wait, and a portfolio shares out the cores.
    for name in ("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"):
        os.environ.setdefault(name, "1")
    # Modules and cells are many and stay to the end, so searching them for cycles finds nothing.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    sys.meta_path.insert(0, _OnFirstUse)
