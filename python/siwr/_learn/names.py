"""Names for the parts of a learned sketch, made from the domain's own words."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable

from siwr._model.task import Domain
from siwr._sketch import Boolean, Concept, Expression, Role, Rule, Sketch
from siwr._sketch.expressions import ALL_PAIRS, postorder
from siwr._sketch.formats.expression_reader import CONSTANTS
from siwr._sketch.rules import Change

#: A set with more predicates and names than this is split by a `let`.
_MOST_LEAVES = 3
_LONGEST_STEM = 22
_VERBS = {Change.DEC: "lower", Change.TRUE: "reach", Change.FALSE: "end"}


def goal_relation(node: Expression) -> tuple[str, Expression] | None:
    """For a set that holds a predicate against its own goals: how, and that predicate."""
    if node.op not in ("diff", "and"):
        return None
    first, second = node.operands
    if first.op == "goal" and first.operands[0] is second:
        return "unmet" if node.op == "diff" else "met", second
    if second.op == "goal" and second.operands[0] is first:
        return "stray" if node.op == "diff" else "met", first
    return None


def nouns(node: Expression, domain: Domain) -> tuple[str, ...]:
    """The type of a concept's members, or the two of a role's."""
    if node.op == "primitive":
        parameters = domain.predicates.get(str(node.name))
        if parameters is None:
            return (str(node.name),)
        return tuple(_only(parameters[position].types) for position in node.positions)
    if node.op == "nominal":
        return (_only(domain.constants[str(node.name)]),)
    parts = [nouns(operand, domain) for operand in node.operands]
    if node.op == "and":
        deeper = (
            max(pair, key=lambda noun: len(domain.supertypes[noun]))
            for pair in zip(*parts, strict=True)
        )
        return tuple(deeper)
    if node.op == "or":
        return tuple(_common(one, other, domain) for one, other in zip(*parts, strict=True))
    if node.op in ("some", "projection"):
        return (parts[0][node.positions[0] if node.positions else 0],)
    if node.op == "compose":
        return parts[0][0], parts[1][1]
    if node.op in ("top", "not"):
        return ("object",) * (1 + isinstance(node, Role))
    return parts[0][::-1] if node.op == "inverse" else parts[0]


def _only(types: tuple[str, ...]) -> str:
    return types[0] if len(types) == 1 else "object"


def _common(one: str, other: str, domain: Domain) -> str:
    shared = [name for name in domain.supertypes[one] if name in domain.supertypes[other]]
    return max(shared, key=lambda name: len(domain.supertypes[name]), default="object")


def _words(node: Expression, domain: Domain) -> list[str]:
    """One for each predicate in the set, from the outside in."""
    if relation := goal_relation(node):
        return [f"{relation[0]}_{relation[1].name}"]
    if not node.operands:
        return ["unmet_goals" if node.op == "goal_count" else node.name or "object"]
    first, last = _words(node.operands[0], domain), _words(node.operands[-1], domain)
    if node.operands[0] is ALL_PAIRS:
        return [*last[:-1], f"for_{last[-1]}"]
    if node.op == "goal":
        return [f"goal_{first[0]}"]
    if node.op in ("diff", "not") and not isinstance(node, Boolean):
        denied = last[0].removeprefix("not_") if last[0].startswith("not_") else f"not_{last[0]}"
        is_complement = node.op == "not" or first[0] in domain.supertypes
        return [denied, *last[1:]] if is_complement else [*first, denied]
    return first if len(node.operands) == 1 else [*first, *last]


def _stem(node: Expression, domain: Domain) -> str:
    """A short name. The first predicate says what the set is of, and the last what marks it."""
    words = list(dict.fromkeys(_words(node, domain)))
    while len(words) > 2 and len("_".join(words)) > _LONGEST_STEM:
        del words[-2]
    return "_".join(words)


class _Names:
    def __init__(self, taken: Iterable[str]) -> None:
        self._taken = set(taken)

    def new(self, *words: str) -> str:
        stem = re.sub(r"[^a-z0-9]+", "_", "_".join(words)).strip("_")
        stem = stem if stem[:1].isalpha() else f"x{stem}"
        name, number = stem, 1
        while name in self._taken:
            number += 1
            name = f"{stem}_{number}"
        self._taken.add(name)
        return name


def _is_half(node: Expression) -> bool:
    """Whether it means little without the expression around it."""
    return node.op == "star" or ALL_PAIRS in node.operands


def _worth_naming(features: Iterable[Expression]) -> list[Concept | Role]:
    nodes = postorder(features)
    uses = Counter(operand for node in nodes for operand in node.operands)
    leaves: dict[Expression, int] = {}
    named: list[Concept | Role] = []
    inner = {o for node in nodes if isinstance(node, Concept | Role) for o in node.operands}
    for node in nodes:
        leaves[node] = sum(leaves[operand] for operand in node.operands) or 1
        is_long = node in inner and (
            leaves[node] >= _MOST_LEAVES or goal_relation(node) is not None
        )
        is_repeated = uses[node] > 1 and leaves[node] > 1
        if isinstance(node, Concept | Role) and not _is_half(node) and (is_long or is_repeated):
            named.append(node)
            leaves[node] = 1
    return named


def with_names(sketch: Sketch, domain: Domain) -> Sketch:
    """The sketch with `let`s for its longer sets, and with names for its features and rules."""
    names = _Names([*domain.predicates, *domain.supertypes, *CONSTANTS, "not", "and", "or"])
    sets = _worth_naming(sketch.features.values())
    definitions = {names.new(_stem(node, domain)): node for node in sets}
    prefixes = {"count": "num", "not": "has", "nullary": "is", "goal_count": "num"}
    new = {
        old: names.new(prefixes[root.op], _stem(root, domain))
        for old, root in sketch.features.items()
    }
    rules = []
    for rule in sketch.rules:
        aim, change = rule.effects[0]
        rules.append(
            Rule(
                names.new(_VERBS[change], new[aim].partition("_")[2]),
                [(new[name], value) for name, value in rule.conditions],
                [(new[name], effect) for name, effect in rule.effects],
            )
        )
    return Sketch(
        {new[old]: root for old, root in sketch.features.items()}, rules, definitions=definitions
    )
