"""What is legal in a sketch, but likely a slip."""

from __future__ import annotations

from siwr._base.memo import by_identity
from siwr._sketch.moves import abstract_rules
from siwr._sketch.rules import Change, Rule, rule_text
from siwr._sketch.sketch import Sketch
from siwr._sketch.tokens import spell


@by_identity
def doubts(sketch: Sketch) -> list[str]:
    """A note for each rule that can never be satisfied, and each feature that no rule uses."""
    notes = []
    for rule, abstract in zip(sketch.rules, abstract_rules(sketch), strict=True):
        for name in [name for name, moves in abstract.moves.items() if not moves][:1]:
            conditions = [condition for condition in rule.conditions if condition[0] == name]
            effects = [effect for effect in rule.effects if effect[0] == name]
            text = rule_text(Rule(rule.name, conditions, effects), sketch.features)
            notes.append(
                f"The rule '{rule.name}' can never be satisfied: `{text}` contradicts itself."
            )
    if not sketch.rules:
        return notes
    tested = {name for rule in sketch.rules for name, _ in rule.conditions}
    changes = [dict(rule.effects) for rule in sketch.rules]
    for name in (name for name in sketch.features if name not in tested):
        if not any(name in each for each in changes):
            notes.append(
                f"No rule uses the feature '{name}', so every rule must keep its value. "
                f"Remove it, or write `same {spell(name)}` in a rule if that is meant."
            )
        elif all(each.get(name) is Change.ANY for each in changes):
            notes.append(f"No rule uses the feature '{name}': all of them let it do anything.")
    return notes
