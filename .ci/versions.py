"""Tries the ends of the range that pyproject.toml claims, each in an environment that is thrown away.

python .ci/versions.py lowest    the oldest Python, with the lowest version of each library that we name
python .ci/versions.py newest    the newest Python, with the lock

Further words go to pytest in place of the quick choice below; `tests` runs them all. It is too slow for .ci/run: run it
before a release and when a requirement changes. It needs uv, which takes each Python from PATH or else fetches it.
"""

import os
import runpy
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
VERSIONS = runpy.run_path(str(ROOT / "start.py"))["VERSIONS"]
UV = [sys.executable, "-m", "uv", "--quiet"]
# Between them these use each library for what cadroll asks of it.
QUICK = [
    "tests/core",
    "tests/install",
    "tests/batch/test_spreadsheet.py",
    "tests/batch/test_outputs.py",
    "tests/batch/test_running.py::test_dask_gives_the_results_of_a_local_run",
    "tests/drafting/test_sheet_files.py",
    "tests/frame/test_solid_model.py::test_a_peak_near_its_limit_is_solved_again_on_a_finer_mesh",
    "tests/head/test_outputs.py",
    "tests/process/test_fit_melt.py",
    "tests/reading",
    "tests/report",
    "tests/web/test_forms.py",
    "tests/web/test_saving.py",
    "tests/web/test_server.py",
    "tests/web/test_page.py::test_from_a_template_through_a_fault_to_a_step_file",
    "tests/test_docs.py::test_the_reference_and_the_schema_are_current",
]


def run(*command: str | Path) -> None:
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    if status := subprocess.run(command, cwd=ROOT, env=environment).returncode:
        sys.exit(status)


def main(end: str, words: list[str]) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        home, pins = Path(scratch, "environment"), ROOT / "requirements.lock"
        python = home / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
        run(*UV, "venv", "--no-project", "--python", VERSIONS[-1 if end == "lowest" else 0], home)
        if end == "lowest":
            # The test tools have no lowest versions, so they are fitted round these afterwards.
            pins, extras = Path(scratch, "lowest.txt"), ["--extra=web", "--extra=dwg", "--extra=cluster"]
            options = ["--resolution=lowest-direct", "--only-binary=:all:", *extras]
            run(*UV, "pip", "compile", "--python", python, "pyproject.toml", *options, "-o", pins)
        run(*UV, "pip", "install", "--python", python, "--constraint", pins, "--editable", ".[test]")
        run(python, "--version")
        run(*UV[:-1], "pip", "tree", "--python", python, "--package", "cadroll", "--depth", "1")
        run(python, "-m", "pytest", "-q", "--tb=short", "-p", "no:cacheprovider", *(words or QUICK))


if __name__ == "__main__":
    if sys.argv[1:2] not in (["lowest"], ["newest"]):
        sys.exit(__doc__)
    main(sys.argv[1], sys.argv[2:])
