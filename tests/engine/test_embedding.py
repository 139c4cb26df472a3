"""siwr inside a larger program: threads, worker processes and long loops."""

import gc
import multiprocessing
import sys
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

import pytest

import siwr
from engine.hand_tasks import ENDLESS, corridor, switches, trap
from siwr._base.memory import MIB, resident_bytes

EXAMPLES = Path(__file__).parents[2] / "examples"


def example(name):
    return siwr.load_task(EXAMPLES / name / "domain.pddl", EXAMPLES / name / "problem.pddl")


def test_threads_share_tasks_and_get_the_same_plans():
    tasks = [example(name) for name in ("barman", "grid", "schedule", "tpp")]
    with ThreadPoolExecutor(4) as pool:
        plans = [result.plan for result in pool.map(siwr.solve, tasks * 4)]
    assert plans == [siwr.solve(task).plan for task in tasks] * 4


def test_a_search_lets_other_threads_solve_and_keeps_its_memory_to_itself():
    endless = ENDLESS["join without an answer"]
    searching, finished = threading.Event(), threading.Event()

    def on_progress(_):
        searching.set()
        if finished.is_set():
            raise StopIteration

    with ThreadPoolExecutor(1) as pool:
        task = siwr.load_task(*endless[0])
        background = pool.submit(
            siwr.solve, task, "none", on_progress=on_progress, memory_limit=6, time_limit=120
        )
        assert searching.wait(120)
        hungry = siwr.solve(siwr.load_task(*switches(300)), "none", memory_limit=12)
        finished.set()
        assert hungry.status == "out_of_memory"
        assert isinstance(background.exception(), StopIteration)


def test_tasks_sketches_results_and_errors_cross_to_other_processes():
    task, sketch = example("grid"), siwr.load_sketch("grid")
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        theirs = pool.submit(siwr.solve, task, sketch).result()
        stuck = pool.submit(siwr.solve, siwr.load_task(*trap()), "goal-count").result()
        error = pool.submit(siwr.solve, task, "barman").exception()
    ours = siwr.solve(task, sketch)
    assert (theirs.subproblems, theirs.sketch) == (ours.subproblems, ours.sketch)
    assert stuck.status is siwr.Status.STUCK
    assert isinstance(error, siwr.InputError)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux tells the current resident size")
def test_a_thousand_solves_do_not_grow_the_process():
    sketch = siwr.load_sketch(
        "feature away = concept_distance(at[0], door[0,1], goal(at[0]))\nrule: -> dec away"
    )
    tasks = [siwr.load_task(*corridor(30, goal)) for goal in (None, "(at cellar)")]

    def size_after(solves):
        for number in range(solves):
            siwr.solve(tasks[number % 2], sketch)
        gc.collect()
        # Python keeps up to some thousands of attribute names that it has looked up.
        (getattr(sys, "_clear_internal_caches", None) or sys._clear_type_cache)()
        return resident_bytes(), sys.getallocatedblocks()

    (bytes_before, blocks_before), (bytes_after, blocks_after) = size_after(100), size_after(1000)
    assert bytes_after - bytes_before < 2 * MIB
    assert blocks_after - blocks_before < 500
