"""What the generators of tasks share."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from random import Random
from typing import NamedTuple

Fact = tuple[str, ...]


class Problem(NamedTuple):
    #: By type.
    objects: Mapping[str, Sequence[str]]
    init: Sequence[Fact]
    goal: Sequence[Fact]

    def text(self, domain: str) -> str:
        typed = (f"{' '.join(names)} - {kind}" for kind, names in self.objects.items() if names)
        objects = " ".join(typed).removesuffix(" - object")
        init, goal = (
            " ".join(f"({' '.join(f)})" for f in facts) for facts in (self.init, self.goal)
        )
        return (
            f"(define (problem generated) (:domain {domain})\n"
            f"(:objects {objects})\n(:init {init})\n(:goal (and {goal})))\n"
        )


def untyped(kinds: Mapping[str, Sequence[str]], init: list[Fact], goal: list[Fact]) -> Problem:
    """For a domain that has a predicate for each kind of object."""
    names = list(dict.fromkeys(name for members in kinds.values() for name in members))
    marks = [(kind, name) for kind, members in kinds.items() for name in members]
    return Problem({"object": names}, [*marks, *init], goal)


def names(prefix: str, count: int) -> list[str]:
    return [f"{prefix}{number}" for number in range(count)]


def each(predicate: str, members: Iterable[str]) -> list[Fact]:
    return [(predicate, name) for name in members]


def scattered(
    predicate: str, things: Iterable[str], places: Sequence[str], random: Random
) -> list[Fact]:
    return [(predicate, thing, random.choice(places)) for thing in things]


def both_ways(predicate: str, edges: Iterable[tuple[str, str]]) -> list[Fact]:
    return [(predicate, *arc) for edge in edges for arc in (edge, edge[::-1])]


def tree(nodes: Sequence[str], random: Random) -> list[tuple[str, str]]:
    """Each node hangs from one of the few before it, so that paths are long."""
    return [
        (random.choice(nodes[max(0, place - 3) : place]), nodes[place])
        for place in range(1, len(nodes))
    ]


def grid(predicate: str, columns: int, rows: int) -> tuple[list[str], list[Fact]]:
    cells = {(x, y): f"cell{x}-{y}" for x in range(columns) for y in range(rows)}
    edges = [
        (cell, cells[near])
        for (x, y), cell in cells.items()
        for near in ((x + 1, y), (x, y + 1))
        if near in cells
    ]
    return list(cells.values()), both_ways(predicate, edges)
