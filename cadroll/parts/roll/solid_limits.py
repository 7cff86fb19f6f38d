"""How large a roll's solid model may be, so that it stays under 4 GB."""

from cadroll.i18n import tr
from cadroll.inputs.errors import InputError, refusal
from cadroll.parts.roll.outline import Outline

MOST_STEPS = 120  # of the outside and the bore together; each takes some 400 nodes
MOST_NODES = 60_000
LARGEST_MATRIX = 2_000_000_000  # bytes


def _too_large(excess: str) -> InputError:
    cure = tr('Join some segments, or use method = "classical" with no limit on fatigue or thickness')
    return refusal("roll", f"{excess}. {cure}")


def check_steps(outline: Outline) -> None:
    """Told from the outline, before any time is spent on a mesh."""
    if (count := len(outline.notches)) > MOST_STEPS:
        excess = tr("has {count} steps of diameter; the solid model's limit is {most}", count=count, most=MOST_STEPS)
        raise _too_large(excess)


def check_nodes(count: int) -> None:
    if count > MOST_NODES:
        raise _too_large(tr("needs {count} nodes; the solid model's limit is {most}", count=count, most=MOST_NODES))


def check_matrix(size: int) -> None:
    if size > LARGEST_MATRIX:
        excess = tr("needs {size} GB; the solid model's limit is {most} GB", size=size / 1e9, most=LARGEST_MATRIX / 1e9)
        raise _too_large(excess)
