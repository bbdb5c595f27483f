import doctest
import inspect
import re

import pytest

from firerisk_xl import FireRiskError, calculators
from firerisk_xl.calculators import Beta, Discrete, Gamma, Observation, Triangular
from tests.shared import ROOT

MANUAL = ROOT / "docs" / "python.md"


def test_the_manuals_examples():
    failed, tried = doctest.testfile(str(MANUAL), module_relative=False, encoding="utf-8")
    assert tried and not failed


def test_the_manual_lists_every_name_with_its_real_arguments():
    listed = dict(re.findall(r"`(\w+)\((.*?)\)`", MANUAL.read_text("utf-8")))
    for name in calculators.__all__:
        real = list(inspect.signature(getattr(calculators, name)).parameters)
        documented = re.findall(r"[a-z_]+", listed[name].replace("=None", ""))
        assert documented == real[: len(documented)]


def test_conjugate_updates():
    seen = [Observation(events=3, exposure=4)]
    assert calculators.update_frequency(Gamma(1, 2), seen).mean == pytest.approx(4 / 6)
    assert calculators.update_probability(Beta(2, 2), seen).mean == pytest.approx(5 / 8)


@pytest.mark.parametrize(
    "prior",
    [
        Beta(-1, 2),
        Gamma(1, 0),
        Triangular(0.1, 0.5, 0.3),
        Triangular(0.5, 1, 3),
        Discrete((0.2, 0.1), (1, 1)),
        Discrete((0.1, 0.2), (1,)),
        Discrete((0.1, 0.2), (0, 0)),
    ],
)
def test_what_is_no_probabilitys_distribution_is_refused(prior):
    with pytest.raises(FireRiskError):
        calculators.update_probability(prior, [Observation(events=3, exposure=4)])
