"""The graph of a task's R-reachable states, as the core explored it."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from functools import cache
from typing import TYPE_CHECKING, Any, NamedTuple

from siwr._check.witness import Chain, Entry, Leg, Width, Witness
from siwr._engine.job import Job
from siwr._engine.limits import Spend
from siwr._sketch.sketch import applicable_rules

if TYPE_CHECKING:
    from siwr._engine.job import ReachableState

Label = tuple[int, ...]


class Edge(NamedTuple):
    source: int
    target: int
    rule: int | None
    labels: tuple[Label, ...]


class Graph:
    """R-reachable states in breadth-first order. After a limit, those nearest to the start."""

    def __init__(self, job: Job, name: str) -> None:
        self.job = job
        self.name = name
        #: The edges from each state. None where they are not known.
        self.edges: list[list[Edge] | None] = []
        self.dead_ends: list[int] = []
        self.widths: dict[int, Width] = {}
        #: The state whose width is only a lower bound, since a limit came while measuring it.
        self.half_measured: int | None = None
        #: The subproblems, once `list_subproblems` has run.
        self.entries: list[Entry] = []
        self._goals: set[int] = set()
        self._numbers: list[tuple[int, ...]] = []
        self._chains: dict[int, Chain] = {}
        self._arrivals: dict[int, Edge] = {}
        # Most valuations, ways and chains occur many times, and are held once.
        self._share: Callable[[Any], Any] = cache(lambda value: value)
        self._values = cache(job.values)
        self._action = cache(job.model.action)
        self._rules = cache(lambda key: tuple(applicable_rules(job.sketch, self._values(key))))

    def read(self, reachable: Iterable[ReachableState], spend: Spend) -> None:
        for state in reachable:
            spend(3 + sum(1 + len(labels) for _, _, labels in state["paths"] or ()))
            self._add(len(self.edges), state)

    def _add(self, number: int, state: ReachableState) -> None:
        self._numbers.append(self._share(tuple(state["values"])))
        edges = None
        if state["paths"] is not None:
            edges = [
                Edge(number, target, rule, self._share(tuple(map(tuple, labels))))
                for target, rule, labels in state["paths"]
            ]
            for edge in edges:
                self._arrivals.setdefault(edge.target, edge)
        self.edges.append(edges)
        if state["is_goal"]:
            self._goals.add(number)
        elif edges == []:
            self.dead_ends.append(number)
        kind = state["width_kind"]
        if kind != "undefined":
            self.widths[number] = math.inf if kind == "unbounded" else state["width"]
        if kind == "at_least":
            self.half_measured = number
        if state["chain"]:
            spelled = (tuple(self.job.literal(*each) for each in t) for t in state["chain"])
            self._chains[number] = self._share(tuple(spelled))

    def list_subproblems(self, spend: Spend) -> None:
        places: dict[int, int] = {}
        for state, edges in enumerate(self.edges):
            spend(4)
            if edges is None or state in self._goals:
                continue
            parent, leg = None, Leg(None, (), self._values(self._numbers[0]))
            if state:
                arrival = self._arrivals[state]
                parent, leg = places[arrival.source], self._leg(arrival)
            width = None if state == self.half_measured else self.widths.get(state)
            rules, chain = self._rules(self._numbers[state]), self._chains.get(state, ())
            places[state] = len(self.entries)
            self.entries.append(Entry(parent, leg, rules, width, self._subgoal(state), chain))

    def way_to(self, state: int) -> list[Edge]:
        way = []
        while state:
            way.append(self._arrivals[state])
            state = way[-1].source
        return way[::-1]

    def witness(self, state: int, way: list[Edge] | None = None) -> Witness:
        """The state, reached by `way` or else by the fewest legs."""
        numbers = self._numbers[state]
        return Witness(
            self.name,
            tuple(map(self._leg, way or self.way_to(state))),
            self._values(numbers),
            self._rules(numbers),
            None if state == self.half_measured else self.widths.get(state),
            self._subgoal(state),
            self._chains.get(state, ()),
        )

    def _subgoal(self, state: int) -> Leg | None:
        known = (edge for edge in self.edges[state] or () if edge.target < len(self.edges))
        return next(map(self._leg, known), None)

    def _leg(self, edge: Edge) -> Leg:
        actions = tuple(map(self._action, edge.labels))
        return Leg(self.job.rule_name(edge.rule), actions, self._values(self._numbers[edge.target]))

    def find_cycle(self, spend: Spend) -> list[Edge]:
        """A shortest cycle through some state that lies on one, or [] if there is none."""
        finished: set[int] = set()
        path = {0: iter(self._edges_from(0))}
        while path:
            spend(1)
            state = next(reversed(path))
            edge = next(path[state], None)
            if edge is None:
                finished.add(path.popitem()[0])
            elif edge.target in path:
                return self._round_trip(edge.target, spend)
            elif edge.target not in finished:
                path[edge.target] = iter(self._edges_from(edge.target))
        return []

    def _round_trip(self, start: int, spend: Spend) -> list[Edge]:
        arrivals: dict[int, Edge] = {}
        queue = [start]
        for state in queue:
            for edge in self._edges_from(state):
                spend(1)
                if arrivals.setdefault(edge.target, edge) is edge:
                    queue.append(edge.target)
            if start in arrivals:
                break
        trip = [arrivals[start]]
        while trip[-1].source != start:
            trip.append(arrivals[trip[-1].source])
        return trip[::-1]

    def _edges_from(self, state: int) -> list[Edge]:
        return (self.edges[state] or []) if state < len(self.edges) else []
