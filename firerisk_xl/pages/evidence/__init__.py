"""The pages on evidence. Each is imported only for a site that has its inputs."""

from firerisk_xl.evidence.estimates import Estimates
from firerisk_xl.evidence.record import Evidence
from firerisk_xl.pages.blocks import PageKind, lazy_page

PAGES: tuple[PageKind, ...] = (
    PageKind("updates", "deterministic", lazy_page(f"{__name__}.updates", Evidence)),
    PageKind("history", "simulation", lazy_page(f"{__name__}.history", Evidence)),
    PageKind(
        "fires_counted", "deterministic", lazy_page(f"{__name__}.fires", Evidence), for_client=False
    ),
    PageKind(
        "estimate_results",
        "deterministic",
        lazy_page(f"{__name__}.estimates", Estimates),
        for_client=False,
    ),
)
