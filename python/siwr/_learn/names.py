"""Names for the parts of a learned sketch, made from the domain's own words."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from siwr._learn.simplify import simplified
from siwr._model.task import Domain, fluent_predicates
from siwr._sketch import Boolean, Concept, Expression, Role, Rule, Sketch
from siwr._sketch.expressions import build, postorder
from siwr._sketch.formats.expression_reader import CONSTANTS
from siwr._sketch.rules import Change

#: A set with more predicates and names than this is split by a `let`.
_MOST_LEAVES = 3
_LONGEST_STEM = 22
#: What `_words` puts before a predicate.
_QUALIFIERS = re.compile(r"^(not_|unmet_|stray_|met_|goal_)+")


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
    if node.op == "identity":
        return parts[0] * 2
    if node.op in ("some", "all", "projection"):
        return (parts[0][node.positions[0] if node.positions else 0],)
    if node.op == "compose":
        return parts[0][0], parts[1][1]
    if node.op == "top":
        return ("object",)
    return parts[0][::-1] if node.op == "inverse" else parts[0]


def _only(types: tuple[str, ...]) -> str:
    return types[0] if len(types) == 1 else "object"


def _common(one: str, other: str, domain: Domain) -> str:
    shared = [name for name in domain.supertypes[one] if name in domain.supertypes[other]]
    return max(shared, key=lambda name: len(domain.supertypes[name]), default="object")


def lacking(feature: Expression, domain: Domain) -> Expression | None:
    """For a count of the objects of a type that are not in some set: that set."""
    counted = feature.operands[0] if feature.op == "count" else feature
    if feature.op != "count" or counted.op not in ("not", "diff"):
        return None
    whole = counted.operands[0]
    is_type = whole.op == "primitive" and whole.name not in fluent_predicates(domain)
    return counted.operands[-1] if counted.op == "not" or is_type else None


def _is_property(node: Expression, domain: Domain) -> bool:
    """Whether it is a predicate that never changes and serves as a type, such as `truck`."""
    is_unary = node.op == "primitive" and len(domain.predicates.get(str(node.name), ())) == 1
    return is_unary and node.name not in fluent_predicates(domain)


def _is_map_closure(role: Expression) -> bool:
    """Whether it takes any number of steps, each under some condition."""
    return role.op in ("star", "plus") and any(node.op == "restrict" for node in postorder([role]))


def _words(node: Expression, domain: Domain) -> list[str]:
    """One for each property in it and each predicate that can change, from the outside in."""
    if relation := goal_relation(node):
        return [f"{relation[0]}_{relation[1].name}"]
    if not node.operands:
        is_telling = node.name in fluent_predicates(domain) or _is_property(node, domain)
        return [str(node.name)] if is_telling else []
    if node.op == "goal":
        return [f"goal_{node.operands[0].name}"]
    if node.op == "some" and _is_map_closure(node.operands[0]):
        return [f"linked_to_{_stem(node.operands[1], domain)}"]
    if node.op == "and" and _is_property(node.operands[-1], domain):
        return [str(node.operands[-1].name), *_words(node.operands[0], domain)]
    *others, last = (_words(operand, domain) for operand in node.operands)
    is_denied = node.op in ("diff", "empty") or (
        node.op == "not" and node.operands[0].op != "empty"
    )
    if node.op == "not" and node.operands[0].op == "empty":
        last = _words(node.operands[0].operands[0], domain)
    elif is_denied and last:
        # What is denied of the loaded ships is that they are loaded.
        changing = fluent_predicates(domain)
        word = next((w for w in last if _QUALIFIERS.sub("", w) in changing), last[0])
        last = [word.removeprefix("not_") if word.startswith("not_") else f"not_{word}"]
    return [word for words in (*others, last) for word in words]


def _words_by_predicate(node: Expression, domain: Domain) -> list[str]:
    """The first word for each predicate. There is always one."""
    leaves = [str(leaf.name) for leaf in postorder([node]) if leaf.name]
    by_predicate: dict[str, str] = {}
    for word in _words(node, domain) or leaves or ["object"]:
        by_predicate.setdefault(_QUALIFIERS.sub("", word), word)
    return list(by_predicate.values())


def _stem(node: Expression, domain: Domain) -> str:
    """A short name. It keeps the first word, which says what the set is of, and positive ones."""
    if isinstance(node, Boolean) and node.op == "and":
        return "_and_".join(_stem(operand, domain) for operand in node.operands)
    words = _words_by_predicate(node, domain)
    while len(words) > 2 and len("_".join(words)) > _LONGEST_STEM:
        words.remove(max(words[1:], key=lambda word: word.startswith(("not_", "unmet_"))))
    return "_".join(words)


def _gain(feature: Expression, domain: Domain) -> str | None:
    """For a feature that measures a lack: the stem of what there is more of as it falls."""
    node = feature
    if feature.op == "count":
        node = feature.operands[0]
    elif feature.op == "not" and feature.operands[0].op == "empty":
        node = feature.operands[0].operands[0]
    if node.op == "diff" and not goal_relation(node) and _can_change(node.operands[1], domain):
        both = _stem(build("and", *node.operands), domain)
        if both != _stem(node.operands[0], domain):
            return both
    [word, *others] = _words_by_predicate(node, domain)
    qualifier, _, rest = word.partition("_")
    return rest if qualifier in ("unmet", "not") and not others else None


def _can_change(node: Expression, domain: Domain) -> bool:
    if node.op == "goal" or not node.operands:
        return node.name in fluent_predicates(domain)
    return any(_can_change(operand, domain) for operand in node.operands)


def _subject(node: Expression, stem: str, domain: Domain) -> str:
    """The type of the objects that a set or a feature is about, unless the stem says it."""
    while node.op in ("count", "empty", "not"):
        node = node.operands[0]
    noun = nouns(node, domain)[0] if isinstance(node, Concept | Role) else "object"
    return "" if noun == "object" or noun in stem else noun


class _Wording(NamedTuple):
    feature: str
    #: For a rule that lowers it or makes it true.
    doing: str
    #: For one that makes a Boolean false.
    undoing: str | None = None


def _wording(root: Expression, domain: Domain) -> _Wording:
    """A count of the dishes that are not served is `short_of_dish_served`, and its rule is
    `get_dish_served`."""
    if root.op == "goal_count":
        return _Wording("unmet_goals", "meet_goal")
    if root.op.endswith("distance"):
        stem = _stem(root.operands[-1], domain)
        return _Wording(f"distance_to_{stem}", f"approach_{stem}")
    if (wanted := lacking(root, domain)) is not None:
        stem = _stem(wanted, domain)
        subject = _subject(wanted, stem, domain)
        return _Wording(f"short_of_{subject}_{stem}", f"get_{subject}_{stem}")
    stem = _stem(root, domain)
    subject = _subject(root, stem, domain)
    gain = _gain(root, domain)
    mending = gain and f"get_{subject}_{gain}"
    if isinstance(root, Boolean):
        name = f"{'is' if root.op == 'nullary' else 'has'}_{subject}_{stem}"
        return _Wording(name, f"get_{subject}_{stem}", mending or f"end_{subject}_{stem}")
    return _Wording(f"num_{subject}_{stem}", mending or f"reduce_{subject}_{stem}")


def _identifier(words: str) -> str:
    name = re.sub(r"[^a-z0-9]+", "_", words).strip("_")
    return name if name[:1].isalpha() else f"x{name}"


class _Names:
    def __init__(self, taken: Iterable[str]) -> None:
        self._taken = set(taken)

    def new(self, *words: str) -> str:
        stem = _identifier("_".join(words))
        name, number = stem, 1
        while name in self._taken:
            number += 1
            name = f"{stem}_{number}"
        self._taken.add(name)
        return name

    def for_set(self, node: Expression, domain: Domain) -> str:
        """If its stem is taken, another of its words goes in front: `door_open` beside `open`."""
        stem = _stem(node, domain)
        words = [_subject(node, stem, domain), *(leaf.name for leaf in postorder([node]))]
        stems = [stem, *(f"{word}_{stem}" for word in words if word and word not in stem)]
        return self.new(next((new for new in stems if _identifier(new) not in self._taken), stem))


def _worth_naming(features: Sequence[Expression], domain: Domain) -> list[Concept | Role]:
    nodes = postorder(features)
    uses = Counter(operand for node in nodes for operand in node.operands)
    leaves: dict[Expression, int] = {}
    named: list[Concept | Role] = []
    # A set that stands alone in a feature has that feature's name.
    inner = {o for node in nodes if node.op not in ("count", "empty") for o in node.operands}
    wanted = {lacking(feature, domain) for feature in features}
    for node in nodes:
        leaves[node] = sum(leaves[operand] for operand in node.operands) or 1
        is_long = node in inner and (
            leaves[node] >= _MOST_LEAVES or goal_relation(node) is not None
        )
        stands_out = (uses[node] > 1 or node in wanted) and leaves[node] > 1
        # These mean little without the expression around them.
        is_half = node.op in ("star", "not", "identity")
        if isinstance(node, Concept | Role) and not is_half and (is_long or stands_out):
            named.append(node)
            leaves[node] = 1
    return named


def with_names(sketch: Sketch, domain: Domain) -> Sketch:
    """The sketch in a simple form, with `let`s for its longer sets, and with names for its features
    and rules. A rule is named for its first effect."""
    names = _Names([*domain.predicates, *domain.supertypes, *CONSTANTS, "not", "and", "or"])
    roots: dict[str, Any] = {old: simplified(root) for old, root in sketch.features.items()}
    sets = _worth_naming(list(roots.values()), domain)
    definitions = {names.for_set(node, domain): node for node in sets}
    wording = {old: _wording(root, domain) for old, root in roots.items()}
    new = {old: names.new(words.feature) for old, words in wording.items()}
    rules = []
    for rule in sketch.rules:
        aim, change = rule.effects[0]
        _, doing, undoing = wording[aim]
        rules.append(
            Rule(
                names.new(undoing if change is Change.FALSE and undoing else doing),
                [(new[name], value) for name, value in rule.conditions],
                [(new[name], effect) for name, effect in rule.effects],
            )
        )
    return Sketch({new[old]: root for old, root in roots.items()}, rules, definitions=definitions)
