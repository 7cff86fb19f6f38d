"""No writer costs a user a file, and one run at a time holds a folder. The nip is the quickest part."""

import errno
import json
import os
import stat
import subprocess
import sys
from pathlib import Path

import pytest

import cadroll
from cadroll.cli.app import run
from cadroll.output import folder as folders
from cadroll.output import lock
from cadroll.output.folder import write_files
from cadroll.output.manifest import MANIFEST
from tests.released.samples import READINGS

DESIGN = ["design", "nip.toml", "--formats"]
BATCH = ["batch", "gaps.csv", "--base", "nip.toml", "-j", "1", "-o", "out", "--formats"]
FIT = ["fit-melt", "readings.csv", "-o"]
INPUTS = {"nip.toml", "gaps.csv", "readings.csv"}


@pytest.fixture(autouse=True)
def inputs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(lock, "_PATIENCE", 0)
    Path("nip.toml").write_text(cadroll.template("nip"), encoding="utf-8")
    Path("gaps.csv").write_text("name,nip.gap\na,2\nb,3\n", encoding="utf-8")
    Path("readings.csv").write_text(READINGS, encoding="utf-8")


@pytest.fixture
def out():
    Path("out").mkdir()
    return Path("out")


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.name != MANIFEST}


def edit(path):
    """One letter, so that the size stays; and a little later, whatever the file system's clock."""
    content, date = path.read_bytes().replace(b"e", b"E", 1), path.stat().st_mtime + 10
    path.write_bytes(content)
    os.utime(path, (date, date))
    return content


@pytest.mark.parametrize(("options", "words"), [([], "so it is kept as"), (["--json", "--lang=ru"], "под именем")])
def test_the_users_own_report_is_kept_under_the_name_that_is_told(options, words, capsys):
    Path("report.txt").write_bytes(b"mine")
    assert run([*DESIGN, "txt", "-o", ".", *options]) == 0
    assert capsys.readouterr().err.endswith(f"{words} report-kept.txt\n")
    assert b"mine" not in Path("report.txt").read_bytes()
    assert run([*DESIGN, "json", "-o", "."]) == 0
    assert not capsys.readouterr().err
    assert contents(Path()).keys() == {*INPUTS, "report-kept.txt", "result.json"}
    assert Path("report-kept.txt").read_bytes() == b"mine"


@pytest.mark.parametrize("later", [{"a.dxf": b"new"}, {}], ids=["replaced", "stale"])
def test_an_edited_output_is_kept_even_with_its_size_and_date(later, out, caplog):
    write_files(out, {"a.dxf": b"old"})
    (out / "a-kept.dxf").write_bytes(b"taken")
    was = (out / "a.dxf").stat()
    (out / "a.dxf").write_bytes(b"OLD")
    os.utime(out / "a.dxf", ns=(was.st_atime_ns, was.st_mtime_ns))
    write_files(out, later)
    assert contents(out) == {"a-kept.dxf": b"taken", "a-kept-2.dxf": b"OLD", **later}
    assert caplog.messages == [f"{out / 'a.dxf'} was changed after cadroll wrote it, so it is kept as a-kept-2.dxf"]


@pytest.mark.parametrize("damage", ["", "{", "7", '{"a.dxf": 7}', "[[1]]", "[" * 100_000], ids=range(6))
def test_with_a_damaged_manifest_only_an_equal_file_is_replaced(damage, out):
    write_files(out, {"a.dxf": b"1", "b.dxf": b"1", "c.dxf": b"1"})
    (out / MANIFEST).write_text(damage, encoding="utf-8")
    write_files(out, {"a.dxf": b"2", "b.dxf": b"1"})
    assert contents(out) == {"a.dxf": b"2", "a-kept.dxf": b"1", "b.dxf": b"1", "c.dxf": b"1"}


@pytest.mark.skipif(os.name == "nt", reason="links need a privilege there")
def test_a_link_is_kept_and_not_written_through(out):
    write_files(out, {"a.dxf": b"1"})
    (out / "a.dxf").rename("archived.dxf")
    (out / "a.dxf").symlink_to("../archived.dxf")
    write_files(out, {"a.dxf": b"2"})
    assert (out / "a-kept.dxf").is_symlink() and contents(out) == {"a.dxf": b"2", "a-kept.dxf": b"1"}


def test_a_run_that_fails_gives_the_users_file_its_name_back(out, monkeypatch, caplog):
    write_files(out, {"b.dxf": b"1"})
    (out / "a.dxf").write_bytes(b"mine")
    replace = Path.replace

    def refusing(source, target):
        if source == out / "b.dxf":
            raise PermissionError(errno.EACCES, "", str(source))
        return replace(source, target)

    with monkeypatch.context() as patch, pytest.raises(cadroll.InputError, match=r"b\.dxf.*close it"):
        patch.setattr(Path, "replace", refusing)
        write_files(out, {"a.dxf": b"2", "b.dxf": b"2"})
    write_files(out, {"b.dxf": b"3"})
    assert contents(out) == {"a.dxf": b"mine", "b.dxf": b"3"} and not caplog.messages


@pytest.mark.parametrize("moves", range(7))
def test_a_kill_after_any_move_loses_nothing_and_keeps_nothing_of_cadrolls(moves, out, monkeypatch):
    write_files(out, {"a.dxf": b"1", "stale.dxf": b"1"})
    (out / "b.dxf").write_bytes(b"mine")
    replace, done = Path.replace, []

    def until_killed(source, target):
        if len(done) == moves:
            raise SystemExit
        done.append(replace(source, target))

    with monkeypatch.context() as patch, pytest.raises(SystemExit):
        patch.setattr(Path, "replace", until_killed)
        patch.setattr(folders.shutil, "rmtree", lambda *_, **__: None)
        write_files(out, {"a.dxf": b"2", "b.dxf": b"2"})
    write_files(out, {"a.dxf": b"3", "b.dxf": b"3"})
    assert contents(out) == {"a.dxf": b"3", "b.dxf": b"3", "b-kept.dxf": b"mine"}


def test_a_batch_keeps_edited_rows_and_a_users_summary(out, capsys):
    (out / "summary.csv").write_bytes(b"mine")
    assert run([*BATCH, "json"]) == 0
    fresh = (out / "a" / "result.json").read_bytes()
    edited = {row: edit(out / row / "result.json") for row in "ab"}
    Path("gaps.csv").write_text("name,nip.gap\na,2\n", encoding="utf-8")
    assert run([*BATCH, "json"]) == 0
    assert contents(out / "a") == {"result.json": fresh, "result-kept.json": edited["a"]}
    assert contents(out / "b") == {"result-kept.json": edited["b"]}
    assert (out / "summary-kept.csv").read_bytes() == b"mine"
    told = [line.split()[-1] for line in capsys.readouterr().err.splitlines()]
    assert told == ["summary-kept.csv", "result-kept.json", "result-kept.json"]


def test_fit_melt_replaces_only_its_own_file_and_no_run_finds_that_stale(out, capsys):
    (out / "fit.txt").write_bytes(b"mine")
    assert run([*FIT, "out/fit.txt"]) == 0
    first = (out / "fit.txt").read_bytes()
    assert run([*DESIGN, "json", "-o", "out"]) == run([*FIT, "out/other.txt"]) == 0
    assert run([*FIT, "out/fit.txt", "--lang", "ru"]) == 0
    assert (out / "fit.txt").read_bytes() != first and (out / "fit-kept.txt").read_bytes() == b"mine"
    assert {path.name for path in out.glob("[!.]*")} == {"fit.txt", "fit-kept.txt", "other.txt", "result.json"}
    assert capsys.readouterr().err.count("\n") == 1


@pytest.mark.parametrize("command", [["new", "nip"], ["complete", "nip.toml"]])
@pytest.mark.parametrize("links", [True, False])
def test_a_design_file_is_written_whole_and_over_nothing(command, links, out, monkeypatch, capsys):
    def full(descriptor):
        raise OSError(errno.ENOSPC, "")

    if not links:
        monkeypatch.setattr(Path, "hardlink_to", lambda path, target: full(0))
    (out / "mine.toml").write_bytes(b"mine")
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", full)
        assert run([*command, "out/new.toml"]) == 2
    assert run([*command, "out/mine.toml"]) == run([*command, "out/mine.toml/new.toml"]) == 2
    disk, taken, no_folder = capsys.readouterr().err.splitlines()
    assert "disk is full" in disk and "already exists" in taken and "where a folder should" in no_folder
    assert contents(out) == {"mine.toml": b"mine"}
    assert run([*command, "out/new.toml"]) == 0
    assert cadroll.load(out / "new.toml") and contents(out).keys() == {"mine.toml", "new.toml"}


@pytest.mark.skipif(os.name == "nt", reason="its modes say nothing")
def test_outputs_are_made_in_a_folder_with_the_usual_permissions(out, monkeypatch):
    """On Windows, Python shuts everyone else out of a folder of mode 0o700, and out of each file that is made in it."""
    modes, write = set(), folders._write
    monkeypatch.setattr(
        folders, "_write", lambda path, content: (modes.add(path.parent.stat().st_mode), write(path, content))
    )
    write_files(out, {"a.dxf": b"1"})
    assert modes == {out.stat().st_mode}
    assert stat.S_IMODE((out / "a.dxf").stat().st_mode) == stat.S_IMODE(Path("nip.toml").stat().st_mode)


def test_one_run_at_a_time_holds_a_folder_and_a_killed_one_lets_go(out, capsys):
    code = "import cadroll; cadroll.design('nip.toml', 'out', progress=lambda *_: input('holding\\n'))"
    with subprocess.Popen([sys.executable, "-c", code], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as other:
        assert other.stdout.readline().strip() == b"holding"
        for command in ([*DESIGN, "json", "-o", "out"], [*BATCH, "json"], [*FIT, "out/fit.txt"]):
            assert run(command) == 2
            assert capsys.readouterr().err.startswith("out: another run of cadroll is writing here")
        other.kill()
    assert [path.name for path in out.iterdir()] == [lock.LOCK]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(lock, "_PATIENCE", 60)
        assert run([*DESIGN, "json", "-o", "out"]) == 0
    assert json.loads(contents(out).pop("result.json"))["passed"] and len(contents(out)) == 1


def test_a_batch_holds_its_folder_to_the_end():
    refusals = []

    def second_batch(task, done):
        with pytest.raises(cadroll.InputError, match="another run"):
            cadroll.run_batch("gaps.csv", "nip.toml", "out", formats="csv")
        refusals.append(task)

    assert cadroll.run_batch("gaps.csv", "nip.toml", "out", formats="csv", jobs=1, progress=second_batch).passed
    assert refusals[0] == "Rows done: 0 of 2" and refusals[-1] == "Writing the summary"


def test_a_run_that_fails_leaves_no_folder_of_its_making(out):
    def cancel(task, done):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        cadroll.design("nip.toml", "out/a/b", progress=cancel)
    assert not list(out.iterdir())
