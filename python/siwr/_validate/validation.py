"""Checking a plan against a task, and saying what is wrong with one that fails."""

from __future__ import annotations

from collections.abc import Mapping

from siwr._base.errors import InputError, UsageError, near_match
from siwr._base.records import dataclass, replace
from siwr._base.text import counted, excerpt, listed
from siwr._model.task import (
    Atom,
    Forall,
    Formula,
    Task,
    conjuncts,
    derived_predicates,
)
from siwr._pddl.writer import write_formula, write_type
from siwr._validate.plans import PlanSource, Words, read_plan, total_cost
from siwr._validate.queries import Fact
from siwr._validate.semantics import Simulation

_MAX_LISTED = 3


@dataclass(frozen=True)
class Validation:
    """Whether a plan solves a task. It is truthy when it does."""

    valid: bool
    #: The plan's cost, if it is valid.
    cost: int | float | None
    length: int
    #: The first step that cannot be taken, counting from 1. None if all of them can.
    failing_step: int | None = None
    #: Why the plan is not valid.
    reason: str | None = None

    def __bool__(self) -> bool:
        return self.valid


def validate(task: Task, plan: PlanSource) -> Validation:
    """Run a plan, given as a path, as text or as a list of steps like "(move a b)".

    A plan that does not work gives an invalid `Validation`. Only one that cannot be read raises.
    """
    if not isinstance(task, Task):
        raise UsageError(f"expected a task from load_task or make_task, not {type(task).__name__}")
    steps = read_plan(plan)
    simulation = Simulation(task)
    costs = []
    for number, step in enumerate(steps, 1):
        cost = simulation.apply(step)
        if cost is None:
            return Validation(False, None, len(steps), number, _failure(simulation, number, step))
        costs.append(cost)
    if not simulation.holds(task.goal):
        reason = f"the goal is not reached: {_unmet(simulation, task.goal, {})}"
        return Validation(False, None, len(steps), None, reason)
    return Validation(True, total_cost(costs) if task.has_costs else len(steps), len(steps))


def state_after(task: Task, plan: PlanSource) -> frozenset[Fact]:
    """The facts, derived ones included, after steps that need not reach the goal."""
    simulation = Simulation(task)
    for number, step in enumerate(read_plan(plan), 1):
        if simulation.apply(step) is None:
            raise InputError(_failure(simulation, number, step))
    return simulation.state


def task_after(task: Task, plan: PlanSource) -> Task:
    """The task that starts where the steps end."""
    derived = derived_predicates(task.domain)
    facts: dict[str, list[tuple[str, ...]]] = {}
    for predicate, *arguments in sorted(state_after(task, plan)):
        if predicate not in derived:
            facts.setdefault(predicate, []).append(tuple(arguments))
    return replace(task, facts=facts)


def _failure(simulation: Simulation, number: int, step: Words) -> str:
    return f"step {number}, {excerpt(listed(step))}: {obstacle(simulation, step)}"


def obstacle(simulation: Simulation, step: Words) -> str:
    """Why the step cannot be taken."""
    task = simulation.task
    name, *arguments = step
    actions = {action.name: action for action in task.domain.actions}
    if name not in actions:
        return f"unknown action '{excerpt(name)}'{near_match(name[:200], actions)}"
    action = actions[name]
    arity = len(action.parameters)
    if len(arguments) != arity:
        return f"'{name}' takes {counted(arity, 'argument')}, not {len(arguments)}"
    binding = {}
    for parameter, argument in zip(action.parameters, arguments, strict=True):
        if argument not in task.universe:
            return (
                f"unknown object '{excerpt(argument)}'{near_match(argument[:200], task.universe)}"
            )
        if argument not in simulation.objects_of(parameter):
            kind = write_type(parameter.types)
            return f"'{argument}' is not of type {kind}, as {parameter.name} must be"
        binding[parameter.name] = argument
    if not simulation.holds(action.precondition, binding):
        return f"the precondition fails: {_unmet(simulation, action.precondition, binding)}"
    undefined = (
        cost
        for cost in action.costs
        if isinstance(cost, Atom)
        and tuple(binding.get(term, term) for term in cost.terms)
        not in task.function_values.get(cost.predicate, {})
    )
    return f"its cost {write_formula(next(undefined), binding, task.spelling)} has no value"


def _unmet(simulation: Simulation, formula: Formula, binding: Mapping[str, str]) -> str:
    """The false conjuncts of a false formula, with a counterexample in place of a `forall`."""
    false = [part for part in conjuncts(formula) if not simulation.holds(part, binding)]
    if len(false) == 1 and isinstance(false[0], Forall):
        variables, body = false[0].variables, false[0].body
        witness = dict(binding)
        # A variable at a time, since listing every counterexample could take very long.
        for index, variable in enumerate(variables):
            rest = Forall(variables[index + 1 :], body)
            witness[variable.name] = next(
                name
                for name in simulation.objects_of(variable)
                if not simulation.holds(rest, {**witness, variable.name: name})
            )
        return _unmet(simulation, body, witness)
    spelling = simulation.task.spelling
    named = ", ".join(write_formula(part, binding, spelling) for part in false[:_MAX_LISTED])
    more = f" and {len(false) - _MAX_LISTED} more" if len(false) > _MAX_LISTED else ""
    return f"{named}{more} {'is' if len(false) == 1 else 'are'} false"
