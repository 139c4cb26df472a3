"""Answers for the states of a task, with the core's own model."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from siwr import _core
from siwr._base.errors import InputError
from siwr._base.memory import safe_allocation
from siwr._base.text import excerpt, fold, listed
from siwr._engine.limits import Limits
from siwr._engine.lowering import CoreFact
from siwr._engine.lowering.task import TaskModel
from siwr._model.state import Atoms, State, Step, key_of
from siwr._model.task import Task, derived_predicates
from siwr._validate.plans import Words, read_step, step_of

_Answer = TypeVar("_Answer")


def initial_state(task: Task) -> State:
    # A task keeps its initial state. With a copy there is no cycle, so both are freed at once.
    space = TaskSpace(task.replace())
    return State(space, frozenset(), space.initial_unmet_goals)


class TaskSpace:
    """The core's model is in one state at a time, and moves to the one that is asked about."""

    def __init__(self, task: Task) -> None:
        self._task = task
        self._model = TaskModel(task, Limits(None, None), is_whole=True)
        self._lowered = self._model.lower()
        self._schemas = {each.name: (n, each) for n, each in enumerate(self._model.actions)}
        self._lock = threading.Lock()
        stepper = self._new_stepper()
        #: The core's model, and the flips of the state that it is in.
        self._parked: tuple[_core.Stepper, Atoms] | None = stepper, frozenset()
        facts = (task.spelling.atom(name, row) for name, rows in task.facts.items() for row in rows)
        self.initial_atoms = self._atoms_of(stepper.derived_facts()).union(facts)
        self.initial_key = key_of(self.initial_atoms)
        self.initial_unmet_goals = stepper.unmet_goals()

    def applicable(self, state: State) -> list[Step]:
        labels = self._ask(state, _core.Stepper.applicable)
        return [step_of(self._model.action(label)) for label in labels]

    def effect(self, state: State, step: object) -> tuple[Atoms, int]:
        given = read_step(step)
        words = tuple(map(fold, given))
        label = self._label(words)
        effect = label and self._ask(state, lambda stepper: stepper.effect_of(label))
        if not effect:
            raise InputError(f"{excerpt(listed(given))}: {self._obstacle(state, words)}")
        return self._atoms_of(effect[0]), effect[1]

    def __reduce__(self) -> tuple[Any, ...]:
        return TaskSpace, (self._task,)

    def _new_stepper(self) -> _core.Stepper:
        return _core.Stepper(self._lowered, safe_allocation())

    def _ask(self, state: State, question: Callable[[_core.Stepper], _Answer]) -> _Answer:
        with self._lock:
            # A model that Ctrl-C has interrupted is not put back.
            parked, self._parked = self._parked, None
            stepper, flips = parked or (self._new_stepper(), frozenset())
            toggled = () if flips is state._flips else flips ^ state._flips
            stepper.return_to(map(self._core_fact, toggled), state._unmet_goals)
            answer = question(stepper)
            self._parked = stepper, state._flips
            return answer

    def _atoms_of(self, facts: Iterable[CoreFact]) -> Atoms:
        return frozenset(filter(None, map(self._model.fact, facts)))

    def _core_fact(self, atom: Words) -> CoreFact:
        predicate, *names = map(fold, atom)
        return self._model.predicate_number(predicate), [*map(self._model.object_number, names)]

    def _label(self, step: Words) -> list[int] | None:
        try:
            number, action = self._schemas[step[0]]
            arguments = [*map(self._model.object_number, step[1:])]
        except KeyError:
            return None
        return [number, *arguments] if len(arguments) == len(action.parameters) else None

    def _obstacle(self, state: State, step: Words) -> str:
        from siwr._validate.semantics import Simulation  # only a failure pays for the validator
        from siwr._validate.validation import obstacle

        derived = derived_predicates(self._task.domain)
        facts = (tuple(map(fold, atom)) for atom in state.atoms)
        return obstacle(Simulation(self._task, [f for f in facts if f[0] not in derived]), step)
