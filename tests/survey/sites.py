"""A small survey, and ways to look at the site that it gives."""

from firerisk_xl.analysis.study import Study
from firerisk_xl.model.design import design_of
from tests.sites import site_of

HEAD = (
    "Compartment,Use,Floor area,Height,Equipment,Presence,Visibility,Detection,Sprinklers,"
    "Contents,Months to rebuild,Production share,Alternative,Large fires,Other tenant\n"
)
HALL = "Hall,Production room,4000,8,3,3,2,yes,yes,50000,6; 9; 14,1"
STORE = "Store,Storage,1000,6,2,1,2,no,no,8000,2,0.4"
FACTS = """Fact,Min,Base,Max,Choice,Alternative
Industry,,,,Metal and machinery
"Shortest response, minutes",,5
"Longest response, minutes",16,20,24
Contribution margin a month,,1000
Building cost per m²,,10
Cost of a small fire,,20
Cost of a fire put out early,,100
"Clean-up, working days",,10.5
Clean-up cost a day,,40
Share of large fires,0.1,0.2,0.3
"""


def survey(*rows, facts="", **more):
    return {
        "Site": "Setting,Value\nFormat,2\nDiscount rate,0.05\nHorizon,20",
        "Facts": FACTS + facts,
        "Survey": HEAD + "\n".join(rows or (HALL, STORE)),
        "Barriers": None if rows and STORE not in rows else "Between,And,Base\nHall,Store,0.8",
    } | more


def expected(tables, alternative=0):
    return Study(site_of(tables)).deterministic(alternative).expected


def value(site, area, name, alternative=""):
    design = design_of(site, alternative)
    row = design.origins[area] if name == "origin" else design.parameters[area, name]
    return site.quantities[row.quantity]
