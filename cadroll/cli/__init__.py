"""The command line: a thin front end to the Python API."""

import io
import os
import sys

from cadroll.cli.statuses import FAULT, INTERRUPTED, REFUSED
from cadroll.faults import curable, fault_reason
from cadroll.i18n import speaking, tr


def _cannot_start(error: Exception) -> int:
    """Nothing that reads the command line has loaded."""
    with speaking("ru" if {"ru", "--lang=ru"} & {*sys.argv} else "en"):
        refused = curable(error)
        message = refused or tr("cadroll cannot start ({reason}); install it again", reason=fault_reason(error))
    print(message, file=sys.stderr)
    return REFUSED if refused else FAULT


def main() -> None:
    # The matrices are small: threads only slow them, and a batch has a process on every core.
    for variable in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ.setdefault(variable, "1")
    # Redirected output on Windows would otherwise take a code page that lacks σ, or Cyrillic.
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
        elif stream is None:  # it was closed, or there is no console
            setattr(sys, name, io.StringIO())

    try:
        from cadroll.cli.app import run
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
    except Exception as error:
        sys.exit(_cannot_start(error))
    sys.exit(run(sys.argv[1:]))
