"""Lowers a simulator: holds its states, and tells the core how each differs from its parent."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from itertools import count
from typing import Any, NamedTuple

from siwr._base.errors import InputError, near_match
from siwr._base.text import counted, fold
from siwr._engine.lowering import CoreFact
from siwr._model.simulator import Simulator
from siwr._sketch import Sketch, bind
from siwr._sketch.binding import GOAL_SUFFIX
from siwr._sketch.sketch import subexpressions

#: A state's handle, the atoms that changed on the way to it, and its unmet goals.
_Observation = tuple[int, list[CoreFact], int]

#: The predicate of the atoms that keep goal objects and nominals in the universe.
_KNOWN_OBJECT = 0


class _Held(NamedTuple):
    action: Any
    state: Any
    #: Where its atoms differ from the root's.
    flips: frozenset[Hashable]


class _Numbering:
    """Numbers a simulator's words as they appear. A sketch may name one before it does."""

    def __init__(self, kind: str, words: Iterable[Hashable] = ()) -> None:
        self.words: list[Hashable] = list(words)
        self._kind = kind
        self._named: dict[str, int] = {}
        self._numbers: dict[Hashable, int] = {}
        self._met: set[str] = set()

    def reserve(self, name: str) -> int:
        if name not in self._named:
            self._named[name] = len(self.words)
            self.words.append(name)
        return self._named[name]

    def number(self, word: Hashable) -> int:
        if word not in self._numbers:
            name = fold(str(word))
            if name in self._named:
                self._meet(name, word)
            else:
                self._numbers[word] = len(self.words)
                self.words.append(word)
        return self._numbers[word]

    def _meet(self, name: str, word: Hashable) -> None:
        number = self._named[name]
        if name in self._met:
            # Taking the first would leave the meaning to the order of a set.
            both = " or ".join(sorted(f"{each!r:.80}" for each in (word, self.words[number])))
            raise InputError(f"the sketch's {self._kind} '{name}' could mean {both}")
        self._met.add(name)
        self._numbers[word] = number
        self.words[number] = word

    def doubts(self) -> list[str]:
        unmet = [name for name in self._named if name not in self._met]
        seen = {fold(str(word)) for word in self._numbers} if unmet else set()
        return [
            f"No atom so far had the sketch's {self._kind} '{name}'{near_match(name, seen) or '.'}"
            for name in unmet
        ]


def _spelled(atom: Hashable) -> tuple[Hashable, ...]:
    """`(predicate, *arguments)`. Anything but a tuple is a predicate with no arguments."""
    return atom if isinstance(atom, tuple) and atom else (atom,)


class SimulatorModel:
    """A simulator as a `Model`."""

    proof_effort = 2_000

    def __init__(self, simulator: Simulator[Any, Any]) -> None:
        self._simulator = simulator
        self._predicates = _Numbering("predicate", [None])
        self._objects = _Numbering("object")
        #: For each predicate of the sketch: how many of its positions the sketch reaches.
        self._arities: dict[int, int] = {}
        self._goal_atoms = _goal_atoms(simulator)
        self._handles = count(1)
        self._held: dict[int, _Held] = {}
        self._taken: dict[int, Any] = {}
        self._root_atoms: frozenset[Hashable] = frozenset()

    def bind(self, sketch: Sketch) -> Sketch:
        """Its predicates are not known yet, so the sketch is taken at its word."""
        in_goal = {fold(str(_spelled(atom)[0])) for atom in self._goal_atoms or ()}
        arities: dict[str, int] = {}
        objects: dict[str, int] = {}
        for node in subexpressions(sketch):
            if node.op == "goal" and self._goal_atoms is None:
                raise InputError("the sketch reads the goal, but the simulator has no goal_atoms()")
            if node.op == "nominal":
                objects[str(node.name)] = self.object_number(str(node.name))
            elif node.name is not None:
                base = node.name.removesuffix(GOAL_SUFFIX)
                name = base if base in in_goal else node.name
                arities[name] = max(arities.get(name, 0), 1 + max(node.positions, default=-1))
        self._arities = {self.predicate_number(name): n for name, n in arities.items()}
        return bind(sketch, arities, (), objects)

    def predicate_number(self, name: str) -> int:
        return self._predicates.reserve(name)

    def is_type(self, name: str) -> bool:
        return False

    def object_number(self, name: str) -> int:
        return self._objects.reserve(name)

    def object_name(self, number: int) -> Hashable:
        return self._objects.words[number]

    def lower(self) -> tuple[_Observation, list[CoreFact]]:
        goal_facts = [self._lowered(atom) for atom in self._goal_atoms or ()]
        known = [(_KNOWN_OBJECT, [number]) for number in range(len(self._objects.words))]
        state = self._simulator.initial_state()
        self._root_atoms = self._atoms(state)
        self._held[0] = _Held(None, state, frozenset())
        facts = [*known, *map(self._lowered, self._root_atoms)]
        return (0, facts, self._unmet_goals(state, self._root_atoms)), goal_facts

    def successors(self, handle: int) -> list[_Observation]:
        parent = self._held[handle]
        observations = []
        flips_by_identity = {id(parent.state): parent.flips}
        successors = self._simulator.successors(parent.state)
        if not isinstance(successors, Iterable):
            raise InputError(f"successors() gives pairs (action, state), not {successors!r:.80}")
        for successor in successors:
            if not isinstance(successor, tuple | list) or len(successor) != 2:
                raise InputError(f"successors() gives pairs (action, state), not {successor!r:.80}")
            action, state = successor
            atoms = self._atoms(state)
            handle = next(self._handles)
            self._held[handle] = held = _Held(action, state, atoms ^ self._root_atoms)
            if flips_by_identity.setdefault(id(state), held.flips) != held.flips:
                raise InputError(
                    f"successors() changed a state in place for the action {action!r:.80}: "
                    "give each successor as an object of its own"
                )
            changes = [self._lowered(atom) for atom in held.flips ^ parent.flips]
            observations.append((handle, changes, self._unmet_goals(state, atoms)))
        return observations

    def advance(self, path: list[int]) -> None:
        self._taken.update((handle, self._held[handle].action) for handle in path)
        moved = self._held[path[-1]].flips
        self._root_atoms ^= moved
        kept = {handle: self._held[handle] for handle in (0, path[-1])}
        self._held = {h: held._replace(flips=held.flips ^ moved) for h, held in kept.items()}

    def _atoms(self, state: Any) -> frozenset[Hashable]:
        return _atom_set(self._simulator.atoms(state))

    def _unmet_goals(self, state: Any, atoms: frozenset[Hashable]) -> int:
        if self._simulator.is_goal(state):
            return 0
        return max(1, len((self._goal_atoms or frozenset()) - atoms))

    def _lowered(self, atom: Hashable) -> CoreFact:
        name, *arguments = _spelled(atom)
        predicate = self._predicates.number(name)
        arity = self._arities.get(predicate)
        if arity is not None and (len(arguments) < arity or (arguments and not arity)):
            use = f"position {arity - 1} of '{name}'" if arity else f"holds({name})"
            has = counted(len(arguments), "argument")
            raise InputError(f"the sketch reads {use}, but an atom of it has {has}")
        return predicate, [self._objects.number(argument) for argument in arguments]

    def action(self, label: Sequence[int]) -> Any:
        return self._taken[label[0]] if label[0] in self._taken else self._held[label[0]].action

    def fact(self, fact: CoreFact) -> tuple[Hashable, ...] | None:
        predicate, arguments = fact
        if predicate == _KNOWN_OBJECT:
            return None
        return (self._predicates.words[predicate], *[self._objects.words[n] for n in arguments])

    def state(self, label: Sequence[int], toggled: Sequence[CoreFact]) -> Any:
        return self._held[label[0] if label else 0].state

    def cost(self, labels: Sequence[Sequence[int]]) -> int:
        return len(labels)

    def doubts(self) -> list[str]:
        return [*self._predicates.doubts(), *self._objects.doubts()]


def _goal_atoms(simulator: object) -> frozenset[Hashable] | None:
    method = getattr(simulator, "goal_atoms", None)
    if method is None:
        return None
    if not callable(method):
        raise InputError(f"a simulator's goal_atoms is a method, not a {type(method).__name__}")
    return _atom_set(method())


def _atom_set(atoms: Iterable[Hashable]) -> frozenset[Hashable]:
    if not isinstance(atoms, Iterable) or isinstance(atoms, str):
        raise InputError(f"a simulator's atoms are a collection, not {atoms!r:.80}")
    if isinstance(atoms, Mapping):
        raise InputError("as atoms, a dict gives only its keys: return its items() or its keys()")
    # Listed first, so that a TypeError from the user's own generator passes unchanged.
    listed = [_spelled(atom) for atom in atoms]
    try:
        return frozenset(listed)
    except TypeError as error:
        if error.__traceback__ and error.__traceback__.tb_next:
            raise  # from the user's own __hash__ or __eq__
        raise InputError(f"a simulator's atoms must be hashable: {error}") from None
