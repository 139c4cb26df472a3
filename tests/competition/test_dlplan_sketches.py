"""Published sketches in dlplan's format, on their tasks."""

import math
import re

import pytest

import siwr
from competition.sets import PAPER_SETS, tasks_in
from siwr._model.task import And, Atom
from siwr._validate.semantics import Simulation

LEARNED = ["blocks_3", "blocks_4_clear", "delivery", "gripper", "miconic", "spanner"]
FOLDERS = {sketch: folder for folder, (sketch, _, _) in PAPER_SETS.items()}
SAMPLES = [
    *(f"paper/{sketch}.txt" for sketch in FOLDERS),
    "older-syntax/barman-numbered.txt",
    "older-syntax/tpp-positional.txt",
    *(f"learned/{domain}/width-*.txt" for domain in LEARNED),
]
DLPLAN_INFINITY = 2**31 - 1
#: For each run. The wheel takes long over some of the learned features.
STATES_COMPARED = 8


def cases(benchmarks, pattern):
    """Each sketch file with its width and some of its tasks."""
    paths = sorted((benchmarks.parent / "dlplan").glob(pattern))
    assert paths
    for path in paths:
        name, _, suffix = path.stem.partition("-")
        if name == "width":
            yield path, int(suffix), tasks_in(path.parent)
        else:
            folder = FOLDERS[name]
            _, width, count = PAPER_SETS[folder]
            yield path, width, tasks_in(benchmarks / "ipc" / folder, slice(1, None, count // 2))


@pytest.mark.parametrize("pattern", SAMPLES)
def test_it_solves_its_tasks_before_and_after_conversion(benchmarks, pattern):
    for path, width, tasks in cases(benchmarks, pattern):
        sketch = siwr.load_sketch(path)
        ours = siwr.parse_sketch(str(sketch))
        theirs = siwr.parse_sketch(siwr.to_dlplan(ours))
        for task in tasks:
            results = [siwr.solve(task, each, max_width=width) for each in (sketch, ours, theirs)]
            assert results[0], (path, task, results[0].reason)
            assert siwr.validate(task, results[0].plan)
            assert results[0].plan == results[1].plan == results[2].plan


class Dlplan:
    """A task as the dlplan wheel sees it."""

    def __init__(self, core, task):
        arities = {name: len(parameters) for name, parameters in task.domain.predicates.items()}
        types = [kind for kind in task.members if kind not in arities]
        vocabulary = core.VocabularyInfo()
        for name, arity in (arities | dict.fromkeys(types, 1)).items():
            vocabulary.add_predicate(name, arity, False)
            vocabulary.add_predicate(f"{name}_g", arity, False)
        self._instance = core.InstanceInfo(0, vocabulary)
        for name in task.objects:
            vocabulary.add_constant(name)
            self._instance.add_object(name)
        goals = task.goal.operands if isinstance(task.goal, And) else [task.goal]
        self._fixed = {(f"{g.predicate}_g", *g.terms) for g in goals if isinstance(g, Atom)}
        self._fixed |= {(kind, name) for kind in types for name in task.members[kind]}
        self._core, self.factory = core, core.SyntacticElementFactory(vocabulary)

    def state(self, number, atoms):
        facts = [self._instance.add_atom(name, rest) for name, *rest in sorted(atoms | self._fixed)]
        return self._core.State(number, self._instance, facts)


@pytest.mark.parametrize("pattern", [each for each in SAMPLES if "older" not in each])
def test_feature_values_along_a_run_are_dlplans(benchmarks, pattern):
    core = pytest.importorskip("dlplan.core")
    for path, _, (task, *_) in cases(benchmarks, pattern):
        result, dlplan = siwr.solve(task, path), Dlplan(core, task)
        written = re.findall(r'\(\s*([^\s()"]+)\s+"([^"]*)"', path.read_text())
        elements = {
            name.lower(): getattr(
                dlplan.factory, "parse_boolean" if text.strip()[0] == "b" else "parse_numerical"
            )(text)
            for name, text in written
        }
        simulation = Simulation(task)
        assert result.subproblems
        for number, subproblem in enumerate(result.subproblems):
            for step in subproblem.actions:
                assert simulation.apply(tuple(step[1:-1].split())) is not None
            if number % (len(result.subproblems) // STATES_COMPARED + 1):
                continue
            state = dlplan.state(number, simulation.state)
            values = {name: element.evaluate(state) for name, element in elements.items()}
            expected = {n: math.inf if v == DLPLAN_INFINITY else v for n, v in values.items()}
            assert subproblem.after == expected, (path, number)
