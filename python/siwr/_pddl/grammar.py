"""Parsing one section with the grammar of the `pddl` package.

The package's own transformer is left out, since it merges repeated effects, holds things in
sets and forgets lines. So is its lexer, which reserves keywords and allows only ASCII names.
"""

from __future__ import annotations

import functools
import io
import re
from collections.abc import Collection, Iterator

import lark
from lark import Lark, Token, Tree, UnexpectedToken

from siwr._base.errors import SiwrError, near_match
from siwr._base.text import excerpt
from siwr._pddl.cache import cached, grammar_path
from siwr._pddl.names import NUMBER, check_name
from siwr._pddl.source import MAX_AND_CHAIN, MAX_DEPTH, TOKEN, Section, Source

Node = Tree[Token]

# Legal or common PDDL that the package's grammar leaves out.
_AMENDMENTS = """
?section: types | constants | predicates | functions | structure_def | goal
%override typed_list_name: NAME* | (NAME+ TYPE_SEP type_def)+ NAME*
%override action_def: LPAR ACTION NAME action_part* RPAR
action_part: PARAMETERS action_parameters | PRECONDITION gd | EFFECT effect
%extend gd: LPAR RPAR
%override effect: LPAR AND effect* RPAR | c_effect | LPAR RPAR
%override cond_effect: effect
%override f_type_def: type_def
"""

_OPERATORS = {"and", "or", "not", "imply", "exists", "forall", "when", "either"}
_NOT_CLASSICAL = {
    **dict.fromkeys(["<", "<=", ">", ">="], "numeric conditions"),
    **dict.fromkeys(["assign", "decrease", "scale-up", "scale-down"], "numeric effects"),
    "oneof": "non-deterministic effects (oneof)",
    "probabilistic": "probabilistic effects",
    "preference": "preferences",
    **dict.fromkeys(
        ["always", "sometime", "within", "at-most-once", "sometime-after", "sometime-before"],
        "trajectory constraints",
    ),
}
_NOT_CLASSICAL_PARTS = {
    ":duration": "durative actions",
    ":observe": "sensing actions",
    ":agent": "multi-agent actions",
    ":vars": "PDDL 1.2 local variables",
    ":expansion": "PDDL 1.2 action expansions",
}


def parse(section: Section, declared: Collection[str] = ()) -> Node:
    """The parse tree of a section. `declared` names are not keywords where they head an atom."""
    source = section.source
    tokens = _tokenize(section)
    parser = _parser().parse_interactive()
    terminals = _terminals()
    open_lists: list[int] = []
    for index, token in enumerate(tokens):
        word, position = token[0], token.start()
        if word == "(":
            open_lists.append(position)
        try:
            if word[0] == "?":
                check_name(source, word[1:], position)
                parser.feed_token(Token(terminals["?"], "?", position))
                kind = "NAME"
            elif word in ("(", ")"):
                kind = terminals[word]
            else:
                acceptable = parser.choices()  # type: ignore[no-untyped-call]
                kind = _kind(section, tokens, index, acceptable, declared)
            parser.feed_token(Token(kind, word, position))
        except UnexpectedToken:
            accepted = parser.accepts()  # type: ignore[no-untyped-call]
            raise _unexpected(section, token, open_lists, accepted) from None
        if word == ")":
            open_lists.pop()
    tree: Node = parser.feed_token(Token("$END", "", section.end))
    return tree


def subtrees(node: Node) -> list[Node]:
    return [child for child in node.children if isinstance(child, Tree)]


def leaves(node: Node) -> Iterator[Token]:
    for child in node.children:
        if isinstance(child, Tree):
            yield from leaves(child)
        else:
            yield child


def start(item: Node | Token) -> int:
    """Where a token, or a tree that is not empty, stands in the source's text."""
    while isinstance(item, Tree):
        item = item.children[0]
    return item.start_pos or 0


def _tokenize(section: Section) -> list[re.Match[str]]:
    """The tokens, without each `and` right inside another: generators write long chains of them."""
    source = section.source
    tokens: list[re.Match[str]] = []
    # For each open list, where it starts in `tokens`, and how many dropped ones are open in it.
    open_lists: list[list[int]] = []
    for token in TOKEN.finditer(source.text, section.start, section.end):
        if tokens and not open_lists:
            found = source.quote(token.start())
            raise source.mistake(f"unexpected '{found}' between sections", token.start())
        if token[0] == "(":
            if _ends_in_nested_and(tokens, open_lists):
                del tokens[open_lists.pop()[0] :]
                open_lists[-1][1] += 1
                if open_lists[-1][1] > MAX_AND_CHAIN:
                    raise _too_deep(section, token, MAX_AND_CHAIN)
            open_lists.append([len(tokens), 0])
            if len(open_lists) > MAX_DEPTH:
                raise _too_deep(section, token, MAX_DEPTH)
        elif token[0] == ")" and open_lists[-1][1]:
            open_lists[-1][1] -= 1
            continue
        elif token[0] == ")":
            open_lists.pop()
        tokens.append(token)
    return tokens


def _too_deep(section: Section, token: re.Match[str], limit: int) -> SiwrError:
    return section.source.mistake(f"nested deeper than the limit of {limit}", token.start())


def _ends_in_nested_and(tokens: list[re.Match[str]], open_lists: list[list[int]]) -> bool:
    return (
        len(open_lists) > 1
        and open_lists[-1][0] == len(tokens) - 2
        and tokens[-1][0] == tokens[open_lists[-2][0] + 1][0] == "and"
    )


def _kind(
    section: Section,
    tokens: list[re.Match[str]],
    index: int,
    acceptable: Collection[str],
    declared: Collection[str],
) -> str:
    """The terminal for a word: a keyword only where it can be one, and otherwise a name."""
    source = section.source
    word, position = tokens[index][0], tokens[index].start()
    terminals = _terminals()
    if word == "-":
        return "MINUS" if "MINUS" in acceptable else "TYPE_SEP"
    if word in _NOT_CLASSICAL_PARTS:
        raise source.unsupported(_NOT_CLASSICAL_PARTS[word], position)
    if word[0] == ":" or word == "=":
        return terminals.get(word, "UNKNOWN")
    if tokens[index - 1][0] == "(":
        is_atom = word in declared and _is_flat(tokens, index)
        if not is_atom and word in _NOT_CLASSICAL and "AND" in acceptable:
            raise source.unsupported(_NOT_CLASSICAL[word], tokens[index - 1].start())
        if not is_atom and terminals.get(word) in acceptable:
            return terminals[word]
    elif "NUMBER" in acceptable and NUMBER.fullmatch(word) and _takes_number(tokens, index):
        return "NUMBER"
    if word not in declared:
        check_name(source, word, position)
    return "NAME"


def _is_flat(tokens: list[re.Match[str]], index: int) -> bool:
    while tokens[index][0] not in ("(", ")"):
        index += 1
    return tokens[index][0] == ")"


def _takes_number(tokens: list[re.Match[str]], index: int) -> bool:
    """Whether digits here are a number. In `(at 1 2)` and `(= ?x 1)` they name objects."""
    while tokens[index][0] not in ("(", ")"):
        index -= 1
    head = tokens[index + 1][0]
    return tokens[index][0] == ")" or head in ("increase", "+", "-", "*", "/")


def _unexpected(
    section: Section, token: re.Match[str], open_lists: list[int], expected: Collection[str]
) -> SiwrError:
    source = section.source
    word, position = token[0], token.start()
    around = open_lists[-2] if word == "(" and len(open_lists) > 1 else open_lists[-1]
    first = TOKEN.search(source.text, around + 1)
    head = first[0] if first else ""
    if head == "=" and word == "(":
        return source.unsupported("numeric conditions", around)
    keywords = [text for text, terminal in _terminals().items() if terminal in expected]
    if word in _OPERATORS and word != head and "LPAR" in expected:
        hint = f"; '{word}' lacks its parenthesis: write ({word} ...)"
    elif word == "(" and "NAME" in expected and (bare := _bare_operator(source, around, position)):
        hint = f"; '{bare}' lacks its parenthesis: write ({bare} ...)"
    elif word[0] == ":" or "PRECONDITION" in expected:
        hint = near_match(word[:200], keywords)
    elif word == "(" and "NAME" in expected and head in ("or", "imply", "exists", "when"):
        hint = f"; '{head}' belongs in {'an effect' if head == 'when' else 'a condition'}"
    elif word == "(" and "NAME" in expected and head not in _OPERATORS:
        hint = near_match(head[:200], _OPERATORS) or "; is a ')' missing before it?"
    else:
        hint = ""
    if not hint:
        options = [f"'{text}'" for text in keywords if text in ("(", ")") or text[0] == ":"]
        options += ["a variable"] * ("?" in keywords) + ["a name"] * ("NAME" in expected)
        hint = f"; expected {' or '.join(sorted(options))}" if options else ""
    found = excerpt(word) if word == ")" else source.quote(position)
    return source.mistake(f"unexpected '{found}' in {source.quote(around)}{hint}", position)


def _bare_operator(source: Source, around: int, position: int) -> str | None:
    """An operator just before `position` that does not head its list, as in `(p ?x not (q))`."""
    words = TOKEN.findall(source.text, around, position)
    return words[-1] if len(words) > 2 and words[-1] in _OPERATORS else None


@functools.cache
def _parser() -> Lark:
    parser: Lark = Lark.load(io.BytesIO(cached(f"lark {lark.__version__}", _build_parser)))
    return parser


def _build_parser() -> bytes:
    with open(grammar_path(), encoding="utf-8") as file:
        grammar = file.read() + _AMENDMENTS
    saved = io.BytesIO()
    Lark(grammar, parser="lalr", lexer="basic", start="section").save(saved)
    return saved.getvalue()


@functools.cache
def _terminals() -> dict[str, str]:
    """The grammar's name for each keyword and sign."""
    literals = (terminal for terminal in _parser().terminals if terminal.pattern.type == "str")
    return {terminal.pattern.value: terminal.name for terminal in literals}
