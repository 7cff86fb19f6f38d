"""`batch`."""

import sys
from argparse import ArgumentParser, Namespace
from itertools import islice

from cadroll.batch import BatchResult
from cadroll.batch.plan import plan_of
from cadroll.batch.run import run_plan
from cadroll.cli.design_commands import output_arguments
from cadroll.cli.statuses import FAILED, FAULT, INTERRUPTED, PASSED, REFUSED
from cadroll.cli.terminal import progress_bar, show
from cadroll.i18n import number, speaking, tr
from cadroll.report.document import Table, printable

_MOST_SHOWN = 40  # rows in the terminal; the summary has them all


def arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "table", metavar="TABLE", help=tr("the rows, as CSV, XLSX, XLS or ODS; or a design file with [family]")
    )
    parser.add_argument("--base", metavar="FILE", help=tr("the design file that each row changes"))
    output_arguments(parser)
    parser.add_argument("--sheet", metavar="NAME", help=tr("the workbook's sheet, if several have a table"))
    parser.add_argument("-j", "--jobs", type=int, metavar="N", help=tr("worker processes; one to a core if left out"))
    parser.add_argument("--scheduler", metavar="ADDRESS", help=tr("run on the Dask cluster with this scheduler"))


def _table(result: BatchResult) -> Table:
    rows = []
    for row in result.rows:
        cells = row.to_dict()
        figures = (cells.get(key) for key in ("mass_kg", "saving_percent"))
        rows.append(
            [
                row.name,
                row.status,
                *("" if figure is None else number(figure, ".1f") for figure in figures),
                cells.get("governing_title", ""),
            ]
        )
    return Table([tr("Name"), tr("Status"), tr("Mass, kg"), tr("Saving, %"), tr("Governing limit")], rows)


def _tell(result: BatchResult, file: str) -> None:
    if len(result) <= _MOST_SHOWN:
        show([_table(result)])
    for status in ("invalid", "failed"):
        rows = (result[index] for index, own in enumerate(result.column("status")) if own == status)
        for row in islice(rows, _MOST_SHOWN // 2):
            print(printable(f"{file}: {row.name}: {row.message}"), file=sys.stderr)
    lines = [
        *result.warnings,
        tr("Rows that pass: {ok}; that fail: {failed}; with bad input: {invalid}.", **result.counts),
    ]
    if warned := sum(map(bool, result.column("warnings"))):
        lines.append(tr("Rows with warnings or checks not made: {count}; see the summary.", count=warned))
    if result.reused:
        lines.append(tr("Rows kept from an earlier run: {count}.", count=result.reused))
    names = ", ".join(path.name for path in result.files)
    print(printable("\n".join([*lines, tr("Wrote into {folder}: {names}", folder=str(result.folder), names=names)])))


def _status(result: BatchResult) -> int:
    if result._faults:
        return FAULT
    if result.counts["invalid"] or result._unwritten:
        return REFUSED
    return FAILED if result.counts["failed"] else PASSED


def run(arguments: Namespace) -> int:
    plan = plan_of(arguments.table, arguments.base, arguments.sheet, arguments.lang)
    arguments.lang = plan.language
    with speaking(plan.language):
        try:
            with progress_bar() as progress:
                result = run_plan(
                    plan, arguments.output, arguments.formats, arguments.jobs, arguments.scheduler, progress
                )
        except KeyboardInterrupt:
            print(tr("Interrupted. The same command resumes with the unfinished rows."), file=sys.stderr)
            return INTERRUPTED
        _tell(result, arguments.table)
    return _status(result)
