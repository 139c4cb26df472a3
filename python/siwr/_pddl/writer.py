"""Formulas and problems as PDDL text."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from siwr._base.text import listed
from siwr._model.task import (
    LOWER_CASE,
    And,
    Atom,
    Formula,
    Not,
    Or,
    Spelling,
    Task,
    conjuncts,
    declared_types,
    type_as_written,
)


def write_type(types: Sequence[str]) -> str:
    names = [*map(type_as_written, types)]
    return names[0] if len(names) == 1 else listed(["either", *names])


def write_formula(
    formula: Formula, binding: Mapping[str, str], spelling: Spelling = LOWER_CASE
) -> str:
    if isinstance(formula, Atom):
        terms = [binding.get(term, term) for term in formula.terms]
        return listed(spelling.atom(formula.predicate, terms))
    keyword = type(formula).__name__.lower()
    if isinstance(formula, Not | And | Or):
        operands = [formula.operand] if isinstance(formula, Not) else formula.operands
        return listed([keyword, *[write_formula(each, binding, spelling) for each in operands]])
    variables = listed(f"{each.name} - {write_type(each.types)}" for each in formula.variables)
    inner = {**binding, **{variable.name: variable.name for variable in formula.variables}}
    return listed([keyword, variables, write_formula(formula.body, inner, spelling)])


def write_problem(task: Task) -> str:
    domain, spelling = task.domain, task.spelling
    is_typed = len(domain.supertypes) > 1
    objects = [
        spelling.objects.get(name, name) + f" - {write_type(types)}" * is_typed
        for name, types in declared_types(task).items()
        if not set(types) <= set(domain.constants.get(name, ()))
    ]
    init = [listed(spelling.atom(name, row)) for name, rows in task.facts.items() for row in rows]
    init += [
        f"(= {listed(spelling.atom(name, row))} {_number(value)})"
        for name, table in task.function_values.items()
        for row, value in table.items()
    ]
    goals = [write_formula(goal, {}, spelling) for goal in conjuncts(task.goal)]
    sections = [
        f"(:domain {domain.name})",
        _section(":objects", objects),
        _section(":init", init + [f"(= ({task.metric}) 0)"] * task.has_costs),
        _section(":goal (and", goals) + ")",
        *[f"(:metric minimize ({task.metric}))"] * task.has_costs,
    ]
    return "\n  ".join([f"(define (problem {task.name})", *sections]) + ")\n"


def _section(opening: str, lines: list[str]) -> str:
    return "\n    ".join([f"({opening}", *lines]) + ")"


def _number(value: float) -> str:
    """Without an exponent, which other tools do not read."""
    from decimal import Decimal

    return f"{Decimal(repr(value)):f}".removesuffix(".0")
