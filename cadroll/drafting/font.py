"""The sheets' own stroke font, so that text measures and prints the same on a machine with no fonts."""

import math
import re
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

from cadroll.geometry.profile import Point

# LibreCAD finds a font by the name of the text style.
NAME = "lc_opengost-br"
_CAPITAL, _LETTER_GAP, _WORD_GAP = 9.0, 2.7, 5.4
# The font's ellipsis is so short that 3…5 would be read as 3.5.
_TWINS = str.maketrans({"→": "->", "…": "..."})
_REPLACEMENT = "\ufffd"


class Glyph(NamedTuple):
    """In units of the text's height."""

    strokes: tuple[tuple[Point, ...], ...]
    advance: float
    low: float
    high: float


@cache
def _sources() -> dict[str, str]:
    text = (Path(__file__).parent / "fonts" / f"{NAME}.lff").read_text(encoding="utf-8")
    return {chr(int(code, 16)): body for code, body in re.findall(r"^\[(\w+)\].*\n((?:.+\n)*)", text, re.MULTILINE)}


def _bulged(start: Point, end: Point, bulge: float) -> list[Point]:
    """The points after `start` on an arc; the bulge is the tangent of a quarter of its sweep."""
    first, chord, sweep = complex(*start), complex(*end) - complex(*start), 4 * math.atan(bulge)
    centre = first + chord / 2 * complex(1, 1 / math.tan(sweep / 2))
    count = math.ceil(abs(sweep) / 0.3)
    turns = (sweep * step / count for step in range(1, count + 1))
    points = (centre + (first - centre) * complex(math.cos(turn), math.sin(turn)) for turn in turns)
    return [(point.real, point.imag) for point in points]


def _stroke(source: str) -> tuple[Point, ...]:
    points: list[Point] = []
    for vertex in source.split(";"):
        x, y, *bulge = (float(field.lstrip("A")) for field in vertex.split(","))
        point = (x / _CAPITAL, y / _CAPITAL)
        points += _bulged(points[-1], point, bulge[0]) if points and any(bulge) else [point]
    return tuple(points)


@cache
def glyph(character: str) -> Glyph:
    if character == " ":
        return Glyph((), _WORD_GAP / _CAPITAL, 0.0, 0.0)
    strokes = tuple(map(_stroke, _sources().get(character, _sources()[_REPLACEMENT]).split()))
    across, up = zip(*(point for stroke in strokes for point in stroke), strict=True)
    return Glyph(strokes, max(across) + _LETTER_GAP / _CAPITAL, min(up), max(up))


def missing(text: str) -> set[str]:
    return set(text) - _sources().keys() - {" "}


@lru_cache(maxsize=4096)
def extent(text: str) -> tuple[float, float, float]:
    """The width, and the lowest and highest ink, of text of height 1."""
    glyphs = [glyph(character) for character in text or " "]
    width = sum(item.advance for item in glyphs) - _LETTER_GAP / _CAPITAL
    return width, min(0.0, *(item.low for item in glyphs)), max(1.0, *(item.high for item in glyphs))


def width(text: str, height: float) -> float:
    return extent(text)[0] * height


def printable(text: str) -> str:
    """One line, with the signs that the font lacks turned into their plain twins."""
    return " ".join("".join(c if c.isprintable() else " " for c in text).translate(_TWINS).split())


def wrapped(text: str, height: float, room: float) -> list[str]:
    """Lines no wider than `room`. A word that is wider by itself is cut."""
    lines: list[str] = []
    for word in re.findall(r"\S+(?: × \S+)*", printable(text)):
        if lines and width(f"{lines[-1]} {word}", height) <= room:
            lines[-1] += f" {word}"
            continue
        lines.append("")
        for character in word:
            if lines[-1] and width(lines[-1] + character, height) > room:
                lines.append("")
            lines[-1] += character
    return lines
