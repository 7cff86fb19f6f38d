"""start.py, in a folder with a capital И. The environments are real, but pip is played by the test."""

import importlib.util
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


class Pip:
    """Leaves the link to the checkout that pip does, and then ends as `endings` say."""

    def __init__(self, start):
        self.start, self.commands, self.endings = start, [], []

    def __call__(self, command):
        self.commands.append(command)
        packages = Path(sysconfig.get_path("purelib", "venv", {"base": self.start.HOME}))
        (packages / "_editable_impl_cadroll.pth").write_text(str(self.start.ROOT), encoding="utf-8")
        (packages / f"try-{len(self.commands)}").touch()
        ending = self.endings.pop(0) if self.endings else 0
        if isinstance(ending, BaseException):
            raise ending
        return subprocess.CompletedProcess(command, ending)

    @property
    def leftovers(self):
        return sorted(path.name for path in self.start.HOME.rglob("try-*"))


@pytest.fixture
def start(tmp_path, monkeypatch):
    folder = tmp_path / "Иван Петров"
    folder.mkdir()
    for name in ("start.py", "pyproject.toml", "requirements.lock"):
        shutil.copy(ROOT / name, folder)
    spec = importlib.util.spec_from_file_location("start", folder / "start.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    monkeypatch.setattr(sys, "argv", ["start.py", "--lang", "en"])
    module.hand_over = lambda words: 0
    return module


@pytest.fixture
def pip(start, monkeypatch):
    pip, run = Pip(start), subprocess.run

    def running(command, **options):
        if "install" in command:
            return pip(command)
        return subprocess.CompletedProcess(command, 0, b"") if "pip" in command else run(command, **options)

    monkeypatch.setattr(subprocess, "run", running)
    return pip


def test_it_installs_from_the_lock_once_and_again_when_that_changes(start, pip):
    assert [start.main(["new"]), start.main(["new"])] == [0, 0]
    (command,) = pip.commands
    assert " ".join(command).endswith("--constraint requirements.lock --editable .[web]")
    start.LOCK.write_text("numpy==9\n", encoding="utf-8")
    assert start.main(["design", "--formats", "dwg"]) == 0
    assert pip.commands[1][-1] == ".[web,dwg]" and pip.leftovers == ["try-1", "try-2"]


def test_the_link_to_the_checkout_reads_the_same_in_code_page_1251(start, pip):
    assert start.main(["new"]) == 0
    (link,) = start.HOME.rglob("*.pth")
    assert (link.parent / link.read_text(encoding="cp1251").strip()).resolve() == start.ROOT
    # As an earlier start.py left it.
    link.write_text(str(start.ROOT), encoding="utf-8")
    assert start.main(["new"]) == 0
    assert link.read_bytes().isascii() and len(pip.commands) == 1
    assert start.answer([str(start.PYTHON)], "-c", "import start") is not None


@pytest.mark.parametrize(("ending", "status"), [(1, 2), (-9, 2), (KeyboardInterrupt(), 130)])
def test_a_failed_set_up_leaves_nothing_to_the_next(ending, status, start, pip):
    pip.endings = [ending]
    assert [start.main(["new"]), start.main(["new"])] == [status, 0]
    assert pip.leftovers == ["try-2"] and not list(start.ROOT.glob(".venv-kept*"))


def test_an_extra_that_cannot_be_fetched_spoils_nothing_that_worked(start, pip):
    pip.endings = [0, 1]
    assert [start.main(words) for words in (["new"], ["--formats=dwg"], ["new"])] == [0, 2, 0]
    assert pip.leftovers == ["try-1", "try-2"]


def test_an_unusable_environment_that_may_be_the_users_is_kept(start, pip, capfd):
    start.HOME.mkdir()
    (start.HOME / "pyvenv.cfg").write_text("version = 3.15.0", encoding="utf-8")
    assert start.main(["new"]) == 0
    assert "kept as .venv-kept-1" in capfd.readouterr().err
    assert (start.ROOT / ".venv-kept-1" / "pyvenv.cfg").read_text(encoding="utf-8") == "version = 3.15.0"


def test_it_passes_over_pythons_that_do_not_suit_or_says_what_to_install(start, pip, monkeypatch, capfd):
    too_new = "import sys; sys.version_info = (3, 15, 0); exec(sys.argv[-1])"
    unsuitable = [["no-such-python"], [sys.executable, "-c", too_new]]
    start.pythons = lambda: iter(unsuitable)
    assert start.main(["new"]) == 2
    assert f"Python from 3.11 to {start.USABLE[0]}" in capfd.readouterr().err and not start.HOME.exists()
    monkeypatch.setattr(sys, "argv", ["start.py", "--lang=ru"])
    assert start.main(["new"]) == 2
    assert f"Установите Python {start.USABLE[0]}" in capfd.readouterr().err
    start.pythons = lambda: iter([*unsuitable, [sys.executable]])
    assert start.main(["new"]) == 0


def test_a_second_start_leaves_a_running_set_up_alone(start, pip, capfd):
    with start.alone():
        assert start.main(["new"]) == 2
    assert "another window" in capfd.readouterr().err and not start.HOME.exists()


def test_the_launcher_has_the_line_ends_that_cmd_needs():
    script = (ROOT / "workbench.cmd").read_bytes()
    assert script.startswith(b"@echo off\r\n") and script.count(b"\n") == script.count(b"\r\n")
    assert b'"%~dp0start.py" serve' in script
