"""A simulator is searched as a task is."""

import os
import signal
import subprocess
import sys
import time
import weakref
from pathlib import Path

import pytest

import siwr
from simulators.toys import Corridor, Script, WrappedTask, go_on
from siwr.features import boolean, numerical

TESTS = Path(__file__).parents[1]
ENDLESS = 10**15


def example(name):
    folder = TESTS.parent / "examples" / name
    return siwr.load_task(folder / "domain.pddl", folder / "problem.pddl")


def course(result):
    return [(s.rule, s.width, s.actions, s.before, s.after) for s in result.subproblems]


@pytest.mark.parametrize(
    ("name", "sketch"),
    [
        ("grid", "grid"),
        ("tpp", "tpp"),
        ("driverlog", "driverlog"),
        ("gripper", "goal-count"),
        ("ferry", "goal-count"),
        ("miconic", "goal-count"),
        ("visitall", "goal-count"),
    ],
)
def test_a_wrapped_task_has_the_result_of_the_task(name, sketch):
    task = example(name)
    expected, result = siwr.solve(task, sketch), siwr.solve(WrappedTask(task), sketch)
    assert course(result) == course(expected)
    assert siwr.validate(task, result.plan)


def test_a_wrapped_task_sticks_where_the_task_does():
    task = example("gripper")
    expected, result = (siwr.solve(p, "goal-count", max_width=0) for p in (task, WrappedTask(task)))
    assert result.status == expected.status == "stuck"
    assert result.final_values == expected.final_values == {"goals_left": 4}


@pytest.mark.parametrize("sketch", [None, "none", "goal-count", go_on(3)])
def test_states_need_not_be_hashable(sketch):
    result = siwr.solve(Corridor(3), sketch)
    assert (result.plan, result.cost) == (["on"] * 3, 3)
    assert isinstance(Corridor(), siwr.Simulator)


def test_states_are_never_compared_and_actions_come_back_as_they_were():
    class Opaque(dict):
        def __eq__(self, other):
            raise AssertionError("compared")

    action = Opaque()

    class OneWay(Corridor):
        def successors(self, state):
            return [[action, Opaque(cell=state["cell"] + 1)]]

    assert [step is action for step in siwr.solve(OneWay(2)).plan] == [True, True]


def test_the_initial_state_may_be_a_goal():
    assert siwr.solve(Corridor(0)).plan == []


def test_losing_an_atom_is_novel():
    assert siwr.solve(Script([["a", "b"], ["a"], [], ["c"]]), max_width=1).plan == ["next"] * 3


def test_a_space_without_a_goal_is_unsolvable():
    corridor = Corridor(5)
    corridor.is_goal = lambda state: False
    assert siwr.solve(corridor).status == "unsolvable"
    assert siwr.solve(corridor, go_on(5)).status == "unsolvable"


def test_a_cycle_is_found():
    odd = boolean(lambda state: state["cell"] % 2)
    result = siwr.solve(
        Corridor(9), siwr.Sketch({"odd": odd}, ["odd -> not odd", "not odd -> odd"])
    )
    assert result.status == "cycle"
    assert [each.actions for each in result.subproblems] == [["on"], ["back"]]


def test_the_time_limit_keeps_the_solved_subproblems():
    result = siwr.solve(Corridor(ENDLESS), go_on(ENDLESS), time_limit=0.3)
    assert result.status == "out_of_time"
    assert result.final_values == {"left": ENDLESS - len(result.subproblems)}
    assert result.subproblems[-1].actions == ["on"]


def test_the_memory_limit_counts_the_states():
    class Heavy(Corridor):
        def successors(self, state):
            time.sleep(0.001)  # so that the search looks at the memory on the way
            yield "on", {"cell": state["cell"] + 1, "ballast": b"x" * self.length * 20}

    # Were the limit ignored, this would end at its goal, with 500 MB.
    assert siwr.solve(Heavy(5000), memory_limit=20).status == "out_of_memory"


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_ctrl_c_ends_the_search():
    def press(progress):
        signal.raise_signal(signal.SIGINT)

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            siwr.solve(Corridor(ENDLESS), go_on(ENDLESS), on_progress=press, time_limit=30)
    finally:
        signal.signal(signal.SIGINT, previous)
    assert siwr.solve(Corridor())


def test_states_of_solved_subproblems_are_let_go():
    class State(dict):
        pass

    alive = weakref.WeakValueDictionary()
    counts = []

    class Watched(Corridor):
        def successors(self, state):
            counts.append(len(alive))
            for action, successor in super().successors(state):
                watched = State(successor)
                alive[id(watched)] = watched
                yield action, watched

    assert len(siwr.solve(Watched(2000), go_on(2000)).plan) == 2000
    assert max(counts) <= 3
    assert not alive


def test_a_python_feature_on_a_task_reads_its_atoms():
    task = example("gripper")
    seen = []

    def in_the_hall(atoms):
        seen.append(atoms)
        return sum(atom[0] == "ball" and ("at", atom[1], "garden") not in atoms for atom in atoms)

    result = siwr.solve(task, siwr.Sketch({"left": numerical(in_the_hall)}, ["-> dec left"]))
    assert result.plan == siwr.solve(task, "goal-count").plan
    assert [each.after["left"] for each in result.subproblems] == [3, 2, 1, 0]
    assert seen[0] == WrappedTask(task).initial_state()
    assert all(type(atoms) is frozenset for atoms in seen)


def test_results_do_not_depend_on_the_hash_seed():
    program = """
import sys, siwr
from simulators.toys import WrappedTask
wrapped = WrappedTask(siwr.load_task(*sys.argv[1:]))
for sketch in ("goal-count", "grid"):
    result = siwr.solve(wrapped, sketch)
    print(result.status, result.reason, [vars(each) for each in result.subproblems])
"""
    files = [TESTS.parent / "examples/grid" / name for name in ("domain.pddl", "problem.pddl")]
    outputs = {
        subprocess.check_output(
            [sys.executable, "-c", program, *files],
            env={**os.environ, "PYTHONHASHSEED": seed},
            cwd=TESTS,
        )
        for seed in "123"
    }
    assert len(outputs) == 1
    assert b"solved" in outputs.pop()


def test_the_manual_s_example_runs():
    page = (TESTS.parent / "docs" / "simulators.md").read_text(encoding="utf-8")
    names = {}
    exec(page.partition("```python\n")[2].partition("```")[0], names)
    assert len(names["result"].plan) == 6
