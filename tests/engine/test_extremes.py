"""Legal input of an unusual size or shape gets an answer, and never a panic or a traceback."""

import pytest

import siwr
from engine.hand_tasks import corridor, each, texts


def nested(opening, depth, core):
    return opening * depth + core + ")" * depth * (opening.count("(") - opening.count(")"))


def marking(precondition="(and)", objects="o", goal="(p o)"):
    action = f"(:action a :parameters (?x) :precondition {precondition} :effect (p ?x))"
    return texts("(p ?x) (q ?x)", action, objects, goal=goal, types="unused")


def variables(count):
    return each("?x{0}", count)


WIDE_ATOM = f"(p {variables(900)})"

#: Each task with its plan.
TASKS = {
    "nothing": (("(define (domain d))", "(define (problem p) (:domain d) (:goal (and)))"), []),
    "no objects": (
        texts(
            "(p ?x) (g)",
            """(:action a :parameters (?x) :effect (g))
            (:action b :precondition (forall (?x) (p ?x)) :effect (g))""",
            goal="(g)",
        ),
        ["(b)"],
    ),
    "some of an empty type": (marking("(exists (?y - unused) (and))"), None),
    "all of an empty type": (marking("(forall (?y - unused) (or))"), ["(a o)"]),
    "arity 900": (
        texts(
            WIDE_ATOM,
            f"(:action a :parameters ({variables(900)}) :effect {WIDE_ATOM})",
            "o",
            goal=f"(p{' o' * 900})",
        ),
        [f"(a{' o' * 900})"],
    ),
    "a join of 300 atoms": (
        texts(
            "(g) (e ?a ?b)",
            f"""(:action a :parameters ({variables(301)})
            :precondition (and {each("(e ?x{0} ?x{1})", 300)}) :effect (g))""",
            "o",
            "(e o o)",
            "(g)",
        ),
        [f"(a{' o' * 301})"],
    ),
    "1,000 disjunctions": (marking(f"(and {'(or (p ?x) (not (q ?x))) ' * 1000})"), ["(a o)"]),
    "deep connectives": (marking(nested("(or (q ?x) (and (not (p ?x)) ", 47, "(and)")), ["(a o)"]),
    "deep quantifiers": (marking(nested("(forall (?y) (exists (?z) ", 47, "(and)")), ["(a o)"]),
    "a deep goal": (marking(goal=nested("(forall (?y) ", 95, "(p ?y)")), ["(a o)"]),
    "a goal too large to write out": (
        marking(
            objects=each("o{0}", 220),
            goal=f"(p o7) (forall (?a ?b) (or (not (q ?a)) (p ?b) {each('(p o{0})', 200)}))",
        ),
        ["(a o7)"],
    ),
    "1,200 strata": (
        texts(
            each("(d{0})", 1201),
            "(:action a :effect (d0)) " + each("(:derived (d{1}) (not (d{0})))", 1200),
            goal="(d1200)",
        ),
        ["(a)"],
    ),
}


@pytest.mark.parametrize("name", TASKS)
def test_unusual_tasks(name):
    task_texts, plan = TASKS[name]
    result = siwr.solve(siwr.load_task(*task_texts), time_limit=60)
    assert (result.status, result.plan) == ("unsolvable" if plan is None else "solved", plan)


def test_too_many_parameters_are_refused():
    action = f"(:action crowded :parameters ({variables(1001)}) :effect (g))"
    with pytest.raises(siwr.InputError, match="'crowded' has more than 1000 variables"):
        siwr.solve(siwr.load_task(*texts("(g)", action, "o", goal="(g)")))


DOUBLINGS = "".join(f"let r{n + 1} = compose(r{n}, r{n})\n" for n in range(90))


@pytest.mark.parametrize(
    ("text", "value"),
    [
        (f"feature n = count({nested('~(', 194, 'at[0,0]')})", 1),
        (f"feature n = count({nested('compose(at[0,0], ', 195, 'at[0,0]')})", 1),
        (f"let r0 = door[0,1]*\n{DOUBLINGS}feature n = count(some(r90, at[0]))", 4),
        ("".join(f"feature n{n} = count(at[0])\n" for n in range(2000)), 1),
    ],
    ids=["deep complement", "deep composition", "2^90 paths", "2,000 features"],
)
def test_unusual_sketches(text, value):
    result = siwr.solve(siwr.load_task(*corridor(3)), siwr.parse_sketch(text), time_limit=60)
    assert len(result.plan) == 3
    assert set(result.final_values.values()) == {value}
