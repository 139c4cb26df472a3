"""Checks the parts of a task that a caller gives, and puts them together."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any

from siwr._base.errors import InputError, UsageError
from siwr._base.records import replace
from siwr._base.text import counted
from siwr._model.task import (
    And,
    Atom,
    Costs,
    Formula,
    Goal,
    Not,
    Objects,
    Spelling,
    Task,
    atoms_in,
    conjuncts,
    cost_functions,
    derived_predicates,
    members_by_type,
)
from siwr._pddl.data.names import Vocabulary, checked_name, shown, signatures, type_word
from siwr._pddl.names import MAX_NUMBER
from siwr._pddl.problem import read_goal_text, require_presumed
from siwr._pddl.writer import write_formula, write_type

_Row = tuple[str, ...]


class Builder:
    """Makes a task like an old one, and checks what is new."""

    def __init__(self, old: Task, objects: Objects | None) -> None:
        self._old, domain = old, old.domain
        #: The atoms of derived predicates in the initial state, which the task does not keep.
        self.derived: list[_Row] = []
        self._has_new_objects = objects is not None
        symbols = {*domain.predicates, *domain.functions}
        self._predicates = Vocabulary("predicate", symbols, old.spelling.predicates)
        if objects is None:
            self._universe: Collection[str] = dict.fromkeys(old.universe)
            self._objects = Vocabulary("object", self._universe, old.spelling.objects)
            self._members = old.members
        else:
            self._declare(objects)
        self._member_sets = {kind: set(names) for kind, names in self._members.items()}
        self._signatures = signatures(domain)

    def _declare(self, objects: Objects) -> None:
        domain, spellings = self._old.domain, self._old.spelling.objects
        types = self._universe = dict(domain.constants)
        names = [(name, checked_name(name, "object")) for name in _in_order(objects, "objects")]
        for name, word in names:
            given = objects[name] if isinstance(objects, Mapping) else "object"
            kinds = given if isinstance(given, tuple | list) and given else [given]
            own = (type_word(kind, name, domain) for kind in kinds)
            types[word] = tuple(dict.fromkeys([*types.get(word, ()), *own]))
        require_presumed(domain, types)
        kept = {word: spellings[word] for word in spellings.keys() - {word for _, word in names}}
        self._objects = Vocabulary("object", types, kept)
        for name, _ in names:
            self._objects.word(name)
        self._members = members_by_type(domain, types)

    def task(
        self, init: Iterable[Sequence[str]] | None, goal: Goal | None, costs: Costs | None
    ) -> Task:
        return replace(
            self._old,
            universe=tuple(self._universe),
            members=self._members,
            facts=self._kept_facts() if init is None else self._facts(init),
            goal=self._kept_goal() if goal is None else self._goal(goal),
            function_values=self._kept_values() if costs is None else self._values(costs),
            spelling=Spelling(
                self._predicates.spellings, self._objects.spellings, self._old.spelling.actions
            ),
        )

    def _facts(self, init: Iterable[Sequence[str]]) -> dict[str, list[_Row]]:
        """Sorted, so that the plan does not depend on the order of a set."""
        rows: dict[str, set[_Row]] = {name: set() for name in self._old.domain.predicates}
        derived = derived_predicates(self._old.domain)
        for atom in _collection(init, "init"):
            predicate, row = self._atom(atom, "init")
            if predicate in derived:
                self.derived.append(tuple(atom))
            else:
                rows[predicate].add(row)
        return {predicate: sorted(own) for predicate, own in rows.items() if own}

    def _goal(self, goal: Goal) -> Formula:
        parts: list[Formula] = []
        for item in [goal] if isinstance(goal, str) else _in_order(goal, "goal"):
            if isinstance(item, str) and "(" in item:
                parts += conjuncts(read_goal_text(item, self._old.domain, self._universe))
            elif _is_negation(item):
                parts.append(Not(Atom(*self._atom(item[1], "goal"))))
            else:
                parts.append(Atom(*self._atom(item, "goal")))
        unique = tuple(dict.fromkeys(parts))
        return unique[0] if len(unique) == 1 else And(unique)

    def _values(self, costs: Costs) -> dict[str, dict[_Row, float]]:
        if not isinstance(costs, Mapping):
            raise UsageError(
                f"costs is a mapping from terms to numbers, not {type(costs).__name__}"
            )
        tables: dict[str, dict[_Row, float]] = {}
        priced = cost_functions(self._old.domain)
        for term, value in costs.items():
            function, row = self._atom(term, "costs")
            least, number = 0 if function in priced else -MAX_NUMBER, _as_float(value)
            if not least <= number <= MAX_NUMBER:
                wanted = f"a number from {least:g} to {MAX_NUMBER:g}"
                raise InputError(f"{shown(term)} in costs: expected {wanted}, not {shown(value)}")
            tables.setdefault(function, {})[row] = number
        return tables

    def _atom(self, atom: object, place: str) -> tuple[str, _Row]:
        try:
            if not isinstance(atom, tuple | list) or not atom:
                raise InputError("expected a tuple like ('at', 'a', 'x'), as one of a collection")
            try:
                symbol = self._predicates.words[atom[0]]
                row = tuple(map(self._objects.words.__getitem__, atom[1:]))
            except (KeyError, TypeError):
                symbol = self._predicates.word(atom[0])
                row = tuple(map(self._objects.word, atom[1:]))
            self._check_arguments(symbol, row, is_function=place == "costs")
        except InputError as error:
            kind = "function" if place == "costs" else "predicate"
            problem = error.message.replace("unknown predicate", f"unknown {kind}", 1)
            raise InputError(f"{shown(atom)} in {place}: {problem}") from None
        return symbol, row

    def _check_arguments(self, symbol: str, row: _Row, is_function: bool) -> None:
        domain = self._old.domain
        if symbol not in (domain.functions if is_function else domain.predicates):
            kind = "predicate" if is_function else "function, whose values go in costs"
            raise InputError(f"'{symbol}' is a {kind}")
        anything: _Row = ("object",)
        signature = (
            [anything] * domain.functions[symbol] if is_function else self._signatures[symbol]
        )
        if len(row) != len(signature):
            raise InputError(f"'{symbol}' takes {counted(len(signature), 'argument')}")
        for word, types in zip(row, signature, strict=True):
            if word in self._member_sets[types[0]]:
                continue
            # A problem file may have facts of the wrong types, and its states then have them too.
            is_known = (row in self._old.facts.get(symbol, ())) and not self._has_new_objects
            if not is_known and not any(word in self._member_sets[kind] for kind in types):
                name = self._objects.spellings[word]
                raise InputError(f"'{name}' is not of type {write_type(types)}")

    def _kept_facts(self) -> Mapping[str, Sequence[_Row]]:
        facts = self._old.facts
        self._require_objects((Atom(p, row) for p in facts for row in facts[p]), "init")
        return facts

    def _kept_goal(self) -> Formula:
        self._require_objects(atoms_in(self._old.goal), "goal")
        return self._old.goal

    def _kept_values(self) -> Mapping[str, Mapping[_Row, float]]:
        """Without those of objects that are gone."""
        tables, universe = self._old.function_values, self._member_sets["object"]
        if not self._has_new_objects:
            return tables
        return {
            function: {row: value for row, value in table.items() if universe.issuperset(row)}
            for function, table in tables.items()
        }

    def _require_objects(self, atoms: Iterable[Atom], place: str) -> None:
        for atom in atoms if self._has_new_objects else ():
            if any(term[0] != "?" and term not in self._universe for term in atom.terms):
                text = write_formula(atom, {}, self._old.spelling)
                raise InputError(
                    f"{text} in {place} has an object that is gone; replace {place} too"
                )


def _collection(given: Iterable[Any], place: str) -> Iterable[Any]:
    if isinstance(given, str | bytes) or not isinstance(given, Iterable):
        raise UsageError(f"{place} is a collection, not {type(given).__name__}")
    if place != "objects" and isinstance(given, Mapping):  # its values would be lost
        raise UsageError(f"{place} is a collection of atoms, not a mapping")
    return given


def _in_order(given: Iterable[Any], place: str) -> Iterable[Any]:
    """The order of a set changes from run to run, and the plan must not."""
    return (
        sorted(given, key=repr) if isinstance(given, set | frozenset) else _collection(given, place)
    )


def _is_negation(item: Any) -> bool:
    is_pair = isinstance(item, tuple | list) and len(item) == 2
    return is_pair and item[0] == "not" and not isinstance(item[1], str)


def _as_float(value: Any) -> float:
    try:
        return float(value) if hasattr(value, "__float__") and type(value) is not bool else math.nan
    except (TypeError, ValueError, OverflowError):
        return math.nan
