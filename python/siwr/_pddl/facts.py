"""Ground atoms in bulk: the initial state, flat goals and flat actions, read without the grammar.

The text is split and checked a predicate at a time. Only when a check fails is it walked
again, atom by atom, to find the line.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Collection, Mapping
from itertools import chain

from siwr._base.errors import SiwrError
from siwr._model.task import (
    TOTAL_COST,
    Action,
    And,
    Atom,
    Domain,
    Effect,
    Formula,
    Not,
    Variable,
    atoms_in,
    cost_functions,
    derived_predicates,
)
from siwr._pddl.names import NUMBER, check_arity, read_cost
from siwr._pddl.source import TOKEN, Section, Source

_CONJUNCTION = r"\s*\(\s*and\s*(?=[()])"
_FLAT_LIST = r"\(([^()]*)\)"
_VALUE = rf"\(\s*=\s*(?:{_FLAT_LIST}|([^\s()]+)\s)\s*([^\s()]+)\s*\)"
_NEGATION = rf"\(\s*not\s*{_FLAT_LIST}\s*\)"
_LITERAL = rf"{_FLAT_LIST}|{_NEGATION}|\S"
_FIXED_COST = r"(\(\s*increase\s*\(\s*total-cost\s*\)\s*([0-9]{1,9}(?:\.[0-9]+)?)\s*\))"
_FIRST_COST, _LAST_COST = _CONJUNCTION + _FIXED_COST, rf"{_FIXED_COST}\s*\)\s*\Z"
_GROUND_ACTION = r"""(?x) \s+ ([a-z][a-z0-9_-]*) \s+ (?: :parameters \s* \(\s*\) \s* )?
    (?: :precondition \s* (\([^:]*) )? :effect \s* (\([^:]*)"""

Predicates = Mapping[str, tuple[Variable, ...]]


class InitialState:
    """The facts and function values of a problem's `:init` sections."""

    def __init__(
        self,
        sections: list[Section],
        domain: Domain,
        objects: Mapping[str, object],
        metric: str | None,
    ) -> None:
        self._metric = metric
        self._domain = domain
        self._objects = objects
        derived = derived_predicates(domain)
        self._arities = {
            name: len(terms) for name, terms in domain.predicates.items() if name not in derived
        }
        self._cost_functions = cost_functions(domain)
        self._rows: defaultdict[str, list[tuple[str, ...]]] = defaultdict(list)
        self._denied: list[tuple[list[str], int]] = []
        self.function_values: dict[str, dict[tuple[str, ...], float]] = {}
        for section in sections:
            self._read(section)
        unique = {name: dict.fromkeys(rows) for name, rows in self._rows.items()}
        for (name, *arguments), position in self._denied:
            if tuple(arguments) in unique.get(name, ()):
                source = sections[0].source
                raise source.mistake(f"{source.quote(position)} contradicts a fact", position)
        self.facts = {name: tuple(unique[name]) for name in domain.predicates if name in unique}

    def _read(self, section: Section) -> None:
        source, offset = section.source, section.body_start
        body = section.body
        conjunction = re.match(_CONJUNCTION, body)
        if conjunction and "and" not in self._arities and body.rstrip().endswith(")"):
            offset += conjunction.end()
            body = body.rstrip()[conjunction.end() : -1]

        def take_value(found: re.Match[str]) -> str:
            term = (found[1] or found[2] or "").split()
            self._set_value(source, term, found[3], offset + found.start())
            return " " * len(found[0])

        def take_negation(found: re.Match[str]) -> str:
            self._check_fact(source, found[1].split(), offset + found.start())
            self._denied.append((found[1].split(), offset + found.start()))
            return " " * len(found[0])

        if "=" in body:
            body = re.sub(_VALUE, take_value, body)
        if "not" in body:
            body = re.sub(_NEGATION, take_negation, body)
        if not (self._split_facts(body) and self._all_declared()):
            raise self._first_mistake(source, body, offset)

    def _split_facts(self, body: str) -> bool:
        """Add the facts of `body`, unless it is anything other than flat lists."""
        rows = self._rows
        *facts, rest = body.replace("(", " ( ").split(")")
        for fact in facts:
            words = fact.split()
            if len(words) < 2 or words[0] != "(":
                return False
            rows[words[1]].append(tuple(words[2:]))
        return not rest.strip()

    def _all_declared(self) -> bool:
        return all(
            set(map(len, rows)) == {self._arities.get(name)}
            and self._objects.keys() >= set(chain.from_iterable(rows))
            for name, rows in self._rows.items()
        )

    def _first_mistake(self, source: Source, body: str, offset: int) -> SiwrError:
        position = offset
        for found in re.finditer(rf"{_FLAT_LIST}|\S", body):
            position = offset + found.start()
            if found[1] is None:
                break
            self._check_fact(source, found[1].split(), position)
        head = [token[0] for token in TOKEN.finditer(source.text[position : position + 200])][1:4]
        if head[:1] == ["at"] and head[2:] == ["("] and NUMBER.fullmatch(head[1]):
            return source.unsupported("timed initial literals", position)
        if head[:1] in (["oneof"], ["unknown"], ["or"], ["probabilistic"]):
            return source.unsupported(f"an uncertain initial state ({head[0]})", position)
        return source.mistake(f"expected a fact, found '{source.quote(position)}'", position)

    def _check_fact(self, source: Source, fact: list[str], position: int) -> None:
        if not fact:
            raise source.mistake(f"expected a fact, found '{source.quote(position)}'", position)
        name, *arguments = fact
        if name not in self._domain.predicates:
            raise source.unknown("predicate", name, self._domain.predicates, position, position)
        if name not in self._arities:
            problem = f"the initial state cannot set a derived predicate: {source.quote(position)}"
            raise source.mistake(problem, position)
        check_arity(source, name, self._arities[name], len(arguments), position)
        self._check_objects(source, arguments, position)

    def _check_objects(self, source: Source, arguments: list[str], position: int) -> None:
        for argument in arguments:
            if argument not in self._objects:
                raise source.unknown("object", argument, self._objects, position, position)

    def _set_value(self, source: Source, term: list[str], number: str, position: int) -> None:
        if term == [number] and number in self._objects:  # old files spell out equality
            return
        functions = self._domain.functions
        name, *arguments = term or [""]
        if name != TOTAL_COST and name not in functions:
            raise source.unknown("function", name, [TOTAL_COST, *functions], position, position)
        check_arity(source, name, functions.get(name, 0), len(arguments), position)
        self._check_objects(source, arguments, position)
        if not NUMBER.fullmatch(number):
            if number in self._objects:
                raise source.unsupported("object fluents", position)
            raise source.mistake(f"expected a number in {source.quote(position)}", position)
        is_cost = name in self._cost_functions
        value = read_cost(source, number, position) if is_cost else float(number)
        if name in (TOTAL_COST, self._metric):
            return  # what was spent before is no part of this plan's cost
        if self.function_values.setdefault(name, {}).setdefault(tuple(arguments), value) != value:
            problem = f"{source.quote(position)} contradicts an earlier value"
            raise source.mistake(problem, position)


def read_flat_condition(
    body: str, predicates: Predicates, objects: Collection[str]
) -> Formula | None:
    """The formula if it is a correct conjunction of literals. Any other is left to the grammar."""
    literals = _flat_literals(body, predicates, objects)
    return None if literals is None else literals[0] if len(literals) == 1 else And(literals)


def read_flat_action(
    body: str, predicates: Predicates, objects: Collection[str], derived: Collection[str]
) -> Action | None:
    """The same for an action without parameters, of which programs write thousands."""
    found = re.fullmatch(_GROUND_ACTION, body)
    if not found:
        return None
    name, condition, effect = found.groups()
    # A cost is taken from the end or the start of a conjunction, where it cannot be within a list.
    cost = re.search(_LAST_COST, effect) or re.match(_FIRST_COST, effect)
    if cost and re.match(_CONJUNCTION, effect):
        effect = effect[: cost.start(1)] + effect[cost.end(1) :]
    precondition = read_flat_condition(condition or "(and)", predicates, objects)
    literals = _flat_literals(effect, predicates, objects)
    if precondition is None or not literals:
        return None
    adds = tuple(each for each in literals if isinstance(each, Atom))
    deletes = tuple(a for each in literals if isinstance(each, Not) for a in atoms_in(each))
    if any(atom.predicate in derived for atom in adds + deletes):
        return None
    return Action(
        name,
        (),
        precondition,
        (Effect((), And(), adds, deletes),),
        (float(cost[2]),) if cost else (),
    )


def _flat_literals(
    body: str, predicates: Predicates, objects: Collection[str]
) -> tuple[Formula, ...] | None:
    body = body.strip()
    conjunction = re.match(_CONJUNCTION, body)
    if conjunction and "and" not in predicates and body.endswith(")"):
        body = body[conjunction.end() : -1]
    literals: list[tuple[bool, str, tuple[str, ...]]] = []
    for found in re.finditer(_LITERAL, body):
        name, *arguments = (found[1] or found[2] or "").split() or [""]
        if name not in predicates or len(arguments) != len(predicates[name]):
            return None
        if not all(argument in objects for argument in arguments):
            return None
        literals.append((found[1] is None, name, tuple(arguments)))
    if len(literals) > 1 and not conjunction:
        return None
    return tuple(
        Not(Atom(name, arguments)) if is_negated else Atom(name, arguments)
        for is_negated, name, arguments in dict.fromkeys(literals)
    )
