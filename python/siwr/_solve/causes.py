"""Says what is likely to make a task unsolvable.

A goal that cannot be reached even when nothing is deleted is traced back: through an action that
would achieve it, to the precondition, type or cost that stands in that action's way.
"""

from __future__ import annotations

import contextlib
from collections.abc import Iterator, Mapping

from siwr._base.records import replace
from siwr._base.text import joined
from siwr._engine.job import Job
from siwr._engine.limits import LimitReached, Limits, meter
from siwr._model.task import (
    EQUALS,
    LOWER_CASE,
    Action,
    And,
    Atom,
    Formula,
    Not,
    Task,
    Variable,
    atoms_in,
    axiom_bodies,
    changed_predicates,
    conditions_of,
    conjuncts,
    derived_predicates,
    fluent_predicates,
    predicates_behind,
)
from siwr._pddl.writer import write_formula
from siwr._sketch import Sketch

#: The core's work for finding the reachable atoms, and for all the searches for single goals.
_EFFORT = 50_000_000
_MOST_GOALS_TRIED = 20
_LONGEST_TRACE = 4
#: So many actions are looked into, in all. After that, each trace ends where it is.
_MOST_OBSTACLES = 200
#: Each reachable fact becomes a tuple. With more of them, no goal is traced.
_MOST_FACTS, _FACTS_PER_MIB = 200_000, 2_000
#: The facts that are matched between two looks at the limits.
_PORTION = 20_000
#: How many facts may be matched in one step of joining preconditions.
_MOST_MATCHES = 200_000

Binding = Mapping[str, str]


def likely_causes(task: Task, limits: Limits) -> list[str]:
    task = replace(task, spelling=LOWER_CASE)  # the core's facts are matched with actions
    causes: list[str] = []
    with contextlib.suppress(LimitReached):
        job = Job(_toward_goal(task), Sketch(), limits.remaining(), work_limit=_EFFORT)
        reachable = job.reachable_facts(int(min(_MOST_FACTS, limits.mib_left() * _FACTS_PER_MIB)))
        tracer = _Tracer(task, reachable or set(), limits)
        goals = [goal for goal in conjuncts(task.goal) if isinstance(goal, Atom)]
        blocked = [goal for goal in goals if reachable is not None and not tracer.can_hold(goal)]
        if blocked:
            others = f", like {len(blocked) - 1} more," * (len(blocked) > 1)
            trace = " ".join(tracer.trace(blocked[0], ()))
            return [f"The goal {_text(blocked[0])}{others} can never hold. {trace}"]
        causes += _empty_types(task)
        causes += _conflict(task, limits)
    return causes


def _toward_goal(task: Task) -> Task:
    """The task without the effects on predicates that the goal cannot depend on."""
    sources = axiom_bodies(task.domain)
    for action in task.domain.actions:
        for name in changed_predicates(action):
            sources.setdefault(name, []).append(conditions_of(action))
    needed = predicates_behind((atom.predicate for atom in atoms_in(task.goal)), sources)

    def narrowed(action: Action) -> Action:
        effects = (
            replace(effect, adds=tuple(add for add in effect.adds if add.predicate in needed))
            for effect in action.effects
        )
        return replace(action, effects=tuple(effects))

    actions = (narrowed(each) for each in task.domain.actions if changed_predicates(each) & needed)
    return replace(task, domain=replace(task.domain, actions=tuple(actions)))


def _text(formula: Formula) -> str:
    return write_formula(formula, {})


def _bound(atom: Atom, binding: Binding) -> Atom:
    return Atom(atom.predicate, tuple(binding.get(term, term) for term in atom.terms))


def _unify(terms: tuple[str, ...], wanted: tuple[str, ...], binding: Binding) -> Binding | None:
    """Binds the variables among `terms`. A variable among `wanted` matches anything."""
    extended = dict(binding)
    for term, other in zip(terms, wanted, strict=True):
        if (
            other[0] != "?"
            and (extended.setdefault(term, other) if term[0] == "?" else term) != other
        ):
            return None
    return extended


def _empty_types(task: Task) -> Iterator[str]:
    users: dict[str, list[str]] = {}
    for action in task.domain.actions:
        for parameter in action.parameters:
            if not any(task.members[kind] for kind in parameter.types):
                users.setdefault(" or ".join(parameter.types), []).append(f"'{action.name}'")
    for kind, names in users.items():
        actions = joined(dict.fromkeys(names))
        yield f"No object has the type '{kind}', so {actions} can never be used."


def _conflict(task: Task, limits: Limits) -> Iterator[str]:
    """The first goal that short searches refute, alone or with one before it."""
    goals = conjuncts(task.goal)[:_MOST_GOALS_TRIED]

    def is_refuted(*parts: Formula) -> bool:
        limits.check()
        job = Job(replace(task, goal=And(parts)), Sketch(), limits, work_limit=_EFFORT // 50)
        return job.is_solvable() is False

    if len(goals) < 2:
        return
    for goal in goals:
        if is_refuted(goal):
            yield f"The goal {_text(goal)} cannot be reached, even by itself."
            return
    last = next((n for n in range(1, len(goals)) if is_refuted(*goals[: n + 1])), None)
    if last is not None:
        rival = next((goal for goal in goals[:last] if is_refuted(goal, goals[last])), None)
        others = "those before it" if rival is None else _text(rival)
        yield f"The goal {_text(goals[last])} cannot be reached together with {others}."


class _Tracer:
    def __init__(self, task: Task, reachable: set[tuple[str, ...]], limits: Limits) -> None:
        self._task = task
        self._spend = meter(limits.check, _PORTION)
        self._obstacles_left = _MOST_OBSTACLES
        self._rows: dict[str, list[tuple[str, ...]]] = {}
        for predicate, *arguments in sorted(reachable):
            self._rows.setdefault(predicate, []).append(tuple(arguments))
        self._reachable = reachable
        self._derived = derived_predicates(task.domain)
        self._fluent = fluent_predicates(task.domain)

    def can_hold(self, atom: Atom) -> bool:
        if atom.predicate == EQUALS or (atom.predicate, *atom.terms) in self._reachable:
            return True
        is_ground = all(term[0] != "?" for term in atom.terms)
        return not is_ground and any(True for _ in self._matches(atom, {}))

    def _matches(self, atom: Atom, binding: Binding) -> Iterator[Binding]:
        rows = self._rows.get(atom.predicate, ())
        self._spend(1 + len(rows))
        return (found for row in rows if (found := _unify(atom.terms, row, binding)) is not None)

    def trace(self, atom: Atom, passed: tuple[Atom, ...]) -> list[str]:
        """Why no instance of an atom can hold, a sentence for each step back."""
        if atom.predicate in self._derived:
            return [f"No rule for '{atom.predicate}' can derive {_text(atom)}."]
        self._spend(len(self._task.domain.actions))
        achievers = [
            (action, effect.variables, And((action.precondition, effect.condition)), binding)
            for action in self._task.domain.actions
            for effect in action.effects
            for add in effect.adds
            if add.predicate == atom.predicate
            and (binding := _unify(add.terms, atom.terms, {})) is not None
        ]
        if not achievers:
            return [f"{_text(atom)} is not in the initial state, and no action adds it."]
        achievers = achievers[: max(1, self._obstacles_left)]
        self._obstacles_left -= len(achievers)
        traces = [self._obstacle(*achiever, (*passed, atom)) for achiever in achievers]
        # An action that is for other types of objects was never meant to achieve this.
        return min(traces, key=lambda trace: ("needs an object" in trace[0], -len(trace)))

    def _obstacle(
        self,
        action: Action,
        variables: tuple[Variable, ...],
        condition: Formula,
        binding: Binding,
        passed: tuple[Atom, ...],
    ) -> list[str]:
        would = f"'{action.name}' would add {_text(passed[-1])}, but"
        for variable in (*action.parameters, *variables):
            kind = " or ".join(variable.types)
            members = {name for each in variable.types for name in self._task.members[each]}
            if not members:
                return [f"{would} no object has the type '{kind}'."]
            if variable.name in binding and binding[variable.name] not in members:
                return [
                    f"{would} it needs an object of the type '{kind}', "
                    f"which {binding[variable.name]} is not."
                ]
        parts = [part for each in conjuncts(condition) for part in conjuncts(each)]
        atoms = [
            _bound(part, binding)
            for part in parts
            if isinstance(part, Atom) and part.predicate != EQUALS
        ]
        for atom in sorted(atoms, key=lambda atom: atom.predicate in self._fluent):
            if not self.can_hold(atom):
                is_new = atom not in passed and len(passed) < _LONGEST_TRACE
                onward = self.trace(atom, passed) if is_new and self._obstacles_left > 0 else []
                return [f"{would} its precondition {_text(atom)} can never hold.", *onward]
        for part in (part.operand for part in parts if isinstance(part, Not)):
            if isinstance(part, Atom) and part.predicate not in self._fluent:
                fact = _bound(part, binding)
                if (fact.predicate, *fact.terms) in self._reachable:
                    return [f"{would} it needs {_text(fact)} to be false, which never changes."]
        for cost in (_bound(cost, binding) for cost in action.costs if isinstance(cost, Atom)):
            defined = self._task.function_values.get(cost.predicate, {})
            if all(_unify(cost.terms, row, {}) is None for row in defined):
                return [f"{would} its cost {_text(cost)} has no value."]
        return [f"{would} {self._first_clash(atoms)}."]

    def _first_clash(self, atoms: list[Atom]) -> str:
        """The first precondition that cannot be met along with those before it."""
        bindings: list[Binding] = [{}]
        for atom in sorted(atoms, key=lambda atom: len(self._rows.get(atom.predicate, ()))):
            if len(bindings) * len(self._rows.get(atom.predicate, ())) > _MOST_MATCHES:
                break
            extended = [found for binding in bindings for found in self._matches(atom, binding)]
            if not extended:
                text = _text(_bound(atom, bindings[0]))
                return f"its precondition {text} can never hold along with the others"
            bindings = extended
        return "its conditions can never all hold, or its cost has no value"
