"""Slow work, in processes of its own: edits stay quick beside it, and it can always be stopped."""

import time
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, field
from functools import partial
from typing import Any, Literal

from cadroll.catalogue import Progress
from cadroll.i18n import Language, speaking
from cadroll.web.faults import fault_view
from cadroll.workers import Lost, Work, Workers

# Yields what it has ready, by name, as soon as it has it. It is sent to another process, so it must pickle.
Task = Work[Iterator[tuple[str, object]]]
State = Literal["running", "done", "failed", "cancelled"]


@dataclass
class Job:
    """Its `content` holds what the task has yielded, and the "problems" that it failed with."""

    language: Language
    state: State = "running"
    queued: bool = True  # its worker has not come to it yet
    task: str = ""
    done: float = 0.0
    content: dict[str, Any] = field(default_factory=dict)
    started: float = field(default_factory=time.monotonic)

    def advance(self, task: str, done: float) -> None:
        self.task, self.done = task, done

    def cancel(self) -> None:
        if self.state == "running":
            self.state = "cancelled"


def _content(task: Task, language: Language, progress: Progress) -> Iterator[tuple[str, object]]:
    with speaking(language):
        try:
            yield from task(progress)
        except Exception as error:
            yield from fault_view(error).items()


class Worker:
    """Runs jobs in turn, in one process."""

    def __init__(self) -> None:
        self._queue, self._workers, self._closing = ThreadPoolExecutor(1), Workers(), False

    def submit(self, job: Job, task: Task) -> Future[None]:
        """The future is done when the task has stopped, which is later than its job is cancelled."""
        return self._queue.submit(self._run, job, task)

    def close(self) -> None:
        self._closing = True
        self._queue.shutdown()
        self._workers.end_idle()

    def _run(self, job: Job, task: Task) -> None:
        def cancelled() -> bool:
            return job.state == "cancelled" or self._closing

        job.queued, job.started = False, time.monotonic()
        try:
            if not cancelled():
                work = partial(_content, task, job.language)
                lost = self._workers.call(work, job.advance, lambda item: job.content.update([item]), cancelled)
                if isinstance(lost, Lost) and not cancelled():
                    raise ChildProcessError(lost.reason)
        except Exception as error:
            with speaking(job.language):
                job.content |= fault_view(error)
        job.state = "cancelled" if cancelled() else "failed" if "problems" in job.content else "done"
