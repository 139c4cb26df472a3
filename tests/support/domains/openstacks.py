"""Openstacks: any orders of any products, with at most a stack for each order."""

from itertools import pairwise, product

from hypothesis import strategies as st

from ._parts import facts, names, numbered, problem_text, subsets


@st.composite
def tasks(draw):
    orders, products = draw(names("order", 1, 4)), draw(names("product", 1, 4))
    counts = numbered("n", len(orders) + 1)
    init = [
        *facts("includes", draw(subsets(list(product(orders, products))))),
        *facts("waiting", orders),
        *facts("next-count", pairwise(counts)),
        ("stacks-avail", counts[0]),
    ]
    objects = {"order": orders, "product": products, "count": counts}
    return problem_text("openstacks", objects, init, facts("shipped", orders))
