"""Worker processes, each a fresh interpreter that does one piece of work at a time and keeps its libraries loaded.

A pool of the standard library would break as a whole when one worker died, and would run the user's script again in
each worker.
"""

import math
import os
import pickle
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from queue import Empty, SimpleQueue
from typing import IO, TypeVar, cast

from cadroll.catalogue import Progress, no_progress
from cadroll.faults import fault_reason, library_help, missing_library

Answer = TypeVar("Answer")
Work = Callable[[Progress], Answer]

# Cancelled work stops when it next reports progress. Work that takes longer loses its process.
_GRACE = 3.0  # seconds
# Ctrl-C reaches every process in the terminal; the parent then ends its workers.
_START = "import signal; signal.signal(signal.SIGINT, signal.SIG_IGN); from cadroll.workers import serve; serve()"
_ONE_THREAD = {f"{name}_THREADS": "1" for name in ("OPENBLAS_NUM", "OMP_NUM", "MKL_NUM", "VECLIB_MAXIMUM")}


@dataclass(frozen=True)
class Lost:
    """Stands for the answer of work that raised or was cancelled, or whose worker died."""

    reason: str
    died: bool
    # `reason` is then the loader's words.
    lacks_library: bool = False


class Cancelled(BaseException):
    """Like an interrupt, it passes any handler that is meant for faults."""


def attempt(work: Work[Answer], progress: Progress) -> Answer | Lost:
    try:
        return work(progress)
    except (Exception, Cancelled) as error:  # whatever went wrong, the other work goes on
        if reason := missing_library(error):
            return Lost(reason, died=False, lacks_library=True)
        return Lost(fault_reason(error), died=False)


class _Line:
    """One end of the line between a worker and its parent. A thread reads it, so that neither has to wait on a pipe."""

    def __init__(self, incoming: IO[bytes], outgoing: IO[bytes], on_hang_up: Callable[[], None] = lambda: None) -> None:
        self.outgoing, self.inbox = outgoing, SimpleQueue[bytes]()
        threading.Thread(target=self._listen, args=[incoming, on_hang_up], daemon=True).start()

    def _listen(self, incoming: IO[bytes], on_hang_up: Callable[[], None]) -> None:
        with incoming, suppress(EOFError, OSError, pickle.UnpicklingError):
            while True:
                self.inbox.put(pickle.load(incoming))
        on_hang_up()
        self.inbox.put(pickle.dumps(("hung up", None)))

    def send(self, kind: str, content: object = None) -> None:
        message = pickle.dumps((kind, content))  # and again as bytes, so that the thread imports nothing
        with suppress(OSError):  # the thread tells of a dead line
            pickle.dump(message, self.outgoing)
            self.outgoing.flush()


def serve() -> None:
    """The worker's side. It ends when its parent does."""
    line = _Line(os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb"), on_hang_up=lambda: os._exit(0))
    for standard_stream in (0, 1):  # OpenCascade prints to standard output
        os.dup2(os.open(os.devnull, os.O_RDWR), standard_stream)

    def report(task: str, done: float) -> None:
        if not line.inbox.empty():
            raise Cancelled
        line.send("progress", (task, float(done)))

    def do(work: Work[object], progress: Progress) -> object:
        if not isinstance(answer := work(progress), Iterator):
            return answer
        for item in answer:
            line.send("yielded", item)
        return None

    while True:
        kind, work = pickle.loads(line.inbox.get())
        if kind == "work":  # a "cancel" may come after its work is done
            line.send("answer", attempt(partial(do, work), report))


class _Process(subprocess.Popen[bytes]):
    def __init__(self) -> None:
        environment = {**os.environ, **_ONE_THREAD, "PYTHONPATH": os.pathsep.join(sys.path)}
        command = [sys.executable, "-P", "-c", _START]
        super().__init__(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment)
        assert self.stdin and self.stdout
        self.line = _Line(self.stdout, self.stdin)

    def end(self, patience: float = 0) -> int:
        with suppress(subprocess.TimeoutExpired):
            self.wait(patience)
        self.kill()
        with suppress(OSError):
            self.line.outgoing.close()
        return self.wait()


class Workers:
    """Starts a process for each thread that calls at once, and another in place of one that has died."""

    def __init__(self) -> None:
        self._lock, self._closed = threading.Lock(), False
        self._idle, self._busy = list[_Process](), set[_Process]()

    def _take(self) -> _Process:
        with self._lock:
            while self._idle and self._idle[-1].poll() is not None:
                self._idle.pop().end()
            if self._closed:
                raise InterruptedError
            self._busy.add(process := self._idle.pop() if self._idle else _Process())
            return process

    def call(
        self,
        work: Work[Answer],
        progress: Progress = no_progress,
        on_yield: Callable[..., None] = lambda item: None,
        cancelled: Callable[[], bool] = lambda: False,
    ) -> Answer | Lost:
        """`work` must pickle. If it is a generator, its items go to `on_yield` as they come, in place of an answer.

        Raises `InputError` if the system lacks a library, since no other try would fare better.
        """
        process, deadline, kind = self._take(), math.inf, ""
        try:
            process.line.send("work", work)
            while kind != "hung up" and time.monotonic() < deadline:
                if deadline == math.inf and cancelled():
                    process.line.send("cancel")
                    deadline = time.monotonic() + _GRACE
                with suppress(Empty):
                    kind, content = pickle.loads(process.line.inbox.get(timeout=0.05))
                    if kind == "answer":
                        if isinstance(content, Lost) and content.lacks_library:
                            raise library_help(content.reason)
                        return cast("Answer | Lost", content)
                    if kind == "progress":
                        progress(*content)
                    elif kind == "yielded":
                        on_yield(content)
            return Lost(str(process.end(patience=1 if kind == "hung up" else 0)), died=True)
        finally:
            if kind != "answer":  # it may still be at work
                process.end()
            with self._lock:
                self._busy.remove(process)
                self._idle.append(process)

    def end_idle(self) -> None:
        with self._lock:
            while self._idle:
                self._idle.pop().end()

    def stop(self) -> None:
        """Break off the calls that are running, and take no more."""
        with self._lock:
            self._closed = True
            for process in self._busy:
                process.kill()
