"""Decides from a sketch alone whether its rules can be followed forever."""

from __future__ import annotations

from collections.abc import Callable

from .._sketch import Numerical, Sketch
from .elimination import eliminate
from .moves import abstract_rules
from .report import CycleStep, EliminationStep, Termination
from .sieve import find_cycle

__all__ = ["CycleStep", "EliminationStep", "Termination", "check_termination"]


def check_termination(sketch: Sketch, tick: Callable[[], object] | None = None) -> Termination:
    """Eliminate rules one by one, and let Sieve decide on those that remain.

    `tick` is called often, and stops the check by raising an exception.
    """
    tick = tick or (lambda: None)
    steps, remaining = eliminate(abstract_rules(sketch), tick)
    cycle = find_cycle(remaining, tick)
    numerical = [name for name, root in sketch.features.items() if isinstance(root, Numerical)]
    return Termination(
        terminating=not cycle,
        steps=tuple(steps),
        remaining=tuple(rule.name for rule in remaining),
        cycle=cycle,
        numerical=tuple(numerical),
    )
