"""Letters that look the same in the Latin and the Cyrillic alphabets."""

import re

_CYRILLIC, _LATIN = "АВЕКМНОРСТУХаеорсухкіІ", "ABEKMHOPCTYXaeopcyxkiI"
_TO_LATIN, _TO_CYRILLIC = str.maketrans(_CYRILLIC, _LATIN), str.maketrans(_LATIN[:-2], _CYRILLIC[:-2])


def in_latin(text: str) -> str:
    return text.translate(_TO_LATIN)


def in_cyrillic(text: str) -> str:
    return text.translate(_TO_CYRILLIC)


def _unmixed(word: re.Match[str]) -> str:
    if word[0].isascii() or not re.search("[A-Za-z]", word[0]):
        return word[0]
    return in_latin(word[0]) if in_latin(word[0]).isascii() else in_cyrillic(word[0])


def unmixed(text: str) -> str:
    """With each word that mixes the two alphabets put into one."""
    return re.sub(r"[^\W\d_]+", _unmixed, text)
