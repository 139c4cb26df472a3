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
import warnings
from collections.abc import Mapping
from typing import Any

from siwr._base.errors import InputWarning, SiwrError
from siwr._base.memory import MIB, resident_bytes
from siwr._base.records import dataclass
from siwr._base.text import read_text
from siwr._cli.budget import Budget, unread_result
from siwr._cli.inputs import File
from siwr._cli.output import EXIT_CODES, error_object, result_object
from siwr._cli.plan_files import keeping_plans
from siwr._engine.limits import Limit, LimitReached, Limits, checked_limit
from siwr._engine.status import AUTO
from siwr._model.task import Domain
from siwr._pddl import load_domain, read_task
from siwr._pddl.source import Source
from siwr._sketch import Sketch
from siwr._sketch.formats import parse_sketch
from siwr._solve import solve
from siwr._solve.result import Result
from siwr._validate.plans import format_plan

#: A worker that has grown by more is replaced, so that no task pays for the one before it.
_MAX_GROWTH = 4 * MIB


@dataclass(frozen=True)
class Settings:
    """What all tasks share. A worker gets it first, and then each task's files."""

    #: None if the problems have domain files of their own.
    domain: Domain | None
    sketch: Sketch | None
    search: str | None
    library: bool
    learning: bool
    improve: Limit
    shorten: bool
    threads: int
    min_width: int
    max_width: int | None
    time_limit: Limit
    memory_limit: Limit
    #: A worker's share of the bytes that all of them together may add.
    memory_share: int
    #: By problem: the file that each cheaper plan is to replace at once.
    live_plan_files: Mapping[str, str]


@dataclass(frozen=True)
class Outcome:
    """How one task ended."""

    #: Its JSON object, with `exit_code`.
    entries: dict[str, Any]
    plan_text: str | None = None
    #: The text of the sketch that it learned, and of another task's that it was given.
    learned_sketch: str | None = None
    shared_sketch: str | None = None


def serve() -> None:
    # Ctrl-C reaches the whole process group, and it is for the parent to act on.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    messages: queue.SimpleQueue[Any] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=[messages], daemon=True).start()
    settings = messages.get()
    ceiling = resident_bytes() + _MAX_GROWTH
    own_limit = (resident_bytes() + settings.memory_share) / MIB
    memory_limit = min(checked_limit(settings.memory_limit, "memory limit"), own_limit)
    while True:
        request = messages.get()
        budget = Budget(settings.time_limit, memory_limit, time.monotonic())
        with budget.watching_signals(), warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", InputWarning)
            outcome = _outcome(settings, budget, *request)
            is_spent = Limits.time_is_up
        if caught:
            outcome.entries["warnings"] = [str(warning.message) for warning in caught]
        pickle.dump((outcome, is_spent or resident_bytes() > ceiling), sys.stdout.buffer)
        sys.stdout.buffer.flush()


def _listen(messages: queue.SimpleQueue[Any]) -> None:
    """Stdin ends when the parent does, however it dies, and no search may outlive it."""
    with contextlib.suppress(EOFError), open(0, "rb", closefd=False) as stdin:
        while True:
            messages.put(pickle.load(stdin))
    os._exit(0)


def _outcome(
    settings: Settings, budget: Budget, domain: str, path: str, text: str | None, shared: str | None
) -> Outcome:
    plan_text = None
    try:
        with budget.enforced():
            source = Source(path, read_text(path) if text is None else text)
            task = read_task(source, settings.domain or load_domain(File(domain)))
        result = solve(
            task,
            settings.sketch if shared is None else parse_sketch(shared),
            search=settings.search if shared is None else AUTO,
            library=settings.library,
            learning=settings.learning,
            improve=settings.improve,
            shorten=settings.shorten,
            threads=settings.threads,
            min_width=settings.min_width,
            max_width=settings.max_width,
            time_limit=budget.seconds_left(),
            memory_limit=budget.mib_left(),
            on_plan=keeping_plans(task, settings.live_plan_files.get(path)),
        )
        if result.plan is not None:
            plan_text = format_plan(task, result.plan, result.cost)
    except LimitReached as limit:
        result = unread_result(limit)
    except SiwrError as error:
        return Outcome(error_object(error))
    return outcome_of(result, budget.elapsed(), plan_text)


def outcome_of(result: Result, seconds: float, plan_text: str | None = None) -> Outcome:
    totals = {"total_seconds": seconds, "exit_code": EXIT_CODES[result.status]}
    return Outcome(result_object(result) | totals, plan_text, result.sketch_text)
