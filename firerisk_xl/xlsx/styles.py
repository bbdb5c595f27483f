"""Adds the cell formats of rendered sheets to a workbook's own, which keep their numbers."""

from __future__ import annotations

import copy
from collections.abc import Hashable
from xml.etree.ElementTree import Element

from firerisk_xl.xlsx import markup

MOST_FORMATS = 65_490  # Excel's limit
_ORDER = ("numFmts", "fonts", "fills", "borders", "cellStyleXfs", "cellXfs")
_FIRST_CUSTOM_FORMAT = 164


def merge_styles(host: Element, rendered: Element) -> list[int]:
    """Adds to the user's stylesheet, `host`, the formats of the `rendered` one that it lacks.

    Returns the host's number for each of the rendered cell formats.
    """
    number_formats = _merge_number_formats(host, rendered)
    numbers: dict[str, list[int]] = {}
    for attribute, name in (("fontId", "fonts"), ("fillId", "fills"), ("borderId", "borders")):
        entries = _Entries(host, rendered, name)
        numbers[attribute] = [entries.number(each) for each in entries.rendered_entries]
    _Entries(host, rendered, "cellStyleXfs")
    formats = _Entries(host, rendered, "cellXfs")
    result = [0]
    for each in formats.rendered_entries[1:]:
        each.attrib |= {name: str(new[int(each.attrib[name])]) for name, new in numbers.items()}
        each.set("numFmtId", number_formats.get(each.attrib["numFmtId"], each.attrib["numFmtId"]))
        each.set("xfId", "0")
        result.append(formats.number(each))
    return result


class _Entries:
    """One list of the host's, such as its fonts."""

    def __init__(self, host: Element, rendered: Element, name: str) -> None:
        self.rendered_entries = list(markup.ensure_child(rendered, name, _ORDER))
        self._list = markup.ensure_child(host, name, _ORDER)
        # The first entries are the workbook's defaults, which must never be one of our formats.
        for default in self.rendered_entries[len(self._list) : 2 if name == "fills" else 1]:
            self._append(default)
        self._numbers = {_comparable(each): place for place, each in enumerate(self._list)}

    def number(self, entry: Element) -> int:
        if (key := _comparable(entry)) not in self._numbers:
            self._numbers[key] = len(self._list)
            self._append(entry)
        return self._numbers[key]

    def _append(self, entry: Element) -> None:
        entry = copy.deepcopy(entry)
        for element in entry.iter():
            element.tag = markup.sibling_tag(self._list, element.tag)
        self._list.append(entry)
        self._list.set("count", str(len(self._list)))


def _comparable(entry: Element) -> Hashable:
    """Equal for entries that mean the same, whatever their prefixes and order."""
    return (
        markup.local(entry.tag),
        frozenset(entry.attrib.items()),
        frozenset(map(_comparable, entry)),
    )


def _merge_number_formats(host: Element, rendered: Element) -> dict[str, str]:
    known = {
        each.get("formatCode"): each.get("numFmtId", "0")
        for each in markup.children(host, "numFmts", "numFmt")
    }
    # Conditional formats number their own, in the same series.
    used = {each.get("numFmtId") for each in host.iter()}
    free, numbers = _FIRST_CUSTOM_FORMAT, {}
    for each in markup.children(rendered, "numFmts", "numFmt"):
        code = each.attrib["formatCode"]
        if code not in known:
            while str(free) in used:
                free += 1
            known[code] = str(free)
            used.add(str(free))
            formats = markup.ensure_child(host, "numFmts", _ORDER)
            markup.append(formats, "numFmt", {"numFmtId": str(free), "formatCode": code})
            formats.set("count", str(len(formats)))
        numbers[each.attrib["numFmtId"]] = known[code]
    return numbers
