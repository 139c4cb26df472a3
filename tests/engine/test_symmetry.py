"""Ordering the variables that must all differ changes neither the states nor the goal."""

import random
from itertools import combinations

import siwr
from engine.hand_tasks import texts
from siwr._engine.lowering.symmetry import ordered_action, ordered_exists
from support.budget import seeds
from support.plain_search import PlainTask

OBJECTS = ["a", "b", "c", "d"]


def conditions(rng, own, partners, shared):
    """The same for each variable, as a rule, so that some tasks are not quite symmetric."""
    kinds = ["(p {0})", "(not (q {0}))", "(r {0} {1})", "(r {2} {0})", "(exists (?z) (r {0} ?z))"]
    chosen = rng.sample(kinds, rng.randint(1, 2))
    parts = [
        kind.format(*pair, shared) for pair in zip(own, partners, strict=True) for kind in chosen
    ]
    parts += [f"(not (= {a} {b}))" for a, b in combinations(own, 2)]
    if rng.random() < 0.3:
        parts[rng.randrange(len(parts))] = rng.choice(kinds).format(own[-1], own[0], shared)
    return " ".join(parts)


def draw(rng):
    count = rng.choice([2, 2, 3, 3, 4])
    own = [f"?x{n}" for n in range(count)]
    partners = [f"?y{n}" for n in range(count)] if count == 2 else ["a"] * count
    shared = "?s" if count == 3 else "b"
    variables = [word for word in dict.fromkeys([*own, *partners, shared]) if word[0] == "?"]
    declared = " ".join(rng.sample(variables, len(variables)))
    effect = rng.choice(["(q a)", f"(q {own[0]})", " ".join(f"(q {x}) (not (p {x}))" for x in own)])
    facts = [f"(p {x})" for x in OBJECTS] + [f"(r {x} {y})" for x in OBJECTS for y in OBJECTS]
    domain, problem = texts(
        "(p ?x) (q ?x) (r ?x ?y)",
        f"""(:action many :parameters ({declared})
         :precondition (and {conditions(rng, own, partners, shared)}) :effect (and {effect}))
        (:action one :parameters (?x) :precondition (q ?x) :effect (and (p ?x) (not (q ?x))))""",
        " ".join(OBJECTS),
        " ".join(fact for fact in facts if rng.random() < 0.65) + " (q b) (q c)",
        f"(exists ({declared}) (and {conditions(rng, own, partners, shared)}))",
    )
    return siwr.load_task(domain, problem)


def test_the_states_and_the_goal_are_those_of_brute_force():
    ordered_actions = ordered_goals = solved = 0
    for seed in seeds(300):
        task = draw(random.Random(seed))
        plain = PlainTask(task)
        ordered_actions += ordered_action(task.domain.actions[0]) is not task.domain.actions[0]
        ordered_goals += ordered_exists(task.goal) is not task.goal
        distances = plain.distances()
        steps = min((d for state, d in distances.items() if plain.is_goal(state)), default=None)
        widest = siwr.solve(task, "none", min_width=9)
        assert (len(widest.plan) if widest else None) == steps, seed
        for result in (widest, siwr.solve(task, search="best-first")):
            assert bool(result) == (steps is not None), seed
            assert not result or siwr.validate(task, result.plan), seed
        solved += bool(steps)
    assert min(ordered_actions, ordered_goals) > 100
    assert solved > 20
