"""Industrial trees of the Aralia set (doi:10.5281/zenodo.20160659)."""

import csv

import pytest

from firerisk_xl.faulttree.psa_reader import read_open_psa
from firerisk_xl.faulttree.solve import solve
from tests.shared import ARALIA_RESULTS, ARALIA_TREES, needs_shared


@pytest.mark.slow
@needs_shared
@pytest.mark.parametrize("path", ARALIA_TREES, ids=lambda path: path.stem)
def test_probability_to_six_digits_and_count(path):
    published = csv.DictReader(ARALIA_RESULTS.read_text().splitlines())
    (row,) = (row for row in published if row["model"] == path.stem)
    solution = solve(*read_open_psa(path))
    assert float(f"{solution.top.value:.6g}") == float(row["probability"])
    assert solution.cut_sets.count == int(row["cut_sets"])
