"""The names and the comments that a learned sketch gets."""

import pytest

import siwr
from siwr._learn.names import with_names
from siwr._learn.phrases import explanations
from support.learning import PAINT

UNMET = "(goal(painted[0]) \\ painted[0])"


@pytest.mark.parametrize(
    ("feature", "name", "sentence"),
    [
        ("goal_count()", "unmet_goals", "Counts the goals that do not hold."),
        ("holds(free)", "is_free", "Whether free holds."),
        (
            f"count{UNMET}",
            "num_wall_unmet_painted",
            "Counts each wall for which painted(wall) is a goal that does not hold.",
        ),
        (
            "count(brush[0] \\ hangs[0])",
            "short_of_brush_hangs",
            "Counts each brush for which hangs(brush, some wall) does not hold.",
        ),
        (
            "not empty(some(suits[0,1], near[0]) & holds[0])",
            "has_brush_near_holds",
            "Whether there is any brush for which holds(brush) holds and there is some wall such "
            "that suits(brush, wall) holds and near(wall) holds.",
        ),
        (
            "count(near[0] \\ some(suits[1,0], holds[0]))",
            "num_wall_near_not_holds",
            "Counts each wall for which near(wall) holds and (there is no brush such that "
            "suits(brush, wall) holds and holds(brush) holds).",
        ),
        (
            "count(compose(hangs[0,1], suits[1,0]))",
            "num_brush_hangs",
            "Counts each pair of brush and brush2 for which there is some wall such that "
            "hangs(brush, wall) holds and suits(brush2, wall) holds.",
        ),
        (
            "holds(free) and not empty(near[0] & painted[0])",
            "has_free_and_near_painted",
            "Whether free holds, and there is any wall for which near(wall) holds and "
            "painted(wall) holds.",
        ),
        (
            "count(some(hangs[0,1], object[0] \\ near[0]))",
            "num_brush_hangs_not_near",
            "Counts each brush for which there is some wall such that hangs(brush, wall) holds "
            "and near(wall) does not hold.",
        ),
    ],
)
def test_a_feature_is_named_and_explained_in_the_words_of_the_domain(feature, name, sentence):
    domain = siwr.load_domain(PAINT)
    sketch = with_names(siwr.parse_sketch(f"feature f = {feature}\n"), domain)
    assert explanations(sketch, domain) == {name: sentence}


def test_a_set_that_is_used_twice_gets_a_let():
    text = f"feature f = count({UNMET} & near[0])\nfeature g = count({UNMET} \\ near[0])\n"
    domain = siwr.load_domain(PAINT)
    sketch = with_names(siwr.parse_sketch(text), domain)
    assert list(sketch.definitions) == ["unmet_painted"]
    assert "wall is in unmet_painted and near(wall) does not" in "".join(
        explanations(sketch, domain).values()
    )


def test_a_set_is_not_named_like_the_predicate_that_it_is_made_of():
    shared = "some(suits[0,1], near[0])"
    text = f"feature f = count({shared} & holds[0])\nfeature g = count({shared} \\ holds[0])\n"
    sketch = with_names(siwr.parse_sketch(text), siwr.load_domain(PAINT))
    assert list(sketch.definitions) == ["brush_near"]


@pytest.mark.parametrize(
    ("feature", "rule", "name"),
    [
        ("count(wall[0] \\ painted[0])", "f > 0 -> dec f", "get_wall_painted"),
        (
            f"count({UNMET} | (painted[0] \\ goal(painted[0])))",
            "f > 0 -> dec f",
            "get_wall_painted",
        ),
        (f"not empty{UNMET}", "f -> not f", "get_wall_painted"),
        (f"count({UNMET} \\ near[0])", "f > 0 -> dec f", "get_wall_unmet_painted_near"),
        (
            "count(painted[0] \\ some(restrict(suits[1,0] | hangs[0,1], holds[0])*, near[0]))",
            "f > 0 -> dec f",
            "get_wall_painted_linked_to_near",
        ),
        ("count(near[0] \\ suits[1])", "f > 0 -> dec f", "reduce_wall_near"),
        (
            "count(near[0] \\ goal(painted[0]))",
            "f > 0 -> dec f",
            "reduce_wall_near_not_goal_painted",
        ),
        (f"empty{UNMET}", "f -> not f", "get_wall_unmet_painted"),
        ("empty(holds[0])", "f -> not f", "get_brush_holds"),
        ("not holds(free)", "f -> not f", "get_free"),
        ("not empty(holds[0])", "not f -> f", "get_brush_holds"),
        ("not empty(holds[0])", "f -> not f", "end_brush_holds"),
    ],
)
def test_a_rule_is_named_for_what_it_achieves(feature, rule, name):
    sketch = siwr.parse_sketch(f"feature f = {feature}\nrule r: {rule}\n")
    assert [rule.name for rule in with_names(sketch, siwr.load_domain(PAINT)).rules] == [name]


def test_an_untyped_domain_is_named_by_the_predicates_that_serve_as_types(tmp_path):
    path = tmp_path / "domain.pddl"
    path.write_text(
        """(define (domain port) (:predicates (ship ?x) (quay ?x) (at ?x ?y))
          (:action moor :parameters (?x ?y) :precondition (and (ship ?x) (quay ?y))
            :effect (at ?x ?y)))"""
    )
    sketch = siwr.parse_sketch(
        "feature f = count(some(at[0,1], quay[0]) & ship[0])\nfeature g = empty(at[0] & ship[0])\n"
    )
    names = list(with_names(sketch, siwr.load_domain(path)).features)
    assert names == ["num_ship_at_quay", "has_not_at"]
