"""Tasks so small that thousands can be held against brute force.

Unlike those of `random_tasks`, their plans are only a few steps long. The low bits of the seed
choose the constructs, so every combination comes up, and a variable mostly has a narrow type.
"""

import random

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
from support.plain_search import PlainTask

CONSTRUCTS = ("types", "negation", "quantifiers", "conditional effects", "axioms")
COMBINATIONS = 2 ** len(CONSTRUCTS)

_SUPERTYPES = {"object": ("object",), "left": ("left", "object"), "right": ("right", "object")}
_MEMBERS = {"object": ["a", "b", "c"], "left": ["a", "c"], "right": ["b"]}
_MAX_STATES = 40


def tiny_task(seed):
    """A `PlainTask` whose goal is false at first, and as a rule can be reached."""
    rng = random.Random(seed)
    constructs = {name for bit, name in enumerate(CONSTRUCTS) if seed >> bit & 1}
    depth = rng.choice([1, 2, 2, 3])
    while True:
        maker = _Maker(rng, constructs)
        plain = PlainTask(maker.task(f"tiny-{seed}"))
        distances = plain.distances(most=_MAX_STATES)
        if len(distances) <= _MAX_STATES and max(distances.values()) >= depth:
            plain.set_goal(maker.goal(list(distances)))
            if not plain.is_goal(plain.initial_state):
                return plain


class _Maker:
    def __init__(self, rng, constructs):
        self.rng, self.constructs = rng, constructs
        self.fluent = {"p": 1, "q": 1, "r": rng.choice([0, 0, 1, 2])}
        self.readable = self.fluent | {"link": 2}

    def has(self, construct, probability):
        return construct in self.constructs and self.rng.random() < probability

    def variables(self, count):
        """Their names come from a small stock, so that they often hide or repeat others."""
        return tuple(
            Variable(
                name, (self.rng.choice(["left", "right"]) if self.has("types", 0.75) else "object",)
            )
            for name in self.rng.sample(["?x", "?y", "?z", "?w"], count)
        )

    def atom(self, predicates, scope):
        name = self.rng.choice(list(predicates))
        terms = [*(variable.name for variable in scope + scope[-1:] * 2), self.rng.choice("abc")]
        return Atom(name, tuple(self.rng.choices(terms, k=predicates[name])))

    def atoms(self, counts, scope):
        return tuple(self.atom(self.fluent, scope) for _ in range(self.rng.choice(counts)))

    def formula(self, scope, depth=2):
        if not depth or not self.has("quantifiers", 0.6):
            atom = self.atom({EQUALS: 2} if self.rng.random() < 0.08 else self.readable, scope)
            return Not(atom) if self.has("negation", 0.4) else atom
        kind = self.rng.choice([And, Or, Exists, Exists, Forall])
        if kind in (And, Or):
            return kind((self.formula(scope, depth - 1), self.formula(scope, depth - 1)))
        bound = self.variables(1)
        return kind(bound, self.formula(scope + bound, depth - 1))

    def action(self, name):
        parameters = self.variables(self.rng.choice([0, 0, 1, 1, 2]))
        conditions = tuple(self.formula(parameters) for _ in range(self.rng.randint(0, 1)))
        conditions += self.atoms([0, 1], parameters)
        effects = [
            Effect((), And(), self.atoms([0, 1, 1], parameters), self.atoms([0, 1], parameters))
        ]
        while self.has("conditional effects", 0.6 if len(effects) < 3 else 0):
            bound = self.variables(self.rng.choice([0, 1, 1]))
            scope = parameters + bound
            condition = self.rng.choice([And(), self.formula(scope)])
            effects.append(
                Effect(bound, condition, self.atoms([0, 1, 1], scope), self.atoms([0, 1], scope))
            )
        return Action(name, parameters, And(conditions), tuple(effects))

    def stratum(self, name):
        parameters = self.variables(self.rng.randint(0, 1))
        axioms = [Axiom(name, parameters, self.formula(parameters))]
        if parameters and self.rng.random() < 0.5:
            step = And((Atom("link", (parameters[0].name, "?next")), Atom(name, ("?next",))))
            axioms.append(Axiom(name, parameters, Exists((Variable("?next"),), step)))
        self.readable[name] = len(parameters)
        return tuple(axioms)

    def task(self, name):
        rng, objects = self.rng, _MEMBERS["object"]
        facts = {
            predicate: sorted(
                {tuple(rng.choices(objects, k=arity)) for _ in range(rng.randint(0, 2 * arity + 1))}
            )
            for predicate, arity in self.readable.items()
        }
        strata = tuple(self.stratum(f"d{i}") for i in range(2) if self.has("axioms", 0.8))
        actions = tuple(self.action(f"act{i}") for i in range(rng.randint(2, 3)))
        predicates = {
            predicate: tuple(Variable(f"?x{i}") for i in range(arity))
            for predicate, arity in self.readable.items()
        }
        constants = {"a": ("left",), "b": ("right",), "c": ("left",)}
        domain = Domain("random", _SUPERTYPES, constants, predicates, {}, actions, strata)
        return Task(domain, name, objects, _MEMBERS, facts, And(), {}, has_costs=False)

    def goal(self, states):
        target = self.rng.choice(states[len(states) * 3 // 4 :])
        goals = [
            Atom(atom[0], atom[1:]) if atom in target else Not(Atom(atom[0], atom[1:]))
            for atom in sorted(target ^ states[0])
            if atom in target or "negation" in self.constructs
        ]
        self.rng.shuffle(goals)
        return And((*goals[:3], *[self.formula(())] * (self.rng.random() < 0.25)))
