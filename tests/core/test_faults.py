"""Status 1 means only that a check failed, and nothing ends in a traceback."""

import errno
import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import cadroll
from cadroll.batch import family_sheets
from cadroll.batch import run as batch_run
from cadroll.batch.outcome import RowJob
from cadroll.batch.runners import Runner, run_here
from cadroll.cli import design_commands
from cadroll.cli.app import run
from cadroll.output import files
from cadroll.web.faults import fault_view
from cadroll.workers import Workers
from tests.released.samples import READINGS
from tests.roll.rolls import paper

NO_DLL = "DLL load failed while importing OCP: Не найден указанный модуль."
NO_SHARED_OBJECT = "libGL.so.1: cannot open shared object file: No such file or directory"
BATCH = ["batch", "rows.csv", "--base", "roll.json", "-o", "out", "--formats"]


class Panic(BaseException):
    """As a library written in Rust raises."""


@pytest.fixture(autouse=True)
def inputs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("CADROLL_TRACEBACK", raising=False)
    Path("roll.json").write_text(json.dumps(paper()), encoding="utf-8")
    Path("russian.json").write_text(json.dumps(paper() | {"language": "ru", "name": "Валок И"}), encoding="utf-8")
    Path("rows.csv").write_text("name,roll.limits.stress\ngood,400 MPa\nweak,1 MPa\n", encoding="utf-8")


def raising(error):
    def broken(*_, **__):
        raise error

    return broken


def wrapped(cause):
    error = OSError("Could not find/load shared object file")
    error.__context__ = cause
    return error


@pytest.mark.parametrize(
    ("error", "status", "words"),
    [
        (
            ZeroDivisionError("two\nlines \x1b[2J"),
            3,
            r"broke down \(ZeroDivisionError: two lines .*design_commands.py:\d+\)",
        ),
        (RecursionError("x" * 10_000), 3, "no verdict on the design"),
        (Panic(), 3, r"broke down \(Panic; "),
        (MemoryError(), 3, "out of memory"),
        (ImportError("cannot import name 'x' from 'cadroll.solve'"), 3, "broke down"),
        (OSError(errno.ENOSPC, ""), 2, "the disk is full"),
        (ImportError(NO_DLL), 2, r"Не найден.*Visual C\+\+"),
        (
            wrapped(FileNotFoundError("Could not find module 'llvmlite.dll' (or one of its dependencies)")),
            2,
            "Visual C",
        ),
        (ImportError(NO_SHARED_OBJECT), 2, r"libGL\.so\.1.*install the packages libgl1"),
        (KeyboardInterrupt(), 130, "Interrupted"),
    ],
)
def test_whatever_stops_a_command_is_one_line_and_never_status_1(error, status, words, monkeypatch, capsys):
    monkeypatch.setattr(design_commands, "solve", raising(error))
    assert run(["check", "roll.json", "--json"]) == status
    printed = capsys.readouterr()
    assert not printed.out and re.search(words, printed.err)
    assert printed.err[:-1].isprintable() and len(printed.err) < 400


def test_a_fault_speaks_the_designs_language_and_has_a_traceback_on_request(monkeypatch, capsys):
    monkeypatch.setattr(design_commands, "solve", raising(KeyError("x")))
    monkeypatch.setenv("CADROLL_TRACEBACK", "1")
    assert run(["check", "russian.json"]) == 3
    assert re.fullmatch(r"Traceback .*\nВнутренняя ошибка cadroll .*", capsys.readouterr().err, re.S)


@pytest.mark.parametrize(("text", "status", "words"), [(NO_DLL, 2, "Visual C++"), ("no", 3, "install it again")])
def test_a_library_that_stops_the_command_line_from_loading(text, status, words):
    Path("numpy.py").write_text(f"raise ImportError({text!r})", encoding="utf-8")
    done = subprocess.run([sys.executable, "-m", "cadroll", "new"], capture_output=True, encoding="utf-8", check=False)
    assert done.returncode == status and words in done.stderr and done.stderr.count("\n") == 1


@pytest.mark.parametrize(("text", "cure"), [(NO_DLL, "Visual C"), (NO_SHARED_OBJECT, "libgl1")])
def test_a_missing_library_gets_its_cure_from_python_and_from_a_worker(text, cure, monkeypatch):
    monkeypatch.setattr(files, "output_module", raising(ImportError(text)))
    with pytest.raises(cadroll.InputError, match=cure):
        files.solids_of(cadroll.check("roll.json"))
    # The frame's mesher runs in one. Taken for a poor mesh, this would fail the frame.
    Path("mesher.py").write_text(f"def work(progress):\n    raise ImportError({text!r})", encoding="utf-8")
    monkeypatch.syspath_prepend(Path.cwd())
    monkeypatch.delitem(sys.modules, "mesher", raising=False)
    workers = Workers()
    try:
        with pytest.raises(cadroll.InputError, match=cure):
            workers.call(__import__("mesher").work)
    finally:
        workers.end_idle()


@pytest.mark.parametrize("words", [["new"], ["check", "roll.json", "--json"]])
def test_a_closed_pipe_is_no_failed_check(words):
    reading, writing = os.pipe()
    os.close(reading)
    with os.fdopen(writing, "wb") as pipe:
        done = subprocess.run([sys.executable, "-m", "cadroll", *words], stdout=pipe, stderr=subprocess.PIPE)
    assert (done.returncode, done.stderr) == (141, b"")


def test_json_in_a_pipe_reads_the_same_in_any_code_page(capsys):
    Path("readings.csv").write_text(READINGS, encoding="utf-8")
    assert run(["check", "russian.json", "--json"]) == 0
    assert json.loads(capsys.readouterr().out.encode().decode("cp866")) == cadroll.check("russian.json").to_dict()
    assert run(["fit-melt", "readings.csv", "--json", "--lang", "ru"]) == 0
    printed = capsys.readouterr().out
    assert printed.isascii() and "\\u04" in printed


@pytest.fixture
def in_this_process(monkeypatch):
    monkeypatch.setattr(Runner, "run", lambda self, jobs, tick: run_here(jobs, tick))


def test_a_batch_tells_a_failed_check_from_a_row_that_was_not_finished(in_this_process, monkeypatch, capsys):
    # The review by solid model is slow, and beside the point.
    monkeypatch.setattr(RowJob, "solved", lambda job, progress: cadroll.check(job.data))
    assert run([*BATCH, "json"]) == 1
    assert "not finished" not in capsys.readouterr().out

    Path("out/good/result.json").unlink()
    Path("out/good/result.json").mkdir()
    assert run([*BATCH, "json"]) == 2
    assert "they were not finished: 1." in capsys.readouterr().out

    monkeypatch.setattr(RowJob, "solved", raising(ZeroDivisionError()))
    assert run([*BATCH, "json"]) == 3
    printed = capsys.readouterr()
    assert "they were not finished: 1." in printed.out
    assert "good: The calculation broke down (ZeroDivisionError" in printed.err and "Traceback" not in printed.err


def test_a_family_sheet_that_breaks_down_is_a_fault(in_this_process, monkeypatch, capsys):
    monkeypatch.setattr(RowJob, "__call__", lambda job, progress: batch_run.Outcome("ok", member={"a": 1}))
    monkeypatch.setattr(family_sheets, "sheet_jobs", lambda *_: [("family", raising(KeyError()))])
    assert run([*BATCH, "dxf"]) == 3
    assert "family: The calculation broke down" in capsys.readouterr().out


def test_the_workbench_tells_of_a_fault_in_a_line_and_of_a_missing_library_with_its_cure(capsys):
    (fault,) = fault_view(ZeroDivisionError("oops"))["problems"]
    (library,) = fault_view(ImportError(NO_DLL))["problems"]
    assert "ZeroDivisionError: oops" in fault["message"] and "Visual C++" in library["message"]
    assert capsys.readouterr().err == fault["message"] + "\n"
