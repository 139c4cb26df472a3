"""The large task on which the learner times its sketches."""

from collections import Counter
from random import Random

import siwr
from benches.learning.classic import delivery, gripper
from siwr._learn.probe import probe
from support.docs import ROOT


def gripper_tasks(*sizes):
    domain = siwr.load_domain(ROOT / "examples" / "gripper" / "domain.pddl")
    return [siwr.load_task(domain, gripper(n, Random(n)).text(domain.name)) for n in sizes]


def test_only_the_kinds_of_object_that_vary_among_the_tasks_are_multiplied():
    large = probe(gripper_tasks(1, 2, 3))
    counts = {name: len(large.facts[name]) for name in ("room", "gripper", "at-robby", "ball")}
    assert counts.pop("ball") > 100
    assert counts == {"room": 2, "gripper": 2, "at-robby": 1}
    assert siwr.solve(large)


def test_tasks_of_one_size_are_laid_side_by_side_whole():
    large = probe(gripper_tasks(2, 2))
    assert len(large.facts["room"]) == 2 * len(large.facts["at-robby"]) > 20


def test_several_movers_are_multiplied_with_their_maps_although_every_task_has_as_many():
    domain = siwr.load_domain(ROOT / "examples" / "delivery" / "domain.pddl")

    def places_of_lorries(*more):
        problems = [delivery(size, Random(size)) for size in (1, 4)]
        for problem in problems:
            problem.objects["truck"].extend(more)
            problem.init.extend(("at", lorry, problem.objects["cell"][0]) for lorry in more)
        large = probe([siwr.load_task(domain, each.text(domain.name)) for each in problems])
        return Counter(row[0] for row in large.facts["at"] if row[0] in large.members["truck"])

    assert len(places_of_lorries()) == 1
    places = places_of_lorries("spare")
    assert (len(places) > 10, set(places.values())) == (True, {1})
