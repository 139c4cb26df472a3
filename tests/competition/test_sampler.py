"""One task of each competition set, against pymimir's successor generator."""

import random

import pytest

import siwr
from siwr._engine.views import walk

#: Between them: types, `either`, constants, equality, costs, full ADL and axioms.
SETS = [
    "airport-adl",
    "assembly",
    "caldera-opt18-adl",
    "citycar-opt14-adl",
    "elevators-opt08-strips",
    "miconic-fulladl",
    "mprime",
    "openstacks",
    "psr-middle",
    "schedule",
    "termes-opt18-strips",
    "trucks",
    "zenotravel",
]


def paths(benchmarks, name):
    return [benchmarks / "ipc-sampler" / name / f"{part}.pddl" for part in ("domain", "problem")]


def compare_walks(files, steps):
    pymimir = pytest.importorskip("pymimir")
    task = siwr.load_task(*files)
    arities = {action.name: len(action.parameters) for action in task.domain.actions}
    effects = [effect for action in task.domain.actions for effect in action.effects]
    fluent = {atom.predicate for effect in effects for atom in effect.adds + effect.deletes}

    def label(action):
        # pymimir makes parameters of a precondition's existential variables, after the real ones.
        name = action.get_action().get_name()
        arguments = [each.get_name() for each in action.get_objects()[: arities[name]]]
        return f"({' '.join([name, *arguments])})"

    rng = random.Random(0)
    choices = [rng.randrange(10**6) for _ in range(steps)]
    state = pymimir.Problem(pymimir.Domain(files[0]), files[1]).get_initial_state()
    for view, choice in zip(walk(task, "none", choices), choices, strict=False):
        atoms = {
            (atom.get_predicate().get_name(), *(term.get_name() for term in atom.get_terms()))
            for atom in state.get_atoms()
        }
        assert {a for a in view.atoms if a[0] in fluent} == {a for a in atoms if a[0] in fluent}
        actions = {label(action): action for action in state.generate_applicable_actions()}
        assert sorted(view.actions) == sorted(actions)
        if actions:
            state = actions[view.actions[choice % len(actions)]].apply(state)


@pytest.mark.parametrize("name", SETS)
def test_a_random_walk_agrees_with_pymimir(benchmarks, name):
    compare_walks(paths(benchmarks, name), steps=20)


@pytest.mark.parametrize("name", SETS)
def test_siw_finds_a_valid_plan_or_gives_up(benchmarks, name):
    task = siwr.load_task(*paths(benchmarks, name))
    result = siwr.solve(task, "goal-count", time_limit=1)
    assert result.status in ("solved", "stuck", "out_of_time")
    assert not result or siwr.validate(task, result.plan).cost == result.cost
