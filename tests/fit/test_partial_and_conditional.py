"""The `action ...` line, and the lines for conditional effects."""

import pytest

import siwr
from siwr._library.bundled import bundled_sketch, pick
from siwr._library.fit import fit
from support import domains

CARRY = """
action go(v, a, b): at(v, a) -> at(v, b), not at(v, a)
action go when(x): in(x, v) -> at(x, b), not at(x, a)
feature aboard = count(in[0])
"""
MOVES_CARGO = "(forall (?c) (when (on ?c ?t) (and (is ?c ?q) (not (is ?c ?p)))))"


def cart(effect, more=""):
    return siwr.load_domain(
        f"""(define (domain cart) (:predicates (is ?x ?y) (on ?x ?y) (wet ?x))
        (:action roll :parameters (?p ?q ?t) :precondition (is ?t ?p)
          :effect (and (is ?t ?q) (not (is ?t ?p)) {effect})) {more})"""
    )


@pytest.mark.parametrize(
    ("effect", "fits"),
    [
        (MOVES_CARGO, True),
        (
            "(forall (?c) (when (on ?c ?t) (is ?c ?q)))"
            "(forall (?c) (when (on ?c ?t) (not (is ?c ?p))))",
            True,
        ),
        ("", False),
        (MOVES_CARGO.replace("(on ?c ?t)", "(and (on ?c ?t) (on ?c ?p))"), False),
        (MOVES_CARGO.replace("(on ?c ?t)", "(not (on ?c ?t))"), False),
        (MOVES_CARGO.replace("(on ?c ?t)", "(on ?c ?p)"), False),
        ("(forall (?c) (when (on ?c ?t) (and (is ?c ?p) (not (is ?c ?q)))))", False),
        (MOVES_CARGO + "(when (wet ?q) (wet ?t))", False),
    ],
)
def test_a_conditional_effect_must_be_the_same(effect, fits):
    fitted = fit(siwr.parse_sketch(CARRY), cart(effect))
    assert bool(fitted) == fits
    if fitted:
        assert fitted.features == siwr.parse_sketch("feature aboard = count(on[0])").features
        assert fit(siwr.parse_sketch(str(fitted)), cart(effect)) == fitted


def test_a_conditional_effect_must_be_on_the_same_action():
    sketch = siwr.parse_sketch(CARRY + "action soak(v, a, b): at(v, a) -> damp(b)")
    soak = "(:action s :parameters (?p ?q ?t) :precondition (is ?t ?p) :effect (and (wet ?q) {}))"
    assert fit(sketch, cart(MOVES_CARGO, soak.format("")))
    assert not fit(sketch, cart("", soak.format(MOVES_CARGO)))


def test_a_case_needs_its_action():
    with pytest.raises(siwr.InputError, match="'when' must come after the action's own"):
        fit(siwr.parse_sketch("action go when(x): in(x) -> at(x)"), cart(""))


def test_only_a_partial_list_allows_other_actions():
    other = (
        "(:action dry :parameters (?x ?y ?z) :precondition (or (wet ?x) (wet ?y)) :effect (and))"
    )
    partial = siwr.parse_sketch(CARRY + "action ...  # and whatever else")
    assert not fit(siwr.parse_sketch(CARRY), cart(MOVES_CARGO, other))
    assert fit(partial, cart(MOVES_CARGO))
    fitted = fit(partial, cart(MOVES_CARGO, other))
    assert "\naction ...\n" in str(fitted)
    assert siwr.parse_sketch(str(fitted)) == fitted
    assert not fit(partial, cart("", other))


def test_a_partial_list_does_not_excuse_a_listed_action_from_its_conditional_effects():
    sketch = siwr.parse_sketch("action go(v, a, b): at(v, a) -> at(v, b), not at(v, a)\naction ...")
    assert fit(sketch, cart(""))
    assert not fit(sketch, cart(MOVES_CARGO))


def test_openstacks_fits_with_an_action_for_each_order_and_product():
    text = domains.domain_file("openstacks").read_text()
    general, _, _ = text.partition("(:action make-product")
    general = general.replace("(:predicates", "(:constants o - order p - product) (:predicates")
    own = """(:action make-p :precondition (started o) :effect (made p))
        (:action ship-o :parameters (?a ?b - count)
          :precondition (and (started o) (made p) (stacks-avail ?a) (next-count ?a ?b))
          :effect (and (shipped o) (not (started o)) (stacks-avail ?b) (not (stacks-avail ?a)))))"""
    assert pick(siwr.load_domain(general + own)).name == "openstacks"
    without_made = (general + own).replace("(made ", "(baked ")
    assert fit(bundled_sketch("openstacks"), siwr.load_domain(without_made)) is None
