"""Runs the parts of a design, in order."""

from collections.abc import Mapping
from dataclasses import replace

from cadroll.catalogue import PARTS, Context, resolve
from cadroll.inputs.usual_sizes import size_doubts
from cadroll.passed_loads import Loaded
from cadroll.results import PartResult


def run_parts(context: Context, last: str | None = None) -> Mapping[str, PartResult]:
    """Each part is told the results of those before it. None after `last` is solved."""
    tables = context.tables
    for name, part in PARTS.items():
        if part.solver is None or not (part.joins or name in tables):
            continue
        loaded = Loaded(tables.get(name))
        if part.loader and tables.keys() & part.loaded_by:
            loaded = resolve(part.loader)(loaded.table, context)
        result: PartResult | None = resolve(part.solver)(loaded.table, context)
        notes = [*(load.note for load in loaded.loads), *loaded.notes]
        if name in tables:
            notes += [*size_doubts(name, tables[name]), *tables[name].doubts()]
        if material := getattr(loaded.table, "material", None):
            notes += material.doubts()
        if result is not None:
            result = replace(result, notes=(*notes, *result.notes)) if notes else result
            context = replace(context, results={**context.results, name: result}, loads=(*context.loads, *loaded.loads))
        if name == last:
            break
    return context.results
