"""Barman: two hands, one shaker that starts empty, and recipes of two ingredients."""

from hypothesis import strategies as st

from ._parts import (
    assignments,
    facts,
    names,
    numbered,
    problem_text,
    subsets,
)


@st.composite
def tasks(draw):
    shots = draw(names("shot", 1, 3))
    ingredients = draw(names("ingredient", 2, 3))
    cocktails = draw(names("cocktail", 0, 2))
    dispensers = numbered("dispenser", len(ingredients))
    init = [
        *facts("handempty", ["left", "right"]),
        *facts("ontable", ["tin", *shots]),
        *facts("empty", ["tin", *shots]),
        *facts("dispenses", zip(dispensers, ingredients, strict=True)),
        *facts("next", [("level0", "level1"), ("level1", "level2")]),
        ("shaker-level", "tin", "level0"),
        ("shaker-empty-level", "tin", "level0"),
    ]
    if not draw(st.booleans()):
        init.append(("clean", "tin"))
    for shot in shots:
        traces = draw(st.none() | st.sampled_from(ingredients))
        init.append(("used", shot, traces) if traces else ("clean", shot))
    for cocktail in cocktails:
        first, second, *_ = draw(st.permutations(ingredients))
        init += [("cocktail-part1", cocktail, first), ("cocktail-part2", cocktail, second)]
    orders = draw(assignments(draw(subsets(shots, nonempty=True)), cocktails + ingredients))
    objects = {
        "hand": ["left", "right"],
        "shaker": ["tin"],
        "level": numbered("level", 3),
        "shot": shots,
        "ingredient": ingredients,
        "cocktail": cocktails,
        "dispenser": dispensers,
    }
    return problem_text("barman", objects, init, facts("contains", orders))
