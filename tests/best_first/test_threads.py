"""Threads change how soon an answer comes, and nothing else."""

import _thread
import os
import subprocess
import sys
import threading
import time

import pytest
from hypothesis import given
from hypothesis import strategies as st

import siwr
from engine.hand_tasks import pigeons, switches
from simulators.toys import WrappedTask
from siwr._engine.job import checked_threads
from siwr.features import holds, numerical
from support import domains
from support.budget import examples
from support.domains import EXAMPLES, NAMES
from support.processes import PATIENCE, only_linux


def example(name):
    return siwr.load_task(EXAMPLES / name / "domain.pddl", EXAMPLES / name / "problem.pddl")


def without_times(result):
    return {key: value for key, value in result.to_dict().items() if "seconds" not in key}


def assert_same_on_any_threads(task, *sketch, **options):
    alone = siwr.solve(task, *sketch, threads=1, **options)
    for threads in (2, 5):
        shared = siwr.solve(task, *sketch, threads=threads, **options)
        assert without_times(shared) == without_times(alone)
    return alone


def running_threads():
    return len(os.listdir("/proc/self/task"))


def settled_threads():
    """The system lists a thread for a moment after it has ended."""
    time.sleep(0.2)
    return running_threads()


@pytest.mark.parametrize("name", NAMES)
def test_the_examples_get_the_same_result(name):
    for options in ({"search": "best-first"}, {"sketch": "goal-count", "search": "auto"}):
        assert assert_same_on_any_threads(example(name), **options)


@pytest.mark.parametrize("name", NAMES)
@examples(20)
@given(data=st.data())
def test_random_tasks_get_the_same_result(name, data):
    task = siwr.load_task(domains.domain_file(name), data.draw(domains.tasks(name)))
    assert_same_on_any_threads(task, search="best-first")


def test_a_long_race_gets_the_same_result():
    result = assert_same_on_any_threads(siwr.load_task(*pigeons(7)))
    assert result.status == "unsolvable"
    assert result.statistics.expanded > 10_000


@only_linux
@pytest.mark.parametrize(("threads", "added"), [(1, 0), (2, 1), (3, 2)])
def test_threads_start_as_allowed_and_all_end_at_the_time_limit(threads, added):
    before, seen = settled_threads(), []
    result = siwr.solve(
        siwr.load_task(*pigeons(30)),
        search="best-first",
        threads=threads,
        time_limit=1,
        on_progress=lambda _: seen.append(running_threads()),
    )
    assert (result.status, max(seen), settled_threads()) == ("out_of_time", before + added, before)


@only_linux
def test_a_task_that_its_sketch_solves_starts_no_thread():
    before, seen = settled_threads(), set()

    def off(state):
        seen.add(running_threads())
        return 40 - len(state)

    sketch = siwr.Sketch({"off": numerical(off)}, ["-> dec off"])
    result = siwr.solve(siwr.load_task(*switches(40)), sketch, search="auto", threads=8)
    assert (result.search, len(result.subproblems), seen) == ("siw-r", 40, {before})


def test_the_memory_limit_covers_all_threads():
    task = siwr.load_task(*pigeons(30))
    alone, shared = (
        siwr.solve(task, search="best-first", threads=threads, memory_limit=8, time_limit=PATIENCE)
        for threads in (1, 3)
    )
    assert alone.status == shared.status == "out_of_memory"
    assert shared.statistics.generated < 2 * alone.statistics.generated


@only_linux
def test_ctrl_c_stops_every_thread():
    before = settled_threads()

    def interrupt(_):
        if running_threads() > before:
            _thread.interrupt_main()

    with pytest.raises(KeyboardInterrupt):
        siwr.solve(
            siwr.load_task(*pigeons(30)), threads=3, on_progress=interrupt, time_limit=PATIENCE
        )
    assert settled_threads() == before


def test_a_feature_stays_on_the_callers_thread_while_other_searches_run():
    callers, estimates = set(), []

    def never(_):
        callers.add(threading.get_ident())
        if any(estimates):
            raise StopIteration
        return 1

    # The rule seldom gets as far as the Python feature, so the sketch soon stalls.
    rare = holds("in", "p29", "h29")
    sketch = siwr.Sketch({"rare": rare, "n": numerical(never)}, ["not rare -> rare, dec n"])
    with pytest.raises(StopIteration):
        siwr.solve(
            siwr.load_task(*pigeons(30)),
            sketch,
            search="auto",
            max_width=9,
            threads=4,
            time_limit=PATIENCE,
            on_progress=lambda progress: estimates.append(progress.estimate),
        )
    assert callers == {threading.get_ident()}


def test_a_simulator_stays_on_the_callers_thread():
    callers = set()

    class Watched(WrappedTask):
        def successors(self, state):
            callers.add(threading.get_ident())
            return super().successors(state)

    result = siwr.solve(Watched(siwr.load_task(*pigeons(3))), threads=4)
    assert (result.status, callers) == ("unsolvable", {threading.get_ident()})


@only_linux
def test_the_default_is_the_cores_of_the_affinity_shared_out_among_jobs():
    script = (
        "import os; os.sched_setaffinity(0, [min(os.sched_getaffinity(0))]);"
        "from siwr._engine.job import checked_threads; print(checked_threads(None))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "1\n"
    cores = checked_threads(None)
    assert checked_threads(None, jobs=2) == max(1, cores // 2)
    assert checked_threads(None, jobs=cores + 1) == 1
    assert checked_threads(3, jobs=2) == 3


@pytest.mark.parametrize("threads", [0, -1, 1.5, True, "2"])
def test_a_wrong_number_of_threads_is_refused(threads, siwr_command):
    task = example("ferry")
    for run in (siwr.solve, siwr.learn):
        with pytest.raises(siwr.UsageError, match="threads is a whole number from 1 up"):
            run(task, threads=threads)
    files = [EXAMPLES / "ferry" / name for name in ("domain.pddl", "problem.pddl")]
    code = siwr_command("solve", *files, f"--threads={threads}").code
    assert code == (0 if threads == "2" else 36)
