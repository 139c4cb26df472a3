"""Parse trees of conditions and effects, checked and turned into the task model."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field

from siwr._base.errors import near_match
from siwr._base.text import excerpt
from siwr._model.task import (
    EQUALS,
    TOTAL_COST,
    And,
    Atom,
    Effect,
    Exists,
    Forall,
    Formula,
    Not,
    Or,
    Variable,
)
from siwr._pddl.grammar import Node, leaves, start, subtrees
from siwr._pddl.names import Word, check_arity, read_cost, typed_list
from siwr._pddl.source import Source

#: Each variable as it is written, with its name in the model.
Scope = Mapping[str, str]
#: What an action adds to each function.
Increases = dict[str, tuple[float | Atom, ...]]

#: The other words that a list of variables can have.
_NO_TYPES = ("(", ")", "-", "either", "number")


def words(node: Node) -> list[Word]:
    return [(str(token), start(token)) for token in leaves(node)]


def join(connective: type[And] | type[Or], operands: Iterable[Formula]) -> Formula:
    """A flat conjunction or disjunction, without repeats. A single operand stands for itself."""
    flat: dict[Formula, None] = {}
    for operand in operands:
        parts = operand.operands if isinstance(operand, connective) else (operand,)
        flat.update(dict.fromkeys(parts))
    return next(iter(flat)) if len(flat) == 1 else connective(tuple(flat))


@dataclass
class FormulaReader:
    """Reads formulas over the names that a domain, or a problem, has declared."""

    source: Source
    types: Collection[str]
    objects: Collection[str]
    predicates: Mapping[str, tuple[Variable, ...]]
    functions: Mapping[str, int]
    derived: Collection[str] = ()
    #: In a domain: the objects that it leaves to the problem, each with the error if that lacks it.
    presumed: dict[str, tuple[str, int | None]] | None = None
    #: The functions that costs read, each with a place where one does.
    functions_read: dict[str, int] = field(default_factory=dict)

    #: In a domain: the types that variables have, and that are not declared.
    undeclared: set[str] = field(default_factory=set)

    def variables(self, node: Node) -> tuple[Variable, ...]:
        listed = words(node)
        if self.presumed is not None:
            self._note_undeclared(listed)
        known = {*self.types, *self.undeclared} if self.undeclared else self.types
        groups = typed_list(self.source, listed, known)
        return tuple(Variable(name, types) for group, types in groups for name, _ in group)

    def _note_undeclared(self, listed: list[Word]) -> None:
        for kind, position in listed:
            if kind[0] != "?" and kind not in _NO_TYPES and kind not in self.types:
                hint = near_match(kind[:200], self.types)
                self.source.warn(f"the type '{excerpt(kind)}' is not declared{hint}", position)
                self.undeclared.add(kind)

    def bind(self, node: Node, scope: Scope) -> tuple[tuple[Variable, ...], Scope]:
        """New variables and their scope. One that hides another gets a name of its own."""
        bound: dict[str, Variable] = {}
        taken = {*scope, *scope.values()}
        for variable in self.variables(node):
            if variable.name in bound:
                raise self.source.mistake(f"'{variable.name}' is declared twice", start(node))
            name = variable.name
            while name in taken:
                name += "'"
            taken.add(name)
            bound[variable.name] = Variable(name, variable.types)
        # A hidden variable keeps its name taken, under a key that no text can spell.
        hidden = {f" {scope[name]}": scope[name] for name in bound if name in scope}
        inner = {written: variable.name for written, variable in bound.items()}
        return tuple(bound.values()), {**scope, **hidden, **inner}

    def condition(self, node: Node, scope: Scope) -> Formula:
        parts = subtrees(node)
        if len(node.children) == 1:
            return self._atom(parts[0], scope)
        operator = node.children[1]
        if operator in ("exists", "forall"):
            variables, inner = self.bind(parts[0], scope)
            body = self.condition(parts[1], inner)
            quantifier = Exists if operator == "exists" else Forall
            return quantifier(variables, body) if variables else body
        if operator not in ("and", "or", "not", "imply", ")"):
            raise self.source.unsupported("numeric conditions", start(node))
        operands = [self.condition(part, scope) for part in parts]
        if operator == "not":
            return Not(operands[0])
        if operator == "imply":
            return join(Or, [Not(operands[0]), operands[1]])
        return join(Or if operator == "or" else And, operands)

    def effects(self, node: Node, scope: Scope) -> tuple[tuple[Effect, ...], Increases]:
        """An action's effects, one for each `forall` or `when` with literals, and its costs."""
        effects: list[Effect] = []
        increases: Increases = {}

        def collect(body: Node, scope: Scope, bound: tuple[Variable, ...], guard: Formula) -> None:
            adds: dict[Atom, None] = {}
            deletes: dict[Atom, None] = {}
            place = len(effects)
            pending = [body]
            while pending:
                node = pending.pop()
                parts = subtrees(node)
                if node.data == "atomic_formula_term":
                    adds[self._changed_atom(node, scope)] = None
                elif node.data == "num_effect":
                    counter, amount = self._increase(node, scope, bool(bound) or guard != And())
                    increases[counter] = (*increases.get(counter, ()), *amount)
                elif len(node.children) == 1 or node.data == "effect":
                    pending += reversed(parts)
                elif node.data == "p_effect":
                    deletes[self._changed_atom(parts[0], scope)] = None
                elif node.children[1] == "forall":
                    variables, inner = self.bind(parts[0], scope)
                    collect(parts[1], inner, bound + variables, guard)
                elif node.children[1] == "when":
                    condition = self.condition(parts[0], scope)
                    collect(parts[1], scope, bound, join(And, [guard, condition]))
                else:
                    raise self.source.unsupported(f"'{node.children[1]}' effects", start(node))
            if adds or deletes:
                effects.insert(place, Effect(bound, guard, tuple(adds), tuple(deletes)))

        collect(node, scope, (), And())
        return tuple(effects), increases

    def _atom(self, node: Node, scope: Scope) -> Atom:
        _, (name, position), *arguments, _ = words(node)
        if name == EQUALS:
            if any(term in self.functions and term not in self.objects for term, _ in arguments):
                raise self.source.unsupported("numeric conditions", start(node))
        elif name in self.predicates:
            check_arity(self.source, name, len(self.predicates[name]), len(arguments), start(node))
        else:
            raise self.source.unknown("predicate", name, self.predicates, position, start(node))
        return Atom(name, self._terms(arguments, scope, start(node)))

    def _changed_atom(self, node: Node, scope: Scope) -> Atom:
        atom = self._atom(node, scope)
        if atom.predicate == EQUALS or atom.predicate in self.derived:
            what = "equality" if atom.predicate == EQUALS else "a derived predicate"
            found = self.source.quote(start(node))
            raise self.source.mistake(f"an effect cannot change {what}: {found}", start(node))
        return atom

    def _terms(self, arguments: list[Word], scope: Scope, within: int) -> tuple[str, ...]:
        for term, position in arguments:
            if term not in scope and term not in self.objects:
                variables = [name for name in scope if name[0] == "?"]
                kind = "variable" if term[0] == "?" else "object"
                known = variables if term[0] == "?" else [*self.objects, *variables]
                if kind == "variable" or self.presumed is None:
                    raise self.source.unknown(kind, term, known, position, within)
                if term not in self.presumed:
                    context = f"unknown object '{excerpt(term)}' in {self.source.quote(within)}"
                    hint = near_match(term[:200], known) or "; the problem does not have it either"
                    self.presumed[term] = context + hint, self.source.line(position)
        return tuple(scope.get(term, term) for term, _ in arguments)

    def _increase(
        self, node: Node, scope: Scope, is_conditional: bool
    ) -> tuple[str, list[float | Atom]]:
        """No condition can read a function, so one that is only increased is at most a cost."""
        target, amount = subtrees(node)
        counter = self._function_term(target, scope)
        if counter.terms or node.children[1] != "increase":
            raise self.source.unsupported("numeric effects", start(node))
        if is_conditional:
            raise self.source.unsupported("action costs under 'when' or 'forall'", start(node))
        return counter.predicate, self._summands(amount, scope, start(node))

    def _summands(self, node: Node, scope: Scope, effect: int) -> list[float | Atom]:
        parts = subtrees(node)
        if len(node.children) > 1:
            if node.children[1] != "+":
                raise self.source.unsupported("numeric expressions other than sums", effect)
            return [summand for part in parts for summand in self._summands(part, scope, effect)]
        if parts[0].data == "num_literal":
            return [read_cost(self.source, str(parts[0].children[0]), effect)]
        term = self._function_term(parts[0], scope)
        if term.predicate == TOTAL_COST:
            raise self.source.unsupported("numeric effects that read total-cost", effect)
        self.functions_read.setdefault(term.predicate, effect)
        return [term]

    def _function_term(self, node: Node, scope: Scope) -> Atom:
        (name, position), *arguments = (word for word in words(node) if word[0] not in ("(", ")"))
        if name != TOTAL_COST and name not in self.functions:
            known = [TOTAL_COST, *self.functions]
            raise self.source.unknown("function", name, known, position, start(node))
        check_arity(self.source, name, self.functions.get(name, 0), len(arguments), start(node))
        return Atom(name, self._terms(arguments, scope, start(node)))
