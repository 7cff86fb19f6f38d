"""Prints blocks of the document model, and shows progress. Users' text is never read as markup."""

import errno
import json
import logging
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from cadroll.catalogue import Progress, no_progress
from cadroll.report.document import Block, Bullets, Heading, Paragraph, Table, printable

_TONES = {"plain": "", "passed": "bold green", "failed": "bold red", "warning": "bold yellow"}


def show(blocks: Iterable[Block]) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Table as RichTable

    class PipedConsole(Console):
        def on_broken_pipe(self) -> None:
            """Rich would exit with status 1, which says that a check failed."""
            raise BrokenPipeError(errno.EPIPE, "")

    console = PipedConsole(markup=False, highlight=False, emoji=False, width=None if sys.stdout.isatty() else 130)
    for block in blocks:
        match block:
            case Heading():
                console.print(printable(block.text), style="bold")
            case Paragraph():
                console.print(printable(block.text), style=_TONES[block.tone], soft_wrap=True)
            case Bullets():
                for item in block.items:
                    console.print(f"- {printable(item)}", soft_wrap=True)
            case Table():
                table = RichTable(box=box.SIMPLE_HEAD, title=block.caption or None, title_justify="left")
                for text, numeric in zip(block.header, block.numeric_columns, strict=True):
                    table.add_column(text, justify="right" if numeric else "left", overflow="fold")
                for row in block.rows:
                    table.add_row(*map(printable, row))
                console.print(table)


def show_json(text: str) -> None:
    """In a pipe or a file it is ASCII, with escapes: PowerShell reads a program's output in the console's code page."""
    sys.stdout.write(text if sys.stdout.isatty() else json.dumps(json.loads(text), indent=2) + "\n")


class _StandardError(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        # Looked up each time, since the progress bar puts in a stream of its own.
        print(record.getMessage(), file=sys.stderr)


@contextmanager
def showing_warnings() -> Iterator[None]:
    """Those that cadroll logs, such as that a user's file was kept."""
    log, handler = logging.getLogger("cadroll"), _StandardError()
    log.addHandler(handler)
    try:
        yield
    finally:
        log.removeHandler(handler)


@contextmanager
def progress_bar() -> Iterator[Progress]:
    """A bar on standard error, if that is a terminal."""
    if not sys.stderr.isatty():
        yield no_progress
        return
    from rich import progress
    from rich.console import Console

    columns = (
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.TimeElapsedColumn(),
    )
    with progress.Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("", total=None)
        yield lambda text, done: bar.update(task, description=text, completed=done, total=1.001)
