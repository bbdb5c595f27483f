"""Writes docs/functions.md from the declarations: `python -m tests.excel.functions_manual`."""

from firerisk_xl.excel.functions import topics
from firerisk_xl.excel.functions.calling import call
from tests.shared import ROOT

MANUAL = ROOT / "docs" / "functions.md"

_OPENING = """\
<!-- Written by `python -m tests.excel.functions_manual` from firerisk_xl/excel/functions/. -->
# Worksheet functions

The [add-in](excel.md) gives Excel these functions, under **Fire risk** in the function wizard.
**They work on Windows only**, and no template, button or result sheet depends on them. On macOS,
or without the add-in, a cell that uses one shows an error once it is recalculated.

- An argument in [brackets] may be left out or blank. Wherever a list or a table is taken, give a
  range or an array.
- Names and choices may be English or Swedish, in any case. The examples use the separators of
  English Excel.
- A result of several cells spills. In Excel 2019 and older, select the cells and press
  Ctrl+Shift+Enter.
- The functions under [The site](#the-site) read the input sheets of their own workbook, and are
  recalculated at every change. Put them on a sheet of your own: an input sheet gives `#REF!`.
- Excel stores the add-in's path with each formula. On another computer, point **Data > Edit
  Links** at the `firerisk.xlam` there.

| Error | Means |
| --- | --- |
| `#VALUE!` | An argument cannot be read, or the site has errors |
| `#NUM!` | The arguments are out of range, or have no answer |
| `#N/A` | The call did not reach Python, as with an input sheet of over 200,000 cells |

An error in an argument is passed on. `=FR_WHY(B7)` gives the cause of the error in B7.
"""


def manual():
    lines = [_OPENING]
    for topic in topics():
        lines.append(f"## {topic.title.en}\n")
        for function in topic.functions:
            rows = "".join(f"| `{each.label}` | {each.help.en} |\n" for each in function.arguments)
            lines += [f"### {function.name}\n", f"{function.help.en}\n"]
            lines.append(f"| Argument | Meaning |\n| --- | --- |\n{rows}")
            if function.example:
                formula = f"`={function.name}({', '.join(map(_typed, function.example))})`"
                gives = "" if function.reads_site else f" gives `{_typed(example(function), 4)}`"
                lines.append(f"{formula}{gives}\n")
    return "\n".join(lines)


def example(function, study=None):
    given = [*function.example, *[None] * (len(function.arguments) - len(function.example))]
    rows = [each if isinstance(each, list) else [[each]] for each in given]
    return call(function, rows, "en", lambda: study)


def _typed(value, digits=12):
    if isinstance(value, list):
        rows = (", ".join(_typed(each, digits) for each in row) for row in value)
        return "{" + "; ".join(rows) + "}"
    if value is None or isinstance(value, bool):
        return "" if value is None else str(value).upper()
    return f'"{value}"' if isinstance(value, str) else f"{float(f'{value:.{digits}g}'):.12g}"


if __name__ == "__main__":
    MANUAL.write_text(manual(), encoding="utf-8")
