from dataclasses import replace
from functools import cache

import pytest
from hypothesis import given
from hypothesis import strategies as st

from siwr._library.bundled import bundled_sketch
from siwr._library.fit import fit
from siwr._library.fit.flatten import domain_schemas
from siwr._library.fit.lines import format_action
from siwr._model.task import And, Atom, Effect, Variable
from siwr._pddl import load_domain
from siwr._sketch import Sketch, rename
from siwr._sketch.formats import parse_sketch
from support import domains
from support.budget import examples
from support.rewording import reworded, untyped, with_inequalities, words_of

every_example = pytest.mark.parametrize("name", domains.DESCRIBED)


@cache
def example(name):
    """An example domain, and a sketch that assumes exactly its actions."""
    domain = load_domain(domains.domain_file(name))
    return domain, Sketch(actions=map(format_action, domain_schemas(domain)))


def edited(name, old, new):
    text = domains.domain_file(name).read_text()
    assert old in text
    return load_domain(text.replace(old, new))


def anonymous(domain, random):
    words = words_of(domain)
    numbers = random.sample(range(100), len(words))
    return {word: f"w{number}" for word, number in zip(words, numbers, strict=True)}


@every_example
def test_an_example_fits_no_other(name):
    _, sketch = example(name)
    assert [other for other in domains.DESCRIBED if fit(sketch, example(other)[0])] == [name]


@every_example
@examples(8)
@given(random=st.randoms(use_true_random=True), data=st.data())
def test_names_and_orders_do_not_matter(name, random, data):
    domain, sketch = example(name)
    flipped = data.draw(st.sets(st.sampled_from(sorted(domain.predicates)), max_size=3))
    assert fit(sketch, reworded(domain, anonymous(domain, random), random, flipped))


@every_example
@pytest.mark.parametrize("variant", [untyped, with_inequalities])
def test_encodings_do_not_matter(name, variant):
    domain, sketch = example(name)
    assert fit(sketch, variant(domain))


@pytest.mark.parametrize("name", ["childsnack", "driverlog", "grid", "schedule", "tpp"])
@examples(8)
@given(random=st.randoms(use_true_random=True))
def test_features_follow_the_structure(name, random):
    domain, sketch = example(name)[0], bundled_sketch(name)
    words = anonymous(domain, random)
    fitted = fit(sketch, reworded(domain, words, random))
    assert fitted.features == rename(sketch, words, words).features
    assert fitted.rules == sketch.rules


@pytest.mark.parametrize("name", ["barman", "floortile", "rovers"])
@examples(8)
@given(random=st.randoms(use_true_random=True))
def test_similar_names_settle_symmetries(name, random):
    domain, bare = example(name)
    text = "".join(f"action {line}\n" for line in bare.actions)
    used = [p for p in domain.predicates if f" {p}(" in text]
    sketch = parse_sketch(text + "".join(f"feature f-{p} = count({p}[0])\n" for p in used))
    words = {action.name: f"op{index}" for index, action in enumerate(domain.actions)}
    words |= {word: "is_" + word.replace("-", "_") for word in domain.predicates}
    assert fit(sketch, reworded(domain, words, random)).features == rename(sketch, words).features


def test_positions_follow_the_arguments():
    domain = reworded(example("tpp")[0], {}, reversed_predicates={"next", "loaded"})
    features = "feature f = count(some(loaded[{}], next[{}]) & stored[0])"
    sketch = replace(parse_sketch(features.format("0,2", 0)), actions=example("tpp")[1].actions)
    fitted = fit(sketch, domain)
    assert fitted.features == parse_sketch(features.format("2,0", 1)).features
    assert fit(fitted, domain) == fitted


def changes(action):
    """The action with one literal more or less."""
    conditions = getattr(action.precondition, "operands", (action.precondition,))
    for index in range(len(conditions)):
        yield replace(action, precondition=And(conditions[:index] + conditions[index + 1 :]))
    for parameter in action.parameters:
        extra = Atom("extra", (parameter.name,))
        yield replace(action, precondition=And((*conditions, extra)))
        yield replace(action, effects=(*action.effects, Effect((), And(), (extra,), ())))
    for index, effect in enumerate(action.effects):
        others = action.effects[:index] + action.effects[index + 1 :]
        for atom in (*effect.adds, *effect.deletes):
            adds, deletes = (
                tuple(each for each in atoms if each != atom)
                for atoms in (effect.adds, effect.deletes)
            )
            yield replace(action, effects=(*others, replace(effect, adds=adds, deletes=deletes)))


@every_example
@examples(12)
@given(data=st.data())
def test_a_changed_action_is_refused(name, data):
    domain, sketch = example(name)
    old = data.draw(st.sampled_from(domain.actions))
    new = data.draw(st.sampled_from(list(changes(old))))
    actions = tuple(new if action is old else action for action in domain.actions)
    predicates = {**domain.predicates, "extra": (Variable("?x"),)}
    changed = replace(domain, predicates=predicates, actions=actions)
    assert fit(sketch, changed) is None


@every_example
def test_a_missing_or_extra_action_is_refused(name):
    domain, sketch = example(name)
    extra = replace(domain.actions[0], name="extra")
    assert fit(sketch, replace(domain, actions=domain.actions[1:])) is None
    assert fit(sketch, replace(domain, actions=(*domain.actions, extra))) is None


WALK = "action go(a: cell, b: cell): at(a), road(a, b), maybe awake -> at(b), not at(a), seen(b)\n"


def walk(precondition="", effect="", parameters="?x ?y - spot"):
    return load_domain(
        f"""(define (domain walk) (:types spot lake) (:constants home - spot)
        (:predicates (in ?x) (way ?x ?y) (known ?x) (fresh) (dry ?x) (node ?x))
        (:functions (total-cost))
        (:action step :parameters ({parameters})
          :precondition (and (in ?x) (way ?x ?y) {precondition})
          :effect (and (not (in ?x)) (in ?y) (known ?y) {effect})))"""
    )


@pytest.mark.parametrize(
    ("variant", "fits"),
    [
        ({}, True),
        ({"precondition": "(not (in ?y))"}, True),
        ({"precondition": "(not (= ?x ?y))"}, True),
        ({"precondition": "(fresh)"}, True),
        ({"precondition": "(fresh)", "effect": "(not (fresh)) (fresh)"}, True),
        ({"effect": "(increase (total-cost) 3)"}, True),
        ({"effect": "(when (not (known ?y)) (known ?y))"}, True),
        ({"parameters": "?y ?x"}, True),
        ({"parameters": "?x ?y", "precondition": "(node ?x) (node ?y)"}, True),
        ({"parameters": "?x ?y", "precondition": "(dry ?y)"}, False),
        ({"parameters": "?x - spot ?y - lake"}, False),
        ({"parameters": "?x ?y ?z - spot"}, False),
        ({"precondition": "(dry ?y)"}, False),
        ({"precondition": "(not (known ?y))"}, False),
        ({"precondition": "(not (= ?y home))"}, False),
        ({"precondition": "(= ?x ?y)"}, False),
        ({"precondition": "(or (dry ?x) (dry ?y))"}, False),
        ({"precondition": "(fresh)", "effect": "(not (fresh))"}, False),
        ({"effect": "(when (dry ?x) (known ?y))"}, False),
        ({"effect": "(forall (?z) (known ?z))"}, False),
    ],
    ids=str,
)
def test_what_matters(variant, fits):
    assert bool(fit(parse_sketch(WALK), walk(**variant))) == fits


def test_a_type_is_whatever_the_domain_has():
    sketch = parse_sketch(WALK + "feature n = count(cell[0])")
    marked = walk("(node ?x) (node ?y)", parameters="?x ?y")
    for domain, word in ((walk(), "spot"), (marked, "node")):
        expected = parse_sketch(f"feature n = count({word}[0])")
        assert fit(sketch, domain).features == expected.features
    assert fit(sketch, walk(parameters="?x ?y")) is None


def test_an_untyped_parameter_takes_any_type():
    sketch = parse_sketch(WALK.replace(": cell", ""))
    assert fit(sketch, walk())
    assert fit(sketch, walk("(node ?x) (node ?y)", parameters="?x ?y"))


@pytest.mark.parametrize(("word", "fits"), [("dry", True), ("wet", False), ("known", False)])
def test_a_predicate_outside_the_actions_must_be_there_and_free(word, fits):
    assert bool(fit(parse_sketch(f"{WALK}feature n = count({word}[0])"), walk())) == fits


@pytest.mark.parametrize(
    ("new", "fits"),
    [
        ("(not (busy ?any-machine))", True),
        ("(when (objscheduled) (not (busy ?any-machine)))", False),
        ("(when (not (= ?any-machine lathe)) (not (busy ?any-machine)))", False),
    ],
)
def test_a_universal_delete_must_spare_nothing(new, fits):
    domain = edited("schedule", "(when (busy ?any-machine) (not (busy ?any-machine)))", new)
    assert bool(fit(bundled_sketch("schedule"), domain)) == fits


def test_a_hopeless_symmetric_search_ends():
    """Twenty interchangeable actions form one ring in the sketch, and two in the domain."""

    def rings(size):
        return [(index, index - index % size + (index + 1) % size) for index in range(20)]

    lines = [f"a{i}: p{i} -> p{j}" for i, j in rings(20)]
    actions = "".join(f"(:action a{i} :precondition (q{i}) :effect (q{j}))" for i, j in rings(10))
    predicates = "".join(f"(q{index})" for index in range(20))
    domain = load_domain(f"(define (domain d) (:predicates {predicates})\n{actions})")
    assert fit(Sketch(actions=lines[::2] + lines[1::2]), domain) is None
