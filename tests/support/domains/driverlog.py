"""Driverlog: the roads and the footpaths are strongly connected graphs that overlap.

That alone does not make a task solvable, so trucks also start and end where the graphs overlap:
elsewhere no driver could walk to them, or away from them. The theorem needs that too.
"""

from hypothesis import strategies as st

from ._parts import (
    assignments,
    facts,
    names,
    strongly_connected_graphs,
    subsets,
    two_way_graphs,
    untyped_problem_text,
)


@st.composite
def tasks(draw, two_way=False, max_packages=2, trucks_anywhere=False):
    """With `two_way`, every road and footpath goes both ways, as in the competition's tasks.

    With `trucks_anywhere`, trucks start and end on any road, and the task may have no plan.
    """
    shared = draw(names("junction", 1, 3))
    on_road = shared + draw(names("lay-by", 0, 1))
    on_foot = shared + draw(names("stile", 0, 1))
    drivers = draw(names("driver", 1, 2))
    trucks = draw(names("truck", 1, 2))
    packages = draw(names("package", 0, max_packages))
    graphs = two_way_graphs if two_way else strongly_connected_graphs
    init = [
        *facts("link", draw(graphs(on_road))),
        *facts("path", draw(graphs(on_foot))),
        *facts("empty", trucks),
    ]
    targets = []
    parking = on_road if trucks_anywhere else shared
    for things, places in ((packages, on_road), (trucks, parking), (drivers, on_foot)):
        init += facts("at", draw(assignments(things, places)))
        targets += draw(assignments(things, places))
    kinds = {"location": on_road + on_foot, "driver": drivers, "truck": trucks, "obj": packages}
    goal = facts("at", draw(subsets(targets, nonempty=True)))
    return untyped_problem_text("driverlog", kinds, init, goal)
