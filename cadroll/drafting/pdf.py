"""Sheets as a true-size vector PDF. The stroke font goes in as a Type 3 font, so text can be searched and copied."""

import cmath
import math
import zlib
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

from cadroll.drafting import font
from cadroll.drafting.marks import PATTERNS, PENS, Box, DrawnSheet, Hatching, Text
from cadroll.drafting.model import Pen

_POINTS_PER_MM = 72 / 25.4
_COLOURS = {"black": "0 0 0", "red": "0.8 0.1 0.1", "blue": "0.1 0.3 0.8"}
_CODES_PER_FONT = 100


def _path(points: Iterable[complex]) -> str:
    return " ".join(f"{point.real:.3f} {point.imag:.3f} {'l' if index else 'm'}" for index, point in enumerate(points))


def _pen(pen: Pen) -> str:
    weight, dashes, colour = PENS[pen]
    return f"{weight} w [{' '.join(map(str, dashes))}] 0 d {_COLOURS[colour]} RG"


def _hatching(hatching: Hatching) -> Iterator[str]:
    degrees, spacing, pen = PATTERNS[hatching.hatch]
    rings = [[complex(*xy) for xy in ring.coords] for ring in (hatching.area.exterior, *hatching.area.interiors)]
    yield f"q {' '.join(map(_path, rings))} W* n {_pen(pen)}"
    for angle in degrees:
        way = cmath.rect(1, math.radians(angle))
        box = Box.around(point / way for point in rings[0])
        for line in range(math.ceil(box.low.imag / spacing), math.floor(box.high.imag / spacing) + 1):
            yield _path(complex(end.real, line * spacing) * way for end in (box.low, box.high))
    yield "S Q"


def _text(text: Text, codes: dict[str, int]) -> str:
    across, up, start = text.along * text.height * text.squeeze, text.along * 1j * text.height, text.start
    matrix = " ".join(f"{point.real:.4f} {point.imag:.4f}" for point in (across, up, start))
    shown, current = [], -1
    for sign in text.text:
        page, code = divmod(codes.setdefault(sign, len(codes)), _CODES_PER_FONT)
        shown.append(f"{f'> Tj /F{page} 1 Tf <' * (page != current)}{code + 32:02x}")
        current = page
    return f"BT {matrix} Tm {''.join(shown).removeprefix('> Tj ')}> Tj ET"


def _unicode(text: str) -> str:
    return text.encode("utf-16-be", "replace").hex()


def _stream(content: str) -> str:
    data = zlib.compress(content.encode("ascii")).decode("latin-1")
    return f"<< /Length {len(data)} /Filter /FlateDecode >>\nstream\n{data}\nendstream"


@cache
def _glyph(sign: str) -> str:
    strokes, advance, _, _ = font.glyph(sign)
    # Typst, which pictures the sheets for the workbench, takes the four lines of «м» for a box; so they go in pairs.
    pieces = (piece for stroke in strokes for piece in ((stroke[:3], stroke[2:]) if len(stroke) == 5 else (stroke,)))
    paths = " ".join(_path(complex(*point) * 1000 for point in piece) + " S" for piece in pieces)
    return _stream(f"{advance * 1000:.1f} 0 -100 -500 {advance * 1000 + 100:.0f} 1500 d1 85 w 1 J 1 j [] 0 d {paths}")


class Page(NamedTuple):
    """Drawn once, for a file of its own and for the set's. `signs` are its characters, in the order of their codes."""

    title: str
    paper: complex
    stream: str
    signs: list[str]


class _File:
    def __init__(self) -> None:
        self.objects: list[bytes] = []
        self.glyphs: dict[str, str] = {}

    def add(self, body: str) -> str:
        self.objects.append(body.encode("latin-1"))
        return f"{len(self.objects)} 0 R"

    def font(self, signs: list[str]) -> str:
        self.glyphs |= {sign: self.add(_glyph(sign)) for sign in signs if sign not in self.glyphs}
        drawn = [f"/g{index} {self.glyphs[sign]}" for index, sign in enumerate(signs)]
        meanings = "\n".join(f"<{index + 32:02x}> <{_unicode(sign)}>" for index, sign in enumerate(signs))
        to_unicode = _stream(
            "/CIDInit /ProcSet findresource begin 12 dict begin begincmap /CMapName /Sheet def /CMapType 2 def\n"
            f"1 begincodespacerange <00> <ff> endcodespacerange\n{len(signs)} beginbfchar\n{meanings}\nendbfchar\n"
            "endcmap CMapName currentdict /CMap defineresource pop end end"
        )
        return self.add(
            "<< /Type /Font /Subtype /Type3 /FontBBox [-100 -500 2000 1500] /FontMatrix [0.001 0 0 0.001 0 0] "
            f"/CharProcs << {' '.join(drawn)} >> /FirstChar 32 /LastChar {31 + len(signs)} "
            f"/ToUnicode {self.add(to_unicode)} "
            f"/Encoding << /Differences [32 {' '.join(f'/g{index}' for index in range(len(signs)))}] >> "
            f"/Widths [{' '.join(f'{font.glyph(sign).advance * 1000:.1f}' for sign in signs)}] >>"
        )

    def page(self, page: Page, parent: str) -> str:
        fonts = " ".join(
            f"/F{index} {self.font(page.signs[start : start + _CODES_PER_FONT])}"
            for index, start in enumerate(range(0, len(page.signs), _CODES_PER_FONT))
        )
        size = page.paper * _POINTS_PER_MM
        return self.add(
            f"<< /Type /Page /Parent {parent} /MediaBox [0 0 {size.real:.3f} {size.imag:.3f}] "
            f"/Resources << /Font << {fonts} >> >> /Contents {self.add(page.stream)} >>"
        )

    def bookmarks(self, titles: Sequence[str], pages: Sequence[str]) -> str:
        first = len(self.objects) + 1
        last = first + len(pages) - 1
        for number, (title, page) in enumerate(zip(titles, pages, strict=True), first):
            links = f"/Prev {number - 1} 0 R " * (number > first) + f"/Next {number + 1} 0 R " * (number < last)
            self.add(f"<< /Title <feff{_unicode(title)}> /Parent {last + 1} 0 R {links}/Dest [{page} /Fit] >>")
        return self.add(f"<< /Type /Outlines /First {first} 0 R /Last {last} 0 R /Count {len(pages)} >>")

    def finished(self, root: str, info: str) -> bytes:
        data, table = bytearray(b"%PDF-1.6\n%\xe2\xe3\xcf\xd3\n"), "0000000000 65535 f \n"
        for index, body in enumerate(self.objects, 1):
            table += f"{len(data):010d} 00000 n \n"
            data += b"%d 0 obj\n%b\nendobj\n" % (index, body)
        count = len(self.objects) + 1
        trailer = f"trailer\n<< /Size {count} /Root {root} /Info {info} >>\nstartxref\n{len(data)}\n%%EOF\n"
        return bytes(data) + f"xref\n0 {count}\n{table}{trailer}".encode("ascii")


def page_of(sheet: DrawnSheet) -> Page:
    codes: dict[str, int] = {}
    content = [f"{_POINTS_PER_MM:.6f} 0 0 {_POINTS_PER_MM:.6f} 0 0 cm 1 J 1 j"]
    content += [line for group in sheet.groups for hatching in group.hatchings for line in _hatching(hatching)]
    for group in sheet.groups:
        content += [f"{_pen(stroke.pen)} {_path(stroke.points)} S" for stroke in (*group.strokes, *group.loose)]
        content += [f"{_path(fill)} f" for fill in group.fills]
        content += [_pen("text"), *(_text(text, codes) for text in group.texts if text.text)]
    return Page(sheet.title, sheet.paper, _stream("\n".join(content)), list(codes))


def pdf_file(title: str, pages: Sequence[Page]) -> bytes:
    file = _File()
    tree = file.add("")  # the pages name it, and it names them
    kids = [file.page(page, tree) for page in pages]
    file.objects[0] = f"<< /Type /Pages /Kids [{' '.join(kids)}] /Count {len(kids)} >>".encode("ascii")
    marks = f"/Outlines {file.bookmarks([page.title for page in pages], kids)} " if len(pages) > 1 else ""
    root = file.add(f"<< /Type /Catalog /Pages {tree} {marks}/ViewerPreferences << /PrintScaling /None >> >>")
    return file.finished(root, file.add(f"<< /Title <feff{_unicode(title)}> /Producer (cadroll) >>"))
