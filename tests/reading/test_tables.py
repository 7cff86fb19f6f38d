"""A batch's rows and a melt's readings, as people save them."""

import datetime
import tomllib

import pytest
from pytest import approx

import cadroll
from cadroll.batch.labels import labelled_key
from cadroll.catalogue import PARTS
from cadroll.i18n import speaking, tr
from cadroll.parts.process.readings import SETTING_LABELS, quantity_of
from cadroll.web.forms import design_form
from tests.reading.samples import (
    BASE,
    CURVE,
    DIVISION_BY_ZERO,
    WORKBOOKS,
    Styled,
    fit_of,
    refusal_of,
    rolls_of,
    rows_of,
)
from tests.roll.rolls import shaft

LOADS = "name,roll.load.torque [kN*m],roll.load.separating_force [kN],note\n"
SIZES = "name;roll.barrel.length;roll.load.torque [kN*m];note\n"
in_each_workbook = pytest.mark.parametrize("saved", WORKBOOKS)


@pytest.mark.parametrize(
    ("table", "says"),
    [
        (LOADS + "a,3,5,180,", "row 2: has more cells than headings, 5 to 4"),
        (LOADS.replace("note", "note,") + "a,3,5,180,,", "more cells than headings"),
        (LOADS + "a,3,5,180\nb,3,180", "row 2, column D (note): “180” may have been pushed here"),
        (SIZES + "a;1.250;3;", "“1.250” can be read in two ways; write 1250 or 1,25"),
        (SIZES + "1.1;1.250;3;2.5 times the old one", "two ways"),
        (SIZES + "a;Ø1.250;3;", "two ways"),
        ('name,roll.bearings\na,"[130,5, 860,5]"', "the comma in 130,5"),
        (SIZES + ";mm;N*m;\na;400;3;", "row 2, column C (roll.load.torque): found “N*m”, but the heading has “kN*m”"),
        ("<html><table><tr><td>name", "is a web page"),
        ("name,Length\na,400", "is the label of several keys; name its part too, or write one of: roll.barrel.length"),
        ("name,Colour\na,red", "row 1, column B (Colour): is neither a key"),
    ],
)
def test_a_table_that_reads_two_ways_is_refused(table, says, tmp_path):
    assert says in refusal_of(rows_of, table, tmp_path)


@pytest.mark.parametrize(
    "table",
    [
        SIZES + "a;400;3.125;\nb;400.5;3;",  # points, as the second row shows
        SIZES + "a;400;3,1250;;",
        "Created by;;Checked by;;Approved by;;Date\nИмя;Длина бочки, м;Torque;note\n" + SIZES + "a;400;3,1250;",
        SIZES + "-;-;–;—\na;400;3,1250;",
        SIZES + "---;---;---;---\na;400;3,1250;",
        SIZES + "-;мм;кН·м;-\n1;2;3;4\na;400;3,1250;",
        "name,roll.barrel.length,roll.load.torque [kN*m],note\na,400,3.125,12\nb,400,3,",
    ],
)
def test_a_table_that_reads_one_way_is_read(table, tmp_path):
    first = rows_of(table, tmp_path)[0]
    assert (first.name, first.tables["roll"].barrel.length, first.tables["roll"].load.torque) == ("a", 400, 3.125e6)


@pytest.mark.parametrize(
    ("table", "says"),
    [
        ("shear rate [1/s],viscosity [Pa*s],note\n1,5,8165,\n100,1000,", "row 2: has more cells than headings"),
        ("shear rate [1/s],viscosity [Pa*s],note\n1,5,8165\n100,1000", "pushed here"),
        ("shear rate [1/s];viscosity [Pa*s]\n1;10.000\n100;1.000", "two ways"),
    ],
)
def test_readings_that_read_two_ways_are_refused(table, says):
    assert says in refusal_of(fit_of, table)


@pytest.mark.parametrize("units", ["1/s,Pa*s", "1/с,Па·с", "-,-"])
def test_readings_may_have_their_units_twice(units):
    assert fit_of(CURVE.replace("\n", f"\n{units}\n", 1)).consistency_kpa == approx(10)


def test_a_column_of_temperatures_may_be_left_blank():
    assert fit_of(CURVE.replace("\n", ",Temperature [Deg C]\n", 1)).reference_temperature_c is None


def test_what_a_laboratory_hands_over_is_fitted():
    """Four times the flow takes twice the pressure, so n is a half."""
    indices = "length [mm],diameter [mm],load [kg],flow [g/10 min]\n8,2.095,2.5,1\n8,2.095,5,4\n8,2.095,10,16"
    speeds = "length,diameter,piston speed [mm/s],pressure [bar]\n10,1,0.1,50\n10,1,0.4,100\n30,1,0.1,130\n30,1,0.4,260"
    for table in (CURVE, indices, speeds):
        assert fit_of(table, density="760 kg/m^3").flow_index == approx(0.5)


@in_each_workbook
def test_a_percentage_is_what_its_cell_shows(saved, tmp_path):
    cells = [Styled(0.25, "0%", "25%"), Styled(0.25, "0.0%", "25,0 %"), Styled(25, '0"%"', "25%")]
    head = tomllib.loads(cadroll.template("bottom-head"))
    for heading, plain in (("head.limits.margin [%]", 25), ("head.limits.margin", 0.25)):
        content = saved([["name", heading], *([f"r{index}", cell] for index, cell in enumerate([*cells, plain]))])
        assert [row.tables["head"].limits.margin for row in rows_of(content, tmp_path, head)] == [0.25] * 4


@in_each_workbook
def test_a_format_gives_its_unit(saved, tmp_path):
    cells = [Styled(0.42, '0.0 "m"', "0,4 m"), Styled(150000, '#,##0, "kN"', "150 kN")]
    content = saved([["name", "roll.barrel.length [mm]", "roll.load.separating_force [N]"], [12, *cells]])
    (row,) = rows_of(content, tmp_path)
    assert (row.name, row.tables["roll"].barrel.length, row.tables["roll"].load.separating_force) == ("12", 420, 150e3)


@in_each_workbook
def test_merged_cells_belong_to_each_of_their_rows_and_columns(saved, tmp_path):
    rows = [
        ["Rolls for the new mill"],
        ["name", "roll.journal.bore", "roll.tail.bore", "roll.barrel.length", None],
        [None, "cm", None, "m"],
        ["a", 5, None, 0.4],
        ["b", None, None, 0.5],
    ]
    merged = [(0, 0, 0, 4), (1, 2, 0, 0), (1, 1, 3, 4), (2, 2, 1, 2), (3, 4, 1, 2), (3, 3, 3, 4)]
    rolls = rolls_of(saved(rows, merged, hidden=[rows[1], ["old", 1, 1, 1]]), tmp_path)
    assert [(roll.journal.bore, roll.tail.bore, roll.barrel.length) for roll in rolls] == [(50, 50, 400), (50, 50, 500)]


@in_each_workbook
@pytest.mark.parametrize(("cell", "says"), [(DIVISION_BY_ZERO, "found “#DIV/0!”"), (datetime.date(2024, 5, 4), "date")])
def test_an_error_or_a_date_is_not_taken_for_an_empty_cell(saved, cell, says, tmp_path):
    message = refusal_of(rows_of, saved([[], ["name", "roll.barrel.length"], [], ["a", cell]]), tmp_path)
    assert message.startswith("row 4, column B")
    assert says in message


@in_each_workbook
def test_readings_in_a_workbook(saved):
    rows = [["Скорость сдвига, 1/с", "Вязкость, Па·с", "Температура, °С"], [1.25, 1e4 / 1.25**0.5, 190], [100, 1000]]
    fit = fit_of(saved(rows, [(1, 2, 2, 2)]))
    assert (fit.consistency_kpa, fit.flow_index, fit.reference_temperature_c) == approx((10, 0.5, 190))


@pytest.mark.parametrize(
    "header",
    [
        "Наименование;Диаметр бочки, мм;Длина бочки (м);Распорное усилие, кН",
        "Name;Barrel diameter [mm];Length of the barrel, m;Separating force kN",
    ],
)
def test_headings_in_everyday_words(header, tmp_path):
    (roll,) = rolls_of(f"Ряд валков;;;\n{header}\na;210;0,5;150", tmp_path)
    assert (roll.barrel.diameter, roll.barrel.length, roll.load.separating_force) == (210, 500, 150e3)


def test_the_barrel_is_found_where_the_base_has_it():
    brief = {"machine": {"kind": "mill", "barrel": {"diameter": 200, "length": 400}}}
    assert labelled_key("Диаметр бочки", brief) == "machine.barrel.diameter"
    assert labelled_key("Диаметр бочки", BASE | {"machine": {"duty": "mixing"}}) == "roll.barrel.diameter"
    assert labelled_key("Диаметр бочки", shaft([("barrel", 200, 400, 0)])) == "roll.segments.barrel.diameter"


def form_fields(node, keys=(), labels=()):
    for table in node["cases"].values() if node["kind"] == "union" else [node]:
        for field in table["fields"]:
            place = (*keys, field["key"]), (*labels, field["label"])
            yield from form_fields(field, *place) if field["kind"] in ("table", "union") else [place]


@pytest.mark.parametrize("language", ["en", "ru"])
def test_every_field_of_the_form_can_be_headed_by_its_labels(language):
    with speaking(language):
        fields = [(keys, labels) for keys, labels in form_fields(design_form()) if keys[0] in (*PARTS, "drawing")]
    assert len(fields) > 400
    for keys, labels in fields:
        assert labelled_key(" › ".join(labels), {keys[0]: {}}) == ".".join(keys)


@pytest.mark.parametrize("language", ["en", "ru"])
def test_a_label_may_hold_a_comma_or_a_unit_of_its_own(language, tmp_path):
    with speaking(language):
        labels = {".".join(keys): labels[-1] for keys, labels in form_fields(design_form())}
        settings = {name: tr(label) for name, label in SETTING_LABELS.items()}
    header = f"{labels['name']};{labels['roll.limits.deflection']}, mm;{labels['drawing.roughness.barrel']}"
    (row,) = rows_of(f"{header}\na;0,2;0,8", tmp_path)
    assert (row.name, row.tables["roll"].limits.deflection, row.drawing.roughness.barrel) == ("a", 0.2, 0.8)
    assert all(quantity_of(label.partition(",")[0]) == name for name, label in settings.items())
    assert quantity_of(labels["melt.test_load"]) == "load"
    fit = fit_of(f"shear rate [1/s];viscosity [Pa*s];{settings['temperature']}\n1;10000;170\n100;1000;170")
    assert fit.reference_temperature_c == 170
