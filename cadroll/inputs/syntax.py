"""The slips that people make in TOML and JSON, each told by its real cause."""

import re
from collections.abc import Iterator

from cadroll.i18n import mark, tr
from cadroll.inputs.encodings import UNREADABLE, unreadable_message
from cadroll.inputs.errors import cyrillic_letter
from cadroll.inputs.lookalikes import in_latin

# A string that is not closed runs to the end of its line, so that no text is searched twice.
_TEXT_OR_COMMENT = re.compile(
    r'''"""(?:[^"\\]|\\.|"(?!""))*+(?:"{3,5})?|'{3}(?:[^']|'(?!''))*+(?:'{3,5})?'''
    r"""|"(?:[^"\\\n]|\\[^\n])*+"?|'[^'\n]*+'?|#[^\n]*+""",
    re.DOTALL,
)
_TRAILING_COMMA = mark("a comma stands after the last item; remove it")
_VALUE = r"[=:\[,]\s*+"
_EITHER = (
    (r"[“”«»„‘’]", mark('{found} is a typographic quotation mark; use straight ones: "')),
    (rf"{_VALUE}(?P<found>(?!true|false)(?i:true|false|yes|no|да|нет))\s*+(?:[,}}\]]|$)",
     mark("a switch is true or false, in small letters, and not {found}")),
    (rf"{_VALUE}(?P<found>[+-]?(?:\.\d++|\d++\.(?!\d)))",
     mark("{found} needs a digit on each side of its point, as in 0.25 or 5.0")),
    (r"[=:]\s*+(?P<found>[+-]?\d++,\d++)(?!\s*=)",
     mark("{found} has a decimal comma; write a point, or put the value in quotes")),
    (rf"{_VALUE}(?P<found>[+-]?0\d++)(?![\d:-])", mark("{found} starts with a zero; remove it, or put text in quotes")),
    (r"[=:\[]\s*+(?P<found>[+-]?\d[\d._]*+(?:[eE][+-]?\d++)?+ *+[^\s,}\]\"'=:][^,}\]=]*+)",
     mark('a value with a unit or a space in it goes in quotes: "{found}"')),
    (r"[=:]\s*+(?P<found>(?!(?:true|false|null|inf|nan)\b)[^\W\d][^,}\]=]*+)", mark('text goes in quotes: "{found}"')),
)  # fmt: skip
_JSON = (
    (r"//|/\*|#", mark("JSON has no comments; remove this one, or use TOML")),
    (r"'", mark("JSON takes only double quotes")),
    (r"(?:^|[{,])\s*+(?P<found>\w++)\s*+:", mark('text goes in quotes: "{found}"')),
    *_EITHER,
)
_TOML = (
    (r"^\s*+(?P<found>//|;)", mark("a comment starts with #, and not {found}")),
    (r"(?:^|[{,])\s*+(?P<found>[\w.]++)\s*+:", mark("put = after {found}, and not a colon")),
    (r"=\s*+(?:[,}]|$)", mark("a value is missing after =; give it, or remove the key")),
    *_EITHER,
    (r",\s*+}|^[^{\[]*=[^{\[]*,\s*+$|^[^{]*{.*},\s*+$", _TRAILING_COMMA),
)


def _blank(found: re.Match[str]) -> str:
    first, ends = found[0][0], "\n" * found[0].count("\n")
    return "#" if first == "#" else first + ends + first


def skeleton(text: str) -> str:
    """With each string emptied and each comment cut to its sign. The lines stay where they are."""
    return _TEXT_OR_COMMENT.sub(_blank, text)


def split_decimal(bare: str) -> tuple[int, str] | None:
    """The line and the message for a list such as [1,5, 2,5], which parses, but as four numbers."""
    for found in re.finditer(r"\[([\s\d,.#+-]++)\]", bare):
        items = [item.strip() for item in re.split(r",[\s#]", found[1].strip(" \t\n#,"))]
        pairs = [item for item in items if re.fullmatch(r"[\s#]*[+-]?\d+,\d+", item)]
        if pairs and len(items) > 1 and all(item.count(",") < 2 for item in items):
            pair = pairs[0].strip(" \t\n#")[:40]
            message = tr(
                "the comma in {found} may be a decimal one; write {decimal} for one number, or {two} for two",
                found=pair,
                decimal=pair.replace(",", "."),
                two=pair.replace(",", ", "),
            )
            return bare.count("\n", 0, found.start()) + 1, message
    return None


def _key_causes(bare: str) -> Iterator[str]:
    for key in re.findall(r"(?:^\s*+\[++|(?:^|[{,])(?=[^=,{]*+=))\s*+([\w.-]++)", bare):
        if not key.isascii() and in_latin(key).isascii():
            yield cyrillic_letter(key)
        elif not key.isascii():
            yield tr('keys are in Latin letters; a name of your own goes in quotes: "{found}"', found=key)


def _causes(line: str, reason: str, is_json: bool) -> Iterator[str]:
    bare = skeleton(line)
    if not is_json:
        bare = bare.removesuffix("#")
    if UNREADABLE in bare:
        yield unreadable_message(line)
    if re.search("overwrite|twice|Duplicate|redefine|immutable", reason):
        yield tr("this key or table is given a second time; keep one")
    if re.search(r"escape|hex value|Unescaped", reason):
        yield tr("a backslash in quotes must be doubled")
    if re.search(r"Unterminated|Illegal character '\\n'|control character|Expected \"'", reason):
        yield tr("a quotation mark is not closed")
    if not is_json:
        yield from _key_causes(bare)
    for pattern, message in _JSON if is_json else _TOML:
        if found := re.search(pattern, bare):
            yield tr(message, found=(found.groupdict().get("found") or found[0]).strip()[:80])
    if not is_json and ("Unclosed" in reason or bare.count("{") > bare.count("}")):
        yield tr("a bracket is not closed, or a comma is missing; a table in { } must stay on one line")
    yield tr("give each key its value, put commas between items, and close every bracket")


def parse_fault(text: str, error: Exception, is_json: bool) -> str:
    """The message for what `tomllib` or `json` could not parse."""
    reason, lines = str(error), text.rstrip().split("\n")
    place = re.search(r"line (\d+),? column (\d+)", reason)
    number, column = (int(place[1]), int(place[2])) if place else (len(lines), 0)
    # JSON's parser stops only at the bracket, which may be lines below the comma.
    position = getattr(error, "pos", 0) if is_json else 0
    before, after = text[: position + 1].rstrip().rstrip("}]").rstrip(), text[position:].lstrip(", \t\n")
    trailing = is_json and before.endswith(",") and after.startswith(("}", "]"))
    number = before.count("\n") + 1 if trailing else min(number, len(lines))
    # A program may write the whole file on one line.
    line = lines[number - 1]
    line = line.strip() if len(line) < 300 else line[max(column - 60, 0) :][:120]
    cause = tr(_TRAILING_COMMA) if trailing else next(_causes(line, reason, is_json))
    return tr("line {line} cannot be read: {cause}. The line: {text}", line=number, cause=cause, text=line[:120])
