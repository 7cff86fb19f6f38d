"""The ways to draw leaders, balloons, datums, tolerance frames, roughness and view marks, best first."""

import cmath
import math
from collections.abc import Iterator
from itertools import product

from cadroll.drafting import font
from cadroll.drafting.context import ViewContext, figure
from cadroll.drafting.marks import (
    LARGE_TEXT,
    OUTWARD,
    TEXT,
    Box,
    Group,
    Stroke,
    Text,
    arc,
    arrow,
    rectangle,
    unit,
)
from cadroll.drafting.model import (
    Balloon,
    BareText,
    CuttingPlane,
    Datum,
    DetailMark,
    Leader,
    OnSurface,
    Roughness,
    Tolerance,
)
from cadroll.drafting.space import Option, lane

_FRAME = 7.0  # the height of a datum's or a tolerance's frame
_LENGTHS = (7, 11, 16, 22, 29, 37, 46, 57, 70, 85, 105)
# Strokes in a tolerance frame's first cell, about its middle.
_CHARACTERISTICS = {
    "runout": ((-1.5 - 2.2j, 1.5 + 2.2j),),
    "parallel": ((-2 - 2j, 2j), (-2j, 2 + 2j)),
    "perpendicular": ((-2.2 - 2j, 2.2 - 2j), (-2j, 2.2j)),
}


def _dot(at: complex) -> tuple[complex, ...]:
    return tuple(at + cmath.rect(0.6, math.tau * step / 10) for step in range(10))


def _slants(outward: complex, *, all_round: bool) -> list[tuple[float, complex]]:
    """Costs and offsets for the knee of a leader."""
    turns = [(0, 30), (1, 50), (3, 15), (4, 70), *([(12, 120), (12, 150), (14, 105), (14, 135)] if all_round else [])]
    return sorted(
        (
            (cost + 0.8 * length + (way > 0) / 2, outward * cmath.rect(length, math.radians(way * degrees)))
            for (cost, degrees), way, length in product(turns, (-1, 1), _LENGTHS)
        ),
        key=lambda slant: slant[0],
    )


def _shelf(start: complex, knee: complex, text: str, height: float) -> Group:
    run = math.copysign(font.width(text, height) + 2, (knee - start).real)
    at = knee + run / 2 + 1j * (1 - font.extent(text)[1] * height)
    return Group([Stroke((start, knee, knee + run), "symbol")], [Text(text, at, height)])


def _lanes(group: Group) -> list[Box]:
    start, knee, end = group.strokes[0].points
    return [lane(start, knee, 0.8), lane(knee, end, 1.5)]


def leader(note: Leader, context: ViewContext) -> Iterator[Option]:
    at = context.project(note.at)
    for cost, offset in _slants(OUTWARD[note.side], all_round=True):
        group = _shelf(at, at + offset, font.printable(note.text), TEXT)
        group.fills.append(arrow(at, -unit(offset)))
        yield Option(cost, [group], _lanes(group))


def balloon(item: Balloon, context: ViewContext) -> Iterator[Option]:
    """In rows and columns round the view."""
    at, text = context.project(item.at), str(item.position)
    choices, reaches = [], {outward: context.reach(outward) for outward in OUTWARD.values()}
    for outward, ring, step in product(OUTWARD.values(), range(5), range(-12, 13)):
        depth = reaches[outward] + 12 + 12 * ring - (at / outward).real
        if abs(slope := 6 * step / depth) > 0.15:
            cost = 0.4 * math.hypot(depth, 6 * step) + 6 * ring + 6 * abs(abs(slope) - 0.45)
            choices.append((cost, complex(depth, 6 * step) * outward))
    for cost, offset in sorted(choices, key=lambda choice: choice[0]):
        end = at + offset
        if context.eskd:
            group = _shelf(at, end, text, LARGE_TEXT)
            group.fills.append(_dot(at))
            # A wide berth, so that it is not read as part of a dimension.
            number = group.texts[0].box
            yield Option(cost, [group], _lanes(group), [number._replace(half=number.half + 4 + 1j)], over_the_part=True)
        else:
            size = max(5.0, font.width(text, LARGE_TEXT) / 2 + 2.2)
            strokes = [Stroke((at, end - unit(offset) * size), "symbol"), arc(end, size, 0, math.tau, "symbol")]
            group = Group(strokes, [Text(text, end - 0.5j * LARGE_TEXT, LARGE_TEXT)], [_dot(at)])
            yield Option(
                cost, [group], [lane(at, end, 0.8)], [Box(end, complex(size, size)).grown(2)], over_the_part=True
            )


def label(item: BareText, context: ViewContext) -> Iterator[Option]:
    at, text = context.project(item.at) - 0.5j * TEXT, font.printable(item.text)
    yield Option(0, [Group(texts=[Text(text, at)])])
    for distance, step in product(range(2, 62, 2), (2, 6, 0, 4, 1, 3, 5, 7)):
        yield Option(3.0 * distance, [Group(texts=[Text(text, at + cmath.rect(distance, step * math.pi / 4))])])


def _spots(surface: OnSurface, context: ViewContext) -> list[tuple[float, complex]]:
    start, end = context.project(surface.start), context.project(surface.end)
    count = min(int(abs(end - start) / 5), 7)
    spots = [(0.5 * abs(i), (start + end) / 2 + (end - start) * i / (2 * count + 1)) for i in range(-count, count + 1)]
    if omit := context.project.omit:
        gap = context.project((sum(omit) / 2, 0)).real
        return [spot for spot in spots if abs(spot[1].real - gap) > 6] or spots
    return spots


def datum_flag(foot: complex, outward: complex, stem: float, letter: str) -> tuple[Group, Box]:
    box = Box(foot + outward * (stem + 2 + _FRAME / 2), complex(_FRAME, _FRAME) / 2)
    strokes = [Stroke((foot, foot + outward * (stem + 2)), "symbol"), rectangle(box.low, box.high, "symbol")]
    triangle = (foot + outward * 1.7j, foot - outward * 1.7j, foot + outward * 3)
    return Group(strokes, [Text(letter, box.centre - 0.5j * TEXT)], [triangle]), box


def datum(item: Datum, context: ViewContext) -> Iterator[Option]:
    outward = OUTWARD[item.side]
    for (cost, foot), stem in sorted(product(_spots(item, context), _LENGTHS), key=lambda c: c[0][0] + c[1]):
        group, box = datum_flag(foot, outward, stem - 3, item.letter)
        yield Option(cost + stem, [group], [lane(foot, box.centre, 2)], [box])


def tolerance(item: Tolerance, context: ViewContext) -> Iterator[Option]:
    value = getattr(context.settings.runout, item.value) if isinstance(item.value, str) else item.value
    # ESKD writes a common datum's letters together.
    cells = [figure(value, 4), *([item.datums.replace("-", "") if context.eskd else item.datums] * bool(item.datums))]
    widths = [_FRAME, *(max(font.width(cell, TEXT) + 3, _FRAME) for cell in cells)]
    outward, half = OUTWARD[item.side], complex(sum(widths), _FRAME) / 2
    # The frame stands on its leader, or beside its bent end.
    shifts = [(0.0, 0.0), (0.5, half.real - 3.5), (0.5, 3.5 - half.real), (3.0, half.real + 4), (3.0, -half.real - 4)]
    choices = product(_spots(item, context), _LENGTHS, shifts if outward.imag else shifts[:1])
    for (cost, foot), stem, (extra, shift) in sorted(choices, key=lambda c: c[0][0] + 0.8 * c[1] + c[2][0]):
        knee = foot + outward * (stem + 1)
        box = Box(knee + shift + outward * (half.imag if outward.imag else half.real), half)
        path: tuple[complex, ...] = (foot, knee)
        if abs(shift) > half.real:
            path = (foot, box.centre - shift, box.centre - math.copysign(half.real, shift))
        group = Group([Stroke(path, "symbol"), rectangle(box.low, box.high, "symbol")], fills=[arrow(foot, -outward)])
        sign, corner = box.low + complex(_FRAME, _FRAME) / 2, box.low + _FRAME
        group.strokes += [Stroke(tuple(sign + p for p in points), "symbol") for points in _CHARACTERISTICS[item.kind]]
        if item.kind == "runout":
            group.fills.append(arrow(sign + 1.5 + 2.2j, unit(1.5 + 2.2j), 2.6))
        for cell, width in zip(cells, widths[1:], strict=True):
            group.strokes.append(Stroke((corner, corner + 1j * _FRAME), "symbol"))
            group.texts.append(Text(cell, corner + complex(width, _FRAME - TEXT) / 2))
            corner += width
        yield Option(cost + 0.8 * stem + extra, [group], [lane(foot, path[1], 2.5)], [box])


def roughness_sign(tip: complex, text: str, along: complex = 1, height: float = TEXT) -> tuple[Group, Box]:
    """The tick with its text under the bar, and the room that it takes."""
    short, long = cmath.rect(height * 1.15, math.tau / 3), cmath.rect(height * 2.3, math.tau / 6)
    bar = long + (font.width(text, height) + 1.2 if text else 0)
    stroke = Stroke(tuple(tip + along * point for point in (short, 0, long, bar)[: 4 if text else 3]), "symbol")
    texts = [Text(text, tip + along * (long + 0.6 - 1j * (height + 0.9)), height, along, align=0)] * bool(text)
    room = Box.around([complex(short.real, 1.5), bar])
    return Group([stroke], texts), Box(tip + along * room.centre, room.half, along)


def roughness_text(value: float) -> str:
    return f"Ra {figure(value, 3)}"


def roughness(item: Roughness, context: ViewContext) -> Iterator[Option]:
    text = roughness_text(
        getattr(context.settings.roughness, item.value) if isinstance(item.value, str) else item.value
    )
    outward, spots = OUTWARD[item.side], _spots(item, context)
    # The sign may stand on a surface only where it then reads from below or from the right.
    if item.side in ("above", "left") and item.start != item.end:
        for cost, foot in sorted(spots, key=lambda spot: spot[0]):
            group, box = roughness_sign(foot, text, outward * -1j)
            yield Option(cost, [group], solids=[box])
    width = font.width(text, TEXT) + 8
    choices = product(spots[:: 1 + len(spots) // 5], _slants(outward, all_round=False))
    for (cost, foot), (extra, offset) in sorted(choices, key=lambda c: c[0][0] + c[1][0]):
        knee = foot + offset
        tip, end = (knee + 4, knee + 8) if offset.real > 0 else (knee - width + 1, knee - width - 2)
        group, box = roughness_sign(tip, text)
        group.strokes.insert(0, Stroke((foot, knee, end), "symbol"))
        group.fills.append(arrow(foot, -unit(offset)))
        yield Option(cost + extra, [group], _lanes(group), [box])


def cutting_plane(plane: CuttingPlane, context: ViewContext, at_start: bool) -> Iterator[Option]:
    """One of its two ends."""
    start, end = context.project(plane.start), context.project(plane.end)
    sight, outward = unit(end - start) * -1j, unit(start - end if at_start else end - start)
    for gap, beside in product(range(2, 110, 3), (False, True)):
        near = (start if at_start else end) + outward * gap
        tip = near + outward * 5
        tail = tip - sight * 8
        middle = tail - sight * 3.5 if beside else tip - sight * 5 + outward * 4.5
        group = Group(
            [Stroke((near, near + outward * 7), "cutting"), Stroke((tail, tip), "symbol")],
            [Text(plane.letter, middle - 0.5j * LARGE_TEXT, LARGE_TEXT)],
            [arrow(tip, sight, 4)],
        )
        solid = Box.around([near, tail, near + outward * 7]) if abs(outward.real * outward.imag) < 1e-6 else None
        yield Option(gap + 2.0 * beside, [group], solids=[solid] if solid else [])


def rotation_sign(centre: complex) -> Group:
    """After the title of a view that is turned: a circle with an arrowhead on top."""
    top = centre + 2.5j
    return Group([arc(centre, 2.5, 0, math.tau, "symbol"), Stroke((top + 1.3 + 1.3j, top, top + 1.3 - 1.3j), "symbol")])


def detail_ring(mark: DetailMark, context: ViewContext) -> tuple[complex, float]:
    return context.project(mark.window.centre), max(mark.window.diameter / 2 * context.project.scale, 2.5)


def detail_letter(mark: DetailMark, context: ViewContext) -> Iterator[Option]:
    centre, size = detail_ring(mark, context)
    for cost, offset in _slants(1j if centre.imag >= context.box.centre.imag else -1j, all_round=True):
        start = centre + unit(offset) * size
        group = _shelf(start, start + offset, mark.letter, LARGE_TEXT)
        yield Option(cost, [group], _lanes(group))
