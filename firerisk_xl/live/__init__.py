"""The live model: a site's deterministic model as a workbook of ordinary formulas.

| File | Job |
| --- | --- |
| `formulas.py`, `calculation.py`, `tabs.py` | Formulas with their values, and their sheets |
| `plan.py`, `buildings.py` | What is live, what is held fixed, and the tornado's cases |
| `inputs.py`, `values.py`, `estimates.py` | The cells to change, and each quantity's value |
| `fires.py`, `spread.py` | How often each fire happens, from the engine's forks and circuit |
| `costs.py`, `flows.py`, `losses.py` | What each fire costs, and who pays |
| `investments.py`, `results.py` | Present values, and the figures of each alternative |
| `check.py` | The formulas beside the engine |
| `front.py`, `status.py`, `tornado.py`, `about.py` | What the reader sees first |
| `book.py` | The whole workbook |
"""
