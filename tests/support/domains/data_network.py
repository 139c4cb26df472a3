"""Data-network: servers of any memory on any network, and one that can hold any script's data."""

from itertools import combinations_with_replacement, product

from hypothesis import strategies as st

from ._parts import assignments, facts, names, numbered, problem_text, subsets, two_way_graphs

LARGEST = 2


@st.composite
def tasks(draw):
    servers, raw = draw(names("server", 1, 3)), draw(names("raw", 2, 3))
    data, scripts = raw + draw(names("result", 1, 2)), []
    for place in range(len(raw), len(data)):
        for script in draw(names(f"{data[place]}-script", 1, 2)):
            scripts.append((script, *draw(st.permutations(data[:place]))[:2], data[place]))
    n = numbered("n", 3 * LARGEST + 1)
    sums = [(a, b) for a, b in product(range(len(n)), range(1, LARGEST + 1)) if a + b < len(n)]
    init = [
        *facts("script-io", scripts),
        *facts("connected", draw(two_way_graphs(servers))),
        *facts("data-size", draw(assignments(data, n[1 : LARGEST + 1]))),
        *facts("capacity", [(servers[0], n[-1]), *draw(assignments(servers[1:], n[LARGEST:]))]),
        *facts("sum", [(n[a], n[b], n[a + b]) for a, b in sums]),
        *facts("less-equal", combinations_with_replacement(n, 2)),
        *facts("usage", [(server, n[0]) for server in servers]),
        *facts("saved", draw(assignments(raw, servers))),
    ]
    goal = facts("saved", draw(assignments(draw(subsets(data[::-1], nonempty=True)), servers)))
    objects = {"data": data, "script": [each[0] for each in scripts], "server": servers}
    return problem_text("data-network", {**objects, "numbers": n}, init, goal)
