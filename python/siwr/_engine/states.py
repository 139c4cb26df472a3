"""The states of a task, for programs that step through them."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property, reduce
from operator import xor
from typing import Any, TypeVar

from siwr import _core
from siwr._base.errors import InputError
from siwr._base.memory import safe_allocation
from siwr._base.text import counted, excerpt, fold
from siwr._engine.limits import Limits
from siwr._engine.lowering import CoreFact
from siwr._engine.lowering.task import TaskModel
from siwr._model.task import Task, derived_predicates
from siwr._validate.plans import Step, Words, format_step, read_step

_Answer = TypeVar("_Answer")
_Atom = tuple[str, ...]


class State:
    """A state of a task. It never changes, and equals any other state with the same atoms.

    `task.initial_state` gives the first one.
    """

    def __init__(self, space: _Space, flips: frozenset[_Atom], unmet_goals: int, key: int) -> None:
        self._space = space
        #: The atoms in which it differs from the initial state. So a step costs nothing for the
        #: static facts, which are most of a large task.
        self._flips = flips
        self._unmet_goals = unmet_goals
        #: The exclusive or of the hashes of its atoms.
        self._key = key

    @property
    def atoms(self) -> frozenset[tuple[str, ...]]:
        """All that hold, as `(predicate, *objects)`. Static and derived ones are among them."""
        return self._atoms

    @cached_property
    def _atoms(self) -> frozenset[_Atom]:
        return self._flips ^ self._space.initial_atoms

    @property
    def is_goal(self) -> bool:
        return self._unmet_goals == 0

    def applicable(self) -> list[Step]:
        """The steps that can be taken here, always in the same order."""
        labels = self._space.ask(self, _core.Stepper.applicable)
        return [*map(self._space.model.step, labels)]

    def after(self, step: Step | str | Sequence[str]) -> State:
        """The state that a step leads to. It may also be a line of a plan, or a tuple of names.

        Raises `InputError` if it cannot be taken here, and names the precondition that fails.
        """
        space, given = self._space, read_step(step)
        words = tuple(map(fold, given))
        label = space.label(words)
        effect = label and space.ask(self, lambda stepper: stepper.effect_of(label))
        if not effect:
            raise InputError(f"{excerpt(format_step(given))}: {self._obstacle(words)}")
        changes = space.atoms_of(effect[0])
        return State(space, changes ^ self._flips, effect[1], self._key ^ _key_of(changes))

    def _obstacle(self, step: Words) -> str:
        from siwr._validate.semantics import Simulation  # only a failure pays for the validator
        from siwr._validate.validation import obstacle

        task = self._space.task
        derived = derived_predicates(task.domain)
        facts = (tuple(map(fold, atom)) for atom in self.atoms)
        return obstacle(Simulation(task, [fact for fact in facts if fact[0] not in derived]), step)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, State):
            return NotImplemented
        if self._space is other._space:
            return self._flips == other._flips
        return self._key == other._key and self.atoms == other.atoms

    def __hash__(self) -> int:
        return self._key

    def __reduce__(self) -> tuple[Any, ...]:
        return _restored, (self._space.task, self._flips, self._unmet_goals)

    def __repr__(self) -> str:
        goal = ", a goal state" * self.is_goal
        return f"<State of {self._space.task.name}: {counted(len(self.atoms), 'atom')}{goal}>"


def initial_state(task: Task) -> State:
    space = _Space(task)
    return State(space, frozenset(), space.initial_unmet_goals, _key_of(space.initial_atoms))


def _restored(task: Task, flips: frozenset[_Atom], unmet_goals: int) -> State:
    """Another process has other hashes."""
    first = task.initial_state
    return State(first._space, flips, unmet_goals, first._key ^ _key_of(flips))


def _key_of(atoms: Iterable[_Atom]) -> int:
    return reduce(xor, map(hash, atoms), 0)


class _Space:
    """The core's model of a task. It is in one state at a time, which all states take turns at."""

    def __init__(self, task: Task) -> None:
        # A task keeps its initial state. With a copy there is no cycle, so both are freed at once.
        self.task = task.replace()
        self.model = TaskModel(self.task, Limits(None, None), is_whole=True)
        self._lowered = self.model.lower()
        self._lock = threading.Lock()
        stepper = self._new_stepper()
        #: The core's model, and the flips of the state that it is in.
        self._parked: tuple[_core.Stepper, frozenset[_Atom]] | None = stepper, frozenset()
        self.initial_unmet_goals = stepper.unmet_goals()
        facts = (task.spelling.atom(name, row) for name, rows in task.facts.items() for row in rows)
        self.initial_atoms = self.atoms_of(stepper.derived_facts()).union(facts)
        self._members = {kind: set(names) for kind, names in task.members.items()}
        self._schemas = {each.name: (n, each) for n, each in enumerate(self.model.actions)}

    def _new_stepper(self) -> _core.Stepper:
        return _core.Stepper(self._lowered, safe_allocation())

    def ask(self, state: State, question: Callable[[_core.Stepper], _Answer]) -> _Answer:
        with self._lock:
            # A model that Ctrl-C has interrupted is not put back.
            parked, self._parked = self._parked, None
            stepper, flips = parked or (self._new_stepper(), frozenset())
            toggled = () if flips is state._flips else flips ^ state._flips
            stepper.return_to(map(self._core_fact, toggled), state._unmet_goals)
            answer = question(stepper)
            self._parked = stepper, state._flips
            return answer

    def atoms_of(self, facts: Iterable[CoreFact]) -> frozenset[_Atom]:
        return frozenset(filter(None, map(self.model.fact, facts)))

    def _core_fact(self, atom: _Atom) -> CoreFact:
        predicate, *names = map(fold, atom)
        return self.model.predicate_number(predicate), [*map(self.model.object_number, names)]

    def label(self, step: Words) -> list[int] | None:
        """None unless it is an action with arguments of the right types."""
        name, *arguments = step
        number, action = self._schemas.get(name, (0, None))
        if action is None or len(arguments) != len(action.parameters):
            return None
        for argument, parameter in zip(arguments, action.parameters, strict=True):
            if not any(argument in self._members[kind] for kind in parameter.types):
                return None
        return [number, *map(self.model.object_number, arguments)]
