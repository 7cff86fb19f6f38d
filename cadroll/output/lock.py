"""One run at a time holds a folder. The lock is the system's own, so it ends with its process, however that ends."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import takewhile
from pathlib import Path

from cadroll.i18n import tr
from cadroll.inputs.errors import refusal
from cadroll.output.folder import unwritable

LOCK = ".cadroll-lock"
_PATIENCE = 1.0  # seconds; a killed run may take a moment to let go


@contextmanager
def holding(folder: Path) -> Iterator[None]:
    """Makes the folder, and takes it away again if the run fails and has left nothing in it."""
    from filelock import FileLock, Timeout

    made = list(takewhile(lambda path: not os.path.lexists(path), (folder, *folder.parents)))
    try:
        try:
            folder.mkdir(parents=True, exist_ok=True)
            lock = FileLock(folder / LOCK)
            lock.acquire(timeout=_PATIENCE)
        except Timeout:
            message = tr("another run of cadroll is writing here; wait for it to end, or choose another folder with -o")
            raise refusal("", message, str(folder)) from None
        except OSError as error:
            raise unwritable(error, folder / LOCK if os.path.lexists(folder / LOCK) else folder) from None
        try:
            yield
        finally:
            # Left behind, the file would shut out a colleague who may not write to it. On Windows, release removes it.
            if os.name != "nt":
                with suppress(OSError):
                    (folder / LOCK).unlink()
            lock.release()
    except BaseException:
        for path in made:
            with suppress(OSError):
                path.rmdir()
        raise
