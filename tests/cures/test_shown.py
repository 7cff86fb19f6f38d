"""Where cures are shown, and who pays for them."""

import io
import json

import docx
import openpyxl
import pytest

import cadroll
from cadroll.batch.outcome import RowJob
from cadroll.catalogue import no_progress
from cadroll.cli.app import run
from cadroll.cures.trials import Trials
from cadroll.output.files import files_of
from tests.cures.designs import template

SHORT = template("mill-frame", {"frame.span": 420})
HOT = template("nip", {"nip.limits.power": "1.5 kW"})


@pytest.fixture
def no_trials(monkeypatch):
    monkeypatch.setattr(Trials, "at", lambda *_: pytest.fail("a value was sought"))


def test_the_terminal_ends_with_a_headline_and_a_line_for_each_cure(tmp_path, capsys):
    (path := tmp_path / "short.json").write_text(json.dumps(SHORT), encoding="utf-8")
    assert run(["check", str(path)]) == 1
    *_, headline, line = capsys.readouterr().out.splitlines()
    assert headline.startswith("Refined method. Checks that fail: 1 of ")
    assert line.startswith("- Room for a chock's width: ")
    assert line.endswith(" — lengthen frame.span to 470.")


def test_the_released_verdict_stays_one_string_and_the_lines_are_russian_too():
    result = cadroll.check(SHORT | {"language": "ru"}).to_dict()
    assert "frame.span" not in result["verdict"]
    assert result["verdict_lines"][0].endswith(" — удлините frame.span до 470.")
    assert [*result["cures"][0]] == ["part", "check", "key", "value", "text", "keys", "estimate"]


def test_checks_with_one_cure_share_a_line():
    result = cadroll.check(template("mill-frame", {"frame.force": "140 kN"}))
    assert len(result["verdict_lines"]) == len({cure["text"] for cure in result["cures"]}) < len(result["cures"])


def test_reports_have_the_cure_in_the_verdict_and_beside_the_checks(tmp_path):
    result, files = files_of(cadroll.check(HOT), frozenset(("html", "txt", "docx", "xlsx")), no_progress)
    (path := tmp_path / "report.docx").write_bytes(files["report.docx"])
    word = docx.Document(path).element.xml
    assert result["cures.0.text"].startswith("reduce nip.speed to ")
    for text in (files["report.html"].decode(), files["report.txt"].decode(), word):
        assert text.count("reduce nip.speed to ") == 2
    *_, row = openpyxl.load_workbook(io.BytesIO(files["result.xlsx"]))["Checks"].values
    assert row[-2:] == ("no", result["cures.0.text"])


def test_a_pass_and_a_look_at_a_figure_seek_no_value(no_trials):
    assert cadroll.check(template("nip")).to_dict()["cures"] == []
    assert cadroll.check(HOT)["nip.power_w"] > 1500


def test_a_batch_names_the_keys_but_seeks_no_value(no_trials):
    outcome = RowJob(HOT, "en", frozenset(("json",)))(no_progress)
    (cure,) = json.loads(outcome.files["result.json"])["cures"]
    assert (cure["key"], cure["value"]) == ("nip.speed", None)
    assert "no value" not in cure["text"]
