import re
import subprocess
import sys

import openpyxl
import pytest

import firerisk_xl
from tests.shared import ROOT
from tests.sites import SIMPLE, workbook_of


@pytest.mark.slow
def test_load_analyse_and_write(simple):
    results = firerisk_xl.analyse(firerisk_xl.load(str(simple)), iterations=100, seed=3)
    assert results.alternatives[0].expected_annual.total == pytest.approx(15.6)
    assert firerisk_xl.write(results, simple) is None
    assert "seed 3 and 100 iterations" in openpyxl.load_workbook(simple)["Summary"]["A3"].value


def test_results_are_not_written_beside_other_inputs(simple):
    results = firerisk_xl.analyse(firerisk_xl.load(simple))
    workbook_of(SIMPLE | {"Costs": SIMPLE["Costs"].replace(",20,", ",25,")}, simple)
    with pytest.raises(firerisk_xl.FileError, match="not those that the results came from"):
        firerisk_xl.write(results, simple)


@pytest.mark.slow
def test_the_manuals_example_runs(firerisk, tmp_path):
    code = re.findall(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text("utf-8"), re.S)
    firerisk("new", tmp_path / "abb.xlsx", "--example", "abb")
    done = subprocess.run(
        [sys.executable, "-c", "\n".join(code)], cwd=tmp_path, capture_output=True, text=True
    )
    assert done.stdout.startswith("As built 286.66"), done.stderr
    assert (tmp_path / "abb-results.xlsx").exists()


@pytest.mark.slow
def test_a_wheel_does_the_whole_job_outside_the_checkout(tmp_path):
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--no-build-isolation"]
    subprocess.run([*pip, "--target", tmp_path, ROOT], check=True)
    script = """if True:
        import pathlib, firerisk_xl
        from firerisk_xl.cli import main
        from firerisk_xl.examples import EXAMPLES
        assert pathlib.Path(firerisk_xl.__file__).resolve().is_relative_to(pathlib.Path.cwd())
        for name in EXAMPLES:
            main(["new", name + ".xlsx", "--example", name], standalone_mode=False)
        for line in ("new t.xlsx", "add-sheet t.xlsx Observations", "run t.xlsx", "run abb.xlsx",
                     "addin build -o a.xlam"):
            assert not main(line.split(), standalone_mode=False)
    """
    done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True)
    assert b"287 at Base" in done.stdout and not done.returncode, done.stderr.decode()
