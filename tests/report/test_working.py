"""Every printed line of working is put through a calculator, and must give the printed result."""

import importlib
import math
import pkgutil
import re
from dataclasses import replace

import pytest

import cadroll
from cadroll import formulas
from cadroll.formulas.formula import Formula
from cadroll.i18n import speaking
from cadroll.mechanics.metal import metal_of
from cadroll.parts.frame.peaks import Peak
from cadroll.report.document import Equation, Paragraph
from cadroll.report.equations import Lines, Quantity, check_working, condition, plain_lines, worked
from cadroll.report.notation import laid_out, numeral, parsed, plain, symbol, symbols_in, value_of
from cadroll.results import Measure, Working, final_variant
from cadroll.web.views import result_view
from tests.report.designs import NAMES, data_of, note_of, result_of
from tests.report.reader import calculated, check_faults, faults_in, result_faults

ALL_FORMULAS = [
    formula
    for module in pkgutil.iter_modules(formulas.__path__)
    for formula in vars(importlib.import_module(f"{formulas.__name__}.{module.name}")).values()
    if isinstance(formula, Formula)
]
HALVES = Formula("y = (a − b)/2", a=("mm", "one"), b=("mm", "another"))


def printed(working, value):
    return [line for block in worked(working, Quantity("result", value, "mm")) for line in plain_lines(block)]


@pytest.mark.parametrize("name", NAMES)
def test_each_line_gives_its_result_and_has_its_symbols_defined(name):
    blocks = note_of(name).blocks
    assert any(isinstance(block, Equation) and block.symbols for block in blocks)
    assert list(result_faults(result_of(name))) == []
    assert not [block for block in blocks if isinstance(block, Paragraph) and "value that is taken" in block.text]


@pytest.mark.parametrize("material", ["steel-40X", "grey-iron-SCh18"])
@pytest.mark.parametrize(("factor", "allowance"), [(1.0, 1.0), (2.0, 1.25)])
def test_a_frames_hot_spot_starts_from_the_models_own_reading(material, factor, allowance):
    data = data_of("mill-frame")
    data["frame"] |= {"material": material, "overload_factor": 3}
    frame = cadroll.load(data).tables["frame"]
    peak = Peak(metal_of(frame.material, 30, 30, "cast"), allowance * 40, factor, 5, allowance)
    for check in (peak.fatigue("", "spot", frame), peak.static("", "spot", frame, frame.material)):
        assert list(check_faults(check)) == []
        assert check.working.values["σFE"] == pytest.approx(40)


def test_the_amplitude_in_a_journals_bore_follows_from_the_moment_and_the_reaction():
    checks = {check.name: check for check in final_variant(result_of("mill-roll").parts["roll"]).checks}
    working = checks["fatigue.bearing.left"].working
    assert {"M", "R", "T"} <= working.values.keys()
    assert {"W", "σθ", "σa", "σm"} <= Lines.of(working.formula).steps.keys()


def test_every_formula_is_printed_as_it_is_worked_out():
    """Also those of checks that show only when they fail."""
    lines = {text for formula in ALL_FORMULAS for text in Lines.of(formula.text).steps.values()}
    assert len(lines) > 100
    for text in lines:
        node = parsed(text)
        # Falling values keep a root's argument above zero.
        values = {name: 90 / 1.37**index for index, name in enumerate(symbols_in(node))} | {"a": 190.0}
        shown = plain(laid_out(node, lambda name, values=values: numeral(values[name], 12)))
        assert calculated(shown) == pytest.approx(value_of(node, values)), text


def test_the_reader_finds_a_false_line_a_wrong_value_and_a_wrong_limit():
    equation, legend = worked(HALVES(a=9, b=1), Quantity("result", 4, "mm"))
    *line, _ = equation.numbers.parts
    false = replace(equation, numbers=replace(equation.numbers, parts=(*line, numeral(4.01))))
    assert list(faults_in([false, legend])) == ["false: y = (9 − 1)/2 = 4.01"]
    assert list(faults_in([equation, replace(legend, entries=legend.entries[:2])])) == ["not defined: b"]
    assert list(check_faults(Measure("", "y", 4.1, "mm", HALVES(a=9, b=1)).at_most(5)))
    limited = Formula("ymax = 2·a", "y ≤ ymax", a=("mm", "one"))(a=3)
    assert not list(check_faults(Measure("", "y", 4, "mm", limited).at_most(6)))
    assert list(check_faults(Measure("", "y", 4, "mm", limited).at_most(5)))


def test_a_difference_of_near_numbers_gets_the_figures_that_it_needs():
    assert printed(HALVES(a=100.0234, b=100.0012), 0.0111)[0] == "y = (a − b)/2 = (100.0234 − 100.0012)/2 = 0.0111 mm"


def test_a_value_that_is_capped_or_has_no_number_is_never_shown_as_worked_out():
    assert printed(HALVES(a=1, b=9), 0)[0].endswith("= −4 mm")
    assert printed(HALVES(a=1, b=9), 0)[-1] == "The value that is taken is 0 mm."
    lines = printed(Formula("y = a/b", **HALVES.symbols)(a=1, b=0), 1000)
    assert (lines[0], lines[-1]) == ("y = a/b = 1/0", "The value that is taken is 1000 mm.")


def test_a_failed_condition_is_shown_as_false_by_however_little():
    assert plain(condition(Measure("", "y", 4.00002, "mm", HALVES(a=9, b=1)).at_most(4))) == "y = 4.00002 mm > 4 mm"


def test_a_working_of_plain_text_is_shown_as_it_is():
    check = Measure("", "y", 4, "mm", Working("y = a/2", "8 / 2", "a book")).at_most(5)
    assert [line for block in check_working(check) for line in plain_lines(block)] == ["y = a/2", "8 / 2"]
    assert plain(condition(check)) == "4 mm ≤ 5 mm"


def test_russian_symbols_and_numbers():
    with speaking("ru"):
        assert [plain(symbol(name)) for name in ("Se", "Su", "Sy", "σall")] == ["σ₋₁", "σв", "σт", "[σ]"]
        assert plain(laid_out(parsed("tan(α)·0.5"))) == "tg(α)·0,5"
        assert plain(numeral(-math.pi * 1e7)) == "−3,142·10⁷"
        renamed = {name: plain(symbol(name)) for formula in ALL_FORMULAS for name in formula.symbols}
    assert not [name for name in renamed.values() if re.match("S[euy]|.*FE", name)]


def test_the_workbench_shows_a_checks_numbers_with_its_formula():
    (roll,) = result_view(result_of("mill-roll-published"))["parts"]
    lines = next(check["working"] for check in roll["checks"] if check["name"] == "stress.barrel")
    assert any(line.startswith("σ = √(M² + T²)/W = √(") for line in lines)
