"""Lowers a task. Types, and "this function has a value", become static predicates."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain, count, pairwise

from siwr._base.errors import InputError
from siwr._base.hints import Any
from siwr._base.memo import by_identity
from siwr._base.text import listed
from siwr._engine.limits import Limits, meter
from siwr._engine.lowering import CoreFact
from siwr._engine.lowering.costs import USUAL_PARTS, lowered_costs, typical_costs
from siwr._engine.lowering.goals import GoalSplitter, objects_of
from siwr._engine.lowering.symmetry import LESS, ordered_action, ordered_exists
from siwr._model.task import (
    EQUALS,
    Action,
    And,
    Atom,
    Axiom,
    Domain,
    Effect,
    Exists,
    Formula,
    Not,
    Or,
    Task,
    Variable,
    axiom_bodies,
    changed_predicates,
    conjuncts,
    predicates_behind,
)
from siwr._sketch import Sketch
from siwr._sketch.binding import bind_to
from siwr._sketch.expressions import has_python_feature
from siwr._validate.plans import Words, plan_cost

MAX_VARIABLES = 1000
#: The facts and formulas that are lowered between two looks at the clock.
_PORTION = 20_000
#: For so many sketches, a domain's lowered schemas are kept.
_MOST_NUMBERINGS = 4
_COMPARISONS = {EQUALS: "equal", LESS: "less"}

#: A formula as the core reads it: its kind, and then its parts.
_Lowered = tuple[Any, ...]
#: The term of each variable in scope. The core's variable n is written ~n.
_Terms = Mapping[str, int]


@by_identity
def search_order(actions: Sequence[Action]) -> list[Action]:
    """The order in which schemas are tried, which decides between equally near subgoals.

    Those that change more predicates come first, so a plan does what it can before it moves on.
    No feature can tell an action from a special case of it, so of those the cheaper comes first.
    """
    alike: dict[tuple[Effect, ...], list[Action]] = {}
    for action in actions:
        alike.setdefault(action.effects, []).append(action)
    queues = {
        effects: iter(sorted(group, key=_fixed_cost) if _are_nested(group) else group)
        for effects, group in alike.items()
    }
    ordered = [next(queues[action.effects]) for action in actions]
    return sorted(ordered, key=lambda action: -len(changed_predicates(action)))


def _are_nested(actions: Sequence[Action]) -> bool:
    """Whether of any two, one has all the preconditions of the other."""
    parts = sorted((set(conjuncts(action.precondition)) for action in actions), key=len)
    return all(fewer <= more for fewer, more in pairwise(parts))


def _fixed_cost(action: Action) -> float:
    """A cost that depends on the arguments counts as the dearest."""
    return sum(math.inf if isinstance(cost, Atom) else cost for cost in action.costs)


@by_identity
def _last_schemas(domain: Domain) -> dict[object, tuple[list[_Lowered], list[Any], set[str]]]:
    """Its lowered schemas, with the predicates that they add and those that they name."""
    return {}


class TaskModel:
    """A task as a `Model`.

    Unless it `is_whole`, it lacks what no search needs: the derived predicates that nothing reads,
    and all but one of the actions that differ only in the order of like arguments.
    """

    proof_effort = 200_000

    def __init__(self, task: Task, limits: Limits, is_whole: bool = False) -> None:
        self.task = task
        self.is_whole = is_whole
        self._named: set[str] = set()
        self.spend = meter(limits.check_time, _PORTION)
        self.actions = search_order(task.domain.actions)
        self._names = list(task.domain.predicates)
        self._predicates = {name: number for number, name in enumerate(self._names)}
        self._objects = {name: number for number, name in enumerate(task.universe)}
        self._spelled_objects = task.objects
        self._arities = [len(parameters) for parameters in task.domain.predicates.values()]
        self._facts: list[CoreFact] = []
        for name, rows in task.facts.items():
            self._state_facts(self._predicates[name], rows)
        self._added_predicates: dict[str | tuple[str, ...], int] = {}
        self._shown: set[tuple[Any, ...] | None] = set()

    def bind(self, sketch: Sketch) -> Sketch:
        if has_python_feature(sketch.features.values()):
            self._named.update(self._names)
        return bind_to(sketch, self.task.domain, self._objects)

    def predicate_number(self, name: str) -> int:
        self._named.add(name)
        return self.type_predicate((name,)) if self.is_type(name) else self._predicates[name]

    def is_type(self, name: str) -> bool:
        return name not in self._predicates

    def object_number(self, name: str) -> int:
        return self._objects[name]

    def object_name(self, number: int) -> str:
        return self._spelled_objects[number]

    def type_predicate(self, types: tuple[str, ...]) -> int:
        if types not in self._added_predicates:
            self._add_predicate(types, 1, [(name,) for name in objects_of(types, self.task)])
        return self._added_predicates[types]

    def function_predicate(self, name: str) -> int:
        if name not in self._added_predicates:
            defined = list(self.task.function_values.get(name, ()))
            self._add_predicate(name, self.task.domain.functions[name], defined)
        return self._added_predicates[name]

    def _add_predicate(
        self, key: str | tuple[str, ...], arity: int, rows: Sequence[tuple[str, ...]]
    ) -> None:
        self._added_predicates[key] = len(self._arities)
        self._state_facts(len(self._arities), rows)
        self._arities.append(arity)

    def _state_facts(self, predicate: int, rows: Sequence[tuple[str, ...]]) -> None:
        arguments: list[int] = []
        for start in range(0, len(rows), _PORTION):
            portion = rows[start : start + _PORTION]
            self.spend(len(portion))
            arguments += map(self._objects.__getitem__, chain.from_iterable(portion))
        if rows:
            self._facts.append((predicate, arguments))

    def lower(self) -> dict[str, object]:
        domain = self.task.domain
        goals = [
            _Scope(self, "the goal").formula(
                goal, {v: self._objects[o] for v, o in binding.items()}
            )
            for goal, binding in GoalSplitter(self.task).split(self.task.goal, {})
        ]
        schemas = self._schemas()
        # By now the sketch, the goal and the actions have named all that they read.
        read = predicates_behind(
            self._names if self.is_whole else self._named, axiom_bodies(domain)
        )
        strata = ([a for a in stratum if a.predicate in read] for stratum in domain.strata)
        return {
            "objects": len(self._objects),
            "universe": self.type_predicate(("object",)),
            "schemas": schemas,
            "strata": [
                [_Scope(self, f"derived predicate '{a.predicate}'").axiom(a) for a in stratum]
                for stratum in strata
                if stratum
            ],
            "goals": goals,
            "arities": self._arities,
            "facts": self._facts,
        }

    def _schemas(self) -> list[_Lowered]:
        """Another task of the domain has the same, if the numbers given so far are the same."""
        domain, added = self.task.domain, self._added_predicates
        constants = map(self._objects.get, [*domain.constants, *domain.presumed])
        key, last = (self.is_whole, tuple(added), *constants), _last_schemas(domain)
        if (known := last.get(key)) is None:
            before, self._named = self._named, set()
            actions = self.actions if self.is_whole else map(ordered_action, self.actions)
            schemas = [_Scope(self, f"action '{a.name}'").schema(a) for a in actions]
            known, self._named = (schemas, list(added), self._named), before
            if len(last) >= _MOST_NUMBERINGS:
                last.clear()
            last[key] = known
        schemas, additions, named = known
        for each in additions:
            self.function_predicate(each) if isinstance(each, str) else self.type_predicate(each)
        self._named |= named
        return schemas

    def predicate_names(self) -> list[str | None]:
        """By number, what a sketch calls each. There a predicate hides a type of the same name."""
        added = (
            key[0] if isinstance(key, tuple) and len(key) == 1 else None
            for key in self._added_predicates
        )
        return [*self._names, *(None if name in self._predicates else name for name in added)]

    def lower_learnable(self, constants: int | None = None) -> object:
        """What the learner may name, and the costs in the smaller tasks that it makes.

        It is for a task that has been lowered.
        """
        named = [name is not None for name in self.predicate_names()]
        constants = len(self.task.domain.constants) if constants is None else constants
        return named, constants, typical_costs(self.task, self.actions)

    def lower_costs(self, parts: int = USUAL_PARTS) -> object:
        return lowered_costs(self.task, self.actions, self._objects, parts)

    def _words(self, label: Sequence[int]) -> Words:
        objects = self.task.universe
        return (self.actions[label[0]].name, *[objects[n] for n in label[1:]])

    def action(self, label: Sequence[int]) -> str:
        name, objects = self.actions[label[0]].name, self._spelled_objects
        spelled = self.task.spelling.actions.get(name, name)
        return listed((spelled, *[objects[n] for n in label[1:]]))

    def fact(self, fact: CoreFact) -> tuple[str, ...] | None:
        predicate, arguments = fact
        if predicate >= len(self._names):
            return None
        name, objects = self._names[predicate], self._spelled_objects
        return (self.task.spelling.predicates.get(name, name), *[objects[n] for n in arguments])

    def state(self, label: Sequence[int], toggled: Sequence[CoreFact]) -> frozenset[Any]:
        self._shown ^= {self.fact(fact) for fact in toggled} - {None}
        return frozenset(self._shown)

    def cost(self, labels: Sequence[Sequence[int]]) -> int | float:
        if not self.task.has_costs:
            return len(labels)
        return plan_cost(self.task, [self._words(label) for label in labels])

    def doubts(self) -> list[str]:
        return []


class _Scope:
    """Numbers the variables of one action, axiom or goal. No number is given twice."""

    def __init__(self, model: TaskModel, owner: str) -> None:
        self._model = model
        self._owner = owner
        self._numbers = count()
        #: The variables that one join may have to bind: those of a precondition, or of an effect.
        self._joined = 0

    def schema(self, action: Action) -> _Lowered:
        _, terms, guards = self._declare(action.parameters, {})
        for cost in action.costs:
            if isinstance(cost, Atom):
                defined = self._model.function_predicate(cost.predicate)
                guards.append(("atom", (defined, self._terms(cost, terms))))
        precondition = ("and", [*guards, self.formula(action.precondition, terms)])
        effects = []
        for effect in action.effects:
            self._joined = len(action.parameters)
            numbers, inner, guards = self._declare(effect.variables, terms)
            condition = ("and", [*guards, self.formula(effect.condition, inner)])
            adds, deletes = self._atoms(effect.adds, inner), self._atoms(effect.deletes, inner)
            self._model.spend(len(adds) + len(deletes))
            effects.append((numbers, condition, adds, deletes))
        return len(action.parameters), precondition, effects

    def axiom(self, axiom: Axiom) -> _Lowered:
        _, terms, guards = self._declare(axiom.parameters, {})
        body = ("and", [*guards, self.formula(axiom.body, terms)])
        return self._model.predicate_number(axiom.predicate), body

    def formula(self, formula: Formula, terms: _Terms) -> _Lowered:
        self._model.spend(1)
        if isinstance(formula, Atom):
            if formula.predicate in _COMPARISONS:
                return _COMPARISONS[formula.predicate], *self._terms(formula, terms)
            return "atom", *self._atoms([formula], terms)
        if isinstance(formula, Not):
            return "not", self.formula(formula.operand, terms)
        if isinstance(formula, And | Or):
            operands = [self.formula(operand, terms) for operand in formula.operands]
            return "and" if isinstance(formula, And) else "or", operands
        if isinstance(formula, Exists) and not self._model.is_whole:
            formula = ordered_exists(formula)
        numbers, inner, guards = self._declare(formula.variables, terms)
        body = self.formula(formula.body, inner)
        if isinstance(formula, Exists):
            return "exists", numbers, ("and", [*guards, body])
        return "not", ("exists", numbers, ("and", [*guards, ("not", body)]))

    def _declare(
        self, variables: Sequence[Variable], outer: _Terms
    ) -> tuple[list[int], _Terms, list[_Lowered]]:
        """The variables' numbers, the terms within their scope, and the tests of their types."""
        numbers = [next(self._numbers) for _ in variables]
        self._joined += len(variables)
        if self._joined > MAX_VARIABLES:
            raise InputError(f"{self._owner} has more than {MAX_VARIABLES} variables")
        declared = list(zip(variables, numbers, strict=True))
        guards: list[_Lowered] = [
            ("atom", (self._model.type_predicate(variable.types), [~number]))
            for variable, number in declared
            if "object" not in variable.types
        ]
        return numbers, {**outer, **{v.name: ~number for v, number in declared}}, guards

    def _terms(self, atom: Atom, terms: _Terms) -> list[int]:
        return [terms[t] if t in terms else self._model.object_number(t) for t in atom.terms]

    def _atoms(self, atoms: Iterable[Atom], terms: _Terms) -> list[tuple[int, list[int]]]:
        return [(self._model.predicate_number(a.predicate), self._terms(a, terms)) for a in atoms]
