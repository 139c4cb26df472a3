"""Barman: two hands, one shaker that starts empty, and recipes of two ingredients."""

from hypothesis import strategies as st

from ._parts import (
    facts,
    names,
    numbered,
    problem_text,
    subsets,
)


@st.composite
def tasks(draw, clean_shaker=False, distinct_ingredients=False, full_shots=False):
    """The first two options each add an assumption that the theorem lacks.

    `clean_shaker`: it starts clean. `distinct_ingredients`: none is ordered plain in two shots.
    With `full_shots`, a used shot still holds its ingredient.
    """
    shots = draw(names("shot", 1, 3))
    ingredients = draw(names("ingredient", 2, 3))
    cocktails = draw(names("cocktail", 0, 2))
    dispensers = numbered("dispenser", len(ingredients))
    init = [
        *facts("handempty", ["left", "right"]),
        *facts("ontable", ["tin", *shots]),
        ("empty", "tin"),
        *facts("dispenses", zip(dispensers, ingredients, strict=True)),
        *facts("next", [("level0", "level1"), ("level1", "level2")]),
        ("shaker-level", "tin", "level0"),
        ("shaker-empty-level", "tin", "level0"),
    ]
    if clean_shaker or not draw(st.booleans()):
        init.append(("clean", "tin"))
    for shot in shots:
        traces = draw(st.none() | st.sampled_from(ingredients))
        init.append(("used", shot, traces) if traces else ("clean", shot))
        init.append(("contains", shot, traces) if traces and full_shots else ("empty", shot))
    for cocktail in cocktails:
        first, second, *_ = draw(st.permutations(ingredients))
        init += [("cocktail-part1", cocktail, first), ("cocktail-part2", cocktail, second)]
    orders, menu = [], cocktails + ingredients
    for shot in draw(subsets(shots, nonempty=True)):
        if menu:
            orders.append((shot, draw(st.sampled_from(menu))))
        if distinct_ingredients:
            menu = [each for each in menu if each in cocktails or each != orders[-1][1]]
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
