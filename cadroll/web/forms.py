"""The input models as a tree of fields, in the present language. The page draws any part's form from it."""

from functools import cache
from typing import Any

from cadroll.designfile import file_model
from cadroll.i18n import current_language, tr, unit_label
from cadroll.report.choices import CHOICES
from cadroll.standards.tables import data_table

Node = dict[str, Any]

# A model that inherits these has them before its own sizes.
_LAST = ("limits", "optimise")


@cache
def _schema() -> Node:
    return file_model().model_json_schema()


def _resolved(schema: Node) -> Node:
    """Without references, and without the null that only says "may be left out"."""
    own = {key: value for key, value in schema.items() if key not in ("$ref", "anyOf")}
    if "$ref" in schema:
        return _resolved(_schema()["$defs"][schema["$ref"].rpartition("/")[2]]) | own
    options = [_resolved(option) for option in schema.get("anyOf", ()) if option.get("type") != "null"]
    # The page knows that a single value may stand for a table.
    options = [option for option in options if option.get("type") == "object"] or options
    # And that a pair, which does not fit a quantity's box, is edited as text.
    options = [option for option in options if "x-unit" in option] or options
    return options[0] | own if len(options) == 1 else own


def _choice(values: list[str]) -> Node:
    return {"kind": "choice", "options": [[value, tr(CHOICES.get(value, value))] for value in values]}


def _library(name: str) -> Node:
    title = "russian" if current_language() == "ru" else "name"
    return {"kind": "choice", "options": [[key, entry[title]] for key, entry in data_table(name).items()]}


def _table(schema: Node) -> Node:
    fields = []
    for key, own in schema.get("properties", {}).items():
        label, _, hint = tr(own.get("description", key)).partition(";")
        node = _library(schema["x-library"]) if key == "library" and "x-library" in schema else _node(own)
        node |= {"key": key, "label": label, "help": hint.strip(), "required": key in schema.get("required", ())}
        fields.append(node)
    fields.sort(key=lambda field: field["key"] in _LAST and 1 + _LAST.index(field["key"]))
    extra = schema.get("additionalProperties")
    return {
        "kind": "table",
        "fields": fields,
        "library": "x-library" in schema,
        "extra": _node(extra if isinstance(extra, dict) else {}) if extra else None,
    }


def _node(given: Node) -> Node:
    schema = _resolved(given)
    kind, default = schema.get("type"), {"default": schema.get("default")}
    if "discriminator" in schema:
        key, cases = schema["discriminator"]["propertyName"], schema["discriminator"]["mapping"]
        tables = {case: _node({"$ref": reference}) for case, reference in cases.items()}
        for table in tables.values():
            next(field for field in table["fields"] if field["key"] == key).update(_choice([*cases]), switches=True)
        return {"kind": "union", "by": key, "cases": tables}
    if "x-unit" in schema:
        unit = schema["x-unit"]
        return {"kind": "quantity", "unit": unit, "symbol": unit_label(unit), "bare": kind != "string"}
    if "enum" in schema or "const" in schema:
        return _choice(schema.get("enum") or [schema["const"]]) | default
    if kind == "object":
        return _table(schema)
    if "prefixItems" in schema:
        return {"kind": "tuple", "items": [*map(_node, schema["prefixItems"])]}
    if kind == "array":
        return {"kind": "list", "item": _node(schema.get("items", {}))}
    if kind in ("integer", "number"):
        return {"kind": "quantity", "unit": "", "symbol": "", "bare": True}
    return {"kind": {"boolean": "boolean", "string": "text"}.get(str(kind), "free")} | default


def design_form() -> Node:
    """A node's `kind` is table, union, list, tuple, quantity, choice, boolean, text or free."""
    return _node(_schema())
