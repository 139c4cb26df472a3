"""The verdict on termination, with its proof or its cycle."""

from __future__ import annotations

from collections.abc import Collection
from typing import Literal

from siwr._base.records import dataclass

Progress = Literal["decreases", "falls", "rises", "impossible"]

_LONGEST_SHOWN = 60


@dataclass(frozen=True)
class EliminationStep:
    """Why `rule` is followed only finitely often, given that the rules before it are."""

    rule: str
    feature: str
    #: What the rule always does to the feature. It "falls" to false or 0 and "rises" from there.
    #: "impossible" means that the rule asks contradictory things of it.
    progress: Progress
    #: Each rule that could undo this, with a settled feature on which their conditions differ.
    excluded: tuple[tuple[str, str], ...] = ()


@dataclass(frozen=True)
class CycleStep:
    """A rule of a cycle, and the features before it: True for true or above 0."""

    rule: str
    before: tuple[tuple[str, bool], ...]


@dataclass(frozen=True)
class Termination:
    """Whether every sequence of feature values that follows the rules is finite."""

    terminating: bool
    #: The rules that elimination removed, in order. This is the proof if none remain.
    steps: tuple[EliminationStep, ...]
    #: The rules that were left for Sieve to decide.
    remaining: tuple[str, ...]
    #: Rules that can be followed round and round. Empty if the sketch terminates.
    cycle: tuple[CycleStep, ...]
    #: The features that are numbers.
    numerical: tuple[str, ...]

    def __bool__(self) -> bool:
        return self.terminating

    def __str__(self) -> str:
        if not self.terminating:
            return "\n".join(self._cycle_lines())
        if not self.steps and not self.remaining:
            return "The sketch terminates: it has no rules."
        lines = ["The sketch terminates. Each rule can be followed only finitely often:"]
        for number, step in enumerate(self.steps, 1):
            lines.append(f"  {number}. {_explain(step, self.numerical)}.")
        if self.remaining:
            lines.append(
                f"  {len(self.steps) + 1}. {', '.join(self.remaining)} cannot be eliminated "
                "one by one, but Sieve finds no cycle that they can repeat forever."
            )
        return "\n".join(lines)

    def _cycle_lines(self) -> list[str]:
        lines = ["The sketch does not terminate. Its rules allow this cycle forever:"]
        for number, step in enumerate(self.cycle[:_LONGEST_SHOWN], 1):
            values = ", ".join(_value(*pair, self.numerical) for pair in step.before)
            lines.append(f"  {number}. {step.rule}" + (f", from {values}" if values else ""))
        if len(self.cycle) > _LONGEST_SHOWN:
            lines.append(f"  ... and {len(self.cycle) - _LONGEST_SHOWN} more steps")
        return [*lines, "Each number that the cycle decreases, it can also increase."]


def _value(feature: str, high: bool, numerical: Collection[str]) -> str:
    if feature in numerical:
        return f"{feature} > 0" if high else f"{feature} = 0"
    return feature if high else f"not {feature}"


def _explain(step: EliminationStep, numerical: Collection[str]) -> str:
    feature = step.feature
    if step.progress == "impossible":
        return f"{step.rule} contradicts itself on {feature}, so it is never followed"
    low, high = ("0", "positive") if feature in numerical else ("false", "true")
    does, undo = {
        "decreases": (f"decreases {feature}", "increase it"),
        "falls": (f"makes {feature} {low}", f"make it {high}"),
        "rises": (f"makes {feature} {high}", f"make it {low}"),
    }[step.progress]
    if not step.excluded:
        return f"{step.rule} {does}, and no remaining rule can {undo}"
    rivals = ", ".join(rival for rival, _ in step.excluded)
    settled = " or ".join(dict.fromkeys(separator for _, separator in step.excluded))
    return (
        f"{step.rule} {does}; only {rivals} can {undo}, "
        f"under the opposite condition on {settled}, which in the end stays as it is"
    )
