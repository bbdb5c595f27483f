"""What results call the standard tree's parameters, whose names are too terse for a client."""

from __future__ import annotations

from collections.abc import Sequence

from firerisk_xl.text import LANGUAGES, Text, fold, join

_EVENTS = {
    Text("staff", "personal"): Text("Staff put out the fire", "Personalen släcker"),
    Text("brigade fast, medium", "räddningstjänst snabb, medelstor"): Text(
        "Brigade stops a medium fire early", "Räddningstjänsten släcker medelstor brand tidigt"
    ),
    Text("brigade fast, large", "räddningstjänst snabb, stor"): Text(
        "Brigade stops a large fire early", "Räddningstjänsten släcker stor brand tidigt"
    ),
    Text("brigade slow, large", "räddningstjänst långsam, stor"): Text(
        "Brigade stops a large fire late", "Räddningstjänsten släcker stor brand sent"
    ),
}
_ALARMS = {
    Text("alarm", "larm"): Text("with alarm", "med larm"),
    Text("no alarm", "utan larm"): Text("without alarm", "utan larm"),
}
_LABELS = {
    spelt: join((event, given))
    for name, event in _EVENTS.items()
    for alarm, given in _ALARMS.items()
    for spelt in (f"{name.en}, {alarm.en}", f"{name.sv}, {alarm.sv}")
}
# A tree of one's own may use these words for a failure, so its branch must say that they work.
_SYSTEMS = {
    (name[language], branch[language]): label
    for name, branch, label in (
        (
            Text("alarm", "larm"),
            Text("works", "fungerar"),
            Text("The fire alarm works", "Brandlarmet fungerar"),
        ),
        (
            Text("sprinkler", "sprinkler"),
            Text("controls it", "kontrollerar"),
            Text("Sprinklers control a fire", "Sprinkler kontrollerar en brand"),
        ),
    )
    for language in LANGUAGES
}
_POTENTIALS = {"medium", "large", "medelstor", "stor"}


def is_fire_potential(name: str) -> bool:
    """Whether the parameter is a share of the fires by their size, in either language."""
    return fold(name) in _POTENTIALS


def merged(labels: Sequence[Text | str]) -> list[Text | str]:
    """An event that is listed both with and without alarm is named once, with neither."""
    short: dict[Text | str, Text] = {}
    for event in _EVENTS.values():
        cases = [join((event, given)) for given in _ALARMS.values()]
        if all(each in labels for each in cases):
            short |= dict.fromkeys(cases, event)
    return list(dict.fromkeys(short.get(each, each) for each in labels))


def standard_label(name: str, branch: str = "") -> Text | None:
    """None for any other name than the standard tree's, in either language."""
    return _LABELS.get(fold(name)) or _SYSTEMS.get((fold(name), fold(branch)))
