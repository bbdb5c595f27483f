"""The finished example workbooks."""

from pathlib import Path

EXAMPLES = ("abb", "abb-1999", "avesta", "sawmill")

_PACKAGE = Path(__file__).parent


def example(name: str) -> bytes:
    # A wheel carries them inside the package; a checkout keeps them beside it.
    folder = (
        _PACKAGE / "workbooks"
        if (_PACKAGE / "workbooks").is_dir()
        else _PACKAGE.parent / "workbooks"
    )
    return (folder / f"{name}.xlsx").read_bytes()
