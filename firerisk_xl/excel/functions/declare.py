"""How a function is declared, once, for its VBA wrapper, the function wizard and the manual."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

from firerisk_xl.excel.values import Rows
from firerisk_xl.text import Text

_Run = TypeVar("_Run", bound=Callable[..., Any])


@dataclass(frozen=True)
class Argument:
    """`read` turns the cells into what the function takes. The name comes from its signature."""

    read: Callable[[Rows], Any]
    help: Text
    name: str = ""
    is_optional: bool = False

    @property
    def label(self) -> str:
        return f"[{self.name}]" if self.is_optional else self.name


@dataclass(frozen=True)
class Function:
    """One that `reads_site` gets the calling workbook's study before its arguments."""

    name: str
    help: Text
    arguments: tuple[Argument, ...]
    run: Callable[..., Any]
    example: tuple[object, ...]
    reads_site: bool

    @property
    def signature(self) -> str:
        return f"{self.name}({', '.join(each.label for each in self.arguments)})"


@dataclass
class FunctionGroup:
    title: Text
    functions: list[Function] = field(default_factory=list)

    def function(
        self, help: Text, *arguments: Argument, example: tuple[object, ...]
    ) -> Callable[[_Run], _Run]:
        """Declare `def some_name` as FR_SOME_NAME, with one argument for each parameter.

        A first parameter called `study` is the site's, and has no argument. The function returns
        one value or a list of rows. Excel shows at most 255 characters of each help text.
        """

        def declare(run: _Run) -> _Run:
            parameters = inspect.signature(run).parameters
            typed = [each for name, each in parameters.items() if name != "study"]
            named = tuple(
                replace(argument, name=each.name, is_optional=each.default is not each.empty)
                for argument, each in zip(arguments, typed, strict=True)
            )
            name = f"FR_{run.__name__.upper()}"
            self.functions.append(Function(name, help, named, run, example, "study" in parameters))
            return run

        return declare
