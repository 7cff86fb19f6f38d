"""What went wrong, as the page shows it."""

import sys
from typing import Any

from cadroll.faults import curable, fault_reason
from cadroll.i18n import tr
from cadroll.inputs.errors import refusal
from cadroll.report.document import printable


def fault_view(error: Exception) -> dict[str, Any]:
    """Bad input names its keys. Any other fault is not the user's, and its message goes to the terminal too."""
    if (refused := curable(error)) is None:
        message = tr(
            "cadroll could not finish this ({reason}). Save the design and report the fault.",
            reason=printable(fault_reason(error)),
        )
        print(message, file=sys.stderr)
        refused = refusal("", message)
    return {"problems": [{"key": problem.key, "message": problem.message} for problem in refused.problems]}
