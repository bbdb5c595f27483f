"""A button that is killed, stopped, pressed twice or refused, and a function that fails in VBA."""

import threading
from dataclasses import replace

import pytest
from pyopenvba import interpreter

from firerisk_xl.excel import actions, messages, places, stopping, write
from firerisk_xl.excel import state as settings
from firerisk_xl.excel.addin.build import build
from firerisk_xl.excel.names import pages_of
from firerisk_xl.excel.request import answer
from tests.excel.pressing import press, request, site, state
from tests.excel.samples import SETTINGS
from tests.excel.vba_host import Control, Excel

on_macos = pytest.mark.parametrize("either_system", ["mac"], indirect=True)


@pytest.fixture
def book(open_book):
    return open_book(site())


@pytest.fixture
def excel(addin):
    excel = Excel(addin)
    excel.add_workbook()
    return excel


def check(excel):
    """What the VBA says after a press."""
    excel.dialogs.clear()
    excel.run("FireRisk_check", Control(""))
    return [dialog[1] for dialog in excel.dialogs]


def why(excel):
    return excel.formula("FR_WHY", excel.cells("Z1"), cell="Z2")


def test_the_vba_puts_the_settings_back_after_a_killed_run(excel):
    quiet = {"Calculation": -4135, "EnableEvents": False, "DisplayAlerts": False}
    quiet |= {"ScreenUpdating": False, "CopyObjectsWithCells": True, "StatusBar": "Writing"}
    app = excel.application
    app.vba_set("CopyObjectsWithCells", False)
    before = [app.vba_get(name) for name in quiet]
    excel.outside.while_running = lambda: [app.vba_set(*setting) for setting in quiet.items()]
    excel.outside.exit_status = 1
    (said,) = check(excel)
    assert [app.vba_get(name) for name in quiet] == before
    assert (
        "ended before it had finished" in said and r"D:\Łukasz\Local\firerisk\firerisk.log" in said
    )


def test_the_vba_refuses_a_second_press_until_the_first_is_over(excel):
    excel.outside.while_running = lambda: excel.run("FireRisk_run_all", Control(""))
    (said,) = check(excel)
    assert "still at work" in said and len(excel.outside.commands) == 1
    excel.outside.while_running = lambda: None
    assert not check(excel) and len(excel.outside.commands) == 2


def test_a_program_that_windows_will_not_start_is_told_with_windows_reason(excel):
    def refuse():
        raise interpreter.VBARuntimeError(70, "Permission denied")

    excel.outside.while_running = refuse
    for _ in range(2):
        (said,) = check(excel)
        assert "security policy" in said and "70: Permission denied" in said


def test_an_add_in_that_has_roamed_uses_the_python_of_the_pc_that_it_is_on(tmp_path):
    local = r"%LOCALAPPDATA%\firerisk\env"
    roamed = replace(SETTINGS, python=local + r"\Scripts\python.exe", prefix=local)
    (tmp_path / "roamed.xlam").write_bytes(build(roamed))
    excel = Excel(tmp_path / "roamed.xlam")
    excel.add_workbook()
    assert not check(excel) and excel.formula("FR_GATE_OR", 0.5) == 0.5
    outside, scripts = excel.outside, r"D:\Łukasz\Local\firerisk\env\Scripts"
    assert outside.commands[0].startswith(rf'"{scripts}\python.exe"')
    assert outside.commands[1].isascii()
    assert (outside.served_from, outside.folder) == (scripts, r"C:\Documents")
    outside.has_python = False
    assert "not installed on this PC" in check(excel)[0]


def test_fr_why_tells_an_error_of_vba_as_it_is_until_the_cell_works(excel, monkeypatch):
    def fail(*arguments):
        raise interpreter.VBARuntimeError(7, "Out of memory")

    with monkeypatch.context() as patch:
        patch.setattr("firerisk_xl.excel.server.compute", fail)
        assert excel.formula("FR_GATE_OR", 0.5) == 2042
    assert why(excel) == "The add-in's VBA stopped at error 7: Out of memory"
    assert excel.formula("FR_GATE_OR", 0.5) == 0.5
    assert "No FR_ function has failed" in why(excel)


def test_escape_stops_a_calculation_before_anything_is_written(book, monkeypatch):
    seen, run_all = threading.Semaphore(0), actions.run_all
    monkeypatch.setattr(stopping, "escape_is_down", lambda _: seen.release() or True)
    monkeypatch.setattr(
        actions, "run_all", lambda it: seen.acquire() and seen.acquire() and run_all(it)
    )
    before = state(book.app)
    assert press(book, "run_all") == "Stopped. The results were not renewed."
    assert (pages_of(book), state(book.app)) == ({}, before)


@on_macos
@pytest.mark.parametrize("pressed", ["Wait", "Stop it"])
def test_on_macos_a_second_press_offers_to_stop_the_first(
    either_system, book, monkeypatch, pressed
):
    said, sensitivity = [], actions.sensitivity
    monkeypatch.setattr(messages, "osascript", lambda *words: said.append(words[2]) or pressed)
    monkeypatch.setattr(
        actions, "sensitivity", lambda first: answer(request(book, "check")) or sensitivity(first)
    )
    press(book, "sensitivity")
    assert "still at work" in said[0]
    assert said[1:] == ["Stopped. The results were not renewed."] * (pressed == "Stop it")
    assert bool(pages_of(book)) == (pressed == "Wait")


@on_macos
def test_on_macos_the_settings_of_a_killed_run_are_put_back(either_system, book, monkeypatch):
    before = state(book.app)
    with monkeypatch.context() as killed:
        killed.setattr(settings, "_restore", lambda *arguments: None)
        killed.setattr(write, "_bring", lambda *arguments: 1 / 0)
        press(book, "check")
    assert book.app.calculation == "manual"
    assert "ended before it had finished" in press(book, "recover")
    assert state(book.app) == before


@on_macos
@pytest.mark.parametrize(("number", "cause"), [(-1743, "> Automation"), (-1712, "did not answer")])
def test_on_macos_a_refused_or_late_apple_event_is_told_as_such(
    either_system, book, monkeypatch, number, cause
):
    class CommandError(Exception):  # as appscript's
        errornumber = number

    def refuse(*arguments):
        raise CommandError

    monkeypatch.setattr(type(book.app.impl), "status_bar", property(refuse, refuse))
    said = press(book, "check")
    assert cause in said and "installer" not in said
    assert "CommandError" in places.this_system().log.read_text(encoding="utf-8")
