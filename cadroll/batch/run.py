"""Takes a plan through to its files: what arrays can settle, what was finished before, and then row by row."""

import os
import time
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from contextlib import AbstractContextManager, suppress
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import get_args

import numpy as np

from cadroll.batch.fast import Solved, Wording, array_jobs, plain_rolls
from cadroll.batch.journal import Journal, folder_names
from cadroll.batch.outcome import Outcome, RowJob
from cadroll.batch.plan import Plan
from cadroll.batch.result import BatchResult, Status
from cadroll.batch.runners import Runner, core_count, local_runner, run_here
from cadroll.batch.summary import Summary
from cadroll.catalogue import Progress, no_progress
from cadroll.i18n import speaking, tr
from cadroll.inputs.errors import InputError, refusal
from cadroll.inputs.names import file_name
from cadroll.output.files import DEFAULT_FORMATS, SHEET_FORMATS, TABLE_FORMATS, chosen_formats
from cadroll.output.folder import in_the_way, is_input, unwritable, write_files
from cadroll.output.lock import holding
from cadroll.output.tables import csv_file, xlsx_file
from cadroll.workers import Lost

MOST_JOBS = 256
# Up to these counts, classical rolls are done sooner than a worker starts: as arrays, and one by one.
_ARRAY_ROWS_HERE, _SINGLE_ROWS_HERE = 50_000, 150
_SUMMARIES = ("summary.csv", "summary.xlsx", "index.html")


def lost_text(lost: Lost) -> str:
    if lost.died:
        return tr("The worker process died ({reason}); run the same command again to retry", reason=lost.reason)
    return tr("The calculation broke down ({reason}); check the row's values", reason=lost.reason)


class _Run:
    def __init__(self, plan: Plan, folder: Path, formats: frozenset[str], runner: Runner, progress: Progress) -> None:
        self.plan, self.folder, self.formats, self.runner, self.progress = plan, folder, formats, runner, progress
        self.inputs = [plan.base_file, plan.sheet.file]
        self.row_formats = formats - TABLE_FORMATS
        self.summary, self.journal = Summary(plan), Journal(folder, self.inputs)
        self.done, self.reused, self.told = np.zeros(len(plan.names), bool), 0, 0.0
        self.members: dict[int, Mapping[str, object]] = {}
        self.lost_rows = self.lost_sheets = self.unwritten = 0

    @cached_property
    def folders(self) -> list[str]:
        return folder_names(self.plan.names)

    def tick(self) -> None:
        if time.monotonic() > self.told + 0.05 or self.done.all():
            done, count, self.told = int(self.done.sum()), len(self.done), time.monotonic()
            task = tr("Rows done: {done} of {count}", done=done, count=count)
            self.progress(task if self.runner.slots() else tr("Waiting for the cluster's workers"), done / count)

    def job(self, row: int) -> RowJob:
        return RowJob(self.plan.data(row), self.plan.language, self.row_formats)

    def own_folder(self, row: int) -> str:
        return self.folders[row] if self.row_formats else ""

    def solve_arrays(self, here: bool) -> None:
        wording = Wording(self.plan)
        jobs = (((rows, job), job) for rows, job in array_jobs(self.plan))
        for (rows, job), solved in (run_here if here else self.runner.run)(jobs, self.tick):
            if isinstance(solved, Solved) and len(solved.rolls):
                rows = rows[solved.rolls]
                if values := wording.values(rows, job, solved):
                    self.summary.put(rows, values)
                    self.done[rows] = True

    def _finish(self, row: int, outcome: Outcome) -> None:
        values = {"status": outcome.status, **outcome.values}
        if outcome.problems:
            values["message"] = "; ".join(str(InputError(outcome.problems)).splitlines())
        elif self.row_formats:
            values["folder"] = self.folders[row]
        if outcome.member:
            self.members[row] = outcome.member
        self.summary.put(row, values)
        self.done[row] = True

    def _unfinished(self) -> Iterator[tuple[tuple[int, RowJob], RowJob]]:
        for row in np.flatnonzero(~self.done).tolist():
            try:
                job = self.job(row)
            except InputError as error:
                self._finish(row, Outcome("invalid", problems=error.problems))
                continue
            if earlier := self.journal.finished(job, self.own_folder(row)):
                self._finish(row, earlier)
                self.reused += 1
                self.tick()
            else:
                yield (row, job), job

    def solve_rows(self, here: bool) -> None:
        for (row, job), answer in (run_here if here else self.runner.run)(self._unfinished(), self.tick):
            if isinstance(answer, Lost):
                self.lost_rows += 1
                answer = Outcome("failed", problems=refusal("", lost_text(answer)).problems)
            elif answer.problems:
                answer = Outcome("invalid", problems=tuple(self.plan.located(row, answer.problems)))
            elif not here:
                try:
                    self.journal.keep(job, self.own_folder(row), answer)
                except InputError as error:
                    self.unwritten += 1
                    answer = Outcome("failed", problems=refusal("", str(error)).problems)
            self._finish(row, answer)

    def remove_stale(self) -> list[str]:
        known, current = self.journal.names, {}
        for row, name in enumerate(self.plan.names if known else ()):
            if name in known:
                with suppress(InputError):
                    current[name] = self.job(row), self.folders[row]
        try:
            self.journal.tidy(current)
        except InputError as error:
            return [tr("Files of an earlier run are out of date and could not be removed. {reason}", reason=str(error))]
        return []

    def _family_sheets(self) -> tuple[dict[str, bytes], list[str]]:
        files, warnings = dict[str, bytes](), list[str]()
        if self.members:
            from cadroll.batch.family_sheets import sheet_jobs

            jobs = sheet_jobs(self.plan, self.members, self.formats & SHEET_FORMATS)
            for stem, answer in self.runner.run(jobs, lambda: self.progress(tr("Drawing the family"), 1)):
                contents, faults = ({}, [lost_text(answer)]) if isinstance(answer, Lost) else answer
                self.lost_sheets += isinstance(answer, Lost)
                files |= {f"{stem}.{suffix}": content for suffix, content in contents.items()}
                warnings += [f"{stem}: {fault}" for fault in faults]
        return files, sorted(warnings)

    def write(self) -> BatchResult:
        def writing(done: float) -> None:
            self.progress(tr("Writing the summary"), done)

        columns, (files, warnings) = self.summary.columns(), self._family_sheets()
        writing(0)
        files["summary.csv"] = csv_file(columns)
        if "xlsx" in self.formats:
            files["summary.xlsx"] = xlsx_file({tr("Summary"): columns}, writing)
        found = Counter(columns["status"].tolist())
        counts = {status: found[status] for status in get_args(Status)}
        if not self.row_formats and "roll.original.mass_kg" in columns and self.plan.base.get("method") == "classical":
            warnings.append(tr("Classical rolls got no solid check; add the format json to review each one."))
        if unfinished := self.lost_rows + self.unwritten:
            warnings.append(
                tr("Rows counted as failed only because they were not finished: {count}.", count=unfinished)
            )
        result = BatchResult(self.folder, self._paths(files), counts, self.reused, tuple(warnings), columns)
        result = replace(result, _faults=self.lost_rows + self.lost_sheets, _unwritten=self.unwritten)
        if self.row_formats:
            from cadroll.batch.index import index_page

            links = {row.name: self.journal.files(row.name, row.folder.name) for row in result.rows if row.folder}
            files["index.html"] = index_page(self.plan.title, result, list(self.summary.inputs), links)
        writing(1)
        write_files(self.folder, files, self.inputs)
        return replace(result, files=self._paths(files), warnings=(*warnings, *self.remove_stale()))

    def _paths(self, names: Iterable[str]) -> tuple[Path, ...]:
        return tuple(self.folder / name for name in sorted(names))


def _runner(jobs: int | None, scheduler: str | None) -> AbstractContextManager[Runner]:
    if jobs is not None and (scheduler is not None or not 1 <= jobs <= MOST_JOBS):
        message = tr("found {found}; give 1 to {most}, and only without --scheduler", found=jobs, most=MOST_JOBS)
        raise refusal("--jobs", message)
    if scheduler is None:
        return local_runner(jobs or core_count())
    from cadroll.batch.cluster import cluster_runner

    return cluster_runner(scheduler)


def _spare_inputs(plan: Plan, folder: Path) -> None:
    """Refuse now what writing the summary would refuse after all the work."""
    for name in _SUMMARIES:
        if is_input(folder / name, (plan.base_file, plan.sheet.file)):
            raise in_the_way(folder / name)


def run_plan(
    plan: Plan,
    output: str | os.PathLike[str] | None,
    formats: str | Iterable[str] | None,
    jobs: int | None,
    scheduler: str | None,
    progress: Progress | None,
) -> BatchResult:
    folder = Path("outputs", f"{file_name(plan.title)}-batch") if output is None else Path(output)
    with speaking(plan.language):
        chosen = chosen_formats(formats, DEFAULT_FORMATS | TABLE_FORMATS)
        with _runner(jobs, scheduler) as runner, holding(folder):
            try:
                _spare_inputs(plan, folder)
                run = _Run(plan, folder, chosen, runner, progress or no_progress)
                run.tick()
                if not run.row_formats:
                    run.solve_arrays(not scheduler and (len(run.done) <= _ARRAY_ROWS_HERE or runner.slots() == 1))
                few = (~run.done).sum() <= _SINGLE_ROWS_HERE
                run.solve_rows(not scheduler and not run.row_formats and few and plain_rolls(plan))
                return run.write()
            except OSError as error:
                if error.errno is None:  # the caller's own, from `progress`
                    raise
                raise unwritable(error, Path(error.filename or folder)) from None
