"""Words and symbols of sketch text, and a cursor that reports mistakes with their line."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from functools import cache

from siwr._base.errors import InputError
from siwr._base.hints import NoReturn, TypeVar
from siwr._base.text import excerpt, fold

MAX_CHARACTERS = 1_000_000
_LONGEST_MESSAGE = 400

NAME, QUOTED, SYMBOL, END = "name", "quoted", "symbol", "end"

#: The paper's symbols, and what editors make of ours.
_SYNONYMS = {
    "\N{SQUARE CAP}": "&",
    "\N{SQUARE CUP}": "|",
    "\N{SET MINUS}": "\\",
    "\N{NOT SIGN}": "~",
    "\N{RIGHTWARDS ARROW}": "->",
    "\N{RIGHTWARDS ARROW FROM BAR}": "->",
    "==": "=",
    "\N{LESS-THAN OR EQUAL TO}": "<=",
    "\N{GREATER-THAN OR EQUAL TO}": ">=",
    "\N{NOT EQUAL TO}": "!=",
}
QUOTED_TEXT = r'"[^"\\]*(?:\\["\\][^"\\]*)*"'

_T = TypeVar("_T")


@cache
def _token_pattern(is_ascii: bool) -> re.Pattern[str]:
    """The letters of all scripts take a millisecond to compile, which most sketches do not need."""
    letter = r"\w" if is_ascii else r"[^\s\x00-/:-@\[-^`{-\x7f\xac\u2190-\u22ff]"
    return re.compile(rf"({letter}(?:{letter}|-(?!>))*)|({QUOTED_TEXT})|#.*|(->|[=<>!]=|\S)")


def plain_start(text: str) -> str:
    """The name without quotes that the text starts with, or else ""."""
    found = _token_pattern(text.isascii()).match(text)
    return (found and found[1]) or ""


def is_plain_name(text: str) -> bool:
    return plain_start(text) == text != ""


def starts_with_parenthesis(text: str) -> bool:
    """Whether the first thing after blank lines and comments is `(`."""
    lines = (line.lstrip() for line in text.split("\n"))
    return next((line[0] for line in lines if line and line[0] not in "#;"), "") == "("


def check_size(text: str, source: str | None) -> None:
    if len(text) > MAX_CHARACTERS:
        raise InputError(f"a sketch can have at most {MAX_CHARACTERS:,} characters", source)


def quote(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


def unquote(text: str) -> str:
    return re.sub(r"\\(.)", r"\1", text[1:-1])


def spell(name: str) -> str:
    """The name as text: in quotes if it would not read back as one word."""
    return name if is_plain_name(name) else quote(name)


class Token:
    __slots__ = ("kind", "line", "text")

    def __init__(self, kind: str, text: str, line: int | None) -> None:
        self.kind = kind
        self.text = text
        self.line = line

    @property
    def is_name(self) -> bool:
        return self.kind in (NAME, QUOTED)


def tokenize(text: str, line: int | None) -> list[Token]:
    tokens = []
    for match in _token_pattern(text.isascii()).finditer(text):
        name, quoted, symbol = match.groups()
        if name:
            tokens.append(Token(NAME, fold(name), line))
        elif quoted:
            tokens.append(Token(QUOTED, fold(unquote(quoted)), line))
        elif symbol:
            tokens.append(Token(SYMBOL, _SYNONYMS.get(symbol, symbol), line))
            if symbol == '"':
                break  # an unclosed quote, after which every quote would rescan the line
    return tokens


class Cursor:
    """A place in a run of tokens. `whole` says what they make up, for messages."""

    def __init__(self, tokens: Iterable[Token], source: str | None, whole: str) -> None:
        self._tokens = list(tokens)
        self._tokens.append(Token(END, "", self._tokens[-1].line if self._tokens else None))
        self._next = 0
        self._whole = whole
        self.source = source

    def peek(self, ahead: int = 0) -> Token:
        return self._tokens[min(self._next + ahead, len(self._tokens) - 1)]

    def take(self) -> Token:
        token = self.peek()
        self._next += 1
        return token

    def at(self, text: str, ahead: int = 0) -> bool:
        """Whether this symbol or unquoted word comes next."""
        token = self.peek(ahead)
        return token.text == text and token.kind != QUOTED

    def skip(self, text: str) -> bool:
        found = self.at(text)
        self._next += found
        return found

    def expect(self, text: str, wanted: str | None = None) -> None:
        if not self.skip(text):
            self.expected(wanted or f"'{text}'")

    def expect_end(self, wanted: str | None = None) -> None:
        if self.peek().kind != END:
            self.expected(wanted or f"the end of the {self._whole}")

    def name(self, wanted: str) -> Token:
        if not self.peek().is_name:
            self.expected(wanted)
        return self.take()

    def number(self, wanted: str) -> int:
        text = self.peek().text
        if not (text.isascii() and text.isdigit() and len(text) < 10):
            self.expected(wanted)
        return int(self.take().text)

    def expected(self, wanted: str) -> NoReturn:
        token = self.peek()
        found = f"'{excerpt(token.text)}'" if token.kind != END else f"the end of the {self._whole}"
        self.fail(f"expected {wanted}, found {found}", token)

    def fail(self, message: str, token: Token) -> NoReturn:
        if len(message) > _LONGEST_MESSAGE:  # it quotes an endless name
            message = message[:_LONGEST_MESSAGE] + " ..."
        raise InputError(message, self.source, token.line) from None

    def attempt(self, token: Token, make: Callable[..., _T], *args: object, **named: object) -> _T:
        """Call `make`, and blame its error on the line of `token`."""
        try:
            return make(*args, **named)
        except InputError as error:
            self.fail(error.message, token)
