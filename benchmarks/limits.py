"""Inputs just beyond each limit and just within it: the CPU time and the peak memory of the whole command. Linux."""

import json
import os
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

from tests.reading.samples import BASE, ROLL, ods, unzipped, xlsx, zipped

HEADER = ["name", "roll.barrel.length"]


def table(rows, remarks=0):
    header = ",".join([*HEADER, *(f"#{index}" for index in range(remarks))])
    return "\n".join([header, *(f"{row},{400 + row % 99}" + ",ab" * remarks for row in range(rows))]).encode()


def workbook(rows, cells):
    parts, sheet = unzipped(xlsx([HEADER, ["a", 400], ["b", 410], ["c", 420]])), "xl/worksheets/sheet2.xml"
    added = "".join(f'<row r="{row}">{cells.format(row)}</row>' for row in range(5, rows))
    return zipped(parts | {sheet: parts[sheet].replace(b"</sheetData>", added.encode() + b"</sheetData>")})


def stepped_roll(count):
    segments = [{"name": f"s{n}", "diameter": 150 + 10 * (n % 2), "length": 7, "bore": 40} for n in range(count)]
    roll = {"material": "steel-40X", "segments": segments, "load": {"forces": [{"at": 400, "vertical": "50 kN"}]}}
    return json.dumps({"roll": roll}).encode()


FILLED, STYLED = '<c r="A{0}"><v>{0}</v></c><c r="B{0}"><v>400</v></c>', '<c r="A{0}" s="0"/><c r="B{0}" s="0"/>'
INPUTS = {
    "beyond: 60,000 values": ("check", lambda: json.dumps(BASE | {"family": {"a": [1] * 60_000}}).encode()),
    "beyond: nesting": ("check", lambda: b"a" + b".a" * 900_000 + b" = 1"),
    "beyond: 199 steps": ("check", lambda: stepped_roll(200)),
    "beyond: 600,000 rows": ("batch", lambda: table(600_000)),
    "beyond: 6,000,000 cells": ("batch", lambda: table(60_000, 98)),
    "beyond: 600,000 rows of XLSX": ("batch", lambda: workbook(600_000, FILLED)),
    "beyond: ODS of 70 MB": ("batch", lambda: ods([HEADER, *[["a", 400]] * 170_000])),
    "within: a million styled rows": ("batch", lambda: workbook(1_000_000, STYLED)),
    "within: 500,000 rows of 10 cells": ("batch", lambda: table(500_000, 8)),
    "within: 500,000 rows of XLSX": ("batch", lambda: workbook(500_000, FILLED)),
    "within: ODS of 58 MB": ("batch", lambda: ods([HEADER, *([f"r{row}", 400] for row in range(140_000))])),
    "within: 120 steps": ("check", lambda: stepped_roll(121)),
}


def write(name, folder):
    (folder / "input").write_bytes(INPUTS[name][1]())


def measure(name, folder):
    # In a process of its own, since a command would inherit this one's peak of memory.
    with ProcessPoolExecutor(1) as pool:
        pool.submit(write, name, folder).result()
    command = INPUTS[name][0]
    (folder / "base.toml").write_text(ROLL, encoding="utf-8")
    options = ["--base", "base.toml", "--formats", "csv", "--jobs", "1"] if command == "batch" else []
    arguments = [sys.executable, "-m", "cadroll", command, "input", *options]
    with subprocess.Popen(arguments, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    seconds, status = usage.ru_utime + usage.ru_stime, os.waitstatus_to_exitcode(status)
    print(f"{name}: status {status}, {seconds:.1f} s, {usage.ru_maxrss / 1000:.0f} MB", flush=True)


if __name__ == "__main__":
    for name in INPUTS:
        if name.startswith(tuple(sys.argv[1:]) or ""):
            with tempfile.TemporaryDirectory() as folder:
                measure(name, Path(folder))
