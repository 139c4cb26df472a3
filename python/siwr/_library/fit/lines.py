"""Reading and writing a sketch's `action` lines.

line      = NAME ["when"] ["(" [parameter {"," parameter}] ")"] ":" [literals] "->" [literals]
parameter = NAME [":" TYPE]
literal   = ["maybe"] ["not"] NAME ["(" [term {"," term}] ")"]
term      = NAME | "*"
"""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence

from siwr._base.errors import InputError
from siwr._base.hints import NoReturn, TypeVar
from siwr._base.text import fold
from siwr._library.fit.schema import EVERY, Literal, Role, Schema, make_case, make_schema

_NAME = r"\w(?:\w|-(?!>))*"
_TOKEN = re.compile(rf"{_NAME}|->|\S")
_is_name = re.compile(_NAME).fullmatch
_END = ""
_HINTS = {
    "?": "; write parameters without '?'",
    "=": "; leave out inequalities",
    "!": "; leave out inequalities",
}

_Item = TypeVar("_Item")


def parse_actions(lines: Sequence[str], source: str | None = None) -> list[Schema]:
    """The schemas that `lines`, each without its keyword, describe."""
    schemas: dict[str, Schema] = {}
    arities: dict[str, int] = {}
    for line in lines:
        reader = _Reader(line, source, arities)
        schema = reader.schema(schemas)
        if schema.name in schemas:
            reader.fail("an earlier action has the same name")
        schemas[schema.name] = schema
    return list(schemas.values())


def format_action(schema: Schema) -> str:
    """The line, without its keyword, that reads back as `schema`."""
    taken = {term for literal in schema.literals for term in literal.terms}
    name, parameters, inherited = schema.name, schema.parameters, set(schema.types)
    if parent := schema.parent:
        name, parameters = f"{parent.name} when", parameters[len(parent.parameters) :]
        inherited.update(parent.literals)
    words: dict[str, str] = {}
    for parameter in schema.parameters:
        word = parameter[1:]
        while word in taken:  # a constant is spelled like the parameter
            word += "_"
        taken.add(word)
        words[parameter] = word

    def applied(name: str, terms: Sequence[str]) -> str:
        return f"{name}({', '.join(terms)})" if terms else name

    def side(effects: bool) -> str:
        return ", ".join(
            "maybe " * (literal in schema.optional)
            + "not " * (literal.role in (Role.FORBIDS, Role.DELETES))
            + applied(literal.predicate, [words.get(term, term) for term in literal.terms])
            for literal in schema.literals
            if literal.is_effect == effects and literal not in inherited
        )

    types = {literal.terms[0]: f": {literal.predicate}" for literal in schema.types}
    head = applied(name, [words[each] + types.get(each, "") for each in parameters])
    return " ".join(filter(None, (f"{head}:", side(effects=False), "->", side(effects=True))))


class _Reader:
    def __init__(self, line: str, source: str | None, arities: dict[str, int]) -> None:
        self.tokens = [*_TOKEN.findall(fold(line)), _END]
        self.position = 0
        self.source = source
        self.arities = arities
        self.parameters: list[str] = []
        self.types: dict[str, str] = {}
        self.required: list[Literal] = []
        self.optional: list[Literal] = []

    def schema(self, earlier: Mapping[str, Schema]) -> Schema:
        name = self.name("the action's name")
        parent = None
        if self.accept("when"):
            if (parent := earlier.get(name)) is None:
                self.fail("a line with 'when' must come after the action's own")
            self.parameters += parent.parameters
        if self.accept("("):
            self.list_until(")", self.parameter)
        if not self.accept(":"):
            self.expected("':' before the preconditions")
        self.list_until("->", lambda: self.literal(Role.NEEDS, Role.FORBIDS))
        self.list_until(_END, lambda: self.literal(Role.ADDS, Role.DELETES))
        if parent is None:
            return make_schema(name, self.parameters, self.types, self.required, self.optional)
        number = 1 + sum(each.parent is parent for each in earlier.values())
        variables = self.parameters[len(parent.parameters) :]
        return make_case(parent, number, variables, self.types, self.required, self.optional)

    def parameter(self) -> None:
        word = self.name("a parameter's name")
        if f"?{word}" in self.parameters:
            self.fail(f"parameter '{word}' is declared twice")
        self.parameters.append(f"?{word}")
        if self.accept(":") and (kind := self.name("a type")) != "object":
            self.types[f"?{word}"] = kind

    def literal(self, positive: Role, negative: Role) -> None:
        optional = self.keyword("maybe")
        role = negative if self.keyword("not") else positive
        predicate = self.name("a predicate")
        terms = self.list_until(")", self.term) if self.accept("(") else []
        if EVERY in terms and role is not Role.DELETES:
            self.fail(f"'*' in '{predicate}' is allowed only in an effect that starts with 'not'")
        arity = self.arities.setdefault(predicate, len(terms))
        if arity != len(terms):
            self.fail(f"'{predicate}' has {len(terms)} arguments here and {arity} earlier")
        literals = self.optional if optional else self.required
        literals.append(Literal(role, predicate, tuple(terms)))

    def term(self) -> str:
        if self.accept(EVERY):
            return EVERY
        word = self.name("a parameter, a constant or '*'")
        return f"?{word}" if f"?{word}" in self.parameters else word

    def list_until(self, closer: str, item: Callable[[], _Item]) -> list[_Item]:
        items: list[_Item] = []
        while not self.accept(closer):
            if items and not self.accept(","):
                self.expected(f"',' or {_shown(closer)}")
            items.append(item())
        return items

    def keyword(self, word: str) -> bool:
        """A keyword counts only before a name, so that a predicate may be spelled like one."""
        if self.tokens[self.position] != word or not _is_name(self.tokens[self.position + 1]):
            return False
        return self.accept(word)

    def name(self, what: str) -> str:
        token = self.tokens[self.position]
        if not _is_name(token):
            self.expected(what)
        self.position += 1
        return token

    def accept(self, token: str) -> bool:
        found = self.tokens[self.position] == token
        if found and token != _END:
            self.position += 1
        return found

    def expected(self, what: str) -> NoReturn:
        token = self.tokens[self.position]
        self.fail(f"expected {what}, found {_shown(token)}{_HINTS.get(token, '')}")

    def fail(self, problem: str) -> NoReturn:
        place = f"action '{self.tokens[0]}'" if _is_name(self.tokens[0]) else "action line"
        raise InputError(f"{place}: {problem}", self.source)


def _shown(token: str) -> str:
    return repr(token) if token != _END else "the end of the line"
