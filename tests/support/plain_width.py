"""Width and R-reachability, read off their definitions by brute force.

Every tuple of literals is tried. A tuple stands here for the set of states in which it holds.
"""


def layers_to_subgoals(search, start):
    """The states at each distance out to the closest subgoals, and those subgoals.

    A subgoal is at least one action away, so `start` is one only by a round trip.
    """
    plain = search.plain
    layers, seen = [{start}], {start}
    while layers[-1]:
        ahead = {after for state in layers[-1] for _, after in plain.successors(state)}
        layers.append(ahead - seen)
        seen |= ahead
        if subgoals := {s for s in ahead if plain.is_goal(s) or search.rule(start, s)}:
            return layers, subgoals
    return layers, set()


def reachable_subgoals(search):
    """Each R-reachable state that is no goal, with its closest subgoals."""
    graph, pending = {}, [search.plain.initial_state]
    while pending:
        state = pending.pop()
        if state not in graph and not search.plain.is_goal(state):
            graph[state] = layers_to_subgoals(search, state)[1]
            pending += graph[state]
    return graph


def has_cycle(graph):
    while sinks := {state for state, subgoals in graph.items() if subgoals.isdisjoint(graph)}:
        graph = {state: subgoals for state, subgoals in graph.items() if state not in sinks}
    return bool(graph)


def width(search, start, most):
    """The least size of an admissible chain, or `most` + 1 if greater. None without a subgoal."""
    layers, subgoals = layers_to_subgoals(search, start)
    if not subgoals - {start}:
        return None
    if len(layers) == 2:
        return 0
    states = frozenset().union(*layers)
    literals = {state: search.literals(state) for state in states}
    singles = {
        frozenset(state for state in states if literal in literals[state])
        for literal in set().union(*literals.values())
    }
    tuples = {states}
    for size in range(1, most + 1):
        tuples |= {each & single for each in tuples for single in singles}
        optima = {_optimal_ends(layers, each) for each in tuples}
        chain_ends = [frozenset([start])]
        for depth in range(1, len(layers)):
            chain_ends = [
                ends
                for at, ends in optima
                if at == depth and any(_extends(search, last, ends) for last in chain_ends)
            ]
        if any(ends <= subgoals for ends in chain_ends):
            return size
    return most + 1


def is_admissible(search, start, chain):
    """Whether t1, t2, ... is. Each is a set of literals as `search.literals` gives them."""
    layers, subgoals = layers_to_subgoals(search, start)
    last = frozenset([start])
    for depth, literals in enumerate(chain, 1):
        holds_in = {s for layer in layers for s in layer if literals <= search.literals(s)}
        at, ends = _optimal_ends(layers, holds_in)
        if at != depth or not _extends(search, last, ends):
            return False
        last = ends
    return len(chain) == len(layers) - 1 and last <= subgoals


def _optimal_ends(layers, holds_in):
    """The length of a tuple's optimal plans, and the states in which they end."""
    found = ((depth, frozenset(layer & holds_in)) for depth, layer in enumerate(layers))
    return next(((depth, ends) for depth, ends in found if ends), (None, frozenset()))


def _extends(search, ends, next_ends):
    """Whether one action takes each of `ends` into `next_ends`."""
    successors = search.plain.successors
    return all(any(after in next_ends for _, after in successors(state)) for state in ends)
