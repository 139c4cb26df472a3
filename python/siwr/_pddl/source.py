"""The tidying pass: lower case, no comments, and a definition cut into its sections.

Lines are never joined or dropped, so a position in the tidy text gives the line in the file.
"""

from __future__ import annotations

import re
from collections.abc import Collection

from siwr._base.errors import InputError, UnsupportedError, near_match
from siwr._base.text import excerpt, fold

MAX_DEPTH = 100
MAX_AND_CHAIN = 5000

#: A parenthesis, a variable, the dash of `?x -block`, or any other word.
TOKEN = re.compile(r"[()]|\?[^\s()?]*|-(?![\d.]+[\s)])|[^\s()?]+")

_HEADER = re.compile(r"\(\s*define\s*\(\s*(domain|problem)\s+([^\s()]+)\s*\)")
#: What says nothing: Lisp's package line, and constraints that are only empty conjunctions.
_IDLE = (
    r"\A\s*\(\s*in-package\s[^()]*\)",
    r"\(\s*:constraints\s*(?:\(\s*(?:and\s*(?:\(\s*(?:and\s*)?\)\s*)*)?\)\s*)?\)",
)
_SECTION_START = re.compile(r"\(\s*(:[^\s()]*)")
_OPERAND_COUNTS = {
    "not": 1,
    **dict.fromkeys(["imply", "exists", "forall", "when", "increase", "="], 2),
}
#: The lists of PDDL and its extensions that hold any number of other lists.
_OPEN_ENDED = {
    *("and", "or", "+", "-", "*", "/", "<", "<=", ">", ">=", "oneof", "probabilistic", "unknown"),
    *("assign", "decrease", "scale-up", "scale-down", "preference", "always", "sometime"),
    *("within", "at-most-once", "sometime-after", "sometime-before", "over"),
}
_DECLARED_IN = {
    "predicate": ":predicates",
    "type": ":types",
    "function": ":functions",
    "object": ":objects",
}
_NOT_CLASSICAL = {
    ":durative-action": "durative actions",
    ":process": "processes",
    ":event": "events",
    ":constraints": "trajectory constraints",
    ":task": "hierarchical tasks",
    ":method": "hierarchical methods",
    ":htn": "hierarchical task networks",
    ":private": "multi-agent privacy",
    ":sensor": "sensing",
    ":goal-reward": "rewards",
    ":horizon": "a planning horizon",
    ":axiom": "PDDL 1.2 axioms, which ':derived' replaces",
    ":extends": "PDDL 1.2 domain extension",
    ":timeless": "PDDL 1.2 timeless facts",
    ":domain-variables": "PDDL 1.2 domain variables",
    ":safety": "PDDL 1.2 safety constraints",
    ":situation": "PDDL 1.2 situations",
    ":length": "PDDL 1.2 plan lengths",
}


class Source:
    """The tidy text of a file, and the errors that point into it."""

    def __init__(self, name: str, text: str) -> None:
        self.name = name
        #: What is read but looks wrong, each with its line.
        self.warnings: list[tuple[int, str]] = []
        text = fold(re.sub(r";[^\n]*", "", text))
        for idle in _IDLE:
            text = re.sub(idle, lambda found: "\n" * found[0].count("\n"), text)
        self.text = text

    def line(self, position: int) -> int:
        return self.text.count("\n", 0, position) + 1

    def quote(self, position: int) -> str:
        """The word or the list that starts at `position`, cut short if it is long."""
        ahead = self.text[position : position + 400]
        depth = 0
        for token in TOKEN.finditer(ahead):
            depth += (token[0] == "(") - (token[0] == ")")
            if depth <= 0:
                return excerpt(ahead[: token.end()])
        return excerpt(ahead)

    def mistake(self, message: str, position: int) -> InputError:
        return InputError(message, self.name, self.line(position))

    def warn(self, message: str, position: int) -> None:
        self.warnings.append((self.line(position), message))

    def unknown(
        self, kind: str, word: str, known: Collection[str], position: int, within: int | None = None
    ) -> InputError:
        """The error for an undeclared name. `within` is where the list around it starts."""
        context = "" if within is None else f" in {self.quote(within)}"
        hint = near_match(word[:200], known)
        section = _DECLARED_IN.get(kind)
        if (
            section
            and not hint
            and set(known) <= {"object", "total-cost"}
            and section not in self.text
        ):
            hint = f"; there is no '{section}' section" + " in the domain" * (kind != "object")
        return self.mistake(f"unknown {kind} '{excerpt(word)}'{context}{hint}", position)

    def unsupported(self, construct: str, position: int) -> UnsupportedError:
        message = f"not supported: {construct}, in {self.quote(position)}"
        return UnsupportedError(message, self.name, self.line(position))


class Section:
    """`source.text[start:end]` is `(:keyword ...)`, and its `body` starts at `body_start`."""

    def __init__(self, source: Source, opening: re.Match[str], end: int) -> None:
        self.source = source
        self.keyword = opening[1]
        self.start, self.body_start = opening.span()
        self.end = end

    @property
    def body(self) -> str:
        return self.source.text[self.body_start : self.end - 1]


class Definition:
    """The `(define (kind name) ...)` of a source, which may hold a domain and a problem."""

    def __init__(self, source: Source, kind: str, keywords: Collection[str]) -> None:
        header, end = _find_header(source, kind)
        self.source = source
        self.name = header[2]
        self.start = header.start()
        # Only sections open with a colon, so finding them needs no walk over a large file.
        openings = list(_SECTION_START.finditer(source.text, header.end(), end))
        _check_keywords(source, openings, kind, keywords)
        bounds = [*(opening.start() for opening in openings), end]
        _check_balance(source, self.start, bounds)
        closing = source.text.rindex(")", self.start, end)
        _expect_blank(source, closing + 1, end, f"after the end of the {kind}")
        bounds[-1] = closing
        _expect_blank(source, header.end(), bounds[0], "where a section should start")
        self._sections = []
        for opening, bound in zip(openings, bounds[1:], strict=True):
            section_end = source.text.rindex(")", opening.start(), bound) + 1
            _expect_blank(source, section_end, bound, "between sections")
            self._sections.append(Section(source, opening, section_end))

    def sections(self, keyword: str) -> list[Section]:
        return [section for section in self._sections if section.keyword == keyword]

    def section(self, keyword: str) -> Section | None:
        """The section of a kind that may be given only once."""
        found = self.sections(keyword)
        if len(found) > 1:
            raise self.source.mistake(f"'{keyword}' is given twice", found[1].start)
        return found[0] if found else None

    def check_requirements(self) -> None:
        """Any words will do: what a task uses decides whether it is supported."""
        for section in self.sections(":requirements"):
            if "(" in section.body:
                position = section.body_start + section.body.index("(")
                found = self.source.quote(position)
                raise self.source.mistake(f"expected a requirement, found {found}", position)


def _find_header(source: Source, kind: str) -> tuple[re.Match[str], int]:
    """The header of the definition of `kind`, and where that definition's text ends."""
    first = TOKEN.search(source.text)
    if not first:
        raise InputError(f"expected a {kind}, but the file is empty", source.name, 1)
    headers = list(_HEADER.finditer(source.text))
    if not headers or headers[0].start() != first.start():
        found = source.quote(first.start())
        raise source.mistake(f"expected '(define ({kind} NAME)', found '{found}'", first.start())
    wanted = [header for header in headers if header[1] == kind]
    if not wanted:
        raise source.mistake(
            f"expected a {kind}, found ({headers[0][1]} {excerpt(headers[0][2])}); "
            "are the domain and the problem swapped?",
            first.start(),
        )
    if len(wanted) > 1:
        raise source.mistake(f"a second {kind}, '{excerpt(wanted[1][2])}'", wanted[1].start())
    later = (header.start() for header in headers if header.start() > wanted[0].start())
    return wanted[0], next(later, len(source.text))


def _check_keywords(
    source: Source, openings: list[re.Match[str]], kind: str, keywords: Collection[str]
) -> None:
    for opening in openings:
        if opening[1] in _NOT_CLASSICAL:
            raise source.unsupported(_NOT_CLASSICAL[opening[1]], opening.start())
    for opening in openings:
        if opening[1] not in keywords:
            raise source.unknown(f"{kind} section", opening[1], keywords, opening.start())


def _check_balance(source: Source, start: int, bounds: list[int]) -> None:
    """Each section must start, and only the definition's last `)` may end, at depth one."""
    text = source.text
    depth = 0
    for index, (begin, end) in enumerate(zip([start, *bounds], bounds, strict=False)):
        depth += text.count("(", begin, end) - text.count(")", begin, end)
        surplus = depth - (0 if index == len(bounds) - 1 else 1)
        if surplus > 0:
            raise _unclosed(source, start, begin, end)
        if surplus < 0:
            raise _unopened(source, begin, end, allowed=int(index == len(bounds) - 1 and index > 0))


def _unclosed(source: Source, definition: int, begin: int, end: int) -> InputError:
    """Blame the first list that runs into something it cannot hold, or else the section."""
    open_lists: list[tuple[int, list[str]]] = []
    for token in TOKEN.finditer(source.text, begin, end):
        if token[0] == ")":
            del open_lists[-1:]
            continue
        if open_lists:
            if len(open_lists) > 1 and not _may_follow(open_lists[-1][1], token[0]):
                break
            open_lists[-1][1].append(token[0])
        if token[0] == "(":
            open_lists.append((token.start(), []))
    position = open_lists[-1][0] if open_lists else definition
    opening = excerpt(source.text[position : position + 200].partition("\n")[0])
    hint = ", or a list inside it is not" if len(open_lists) < 2 else ""
    return source.mistake(f"unbalanced parentheses: '{opening}' is never closed{hint}", position)


def _may_follow(items: list[str], token: str) -> bool:
    if token[0] == ":":
        return False
    if token != "(" or not items or items[-1] == "-" or items[0] in _OPEN_ENDED:
        return True
    if (
        items[0] == "at"
        and len(items) == 2
        and (items[1] in ("start", "end") or items[1][0].isdigit())
    ):
        return True
    return len(items) <= _OPERAND_COUNTS.get(items[0], 0)


def _unopened(source: Source, begin: int, end: int, allowed: int) -> InputError:
    """Blame the parenthesis that ends the section early, or else the first spare one."""
    depth = 0
    position = begin
    for token in TOKEN.finditer(source.text, begin, end):
        if depth <= 0 and token.start() > begin and token[0] != ")":
            break
        if token[0] in "()":
            depth += 1 if token[0] == "(" else -1
            position = token.start()
        if depth < -allowed:
            break
    line_start = source.text.rfind("\n", 0, position) + 1
    before = excerpt(source.text[max(line_start, position - 60) : position + 1])
    return source.mistake(
        f"unbalanced parentheses: one ')' too many, at or before '{before}'", position
    )


def _expect_blank(source: Source, start: int, end: int, where: str) -> None:
    stray = TOKEN.search(source.text, start, end)
    if stray:
        raise source.mistake(f"unexpected '{source.quote(stray.start())}' {where}", stray.start())
