"""A domain's actions as schemas, where `action` lines can say what they do."""

from __future__ import annotations

from collections.abc import Iterator

from siwr._library.fit.schema import EVERY, Literal, Role, Schema, make_schema
from siwr._model.task import EQUALS, Action, And, Atom, Domain, Effect, Formula, Not


class _InexpressibleError(Exception):
    """The action does something that no `action` line describes."""


def domain_schemas(domain: Domain) -> list[Schema] | None:
    """The schemas of all actions, or None if no sketch can fit the domain."""
    if any(domain.strata):
        return None
    try:
        return [_schema(action, domain) for action in domain.actions]
    except _InexpressibleError:
        return None


def _schema(action: Action, domain: Domain) -> Schema:
    parameters = [parameter.name for parameter in action.parameters]
    if any(len(parameter.types) != 1 for parameter in action.parameters):
        raise _InexpressibleError
    types = {each.name: each.types[0] for each in action.parameters if each.types != ("object",)}
    literals = []
    for literal in _literals(action.precondition):
        if literal.predicate != EQUALS:
            literals.append(literal)
        elif literal.role is Role.NEEDS or not set(literal.terms) <= set(parameters):
            raise _InexpressibleError
    for effect in action.effects:
        literals += (_added(atom, effect, action) for atom in effect.adds)
    added = {Atom(each.predicate, each.terms) for each in literals if each.role is Role.ADDS}
    for effect in action.effects:
        literals += (_deleted(atom, effect, added, domain) for atom in effect.deletes)
    return make_schema(action.name, parameters, types, literals)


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


def _added(atom: Atom, effect: Effect, action: Action) -> Literal:
    """An add whose only condition is that the atom is still false is unconditional."""
    literal = Literal(Role.ADDS, atom.predicate, atom.terms)
    conditions = set(_literals(effect.condition))
    if effect.variables or conditions - {literal.in_role(Role.FORBIDS)}:
        raise _InexpressibleError
    deleted = (each.predicate for other in action.effects for each in other.deletes)
    if conditions and atom.predicate in deleted:  # a toggle
        raise _InexpressibleError
    return literal


def _deleted(atom: Atom, effect: Effect, added: set[Atom], domain: Domain) -> Literal:
    """A delete is unconditional if it spares only what is false or what the action adds."""
    variables = {variable.name: variable.types for variable in effect.variables}
    if any(atom.terms.count(name) != 1 for name in variables):
        raise _InexpressibleError
    for term, slot in zip(atom.terms, domain.predicates[atom.predicate], strict=True):
        if term in variables and not all(
            set(domain.supertypes[kind]) & set(variables[term]) for kind in slot.types
        ):
            raise _InexpressibleError
    for condition in _literals(effect.condition):
        holds = condition == (Role.NEEDS, atom.predicate, atom.terms)
        if not holds and not _spares_an_add(condition, atom, added):
            raise _InexpressibleError
    terms = tuple(EVERY if term in variables else term for term in atom.terms)
    return Literal(Role.DELETES, atom.predicate, terms)


def _spares_an_add(condition: Literal, atom: Atom, added: set[Atom]) -> bool:
    if (condition.role, condition.predicate) != (Role.FORBIDS, EQUALS):
        return False
    return any(
        Atom(atom.predicate, tuple(new if term == old else term for term in atom.terms)) in added
        for old, new in (condition.terms, condition.terms[::-1])
    )
