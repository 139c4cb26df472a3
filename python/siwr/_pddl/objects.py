"""The `pddl` package's objects as text, so that they get the same checks as a file.

The package's own `str` will not do: it follows set order and garbles `either` in quantifiers.
"""

# mypy: disable-error-code="import-untyped"
from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from pddl.core import Domain, Problem
from pddl.logic.base import BinaryOp, Or, QuantifiedCondition, UnaryOp
from pddl.logic.effects import Forall, When
from pddl.logic.functions import BinaryFunction

from siwr._base.errors import InputError, UsageError
from siwr._pddl.source import MAX_DEPTH


def write_object(given: object, kind: str) -> str:
    """The text of a domain or a problem, with everything that was a set sorted."""
    if isinstance(given, Domain):
        return _domain(given)
    if isinstance(given, Problem):
        return _problem(given)
    raise UsageError(
        f"the {kind} must be a path, PDDL text or a pddl.core.{kind.title()}, "
        f"not {type(given).__name__}"
    )


def _domain(domain: Domain) -> str:
    types = (f"{name} - {parent or 'object'}" for name, parent in domain.types.items())
    axioms = (
        f"(:derived {_declaration(axiom.predicate)} {_formula(axiom.condition)})"
        for axiom in domain.derived_predicates
    )
    actions = (
        f"(:action {action.name} :parameters ({' '.join(map(_typed, action.parameters))})"
        f" :precondition {_body(action.precondition)} :effect {_body(action.effect)})"
        for action in domain.actions
    )
    return f"""(define (domain {domain.name})
        (:types {_sorted(types)})
        (:constants {_sorted(map(_typed, domain.constants))})
        (:predicates {_sorted(map(_declaration, domain.predicates))})
        (:functions {_sorted(map(_declaration, domain.functions))})
        {_sorted(axioms)}
        {_sorted(actions)})"""


def _problem(problem: Problem) -> str:
    metric = f"(:metric {problem.metric})" if problem.metric else ""
    return f"""(define (problem {problem.name}) (:domain {problem.domain_name})
        (:objects {_sorted(map(_typed, problem.objects))})
        (:init {_sorted(map(_formula, problem.init))})
        (:goal {_formula(problem.goal)})
        {metric})"""


def _sorted(parts: Iterable[str]) -> str:
    return "\n".join(sorted(part.lower() for part in parts))


def _typed(term: Any) -> str:
    return f"{term} - (either {_sorted(term.type_tags) or 'object'})"


def _declaration(symbol: Any) -> str:
    return f"({symbol.name} {' '.join(map(_typed, symbol.terms))})"


def _body(formula: object) -> str:
    # The package reads `()` as an empty `or`, which would be false.
    is_empty = formula is None or (isinstance(formula, Or) and not formula.operands)
    return "(and)" if is_empty else _formula(formula)


def _formula(formula: object, depth: int = 0) -> str:
    if depth > MAX_DEPTH:
        raise InputError(f"a formula is nested deeper than the limit of {MAX_DEPTH}")
    parts: Iterable[object]
    if isinstance(formula, QuantifiedCondition):
        head = f"{formula.SYMBOL} ({_sorted(map(_typed, formula.variables))})"
        parts = [formula.condition]
    elif isinstance(formula, Forall):
        head, parts = f"forall ({_sorted(map(_typed, formula.variables))})", [formula.effect]
    elif isinstance(formula, When):
        head, parts = "when", [formula.condition, formula.effect]
    elif isinstance(formula, UnaryOp):
        head, parts = formula.SYMBOL, [formula.argument]
    elif isinstance(formula, BinaryOp):
        head, parts = formula.SYMBOL, formula.operands
    elif isinstance(formula, BinaryFunction):
        head, parts = formula.SYMBOL.value, formula.operands
    else:
        return str(formula)
    return f"({head} {' '.join([_formula(part, depth + 1) for part in parts])})"
