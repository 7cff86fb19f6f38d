"""Chooses the paper and the scale, and composes the sheet."""

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from cadroll.drafting import forms, tables
from cadroll.drafting.context import figure, fit_text, signed, style_of
from cadroll.drafting.general_notes import general_notes
from cadroll.drafting.marks import LARGE_TEXT, Block, Box, DrawnSheet, Group, Text, arc
from cadroll.drafting.model import DIAMETER, Diameter, Dimension, Drawing, Roughness, SheetTable
from cadroll.drafting.packing import packed
from cadroll.drafting.shapes import Projection, geometry_of
from cadroll.drafting.symbols import roughness_sign, roughness_text
from cadroll.drafting.views import lay_out_view
from cadroll.i18n import tr
from cadroll.inputs.drawing import DrawingSettings
from cadroll.standards.fits import limit_deviations

_SHORTEST_MAIN_VIEW = 150.0  # mm of paper, unless the part asks for a scale
_BETWEEN_VIEWS = 12.0
_SMALLER_DETAILS = 0.45  # of the scale that they ask for, to keep to the paper that the user set


class _Plan(NamedTuple):
    left_over: int
    clashes: int
    size: str
    scale: float
    placed: list[tuple[Block, complex]]


def _deviations(drawing: Drawing, settings: DrawingSettings) -> list[SheetTable]:
    """The figures behind a part's tolerance classes."""
    sizes = (item for view in drawing.views for item in view.annotations if isinstance(item, Dimension))
    fitted = {
        (item.value, DIAMETER * (DIAMETER in item.prefix or isinstance(item, Diameter)), fit_text(item.fit, settings))
        for item in sizes
        if item.fit and not item.letter
    }
    rows = [
        [f"{sign}{figure(value)}{fit}", *(signed(limit / 1000, 4) for limit in limits)]
        for value, sign, fit in sorted(fitted)
        if (limits := limit_deviations(value, fit))
    ]
    table = SheetTable(tr("Limit deviations, mm"), [tr("Size"), tr("Upper"), tr("Lower")], rows)
    return [table] if rows and drawing.kind == "part" else []


class _Composer:
    def __init__(self, drawing: Drawing, settings: DrawingSettings) -> None:
        self.drawing, self.settings, self.style = drawing, settings, style_of(settings)
        self.scales = forms.standard_scales(self.style)
        self._views: dict[tuple[int, float, bool], tuple[Block, int]] = {}
        self._tables: dict[str, list[Block]] = {}
        self.extent = self._extent() if drawing.views else 0j
        self.column = self._column()
        self.corner = self._general_roughness() if drawing.kind == "part" else None

    def _extent(self) -> complex:
        """The least that the views in projection can take, in model millimetres."""
        sizes = [
            (view.place, 2 * Box.around(geometry_of(view, Projection(1, view.omit)).points()).half)
            for index, view in enumerate(self.drawing.views)
            if not index or view.place != "free"
        ]
        return sizes[0][1] + sum(size.real if place == "right" else 1j * size.imag for place, size in sizes[1:])

    def _notes(self) -> list[str]:
        drawing, settings, notes = self.drawing, self.settings, list(self.drawing.notes)
        sizes = (item for view in drawing.views for item in view.annotations if isinstance(item, Dimension))
        if any(size.suffix.endswith("*") for size in sizes):
            notes.insert(0, tr("* For reference."))
        if settings.standard_notes:
            notes = [*drawing.standard_notes, *notes, *general_notes(drawing, settings)]
        if drawing.kind in ("part", "assembly"):
            notes += settings.notes
        return [note for note in notes if note.strip()]

    def _column(self) -> list[Block]:
        """What stands on the title block, from the bottom up."""
        width, notes = forms.TITLE_BLOCKS[self.style].real, self._notes()
        blocks = [tables.parts_list(self.drawing.parts, width)] if self.drawing.parts else []
        if notes or self.drawing.warning:
            blocks.append(tables.notes_block(self.drawing.warning, notes, width - 8))
        return blocks

    def _general_roughness(self) -> Block:
        text = "" if self.drawing.as_cast else roughness_text(self.settings.roughness.other)
        sign, box = roughness_sign(0j, text, height=LARGE_TEXT)
        if self.drawing.as_cast:
            sign.strokes.append(arc(3.3j, 1.65, 0, math.tau, "symbol"))
        groups, x = [sign], box.high.real + 3
        if any(isinstance(item, Roughness) for view in self.drawing.views for item in view.annotations):
            brackets = Group(texts=[Text("(", x + 0.5j, 7), Text(")", x + 11 + 0.5j, 7)])
            groups += [brackets, roughness_sign(x + 4.5 + 0j, "")[0]]
        return Block(groups)

    def _view(self, index: int, main: float, enlargement: float) -> tuple[Block, int]:
        view = self.drawing.views[index]
        least = view.least_scale * enlargement if index and view.place == "free" else 0.0
        scale = main if least <= main else min((s for s in self.scales if s >= least), default=self.scales[0])
        key = index, scale, scale == main
        if key not in self._views:
            title = view.title if scale == main else f"{view.title} ({forms.scale_text(scale)})".strip()
            self._views[key] = lay_out_view(view, scale, title, self.settings)
        return self._views[key]

    def _view_blocks(self, scale: float, enlargement: float) -> tuple[list[Block], int]:
        """The views in projection as one block, and then the free ones."""
        blocks: list[Block] = []
        clashes = 0
        for index, view in enumerate(self.drawing.views):
            block, own = self._view(index, scale, enlargement)
            clashes += own
            if not index or view.place == "free":
                blocks.append(block)
                continue
            main = blocks[0].box
            right, below = (main.high - block.box.low).real, (main.low - block.box.high).imag
            shift = right + _BETWEEN_VIEWS if view.place == "right" else 1j * (below - _BETWEEN_VIEWS)
            blocks[0] = Block([*blocks[0].groups, *block.moved(shift).groups])
        return blocks, clashes

    def _fixed(self, size: str) -> tuple[list[tuple[Block, complex]], list[Box]]:
        frame, title = forms.frame_of(size, self.style), forms.title_block_of(size, self.style)
        placed, top = [], title.high.imag
        for index, block in enumerate(self.column):
            # A parts list sits on the title block; notes stand clear of it.
            inset = 0j if self.drawing.parts and not index else 4 + 5j
            placed.append((block, complex(title.low.real, top) + inset - block.box.low))
            top += inset.imag + 2 * block.box.half.imag
        taken = [Box.around([title.low, complex(title.high.real, top)])]
        if self.corner:
            placed.append((self.corner, frame.high - 6 - 6j - self.corner.box.high))
            taken.append(Box.around([frame.high, self.corner.box.low + placed[-1][1]]))
        return placed, taken + [forms.designation_box(size)] * (self.style == "eskd")

    def plan(self, size: str, scale: float, enlargement: float = 1.0) -> _Plan:
        frame = forms.frame_of(size, self.style)
        if size not in self._tables:
            room = 2 * frame.half - 14 - 85j
            listed = [*self.drawing.tables, *_deviations(self.drawing, self.settings)]
            self._tables[size] = [block for table in listed for block in tables.table_blocks(table, room)]
        blocks, clashes = self._view_blocks(scale, enlargement)
        if self.drawing.legend:
            legend = tables.legend_block(self.drawing.legend)
            if blocks:
                under = complex(blocks[0].box.centre.real, blocks[0].box.low.imag - 6 - legend.box.half.imag)
                legend = Block([*blocks[0].groups, *legend.moved(under - legend.box.centre).groups])
            blocks[:1] = [legend]
        if self.drawing.headline:
            headline = tables.headline_block(self.drawing.headline)
            if blocks:
                over = complex(blocks[0].box.centre.real, blocks[0].box.high.imag + 8 + headline.box.half.imag)
                headline = Block([*blocks[0].groups, *headline.moved(over - headline.box.centre).groups])
            blocks[:1] = [headline]
        blocks += self._tables[size]
        placed, taken = self._fixed(size)
        centres, left_over = packed([block.box.half for block in blocks], frame, taken)
        placed += [(block, centre - block.box.centre) for block, centre in zip(blocks, centres, strict=True)]
        return _Plan(left_over + (taken[0].high.imag > frame.high.imag - 20), clashes, size, scale, placed)

    def _fits(self, size: str, scale: float) -> bool:
        """Whether the bare views do."""
        room = 2 * forms.frame_of(size, self.style).half - 30 - 30j
        return self.extent.real * scale <= room.real and self.extent.imag * scale <= room.imag

    def _choices(self, sizes: list[str]) -> Iterator[tuple[str, float]]:
        """The smallest paper on which the part reads well, at the largest scale; then whatever might do."""
        if not self.drawing.views:
            yield from ((size, 1.0) for size in sizes)
            return
        wanted = self.drawing.views[0].least_scale or _SHORTEST_MAIN_VIEW / max(self.extent.real, self.extent.imag)
        # A part is enlarged only if it needs to be.
        scales, least = [scale for scale in self.scales if scale <= max(1.0, 2.5 * wanted)], wanted * (1 - 1e-9)
        for size in sizes:
            fitting = [scale for scale in scales if self._fits(size, scale)] or scales[-1:]
            yield from ((size, scale) for scale in fitting[:3] if scale >= least)
        floor = 0.0 if sizes[-1] == "A0" else least / 3.2
        yield from ((sizes[-1], scale) for scale in fitting[:3] if floor <= scale < least)

    def _best(self, choices: Iterable[tuple[str, float]]) -> _Plan | None:
        plans: list[_Plan] = []
        for size, scale in choices:
            # A smaller scale on the same paper only crowds the annotations more.
            if not any(plan.size == size and not plan.left_over for plan in plans):
                plans.append(self.plan(size, scale))
                if plans[-1].left_over and size == self.settings.size:
                    plans.append(self.plan(size, scale, _SMALLER_DETAILS))
            if not plans[-1].left_over and not plans[-1].clashes:
                break
        return min(plans, key=lambda plan: plan[:2], default=None)

    def _attempts(self) -> Iterator[_Plan | None]:
        papers = list(forms.PAPERS)
        sizes: list[str] = [self.settings.size] if self.settings.size else papers
        if ratio := self.settings.ratio:
            yield self._best((size, ratio) for size in sizes if self._fits(size, ratio))
        yield self._best(self._choices(sizes))
        if larger := papers[papers.index(sizes[-1]) + 1 :]:
            yield self._best(self._choices(larger))

    def chosen(self) -> _Plan:
        """The user's scale, and after it the user's paper, is given up only if the drawing does not fit."""
        for plan in filter(None, self._attempts()):
            if not plan.left_over:
                break
        return plan


def lay_out(drawing: Drawing, design_name: str, settings: DrawingSettings) -> DrawnSheet:
    plan, style = _Composer(drawing, settings).chosen(), style_of(settings)
    entries = forms.Entries(drawing, design_name, settings, plan.size, plan.scale)
    return DrawnSheet(
        entries.caption,
        plan.size,
        forms.PAPERS[plan.size],
        plan.scale,
        forms.frame_of(plan.size, style),
        forms.title_block_of(plan.size, style),
        forms.form(entries, style),
        [group.moved(shift) for block, shift in plan.placed for group in block.groups],
    )
