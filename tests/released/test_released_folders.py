"""A folder of release 0.1.0, whose manifest has no digests, updates as it did; but a later edit is kept."""

import os

import pytest

from cadroll.output.folder import write_files
from tests.released.release import HOME
from tests.released.run_pins import WRITTEN, copy_as_released, run_command


def date(path, seconds):
    os.utime(path, (WRITTEN + seconds, WRITTEN + seconds))


@pytest.fixture
def files(tmp_path, monkeypatch):
    copy_as_released(HOME / "0.1.0" / "files", tmp_path)
    monkeypatch.chdir(tmp_path)
    return tmp_path


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.glob("[!.]*")}


@pytest.mark.parametrize("seconds", [-20, 0, 1], ids=["slowly written", "as written", "copied"])
def test_its_files_are_replaced_and_removed_without_a_word(seconds, files, caplog):
    folder = files / "designed"
    mine = contents(folder)["mine.txt"]
    for name in ("report.txt", "result.json"):
        date(folder / name, seconds)
    write_files(folder, {"result.json": b"new"})
    assert contents(folder) == {"mine.txt": mine, "result.json": b"new"} and not caplog.messages


@pytest.mark.parametrize("seconds", [5, -86_400], ids=["edited", "an older file put in its place"])
def test_a_file_that_was_changed_since_is_kept(seconds, files):
    folder = files / "designed"
    for name in ("report.txt", "result.json"):
        (folder / name).write_bytes(b"mine")
        date(folder / name, seconds)
    write_files(folder, {"result.json": b"new"})
    assert contents(folder).items() > {("report-kept.txt", b"mine"), ("result-kept.json", b"mine")}


def test_a_batch_clears_a_released_row_but_for_the_sheet_that_a_drafter_changed(files):
    sheet = files / "half-finished" / "Short" / "roll-optimised.dxf"
    sheet.write_bytes(b"mine")
    date(sheet, 3600)
    run_command("batch tables/last-roll.csv --base designs/mill-roll-published.toml -o half-finished --formats csv")
    assert contents(sheet.parent) == {"roll-optimised-kept.dxf": b"mine"}
