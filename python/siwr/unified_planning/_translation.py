"""A problem of unified-planning as a task, with the ways there for sketches and back for plans."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from itertools import product
from typing import Any

from siwr._base.errors import InputError, UnsupportedError
from siwr._base.records import replace
from siwr._base.text import fold
from siwr._library.bundled import adapt
from siwr._model.task import (
    EQUALS,
    Action,
    And,
    Atom,
    Domain,
    Effect,
    Exists,
    Forall,
    Formula,
    Not,
    Or,
    Task,
    Variable,
    conjuncts,
    members_by_type,
)
from siwr._sketch import Sketch, rename
from siwr._sketch.sketch import subexpressions
from siwr._validate.plans import step_of
from siwr.unified_planning._names import Names

_ROOT = "object"


class Translation:
    """`check_time` is called now and then, and may raise to end the work."""

    def __init__(self, problem: Any, check_time: Callable[[], None]) -> None:
        self._problem = problem
        self._check_time = check_time
        types = _types_of(problem)
        roots = [kind for kind in types if kind.father is None]
        # In a task, "object" is above every other type. In a problem it need not be.
        has_root = [fold(kind.name) for kind in roots] == [_ROOT]
        self._types = Names(types, [] if has_root else [_ROOT])
        self._fluents = Names(problem.fluents, [EQUALS])
        self._objects = Names(problem.all_objects)
        self._actions = Names(problem.actions)
        self._variables: dict[Any, str] = {}
        self._mentioned: set[str] = set()
        self.task = self._task(self._domain())

    def sketch(self, given: Sketch) -> Sketch:
        """A sketch in the user's names, or one that fits by its actions, in the task's words."""
        fitted = adapt(given, self.task.domain)
        for leaf in subexpressions(fitted):
            for names in [self._objects] if leaf.op == "nominal" else [self._fluents, self._types]:
                if leaf.name and (doubt := names.doubt(leaf.name)):
                    raise InputError(doubt, given.source)
        predicates = self._types.changed() | self._fluents.changed()
        return replace(rename(fitted, predicates, self._objects.changed()), actions=())

    def step(self, text: str) -> tuple[Any, list[Any]]:
        """The problem's own action and objects for a step like "(move a b)"."""
        name, arguments = step_of(text)
        return self._actions.items[name], [self._objects.items[each] for each in arguments]

    def _domain(self) -> Domain:
        fluents = self._fluents.items.items()
        supertypes = {
            name: tuple(dict.fromkeys([*(self._types[t] for t in kind.ancestors), _ROOT]))
            for name, kind in self._types.items.items()
        }
        actions = tuple(map(self._action, self._problem.actions))
        objects = self._objects.items.items()
        return Domain(
            str(self._problem.name),
            {_ROOT: (_ROOT,), **supertypes},
            {name: (self._types[o.type],) for name, o in objects if name in self._mentioned},
            {name: self._declared(f.signature) for name, f in fluents if f.type.is_bool_type()},
            {name: f.arity for name, f in fluents if not f.type.is_bool_type()},
            actions,
        )

    def _task(self, domain: Domain) -> Task:
        objects = list(dict.fromkeys([*domain.constants, *self._objects.items]))
        types = {name: (self._types[self._objects.items[name].type],) for name in objects}
        members = members_by_type(domain, types)
        facts: dict[str, list[tuple[str, ...]]] = {}
        values: dict[str, dict[tuple[str, ...], float]] = {}
        for (name, terms), value in self._initial_values(members).items():
            if name in domain.functions:
                values.setdefault(name, {})[terms] = float(value.constant_value())
            elif value.is_true():
                facts.setdefault(name, []).append(terms)
        goal = self._conjunction(self._problem.goals)
        has_costs = any(
            metric.is_minimize_action_costs() for metric in self._problem.quality_metrics
        )
        has_costs &= all(value >= 0 for table in values.values() for value in table.values())
        return Task(domain, domain.name, objects, members, facts, goal, values, has_costs)

    def _initial_values(self, members: dict[str, tuple[str, ...]]) -> dict[Any, Any]:
        """Unlike `Problem.initial_values`, this does not list all that is false by default."""
        values = {}
        for fluent, default in self._problem.fluents_defaults.items():
            if not default.is_false():
                for terms in product(*(members[self._type(p)] for p in fluent.signature)):
                    self._check_time()
                    values[self._fluents[fluent], terms] = default
        for node, value in self._problem.explicit_initial_values.items():
            self._check_time()
            atom = self._atom(node)
            values[atom.predicate, atom.terms] = value
        return values

    def _action(self, action: Any) -> Action:
        self._check_time()
        cost = _action_cost(self._problem, action)
        return Action(
            self._actions[action],
            self._declared(action.parameters),
            self._conjunction(action.preconditions),
            tuple(each for effect in action.effects for each in self._effects(effect)),
            () if cost is None else tuple(self._summands(cost)),
        )

    def _summands(self, node: Any) -> Iterator[float | Atom]:
        """Costs only steer shortening, so other arithmetic counts as the sum of its functions."""
        if node.is_plus():
            for operand in node.args:
                yield from self._summands(operand)
        elif node.is_int_constant() or node.is_real_constant():
            yield max(0.0, float(node.constant_value()))
        else:
            yield from self._functions_in(node)

    def _functions_in(self, node: Any) -> Iterator[Atom]:
        if node.is_fluent_exp():
            yield self._atom(node)
        else:
            for operand in node.args:
                yield from self._functions_in(operand)

    def _effects(self, effect: Any) -> Iterator[Effect]:
        if not effect.fluent.type.is_bool_type():
            raise UnsupportedError(f"siwr does not support the effect {effect}")
        variables, atom = self._declared(effect.forall), self._atom(effect.fluent)
        condition, value = self._conjunction([effect.condition]), effect.value
        if value.is_true():
            yield Effect(variables, condition, (atom,), ())
        elif value.is_false():
            yield Effect(variables, condition, (), (atom,))
        else:
            holds = self._formula(value)
            yield Effect(variables, And((condition, holds)), (atom,), ())
            yield Effect(variables, And((condition, Not(holds))), (), (atom,))

    def _conjunction(self, nodes: Iterable[Any]) -> And:
        return And(tuple(part for node in nodes for part in conjuncts(self._formula(node))))

    def _formula(self, node: Any) -> Formula:
        if node.is_fluent_exp():
            return self._atom(node)
        if node.is_bool_constant():
            return And() if node.is_true() else Or()
        if node.is_equals() and node.arg(0).type.is_user_type():
            return Atom(EQUALS, tuple(map(self._term, node.args)))
        if node.is_and():
            return self._conjunction(node.args)
        if node.is_or():
            return Or(tuple(map(self._formula, node.args)))
        if node.is_not():
            return Not(self._formula(node.arg(0)))
        if node.is_implies() or node.is_iff():
            left, right = map(self._formula, node.args)
            forward, backward = Or((Not(left), right)), Or((Not(right), left))
            return forward if node.is_implies() else And((forward, backward))
        if node.is_exists() or node.is_forall():
            quantifier = Exists if node.is_exists() else Forall
            return quantifier(self._declared(node.variables()), self._formula(node.arg(0)))
        if node.simplify().is_bool_constant():  # a comparison of numbers
            return self._formula(node.simplify())
        raise UnsupportedError(f"siwr does not support the condition {node}")

    def _atom(self, node: Any) -> Atom:
        if node.fluent().type.is_user_type():
            raise UnsupportedError(f"siwr does not support the object fluent {node}")
        return Atom(self._word(self._fluents, node.fluent()), tuple(map(self._term, node.args)))

    def _term(self, node: Any) -> str:
        if node.is_object_exp():
            word = self._word(self._objects, node.object())
            self._mentioned.add(word)
            return word
        if node.is_parameter_exp():
            return self._variable(node.parameter())
        if node.is_variable_exp():
            return self._variable(node.variable())
        raise UnsupportedError(f"siwr does not support the argument {node}")

    def _word(self, names: Names, item: Any) -> str:
        try:
            return names[item]
        except KeyError:
            raise InputError(f"'{item.name}' is used, but was not added to the problem") from None

    def _variable(self, variable: Any) -> str:
        return self._variables.setdefault(variable, f"?v{len(self._variables)}")

    def _declared(self, variables: Iterable[Any]) -> tuple[Variable, ...]:
        return tuple(Variable(self._variable(each), (self._type(each),)) for each in variables)

    def _type(self, variable: Any) -> str:
        if not variable.type.is_user_type():
            raise UnsupportedError(f"siwr does not support the parameter {variable}")
        return self._word(self._types, variable.type)


def _types_of(problem: Any) -> list[Any]:
    """The problem's types, and those that only a quantifier uses, which it does not list."""
    effects = [effect for action in problem.actions for effect in action.effects]
    variables = [variable for effect in effects for variable in effect.forall]
    pending = [*problem.goals, *(node for a in problem.actions for node in a.preconditions)]
    pending += (node for effect in effects for node in (effect.condition, effect.value))
    while pending:
        node = pending.pop()
        pending += node.args
        variables += node.variables() if node.is_exists() or node.is_forall() else ()
    quantified = (kind for v in variables if v.type.is_user_type() for kind in v.type.ancestors)
    return list(dict.fromkeys([*problem.user_types, *quantified]))


def _action_cost(problem: Any, action: Any) -> Any:
    """The expression for an action's cost, or None if the problem has no costs."""
    metrics = [each for each in problem.quality_metrics if each.is_minimize_action_costs()]
    cost = metrics[0].get_action_cost(action) if metrics else None
    if metrics and cost is None:
        raise UnsupportedError(
            f"the action '{action.name}' has no cost under MinimizeActionCosts: "
            "give it one, or give the metric a default"
        )
    return cost
