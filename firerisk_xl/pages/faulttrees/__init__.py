"""The pages on fault trees, and the drawn event trees. Each is imported only where needed."""

from __future__ import annotations

from collections.abc import Callable
from importlib import import_module
from typing import TYPE_CHECKING

from firerisk_xl.faulttree.site_trees import SiteTrees, TreesToDraw
from firerisk_xl.pages.blocks import Page, PageKind

if TYPE_CHECKING:
    from firerisk_xl.analysis.study import Study


def _page_if_site_has(part: type, module: str) -> Callable[[Study], Page | None]:
    def make(study: Study) -> Page | None:
        if study.site.part(part) is None:
            return None
        page: Page = import_module(f"{__name__}.{module}").page(study)
        return page

    return make


FAULT_TREE_PAGES = (
    PageKind("fault_tree_results", "deterministic", _page_if_site_has(SiteTrees, "results")),
    PageKind(
        "fault_tree_diagrams", "deterministic", _page_if_site_has(SiteTrees, "fault_diagrams")
    ),
)
PAGES = (
    *FAULT_TREE_PAGES,
    PageKind(
        "event_tree_diagrams", "deterministic", _page_if_site_has(TreesToDraw, "event_diagrams")
    ),
)
