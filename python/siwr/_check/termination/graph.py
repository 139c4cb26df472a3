"""The graph of Boolean feature valuations, without listing its nodes or edges.

A valuation is a number whose bit i says that feature i is high. A set of valuations is one big
integer with a bit for each. A rule treats every feature separately, so the image of a whole set
under it takes a few masks and shifts for each feature that it can change.
"""

from __future__ import annotations

from collections.abc import Sequence

from siwr._sketch.moves import FALL, HIGH_TO_HIGH, RISE, STAY_LOW, AbstractRule, Tick


def features_of(rules: Sequence[AbstractRule]) -> list[str]:
    return list(dict.fromkeys(feature for rule in rules for feature in rule.moves))


def one_of(valuations: int) -> int:
    """The set of just the highest member."""
    return 1 << (valuations.bit_length() - 1)


class ValuationGraph:
    """At first all edges of the rules. Edges are removed by narrowing `targets`."""

    def __init__(self, rules: Sequence[AbstractRule], tick: Tick) -> None:
        self.features = features_of(rules)
        self._tick = tick
        size = 1 << len(self.features)
        self.everything = (1 << size) - 1
        self._low, self._high = {}, {}
        for index, feature in enumerate(self.features):
            tick()
            low, period = (1 << (1 << index)) - 1, 2 << index
            while period < size:
                low |= low << period
                period *= 2
            self._low[feature], self._high[feature] = low, self.everything ^ low
        self._distance = {feature: 1 << index for index, feature in enumerate(self.features)}
        #: The valuations in which each rule's edges may end.
        self.targets = {rule: self._image(rule, self.everything, RISE, FALL) for rule in rules}

    def values(self, valuation: int) -> tuple[tuple[str, bool], ...]:
        return tuple((name, bool(valuation & bit)) for name, bit in self._distance.items())

    def after(self, rule: AbstractRule, valuations: int) -> int:
        return self._image(rule, valuations, RISE, FALL) & self.targets[rule]

    def before(self, rule: AbstractRule, valuations: int) -> int:
        return self._image(rule, valuations & self.targets[rule], FALL, RISE)

    def _image(self, rule: AbstractRule, valuations: int, upward: int, downward: int) -> int:
        self._tick()
        for feature, moves in rule.moves.items():
            if not valuations:
                break
            low, high = self._low[feature], self._high[feature]
            if not moves & (RISE | FALL | HIGH_TO_HIGH):
                valuations &= low if moves else 0
            elif not moves & (RISE | FALL | STAY_LOW):
                valuations &= high
            elif moves & (RISE | FALL):
                lows, highs = valuations & low, valuations & high
                valuations = lows if moves & STAY_LOW else 0
                if moves & HIGH_TO_HIGH:
                    valuations |= highs
                if moves & upward:
                    valuations |= lows << self._distance[feature]
                if moves & downward:
                    valuations |= highs >> self._distance[feature]
        return valuations

    def ancestors(self, valuations: int, enough: int) -> int:
        """All that can reach `valuations`, or a part of them that includes `enough`."""
        seen = dict.fromkeys(self.targets, 0)
        while any(known is not valuations for known in seen.values()):
            for rule, known in seen.items():
                if valuations & enough == enough:
                    return valuations
                if known is not valuations:
                    seen[rule] = valuations
                    grown = valuations | self.before(rule, valuations)
                    if grown != valuations:
                        valuations = grown
        return valuations

    def descendants(self, valuations: int) -> tuple[int, int]:
        """All that `valuations` can reach, and those among them that were found last."""
        last, previous = valuations, 0
        while valuations != previous:
            previous = valuations
            for rule in self.targets:
                grown = valuations | self.after(rule, valuations)
                if grown != valuations:
                    last, valuations = grown ^ valuations, grown
        return valuations, last
