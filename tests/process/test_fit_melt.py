"""Readings are made here from P = 2τ·(L/R + e) and τ = K·((3n + 1)/n · Q/(πR³))ⁿ."""

import json
import math
import tomllib

import numpy as np
import openpyxl
import pytest
from pytest import approx

import cadroll
from cadroll.cli.app import run
from cadroll.parts.process.melt_fit import fit_melt
from tests.process.designs import LABORATORY, note_names

PISTON = math.pi * 9.54**2 / 4
FLOWS = (1, 3, 10, 30, 100)


def pressure(flow, length, ends=2.0, consistency=0.11, radius=1.0):
    return 2 * consistency * (1.66 / 0.22 * flow / (math.pi * radius**3)) ** 0.22 * (length / radius + ends)


def plastometer(lengths=(20, 30), loads=(40, 50, 65, 80, 100, 130)):
    """Rows of length, diameter, load in kg and the time for 10 mm."""
    return [
        [length, 2, load, 10 * PISTON / (load * 9.80665 / PISTON / pressure(1, length)) ** (1 / 0.22)]
        for length in lengths
        for load in loads
    ]


def table(folder, rows, header="length [mm],diameter [mm],load [kg],time [s]"):
    path = folder / "readings.csv"
    path.write_text("\n".join([header, *(",".join(map(str, row)) for row in rows)]), encoding="utf-8")
    return path


def rheometer(folder, rows, more=""):
    return table(folder, rows, "length,diameter,pressure [MPa],flow [mm^3/s]" + more)


def assert_film_waste(fit):
    assert (fit.consistency_kpa, fit.flow_index, fit.end_correction) == approx((110, 0.22, 2), rel=1e-5)
    assert (fit.r_squared, fit.scatter) == approx((1, 0), abs=1e-6)


def test_load_and_time(tmp_path):
    fit = fit_melt(table(tmp_path, plastometer()))
    assert_film_waste(fit)
    assert note_names(fit, "assumed") == {"piston_diameter", "stroke"}
    assert not note_names(fit, "warning")


def test_pressure_and_flow_through_three_capillaries_of_two_bores(tmp_path):
    dies = ((10, 1.0), (30, 1.0), (10, 0.5))
    rows = [[length, 2 * r, pressure(q * r**3, length, radius=r), q * r**3] for length, r in dies for q in FLOWS]
    assert_film_waste(fit_melt(rheometer(tmp_path, rows)))


def test_an_end_loss_that_grows_with_the_flow_cancels(tmp_path):
    rows = [[length, 2, pressure(q, length, ends=q**0.4), q] for length in (20, 30) for q in FLOWS]
    fit = fit_melt(rheometer(tmp_path, rows))
    assert (fit.consistency_kpa, fit.flow_index) == approx((110, 0.22))


def test_two_temperatures(tmp_path):
    rows = [
        [length, 2, pressure(q, length, consistency=0.11 * math.exp(-0.012 * (degrees - 130))), q, degrees]
        for degrees in (130, 160)
        for length in (20, 30)
        for q in FLOWS
    ]
    fit = fit_melt(rheometer(tmp_path, rows, ",T [°C]"))
    assert_film_waste(fit)
    assert (fit.reference_temperature_c, fit.temperature_coefficient_1_k) == approx((130, 0.012))


def test_one_capillary_needs_the_end_correction(tmp_path):
    path = table(tmp_path, plastometer([20]))
    assert_film_waste(fit_melt(path, end_correction=2))
    with pytest.raises(cadroll.InputError, match="two capillaries"):
        fit_melt(path)


def test_mass_flow_and_units_in_cells(tmp_path):
    rows = [[f"{cm} cm", f"{pressure(q, 10 * cm) * 10} bar", f"{q * 0.048} g/min"] for cm in (2, 3) for q in FLOWS]
    path = table(tmp_path, rows, "L,P,Q")
    assert_film_waste(fit_melt(path, diameter=2, density="800 kg/m^3"))
    with pytest.raises(cadroll.InputError, match="density"):
        fit_melt(path, diameter=2)


def test_as_russian_excel_saves_it(tmp_path):
    rows = [row if index % 6 == 0 else ["", "", *row[2:]] for index, row in enumerate(plastometer())]
    header = ["Длина капилляра, мм", "Диаметр капилляра, мм", "Масса груза, кг", "Время, с"]
    lines = [";".join(header), *(";".join(str(cell).replace(".", ",") for cell in row) for row in rows)]
    (tmp_path / "a.csv").write_bytes("\r\n".join(lines).encode("cp1251"))
    book = openpyxl.Workbook()
    for row in (["Плёночные отходы"], header, *rows):
        book.active.append(row)
    book.save(tmp_path / "a.xlsx")
    for name in ("a.csv", "a.xlsx"):
        assert_film_waste(fit_melt(tmp_path / name))


def test_three_decimals_after_a_comma(tmp_path):
    rows = [f"{length};2;{pressure(q, length):.3f};{q:.1f}" for length in (20, 30) for q in FLOWS]
    (tmp_path / "a.csv").write_text("\n".join(["L;D;P [MPa];Q [mm^3/s]", *rows]).replace(".", ","), encoding="utf-8")
    assert fit_melt(tmp_path / "a.csv").consistency_kpa == approx(110, rel=1e-3)


def test_the_standard_errors_match_the_spread_of_repeated_tests(tmp_path):
    random = np.random.default_rng(1)
    fits = [
        fit_melt(table(tmp_path, [[*row[:3], row[3] * random.normal(1, 0.02)] for row in plastometer()]))
        for _ in range(30)
    ]
    spread = np.std([fit.flow_index for fit in fits])
    assert np.mean([fit.flow_index for fit in fits]) == approx(0.22, abs=spread)
    assert 0.7 * spread < np.mean([fit.flow_index_error for fit in fits]) < 2.5 * spread


def test_a_wrong_reading_is_pointed_out(tmp_path):
    rows = [[length, 2, pressure(q, length), q] for length in (20, 30) for q in FLOWS]
    rows[7][2] *= 1.1
    assert "fit" in note_names(fit_melt(rheometer(tmp_path, rows)), "warning")


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda rows: [[50 - row[0], *row[1:]] for row in rows], "longer capillary"),
        (lambda rows: [*rows, [20, 2, 5, 0]], "row 14, column D"),
        (lambda rows: [*rows, [20, 2, -5, 10]], "row 14, column C"),
        (lambda rows: [*rows, [20, 2, "", 10]], "row 14, column C.*empty"),
        (lambda rows: [[20, 2, "", ""]], "too few"),
        (lambda rows: [rows[0], rows[-1]], "too few"),
    ],
)
def test_bad_readings(tmp_path, change, words):
    with pytest.raises(cadroll.InputError, match=f"readings.csv.*{words}"):
        fit_melt(table(tmp_path, change(plastometer())))


@pytest.mark.parametrize(
    ("header", "words"),
    [
        ("length,diameter,load,time [s]", "no unit"),
        ("length,diameter,load [kg],seconds", "flow / time"),
        ("length,diameter,load [kg],weight [kg]", "second time"),
    ],
)
def test_bad_headings(tmp_path, header, words):
    with pytest.raises(cadroll.InputError, match=words):
        fit_melt(table(tmp_path, plastometer(), header))


@pytest.mark.parametrize("language", ["en", "ru"])
def test_the_printed_table_can_be_pasted(tmp_path, capsys, language):
    path = str(table(tmp_path, plastometer()))
    assert run(["fit-melt", path, "--density", "919 kg/m^3", "--temperature", "130 C", "--lang", language]) == 0
    pasted = tomllib.loads("[melt]" + capsys.readouterr().out.rpartition("[melt]")[2])
    assert cadroll.check(pasted | {"nip": LABORATORY})["nip.separating_force_n"] == approx(3006.8, rel=3e-3)


@pytest.mark.parametrize(
    ("name", "start"),
    [
        ("a.svg", b"<"),
        ("a.png", b"\x89PNG"),
        ("a.pdf", b"%PDF"),
        ("a.html", b"<!"),
        ("a.docx", b"PK"),
        ("a.txt", b"\xef"),
    ],
)
def test_json_and_each_kind_of_file(tmp_path, capsys, name, start):
    assert run(["fit-melt", str(table(tmp_path, plastometer())), "--json", "-o", str(tmp_path / "new" / name)]) == 0
    assert json.loads(capsys.readouterr().out)["flow_index"] == approx(0.22)
    assert [path.read_bytes()[: len(start)] for path in (tmp_path / "new").glob("[!.]*")] == [start]


def test_the_readings_are_never_overwritten(tmp_path):
    path = table(tmp_path, plastometer()).rename(tmp_path / "readings.txt")
    before = path.read_bytes()
    assert run(["fit-melt", str(path), "-o", str(path)]) == 2
    assert run(["fit-melt", str(path), "-o", str(tmp_path / "a.bmp")]) == 2
    assert (path.read_bytes(), list(tmp_path.iterdir())) == (before, [path])
