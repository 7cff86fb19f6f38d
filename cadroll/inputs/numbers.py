"""Numbers as people type them: decimal commas, spaces in thousands, powers of ten."""

import re
import unicodedata

from cadroll.i18n import tr

_SUPERSCRIPTS = "⁻⁰¹²³⁴⁵⁶⁷⁸⁹ⁿ"
_PLAIN = {0x2212: "-", 0x2013: "-", 0x2019: "'", 0x2044: "/", 0x200B: None}
_NUMBER = re.compile(
    r"(?P<digits>[+-]?(?:\d{1,3}(?:[ ']\d{3})+(?!\d)(?:[.,]\d*)?|\d[\d.,]*|[.,]\d+))"
    r"(?:(?:[eEеЕ]| ?[x×·*] ?10\^)(?P<power>[+-]?\d{1,3}))?",
    re.ASCII,
)
_DIAMETER_SIGN = re.compile(r"^[Øø⌀∅ΦφФф] ?(?=\d)")
_INCH_FRACTION = re.compile(
    r"(?:(?P<whole>\d{1,4})[ -])?(?P<above>\d{1,2})/(?P<below>2|4|8|16|32|64) ?(?=in|дюйм|\"|′′)", re.IGNORECASE
)


def tidy(text: str) -> str:
    """Plain spaces, signs and digits in place of the typographic ones."""
    text = re.sub(f"[{_SUPERSCRIPTS}]+", lambda power: "^" + power[0], text.replace("º", "°"))
    # Or 1½ would become 11/2.
    text = re.sub(r"(?<=\d)(?=[¼-¾⅐-⅞])", " ", text)
    text = unicodedata.normalize("NFKC", text).translate(_PLAIN)
    return " ".join(text.split())


def read_two_ways(text: str, whole: str, decimal: str) -> ValueError:
    return ValueError(
        tr(
            "“{found}” can be read in two ways; write {whole} or {decimal}",
            found=text[:80],
            whole=whole,
            decimal=decimal,
        )
    )


def split_number(text: str) -> tuple[float, str]:
    """The number that `text` starts with, and the rest. Raises ValueError, with the cure, rather than guess."""
    clean = _DIAMETER_SIGN.sub("", tidy(text))
    if (inches := _INCH_FRACTION.match(clean)) and int(inches["above"]) < int(inches["below"]):
        return int(inches["whole"] or 0) + int(inches["above"]) / int(inches["below"]), clean[inches.end() :]
    match = _NUMBER.match(clean)
    if not match:
        raise ValueError(tr("found “{found}”; wanted a number", found=text[:80]))
    digits = match["digits"].replace(" ", "").replace("'", "")
    if re.fullmatch(r"[+-]?[1-9]\d{0,2},\d{3}", match["digits"]) and not match["power"]:
        raise read_two_ways(text, digits.replace(",", ""), digits.replace(",", "."))
    for thousands, decimal in (",.", ".,"):
        grouped = re.fullmatch(rf"[+-]?[1-9]\d{{0,2}}([{thousands}]\d{{3}})+([{decimal}]\d+)?", digits)
        if grouped and (grouped[2] or digits.count(thousands) > 1):
            digits = digits.replace(thousands, "")
            break
    try:
        value = float(f"{digits.replace(',', '.')}e{match['power'] or 0}")
    except ValueError:
        raise ValueError(tr("found “{found}”; wanted a number", found=text[:80])) from None
    return value, clean[match.end() :].strip()
