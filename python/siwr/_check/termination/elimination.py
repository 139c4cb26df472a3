"""The paper's rule elimination: removes rules that can be followed only finitely often.

The paper counts a Boolean as changed only where a condition and an effect disagree, which is
unsound. Here a rule must be sure to make progress, and any rule that might undo it stands in
its way: through `any`, or through an effect without a condition.
"""

from __future__ import annotations

from collections.abc import Sequence

from siwr._check.termination.report import EliminationStep, Progress
from siwr._sketch.moves import (
    DOWN,
    FALL,
    FROM_HIGH,
    FROM_LOW,
    RISE,
    UP,
    AbstractRule,
    Tick,
)

#: Each kind of progress, with the moves that make it and those that undo it.
_PROGRESS: dict[Progress, tuple[int, int]] = {
    "falls": (FALL, RISE),
    "rises": (RISE, FALL),
    "decreases": (DOWN, UP),
}


def eliminate(
    rules: Sequence[AbstractRule], tick: Tick
) -> tuple[list[EliminationStep], list[AbstractRule]]:
    """The steps of the proof, and the rules that it leaves."""
    steps, remaining = [], []
    for rule in rules:
        stuck = [feature for feature, moves in rule.moves.items() if not moves]
        if stuck:
            steps.append(EliminationStep(rule.name, stuck[0], "impossible"))
        else:
            remaining.append(rule)
    # Steps that need no settled feature are easier to read, so they go first.
    while _sweep(remaining, set(), steps, tick) or _sweep(
        remaining, _settled(remaining), steps, tick
    ):
        pass
    return steps, remaining


def _settled(rules: Sequence[AbstractRule]) -> set[str]:
    """The features that cross between low and high one way at most, so finitely often."""
    named = {feature for rule in rules for feature in rule.moves}
    rising = {feature for rule in rules for feature, moves in rule.moves.items() if moves & RISE}
    falling = {feature for rule in rules for feature, moves in rule.moves.items() if moves & FALL}
    return named - (rising & falling)


def _sweep(
    remaining: list[AbstractRule], settled: set[str], steps: list[EliminationStep], tick: Tick
) -> bool:
    """Move what can be eliminated from `remaining` to `steps`, and tell whether anything was."""
    before = len(remaining)
    for rule in list(remaining):
        tick()
        step = _step(rule, remaining, settled)
        if step is not None:
            steps.append(step)
            remaining.remove(rule)
    return len(remaining) < before


def _step(
    rule: AbstractRule, remaining: Sequence[AbstractRule], settled: set[str]
) -> EliminationStep | None:
    for feature in rule.moves:
        for progress, (making, undoing) in _PROGRESS.items():
            if not rule.must(feature, making):
                continue
            excluded = []
            for rival in (other for other in remaining if other.can(feature, undoing)):
                separator = _separator(rule, rival, settled)
                if separator is None:
                    break
                excluded.append((rival.name, separator))
            else:
                return EliminationStep(rule.name, feature, progress, tuple(excluded))
    return None


def _separator(rule: AbstractRule, rival: AbstractRule, settled: set[str]) -> str | None:
    """A settled feature that one rule needs low and the other high."""
    for feature in rule.moves:
        for ours, theirs in ((FROM_LOW, FROM_HIGH), (FROM_HIGH, FROM_LOW)):
            if feature in settled and rule.must(feature, ours) and rival.must(feature, theirs):
                return feature
    return None
