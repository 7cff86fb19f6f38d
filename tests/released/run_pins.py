"""Runs command lines on a copy of a release's files, and names what they leave."""

import csv
import io
import json
import os
import shutil
import tempfile
from contextlib import chdir, redirect_stderr, redirect_stdout
from pathlib import Path

import openpyxl

from cadroll.cli import app
from tests.released.result_pins import OCCASIONAL, result_pins

# A summary has these only if a row passes.
_IF_PASSED = ("mass_kg", "saving_percent")
WRITTEN = 1_790_000_000


def run_command(command):
    """What it prints. A design may fail its checks, which is status 1; it may not be refused."""
    printed, complaints = io.StringIO(), io.StringIO()
    with redirect_stdout(printed), redirect_stderr(complaints):
        try:
            status = app.run(command.split())
        except SystemExit as stop:
            status = stop.code
    assert status in (0, 1), f"`cadroll {command}` is refused: {complaints.getvalue()}"
    return printed.getvalue()


def _files():
    """Hidden files are cadroll's own: it must read the released ones, but may write others."""
    return {path.as_posix() for path in Path().rglob("[!.]*") if path.is_file()}


def _tables(path):
    """Rows of cells, by what holds them."""
    if path.suffix == ".xlsx":
        return {f"{path.as_posix()}, {sheet.title}": list(sheet.values) for sheet in openpyxl.load_workbook(path)}
    lines = path.read_text(encoding="utf-8-sig").splitlines()
    return {path.as_posix(): list(csv.reader(lines, delimiter=";" if ";" in lines[0] else ","))}


def _table_pins(path):
    for owner, (headings, *rows) in _tables(path).items():
        for heading in filter(None, headings):
            yield f"{OCCASIONAL} column" if heading in _IF_PASSED else "column", owner, heading
        if path.stem == "summary":
            # A row that breaks down has the status of one that fails a check, but no figures.
            cells = (dict(zip(headings, row, strict=True)) for row in rows)
            yield from (("calculated row", owner, row.get("name", "")) for row in cells if row.get("utilisation"))


def copy_as_released(files, folder):
    """With one date on them all. Git keeps none, and a released folder's files are judged by theirs."""
    shutil.copytree(files, folder, dirs_exist_ok=True)
    for path in folder.rglob("*"):
        os.utime(path, (WRITTEN, WRITTEN))


def run_pins(files, commands):
    """`files` is the folder that the commands were released with. It is left as it is."""
    pins = []
    with tempfile.TemporaryDirectory() as scratch, chdir(scratch):
        copy_as_released(files, Path())
        before = {name: Path(name).stat().st_mtime_ns for name in _files()}
        for command in commands:
            printed = run_command(command)
            if "--json" in command.split():
                pins += result_pins(json.loads(printed))
        after = _files()
        written = {name for name in after if Path(name).stat().st_mtime_ns != before.get(name)}
        # A resumed batch may keep a finished row's files or write them again.
        folders = {Path(name).parts[0] for name in written}
        for path in (Path(name) for name in after if Path(name).parts[0] in folders):
            pins.append(("output file", path.parent.as_posix(), path.name))
            if path.suffix in (".csv", ".xlsx"):
                pins += _table_pins(path)
        pins += [
            ("removal of stale file", Path(name).parent.as_posix(), Path(name).name) for name in before.keys() - after
        ]
    return pins
