"""Every command is stopped as it enters each of its phases, and must end soon with what it has.

No phase is listed here. A first run notes when each module of siwr is first entered, and when each
function of the core is first called. So a new phase is covered once a command goes through it.
"""

import os
import signal
import sys
from itertools import count
from pathlib import Path

import pytest

import siwr
from cheaper.tasks import roads
from engine.hand_tasks import corridor, maze_of_flags, pigeons, switches, trap
from siwr import _core
from siwr._engine import limits
from support.cases import case_files
from support.learning import ARCHIVE, ARCHIVE_DOMAIN
from support.processes import only_linux

pytestmark = only_linux

PACKAGE = os.path.dirname(siwr.__file__)
#: The calls of Python functions that may follow a stop: some tenths of a second.
MOST_CALLS_AFTER = 150_000
STRICT = "feature on = count(on[0])\nfeature all = goal_count()\nrule: -> inc on\n"


def read(*paths):
    return tuple(Path(path).read_text() for path in paths)


RUNS = {
    "a picked sketch": (
        read(*case_files("blocksworld-busy-flag")),
        "solve --trace --report r.html",
    ),
    "best-first search": (trap(), "solve"),
    "shortening": (corridor(9), "solve --sketch goal-count --shorten"),
    "improving": (roads(), "solve --improve 60 --plan-file best.plan --report r.html"),
    "a near miss": (switches(9), "solve --sketch strict.sketch --max-width 1"),
    "the cause of a verdict": (maze_of_flags(20), "solve"),
    "goals that clash": (pigeons(3), "solve"),
    "learning while solving": (
        read(ARCHIVE_DOMAIN, ARCHIVE / "large.pddl"),
        "solve --improve 0 --plan-file best.plan --save-sketch learned.sketch",
    ),
    "checking": (trap(), "check goal-count"),
    "sampling": (switches(9), "check strict.sketch --samples 2"),
    "learning": (switches(2), "learn --output learned.sketch --threads 1"),
}


class Watch:
    """Calls `stop` at the point with the given name, and counts the calls from then on."""

    def __init__(self, point=None, stop=None):
        self.points, self.calls_after, self.has_stopped = {}, 0, False
        self._point, self._stop = point, stop
        #: Whether the command has set its limits up, and whether it had its answer when stopped.
        self._has_begun = self.had_answer = self.has_learned = False

    def __call__(self, frame, event, argument):
        self.calls_after += self.has_stopped and event == "call"
        code = frame.f_code
        self._has_begun |= code.co_name == "enforced"
        if self.has_stopped or not self._has_begun or not code.co_filename.startswith(PACKAGE):
            return
        if event == "return" and code.co_name in ("race", "siw_r") and type(argument) is tuple:
            outcome = argument[0].get("outcome", argument[0])
            is_first = "answer" not in self.points and "_solve" in frame.f_back.f_code.co_filename
            if is_first:
                self.had_answer = outcome["status"] in ("solved", "unsolvable")
                self.points["answer"] = None
        self.has_learned |= code.co_name == "_show"
        if event == "call":
            point = code.co_filename
        elif event == "c_call" and "_core" in str(
            getattr(argument, "__module__", None) or type(argument.__self__)
        ):
            point = f"the core's {argument.__name__}"
        else:
            return
        if (
            code.co_name != "<module>"
            and self.points.setdefault(point) is None
            and point == self._point
        ):
            self.has_stopped = True
            self._stop()


@pytest.fixture
def watched(siwr_command, files):
    handlers = {kind: signal.getsignal(kind) for kind in (signal.SIGTERM, signal.SIGXCPU)}

    def run(name, watch):
        texts, words = RUNS[name]
        command, *flags = words.split()
        Path("strict.sketch").write_text(STRICT)
        Path("learned.sketch").unlink(missing_ok=True)
        first = [flags.pop(0)] if command == "check" else []
        sys.setprofile(watch)
        try:
            return siwr_command(command, *first, *files(texts), *flags, "--memory-limit", "1T")
        finally:
            sys.setprofile(None)
            for kind, handler in handlers.items():
                signal.signal(kind, handler)

    return run


def remembered_race(job, *arguments, race=_core.race, answers=[]):  # noqa: B006
    """A race that learns takes seconds, so only the phases after it are run again."""
    job.lowered_task()
    answers += [] if answers else [race(job, *arguments)]
    return answers[0]


@pytest.mark.parametrize("name", RUNS)
@pytest.mark.parametrize(("cause", "code"), [("SIGTERM", 23), ("SIGINT", 130), ("memory", 22)])
def test_a_stop_in_any_phase_ends_the_run_soon_and_loses_nothing(
    name, cause, code, watched, monkeypatch
):
    if name == "learning while solving":
        monkeypatch.setattr(_core, "race", remembered_race)
    watched(name, None)  # what happens only once in a process is no phase
    whole = watched(name, first := Watch())
    assert len(first.points) > 8
    codes = set()
    for point in [point for point in first.points if point != "answer"]:
        with pytest.MonkeyPatch.context() as patch:

            def stop(patch=patch):
                if cause == "memory":
                    patch.setattr(limits, "resident_bytes", count(1 << 50, 1 << 50).__next__)
                else:
                    os.kill(os.getpid(), getattr(signal, cause))

            run = watched(name, watch := Watch(point, stop))
        assert watch.has_stopped, point
        assert watch.calls_after < MOST_CALLS_AFTER, point
        assert run.code in (whole.code, code), point
        codes.add(run.code)
        if watch.had_answer:
            verdict = "Solution found." if whole.code == 0 else "The task is unsolvable"
            assert verdict in run.out, point
            assert run.code == whole.code or cause == "SIGINT", point
        if name == "learning" and watch.has_learned:
            assert siwr.load_sketch("learned.sketch").rules, point
    assert code in codes
