"""What the generators share. Everything shrinks toward fewer objects and fewer facts."""

from itertools import combinations, pairwise, permutations

from hypothesis import reject
from hypothesis import strategies as st


def problem_text(domain, objects, init, goal):
    """`objects` maps types to names. A fact is a tuple of a predicate and its arguments."""
    if set(goal) <= set(init):
        reject()  # A task that is solved at the start tests nothing.
    declared = [
        " ".join(members) + ("" if kind == "object" else f" - {kind}")
        for kind, members in objects.items()
        if members
    ]
    init, goal = (
        " ".join(f"({' '.join(fact)})" for fact in dict.fromkeys(facts)) for facts in (init, goal)
    )
    return (
        f"(define (problem generated) (:domain {domain})\n"
        f"  (:objects {' '.join(declared)})\n  (:init {init})\n  (:goal (and {goal})))\n"
    )


def untyped_problem_text(domain, kinds, init, goal):
    """A problem of a domain that has a unary predicate for each kind of object."""
    names = list(dict.fromkeys(name for members in kinds.values() for name in members))
    marks = [(kind, name) for kind, members in kinds.items() for name in members]
    return problem_text(domain, {"object": names}, [*marks, *init], goal)


def numbered(prefix, count):
    return [f"{prefix}{index}" for index in range(count)]


def names(prefix, fewest, most):
    return st.integers(fewest, most).map(lambda count: numbered(prefix, count))


def facts(predicate, arguments):
    """One fact for each name or tuple of names."""
    return [
        (predicate, each) if isinstance(each, str) else (predicate, *each) for each in arguments
    ]


@st.composite
def subsets(draw, items, nonempty=False):
    chosen = [item for item in items if draw(st.booleans())]
    return chosen or (list(items[:1]) if nonempty else [])


@st.composite
def assignments(draw, keys, values):
    """Each key paired with any value."""
    return [(key, draw(st.sampled_from(values))) for key in keys]


@st.composite
def two_way_graphs(draw, nodes):
    """The arcs of any connected graph whose edges go both ways."""
    edges = [(draw(st.sampled_from(nodes[:i])), nodes[i]) for i in range(1, len(nodes))]
    edges += draw(subsets([edge for edge in combinations(nodes, 2) if edge not in edges]))
    return [arc for edge in edges for arc in (edge, edge[::-1])]


@st.composite
def strongly_connected_graphs(draw, nodes):
    """The arcs of any directed graph in which every node reaches every other."""
    arcs = draw(subsets(list(permutations(nodes, 2))))
    for start, end in pairwise([*nodes, nodes[0]]):
        if end not in reachable(start, arcs):
            arcs.append((start, end))
    return arcs


def grid(columns, rows):
    """The cells of a rectangle, and the arcs between neighbours."""
    cells = {(x, y): f"c{x}-{y}" for x in range(columns) for y in range(rows)}
    arcs = [
        (cell, cells[neighbour])
        for (x, y), cell in cells.items()
        for neighbour in ((x - 1, y), (x + 1, y), (x, y - 1), (x, y + 1))
        if neighbour in cells
    ]
    return list(cells.values()), arcs


def reachable(start, arcs):
    found = [start]
    for node in found:
        found += dict.fromkeys(end for begin, end in arcs if begin == node and end not in found)
    return found
