"""Reads one expression of sketch text."""

from __future__ import annotations

from collections.abc import Mapping

from siwr._base.errors import near_match
from siwr._sketch import expressions
from siwr._sketch.expressions import (
    COMPARISONS,
    MAX_DEPTH,
    SIGNATURES,
    TOO_DEEP,
    Expression,
    Numerical,
    Role,
    build,
)
from siwr._sketch.tokens import NAME, Cursor, Token

INFIX = {"&": "and", "|": "or", "\\": "diff"}
#: The same two for Boolean features, though either spelling serves both.
CONNECTIVES = {"and": "and", "or": "or"}
POSTFIX = {"+": "plus", "*": "star"}
CONSTANTS: dict[str, Expression] = {
    "top": expressions.TOP,
    "bottom": expressions.BOTTOM,
    "all_pairs": expressions.ALL_PAIRS,
    "goal_count": expressions.GOAL_COUNT,
}
_FUNCTIONS = SIGNATURES.keys() - {
    "not",
    "projection",
    "sum",
    *INFIX.values(),
    *POSTFIX.values(),
    *COMPARISONS.values(),
}


class ExpressionReader:
    """Resolves names in `definitions`, and notes in `lines` where each leaf first stands."""

    def __init__(
        self,
        cursor: Cursor,
        definitions: Mapping[str, Expression],
        lines: dict[Expression, int | None],
    ) -> None:
        self._cursor = cursor
        self._definitions = definitions
        self._lines = lines

    def read(self) -> Expression:
        try:
            expression = self._expression(1)
        except RecursionError:  # the caller's own stack was deep already
            self._cursor.fail("the expression is nested too deeply", self._cursor.peek())
        self._cursor.expect_end("'&', '|', '\\' or the end of the statement")
        return expression

    def _expression(self, depth: int) -> Expression:
        cursor = self._cursor
        if depth > MAX_DEPTH:
            cursor.fail(TOO_DEEP, cursor.peek())
        left = self._comparison(depth)
        symbol, ops = cursor.peek().text, INFIX | CONNECTIVES
        while any(map(cursor.at, ops)):
            token = cursor.take()
            if ops[token.text] != ops[symbol]:
                cursor.fail(f"'{symbol}' and '{token.text}' need parentheses to be mixed", token)
            left = cursor.attempt(
                token, build, ops[symbol], left, self._comparison(depth), spelled=symbol
            )
        if cursor.at("-"):
            cursor.fail(
                "the difference is written '\\', since names may contain '-'", cursor.peek()
            )
        return left

    def _comparison(self, depth: int) -> Expression:
        """An operand, a sum, or two sums compared. `not` before a number negates the comparison."""
        cursor = self._cursor
        negations = []
        while cursor.at("~") or (cursor.at("not") and self._operand_follows()):
            negations.append(cursor.take())
        # Sums are read here, since each call takes from the depth that Python allows.
        terms, comparison = [self._operand(depth)], None
        while isinstance(terms[-1], Numerical):
            token = cursor.peek()
            if cursor.skip("+"):
                terms[-1] = cursor.attempt(
                    token, build, "sum", terms[-1], self._operand(depth), spelled="+"
                )
            elif comparison is None and any(map(cursor.skip, [*COMPARISONS, "!="])):
                comparison = token
                terms.append(self._operand(depth))
            else:
                break
        operand = terms[0]
        if comparison:
            op = COMPARISONS[comparison.text.removeprefix("!")]
            operand = cursor.attempt(comparison, build, op, *terms, spelled=comparison.text)
            negations += [comparison] * (comparison.text == "!=")
        for negation in negations:
            operand = cursor.attempt(negation, build, "not", operand, spelled=negation.text)
        return operand

    def _operand(self, depth: int) -> Expression:
        cursor = self._cursor
        token = cursor.peek()
        if cursor.skip("("):
            operand = self._expression(depth + 1)
            cursor.expect(")")
        elif token.kind == NAME and token.text in _FUNCTIONS and cursor.at("(", 1):
            cursor.take()
            cursor.take()
            arguments = [self._expression(depth + 1)]
            while cursor.skip(","):
                arguments.append(self._expression(depth + 1))
            cursor.expect(")", "',' or ')'")
            operand = cursor.attempt(token, build, token.text, *arguments)
        else:
            operand = self._leaf()
        return self._postfixes(operand)

    def _operand_follows(self) -> bool:
        cursor = self._cursor
        return cursor.peek(1).is_name or any(cursor.at(symbol, 1) for symbol in "({~")

    def _postfixes(self, operand: Expression) -> Expression:
        cursor = self._cursor
        while True:
            token = cursor.peek()
            if cursor.at("["):
                positions = self._positions()
                operand = cursor.attempt(
                    token, build, "projection", operand, positions=positions, spelled="[ ]"
                )
            elif not isinstance(operand, Numerical) and any(map(cursor.skip, POSTFIX)):
                op = POSTFIX[token.text]
                operand = cursor.attempt(token, build, op, operand, spelled=token.text)
            else:
                return operand

    def _positions(self) -> tuple[int, ...]:
        cursor = self._cursor
        cursor.expect("[")
        positions = [cursor.number("a position, counted from 0")]
        while cursor.skip(","):
            positions.append(cursor.number("a position, counted from 0"))
        cursor.expect("]", "',' or ']'")
        return tuple(positions)

    def _leaf(self) -> Expression:
        cursor = self._cursor
        if cursor.skip("{"):
            return self._objects()
        token = cursor.name("an expression")
        name = token.text
        if cursor.skip("("):
            return self._call(token)
        defined = self._definitions.get(name) if token.kind == NAME else None
        if cursor.at("[") and not (isinstance(defined, Role) and cursor.at("]", 2)):
            leaf = cursor.attempt(token, expressions.primitive, name, *self._positions())
            return self._noted(leaf, token)
        if defined is not None:
            return defined
        if name.isascii() and name.isdigit() and token.kind == NAME and len(name) < 20:
            number: Expression = cursor.attempt(token, expressions.as_expression, int(name))
            return number
        if name not in CONSTANTS:
            hint = near_match(name, [*self._definitions, *CONSTANTS]) or (
                f"; a predicate is written {name}[0], {name}[0,1] or holds({name})"
            )
            cursor.fail(f"no 'let' above this line defines '{name}'{hint}", token)
        return CONSTANTS[name]

    def _call(self, function: Token) -> Expression:
        cursor = self._cursor
        if function.text == "holds":
            leaf = self._atom()
        elif function.text in CONSTANTS:
            leaf = CONSTANTS[function.text]
        else:
            hint = near_match(function.text, [*_FUNCTIONS, "holds"]) or (
                f"; a predicate is written {function.text}[0] or {function.text}[0,1], "
                f"and one atom holds({function.text}(a, b))"
            )
            cursor.fail(f"unknown function '{function.text}'{hint}", function)
        cursor.expect(")")
        return leaf

    def _atom(self) -> Expression:
        """`p`, `p(a, b)`, or `p a b` as in PDDL."""
        cursor = self._cursor
        token, objects = cursor.name("the name of a predicate"), []
        is_bracketed = cursor.skip("(")
        while cursor.skip(",") or cursor.peek().is_name:
            objects.append(cursor.name("the name of an object").text)
        if is_bracketed:
            cursor.expect(")", "',' or ')'")
        atom = cursor.attempt(token, expressions.atom, token.text, objects)
        for leaf in atom.operands or [atom]:
            self._noted(leaf, token)
        return atom

    def _objects(self) -> Expression:
        cursor = self._cursor
        union = None
        while union is None or cursor.skip(","):
            token = cursor.name("the name of an object")
            one = self._noted(cursor.attempt(token, expressions.nominal, token.text), token)
            union = one if union is None else cursor.attempt(token, build, "or", union, one)
        cursor.expect("}", "',' or '}'")
        return union

    def _noted(self, leaf: Expression, token: Token) -> Expression:
        self._lines.setdefault(leaf, token.line)
        return leaf
