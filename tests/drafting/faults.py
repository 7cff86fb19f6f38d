"""What the layout check finds, for the tests of every part's sheets."""

from cadroll.drafting.check import faults_of
from cadroll.drafting.layout import lay_out
from cadroll.drafting.model import Drawing
from cadroll.inputs.drawing import DrawingSettings


def layout_faults(drawing: Drawing) -> list[str]:
    """The faults of a drawing in both styles, in the present language. A fitting is tried in the language's own."""
    return [
        f"{drawing.stem}, {style}: {fault}"
        for style in ([None] if drawing.minor else ["eskd", "iso"])
        for fault in faults_of(lay_out(drawing, "design", DrawingSettings.model_validate({"style": style})), drawing)
    ]
