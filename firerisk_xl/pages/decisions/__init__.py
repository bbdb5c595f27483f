"""The pages on decisions."""

from firerisk_xl.pages.blocks import PageKind
from firerisk_xl.pages.decisions import (
    bad_years,
    criteria,
    investments,
    life_safety,
    packages,
    protection,
    what_to_find_out,
)
from firerisk_xl.pages.decisions.advice import recommendation

__all__ = ["PAGES", "recommendation"]

PAGES = (
    PageKind("bad_years", "simulation", bad_years.page),
    PageKind("criteria", "simulation", criteria.page),
    PageKind("life_safety", "simulation", life_safety.page),
    PageKind("protection", "simulation", protection.page),
    PageKind("investments", "simulation", investments.page),
    PageKind("packages", "simulation", packages.page),
    PageKind("what_to_find_out", "simulation", what_to_find_out.page),
)
