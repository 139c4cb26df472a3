"""The steps that the validator's queries find applicable."""

from siwr._validate.plans import action_cost
from siwr._validate.queries import Facts, Queries


def applicable_steps(simulation):
    """By action, and then in alphabetical order."""
    task = simulation.task
    queries = Queries(task, Facts(simulation.state))
    return [
        (action.name, *arguments)
        for action in task.domain.actions
        for arguments in _bindings(action, queries)
        if action_cost(task, action, arguments) is not None
    ]


def _bindings(action, queries):
    parameters, names = queries.rename(action.parameters, {})
    search = queries.search(parameters, queries.normalize(action.precondition, names))
    values = queries.grounder([parameter.name for parameter in parameters])
    return sorted({values(queries.assignment) for _ in search()})
