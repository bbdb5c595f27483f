"""Parses an Open-PSA file, which may be untrusted, into elements that know their line."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.parsers import expat

from firerisk_xl.problems import FileError
from firerisk_xl.text import Text

MAX_BYTES = 20 * 2**20
MAX_DEPTH = 64
MAX_ELEMENTS = 500_000
HOURS_A_YEAR = 8760.0

# Our own <attribute> names, for what the format has no place for.
NAME = "firerisk-name"
KIND = "firerisk-kind"
FREQUENCY = "firerisk-frequency"

# The XML attributes that each element may have; one that is not listed has none. Any other might
# change the meaning, as `max` would on <atleast>.
_ATTRIBUTES = {
    **dict.fromkeys(("define-fault-tree", "gate", "basic-event", "house-event"), ("name",)),
    **dict.fromkeys(
        ("define-gate", "define-basic-event", "define-house-event", "define-component"),
        ("name", "role"),
    ),
    **dict.fromkeys(("float", "int", "bool", "constant"), ("value",)),
    "define-parameter": ("name", "role", "unit"),
    "define-CCF-group": ("name", "role", "model"),
    "event": ("name", "type"),
    "parameter": ("name", "unit"),
    "atleast": ("min",),
    "factor": ("level",),
    "system-mission-time": ("unit",),
}
# No attribute of these can change a result.
_DESCRIPTIVE = ("opsa-mef", "model-data", "label", "attributes", "attribute")
_TRUTHS = {"true": True, "1": True, "false": False, "0": False}


@dataclass(slots=True, eq=False)
class Element:
    """An XML element, with the name of its file and its line."""

    tag: str
    attributes: dict[str, str]
    source: str
    line: int
    children: list[Element] = field(default_factory=list)
    text: list[str] = field(default_factory=list)

    def __getitem__(self, attribute: str) -> str:
        value = self.attributes.get(attribute, "").strip()
        if not value:
            raise self.refuse(_MISSING, attribute=attribute)
        return value

    @property
    def content(self) -> list[Element]:
        """The children that carry meaning."""
        return [each for each in self.children if each.tag not in ("label", "attributes")]

    @property
    def label(self) -> str:
        words = ("".join(each.text) for each in self.children if each.tag == "label")
        return " ".join(" ".join(words).split())

    @property
    def notes(self) -> dict[str, str]:
        lists = (each for each in self.children if each.tag == "attributes")
        pairs = (note.attributes for each in lists for note in each.children)
        return {pair.get("name", ""): pair.get("value", "") for pair in pairs}

    @property
    def truth(self) -> bool:
        """The value of a <constant> or a <bool>."""
        self.exactly(0)
        if self["value"] not in _TRUTHS:
            raise self.refuse(_NOT_BOOLEAN, value=self["value"])
        return _TRUTHS[self["value"]]

    def all_below(self, *tags: str) -> Iterator[Element]:
        for child in self.children:
            if child.tag in tags:
                yield child
            yield from child.all_below(*tags)

    def only(self, tag: str) -> Element:
        """The one child with that tag."""
        found = [each for each in self.children if each.tag == tag]
        if len(found) != 1:
            raise self.refuse(_NEEDS_ONE, child=tag)
        return found[0]

    def exactly(self, count: int) -> list[Element]:
        """The content, which must be so many elements."""
        if len(content := self.content) != count:
            raise self.refuse(_COUNT, count=count, found=len(content))
        return content

    def refuse(self, message: Text, **values: object) -> FileError:
        return FileError(located(self.source, self.line, message.format(tag=self.tag, **values)))


def located(source: str, line: int, message: Text) -> Text:
    """The message with its place. It is cut short, as it may quote a name of any length."""
    en, sv = (m if len(m) <= 500 else f"{m[:250]}…{m[-250:]}" for m in (message.en, message.sv))
    return _AT.format(file=source, line=line, message=Text(en, sv))


def parse(data: bytes, source: str) -> Element:
    """The root element. Only a bare DOCTYPE is taken, so no entity is expanded or fetched."""
    if len(data) > MAX_BYTES:
        raise FileError(located(source, 1, _TOO_LARGE))
    parser = expat.ParserCreate()
    stack = [Element("", {}, source, 1)]
    elements = 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal elements
        elements += 1
        element = Element(tag, attributes, source, parser.CurrentLineNumber)
        if elements > MAX_ELEMENTS:
            raise element.refuse(_TOO_LARGE)
        if len(stack) > MAX_DEPTH:
            raise element.refuse(_TOO_DEEP, depth=MAX_DEPTH)
        if tag.rpartition(":")[2] == "include":
            raise element.refuse(_INCLUDE)
        unknown = attributes.keys() - _ATTRIBUTES.get(tag, ())
        if unknown and tag not in _DESCRIPTIVE:
            # On a definition that is not listed, it is the element itself that is not supported.
            is_definition = tag.startswith("define-") and tag not in _ATTRIBUTES
            raise element.refuse(UNSUPPORTED if is_definition else _UNKNOWN, attribute=min(unknown))
        parent = stack[-1].tag
        if parent in ("label", "attribute") or (parent == "attributes") != (tag == "attribute"):
            raise element.refuse(_MISPLACED, parent=parent)
        stack[-1].children.append(element)
        stack.append(element)

    def characters(text: str) -> None:
        if stack[-1].tag == "label":
            stack[-1].text.append(text)
        elif text.strip():
            raise stack[-1].refuse(_TEXT)

    def document_type(name: str, system: str | None, public: str | None, has_subset: int) -> None:
        if system is not None or public is not None or has_subset:
            raise FileError(located(source, parser.CurrentLineNumber, _DOCTYPE))

    parser.buffer_text = True
    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _: stack.pop()
    parser.CharacterDataHandler = characters
    parser.StartDoctypeDeclHandler = document_type
    try:
        parser.Parse(data, True)
    except expat.ExpatError as error:
        cause = expat.ErrorString(error.code)
        raise FileError(located(source, error.lineno, _MALFORMED.format(cause=cause))) from None
    except (LookupError, ValueError):  # From the codec that the XML declaration names.
        raise FileError(located(source, 1, _ENCODING)) from None
    return stack[0].children[0]


UNSUPPORTED = Text(
    "<{tag}> is not supported here. Remove it, or rewrite it with gates and basic events.",
    "<{tag}> stöds inte här. Ta bort det eller skriv om det med grindar och bashändelser.",
)
NOT_A_NUMBER = Text(
    "'{value}' is not a valid number for <{tag}>.", "'{value}' är inget giltigt tal för <{tag}>."
)
_NOT_BOOLEAN = Text(
    "<{tag}> is true or false, not '{value}'.", "<{tag}> är true eller false, inte '{value}'."
)
_NEEDS_ONE = Text("<{tag}> needs one <{child}>.", "<{tag}> behöver ett <{child}>.")
_AT = Text("{file}, line {line}: {message}", "{file}, rad {line}: {message}")
_TOO_LARGE = Text(
    "The file has more than {size} MB or {elements:,} elements. Split it.",
    "Filen har mer än {size} MB eller {elements:,} element. Dela upp den.",
).format(size=MAX_BYTES // 2**20, elements=MAX_ELEMENTS)
_TOO_DEEP = Text(
    "Elements are nested more than {depth} deep. Give inner formulas gates of their own.",
    "Elementen är nästlade i mer än {depth} nivåer. Ge inre uttryck egna grindar.",
)
_DOCTYPE = Text(
    "This DOCTYPE is refused, as it can hold entities or external references. Remove it, or "
    "leave only <!DOCTYPE opsa-mef>.",
    "Denna DOCTYPE godtas inte, eftersom den kan innehålla entiteter eller externa referenser. "
    "Ta bort den eller behåll bara <!DOCTYPE opsa-mef>.",
)
_INCLUDE = Text(
    "<{tag}> refers to another file, which is refused. Remove it, and give all the model's files "
    "to the command.",
    "<{tag}> hänvisar till en annan fil, vilket inte godtas. Ta bort det och ange modellens alla "
    "filer till kommandot.",
)
_MALFORMED = Text(
    "This is not well-formed XML ({cause}). Export the file again.",
    "Detta är inte välformad XML ({cause}). Exportera filen på nytt.",
)
_ENCODING = Text(
    "The file's character encoding is not supported. Save it as UTF-8.",
    "Filens teckenkodning stöds inte. Spara den som UTF-8.",
)
_MISSING = Text("<{tag}> needs '{attribute}'.", "<{tag}> behöver '{attribute}'.")
_UNKNOWN = Text(
    "<{tag}> with '{attribute}' is not supported. Remove it.",
    "<{tag}> med '{attribute}' stöds inte. Ta bort det.",
)
_MISPLACED = Text("<{tag}> cannot stand in <{parent}>.", "<{tag}> kan inte stå i <{parent}>.")
_TEXT = Text(
    '<{tag}> holds loose text. Words go in <label>, and a number in <float value="…"/>.',
    '<{tag}> innehåller lös text. Ord skrivs i <label> och ett tal i <float value="…"/>.',
)
_COUNT = Text(
    "<{tag}> holds {found} elements but takes {count}.",
    "<{tag}> innehåller {found} element men ska ha {count}.",
)
