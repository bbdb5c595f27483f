"""Changes parts of a workbook that we have just rendered."""

from __future__ import annotations

import io
import zipfile
from collections.abc import Callable


def repacked(content: bytes, change: Callable[[str, bytes], bytes]) -> bytes:
    """`change` takes each part's name and bytes, and returns its new bytes."""
    stream = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(stream, "w") as new:
        for part in old.infolist():
            new.writestr(part, change(part.filename, old.read(part)))
    return stream.getvalue()
