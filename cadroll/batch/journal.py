"""What earlier runs finished. A line is added as each row ends, so a run may be killed at any moment."""

import hashlib
import json
import unicodedata
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from cadroll.batch.outcome import Outcome, RowJob
from cadroll.i18n import tr
from cadroll.inputs.errors import refusal
from cadroll.inputs.names import file_name
from cadroll.output.files import FORMATS
from cadroll.output.folder import write_files
from cadroll.output.lock import holding
from cadroll.output.manifest import MANIFEST, Manifest

JOURNAL = ".cadroll-batch.jsonl"


def _digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value, default=str).encode()).hexdigest()[:32]


def folder_names(names: Sequence[str]) -> list[str]:
    """A folder for each name that no other name has, even where letter case does not count."""
    safe = [file_name(name) for name in names]
    folded = [unicodedata.normalize("NFC", name).casefold() for name in safe]
    sharing = Counter(fold for fold, _ in set(zip(folded, names, strict=True)))
    return [
        f"{folder}-{_digest(name)[:8]}" if sharing[fold] > 1 or Path(fold).suffix[1:] in FORMATS else folder
        for name, folder, fold in zip(names, safe, folded, strict=True)
    ]


class _Entry(NamedTuple):
    """`formats` is None while the row's folder is being written."""

    input: str
    formats: list[str] | None
    offset: int


class Journal:
    """Entries are by the row's name and its folder, which is "" for a row that has only its summary."""

    def __init__(self, root: Path, inputs: Collection[str]) -> None:
        self._root, self._inputs, self._path = root, inputs, root / JOURNAL
        self._entries: dict[tuple[str, str], _Entry] = {}
        self._lines = 0
        with suppress(OSError), self._path.open("rb") as file:
            offset = 0
            for line in file:
                with suppress(ValueError, LookupError, TypeError):  # a line that a kill cut short
                    self._enter(json.loads(line), offset)
                offset += len(line)
                self._lines += bool(line.strip())

    def _enter(self, record: Mapping[str, Any], offset: int) -> None:
        if record["folder"] == Path(record["folder"]).name != "..":
            self._entries[record["name"], record["folder"]] = _Entry(record["input"], record["formats"], offset)

    @cached_property
    def _version(self) -> str:
        from importlib.metadata import version

        return version("cadroll")

    def _input(self, job: RowJob) -> str:
        return _digest([job.data, job.language, self._version])

    def _line(self, entry: _Entry) -> bytes:
        with self._path.open("rb") as file:
            file.seek(entry.offset)
            return file.readline()

    def _add(self, job: RowJob, folder: str, **more: object) -> None:
        record = {"name": job.data["name"], "folder": folder, "input": self._input(job), **more}
        with self._path.open("ab") as file:
            # The line starts afresh, whatever was left before it.
            file.write(b"\n")
            self._enter(record, file.tell())
            file.write(json.dumps(record).encode())
        self._lines += 1

    @staticmethod
    def _intact(folder: Path, sizes: Mapping[str, int]) -> bool:
        manifest = Manifest(folder / MANIFEST)
        return all(
            manifest.looks_unchanged(name) and (folder / name).stat().st_size == size for name, size in sizes.items()
        )

    def finished(self, job: RowJob, folder: str) -> Outcome | None:
        """The job's outcome, without its files, if it was done before and they are all as they were written."""
        entry = self._entries.get((job.data["name"], folder))
        if entry is None or entry.formats != sorted(job.formats) or entry.input != self._input(job):
            return None
        with suppress(OSError, ValueError, LookupError):
            record = json.loads(self._line(entry))
            if not folder or self._intact(self._root / folder, record["files"]):
                return Outcome(record["status"], record["values"], member=record["member"])
        return None

    def keep(self, job: RowJob, folder: str, outcome: Outcome) -> None:
        """Write the row's files and note it as finished. Raises `InputError` if its folder cannot be written."""
        if folder:
            if (self._root / folder).is_symlink():
                raise refusal("", tr("is a link to another place; remove it"), str(self._root / folder))
            self._add(job, folder, formats=None)
            with holding(self._root / folder):
                write_files(self._root / folder, outcome.files, self._inputs)
        sizes = {name: len(content) for name, content in outcome.files.items()}
        self._add(
            job,
            folder,
            formats=sorted(job.formats),
            files=sizes,
            status=outcome.status,
            values=outcome.values,
            member=outcome.member,
        )

    def files(self, name: str, folder: str) -> list[str]:
        entry = self._entries.get((name, folder))
        return sorted(json.loads(self._line(entry))["files"]) if entry and entry.formats else []

    @property
    def names(self) -> set[str]:
        return {name for name, _ in self._entries}

    def _remove(self, folder: Path) -> None:
        """Only what cadroll wrote there, and the folder if that leaves it empty."""
        if folder.is_dir() and not folder.is_symlink():
            with holding(folder):
                write_files(folder, {}, self._inputs)
                (folder / MANIFEST).unlink()
            with suppress(OSError):
                folder.rmdir()

    def tidy(self, current: Mapping[str, tuple[RowJob, str]]) -> None:
        """Forget the rows that are gone or changed, and remove their files. `current` has jobs and folders by name."""
        live = {
            (name, folder)
            for (name, folder), entry in self._entries.items()
            if name in current
            and folder in ("", current[name][1])
            and entry.formats is not None
            and entry.input == self._input(current[name][0])
        }
        in_use = {folder.casefold(): self._root / folder for _, folder in live if folder}
        for name, folder in self._entries.keys() - live:
            path, twin = self._root / folder, in_use.get(folder.casefold())
            if folder and not (twin and twin.exists() and path.exists() and twin.samefile(path)):
                self._remove(path)
            del self._entries[name, folder]
        if self._lines > len(live):
            fresh = self._path.with_suffix(".new")
            with fresh.open("wb") as file:
                file.writelines(self._line(entry).rstrip() + b"\n" for entry in self._entries.values())
            fresh.replace(self._path)
