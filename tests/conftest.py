import pytest

from tests.office import needs_libreoffice, needs_validator


@pytest.fixture(autouse=True, scope="session")
def _no_firm(tmp_path_factory):
    """The developer's own firm must not brand what the tests write."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("FIRERISK_FIRM", str(tmp_path_factory.mktemp("firm")))
        yield


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Every test that starts LibreOffice or the validator is slow."""
    tools = (needs_libreoffice.mark, needs_validator.mark)
    for item in items:
        if "engine" in item.fixturenames or any(mark in tools for mark in item.iter_markers()):
            item.add_marker(pytest.mark.slow)
