"""A folder's record of what cadroll wrote there, by which its own files are told from a user's."""

import hashlib
import json
from collections.abc import Collection, Mapping
from contextlib import suppress
from pathlib import Path

MANIFEST = ".cadroll-files.json"

# Release 0.1.0 listed names alone, just after it wrote the files, so only their dates can tell of a change. These are
# seconds from the list's own date. A copy of the folder may date a file a little after it.
_EARLIEST, _LATEST = -300, 2


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def file_digest(path: Path) -> str | None:
    """None for a link, or for anything but a file that can be read: cadroll leaves no such thing."""
    with suppress(OSError):
        if path.is_file() and not path.is_symlink():
            with path.open("rb") as file:
                return hashlib.file_digest(file, "sha256").hexdigest()
    return None


def manifest_content(digests: Mapping[str, Collection[str]]) -> bytes:
    """A name has two digests while its file is being replaced."""
    return json.dumps({name: sorted({*digests[name]}) for name in sorted(digests)}, indent=1).encode()


class Manifest:
    """One that is missing or damaged lists nothing, so every file is then taken for the user's."""

    def __init__(self, path: Path) -> None:
        self._folder, self._date = path.parent, 0.0
        self.digests: dict[str, list[str]] = {}
        self._names_alone = False
        with suppress(OSError, ValueError, TypeError, RecursionError):
            listed, self._date = json.loads(path.read_bytes()), path.stat().st_mtime
            self._names_alone = isinstance(listed, list)
            self.digests = {
                name: [] if self._names_alone else [*map(str, listed[name])]
                for name in listed
                if name == Path(name).name and (self._folder / name).is_file()
            }

    def _age(self, name: str) -> float:
        return (self._folder / name).stat().st_mtime - self._date

    def own_digest(self, name: str) -> str | None:
        """The file's digest, if cadroll wrote it and nobody has changed it since."""
        if name not in self.digests:
            return None
        found = file_digest(self._folder / name)
        own = _EARLIEST <= self._age(name) <= _LATEST if self._names_alone else found in self.digests[name]
        return found if own else None

    def looks_unchanged(self, name: str) -> bool:
        """Reads only a file that is dated after the manifest. Good enough to skip work, but not to remove a file."""
        return name in self.digests and (self._age(name) <= 0 or self.own_digest(name) is not None)
