"""The `[drawing]` table: sheet style, title block, fits, run-out, roughness and notes."""

import datetime
import re
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field

from cadroll.i18n import tr
from cadroll.inputs.lookalikes import in_latin
from cadroll.inputs.quantities import Length, Number
from cadroll.inputs.table import Name, Table

_SCALE = re.compile(r"\s*(\d{1,5}(?:[.,]\d{1,2})?)\s*:\s*(\d{1,5}(?:[.,]\d{1,2})?)\s*")
_DEVIATIONS = "a|b|c|cd|d|e|ef|f|fg|g|h|js|j|k|m|n|p|r|s|t|u|v|x|y|z|za|zb|zc"


def _ratio(scale: str) -> float | None:
    found = _SCALE.fullmatch(scale)
    paper, model = (float(part.replace(",", ".")) for part in found.groups()) if found else (0.0, 0.0)
    return paper / model if min(paper, model) == 1 and paper <= 100 else None


def _scale(given: str) -> str:
    if _ratio(given) is None:
        raise ValueError(tr('found “{found}”; wanted a scale such as "1:5" or "2:1"', found=given[:80]))
    return given


def _tolerance_class(example: str) -> AfterValidator:
    """A shaft's class is in small letters and a hole's in capitals; the example says which this is."""
    letters = _DEVIATIONS.upper() if example.isupper() else _DEVIATIONS

    def checked(given: str) -> str:
        if not given.isascii():
            # Most small Latin letters have no Cyrillic twin, so the case that was typed says nothing.
            latin = in_latin(given.upper())
            given = given if not latin.isascii() else latin if example.isupper() else latin.lower()
        if given and not re.fullmatch(rf"({letters})(1[0-8]|[1-9])", given):
            message = tr(
                'found “{found}”; wanted a tolerance class such as "{example}", or "" for none',
                found=given[:80],
                example=example,
            )
            raise ValueError(message)
        return given

    return AfterValidator(checked)


def _as_text(given: Any) -> Any:
    """TOML reads a bare date or revision as a date or a number."""
    return str(given) if isinstance(given, datetime.date | int) and not isinstance(given, bool) else given


ShaftFit = Annotated[str, _tolerance_class("h7")]
HoleFit = Annotated[str, _tolerance_class("H7")]
Deviation = Annotated[Length, Field(ge=0.001, le=10)]
Micrometres = Annotated[Number, Field(ge=0.008, le=100)]
Entry = Annotated[Name, BeforeValidator(_as_text)]


class Fits(Table):
    barrel: ShaftFit = Field("h8", description="Fit of the barrel")
    journal: ShaftFit = Field("f7", description="Fit of the journals")
    seat: ShaftFit = Field("k6", description="Fit of the gear seats")
    keyway: HoleFit = Field("N9", description="Fit of a keyway's width")
    keyway_depth: Deviation = Field(0.2, description="Upper deviation of a keyway's depth")
    bore: HoleFit = Field("", description="Fit of the bores")


class Runout(Table):
    barrel: Deviation = Field(0.02, description="Run-out of the barrel")
    journal: Deviation = Field(0.02, description="Run-out of the journals")
    seat: Deviation = Field(0.04, description="Run-out of the gear seats")


class Roughnesses(Table):
    barrel: Micrometres = Field(0.4, description="Ra of the barrel, µm")
    journal: Micrometres = Field(0.8, description="Ra of the journals, µm")
    seat: Micrometres = Field(1.6, description="Ra of the gear seats, µm")
    keyway: Micrometres = Field(3.2, description="Ra of a keyway's sides, µm")
    other: Micrometres = Field(6.3, description="Ra of other surfaces, µm")


class DrawingSettings(Table):
    style: Literal["eskd", "iso"] | None = Field(None, description="Sheet style; ESKD in Russian and ISO in English")
    size: Literal["A4", "A3", "A2", "A1", "A0"] | None = Field(None, description="Paper size; chosen if left out")
    scale: Annotated[str, AfterValidator(_scale)] | None = Field(
        None, description="Scale of the main view, such as 1:5; chosen if left out"
    )
    number: Entry | None = Field(None, description="Base of the drawing numbers; the design's name if left out")
    numbers: dict[str, Entry] = Field({}, description="Drawing numbers by part or by sheet")
    organisation: Entry | None = Field(None, description="Organisation that owns the drawing")
    designer: Entry | None = Field(None, description="Created by")
    checker: Entry | None = Field(None, description="Checked by")
    technologist: Entry | None = Field(None, description="Process checked by (ESKD)")
    inspector: Entry | None = Field(None, description="Standards checked by (ESKD)")
    approver: Entry | None = Field(None, description="Approved by")
    date: Entry | None = Field(None, description="Date of issue")
    revision: Entry | None = Field(None, description="Revision")
    stage: Entry | None = Field(None, description="Stage letter (ESKD)")
    fits: Fits = Field(default_factory=Fits, description="Fits")
    runout: Runout = Field(default_factory=Runout, description="Run-out against the journals' axis")
    roughness: Roughnesses = Field(default_factory=Roughnesses, description="Roughness")
    general_tolerance: Name | None = Field(None, description="General tolerances; the style's usual ones if left out")
    standard_notes: bool = Field(True, description="Write the standard technical notes")
    librecad: bool = Field(False, description="Place the numbers of narrow dimensions for LibreCAD, which shifts them")
    notes: tuple[Annotated[str, Field(max_length=600)], ...] = Field(
        (), max_length=30, description="Your own technical notes"
    )

    @property
    def ratio(self) -> float | None:
        """The scale as paper over model."""
        return _ratio(self.scale) if self.scale else None
