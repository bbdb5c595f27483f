"""Outside judges of the files we write: Microsoft's Open XML SDK validator and LibreOffice."""

import json
import os
import re
import shutil
import subprocess
import tempfile
from functools import cache
from pathlib import Path

import pytest

from firerisk_xl.xlsx.repack import repacked

VALIDATOR = os.environ.get("FIRERISK_VALIDATOR") or shutil.which("ooxml-validator")
SOFFICE = shutil.which("soffice") or shutil.which("libreoffice")


def _needs(tool, reason):
    # In CI a missing tool is a failure, or the checks could vanish unnoticed.
    return pytest.mark.skipif(not tool and not os.environ.get("CI"), reason=reason)


needs_validator = _needs(VALIDATOR, "no ooxml-validator on PATH or in FIRERISK_VALIDATOR")
needs_libreoffice = _needs(SOFFICE, "LibreOffice (soffice) is not on PATH")


def validation_errors(path):
    """What the validator finds in a file, one line for each fault."""
    assert VALIDATOR, "ooxml-validator is missing"
    done = subprocess.run([VALIDATOR, str(path)], capture_output=True, text=True, timeout=120)
    assert done.stdout.strip(), f"the validator gave no report: {done.stderr}"
    report = json.loads(done.stdout)
    errors = [json.dumps(error, ensure_ascii=False, sort_keys=True) for error in report["errors"]]
    assert report["ok"] == (not errors), report
    return errors


def validation_findings(path):
    """The kinds of fault alone, for comparing a file with the one that it was made from."""
    return {json.loads(error)["description"] for error in validation_errors(path)}


def as_saved_by_excel_16(workbook):
    """With the version marks by which a reader chooses a chart's defaults. Ours say 2007."""
    version = b'<fileVersion appName="xl" lastEdited="7" lowestEdited="7" rupBuild="27328"/>'

    def change(part, data):
        if part == "docProps/app.xml":
            assert b"<AppVersion>12.0000<" in data
            return data.replace(b"<AppVersion>12.0000<", b"<AppVersion>16.0300<")
        return re.sub(b"<fileVersion [^>]*>", version, data) if part == "xl/workbook.xml" else data

    return repacked(workbook, change)


@cache
def _profile():
    """One for each test process, as LibreOffice takes seconds to make it."""
    return tempfile.TemporaryDirectory(ignore_cleanup_errors=True)


def convert(path, fmt, outdir):
    """Opens a file in LibreOffice and saves it in `outdir` as `fmt`, such as "xlsx" or "pdf"."""
    assert SOFFICE, "LibreOffice is missing"
    command = [SOFFICE, f"-env:UserInstallation={Path(_profile().name).as_uri()}", "--headless"]
    command += ["--convert-to", fmt, "--outdir", str(outdir), str(path)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=300)
    result = Path(outdir) / f"{Path(path).stem}.{fmt.partition(':')[0]}"
    assert result.is_file(), f"LibreOffice could not convert {path}: {done.stdout}{done.stderr}"
    return result
