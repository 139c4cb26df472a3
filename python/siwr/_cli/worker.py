"""The process that solves tasks for `siwr solve`: pickles come on stdin and go on stdout."""

from __future__ import annotations

import contextlib
import os
import pickle
import queue
import signal
import sys
import threading
import time
from dataclasses import dataclass
from typing import Any

from siwr._base.errors import SiwrError
from siwr._base.memory import MIB, resident_bytes
from siwr._base.text import read_text
from siwr._cli.budget import Budget, unread_result
from siwr._cli.output import EXIT_CODES, error_object
from siwr._engine.limits import LimitReached
from siwr._model.task import Domain
from siwr._pddl.problem import read_problem
from siwr._pddl.source import Source
from siwr._sketch import Sketch
from siwr._solve import solve
from siwr._validate.plans import format_plan

#: A worker that has grown by more is replaced, so that no task pays for the one before it.
_MAX_GROWTH = 4 * MIB


@dataclass(frozen=True)
class Settings:
    """What all tasks share. A worker gets it first, and then a path and maybe a text per task."""

    domain: Domain
    sketch: Sketch | None
    min_width: int
    max_width: int | None
    time_limit: float | None
    memory_limit: float | None


@dataclass(frozen=True)
class Outcome:
    """How one task ended."""

    #: Its JSON object, with `exit_code`.
    entries: dict[str, Any]
    plan_text: str | None = None


def serve() -> None:
    # Ctrl-C reaches the whole process group, and it is for the parent to act on.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    messages: queue.SimpleQueue[Any] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=[messages], daemon=True).start()
    settings = messages.get()
    ceiling = resident_bytes() + _MAX_GROWTH
    while True:
        outcome = _outcome(settings, *messages.get())
        pickle.dump((outcome, resident_bytes() > ceiling), sys.stdout.buffer)
        sys.stdout.buffer.flush()


def _listen(messages: queue.SimpleQueue[Any]) -> None:
    """Stdin ends when the parent does, however it dies, and no search may outlive it."""
    with contextlib.suppress(EOFError), open(0, "rb", closefd=False) as stdin:
        while True:
            messages.put(pickle.load(stdin))
    os._exit(0)


def _outcome(settings: Settings, path: str, text: str | None) -> Outcome:
    budget = Budget(settings.time_limit, settings.memory_limit, time.monotonic())
    plan_text = None
    try:
        with budget.enforced():
            source = Source(path, read_text(path) if text is None else text)
            task = read_problem(source, settings.domain)
        result = solve(
            task,
            settings.sketch,
            min_width=settings.min_width,
            max_width=settings.max_width,
            time_limit=budget.seconds_left(),
            memory_limit=budget.mib_left(),
        )
        if result.plan is not None:
            plan_text = format_plan(task, result.plan)
    except LimitReached as limit:
        result = unread_result(limit)
    except SiwrError as error:
        return Outcome(error_object(error))
    totals = {"total_seconds": budget.elapsed(), "exit_code": EXIT_CODES[result.status]}
    return Outcome(result.to_dict() | totals, plan_text)
