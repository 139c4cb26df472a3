import math

import pytest
from hypothesis import assume, given

from siwr import features as f
from siwr._base.errors import InputError
from siwr._sketch import Change, Rule, Sketch, bind
from siwr._sketch.formats import parse_sketch, to_dlplan
from support.expressions import BEYOND_DLPLAN, SMALL, atom_sets, sketches, type_atom_sets
from support.plain_features import evaluate, satisfies

EMPTY, COUNT = '"b_empty(c_primitive(p,0))"', '"n_count(\n r_primitive( r_g, 0, 1 ))"'
RULE = "(:rule (:conditions (:c_b_pos {0}) (:c_n_gt {1})) (:effects (:e_n_dec {1})))"
NAMED = f"(:policy (:booleans (b0 {EMPTY})) (:numericals (n0 {COUNT})) {RULE.format('b0', 'n0')})"


@pytest.mark.parametrize(
    "text",
    [
        NAMED,
        NAMED.upper(),
        "\ufeff; learned\r\n" + NAMED.replace(" (", "\r\n("),
        f"(:policy (:booleans (0 {EMPTY})) (:numericals (0 {COUNT})) {RULE.format(0, 0)})",
        f"(:policy (:boolean_features {EMPTY}) (:numerical_features {COUNT}) {RULE.format(0, 0)})",
    ],
)
def test_each_syntax_gives_the_same_sketch(text):
    features = {"b0": f.empty(f.concept("p")), "n0": f.count(f.role("r_g"))}
    assert parse_sketch(text) == Sketch(features, ["b0, n0 > 0 -> dec n0, any b0"])


def test_features_that_differ_only_in_kind_or_case_stay_apart():
    text = f"(:policy (:booleans (f {EMPTY})) (:numericals (f {COUNT}) (F {COUNT}))"
    sketch = parse_sketch(text + RULE.format("f", "F") + ")")
    first, _, third = sketch.features
    assert sketch.rules[0].conditions == ((first, True), (third, True))


def test_an_empty_sum_is_infinite_for_dlplan_and_0_for_us():
    text = '(:policy (:numericals (n "n_sum_role_distance(r_primitive(r,0,1),r_top,r_top)")))'
    assert evaluate(parse_sketch(text).features["n"], "ab", set(), set()) == math.inf
    ours = Sketch({"n": f.sum_role_distance(f.role("r"), f.all_pairs, f.all_pairs)})
    assert parse_sketch(to_dlplan(ours)) == ours


@given(sketches(without=BEYOND_DLPLAN), atom_sets(), atom_sets(), type_atom_sets())
def test_a_round_trip_keeps_the_meaning(sketch, first, second, types):
    try:
        text = to_dlplan(sketch)
    except InputError as error:
        assume("count that can be infinite" not in str(error))
        assume("dlplan has no" not in str(error))
        raise

    def verdicts(sketch):
        values = [
            {
                n: evaluate(e, SMALL.objects, atoms, second, types)
                for n, e in sketch.features.items()
            }
            for atoms in (first, second)
        ]
        return [satisfies(rule, a, b) for rule in sketch.rules for a in values for b in values]

    again = parse_sketch(str(parse_sketch(text)))
    assert verdicts(bind(again, SMALL.predicates, SMALL.types, SMALL.objects)) == verdicts(sketch)


def test_a_negated_feature_turns_its_rules_around():
    sketch = Sketch({"held": ~f.holds("free")}, ["not held -> held"])
    (rule,) = parse_sketch(to_dlplan(sketch)).rules
    assert rule == Rule("r1", {"not_held": True}, {"not_held": Change.FALSE})


@pytest.mark.parametrize(
    ("feature", "reason"),
    [
        (f.goal_count(), "no goal counter"),
        (f.numerical(len), "Python function"),
        (f.infinite_if_empty(f.count(f.top), f.top), "no count that can be infinite"),
        (f.holds("a b"), "cannot spell"),
    ],
)
def test_what_dlplan_cannot_say_is_refused(feature, reason):
    with pytest.raises(InputError, match=f"feature 'odd'.*{reason}"):
        to_dlplan(Sketch({"odd": feature}))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("n_count", "n_cuont", "x.txt:1: unknown constructor 'n_cuont'; did you mean 'n_count'"),
        (":e_n_dec n0", ":e_n_dec b0", "x.txt:2: unknown numerical feature 'b0'"),
        (":e_n_dec", ":e_n_decr", "did you mean 'e_n_dec'"),
        ("r_g, 0, 1", "r_g, 0", "'r_primitive' makes a role"),
        (EMPTY, '"c_top"', "'b0' is a concept among the booleans"),
        ("n0))))", "n0)))", r"expected '\)', found the end of the file"),
        (":policy", "define", "a PDDL file, not a sketch"),
        ("c_primitive(p,0)", "c_not(" * 5000, "more than 200 levels"),
    ],
    ids=lambda text: text[:20],
)
def test_mistakes_are_named(old, new, message):
    with pytest.raises(InputError, match=message):
        parse_sketch(NAMED.replace(old, new), "x.txt")


def test_published_sketches_survive_both_formats(benchmarks):
    paths = sorted((benchmarks.parent / "dlplan").rglob("*.txt"))
    assert paths
    for path in paths:
        sketch = parse_sketch(path.read_text())
        assert parse_sketch(to_dlplan(parse_sketch(str(sketch)))) == sketch, path
