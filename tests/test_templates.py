import tomllib

import pytest

import cadroll
from cadroll.catalogue import no_progress
from cadroll.output.files import files_of
from cadroll.results import final_notes
from cadroll.starters import template_names
from tests.report.reader import result_faults
from tests.written import sound_result

# Their 3D models, and a whole machine's search, take minutes. The benchmarks design them in full.
LARGE_FRAMES = ("calender-frame", "industrial-frame")
LARGE_MACHINES = ("industrial-mill", "mill")
IN_THE_TUTORIAL = "granulating-mill"  # test_docs.py designs it


def without_3d_frame(name):
    data = tomllib.loads(cadroll.template(name))
    data.setdefault("frame", {})["solid_model"] = False
    return data


def cautions(result):
    notes = (note for part in result.parts.values() for note in final_notes(part))
    return {note.name for note in notes if note.kind not in ("assumed", "info")}


@pytest.mark.parametrize("name", [name for name in template_names() if name not in (*LARGE_MACHINES, IN_THE_TUTORIAL)])
def test_design_passes_on_every_template(name, tmp_path):
    data = without_3d_frame(name) if name in LARGE_FRAMES else tomllib.loads(cadroll.template(name))
    outputs = cadroll.design(data, tmp_path)
    result = sound_result(tmp_path)
    assert outputs.passed, result["verdict"]
    assert list(result_faults(outputs.result)) == []
    if name in LARGE_FRAMES:
        assert cautions(outputs.result) <= {"solid_fe", "upright_forces"}
    elif result["method"] == "refined":
        assert result["verdict"] == "Refined method. Passes every check."


@pytest.mark.parametrize("name", LARGE_MACHINES)
def test_a_large_machine_passes_and_is_drawn_as_given(name, tmp_path):
    result, files = files_of(cadroll.check(without_3d_frame(name)), frozenset({"json", "dxf", "html"}), no_progress)
    for file, content in files.items():
        (tmp_path / file).write_bytes(content)
    assert sound_result(tmp_path)["passed"], result["verdict"]
    assert list(result_faults(result)) == []
    assert cautions(result) <= {"solid_fe", "upright_forces"}
    assert {"roll-original.dxf", "frame-original.dxf", "machine.dxf"} <= files.keys()
