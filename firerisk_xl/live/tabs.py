"""The sheets of a live model, in the order that values flow through them."""

from __future__ import annotations

from firerisk_xl.live.calculation import Calculation, CalculationSheet
from firerisk_xl.text import Text

FRONT = Text("Live model", "Interaktiv modell")
OTHER_INPUTS = Text("Other inputs", "Övriga indata")
ABOUT = Text("About", "Om modellen")
BURNT_SETS = Text("Burnt sets", "Totalskador")
TORNADO = Text("Tornado", "Tornado")
CHECK = Text("Check", "Kontroll")


class Tabs:
    """The calculation sheets. One that gets no rows is left out of the workbook."""

    def __init__(self, calculation: Calculation) -> None:
        self.calculation = calculation
        self.in_order: list[CalculationSheet] = []
        self.constants = self._sheet(
            Text("Constants", "Konstanter"),
            Text(
                "Numbers from the study that are held fixed.",
                "Låsta värden från utredningen.",
            ),
        )
        self.values = self._sheet(
            Text("Values", "Värden"),
            Text(
                "The value that each input has in each case.",
                "Varje variabels värde i varje beräkningsfall.",
            ),
        )
        self.fires = self._sheet(
            Text("Event trees", "Händelseträd"),
            Text(
                "Where fires start, and how many a year take each branch.",
                "Var bränder börjar, och hur många per år som följer varje gren.",
            ),
        )
        self.spread = self._sheet(
            Text("Spread", "Spridning"),
            Text(
                "Which compartments burn together when barriers fail.",
                "Vilka brandceller som brinner tillsammans när brandcellsgränser brister.",
            ),
        )
        self.costs = self._sheet(
            Text("Variation", "Variation"),
            Text(
                "Costs that vary from fire to fire, or have an upper limit.",
                "Kostnader som varierar från brand till brand eller har ett skadetak.",
            ),
        )
        self.flows = self._sheet(
            Text("Stoppages", "Driftstopp"),
            Text(
                "The margin that is lost while production routes stand still.",
                "Det täckningsbidrag som går förlorat medan flöden står stilla.",
            ),
        )
        self.losses = self._sheet(
            Text("Losses", "Skadekostnader"),
            Text(
                "How often each fire happens, what it costs and who pays.",
                "Hur ofta varje brand inträffar, vad den kostar och vem som betalar.",
            ),
        )
        self.results = self._sheet(
            Text("Results", "Resultat"),
            Text(
                "Expected losses and present values of each alternative.",
                "Förväntade skadekostnader och nuvärden för varje alternativ.",
            ),
        )
        self.returns = self._sheet(
            Text("Rate of return", "Internränta"),
            Text(
                "The rate at which the net present value is 0, found by bisection.",
                "Den ränta som gör kapitalvärdet 0, bestämd med intervallhalvering.",
            ),
        )

    def _sheet(self, name: Text, purpose: Text) -> CalculationSheet:
        self.in_order.append(CalculationSheet(self.calculation, name, purpose))
        return self.in_order[-1]
