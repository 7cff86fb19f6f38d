"""The notes that every part's sheet ends with: its general tolerances and, for a casting, its grade and allowance."""

from collections.abc import Iterator

from cadroll.drafting.context import style_of
from cadroll.drafting.model import Drawing
from cadroll.i18n import tr
from cadroll.inputs.drawing import DrawingSettings

# By a casting's largest size, in mm. From memory of grade H of ISO 8062-3, for sand moulds that are made by hand.
_ALLOWANCES = {100: 2, 160: 3, 250: 4, 400: 5, 630: 6, 1000: 7, 1600: 8, 2500: 9, 4000: 10, 6300: 11}
_CASTING_GRADE = 12


def machining_allowance(size: float) -> int:
    return next((allowance for up_to, allowance in _ALLOWANCES.items() if size <= up_to), 12)


def general_notes(drawing: Drawing, settings: DrawingSettings) -> Iterator[str]:
    if drawing.kind != "part":
        return
    eskd = style_of(settings) == "eskd"
    grade = settings.general_tolerance or ("H14, h14, ±IT14/2" if eskd else "ISO 2768-mK")
    if not drawing.casting_size:
        yield tr("General tolerances: {grade}.", grade=grade)
        return
    cast = tr("class {grade} of GOST R 53464", grade=_CASTING_GRADE) if eskd else f"ISO 8062-3, DCTG {_CASTING_GRADE}"
    yield tr(
        "Tolerances of the casting: {grade}. Machining allowance {allowance} mm a side. "
        "Draft up to 2°, added to the metal.",
        grade=cast,
        allowance=machining_allowance(drawing.casting_size),
    )
    yield tr("General tolerances of machined sizes: {grade}.", grade=grade)
