"""A design's drawings as one set: their order, a number for each, and what each assembly's specification lists.

An item is a thing that is made: a part or an assembly. It has one designation, BASE.GROUP.PART, and its sheets add a
code to that. Group 00 is the whole, and each assembly in it opens a group. A part's figure is its position there.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import count
from typing import NamedTuple

from cadroll.drafting.context import style_of
from cadroll.drafting.model import Drawing, ListedPart
from cadroll.i18n import tr
from cadroll.inputs.drawing import DrawingSettings

_CODES = {
    "eskd": {"assembly": " СБ", "arrangement": " ВО", "installation": " МЧ", "data": " ТБ", "comparison": " Д1"},
    "iso": {"arrangement": "-GA", "installation": "-IN", "data": "-DS", "comparison": "-CM", "specification": "-PL"},
}
_ANY_CODE = re.compile(rf"({'|'.join(code for codes in _CODES.values() for code in codes.values())})$")
_SUPERSEDED = "-01"  # the original of an item that was optimised
_LONGEST_LIST = 10  # an ISO parts list that is no longer stands on its assembly's own sheet


class Specification(NamedTuple):
    """`heading` has its stem, its title and its number."""

    heading: Drawing
    documents: Sequence[Drawing]
    parts: Sequence[ListedPart]


def item_of(stem: str) -> str:
    return re.sub(r"-(original|optimised|comparison|data|foundation)\b", "", stem)


class SheetSet:
    def __init__(self, drawings: Mapping[str, Drawing], design_name: str, settings: DrawingSettings) -> None:
        self._given, self._settings, self._style = drawings, settings, style_of(settings)
        issued = [sheet for sheet in drawings.values() if not self._annexed(sheet)]
        # The sheet that each item is made from.
        self._main = {item_of(sheet.stem): sheet for sheet in reversed(issued)}
        self._designations = self._designate(list(dict.fromkeys(map(item_of, drawings))), design_name)
        order = list(self._designations)
        ordered = sorted(drawings.values(), key=lambda sheet: (self._annexed(sheet), order.index(item_of(sheet.stem))))
        numbered = [self._numbered(sheet) for sheet in ordered]
        # By the stem of the assembly's drawing.
        self.specifications = {
            sheet.stem: self._specification(sheet, numbered) for sheet in numbered if self._apart(sheet)
        }
        self.drawings = [self._without_list(sheet) if self._apart(sheet) else sheet for sheet in numbered]
        self.faults = dict(self._shared_numbers())

    def _superseded(self, sheet: Drawing) -> bool:
        return "-original" in sheet.stem and sheet.stem.replace("-original", "-optimised") in self._given

    def _annexed(self, sheet: Drawing) -> bool:
        """Nothing is made from it, so it goes after the set."""
        return sheet.kind == "comparison" or self._superseded(sheet)

    def _members(self, item: str) -> list[ListedPart]:
        return [part for part in self._main[item].parts if part.item in self._main]

    def _own(self, item: str) -> str:
        """The user's designation."""
        given = self._settings.numbers
        return _ANY_CODE.sub("", given.get(item) or given.get(self._main[item].stem) or "")

    def _designate(self, items: list[str], design_name: str) -> dict[str, str]:
        """By item, in the order of the set."""
        whole = _ANY_CODE.sub("", self._settings.number or design_name)
        if len(items) == 1:
            return {items[0]: self._own(items[0]) or whole}
        base, groups, found = re.sub(r"\.00\.000$|\.000$", "", whole), count(), dict[str, str]()

        def assembly(item: str) -> None:
            found[item] = self._own(item) or f"{base}.{next(groups):02d}.000"
            for part in sorted(self._members(item), key=lambda part: not self._main[part.item].parts):
                if self._main[part.item].parts:
                    assembly(part.item)
                else:
                    found[part.item] = self._own(part.item) or f"{found[item].removesuffix('.000')}.{part.position:03d}"

        listed = {part.item for item in items for part in self._members(item)}
        for item in sorted(items, key=lambda item: item != "machine"):
            if item not in listed and (self._main[item].parts or item == "machine"):
                assembly(item)
        loose = [item for item in items if item not in found]
        group = next(groups)
        return found | {item: self._own(item) or f"{base}.{group:02d}.{at:03d}" for at, item in enumerate(loose, 1)}

    def _numbered(self, sheet: Drawing) -> Drawing:
        item, mark = item_of(sheet.stem), _SUPERSEDED * self._superseded(sheet)
        number = self._designations[item] + mark + _CODES[self._style].get(sheet.kind, "")
        if sheet.stem != item or sheet.kind == "part":
            number = self._settings.numbers.get(sheet.stem, number)
        # The pieces of a superseded assembly are not those that are drawn.
        parts = [replace(part, number="" if mark else self._designations.get(part.item, "")) for part in sheet.parts]
        return replace(sheet, number=number, parts=parts)

    def _apart(self, sheet: Drawing) -> bool:
        """Whether its parts list is a document of its own."""
        return (
            bool(sheet.parts)
            and not self._annexed(sheet)
            and (self._style == "eskd" or len(sheet.parts) > _LONGEST_LIST)
        )

    def _specification(self, sheet: Drawing, sheets: Sequence[Drawing]) -> Specification:
        item = item_of(sheet.stem)
        heading = Drawing(
            stem=f"{item}-specification",
            title=sheet.title,
            kind="specification",
            number=self._designations[item] + _CODES[self._style].get("specification", ""),
            mass_kg=sheet.mass_kg,
        )
        documents = [other for other in sheets if item_of(other.stem) == item and not self._annexed(other)]
        return Specification(heading, documents, sheet.parts)

    def _without_list(self, sheet: Drawing) -> Drawing:
        note = tr("For the items, see the parts list {number}.", number=self.specifications[sheet.stem].heading.number)
        return replace(sheet, parts=(), notes=[*[note] * (self._style == "iso"), *sheet.notes])

    def _shared_numbers(self) -> Iterator[tuple[str, list[str]]]:
        owners: dict[str, str] = {}
        for sheet in (*(each.heading for each in self.specifications.values()), *self.drawings):
            if (owner := owners.setdefault(sheet.number, sheet.stem)) != sheet.stem:
                text = tr(
                    "its number {number} is also that of {other}; mend drawing.numbers",
                    number=sheet.number,
                    other=owner,
                )
                yield sheet.stem, [text]

    def settings_of(self, sheet: Drawing) -> DrawingSettings:
        """The user's paper, scale and notes are meant for the main parts, and would not suit a nut."""
        if sheet.minor:
            return self._settings.model_copy(update={"size": None, "scale": None, "notes": ()})
        return self._settings
