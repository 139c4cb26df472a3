"""What actions and axioms mean, in plain Python. It shares nothing with the search."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Mapping

from siwr._base.records import replace
from siwr._model.task import (
    Action,
    And,
    Atom,
    Axiom,
    Effect,
    Formula,
    Task,
    Variable,
    changed_predicates,
    derived_predicates,
)
from siwr._validate.plans import Words, action_cost
from siwr._validate.queries import Fact, Facts, Queries, Search, Variables, atoms, cases


def initial_state(task: Task) -> set[Fact]:
    """The initial facts as `(predicate, *arguments)`, without those that axioms derive."""
    return {(name, *arguments) for name, rows in task.facts.items() for arguments in rows}


class Simulation:
    """A state of a task that steps change in place. It starts at `state`, or the initial one."""

    def __init__(self, task: Task, state: Iterable[Fact] | None = None) -> None:
        self.task = task
        self._facts = Facts(initial_state(task) if state is None else state)
        self._queries = Queries(task, self._facts)
        self._axioms = _Axioms(task, self._facts, self._queries)
        self._actions = {action.name: action for action in task.domain.actions}
        self._operators: dict[str, _Operator] = {}

    @property
    def state(self) -> frozenset[Fact]:
        """The facts that hold now, static and derived ones included."""
        self._axioms.update()
        return frozenset(self._facts.all)

    def objects_of(self, variable: Variable) -> Collection[str]:
        return self._queries.objects_of(variable)

    def holds(self, formula: Formula, binding: Mapping[str, str] | None = None) -> bool:
        self._axioms.update()
        return self._queries.test(self._queries.normalize(formula, binding or {}))()

    def apply(self, step: Words) -> float | None:
        """Take a step and give what it adds to total-cost. None means that it does not apply."""
        operator = self._operators.get(step[0])
        if operator is None:
            if step[0] not in self._actions:
                return None
            operator = _Operator(self._actions[step[0]], self._queries)
            self._operators[step[0]] = operator
        arguments = step[1:]
        if len(arguments) != len(operator.parameters):
            return None
        if not self._axioms.derived.isdisjoint(operator.reads):
            self._axioms.update()
        assignment = self._queries.assignment
        for (name, objects), argument in zip(operator.parameters, arguments, strict=True):
            if argument not in objects:
                return None
            assignment[name] = argument
        cost = action_cost(self.task, operator.action, arguments)
        if cost is None or not operator.precondition():
            return None
        deletes: list[Fact] = []
        adds: list[Fact] = []
        for search, deleted, added in operator.effects:
            for _ in search():
                deletes += [ground(assignment) for ground in deleted]
                adds += [ground(assignment) for ground in added]
        self._facts.change(deletes, adds)
        self._axioms.changed |= operator.writes
        return cost


_Grounders = list[Callable[[Mapping[str, str]], Fact]]


class _Operator:
    """An action, compiled."""

    def __init__(self, action: Action, queries: Queries) -> None:
        self.action = action
        parameters, names = queries.rename(action.parameters, {})
        self.parameters = [(variable.name, queries.objects_of(variable)) for variable in parameters]
        self.precondition = queries.test(queries.normalize(action.precondition, names))
        effects = [part for effect in action.effects for part in _guard_deletes(effect)]
        self.effects = [_compile_effect(effect, names, queries) for effect in effects]
        conditions = [action.precondition, *(effect.condition for effect in action.effects)]
        self.reads = {atom.predicate for condition in conditions for atom in atoms(condition)}
        self.writes = changed_predicates(action)


def _guard_deletes(effect: Effect) -> list[Effect]:
    """The same effect, in parts that visit the facts to delete and not every object."""
    if not effect.variables:
        return [effect]
    parts = [
        Effect(effect.variables, And((atom, effect.condition)), (), (atom,))
        for atom in effect.deletes
    ]
    return [*parts, replace(effect, deletes=())] if effect.adds else parts


def _compile_effect(
    effect: Effect, names: Mapping[str, str], queries: Queries
) -> tuple[Search, _Grounders, _Grounders]:
    variables, inner = queries.rename(effect.variables, names)

    def grounders(literals: tuple[Atom, ...]) -> _Grounders:
        return [
            queries.grounder([atom.predicate, *(inner.get(term, term) for term in atom.terms)])
            for atom in literals
        ]

    search = queries.search(variables, queries.normalize(effect.condition, inner))
    return search, grounders(effect.deletes), grounders(effect.adds)


class _Rule:
    """One case of an axiom. Given a `trigger` in its body, it derives what a new fact adds."""

    def __init__(
        self, head: Atom, variables: Variables, body: Formula, trigger: Atom, queries: Queries
    ) -> None:
        self.predicate = head.predicate
        self._assignment = queries.assignment
        self._head = queries.grounder([head.predicate, *head.terms])
        self._given = [
            (trigger.terms.index(variable.name) + 1, variable.name, queries.objects_of(variable))
            for variable in variables
            if variable.name in trigger.terms
        ]
        self._search = queries.search(
            tuple(variable for variable in variables if variable.name not in trigger.terms), body
        )

    def given(self, fact: Fact) -> tuple[str, ...]:
        """The objects that a new fact of the trigger's predicate fixes."""
        return tuple(fact[place] for place, _, _ in self._given)

    def derive(self, given: tuple[str, ...]) -> set[Fact]:
        for (_, name, objects), value in zip(self._given, given, strict=True):
            if value not in objects:
                return set()
            self._assignment[name] = value
        return {self._head(self._assignment) for _ in self._search()}


class _Axioms:
    """Keeps the derived facts in step with the others, deriving again only what may differ."""

    def __init__(self, task: Task, facts: Facts, queries: Queries) -> None:
        self.derived = derived_predicates(task.domain)
        #: The predicates whose facts may have changed since the last update.
        self.changed = set(self.derived)
        self._facts = facts
        self._readers: dict[str, set[str]] = {}
        self._strata = [self._compile(stratum, queries) for stratum in task.domain.strata]

    def update(self) -> None:
        stale, self.changed = self.changed, set()
        pending = list(stale)
        while pending:
            readers = self._readers.get(pending.pop(), set()) - stale
            stale |= readers
            pending += readers
        for predicate in stale & self.derived:
            self._facts.change(list(self._facts.index(predicate, ()).get((), ())), ())
        for rules, triggered in self._strata:
            work: set[tuple[_Rule, Fact]] = {(r, ()) for r in rules if r.predicate in stale}
            while work:
                new = set().union(*(rule.derive(given) for rule, given in work)) - self._facts.all
                self._facts.change((), new)
                work = {(rule, rule.given(fact)) for fact in new for rule in triggered[fact[0]]}

    def _compile(
        self, stratum: tuple[Axiom, ...], queries: Queries
    ) -> tuple[list[_Rule], dict[str, list[_Rule]]]:
        """The rules that start a stratum, and those that each of its predicates triggers."""
        rules = []
        triggered: dict[str, list[_Rule]] = {axiom.predicate: [] for axiom in stratum}
        for axiom in stratum:
            parameters, names = queries.rename(axiom.parameters, {})
            head = Atom(axiom.predicate, tuple(variable.name for variable in parameters))
            for variables, body in cases(parameters, queries.normalize(axiom.body, names)):
                rules.append(_Rule(head, variables, body, Atom(axiom.predicate), queries))
                for atom in atoms(body):
                    self._readers.setdefault(atom.predicate, set()).add(axiom.predicate)
                    if atom.predicate in triggered:
                        rule = _Rule(head, variables, body, atom, queries)
                        triggered[atom.predicate].append(rule)
        return rules, triggered
