"""Reads siwr's own sketch text: splits it into statements, and each into its parts."""

from __future__ import annotations

import re

from siwr._base.errors import InputError, near_match
from siwr._base.hints import Any
from siwr._base.text import excerpt
from siwr._sketch.expressions import Boolean, Concept, Expression, Numerical, Role, checked_name
from siwr._sketch.formats.expression_reader import ExpressionReader
from siwr._sketch.rules import Rule, read_rule
from siwr._sketch.sketch import OTHER_ACTIONS, Sketch, name_from_source, unused_name
from siwr._sketch.tokens import NAME, QUOTED_TEXT, Cursor, Token, check_size, tokenize, unquote

_KEYWORDS = ("sketch", "summary", "width", "prefer-over", "action", "let", "feature", "rule")


class _Statement:
    """A keyword and all that follows it, on its own line and on those that continue it."""

    def __init__(self, line: str, tokens: list[Token]) -> None:
        self.keyword = tokens[0]
        self.tokens = tokens
        self.indent = _indent(line)
        self.lines = [line.lstrip()[len(self.keyword.text) :]]

    def is_continued_by(self, line: str, first: Token) -> bool:
        if _indent(line) > self.indent:
            return True
        last = self.tokens[-1]
        is_open = not last.is_name and last.text not in ")]}+*"
        return self.keyword.text != "summary" and (is_open or not first.is_name)

    def free_text(self) -> str:
        quoted = re.fullmatch(rf"\s*({QUOTED_TEXT})\s*(?:#.*)?", "\n".join(self.lines))
        if quoted:
            return unquote(quoted[1])
        return " ".join(line.partition("#")[0] for line in self.lines)


def _indent(line: str) -> int:
    line = line.expandtabs()
    return len(line) - len(line.lstrip())


def _starts_statement(tokens: list[Token]) -> bool:
    # Within a statement no name follows one of these words, so they need not be reserved.
    if tokens[0].kind != NAME or tokens[0].text not in _KEYWORDS or len(tokens) < 2:
        return False
    return tokens[1].is_name or (tokens[0].text, tokens[1].text) == ("rule", ":")


def _statements(text: str, source: str | None) -> list[_Statement]:
    statements: list[_Statement] = []
    for number, line in enumerate(text.split("\n"), 1):
        tokens = tokenize(line, number)
        if not tokens or line.lstrip().startswith(";"):
            continue
        first = tokens[0]
        if _starts_statement(tokens):
            statements.append(_Statement(line, tokens))
        elif statements and statements[-1].is_continued_by(line, first):
            statements[-1].tokens += tokens
            statements[-1].lines.append(line)
        elif first.kind == NAME and first.text in _KEYWORDS:
            statements.append(_Statement(line, tokens))
        else:
            hint = near_match(first.text, _KEYWORDS) or (
                f"; a statement starts with one of {', '.join(_KEYWORDS)}, "
                "and a line that continues one is indented"
            )
            raise InputError(f"unknown statement '{excerpt(first.text)}'{hint}", source, number)
    return statements


class _SketchReader:
    def __init__(self, source: str | None) -> None:
        self.source = source
        self.header: dict[str, Any] = {}
        self.actions: list[str] = []
        self.prefer_over: list[str] = []
        self.definitions: dict[str, Concept | Role] = {}
        self.features: dict[str, Boolean | Numerical] = {}
        self.rules: dict[str, Rule] = {}
        self.lines: dict[Expression, int | None] = {}

    def read(self, statement: _Statement) -> None:
        cursor = Cursor(statement.tokens, self.source, "statement")
        keyword = cursor.take()
        if keyword.text in self.header:
            cursor.fail(f"a sketch has only one '{keyword.text}' statement", keyword)
        if keyword.text == "summary":
            self.header["summary"] = statement.free_text()
        elif keyword.text == "action":
            if not cursor.peek().is_name and statement.free_text().strip() != OTHER_ACTIONS:
                cursor.expected("the name of an action")
            self.actions.append(statement.free_text())
        elif keyword.text == "sketch":
            self.header["sketch"] = _new_name(cursor, "sketch", {})
            cursor.expect_end()
        elif keyword.text == "width":
            self.header["width"] = cursor.number("a whole number from 0 up")
            cursor.expect_end()
        elif keyword.text == "prefer-over":
            self.prefer_over.append(_new_name(cursor, "sketch", {}))
            cursor.expect_end()
        elif keyword.text == "let":
            self._let(cursor)
        elif keyword.text == "feature":
            self._feature(cursor)
        else:
            self._rule(cursor)

    def _expression(self, cursor: Cursor) -> Expression:
        cursor.expect("=")
        return ExpressionReader(cursor, self.definitions, self.lines).read()

    def _let(self, cursor: Cursor) -> None:
        token = cursor.peek()
        if token.kind != NAME:
            cursor.expected("a name without quotes")
        name = _new_name(cursor, "definition", self.definitions)
        expression = self._expression(cursor)
        if not isinstance(expression, Concept | Role):
            cursor.fail(f"'{name}' is not a concept or a role: define it with 'feature'", token)
        self.definitions[name] = expression

    def _feature(self, cursor: Cursor) -> None:
        token = cursor.peek()
        name = _new_name(cursor, "feature", self.features)
        expression = self._expression(cursor)
        if not isinstance(expression, Boolean | Numerical):
            cursor.fail(
                f"feature '{name}' is a {type(expression).__name__.lower()}: "
                "put count( ) or empty( ) around it, or define it with 'let'",
                token,
            )
        self.features[name] = expression

    def _has_name(self, cursor: Cursor) -> bool:
        """Of two words in a row, the first is `not`, or else a name whose colon was forgotten."""
        two_words = cursor.peek(1).is_name and not cursor.at("not")
        return cursor.peek().is_name and (cursor.at(":", 1) or two_words)

    def _rule(self, cursor: Cursor) -> None:
        if self._has_name(cursor):
            name = _new_name(cursor, "rule", self.rules)
            cursor.expect(":", "':' after the rule's name")
        else:
            name = unused_name(f"r{len(self.rules) + 1}", self.rules)
            cursor.skip(":")
        self.rules[name] = read_rule(name, cursor, self.features)


def _new_name(cursor: Cursor, what: str, taken: dict[str, Any]) -> str:
    token = cursor.name(f"the name of a {what}")
    if token.text in taken:
        cursor.fail(f"there is already a {what} called '{token.text}'", token)
    return cursor.attempt(token, checked_name, token.text, f"a {what}")


def read_sketch(text: str, source: str | None) -> Sketch:
    check_size(text, source)
    statements = _statements(text, source)
    if not statements:
        raise InputError("the sketch is empty", source)
    reader = _SketchReader(source)
    # Rules go last, so that one may stand above a feature that it names.
    for statement in sorted(statements, key=lambda statement: statement.keyword.text == "rule"):
        reader.read(statement)
    return Sketch(
        reader.features,
        reader.rules.values(),
        name=reader.header.get("sketch") or name_from_source(source),
        definitions=reader.definitions,
        width=reader.header.get("width"),
        summary=reader.header.get("summary", ""),
        actions=reader.actions,
        prefer_over=reader.prefer_over,
        source=source,
        _lines=reader.lines,
    )
