"""A sketch: named features, rules over them, and what it says about itself."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from types import MappingProxyType

from siwr._base.errors import InputError
from siwr._base.hints import Any, TypeVar
from siwr._base.records import dataclass, field, replace
from siwr._base.services import service
from siwr._base.text import counted
from siwr._sketch.expressions import (
    Boolean,
    Concept,
    Expression,
    Numerical,
    Role,
    checked_name,
    postorder,
    replace_leaves,
)
from siwr._sketch.rules import Features, Rule, check_rule, read_rule, unmet_conditions
from siwr._sketch.tokens import Cursor, is_plain_name, tokenize

_E = TypeVar("_E", bound=Expression)

#: The `action` line which says that a domain may have more actions than the sketch lists.
OTHER_ACTIONS = "..."


@dataclass(frozen=True, init=False, repr=False)
class Sketch:
    """Features and the rules over them. `str(sketch)` is the text of its file.

    Rules are `Rule` objects or text, in a list or under their names:

        Sketch({"locks": count(concept("locked"))}, {"unlock": "locks > 0 -> dec locks"})
    """

    features: Mapping[str, Boolean | Numerical]
    rules: tuple[Rule, ...]
    name: str
    #: The `let` statements. They only abbreviate, so equal sketches may differ in them.
    definitions: Mapping[str, Concept | Role] = field(compare=False)
    #: The width that the author claims.
    width: int | None
    summary: str
    #: The text of the `action` statements, which describe the domain that the sketch is for.
    actions: tuple[str, ...]
    #: The sketches that give way to this one where both fit a domain.
    prefer_over: tuple[str, ...]
    source: str | None = field(compare=False)
    #: The line of `source` that first has each predicate or object, for error messages.
    _lines: Mapping[Expression, int | None] = field(compare=False)

    def __init__(
        self,
        features: Mapping[str, Boolean | Numerical] = MappingProxyType({}),
        rules: Mapping[str, str] | Iterable[Rule | str] = (),
        *,
        name: str = "sketch",
        definitions: Mapping[str, Concept | Role] = MappingProxyType({}),
        width: int | None = None,
        summary: str = "",
        actions: Iterable[str] = (),
        prefer_over: Iterable[str] = (),
        source: str | None = None,
        _lines: Mapping[Expression, int | None] = MappingProxyType({}),
    ) -> None:
        if width is not None and (type(width) is not int or not 0 <= width < 10**9):
            raise InputError(f"a width is a whole number from 0 up, not {width!r}")
        features = _named(features, (Boolean, Numerical), "feature")
        definitions = _named(definitions, (Concept, Role), "definition")
        for defined in definitions:
            if not is_plain_name(defined):
                raise InputError(f"the name of a definition is one word, not '{defined}'")
        self.__dict__.update(
            features=features,
            rules=_rules(rules, features),
            name=checked_name(name, "a sketch"),
            definitions=definitions,
            width=width,
            summary=_one_line(summary),
            actions=tuple(map(_one_line, _listed(actions))),
            prefer_over=tuple(checked_name(other, "a sketch") for other in _listed(prefer_over)),
            source=source,
            _lines=dict(_lines),
        )

    def __hash__(self) -> int:
        return hash((self.name, frozenset(self.features.items()), self.rules))

    def __reduce__(self) -> tuple[Any, ...]:
        values: dict[str, Any] = {name: getattr(self, name) for name in self.__match_args__}
        values.update(features=dict(self.features), definitions=dict(self.definitions))
        return partial(Sketch, **values), ()

    def __repr__(self) -> str:
        features, rules = counted(len(self.features), "feature"), counted(len(self.rules), "rule")
        return f"<Sketch {self.name}: {features}, {rules}>"

    def _repr_html_(self) -> str:
        return str(service("sketch in a notebook")(self))

    def __str__(self) -> str:
        return str(service("sketch")(self))


def subexpressions(sketch: Sketch) -> list[Expression]:
    """Those of the definitions and the features, each once and after its operands."""
    return postorder(_roots(sketch))


def applicable_rules(sketch: Sketch, values: Mapping[str, float]) -> list[str]:
    return [rule.name for rule in sketch.rules if not unmet_conditions(rule, values)]


def with_leaves(sketch: Sketch, new_leaf: Callable[[Expression, str], Expression]) -> Sketch:
    """The sketch with each named leaf replaced. An error is blamed on the leaf's line."""

    def located(leaf: Expression) -> Expression:
        try:
            return leaf if leaf.name is None else new_leaf(leaf, leaf.name)
        except InputError as error:
            line = sketch._lines.get(leaf)
            place = "" if line else _user_of(leaf, sketch)
            raise InputError(place + error.message, sketch.source, line) from None

    new: dict[Expression, Any] = replace_leaves(_roots(sketch), located)
    return replace(
        sketch,
        features={name: new[old] for name, old in sketch.features.items()},
        definitions={name: new[old] for name, old in sketch.definitions.items()},
        _lines={new[leaf]: line for leaf, line in sketch._lines.items() if leaf in new},
    )


def _roots(sketch: Sketch) -> list[Expression]:
    return [*sketch.definitions.values(), *sketch.features.values()]


def _user_of(leaf: Expression, sketch: Sketch) -> str:
    users = (name for name, root in sketch.features.items() if leaf in postorder([root]))
    return next((f"feature '{name}': " for name in users), "")


def name_from_source(source: str | None) -> str:
    """What to call a sketch that does not name itself: its file, without folder and suffix."""
    stem = (source or "").replace("\\", "/").rpartition("/")[2].rsplit(".", 1)[0]
    return stem if stem and stem.isprintable() else "sketch"


def unused_name(wanted: str, taken: Mapping[str, object]) -> str:
    name, suffix = wanted, len(taken)
    while name in taken:
        name, suffix = f"{wanted}_{suffix}", suffix + 1
    return name


def _listed(given: Iterable[Any]) -> Iterable[Any]:
    return [given] if isinstance(given, str) or not isinstance(given, Iterable) else given


def _one_line(text: object) -> str:
    if not isinstance(text, str):
        raise InputError(f"expected text, not {text!r}")
    return " ".join(text.split())


def _named(given: Mapping[str, _E], kinds: tuple[type, type], what: str) -> Mapping[str, _E]:
    if not isinstance(given, Mapping):
        raise InputError(f"a sketch's {what}s are a mapping from names to expressions")
    named: dict[str, _E] = {}
    for written, expression in given.items():
        name = checked_name(written, f"a {what}")
        if name in named:
            raise InputError(f"there are two {what}s called '{name}'")
        if not isinstance(expression, kinds):
            wanted = " or a ".join(kind.__name__ for kind in kinds)
            hint = "; wrap it in features.boolean() or features.numerical()" * callable(expression)
            raise InputError(f"{what} '{name}' must be a {wanted}, not {expression!r}{hint}")
        named[name] = expression
    return MappingProxyType(named)


def _rules(given: Mapping[str, str] | Iterable[Rule | str], features: Features) -> tuple[Rule, ...]:
    entries: Iterable[tuple[str | None, object]]
    entries = given.items() if isinstance(given, Mapping) else ((None, r) for r in _listed(given))
    rules: dict[str, Rule] = {}
    for name, rule in entries:
        if isinstance(rule, str):
            name = unused_name(f"r{len(rules) + 1}", rules) if name is None else name
            try:
                rule = read_rule(name, Cursor(tokenize(rule, None), None, "rule"), features)
            except InputError as error:
                raise InputError(f"rule '{name}': {error.message}") from None
        elif not isinstance(rule, Rule):
            raise InputError(f"a rule is a Rule or text like 'n > 0 -> dec n', not {rule!r}")
        elif name is not None:
            rule = Rule(name, rule.conditions, rule.effects)
        check_rule(rule, features)
        if rule.name in rules:
            raise InputError(f"there are two rules called '{rule.name}'")
        rules[rule.name] = rule
    return tuple(rules.values())
