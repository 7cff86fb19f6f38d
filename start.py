"""Sets cadroll up in .venv, the first time, and then runs it.

python start.py design templates/mill-roll.toml    any cadroll command
python start.py test                               the tests; further words go to pytest

It runs on any Python from 3.7, so that it can look for one that suits cadroll. Having nothing installed to lean on,
it carries its own Russian.
"""

from __future__ import annotations

import hashlib
import json
import locale
import os
import shutil
import signal
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path

WINDOWS = os.name == "nt"
ROOT = Path(__file__).resolve().parent
LOCK = ROOT / "requirements.lock"
HOME = ROOT / ".venv"
PYTHON = HOME / ("Scripts/python.exe" if WINDOWS else "bin/python")
# Without the first, the folder may be the user's own. With the second, a set-up was broken off in it.
MADE_HERE, UNFINISHED = HOME / "made-by-start", HOME / "unfinished"

# Those that the CAD kernel is built for, the newest first.
VERSIONS = ("3.14", "3.13", "3.12", "3.11")
INTEL_MAC_VERSIONS = VERSIONS[1:]
USABLE = INTEL_MAC_VERSIONS if sys.platform == "darwin" and os.uname().machine == "x86_64" else VERSIONS
_SUITS = f"""
import json, sys, sysconfig
assert "%d.%d" % sys.version_info[:2] in {USABLE}
assert sys.implementation.name == "cpython" and not sysconfig.get_config_var("Py_GIL_DISABLED")
assert sys.maxsize > 2**32 and sysconfig.get_platform() != "win-arm64"
print(json.dumps(sys._base_executable))
"""


class SetUpError(Exception):
    pass


def _in_russian() -> bool:
    chosen = [word.replace("--lang=", "") for word in sys.argv[1:]]
    if "ru" in chosen or "en" in chosen:
        return "ru" in chosen
    with suppress(ValueError):
        return (locale.getlocale()[0] or "").lower().startswith(("ru_", "russian"))
    return False


def either(english: str, russian: str) -> str:
    return russian if _in_russian() else english


def say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def answer(python: list[str], *words: str) -> bytes | None:
    """What it prints, or None if it fails or is not there."""
    try:
        done = subprocess.run([*python, "-I", *words], input=b"", capture_output=True)
    except OSError:
        return None
    return None if done.returncode else done.stdout


def suitable(python: list[str]) -> str | None:
    """If it suits cadroll, its program's path, outside any environment."""
    printed = answer(python, "-c", _SUITS)
    return json.loads(printed.splitlines()[-1]) if printed else None


def pythons() -> Iterator[list[str]]:
    """Commands that may start a Python, beginning with this one."""
    yield [sys.executable]
    for version in USABLE:
        if WINDOWS:
            yield ["py", f"-{version}"]
        yield [f"python{version}"]
    yield from (["python3"], ["python"])


def no_python() -> SetUpError:
    low, high, found = USABLE[-1], USABLE[0], sys.version.split()[0]
    return SetUpError(
        either(
            f"cadroll needs a 64-bit Python from {low} to {high} (on Windows, the x64 build), and none was found; this "
            f"one is {found}. Install Python {high} from https://www.python.org/downloads/ and run this again. "
            "Your other Pythons can stay.",
            f"Для cadroll нужен 64-разрядный Python версии от {low} до {high} (в Windows — сборка x64), а такого не "
            f"нашлось; запущен {found}. Установите Python {high} с https://www.python.org/downloads/ и повторите "
            "запуск. Другие версии Python удалять не нужно.",
        )
    )


def mend_link() -> None:
    """Make the .pth file that leads to this folder relative, and so ASCII.

    It is written in UTF-8, but Python 3.11 and 3.12 read it in the system's code page. They then lose the folder, or
    die at start-up if the code page lacks one of its bytes, as 1251 does for “И”.
    """
    for folder in ("Lib/site-packages", "lib/python*/site-packages"):
        for link in HOME.glob(f"{folder}/_*cadroll.pth"):
            content = link.read_bytes()
            if not content.isascii():
                link.write_bytes(b"../" * len(link.parent.relative_to(ROOT).parts) + b"\n")


def clear_home() -> None:
    if MADE_HERE.exists() and not HOME.is_symlink():
        # The marks go last, so that a removal that breaks off is taken up again.
        UNFINISHED.touch()
        for path in set(HOME.iterdir()) - {MADE_HERE, UNFINISHED}:
            if path.is_dir() and not path.is_symlink():
                shutil.rmtree(path)
            else:
                path.unlink()
    elif os.path.lexists(HOME):
        kept = next(path for path in (ROOT / f".venv-kept-{n}" for n in count(1)) if not os.path.lexists(path))
        HOME.rename(kept)
        say(
            either(
                f".venv cannot be used, and is kept as {kept.name}; delete it if it holds nothing of yours.",
                f"Папка .venv непригодна и сохранена как {kept.name}; удалите её, если в ней нет ничего вашего.",
            )
        )


def make_home() -> None:
    found = False
    for python in filter(None, map(suitable, pythons())):
        found = True
        if answer([python], "-c", "import ensurepip, venv") is not None:
            clear_home()
            HOME.mkdir(exist_ok=True)
            MADE_HERE.touch()
            UNFINISHED.touch()
            run_step([python, "-I", "-m", "venv", "--without-pip", str(HOME)])
            return
    if not found:
        raise no_python()
    raise SetUpError(
        either(
            "This Python cannot make an environment. On Debian or Ubuntu, install the package python3-venv.",
            "Этот Python не умеет создавать окружения. В Debian или Ubuntu установите пакет python3-venv.",
        )
    )


def run_step(command: list[str]) -> None:
    status = subprocess.run(command, cwd=ROOT, stdout=sys.stderr).returncode
    mend_link()
    if status:
        # pip undoes its own failures, unless it is killed. What worked before must go on working without the internet.
        if status == 1 and any(HOME.glob("installed-*")):
            UNFINISHED.unlink()
        raise SetUpError(
            either(
                "The installation failed, for the reason above. It needs the internet and 3 GB of disk. "
                "Run the same command again to retry.",
                "Установка не удалась, причина указана выше. Нужны интернет и 3 ГБ на диске. "
                "Чтобы повторить, запустите ту же команду.",
            )
        )


@contextmanager
def alone() -> Iterator[None]:
    """A second double click must not take the first one's set-up for a broken one. The lock ends with its process."""
    with (ROOT / ".venv-lock").open("ab") as file:
        try:
            if WINDOWS:
                import msvcrt

                msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
            else:
                import fcntl

                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError as error:
            if not (WINDOWS or isinstance(error, BlockingIOError)):
                raise
            raise SetUpError(
                either(
                    "cadroll is being set up in another window; wait for it to end.",
                    "cadroll уже устанавливается в другом окне; дождитесь окончания.",
                )
            ) from None
        yield


def _stamp() -> bytes:
    """An extra is installed if its file holds this."""
    return hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + LOCK.read_bytes() + bytes(ROOT)).hexdigest().encode()


def _is_sound() -> bool:
    mend_link()
    return not UNFINISHED.exists() and (HOME / "pyvenv.cfg").exists() and bool(suitable([str(PYTHON)]))


def install(extras: list[str]) -> None:
    stamps = [HOME / f"installed-{extra}" for extra in extras]
    if all(stamp.exists() and stamp.read_bytes() == _stamp() for stamp in stamps) and _is_sound():
        return
    with alone():
        if not _is_sound():
            make_home()
        say(
            either(
                "Installing cadroll into .venv; this takes a few minutes, once.",
                "cadroll устанавливается в папку .venv; это займёт несколько минут, один раз.",
            )
        )
        UNFINISHED.touch()
        python = [str(PYTHON), "-I", "-m"]
        if answer([str(PYTHON)], "-m", "pip", "--version") is None:
            run_step([*python, "ensurepip", "--default-pip"])
        # A user has no compiler, and its errors would hide the real cause. A test tool may lack a wheel.
        wheels = "--prefer-binary" if "test" in extras else "--only-binary=:all:"
        options = ["--quiet", "--disable-pip-version-check", wheels, "--constraint", LOCK.name]
        run_step([*python, "pip", "install", *options, "--editable", f".[{','.join(extras)}]"])
        for stamp in stamps:
            stamp.write_bytes(_stamp())
        UNFINISHED.unlink()


def hand_over(words: list[str]) -> int:
    """Ctrl-C is for the command, which needs time to tidy up."""
    command = [str(PYTHON), "-m", *words]
    if not WINDOWS:
        os.execv(command[0], command)
    signal.signal(signal.SIGINT, lambda number, frame: None)
    return subprocess.run(command).returncode


def main(words: list[str]) -> int:
    """Status 1 is left to cadroll, for a check that fails."""
    try:
        if words[:1] == ["test"]:
            install(["test"])
            os.chdir(ROOT)
            return hand_over(["pytest", "-n", "auto", "--dist", "worksteal", *words[1:]])
        needs = {"dwg": "dwg", "cluster": "--scheduler"}
        install(["web", *(extra for extra, word in needs.items() if any(word in given for given in words))])
        return hand_over(["cadroll", *words])
    except SetUpError as error:
        say(str(error))
    except OSError as error:
        say(
            either(
                f"cadroll cannot be set up ({error}). Unpack all of it into a folder that you can write to.",
                f"Не удаётся установить cadroll ({error}). Распакуйте его целиком в папку, доступную для записи.",
            )
        )
    except KeyboardInterrupt:
        return 130
    return 2


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
