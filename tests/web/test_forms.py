import re

from cadroll.i18n import speaking
from cadroll.report.choices import CHOICES
from cadroll.web import melt_fit, start
from cadroll.web.app import STATIC
from cadroll.web.forms import design_form
from cadroll.web.words import WORDS


def nodes(node, path=""):
    yield path, node
    children = [(field["key"], field) for field in node.get("fields", ())]
    children += [("*", child) for child in (node.get("extra"), node.get("item"), *node.get("items", ())) if child]
    for key, child in children:
        yield from nodes(child, f"{path}.{key}".lstrip("."))
    for case in node.get("cases", {}).values():
        yield from nodes(case, path)


def test_every_input_has_a_control_of_its_own_kind():
    assert [path for path, node in nodes(design_form()) if node["kind"] == "free"] == ["family.*"]


def test_a_field_has_its_label_help_and_unit():
    with speaking("ru"):
        found = dict(nodes(design_form()))
    assert found["roll.load.torque"].items() >= {"unit": "kN*m", "symbol": "кН·м", "bare": False}.items()
    assert ["steel-40X", "Сталь 40Х"] in found["roll.material.library"]["options"]
    bore = dict(nodes(design_form()))["roll.barrel.bore"]
    assert bore.items() >= {"label": "Bore", "help": "0 for solid", "bare": True, "required": False}.items()


def test_every_word_that_a_file_chooses_from_has_a_title():
    choices = [node for path, node in nodes(design_form()) if not path.endswith(("library", "language"))]
    offered = {value for node in choices for value, _ in node.get("options", ())}
    assert {value for value in offered if not re.search(r"\d", value)} == CHOICES.keys()


def test_the_page_uses_exactly_its_listed_words():
    text = "".join(path.read_text(encoding="utf-8") for path in STATIC.iterdir())
    assert set(re.findall(r'(?:\bwords\.|data-word="|data-label=")(\w+)', text)) == {
        *WORDS,
        *melt_fit.WORDS,
        *start.WORDS,
    }
