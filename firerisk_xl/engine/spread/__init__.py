"""Which compartments burn when a fully developed fire meets barriers that may fail.

| File | Job |
| --- | --- |
| `layout.py` | Compartments and barriers as a graph |
| `exact.py` | Every burnt set of a small building, with its exact probability |
| `reach.py` | How often each compartment of a loosely connected building burns, exactly |
| `circuit.py` | The arithmetic circuits that both exact methods record |
| `monte_carlo.py` | Sampled fires, for buildings with too many sets to list |
| `site.py` | `Spread`, which gives each building its method |
"""

from firerisk_xl.engine.spread.layout import Barrier, Layout
from firerisk_xl.engine.spread.site import Spread

__all__ = ["Barrier", "Layout", "Spread"]
