"""Stepping through states, following a sketch, and planning again."""

import dataclasses
import gc
import json
import os
import pickle
import runpy
import signal
import subprocess
import sys
import threading
import weakref
from concurrent.futures import ThreadPoolExecutor
from functools import reduce

import pytest

import siwr
from engine.hand_tasks import switches, trap
from siwr import features
from siwr._engine import limits
from support.docs import ROOT
from support.processes import only_linux


def end_of(task, steps):
    return reduce(siwr.State.after, steps, task.initial_state)


@pytest.mark.parametrize(
    ("step", "message"),
    [
        (
            ("board", "taxi", "Dover"),
            "(board taxi Dover): the precondition fails: (at taxi Dover) is false",
        ),
        ("(fly Dover)", "unknown action 'fly'"),
        (siwr.Step("sail", ("Dover",)), "'sail' takes 2 arguments, not 1"),
        (("sail", "Dover", "Jeep"), "is not of type location"),
        (("sail", "Dover Calais"), "'sail' takes 2 arguments, not 1"),
        (("sail", "Dover", "Rome"), "unknown object 'rome'"),
    ],
)
def test_a_step_that_cannot_be_taken(ferry, step, message):
    with pytest.raises(siwr.InputError) as raised:
        ferry().initial_state.after(step)
    assert message in str(raised.value)


@pytest.mark.parametrize(
    "step",
    [
        3,
        (),
        "",
        siwr.Step("sail", None),
        siwr.Step("sail", (1, 2)),
        "(sail Dover Calais) (sail Calais Dover)",
    ],
)
def test_what_is_no_step(ferry, step):
    with pytest.raises(siwr.UsageError):
        ferry().initial_state.after(step)


def test_states_are_values(ferry):
    start = ferry().initial_state
    there = start.after("(sail Dover Calais)")
    assert {start, there, there.after("sail calais dover"), ferry().initial_state} == {start, there}
    assert start != there
    for name in ("atoms", "is_goal"):
        with pytest.raises(AttributeError):
            setattr(start, name, None)


def test_a_state_travels_to_a_process_with_other_hashes(ferry):
    task = ferry()
    state = task.initial_state.after(("board", "Jeep", "Dover"))
    code = """import pickle, sys
task, state, step = pickle.load(sys.stdin.buffer)
assert state in {task.initial_state.after(step)} and len(state.applicable()) == 3"""
    data = pickle.dumps((task, state, siwr.Step("board", ("Jeep", "Dover"))))
    environment = os.environ | {"PYTHONHASHSEED": "7"}
    assert subprocess.run([sys.executable, "-c", code], input=data, env=environment).returncode == 0


def test_threads_share_the_states_of_a_task(ferry):
    task = ferry()
    steps = siwr.solve(task).steps
    prefixes = [steps[:n] for n in range(len(steps) + 1)] * 50
    with ThreadPoolExecutor(4) as pool:
        found = [*pool.map(lambda prefix: end_of(task, prefix).applicable(), prefixes)]
    assert found == [end_of(task, prefix).applicable() for prefix in prefixes]


def test_a_task_is_freed_without_the_collector(ferry):
    task = ferry()
    gc.disable()
    try:
        next(siwr.follow(task))
        state, gone = weakref.ref(task.initial_state), weakref.ref(task)
        del task
        assert (gone(), state()) == (None, None)
    finally:
        gc.enable()


@only_linux
def test_ctrl_c_ends_a_long_listing_and_the_states_still_work():
    domain = """(define (domain wide) (:requirements :adl) (:predicates (p ?a ?b) (done))
        (:action never :parameters (?a ?b ?c ?d ?e ?f)
          :precondition (or (p ?a ?b) (p ?c ?d) (p ?e ?f)) :effect (done))
        (:action finish :effect (done)))"""
    start = siwr.make_task(domain, [f"o{n}" for n in range(200)], goal=[("done",)]).initial_state
    threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        start.applicable()
    assert start.after(("finish",)).is_goal


def test_follow_searches_only_when_it_is_asked():
    task, seen = siwr.load_task(*switches(30)), []

    def left(atoms):
        seen.append(sum(atom[0] == "on" for atom in atoms))
        return 30 - seen[-1]

    steps = siwr.follow(task, siwr.Sketch({"n": features.numerical(left)}, ["n > 0 -> dec n"]))
    assert seen == []
    first = next(steps)
    assert max(seen) == 1
    with ThreadPoolExecutor(1) as pool:
        assert end_of(task, [first, *pool.submit(list, steps).result()]).is_goal


def test_follow_does_not_count_the_callers_time(ferry, monkeypatch):
    task, clock, skipped = ferry(), limits.time.monotonic, [0]
    monkeypatch.setattr(limits.time, "monotonic", lambda: clock() + skipped[0])
    following, steps = siwr.follow(task, "ferry", time_limit=100), []
    skipped[0] += 1000
    for step in following:
        steps.append(step)
        skipped[0] += 1000
    assert steps == siwr.solve(task, "ferry").steps


@pytest.mark.parametrize(
    ("limit", "status"),
    [
        ({"time_limit": 0}, "out_of_time"),
        ({"time_limit": 0.2}, "out_of_time"),
        ({"memory_limit": 5}, "out_of_memory"),
    ],
)
def test_follow_keeps_its_limits(limit, status):
    with pytest.raises(siwr.NoPlanError) as raised:
        next(siwr.follow(siwr.load_task(*switches(300)), "none", **limit))
    assert pickle.loads(pickle.dumps(raised.value)).result.status == status


def test_follow_says_where_a_named_sketch_sticks(ferry):
    with pytest.raises(siwr.NoPlanError, match="Stuck in the initial state"):
        next(siwr.follow(ferry(), "goal-count", max_width=1))


def test_follow_goes_on_without_a_sketch(ferry):
    unbundled = siwr.load_task(*trap())
    assert end_of(unbundled, siwr.follow(unbundled)).is_goal
    # At width 0 the picked sketch boards the car, and then sticks.
    task = ferry()
    steps = list(siwr.follow(task, max_width=0, search="auto"))
    assert siwr.solve(task, "ferry", max_width=0).actions == [str(steps[0])]
    assert end_of(task, steps).is_goal
    with pytest.raises(siwr.NoPlanError) as raised:
        list(siwr.follow(ferry(init=[])))
    assert raised.value.result.status == "unsolvable"


def test_follow_blames_the_sketch_for_its_dead_end():
    domain = """(define (domain d) (:predicates (fuel) (ready) (a) (b))
        (:action rush :precondition (fuel) :effect (and (a) (not (fuel))))
        (:action prepare :effect (ready))
        (:action finish :precondition (and (ready) (fuel)) :effect (b)))"""
    task = siwr.make_task(domain, init=[("fuel",)], goal=[("a",), ("b",)])
    for sketch, search in [("goal-count", "auto"), (None, "siw-r")]:
        with pytest.raises(siwr.NoPlanError) as raised:
            list(siwr.follow(task, sketch, search=search))
        assert (raised.value.result.status, raised.value.result.actions) == ("stuck", ["(rush)"])
    assert len(list(siwr.follow(task, search="best-first", improve=0))) == 3


def test_steps_survive_json(ferry):
    steps = json.loads(json.dumps(siwr.solve(ferry()).steps))
    assert siwr.validate(ferry(), steps)
    assert end_of(ferry(), steps).is_goal


def test_follow_refuses_at_once(ferry):
    with pytest.raises(siwr.UsageError, match="neither a file nor a bundled sketch"):
        siwr.follow(ferry(), "no-such-sketch")
    with pytest.raises(siwr.UsageError, match="expected a task"):
        siwr.follow("problem.pddl")


def test_planning_again_opens_no_sketch(ferry, monkeypatch):
    task = ferry()
    first = siwr.solve(task)
    opened, real_open = [], open
    monkeypatch.setattr(
        "builtins.open",
        lambda path, *rest, **named: opened.append(str(path)) or real_open(path, *rest, **named),
    )
    again = siwr.solve(task.replace(init=end_of(task, first.steps[:1]).atoms))
    assert again.steps == first.steps[1:]
    assert [path for path in opened if not path.startswith(("/proc", "/sys"))] == []


def test_an_edited_sketch_or_domain_is_read_again(tmp_path, monkeypatch):
    monkeypatch.setenv("SIWR_SKETCHES", str(tmp_path))
    domain, problem = switches(2)
    for word in ("first", "later"):
        (tmp_path / "domain.pddl").write_text(domain.replace("(:action ", f"(:action {word}-"))
        task = siwr.load_task(tmp_path / "domain.pddl", problem)
        text = f"sketch {task.domain.name}\nfeature n = goal_count()\nrule {word}: n > 0 -> dec n"
        (tmp_path / "own.sketch").write_text(text)
        result = siwr.solve(task)
        assert result.subproblems[0].rule == word
        assert result.steps[0].name.startswith(word)


def test_results_are_data_classes(ferry):
    result = siwr.solve(ferry())
    assert dataclasses.replace(result, cost=1).cost == 1
    assert dataclasses.replace(result) == result != dataclasses.replace(result, cost=1)
    assert dataclasses.asdict(siwr.Statistics(3)) == vars(siwr.Statistics(expanded=3))
    assert repr(siwr.Validation(True, 1, 1)).startswith("Validation(valid=True, cost=1, length=1, ")
    assert siwr.Result(result.status).notes is not siwr.Result(result.status).notes
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.cost = 1
    for values, named in [((), {}), ((1,) * 99, {}), ((1,), {"status": 1}), ((1,), {"costs": 1})]:
        with pytest.raises(TypeError):
            siwr.Result(*values, **named)


def test_the_controller_meets_every_surprise_and_serves_all_orders(capsys):
    example = runpy.run_path(str(ROOT / "examples/controller.py"))
    for seed in range(30):
        world = example["Hospital"](seed)
        assert example["control"](world) >= 1
        assert world.sense() >= {("in", *order) for order in world.orders.items()}
    output = capsys.readouterr().out
    assert all(surprise in output for surprise in ("is shut", "slips", "orders juice"))
