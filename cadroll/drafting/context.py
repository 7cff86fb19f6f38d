"""What an annotation needs to know of its view and of the user's settings."""

from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import Literal

from cadroll.drafting.marks import Box, Group
from cadroll.drafting.model import Dimension
from cadroll.drafting.shapes import Projection
from cadroll.i18n import current_language, number
from cadroll.inputs.drawing import DrawingSettings, Fits

Style = Literal["eskd", "iso"]


def style_of(settings: DrawingSettings) -> Style:
    return settings.style or ("eskd" if current_language() == "ru" else "iso")


def figure(value: float, places: int = 2) -> str:
    """A size as a drawing shows it: to a hundredth, with no trailing zeros."""
    return number(round(value, places) + 0.0, ".10g")


def coordinate(value: float) -> str:
    return figure(value).replace("-", "−")


def signed(value: float, places: int = 2) -> str:
    rounded = round(value, places)
    return ("+" if rounded > 0 else "−" if rounded else "") + figure(abs(value), places)


def fit_text(fit: str, settings: DrawingSettings) -> str:
    """A dimension's tolerance class. `fit` may be a key of the user's table."""
    found = getattr(settings.fits, fit) if fit in Fits.model_fields else fit
    return found if isinstance(found, str) else ""


def deviations_of(dimension: Dimension, settings: DrawingSettings) -> tuple[float, float] | None:
    return (settings.fits.keyway_depth, 0.0) if dimension.fit == "keyway_depth" else dimension.deviations


@dataclass(frozen=True)
class ViewContext:
    project: Projection
    geometry: Group
    settings: DrawingSettings
    # By side: the level beyond which dimensions are stacked, if other annotations lie there.
    floors: dict[complex, float] = field(default_factory=dict)

    @property
    def eskd(self) -> bool:
        return style_of(self.settings) == "eskd"

    @cached_property
    def _segments(self) -> list[tuple[complex, complex]]:
        strokes = [stroke for stroke in self.geometry.strokes if stroke.pen != "centre"] or self.geometry.strokes
        return [ends for stroke in strokes for ends in pairwise(stroke.points)]

    @cached_property
    def box(self) -> Box:
        return Box.around(point for ends in self._segments for point in ends)

    def reach(self, outward: complex, between: tuple[complex, complex] | None = None) -> float:
        """How far the view stands out in a direction: all of it, or the strip between two points."""
        if between is None:
            return max((corner / outward).real for corner in self.box.corners)
        low, high = sorted((point / outward).imag for point in between)
        turned = ((start / outward, end / outward) for start, end in self._segments)
        within = (
            max(a.real, b.real)
            for a, b in turned
            if max(a.imag, b.imag) > low + 0.01 and min(a.imag, b.imag) < high - 0.01
        )
        return max((*within, *((point / outward).real for point in between)))
