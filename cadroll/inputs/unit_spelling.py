"""A unit as people type it, respelt in the symbols of `units.txt`."""

import re

from cadroll.i18n.units import RUSSIAN_UNITS
from cadroll.inputs.lookalikes import in_cyrillic
from cadroll.inputs.numbers import tidy

_SPELLINGS = {russian: english for english, russian in RUSSIAN_UNITS.items() if "/" not in russian} | {
    "Нм": "Nm", "кНм": "kNm", "Нмм": "Nmm", "даН": "daN", "кГ": "kgf", "сек": "s", "час": "h", "град": "deg",
    "лс": "PS", "mt": "t", "Mt": "t", "mK": "m*K", "мК": "m*K", "kgK": "kg*K", "кгК": "kg*K",
    "П": "P", "сП": "cP", "мл": "ml",
}  # fmt: skip
_SYMBOLS = {*RUSSIAN_UNITS, *_SPELLINGS, *_SPELLINGS.values()} | {
    "psi", "ksi", "lb", "lbs", "lbf", "ft", "inch", "mil", "pli", "hp", "sec", "hr", "degC", "degF", "C", "F", "tenmin",
}  # fmt: skip
# Milli and mega differ by one shift key, and nothing here is measured in these. Nor in dN, which is a slip for daN.
SLIPS = re.compile(r"\b(mPa|mN|mNm|Mm|mW|mJ|dN|мПа|мН|мВт|мДж)\b")
# Not mega, which could as well be milli, nor the Russian second, which could be Celsius.
_CASE_MATTERS = {"MN", "МН", "MW", "МВт", "MJ", "МДж", "с", "кГ", "Mt", "mK", "мК"}
_BY_FOLD = {symbol.casefold(): symbol for symbol in sorted(_SYMBOLS - _CASE_MATTERS)}
_WORD = re.compile(r"[^\W\d]+")


def _symbol(word: str, among_cyrillic: bool) -> str:
    """The everyday symbol that a word stands for, in either alphabet and any letter case; or else the word."""
    typed = (word, in_cyrillic(word)) if among_cyrillic else (word,)
    folded = () if any(map(SLIPS.match, typed)) else (_BY_FOLD.get(form.casefold()) for form in typed)
    symbol = next((form for form in (*typed, *folded) if form and form in _SYMBOLS), word)
    return _SPELLINGS.get(symbol, symbol)


def respelt(unit: str) -> str:
    """`кН·м` gives `kN*m`, and `KG/CM2` gives `kg/cm^2`. A word that is no everyday symbol stays as it is."""
    unit = re.sub(r"(?i)\bл\. ?с\b", "лс", re.sub(r"(?i)\bh\.p\b", "hp", tidy(unit)))
    unit = re.sub(r" ?/ ?\(?10 ?(min|мин)\.?\)?$", "/tenmin", unit, flags=re.IGNORECASE)
    unit = re.sub(r"[·⋅∙×•]|(?<=[^\W\d])(?:\. ?|-)(?=[^\W\d])", "*", unit).replace("**", "^")
    unit = re.sub(r"(?<=[^\W\d])\.(?= ?[/)*])", "", unit).rstrip(".")
    unit = re.sub(r"(?<=[^\W\d ])(?=°)|(?<=\d)(?=[KК°])", "*", unit)
    unit = re.sub(r"(?i:°|\bdeg|\bград)[ *]?([CСF])\b", lambda scale: "degF" if scale[1] == "F" else "degC", unit)
    unit = re.sub(r"°(?=[KК])", "", unit).replace("°", "deg").replace('"', "in").replace("′′", "in")
    among_cyrillic = not unit.isascii()
    unit = re.sub(rf"(?<!\^){_WORD.pattern}", lambda word: _symbol(word[0], among_cyrillic), unit)
    unit = re.sub(r"(?<=[A-Za-z])(-?\d)", r"^\1", unit)
    return "1" + unit if unit.startswith("/") else unit


def is_unit(text: str) -> bool:
    """Whether `text` is made of the symbols of everyday units, and nothing else."""
    if len(text) > 40 or re.match(r"(?!1/[^\W\d])\d", text):
        return False
    symbols = respelt(text)
    words = _WORD.findall(re.sub(r"\^(-?\d|[nN])", "", symbols))
    plain = bool(words and re.fullmatch(r"[\w*/^()., -]+", symbols))
    return text == "%" or (plain and all(word in _SYMBOLS or SLIPS.match(word) for word in words))
