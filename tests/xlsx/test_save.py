import errno
import os
import stat
import sys

import pytest

from firerisk_xl.problems import FileError
from firerisk_xl.xlsx.graft import graft
from firerisk_xl.xlsx.package import open_package
from firerisk_xl.xlsx.save import ensure_writable, is_backup, save, write_file
from tests.xlsx import books

posix = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX modes, links or limits")


@pytest.fixture
def site(tmp_path):
    (path := tmp_path / "Västra {verket} 1.xlsx").write_bytes(books.written())
    return path


def run(path, target=None, meanwhile=lambda: None):
    package = open_package(path)
    grafted = graft(package, books.pages())
    meanwhile()
    return save(grafted, package, target or path)


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def type_into_summary(path):
    path.write_bytes(books.resaved(path.read_bytes(), lambda b: b["Summary"].cell(9, 9, "note")))
    return path.read_bytes()


def assert_refused(path, message, action):
    before = contents(path.parent)
    with pytest.raises(FileError, match=message):
        action()
    assert contents(path.parent) == before


def test_plain_runs_leave_one_file(site):
    assert (run(site), run(site)) == (None, None)
    assert list(site.parent.iterdir()) == [site]
    assert open_package(site).sheet_names == ["Data", "Summary", "Checks"]


def test_each_overwritten_edit_gets_a_backup_of_its_own(site):
    run(site)
    kept = {}
    for _ in range(3):
        typed = type_into_summary(site)
        kept[run(site)] = typed
    assert len(kept) == 3
    assert all(path.read_bytes() == typed and is_backup(path) for path, typed in kept.items())
    assert not is_backup(site)


def test_writing_a_copy_leaves_the_source_and_keeps_edits_in_an_earlier_copy(site):
    run(site)
    source, copy = type_into_summary(site), site.with_name("copy.xlsx")
    copy.write_bytes(b"anything")
    assert (run(site, copy), run(site, copy)) == (None, None)
    typed = type_into_summary(copy)
    assert run(site, copy).read_bytes() == typed
    assert site.read_bytes() == source


def test_a_copy_onto_another_site_with_untouched_results_keeps_that_site(site):
    (other := site.with_name("other.xlsx")).write_bytes(books.written())
    run(other)
    before = other.read_bytes()
    assert run(site, other).read_bytes() == before


def test_inputs_that_were_typed_into_an_earlier_copy_are_kept(site):
    run(site, copy := site.with_name("copy.xlsx"))
    copy.write_bytes(typed := books.resaved(copy.read_bytes(), lambda b: b["Data"].cell(9, 9, 5)))
    assert run(site, copy).read_bytes() == typed


def test_a_file_that_changed_during_the_run_is_not_overwritten(site):
    run(site)
    type_into_summary(site)
    newer = books.written(names=("Newer",))
    with pytest.raises(FileError, match="changed on disk"):
        run(site, meanwhile=lambda: site.write_bytes(newer))
    assert contents(site.parent) == {site.name: newer}


def test_a_file_that_was_moved_away_during_the_run_is_not_brought_back(site):
    with pytest.raises(FileError, match="changed on disk"):
        run(site, meanwhile=site.unlink)
    assert contents(site.parent) == {}


@pytest.mark.parametrize(("lock", "program"), [("~${}", "Excel"), (".~lock.{}#", "LibreOffice")])
def test_an_open_file_is_refused_but_can_be_copied(site, lock, program):
    site.with_name(lock.format(site.name)).touch()
    assert_refused(site, f"open in {program}", lambda: run(site))
    run(site, site.with_name("copy.xlsx"))
    assert_refused(site, f"open in {program}", lambda: run(site.with_name("copy.xlsx"), site))


def test_a_read_only_file_is_refused_even_for_root(site):
    site.chmod(0o444)
    assert_refused(site, "read-only", lambda: run(site))


@posix
def test_a_read_only_folder_is_refused(tmp_path):
    (folder := tmp_path / "archive").mkdir(0o555)
    with pytest.raises(FileError, match="read-only"):
        ensure_writable(folder / "new.xlsx")


def test_a_missing_folder_and_a_folder_as_the_file_are_named(site):
    assert_refused(
        site, "folder .*gone does not exist", lambda: run(site, site.parent / "gone/a.xlsx")
    )
    assert_refused(site, "is a folder", lambda: ensure_writable(site.parent))


@posix
def test_permissions_and_links_are_kept(site):
    site.chmod(0o640)
    (link := site.with_name("link.xlsx")).symlink_to(site)
    run(link)
    type_into_summary(site)
    backup = run(link)
    assert link.is_symlink()
    assert [stat.S_IMODE(path.stat().st_mode) for path in (site, backup)] == [0o640, 0o640]


def test_the_extension_must_fit_the_content(site):
    kind = "application/vnd.ms-excel.sheet.macroEnabled.main+xml"
    data = books.patched(site.read_bytes(), "[Content_Types].xml", r'[^"]*sheet.main\+xml', kind)
    macros = site.with_suffix(".xlsm")
    macros.write_bytes(books.zipped(books.parts(data) | {"xl/vbaProject.bin": b"\xd0\xcf macros"}))
    before = macros.read_bytes()
    assert_refused(site, r"end in \.xlsm", lambda: run(macros, site.with_name("out.xlsx")))
    assert_refused(site, r"end in \.xlsx", lambda: run(site, site.with_name("out.xlsm")))
    run(macros, site.with_name("out.XLSM"))
    books.assert_untouched(before, site.with_name("out.XLSM").read_bytes())


@pytest.mark.parametrize("hard_links", [True, False])
def test_a_new_file_never_overwrites(site, monkeypatch, hard_links):
    def no_links(*_):
        raise OSError(errno.EPERM, "not supported")

    if not hard_links:
        monkeypatch.setattr(os, "link", no_links)
    assert_refused(site, "already exists", lambda: write_file(b"x", site, overwrite=False))
    write_file(b"new", site.with_name("a.json"), overwrite=False)
    rival = site.with_name("b.json")
    monkeypatch.setattr(os, "fsync", lambda _: rival.write_bytes(b"first"))
    with pytest.raises(FileError, match="already exists"):
        write_file(b"second", rival, overwrite=False)
    assert contents(site.parent) == {
        site.name: site.read_bytes(),
        "a.json": b"new",
        "b.json": b"first",
    }


@pytest.mark.parametrize(
    ("call", "code", "message"),
    [("fsync", errno.ENOSPC, "disk is full"), ("replace", errno.EACCES, "Close the file")],
)
def test_a_failed_write_leaves_no_litter(site, monkeypatch, call, code, message):
    def fail(*_):
        raise OSError(code, os.strerror(code))

    run(site)
    type_into_summary(site)
    monkeypatch.setattr(os, call, fail)
    assert_refused(site, message, lambda: run(site))
