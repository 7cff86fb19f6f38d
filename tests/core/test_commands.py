import json
import re
import subprocess
import sys
import tomllib

import pytest

import cadroll
from cadroll.cli.app import run
from cadroll.starters import template_names
from tests.roll.rolls import paper


@pytest.fixture
def design_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def write(data):
        (tmp_path / "roll.json").write_text(json.dumps(data), encoding="utf-8")
        return "roll.json"

    return write


def test_exit_status(design_file, capsys):
    assert run(["check", design_file(paper()), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["roll"]["original"]["passed"]
    assert run(["check", design_file(paper(limits={"stress": "100 MPa"}))]) == 1
    assert "\n- Stress: drive end: " in capsys.readouterr().out
    assert run(["optimize", design_file(paper((60, 96, 40))), "--json"]) == 2
    printed = capsys.readouterr()
    assert not printed.out
    assert printed.err.startswith("roll.json: roll.journal.bore: ")


@pytest.mark.parametrize("words", [["--lang", "ru", "optimise", "roll.json"], ["optimise", "roll.json", "--lang=ru"]])
def test_russian_terminal(words, design_file, capsys):
    design_file(paper())
    assert run(words) == 0
    printed = capsys.readouterr().out
    assert "цапфа" in printed
    assert "142,5" in printed
    # A warning quotes a key and its values, which are typed as they stand.
    assert not re.search("[A-Za-z]{3}", re.sub(r'make =|"(bored|cast|built-up)"', "", printed))


def test_russian_errors_and_help(design_file, capsys):
    assert run(["check", design_file(paper((60, 96, 40)) | {"language": "ru"})]) == 2
    assert "не остаётся стенки" in capsys.readouterr().err
    with pytest.raises(SystemExit, match="2"):
        run(["check", "--lang", "ru"])
    assert "не хватает: FILE" in capsys.readouterr().err


def test_new_lists_writes_and_never_overwrites(tmp_path, capsys):
    assert run(["new"]) == 0
    assert "mill-roll-published" in capsys.readouterr().out
    path = tmp_path / "mine.toml"
    assert run(["new", "mill-roll", str(path)]) == 0
    assert run(["new", "calender-roll", str(path)]) == 2
    assert cadroll.load(path).name == "mill-roll"
    assert run(["new", "mil-roll"]) == 2


@pytest.mark.parametrize("name", template_names())
def test_a_russian_template_has_the_same_data(name):
    russian = tomllib.loads(cadroll.template(name, language="ru"))
    assert russian == tomllib.loads(cadroll.template(name)) | {"language": "ru"}


def test_check_and_optimise_load_no_heavy_library(design_file):
    code = (
        f"import cadroll, sys; cadroll.optimise({design_file(paper())!r});"
        "print([name for name in ('cadquery', 'OCP', 'ezdxf', 'matplotlib', 'pint') if name in sys.modules])"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, check=True).stdout.strip() == b"[]"


def test_the_same_input_gives_the_same_result_in_another_process(design_file):
    command = [sys.executable, "-m", "cadroll", "check", design_file(paper(method="refined")), "--json"]
    first, second = (subprocess.run(command, capture_output=True, check=False).stdout for _ in range(2))
    assert b"solid_fe" in first
    assert first == second
