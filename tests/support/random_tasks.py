"""Random small tasks of no particular domain, as Hypothesis strategies.

Actions with random conditions rarely chain, so a task grows from a seed: domains are drawn until
one has a deep state space, and the goal then describes a far state. `random_task(seed, level)`
repeats a task, and `to_pddl` writes it out.
"""

import random
from dataclasses import replace
from functools import lru_cache
from itertools import product

from hypothesis import settings
from hypothesis import strategies as st

from siwr._model.task import (
    EQUALS,
    Action,
    And,
    Atom,
    Axiom,
    Domain,
    Effect,
    Exists,
    Forall,
    Not,
    Or,
    Task,
    Variable,
)
from support.expressions import Vocabulary
from support.plain_search import PlainTask

#: Each level adds to those before it. "typed" brings constants and equality too.
LEVELS = ("strips", "typed", "negative", "conditional", "adl", "axioms")
#: No task has more reachable states, so a test can search them all.
MAX_STATES = 150

_MIN_DEPTH = 5
_SUPERTYPES = {
    "object": ("object",),
    "big": ("big", "object"),
    "small": ("small", "big", "object"),
    "other": ("other", "object"),
}


def tasks(levels=LEVELS):
    """Tasks of the given levels. Most have a plan of several steps, and some have none."""
    # Finding a task costs more than most tests of it, so seeded runs share a few of each level.
    seeds = st.integers(0, 13 if settings.default.derandomize else 2**32)
    return st.builds(random_task, seeds, st.sampled_from(levels))


def vocabulary(task):
    """The task's names, for the strategies in `support.expressions`."""
    arities = {name: len(parameters) for name, parameters in task.domain.predicates.items()}
    return Vocabulary(arities, tuple(task.objects), tuple(t for t in task.members if t != "object"))


@lru_cache(maxsize=100)
def random_task(seed, level):
    rng = random.Random(f"{level} {seed}")
    while True:
        maker = _Maker(rng, level)
        task = maker.task(f"{level}-{seed}")
        distances = PlainTask(task).distances(most=MAX_STATES)
        if len(distances) <= MAX_STATES and max(distances.values()) >= _MIN_DEPTH:
            return replace(task, goal=maker.goal(task, list(distances)))


def large_task(seed, level):
    """A task with too many states to search them all, for what only long searches do."""
    rng = random.Random(f"large {level} {seed}")
    while True:
        maker = _Maker(rng, level)
        maker.objects += ["f"]
        task = maker.task(f"large-{level}-{seed}")
        distances = PlainTask(task).distances(most=2 * MAX_STATES)
        if len(distances) > 2 * MAX_STATES and max(distances.values()) >= _MIN_DEPTH - 1:
            return replace(task, goal=maker.goal(task, list(distances)))


class _Maker:
    def __init__(self, rng, level):
        self.rng = rng
        self.levels = LEVELS[: LEVELS.index(level) + 1]
        self.objects = rng.sample("abcde", rng.choice([2, 3, 3, 3, 4]))
        self.constants = self.objects[: rng.randint(1, 2)] if "typed" in self.levels else []
        self.kinds = list(_SUPERTYPES) if "typed" in self.levels else ["object"]
        arities = [1, *rng.choices([0, 1, 2, 3], [4, 6, 4, 0.3], k=rng.randint(2, 4))]
        self.fluent = {f"p{i}": arity for i, arity in enumerate(arities)}
        self.static = {"link": 2, "mark": 1}
        self.readable = self.fluent | self.static
        self.variables_made = 0

    def chance(self, probability, level="strips"):
        return level in self.levels and self.rng.random() < probability

    def variables(self, count):
        made = []
        for _ in range(count):
            self.variables_made += 1
            types = self.rng.sample(self.kinds, 2 if self.chance(0.2, "typed") else 1)
            name = f"?v{self.variables_made}"
            made.append(Variable(name, tuple(types) if self.chance(0.4) else ("object",)))
        return tuple(made)

    def atom(self, predicates, scope):
        """An atom over the variables in scope, with the innermost ones the likeliest."""
        terms = [variable.name for variable in scope]
        if self.constants and (not terms or self.chance(0.15)):
            terms = [*self.constants, *terms]
        names = [name for name, arity in predicates.items() if terms or not arity]
        name = self.rng.choice(names)
        arity = predicates[name]
        if arity <= len(terms) and self.chance(0.7):
            return Atom(name, tuple(self.rng.sample(terms, arity)))
        return Atom(
            name, tuple(self.rng.choices(terms, range(1, len(terms) + 1), k=arity)) if arity else ()
        )

    def literal(self, scope):
        if self.chance(0.12, "typed"):
            equality = self.atom({EQUALS: 2}, scope)
            return Not(equality) if self.chance(0.75) else equality
        atom = self.atom(self.readable, scope)
        return Not(atom) if self.chance(0.4, "negative") else atom

    def formula(self, scope, depth=2):
        if depth == 0 or not self.chance(0.55, "adl"):
            return self.literal(scope)
        kind = self.rng.choice([And, Or, Or, Exists, Exists, Forall, Not])
        if kind is Not:
            return Not(self.formula(scope, depth))
        if kind in (And, Or):
            count = self.rng.choices([0, 1, 2, 3], [1, 1, 14, 4])[0]
            return kind(tuple(self.formula(scope, depth - 1) for _ in range(count)))
        bound = self.variables(self.rng.choice([1, 1, 1, 2]))
        if scope and self.chance(0.1):
            bound = (replace(bound[0], name=self.rng.choice(scope).name),)
        body = tuple(self.formula((*scope, *bound), depth - 1) for _ in range(2))
        return kind(bound, And(body) if kind is Exists else Or(body))

    def action(self, name):
        rng = self.rng
        parameters = self.variables(rng.choice([0, 1, 1, 2, 2, 2, 3]) or int(not self.constants))
        in_effects = parameters
        if len(parameters) > 1 and self.chance(0.35):
            in_effects = rng.sample(parameters, len(parameters) - 1)
        consumed = [self.atom(self.fluent, in_effects) for _ in range(rng.choice([0, 1, 1, 1, 2]))]
        conditions = consumed + [self.formula(parameters) for _ in range(rng.randint(0, 2))]
        rng.shuffle(conditions)
        adds = [self.atom(self.fluent, in_effects) for _ in range(rng.choice([0, 1, 1, 1, 1, 2]))]
        deletes = [atom for atom in consumed if self.chance(0.8)]
        deletes += [self.atom(self.fluent, in_effects)] * self.chance(0.25)
        if consumed and self.chance(0.4):
            adds.append(self.atom({consumed[0].predicate: len(consumed[0].terms)}, in_effects))
        effects = [Effect((), And(), tuple(adds), tuple(deletes))]
        while self.chance(0.4, "conditional"):
            bound = self.variables(rng.choice([0, 0, 1, 1, 2]))
            scope = (*parameters, *bound)
            condition = And() if bound and self.chance(0.2) else self.formula(scope)
            adds, deletes = (
                tuple(self.atom(self.fluent, scope) for _ in range(count))
                for count in rng.choice([(1, 0), (0, 1), (1, 1)])
            )
            effects.append(Effect(bound, condition, adds, deletes))
        return Action(name, parameters, And(tuple(conditions)), tuple(effects))

    def stratum(self, name):
        arity = self.rng.randint(0, 2)
        parameters = self.variables(arity)
        axioms = [Axiom(name, parameters, self.formula(parameters))]
        if arity and self.chance(0.6):
            (step,) = self.variables(1)
            names = [variable.name for variable in parameters]
            edge = self.rng.choice([p for p, n in self.readable.items() if n == 2])
            body = And((Atom(edge, (names[0], step.name)), Atom(name, (step.name, *names[1:]))))
            axioms.append(Axiom(name, parameters, Exists((step,), body)))
        self.readable[name] = arity
        return tuple(axioms)

    def task(self, name):
        rng = self.rng
        count = rng.randint(1, 2) if "axioms" in self.levels else 0
        strata = tuple(self.stratum(f"d{i}") for i in range(count))
        actions = tuple(self.action(f"act{i}") for i in range(rng.randint(2, 5)))
        kind_of = {each: rng.choice(self.kinds) for each in self.objects}
        supertypes = {kind: _SUPERTYPES[kind] for kind in self.kinds}
        members = {t: [o for o in self.objects if t in supertypes[kind_of[o]]] for t in supertypes}
        facts = {}
        for predicate, arity in (self.fluent | self.static).items():
            rows = list(product(self.objects, repeat=arity))
            size = len(rows) // 2 if predicate in self.static else rng.choice([0, 1, 1, 2])
            facts[predicate] = rng.sample(rows, min(size, len(rows)))
        predicates = {
            predicate: tuple(Variable(f"?x{i}") for i in range(arity))
            for predicate, arity in self.readable.items()
        }
        constants = {constant: (kind_of[constant],) for constant in self.constants}
        domain = Domain("random", supertypes, constants, predicates, {}, actions, strata)
        return Task(domain, name, self.objects, members, facts, And(), {}, has_costs=False)

    def goal(self, task, states):
        """A goal that holds in a far state, but for a stray literal at times."""
        rng = self.rng
        target = rng.choice(states[-(len(states) // 8 + 1) :])
        changing = sorted(frozenset().union(*states) - frozenset.intersection(*states))
        literals = [
            Atom(atom[0], atom[1:]) if atom in target else Not(Atom(atom[0], atom[1:]))
            for atom in changing
            if atom in target or "negative" in self.levels
        ]
        rng.shuffle(literals)
        literals.sort(key=lambda literal: _holds(literal, states[0]) and self.chance(0.6))
        goals = literals[: rng.randint(3, 8)]
        self.constants = self.objects  # a goal may name any object
        if self.chance(0.12):
            goals.append(self.literal(()))
        while self.chance(0.5, "adl"):
            formula = self.formula((), depth=rng.randint(1, 2))
            holds = PlainTask(replace(task, goal=formula)).is_goal(target)
            goals.insert(rng.randint(0, len(goals)), formula if holds else Not(formula))
        return And(tuple(goals))


def _holds(literal, state):
    if isinstance(literal, Not):
        return not _holds(literal.operand, state)
    return (literal.predicate, *literal.terms) in state


def to_pddl(task):
    """The texts of the domain and of the problem."""
    domain = task.domain
    types = [f"{kind} - {above[1]}" for kind, above in domain.supertypes.items() if above[1:]]
    objects = {o: [t for t in task.members if o in task.members[t]][-1] for o in task.objects}
    typed = [f"{name} - {kind}" for name, kind in objects.items()]
    predicates = [f"({name} {_typed(p)})" for name, p in domain.predicates.items()]
    lines = [
        "(define (domain random) (:requirements :adl :derived-predicates)",
        f"(:types {' '.join(types)}) (:constants {' '.join(typed[: len(domain.constants)])})",
        f"(:predicates {' '.join(predicates)})",
    ]
    for axiom in (axiom for stratum in domain.strata for axiom in stratum):
        lines.append(
            f"(:derived ({axiom.predicate} {_typed(axiom.parameters)}) {_text(axiom.body)})"
        )
    for action in domain.actions:
        lines.append(f"(:action {action.name} :parameters ({_typed(action.parameters)})")
        lines.append(f"  :precondition {_text(action.precondition)}")
        lines.append(f"  :effect (and {' '.join(map(_effect, action.effects))}))")
    facts = [_text(Atom(name, row)) for name, rows in task.facts.items() for row in rows]
    problem = [
        f"(define (problem {task.name}) (:domain random)",
        f"(:objects {' '.join(typed[len(domain.constants) :])})",
        f"(:init {' '.join(facts)})",
        f"(:goal {_text(task.goal)}))",
    ]
    return "\n".join([*lines, ")"]), "\n".join(problem)


def _typed(variables):
    return " ".join(
        f"{v.name} - {v.types[0] if len(v.types) == 1 else '(either ' + ' '.join(v.types) + ')'}"
        for v in variables
    )


def _text(formula):
    if isinstance(formula, Atom):
        return f"({' '.join([formula.predicate, *formula.terms])})"
    if isinstance(formula, Not):
        return f"(not {_text(formula.operand)})"
    word = type(formula).__name__.lower()
    if isinstance(formula, And | Or):
        return f"({' '.join([word, *map(_text, formula.operands)])})"
    return f"({word} ({_typed(formula.variables)}) {_text(formula.body)})"


def _effect(effect):
    text = _text(And((*effect.adds, *map(Not, effect.deletes))))
    if effect.condition != And():
        text = f"(when {_text(effect.condition)} {text})"
    return f"(forall ({_typed(effect.variables)}) {text})" if effect.variables else text
