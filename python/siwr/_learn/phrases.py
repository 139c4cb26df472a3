"""Says in plain words what the sets and features of a learned sketch are."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping

from siwr._learn.names import goal_relation, nouns
from siwr._model.task import Domain
from siwr._sketch import Boolean, Expression, Sketch

_EXISTS = "there is some"
_COMPARISONS = {
    "less": "is less than",
    "greater": "is more than",
    "at_least": "is at least",
    "at_most": "is at most",
}
_GOAL_RELATIONS = {
    "unmet": "{} is a goal that does not hold",
    "met": "{} is a goal that holds",
    "stray": "{} holds and is no goal",
}


def explanations(sketch: Sketch, domain: Domain) -> dict[str, str]:
    """A sentence for each `let` and each feature, by its name."""
    names: dict[Expression, str] = {}
    sentences = {}
    for name, node in sketch.definitions.items():
        sentences[name] = f"Each {_Sentence(domain, names).members(node)}."
        names[node] = name
    for name, root in sketch.features.items():
        sentence = _Sentence(domain, names)
        if isinstance(root, Boolean):
            sentences[name] = f"Whether {sentence.truth(root)}."
        elif root.op in ("goal_count", "count"):
            sentences[name] = f"Counts {sentence.counted(root)}."
        else:
            sentences[name] = f"It is {sentence.number(root)}."
    return sentences


class _Sentence:
    """Calls each object by its type, and a second one of that type `block2`."""

    def __init__(self, domain: Domain, names: Mapping[Expression, str]) -> None:
        self._domain = domain
        self._names = names
        self._mentions: Counter[str] = Counter()

    def _new(self, noun: str) -> str:
        self._mentions[noun] += 1
        return noun if self._mentions[noun] == 1 else f"{noun}{self._mentions[noun]}"

    def members(self, node: Expression) -> str:
        subjects = [self._new(noun) for noun in nouns(node, self._domain)]
        subject = subjects[0] if len(subjects) == 1 else f"pair of {' and '.join(subjects)}"
        if node in self._names:
            return f"{subject} in {self._names[node]}"
        return f"{subject} for which {self._claim(node, *subjects)}"

    def counted(self, node: Expression) -> str:
        if node.op == "goal_count":
            return "the goals that do not hold"
        return f"each {self.members(node.operands[0])}"

    def truth(self, node: Expression) -> str:
        """That a Boolean feature is true."""
        if node.op == "nullary":
            return f"{node.name} holds"
        first, last = node.operands[0], node.operands[-1]
        if node.op == "and":
            return f"{self.truth(first)}, and {self.truth(last)}"
        if node.op == "empty":
            return f"there is no {self.members(first)}"
        if node.op != "not":
            return f"{self.number(first)} {_COMPARISONS[node.op]} {self.number(last)}"
        if first.op == "empty":
            return f"there is any {self.members(first.operands[0])}"
        return (
            f"{first.name} does not hold" if first.op == "nullary" else f"not ({self.truth(first)})"
        )

    def number(self, node: Expression) -> str:
        if node.op == "number":
            return str(node.positions[0])
        if node.op == "count":
            return f"the count of {self.counted(node)}"
        if node.op == "sum":
            return " plus ".join(f"({self.number(operand)})" for operand in node.operands)
        start, link, end = node.operands
        steps = f"steps where {self._claim(link, 'this', 'next')}"
        kind = "the sum of the" if node.op.startswith("sum") else "the fewest"
        if node.op == "concept_distance":
            return f"{kind} {steps}, from any {self.members(start)} to any {self.members(end)}"
        if node.op == "sum_concept_distance":
            return f"{kind} {steps}, from any {self.members(start)} to each {self.members(end)}"
        owner = self._new(nouns(start, self._domain)[0])
        here, there = self._claim(start, owner, "x"), self._claim(end, owner, "y")
        return f"{kind} {steps}, over each {owner}, from x where {here} to y where {there}"

    def _atom(self, leaf: Expression, subjects: tuple[str, ...]) -> str:
        given = dict(zip(leaf.positions, subjects, strict=True))
        parameters = enumerate(self._domain.predicates[str(leaf.name)])
        terms = (given.get(place, f"some {each.types[0]}") for place, each in parameters)
        return f"{leaf.name}({', '.join(terms)})"

    def _simple_claim(
        self, node: Expression, subjects: tuple[str, ...], is_true: bool
    ) -> str | None:
        verb = "is" if is_true else "is not"
        subject = subjects[0] if len(subjects) == 1 else f"({', '.join(subjects)})"
        if node in self._names:
            return f"{subject} {verb} in {self._names[node]}"
        if node.op == "primitive" and node.name in self._domain.predicates:
            return f"{self._atom(node, subjects)} {'holds' if is_true else 'does not hold'}"
        if node.op == "goal":
            return f"{self._atom(node.operands[0], subjects)} {verb} a goal"
        if node.op == "nominal":
            return f"{subject} {verb} {node.name}"
        return None if node.operands else f"{subject} {verb} of type {node.name or 'object'}"

    def _denial(self, node: Expression, *subjects: str) -> str:
        simple = self._simple_claim(node, subjects, False)
        if simple:
            return simple
        first, last = node.operands[0], node.operands[-1]
        if node.op in ("not", "inverse"):
            return (
                self._claim(first, *subjects)
                if node.op == "not"
                else self._denial(first, *subjects[::-1])
            )
        if node.op == "or":
            return _both(self._denial(first, *subjects), self._denial(last, *subjects))
        if node.op in ("and", "diff"):
            other = (self._claim if node.op == "diff" else self._denial)(last, *subjects)
            return f"(either {self._denial(first, *subjects)}, or {other})"
        claim = self._claim(node, *subjects)
        return (
            f"(there is no{claim.removeprefix(_EXISTS)})"
            if claim.startswith(_EXISTS)
            else f"not ({claim})"
        )

    def _claim(self, node: Expression, *subjects: str) -> str:
        """That the subjects are a member of the set."""
        if simple := self._simple_claim(node, subjects, True):
            return simple
        if relation := goal_relation(node):
            return _GOAL_RELATIONS[relation[0]].format(self._atom(relation[1], subjects))
        first, last = node.operands[0], node.operands[-1]
        if node.op == "not":
            return self._denial(first, *subjects)
        if node.op == "inverse":
            return self._claim(first, *subjects[::-1])
        if node.op == "or":
            return f"(either {self._claim(first, *subjects)}, or {self._claim(last, *subjects)})"
        if node.op in ("and", "diff", "restrict"):
            return self._conjunction(node, subjects)
        if first.op == "identity" and node.op == "compose":
            return _both(self._claim(first.operands[0], subjects[0]), self._claim(last, *subjects))
        if node.op in ("identity", "toward"):
            claim = self._claim(first, *subjects[: 1 + (node.op == "toward")])
            if node.op == "identity":
                return _both(f"{subjects[0]} is {subjects[1]}", claim)
            return _both(claim, f"(that leads nearer to any {self.members(last)})")
        if node.op in ("star", "plus"):
            return self._chain(node, *subjects)
        position = node.positions[0] if node.op == "projection" else 0
        noun = nouns(first, self._domain)[1 - position]
        order = -1 if position else 1
        if node.op == "projection" and self._is_one_clause(first):
            return self._claim(first, *[subjects[0], f"some {noun}"][::order])
        other = self._new(noun)
        claims = [self._claim(first, *[subjects[0], other][::order])]
        if node.op == "all":
            return f"({self._claim(last, other)} for every {other} such that {claims[0]})"
        if node.op != "projection":
            claims.append(self._claim(last, other, *subjects[1:]))
        return f"{_EXISTS} {other} such that {_both(*claims)}"

    def _is_one_clause(self, node: Expression) -> bool:
        return node in self._names or node.op in ("primitive", "goal") or bool(goal_relation(node))

    def _conjunction(self, node: Expression, subjects: tuple[str, ...]) -> str:
        first, last = node.operands
        say = self._denial if node.op == "diff" else self._claim
        is_type = first.op == "primitive" and first.name not in self._domain.predicates
        if is_type and first.name in ("object", subjects[0].rstrip("0123456789")):
            return say(last, *subjects)  # the subject's name says the rest
        own = subjects[1:] if node.op == "restrict" else subjects
        return _both(self._claim(first, *subjects), say(last, *own))

    def _chain(self, node: Expression, start: str, end: str) -> str:
        [link] = node.operands
        steps = "any number of" if node.op == "star" else "one or more"
        leaf = link.operands[0] if link.op == "goal" else link
        if leaf.op != "primitive":
            return (
                f"{start} leads to {end} by {steps} steps where {self._claim(link, 'this', 'next')}"
            )
        start, end = (start, end) if leaf.positions[0] < leaf.positions[1] else (end, start)
        kind = "steps" if link is leaf else "goals"
        return f"{start} leads to {end} by {steps} {leaf.name} {kind}"


def _both(*claims: str) -> str:
    """A claim with "there is" runs to the sentence's end, so it goes last or in parentheses."""
    *earlier, last = sorted(claims, key=lambda claim: _EXISTS in claim)
    return " and ".join([*(f"({claim})" if _EXISTS in claim else claim for claim in earlier), last])
