"""A sheet as DXF R2013. The main view is full size in model space, and the frame is scaled up round it."""

import cmath
import io
import math
import re
from dataclasses import replace
from typing import Any, cast

import ezdxf
from ezdxf.entities import Dimension
from ezdxf.enums import TextEntityAlignment
from ezdxf.layouts.base import BaseLayout

from cadroll.drafting import font
from cadroll.drafting.dimensions import GAP, OVERSHOOT
from cadroll.drafting.marks import (
    ARROW,
    PATTERNS,
    PENS,
    SMALL_TEXT,
    TEXT,
    DrawnSheet,
    Group,
    Hatching,
    Measurement,
    Stroke,
    Text,
    rectangle,
)
from cadroll.drafting.model import DIAMETER
from cadroll.geometry.figures import pair
from cadroll.geometry.regions import rings
from cadroll.i18n import number

_DIMENSION_STYLE = "CADROLL"
_COLOURS = {"black": 7, "red": 1, "blue": 5}
# LibreCAD picks its dashes by these names.
_LINE_TYPES = {"centre": "CENTER2", "hidden": "DASHED2", "phantom": "DIVIDE2"}
_ALIGNMENTS = {0.0: TextEntityAlignment.LEFT, 0.5: TextEntityAlignment.CENTER, 1.0: TextEntityAlignment.RIGHT}
_ANSI_SPACING = 3.175
# CAD programs read %%, a backslash and a caret as codes, and agree on no escape. Text is split there instead.
_CODES = re.compile(r"(?<=%)(?=%)|(?<=[\\^])(?=.)")


def _degrees(direction: complex) -> float:
    return round(math.degrees(cmath.phase(direction)), 9)


class _Writer:
    def __init__(self, sheet: DrawnSheet, librecad: bool) -> None:
        self.sheet, self.zoom, self.librecad = sheet, 1 / sheet.scale, librecad
        self.document: Any = ezdxf.new("R2013", units=4)  # type: ignore[attr-defined]
        self.space = self.document.modelspace()
        self._set_up_styles()
        self._set_up_view()

    def at(self, point: complex) -> tuple[float, float]:
        return round(point.real * self.zoom, 8), round(point.imag * self.zoom, 8)

    def _set_up_styles(self) -> None:
        document = self.document
        document.styles.add(font.NAME, font="isocpeur.ttf")
        for pen, (weight, dashes, colour) in PENS.items():
            if dashes:
                pattern = [sum(dashes), *(length * (-1) ** index for index, length in enumerate(dashes))]
                document.linetypes.add(_LINE_TYPES[pen], pattern)
            document.layers.add(
                pen.upper(),
                color=_COLOURS[colour],
                lineweight=round(weight * 100),
                linetype=_LINE_TYPES.get(pen, "Continuous"),
            )
        style = document.dimstyles.add(_DIMENSION_STYLE)
        style.update_dxf_attribs(
            {
                "dimtxsty": font.NAME,
                "dimscale": self.zoom,
                "dimlfac": 1,
                "dimtxt": TEXT,
                "dimasz": ARROW,
                "dimtsz": 0,
                "dimgap": GAP,
                "dimexe": OVERSHOOT,
                "dimexo": 0,
                "dimtad": 1,
                "dimtih": 0,
                "dimtoh": 0,
                "dimtofl": 1,
                "dimdec": 2,
                "dimadec": 2,
                "dimzin": 8,
                "dimazin": 2,
                "dimdsep": ord(number(0.5)[1]),
                "dimlunit": 2,
                "dimlwd": -1,
                "dimlwe": -1,
                "dimclrd": 256,
                "dimclre": 256,
                "dimclrt": 256,
                "dimcen": 0,
            }
        )
        style.copy_to_header(document)
        # Dashes are sized for model space, so a layout must not scale them again.
        for name, value in (("$LTSCALE", self.zoom), ("$PSLTSCALE", 0), ("$LWDISPLAY", 1), ("$TEXTSTYLE", font.NAME)):
            document.header[name] = value

    def _set_up_view(self) -> None:
        """Opens on the whole sheet, and plots from a layout of the paper's true size."""
        paper, corner = self.sheet.paper, self.at(self.sheet.paper)
        self.space.reset_extents((0, 0, 0), (*corner, 0))
        self.space.reset_limits((0, 0), corner)
        for name, value in (("$EXTMIN", (0, 0, 0)), ("$EXTMAX", (*corner, 0)), ("$LIMMAX", corner)):
            self.document.header[name] = value
        self.document.set_modelspace_vport(corner[1] * 1.05, self.at(paper / 2))
        layout = self.document.layout("Layout1")
        layout.page_setup(size=pair(paper), margins=(0, 0, 0, 0), units="mm")
        layout.dxf_layout.dxf.layout_flags = 0  # its own $PSLTSCALE
        layout.add_viewport(pair(paper / 2), pair(paper), self.at(paper / 2), corner[1], dxfattribs={"layer": "FORM"})

    def stroke(self, target: BaseLayout, stroke: Stroke) -> None:
        layer, points = {"layer": stroke.pen.upper()}, stroke.points
        closed = abs(points[0] - points[-1]) < 1e-7
        if (centre := stroke.centre) is not None:
            # An end that was trimmed lies on a chord.
            radius = round(max(abs(point - centre) for point in points) * self.zoom, 8)
            if closed:
                target.add_circle(self.at(centre), radius, layer)
            else:
                angles = _degrees(points[0] - centre), _degrees(points[-1] - centre)
                target.add_arc(self.at(centre), radius, *angles, dxfattribs=layer)
        elif len(points) == 2:
            target.add_line(self.at(points[0]), self.at(points[1]), layer)
        else:
            target.add_lwpolyline(map(self.at, points[:-1] if closed else points), "xy", close=closed, dxfattribs=layer)

    def fill(self, target: BaseLayout, points: tuple[complex, ...], layer: str) -> None:
        for index in range(1, len(points) - 1):
            target.add_solid([self.at(point) for point in (points[0], *points[index : index + 2])], {"layer": layer})

    def text(self, text: Text) -> None:
        pieces, start = _CODES.split(text.text), text.start
        for piece in pieces:
            part = text if len(pieces) == 1 else replace(text, text=piece, at=start, align=0)
            start += text.along * text.height * text.squeeze * sum(font.glyph(sign).advance for sign in piece)
            # A caret is written with a space; a second one keeps ezdxf from dropping it at the end of a piece.
            entity = self.space.add_text(
                part.text.replace("^", "^  ").replace(DIAMETER, "%%c"),
                dxfattribs={
                    "layer": "TEXT",
                    "style": font.NAME,
                    "height": part.height * self.zoom,
                    "width": part.squeeze,
                    "rotation": _degrees(part.along),
                },
            )
            if part.tight and len(piece) > 2:
                ends = self.at(part.start), self.at(part.start + part.along * part.width)
                entity.set_placement(*ends, align=TextEntityAlignment.FIT)
            else:
                entity.set_placement(self.at(part.at), align=_ALIGNMENTS[part.align])

    def hatching(self, hatching: Hatching) -> None:
        """ANSI31 is the one pattern that every reader has, so cross-hatching is two of it."""
        degrees, spacing, pen = PATTERNS[hatching.hatch]
        step, area = spacing * self.zoom, hatching.area.simplify(0.005)
        for angle in degrees:
            hatch = self.space.add_hatch(color=256, dxfattribs={"layer": pen.upper()})
            line = [angle, (0, 0), pair(cmath.rect(step, math.radians(angle + 90))), []]
            hatch.set_pattern_fill("ANSI31", color=256, style=0, definition=[line])
            hatch.dxf.pattern_scale, hatch.dxf.pattern_angle = step / _ANSI_SPACING, angle - 45
            for index, ring in enumerate(rings(area)):
                hatch.paths.add_polyline_path([self.at(complex(*xy)) for xy in ring], flags=int(not index))

    def _definition(self, measure: Measurement) -> dict[str, Any]:
        points = [self.at(point) for point in measure.points]
        if measure.kind == "linear":
            return {
                "dimtype": 0,
                "defpoint2": points[0],
                "defpoint3": points[1],
                "defpoint": points[2],
                "angle": _degrees(measure.along),
            }
        return {"dimtype": 4 if measure.kind == "radius" else 3, "defpoint": points[0], "defpoint4": points[1]}

    def dimension(self, group: Group, measure: Measurement) -> None:
        text, *small = group.texts[: _own_texts(measure)]
        width = max(((each.start - text.start) / text.along).real + each.width for each in (text, *small))
        centre = text.start + text.along * complex(width, text.height) / 2
        stack = ""
        if measure.stacked:
            stack = rf"{{\H{SMALL_TEXT / TEXT:.2f}x;\S{'^ '.join(measure.stacked)};}}"
        middle = self.at(centre)
        block = self.document.blocks.new_anonymous_block("D")
        for stroke in group.strokes:
            self.stroke(block, stroke)
        for fill in group.fills:
            self.fill(block, fill, "DIMENSION")
        block.add_mtext(
            _formatted(text.text) + stack,
            {
                "layer": "DIMENSION",
                "style": font.NAME,
                "char_height": text.height * self.zoom,
                "insert": middle,
                "attachment_point": 5,
                "rotation": _degrees(text.along),
            },
        )
        drawn = measure.on_paper * self.zoom
        factor = measure.measured / drawn if drawn else 1.0
        to_scale = math.isclose(factor, 1, rel_tol=1e-7)
        # LibreCAD ignores a dimension's own factor, so an enlarged or a broken one has its number written out.
        wording = measure.wording if to_scale else text.text
        definition = self._definition(measure)
        if self.librecad and measure.kind in ("linear", "diameter") and width > measure.on_paper:
            # LibreCAD moves text that is wider than its dimension aside by this much, wherever it was put.
            middle = self.at(centre - text.along * ((width + measure.on_paper) / 2 + GAP))
        definition["dimtype"] |= 32 | 128  # it owns its block; its text was placed
        entity = self.space.new_entity(
            "DIMENSION",
            definition
            | {
                "layer": "DIMENSION",
                "dimstyle": _DIMENSION_STYLE,
                "geometry": block.name,
                "text_midpoint": middle,
                "text": _formatted(wording) + stack,
                "attachment_point": 5,
                "actual_measurement": measure.measured,
            },
        )
        if not to_scale:
            override = cast(Dimension, entity).override()
            override["dimlfac"] = factor
            override.commit()

    def group(self, group: Group) -> None:
        for hatching in group.hatchings:
            self.hatching(hatching)
        if group.measure:
            self.dimension(group, group.measure)
            group = Group(texts=group.texts[_own_texts(group.measure) :], loose=group.loose)
        for stroke in (*group.strokes, *group.loose):
            self.stroke(self.space, stroke)
        for fill in group.fills:
            self.fill(self.space, fill, "SYMBOL")
        for text in group.texts:
            self.text(text)


def _own_texts(measure: Measurement) -> int:
    """The number and its deviations."""
    return 1 + sum(map(bool, measure.stacked))


def _formatted(text: str) -> str:
    """For a dimension, whose text is MTEXT."""
    return re.sub(r"([\\{}])", r"\\\1", text).replace("%%", "% %").replace("^", "^ ").replace(DIAMETER, "%%c")


def dxf_file(sheet: DrawnSheet, *, librecad: bool = False) -> bytes:
    writer, stream = _Writer(sheet, librecad), io.StringIO()
    writer.stroke(writer.space, rectangle(0j, sheet.paper, "form"))
    for group in sheet.groups:
        writer.group(group)
    writer.document.write(stream)
    return stream.getvalue().encode("utf-8")
