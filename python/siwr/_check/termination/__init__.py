"""Decides from a sketch alone whether its rules can be followed forever."""

from __future__ import annotations

from collections.abc import Callable

from siwr._check.termination.elimination import eliminate
from siwr._check.termination.report import Termination
from siwr._check.termination.sieve import find_cycle
from siwr._sketch import Numerical, Sketch
from siwr._sketch.moves import abstract_rules


def check_termination(sketch: Sketch, tick: Callable[[], object] | None = None) -> Termination:
    """Eliminate rules one by one, and let Sieve decide on those that remain.

    `tick` is called often, and stops the check by raising an exception. A sketch that is too large
    for Sieve raises `TooEntangledError`.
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
