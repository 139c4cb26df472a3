"""Which names a caller may give, how they are spelled, and where they may stand."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Mapping, Sequence

from siwr._base.errors import InputError, near_match
from siwr._base.memo import by_identity
from siwr._base.text import clean_text, excerpt, fold
from siwr._model.task import (
    OWN_OBJECT,
    Domain,
    Spelling,
)
from siwr._pddl.names import is_name

_CONNECTIVES = {
    "not": "; init lists only what is true, and a goal says ('not', ('at', 'a', 'x'))",
    **dict.fromkeys(["and", "or", "imply", "exists", "forall"], "; give such a goal as PDDL text"),
}


class Vocabulary:
    """The words of one kind. Each has one spelling: the first that a caller gave it."""

    def __init__(self, kind: str, known: Collection[str], spellings: Mapping[str, str]) -> None:
        self._kind, self._known = kind, known
        self.spellings = {word: name for word, name in spellings.items() if word in known}
        #: The other way round.
        self.words = {name: word for word, name in self.spellings.items()}

    def word(self, name: object) -> str:
        if not isinstance(name, str):
            raise InputError(f"a name is a string, not {shown(name)}")
        word = fold(name)
        if word not in self._known:
            hint = near_match(name[:200], [self.spellings.get(each, each) for each in self._known])
            hint = _CONNECTIVES.get(word, hint)
            raise InputError(f"unknown {self._kind} '{excerpt(name)}'{hint}")
        # This also turns a member of a string enumeration into a plain string.
        plain = str.__str__(name)
        if self.spellings.setdefault(word, plain) != name:
            raise InputError(
                f"'{plain}' and '{self.spellings[word]}' differ only in case or in how accents are "
                "encoded, which PDDL ignores"
            )
        self.words[plain] = word
        return word


def completed(given: Spelling, domain: Domain) -> Spelling:
    """With the domain's other words as it declares them, so that no later task spells them anew.

    A caller who writes `on` for the domain's `ON` would expect the others in lower case too.
    """
    declared = _declared_spelling(domain)
    pairs = (pair for own, mine in zip(declared, given, strict=True) for pair in _shared(own, mine))
    if any(own != mine and mine.islower() for own, mine in pairs):
        declared = Spelling(*({word: word for word in own} for own in declared))
    return Spelling(*({**own, **mine} for own, mine in zip(declared, given, strict=True)))


def _shared(first: Mapping[str, str], second: Mapping[str, str]) -> list[tuple[str, str]]:
    return [(first[word], second[word]) for word in first if word in second]


@by_identity
def _declared_spelling(domain: Domain) -> Spelling:
    text = re.sub(";.*", "", domain.mixed_case_text)

    def first_spellings(words: Iterable[str], section: str, lead: str) -> dict[str, str]:
        after = re.split(f"(?i){section}", text, maxsplit=1)[-1]
        found = {fold(name): name for name in re.findall(rf"(?i){lead}([^\s()]+)", after)[::-1]}
        return {word: found.get(word, word) for word in words}

    return Spelling(
        first_spellings([*domain.predicates, *domain.functions], ":predicates", r"\(\s*"),
        first_spellings(domain.constants, ":constants", r"\s"),
        first_spellings([action.name for action in domain.actions], "define", r":action\s+"),
    )


@by_identity
def signatures(domain: Domain) -> dict[str, list[tuple[str, ...]]]:
    """The types that each argument of each predicate may have. Nothing holds an action to the
    declared ones, so those that it can put there count too."""
    found = {name: [[*each.types] for each in own] for name, own in domain.predicates.items()}
    for action in domain.actions:
        for effect in action.effects:
            types = {each.name: each.types for each in (*action.parameters, *effect.variables)}
            for atom in effect.adds:
                for allowed, term in zip(found[atom.predicate], atom.terms, strict=True):
                    allowed += _beyond(
                        types.get(term) or domain.constants.get(term), allowed, domain
                    )
    for axiom in (axiom for stratum in domain.strata for axiom in stratum):
        for allowed, variable in zip(found[axiom.predicate], axiom.parameters, strict=True):
            allowed += _beyond(variable.types, allowed, domain)
    return {name: [*map(tuple, own)] for name, own in found.items()}


def _beyond(types: Sequence[str] | None, allowed: list[str], domain: Domain) -> list[str]:
    return [kind for kind in types or ["object"] if not {*allowed} & {*domain.supertypes[kind]}]


def checked_name(name: object, kind: str) -> str:
    """Its word."""
    if not isinstance(name, str):
        raise InputError(f"the name of each {kind} is a string, not {shown(name)}")
    word = fold(name)
    if not is_name(word) or re.search(r"[\s()?;]", word) or clean_text(word) != word:
        raise InputError(
            f"PDDL cannot hold the {kind} name {shown(name)}; use letters, digits, '-' and '_', "
            "and do not start with '-'"
        )
    return word


def type_word(kind: object, name: str, domain: Domain) -> str:
    word = fold(kind) if isinstance(kind, str) else ""
    if word not in domain.supertypes:
        hint = near_match(word[:200], domain.supertypes)
        raise InputError(f"the object '{name}' has the unknown type {shown(kind)}{hint}")
    return OWN_OBJECT if word == "object" and OWN_OBJECT in domain.supertypes else word


def shown(value: object) -> str:
    return f"{value!r:.200}"
