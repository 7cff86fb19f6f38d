"""Reading files as people save them."""

import json
import re
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from cadroll.i18n import tr
from cadroll.inputs import limits
from cadroll.inputs.encodings import UNREADABLE, decode, unreadable_message
from cadroll.inputs.errors import InputError, Problem, reason_of, refusal
from cadroll.inputs.syntax import parse_fault, skeleton, split_decimal

# JSON can also spell half of a character, which no file can hold.
_NOT_TEXT = re.compile(f"[{UNREADABLE}\ud800-\udfff]")


def read_bytes(path: Path, largest: int) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(largest + 1)
    except FileNotFoundError:
        raise refusal("", tr("there is no such file; check the name and the folder"), str(path)) from None
    except OSError as error:
        message = tr("cannot be read ({reason}); check that it is a file and is not locked", reason=reason_of(error))
        raise refusal("", message, str(path)) from None
    if len(content) > largest:
        raise limits.too_large(largest, str(path))
    return content


def check_before_parsing(text: str, file: str = "") -> None:
    """Refuse what the parsers would misread, or would take seconds or gigabytes over."""
    if len(re.findall(r"[\"'#]", text)) > 10 * limits.MOST_VALUES:
        raise limits.too_many_values(file)
    bare = skeleton(text).replace("_", "")

    def line_of(found: re.Match[str]) -> str:
        return tr("line {line}", line=bare.count("\n", 0, found.start()) + 1)

    if max(map(bare.count, ",=[{")) > limits.MOST_VALUES:
        raise limits.too_many_values(file)
    if found := re.search(rf"(?:\.[^.,=\n]*+){{{limits.DEEPEST}}}", bare):
        raise limits.too_deep(line_of(found), file)
    if found := re.search(rf"(?<!\d)\d{{{limits.MOST_DIGITS + 1}}}", bare):
        raise limits.too_long(line_of(found), file)
    if split := split_decimal(bare):
        raise refusal(tr("line {line}", line=split[0]), split[1], file)


def _garbled(value: object, key: str = "") -> Iterator[Problem]:
    if isinstance(value, str) and _NOT_TEXT.search(value):
        yield Problem(key.lstrip("."), unreadable_message(value))
    elif isinstance(value, dict | list):
        for step, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from list(_garbled(step, key)) or _garbled(item, f"{key}.{step}")


def parse_design(content: bytes, file: str = "") -> dict[str, Any]:
    """The tables of a TOML or JSON design file."""
    if len(content) > limits.LARGEST_DESIGN_FILE:
        raise limits.too_large(limits.LARGEST_DESIGN_FILE, file)
    # Text pasted from a word processor or a web page has no-break spaces round its equals signs.
    text = re.sub(r"(?m)^[^\"'\n=]*+=[ \xa0]*", lambda key: key[0].replace("\xa0", " "), decode(content, file))
    is_json = bool(re.match(r"(?:\s++|//.*+)*+{", text))
    check_before_parsing(text, file)

    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        table: dict[str, Any] = {}
        for key, value in pairs:
            if key in table:
                raise refusal(_NOT_TEXT.sub("?", key[:80]), tr("is given twice; keep one"), file)
            table[key] = value
        return table

    try:
        data: dict[str, Any] = json.loads(text, object_pairs_hook=unique) if is_json else tomllib.loads(text)
    except RecursionError:
        raise limits.too_deep(file=file) from None
    except (json.JSONDecodeError, tomllib.TOMLDecodeError) as error:
        raise refusal("", parse_fault(text, error, is_json), file) from None
    limits.check_extent(data, file)
    if problems := list(_garbled(data)):
        raise InputError(problems, file)
    return data
