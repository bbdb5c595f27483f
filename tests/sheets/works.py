"""A small site that uses most columns, and ways to type it differently."""

from dataclasses import replace

from firerisk_xl.model.site import Site
from firerisk_xl.problems import InputError
from firerisk_xl.sheets.grid import Grid
from firerisk_xl.sheets.reader import read_site
from firerisk_xl.xlsx.cells import place_of
from tests.sites import rows_of

WORKS = {
    "Site": "Setting,Value\nName,Works\nUnit,kSEK\nDiscount rate,0.05\nHorizon,20",
    "Alternatives": "Alternative,Investment,Annual cost\nToday,0,0\nWall,3000,50",
    "Areas": "Area,Part of\nHall,\nStore,\nOffice,\nPress,Hall",
    "Parameters": """
        Code,Parameter,Area,Min,Base,Max,Distribution
        F,frequency,,0.2,0.5,1,pert
        M,margin,,,1000,,
        O1,origin,Hall,,0.6,,
        O2,origin,Store,,0.3,,
        O3,origin,Office,,0.1,,
        S,sprinkler,,0.8,0.9,0.95,
        S2,sprinkler,Store,,0.5,,
    """,
    "Costs": """
        Code,Outcome,Area,Type,Min,Base,Max,Link
        K0,minor,,property,,100,,
        K1,destroyed,Hall,property,15000,20000,30000,prices
        K2,destroyed,Hall,hidden,,4000,,
        K3,destroyed,Store,property,6000,8000,12000,prices
        K4,destroyed,Store,interruption,,600,,
        K5,destroyed,Office,property,,2000,,
        K6,destroyed,,downtime,,6,,
    """,
    "Barriers": """
        Code,Between,And,Alternative,Min,Base,Max,One way
        B1,Hall,Store,,0.5,0.7,0.8,
        B2,Hall,Office,,,0.9,,yes
        B3,Hall,Store,Wall,,0.98,,
    """,
    "Flows": "Route,Share,Step 1,Step 2\nMain,0.8,Hall,Store\nSmall,0.2,Office,Store",
    "Tree": """
        Tree,Node,Branch,Probability,Next
        Main,Sprinkler,works,sprinkler,minor
        Main,Sprinkler,fails,,destroyed
    """,
}


class Book:
    """Each change returns the book, so that they can be chained. Rows count from 1."""

    def __init__(self):
        self.grids = {name: Grid(name, rows_of(table)) for name, table in WORKS.items()}

    def type(self, where, *values):
        """From a cell such as "Costs!E1" and rightwards."""
        tab, address = where.split("!")
        rows = self.grids.setdefault(tab, Grid(tab, [])).rows
        row, column = place_of(address)
        rows += [[] for _ in range(row + 1 - len(rows))]
        rows[row] += [None] * (column + len(values) - len(rows[row]))
        rows[row][column : column + len(values)] = values
        return self

    def down(self, where, *values):
        tab, address = where.split("!")
        for row, value in enumerate(values, int(address[1:])):
            self.type(f"{tab}!{address[0]}{row}", value)
        return self

    def insert(self, tab, row, *rows):
        self.grids[tab].rows[row - 1 : row - 1] = map(list, rows)
        return self

    def rename(self, tab, name):
        self.grids[tab] = replace(self.grids[tab], name=name)
        return self

    def add(self, name, table):
        self.grids[name] = Grid(name, rows_of(table))
        return self

    def has(self, tab, **parts):
        """Sets `fonts`, `formulas` or `stale` by address, or else `merges` or `tables`."""
        for name, part in parts.items():
            if isinstance(part, dict):
                part = {place_of(address): value for address, value in part.items()}
            self.grids[tab] = replace(self.grids[tab], **{name: part})
        return self

    def site(self) -> Site:
        return read_site(list(self.grids.values()), "Works")

    def read(self):
        """All that figures are worked out from, or None after an error, and the problems."""
        try:
            site = self.site()
        except InputError as error:
            return None, error.problems
        return essence(site), site.problems


def essence(site):
    """A site without its cells, and without names that only label."""
    return (
        replace(site.settings, cells={}, language="en", name="", unit=""),
        [(q.low, q.base, q.high, q.distribution, q.link, q.alternative) for q in site.quantities],
        [(a.name, a.investment, a.annual_cost) for a in site.alternatives],
        [(a.name, a.part_of, a.is_compartment) for a in site.areas.values()],
        [(b.next, b.parameter) for tree in site.trees.values() for b in tree.branches()],
        [replace(route, name="") for route in site.routes],
        site.parameters,
        site.costs,
        site.barriers,
    )
