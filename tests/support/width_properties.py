"""What a width theorem promises on one task, as assertions for any domain's property test.

@given(domains.tasks("ferry"))
def test_ferry(problem):
    assert_theorem("ferry", load("ferry", problem), width=1)
"""

from functools import cache

import siwr
from siwr._validate.semantics import Simulation

from . import domains
from .plain_features import evaluate, satisfies

#: Far above what a generated task needs. It only keeps a mistake from filling the machine.
MEMORY_LIMIT = 1000


@cache
def _domain(name):
    return siwr.load_domain(domains.domain_file(name))


def load(domain, problem):
    """The task of a problem's text, or of its path, in the domain of that name in examples/."""
    return siwr.load_task(_domain(domain), problem)


def assert_theorem(sketch, task, width):
    """The check holds within `width`, and SIW_R with that bound does as the sketch says."""
    sketch = siwr.load_sketch(sketch)
    report = siwr.check(sketch, task, width=width, memory_limit=MEMORY_LIMIT)
    assert report.holds, str(report)
    assert report.width <= width
    assert_solves(sketch, task, width)
    return report


def assert_solves(sketch, task, width):
    """The plan is valid, and the ends of each subproblem satisfy the rule that is reported."""
    result = siwr.solve(task, sketch, max_width=width)
    assert result, result.reason
    assert siwr.validate(task, result.plan)
    rules = {rule.name: rule for rule in result.sketch.rules}
    simulation = Simulation(task)
    before = plain_values(result.sketch, simulation)
    for subproblem in result.subproblems:
        follow(simulation, subproblem.actions)
        after = plain_values(result.sketch, simulation)
        assert (subproblem.before, subproblem.after) == (before, after)
        assert subproblem.width <= width
        if subproblem.rule is None:
            assert simulation.holds(task.goal)
        else:
            assert satisfies(rules[subproblem.rule], before, after)
        before = after


def follow(simulation, actions):
    for action in actions:
        assert simulation.apply(tuple(action.strip("()").split())) is not None, action
    return simulation


def plain_values(sketch, simulation):
    """The features by the slow evaluator, in a task whose goal is a conjunction of atoms."""
    task = simulation.task
    goals = {(atom.predicate, *atom.terms) for atom in getattr(task.goal, "operands", [task.goal])}
    types = {
        (kind, name)
        for kind, members in task.members.items()
        if kind not in task.domain.predicates
        for name in members
    }
    state = simulation.state
    return {
        name: evaluate(feature, task.objects, state, goals, types)
        for name, feature in sketch.features.items()
    }
