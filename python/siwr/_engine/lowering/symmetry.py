"""Orders the variables that must all differ and that are otherwise alike.

"Any five toys in the box" holds of 120 orderings of the same five. One of those is ascending, so
asking for that one loses nothing. The same goes for an action's parameters, if swapping them
changes neither its effects nor its cost.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Hashable, Mapping, Sequence
from itertools import combinations, pairwise

from siwr._base.records import replace
from siwr._model.task import (
    EQUALS,
    Action,
    And,
    Atom,
    Exists,
    Formula,
    Not,
    Or,
    Variable,
    atoms_in,
    conjuncts,
)

#: Whether one object comes before another in the task's order. No text can spell this name.
LESS = " <"
#: A shorter chain of a quantifier stays one join.
_NESTED_FROM = 3

_Renaming = Mapping[str, str]
#: Each variable that differs from the others, followed by those that are swapped along with it.
_Chain = list[list[Variable]]


def ordered_action(action: Action) -> Action:
    parts = conjuncts(action.precondition)

    def shape(renaming: _Renaming) -> Hashable:
        effects = set()
        for effect in action.effects:
            inner = _bound(effect.variables, renaming)
            formulas = effect.condition, And(effect.adds), And(effect.deletes)
            kinds = tuple(variable.types for variable in effect.variables)
            effects.add((kinds, *(_shape(formula, inner) for formula in formulas)))
        costs = Counter(_shape(cost, renaming) for cost in action.costs if isinstance(cost, Atom))
        return _shape(And(parts), renaming), frozenset(effects), frozenset(costs.items())

    chains = _chains(action.parameters, parts, shape)
    if not chains:
        return action
    pairs = [pair for chain in chains for pair in combinations(_heads(chain), 2)]
    ascents = [Atom(LESS, pair) for pair in pairs]
    return replace(action, precondition=And((*_without_inequalities(parts, pairs), *ascents)))


def ordered_exists(formula: Exists) -> Exists:
    """A long chain becomes quantifiers within each other: "a toy in the box, and a later one that
    is in it too, and a later one...". Each level is then worked out once for each object."""
    parts = conjuncts(formula.body)
    chains = _chains(formula.variables, parts, lambda renaming: _shape(And(parts), renaming))
    if not chains:
        return formula
    pairs = [pair for chain in chains for pair in combinations(_heads(chain), 2)]
    ascents = [Atom(LESS, pair) for chain in chains for pair in pairwise(_heads(chain))]
    groups = [group for chain in chains if len(chain) >= _NESTED_FROM for group in chain]
    level = {variable.name: number for number, group in enumerate(groups, 1) for variable in group}
    bodies: list[list[Formula]] = [[] for _ in range(1 + len(groups))]
    for part in (*_without_inequalities(parts, pairs), *ascents):
        bodies[max((level.get(term, 0) for term in _terms(part)), default=0)].append(part)
    for group in reversed(groups):
        # Within a disjunction, a quantifier is not merged with the one around it.
        inner = Or((Exists(tuple(group), And(tuple(bodies.pop()))),))
        bodies[-1].append(inner)
    outer = tuple(variable for variable in formula.variables if variable.name not in level)
    return Exists(outer, And(tuple(bodies[0])))


def _heads(chain: _Chain) -> list[str]:
    return [group[0].name for group in chain]


def _terms(formula: Formula) -> set[str]:
    return {term for atom in atoms_in(formula) for term in atom.terms}


def _unequal(part: Formula) -> frozenset[str] | None:
    atom = part.operand if isinstance(part, Not) else None
    return frozenset(atom.terms) if isinstance(atom, Atom) and atom.predicate == EQUALS else None


def _without_inequalities(
    parts: Sequence[Formula], pairs: Sequence[tuple[str, str]]
) -> list[Formula]:
    implied = set(map(frozenset, pairs))
    return [part for part in parts if _unequal(part) not in implied]


def _chains(
    variables: Sequence[Variable], parts: Sequence[Formula], shape: Callable[[_Renaming], Hashable]
) -> list[_Chain]:
    """In a chain, swapping two neighbours keeps the `shape`. No variable is in two chains."""
    unequal = set(filter(None, map(_unequal, parts)))
    if not unequal:
        return []
    mentions, original = [_terms(part) for part in parts if not _unequal(part)], shape({})
    near = {v: set[str]().union(*(m for m in mentions if v.name in m)) for v in variables}

    def group(own: Variable, other: Variable) -> list[Variable]:
        names = near[own] - near[other] - {own.name}
        return [own, *(variable for variable in variables if variable.name in names)]

    chains: list[_Chain] = []
    taken: set[Variable] = set()
    for place, first in enumerate(variables):
        chain = [[first]]
        for later in variables[place + 1 :]:
            if any(frozenset((head, later.name)) not in unequal for head in _heads(chain)):
                continue
            ours, theirs = group(chain[-1][0], later), group(later, chain[-1][0])
            is_new = len(chain) == 1
            if (
                (taken.isdisjoint(ours) if is_new else ours == chain[-1])
                and taken.union(ours).isdisjoint(theirs)
                and [v.types for v in ours] == [v.types for v in theirs]
                and original
                == shape(
                    {a.name: b.name for a, b in zip(ours + theirs, theirs + ours, strict=True)}
                )
            ):
                chain[-1:] = ours, theirs
                taken.update(ours, theirs)
        chains += [chain] * (len(chain) > 1)
    return chains


def _bound(variables: Sequence[Variable], outer: _Renaming) -> _Renaming:
    """Inner variables are named by their places, so that their own names make no difference."""
    depth = sum(name[0] == " " for name in outer.values())
    return {**outer, **{v.name: f" {number}" for number, v in enumerate(variables, depth)}}


def _shape(formula: Formula, renaming: _Renaming) -> Hashable:
    """The same for formulas that differ only in the order of operands."""
    if isinstance(formula, Atom):
        terms = [renaming.get(term, term) for term in formula.terms]
        return formula.predicate, *(sorted(terms) if formula.predicate == EQUALS else terms)
    if isinstance(formula, Not):
        return Not, _shape(formula.operand, renaming)
    if isinstance(formula, And | Or):
        return type(formula).__name__, frozenset(
            _shape(each, renaming) for each in formula.operands
        )
    kinds = tuple(variable.types for variable in formula.variables)
    return type(formula).__name__, kinds, _shape(formula.body, _bound(formula.variables, renaming))
