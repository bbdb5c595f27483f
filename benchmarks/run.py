"""Speed and memory, each beside a reference: python -m benchmarks.run [PART]...

Run it from the repository's root, on Linux or macOS. Times are CPU seconds, user and system.
"""

import compileall
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from importlib.metadata import packages_distributions
from pathlib import Path

from tests.sites import SIMPLE, workbook_of

ROOT = Path(__file__).resolve().parent.parent
# A child inherits its parent's peak memory, so a small process stands between.
_TIMER = """
import json, resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
used = resource.getrusage(resource.RUSAGE_CHILDREN)
megabytes = used.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
print(json.dumps([used.ru_utime + used.ru_stime, megabytes]))
"""
# Idle threads of the linear algebra library spin, which would count as CPU time.
_ENVIRONMENT = os.environ | {"OPENBLAS_NUM_THREADS": "1"}


def measure(commands, rounds):
    """The least seconds and the most MB of each command. They take turns, to share any noise."""
    found = [[] for _ in commands]
    for _ in range(rounds):
        for runs, command in zip(found, commands, strict=True):
            line = [sys.executable, "-c", _TIMER, sys.executable, *map(str, command)]
            runs.append(json.loads(subprocess.check_output(line, cwd=ROOT, env=_ENVIRONMENT)))
    return [(min(s for s, _ in runs), max(mb for _, mb in runs)) for runs in found]


def run(path, *options):
    return ("-m", "firerisk_xl", "run", path, *options)


def imports_of(command):
    """A command that only imports the libraries that this one does."""
    line = [sys.executable, "-X", "importtime", *map(str, command)]
    log = subprocess.run(line, cwd=ROOT, check=True, capture_output=True, text=True).stderr
    loaded = set(re.findall(r"^import time:.*\| +(\S+)$", log, re.MULTILINE))
    libraries = loaded & packages_distributions().keys() - {"firerisk_xl"}
    libraries |= {name for name in loaded if re.fullmatch(r"(numpy|scipy)\.[a-z]+", name)}
    public = sorted(name for name in libraries if not name.startswith("_"))
    print(f"The imports: {', '.join(public)}", file=sys.stderr)
    return "-c", f"import {', '.join(public)}"


def example(name, folder):
    return shutil.copy(ROOT / "workbooks" / f"{name}.xlsx", folder)


def row(work, ours, reference, target):
    """`ours` and `reference` are seconds, and MB where that is measured."""
    memory = f"{ours[1]:.0f} MB" if ours[1:] else ""
    times = f"{ours[0]:.3g} s | {reference[0]:.3g} s | {ours[0] / reference[0]:.3g}"
    print(f"| {work} | {times} | {memory} | {target} |", flush=True)


def engine(_):
    from benchmarks.spread import abb_engine, abb_speed

    ours, theirs, _ = abb_engine().values()
    row("ABB's engine; drawing triangular variates", [ours], [theirs], "10")
    ours, theirs, _ = abb_speed().values()
    row("ABB's spread; listing barrier states", [ours], [theirs], "0.1")


def whole(folder):
    names = ("abb", "avesta", "sawmill")
    commands = [run(example(name, folder)) for name in names]
    commands.insert(0, imports_of(commands[0]))
    commands += [("-m", "firerisk_xl", "--help"), ("-m", "firerisk_xl", "check", commands[1][-1])]
    imports, abb, avesta, sawmill, helped, checked = measure(commands, 5)
    row("`run` on ABB; the imports", abb, imports, "4; 300 MB")
    row("`run` on Avesta; the imports", avesta, imports, "")
    row("`run` on the sawmill; the imports", sawmill, imports, "")
    row("`--help`; the imports", helped, imports, "")
    row("`check` on ABB; the imports", checked, imports, "")


def iterations(folder):
    for name in ("abb", "avesta"):
        path = example(name, folder)
        runs = measure([run(path, "--iterations", 10**power) for power in (4, 5, 6)], 1)
        for power, fewer, more in zip((5, 6), runs, runs[1:], strict=False):
            row(f"{name}, {10**power:,} iterations; a tenth as many", more, fewer, "11; 500 MB")


def open_site(areas):
    """No barriers, and four uncertain rows an area."""
    names = [f"Room {number}" for number in range(areas)]
    parameters = [["Parameter", "Area", "Min", "Base", "Max"], ["frequency", None, 1, 2, 3]]
    costs = [["Outcome", "Area", "Type", "Min", "Base", "Max"]]
    costs += [[outcome, None, "property", 5, 10, 20] for outcome in ("small", "medium")]
    for number, name in enumerate(names):
        parameters += [
            ["origin", name, 0.5 / areas, 1 / areas, 2 / areas],
            ["staff", name, 0.4, 0.6, 0.8],
            ["sprinkler", name, 0.9, 0.95, 0.99],
        ]
        costs.append(["destroyed", name, "property", 500, 1000 + number, 4000])
    areas = [["Area"], *([name] for name in names)]
    return SIMPLE | {"Areas": areas, "Parameters": parameters, "Costs": costs}


def areas(folder):
    counts = (20, 200, 2000)
    paths = [workbook_of(open_site(count), folder / f"{count}.xlsx") for count in counts]
    runs = measure([run(path) for path in paths], 1)
    for count, fewer, more in zip(counts[1:], runs, runs[1:], strict=False):
        row(f"{count:,} areas and {4 * count:,} rows; a tenth as many", more, fewer, "12")


def variance(_):
    from benchmarks.variance import against_salib

    found = against_salib()
    row("Variance shares on ABB; SALib", [found["seconds"]], [found["SALib, seconds"]], "0.1")


def grid(folder):
    from tests.spread.sites import grid_tables

    targets = {(4, 5): "", (5, 6): "3", (10, 20): "12; 1,000 MB"}
    paths = [workbook_of(grid_tables(*size), folder / f"{size}.xlsx") for size in targets]
    abb, *grids = measure([run(path) for path in (example("abb", folder), *paths)], 2)
    for ((rows, columns), target), found in zip(targets.items(), grids, strict=True):
        row(f"{rows} × {columns} grid; `run` on ABB", found, abb, target)


def hard_grids(folder):
    from tests.spread.sites import grid_tables, high_deductible, without_flows

    sites = {
        "5 × 6 without flows": without_flows(grid_tables(5, 6)),
        "4 × 5, good barriers, high deductible": high_deductible(4, 5),
        "10 × 20, insurer, 12 links": grid_tables(10, 20, perspective="insurer", links=12),
        "10 × 20, barriers 0.1 to 0.9": grid_tables(10, 20, holds=(0.1, 0.5, 0.9)),
    }
    paths = [workbook_of(tables, folder / f"{n}.xlsx") for n, tables in enumerate(sites.values())]
    abb, *grids = measure([run(path) for path in (example("abb", folder), *paths)], 1)
    for name, found in zip(sites, grids, strict=True):
        row(f"{name}; `run` on ABB", found, abb, "")


def portfolio(folder):
    """The peak memory is that of the largest process."""
    commands = []
    for count in (50, 500):
        (sites := folder / f"{count} sites").mkdir()
        for number in range(count):
            tables = open_site(5 + number % 20)
            tables["Costs"][1][-2] += number / 100
            workbook_of(tables, sites / f"{number}.xlsx")
        commands.append(("-m", "firerisk_xl", "portfolio", sites, "-o", folder / "all.xlsx"))
    fewer, more = measure(commands, 1)
    row(f"Portfolio of 500 sites; of 50, which take {fewer[1]:.0f} MB", more, fewer, "")


PARTS = {
    part.__name__: part
    for part in (engine, whole, iterations, areas, variance, grid, hard_grids, portfolio)
}
QUICK = "engine", "whole", "grid"

if __name__ == "__main__":
    # As pip does when it installs, and as it has done for the libraries.
    compileall.compile_dir(ROOT / "firerisk_xl", quiet=1)
    print("| Work; its reference | Time | Reference | Ratio | Memory | At most |")
    print("| --- " * 6 + "|")
    with tempfile.TemporaryDirectory() as scratch:
        for name in sys.argv[1:] or QUICK:
            PARTS[name](Path(scratch))
