"""Which files the words of a command line stand for."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence

from siwr._base.errors import SiwrError, UsageError
from siwr._base.files import check_writable
from siwr._base.text import read_text


class File:
    """A name that is never taken for PDDL text. `pathlib` would add a twentieth to start-up."""

    def __init__(self, name: str) -> None:
        self._name = name

    def __fspath__(self) -> str:
        return self._name


def is_pattern(word: str) -> bool:
    """Whether it has wildcards that the shell left, as those of Windows do."""
    return ("*" in word or "?" in word) and not os.path.lexists(word)


def _matches(word: str) -> list[str]:
    """A pattern that matches nothing stays, to be reported as a missing file."""
    if not is_pattern(word):
        return [word]
    import glob  # a plain name does not pay for it

    return sorted(glob.glob(word, recursive=True)) or [word]


def one_file(word: str) -> str:
    matches = _matches(word)
    if len(matches) > 1:
        raise UsageError(f"this pattern matches {len(matches)} files, where one is wanted", word)
    return matches[0]


def _defines_only(kind: str, path: str) -> bool:
    """Whether a regular file has a domain, or a problem, and not the other."""
    try:
        text = read_text(path) if os.path.isfile(path) else ""
    except SiwrError:
        return False  # whoever reads it will say so
    found = re.findall(r"(?i)\(\s*define\s*\(\s*(domain|problem)\s", re.sub(";.*", "", text))
    return set(map(str.lower, found)) == {kind}


def problem_files(words: Sequence[str]) -> list[str]:
    """Patterns are expanded, and folders listed. Among several files, domains are left out."""
    paths = []
    for word in (match for each in words for match in _matches(each)):
        if os.path.isdir(word):
            names = sorted(name for name in os.listdir(word) if name.lower().endswith(".pddl"))
            if not names:
                raise UsageError("this folder has no .pddl file", word)
            paths += [os.path.join(word, name) for name in names]
        else:
            paths.append(word)
    if len(paths) < 2:
        return paths
    return [path for path in paths if not _defines_only("domain", path)] or paths


def task_files(domain: str, problems: Sequence[str]) -> list[tuple[str, str]]:
    """Each problem after its domain file. If `domain` is a folder, they are looked for there."""
    domain = one_file(domain)
    if os.path.isdir(domain):
        return [(_own_domain(path, domain), path) for path in problem_files(problems or [domain])]
    if problems:
        return [(domain, path) for path in problem_files(problems)]
    if _defines_only("problem", domain):
        return [(_own_domain(domain, os.path.dirname(domain)), domain)]
    raise UsageError("a DOMAIN needs at least one PROBLEM after it")


def _own_domain(problem: str, folder: str) -> str:
    """By Fast Downward's rules, in its order."""
    name = os.path.basename(problem)
    stem, suffix = os.path.splitext(name)
    names = [
        "domain.pddl",
        f"{stem}-domain{suffix}",
        f"{name[:3]}-domain.pddl",
        f"domain_{name}",
        f"domain-{name}",
    ]
    for path in (os.path.join(folder, each) for each in names):
        if os.path.isfile(path):
            return path
    raise UsageError(
        f"no domain file was found for it, among {', '.join(dict.fromkeys(names))}", problem
    )


def check_sketch_output(output: str, inputs: list[str]) -> None:
    check_writable(output)
    if os.path.isfile(output) and any(
        os.path.isfile(path) and os.path.samefile(path, output) for path in inputs
    ):
        raise UsageError(
            "this is one of the input files, so the sketch is not written there", output
        )
