"""Fire risk analysis of industrial sites, in the consultant's Excel workbook.

The names below are the public interface, with those of `firerisk_xl.calculators`.

>>> import firerisk_xl
>>> results = firerisk_xl.analyse(firerisk_xl.load("abb.xlsx"), iterations=100)
>>> round(results.alternatives[0].expected_annual.total)
287

The examples read a published site, which `firerisk new abb.xlsx --example abb` writes.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

from firerisk_xl.version import __version__

if TYPE_CHECKING:
    from firerisk_xl.analysis.results import Results
    from firerisk_xl.api import analyse, load, write
    from firerisk_xl.model.site import Site
    from firerisk_xl.problems import FileError, FireRiskError, InputError

__all__ = [
    "FileError",
    "FireRiskError",
    "InputError",
    "Results",
    "Site",
    "__version__",
    "analyse",
    "load",
    "write",
]

# Imported on first use, so that `firerisk --help` does not wait for numpy.
_MODULE_OF = {
    **dict.fromkeys(("analyse", "load", "write"), "api"),
    **dict.fromkeys(("FileError", "FireRiskError", "InputError"), "problems"),
    "Results": "analysis.results",
    "Site": "model.site",
}


def __dir__() -> list[str]:
    return __all__


if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name not in _MODULE_OF:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_MODULE_OF[name]}"), name)
