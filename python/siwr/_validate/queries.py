"""Formulas compiled to functions over a changing set of facts.

A quantifier looks its candidates up in an index where its body allows, so that checking a step
costs what the step touches. Compiled functions take no arguments: they read and write one
shared assignment, which is safe because `normalize` gives each quantified variable its own name.
"""

from __future__ import annotations

import itertools
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from operator import itemgetter

from siwr._model.task import (
    EQUALS,
    And,
    Atom,
    Exists,
    Formula,
    Not,
    Or,
    Task,
    Variable,
    conjuncts,
)

#: A predicate, then its arguments.
Fact = tuple[str, ...]
Test = Callable[[], bool]
#: Yields each time that it has put a solution into the assignment.
Search = Callable[[], Iterator[object]]
Variables = tuple[Variable, ...]


class Facts:
    """A set of facts, with the indexes that queries have asked for kept up to date."""

    def __init__(self, facts: Iterable[Fact]) -> None:
        self.all = set(facts)
        self._indexes: dict[str, dict[tuple[int, ...], dict[Fact, set[Fact]]]] = {}

    def index(self, predicate: str, places: tuple[int, ...]) -> Mapping[Fact, set[Fact]]:
        """The facts of `predicate`, by what they have at `places`."""
        indexes = self._indexes.setdefault(predicate, {})
        if places not in indexes:
            index = indexes[places] = {}
            for fact in self.all:
                if fact[0] == predicate:
                    index.setdefault(tuple([fact[place] for place in places]), set()).add(fact)
        return indexes[places]

    def change(self, deletes: Collection[Fact], adds: Collection[Fact]) -> None:
        self.all.difference_update(deletes)
        self.all.update(adds)
        if not self._indexes:
            return
        for facts, update in ((deletes, set.discard), (adds, set.add)):
            for fact in facts:
                for places, index in self._indexes.get(fact[0], {}).items():
                    update(index.setdefault(tuple([fact[place] for place in places]), set()), fact)


class Queries:
    """Compiles formulas of one task against `facts` and `assignment`."""

    def __init__(self, task: Task, facts: Facts) -> None:
        #: The object of each variable. Objects and predicates stand for themselves.
        self.assignment: dict[str, str] = {}
        self._task = task
        self._facts = facts
        self._ranges: dict[tuple[str, ...], dict[str, None]] = {}
        self._serial = itertools.count()

    def objects_of(self, variable: Variable) -> Collection[str]:
        if variable.types not in self._ranges:
            members = (self._task.members[name] for name in variable.types)
            self._ranges[variable.types] = dict.fromkeys(itertools.chain.from_iterable(members))
        return self._ranges[variable.types]

    def rename(
        self, variables: Variables, names: Mapping[str, str]
    ) -> tuple[Variables, Mapping[str, str]]:
        """The variables under names that nothing else has, and `names` extended by those."""
        fresh = {variable.name: f"? {next(self._serial)}" for variable in variables}
        return tuple(Variable(fresh[v.name], v.types) for v in variables), {**names, **fresh}

    def normalize(
        self, formula: Formula, names: Mapping[str, str], negate: bool = False
    ) -> Formula:
        """`formula` over `names`, without `Forall`, and with `Not` only on atoms and `Exists`."""
        if isinstance(formula, Not):
            return self.normalize(formula.operand, names, not negate)
        if isinstance(formula, Atom):
            atom = Atom(formula.predicate, tuple(names.get(term, term) for term in formula.terms))
            return Not(atom) if negate else atom
        if isinstance(formula, And | Or):
            connective = And if isinstance(formula, And) != negate else Or
            operands: list[Formula] = []
            for operand in formula.operands:
                normal = self.normalize(operand, names, negate)
                operands += normal.operands if isinstance(normal, connective) else [normal]
            return connective(tuple(operands))
        is_universal = not isinstance(formula, Exists)
        variables, inner = self.rename(formula.variables, names)
        exists = Exists(variables, self.normalize(formula.body, inner, is_universal))
        return Not(exists) if is_universal != negate else exists

    def grounder(self, words: Sequence[str]) -> Callable[[Mapping[str, str]], Fact]:
        """The function from the assignment to what `words` stand for."""
        self.assignment.update((word, word) for word in words if word[0] != "?")
        if len(words) > 1:
            return itemgetter(*words)
        return lambda assignment: tuple([assignment[word] for word in words])

    def test(self, formula: Formula) -> Test:
        """Whether a normalized formula holds."""
        assignment, facts = self.assignment, self._facts.all
        if isinstance(formula, Atom):
            if formula.predicate == EQUALS:
                sides = self.grounder(formula.terms)
                return lambda: len(set(sides(assignment))) == 1
            ground = self.grounder((formula.predicate, *formula.terms))
            return lambda: ground(assignment) in facts
        if isinstance(formula, Not):
            operand = self.test(formula.operand)
            return lambda: not operand()
        if isinstance(formula, And | Or):
            return _junction(list(map(self.test, formula.operands)), isinstance(formula, Or))
        searches = [self.search(*case) for case in cases(formula.variables, formula.body)]
        return _junction([_succeeds(search) for search in searches], True)

    def search(self, variables: Variables, formula: Formula) -> Search:
        """The ways to assign `variables` so that a normalized formula holds, perhaps repeated."""
        unbound = {variable.name: variable for variable in variables}
        parts = conjuncts(formula)
        waiting = [(part, {t for atom in atoms(part) for t in atom.terms}) for part in parts]
        levels: list[tuple[Search, Test]] = []
        choose: Search = _once
        while True:
            ready = [part for part, terms in waiting if unbound.keys().isdisjoint(terms)]
            waiting = [entry for entry in waiting if not unbound.keys().isdisjoint(entry[1])]
            levels.append((choose, self.test(And(tuple(ready)))))
            if not unbound:
                return lambda: _backtrack(levels)
            sources = [p for p, _ in waiting if isinstance(p, Atom) and p.predicate != EQUALS]
            if sources:
                best = max(sources, key=lambda atom: sum(t not in unbound for t in atom.terms))
                choose = self._match(best, unbound)
            else:
                mentioned = (name for name in unbound if any(name in t for _, t in waiting))
                choose = self._enumerate(unbound.pop(next(mentioned, next(iter(unbound)))))

    def _match(self, atom: Atom, unbound: dict[str, Variable]) -> Search:
        """Assign the atom's unbound variables from its facts, and take them out of `unbound`."""
        assignment = self.assignment
        known = {place: term for place, term in enumerate(atom.terms, 1) if term not in unbound}
        index = self._facts.index(atom.predicate, tuple(known))
        key = self.grounder(list(known.values()))
        outputs = [
            (place, term, self.objects_of(unbound.pop(term)))
            for place, term in enumerate(atom.terms, 1)
            if term in unbound
        ]

        def match() -> Iterator[None]:
            for fact in index.get(key(assignment), ()):
                for place, name, objects in outputs:
                    if fact[place] not in objects:
                        break
                    assignment[name] = fact[place]
                else:
                    yield

        return match

    def _enumerate(self, variable: Variable) -> Search:
        assignment, objects = self.assignment, self.objects_of(variable)

        def each() -> Iterator[None]:
            for name in objects:
                assignment[variable.name] = name
                yield

        return each


def atoms(formula: Formula) -> Iterator[Atom]:
    pending = [formula]
    while pending:
        formula = pending.pop()
        if isinstance(formula, Atom):
            yield formula
        elif isinstance(formula, And | Or):
            pending += formula.operands
        else:
            pending.append(formula.operand if isinstance(formula, Not) else formula.body)


def cases(variables: Variables, formula: Formula) -> list[tuple[Variables, Formula]]:
    """A search over a normalized formula, split at `Or` and `Exists` to expose atoms to match."""
    if isinstance(formula, Exists):
        return cases(variables + formula.variables, formula.body)
    if isinstance(formula, Or):
        return [case for operand in formula.operands for case in cases(variables, operand)]
    if isinstance(formula, And):
        inner = [operand for operand in formula.operands if isinstance(operand, Exists | Or)]
        if len(inner) == 1:  # several would multiply their cases and their solutions
            rest = tuple(operand for operand in formula.operands if operand is not inner[0])
            return [
                (more, And(rest + conjuncts(body))) for more, body in cases(variables, inner[0])
            ]
    return [(variables, formula)]


def _junction(tests: list[Test], decisive: bool) -> Test:
    """`or` if `decisive` is true, else `and`."""

    def holds() -> bool:
        for test in tests:
            if test() is decisive:
                return decisive
        return not decisive

    return tests[0] if len(tests) == 1 else holds


def _succeeds(search: Search) -> Test:
    return lambda: next(search(), False) is not False


def _once() -> Iterator[None]:
    yield


def _backtrack(levels: list[tuple[Search, Test]]) -> Iterator[None]:
    choices = [levels[0][0]()]
    while choices:
        holds = levels[len(choices) - 1][1]
        for _ in choices[-1]:
            if not holds():
                continue
            if len(choices) == len(levels):
                yield
            else:
                choices.append(levels[len(choices)][0]())
                break
        else:
            choices.pop()
