"""Tells a workbook or document that is exactly as we wrote it from one that holds someone's work.

The zip's comment has a digest of its parts, so it stops matching whichever program saves the file.
"""

from __future__ import annotations

import hashlib
import io
import zipfile


def signed(data: bytes) -> bytes:
    stream = io.BytesIO(data)
    with zipfile.ZipFile(stream, "a") as archive:
        archive.comment = _signature(archive)
    return stream.getvalue()


def is_untouched(data: bytes) -> bool:
    """Whether this is an output of ours that nobody has changed since."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            return archive.comment == _signature(archive)
    except Exception:  # a damaged zip fails in many ways, and may still be someone's work
        return False


def _signature(archive: zipfile.ZipFile) -> bytes:
    parts = [(each.filename, each.CRC, each.file_size) for each in archive.infolist()]
    return b"firerisk_xl " + hashlib.sha256(ascii(parts).encode()).hexdigest()[:16].encode()
