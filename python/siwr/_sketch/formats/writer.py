"""Writes sketches and expressions as siwr's own text."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping

from siwr._base.errors import InputError
from siwr._sketch.expressions import (
    COMPARISONS,
    Boolean,
    Concept,
    Expression,
    Role,
    atom_parts,
    postorder,
)
from siwr._sketch.formats.expression_reader import CONSTANTS, INFIX, POSTFIX
from siwr._sketch.rules import rule_text
from siwr._sketch.sketch import OTHER_ACTIONS, Sketch, subexpressions, unused_name
from siwr._sketch.tokens import plain_start, quote, spell

_LINE_LENGTH = 100
#: A repeated subexpression longer than this gets a `let`, so the text stays linear in size.
_LONGEST_REPEAT = 32

_SYMBOLS = {op: symbol for symbol, op in (INFIX | POSTFIX).items()}
_ARITHMETIC = {"sum": "+", **{op: symbol for symbol, op in COMPARISONS.items()}}
_CONSTANT_NAMES = {constant: name for name, constant in CONSTANTS.items()}


class _Texts:
    """The text of each node so far. A node is added after its operands."""

    def __init__(self, definitions: Mapping[str, Expression]) -> None:
        self.of: dict[Expression, str] = {}
        self._definitions = definitions
        self._named: set[Expression] = set()

    def add(self, node: Expression) -> None:
        self.of[node] = self._compound(node) if node.operands else self._leaf(node)

    def let(self, name: str, node: Expression) -> str:
        statement = f"let {name} = {self.of[node]}"
        if node not in self._named:
            self._named.add(node)
            self.of[node] = name
        return statement

    def _leaf(self, node: Expression) -> str:
        if node.function is not None:
            return f"python({getattr(node.function, '__name__', '...')})"
        if node.op == "number":
            return self._padded(node)
        if node.name is None:
            name = _CONSTANT_NAMES[node]
            return f"{name}()" if name in self._definitions or name == "goal_count" else name
        if node.op == "nominal":
            return f"{{{spell(node.name)}}}"
        if node.op == "nullary":
            return f"holds({spell(node.name)})"
        hidden = isinstance(node, Concept) and isinstance(self._definitions.get(node.name), Role)
        name = quote(node.name) if hidden else spell(node.name)
        return f"{name}[{','.join(map(str, node.positions))}]"

    def _padded(self, number: Expression) -> str:
        """The number with enough leading zeros not to be taken for a `let` of that name."""
        text = str(number.positions[0])
        while text in self._definitions:
            text = f"0{text}"
        return text

    def _compound(self, node: Expression) -> str:
        first = node.operands[0]
        infix = set(INFIX.values())
        if node.op == "atom":
            predicate, objects, in_goal = atom_parts(node)
            text = f"holds({spell(str(predicate.name))}({', '.join(map(spell, objects))}))"
            return f"goal({text})" if in_goal else text
        if node.op in _ARITHMETIC:
            right = self._grouped(node.operands[1], {"sum"} & {node.op})
            return f"{self.of[first]} {_ARITHMETIC[node.op]} {right}"
        if node.op in infix:
            left = self._grouped(first, infix - {node.op})
            symbol = node.op if isinstance(node, Boolean) else _SYMBOLS[node.op]
            return f"{left} {symbol} {self._grouped(node.operands[1], infix)}"
        if node.op == "not":
            return ("not " if isinstance(node, Boolean) else "~") + self._grouped(
                first, infix | {*_ARITHMETIC}
            )
        if node.op == "projection" or node.op in _SYMBOLS:
            suffix = _SYMBOLS.get(node.op) or f"[{node.positions[0]}]"
            return self._grouped(first, infix | {"not"}) + suffix
        return f"{node.op}({', '.join(self.of[operand] for operand in node.operands)})"

    def _grouped(self, node: Expression, looser: set[str]) -> str:
        needs_parentheses = node.op in looser and node not in self._named
        return f"({self.of[node]})" if needs_parentheses else self.of[node]


def abbreviate(expression: Expression) -> str:
    """The expression on one line, cut short if it is long."""
    texts = _Texts({})
    for node in postorder([expression]):
        texts.add(node)
        if len(texts.of[node]) > 2 * _LINE_LENGTH:
            texts.of[node] = texts.of[node][: 2 * _LINE_LENGTH] + "..."
    return texts.of[expression]


def refuse_python_features(sketch: Sketch) -> None:
    for name, feature in sketch.features.items():
        if any(node.op == "python" for node in postorder([feature])):
            raise InputError(f"feature '{name}' is a Python function, which has no form as text")


def write_sketch(sketch: Sketch) -> str:
    refuse_python_features(sketch)
    texts = _Texts(sketch.definitions)
    definitions = _definitions(sketch, texts)
    paragraphs = [
        _header(sketch),
        [f"action {_free_text(action)}" for action in sketch.actions],
        definitions,
        [f"feature {spell(name)} = {texts.of[root]}" for name, root in sketch.features.items()],
        [_rule(spell(rule.name), rule_text(rule, sketch.features)) for rule in sketch.rules],
    ]
    return "\n\n".join("\n".join(lines) for lines in paragraphs if lines) + "\n"


def write_with_comments(
    sketch: Sketch, comments: Mapping[str, str], sections: Mapping[str, str]
) -> str:
    """With `comments` above the definitions and features of their names, and with those of
    `sections` below the "header" and above the "rules" and the "actions"."""

    def paragraph(statements: list[str], comment: str = "") -> list[str]:
        return statements and _comment(comment) + [
            line for each in statements for line in _lines(each)
        ]

    texts = _Texts(sketch.definitions)
    definitions = [(line.split()[1], line) for line in _definitions(sketch, texts)]
    features = [
        (name, f"feature {spell(name)} = {texts.of[root]}")
        for name, root in sketch.features.items()
    ]
    rules = [
        f"rule {spell(rule.name)}: {rule_text(rule, sketch.features)}" for rule in sketch.rules
    ]
    paragraphs = [
        _header(sketch),
        _comment(sections["header"]),
        *(
            [each for name, line in group for each in paragraph([line], comments.get(name, ""))]
            for group in (definitions, features)
        ),
        paragraph(rules, sections["rules"]),
        paragraph(
            [f"action {_free_text(action)}" for action in sketch.actions], sections["actions"]
        ),
    ]
    return "\n\n".join("\n".join(lines) for lines in paragraphs if lines) + "\n"


def _comment(text: str) -> list[str]:
    import textwrap  # only learning pays for it

    wrapped = textwrap.wrap(text, _LINE_LENGTH - 2, break_long_words=False, break_on_hyphens=False)
    return [f"# {line}" for line in wrapped]


def _lines(statement: str) -> list[str]:
    """A long statement is broken before its arrow, and between its parts outside parentheses."""
    if len(statement) <= _LINE_LENGTH or '"' in statement:
        return [statement]
    parts, depth, breaks = [""], 0, ("->", "=", "and", "or", *INFIX)
    for word in statement.split(" "):
        if depth == 0 and (parts[-1].endswith((",", ":")) or word in breaks):
            parts.append("")
        parts[-1] += f" {word}"
        depth += sum(map(word.count, "([")) - sum(map(word.count, ")]"))
    lines = [parts[0].lstrip()]
    for part in parts[1:]:
        if part.startswith(" ->") or len(lines[-1] + part) > _LINE_LENGTH:
            lines.append("   ")
        lines[-1] += part
    return lines


def _header(sketch: Sketch) -> list[str]:
    lines = [f"sketch {spell(sketch.name)}"]
    if sketch.summary:
        lines.append(f"summary {_free_text(sketch.summary)}")
    if sketch.width is not None:
        lines.append(f"width {sketch.width}")
    return lines + [f"prefer-over {spell(other)}" for other in sketch.prefer_over]


def _free_text(text: str) -> str:
    is_plain = text == OTHER_ACTIONS or (plain_start(text) and "#" not in text)
    return text if is_plain else quote(text)


def _definitions(sketch: Sketch, texts: _Texts) -> list[str]:
    """The `let` statements: the sketch's own, and one for each long repeat."""
    nodes = subexpressions(sketch)
    uses = Counter(operand for node in nodes for operand in node.operands)
    names: dict[Expression, list[str]] = {}
    for name, defined in sketch.definitions.items():
        names.setdefault(defined, []).append(name)
    # A new name must not hide a predicate either.
    taken = dict.fromkeys([*sketch.definitions, *(node.name or "" for node in nodes)])
    lines: list[str] = []
    for node in nodes:
        texts.add(node)
        is_long_repeat = uses[node] > 1 and len(texts.of[node]) > _LONGEST_REPEAT
        if is_long_repeat and node not in names and isinstance(node, Concept | Role):
            name = unused_name(f"x{len(lines) + 1}", taken)
            taken[name] = None
            names[node] = [name]
        lines += [texts.let(name, node) for name in names.get(node, ())]
    return lines


def _rule(name: str, text: str) -> str:
    line = f"rule {name}: {text}"
    # An arrow inside a quoted name is no place to break.
    fits = len(line) <= _LINE_LENGTH or '"' in line
    return line if fits else line.replace(" -> ", "\n    -> ")
