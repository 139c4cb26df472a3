"""Sketch rules, and how their conditions and effects are written."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from enum import Enum

from siwr._base.errors import InputError, near_match
from siwr._base.hints import TypeVar
from siwr._base.records import dataclass
from siwr._base.text import excerpt
from siwr._sketch.expressions import Boolean, Expression, Numerical, checked_name
from siwr._sketch.tokens import END, Cursor, Token, spell, tokenize


class Change(Enum):
    """What an effect asks of a feature. Each value is the word that a sketch file uses."""

    TRUE = "true"  #: true afterwards, or above 0
    FALSE = "false"  #: false afterwards, or 0
    INC = "inc"
    DEC = "dec"
    ANY = "any"
    SAME = "same"
    NOT_INC = "not inc"
    NOT_DEC = "not dec"


_NUMERICAL_ONLY = (Change.INC, Change.DEC, Change.NOT_INC, Change.NOT_DEC)
_TRUTH = {True: Change.TRUE, False: Change.FALSE}
_PAPER_MARKS = {
    Change.INC: "↑",
    Change.DEC: "↓",
    Change.ANY: "?",
    Change.SAME: "=",
    Change.NOT_INC: "↓=",
    Change.NOT_DEC: "↑=",
}

Features = Mapping[str, Expression]
Clause = tuple[str, Change]
_V = TypeVar("_V")


@dataclass(frozen=True, init=False)
class Rule:
    """Where all `conditions` hold, a state that all `effects` lead to is a subgoal.

    A feature that the effects do not name must keep its value. Both parts are text or pairs:

        Rule("deliver", "locks = 0, keys > 0", "dec keys, any loaded")
        Rule("deliver", {"locks": False, "keys": True}, {"keys": Change.DEC, "loaded": Change.ANY})
    """

    name: str
    #: True stands for a Boolean that is true and for a number above 0.
    conditions: tuple[tuple[str, bool], ...]
    effects: tuple[tuple[str, Change], ...]

    def __init__(
        self,
        name: str,
        conditions: str | Mapping[str, bool] | Iterable[tuple[str, bool]] = (),
        effects: str | Mapping[str, Change] | Iterable[tuple[str, Change]] = (),
    ) -> None:
        if isinstance(conditions, str):
            cursor = Cursor(tokenize(conditions, None), None, "conditions")
            conditions = _read_conditions(cursor, None)
            cursor.expect_end("',' or the end of the conditions")
        if isinstance(effects, str):
            effects = _read_effects(Cursor(tokenize(effects, None), None, "effects"), None)
        object.__setattr__(self, "name", checked_name(name, "a rule"))
        object.__setattr__(self, "conditions", _pairs(conditions, bool, "condition"))
        object.__setattr__(self, "effects", _pairs(effects, Change, "effect"))


def unmet_conditions(rule: Rule, values: Mapping[str, float]) -> list[str]:
    """The features that keep a rule from applying. One without a value is among them."""
    return [
        name
        for name, wanted in rule.conditions
        if name not in values or bool(values[name]) != wanted
    ]


def rule_text(rule: Rule, features: Features) -> str:
    """`conditions -> effects` as in a sketch file, given the features of its sketch."""
    conditions, effects = (
        ", ".join(_clause_text(name, change, features) for name, change in clauses)
        for clauses in _sides(rule)
    )
    return f"{conditions} -> {effects}".strip()


def effects_text(effects: Iterable[Clause], features: Features) -> str:
    return ", ".join(_clause_text(name, change, features) for name, change in effects)


def rule_notation(rule: Rule, features: Features) -> str:
    """The rule as the paper writes it, such as `{¬b, n>0} ↦ {b, n↓}`."""
    conditions, effects = (
        ", ".join(_clause_notation(name, change, features) for name, change in clauses)
        for clauses in _sides(rule)
    )
    return f"{{{conditions}}} ↦ {{{effects}}}"


def _sides(rule: Rule) -> tuple[Iterable[Clause], Iterable[Clause]]:
    return [(name, _TRUTH[value]) for name, value in rule.conditions], rule.effects


def _pairs(
    given: Mapping[str, _V] | Iterable[tuple[str, _V]], kind: type[_V], what: str
) -> tuple[tuple[str, _V], ...]:
    if not isinstance(given, Iterable):
        raise InputError(f"a rule's {what}s are text or pairs, not {given!r}")
    pairs = []
    for pair in given.items() if isinstance(given, Mapping) else given:
        if not (isinstance(pair, tuple | list) and len(pair) == 2 and isinstance(pair[1], kind)):
            raise InputError(f"each {what} is a feature's name and a {kind.__name__}, not {pair!r}")
        pairs.append((checked_name(pair[0], "a feature"), pair[1]))
    return tuple(dict.fromkeys(pairs))


def _clause_text(name: str, change: Change, features: Features) -> str:
    if change in _PAPER_MARKS:
        return f"{change.value} {spell(name)}"
    if isinstance(features[name], Numerical):
        return f"{spell(name)} {'>' if change is Change.TRUE else '='} 0"
    return spell(name) if change is Change.TRUE else f"not {spell(name)}"


def _clause_notation(name: str, change: Change, features: Features) -> str:
    if change in _PAPER_MARKS:
        return name + _PAPER_MARKS[change]
    if isinstance(features[name], Numerical):
        return name + (">0" if change is Change.TRUE else "=0")
    return name if change is Change.TRUE else f"¬{name}"


def _check_clause(name: str, change: Change, features: Features) -> None:
    if name not in features:
        raise InputError(f"unknown feature '{name}'{near_match(name, features)}")
    if change in _NUMERICAL_ONLY and isinstance(features[name], Boolean):
        raise InputError(
            f"'{change.value}' needs a number, but '{name}' is Boolean: "
            f"write '{name}', 'not {name}' or 'any {name}'"
        )


def check_rule(rule: Rule, features: Features) -> None:
    """Refuse a rule that names an unknown feature, or counts with a Boolean one."""
    for clauses in _sides(rule):
        for name, change in clauses:
            try:
                _check_clause(name, change, features)
            except InputError as error:
                raise InputError(f"rule '{rule.name}': {error.message}") from None


def read_rule(name: str, cursor: Cursor, features: Features) -> Rule:
    """Read `conditions -> effects` up to the end of the cursor."""
    conditions = _read_conditions(cursor, features)
    cursor.expect("->", "',' or '->'")
    return Rule(name, conditions, _read_effects(cursor, features))


def _read_conditions(cursor: Cursor, features: Features | None) -> list[tuple[str, bool]]:
    conditions = []
    for token, change in _read_clauses(cursor, features):
        if change in _PAPER_MARKS:
            cursor.fail(f"'{change.value} {token.text}' is an effect: it goes after '->'", token)
        conditions.append((token.text, change is Change.TRUE))
    return conditions


def _read_effects(cursor: Cursor, features: Features | None) -> list[Clause]:
    effects = [(token.text, change) for token, change in _read_clauses(cursor, features)]
    cursor.expect_end("',' or the end of the rule")
    return effects


def _read_clauses(cursor: Cursor, features: Features | None) -> list[tuple[Token, Change]]:
    clauses = []
    while not cursor.at("->") and cursor.peek().kind != END:
        clauses.append(_read_clause(cursor, features))
        if not cursor.skip(","):
            break
    return clauses


def _read_clause(cursor: Cursor, features: Features | None) -> tuple[Token, Change]:
    # A word is a keyword only in front of another, so a feature may be called `not` or `any`.
    words = ["not"] if cursor.skip("~") else []
    first = cursor.peek()
    while cursor.peek().is_name and cursor.peek(1).is_name:
        words.append(cursor.take().text)
    token = cursor.name("the name of a feature")
    prefix = " ".join(words)
    prefixes = {change.value: change for change in _PAPER_MARKS} | {"not": Change.FALSE}
    if prefix and prefix not in prefixes:
        cursor.fail(
            f"cannot read '{excerpt(prefix)} {token.text}': a comma is missing, "
            f"or '{excerpt(prefix)}' should be one of: {', '.join(prefixes)}",
            first,
        )
    change = prefixes.get(prefix, Change.TRUE)
    compared = not prefix and (cursor.at("=") or cursor.at(">"))
    if compared:
        change = _TRUTH[cursor.take().text == ">"]
        cursor.expect("0", "0 (a rule compares a feature only with 0)")
    if features is not None:
        name = token.text
        cursor.attempt(token, _check_clause, name, change, features)
        if compared and isinstance(features[name], Boolean):
            cursor.fail(f"'{name}' is Boolean: write '{name}' or 'not {name}'", token)
        if not compared and change not in _PAPER_MARKS and isinstance(features[name], Numerical):
            cursor.fail(
                f"'{name}' is a number: write '{name} > 0' or '{name} = 0', "
                f"or in an effect 'dec {name}', 'inc {name}' or 'any {name}'",
                token,
            )
    return token, change
