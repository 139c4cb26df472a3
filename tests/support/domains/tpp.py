"""TPP: roads connect all places, and the markets together sell what the goal stores."""

from itertools import pairwise, product

from hypothesis import strategies as st

from ._parts import (
    assignments,
    facts,
    names,
    problem_text,
    subsets,
    two_way_graphs,
)


@st.composite
def tasks(draw, max_trucks=2, want_all_goods=False):
    """With `want_all_goods`, the goal names every good."""
    goods = draw(names("goods", 1, 2))
    trucks = draw(names("truck", 1, max_trucks))
    markets = draw(names("market", 1, 2))
    depots = draw(names("depot", 1, 2))
    levels = draw(names("level", 2, 4))
    places = depots + markets
    init = [
        *facts("next", pairwise(levels[::-1])),
        *facts("connected", draw(two_way_graphs(draw(st.permutations(places))))),
        *facts("at", draw(assignments(trucks, places))),
        *facts("stored", product(goods, levels[:1])),
        *facts("loaded", product(goods, trucks, levels[:1])),
        *facts("ready-to-load", product(goods, markets, levels[:1])),
    ]
    goal = []
    most = len(levels) - 1
    for each in goods:
        supply = [draw(st.integers(int(market == markets[0]), most)) for market in markets]
        for market, amount in zip(markets, supply, strict=True):
            init.append(("on-sale", each, market, levels[amount]))
        goal.append(("stored", each, levels[draw(st.integers(1, min(most, sum(supply))))]))
    objects = {"goods": goods, "truck": trucks, "market": markets, "depot": depots, "level": levels}
    wanted = goal if want_all_goods else draw(subsets(goal, nonempty=True))
    return problem_text("tpp-propositional", objects, init, wanted)
