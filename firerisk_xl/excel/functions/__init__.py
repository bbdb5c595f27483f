"""The FR_ worksheet functions. A topic is one module with a `GROUP`, listed here."""

from __future__ import annotations

from functools import cache
from importlib import import_module

from firerisk_xl.excel.functions.declare import Function, FunctionGroup

_MODULES = ("site", "parts", "appraisal", "bayes", "estimators", "counts", "fault_trees", "explain")


def topics() -> list[FunctionGroup]:
    return [import_module(f"{__name__}.{module}").GROUP for module in _MODULES]


@cache
def functions() -> dict[str, Function]:
    return {function.name: function for topic in topics() for function in topic.functions}
