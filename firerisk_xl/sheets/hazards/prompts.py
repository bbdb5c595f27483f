"""What the worksheets start with: things to think about on a site visit."""

from firerisk_xl.text import Text

HAZARDS = (
    Text("Electrical fault in switchgear or cables", "Elfel i ställverk eller kablar"),
    Text("Welding, cutting, grinding or roofing", "Svetsning, skärning, slipning eller takarbete"),
    Text("Hot surfaces, ovens and burners", "Heta ytor, ugnar och brännare"),
    Text("Friction in bearings, belts and conveyors", "Friktion i lager, remmar och transportörer"),
    Text(
        "Flammable liquid that is spilt or sprayed", "Brandfarlig vätska som spills eller sprutar"
    ),
    Text("Oil under pressure near heat", "Olja under tryck nära värme"),
    Text("Leaking flammable gas or oxygen", "Läckande brännbar gas eller syrgas"),
    Text(
        "Combustible dust in ducts, filters or silos",
        "Brännbart damm i kanaler, filter eller silor",
    ),
    Text(
        "Self-heating of rags, waste or bulk goods",
        "Självuppvärmning i trasor, avfall eller bulkgods",
    ),
    Text("Chemicals that react with each other", "Kemikalier som reagerar med varandra"),
    Text("Batteries on charge or in store", "Batterier under laddning eller i lager"),
    Text("Trucks and other vehicles indoors", "Truckar och andra fordon inomhus"),
    Text("Static electricity and lightning", "Statisk elektricitet och åsknedslag"),
    Text("Arson and careless smoking", "Anlagd brand och slarv vid rökning"),
    Text("Fire from a neighbour or from outdoor storage", "Brand från granne eller upplag utomhus"),
    Text("Combustible walls, roofs and insulation", "Brännbara väggar, tak och isolering"),
    Text("Smoke that reaches sensitive equipment", "Rök som når känslig utrustning"),
    Text("Polluted fire water that escapes", "Förorenat släckvatten som rinner ut"),
)

WHAT_IF = (
    Text(
        "What if a fire starts when nobody is there?",
        "Vad händer om det börjar brinna när ingen är där?",
    ),
    Text("What if the power fails in mid-process?", "Vad händer om strömmen går mitt i processen?"),
    Text("What if cooling or extraction stops?", "Vad händer om kylning eller utsug stannar?"),
    Text("What if a hose or a coupling bursts?", "Vad händer om en slang eller koppling brister?"),
    Text("What if the wrong material is delivered?", "Vad händer om fel material levereras?"),
    Text(
        "What if a truck hits a pipe or a rack?",
        "Vad händer om en truck kör på ett rör eller ställ?",
    ),
    Text("What if an interlock is bypassed?", "Vad händer om en förregling kopplas förbi?"),
    Text(
        "What if a contractor does not know the rules?",
        "Vad händer om en entreprenör inte kan reglerna?",
    ),
    Text(
        "What if the sprinklers are shut off for repair?",
        "Vad händer om sprinklern är avstängd för reparation?",
    ),
    Text("What if the alarm reaches nobody?", "Vad händer om larmet inte når någon?"),
    Text("What if a fire door stands open?", "Vad händer om en branddörr står öppen?"),
    Text("What if stock is at its yearly peak?", "Vad händer om lagret är som störst under året?"),
    Text(
        "What if the main way out fills with smoke?",
        "Vad händer om den vanliga vägen ut fylls av rök?",
    ),
    Text("What if the brigade is busy elsewhere?", "Vad händer om räddningstjänsten är upptagen?"),
    Text(
        "What if fire water freezes or runs out?",
        "Vad händer om släckvattnet fryser eller tar slut?",
    ),
    Text(
        "What if the control or server room is lost?",
        "Vad händer om kontroll- eller serverrummet slås ut?",
    ),
    Text(
        "What if a machine with no spare is destroyed?",
        "Vad händer om en maskin utan reserv förstörs?",
    ),
)

# A component, its function, and then the ways in which it fails.
COMPONENTS = (
    (
        Text("Sprinkler valve", "Sprinklerventil"),
        Text("Lets water through", "Släpper fram vatten"),
        Text("Left shut", "Lämnas stängd"),
        Text("Sticks", "Kärvar"),
    ),
    (
        Text("Fire pump", "Brandpump"),
        Text("Gives pressure and flow", "Ger tryck och flöde"),
        Text("Does not start", "Startar inte"),
        Text("Stops too soon", "Stannar för tidigt"),
    ),
    (
        Text("Sprinkler head", "Sprinklerhuvud"),
        Text("Wets the fire", "Begjuter branden"),
        Text("Blocked or painted over", "Skymt eller övermålat"),
        Text("Opens with no fire", "Löser ut utan brand"),
    ),
    (
        Text("Detector", "Detektor"),
        Text("Senses a fire early", "Upptäcker brand tidigt"),
        Text("Covered or disabled", "Övertäckt eller frånkopplad"),
        Text("Gives false alarms", "Ger falsklarm"),
    ),
    (
        Text("Alarm transmitter", "Larmsändare"),
        Text("Calls for help", "Överför larmet"),
        Text("Loses its link or its power", "Tappar förbindelse eller ström"),
    ),
    (
        Text("Fire door", "Branddörr"),
        Text("Closes an opening", "Stänger en öppning"),
        Text("Wedged or obstructed", "Uppställd eller blockerad"),
        Text("Does not latch", "Går inte i lås"),
    ),
    (
        Text("Fire damper", "Brandspjäll"),
        Text("Closes a duct", "Stänger en kanal"),
        Text("Stays open", "Förblir öppet"),
    ),
    (
        Text("Smoke vent", "Röklucka"),
        Text("Lets smoke and heat out", "Släpper ut rök och värme"),
        Text("Stays shut", "Förblir stängd"),
    ),
    (
        Text("Shut-off valve", "Avstängningsventil"),
        Text("Stops gas or oil", "Stoppar gas eller olja"),
        Text("Does not close, or leaks", "Stänger inte, eller läcker"),
    ),
    (
        Text("Overheating guard", "Överhettningsskydd"),
        Text("Cuts the heat", "Bryter värmen"),
        Text("Trips too late", "Löser ut för sent"),
    ),
)

# Yes is always the good answer.
CHECKLIST = {
    Text("Organisation", "Organisation"): (
        Text(
            "Is a named person in charge of fire safety?",
            "Har en namngiven person ansvar för brandskyddet?",
        ),
        Text(
            "Are inspection rounds made, and their faults put right?",
            "Görs kontrollronder, och rättas bristerna till?",
        ),
        Text(
            "Are fires and near misses recorded and followed up?",
            "Dokumenteras bränder och tillbud, och följs de upp?",
        ),
        Text(
            "Is fire risk assessed before plant or layout is changed?",
            "Bedöms brandrisken innan utrustning eller lokaler ändras?",
        ),
        Text(
            "Are contractors told the fire rules before they start?",
            "Informeras entreprenörer om brandskyddsreglerna innan arbetet börjar?",
        ),
    ),
    Text("Ignition", "Tändkällor"): (
        Text(
            "Does hot work need a permit, with a watch during and after it?",
            "Kräver heta arbeten tillstånd, med brandvakt och efterbevakning?",
        ),
        Text(
            "Is the electrical installation inspected, also for hot spots?",
            "Besiktigas elanläggningen, även med värmekamera?",
        ),
        Text(
            "Are electrical rooms and cabinets free of stored goods?",
            "Är elrum och elskåp fria från förvaring?",
        ),
        Text(
            "Are batteries charged away from anything that burns?",
            "Laddas batterier på avstånd från allt brännbart?",
        ),
        Text(
            "Do heaters and ovens have a separate overheating cut-out?",
            "Har värmare och ugnar ett separat överhettningsskydd?",
        ),
        Text("Are intruders kept out, also at night?", "Hålls obehöriga ute, även nattetid?"),
    ),
    Text("Fuel", "Brännbart"): (
        Text(
            "Are waste and oily rags taken out every day?",
            "Bärs avfall och oljiga trasor ut varje dag?",
        ),
        Text(
            "Are beams, ducts and machines kept clear of dust and oil?",
            "Hålls balkar, kanaler och maskiner rena från damm och olja?",
        ),
        Text(
            "Are pallets and skips kept well away from outer walls?",
            "Står pallar och containrar på betryggande avstånd från fasaden?",
        ),
        Text(
            "Are flammable liquids stored apart, with spills contained?",
            "Förvaras brandfarliga vätskor avskilt och invallat?",
        ),
        Text(
            "Can gas and oil be shut off from a safe place?",
            "Kan gas och olja stängas av från en säker plats?",
        ),
        Text(
            "Are explosive atmospheres mapped, with equipment to suit?",
            "Är explosionsfarliga områden klassade, och är utrustningen anpassad till dem?",
        ),
    ),
    Text("Separation", "Avskiljning"): (
        Text(
            "Do the drawings show the fire compartments as they are?",
            "Visar ritningarna brandcellerna som de är i dag?",
        ),
        Text(
            "Are all openings for cables and pipes sealed?",
            "Är alla genomföringar för kablar och rör tätade?",
        ),
        Text(
            "Do fire doors close and latch by themselves?",
            "Stängs branddörrarna av sig själva och går i lås?",
        ),
        Text(
            "Are ducts and conveyors closed off at fire walls in a fire?",
            "Stängs kanaler och transportörer vid brandväggar om det brinner?",
        ),
        Text(
            "Is fire kept from passing walls through the roof or attic?",
            "Hindras brandspridning förbi väggar via tak eller vind?",
        ),
    ),
    Text("Alarm", "Larm"): (
        Text(
            "Are there detectors wherever a fire could grow unseen?",
            "Finns detektorer överallt där en brand kan växa osedd?",
        ),
        Text(
            "Does the alarm reach someone who acts, at all hours?",
            "Når larmet någon som agerar, dygnet runt?",
        ),
        Text(
            "Is the alarm tested, and can it be noticed everywhere?",
            "Provas larmet, och märks det överallt?",
        ),
        Text(
            "Are disabled sections logged and restored the same day?",
            "Noteras frånkopplade sektioner, och återställs de samma dag?",
        ),
    ),
    Text("Extinguishing", "Släckning"): (
        Text(
            "Are suitable extinguishers serviced and easy to reach?",
            "Är lämpliga släckare underhållna och lätta att nå?",
        ),
        Text(
            "Has someone on every shift practised putting out a fire?",
            "Har någon i varje skift övat på att släcka?",
        ),
        Text(
            "Are the sprinklers designed for today's goods and heights?",
            "Är sprinklern dimensionerad för dagens gods och lagringshöjd?",
        ),
        Text(
            "Are sprinkler valves locked open or monitored?",
            "Är sprinklerventilerna låsta i öppet läge eller övervakade?",
        ),
        Text(
            "Are fire pumps and the water supply tested under flow?",
            "Kapacitetsprovas brandpumpar och vattenkälla?",
        ),
    ),
    Text("Escape", "Utrymning"): (
        Text(
            "Are escape routes clear, marked and lit if the power fails?",
            "Är utrymningsvägarna fria, skyltade och belysta vid elavbrott?",
        ),
        Text(
            "Can exit doors be opened without a key?",
            "Går utrymningsdörrarna att öppna utan nyckel?",
        ),
        Text(
            "Has every shift had an evacuation drill in the past year?",
            "Har varje skift övat utrymning det senaste året?",
        ),
    ),
    Text("Fire brigade", "Räddningstjänst"): (
        Text(
            "Does the brigade have a current plan of the site and its hazards?",
            "Har räddningstjänsten en aktuell insatsplan?",
        ),
        Text(
            "Can it reach every building, and enough water, all year?",
            "Kommer den fram till alla byggnader, och finns tillräckligt med släckvatten året om?",
        ),
        Text("Can smoke be vented from large halls?", "Kan stora hallar brandgasventileras?"),
        Text("Can polluted fire water be held back?", "Kan förorenat släckvatten samlas upp?"),
    ),
    Text("Recovery", "Återhämtning"): (
        Text(
            "Are the machines known whose loss would stop production?",
            "Vet man vilka maskiner som produktionen står och faller med?",
        ),
        Text(
            "Are data, drawings and control programs copied off site?",
            "Finns kopior av data, ritningar och styrprogram på annan plats?",
        ),
        Text(
            "Is there a plan for salvage and for keeping deliveries going?",
            "Finns en plan för restvärderäddning och fortsatta leveranser?",
        ),
    ),
}
