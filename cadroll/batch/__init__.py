"""Designs each row of a table, or each point of a `[family]` grid."""

import os
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

from cadroll.batch.result import BatchResult, BatchRow

if TYPE_CHECKING:
    from cadroll.api import Source
    from cadroll.catalogue import Progress
    from cadroll.i18n import Language

__all__ = ["BatchResult", "BatchRow", "run_batch"]


def run_batch(
    table: "Source | Iterable[Mapping[str, Any]]",
    base: "Source | None" = None,
    output: str | os.PathLike[str] | None = None,
    *,
    formats: str | Iterable[str] | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    sheet: str | None = None,
    language: "Language | None" = None,
    progress: "Progress | None" = None,
) -> BatchResult:
    """Design `base` with each row of `table` put into it, and write the results into `output`.

    `table` is a CSV, TSV, XLSX, XLS or ODS file, or a list of dictionaries by column heading. With no `base`, it is
    a design that has a `[family]`. Rows run on `jobs` processes, or on the Dask cluster at `scheduler`.

    A bad row is reported in the result; `InputError` is raised only if no row can be run. `progress` is told the task
    and the share of it done, several times a second, and may raise to cancel. The same call then resumes.
    """
    from cadroll.batch.plan import plan_of
    from cadroll.batch.run import run_plan

    return run_plan(plan_of(table, base, sheet, language), output, formats, jobs, scheduler, progress)
