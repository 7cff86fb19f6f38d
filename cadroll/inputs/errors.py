"""Bad input: what is wrong, where, and the cure."""

import difflib
import errno
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from cadroll.i18n import tr
from cadroll.inputs.lookalikes import in_latin


@dataclass(frozen=True)
class Problem:
    """`key` is a dotted path, or empty for the file as a whole."""

    key: str
    message: str


class InputError(ValueError):
    """Every problem found in one input."""

    def __init__(self, problems: Iterable[Problem], file: str = "") -> None:
        self.problems = tuple(problems)
        self.file = file
        super().__init__(self.problems, file)

    def __str__(self) -> str:
        return "\n".join(": ".join(filter(None, (self.file, item.key, item.message))) for item in self.problems)


def refusal(key: str, message: str, file: str = "") -> InputError:
    return InputError([Problem(key, message)], file)


def reason_of(error: OSError) -> str:
    """The system's reason; the usual ones are translated."""
    known = {
        errno.EACCES: tr("access is denied"),
        errno.EPERM: tr("access is denied"),
        errno.EROFS: tr("the disk is read-only"),
        errno.ENOSPC: tr("the disk is full"),
        errno.EISDIR: tr("it is a folder"),
        errno.ENOTDIR: tr("a file stands where a folder should"),
        errno.EEXIST: tr("a file stands where a folder should"),
    }
    return known.get(error.errno or 0, error.strerror or str(error))


def as_found(given: object) -> str:
    """A value for a message: short, and as a file has it."""
    if isinstance(given, bool):
        return str(given).lower()
    if isinstance(given, int) and given.bit_length() > 300:
        return "…"
    if isinstance(given, Mapping | list | tuple):
        return "{…}" if isinstance(given, Mapping) else "[…]"
    return str(given)[:80]


def metres_question(size: float) -> str:
    """For a length that is a thousand times too small."""
    return tr(
        'Were metres meant? A bare number is millimetres: write {millimetres} or "{metres} m"',
        millimetres=f"{1000 * size:.10g}",
        metres=f"{size:.10g}",
    )


def cyrillic_letter(word: str) -> str:
    """The cure for a Latin word with a Cyrillic letter in it, which looks no different."""
    letter = next(letter for letter in word if not letter.isascii())
    return tr("“{letter}” is a Cyrillic letter; type “{name}” again in Latin", letter=letter, name=in_latin(word))


def suggestion(word: str, choices: Iterable[str]) -> str:
    """The cure for a name that is not known: the nearest one, or else all of them."""
    by_fold = {choice.casefold(): choice for choice in choices}
    if not word.isascii() and in_latin(word).isascii() and in_latin(word).casefold() in by_fold:
        return cyrillic_letter(word)
    if near := difflib.get_close_matches(word[:100].casefold(), by_fold, n=1, cutoff=0.7):
        return tr("did you mean “{name}”?", name=by_fold[near[0]])
    return tr("use one of: {names}", names=", ".join(by_fold.values()))
