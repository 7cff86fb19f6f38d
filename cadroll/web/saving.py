"""Between a design file and the data that the page edits."""

import math
import tomllib
from contextlib import suppress
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import AbstractTable, InlineTable

from cadroll.i18n import tr
from cadroll.inputs.encodings import decode
from cadroll.inputs.errors import refusal
from cadroll.inputs.files import check_before_parsing, parse_design
from cadroll.inputs.limits import LARGEST_DESIGN_FILE, check_extent, is_too_long
from cadroll.output.design_text import inline


def editable(value: Any) -> Any:
    """`value` as both JSON and TOML can hold it. A null is a key left out; what no file takes becomes text."""
    check_extent(value, any_digits=True)
    return _editable(value)


def _editable(value: Any) -> Any:
    if isinstance(value, dict):
        return {_editable(key): _editable(item) for key, item in value.items() if item is not None}
    if isinstance(value, list):
        return [_editable(item) for item in value]
    if (isinstance(value, int) and not is_too_long(value)) or (isinstance(value, float) and math.isfinite(value)):
        return value
    return "" if value is None else str(value).encode(errors="replace").decode()


def opened(content: bytes, file: str) -> dict[str, Any]:
    """A file's data, and its text for the comments in it. Bad values are let in, to be mended in the form."""
    data = editable(parse_design(content, file))
    if not data:
        raise refusal("", tr("This is not a design file."), file)
    return {"data": data, "source": decode(content, file)}


def _same(old: Any, new: Any) -> bool:
    """Equal, where true is not 1."""
    if isinstance(old, dict) and isinstance(new, dict):
        return old.keys() == new.keys() and all(_same(old[key], new[key]) for key in new)
    if isinstance(old, list) and isinstance(new, list):
        return len(old) == len(new) and all(map(_same, old, new))
    return bool(old == new) and isinstance(old, bool) == isinstance(new, bool)


def _update(table: Any, old: dict[str, Any], new: dict[str, Any], depth: int = 0) -> None:
    """Change in `table` only what differs, so that its comments and layout stay."""
    for key in old.keys() - new.keys():
        del table[key]
    for key, value in new.items():
        before = old.get(key)
        if _same(before, value):
            continue
        if isinstance(value, dict) and isinstance(before, dict) and not isinstance(table[key], InlineTable):
            _update(table[key], before, value, depth + 1)
        elif isinstance(value, list) and isinstance(before, list) and len(before) == len(value):
            for index, item in enumerate(value):
                entry = table[key][index]
                if isinstance(entry, AbstractTable) and not isinstance(entry, InlineTable) and isinstance(item, dict):
                    _update(entry, before[index], item, depth + 2)
                elif not _same(before[index], item):
                    table[key][index] = inline(item)
        elif isinstance(value, dict) and before is None and (depth == 0 or (depth == 1 and len(value) > 3)):
            section = tomlkit.table()
            _update(section, {}, value, depth + 1)
            table[key] = section
        else:
            table[key] = inline(value)


def saved(source: str, data: dict[str, Any]) -> str:
    """TOML that reads back as `data`. It keeps the comments of `source`, unless that cannot be edited in place."""
    for start in (source if len(source) <= LARGEST_DESIGN_FILE else "", ""):
        with suppress(TOMLKitError, ValueError, LookupError, TypeError, RecursionError):
            check_before_parsing(start)
            document = tomlkit.parse(start)
            _update(document, tomllib.loads(start), data)
            if _same(tomllib.loads(text := tomlkit.dumps(document)), data):
                return text
    return tomlkit.dumps(data)
