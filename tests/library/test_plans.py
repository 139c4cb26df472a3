"""The library's plans are sensible, and its less obvious rules and features are needed."""

from itertools import pairwise

import pytest

import siwr
from siwr._engine.lowering.task import search_order
from siwr._library.bundled import bundled_text
from support import domains
from support.width_properties import assert_theorem, load

OWN_DOMAIN_NAMES = {
    "childsnack": "child-snack",
    "gripper": "gripper-strips",
    "visitall": "grid-visit-all",
}


def task_of(name, objects, init, goal):
    return load(
        name,
        f"(define (problem p) (:domain {OWN_DOMAIN_NAMES.get(name, name)}) (:objects {objects})"
        f" (:init {init}) (:goal (and {goal})))",
    )


def each(template, names):
    return " ".join(template.format(name) for name in names)


def line(predicate, places):
    return " ".join(f"({predicate} {a} {b}) ({predicate} {b} {a})" for a, b in pairwise(places))


def plan_of(task):
    result = siwr.solve(task, max_width=1)
    assert result, result.reason
    assert not result.notes
    assert siwr.validate(task, result.plan)
    return list(result.plan)


def without(name, text):
    assert text in bundled_text(name)
    return siwr.parse_sketch(bundled_text(name).replace(text, ""))


def test_gripper_carries_two_balls_at_once():
    init = "(room x) (room y) (gripper l) (gripper r) (free l) (free r) (at-robby x) "
    init += each("(ball {0}) (at {0} x)", "abcd")
    task = task_of("gripper", "x y l r a b c d", init, each("(at {} y)", "abcd"))
    assert len(plan_of(task)) == 2 * 4 + 3


def test_blocksworld_moves_a_block_once_if_it_can():
    init = "(arm-empty) (on-table a) (on b a) (on c b) (clear c) (on-table d) (clear d)"
    task = task_of("blocksworld", "a b c d", init, "(on c d) (on b c) (on a b)")
    assert len(plan_of(task)) == 2 * 3


def test_transport_fills_a_vehicle():
    task = task_of(
        "transport",
        "a b c d e - location v - vehicle p q - package s0 s1 s2 - size",
        line("road", "abcde") + "(capacity-predecessor s0 s1) (capacity-predecessor s1 s2)"
        " (capacity v s2) (at v b) (at p b) (at q a)",
        "(at p e) (at q e)",
    )
    assert len(plan_of(task)) == 2 * 2 + 1 + 4


def test_logistics_shares_trucks_and_flights():
    init = each("(city {})", "xy") + each("(location {})", ["xa", "xb", "ya", "yb"])
    init += each(
        "(airport {0}a) (in-city {0}a {0}) (in-city {0}b {0}) (truck {0}t) (at {0}t {0}a)", "xy"
    )
    init += "(airplane jet) (at jet xa)" + each("(package {0}) (at {0} xb)", "pqr")
    task = task_of("logistics", "x y xa xb ya yb xt yt jet p q r", init, each("(at {} yb)", "pqr"))
    assert len(plan_of(task)) == 6 * 3 + 4


def test_satellite_takes_the_instrument_that_does_everything():
    task = task_of(
        "satellite",
        "s - satellite narrow wide - instrument m n - mode d e - direction",
        "(power_avail s) (pointing s d) (supports narrow m) (supports wide m) (supports wide n)"
        + each("(on_board {0} s) (calibration_target {0} d)", ["narrow", "wide"]),
        "(have_image e m) (have_image e n)",
    )
    assert len(plan_of(task)) == 5


LONG_HAULS = {
    "delivery": (
        "a b c d e f g - cell t - truck p q - package",
        line("adjacent", "abcdefg") + "(at t a) (carrying t p) (at q a)",
    ),
    "transport": (
        "a b c d e f g - location t - vehicle p q - package s0 s1 - size",
        line("road", "abcdefg")
        + "(capacity-predecessor s0 s1) (capacity t s0) (at t a) (in p t) (at q a)",
    ),
}


@pytest.mark.parametrize("name", LONG_HAULS)
def test_a_long_haul_has_width_1_only_step_by_step(name):
    """Without `approach`, it is a closer subgoal to swap p for q and deliver that."""
    task = task_of(name, *LONG_HAULS[name], "(at p g) (at q b)")
    assert_theorem(name, task, width=1)
    [approach] = [row for row in bundled_text(name).splitlines() if row.startswith("rule approach")]
    assert siwr.check(without(name, approach), task).width > 1


def rovers_task(init, goal):
    """Two rovers with a camera each, on a line of waypoints. Only b has the lander in sight."""
    equipment = (
        "(equipped_for_soil_analysis {0}) (store_of {0}s {0}) (empty {0}s)"
        " (equipped_for_imaging {0}) (on_board {0}c {0}) (supports {0}c m)"
        " (calibration_target {0}c star)"
    )
    return task_of(
        "rovers",
        "x y - rover xs ys - store xc yc - camera m - mode star o - objective l - lander"
        " a b c d e f g - waypoint",
        "(at_lander l a)" + line("visible", "abcdefg") + each(equipment, "xy") + init,
        goal,
    )


def test_a_rover_that_cannot_send_gathers_nothing():
    task = rovers_task(
        line("can_traverse y", "bcdefg") + "(at x g) (at y b) (at_soil_sample g) (calibrated xc x)"
        " (visible_from star g) (visible_from o g)",
        "(communicated_soil_data g) (communicated_image_data o m)",
    )
    assert_theorem("rovers", task, width=2)
    assert not [step for step in plan_of(task) if "x" in step.split()]


def test_a_rover_drives_home_rather_than_have_its_image_taken_again():
    task = rovers_task(
        line("can_traverse y", "bcdefg") + "(at x b) (at y g) (have_image y o m)"
        " (have_image y star m) (visible_from star b) (visible_from o b)",
        "(communicated_image_data o m) (communicated_image_data star m)",
    )
    assert not [step for step in plan_of(task) if "take_image" in step]


def test_rovers_has_width_2_where_another_camera_is_a_short_cut():
    task = rovers_task(
        line("can_traverse x", "bcdefg") + line("can_traverse y", "bcdefg") + "(at x b) (at y e)"
        " (calibrated xc x) (visible_from star e) (visible_from o g)",
        "(communicated_image_data o m)",
    )
    assert assert_theorem("rovers", task, width=2).width == 2
    assert plan_of(task)


def test_ged_inverts_in_place_with_the_cheaper_of_two_actions_that_do_the_same():
    result = siwr.solve(load("ged", domains.EXAMPLES / "ged" / "problem.pddl"))
    edits = [action.split()[0] for action in result.plan if "-splice " in action]
    assert edits == ["(begin-inverse-splice", "(begin-transpose-splice"]
    assert result.cost == 3


def test_data_network_sends_small_data_round_the_edge_though_the_cloud_is_nearer():
    numbers = [f"n{index}" for index in range(5)]
    spokes = each("(connected cloud {0}) (connected {0} cloud)", "abcd")
    init = f"""{line("connected", "abcd")} {spokes}
        {each("(capacity {0} n3) (usage {0} n0)", "abcd")} (capacity cloud n4) (usage cloud n0)
        {" ".join(f"(sum {a} n1 {b})" for a, b in pairwise(numbers))}
        {each("(less-equal {0} n3) (less-equal {0} n4)", numbers[:4])} (less-equal n4 n4)
        {each("(data-size {} n1)", "xyz")} (script-io mix x y z) (saved x a) (saved y d)"""
    objects = f"cloud a b c d - server x y z - data mix - script {' '.join(numbers)} - numbers"
    plan = siwr.solve(task_of("data-network", objects, init, "(saved z a)"), "data-network").plan
    assert plan
    assert "cloud" not in " ".join(plan)


def test_childsnack_takes_all_sandwiches_on_one_trip():
    init = each("(notexist s{0}) (at_kitchen_bread b{0}) (at_kitchen_content c{0})", "123")
    init += each("(not_allergic_gluten k{0}) (waiting k{0} table)", "123") + "(at t kitchen)"
    objects = "s1 s2 s3 - sandwich b1 b2 b3 - bread-portion c1 c2 c3 - content-portion"
    objects += " k1 k2 k3 - child t - tray table - place"
    task = task_of("childsnack", objects, init, each("(served k{})", "123"))
    assert len(plan_of(task)) == 3 * 3 + 1


def test_spanner_leaves_the_spares():
    init = "(link shed gate) (at bob shed) (at nut gate) (loose nut)"
    init += each("(at {0} shed) (usable {0})", "abc")
    objects = "bob - man nut - nut a b c - spanner shed gate - location"
    assert len(plan_of(task_of("spanner", objects, init, "(tightened nut)"))) == 3


def test_barman_mixes_again_for_a_third_order_of_one_cocktail():
    init = each("(ontable {0}) (empty {0}) (clean {0})", ["tin", *"abcd"])
    init += "(handempty l) (handempty r) (dispenses x gin) (dispenses y rum) (next l0 l1)"
    init += "(next l1 l2) (shaker-level tin l0) (shaker-empty-level tin l0)"
    init += "(cocktail-part1 mix gin) (cocktail-part2 mix rum)"
    objects = "l r - hand tin - shaker l0 l1 l2 - level a b c d - shot gin rum - ingredient"
    objects += " mix - cocktail x y - dispenser"
    plan = plan_of(task_of("barman", objects, init, each("(contains {} mix)", "abc")))
    assert sum(action.startswith("(shake ") for action in plan) == 2


def test_moves_in_other_directions_keep_their_order_whatever_they_cost():
    move = """(:action {0} :parameters (?a ?b) :precondition (and (at ?a) ({0} ?a ?b))
        :effect (and (at ?b) (not (at ?a)) (increase (total-cost) {1})))"""
    domain = siwr.load_domain(
        f"""(define (domain d) (:requirements :action-costs) (:functions (total-cost))
        (:predicates (at ?a) (up ?a ?b) (down ?a ?b))
        {move.format("up", 3)} {move.format("down", 1)})"""
    )
    assert [action.name for action in search_order(domain.actions)] == ["up", "down"]
