"""Units as the trade writes them, in a design file, a heading, a row of units and a cell."""

import pytest
from pytest import approx

from cadroll.batch.values import column_numbers
from cadroll.inputs import units
from cadroll.inputs.spreadsheet import parse_spreadsheet
from cadroll.parts.process.melt import SPECIFIC_HEAT
from cadroll.parts.process.mill_model import FILM_COEFFICIENT
from cadroll.parts.process.readings import VISCOSITY
from tests.reading.samples import refusal_of, rolls_of

KGF, LBF = 9.80665, 4.4482216152605


@pytest.mark.parametrize(
    ("dimension", "number", "unit", "expected"),
    [
        *((units.CONDUCTIVITY, "46", unit, 46) for unit in ("Вт/м·К", "W/m·K", "W/mK", "Вт/м°С", "Вт/м К")),
        (FILM_COEFFICIENT, "2000", "W/m2K", 2),
        (SPECIFIC_HEAT, "1.8", "кДж/кг·К", 1.8e9),
        *((units.STRESS, "1500", unit, 15 * KGF) for unit in ("кг/см2", "кГ/см²", "kg/cm2")),
        *((units.STRESS, "150", unit, 150) for unit in ("МПА", "MPA", "мпа", "H/мм2", "N/MM2")),
        *((units.ROTATION, "30", unit, 3.14159265) for unit in ("об./мин", "об./мин.", "ОБ/МИН", "Rpm")),
        *((units.TORQUE, "4.7", unit, 4.7e6) for unit in ("KNm", "KN*M", "КН·М", "kN-m")),
        (units.TORQUE, "100", "кг·м", 1e5 * KGF),
        (units.TORQUE, "100", "lb-ft", 100 * LBF * 304.8),
        *((units.POWER, "15", unit, 15e6) for unit in ("KW", "Kw", "КВт")),
        *((units.POWER, "10", unit, 7456998.7) for unit in ("hp", "HP")),
        *((units.POWER, "10", unit, 7354987.5) for unit in ("л.с.", "л. с.", "PS")),
        *((units.FORCE, "500", unit, 5000) for unit in ("daN", "даН")),
        *((units.LINE_LOAD, "300", unit, 300 * LBF / 25.4) for unit in ("pli", "PLI", "lb/in")),
        (units.LENGTH, "10", "mil", 0.254),
        (units.LENGTH, "1/8", "in", 3.175),
        *((units.LENGTH, number, "in", 38.1) for number in ("1 1/2", "1-1/2", "1½")),
        *((units.LENGTH, number, "mm", 160) for number in ("Ø160", "⌀ 160", "ф160")),
        *((units.MASS_FLOW, "1.5", unit, 1.5 / 3600) for unit in ("mt/h", "MT/H", "t/h")),
        *((VISCOSITY, "500", unit, 5e-7) for unit in ("mPa·s", "мПа·с", "сП")),
        (units.NUMBER, "20", "%", 0.2),
        (units.SLOPE, "0.1", "%", 0.001),
    ],
)
def test_an_ordinary_unit_is_read_wherever_it_stands(dimension, number, unit, expected):
    assert dimension.read(f"{number} {unit}") == approx(expected)
    for rest in (
        f"x [{unit}]\na;{number}",
        f"x, {unit}\na;{number}",
        f"x\n;{unit}\na;{number}",
        f"x\na;{number} {unit}",
    ):
        sheet = parse_spreadsheet(f"name;{rest}".encode(), "a.csv", lambda key: key in ("name", "x"))
        (row,), column = sheet.rows, sheet.columns[1]
        assert sheet.measure(row, column, dimension) == approx(expected)
        assert column_numbers([row.cells[1]], dimension, column.unit, False) == approx([expected])


def test_a_diameters_sign_and_a_slope_as_a_fraction(tmp_path):
    assert (units.LENGTH.read("Ø160"), units.SLOPE.read("1/1000"), units.SLOPE.read("1:2 000")) == (160, 1e-3, 5e-4)
    (roll,) = rolls_of("name,roll.barrel.diameter,roll.limits.slope [rad]\na,Ø210,1/1000", tmp_path)
    assert (roll.barrel.diameter, roll.limits.slope) == (210, 1e-3)


@pytest.mark.parametrize(
    ("dimension", "given"),
    [
        *((units.MASS_FLOW, f"1.5 {unit}") for unit in ("ct/h", "kg/mh", "mlb/h", "ton/h")),
        *((units.FORCE, f"5 {unit}") for unit in ("dN", "mn", "мН", "mkgf", "kg", "t")),
        *((units.LENGTH, given) for given in ("40/120", "1/8", "3/2 in", "1/3 in", "2 Mm", "1½")),
        (units.STRESS, "150 мПа"),
        (units.POWER, "2 mw"),
        (units.SLOPE, "1/0"),
    ],
)
def test_what_could_be_a_slip_is_still_refused(dimension, given):
    with pytest.raises(ValueError, match="not a unit"):
        dimension.read(given)


def test_a_unit_in_the_wrong_place_is_quoted_as_it_was_typed(tmp_path):
    for table in ("name,roll.load.torque\na,15 kW", "name,roll.load.torque [kW]\na,15"):
        assert "“kW” is not a unit of this quantity" in refusal_of(rolls_of, table, tmp_path)
