"""What an Open-PSA model defines, and which definition a name refers to.

A definition's path is the names of its fault tree and components and its own, joined by dots. A
public one is also known everywhere by its own name. The order of look-up is SCRAM's.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field

from firerisk_xl.faulttree.psa_xml import NAME, UNSUPPORTED, Element
from firerisk_xl.text import Text

EVENTS = ("gate", "basic-event", "house-event")
_IN_MODEL_DATA = ("define-basic-event", "define-house-event", "define-parameter")
_IN_FAULT_TREE = (*_IN_MODEL_DATA, "define-gate", "define-CCF-group", "define-component")


@dataclass(frozen=True, eq=False)
class Definition:
    """`kind` is the element's tag without "define-", and `scope` the path of its container.

    `name` is unique among its kind: the path if the definition is private. A common-cause group
    defines its `members`.
    """

    element: Element
    kind: str
    scope: str
    name: str
    members: list[Definition] = field(default_factory=list)


class Definitions:
    """All that the files of one model define."""

    def __init__(self, roots: Iterable[Element]) -> None:
        self.all: list[Definition] = []  # but for the members of groups
        self.gates_by_tree: dict[Element, list[Definition]] = {}
        self._by_path: dict[tuple[str, str], Definition] = {}
        self._public: dict[tuple[str, str], Definition] = {}
        self._used: set[Definition] = set()
        for root in roots:
            if root.tag != "opsa-mef":
                raise root.refuse(_NOT_OPEN_PSA)
            for section in root.content:
                self._add_section(section)

    def find(self, reference: Element, scope: str) -> Definition:
        """By a path from `scope`, else by a public name, else by a full path."""
        reference.exactly(0)
        name, kind = reference["name"], reference.attributes.get("type", reference.tag)
        space = _name_space(kind)
        for found in (
            self._by_path.get((space, _path(scope, name))),
            self._public.get((space, name)),
            self._by_path.get((space, name)),
        ):
            if found and kind in ("event", found.kind):
                self._used.add(found)
                return found
        for (other_space, path), found in self._by_path.items():
            is_private = (space, found.element["name"]) not in self._public
            if other_space == space and path.endswith(f".{name}") and is_private:
                raise reference.refuse(_PRIVATE, name=name, path=path)
        raise reference.refuse(_UNDEFINED, what=kind, name=name)

    def unused(self) -> list[str]:
        """The basic events, house events and parameters that `find` has never returned."""
        return [
            each.name
            for each in self._by_path.values()
            if each.kind not in ("gate", "CCF-group") and each not in self._used
        ]

    def _add_section(self, section: Element) -> None:
        if section.tag == "define-fault-tree":
            start = len(self.all)
            self._add_content(section, _IN_FAULT_TREE, section["name"], False)
            self.gates_by_tree[section] = [each for each in self.all[start:] if each.kind == "gate"]
        elif section.tag == "model-data":
            self._add_content(section, _IN_MODEL_DATA, "", False)
        elif section.tag == "define-CCF-group":
            self._add(section, "", False)
        else:
            raise section.refuse(UNSUPPORTED)

    def _add_content(
        self, container: Element, allowed: tuple[str, ...], scope: str, is_private: bool
    ) -> None:
        for each in container.content:
            if each.tag not in allowed:
                raise each.refuse(UNSUPPORTED)
            self._add(each, scope, is_private)

    def _add(self, element: Element, scope: str, in_private: bool) -> None:
        role = element.attributes.get("role", "private" if in_private else "public")
        if role not in ("public", "private") or (role == "private" and not scope):
            raise element.refuse(_ROLE, role=role)
        is_private, kind = role == "private", element.tag.removeprefix("define-")
        if kind == "component":
            self._add_content(element, _IN_FAULT_TREE, _path(scope, element["name"]), is_private)
            return
        self.all.append(definition := self._define(element, kind, scope, is_private))
        if kind == "CCF-group":
            for member in element.only("members").content:
                if member.tag != "basic-event":
                    raise member.refuse(UNSUPPORTED)
                member.exactly(0)
                definition.members.append(self._define(member, member.tag, scope, is_private))

    def _define(self, element: Element, kind: str, scope: str, is_private: bool) -> Definition:
        space, own = _name_space(kind), element["name"]
        path = _path(scope, own)
        name = element.notes.get(NAME) or (path if is_private else own)
        definition = Definition(element, kind, scope, name)
        first = self._by_path.setdefault((space, path), definition)
        if first is definition and not is_private:
            first = self._public.setdefault((space, own), definition)
        if first is not definition:
            raise element.refuse(
                _TWICE, name=own, file=first.element.source, line=first.element.line
            )
        return definition


def _name_space(kind: str) -> str:
    """Gates, basic events and house events cannot share a name."""
    return "event" if kind in EVENTS else kind


def _path(scope: str, name: str) -> str:
    return f"{scope}.{name}" if scope else name


_NOT_OPEN_PSA = Text(
    "An Open-PSA file starts with <opsa-mef>, not <{tag}>.",
    "En Open-PSA-fil börjar med <opsa-mef>, inte <{tag}>.",
)
_ROLE = Text(
    "The role cannot be '{role}' here. It is public or, within a fault tree, private.",
    "Rollen kan inte vara '{role}' här. Den är public eller, inuti ett felträd, private.",
)
_TWICE = Text(
    "'{name}' is defined more than once, first in {file}, line {line}. Rename or remove one.",
    "'{name}' definieras mer än en gång, först i {file}, rad {line}. Byt namn på eller ta bort "
    "den ena.",
)
_PRIVATE = Text(
    "'{name}' is private, and cannot be reached from here. Write '{path}', or make it public.",
    "'{name}' är privat och kan inte nås härifrån. Skriv '{path}' eller gör den publik.",
)
_UNDEFINED = Text(
    "The model defines no {what} '{name}'. Correct the name, or also give the file that "
    "defines it.",
    "Modellen definierar ingen {what} '{name}'. Rätta namnet eller ange också filen som "
    "definierar den.",
)
