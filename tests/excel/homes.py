"""Files in a temporary home folder."""

import os

import pytest

needs_sh = pytest.mark.skipif(os.name == "nt", reason="needs a POSIX shell")


def script(path, body):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"#!/bin/sh\n{body}\n")
    path.chmod(0o755)
    return path


def files(folder):
    return {path for path in folder.rglob("*") if path.is_file()}
