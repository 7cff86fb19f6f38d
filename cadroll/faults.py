"""What went wrong when the input did not: a library that the system lacks, or a fault of cadroll's own."""

import errno
import os
import re
import traceback
from collections.abc import Iterator
from pathlib import Path

from cadroll.i18n import tr
from cadroll.inputs.errors import InputError, reason_of, refusal

_VISUAL_CPP = "https://aka.ms/vs/17/release/vc_redist.x64.exe"
# As Python's importer and ctypes say it, whatever the system's language.
_NO_DLL = re.compile(r"DLL load failed.*|Could not find module .*|\[WinError 126\].*")
_NO_SHARED_OBJECT = re.compile(r"\S+\.so[.\d]*: cannot open shared object file")
_PACKAGE = Path(__file__).parent


def _chain(error: BaseException | None) -> Iterator[BaseException]:
    """Libraries wrap the system's error in their own."""
    seen = set()
    while error is not None and id(error) not in seen:
        seen.add(id(error))
        yield error
        error = error.__cause__ or error.__context__


def missing_library(error: BaseException) -> str:
    """The loader's words, if `error` comes of a system library that is not there."""
    texts = [str(link) for link in _chain(error) if isinstance(link, ImportError | OSError)]
    found = (pattern.search(text) for text in texts for pattern in (_NO_DLL, _NO_SHARED_OBJECT))
    return next((match[0].strip() for match in found if match), "")


def library_help(reason: str) -> InputError:
    """`reason` is from `missing_library`."""
    if _NO_DLL.match(reason):
        cure = tr("install the Microsoft Visual C++ Redistributable, x64, from {address}", address=_VISUAL_CPP)
    else:
        cure = tr("on Linux install the packages libgl1, libx11-6 and libexpat1")
    return refusal("", tr("A library cannot start ({reason}); {cure}", reason=reason, cure=cure))


def curable(error: BaseException) -> InputError | None:
    """The error with its cure, if the user can mend it."""
    if isinstance(error, InputError):
        return error
    if reason := missing_library(error):
        return library_help(reason)
    if isinstance(error, OSError) and error.errno == errno.ENOSPC:
        return refusal("", tr("cadroll cannot go on: {reason}", reason=reason_of(error)))
    return None


def fault_reason(error: BaseException) -> str:
    """One line to report a fault by. The traceback is printed only if CADROLL_TRACEBACK is set."""
    if os.environ.get("CADROLL_TRACEBACK"):
        traceback.print_exception(error)
    words = " ".join(str(error)[:200].split())
    places = [(Path(frame.f_code.co_filename), line) for frame, line in traceback.walk_tb(error.__traceback__)]
    own = [f"{path.relative_to(_PACKAGE).as_posix()}:{line}" for path, line in places if _PACKAGE in path.parents]
    return "; ".join([": ".join(filter(None, (type(error).__name__, words))), *own[-1:]])
