"""A domain's actions as schemas, where `action` lines can say what they do."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress

from siwr._library.fit.schema import EVERY, Literal, Role, Schema, make_case, make_schema
from siwr._model.task import EQUALS, Action, And, Atom, Domain, Effect, Formula, Not, Variable


class _InexpressibleError(Exception):
    """The action does something that no `action` line describes."""


def domain_schemas(domain: Domain) -> list[Schema] | None:
    """The schemas of all actions, or None if `action` lines cannot describe them all."""
    if any(domain.strata):
        return None
    try:
        return [schema for action in domain.actions for schema in _schemas(action, domain)]
    except _InexpressibleError:
        return None


def some_schemas(domain: Domain, parameter_counts: Collection[int]) -> list[Schema]:
    """Those of the actions that `action` lines can describe, with so many parameters."""
    schemas: list[Schema] = []
    for action in domain.actions:
        if len(action.parameters) in parameter_counts:
            with suppress(_InexpressibleError):
                schemas += _schemas(action, domain)
    return schemas


def _schemas(action: Action, domain: Domain) -> list[Schema]:
    """The action's own schema, and then one for each of its cases."""
    parameters = [parameter.name for parameter in action.parameters]
    literals = list(_conditions(action.precondition, parameters))
    cases: dict[tuple[tuple[Variable, ...], Formula], list[Literal]] = {}

    def leave_to_case(effect: Effect, role: Role, atom: Atom) -> None:
        literal = Literal(role, atom.predicate, atom.terms)
        cases.setdefault((effect.variables, effect.condition), []).append(literal)

    for effect in action.effects:
        for atom in effect.adds:
            if _always_adds(atom, effect, action):
                literals.append(Literal(Role.ADDS, atom.predicate, atom.terms))
            else:
                leave_to_case(effect, Role.ADDS, atom)
    added = {Atom(each.predicate, each.terms) for each in literals if each.role is Role.ADDS}
    for effect in action.effects:
        bound = {variable.name for variable in effect.variables}
        for atom in effect.deletes:
            if _always_deletes(atom, effect, added, domain):
                terms = tuple(EVERY if term in bound else term for term in atom.terms)
                literals.append(Literal(Role.DELETES, atom.predicate, terms))
            else:
                leave_to_case(effect, Role.DELETES, atom)

    schemas = [make_schema(action.name, parameters, _types(action.parameters), literals)]
    for (variables, condition), effects in cases.items():
        names = [variable.name for variable in variables]
        if set(names) & set(parameters):
            raise _InexpressibleError
        case = [*_conditions(condition, [*parameters, *names]), *effects]
        schemas.append(make_case(schemas[0], len(schemas), names, _types(variables), case))
    return schemas


def _types(variables: Sequence[Variable]) -> dict[str, str]:
    if any(len(variable.types) != 1 for variable in variables):
        raise _InexpressibleError
    return {each.name: each.types[0] for each in variables if each.types != ("object",)}


def _conditions(formula: Formula, variables: Sequence[str]) -> Iterator[Literal]:
    """Its literals, but for inequalities of two variables."""
    for literal in _literals(formula):
        if literal.predicate != EQUALS:
            yield literal
        elif literal.role is Role.NEEDS or not set(literal.terms) <= set(variables):
            raise _InexpressibleError


def _literals(formula: Formula) -> Iterator[Literal]:
    if isinstance(formula, And):
        for operand in formula.operands:
            yield from _literals(operand)
    elif isinstance(formula, Atom):
        yield Literal(Role.NEEDS, formula.predicate, formula.terms)
    elif isinstance(formula, Not) and isinstance(formula.operand, Atom):
        yield Literal(Role.FORBIDS, formula.operand.predicate, formula.operand.terms)
    else:
        raise _InexpressibleError


def _always_adds(atom: Atom, effect: Effect, action: Action) -> bool:
    """An add whose only condition is that the atom is still false is unconditional."""
    conditions = set(_literals(effect.condition))
    if effect.variables or conditions - {Literal(Role.FORBIDS, atom.predicate, atom.terms)}:
        return False
    deleted = (each.predicate for other in action.effects for each in other.deletes)
    return not conditions or atom.predicate not in deleted  # or else it is a toggle


def _always_deletes(atom: Atom, effect: Effect, added: set[Atom], domain: Domain) -> bool:
    """A delete is unconditional if it spares only what is false or what the action adds."""
    variables = {variable.name: variable.types for variable in effect.variables}
    if any(atom.terms.count(name) != 1 for name in variables):
        return False
    for term, slot in zip(atom.terms, domain.predicates[atom.predicate], strict=True):
        if term in variables and not all(
            set(domain.supertypes[kind]) & set(variables[term]) for kind in slot.types
        ):
            return False
    return all(
        condition == (Role.NEEDS, atom.predicate, atom.terms)
        or _spares_an_add(condition, atom, added)
        for condition in _literals(effect.condition)
    )


def _spares_an_add(condition: Literal, atom: Atom, added: set[Atom]) -> bool:
    if (condition.role, condition.predicate) != (Role.FORBIDS, EQUALS):
        return False
    return any(
        Atom(atom.predicate, tuple(new if term == old else term for term in atom.terms)) in added
        for old, new in (condition.terms, condition.terms[::-1])
    )
