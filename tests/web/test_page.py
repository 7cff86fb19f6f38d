"""The page in headless Chromium."""

import csv
import json
import math
import tomllib
import zipfile

import pytest
from playwright.sync_api import expect

import cadroll
from cadroll.starters import template_names, template_text

ROLL = "mill-roll-published"
EVERY_BOX = """() => [...document.querySelectorAll("#input-tabs button:not(#tab-drawing)")].flatMap(({ id }) => {
    document.getElementById(id).click();
    if (/NaN|undefined|\\[object/.test(document.querySelector("main").innerHTML)) throw Error(id);
    return [...document.querySelectorAll("[data-path]")].map((box) => box.dataset.path);
})"""


def test_from_a_template_through_a_fault_to_a_step_file(bench, tmp_path):
    import cadquery

    page = bench.page
    bench.start(ROLL)
    bench.settled()
    bench.field("roll.barrel.bore").fill("400")
    expect(bench["at-roll.barrel.bore"].locator(".fault")).to_contain_text("400")
    expect(bench.field("roll.barrel.bore")).to_have_attribute("aria-invalid", "true")
    expect(page.locator(".size.shown")).to_have_attribute("data-key", "roll.barrel.bore")
    bench.field("roll.barrel.bore").fill("50")
    bench.field("roll.load.separating_force").fill("190")
    bench.settled()
    expect(page.locator(".fault:visible")).to_have_count(0)

    bench["optimise"].click()
    expect(bench["cancel"]).to_be_visible()
    page.reload()
    expect(bench.field("roll.barrel.bore")).to_have_value("50")
    expect(page.locator(".sketch")).to_have_count(2)
    expect(bench["progress"]).to_be_hidden()
    bench["view-solids"].click()
    expect(page.locator(".solids")).to_have_attribute("data-state", "drawn")
    bench["view-sheets"].click()
    assert page.locator("#paper img").evaluate("image => image.decode().then(() => image.naturalWidth)") > 700

    bench["view-files"].click()
    step = bench.download("file-roll-optimised.step").replace(tmp_path / "roll.step")
    with zipfile.ZipFile(bench.download("zip")) as packed:
        assert packed.read("roll-optimised.step") == step.read_bytes()
        assert {"report.html", "roll-optimised.dxf", "roll-optimised.pdf", f"{ROLL}.toml"} <= {*packed.namelist()}
        result = json.loads(packed.read("result.json"))
    (solid,) = cadquery.importers.importStep(str(step)).solids().vals()
    assert solid.isValid()
    assert solid.Volume() == pytest.approx(result["roll"]["optimised"]["volume_mm3"], rel=1e-5)

    (design := tmp_path / "saved.toml").write_text(text := bench.saved(), encoding="utf-8")
    assert text == template_text(ROLL).replace("bore = 60", "bore = 50").replace('"200 kN"', '"190 kN"')
    assert cadroll.design(design, tmp_path / "out", formats="json").result.to_dict() == result

    bench.field("roll.barrel.bore").fill("55")
    bench["view-files"].click()
    expect(bench["zip"]).to_have_count(0)
    bench["restore"].click()
    expect(bench["zip"]).to_be_visible()
    expect(bench.field("roll.barrel.bore")).to_have_value("50")


def test_a_slow_answer_is_never_shown_against_newer_input(bench):
    page, held = bench.page, []
    page.route("**/api/full-check*", lambda route: held.append(route))
    with page.expect_request("**/api/full-check*"):
        bench.start("mill-roll")
    bench.settled("quick")
    expect(page.locator(".verdict.passed")).to_have_count(0)
    quick = page.locator(".check").count()
    answer = page.request.post(held[0].request.url, data=held[0].request.post_data_json)
    with page.expect_request("**/api/full-check*"):
        bench.field("roll.load.separating_force").fill("81")
    held[0].fulfill(response=answer)
    page.wait_for_timeout(200)
    assert (bench["verdict"].get_attribute("data-stage"), page.locator(".check").count()) == ("quick", quick)
    held[1].continue_()
    bench.settled()
    assert page.locator(".check").count() > quick
    bench.field("roll.load.separating_force").fill("82")
    assert page.locator(".check").count() == quick


def test_every_kind_of_design_opens_with_a_box_for_each_value_and_a_picture(bench):
    page = bench.page
    bench.leave_unanswered("full-check")
    templates = {name: tomllib.loads(template_text(name)) for name in template_names()}
    kinds = {(*sorted(data), data.get("frame", {}).get("kind")): name for name, data in templates.items()}
    for name in kinds.values():
        bench.open(f"{name}.toml", template_text(name))
        expect(page.locator("#verdict:is([data-stage=quick], [data-stage=done]) ~ .part .sketch").first).to_be_visible()
        paths = page.evaluate(EVERY_BOX)
        shown = {*paths, *(path.rpartition(".")[0] for path in paths), "format"}
        assert {*dotted(templates[name])} - shown == set(), name


def dotted(value, path=""):
    if not isinstance(value, dict | list):
        return [path[1:]]
    items = value.items() if isinstance(value, dict) else enumerate(value)
    return [leaf for key, item in items for leaf in dotted(item, f"{path}.{key}")]


def test_from_the_keyboard_alone(bench):
    page, keys = bench.page, bench.page.keyboard

    def reach(identifier, key="Tab"):
        for _ in range(60):
            if page.evaluate("document.activeElement.id") == identifier:
                return
            keys.press(key)
        pytest.fail(f"{key} never reaches {identifier}")

    reach(f"template-{ROLL}")
    keys.press("Enter")
    bench.settled()
    reach("field-roll.barrel.diameter")
    keys.press("Enter")
    keys.press("Shift+ArrowUp")
    expect(bench.field("roll.barrel.length")).to_have_value("330")
    keys.press("Enter")
    keys.type("wide")
    bench.settled("faulty")
    keys.press("F6")
    keys.press("End")
    expect(bench["upload"]).to_be_visible()
    keys.press("F8")
    expect(bench.field("roll.barrel.bore")).to_be_focused()
    keys.press("Control+z")
    keys.press("Alt+1")
    bench.settled()
    expect(bench.field("roll.barrel.bore")).to_be_focused()
    with page.expect_download() as started:
        keys.press("Control+s")
    barrel = tomllib.loads(started.value.path().read_text(encoding="utf-8"))["roll"]["barrel"]
    assert barrel == {"diameter": 160, "length": 330, "bore": 60}
    keys.press("F6")
    keys.press("Control+Enter")
    expect(bench["cancel"]).to_be_visible()
    reach("cancel")
    keys.press("Enter")
    keys.press("Alt+5")
    expect(bench["view"]).to_contain_text("cancelled")


def test_in_russian_with_decimal_commas_and_other_units(bench):
    bench["language"].click()
    expect(bench["optimise"]).to_have_text("Оптимизировать")
    bench.start(ROLL)
    expect(bench.field("roll.load.torque")).to_have_value("4,7")
    bench.field("roll.load.torque").fill("4,125")
    bench.field("roll.load.separating_force").fill("19 tf")
    expect(bench["unit-roll.load.separating_force"]).to_be_hidden()
    bench.field("roll.barrel.length").fill("0,3 м")
    expect(bench["unit-roll.load.separating_force"]).to_have_text("тс")
    bench.field("roll.load.separating_force").fill("20")
    bench.settled()
    expect(bench["verdict"]).to_contain_text("Исходный вариант")
    design = cadroll.load(tomllib.loads(bench.saved()))
    roll = design.tables["roll"]
    assert (design.language, roll.barrel.length, roll.load.torque) == ("ru", 300, 4.125e6)
    assert math.isclose(roll.load.separating_force, 20 * 9806.65)
    bench["language"].click()
    expect(bench.field("roll.load.torque")).to_have_value("4.125")
    bench.field("roll.load.torque").fill("4,125")
    expect(bench["at-roll.load.torque"]).to_contain_text("two ways")
    bench.field("roll.journal.bore").fill("1 1/2 in")
    bench.field("roll.load.torque").fill("15 kW")
    expect(bench.field("roll.journal.bore")).to_have_value("1 1/2 in")
    fault = bench["at-roll.load.torque"].locator(".fault")
    expect(fault).to_contain_text("“kW” is not a unit")
    assert fault.evaluate("fault => getComputedStyle(fault, '::first-letter').textTransform") == "none"


def test_lists_named_entries_materials_and_parts_can_be_edited(bench):
    bench.start("custom-frame")
    bench["add-frame.nodes"].fill("constructor")
    bench["add-frame.nodes"].press("Enter")
    bench.page.keyboard.type("700\n1500")
    bench["key-frame.nodes.constructor"].fill("__proto__")
    bench["key-frame.nodes.constructor"].press("Tab")
    expect(bench.field("frame.nodes.__proto__.0")).to_be_focused()
    bench["add-frame.loads"].click()
    bench.page.keyboard.type("__proto__\n5")
    bench["up-frame.loads.1"].click()
    bench["remove-frame.members.5"].click()
    bench["more-frame.material"].click()
    bench.field("frame.material.modulus").fill("190")
    frame = tomllib.loads(bench.saved())["frame"]
    assert frame["nodes"]["__proto__"] == [700, 1500]
    assert frame["loads"] == [{"node": "__proto__", "x": "5 kN"}, {"node": "top_left", "x": "20 kN"}]
    assert "tie" not in [member["name"] for member in frame["members"]]
    assert frame["material"] == {"library": "cast-steel-45L", "modulus": "190 GPa"}
    bench.field("frame.material.modulus").fill("")
    bench.field("frame.kind").select_option("mill")
    expect(bench["at-frame.span"]).to_contain_text("missing")
    bench["add-part"].click()
    bench.page.get_by_role("button", name="Melt", exact=True).click()
    bench.field("melt.library").select_option("ldpe")
    data = tomllib.loads(bench.saved())
    assert (data["melt"], data["frame"]["material"], "nodes" in data["frame"]) == ("ldpe", "cast-steel-45L", False)


def test_a_faulty_file_opens_to_be_mended_and_its_text_stays_text(bench):
    name = "<img src=x><b>a"
    bench.open(
        "own.toml",
        f"""
        [roll]
        material = "steel-40X"
        segments = [{{ name = "{name}", diameter = "2 in", length = 500, keyways = 0 }}]
        "{name}" = 1
        bearings = "here"
        load = {{ forces = [{{ at = 250, vertical = 2 }}] }}
        """,
    )
    bench.settled("faulty")
    expect(bench["unit-roll.load.forces.0.vertical"]).to_be_hidden()
    expect(bench["verdict"]).to_contain_text(name)
    bench[f"remove-roll.{name}"].click()
    bench.field("roll.bearings").fill("")
    bench.field("roll.load.forces.0.vertical").fill("3")
    expect(bench["unit-roll.load.forces.0.vertical"]).to_have_text("kN")
    bench.settled()
    expect(bench["view"].locator("table")).to_contain_text(name)
    expect(bench["view"].locator(".checks")).to_contain_text(name)
    expect(bench.page.locator("main :is(b, img)")).to_have_count(0)
    bench["new"].click()
    bench[f"template-{ROLL}"].click()
    expect(bench["replace"]).to_be_visible()


def test_the_sample_table_runs_as_a_family(bench, tmp_path):
    bench.start(ROLL)
    bench["view-family"].click()
    with bench.download("sample").open(encoding="utf-8-sig", newline="") as file:
        (base,) = csv.DictReader(file)
    rows = [base, base | {"name": "<i>heavy", "roll.load.separating_force [kN]": "900"}]
    rows.append(base | {"name": "bad", "roll.barrel.length [mm]": "long"})
    with (tmp_path / "rows.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([base, *(row.values() for row in rows)])
    bench["table-file"].set_input_files(tmp_path / "rows.csv")
    expect(bench["rows"].locator(".status")).to_have_text(["passes", "fails", "bad input"])
    bench.page.reload()
    mass = cadroll.optimise(tomllib.loads(template_text(ROLL)))["roll.optimised.mass_kg"]
    expect(bench["rows"].locator("tbody tr").first).to_contain_text(f"{mass:.1f}")
    assert "<i>heavy" in bench.download("file-summary.csv").read_text(encoding="utf-8-sig")
