"""Small simulators, and a task dressed up as one."""

from dataclasses import replace

from siwr import Sketch
from siwr._engine.views import walk
from siwr._validate.plans import read_plan
from siwr._validate.semantics import Simulation
from siwr.features import numerical


class Corridor:
    """Cells from 0 to `length`. A state is a dict, so it cannot be hashed."""

    def __init__(self, length=3):
        self.length = length

    def initial_state(self):
        return {"cell": 0}

    def successors(self, state):
        for action, cell in (("back", state["cell"] - 1), ("on", state["cell"] + 1)):
            if 0 <= cell <= self.length:
                yield action, {"cell": cell}

    def atoms(self, state):
        return [("at", state["cell"])]

    def is_goal(self, state):
        return state["cell"] == self.length


def go_on(length):
    """A subproblem for each step along a corridor."""
    return Sketch({"left": numerical(lambda state: length - state["cell"])}, ["-> dec left"])


class Script:
    """Goes through given sets of atoms, with one action."""

    def __init__(self, states, goal_atoms=None):
        self.states = states
        if goal_atoms is not None:
            self.goal_atoms = lambda: goal_atoms

    def initial_state(self):
        return 0

    def successors(self, state):
        return [("next", state + 1)] if state + 1 < len(self.states) else []

    def atoms(self, state):
        return self.states[state]

    def is_goal(self, state):
        return state == len(self.states) - 1


class WrappedTask:
    """A task with a flat goal and no axioms. The validator's semantics make its successors."""

    def __init__(self, task):
        self.task = task

    def initial_state(self):
        return Simulation(self.task).state

    def successors(self, state):
        for action in self._actions(state):
            simulation = Simulation(self.task, state)
            assert simulation.apply(read_plan([action])[0]) is not None
            yield action, simulation.state

    def _actions(self, state):
        """In the core's order, since that breaks ties between equally near subgoals."""
        facts = {}
        for predicate, *arguments in sorted(state):
            facts.setdefault(predicate, []).append(tuple(arguments))
        return walk(replace(self.task, facts=facts), Sketch(), [0])[0].actions

    def atoms(self, state):
        return [*state, *self._types()]

    def _types(self):
        members = self.task.members.items()
        predicates = self.task.domain.predicates
        return [(kind, name) for kind, names in members if kind not in predicates for name in names]

    def goal_atoms(self):
        return [(atom.predicate, *atom.terms) for atom in self.task.goal.operands]

    def is_goal(self, state):
        return state.issuperset(self.goal_atoms())
