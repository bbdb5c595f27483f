"""The standard event tree, and the names in it."""

from __future__ import annotations

from collections.abc import Iterator

from firerisk_xl.model import site, words
from firerisk_xl.sheets import format as f
from firerisk_xl.sheets.schema import Entry
from firerisk_xl.text import Text, join

SMALL, MEDIUM, LARGE = Text("small", "liten"), Text("medium", "medelstor"), Text("large", "stor")
ALARM, NO_ALARM = Text("alarm", "larm"), Text("no alarm", "utan larm")
STAFF, SPRINKLER = Text("staff", "personal"), Text("sprinkler", "sprinkler")
FAST = Text("brigade fast", "räddningstjänst snabb")
SLOW = Text("brigade slow", "räddningstjänst långsam")
SMALL_FIRE = Text("small fire", "liten brand")
PUT_OUT = Text("put out early", "släckt tidigt")
SMOKE = Text("smoke damage", "rökskada")
DESTROYED = words.OUTCOMES[site.DESTROYED]

_WARNED = {
    ALARM: Text("when the alarm works", "när larmet fungerar"),
    NO_ALARM: Text("when the alarm fails", "när larmet inte fungerar"),
}
_IN_TIME = Text(
    "The brigade puts out a {size} fire before smoke does damage, {warned}.",
    "Räddningstjänsten släcker en {size} brand innan röken gör skada, {warned}.",
)
_TOO_LATE = Text(
    "It puts out a large fire after smoke damage but saves the compartment, {warned}.",
    "Den släcker en stor brand efter rökskada men räddar brandcellen, {warned}.",
)
TREE_PARAMETERS = {
    SMALL: Text(
        "Share of fires that stay small even if nobody acts. small, medium and large sum to 1.",
        "Andel bränder som förblir små även om ingen ingriper. liten, medelstor och stor ska ha "
        "summan 1.",
    ),
    MEDIUM: Text(
        "Share that can cause smoke damage, but not destroy the compartment.",
        "Andel som kan ge rökskador men inte förstöra brandcellen.",
    ),
    LARGE: Text("Share that can destroy the compartment.", "Andel som kan förstöra brandcellen."),
    ALARM: Text("The automatic alarm works.", "Det automatiska larmet fungerar."),
    **{
        join((STAFF, alarm)): Text("Staff put out the fire, ", "Personalen släcker branden, ")
        + warned
        + "."
        for alarm, warned in _WARNED.items()
    },
    SPRINKLER: Text(
        "Sprinklers control the fire. 0 where there are none.",
        "Sprinkler kontrollerar branden. 0 där sprinkler saknas.",
    ),
    **{
        join((pace, size, alarm)): meaning.format(size=size, warned=warned)
        for alarm, warned in _WARNED.items()
        for pace, size, meaning in (
            (FAST, MEDIUM, _IN_TIME),
            (FAST, LARGE, _IN_TIME),
            (SLOW, LARGE, _TOO_LATE),
        )
    },
}


def standard_tree(small_is_remainder: bool = False) -> Iterator[Entry]:
    """The event tree of the ABB study (Johansson 1999, report 3102).

    Beside a survey small is the remainder, so that medium or large can be overridden alone.
    """
    works, fails = Text("works", "fungerar"), Text("fails", "misslyckas")

    def branch(node: Text, name: Text, probability: Text | None, following: Text) -> Entry:
        cells = ("Standard", node, name, probability, following)
        return dict(zip(f.TREE.columns, cells, strict=True))

    root, detection = Text("Fire potential", "Brandpotential"), Text("Alarm", "Larm")
    yield branch(root, SMALL, None if small_is_remainder else SMALL, SMALL_FIRE)
    for size in (MEDIUM, LARGE):
        yield branch(root, size, size, join((detection, size)))
    for size in (MEDIUM, LARGE):
        steps = (
            Text("Staff", "Personal"),
            Text("Sprinkler", "Sprinkler"),
            Text("Brigade", "Räddningstjänst"),
        )
        yield branch(join((detection, size)), works, ALARM, join((steps[0], size, ALARM)))
        yield branch(join((detection, size)), fails, None, join((steps[0], size, NO_ALARM)))
        for alarm in _WARNED:
            staff, sprinkler, brigade = (join((step, size, alarm)) for step in steps)
            yield branch(staff, Text("put it out", "släcker"), join((STAFF, alarm)), PUT_OUT)
            yield branch(staff, Text("fail", "misslyckas"), None, sprinkler)
            yield branch(sprinkler, Text("controls it", "kontrollerar"), SPRINKLER, PUT_OUT)
            yield branch(sprinkler, fails, None, brigade)
            yield branch(brigade, Text("fast", "snabb"), join((FAST, size, alarm)), PUT_OUT)
            slow = join((SLOW, size, alarm)) if size is LARGE else None
            yield branch(brigade, Text("slow", "långsam"), slow, SMOKE)
            if size is LARGE:
                yield branch(brigade, fails, None, DESTROYED)
