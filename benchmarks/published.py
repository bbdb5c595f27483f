"""Our side of the comparison with report 3113: python -m benchmarks.published"""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

from firerisk_xl import Site, analyse, load

WORKBOOKS = Path(__file__).resolve().parent.parent / "workbooks"
# The only quantities that the report's simulations drew.
DRAWN = {
    "abb": ("P1", "P2", "P39", "P40", "P44", "P83", "P84", "P105"),
    "avesta": ("P1", "P4", "P6", "P96", "P100", "P107", "P110", "P118", "P131"),
}


def show(title: str, site: Site) -> None:
    found = analyse(site).alternatives[0]
    expected, sample = found.expected_annual, found.simulation
    print(f"{title}: {expected.total:,.2f}; insurer {expected.insurer:,.2f}")
    print(f"  mean {sample.mean:,.0f}; 90 % in {sample.p5:,.0f} to {sample.p95:,.0f}")
    for bar in found.tornado[:2]:
        print(f"  {bar.code}: {bar.at_min:,.0f} at Min, {bar.at_max:,.0f} at Max")
    wide = [b.code for b in found.tornado if abs(b.at_max - b.at_min) > 0.2 * expected.total]
    print(f"  swing above 20 %: {', '.join(wide)}")


def main() -> None:
    for name, drawn in DRAWN.items():
        site = load(WORKBOOKS / f"{name}.xlsx")
        show(name, site)
        few = [q if q.code in drawn else replace(q, distribution=None) for q in site.quantities]
        show(f"{name}, drawing only the report's", replace(site, quantities=tuple(few)))
    site = load(WORKBOOKS / "abb.xlsx")
    changed = [replace(q, base=0.9, high=0.9) if q.code == "P22" else q for q in site.quantities]
    show("abb, P22 as in table 45", replace(site, quantities=tuple(changed)))


if __name__ == "__main__":
    main()
