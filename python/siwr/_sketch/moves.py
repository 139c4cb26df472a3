"""What a rule lets each feature do.

A feature makes one of six moves between two states. "Low" is false or 0, and "high" is true or
above 0, infinity included. Every condition and effect allows some of the six, and a rule allows
those that all of its parts do. Infinity needs no move of its own: no value, infinite or not, can
decrease forever.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping

from siwr._sketch.expressions import Boolean
from siwr._sketch.rules import Change
from siwr._sketch.sketch import Sketch

Tick = Callable[[], object]

STAY_LOW, RISE, FALL, STAY_HIGH, GROW, SHRINK = (1 << bit for bit in range(6))

KEEP = STAY_LOW | STAY_HIGH
UP = RISE | GROW
DOWN = FALL | SHRINK
HIGH_TO_HIGH = STAY_HIGH | GROW | SHRINK
FROM_LOW = STAY_LOW | RISE
FROM_HIGH = FALL | HIGH_TO_HIGH

_ALLOWED = {
    Change.TRUE: RISE | HIGH_TO_HIGH,
    Change.FALSE: STAY_LOW | FALL,
    Change.INC: UP,
    Change.DEC: DOWN,
    Change.ANY: KEEP | UP | DOWN,
    Change.SAME: KEEP,
    Change.NOT_INC: KEEP | DOWN,
    Change.NOT_DEC: KEEP | UP,
}


class AbstractRule:
    def __init__(self, name: str, moves: Mapping[str, int]) -> None:
        self.name = name
        #: The moves of each feature that the rule names. All others keep their values.
        self.moves = moves

    def can(self, feature: str, moves: int) -> bool:
        return bool(self.moves.get(feature, KEEP) & moves)

    def must(self, feature: str, moves: int) -> bool:
        return not self.can(feature, ~moves)


def abstract_rules(sketch: Sketch) -> list[AbstractRule]:
    rules = []
    for rule in sketch.rules:
        moves: dict[str, int] = {}
        for name, change in rule.effects:
            impossible = GROW | SHRINK if isinstance(sketch.features[name], Boolean) else 0
            moves[name] = moves.get(name, ~impossible) & _ALLOWED[change]
        for name, value in rule.conditions:
            moves[name] = moves.get(name, KEEP) & (FROM_HIGH if value else FROM_LOW)
        rules.append(AbstractRule(rule.name, moves))
    return rules
