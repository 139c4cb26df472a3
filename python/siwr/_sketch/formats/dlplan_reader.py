"""Reads dlplan's policy files, in the positional, the numbered and the named syntax."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from typing import Any, TypeVar

from siwr._base.errors import InputError, near_match
from siwr._base.text import excerpt, fold
from siwr._sketch import expressions
from siwr._sketch.expressions import (
    MAX_DEPTH,
    TOO_DEEP,
    Boolean,
    Concept,
    Expression,
    Kind,
    Numerical,
    Role,
    build,
    checked_name,
)
from siwr._sketch.formats.dlplan_syntax import (
    CONDITIONS,
    CONSTANTS,
    EFFECTS,
    OPERATORS,
    SUMMED,
    padded,
)
from siwr._sketch.rules import Change, Rule
from siwr._sketch.sketch import Sketch, name_from_source, unused_name
from siwr._sketch.tokens import NAME, SYMBOL, Cursor, Token, check_size, is_plain_name

_TOKEN = re.compile(r'([^\s(),:";#]+)|[;#].*|(\S)')
_SECTIONS: dict[str, Kind] = {
    "booleans": Boolean,
    "numericals": Numerical,
    "boolean_features": Boolean,
    "numerical_features": Numerical,
    "concepts": Concept,
    "roles": Role,
}
#: Each rule names every feature that may change, so their product bounds the sketch's size.
_MAX_EFFECTS = 1_000_000

_V = TypeVar("_V")


class _Word(Token):
    """A name that remembers its letter case, which alone may tell two features apart."""

    __slots__ = ("written",)

    def __init__(self, written: str, line: int) -> None:
        super().__init__(NAME, fold(written), line)
        self.written = written


def _tokens(text: str) -> Iterator[Token]:
    for number, line in enumerate(text.split("\n"), 1):
        for word, symbol in _TOKEN.findall(line):
            if word or symbol:
                yield _Word(word, number) if word else Token(SYMBOL, symbol, number)


def _written(token: Token) -> str:
    return token.written if isinstance(token, _Word) else token.text


def _sum(op: str, operands: tuple[Expression, ...]) -> Expression:
    """dlplan's sum, or ours again if the operands are padded as our writer pads them."""
    sources, steps, targets = operands
    if sources.op == targets.op == "or" and sources.operands[1] is targets.operands[1]:
        plain = (sources.operands[0], steps, targets.operands[0])
        if padded(op, plain) == operands:
            return build(op, *plain)
    return build("infinite_if_empty", build(op, *operands), operands[SUMMED[op]])


class _PolicyReader:
    def __init__(self, cursor: Cursor) -> None:
        self.cursor = cursor
        self.features: dict[str, Any] = {}
        self.definitions: dict[str, Any] = {}
        #: For each kind, our name for each of the file's names.
        self.names: dict[Kind, dict[str, str]] = {kind: {} for kind in _SECTIONS.values()}
        self.lines: dict[Expression, int | None] = {}
        self.rules: list[tuple[list[tuple[str, bool]], list[tuple[str, Change]]]] = []

    def read(self) -> None:
        cursor = self.cursor
        if cursor.at("define", 1):
            cursor.fail("this is a PDDL file, not a sketch", cursor.peek())
        self._open({"policy": None})
        while cursor.at("("):
            kind = self._open({**_SECTIONS, "rule": None})
            if kind is None:
                self._rule()
            else:
                self._section(kind)
            cursor.expect(")")
        cursor.expect(")")
        cursor.expect_end()

    def _open(self, keywords: Mapping[str, _V]) -> _V:
        """Read `(:keyword`, and give what the keyword stands for."""
        cursor = self.cursor
        cursor.expect("(")
        wanted = " or ".join(f"':{keyword}'" for keyword in keywords)
        cursor.expect(":", wanted)
        token = cursor.name(wanted)
        if token.text not in keywords:
            hint = near_match(token.text, keywords)
            cursor.fail(f"expected {wanted}, found ':{excerpt(token.text)}'{hint}", token)
        return keywords[token.text]

    def _section(self, kind: Kind) -> None:
        cursor = self.cursor
        names = self.names[kind]
        while cursor.at("(") or cursor.at('"'):
            token = cursor.peek()
            has_name = cursor.skip("(")
            key = _written(cursor.name("a name")) if has_name else str(len(names))
            if key in names:
                cursor.fail(f"there are two {kind.__name__.lower()}s called '{key}'", token)
            cursor.expect('"')
            expression = self._expression(1)
            cursor.expect('"')
            if has_name:
                cursor.expect(")")
            if not isinstance(expression, kind):
                given = type(expression).__name__.lower()
                cursor.fail(f"'{key}' is a {given} among the {kind.__name__.lower()}s", token)
            name = cursor.attempt(token, checked_name, key, "a feature")
            store = self.features if kind in (Boolean, Numerical) else self.definitions
            if name.isdigit():
                name = kind.__name__[0].lower() + name
            elif store is self.definitions and not is_plain_name(name):
                name = "x"
            names[key] = unused_name(name, store)
            store[names[key]] = expression

    def _expression(self, depth: int) -> Expression:
        cursor = self.cursor
        token = cursor.name("an expression")
        if depth > MAX_DEPTH:
            cursor.fail(TOO_DEEP, token)
        if token.text in CONSTANTS:
            return CONSTANTS[token.text]
        if token.text not in OPERATORS:
            hint = near_match(token.text, [*OPERATORS, *CONSTANTS])
            cursor.fail(f"unknown constructor '{excerpt(token.text)}'{hint}", token)
        kind, op = OPERATORS[token.text]
        cursor.expect("(")
        if op in ("primitive", "nominal", "nullary"):
            expression = self._leaf(op)
        else:
            operands = [self._expression(depth + 1)]
            while op != "projection" and self._another_argument():
                operands.append(self._expression(depth + 1))
            positions = self._positions()
            expression = cursor.attempt(
                token, build, op, *operands, positions=positions, spelled=token.text
            )
            if op in SUMMED:
                expression = cursor.attempt(token, _sum, op, expression.operands)
        cursor.skip(",")
        cursor.expect(")")
        if not isinstance(expression, kind):
            wanted, given = kind.__name__.lower(), type(expression).__name__.lower()
            cursor.fail(f"'{token.text}' makes a {wanted}, but has a {given}'s arguments", token)
        return expression

    def _another_argument(self) -> bool:
        """dlplan once allowed a comma after the last one, and published files have some."""
        return self.cursor.skip(",") and not self.cursor.at(")")

    def _positions(self) -> tuple[int, ...]:
        positions = []
        while self._another_argument():
            positions.append(self.cursor.number("a position, counted from 0"))
        return tuple(positions)

    def _leaf(self, op: str) -> Expression:
        token = self.cursor.name("a name")
        positions = self._positions() if op == "primitive" else ()
        leaf: Expression = self.cursor.attempt(
            token, getattr(expressions, op), token.text, *positions
        )
        self.lines.setdefault(leaf, token.line)
        return leaf

    def _rule(self) -> None:
        self._open({"conditions": None})
        conditions = self._clauses(CONDITIONS)
        self._open({"effects": None})
        self.rules.append((conditions, self._clauses(EFFECTS)))

    def _clauses(self, keywords: Mapping[str, tuple[Kind, _V]]) -> list[tuple[str, _V]]:
        clauses = []
        while self.cursor.at("("):
            kind, value = self._open(keywords)
            clauses.append((self._feature(kind), value))
            self.cursor.expect(")")
        self.cursor.expect(")")
        return clauses

    def _feature(self, kind: Kind) -> str:
        token = self.cursor.name("the name or the number of a feature")
        names = self.names[kind]
        if _written(token) in names:
            return names[_written(token)]
        matches = [name for key, name in names.items() if fold(key) == token.text]
        if len(matches) != 1:
            hint = near_match(token.text, names)
            self.cursor.fail(f"unknown {kind.__name__.lower()} feature '{token.text}'{hint}", token)
        return matches[0]


def _our_effects(
    effects: list[tuple[str, Change]], features: Mapping[str, Expression]
) -> list[tuple[str, Change]]:
    """dlplan frees the features that a rule does not name, and we keep them."""
    changed = {name for name, change in effects if change is not Change.SAME}
    named = {name for name, _ in effects}
    kept = [(name, change) for name, change in effects if name in changed]
    return kept + [(name, Change.ANY) for name in features if name not in named]


def read_dlplan(text: str, source: str | None) -> Sketch:
    check_size(text, source)
    reader = _PolicyReader(Cursor(_tokens(text), source, "file"))
    try:
        reader.read()
    except RecursionError:  # the caller's own stack was deep already
        raise InputError("an expression is nested too deeply", source) from None
    if len(reader.rules) * len(reader.features) > _MAX_EFFECTS:
        raise InputError(f"rules times features can be at most {_MAX_EFFECTS:,}", source)
    rules = [
        Rule(f"r{number}", conditions, _our_effects(effects, reader.features))
        for number, (conditions, effects) in enumerate(reader.rules, 1)
    ]
    return Sketch(
        reader.features,
        rules,
        name=name_from_source(source),
        definitions=reader.definitions,
        source=source,
        _lines=reader.lines,
    )
