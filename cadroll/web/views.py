"""A result as the page shows it: text ready to read, tables as the report's HTML, and figures as plain data."""

import json
import math
from collections.abc import Sequence
from dataclasses import fields, is_dataclass
from typing import Any

import numpy as np

from cadroll.cures.cure import Cure
from cadroll.i18n import number
from cadroll.inputs.table import listed
from cadroll.report.document import Block, Figure
from cadroll.report.equations import check_working, plain_lines
from cadroll.report.html import html_blocks
from cadroll.report.summary import (
    cautions,
    is_caution,
    note_text,
    part_summary,
    part_title,
    report_of,
    savings,
    utilisation_text,
)
from cadroll.results import Check, PartResult, final_notes, final_variant, variants
from cadroll.solve import Result
from cadroll.verdict import limit_text
from cadroll.web.derived import derived_view


def _data(value: Any) -> Any:
    """A figure as JSON data. Unlike a result it names each class, and its arrays are not rounded one by one."""
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if isinstance(value, np.ndarray | np.generic):
        return np.where(np.isfinite(value), value, np.array(None)).tolist()
    if isinstance(value, tuple | list):
        return [*map(_data, value)]
    if is_dataclass(value):
        return {"kind": type(value).__name__} | {item.name: _data(getattr(value, item.name)) for item in fields(value)}
    return value


def _check(check: Check, before: Check | None) -> dict[str, Any]:
    return {
        "name": check.name,
        "title": check.title,
        "value": number(check.value),
        "limit": limit_text(check),
        "used": _data(check.utilisation),
        "text": utilisation_text(check),
        "passed": bool(check.passed),
        "before": before and _data(before.utilisation),
        "working": [*(line for block in check_working(check) for line in plain_lines(block)), check.working.source],
    }


def _part(name: str, part: PartResult) -> dict[str, Any]:
    optimised = "optimised" in variants(part)
    before = {check.name: check for check in variants(part)["original"].checks} if optimised else {}
    blocks: list[Block] = [*part_summary(name, part)] if optimised else [report_of(name).summary(part)]
    notes = final_notes(part)
    return {
        "name": name,
        "title": part_title(name),
        "passed": bool(part.passed),
        "compared": optimised,
        "warned": any(note.kind == "warning" for note in notes),
        "figures": _data(report_of(name).preview(part)),
        "checks": [_check(check, before.get(check.name)) for check in final_variant(part).checks],
        "tables": html_blocks(blocks),
        "cautions": [note_text(note) for note in notes if is_caution(note)],
        "assumptions": [note.text for note in notes if not is_caution(note)],
    }


def _line(text: str, cures: Sequence[Cure]) -> dict[str, Any]:
    """With the box of each key that its cure names, and the change that a click makes."""
    cure = next((cure for cure in cures if text.startswith(cure.check.title) and text.endswith(f" {cure.text}.")), None)
    change = cure.change if cure else None
    levers = (change.lever,) if change else cure.levers if cure else ()
    return {
        "text": text,
        "keys": {lever.key.text: ".".join(map(str, lever.key.places[0])) for lever in levers},
        "change": change and {"places": change.lever.key.places, "value": change.value},
    }


def _verdict(result: Result) -> dict[str, Any]:
    verdict = result.verdict
    return {
        "tone": verdict.tone,
        "headline": verdict.headline,
        "lines": [_line(text, result.cures) for text in verdict.lines],
        "unsought": bool(result.cures) and not result.seeks_values,
    }


def result_view(result: Result) -> dict[str, Any]:
    """`values` are the inputs as they were understood, with those that came from a library or a default."""
    design = result.design
    tables = {**design.tables, "drawing": design.drawing}
    notes = [note for part in result.parts.values() for note in final_notes(part)]
    return {
        "verdict": _verdict(result),
        "savings": [paragraph.text for paragraph in savings(result)],
        "cautions": cautions(result),
        "incomplete": any(note.kind == "not_checked" for note in notes),
        "derived": derived_view(design.complete, design.derived) if design.derived else None,
        "parts": [_part(name, part) for name, part in result.parts.items()],
        "values": {key: text for name, table in tables.items() for key, _, text in listed(table, name)},
    }


def figure_view(figure: Figure) -> Any:
    return _data(figure)


def encoded(view: object) -> bytes:
    return json.dumps(view, separators=(",", ":"), allow_nan=False).encode()
