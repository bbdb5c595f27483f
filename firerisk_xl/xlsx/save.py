"""Writes files so that a crash leaves the old one or the new one, and nothing typed is lost."""

from __future__ import annotations

import contextlib
import datetime as dt
import os
import re
import stat
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from firerisk_xl.problems import FileError
from firerisk_xl.xlsx import faults
from firerisk_xl.xlsx.archive import COMPOUND_FILE
from firerisk_xl.xlsx.package import Package
from firerisk_xl.xlsx.signature import is_untouched, signed

if TYPE_CHECKING:
    from firerisk_xl.xlsx.graft import Grafted

_BACKUP = re.compile(r".*\.backup-\d{8}-\d{6}(-\d+)?")
_ANYONE_WRITES = stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH


def save(grafted: Grafted, source: Package, target: Path) -> Path | None:
    """Writes the workbook to `target`, which may be the file it came from.

    If that replaces result sheets in which a user has worked, or a workbook that is no untouched
    output, the old file is first kept beside it, and the path of that backup is returned.
    """
    ensure_writable(target, source)
    in_place = is_same_file(source.path, target)
    to_back_up = (source.data if grafted.edited else None) if in_place else _users_workbook(target)
    backup = None
    with _staged(grafted.data if in_place else signed(grafted.data), target) as (staged, real):
        try:
            if to_back_up is not None:
                name = _backup_name(real)
                write_file(to_back_up, name, overwrite=False, like=real)
                backup = name
            # Last of all, to leave another program the least time to slip in.
            if in_place and not (real.is_file() and real.read_bytes() == source.data):
                raise faults.fault(target, faults.CHANGED)
            os.replace(staged, real)
        except (OSError, FileError):
            if backup:
                backup.unlink()
            raise
    return backup


def ensure_writable(path: Path, source: Package | None = None) -> None:
    """Raises FileError if `path` cannot be written, or its extension does not fit `source`."""
    fits = not source or path.suffix.lower() in (source.suffix, source.path.suffix.lower())
    if source and not fits and not is_same_file(source.path, path):
        raise faults.fault(path, faults.WRONG_SUFFIX, suffix=source.suffix)
    with _reporting(path):
        real = _real(path)
        if not real.parent.is_dir():
            raise faults.fault(path, faults.NO_FOLDER, folder=real.parent)
        exists = real.exists()
        if exists and not real.is_file():
            raise faults.fault(path, faults.FOLDER)
        # Windows sets the read-only flag of a folder for other purposes.
        guarded = [real] * exists + [real.parent] * (sys.platform != "win32")
        # The mode is looked at too, as root is allowed to write anything.
        if not all(p.stat().st_mode & _ANYONE_WRITES and os.access(p, os.W_OK) for p in guarded):
            raise faults.fault(path, faults.READ_ONLY)
        if exists:
            _refuse_if_open(path, real)


def write_file(data: bytes, target: Path, *, overwrite: bool, like: Path | None = None) -> None:
    """Writes all of `data` or nothing, with the permissions of `like` or of the replaced file."""
    if not overwrite and os.path.lexists(target):
        raise faults.fault(target, faults.EXISTS)
    ensure_writable(target)
    with _staged(data, target, like) as (staged, real):
        if overwrite:
            os.replace(staged, real)
            return
        try:
            os.link(staged, real)  # unlike a rename, this fails if the name was taken meanwhile
        except OSError:
            if real.exists():
                raise faults.fault(target, faults.EXISTS) from None
            os.rename(staged, real)  # the file system has no hard links


def keep_backup(path: Path, unless: Callable[[bytes], bool]) -> Path | None:
    """Copies a file that is about to be replaced, and returns the copy's path if one was made."""
    with _reporting(path):
        data = path.read_bytes() if path.exists() else b""
    if not data or unless(data):
        return None
    write_file(data, backup := _backup_name(_real(path)), overwrite=False, like=path)
    return backup


def is_backup(path: Path) -> bool:
    """Whether `save` made this file, which a search of a folder for sites should pass over."""
    return bool(_BACKUP.fullmatch(path.stem))


def _refuse_if_open(path: Path, real: Path) -> None:
    for seen in (path, real):
        locks = {"Excel": f"~${seen.name}", "LibreOffice": f".~lock.{seen.name}#"}
        for program, lock in locks.items():
            if os.path.lexists(seen.with_name(lock)):
                raise faults.fault(path, faults.OPEN, program=program, lock=lock)
    # Windows refuses this while any program holds the file.
    real.open("r+b").close()


@contextlib.contextmanager
def _reporting(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise faults.system_fault(path, error) from error


@contextlib.contextmanager
def _staged(data: bytes, target: Path, like: Path | None = None) -> Iterator[tuple[Path, Path]]:
    """A hidden file with `data` safely on disk, and the file beside it that `target` leads to."""
    real = _real(target)
    staged = real.with_name(f".firerisk-{os.urandom(6).hex()}.tmp")
    with _reporting(target):
        try:
            with staged.open("xb") as stream:
                _copy_permissions(like or real, staged)
                stream.write(data)
                stream.flush()
                os.fsync(stream.fileno())
            yield staged, real
        finally:
            with contextlib.suppress(OSError):
                staged.unlink()
    # Makes the rename last. Windows and some network drives cannot open or sync a folder.
    with contextlib.suppress(OSError):
        folder = os.open(real.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)


def _copy_permissions(old: Path, new: Path) -> None:
    # There may be no old file, and not every user or file system may set these.
    with contextlib.suppress(OSError):
        status = old.stat()
        new.chmod(stat.S_IMODE(status.st_mode))
        if sys.platform != "win32":
            os.chown(new, -1, status.st_gid)
            os.chown(new, status.st_uid, -1)


def _real(path: Path) -> Path:
    return Path(os.path.realpath(path))


def is_same_file(one: Path, other: Path) -> bool:
    """Also by way of links, and for a file that does not exist yet."""
    try:
        return one.samefile(other)
    except OSError:
        return _real(one) == _real(other)


def _users_workbook(path: Path) -> bytes | None:
    """The file, unless it is no workbook or an earlier copy that is as we left it.

    Untouched result sheets would not show that: a site that is run in place has them too.
    """
    with _reporting(path):
        data = path.read_bytes() if path.exists() else b""
    return data if data.startswith((b"PK", COMPOUND_FILE)) and not is_untouched(data) else None


def _backup_name(path: Path) -> Path:
    # Cut, so that the longer name still fits the file system's 255 bytes.
    start = os.fsencode(path.stem)[:220].decode(errors="ignore")
    stem = f"{start}.backup-{dt.datetime.now():%Y%m%d-%H%M%S}"
    backup, number = path.with_stem(stem), 1
    while os.path.lexists(backup):
        number += 1
        backup = path.with_stem(f"{stem}-{number}")
    return backup
