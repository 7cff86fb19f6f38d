"""The ways to draw each kind of dimension, best first.

LibreCAD redraws a dimension by its own rules and keeps only the place of its text. So arrows and tails here follow
those rules, and a line that is run on to reach its text is a loose stroke.
"""

import cmath
import math
from collections.abc import Iterator
from itertools import product

from cadroll.drafting import font
from cadroll.drafting.context import ViewContext, deviations_of, figure, fit_text, signed
from cadroll.drafting.marks import (
    ARROW,
    OUTWARD,
    SMALL_TEXT,
    TEXT,
    Group,
    Measurement,
    MeasurementKind,
    Stroke,
    Text,
    arrow,
    readable,
    unit,
)
from cadroll.drafting.model import DIAMETER, Across, Diameter, Dimension, Linear, Radius
from cadroll.drafting.space import Option, lane
from cadroll.drafting.symbols import datum_flag
from cadroll.geometry.figures import pair

GAP, OVERSHOOT = 1.0, 2.0  # text above its line; an extension line past it
_FIRST_TIER, _TIER = 10.0, 8.0
_TAIL = 2 * ARROW
_BEFORE_STACK = 0.8  # from a number to its deviations
# Where the text may go: a cost, and then a share of the free length inside, or an end and a distance beyond it.
_INSIDE = (
    (0.0, 0.0),
    (1.5, 0.5),
    (1.5, -0.5),
    (3.0, 1.0),
    (3.0, -1.0),
    (3.5, 0.25),
    (3.5, -0.25),
    (4, 0.75),
    (4, -0.75),
)
_BEYOND = tuple((6 + 1.2 * far + (end < 0), end, far) for far in (0, 3, 7, 12, 18, 26) for end in (1, -1))
# For a datum on a dimension line: a cost, the end, and the length of the stem.
_FLAGS = ((0.0, -1, 4.0), (1.0, 1, 4.0), (5.0, -1, 10.0), (6.0, 1, 10.0), (14.0, -1, 18.0))


class _Wording:
    def __init__(self, dimension: Dimension, context: ViewContext, sign: str = "") -> None:
        fit = fit_text(dimension.fit, context.settings)
        self.dimension, self.scale = dimension, context.project.scale
        self.stacked: tuple[str, ...] = ()
        match deviations_of(dimension, context.settings):
            case upper, lower if upper == -lower:
                fit += f"±{figure(upper, 3)}"
            case upper, lower:
                # ESKD leaves a zero out. ISO keeps the place of its sign, or 9 and 0 would be read as 90.
                zero = "" if context.eskd else "  0"
                self.stacked = tuple(signed(limit, 3) if limit else zero for limit in (upper, lower))
        self.template = f"{dimension.prefix}{sign}{dimension.letter or '<>'}{fit}{dimension.suffix}"
        self.text = self.template.replace("<>", figure(dimension.value))
        self.after = max((font.width(text, SMALL_TEXT) + _BEFORE_STACK for text in self.stacked), default=0.0)
        self.width = max(font.width(self.text, TEXT) + self.after, font.width(dimension.remark, TEXT))

    def texts(self, on_line: complex, along: complex) -> list[Text]:
        at = on_line + along * complex(-self.after / 2, GAP - font.extent(self.text)[1] * TEXT / 2)
        texts = [Text(self.text, at, along=along)]
        end = at + along * (texts[0].width / 2 + _BEFORE_STACK)
        texts += [
            Text(text, end + along * 1j * rise, SMALL_TEXT, along, align=0)
            for text, rise in zip(self.stacked, (SMALL_TEXT + 0.6, -0.1), strict=False)
            if text
        ]
        if remark := self.dimension.remark:
            texts.append(Text(remark, on_line - along * 1j * (GAP + TEXT), along=along))
        return texts

    def measure(
        self, kind: MeasurementKind, points: tuple[complex, ...], along: complex, omitted: float = 0.0
    ) -> Measurement:
        name, value = self.dimension.name, self.dimension.value
        return Measurement(kind, points, along, self.template, name, value, self.scale, omitted, self.stacked)

    def places(self, length: float) -> list[tuple[float, float]]:
        """Costs, and distances of the text's middle from the line's."""
        free = (length - self.width) / 2 - (ARROW if length > self.width + 4 * ARROW else 0.8)
        places = [(cost, share * max(free, 0)) for cost, share in _INSIDE[: 9 if free > 2 else int(free > -0.3)]]
        start = length / 2 + self.width / 2 + (1.5 if _arrows_inside(length) else ARROW + 1)
        return places + [(cost, end * (start + far)) for cost, end, far in _BEYOND]


def _arrows_inside(length: float) -> bool:
    return length >= 2.5 * ARROW


def _spanning(first: complex, second: complex, offset: float, wording: _Wording) -> tuple[Group, complex, complex]:
    """A dimension line with its arrows and text, and the ends of all that is drawn along it."""
    along, half, middle = readable(unit(second - first)), abs(second - first) / 2, (first + second) / 2
    inside = _arrows_inside(2 * half)
    drawn = half if inside else half + _TAIL
    group = Group(
        [Stroke((middle - along * drawn, middle + along * drawn), "dimension")],
        wording.texts(middle + along * offset, along),
        [arrow(middle + along * half * end, along * (end if inside else -end)) for end in (1, -1)],
    )
    ends = [-drawn, drawn]
    if (far := abs(offset) + wording.width / 2) > drawn:
        way = math.copysign(1, offset)
        group.loose.append(Stroke((middle + along * way * drawn, middle + along * way * far), "dimension"))
        ends[way > 0] = way * far
    return group, middle + along * ends[0], middle + along * ends[1]


def extension_rays(dimension: Linear, context: ViewContext) -> list[tuple[complex, complex]]:
    outward = OUTWARD[dimension.side]
    ends = context.project(dimension.start), context.project(dimension.end)
    level = context.reach(outward, ends) + 4 * _TIER if dimension.close else context.reach(outward) + 200
    return [(end, complex(level, (end / outward).imag) * outward) for end in ends]


def linear(dimension: Linear, context: ViewContext) -> Iterator[Option]:
    wording, project = _Wording(dimension, context), context.project
    ends, preferred = (project(dimension.start), project(dimension.end)), OUTWARD[dimension.side]
    along = readable(preferred * 1j)
    omitted = abs(project.lost(dimension.end[0]) - project.lost(dimension.start[0])) if along == 1 else 0.0
    places = wording.places(abs(((ends[1] - ends[0]) / along).real))
    levels = {way: context.reach(way, ends if dimension.close else None) for way in (preferred, -preferred)}
    step = _TIER / 2 if dimension.close else _TIER
    if not dimension.close:
        levels = {way: max(level, context.floors.get(way, level) - 3) for way, level in levels.items()}
    tiers = [(0.9 * step * tier + 170 * (way != preferred), way, tier) for way in levels for tier in range(24)]
    if places[0][1] == 0:
        # Outside its own line, a number could be taken for its neighbour's.
        places = [(cost + 20 * (cost >= _BEYOND[0][0]), offset) for cost, offset in places]
    for (cost, outward, tier), (extra, offset) in sorted(product(tiers, places), key=lambda c: c[0][0] + c[1][0]):
        level = levels[outward] + _FIRST_TIER + step * tier
        feet = [complex(level, (end / outward).imag) * outward for end in ends]
        group, first, last = _spanning(feet[0], feet[1], offset, wording)
        group.strokes += [
            Stroke((end, foot + outward * OVERSHOOT), "dimension") for end, foot in zip(ends, feet, strict=True)
        ]
        group.measure = wording.measure("linear", (*ends, feet[0]), along, omitted)
        yield Option(cost + extra, [group], [lane(first, last, 1.8)])


def across(dimension: Across, context: ViewContext) -> Iterator[Option]:
    wording, project, slide = _Wording(dimension, context), context.project, dimension.slide
    start, end = complex(*dimension.start), complex(*dimension.end)
    along = readable(unit(end - start))
    omitted = abs(project.lost(end.real) - project.lost(start.real))
    count = min(math.ceil(slide * project.scale / 2.5), 7)
    # A cost, the way along the faces in the model, and then the way on extension lines on the paper.
    shifts = [(0.6 * abs(step), slide * step / max(count, 1), 0.0) for step in range(-count, count + 1)]
    shifts += [(34.0 + far, way * slide, way * far) for far in (6, 10, 14, 20, 28) for way in (1, -1)]
    places = wording.places(abs(project(dimension.end) - project(dimension.start)))
    flags = _FLAGS if dimension.datum else _FLAGS[:1]
    choices = sorted(product(shifts, places, flags), key=lambda c: c[0][0] + c[1][0] + c[2][0])
    for (cost, shift, beyond), (extra, offset), (more, way, stem) in choices:
        ends = [project(pair(point + along * 1j * shift)) for point in (start, end)]
        feet, half = [point + along * 1j * beyond for point in ends], abs(ends[1] - ends[0]) / 2
        if dimension.datum and offset * way + wording.width / 2 > half:
            continue
        group, first, last = _spanning(feet[0], feet[1], offset, wording)
        if beyond:
            run = along * 1j * (beyond + math.copysign(OVERSHOOT, beyond))
            group.strokes += [Stroke((point, point + run), "dimension") for point in ends]
        group.measure = wording.measure("linear", (*ends, feet[0]), along, omitted)
        option = Option(cost + extra + more, [group], [lane(first, last, 3.0)])
        if dimension.datum:
            stem += 0 if _arrows_inside(2 * half) else 3
            flag, box = datum_flag((feet[0] + feet[1]) / 2 + along * way * half, along * way, stem, dimension.datum)
            option = option._replace(groups=[group, flag], solids=[box])
        yield option


def radius(dimension: Radius, context: ViewContext) -> Iterator[Option]:
    wording = _Wording(dimension, context, "R")
    centre, size = context.project(dimension.centre), dimension.radius * context.project.scale
    width = font.width(wording.text, TEXT)
    inside = size >= _TAIL + width
    drawn = size if inside else size + _TAIL + width
    places = [(8.0 + far, size + ARROW + 1 + wording.width / 2 + far) for far in (0, 3, 6, 10, 15, 21, 28, 38, 50)]
    places = [(0.0, (size - ARROW) / 2), (2.0, width / 2), *places] if inside else places
    # A fillet has its air on the side of its centre, so its number may stand beyond that.
    places += [(9.0 + far, -(wording.width / 2 + far)) for far in (1, 4, 8, 13, 19)] * dimension.concave
    turns = [(6 * abs(share), share * dimension.spread) for share in (0, 0.33, -0.33, 0.66, -0.66, 1, -1)]
    for (cost, turn), (extra, distance) in sorted(product(turns, places), key=lambda c: c[0][0] + c[1][0]):
        way = cmath.rect(1, dimension.angle + turn)
        tip, far = centre + way * size, max(distance + wording.width / 2, drawn)
        if distance < 0:
            end = centre + way * (distance - wording.width / 2)
            texts = wording.texts(centre + way * distance, readable(way))
            group = Group(
                [Stroke((centre, tip), "dimension")],
                texts,
                [arrow(tip, way)],
                loose=[Stroke((centre, end), "dimension")],
            )
            group.measure = wording.measure("radius", (centre, tip), way)
            yield Option(cost + extra, [group], [lane(tip, end, 0.8)])
            continue
        group = Group(
            [Stroke((centre, centre + way * drawn), "dimension")],
            wording.texts(centre + way * distance, readable(way)),
            [arrow(tip, way if inside else -way)],
            loose=[Stroke((centre + way * drawn, centre + way * far), "dimension")] * (far > drawn),
            measure=wording.measure("radius", (centre, tip), way),
        )
        yield Option(cost + extra, [group], [lane(centre, centre + way * far, 0.8)])


def diameter(dimension: Diameter, context: ViewContext) -> Iterator[Option]:
    wording = _Wording(dimension, context, DIAMETER)
    centre, size = context.project(dimension.centre), dimension.diameter * context.project.scale
    turns = list(enumerate((45, 135, 30, 150, 60, 120, 20, 160, 37, 143, 70, 10, 170)))
    places = [(cost + 8 * (abs(offset) < wording.width / 2), offset) for cost, offset in wording.places(size)]
    places += [(45 + far, end * (size / 2 + far + wording.width / 2)) for far in (38, 48, 60) for end in (1, -1)]
    for (cost, degrees), (extra, offset) in sorted(product(turns, places), key=lambda c: c[0][0] + c[1][0]):
        way = cmath.rect(1, math.radians(degrees))
        ends = centre - way * size / 2, centre + way * size / 2
        group, first, last = _spanning(*ends, offset, wording)
        group.measure = wording.measure("diameter", ends, way)
        yield Option(cost + extra, [group], [lane(first, last, 0.8)])
