"""The pages on fault trees, and the drawn event trees. Each is imported only where needed."""

from firerisk_xl.faulttree.site_trees import SiteTrees, TreesToDraw
from firerisk_xl.pages.blocks import PageKind, lazy_page

FAULT_TREE_PAGES = (
    PageKind("fault_tree_results", "deterministic", lazy_page(f"{__name__}.results", SiteTrees)),
    PageKind(
        "fault_tree_diagrams", "deterministic", lazy_page(f"{__name__}.fault_diagrams", SiteTrees)
    ),
)
PAGES = (
    *FAULT_TREE_PAGES,
    PageKind(
        "event_tree_diagrams", "deterministic", lazy_page(f"{__name__}.event_diagrams", TreesToDraw)
    ),
)
