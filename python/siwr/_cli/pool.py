"""Runs tasks in worker processes, so that whatever happens to one spares the others.

Workers are fresh interpreters on every system. Unlike those of `multiprocessing`, they are never
forked beside a thread and never import the caller's main script.
"""

from __future__ import annotations

import contextlib
import pickle
import queue
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator, Sequence

from siwr._base.errors import SiwrError
from siwr._base.records import replace
from siwr._base.text import read_text
from siwr._cli.output import error_object
from siwr._cli.worker import Outcome, Settings, outcome_of
from siwr._engine.status import Status
from siwr._solve.result import Result

_SERVE = "import sys; sys.path[:] = sys.argv[1:]; from siwr._cli.worker import serve; serve()"
#: What these name differs from one process to the next.
_OWN_STREAMS = ("/dev/stdin", "/dev/fd/", "/proc/self/")
#: It goes before every problem, and ends the thread that takes it.
_NO_MORE = -1


class WorkerError(SiwrError):
    """A worker died, or could not start. The code is Fast Downward's for a critical error."""

    exit_code = 32


class _TerminatedError(Exception):
    """SIGTERM came before a worker could begin the task."""


class Pool:
    """Solves `problems`, each after its domain file. Its workers end with its `with` block."""

    def __init__(
        self,
        settings: Settings,
        problems: Sequence[tuple[str, str]],
        jobs: int,
        shared_sketch: Callable[[int], str | None],
    ) -> None:
        self._settings = pickle.dumps(settings)
        self._problems = problems
        self._jobs = jobs
        self._shared_sketch = shared_sketch
        #: The text of each problem that can be read only once.
        self._texts: dict[int, str] = {}
        self._waiting: queue.PriorityQueue[int] = queue.PriorityQueue()
        self._pending = 0
        for place in range(len(problems)):
            self.submit(place)
        self._finished: queue.SimpleQueue[tuple[int, Outcome]] = queue.SimpleQueue()
        self._workers: set[subprocess.Popen[bytes]] = set()
        self._is_closed = self._is_out_of_time = False
        self._lock = threading.Lock()

    def __enter__(self) -> Pool:
        return self

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._is_closed = True
            for _job in range(self._jobs):
                self._waiting.put(_NO_MORE)
            for worker in self._workers:
                worker.kill()
            for worker in self._workers:
                worker.wait()

    def submit(self, place: int) -> None:
        """Have a problem solved, for the first time or again."""
        self._pending += 1
        self._waiting.put(place)

    def end_time(self) -> None:
        """Have the workers end their tasks with what they have, and begin no other."""
        self._is_out_of_time = True
        for worker in list(self._workers):
            worker.terminate()

    def outcomes(self) -> Iterator[tuple[int, Outcome]]:
        """Each problem's place and outcome, as they finish."""
        # A thread waits on each worker, since Windows cannot wait on several pipes at once.
        for _ in range(self._jobs):
            threading.Thread(target=self._keep_busy, daemon=True).start()
        while self._pending:
            self._pending -= 1
            yield self._next_finished()

    def _next_finished(self) -> tuple[int, Outcome]:
        while True:
            # On Windows, a wait without an end is deaf to Ctrl-C.
            with contextlib.suppress(queue.Empty):
                return self._finished.get(timeout=0.1)

    def _keep_busy(self) -> None:
        worker = None
        for place in iter(self._waiting.get, _NO_MORE):
            (domain, path), shared = self._problems[place], self._shared_sketch(place)
            try:
                if self._is_out_of_time:
                    raise _TerminatedError
                if path.startswith(_OWN_STREAMS) and place not in self._texts:
                    self._texts[place] = read_text(path)
                request = pickle.dumps((domain, path, self._texts.get(place), shared))
                if worker is None or worker.poll() is not None:
                    self._dismiss(worker)
                    worker, request = self._start(), self._settings + request
                outcome, has_grown = _ask(worker, request, path)
                if has_grown:
                    self._dismiss(worker)
            except _TerminatedError:
                reason = "Out of time: the run was told to end."
                outcome = outcome_of(Result(Status.OUT_OF_TIME, reason=reason), 0.0)
            except SiwrError as error:
                outcome = Outcome(error_object(error))
            except Exception as error:  # every task must get an outcome, or the wait never ends
                self._dismiss(worker)
                outcome = Outcome(error_object(WorkerError(f"its worker failed: {error!r}", path)))
            self._finished.put((place, replace(outcome, shared_sketch=shared)))
        self._dismiss(worker)

    def _start(self) -> subprocess.Popen[bytes]:
        with self._lock:
            if self._is_closed:
                raise WorkerError("the run has ended")
            pipe = subprocess.PIPE
            command = [sys.executable, "-c", _SERVE, *sys.path]
            worker = subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=pipe)
            self._workers.add(worker)
            if self._is_out_of_time:
                worker.terminate()
            return worker

    def _dismiss(self, worker: subprocess.Popen[bytes] | None) -> None:
        if worker is not None:
            # Its own `with` closes the pipes and waits for it.
            with contextlib.suppress(OSError), worker:
                worker.kill()
            worker.wait()
            with self._lock:
                self._workers.discard(worker)


def _ask(worker: subprocess.Popen[bytes], request: bytes, path: str) -> tuple[Outcome, bool]:
    assert worker.stdin and worker.stdout and worker.stderr  # noqa: PT018
    with contextlib.suppress(OSError, EOFError, pickle.UnpicklingError):
        worker.stdin.write(request)
        worker.stdin.flush()
        answer: tuple[Outcome, bool] = pickle.load(worker.stdout)
        return answer
    with contextlib.suppress(subprocess.TimeoutExpired):
        worker.wait(timeout=1)
    worker.kill()
    last_words = worker.stderr.read().decode(errors="replace").strip().splitlines()[-1:]
    code = worker.wait()
    if code == -signal.SIGTERM:
        raise _TerminatedError
    end = f"was killed by signal {-code}" if code < 0 else f"ended with exit code {code}"
    raise WorkerError(": ".join([f"its worker {end}", *last_words]), path)
