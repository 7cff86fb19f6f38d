"""Finds what is wrong with a finished sheet. It shares no geometry code with the layout that it checks."""

import re
from collections.abc import Iterator, Sequence

import shapely

from cadroll.drafting import font
from cadroll.drafting.chains import chain_faults
from cadroll.drafting.context import figure
from cadroll.drafting.marks import SMALL_TEXT, Box, DrawnSheet, Group
from cadroll.drafting.model import Drawing
from cadroll.drafting.tables import CUT
from cadroll.geometry.figures import pair
from cadroll.i18n import tr

_ROUNDING = 0.00501  # sizes are shown to a hundredth


def _polygon(box: Box) -> shapely.Geometry:
    return shapely.polygons([pair(corner) for corner in box.corners])


def _ink(group: Group) -> list[shapely.Geometry]:
    paths = [*(stroke.points for stroke in (*group.strokes, *group.loose)), *((*fill, fill[0]) for fill in group.fills)]
    return [shapely.linestrings([pair(point) for point in path]) for path in paths] + [a for a, _ in group.hatchings]


def _text_faults(groups: Sequence[Group]) -> Iterator[str]:
    texts = [text for group in groups for text in group.texts]
    boxes = [_polygon(text.box) for text in texts]
    for first, second in shapely.STRtree(boxes).query(boxes, "intersects").T:
        if first < second:
            yield tr("text “{text}” overlaps “{other}”", text=texts[first].text, other=texts[second].text)
    for index in shapely.STRtree([line for group in groups for line in _ink(group)]).query(boxes, "intersects")[0]:
        yield tr("a line crosses the text “{text}”", text=texts[index].text)
    for text in texts:
        if text.height < SMALL_TEXT:
            yield tr("text “{text}” is under 2.5 mm high", text=text.text)
        if text.text.endswith(CUT) and text.squeeze < 0.6:
            yield tr("text “{text}” is too long for its cell; shorten it", text=text.text)
    if absent := font.missing("".join(text.text for text in texts)):
        yield tr("the sheet's font has no “{signs}”", signs="".join(sorted(absent))[:20])


def _place_faults(sheet: DrawnSheet) -> Iterator[str]:
    frame, title_block = _polygon(sheet.frame.grown(0.01)), _polygon(sheet.title_block.grown(-0.01))
    marks = [mark for group in sheet.content for mark in (*_ink(group), *(_polygon(t.box) for t in group.texts))]
    if not shapely.covers(frame, marks).all():
        yield tr("the drawing runs outside the frame of {size}", size=sheet.size)
    if shapely.intersects(title_block, marks).any():
        yield tr("the drawing runs over the title block")


def _size_faults(sheet: DrawnSheet, drawing: Drawing) -> Iterator[str]:
    given = [item for table in drawing.tables for item in table.states.items()]
    for group in sheet.content:
        if not (measure := group.measure):
            continue
        given.append((measure.name, measure.value))
        if "<>" not in measure.wording:
            continue
        text = group.texts[0].text
        read = re.fullmatch(re.escape(measure.wording).replace("<>", r"(\d+(?:[.,]\d+)?)"), text)
        for true in (measure.value, measure.measured):
            if not read or not abs(float(read[1].replace(",", ".")) - true) <= _ROUNDING:
                yield tr("dimension “{text}” differs from the model's {value}", text=text, value=figure(true, 3))
    for name, value in drawing.required.items():
        if not any(name == other and abs(value - shown) <= _ROUNDING for other, shown in given):
            yield tr("the size {name} = {value} is not on the sheet", name=name, value=figure(value))


def faults_of(sheet: DrawnSheet, drawing: Drawing) -> list[str]:
    found = *_size_faults(sheet, drawing), *chain_faults(drawing), *_place_faults(sheet), *_text_faults(sheet.groups)
    return list(dict.fromkeys(found))
