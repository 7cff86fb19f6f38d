"""Rebuilds requirements.lock from pyproject.toml, and proves that each system and Python has a wheel of every pin.

python .ci/lock.py              keeps every pin that still fits
python .ci/lock.py --upgrade    takes the newest; further words go to `uv pip compile`

It needs uv, which the `test` extra has.
"""

import os
import runpy
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
LOCK = ROOT / "requirements.lock"
START = runpy.run_path(str(ROOT / "start.py"))
VERSIONS = START["VERSIONS"]
HEADER = "# The versions that start.py installs. Rebuild this with: python .ci/lock.py\n"
# The Pythons and the extras that each system must have wheels for.
SYSTEMS = {
    "x86_64-pc-windows-msvc": (VERSIONS, ("web", "cluster", "dwg")),
    "x86_64-manylinux_2_31": (VERSIONS, ("web", "cluster", "dwg")),
    "aarch64-apple-darwin": (VERSIONS, ("web", "cluster", "dwg")),
    "x86_64-apple-darwin": (START["INTEL_MAC_VERSIONS"], ("web", "cluster")),
}
OLDEST_MACOS = "13.0"


def compiled(*options: str) -> subprocess.CompletedProcess[str]:
    """Plain pins, with no registry's address."""
    command = [sys.executable, "-m", "uv", "pip", "compile", "pyproject.toml", "--quiet", "--only-binary=:all:"]
    environment = {**os.environ, "MACOSX_DEPLOYMENT_TARGET": OLDEST_MACOS}
    return subprocess.run([*command, "--no-header", "--no-annotate", *options], cwd=ROOT, env=environment, text=True)


def main(words: list[str]) -> int:
    with tempfile.TemporaryDirectory() as scratch:
        # uv prefers the pins that it finds in the file that it is to write.
        draft = Path(scratch, "draft.txt")
        draft.write_bytes(LOCK.read_bytes() if LOCK.exists() else b"")
        options = ["--universal", f"--python-version={VERSIONS[-1]}", "--extra=test", *words]
        if compiled(*options, "-o", str(draft)).returncode:
            return 1
        missing = []
        for system, (versions, extras) in SYSTEMS.items():
            for version in versions:
                target = [f"--python-platform={system}", f"--python-version={version}"]
                target += (f"--extra={extra}" for extra in extras)
                output = str(Path(scratch, f"{system}-{version}.txt"))
                if compiled(*target, "--constraint", str(draft), "-o", output).returncode:
                    missing.append(f"{system}, Python {version}")
        if missing:
            print("The lock is left as it was. It would not install on:", *missing, sep="\n  ", file=sys.stderr)
            return 1
        LOCK.write_text(HEADER + draft.read_text(encoding="utf-8"), encoding="utf-8", newline="\n")
    print(f"Wrote {LOCK.name}: every system and Python has its wheels.")
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
