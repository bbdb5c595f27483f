"""Where a sheet's printed pages break."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

Rows = tuple[int, int]  # the first and the last

_ORPHAN, _HALF = 0.4, 0.5  # of a page: less is nearly empty, and more is enough


@dataclass
class Pagination:
    """`room` is a page's height, in points as the rows' heights are."""

    room: float
    is_balanced: bool = True
    kept_together: list[Rows] = field(default_factory=list)
    forced: set[int] = field(default_factory=set)
    long_tables: list[Rows] = field(default_factory=list)

    def breaks(self, heights: Mapping[int, float], last: int) -> tuple[list[int], int | None]:
        """The first row of each new page up to row `last`, and the header row to repeat."""
        tied = self._tied()
        # A header repeats on all later pages, so only that of a table on the last page can.
        for header, end in self.long_tables[-1:]:
            breaks = self._balanced(self._fill(heights, last, tied, header), heights, last, tied)
            if breaks and header < breaks[-1] <= end:
                return breaks, header
        return self._balanced(self._fill(heights, last, tied, None), heights, last, tied), None

    def room_left(self, heights: Mapping[int, float], last: int) -> float:
        """On the page that holds row `last`, below that row."""
        top = max(self._fill(heights, last, self._tied(), None), default=0)
        return self.room - sum(heights[row] for row in range(top, last + 1))

    def _tied(self) -> set[int]:
        """The rows that may not begin a page."""
        return {row for first, end in self.kept_together for row in range(first + 1, end + 1)}

    def _fill(
        self, heights: Mapping[int, float], last: int, tied: set[int], header: int | None
    ) -> list[int]:
        breaks: list[int] = []
        top, used, row = 0, 0.0, 0
        while row <= last:
            used += heights[row]
            if row > top and (used > self.room or row in self.forced):
                free = next((r for r in range(row, top, -1) if r not in tied), row)
                top = row = row if row in self.forced else free
                breaks.append(top)
                used = heights[header] if header is not None and top > header else 0.0
            else:
                row += 1
        return breaks

    def _balanced(
        self, breaks: list[int], heights: Mapping[int, float], last: int, tied: set[int]
    ) -> list[int]:
        """A page that would end nearly empty takes more from the one before."""
        tops = [0, *breaks, last + 1]
        for place, end in enumerate(tops[2:] if self.is_balanced else (), 1):
            before, top = tops[place - 1 : place + 1]
            if top in self.forced or not (end > last or end in self.forced):
                continue
            left, used = (sum(heights[r] for r in range(*p)) for p in ((before, top), (top, end)))
            for row in range(top - 1, before, -1) if used < _HALF * self.room else ():
                left, used = left - heights[row], used + heights[row]
                if left < _ORPHAN * self.room or used > self.room:
                    break
                if row not in tied:
                    tops[place] = row
                    if used >= _HALF * self.room:
                        break
        return tops[1:-1]
