"""Puts a run's files into a folder: all of them or none, and never at the cost of a file that a user wrote or changed.

The caller holds the folder; see `lock.holding`.
"""

import logging
import os
import secrets
import shutil
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path

from cadroll.i18n import tr
from cadroll.inputs.errors import InputError, reason_of, refusal
from cadroll.output.manifest import MANIFEST, Manifest, digest, file_digest, manifest_content
from cadroll.report.document import printable

# Files that were asked for by name. No later run finds them stale.
_SINGLES = ".cadroll-single-files.json"
_STAGING = ".cadroll-new-"

# A kept file is told of at once, since the run may be stopped before it ends.
_log = logging.getLogger("cadroll")


def _write(path: Path, content: bytes) -> None:
    with path.open("wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())


@contextmanager
def _staging(folder: Path) -> Iterator[Path]:
    # Not `mkdtemp`: on Windows its folder is its author's alone, and a file that is moved out of it stays so.
    staging = folder / f"{_STAGING}{secrets.token_hex(4)}"
    (staging / "old").mkdir(parents=True)
    try:
        yield staging
    finally:
        shutil.rmtree(staging, ignore_errors=True)


def _move_all(moves: Sequence[tuple[Path, Path]]) -> None:
    """Whatever goes wrong, move them back."""
    done = []
    try:
        for source, target in moves:
            source.replace(target)
            done.append((source, target))
    except BaseException:
        for source, target in reversed(done):
            with suppress(OSError):
                target.replace(source)
        raise


def _free_name(path: Path, taken: Collection[str]) -> Path:
    """The ending stays, so that the file opens as before."""
    paths = (path.with_stem(f"{path.stem}-kept" + f"-{number}" * (number > 1)) for number in count(1))
    return next(free for free in paths if free.name not in taken and not os.path.lexists(free))


def _tell_kept(was: Path, now: Path, *, changed: bool) -> None:
    if changed:
        message = tr("{file} was changed after cadroll wrote it, so it is kept as {name}", file=was, name=now.name)
    else:
        message = tr("{file} is not among cadroll's own files, so it is kept as {name}", file=was, name=now.name)
    _log.warning(printable(message))


def is_input(target: Path, inputs: Collection[str]) -> bool:
    return target.exists() and any(Path(path).exists() and target.samefile(path) for path in inputs if path)


def in_the_way(target: Path) -> InputError:
    return refusal("", tr("would be overwritten by an output; choose another folder with -o"), str(target))


def unwritable(error: OSError, place: Path) -> InputError:
    message = tr(
        "cannot be written ({reason}); close it in any other program, or choose another folder with -o",
        reason=reason_of(error),
    )
    return refusal("", message, str(place))


def _replace(record: Path, manifest: Manifest, files: Mapping[str, bytes], stale: Collection[str]) -> None:
    """`record` is the manifest's own path. What it lists beside `files` and `stale` is left as it is."""
    folder, new = record.parent, {name: digest(content) for name, content in files.items()}
    with _staging(folder) as staging:

        def note(digests: Mapping[str, Collection[str]]) -> None:
            _write(staging / record.name, manifest_content(digests))
            (staging / record.name).replace(record)

        for name, content in files.items():
            _write(staging / name, content)
        # Judged as late as can be, in case somebody is saving one just now.
        old = {name: manifest.own_digest(name) for name in (*stale, *files) if os.path.lexists(folder / name)}
        kept = {
            name: _free_name(folder / name, files)
            for name, own in old.items()
            if not own and not (name in new and file_digest(folder / name) == new[name])
        }
        others = {name: digests for name, digests in manifest.digests.items() if name not in old}
        before = others | {name: [own] if own else [] for name, own in old.items() if name in manifest.digests}
        # A user's file never passes through the staging folder, which the next run would clear.
        moves = [(folder / name, kept.get(name, staging / "old" / name)) for name in old]
        # Should the machine stop among the moves, the next run still knows every file, old or new.
        note(before | {name: [*before.get(name, ()), own] for name, own in new.items()})
        try:
            _move_all([*moves, *((staging / name, folder / name) for name in files)])
        except BaseException:
            with suppress(OSError):
                note(before)
            raise
        for name, path in kept.items():
            _tell_kept(folder / name, path, changed=name in manifest.digests)
        note(others | {name: [own] for name, own in new.items()})
    for abandoned in folder.glob(f"{_STAGING}*"):
        shutil.rmtree(abandoned, ignore_errors=True)


def _put(record: Path, files: Mapping[str, bytes], inputs: Collection[str], *, clear_stale: bool) -> None:
    folder, manifest = record.parent, Manifest(record)
    earlier = sorted(manifest.digests.keys() - files.keys()) if clear_stale else []
    try:
        for name in files:
            if is_input(folder / name, inputs) or (folder / name).is_dir():
                raise in_the_way(folder / name)
        _replace(record, manifest, files, [name for name in earlier if not is_input(folder / name, inputs)])
    except OSError as error:
        name = Path(error.filename or folder).name
        raise unwritable(error, folder / name if name in {*files, *earlier} else folder) from None


def write_files(folder: Path, files: Mapping[str, bytes], inputs: Collection[str] = ()) -> None:
    """Replace the folder's earlier outputs with `files`, which have plain names. `inputs` are never touched."""
    _put(folder / MANIFEST, files, inputs, clear_stale=True)


def write_file(path: Path, content: bytes, inputs: Collection[str]) -> None:
    """Write one file, and leave the folder's other outputs be."""
    _put(path.parent / _SINGLES, {path.name: content}, inputs, clear_stale=False)


def write_new_file(path: Path, content: bytes) -> None:
    """For a file that is the user's from then on. Needs no lock, and raises `FileExistsError` if the name is taken."""
    staged = path.parent / f".cadroll-{secrets.token_hex(4)}"
    try:
        _write(staged, content)
        try:
            path.hardlink_to(staged)  # unlike a move, it never replaces a file
        except OSError:  # memory sticks and some shared drives have no links
            if os.path.lexists(path):
                raise FileExistsError from None
            staged.rename(path)
    finally:
        with suppress(OSError):
            staged.unlink()
